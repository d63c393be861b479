//! The tokens of the DOT language.

use std::borrow::Cow;

use crate::diagnostic::Diagnostic;
use crate::source::{Span, Text};
use crate::text::quoted;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    /// A bare word or a number, which may be a keyword.
    Word,
    Quoted,
    Html,
    /// `->` or `--`.
    Edge,
    Mark(u8),
    End,
}

#[derive(Clone)]
pub(super) struct Token<'t> {
    pub(super) kind: Kind,
    pub(super) value: Cow<'t, str>,
    /// Without its quotes.
    pub(super) span: Span,
}

impl Token<'_> {
    pub(super) fn is(&self, keyword: &str) -> bool {
        self.kind == Kind::Word && self.value.eq_ignore_ascii_case(keyword)
    }

    pub(super) fn is_id(&self) -> bool {
        let keywords = ["strict", "graph", "digraph", "subgraph", "node", "edge"];
        matches!(self.kind, Kind::Quoted | Kind::Html)
            || self.kind == Kind::Word && !keywords.iter().any(|word| self.is(word))
    }
}

/// Reads one token ahead.
pub(super) struct Lexer<'t> {
    text: &'t Text,
    at: usize,
    pub(super) next: Token<'t>,
}

impl<'t> Lexer<'t> {
    /// Starts at the offset `at`.
    pub(super) fn new(text: &'t Text, at: usize) -> Result<Self, Diagnostic> {
        let mut lexer = Self {
            text,
            at,
            next: Token { kind: Kind::End, value: "".into(), span: Span::default() },
        };
        lexer.take()?;
        Ok(lexer)
    }

    pub(super) fn take(&mut self) -> Result<Token<'t>, Diagnostic> {
        let following = self.scan()?;
        Ok(std::mem::replace(&mut self.next, following))
    }

    /// Takes the next token if it is this mark.
    pub(super) fn skip(&mut self, mark: u8) -> Result<bool, Diagnostic> {
        let is_there = self.next.kind == Kind::Mark(mark);
        is_there.then(|| self.take()).transpose().map(|_| is_there)
    }

    pub(super) fn need(&mut self, mark: u8) -> Result<(), Diagnostic> {
        if self.skip(mark)? {
            Ok(())
        } else {
            Err(self.expected(&format!("`{}`", char::from(mark))))
        }
    }

    pub(super) fn id(&mut self, what: &str) -> Result<Token<'t>, Diagnostic> {
        if self.next.is_id() { self.take() } else { Err(self.expected(what)) }
    }

    /// Takes the name of a graph or a subgraph, if it has one.
    pub(super) fn name(&mut self) -> Result<Option<String>, Diagnostic> {
        self.next.is_id().then(|| Ok(self.take()?.value.into_owned())).transpose()
    }

    pub(super) fn expected(&self, what: &str) -> Diagnostic {
        let (found, help) = match self.next.kind {
            Kind::End => ("the end of the file".into(), "the file may be cut short"),
            _ => (
                quoted(&self.next.value),
                "put quotes around an id that is a keyword, or has spaces or punctuation",
            ),
        };
        self.text.error(self.next.span, format!("expected {what}, and found {found}")).help(help)
    }

    fn rest(&self) -> &'t str {
        &self.text.body[self.at..]
    }

    fn unclosed(&self, what: &str) -> Diagnostic {
        self.text
            .error(Span::new(self.at, self.at + 1), format!("this {what} is never closed"))
            .help("the file may be cut short")
    }

    fn skip_space(&mut self) -> Result<(), Diagnostic> {
        loop {
            self.at += match self.text.body.as_bytes()[self.at..] {
                [b' ' | b'\t'..=b'\r', ..] => 1,
                [b'/', b'*', ..] => {
                    self.rest()[2..].find("*/").ok_or_else(|| self.unclosed("comment"))? + 4
                }
                [b'/', b'/', ..] | [b'#', ..] => {
                    self.rest().find(['\n', '\r']).unwrap_or(self.rest().len())
                }
                [0x80..=0xff, ..] if self.rest().starts_with(char::is_whitespace) => {
                    self.rest().len() - self.rest().trim_start().len()
                }
                _ => return Ok(()),
            };
        }
    }

    fn scan(&mut self) -> Result<Token<'t>, Diagnostic> {
        self.skip_space()?;
        let rest = self.rest();
        let is_letter =
            |c: char| c.is_ascii_alphanumeric() || c == '_' || !c.is_ascii() && !c.is_whitespace();
        let (kind, len) = match rest.as_bytes() {
            [] => {
                let end = self.text.body.trim_end().len();
                return Ok(Token { kind: Kind::End, value: "".into(), span: Span::new(end, end) });
            }
            [b'"', ..] => return self.string(),
            [b'<', ..] => return self.html(),
            [b'-', b'>' | b'-', ..] => (Kind::Edge, 2),
            // A number with a unit, such as 1.5h, is one word here though Graphviz would split it.
            [b'0'..=b'9', ..] | [b'-' | b'.', b'0'..=b'9' | b'.', ..] => (
                Kind::Word,
                1 + rest[1..].find(|c| !is_letter(c) && c != '.').unwrap_or(rest.len() - 1),
            ),
            _ if rest.starts_with(is_letter) => {
                (Kind::Word, rest.find(|c| !is_letter(c)).unwrap_or(rest.len()))
            }
            [mark, ..] => (Kind::Mark(*mark), 1),
        };
        self.at += len;
        Ok(Token { kind, value: rest[..len].into(), span: Span::new(self.at - len, self.at) })
    }

    /// Quoted strings, joined by `+`. Only an escaped quote and an escaped line break are undone.
    fn string(&mut self) -> Result<Token<'t>, Diagnostic> {
        let (start, mut value) = (self.at + 1, Cow::Borrowed(""));
        loop {
            let mut is_escaped = false;
            let is_close = |byte: u8| {
                !std::mem::replace(&mut is_escaped, false) && {
                    is_escaped = byte == b'\\';
                    byte == b'"'
                }
            };
            let len = self
                .rest()
                .bytes()
                .skip(1)
                .position(is_close)
                .ok_or_else(|| self.unclosed("string"))?;
            let raw = &self.rest()[1..=len];
            value +=
                if raw.contains('\\') { Cow::Owned(unescape(raw)) } else { Cow::Borrowed(raw) };
            self.at += len + 2;
            let span = Span::new(start, self.at - 1);
            self.skip_space()?;
            if !self.rest().starts_with('+') {
                return Ok(Token { kind: Kind::Quoted, value, span });
            }
            self.at += 1;
            self.skip_space()?;
            if !self.rest().starts_with('"') {
                return Err(self
                    .text
                    .error(span, "the `+` after this string must be followed by another"));
            }
        }
    }

    fn html(&mut self) -> Result<Token<'t>, Diagnostic> {
        let mut depth = 0_usize;
        let is_close = |byte: u8| {
            depth = depth + usize::from(byte == b'<') - usize::from(byte == b'>');
            depth == 0
        };
        let len =
            self.rest().bytes().position(is_close).ok_or_else(|| self.unclosed("HTML string"))?;
        let span = Span::new(self.at + 1, self.at + len);
        self.at += len + 1;
        Ok(Token { kind: Kind::Html, value: self.text.at(span).into(), span })
    }
}

fn unescape(raw: &str) -> String {
    let parts = raw
        .split("\\\\")
        .map(|part| part.replace("\\\"", "\"").replace("\\\r\n", "").replace("\\\n", ""));
    parts.collect::<Vec<_>>().join("\\\\")
}
