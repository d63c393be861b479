//! Summaries: rows that only stand for the rows inside them.
//!
//! A summary is no work. What it waits for binds each of its subtasks, and what waits for it waits
//! for them all. With a weight it stays, as a milestone at their end.

mod apply;
mod doubts;
mod nesting;

use self::doubts::Doubts;
use self::nesting::{Nesting, Rows};
use super::draft::Draft;
use super::numbers::Numbers;
use super::part::Part;
use crate::diagnostic::Log;
use crate::read::options::Reader;
use crate::read::role::Role;
use crate::read::table::Shape;
use crate::read::words;
use crate::setting::Flag;
use crate::text::{listed, quoted};

pub(super) fn read(
    draft: &mut Draft,
    numbers: &mut Numbers,
    part: &mut Part,
    reader: &Reader,
    log: &mut Log,
) {
    if part.is_beside || part.table.shape == Shape::Nodes {
        return;
    }
    let rows = Rows::new(draft, part, reader);
    let doubts = Doubts { rows: &rows, numbers };
    let (columns, nesting) = find(&doubts, reader, log);
    doubts.ask_about_project(&nesting, log);
    doubts.ask_about_weights(&nesting, log);
    let entries = |&(row, parent): &(u32, u32)| rows.entry(row).zip(rows.entry(parent));
    let nesting = Vec::from_iter(nesting.iter().filter_map(entries));
    columns.into_iter().for_each(|at| part.roles.add(Role::Outline, at));

    let summaries = apply::apply(draft, numbers, &nesting);
    if !summaries.is_empty() {
        let name = |&entry: &u32| quoted(draft.label(entry).unwrap_or(draft.ids.of(entry)));
        let names = listed(summaries.iter().map(name));
        log.note(part.table.note(format!("summaries take no time of their own: {names}")));
    }
}

/// The columns that show an outline, and the nesting.
fn find(doubts: &Doubts, reader: &Reader, log: &mut Log) -> (Vec<usize>, Nesting) {
    let (rows, part) = (doubts.rows, doubts.rows.part);
    let mut nesting = rows.by_structure();
    // A column of parents is a question of its own, whose answer settles this one.
    let has_parents = part.unused().any(|at| part.headings[at].is_link_in(&words::PARENT));
    if part.roles.is_chosen(Role::Outline) {
        nesting.extend(rows.by_outline(part.roles.of(Role::Outline)));
    } else if nesting.is_empty() && !reader.waives(Role::Outline) && !has_parents {
        let is_stated = |columns: &[usize]| part.roles.of(Role::Outline).contains(&columns[0]);
        let is_plausible = |(nesting, columns): &(Nesting, Vec<usize>)| {
            !nesting.is_empty() && (is_stated(columns) || !doubts.has_links_inside(nesting))
        };
        if let Some((mut nesting, columns)) = rows.candidates().find(is_plausible) {
            doubts.ask_about_nesting(&columns, &nesting, is_stated(&columns), log);
            nesting.retain(|&(_, parent)| part.said_of(parent) != Some(Flag::KeepRows));
            return (columns, nesting);
        }
        doubts.ask_about_headings(log);
    }
    if nesting.is_empty() && !part.said.is_empty() {
        nesting = rows.by_headings();
    }
    (Vec::new(), nesting)
}
