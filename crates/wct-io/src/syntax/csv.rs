//! Splits delimited text into rows and fields, keeping each field's place.
//!
//! It follows RFC 4180, and also takes any line ending and spaces around a quoted field.

use std::borrow::Cow;

use crate::diagnostic::Diagnostic;
use crate::source::{Span, Text};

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
    /// Where it lies, without the spaces around it.
    #[inline]
    pub(crate) fn span(self, text: &Text) -> Span {
        let raw = text.at(self.span);
        match raw.as_bytes() {
            [first, .., last] | [first @ last]
                if first.is_ascii_graphic() && last.is_ascii_graphic() =>
            {
                self.span
            }
            _ => text.span_of(raw.trim_matches(is_blank), self.span),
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

#[derive(Clone)]
pub(crate) struct Rows<'t> {
    text: &'t Text,
    separator: u8,
    at: usize,
    blank_rows: u32,
}

impl<'t> Rows<'t> {
    pub(crate) fn new(text: &'t Text, separator: u8, at: usize) -> Self {
        Self { text, separator, at, blank_rows: 0 }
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
        while self.at < bytes.len() {
            fields.clear();
            loop {
                let field = self.field()?;
                // No header is this wide, so the empty fields of such a row need no memory.
                if fields.len() < 20_000 || !field.span.is_empty() {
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
        let (bytes, start, separator) = (self.text.body.as_bytes(), self.at, self.separator);
        let is_end = |byte: u8| byte == separator || byte == b'\n' || byte == b'\r';
        let skip = |from: usize, stop: &dyn Fn(u8) -> bool| {
            from + bytes[from..].iter().take_while(|&&byte| !stop(byte)).count()
        };
        let is_content = |byte: u8| byte != b' ' && byte != b'\t' || byte == separator;
        let first = skip(start, &is_content);
        if bytes.get(first) != Some(&b'"') {
            self.at = skip(first, &is_end);
            return Ok(Field { span: Span::new(start, self.at), is_escaped: false });
        }
        let (mut close, mut is_escaped) = (first + 1, false);
        loop {
            let Some(offset) = memchr::memchr(b'"', &bytes[close..]) else {
                let error =
                    self.text.error(Span::new(first, first + 1), "this quote is never closed");
                return Err(error.help("close it; a quote inside a quoted field is written twice"));
            };
            close += offset;
            if bytes.get(close + 1) != Some(&b'"') {
                break;
            }
            close += 2;
            is_escaped = true;
        }
        self.at = skip(close + 1, &is_content);
        if bytes.get(self.at).is_none_or(|&byte| is_end(byte)) {
            return Ok(Field { span: Span::new(first + 1, close), is_escaped });
        }
        // Text follows the quotes, so they are part of the field.
        self.at = skip(first, &is_end);
        Ok(Field { span: Span::new(start, self.at), is_escaped: false })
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
