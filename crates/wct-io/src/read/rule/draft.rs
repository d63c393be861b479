//! The entries that may become jobs, their names, and their links.

use hashbrown::HashSet;
use wct::{JobId, Keys};

use super::part::{Match, Part};
use crate::diagnostic::Log;
use crate::read::options::Reader;
use crate::read::role::Role;
use crate::read::table::{Link, Shape, Standing, Table};
use crate::read::words::says_nothing;
use crate::setting::Flag;
use crate::text::quoted;

/// A name for each entry, and the way back.
#[derive(Clone, Default)]
pub(super) struct Names {
    pub(super) keys: Keys<String>,
    /// The names so far count up from this, so finding one takes no index.
    first: Option<u32>,
}

/// The number that `name` spells in the usual way.
#[inline]
fn number(name: &str) -> Option<u32> {
    name.parse().ok().filter(|_| name == "0" || !name.starts_with(['0', '+']))
}

impl Names {
    #[inline]
    pub(super) fn find(&self, name: &str) -> Option<u32> {
        match self.first {
            Some(first) => number(name)?.checked_sub(first).filter(|&it| it < self.len()),
            None => self.keys.find(name).map(JobId::get),
        }
    }

    /// Adds a name, and returns the entry that has it. That is an earlier one if it is not new.
    #[inline]
    pub(super) fn add(&mut self, name: &str) -> u32 {
        let first = number(name).and_then(|number| number.checked_sub(self.len()));
        self.first = first.filter(|_| self.len() == 0 || first == self.first);
        let earlier = if self.first.is_some() { None } else { self.find(name) };
        earlier.unwrap_or_else(|| self.keys.push(name.to_owned()).get())
    }

    #[inline]
    pub(super) fn of(&self, entry: u32) -> &str {
        &self.keys.list()[entry as usize]
    }

    #[inline]
    pub(super) fn len(&self) -> u32 {
        self.keys.list().len() as u32
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &str> + Clone {
        self.keys.list().iter().map(String::as_str)
    }
}

#[derive(Default)]
pub(super) struct Draft {
    pub(super) ids: Names,
    /// For the first entries; the others have none, and nor has one that is empty.
    pub(super) labels: Vec<String>,
    pub(super) standings: Vec<Standing>,
    /// The part and the row that each entry comes from.
    pub(super) origins: Vec<Option<(u16, u32)>>,
    pub(super) links: Vec<Link>,
    /// The entries whose id a later row has too.
    pub(super) shared: HashSet<u32>,
    /// Whether the file has arrows. If not, reversing turns its columns of links round.
    pub(super) has_arrows: bool,
    /// Whether each name in a link is a job.
    pub(super) is_open: bool,
}

impl Draft {
    /// An entry for each row of the jobs' own table.
    pub(super) fn of(part: &mut Part, reader: &Reader, log: &mut Log) -> Self {
        let (mut draft, table) = (Self::default(), &part.table);
        draft.ids.keys.reserve(table.rows.len());
        draft.standings.reserve(table.rows.len());
        draft.origins.reserve(table.rows.len());
        draft.has_arrows = !table.arcs.is_empty();
        let has_names = part.roles.names().next().is_some();
        let numbering = reader.row_numbers.or((!has_names).then_some((1, false)));
        let mut numbers = numbering.map(|numbering| row_numbers(part, numbering));
        let (mut matches, mut repeats) = (Vec::with_capacity(table.rows.len()), Vec::new());
        for row in table.row_indices().filter(|&row| part.standing(row) != Standing::Blank) {
            let number = numbers.as_mut().and_then(Iterator::next).map(|it| it.to_string());
            let entry = draft.entry_for(part, row, number.as_deref(), &mut repeats);
            matches.push(Match { entry, row });
        }
        drop(numbers);
        if part.roles.has(Role::Id) {
            ask_about_repeats(part, &repeats, log);
        }
        part.table.has_opaque_ids |= reader.row_numbers.is_some() && has_names;
        part.matches = vec![matches];
        draft
    }

