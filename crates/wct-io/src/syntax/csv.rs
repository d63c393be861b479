//! Splits delimited text into rows and fields, keeping each field's place.
//!
//! `csv_core` copies what it reads, which is slow where only a place is wanted. So it gets just the
//! fields that need a grammar: those with a quote inside, after or missing. Beyond RFC 4180, a line
//! may end in any way, and spaces may stand around a quoted field.

use std::borrow::Cow;
use std::ops::Range;

use csv_core::{Reader, ReaderBuilder};

use crate::diagnostic::Diagnostic;
use crate::source::{Span, Text};

/// No header is this wide, so the empty fields beyond it need no memory.
const MOST_EMPTY_FIELDS: usize = 20_000;

#[derive(Clone, Copy, Default)]
pub(crate) struct Field {
    /// Without the quotes around it.
    span: Span,
    /// Whether it is quoted, and has doubled quotes inside.
    is_escaped: bool,
}

#[inline]
pub(crate) fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\0' | '\u{feff}' | '\u{200b}' | '\u{1a}')
}

impl Field {
    /// A field that starts with a quote. If text follows the closing one, both are part of it.
    fn quoted(text: &Text, whole: Span) -> Self {
        let inner = text.at(whole).trim_end_matches([' ', '\t'])[1..].strip_suffix('"');
        match inner.map(|inner| (inner, inner.contains('"'))) {
            Some((inner, true)) if inner.replace("\"\"", "").contains('"') => Self::plain(whole),
            Some((inner, is_escaped)) => Self { span: text.span_of(inner, whole), is_escaped },
            None => Self::plain(whole),
        }
    }

    fn plain(span: Span) -> Self {
        Self { span, is_escaped: false }
    }

    /// Where it lies, without the spaces around it.
    #[inline]
    pub(crate) fn span(self, text: &Text) -> Span {
        let raw = text.body.as_bytes().get(self.span.start as usize..self.span.end as usize);
        match raw.unwrap_or_default() {
            [] => self.span,
            [first, .., last] | [first @ last]
                if first.is_ascii_graphic() && last.is_ascii_graphic() =>
            {
                self.span
            }
            _ => text.span_of(text.at(self.span).trim_matches(is_blank), self.span),
        }
    }

    pub(crate) fn start(self) -> u32 {
        self.span.start
    }

    /// The same field without the spaces around it, unless they are an indent: two or more before it.
    #[inline]
    pub(crate) fn indented(self, text: &Text) -> Self {
        let span = self.span(text);
        let before = || text.at(Span { start: self.span.start, end: span.start });
        let is_indent = span.start > self.span.start + 1
            && !span.is_empty()
            && before().chars().all(char::is_whitespace);
        Self {
            span: Span { start: if is_indent { self.span.start } else { span.start }, ..span },
            ..self
        }
    }

    /// Where its content lies. One with escapes joins the `escaped`, and lies there once it has
    /// been [unescaped](unescape).
    #[inline]
    pub(crate) fn content(self, text: &Text, escaped: &mut Vec<Span>) -> Span {
        if !self.is_escaped {
            return self.span;
        }
        escaped.push(self.span);
        Span { end: self.span.start + self.exact(text).len() as u32, ..self.span }
    }

    /// Its content, without the spaces around it.
    #[inline]
    pub(crate) fn value(self, text: &Text) -> Cow<'_, str> {
        Self { span: self.span(text), ..self }.exact(text)
    }

    #[inline]
    pub(crate) fn exact(self, text: &Text) -> Cow<'_, str> {
        let raw = text.at(self.span);
        if self.is_escaped { raw.replace("\"\"", "\"").into() } else { raw.into() }
    }
}

/// Writes each of the `escaped` fields over itself, without its escapes.
pub(crate) fn unescape(body: &mut String, escaped: &[Span]) {
    for span in escaped {
        let range = span.start as usize..span.end as usize;
        let exact = body[range.clone()].replace("\"\"", "\"");
        let padding = " ".repeat(range.len() - exact.len());
        body.replace_range(range, &(exact + &padding));
    }
}

pub(crate) struct Rows<'t> {
    text: &'t Text,
    separator: u8,
    /// Made for the first field that needs it.
    reader: Option<Box<Reader>>,
    at: usize,
    /// No row starts here or later.
    end: usize,
    blank_rows: u32,
}

