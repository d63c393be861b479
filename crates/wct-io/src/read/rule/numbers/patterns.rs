//! Gives weights to the jobs whose names match the caller's patterns.

use wildmatch::WildMatch;

use super::cell::CellReader;
use super::values::Values;
use crate::diagnostic::{Diagnostic, Log};
use crate::read::options::Reader;
use crate::read::role::Role;
use crate::read::rule::draft::Draft;
use crate::read::rule::part::Part;
use crate::read::table::Standing;
use crate::text::{nearest, quoted};

pub(super) fn weigh(
    weights: &mut Values,
    draft: &Draft,
    main: &Part,
    reader: &Reader,
    log: &mut Log,
) {
    let find_mark = || reader.decimal_mark.or(Some('.'));
    let cells = CellReader::new(Role::Weight, None, &find_mark);
    for (pattern, text) in &reader.weights {
        let Ok(amount) = cells.read(text, None) else {
            let message =
                format!("the weight {} of {} cannot be read", quoted(text), quoted(pattern));
            return log.ask(Diagnostic::error(message));
        };
        let entries = matches(draft, main, pattern);
        if entries.is_empty() {
            log.ask(no_match(draft, main, pattern));
        }
        weights.resize(draft.len());
        for entry in
            entries.into_iter().filter(|&it| draft.standings[it as usize] != Standing::Done)
        {
            weights.clear(entry);
            weights.set(entry, u8::MAX, amount.value, amount.form);
        }
    }
}

/// The jobs that match, done or not. Only if there are none do summaries and phony targets count, since a
/// pattern for some work often fits its group and its source files too.
fn matches(draft: &Draft, main: &Part, pattern: &str) -> Vec<u32> {
    let glob = WildMatch::new(pattern);
    let is_match = |&entry: &u32| {
        glob.matches(draft.ids.of(entry)) || draft.label(entry).is_some_and(|it| glob.matches(it))
    };
    let entries = main.entries();
    let aliases = main.table.aliases.iter().filter(|(name, _)| glob.matches(name));
    let by_alias = aliases.filter_map(|&(_, row)| entries[row as usize]);
    let standing = |entry: u32| draft.standings[entry as usize];
    let all = (0..draft.len()).filter(is_match).chain(by_alias);
    let (junctions, jobs): (Vec<_>, Vec<_>) = all
        .filter(|&entry| standing(entry) != Standing::Skipped)
        .partition(|&entry| standing(entry) == Standing::Junction);
    if jobs.is_empty() { junctions } else { jobs }
}

fn no_match(draft: &Draft, main: &Part, pattern: &str) -> Diagnostic {
    let help = match nearest(pattern, draft.names()) {
        Some(near) => format!("did you mean {}?", quoted(near)),
        None => "a pattern must fit a whole id or label; `*` stands for any text".into(),
    };
    main.table.error(format!("no job matches the pattern {}", quoted(pattern))).help(help)
}
