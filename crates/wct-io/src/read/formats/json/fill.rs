//! Turns values into rows, so that nothing inside a job escapes the rule.
//!
//! A nested object gives columns such as `fees.base`, and a list a cell for each item. The objects
//! that a job lists are its subtasks, or else the rows of a table of links, which may prove to be none.

use hashbrown::HashMap;
use wct::Decimal;

use super::keys::{Key, Keys, arrows, own_name};
use crate::diagnostic::{Diagnostic, Log};
use crate::read::options::Reader;
use crate::read::role::Role;
use crate::read::table::{self, Arrows, Shape, Table};
use crate::read::words;
use crate::read::written::is_number;
use crate::source::{Lines, Text};
use crate::syntax::json::{Member, Value, get};
use crate::text::{is_same, shortened};

/// The place of the jobs' own table.
pub(super) const JOBS: usize = 0;
/// The column of what stands under a job's id, if that is no object.
pub(super) const VALUES: &str = "values";
/// Each level is parsed again for those inside it, so this keeps the time linear.
pub(super) const DEEPEST_VALUE: usize = 8;
/// Past this many columns new nested keys share one, or a map of files would make one of each.
const MOST_NESTED_KEYS: usize = 1024;

/// A row, and how deep inside its object a value stands.
#[derive(Clone, Copy)]
pub(super) struct At {
    pub(super) table: usize,
    pub(super) row: u32,
    depth: usize,
}

impl At {
    pub(super) fn job(row: u32) -> Self {
        Self { table: JOBS, row, depth: 0 }
    }

    fn deeper(self) -> Self {
        Self { depth: self.depth + 1, ..self }
    }
}

/// Whether each item has two names, and perhaps a lag or an object after them.
pub(super) fn are_pairs(items: &[Value]) -> bool {
    let is_pair = |item: &Value| match &item.items()[..] {
        [a, b, rest @ ..] if rest.len() <= 1 && !a.is_object() && !b.is_object() => {
            a.is_string() == b.is_string() && !rest.iter().any(|it| it.is_string())
        }
        _ => false,
    };
    !items.is_empty() && items.iter().all(is_pair)
}

pub(super) struct Filler<'t> {
    pub(super) text: &'t Text,
    pub(super) reader: &'t Reader,
    pub(super) log: &'t mut Log,
    /// Whether this is the file of `--jobs`, in which no link can have a row as its parent.
    pub(super) is_beside: bool,
    pub(super) tables: Vec<Table>,
    /// For each table, the place of each path's column and what its name says.
    columns: Vec<HashMap<String, (usize, Key)>>,
    /// The table of each path under which jobs list objects.
    link_tables: HashMap<String, usize>,
    pub(super) keys: Keys,
    lines: Lines<'t>,
    /// The row of each id and label, once all jobs are there.
    names: Option<HashMap<String, u32>>,
    /// Objects inside jobs. They wait for the names, which their keys may be.
    waiting: Vec<(At, String, Value<'t>)>,
    /// Whether an id is a list, as a tuple of networkx is.
    has_tuples: bool,
}

impl<'t> Filler<'t> {
    pub(super) fn new(text: &'t Text, reader: &'t Reader, log: &'t mut Log) -> Self {
        Self {
            text,
            reader,
            log,
            is_beside: false,
            tables: vec![Table::new(&text.name, Shape::Records)],
            columns: vec![HashMap::new()],
            link_tables: HashMap::new(),
            keys: Keys::default(),
            lines: text.lines(),
            names: None,
            waiting: Vec::new(),
            has_tuples: false,
        }
    }

    pub(super) fn error(&self, value: Value, message: impl Into<String>) -> Diagnostic {
        self.text.error(value.span(self.text), message)
    }

    pub(super) fn add_table(&mut self, tag: &str, shape: Shape) -> usize {
        let mut table = Table::new(&self.text.name, shape);
        table.tag = tag.into();
        self.tables.push(table);
        self.columns.push(HashMap::new());
        self.tables.len() - 1
    }

    pub(super) fn add_row(&mut self, table: usize, value: Value) -> At {
        let line = self.lines.at(value.span(self.text).start);
        At { table, row: self.tables[table].add_row_on(line), depth: 0 }
    }

