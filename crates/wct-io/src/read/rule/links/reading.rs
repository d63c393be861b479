//! What a table's columns of links say, under one way of naming jobs.

use super::mentions::{Finder, Mention};
use crate::read::role::Role;
use crate::read::rule::part::{Match, Part};
use crate::read::runs::{RUN_ROWS, in_order};
use crate::read::table::{Link, Standing};

/// A name in a link that is no job's.
pub(super) struct Stray {
    pub(super) name: String,
    pub(super) column: usize,
    pub(super) at: Match,
    pub(super) role: Role,
}

#[derive(Default)]
pub(super) struct Reading {
    pub(super) links: Vec<Link>,
    pub(super) strays: Vec<Stray>,
    /// The first link with a lag: its row, its column and its text.
    pub(super) lag: Option<(u32, usize, String)>,
}

/// The link by which `other` has this `role` for the job of a row.
#[inline]
pub(super) fn link(part: &Part, at: Match, role: Role, other: u32) -> Link {
    let (before, after) =
        if role == Role::Predecessors { (other, at.entry) } else { (at.entry, other) };
    Link { before, after, line: part.table.rows[at.row as usize].line }
}

impl Reading {
    /// `entry_of` turns what `finder` finds into an entry.
    pub(super) fn of(part: &Part, finder: &Finder, entry_of: impl Fn(u32) -> u32 + Sync) -> Self {
        let runs = Vec::from_iter(part.matches.iter().flat_map(|list| list.chunks(RUN_ROWS)));
        let mut all = Self::default();
        for column in part.roles.links() {
            let read = |run: usize| Self::of_run(part, column, runs[run], finder, &entry_of);
            if runs.len() > 2 {
                // Most runs are much like the middle one, and a list that grows is held twice.
                let expected = runs.len() * read(runs.len() / 2).links.len();
                _ = all.links.try_reserve(expected + expected / 8);
            }
            in_order(runs.len(), read, |run| {
                all.links.extend(run.links);
                all.strays.extend(run.strays);
                all.lag = all.lag.take().or(run.lag);
            });
        }
        all
    }

    fn of_run(
        part: &Part,
        (column, role): (usize, Role),
        matches: &[Match],
        finder: &Finder,
        entry_of: impl Fn(u32) -> u32,
    ) -> Self {
        let (mut reading, table, mut cursor) = (Self::default(), &part.table, 0);
        for &at in matches {
            // What a row that is no work says of links may be any text.
            let is_work = part.standing(at.row) == Standing::Work;
            let mut found = |run: &str, mention: Mention| {
                reading.links.extend(mention.job().map(|job| link(part, at, role, entry_of(job))));
                match mention {
                    Mention::Lag(_) if is_work && reading.lag.is_none() => {
                        reading.lag = Some((at.row, column, run.into()));
                    }
                    Mention::Unknown if is_work => {
                        reading.strays.push(Stray { name: run.into(), column, at, role });
                    }
                    _ => {}
                }
            };
            for &cell in table.columns[column].all_from(&mut cursor, at.row) {
                finder.read(table, cell, &mut found);
            }
        }
        reading
    }

    pub(super) fn agrees_with(&self, other: &Self) -> bool {
        let ends = |link: &Link| (link.before, link.after);
        self.strays.len() == other.strays.len()
            && self.links.iter().map(ends).eq(other.links.iter().map(ends))
    }
}
