//! Reads the columns of links in a table of jobs.

use hashbrown::HashMap;

use super::mentions::Finder;
use super::namings::{self, Naming};
use super::reading::{Reading, Stray, link};
use super::{lags, strays};
use crate::diagnostic::Log;
use crate::read::options::{Meaning, Reader};
use crate::read::role::Role;
use crate::read::rule::draft::Draft;
use crate::read::rule::part::Part;
use crate::read::table::Standing;
use crate::read::words::{self, says_nothing};
use crate::setting::Flag;
use crate::text::quoted;

pub(crate) fn read(draft: &mut Draft, part: &mut Part, reader: &Reader, log: &mut Log) {
    add_events(draft, part, reader);
    if part.roles.links().next().is_none() {
        return;
    }
    let (Reading { mut links, strays, lag }, namings) = choose_naming(draft, part, reader, log);
    if let Some((row, column, text)) = lag.filter(|_| !reader.ignore_lags) {
        log.ask(lags::ask(&part.table, row, column, &text));
    }
    let is_open = !strays.is_empty() && part.is_main && lists_only_links(part);
    let is_new =
        |stray: &Stray| (is_open || part.table.columns[stray.column].is_open) && namings.is_empty();
    let (new, strays): (Vec<_>, Vec<_>) = strays.into_iter().partition(is_new);
    for Stray { name, at, role, .. } in new {
        let other = draft.ids.find(&name).unwrap_or_else(|| draft.add(&name, Standing::Work));
        links.push(link(part, at, role, other));
    }
    strays::ask(draft, part, &strays, &namings, reader, log);
    ask_about_namesakes(draft, part, reader, log);

    if part.is_main && !draft.has_arrows && reader.direction == Some(Meaning::Reverse) {
        links.iter_mut().for_each(|link| std::mem::swap(&mut link.before, &mut link.after));
    }
    // The columns of a table usually hold all its links, and then need no copy.
    links.append(&mut draft.links);
    draft.links = links;
}

/// Reads the links by the ids, or by the one other naming that fits if no link names an id. Also
/// returns the namings that remain possible.
fn choose_naming(
    draft: &Draft,
    part: &mut Part,
    reader: &Reader,
    log: &mut Log,
) -> (Reading, Vec<Naming>) {
    let by_ids = Reading::of(part, &Finder::new(&draft.ids, &draft.labels, reader), |entry| entry);
    let is_settled = reader.settles(Role::Id) || reader.row_numbers.is_some() || !part.is_main;
    let is_in_doubt = !is_settled && may_count_rows(draft, part);
    if by_ids.strays.is_empty() && !is_in_doubt {
        return (by_ids, Vec::new());
    }
    let (mut namings, near) = namings::others(part, &by_ids, reader);
    // Beside ids that are numbers, a link to none of them may be a slip.
    let may_be_slip =
        by_ids.strays.iter().any(|it| is_numeric(&it.name)) && draft.ids.iter().all(is_numeric);
    let names_no_id = by_ids.links.is_empty() && !by_ids.strays.is_empty();
    if namings.len() == 1 && names_no_id && !may_be_slip {
        let Naming { text, column, reading, .. } = namings.remove(0);
        log.note(part.table.note(text));
        column.inspect(|&at| part.roles.add(Role::Ignore, at));
        return (reading, namings);
    }
    if let Some(at) =
        part.roles.names().next().filter(|_| by_ids.strays.is_empty() && !namings.is_empty())
    {
        let table = &part.table;
        let question = (table.error_in(at, "how do the links name the jobs?".into()))
            .answer_each(namings.iter().map(|it| (&it.text, [it.setting.clone()])))
            .answer(format!("by their {}", table.spoken(at)), [table.giving(Role::Id, at)]);
        log.ask(question);
    }
    namings.extend(near);
    (by_ids, namings)
}

/// Whether the links may count rows though they fit the ids: beside a planner's second id or a frame's
/// index, or where a 0 stands beside empty cells, and so may be the first row.
fn may_count_rows(draft: &Draft, part: &Part) -> bool {
    let table = &part.table;
    let has_zero = |(at, _)| table.has_gaps(at) && table.texts(at).any(|text| text == "0");
    let is_second = |&at: &usize| {
        let (heading, column) = (&part.headings[at], &table.columns[at]);
        let is_only_first = heading.role().is_none() && column.role.is_none() && !column.is_index;
        heading.is_in(&words::SECOND_ID)
            || is_only_first && table.columns.iter().any(|it| it.is_index)
    };
    part.roles.of(Role::Id).iter().any(is_second)
        || !draft.ids.iter().any(is_numeric) && part.roles.links().any(has_zero)
}

fn is_numeric(name: &str) -> bool {
    name.parse::<f64>().is_ok()
}

/// A table that has only links, one or more in each row, need not have a row for each job.
fn lists_only_links(part: &Part) -> bool {
    let has_link =
        |row: u32| part.roles.links().any(|(at, _)| !says_nothing(part.table.text_at(row, &[at])));
    let mut rows = part.table.row_indices().filter(|&row| part.standing(row) != Standing::Blank);
    part.has_only_links() && rows.all(has_link)
}

/// A link to a name that several rows have could mean any of them.
fn ask_about_namesakes(draft: &Draft, part: &Part, reader: &Reader, log: &mut Log) {
    if draft.shared.is_empty() {
        return;
    }
    let (table, finder) = (&part.table, Finder::new(&draft.ids, &[], reader));
    let mut rows_of: HashMap<&str, Vec<u32>> = HashMap::new();
    for row in table.row_indices().filter(|&row| part.said_of(row).is_none()) {
        rows_of.entry(part.name(row)).or_default().push(row);
    }
    let cells = part.roles.links().flat_map(|(at, _)| &table.columns[at].cells);
    let named = cells.flat_map(|&cell| finder.jobs(table, cell));
    for name in named.filter(|job| draft.shared.contains(job)).map(|job| draft.ids.of(job)) {
        let Some(rows) = rows_of.remove(name).filter(|rows| rows.len() > 1) else { continue };
        let message = format!("several rows are called {}: which does a link mean?", quoted(name));
        let later = |flag| [table.for_rows(flag, &rows[1..])];
        let question = (table.error_at(rows[1], None, message))
            .answer("the first, and the others are jobs too", later(Flag::KeepRows))
            .answer("the first, and the others are no work", later(Flag::SkipRows));
        log.ask(question);
    }
}

/// Jobs on arrows: each waits for those that lead to an event that it starts from.
fn add_events(draft: &mut Draft, part: &Part, reader: &Reader) {
    let (table, mut events) = (&part.table, HashMap::new());
    for (end, role) in [(Role::From, Role::Predecessors), (Role::To, Role::Successors)] {
        for (&column, at) in
            part.roles.of(end).iter().flat_map(|it| part.all_matches().map(move |at| (it, at)))
        {
            let cells = table.columns[column].all_at(at.row).iter();
            let names = cells.flat_map(|&cell| {
                table.text(cell).split(move |c| cell.is_text() && ",;".contains(c))
            });
            for name in names.map(|it| reader.replaced(it.trim())).filter(|it| !says_nothing(it)) {
                let add = || draft.add(&format!("event {name}"), Standing::Skipped);
                let event = *events.entry(name).or_insert_with(add);
                draft.links.push(link(part, at, role, event));
            }
        }
    }
}
