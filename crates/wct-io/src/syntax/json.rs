//! JSON, parsed on demand. Values are kept as raw text, so that numbers stay exact and each has its
//! place.

use std::borrow::Cow;
use std::fmt;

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
    members: Vec<(Cow<'t, str>, &'t RawValue)>,
}

#[derive(Deserialize)]
struct Key<'t>(#[serde(borrow)] Cow<'t, str>);

struct Members;

impl<'t> Visitor<'t> for Members {
    type Value = Vec<(Cow<'t, str>, &'t RawValue)>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'t>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        let members = std::iter::from_fn(|| map.next_entry::<Key, _>().transpose());
        members.map(|member| member.map(|(key, value)| (key.0, value))).collect()
    }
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

    /// Where it stands, without the quotes of a string.
    pub(crate) fn span(self) -> Span {
        let inner = self.raw.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
        self.text.span_of(inner.map_or(self.raw, str::trim), Span::default())
    }

    fn expected(self, what: &str) -> Diagnostic {
        self.text.error(self.span(), format!("expected {what}, and found {}", quoted(self.raw)))
    }

    pub(crate) fn is_null(self) -> bool {
        self.raw == "null"
    }

    pub(crate) fn is_empty_string(self) -> bool {
        self.raw == "\"\""
    }

    pub(crate) fn is_list(self) -> bool {
        self.raw.starts_with('[')
    }

    pub(crate) fn list(self) -> Result<impl ExactSizeIterator<Item = Self>, Diagnostic> {
        let items: Vec<&RawValue> =
            serde_json::from_str(self.raw).map_err(|_| self.expected("a list"))?;
        Ok(items.into_iter().map(move |item| Self { raw: item.get(), ..self }))
    }

    pub(crate) fn object(self) -> Result<Object<'t>, Diagnostic> {
        let members = serde::Deserializer::deserialize_map(
            &mut serde_json::Deserializer::from_str(self.raw),
            Members,
        );
        Ok(Object { whole: self, members: members.map_err(|_| self.expected("an object"))? })
    }

    /// A string, or a number as it is written.
    pub(crate) fn id(self) -> Result<Cow<'t, str>, Diagnostic> {
        if self.raw.starts_with(|c: char| c.is_ascii_digit() || c == '-') {
            return Ok(self.raw.into());
        }
        serde_json::from_str::<Key>(self.raw)
            .map(|key| key.0)
            .map_err(|_| self.expected("a string or a number"))
    }
}

impl<'t> Object<'t> {
    pub(crate) fn members(&self) -> impl Iterator<Item = (&str, Value<'t>)> {
        self.members.iter().map(|(key, value)| (&**key, Value { raw: value.get(), ..self.whole }))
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
