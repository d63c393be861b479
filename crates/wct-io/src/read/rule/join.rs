//! Matches the rows of a further table to the jobs: by id, by label, or by a label's first word.

use hashbrown::HashMap;

use super::draft::Draft;
use super::part::{Match, Part};
use crate::diagnostic::Log;
use crate::read::options::Reader;
use crate::read::role::Role;
use crate::read::table::Standing;
use crate::setting::Flag;
use crate::text::{and_more, counted, nearest, quoted};

/// Sets the matches of `parts[index]`. A row that is no job's becomes one, or is a question.
pub(super) fn join(
    draft: &mut Draft,
    parts: &mut [Part],
    index: usize,
    reader: &Reader,
    log: &mut Log,
) {
    let (main, part) = (&parts[0], &parts[index]);
    let is_row = |&row: &u32| !matches!(part.standing(row), Standing::Blank | Standing::Skipped);
    let rows = || part.table.row_indices().filter(is_row);
    // A log's last row for a name counts.
    let mut row_of: HashMap<&str, u32> =
        rows().map(|row| (part.text(row, Role::Label), row)).collect();
    row_of.extend(rows().map(|row| (part.name(row), row)));
    row_of.remove("");
    let find =
        |entry: u32, name: &str| Some(Match { entry, row: *row_of.get(reader.replaced(name))? });
    let labels = || (0..draft.len()).filter_map(|entry| Some((entry, draft.label(entry)?)));

    let entries = main.entries();
    let aliases = main.table.aliases.iter();
    let mut exact =
        Vec::from_iter(aliases.filter_map(|(name, row)| find(entries[*row as usize]?, name)));
    exact.extend((0..).zip(draft.ids.iter()).filter_map(|(entry, id)| find(entry, id)));
    let mut matches = vec![exact];
    if part.is_beside && !part.table.is_log {
        matches.insert(0, labels().filter_map(|(entry, label)| find(entry, label)).collect());
        matches.insert(
            0,
            labels().filter_map(|(entry, it)| find(entry, it.split(' ').next()?)).collect(),
        );
    }
    let mut is_matched = vec![false; part.table.rows.len()];
    matches.iter().flatten().for_each(|it| is_matched[it.row as usize] = true);
    let repeats =
        |&row: &u32| row_of.get(part.name(row)).is_some_and(|&it| is_matched[it as usize]);
    let (again, strays): (Vec<u32>, Vec<u32>) =
        rows().filter(|&row| !is_matched[row as usize]).partition(repeats);

    let adds_jobs = !part.is_beside || draft.is_open;
    let is_new = |&row: &u32| adds_jobs || part.said_of(row) == Some(Flag::KeepRows);
    let (mut new, strays): (Vec<u32>, Vec<u32>) = strays.into_iter().partition(is_new);
    if !part.table.is_log {
        let (kept, again): (Vec<u32>, Vec<u32>) =
            again.into_iter().partition(|&row| part.said_of(row).is_some());
        new.extend(kept);
        ask(draft, part, &again, "has a row already", log);
        ask(draft, part, &strays, "is no job of the file", log);
    } else if !is_matched.contains(&true) && reader.default_duration.is_none() {
        let question = part.table.error("this log has no job of the file: is it the right one?");
        log.ask(question.answer("yes: all take equally long", [Flag::DefaultDuration.with(1)]));
    } else if !strays.is_empty() {
        log.note(part.table.note(format!("skipped {} of no job", counted(strays.len(), "record"))));
    }
    for row in new {
        let entry = draft.add(part.name(row), Standing::Work);
        draft.origins[entry as usize] = Some((index as u16, row));
        matches.last_mut().into_iter().for_each(|exact| exact.push(Match { entry, row }));
    }
    for it in matches.iter().flatten().filter(|it| part.standing(it.row) == Standing::Done) {
        draft.standings[it.entry as usize] = Standing::Done;
    }
    drop(row_of);
    parts[index].matches = matches;
}

fn ask(draft: &Draft, part: &Part, rows: &[u32], fault: &str, log: &mut Log) {
    let (table, Some(&first)) = (&part.table, rows.first()) else { return };
    let own = part.name(first);
    let message = format!("{} {fault}{}: what is this row?", quoted(own), and_more(rows.len() - 1));
    let mut question = table.error_at(first, None, message);
    if let ([_], Some(near)) = (rows, nearest(own, draft.names()).filter(|near| *near != own)) {
        question = question
            .answer(format!("it is about {}", quoted(near)), [Flag::Replace.pair(near, own)]);
    }
    let question = question.answer("nothing that matters", [table.for_rows(Flag::SkipRows, rows)]);
    log.ask(question.answer("another job", [table.for_rows(Flag::KeepRows, rows)]));
}
