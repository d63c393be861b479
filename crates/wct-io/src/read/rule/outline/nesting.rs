//! The ways in which a table shows which rows stand inside which.

use hashbrown::HashMap;

use crate::read::options::Reader;
use crate::read::role::Role;
use crate::read::rule::draft::Draft;
use crate::read::rule::links::Finder;
use crate::read::rule::part::{Part, SAMPLE};
use crate::read::words::{self, says_nothing};
use crate::setting::Flag;

/// Each row that stands inside another, and that other row.
pub(super) type Nesting = Vec<(u32, u32)>;

/// The rows of a part that have an entry.
pub(super) struct Rows<'a> {
    pub(super) draft: &'a Draft,
    pub(super) part: &'a Part,
    reader: &'a Reader,
    entries: Vec<Option<u32>>,
    pub(super) list: Vec<u32>,
}

impl<'a> Rows<'a> {
    pub(super) fn new(draft: &'a Draft, part: &'a Part, reader: &'a Reader) -> Self {
        let entries = part.entries();
        let list =
            part.table.row_indices().filter(|&row| entries[row as usize].is_some()).collect();
        Self { draft, part, reader, entries, list }
    }

    pub(super) fn entry(&self, row: u32) -> Option<u32> {
        self.entries[row as usize]
    }

    fn text(&self, row: u32, column: usize) -> &str {
        self.part.table.text_at(row, &[column])
    }

    fn by_parent(&self, parent: impl Fn(u32) -> Option<u32>) -> Nesting {
        let pairs = self.list.iter().filter_map(|&row| Some((row, parent(row)?)));
        pairs.filter(|(row, parent)| row != parent).collect()
    }

    /// As in JSON, where a job may hold others.
    pub(super) fn by_structure(&self) -> Nesting {
        self.by_parent(|row| self.part.table.parent(row))
    }

    /// By the rows that the caller has called summaries.
    pub(super) fn by_headings(&self) -> Nesting {
        let depth = |row| Some(usize::from(self.part.said_of(row) != Some(Flag::SummaryRows)));
        by_depth(self.list.iter(), depth)
    }

    /// What the table may show, each with its columns, the surest first.
    pub(super) fn candidates(&self) -> impl Iterator<Item = (Nesting, Vec<usize>)> {
        let (part, roles) = (self.part, &self.part.roles);
        let levels = part.unused().filter(|&at| part.headings[at].is_in(&words::LEVEL));
        let outlines = roles.of(Role::Outline).iter().copied().chain(levels).map(|at| vec![at]);
        let labels = roles.of(Role::Label).iter().copied();
        let staggered = Vec::from_iter(labels.filter(|&at| part.headings[at].is_numbered_label()));
        let outlines = outlines.chain(roles.names().map(|at| vec![at])).chain([staggered]);
        let known = outlines.map(|columns| (self.by_outline(&columns), columns));
        let unknown = part.unused().filter(|&at| self.has_only_codes(at));
        known.chain(unknown.map(|at| (self.by_codes(at), vec![at])))
    }

    /// By one column in any of its ways, or by which of several columns a row fills.
    pub(super) fn by_outline(&self, columns: &[usize]) -> Nesting {
        let ways: &[fn(&Self, usize) -> Nesting] = match *columns {
            [] => &[],
            [at] if self.part.roles.names().any(|it| it == at) => {
                &[Self::by_codes, Self::by_indents]
            }
            [_] => &[Self::by_parents, Self::by_codes, Self::by_levels, Self::by_indents],
            _ => {
                let depth = |row| columns.iter().position(|&at| !self.text(row, at).is_empty());
                return by_depth(self.list.iter(), depth);
            }
        };
        let mut nestings = ways.iter().map(|way| way(self, columns[0]));
        nestings.find(|nesting| !nesting.is_empty()).unwrap_or_default()
    }

