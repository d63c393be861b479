//! Turns JSON values into rows. A nested object gives columns such as `fees.base`, and a list gives
//! a cell for each item, so that nothing inside a job escapes the rule.

use std::borrow::Cow;

use hashbrown::HashMap;

use crate::diagnostic::{Diagnostic, Log};
use crate::read::grid::{Cell, Column, Form, Grid, MOST_COLUMNS, Shape};
use crate::read::heading::{Heading, Sketch};
use crate::read::roles::{Choices, Role};
use crate::read::unit::Unit;
use crate::source::{Span, Text};
use crate::syntax::json::Value;
use crate::text::{counted, quoted, shortened};

/// Deeper values are taken as text.
const DEEPEST: usize = 8;
/// Keys whose members count as the job's own.
const WRAPPERS: &[&str] =
    &["data", "attrs", "attributes", "fields", "properties", "props", "metadata", "meta"];
/// Keys that name the job, in an object that stands for a link.
const LINK_TARGETS: &[&str] = &[
    "id",
    "taskid",
    "taskkey",
    "jobid",
    "task",
    "job",
    "key",
    "name",
    "ref",
    "uid",
    "predecessor",
    "successor",
];

/// Keys under which a job may hold further jobs.
const SUBTASK_KEYS: &[&str] = &["subtasks", "tasks", "children", "subitems", "jobs", "activities"];
/// Each level is parsed again for those inside it, so this keeps the time linear.
const DEEPEST_SUBTASK: usize = 32;

/// A member of an object.
pub(super) struct Entry<'t> {
    pub(super) key: Cow<'t, str>,
    written_key: Value<'t>,
    pub(super) value: Value<'t>,
}

impl<'t> Entry<'t> {
    pub(super) fn all_of(object: Value<'t>) -> Result<Vec<Self>, Diagnostic> {
        let entry = |(key, value): (Value<'t>, Value<'t>)| {
            Ok(Self { key: key.id()?, written_key: key, value })
        };
        object.entries()?.map(entry).collect()
    }

    pub(super) fn place(&self) -> Span {
        self.written_key.span()
    }

    fn may_hold_subtasks(&self) -> bool {
        let is_it = |key: &&str| self.key.replace('_', "").eq_ignore_ascii_case(key);
        self.value.is_list() && SUBTASK_KEYS.iter().any(is_it)
    }

    /// Its objects, if they are jobs. Inside a job that has a duration they only are its steps, unless
    /// they have links, which must not be dropped.
    fn subtasks(&self, siblings: &[Self]) -> Option<Vec<Value<'t>>> {
        let items: Vec<Value> = self.value.list().ok()?.collect();
        if !items.first()?.is_object() {
            return None;
        }
        let has_duration = |keys: &[Entry]| sketch(keys).column(Role::Duration).is_some();
        let is_summary = !has_duration(siblings);
        let is_job = |item: &Value| {
            Entry::all_of(*item).is_ok_and(|keys| {
                let has_work = has_duration(&keys) || keys.iter().any(Entry::may_hold_subtasks);
                let roles = sketch(&keys);
                roles.column(Role::Id).is_some() && (is_summary && has_work || roles.has_links())
            })
        };
        (items.iter().all(|item| item.is_object()) && items.iter().any(is_job)).then_some(items)
    }
}

/// The roles that the keys of an object have by their names.
pub(super) fn sketch(members: &[Entry]) -> Sketch {
    let keys: Vec<&str> = members.iter().take(100).map(|member| &*member.key).collect();
    Sketch::new(&keys, &Choices::default())
}

/// Whether `key` is named like durations, weights or release dates.
pub(super) fn names_numbers(key: &str) -> bool {
    matches!(Heading::new(key).role(), Some(Role::Duration | Role::Weight | Role::Release))
}

pub(super) struct Flattener<'t> {
    grid: Grid<'t>,
    columns: HashMap<String, usize>,
    /// For each column, the role of its name.
    roles: Vec<Option<Role>>,
    /// The row of each id, once it is needed.
    rows: Option<HashMap<Cow<'t, str>, u32>>,
    /// Whether a list may be an id, as a tuple is in networkx.
    pub(super) has_tuple_ids: bool,
}

