//! Takes out the entries that are no jobs, and links what came before them to what came after.
//!
//! In topological order, each such entry collects the jobs that feed it, and hands them on to its
//! successors. That can square the number of arcs, so it stops at [`MOST_NEW_LINKS`]. An entry that
//! would pass the limit stays as a milestone of weight 0, which changes no cost.

use wct::Decimal;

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
    let mut outgoing: Vec<Vec<Link>> = vec![Vec::new(); len];
    draft.links.iter().for_each(|&link| outgoing[link.before as usize].push(link));
    // With a cycle, all stay, and the error can show all of it.
    let Some(order) = topological_order(&outgoing) else { return stays };

    let mut feeders: Vec<Vec<u32>> = vec![Vec::new(); len];
    let mut room = MOST_NEW_LINKS;
    let is_job = |job: u32| {
        matches!(draft.standings[job as usize], Standing::Work | Standing::Dummy)
            || weights[job as usize].signum() != 0
    };
    let mut links = Vec::with_capacity(draft.links.len());
    for entry in order {
        let mut own = std::mem::take(&mut feeders[entry as usize]);
        own.sort_unstable();
        own.dedup();
        let successors = &outgoing[entry as usize];
        let added =
            own.len().saturating_mul(successors.len()).saturating_sub(own.len() + successors.len());
        let cost =
            added + if successors.iter().all(|link| is_job(link.after)) { 0 } else { own.len() };
        if is_job(entry) || cost > room {
            links.extend(own.iter().map(|&before| Link { before, after: entry, line: 0 }));
            own = vec![entry];
        } else {
            room -= cost;
            stays[entry as usize] = false;
        }
        for link in successors {
            let after = link.after as usize;
            feeders[after].extend(&own);
            if !stays[entry as usize] && !releases.is_empty() {
                releases[after] = releases[after].max(releases[entry as usize]);
            }
        }
    }
    draft.links = links;
    stays
}

/// Kahn's algorithm. `None` if there is a cycle.
fn topological_order(outgoing: &[Vec<Link>]) -> Option<Vec<u32>> {
    let mut waiting = vec![0_u32; outgoing.len()];
    outgoing.iter().flatten().for_each(|link| waiting[link.after as usize] += 1);
    let mut order: Vec<u32> =
        (0..outgoing.len() as u32).filter(|&job| waiting[job as usize] == 0).collect();
    let mut next = 0;
    while let Some(&job) = order.get(next) {
        for link in &outgoing[job as usize] {
            waiting[link.after as usize] -= 1;
            if waiting[link.after as usize] == 0 {
                order.push(link.after);
            }
        }
        next += 1;
    }
    (order.len() == outgoing.len()).then_some(order)
}
