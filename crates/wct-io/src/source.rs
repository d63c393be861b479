//! A file's bytes, its text, and places in that text.

use std::cell::OnceCell;
use std::io::Read;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::diagnostic::{Diagnostic, ReadError};

/// The largest file. Decoded, it still has 32-bit offsets.
pub(crate) const MAX_BYTES: usize = 1 << 30;

/// The name and the content of a file.
#[derive(Clone, Debug)]
pub struct Source {
    pub(crate) name: String,
    pub(crate) bytes: Vec<u8>,
}

impl Source {
    /// `name` is used in messages, and its extension helps to tell the format.
    pub fn new(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Self {
        Self { name: name.into(), bytes: bytes.into() }
    }

    /// Reads to the end, or just past the limit of 1 GiB, which is then reported when it is parsed.
    pub fn from_reader(name: impl Into<String>, reader: impl Read) -> std::io::Result<Self> {
        let mut bytes = Vec::new();
        reader.take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes)?;
        Ok(Self::new(name, bytes))
    }

    pub(crate) fn extension(&self) -> String {
        self.name.rsplit_once('.').map_or(String::new(), |(_, extension)| extension.to_lowercase())
    }

    pub(crate) fn error(&self, message: impl Into<String>, help: &str) -> ReadError {
        Diagnostic::error(message).in_file(&self.name).help(help).into()
    }

    /// The text, whether in UTF-8, UTF-16 or Windows-1252.
    pub(crate) fn decode(mut self, notes: &mut Vec<Diagnostic>) -> Result<Text, ReadError> {
        if self.bytes.len() > MAX_BYTES {
            return Err(self.error(
                "the file is larger than 1 GiB",
                "use the library for more jobs than this",
            ));
        }
        let head = &self.bytes[..self.bytes.len().min(4096)];
        let zeros =
            |offset: usize| head.iter().skip(offset).step_by(2).filter(|&&byte| byte == 0).count();
        let (encoding, mark) = match (Encoding::for_bom(head), zeros(0), zeros(1)) {
            (Some(found), ..) => found,
            (None, even, odd) if odd > head.len() / 4 && even < odd / 4 + 1 => (UTF_16LE, 0),
            (None, even, odd) if even > head.len() / 4 && odd < even / 4 + 1 => (UTF_16BE, 0),
            _ => (UTF_8, 0),
        };
        self.bytes.drain(..mark);
        let body = if encoding == UTF_8 {
            String::from_utf8(std::mem::take(&mut self.bytes)).unwrap_or_else(|error| {
                notes.push(
                    Diagnostic::note("the file is not UTF-8, so it is read as Windows-1252")
                        .in_file(&self.name),
                );
                WINDOWS_1252.decode_without_bom_handling(error.as_bytes()).0.into_owned()
            })
        } else {
            encoding.decode_without_bom_handling(&self.bytes).0.into_owned()
        };
        let is_binary = |byte: &u8| *byte < 9 || (14..27).contains(byte);
        if body.bytes().take(4096).filter(is_binary).count() > 4 + body.len().min(4096) / 20 {
            let help =
                "save it as CSV in UTF-8, or as an .xlsx workbook; unpack it if it is compressed";
            return Err(self.error("this is not a text file", help));
        }
        Ok(Text::new(self.name, body))
    }
}

/// A range of bytes in a [`Text`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Span {
    pub(crate) start: u32,
    pub(crate) end: u32,
}

impl Span {
    pub(crate) fn new(start: usize, end: usize) -> Self {
        Self { start: start as u32, end: end as u32 }
    }

    pub(crate) fn is_empty(self) -> bool {
        self.start == self.end
    }
}

pub(crate) struct Text {
    pub(crate) name: String,
    pub(crate) body: String,
    /// Only a message needs them.
    line_starts: OnceCell<Vec<u32>>,
}

impl Text {
    pub(crate) fn new(name: String, body: String) -> Self {
        Self { name, body, line_starts: OnceCell::new() }
    }

    #[inline]
    pub(crate) fn at(&self, span: Span) -> &str {
        self.body.get(span.start as usize..span.end as usize).unwrap_or_default()
    }

    /// Where `part` lies, if it is a slice of this text; else `otherwise`.
    #[inline]
    pub(crate) fn span_of(&self, part: &str, otherwise: Span) -> Span {
        let start = (part.as_ptr() as usize).wrapping_sub(self.body.as_ptr() as usize);
        if start <= self.body.len() { Span::new(start, start + part.len()) } else { otherwise }
    }

    /// The number of the line that holds the start of `span`, from 1, and where that line starts.
    pub(crate) fn line(&self, span: Span) -> (usize, usize) {
        let bytes = self.body.as_bytes();
        let starts = self.line_starts.get_or_init(|| {
            let ends = memchr::memchr2_iter(b'\n', b'\r', bytes)
                .filter(|&at| !bytes[at..].starts_with(b"\r\n"));
            std::iter::once(0).chain(ends.map(|at| at as u32 + 1)).collect()
        });
        let line = starts.partition_point(|&start| start <= span.start);
        (line, starts[line - 1] as usize)
    }

    /// An error at one place.
    pub(crate) fn error(&self, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(message).mark(self, span, "")
    }

    /// A remark on the whole file.
    pub(crate) fn note(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::note(message).in_file(&self.name)
    }

    /// An assumption that was first needed at one place.
    pub(crate) fn warning(&self, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic::warning(message).mark(self, span, "")
    }
}