/// A clone of `csv_core`'s reader lacks some of its tables. Between fields, a new one is as good.
impl Clone for Rows<'_> {
    fn clone(&self) -> Self {
        Self { reader: None, ..*self }
    }
}

impl<'t> Rows<'t> {
    pub(crate) fn new(text: &'t Text, separator: u8, at: usize) -> Self {
        Self { text, separator, reader: None, at, end: text.body.len(), blank_rows: 0 }
    }

    /// The rows that start in this range of the same text.
    pub(crate) fn within(&self, range: Range<usize>) -> Self {
        Self { end: range.end, ..Self::new(self.text, self.separator, range.start) }
    }

    /// Where the next row starts.
    pub(crate) fn at(&self) -> usize {
        self.at.min(self.text.body.len())
    }

    pub(crate) fn separator(&self) -> u8 {
        self.separator
    }

    /// How many blank rows stand right above the row that was read last, or else above the end.
    pub(crate) fn blank_rows(&self) -> u32 {
        self.blank_rows
    }

    /// Reads the next row that is not blank into `fields`. False at the end.
    pub(crate) fn next(&mut self, fields: &mut Vec<Field>) -> Result<bool, Diagnostic> {
        let bytes = self.text.body.as_bytes();
        self.blank_rows = 0;
        while self.at < self.end {
            fields.clear();
            loop {
                let field = self.field()?;
                if fields.len() < MOST_EMPTY_FIELDS || !field.span.is_empty() {
                    fields.push(field);
                }
                self.at += 1;
                if bytes.get(self.at - 1) != Some(&self.separator) {
                    break;
                }
            }
            self.at += usize::from(bytes.get(self.at - 1..=self.at) == Some(b"\r\n"));
            if fields.iter().any(|field| !field.span(self.text).is_empty()) {
                return Ok(true);
            }
            self.blank_rows += 1;
        }
        Ok(false)
    }

    /// Reads up to the separator or the line's end.
    #[inline]
    fn field(&mut self) -> Result<Field, Diagnostic> {
        let (start, separator) = (self.at, self.separator);
        let rest = &self.text.body.as_bytes()[start..];
        let is_padding = |byte: &&u8| matches!(byte, b' ' | b'\t') && **byte != separator;
        let padding = rest.iter().take_while(is_padding).count();
        let is_end = |&byte: &u8| byte == separator || byte == b'\n' || byte == b'\r';
        let [b'"', inside @ ..] = &rest[padding..] else {
            self.at += rest.iter().position(is_end).unwrap_or(rest.len());
            return Ok(Field::plain(Span::new(start, self.at)));
        };
        let first = start + padding + 1;
        match memchr::memchr(b'"', inside) {
            Some(len) if inside.get(len + 1).is_some_and(is_end) => {
                self.at = first + len + 1;
                Ok(Field::plain(Span::new(first, first + len)))
            }
            _ => self.quoted_field(first - 1),
        }
    }

    fn quoted_field(&mut self, start: usize) -> Result<Field, Diagnostic> {
        let (text, separator) = (self.text, self.separator);
        let new_reader = || Box::new(ReaderBuilder::new().delimiter(separator).build());
        let reader = self.reader.get_or_insert_with(new_reader);
        self.at = start;
        loop {
            // A line's end stands in for the end of the text: it closes all but an open quote.
            let rest = &text.body.as_bytes()[self.at..];
            let input = if rest.is_empty() { b"\n" } else { rest };
            let (_, read, _, fields) = reader.read_record(input, &mut [0; 64], &mut [0]);
            self.at += read - fields;
            if fields == 1 {
                return Ok(Field::quoted(text, Span::new(start, self.at)));
            } else if rest.is_empty() {
                let error = text.error(Span::new(start, start + 1), "this quote is never closed");
                return Err(error.help("close it; a quote inside a quoted field is written twice"));
            }
        }
    }
}

/// Readers for each separator that the text may have.
pub(crate) fn candidates(text: &Text) -> Vec<Rows<'_>> {
    let first = text.body.split(['\n', '\r']).next().unwrap_or_default();
    match first.trim_start_matches('"').as_bytes() {
        [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', separator, ..] if separator.is_ascii() => {
            vec![Rows::new(text, *separator, first.len())]
        }
        _ => b",;\t|".iter().map(|&separator| Rows::new(text, separator, 0)).collect(),
    }
}
