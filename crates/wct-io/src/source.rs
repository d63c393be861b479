//! A file's bytes, its text, and places in that text.

use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::sync::OnceLock;

/// The largest file. Decoded, it still has 32-bit offsets.
pub(crate) const MAX_BYTES: usize = 1 << 30;

/// The name and the content of a file.
#[derive(Clone, Debug)]
pub struct Source {
    pub(crate) name: String,
    pub(crate) bytes: Vec<u8>,
    /// Whether the file is known to pass the limit, and so was not read.
    is_unread: bool,
}

impl Source {
    /// `name` is used in messages, and its extension helps to tell the format.
    pub fn new(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Self {
        Self { name: name.into(), bytes: bytes.into(), is_unread: false }
    }

    /// Reads to the end, or just past the limit of 1 GiB, which is then reported when it is parsed.
    pub fn from_reader(name: impl Into<String>, reader: impl Read) -> std::io::Result<Self> {
        Self::read(name.into(), reader, 0)
    }

    /// Reads a file, unless it passes the limit of 1 GiB, which is then reported when it is parsed.
    pub fn from_path(path: impl AsRef<Path>) -> std::io::Result<Self> {
        Self::from_file(path.as_ref().display().to_string(), &File::open(path)?)
    }

    /// As [`from_path`](Self::from_path), for a file that is open already.
    pub fn from_file(name: impl Into<String>, file: &File) -> std::io::Result<Self> {
        Self::read(name.into(), file, file.metadata()?.len())
    }

    /// A pipe has no `size`, and a file may grow.
    fn read(name: String, reader: impl Read, size: u64) -> std::io::Result<Self> {
        let (mut bytes, is_unread) = (Vec::new(), size > MAX_BYTES as u64);
        if !is_unread {
            bytes.reserve(size as usize);
            reader.take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes)?;
        }
        Ok(Self { name, bytes, is_unread })
    }

    pub(crate) fn is_too_large(&self) -> bool {
        self.is_unread || self.bytes.len() > MAX_BYTES
    }

    pub(crate) fn extension(&self) -> String {
        self.name.rsplit_once('.').map_or(String::new(), |(_, extension)| extension.to_lowercase())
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
    line_starts: OnceLock<Vec<u32>>,
}

impl Text {
    pub(crate) fn new(name: String, body: String) -> Self {
        Self { name, body, line_starts: OnceLock::new() }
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

    fn line_starts(&self) -> &[u32] {
        let bytes = self.body.as_bytes();
        self.line_starts.get_or_init(|| {
            let ends = memchr::memchr2_iter(b'\n', b'\r', bytes)
                .filter(|&at| !bytes[at..].starts_with(b"\r\n"));
            std::iter::once(0).chain(ends.map(|at| at as u32 + 1)).collect()
        })
    }

    /// Finds the lines of places that mostly rise, in constant time for each.
    pub(crate) fn lines(&self) -> Lines<'_> {
        Lines { starts: self.line_starts(), line: 1 }
    }

    /// Where the first line starts that does not start before `offset`, or else the end.
    pub(crate) fn line_from(&self, offset: usize) -> usize {
        let starts = self.line_starts();
        let line = starts.partition_point(|&start| (start as usize) < offset);
        starts.get(line).map_or(self.body.len(), |&start| start as usize)
    }

    /// The number of the line that holds the start of `span`, from 1, and where that line starts.
    pub(crate) fn line(&self, span: Span) -> (usize, usize) {
        let starts = self.line_starts();
        let line = starts.partition_point(|&start| start <= span.start);
        (line, starts[line - 1] as usize)
    }
}

pub(crate) struct Lines<'t> {
    starts: &'t [u32],
    line: usize,
}

impl Lines<'_> {
    pub(crate) fn count(&self) -> usize {
        self.starts.len()
    }

    /// The number of the line that holds this offset, from 1.
    #[inline]
    pub(crate) fn at(&mut self, offset: u32) -> u32 {
        let holds = |line: usize| {
            let is_past = |line: usize| self.starts.get(line).is_some_and(|&start| start <= offset);
            is_past(line - 1) && !is_past(line)
        };
        let near = (self.line..self.line + 2).find(|&line| holds(line));
        self.line = near.unwrap_or_else(|| self.starts.partition_point(|&start| start <= offset));
        self.line as u32
    }
}
