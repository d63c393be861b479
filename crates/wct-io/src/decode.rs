//! Turns a file's bytes into text.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::diagnostic::{Diagnostic, ReadError};
use crate::source::{Source, Text};

impl Source {
    /// The text, whether in UTF-8, UTF-16 or Windows-1252.
    pub(crate) fn decode(mut self, notes: &mut Vec<Diagnostic>) -> Result<Text, ReadError> {
        if self.is_too_large() {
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