    /// The entry of `row`, whose id is its `number` or else its name. It is new, unless the row only
    /// adds a link. A row that needs another id than its own joins the `repeats`.
    #[inline]
    fn entry_for(
        &mut self,
        part: &Part,
        row: u32,
        number: Option<&str>,
        repeats: &mut Vec<u32>,
    ) -> u32 {
        let (id, entry) = (number.unwrap_or(part.name(row)), self.len());
        let owner = (!id.is_empty()).then(|| self.ids.add(id));
        if let Some(earlier) = owner.filter(|&owner| owner != entry) {
            if self.own_row(earlier).is_some_and(|first| is_further_link(part, first, row)) {
                return earlier;
            } else if part.standing(row) == Standing::Work {
                self.shared.insert(earlier);
                repeats.push(row);
            }
        }
        if owner != Some(entry) {
            self.add_name(&format!("{id}#{}", entry + 1));
        }
        self.standings.push(part.standing(row));
        self.origins.push(Some((0, row)));
        let label = match part.text(row, Role::Label) {
            "" if number.is_some() => part.name(row),
            label => label,
        };
        if !label.is_empty() && (part.roles.has(Role::Id) || number.is_some()) {
            self.labels.resize(entry as usize, String::new());
            self.labels.push(label.into());
        }
        entry
    }

    /// The row of `entry` in the jobs' own table.
    pub(super) fn own_row(&self, entry: u32) -> Option<u32> {
        self.origins[entry as usize].filter(|&(part, _)| part == 0).map(|(_, row)| row)
    }

    /// What people know `entry` by, if the jobs are those of `table`.
    pub(super) fn shown(&self, entry: u32, table: &Table) -> &str {
        self.label(entry).filter(|_| table.has_opaque_ids).unwrap_or(self.ids.of(entry))
    }

    /// All ids and labels.
    pub(super) fn names(&self) -> impl Iterator<Item = &str> {
        self.ids.iter().chain(self.labels.iter().map(String::as_str))
    }

    pub(super) fn len(&self) -> u32 {
        self.standings.len() as u32
    }

    pub(super) fn label(&self, entry: u32) -> Option<&str> {
        self.labels.get(entry as usize).map(String::as_str).filter(|label| !label.is_empty())
    }

    /// Adds `name`, or something like it if that is taken.
    fn add_name(&mut self, name: &str) -> u32 {
        let mut name = name.to_owned();
        while self.ids.find(&name).is_some() {
            name = format!("{name}#{}", self.len() + 1);
        }
        self.ids.add(&name)
    }

    /// Adds an entry that has no row in the jobs' own table.
    pub(super) fn add(&mut self, name: &str, standing: Standing) -> u32 {
        let entry = self.add_name(name);
        self.standings.push(standing);
        self.origins.push(None);
        entry
    }
}

/// A number for each row that is not blank.
pub(super) fn row_numbers(
    part: &Part,
    (first, counts_blanks): (u32, bool),
) -> impl Iterator<Item = u64> {
    let mut next = u64::from(first);
    part.table.rows.iter().enumerate().filter_map(move |(at, row)| {
        let is_blank = row.standing == Standing::Blank;
        let gap = if counts_blanks && at > 0 { u64::from(row.gap) } else { 0 };
        next += gap + u64::from(counts_blanks || !is_blank);
        (!is_blank).then(|| next - 1)
    })
}

/// Whether `row` only gives the job of the row `first` another link, or is merged with it.
fn is_further_link(part: &Part, first: u32, row: u32) -> bool {
    let text = |row: u32, at: usize| part.table.text_at(row, &[at]);
    let links = Vec::from_iter(part.roles.links().map(|(at, _)| at));
    let link = |row: u32| part.table.text_at(row, &links);
    let facts = [Role::Label, Role::Duration, Role::Weight, Role::Release];
    let mut facts = facts.into_iter().flat_map(|role| part.roles.of(role));
    // Namesakes that wait for different row numbers are different jobs.
    let may_count_rows = !part.roles.has(Role::Id)
        && !part.has_only_links()
        && link(row).starts_with(char::is_numeric);
    let adds_a_link = links.iter().any(|&at| text(row, at) != text(first, at))
        && !says_nothing(link(first))
        && !says_nothing(link(row));
    facts.all(|&at| text(row, at).is_empty() || text(row, at) == text(first, at))
        && (part.table.rows[row as usize].is_merged || adds_a_link && !may_count_rows)
}

/// Names may repeat, but an id is meant to stand for one job.
fn ask_about_repeats(part: &Part, rows: &[u32], log: &mut Log) {
    let (table, ids) = (&part.table, part.roles.of(Role::Id)[0]);
    let rows = Vec::from_iter(rows.iter().copied().filter(|&row| part.said_of(row).is_none()));
    let Some(&first) = rows.first() else { return };
    let message =
        format!("the id {} is already used: is this another job?", quoted(part.name(first)));
    let by_number = ("yes, and links count the rows", [Flag::RowNumbers.with(1)]);
    let question = (table.error_at(first, Some(ids), message))
        .answer("yes", [table.for_rows(Flag::KeepRows, &rows)])
        .answer_each(part.ways_to_drop(&rows))
        .answer_each((table.shape != Shape::Nodes).then_some(by_number));
    log.ask(question);
}
