//! Turns each summary into the end of its subtasks, with a new entry as their start.

use hashbrown::HashMap;

use crate::read::rule::draft::Draft;
use crate::read::rule::numbers::Numbers;
use crate::read::table::{Link, Standing};

/// A link to a row's own summary is looked for this many levels up. Beyond that it is a cycle.
const DEEPEST: usize = 64;

/// `nesting` has each entry that stands inside another, and that other. Returns the summaries.
pub(super) fn apply(draft: &mut Draft, numbers: &mut Numbers, nesting: &[(u32, u32)]) -> Vec<u32> {
    let (mut start_of, mut summaries) = (HashMap::new(), Vec::new());
    for &(_, parent) in nesting {
        start_of.entry(parent).or_insert_with(|| {
            summaries.push(parent);
            draft.add(&format!("start of {}", draft.ids.of(parent)), Standing::Skipped)
        });
    }
    if summaries.is_empty() {
        return summaries;
    }
    let parent_of: HashMap<u32, u32> = nesting.iter().copied().collect();
    let is_inside = |entry: u32, summary: u32| {
        let parents = std::iter::successors(parent_of.get(&entry), |it| parent_of.get(*it));
        start_of.contains_key(&summary) && parents.take(DEEPEST).any(|&it| it == summary)
    };
    let start = |entry: u32| start_of.get(&entry).copied().unwrap_or(entry);
    draft.links.retain(|it| !is_inside(it.after, it.before) && !is_inside(it.before, it.after));
    draft.links.iter_mut().for_each(|link| link.after = start(link.after));
    for &(entry, parent) in nesting {
        draft.links.push(Link { before: start(parent), after: start(entry), line: 0 });
        draft.links.push(Link { before: entry, after: parent, line: 0 });
    }
    for &summary in &summaries {
        numbers.durations.clear(summary);
        numbers.releases.copy(summary, start(summary));
        if draft.standings[summary as usize] == Standing::Work {
            draft.standings[summary as usize] = Standing::Junction;
        }
    }
    summaries
}
