//! The entries that may become jobs, their names, and their links.

use hashbrown::HashSet;
use wct::{JobId, Keys};

use super::part::{Match, Part};
use super::rows::name;
use crate::diagnostic::Log;
use crate::read::options::Reader;
use crate::read::role::Role;
use crate::read::table::{Known, Link, Shape, Standing};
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
        draft.has_arrows = !table.arcs.is_empty();
        let has_names = part.roles.has(Role::Id) || part.roles.has(Role::Label);
        let numbering = reader.row_numbers.or((!has_names).then_some((1, false)));
        let (mut matches, mut repeats) = (Vec::with_capacity(table.rows.len()), Vec::new());
        let mut numbers = numbering.map(|numbering| row_numbers(part, numbering));
        for row in table.row_indices().filter(|&row| part.standing(row) != Standing::Blank) {
            let number = numbers.as_mut().and_then(Iterator::next).map(|it| it.to_string());
            let (own, next) = (number.as_deref().unwrap_or(name(part, row)), draft.len());
            let mut entry = if own.is_empty() { u32::MAX } else { draft.ids.add(own) };
            if entry < next
                && draft.origins[entry as usize].is_some_and(|it| is_further_link(part, it.1, row))
            {
                matches.push(Match { entry, row });
                continue;
            } else if entry != next {
                if entry < next && part.standing(row) == Standing::Work {
                    draft.shared.insert(entry);
                    repeats.push(row);
                }
                entry = draft.add_name(&format!("{own}#{}", next + 1));
            }
            draft.standings.push(part.standing(row));
            draft.origins.push(Some((0, row)));
            matches.push(Match { entry, row });
            let label = match part.text(row, Role::Label) {
                "" if number.is_some() => name(part, row),
                label => label,
            };
            if !label.is_empty() && (part.roles.has(Role::Id) || number.is_some()) {
                draft.labels.resize(entry as usize, String::new());
                draft.labels.push(label.into());
            }
        }
        drop(numbers);
        if !repeats.is_empty() && part.roles.has(Role::Id) {
            ask_about_repeats(part, &repeats, log);
        }
        if reader.row_numbers.is_some() && has_names {
            part.table.known = Known::ByLabels;
        }
        part.matches = vec![matches];
        draft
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

/// Whether `row` only gives the job of the row `first` another link.
fn is_further_link(part: &Part, first: u32, row: u32) -> bool {
    let is_same = |&at: &usize| part.table.text_at(first, &[at]) == part.table.text_at(row, &[at]);
    let links = Vec::from_iter(part.roles.links().map(|(at, _)| at));
    let mut facts = [Role::Label, Role::Duration, Role::Weight, Role::Release]
        .into_iter()
        .flat_map(|it| part.roles.of(it));
    let is_link = |row| !says_nothing(part.table.text_at(row, &links));
    facts.all(is_same)
        && !links.iter().all(is_same)
        && is_link(first)
        && is_link(row)
        && (part.roles.has(Role::Id)
            || part.has_only_links()
            || !part.table.text_at(row, &links).starts_with(char::is_numeric))
}

/// Names may repeat, but an id is meant to stand for one job.
fn ask_about_repeats(part: &Part, rows: &[u32], log: &mut Log) {
    let (table, ids) = (&part.table, part.roles.of(Role::Id)[0]);
    let rows = Vec::from_iter(rows.iter().copied().filter(|&row| part.said_of(row).is_none()));
    let Some(&first) = rows.first() else { return };
    let message =
        format!("the id {} is already used: is this another job?", quoted(name(part, first)));
    let mut question = (table.error_at(first, Some(ids), message))
        .answer("yes", [table.for_rows(Flag::KeepRows, &rows)])
        .answer("no: leave out the later rows", [table.for_rows(Flag::SkipRows, &rows)]);
    if table.shape != Shape::Nodes {
        question = question.answer("yes, and links count the rows", [Flag::RowNumbers.with(1)]);
    }
    log.ask(question);
}