    /// A parent may be named by any column of ids, as by a tracker's second one.
    fn by_parents(&self, column: usize) -> Nesting {
        let (table, headings) = (&self.part.table, &self.part.headings);
        let is_other = headings[column].is_in(&words::LEVEL) || headings[column].role().is_some();
        if is_other
            || !self.list.iter().any(|&row| says_nothing(self.text(row, column)))
                && !headings[column].is_link_in(&words::PARENT)
        {
            return Vec::new();
        }
        let by_other_ids = |at: usize| {
            let cells = &table.columns[at].cells;
            let rows: HashMap<&str, u32> =
                cells.iter().map(|&it| (table.text(it), it.row)).collect();
            self.by_parent(|row| rows.get(self.text(row, column)).copied())
        };
        let finder = Finder::new(&self.draft.ids, &self.draft.labels, self.reader);
        let rows: HashMap<_, _> = self.list.iter().map(|&row| (self.entry(row), row)).collect();
        let by_name =
            self.by_parent(|row| rows.get(&finder.whole(self.text(row, column))).copied());
        let other_ids = (0..headings.len()).filter(|&at| headings[at].role() == Some(Role::Id));
        other_ids.map(by_other_ids).chain([by_name]).max_by_key(Vec::len).unwrap_or_default()
    }

    /// By outline numbers, such as `1.2`.
    fn by_codes(&self, column: usize) -> Nesting {
        let is_dotted = |text: &str| {
            text.bytes().any(|it| b".,".contains(&it)) && parent_code(&code(text)).is_some()
        };
        if !self.part.table.texts(column).any(is_dotted) {
            return Vec::new();
        }
        let code_of = |row: u32| code(self.text(row, column));
        let rows: HashMap<_, _> = self.list.iter().map(|&row| (code_of(row), row)).collect();
        self.by_parent(|row| rows.get(parent_code(&code_of(row))?).copied())
    }

    /// Whether each cell is the next outline number after the one above, as no amounts are.
    fn has_only_codes(&self, column: usize) -> bool {
        let codes = self.part.table.texts(column).take(SAMPLE).map(code);
        codes.clone().zip(codes.skip(1)).all(|(above, own)| match parent_code(&own) {
            Some(parent) if above == parent => own.ends_with(".1"),
            Some(parent) => above.starts_with(&format!("{parent}.")) && above != own,
            None => above != own,
        })
    }

    /// In a spreadsheet's groups, the summaries may stand below their rows.
    fn by_levels(&self, column: usize) -> Nesting {
        let (table, heading) = (&self.part.table, &self.part.headings[column]);
        let only_counts = table.counts_rows(column) && !heading.has_word_in(&words::LEVEL);
        if only_counts || !table.texts(column).all(|text| text.parse::<u8>().is_ok()) {
            return Vec::new();
        }
        let level = |row: u32| self.text(row, column).parse().ok().or(Some(0));
        match self.list[..] {
            [first, .., last] if level(first) > Some(0) && self.text(last, column).is_empty() => {
                by_depth(self.list.iter().rev(), level)
            }
            _ => by_depth(self.list.iter(), level),
        }
    }

    fn by_indents(&self, column: usize) -> Nesting {
        let table = &self.part.table;
        let texts = || table.columns[column].cells.iter().map(|&cell| table.indented(cell));
        let is_indent = |c: char| c.is_whitespace() || "-–•*>".contains(c);
        let width = |text: &str| text.chars().count();
        let is_aligned_right = || texts().map(width).min() == texts().map(width).max();
        if !texts().any(|text| text.starts_with(is_indent)) || is_aligned_right() {
            return Vec::new();
        }
        by_depth(self.list.iter(), |row| {
            let text = table.indented(table.first(row, &[column])?.1);
            Some(text.chars().take_while(|&c| is_indent(c)).count() / 2)
        })
    }
}

/// The outline number that `text` starts with, without the zeros or the point at its end: `1.0` stands for `1`.
fn code(text: &str) -> String {
    let mut code = text.split(' ').next().unwrap_or(text).trim_end_matches('.');
    while let Some((parent, _)) = code.rsplit_once(['.', ',']).filter(|it| it.1.parse() == Ok(0)) {
        code = parent;
    }
    code.replace(',', ".")
}

fn parent_code(code: &str) -> Option<&str> {
    let (parent, last) = code.rsplit_once('.')?;
    last.bytes().all(|byte| byte.is_ascii_digit()).then_some(parent)
}

/// A row's parent is the nearest row before it of less depth.
fn by_depth<'r>(
    rows: impl Iterator<Item = &'r u32>,
    depth: impl Fn(u32) -> Option<usize>,
) -> Nesting {
    let (mut before, mut nesting) = (Vec::<(usize, u32)>::new(), Vec::new());
    for (row, depth) in rows.filter_map(|&row| Some((row, depth(row)?))) {
        before.truncate(before.partition_point(|&(own, _)| own < depth));
        nesting.extend(before.last().map(|&(_, parent)| (row, parent)));
        before.push((depth, row));
    }
    nesting
}
