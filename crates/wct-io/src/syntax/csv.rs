//! The rows and fields that `csv_core` finds in delimited text, each with its place.
//!
//! Beyond RFC 4180, a line may end in any way, and spaces may stand around a quoted field.

use std::borrow::Cow;

use csv_core::{ReadFieldResult, Reader, ReaderBuilder};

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

    pub(crate) fn is_escaped(self) -> bool {
        self.is_escaped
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

pub(crate) struct Rows<'t> {
    text: &'t Text,
    separator: u8,
    /// Made for the first row that is read.
    reader: Option<Box<Reader>>,
    at: usize,
    blank_rows: u32,
}

/// A clone of `csv_core`'s reader lacks some of its tables. Between rows, a new one is as good.
impl Clone for Rows<'_> {
    fn clone(&self) -> Self {
        Self { reader: None, ..*self }
    }
}

impl<'t> Rows<'t> {
    pub(crate) fn new(text: &'t Text, separator: u8, at: usize) -> Self {
        Self { text, separator, reader: None, at, blank_rows: 0 }
    }

    pub(crate) fn separator(&self) -> u8 {
        self.separator
    }

    /// How many blank rows stand right above the row that was read last.
    pub(crate) fn blank_rows(&self) -> u32 {
        self.blank_rows
    }

    /// Reads the next row that is not blank into `fields`. False at the end.
    pub(crate) fn next(&mut self, fields: &mut Vec<Field>) -> Result<bool, Diagnostic> {
        let bytes = self.text.body.as_bytes();
        self.blank_rows = 0;
        while let Some(first) = bytes.get(self.at) {
            fields.clear();
            // The reader would skip an empty line without a word.
            if matches!(first, b'\n' | b'\r') {
                self.at += 1;
            } else {
                self.row(fields)?;
            }
            self.at += usize::from(bytes.get(self.at - 1..=self.at) == Some(b"\r\n"));
            if fields.iter().any(|field| !field.span(self.text).is_empty()) {
                return Ok(true);
            }
            self.blank_rows += 1;
        }
        Ok(false)
    }

    fn row(&mut self, fields: &mut Vec<Field>) -> Result<(), Diagnostic> {
        let (text, bytes, separator) = (self.text, self.text.body.as_bytes(), self.separator);
        let new_reader = || Box::new(ReaderBuilder::new().delimiter(separator).build());
        let reader = self.reader.get_or_insert_with(new_reader);
        let is_padding = |byte: &&u8| matches!(byte, b' ' | b'\t') && **byte != separator;
        loop {
            let quote = self.at + bytes[self.at..].iter().take_while(is_padding).count();
            let is_quoted = bytes.get(quote) == Some(&b'"');
            let start = if is_quoted { quote } else { self.at };
            let Some((end, ends_row)) = end_of_field(reader, bytes, start) else {
                let error = text.error(Span::new(start, start + 1), "this quote is never closed");
                return Err(error.help("close it; a quote inside a quoted field is written twice"));
            };
            let span = Span::new(start, end);
            if is_quoted {
                fields.push(Field::quoted(text, span));
            } else if fields.len() < MOST_EMPTY_FIELDS || !span.is_empty() {
                fields.push(Field::plain(span));
            }
            self.at = end + 1;
            if ends_row {
                return Ok(());
            }
        }
    }
}

/// Where the field at `at` ends, and whether its row ends there too. `None` if a quote stays open.
#[inline]
fn end_of_field(reader: &mut Reader, bytes: &[u8], mut at: usize) -> Option<(usize, bool)> {
    // Only the place is wanted, so the reader's copy of the field is thrown away.
    let mut copy = [0; 32];
    while at < bytes.len() {
        let (result, read, _) = reader.read_field(&bytes[at..], &mut copy);
        at += read;
        if let ReadFieldResult::Field { record_end } = result {
            return Some((at - 1, record_end));
        }
    }
    // A line's end closes any field but one inside quotes.
    let (result, ..) = reader.read_field(b" \n", &mut copy);
    matches!(result, ReadFieldResult::Field { .. }).then_some((at, true))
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
