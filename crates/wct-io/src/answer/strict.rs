//! JSON in an answer, where a value of another kind than the expected one is an error.

use std::borrow::Cow;

use crate::diagnostic::Diagnostic;
use crate::source::{Span, Text};
use crate::syntax::json;
use crate::text::quoted;

/// A value, and the text that it stands in.
#[derive(Clone, Copy)]
pub(super) struct Value<'t> {
    text: &'t Text,
    own: json::Value<'t>,
}

pub(super) struct Object<'t> {
    whole: Value<'t>,
    members: Vec<json::Member<'t>>,
}

impl<'t> Value<'t> {
    pub(super) fn root(text: &'t Text) -> Result<Self, Diagnostic> {
        match json::roots(text)?[..] {
            [own] => Ok(Self { text, own }),
            [_, own, ..] => Err(Self { text, own }.expected("the end of the file")),
            [] => Err(text.error(Span::default(), "the file is empty")),
        }
    }

    pub(super) fn span(self) -> Span {
        self.own.span(self.text)
    }

    fn expected(self, what: &str) -> Diagnostic {
        let found = quoted(self.own.written());
        self.text.error(self.span(), format!("expected {what}, and found {found}"))
    }

    pub(super) fn list(self) -> Result<impl Iterator<Item = Self>, Diagnostic> {
        let items = self.own.items().into_iter().map(move |own| Self { own, ..self });
        self.own.is_list().then_some(items).ok_or_else(|| self.expected("a list"))
    }

    pub(super) fn object(self) -> Result<Object<'t>, Diagnostic> {
        let object = Object { whole: self, members: self.own.members() };
        self.own.is_object().then_some(object).ok_or_else(|| self.expected("an object"))
    }

    /// A string, or a number as it is written.
    pub(super) fn id(self) -> Result<Cow<'t, str>, Diagnostic> {
        let is_name = self.own.is_string() || self.own.is_number();
        is_name.then(|| self.own.text()).ok_or_else(|| self.expected("a string or a number"))
    }
}

impl<'t> Object<'t> {
    /// A member that is there and not null.
    pub(super) fn get(&self, key: &str) -> Option<Value<'t>> {
        let member = self.members.iter().find(|it| it.key == key && !it.value.is_null())?;
        Some(Value { own: member.value, ..self.whole })
    }

    pub(super) fn need(&self, key: &str) -> Result<Value<'t>, Diagnostic> {
        let message = || format!("this object has no `{key}`");
        self.get(key).ok_or_else(|| self.whole.text.error(self.whole.span(), message()))
    }
}
