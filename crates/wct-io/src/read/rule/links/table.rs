//! Reads a graph's arrows, and links that are rows: an edge list, or the objects in a job's list.

use hashbrown::HashMap;

use super::ends::{self, Ends};
use super::mentions::{Finder, Mention};
use super::reading::Stray;
use super::{kinds, strays};
use crate::diagnostic::Log;
use crate::read::options::{Meaning, Reader};
use crate::read::role::Role;
use crate::read::rule::draft::Draft;
use crate::read::rule::part::{Match, Part};
use crate::read::table::{Arrows, Link, Shape, Standing, Table};
use crate::setting::Flag;
use crate::text::quoted;

/// Whether the arrows of `table` are to be turned round. `nodes` are those that they join.
fn is_reversed(table: &Table, nodes: &Part, reader: &Reader, log: &mut Log) -> bool {
    let is_ours = nodes.roles.may_have(Role::Duration) || nodes.roles.may_have(Role::Weight);
    let is_vouched = nodes.table.arrows == Arrows::Doubtful && is_ours;
    if table.arrows == Arrows::Doubtful && reader.direction.is_none() && !is_vouched {
        log.ask(kinds::with_directions(nodes.table.error("what does a link from a to b mean?")));
    }
    table.arrows != Arrows::Settled && reader.direction == Some(Meaning::Reverse)
}

/// Adds the arrows that stand between the rows of the jobs' own table.
pub(crate) fn add_arcs(draft: &mut Draft, main: &Part, reader: &Reader, log: &mut Log) {
    if main.table.arcs.is_empty() {
        return;
    }
    let (entries, is_reversed) = (main.entries(), is_reversed(&main.table, main, reader, log));
    draft.links.extend(main.table.arcs.iter().filter_map(|arc| {
        let (tail, head) = (entries[arc.before as usize]?, entries[arc.after as usize]?);
        let (before, after) = if is_reversed { (head, tail) } else { (tail, head) };
        Some(Link { before, after, ..*arc })
    }));
}

pub(crate) fn read(draft: &mut Draft, part: &Part, main: &Part, reader: &Reader, log: &mut Log) {
    let (table, entries) = (&part.table, main.entries());
    let owner = |row: u32| *entries.get(table.parent(row)? as usize)?;
    let finder = Finder::new(&draft.ids, &draft.labels, reader);
    let Some(ends) = ends::find(part, &finder, owner, reader, log) else { return };
    if part.is_main {
        add_jobs(draft, part, &ends, reader, log);
    }
    let is_reversed = match ends.own {
        Some(_) => ends.is_arrow && is_reversed(table, main, reader, log),
        None => !draft.has_arrows && reader.direction == Some(Meaning::Reverse),
    };
    let meanings = kinds::meanings(part, &ends, reader, log);
    kinds::ask_about_numbers(part, &ends, reader, log);

    let finder = Finder::new(&draft.ids, &draft.labels, reader);
    let places = names_places(table, &ends, main, &finder).then_some(&entries[..]);
    let mut lookup = Lookup { table, ends: &ends, finder, places, reader, strays: Vec::new() };
    let (mut links, mut own, mut others) = (Vec::new(), Vec::new(), Vec::new());
    for row in rows(part) {
        let is_turned = match meanings.get(&row) {
            Some(Meaning::None) => continue,
            Some(&meaning) => meaning == Meaning::Reverse,
            None => is_reversed,
        };
        let lacks_an_end = ends.columns().any(|at| table.columns[at].all_at(row).is_empty());
        if lacks_an_end && table.shape == Shape::Links && !part.is_main {
            let question = table.error_at(row, None, "this link has only one end".into());
            log.ask(question.answer("leave it out", [table.for_rows(Flag::SkipRows, &[row])]));
        }
        match ends.own {
            Some(column) => lookup.add_jobs(row, column, &mut own),
            None => own.extend(owner(row)),
        }
        lookup.add_jobs(row, ends.other, &mut others);
        let (before, after) = match (ends.role == Role::Predecessors) != is_turned {
            true => (&others, &own),
            false => (&own, &others),
        };
        let line = table.rows[row as usize].line;
        for &before in before {
            links.extend(after.iter().map(|&after| Link { before, after, line }));
        }
        own.clear();
        others.clear();
    }
    let mut strays = lookup.strays;
    strays.sort_by_key(|stray| stray.column);
    strays::ask(draft, part, &strays, &[], reader, log);
    draft.links.append(&mut links);
}

