//! What the keys of JSON say by their names.

use hashbrown::HashMap;

use crate::read::heading::Heading;
use crate::read::role::Role;
use crate::read::table::Arrows;
use crate::read::words;

/// What a name says about its value.
#[derive(Clone, Copy)]
pub(super) struct Key {
    pub(super) role: Option<Role>,
    pub(super) speaks_of_links: bool,
    pub(super) is_harmless: bool,
    /// Whether a job may list further jobs under it.
    pub(super) holds_subtasks: bool,
}

impl Key {
    pub(super) fn new(name: &str) -> Self {
        let heading = Heading::new(name);
        let role = heading.role();
        Self {
            role,
            speaks_of_links: heading.speaks_of_links() || role.is_some_and(Role::is_link),
            is_harmless: heading.is_harmless(),
            holds_subtasks: words::SUBTASK_KEY.holds(name),
        }
    }

    pub(super) fn is_name(self) -> bool {
        matches!(self.role, Some(Role::Id | Role::Label))
    }

    pub(super) fn is_number(self) -> bool {
        self.role.is_some_and(|role| Role::NUMBERS.contains(&role))
    }

    /// Whether the objects under it describe other jobs, and are none themselves.
    pub(super) fn only_links(self) -> bool {
        self.speaks_of_links && !self.holds_subtasks
    }

    pub(super) fn is_link(self) -> bool {
        self.role.is_some_and(Role::is_link)
    }
}

/// Remembers the keys, since each job has the same.
#[derive(Default)]
pub(super) struct Keys(HashMap<String, Key>);

impl Keys {
    pub(super) fn of(&mut self, name: &str) -> Key {
        *self.0.entry_ref(name).or_insert_with(|| Key::new(name))
    }
}

/// The part of a path that gives its role: `status` of `fields.status.name`.
pub(super) fn own_name(mut path: &str) -> &str {
    while let Some((_, inner)) = path.split_once('.').filter(|it| words::WRAPPER.holds(it.0)) {
        path = inner;
    }
    match path.split_once('.') {
        Some((outer, "name" | "value" | "amount")) => outer,
        Some((outer, "unit")) if Key::new(outer).role == Some(Role::Duration) => "unit",
        _ => path,
    }
}

/// The way that the arrows under `key` point. A list of `dependencies` may be written either way.
pub(super) fn arrows(key: &str) -> Arrows {
    if words::ARROW_KEY.holds(key) { Arrows::Forward } else { Arrows::Doubtful }
}
