//! Gives the columns of a table their roles: by the caller's choice, or by their whole headers.

use hashbrown::HashSet;

use crate::diagnostic::Log;
use crate::read::dates::is_date;
use crate::read::heading::{Heading, link_ends};
use crate::read::options::Reader;
use crate::read::role::Role;
use crate::read::table::{Shape, Table};
use crate::read::unit::Unit;
use crate::read::words;
use crate::read::written::is_number;
use crate::setting::Flag;
use crate::text::listed;

/// The columns of each role. Of several with a number or a name, a row's first filled one counts.
#[derive(Default)]
pub(super) struct Roles {
    columns: [Vec<usize>; Role::ALL.len()],
    /// The roles that the caller has given to columns of this table.
    chosen: Vec<Role>,
    /// Columns whose role is a question already.
    pub(super) rivals: Vec<(Role, usize)>,
    /// Whether `From` and `To` are only named like the ends of an arrow, such as source and target.
    pub(super) is_arrow: bool,
}

impl Roles {
    pub(super) fn new(table: &Table, headings: &[Heading], reader: &Reader) -> Self {
        let mut roles = Self { is_arrow: true, ..Self::default() };
        let mut is_taken = vec![false; headings.len()];
        for (role, header) in reader.columns.iter().filter(|(_, header)| !header.is_empty()) {
            for at in table.find(header) {
                roles.add(*role, at);
                roles.chosen.push(*role);
                // An id or a label may be the outline too.
                is_taken[at] |= *role != Role::Outline;
            }
        }
        for (at, column) in table.columns.iter().enumerate() {
            let stated = column.role.or(column.is_index.then_some(Role::Ignore));
            let Some(role) = stated.or_else(|| named_role(table, headings, at)) else {
                continue;
            };
            let is_open = !roles.is_chosen(role) && !reader.waives(role);
            let is_fixed = stated.is_some() && !role.is_number() && !role.is_link();
            if (is_open || is_fixed) && !is_taken[at] && !column.cells.is_empty() {
                roles.add(role, at);
            }
        }
        for (role, list) in [(Role::Id, &words::ID), (Role::Label, &words::LABEL)] {
            let place = |at: usize| headings[at].place_in(list).unwrap_or(usize::MAX);
            if !roles.is_chosen(role) {
                let order = |&at: &usize| (table.columns[at].role.is_none(), place(at));
                roles.columns[role as usize].sort_by_key(order);
            }
        }
        roles.columns[Role::Id as usize].truncate(1);
        if let Some((ends, is_arrow)) = link_ends(headings)
            && !ends.iter().any(|&at| is_taken[at])
        {
            roles.take_ends(table, ends, is_arrow);
        }
        roles
    }

    /// A table with the two ends of a link lists links, unless its rows seem to be jobs.
    fn take_ends(&mut self, table: &Table, ends: [usize; 2], is_arrow: bool) {
        let has_names = self.names().any(|at| !ends.contains(&at));
        let may_hold_jobs = table.tag.is_empty() && table.shape != Shape::Links;
        let has_link_column = self.links().any(|(at, _)| ends.contains(&at));
        if self.has(Role::From)
            || self.has(Role::Duration)
            || has_names && (may_hold_jobs || has_link_column)
        {
            return;
        }
        self.columns.iter_mut().for_each(|columns| columns.retain(|at| !ends.contains(at)));
        self.add(Role::From, ends[0]);
        self.add(Role::To, ends[1]);
        self.is_arrow = is_arrow;
    }

    /// Without an id or a label, the id is the first column whose cells all differ. An index yields
    /// only to the very first.
    pub(super) fn choose_ids(&mut self, table: &Table, reader: &Reader) {
        if self.names().next().is_some() || reader.waives(Role::Id) {
            return;
        }
        let has_links = self.links().next().is_some();
        let has_names = |&at: &usize| {
            let mut seen = HashSet::new();
            // Other numbers may as well be durations.
            let are_linked_to = at == 0 && has_links;
            (are_linked_to || table.counts_rows(at) || !table.texts(at).all(is_number))
                && table.is_mostly_filled(at)
                && table.texts(at).all(|it| seen.insert(it) && !is_date(it))
        };
        let index = table.columns.iter().position(|column| column.is_index);
        let is_free =
            |&at: &usize| !self.is_used(at) && !self.is_rival(at) && (at == 0 || index.is_none());
        if let Some(first) = (0..table.columns.len()).filter(is_free).find(has_names).or(index) {
            self.add(Role::Id, first);
        }
    }

    #[inline]
    pub(super) fn of(&self, role: Role) -> &[usize] {
        &self.columns[role as usize]
    }

    #[inline]
    pub(super) fn has(&self, role: Role) -> bool {
        !self.of(role).is_empty()
    }

    /// Whether a column has this role, or several might.
    pub(super) fn may_have(&self, role: Role) -> bool {
        self.has(role) || self.rivals.iter().any(|&(own, _)| own == role)
    }

    pub(super) fn has_numbers(&self) -> bool {
        Role::NUMBERS.iter().any(|&role| self.may_have(role))
    }

    pub(super) fn is_chosen(&self, role: Role) -> bool {
        self.chosen.contains(&role)
    }

    pub(super) fn add(&mut self, role: Role, column: usize) {
        if !self.of(role).contains(&column) {
            self.columns[role as usize].push(column);
        }
    }

    /// The columns of ids and labels.
    pub(super) fn names(&self) -> impl Iterator<Item = usize> + Clone {
        self.of(Role::Id).iter().chain(self.of(Role::Label)).copied()
    }

    /// The columns of links, each with its role.
    pub(super) fn links(&self) -> impl Iterator<Item = (usize, Role)> + Clone {
        Role::LINKS.into_iter().flat_map(|role| self.of(role).iter().map(move |&at| (at, role)))
    }

    pub(super) fn is_used(&self, column: usize) -> bool {
        self.columns.iter().any(|columns| columns.contains(&column))
    }

    pub(super) fn is_rival(&self, column: usize) -> bool {
        self.rivals.iter().any(|&(_, rival)| rival == column)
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
            let giving = |&at: &usize| table.giving(role, at);
            let question = (table.error_in(columns[0], format!("which of {names} is the {role}?")))
                .answer_each(columns.iter().map(|at| (table.spoken(*at), [giving(at)])))
                .answer("in each row, the first that is filled", columns.iter().map(giving))
                .answer("none of them", [Flag::Column.pair(role, "")]);
            log.ask(question);
            self.columns[role as usize].clear();
            self.rivals.extend(columns.into_iter().map(|at| (role, at)));
        }
    }
}

/// The role that the header of a column names, if the rest of the table agrees.
fn named_role(table: &Table, headings: &[Heading], at: usize) -> Option<Role> {
    let heading = &headings[at];
    match heading.role() {
        None => heading.is_numbered_label().then_some(Role::Label),
        // A `Unit` of metres is none of time.
        Some(Role::Unit) if table.texts(at).all(|it| Unit::parse_any_language(it).is_none()) => {
            None
        }
        // Beside a `Duration max`, a `Duration min` is not in minutes.
        Some(Role::Duration)
            if heading.unit == Some(Unit::Minute)
                && headings.iter().any(|it| it.has_word("max")) =>
        {
            None
        }
        role => role,
    }
}
