//! The shapes that a table has in JSON: a list of objects, an object keyed by id, and
//! an object of columns.

use hashbrown::{HashMap, HashSet};

use super::fill::{At, Filler, JOBS, VALUES};
use super::keys::Key;
use crate::diagnostic::Diagnostic;
use crate::read::role::Role;
use crate::read::words;
use crate::read::written::is_number;
use crate::syntax::json::{Member, Value};
use crate::text::{counted, quoted};

/// This many keys show what an object is.
const SAMPLE: usize = 100;

pub(super) fn has_key(members: &[Member], test: impl Fn(Key) -> bool) -> bool {
    members.iter().take(SAMPLE).any(|member| test(Key::new(&member.key)))
}

pub(super) fn is_keyed(members: &[Member]) -> bool {
    !members.is_empty() && members.iter().all(|member| member.value.is_object())
}

/// Whether it is a name or a number, or a list of them.
pub(super) fn is_flat(value: Value) -> bool {
    !value.is_object() && !value.lists_objects() && value.items().iter().all(|it| it.is_scalar())
}

/// `{"id": ["a", "b"], "duration": [1, 2]}`, or with an object for each column as pandas writes it.
pub(super) fn are_columns(members: &[Member]) -> bool {
    let is_column = |value: Value| match value.is_list() {
        true => is_flat(value),
        false => {
            let cells = value.members();
            cells.iter().all(|it| it.value.is_scalar()) && !has_key(&cells, |it| it.role.is_some())
        }
    };
    let keys = Vec::from_iter(members.iter().take(SAMPLE).map(|it| (Key::new(&it.key), it.value)));
    let has_others = keys.iter().any(|(key, _)| key.is_number() || key.is_link());
    let is_telling = |&(key, value): &(Key, Value)| {
        let is_durations = key.role == Some(Role::Duration) && value.is_object();
        (key.is_name() && has_others || key.role == Some(Role::Id) || is_durations)
            && is_column(value)
    };
    (is_keyed(members) || members.iter().all(|it| it.value.is_list()))
        && !members.iter().any(|it| words::JOB_KEY.holds(&it.key) || it.key == "columns")
        && keys.iter().any(is_telling)
}

impl<'t> Filler<'t> {
    /// Each item is a row: an object, or a bare id.
    pub(super) fn add_list(&mut self, table: usize, items: &[Value<'t>]) -> Result<(), Diagnostic> {
        for &item in items {
            let at = self.add_row(table, item);
            if item.is_list() {
                let message = format!("expected an object, and found {}", quoted(&item.text()));
                return Err(self.error(item, message));
            } else if item.is_object() {
                self.add_record(at, &item.members(), 0);
            } else {
                self.add(at, "id", item);
            }
        }
        Ok(())
    }

    /// Each member is a row, whose key is its id. A value that is no job goes in the column `bare`.
    pub(super) fn add_keyed(&mut self, table: usize, members: &[Member<'t>], bare: &str) {
        let has_id =
            |(at, it): (usize, &Member)| it.key.parse() == Ok(at) && !it.value.get("id").is_null();
        // pandas writes rows under their numbers.
        let are_keys_ids = !members.iter().enumerate().all(has_id);
        let are_records = !are_neighbours(members);
        for Member { key, value } in members {
            let at = self.add_row(table, *value);
            if are_keys_ids {
                self.add_name(at, "", Role::Id, key);
            }
            if value.is_object() && are_records {
                self.add_record(at, &value.members(), 0);
            } else {
                self.add(at, bare, *value);
            }
        }
        let is_name = |it: &Member| it.value.is_string() && !is_number(&it.value.text());
        if bare == VALUES && members.iter().any(|it| it.value.is_list() || is_name(it)) {
            let (column, _) = self.column(table, bare);
            self.tables[table].columns[column].is_open = true;
        }
    }

    /// Each member is a column: a list, or an object from a row's index to its cell.
    pub(super) fn add_columns(&mut self, columns: &[Member<'t>]) -> Result<(), Diagnostic> {
        let (mut rows, has_names) = (HashMap::<_, At>::new(), has_key(columns, Key::is_name));
        for Member { key: path, value: column } in columns {
            let mut cells = column.members();
            let numbered = |(at, value): (usize, _)| Member { key: at.to_string().into(), value };
            cells.extend(column.items().into_iter().enumerate().map(numbered));
            if column.is_list() && !rows.is_empty() && cells.len() != rows.len() {
                let (own, others) = (counted(cells.len(), "item"), rows.len());
                let message = format!("this list has {own}, and those before it have {others}");
                return Err(self.error(*column, message));
            }
            for Member { key, value } in cells {
                let at = *rows.entry(key).or_insert_with_key(|index| {
                    let at = self.add_row(JOBS, value);
                    self.add_name(at, "", Role::Id, if has_names { "" } else { index });
                    at
                });
                self.add(at, path, value);
            }
        }
        Ok(())
    }
}

/// `{"a": {"b": {}}, "b": {}}`: under each job stand the others that it is linked to.
fn are_neighbours(members: &[Member]) -> bool {
    let inner = || members.iter().flat_map(|member| member.value.members());
    let ids = HashSet::<&str>::from_iter(members.iter().map(|member| &*member.key));
    let is_id = |member: Member| ids.contains(&*member.key);
    inner().all(|it| it.value.is_object() || is_id(it)) && inner().any(is_id)
}
