//! JSON, parsed on demand. Values are kept as raw text, so that numbers stay exact and each has its
//! place.

use std::borrow::Cow;
use std::fmt;
use std::marker::PhantomData;
use std::ops::Range;

use serde::Deserialize;
use serde::de::{MapAccess, Visitor};
use serde_json::value::RawValue;

use crate::diagnostic::Diagnostic;
use crate::source::{Span, Text};
use crate::text::quoted;

/// A value in a JSON text, not yet parsed.
#[derive(Clone, Copy)]
pub(crate) struct Value<'t> {
    text: &'t Text,
    raw: &'t str,
}

/// An object's members, in order.
pub(crate) struct Object<'t> {
    whole: Value<'t>,
    members: Vec<(Key<'t>, &'t RawValue)>,
}

#[derive(Deserialize)]
struct Key<'t>(#[serde(borrow)] Cow<'t, str>);

/// Collects the members of an object, with keys of type `K`.
struct Members<K>(PhantomData<K>);

impl<'t, K: Deserialize<'t>> Visitor<'t> for Members<K> {
    type Value = Vec<(K, &'t RawValue)>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'t>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        std::iter::from_fn(|| map.next_entry().transpose()).collect()
    }
}

/// Where the `//` and `/* */` comments of a JSON text are. JSON has none, but people write them.
pub(crate) fn comments(text: &str) -> Vec<Range<usize>> {
    let (bytes, mut comments) = (text.as_bytes(), Vec::new());
    let (mut at, mut is_in_string) = (0, false);
    if !text.contains("//") && !text.contains("/*") {
        return comments;
    }
    while let Some(rest) = bytes.get(at..) {
        let comment = |len: Option<usize>| len.unwrap_or(rest.len());
        let len = match rest {
            [] => break,
            [b'\\', ..] if is_in_string => 2,
            [b'/', b'/', ..] if !is_in_string => comment(memchr::memchr2(b'\n', b'\r', rest)),
            [b'/', b'*', inside @ ..] if !is_in_string => {
                comment(memchr::memmem::find(inside, b"*/").map(|end| end + 4))
            }
            _ => 1,
        };
        is_in_string ^= rest[0] == b'"';
        if len > 1 && !is_in_string {
            comments.push(at..at + len);
        }
        at += len;
    }
    comments
}

impl<'t> Value<'t> {
    pub(crate) fn root(text: &'t Text) -> Result<Self, Diagnostic> {
        let raw: &RawValue = serde_json::from_str(&text.body).map_err(|error| {
            let line = text
                .body
                .split_inclusive('\n')
                .take(error.line().saturating_sub(1))
                .map(str::len)
                .sum::<usize>();
            let at = (line + error.column().saturating_sub(1)).min(text.body.trim_end().len());
            let message = error.to_string();
            text.error(
                Span::new(at, at + 1),
                format!(
                    "this is not valid JSON: {}",
                    message.split(" at line").next().unwrap_or_default()
                ),
            )
        })?;
        Ok(Self { text, raw: raw.get() })
    }

    /// The root, or the objects of a text in JSON Lines.
    pub(crate) fn roots(text: &'t Text) -> Result<Vec<Self>, Diagnostic> {
        Self::root(text).map(|root| vec![root]).or_else(|error| {
            let stream = serde_json::Deserializer::from_str(&text.body).into_iter::<&RawValue>();
            let values = stream.map(|raw| {
                Some(Self { text, raw: raw.ok()?.get() }).filter(|value| value.is_object())
            });
            values.collect::<Option<Vec<Self>>>().filter(|values| values.len() > 1).ok_or(error)
        })
    }

    /// If it is a string, all that stands between its quotes.
    pub(crate) fn string_span(self) -> Option<Span> {
        let inner = self.raw.strip_prefix('"')?.strip_suffix('"')?;
        Some(self.text.span_of(inner, Span::default()))
    }

    /// Where it stands, without the quotes of a string.
    pub(crate) fn span(self) -> Span {
        let inner = self.raw.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
        self.text.span_of(inner.map_or(self.raw, str::trim), Span::default())
    }

    pub(crate) fn expected(self, what: &str) -> Diagnostic {
        self.text.error(self.span(), format!("expected {what}, and found {}", quoted(self.raw)))
    }

    pub(crate) fn is_null(self) -> bool {
        self.raw == "null"
    }

    pub(crate) fn is_false(self) -> bool {
        self.raw == "false"
    }

    pub(crate) fn is_string(self) -> bool {
        self.raw.starts_with('"')
    }

    pub(crate) fn is_object(self) -> bool {
        self.raw.starts_with('{')
    }

    pub(crate) fn is_scalar(self) -> bool {
        !self.is_list() && !self.is_object()
    }

    pub(crate) fn is_list(self) -> bool {
        self.raw.starts_with('[')
    }

    pub(crate) fn list(self) -> Result<impl ExactSizeIterator<Item = Self>, Diagnostic> {
        let items: Vec<&RawValue> =
            serde_json::from_str(self.raw).map_err(|_| self.expected("a list"))?;
        Ok(items.into_iter().map(move |item| Self { raw: item.get(), ..self }))
    }

    fn members<K: Deserialize<'t>>(self) -> Result<Vec<(K, &'t RawValue)>, Diagnostic> {
        let mut parser = serde_json::Deserializer::from_str(self.raw);
        serde::Deserializer::deserialize_map(&mut parser, Members(PhantomData))
            .map_err(|_| self.expected("an object"))
    }

    pub(crate) fn object(self) -> Result<Object<'t>, Diagnostic> {
        Ok(Object { whole: self, members: self.members()? })
    }

    /// The keys and the values of an object, each with its place.
    pub(crate) fn entries(self) -> Result<impl Iterator<Item = (Self, Self)>, Diagnostic> {
        let part = move |raw: &'t RawValue| Self { raw: raw.get(), ..self };
        Ok(self.members()?.into_iter().map(move |(key, value)| (part(key), part(value))))
    }

    /// A string, or a number as it is written.
    pub(crate) fn id(self) -> Result<Cow<'t, str>, Diagnostic> {
        if self.raw.starts_with(|c: char| c.is_ascii_digit() || c == '-') {
            return Ok(self.raw.into());
        }
        if let Some(span) = self.string_span().filter(|_| !self.raw.contains('\\')) {
            return Ok(self.text.at(span).into());
        }
        serde_json::from_str::<Key>(self.raw)
            .map(|key| key.0)
            .map_err(|_| self.expected("a string or a number"))
    }
}

impl<'t> Object<'t> {
    pub(crate) fn members(&self) -> impl Iterator<Item = (&str, Value<'t>)> {
        self.members.iter().map(|(key, value)| (&*key.0, Value { raw: value.get(), ..self.whole }))
    }

    /// A member that is there and not null.
    pub(crate) fn get(&self, key: &str) -> Option<Value<'t>> {
        self.members().find(|member| member.0 == key && !member.1.is_null()).map(|member| member.1)
    }

    pub(crate) fn need(&self, key: &str) -> Result<Value<'t>, Diagnostic> {
        self.get(key).ok_or_else(|| {
            self.whole.text.error(self.whole.span(), format!("this object has no `{key}`"))
        })
    }
}
