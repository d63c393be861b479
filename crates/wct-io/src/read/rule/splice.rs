//! Takes out the entries that are no jobs, and links what came before them to what came after.
//!
//! In topological order, each such entry collects the jobs that feed it, and hands them on to its
//! successors. That can square the number of arcs, so it stops at [`MOST_NEW_LINKS`]. An entry that
//! would pass the limit stays as a milestone of weight 0, which changes no cost.

use wct::{Dag, Decimal, JobId};

use super::draft::Draft;
use crate::read::table::{Link, Standing};

const MOST_NEW_LINKS: usize = 1_000_000;

/// Returns which entries stay. The links of `draft` then join only those.
pub(super) fn splice(
    draft: &mut Draft,
    weights: &[Decimal],
    releases: &mut [Decimal],
) -> Vec<bool> {
    let len = draft.len() as usize;
    let mut stays = vec![true; len];
    if draft.standings.iter().all(|&standing| standing == Standing::Work) {
        return stays;
    }
    let is_done = |entry: u32| draft.standings[entry as usize] == Standing::Done;
    draft.links.retain(|link| !is_done(link.before) && !is_done(link.after));
    let arcs = draft.links.iter().map(|link| (JobId::new(link.before), JobId::new(link.after)));
    // With a cycle, all stay, and the error can show all of it.
    let Ok(dag) = Dag::from_arcs(len, &Vec::from_iter(arcs)) else { return stays };

    let mut feeders: Vec<Vec<u32>> = vec![Vec::new(); len];
    let mut room = MOST_NEW_LINKS;
    let is_job = |job: u32| {
        matches!(draft.standings[job as usize], Standing::Work | Standing::Dummy)
            || weights[job as usize].signum() != 0
    };
    let mut links = Vec::with_capacity(draft.links.len());
    for &node in dag.topological_order() {
        let (entry, successors) = (node.get(), dag.successors(node));
        let mut own = std::mem::take(&mut feeders[entry as usize]);
        own.sort_unstable();
        own.dedup();
        let added =
            own.len().saturating_mul(successors.len()).saturating_sub(own.len() + successors.len());
        let cost =
            added + if successors.iter().all(|after| is_job(after.get())) { 0 } else { own.len() };
        if is_job(entry) || cost > room {
            links.extend(own.iter().map(|&before| Link { before, after: entry, line: 0 }));
            own = vec![entry];
        } else {
            room -= cost;
            stays[entry as usize] = false;
        }
        for after in successors.iter().map(|after| after.index()) {
            feeders[after].extend(&own);
            if !stays[entry as usize] && !releases.is_empty() {
                releases[after] = releases[after].max(releases[entry as usize]);
            }
        }
    }
    draft.links = links;
    stays
}