    /// The column of `path`. In a further table its header starts with the tag, so that an option
    /// can tell an edge's `weight` from a node's.
    pub(super) fn column(&mut self, at: usize, path: &str) -> (usize, Key) {
        if let Some(&known) = self.columns[at].get(path) {
            return known;
        }
        let table = &mut self.tables[at];
        let has_jobs =
            at == JOBS || path == table.tag || self.reader.joins(&table.tag) == Some(true);
        let header = if has_jobs { path.into() } else { format!("{}.{path}", table.tag) };
        let (column, name) = (table.add_column(&header), own_name(path));
        table.columns[column].name = Some(name.into());
        let mut key = self.keys.of(name);
        let chosen = self.reader.columns.iter().find(|(_, it)| is_same(it, &header));
        key.role = chosen.map(|&(role, _)| role).or(key.role);
        self.columns[at].insert(path.into(), (column, key));
        (column, key)
    }

    /// Adds a name that is no value of the file, such as a key.
    pub(super) fn add_name(&mut self, at: At, path: &str, role: Role, name: &str) {
        let (column, _) = self.column(at.table, path);
        self.tables[at.table].columns[column].role = Some(role);
        self.tables[at.table].push(at.row, column, table::Value::Item(name));
    }

    /// The row of the job with this id or label. No job may be added after the first call.
    pub(super) fn find(&mut self, name: &str) -> Option<u32> {
        let (jobs, columns) = (&self.tables[JOBS], &self.columns[JOBS]);
        let index = || {
            let is_id =
                |&(at, key): &(usize, Key)| jobs.columns[at].role.or(key.role) == Some(Role::Id);
            let is_label = |it: &&(usize, Key)| it.1.role == Some(Role::Label);
            let labels = columns.values().filter(is_label).min_by_key(|it| it.0);
            let mut ids = Vec::from_iter(columns.values().filter(|it| is_id(it)));
            // The last wins, and that is the first column of ids.
            ids.sort_by_key(|it| std::cmp::Reverse(it.0));
            let cells = labels.into_iter().chain(ids).flat_map(|it| &jobs.columns[it.0].cells);
            cells.map(|&cell| (jobs.text(cell).into(), cell.row)).collect()
        };
        self.names.get_or_insert_with(index).get(name.trim()).copied()
    }

    /// Adds what has waited for all the jobs.
    pub(super) fn add_waiting(&mut self) {
        while !self.waiting.is_empty() {
            for (at, path, object) in std::mem::take(&mut self.waiting) {
                self.add_object(at, &path, object);
            }
        }
    }