fn rows(part: &Part) -> impl Iterator<Item = u32> {
    part.table.row_indices().filter(|&row| part.said_of(row) != Some(Flag::SkipRows))
}

/// Whether the ends are the places of their nodes, as D3 has them.
fn names_places(table: &Table, ends: &Ends, main: &Part, finder: &Finder) -> bool {
    let is_place = |name: &str| {
        name.parse().is_ok_and(|it: usize| it < main.table.rows.len())
            && finder.whole(name).is_none()
    };
    let names = || ends.columns().flat_map(|at| table.texts(at));
    let has_no_ids = main.table.shape == Shape::Nodes && !main.roles.has(Role::Id);
    names().all(is_place) && (has_no_ids || ends.is_arrow && names().any(|name| name == "0"))
}

/// Finds the jobs at the ends of links.
struct Lookup<'a> {
    table: &'a Table,
    ends: &'a Ends,
    finder: Finder<'a>,
    /// The entry of each node, if the ends are places.
    places: Option<&'a [Option<u32>]>,
    reader: &'a Reader,
    strays: Vec<Stray>,
}

impl Lookup<'_> {
    fn add_jobs(&mut self, row: u32, column: usize, jobs: &mut Vec<u32>) {
        let (at, role) = (Match { entry: 0, row }, self.ends.role);
        let mut found = |name: &str, mention| match mention {
            Mention::Job(job) => jobs.push(job),
            _ => self.strays.push(Stray { name: name.into(), column, at, role }),
        };
        for &cell in self.table.columns[column].all_at(row) {
            let name = self.reader.replaced(self.table.text(cell));
            let whole = match self.places {
                Some(entries) => name.parse().ok().and_then(|place: usize| *entries.get(place)?),
                None => self.finder.whole(name),
            };
            match whole {
                Some(job) => found(name, Mention::Job(job)),
                // At an arrow's end, 0 does not stand for no link.
                None if name == "0" && self.ends.is_arrow => found(name, Mention::Unknown),
                None => self.finder.read(self.table, cell, &mut found),
            }
        }
    }
}

/// Makes a job of each name in a file that only lists links. Two that differ only in case are a question.
fn add_jobs(draft: &mut Draft, part: &Part, ends: &Ends, reader: &Reader, log: &mut Log) {
    let (table, mut by_lower_case) = (&part.table, HashMap::new());
    draft.is_open = true;
    let mut columns = Vec::from_iter(ends.columns());
    columns.sort_unstable();
    for (row, &at) in rows(part).flat_map(|row| columns.iter().map(move |at| (row, at))) {
        for &cell in table.columns[at].all_at(row) {
            let name = reader.replaced(table.text(cell));
            if draft.ids.find(name).is_some() || !name.contains(char::is_alphanumeric) {
                continue;
            }
            draft.add(name, Standing::Work);
            let earlier = *by_lower_case.entry(name.to_lowercase()).or_insert(name);
            if earlier != name && name.len() > 1 && !reader.replacements.contains_key(name) {
                let message = format!("are {} and {} one job?", quoted(earlier), quoted(name));
                let question = (table.error_at(row, Some(at), message))
                    .answer("yes", [Flag::Replace.pair(name, earlier)])
                    .answer("no", [Flag::Replace.pair(name, name)]);
                log.ask(question);
            }
        }
    }
}
