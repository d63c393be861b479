//! Depth-first branch and bound over the nodes in order, which takes a node before it tries to
//! leave it out (Horowitz and Sahni, 1974).
//!
//! A branch is bounded by its weight so far, the positive weights in the rest of the current chunk,
//! and the linear bound of the later chunks. The search backtracks from the end, so a short one
//! tries the exchanges around the last chunk that fits.

use super::problem::Problem;

/// The steps that a search may take, besides one for each node.
const STEP_LIMIT: usize = 200_000;

/// What a search has found.
pub(super) struct Outcome {
    /// The nodes of a set that beats the given weight.
    pub(super) better: Option<Vec<u32>>,
    /// Whether there is no better set than that.
    pub(super) is_proven: bool,
}

/// What is known of the nodes from some node on.
#[derive(Clone, Copy)]
struct Rest {
    /// The positive weight up to the end of the node's chunk, unless the node begins it.
    gains: i64,
    /// The first chunk that does not begin before the node.
    next_chunk: usize,
    shortest: u64,
}

pub(super) fn search(problem: &Problem, mut weight_to_beat: i64) -> Outcome {
    let piece = &problem.piece;
    let rests = rests(problem);
    let mut outcome = Outcome { better: None, is_proven: false };
    let mut is_taken = vec![false; piece.len()];
    let mut taken = Vec::new();
    let (mut room, mut weight) = (problem.capacity, 0);
    let mut node = 0;
    let mut steps = 0;
    while steps < STEP_LIMIT + piece.len() {
        steps += 1;
        // The three terms are the weights of disjoint sets, or less, so their sum fits.
        let is_promising = |rest: &Rest| {
            rest.shortest <= room
                && weight + rest.gains + problem.bound(rest.next_chunk, room) > weight_to_beat
        };
        if rests.get(node as usize).is_some_and(is_promising) {
            let (own, needs) = (piece.own(node), piece.needs(node));
            if own.duration <= room && needs.iter().all(|&need| is_taken[need as usize]) {
                is_taken[node as usize] = true;
                taken.push(node);
                room -= own.duration;
                weight += own.weight;
            }
            steps += needs.len() / 16;
            node += 1;
            continue;
        }
        if weight > weight_to_beat {
            weight_to_beat = weight;
            outcome.better = Some(taken.clone());
            steps += taken.len() / 64;
        }
        let Some(last) = taken.pop() else {
            outcome.is_proven = true;
            break;
        };
        is_taken[last as usize] = false;
        room += piece.own(last).duration;
        weight -= piece.own(last).weight;
        node = last + 1;
    }
    outcome
}

fn rests(problem: &Problem) -> Vec<Rest> {
    let mut rests = Vec::with_capacity(problem.piece.len());
    let mut shortest = u64::MAX;
    for chunk in (0..problem.chunk_count()).rev() {
        let nodes = problem.nodes_of(chunk);
        let mut gains = 0;
        for node in nodes.clone().rev() {
            let own = problem.piece.own(node);
            gains += own.weight.max(0);
            shortest = shortest.min(own.duration);
            rests.push(if node == nodes.start {
                Rest { gains: 0, next_chunk: chunk, shortest }
            } else {
                Rest { gains, next_chunk: chunk + 1, shortest }
            });
        }
    }
    rests.reverse();
    rests
}
