//! Turns a file's bytes into text.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::Encoding;

use crate::diagnostic::{Diagnostic, ReadError};
use crate::source::{Source, Text};
use crate::syntax::csv::is_blank;

/// The detector is slow, so it sees only this much, around the first byte that is not ASCII.
const SAMPLE_BYTES: usize = 1 << 16;
/// A domain as the detector's hint. A table has few letters to go by, and without the hint the `£`
/// of Excel's plain CSV would be taken for a Polish `Ł`.
const WESTERN: &[u8] = b"uk";

/// A text may have this many bytes of 0 by accident.
const STRAY_ZEROS: usize = 2;

impl Source {
    /// The text: in UTF-8, in the encoding that its byte order mark names, or in the likeliest one.
    pub(crate) fn decode(mut self, notes: &mut Vec<Diagnostic>) -> Result<Text, ReadError> {
        if self.is_too_large() {
            return Err(self.error(
                "the file is larger than 1 GiB",
                "use the library for more jobs than this",
            ));
        }
        let mut body = String::from_utf8(std::mem::take(&mut self.bytes)).unwrap_or_else(|error| {
            let bytes = error.as_bytes();
            // A byte order mark overrides the guess.
            let (body, encoding, _) = guess(bytes).decode(bytes);
            if Encoding::for_bom(bytes).is_none() {
                let note = format!("the file is not UTF-8, so it is read as {}", encoding.name());
                notes.push(Diagnostic::note(note).in_file(&self.name));
            }
            body.into_owned()
        });
        if body.starts_with('\u{feff}') {
            body.remove(0);
        }
        if memchr::memchr_iter(0, body.trim_end_matches(is_blank).as_bytes())
            .nth(STRAY_ZEROS)
            .is_some()
        {
            let help =
                "save it as CSV in UTF-8, or as an .xlsx workbook; unpack it if it is compressed";
            return Err(self.error("this is not a text file", help));
        }
        Ok(Text::new(self.name, body))
    }
}

fn guess(bytes: &[u8]) -> &'static Encoding {
    let ascii = &bytes[..Encoding::ascii_valid_up_to(bytes)];
    let rest = &bytes[ascii.len().saturating_sub(SAMPLE_BYTES / 2)..];
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&rest[..rest.len().min(SAMPLE_BYTES)], rest.len() <= SAMPLE_BYTES);
    detector.guess(Some(WESTERN), Utf8Detection::Deny)
}