impl<'t> Flattener<'t> {
    pub(super) fn new(text: &'t Text, place: Span, name: &str) -> Self {
        let grid = Grid { name: name.into(), ..Grid::new(text, Shape::Objects, place) };
        Self { grid, columns: HashMap::new(), roles: Vec::new(), rows: None, has_tuple_ids: false }
    }

    pub(super) fn finish(mut self) -> Grid<'t> {
        self.grid.columns.iter_mut().for_each(|column| column.cells.sort_by_key(|cell| cell.row));
        self.grid
    }

    /// Each item is a row: an object, a pair, or a bare value, which goes in the column `bare`.
    pub(super) fn add_list(&mut self, items: Vec<Value<'t>>, bare: &str) -> Result<(), Diagnostic> {
        let is_pair = |item: &Value| {
            item.list().is_ok_and(|parts| {
                let parts: Vec<Value> = parts.take(4).collect();
                let is_name =
                    |part: &Value| part.is_scalar() || self.has_tuple_ids && part.is_list();
                (2..=3).contains(&parts.len())
                    && parts[..2].iter().all(is_name)
                    && parts.get(2).is_none_or(|third| !third.is_string())
            })
        };
        let is_name_and_number = |item: &Value| {
            item.list().is_ok_and(|parts| parts.take(2).map(Value::is_string).eq([true, false]))
        };
        self.grid.has_pairs = items.iter().all(is_pair) && !items.iter().all(is_name_and_number);
        for item in items {
            let row = self.grid.add_row(item.span());
            if self.grid.has_pairs {
                self.add_pair(row, item)?;
            } else if item.is_object() {
                self.add_job(row, item, 0)?;
            } else if item.is_list() && bare == "id" {
                return Err(item.expected("an object"));
            } else {
                self.add(row, bare, item.span(), item, 0)?;
            }
        }
        Ok(())
    }

    /// Fills `row` from `object`, and adds rows for its subtasks. `level` counts the jobs around it.
    fn add_job(&mut self, row: u32, object: Value<'t>, level: usize) -> Result<(), Diagnostic> {
        if level == DEEPEST_SUBTASK {
            let message = format!("subtasks are nested more than {DEEPEST_SUBTASK} deep");
            return Err(self.grid.text.error(object.span(), message));
        }
        let entries = Entry::all_of(object)?;
        for entry in &entries {
            let Some(subtasks) =
                entry.may_hold_subtasks().then(|| entry.subtasks(&entries)).flatten()
            else {
                self.add_member(row, "", entry, 0)?;
                continue;
            };
            for subtask in subtasks {
                let inner = self.grid.add_row(subtask.span());
                self.grid.nested_rows.push((inner, row));
                self.add_job(inner, subtask, level + 1)?;
            }
        }
        Ok(())
    }

    fn add_pair(&mut self, row: u32, pair: Value<'t>) -> Result<(), Diagnostic> {
        for (part, header) in pair.list()?.zip(["first", "second", "lag"]) {
            if header == "lag" && part.is_object() {
                self.add_members(row, "", part, 1)?;
            } else {
                let at = self.column(header, part.span())?;
                self.push(at, row, part, false);
            }
        }
        Ok(())
    }

    /// Each entry is a row, whose key is its id. A value that is no object goes in the column `bare`.
    pub(super) fn add_keyed(
        &mut self,
        entries: &[Entry<'t>],
        bare: &str,
    ) -> Result<(), Diagnostic> {
        let ids = self.grid.columns.len();
        self.grid.columns.push(Column::unnamed(ids, self.grid.place));
        self.roles.push(Some(Role::Id));
        self.grid.id_column = Some(ids);
        for entry in entries {
            let row = self.grid.add_row(entry.place());
            self.push(ids, row, entry.written_key, false);
            if entry.value.is_object() {
                self.add_job(row, entry.value, 0)?;
            } else {
                self.add(row, bare, entry.place(), entry.value, 0)?;
            }
        }
        Ok(())
    }

    /// Each member is a column: a list, or an object from a row's index to its cell.
    pub(super) fn add_columns(&mut self, members: &[Entry<'t>]) -> Result<(), Diagnostic> {
        let mut rows: HashMap<Cow<str>, u32> = HashMap::new();
        let mut indices = Vec::new();
        for member in members {
            let cells: Vec<(Cow<str>, Value, Value)> = match member.value.list() {
                Ok(items) => items
                    .enumerate()
                    .map(|(at, item)| (at.to_string().into(), item, item))
                    .collect(),
                Err(_) => Entry::all_of(member.value)?
                    .into_iter()
                    .map(|cell| (cell.key, cell.written_key, cell.value))
                    .collect(),
            };
            if member.value.is_list() && !rows.is_empty() && cells.len() != rows.len() {
                let message = format!(
                    "this list has {}, and those before it have {}",
                    counted(cells.len(), "item"),
                    rows.len()
                );
                return Err(self.grid.text.error(member.place(), message));
            }
            for (index, written_index, value) in cells {
                let row = *rows.entry(index).or_insert_with(|| {
                    indices.push(written_index);
                    self.grid.add_row(value.span())
                });
                self.add(row, &member.key, member.place(), value, 0)?;
            }
        }
        if !self.roles.iter().any(|role| matches!(role, Some(Role::Id | Role::Label))) {
            let ids = self.column("id", self.grid.place)?;
            (0..).zip(indices).for_each(|(row, index)| self.push(ids, row, index, false));
        }
        Ok(())
    }

    /// If the keys of `entries` are ids of the rows, adds their values under the key `name`. A map
    /// of numbers may have more ids.
    pub(super) fn join(
        &mut self,
        name: &str,
        entries: &[Entry<'t>],
        log: &mut Log,
    ) -> Result<bool, Diagnostic> {
        let rows = self.rows.take().unwrap_or_else(|| {
            let with_role = |role: Role| self.roles.iter().position(|&own| own == Some(role));
            let ids = with_role(Role::Id).or_else(|| with_role(Role::Label));
            let cells = ids.into_iter().flat_map(|at| &self.grid.columns[at].cells);
            cells.map(|cell| (cell.value(self.grid.text), cell.row)).collect()
        });
        let (known, unknown): (Vec<_>, Vec<_>) =
            entries.iter().partition(|entry| rows.contains_key(&entry.key));
        let is_keyed_by_id = !known.is_empty() && (unknown.is_empty() || names_numbers(name));
        if is_keyed_by_id {
            for entry in known {
                self.add(rows[&entry.key], name, entry.place(), entry.value, 0)?;
            }
            if let Some(entry) = unknown.first() {
                let message =
                    format!("there is no job {}, so this is left out", quoted(&entry.key));
                log.notes.push(self.grid.text.warning(entry.place(), message));
            }
        }
        self.rows = Some(rows);
        Ok(is_keyed_by_id)
    }

    /// A member such as `"time_unit": "h"` gives its unit to the times whose keys name none.
    /// Returns whether it is one.
    pub(super) fn take_unit(&mut self, member: &Entry, log: &mut Log) -> bool {
        let text = self.grid.text;
        let is_about_units = Heading::new(&member.key).has_word(&["unit", "units"]);
        let Some(unit) = Unit::parse(text.at(member.value.span())).filter(|_| is_about_units)
        else {
            return false;
        };
        for (column, role) in self.grid.columns.iter_mut().zip(&self.roles) {
            if matches!(role, Some(Role::Duration | Role::Release)) {
                column.heading.unit = column.heading.unit.or(Some(unit));
            }
        }
        log.notes.push(text.note(format!("times without a unit are in {}", unit.name())));
        true
    }

    fn column(&mut self, path: &str, place: Span) -> Result<usize, Diagnostic> {
        if let Some(&at) = self.columns.get(path) {
            return Ok(at);
        }
        let at = self.grid.columns.len();
        if at >= MOST_COLUMNS {
            let message = format!(
                "there are too many different keys: the limit is {}",
                counted(MOST_COLUMNS, "key")
            );
            return Err(self
                .grid
                .text
                .error(place, message)
                .help("remove the keys that are not needed"));
        }
        let own_name = path
            .split_once('.')
            .filter(|(outer, _)| WRAPPERS.contains(outer))
            .map_or(path, |(_, inner)| inner);
        let column = Column { header: path.into(), ..Column::new(own_name, place) };
        self.roles.push(column.heading.role());
        self.grid.columns.push(column);
        self.columns.insert(path.into(), at);
        Ok(at)
    }

    fn push(&mut self, column: usize, row: u32, value: Value<'t>, is_item: bool) {
        let (span, form) = match value.string_span() {
            Some(span) if self.grid.text.at(span).contains('\\') => (span, Form::JsonEscaped),
            Some(span) => (span, Form::Text),
            None if value.is_list() => (value.span(), Form::Tuple),
            None => (value.span(), Form::Number),
        };
        if !value.is_null() && !span.is_empty() {
            self.grid.columns[column].cells.push(Cell { is_item, ..Cell::new(row, span, form) });
        }
    }

    fn add_members(
        &mut self,
        row: u32,
        path: &str,
        object: Value<'t>,
        depth: usize,
    ) -> Result<(), Diagnostic> {
        Entry::all_of(object)?.iter().try_for_each(|entry| self.add_member(row, path, entry, depth))
    }

    fn add_member(
        &mut self,
        row: u32,
        path: &str,
        entry: &Entry<'t>,
        depth: usize,
    ) -> Result<(), Diagnostic> {
        if path.is_empty() {
            return self.add(row, &entry.key, entry.place(), entry.value, depth);
        }
        // A map from names to values would make a column of each name.
        let key = if self.grid.columns.len() < MOST_COLUMNS / 16 {
            shortened(&entry.key, 100)
        } else {
            "…".into()
        };
        self.add(row, &format!("{}.{key}", shortened(path, 200)), entry.place(), entry.value, depth)
    }

    /// Adds `value` under `path`. The recursion ends at [`DEEPEST`].
    fn add(
        &mut self,
        row: u32,
        path: &str,
        place: Span,
        value: Value<'t>,
        depth: usize,
    ) -> Result<(), Diagnostic> {
        if value.is_object() && WRAPPERS.contains(&path) && depth == 0 {
            return self.add_members(row, path, value, depth + 1);
        }
        let at = self.column(path, place)?;
        let is_tuple = self.has_tuple_ids && ["id", "source", "target"].contains(&path);
        let holds_one_value =
            self.roles[at].is_some_and(|role| !role.is_link() && role != Role::Label);
        if value.is_scalar() || is_tuple || holds_one_value || depth == DEEPEST {
            self.push(at, row, value, false);
        } else if value.is_object() {
            self.add_object(at, row, path, value, depth, true)?;
        } else {
            for item in value.list()? {
                if item.is_scalar() || item.is_list() && self.has_tuple_ids {
                    self.push(at, row, item, true);
                } else if item.is_object() {
                    self.add_object(at, row, path, item, depth, false)?;
                } else {
                    self.add(row, path, place, item, depth + 1)?;
                }
            }
        }
        Ok(())
    }

    /// An object under the column `at` may be a link with its attributes, a map whose keys are links,
    /// or just more keys.
    fn add_object(
        &mut self,
        at: usize,
        row: u32,
        path: &str,
        object: Value<'t>,
        depth: usize,
        may_be_a_map: bool,
    ) -> Result<(), Diagnostic> {
        let entries = Entry::all_of(object)?;
        let holds_links = self.roles[at].is_some_and(Role::is_link);
        let names_target = |name: &&str| {
            entries.iter().position(|entry| {
                entry.value.is_scalar() && entry.key.replace('_', "").eq_ignore_ascii_case(name)
            })
        };
        let target = holds_links.then(|| LINK_TARGETS.iter().find_map(names_target)).flatten();
        for (index, entry) in entries.iter().enumerate() {
            if target == Some(index) {
                self.push(at, row, entry.value, true);
                continue;
            }
            if target.is_none() && (holds_links || may_be_a_map && self.roles[at].is_none()) {
                self.push(at, row, entry.written_key, true);
            }
            self.add_member(row, path, entry, depth + 1)?;
        }
        Ok(())
    }
}
