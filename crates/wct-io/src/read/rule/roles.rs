//! Gives the columns of a table their roles: by the caller's choice, or by their whole headers.

use crate::diagnostic::Log;
use crate::read::heading::{Heading, link_ends};
use crate::read::options::Reader;
use crate::read::role::Role;
use crate::read::table::Table;
use crate::read::unit::Unit;
use crate::read::words;
use crate::setting::Flag;
use crate::text::listed;

/// The columns of each role. Of several with a number or a name, a row's first filled one counts.
#[derive(Default)]
pub(super) struct Roles {
    columns: [Vec<usize>; Role::ALL.len()],
    /// Columns whose role is a question already.
    pub(super) rivals: Vec<(Role, usize)>,
    /// Whether `From` and `To` are only named like the ends of an arrow, such as source and target.
    pub(super) is_arrow: bool,
}

impl Roles {
    pub(super) fn new(table: &Table, headings: &[Heading], reader: &Reader) -> Self {
        let mut roles = Self::default();
        for (role, header) in reader.columns.iter().filter(|(_, header)| !header.is_empty()) {
            table.find(header).into_iter().for_each(|at| roles.add(*role, at));
        }
        // An id or a label may be the outline too.
        let others = Role::ALL.into_iter().filter(|role| *role != Role::Outline);
        let taken = Vec::from_iter(others.flat_map(|role| roles.of(role).to_vec()));
        let is_open = Role::ALL.map(|role| roles.of(role).is_empty() && !reader.waives(role));
        for (at, (column, heading)) in table.columns.iter().zip(headings).enumerate() {
            let by_name = || heading.role().or(heading.is_numbered_label().then_some(Role::Label));
            let stated = column.role.or(column.is_index.then_some(Role::Ignore));
            let Some(role) = stated.or_else(by_name) else { continue };
            // A `Unit` of metres is none of time.
            let fits = role != Role::Unit
                || table.texts(at).any(|it| Unit::parse_any_language(it).is_some());
            let is_fixed = stated.is_some() && !Role::NUMBERS.contains(&role) && !role.is_link();
            if (is_open[role as usize] || is_fixed)
                && !taken.contains(&at)
                && fits
                && !column.cells.is_empty()
            {
                roles.add(role, at);
            }
        }
        for (role, list) in [(Role::Id, &words::ID), (Role::Label, &words::LABEL)] {
            let place = |&at: &usize| {
                (
                    table.columns[at].role.is_none(),
                    headings[at].place_in(list).unwrap_or(usize::MAX),
                )
            };
            if is_open[role as usize] {
                roles.columns[role as usize].sort_by_key(place);
            }
        }
        roles.columns[Role::Id as usize].truncate(1);
        roles.find_ends(headings, &taken);
        roles
    }

    /// A table with the two ends of a link, and no durations, lists links.
    fn find_ends(&mut self, headings: &[Heading], taken: &[usize]) {
        self.is_arrow = true;
        let Some((ends, is_arrow)) = link_ends(headings) else { return };
        let is_free = |at: &usize| !taken.contains(at);
        let is_one_link = |at: &usize| Role::LINKS.iter().any(|&role| self.of(role).contains(at));
        let has_ids = !self.of(Role::Id).is_empty()
            || self.of(Role::Label).iter().any(|at| !ends.contains(at));
        if self.has(Role::From)
            || self.has(Role::Duration)
            || !ends.iter().all(is_free)
            || has_ids && ends.iter().any(is_one_link)
        {
            return;
        }
        self.columns.iter_mut().for_each(|columns| columns.retain(|at| !ends.contains(at)));
        self.add(Role::From, ends[0]);
        self.add(Role::To, ends[1]);
        self.is_arrow = is_arrow;
    }

    #[inline]
    pub(super) fn of(&self, role: Role) -> &[usize] {
        &self.columns[role as usize]
    }

    pub(super) fn has(&self, role: Role) -> bool {
        !self.of(role).is_empty()
    }

    pub(super) fn add(&mut self, role: Role, column: usize) {
        if !self.of(role).contains(&column) {
            self.columns[role as usize].push(column);
        }
    }

    /// The columns of links, each with its role.
    pub(super) fn links(&self) -> impl Iterator<Item = (usize, Role)> + Clone {
        Role::LINKS.into_iter().flat_map(|role| self.of(role).iter().map(move |&at| (at, role)))
    }

    pub(super) fn is_used(&self, column: usize) -> bool {
        self.columns.iter().any(|columns| columns.contains(&column))
    }

    /// Two columns for one number are a question, unless they agree wherever both are filled.
    pub(super) fn ask_about_rivals(&mut self, table: &Table, reader: &Reader, log: &mut Log) {
        for role in Role::NUMBERS.into_iter().filter(|&role| !reader.settles(role)) {
            let columns = self.of(role).to_vec();
            let differs = |&at: &usize| {
                let mut cells = table.columns[at].cells.iter();
                cells.any(|&cell| table.text_at(cell.row, &columns) != table.text(cell))
            };
            if !columns.iter().skip(1).any(differs) {
                continue;
            }
            let names = listed(columns.iter().map(|&at| table.spoken(at)));
            let message = format!("which of {names} is the {role}?");
            let mut question = table.error_in(columns[0], message);
            for &at in &columns {
                question = question.answer(table.spoken(at), [table.giving(role, at)]);
            }
            let all = columns.iter().map(|&at| table.giving(role, at));
            let question = question.answer("in each row, the first that is filled", all);
            log.ask(question.answer("none of them", [Flag::Column.pair(role, "")]));
            self.columns[role as usize].clear();
            self.rivals.extend(columns.into_iter().map(|at| (role, at)));
        }
    }
}
