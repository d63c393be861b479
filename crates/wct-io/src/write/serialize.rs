//! What serde_json needs beside its defaults: exact numbers, lists that are never held whole, and a
//! layout with one row on each line.

use std::fmt::{Display, Write as _};
use std::io::{self, Write};

use memchr::memchr2;
use serde::{Serialize, Serializer};
use serde_json::ser::Formatter;
use wct::Decimal;

use crate::text::is_control;

/// The one control code of ASCII that serde_json does not escape.
const DELETE: u8 = 0x7f;
/// Room for these spares a number from growing as it is written.
const USUAL_DIGITS: usize = 32;

/// The JSON is also safe on a terminal and inside a script element.
pub(crate) fn write_json(out: &mut impl Write, value: &impl Serialize) -> io::Result<()> {
    Ok(value.serialize(&mut serde_json::Serializer::with_formatter(out, Layout::default()))?)
}

/// A number with all the digits that it shows.
#[derive(Serialize)]
#[serde(untagged)]
pub(crate) enum Number {
    Integer(i64),
    #[serde(serialize_with = "verbatim")]
    Digits(String),
}

impl Number {
    pub(crate) fn of(number: Decimal) -> Self {
        integer(number).map_or_else(|| Self::shown(number), Self::Integer)
    }

    pub(super) fn shown(number: impl Display) -> Self {
        let mut digits = String::with_capacity(USUAL_DIGITS);
        _ = write!(digits, "{number}");
        Self::Digits(digits)
    }
}

/// Most numbers are small integers, which are much quicker to print.
pub(super) fn integer(number: Decimal) -> Option<i64> {
    (number.places() == 0).then(|| number.in_places(0).try_into().ok())?
}

/// Serde has no type for a decimal, so its digits travel as bytes, which the layout writes as they
/// are. A `RawValue` would parse each number again.
fn verbatim<S: Serializer>(digits: &str, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_bytes(digits.as_bytes())
}

/// A list whose items are made as they are written.
pub(crate) struct List<I>(pub(crate) I);

impl<I: Iterator<Item: Serialize> + Clone> Serialize for List<I> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.clone())
    }
}

/// Gives a line to each member of the outer object, and to each object in a list there: a row.
#[derive(Default)]
struct Layout {
    /// How many objects and lists are open.
    depth: usize,
    /// Whether the open member of the outer object has had a row.
    has_rows: bool,
    /// Keys are our own, and need no look.
    is_in_key: bool,
}

impl Formatter for Layout {
    fn write_byte_array<W: Write + ?Sized>(
        &mut self,
        out: &mut W,
        digits: &[u8],
    ) -> io::Result<()> {
        out.write_all(digits)
    }

    fn begin_object<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.depth += 1;
        self.has_rows |= self.depth == 3;
        out.write_all(if self.depth == 3 { b"\n    {" } else { b"{" })
    }

    fn end_object<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.depth -= 1;
        out.write_all(if self.depth == 0 { b"\n}\n" } else { b"}" })
    }

    #[inline]
    fn begin_object_key<W: Write + ?Sized>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        self.is_in_key = true;
        match (self.depth, first) {
            (1, true) => out.write_all(b"\n  "),
            (1, false) => out.write_all(b",\n  "),
            (_, true) => Ok(()),
            (_, false) => out.write_all(b", "),
        }
    }

    #[inline]
    fn begin_object_value<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.is_in_key = false;
        out.write_all(b": ")
    }

    fn begin_array<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.depth += 1;
        out.write_all(b"[")
    }

    fn end_array<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.depth -= 1;
        let ends_rows = self.depth == 1 && std::mem::take(&mut self.has_rows);
        out.write_all(if ends_rows { b"\n  ]" } else { b"]" })
    }

    fn begin_array_value<W: Write + ?Sized>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        match first {
            true => Ok(()),
            false if self.depth == 2 && self.has_rows => out.write_all(b","),
            false => out.write_all(b", "),
        }
    }

    #[inline(always)]
    fn write_string_fragment<W: Write + ?Sized>(
        &mut self,
        out: &mut W,
        text: &str,
    ) -> io::Result<()> {
        if self.is_in_key || text.is_ascii() && memchr2(b'<', DELETE, text.as_bytes()).is_none() {
            out.write_all(text.as_bytes())
        } else {
            write_escaped(out, text)
        }
    }
}

fn write_escaped(out: &mut (impl Write + ?Sized), text: &str) -> io::Result<()> {
    let mut done = 0;
    for (at, special) in text.char_indices().filter(|&(_, c)| c == '<' || is_control(c)) {
        write!(out, "{}\\u{:04x}", &text[done..at], u32::from(special))?;
        done = at + special.len_utf8();
    }
    out.write_all(&text.as_bytes()[done..])
}