    pub(super) fn add_pairs(&mut self, table: usize, pairs: &[Value<'t>], arrows: Arrows) {
        (self.tables[table].shape, self.tables[table].arrows) = (Shape::Links, arrows);
        for &pair in pairs {
            let at = self.add_row(table, pair);
            for (part, path) in pair.items().into_iter().zip(["first", "second", "lag"]) {
                if part.is_object() {
                    self.add_record(at, &part.members(), 0);
                } else {
                    self.add(at, path, part);
                }
            }
        }
    }

    /// Adds `value` under `path`.
    pub(super) fn add(&mut self, at: At, path: &str, value: Value<'t>) {
        let (column, key) = self.column(at.table, path);
        let is_end = || at.table != JOBS && ["source", "target", "first", "second"].contains(&path);
        if value.is_scalar() || at.depth >= DEEPEST_VALUE || value.is_list() && key.is_number() {
            self.push(at, column, value, false);
        } else if key.role == Some(Role::Ignore) {
            // Nor does anything inside it matter.
        } else if value.is_list() && (key.role == Some(Role::Id) || self.has_tuples && is_end()) {
            self.has_tuples = true;
            self.tables[at.table].push(at.row, column, table::Value::Item(&value.compact()));
        } else if value.is_list() {
            let items = value.items();
            // A project may list the links between its tasks.
            if key.speaks_of_links && at.table == JOBS && !self.has_tuples && are_pairs(&items) {
                let table = self.link_table(path);
                return self.add_pairs(table, &items, arrows(path));
            }
            for item in items {
                if item.is_object() && at.table == JOBS && !self.is_beside {
                    self.add_link(at, path, item);
                } else if item.is_scalar() || key.is_link() && item.members().len() > 1 {
                    // Where no table can hold a link's kind, the rule sees an unknown name.
                    self.push(at, column, item, true);
                } else {
                    self.add(at.deeper(), path, item);
                }
            }
        } else if at.table != JOBS || self.is_beside || words::WRAPPER.holds(path) {
            self.add_members(at, path, &value.members());
        } else {
            self.waiting.push((at, path.into(), value));
        }
    }

    #[inline]
    fn push(&mut self, at: At, column: usize, value: Value, is_item: bool) {
        let text = value.text();
        // In a number, a point is never between thousands.
        let fraction = (value.is_number() && text.contains('.')).then(|| Decimal::parse(&text));
        let cell = match fraction.flatten() {
            Some(number) => table::Value::Shown(&text, number, None),
            None if is_item => table::Value::Item(&text),
            None => table::Value::Text(&text),
        };
        self.tables[at.table].push(at.row, column, cell);
    }

    fn add_members(&mut self, at: At, path: &str, members: &[Member<'t>]) {
        let outer = shortened(path, 200);
        for Member { key, value } in members {
            let mut inner = format!("{outer}.{}", shortened(key, 100));
            let columns = &self.columns[at.table];
            if key == "nodes" && value.is_list() {
                // GraphQL writes a list so, with a count and a cursor beside it.
                inner = path.into();
            } else if matches!(&**key, "totalCount" | "pageInfo") {
                continue;
            } else if columns.len() >= MOST_NESTED_KEYS
                && !columns.contains_key(&inner)
                && !words::WRAPPER.holds(path)
            {
                inner = format!("{outer}.…");
            }
            self.add(at.deeper(), &inner, *value);
        }
    }

    /// An object inside a job is a map whose keys are jobs, one link, or just more keys.
    fn add_object(&mut self, at: At, path: &str, object: Value<'t>) {
        let (members, (_, key)) = (object.members(), self.column(JOBS, path));
        let jobs = members.iter().filter(|it| self.find(&it.key).is_some()).count();
        let is_about_links = key.speaks_of_links || path == VALUES;
        let is_mark = |it: &Member| matches!(it.value.written(), "true" | "false" | "null" | "{}");
        let is_map = jobs > 0 && (is_about_links || jobs == members.len() && key.role.is_none());
        if is_map || key.is_link() && members.iter().all(is_mark) {
            for Member { key, value } in members {
                let link = self.add_link_row(at, path, value);
                self.add_name(link, "to", Role::To, &key);
                if value.is_object() {
                    self.add_record(link, &value.members(), 0);
                } else {
                    self.add(link, if is_number(&value.text()) { "value" } else { "type" }, value);
                }
            }
        } else if key.is_link()
            && members.iter().any(|it| it.value.is_scalar() || it.value.is_object())
            && !get(&members, "nodes").is_list()
        {
            self.add_link(at, path, object);
        } else {
            self.add_members(at, path, &members);
        }
    }

    fn add_link(&mut self, job: At, path: &str, object: Value<'t>) {
        let members = object.members();
        // Jira lists the links of both directions together, and describes each kind both ways.
        let is_side = |it: &&Member| matches!(&*it.key, "inwardIssue" | "outwardIssue");
        if let Some(side) = members.iter().find(is_side) {
            let link = self.add_link_row(job, &format!("{path}.{}", side.key), object);
            self.add(link, "key", side.value.get("key"));
            self.add(link, "id", side.value.get("id"));
            self.add(link, "type", get(&members, "type").get("name"));
        } else if !members.is_empty() {
            let link = self.add_link_row(job, path, object);
            self.add_record(link, &members, 0);
        }
    }

    fn add_link_row(&mut self, job: At, path: &str, value: Value) -> At {
        let table = self.link_table(path);
        let link = self.add_row(table, value);
        self.tables[table].set_parent(link.row, job.row);
        link
    }

    pub(super) fn link_table(&mut self, path: &str) -> usize {
        self.link_tables.get(path).copied().unwrap_or_else(|| {
            let table = self.add_table(path, Shape::Links);
            self.tables[table].arrows = arrows(path);
            self.link_tables.insert(path.into(), table);
            table
        })
    }
}
