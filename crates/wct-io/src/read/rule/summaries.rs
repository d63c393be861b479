//! Turns summary rows into what they mean in MS Project and GanttProject: what a summary waits for,
//! all its subtasks wait for, and what waits for a summary waits for all its subtasks.
//!
//! Each summary becomes two junctions, its start and its end, with its subtasks between them. That
//! takes two links for each subtask, however deep the outline is.

use std::ops::Range;

use crate::diagnostic::{Diagnostic, Log};
use crate::read::draft::{Draft, Link, Quantity, Standing};
use crate::read::numbers::written::Rough;

/// `parents` has, for each job, the row that summarises it.
pub(super) fn bind(
    draft: &mut Draft,
    parents: &[Option<u32>],
    log: &mut Log,
) -> Result<(), Diagnostic> {
    let subtrees = subtrees(parents).map_err(|job| {
        draft
            .text
            .error(draft.places[job], "this row is a summary of itself, by way of its parents")
    })?;
    let is_summary = |job: u32| subtrees[job as usize].len() > 1;
    let contains = |outer: u32, inner: u32| {
        outer != inner && subtrees[outer as usize].contains(&subtrees[inner as usize].start)
    };
    drop_summed_weights(draft, parents, &is_summary, log);

    // A summary's own entry is its end. A job that is no summary is its own start.
    let mut starts: Vec<u32> = draft.jobs().collect();
    for summary in draft.jobs().filter(|&job| is_summary(job)) {
        let name = format!("start of {}", draft.ids.of(summary));
        let start = draft.push_unnamed(&name, draft.places[summary as usize]);
        draft.set_standing(summary, Standing::Junction);
        draft.set_standing(start, Standing::Junction);
        starts[summary as usize] = start;
    }
    // A link between a summary and its own subtask says no more than the outline does.
    draft
        .links
        .retain(|link| !contains(link.before, link.after) && !contains(link.after, link.before));
    draft.links.iter_mut().for_each(|link| link.after = starts[link.after as usize]);
    for (job, parent) in (0..).zip(parents) {
        if let Some(parent) = *parent {
            let place = draft.places[job as usize];
            draft.links.push(Link {
                before: starts[parent as usize],
                after: starts[job as usize],
                place,
            });
            draft.links.push(Link { before: job, after: parent, place });
        }
    }
    for cell in draft.numbers(Quantity::Release).iter_mut().flat_map(|numbers| &mut numbers.cells) {
        cell.row = starts[cell.row as usize];
    }
    Ok(())
}

/// Numbers the rows in preorder, and gives each the range of itself and all that it summarises.
/// Fails with a row whose parents lead round in a circle.
fn subtrees(parents: &[Option<u32>]) -> Result<Vec<Range<u32>>, usize> {
    let mut children = vec![Vec::new(); parents.len()];
    let mut stack = Vec::new();
    for (job, parent) in parents.iter().enumerate() {
        parent.map_or(&mut stack, |parent| &mut children[parent as usize]).push(job);
    }
    let mut ranges = vec![0..0; parents.len()];
    let mut preorder = Vec::with_capacity(parents.len());
    while let Some(job) = stack.pop() {
        let number = preorder.len() as u32;
        ranges[job] = number..number + 1;
        preorder.push(job);
        stack.extend(&children[job]);
    }
    for &job in preorder.iter().rev() {
        if let Some(parent) = parents[job] {
            ranges[parent as usize].end = ranges[parent as usize].end.max(ranges[job].end);
        }
    }
    ranges.iter().position(Range::is_empty).map_or(Ok(ranges), Err)
}

/// Where subtasks have weights, their summary's is their sum or a planner's default, and is dropped.
/// Where only the summary has one, it is the value of ending them all, and makes it a milestone.
fn drop_summed_weights(
    draft: &mut Draft,
    parents: &[Option<u32>],
    is_summary: &impl Fn(u32) -> bool,
    log: &mut Log,
) {
    let text = draft.text;
    let is_zero = |cell| Rough::of(cell, text).is_some_and(|number| number.value == 0.0);
    let mut has_weighted_subtask = vec![false; parents.len()];
    let weights = draft.numbers(Quantity::Weight);
    for cell in weights.iter().flat_map(|numbers| &numbers.cells).filter(|cell| !is_zero(**cell)) {
        let mut above = parents[cell.row as usize];
        while let Some(summary) = above.filter(|&summary| !has_weighted_subtask[summary as usize]) {
            has_weighted_subtask[summary as usize] = true;
            above = parents[summary as usize];
        }
    }
    for numbers in weights {
        numbers.cells.retain(|&cell| {
            let is_dropped = has_weighted_subtask[cell.row as usize];
            if is_summary(cell.row) && !is_zero(cell) {
                let message = if is_dropped {
                    "the weight of a summary is left out where its subtasks have their own"
                } else {
                    "a summary whose subtasks have no weight keeps its own, as a milestone at their end"
                };
                log.once(message, || text.warning(cell.span, message));
            }
            !is_dropped
        });
    }
}
