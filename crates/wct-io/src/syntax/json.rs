//! JSON, parsed on demand. Values are kept as raw text, so that numbers stay exact and each has its
//! place.

use std::borrow::Cow;
use std::fmt;
use std::ops::Range;

use serde::de::{Deserializer as _, MapAccess, Visitor};
use serde_json::Deserializer;
use serde_json::value::RawValue;

use crate::diagnostic::Diagnostic;
use crate::source::{Span, Text};

/// A valid value in a JSON text. Each look inside it parses it again.
#[derive(Clone, Copy)]
pub(crate) struct Value<'t>(&'t str);

#[derive(Clone)]
pub(crate) struct Member<'t> {
    pub(crate) key: Cow<'t, str>,
    pub(crate) value: Value<'t>,
}

struct Members;

impl<'t> Visitor<'t> for Members {
    type Value = Vec<Member<'t>>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'t>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        let mut members = Vec::with_capacity(8);
        while let Some((key, value)) = map.next_entry::<&RawValue, &RawValue>()? {
            members.push(Member { key: Value(key.get()).text(), value: Value(value.get()) });
        }
        Ok(members)
    }
}

/// Where the `//` and `/* */` comments of a JSON text are. JSON has none, but people write them.
pub(crate) fn comments(text: &str) -> Vec<Range<usize>> {
    let (bytes, mut comments) = (text.as_bytes(), Vec::new());
    let (mut at, mut is_in_string) = (0, false);
    if memchr::memchr(b'/', bytes).is_none() {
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

/// The one value of a text, or the several of JSON Lines.
pub(crate) fn roots(text: &Text) -> Result<Vec<Value<'_>>, Diagnostic> {
    let values = Deserializer::from_str(&text.body).into_iter::<&RawValue>();
    values.map(|raw| Ok(Value(raw?.get()))).collect::<serde_json::Result<_>>().map_err(|error| {
        let above = text.body.split_inclusive('\n').take(error.line().saturating_sub(1));
        let at = above.map(str::len).sum::<usize>() + error.column().saturating_sub(1);
        let at = at.min(text.body.trim_end().len());
        let message = error.to_string();
        let cause = message.split(" at line").next().unwrap_or_default();
        text.error(Span::new(at, at + 1), format!("this is not valid JSON: {cause}"))
    })
}

/// The value of the member with this key, or null.
pub(crate) fn get<'t>(members: &[Member<'t>], key: &str) -> Value<'t> {
    members.iter().find(|member| member.key == key).map_or(Value("null"), |member| member.value)
}

impl<'t> Value<'t> {
    /// Where it stands, without the quotes of a string.
    pub(crate) fn span(self, text: &Text) -> Span {
        let inner = self.0.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
        text.span_of(inner.map_or(self.0, str::trim), Span::default())
    }

    pub(crate) fn written(self) -> &'t str {
        self.0
    }

    pub(crate) fn is_null(self) -> bool {
        self.0 == "null"
    }

    pub(crate) fn is_string(self) -> bool {
        self.0.starts_with('"')
    }

    pub(crate) fn is_number(self) -> bool {
        self.0.starts_with(|c: char| c.is_ascii_digit() || c == '-')
    }

    pub(crate) fn is_object(self) -> bool {
        self.0.starts_with('{')
    }

    pub(crate) fn is_list(self) -> bool {
        self.0.starts_with('[')
    }

    pub(crate) fn is_scalar(self) -> bool {
        !self.is_list() && !self.is_object()
    }

    /// Whether it is a list that starts with an object.
    pub(crate) fn lists_objects(self) -> bool {
        self.0.strip_prefix('[').is_some_and(|rest| rest.trim_start().starts_with('{'))
    }

    /// Itself, unless it is null.
    pub(crate) fn or(self, other: Self) -> Self {
        if self.is_null() { other } else { self }
    }

    /// The items of a list. Any other value has none.
    pub(crate) fn items(self) -> Vec<Self> {
        let items = self.is_list().then(|| serde_json::from_str::<Vec<&RawValue>>(self.0).ok());
        items.flatten().unwrap_or_default().into_iter().map(|item| Self(item.get())).collect()
    }

    /// The members of an object, in order. Any other value has none.
    pub(crate) fn members(self) -> Vec<Member<'t>> {
        let parse = || Deserializer::from_str(self.0).deserialize_map(Members).ok();
        self.is_object().then(parse).flatten().unwrap_or_default()
    }

    /// The value of its member with this key, or null.
    pub(crate) fn get(self, key: &str) -> Self {
        get(&self.members(), key)
    }

    /// What a string says. Null says nothing, and any other value is as it is written.
    #[inline]
    pub(crate) fn text(self) -> Cow<'t, str> {
        match self.0.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
            // Half of a surrogate pair is valid JSON, but no text.
            Some(inner) if inner.as_bytes().contains(&b'\\') => {
                serde_json::from_str(self.0).map_or(inner.into(), Cow::Owned)
            }
            Some(inner) => inner.into(),
            None if self.is_null() => "".into(),
            None => self.0.into(),
        }
    }

    /// A list as one name, whatever its spacing.
    pub(crate) fn compact(self) -> String {
        let parsed = serde_json::from_str::<serde_json::Value>(self.0);
        parsed.map_or_else(|_| self.0.into(), |value| value.to_string())
    }
}
