//! One step of the search on one piece.
//!
//! The cheap ways out come first: a series cut, and the DP if there are few ideals. Then the
//! relaxation is solved. If that fixes pairs, they become arcs and the piece is split again into
//! blocks and connected parts; each of those gets an exact rule if one fits. Dominance is tried in
//! the same way. Only a piece in which next to nothing can be fixed is branched on.

use wct_graph::Poset;
use wct_sched::{Budget, JobId, block_bound, optimal_order, order_cost};

use super::tree::{Leaf, Node, Shape, Stage};
use crate::declined::Declined;
use crate::ideals::order_by_ideals;
use crate::memory::{Memory, has_room};
use crate::pairs::{Relaxation, choose_pair};
use crate::piece::Piece;
use crate::presolve::dominance_arcs;

/// The DP gets this many ideals beyond one for each free pair.
const SPARE_STATES: usize = 200;
/// An ideal of up to this many jobs counts as one state; larger ones count for more.
const JOBS_PER_STATE: usize = 256;
/// A poset may take one part in this many of the memory.
pub(crate) const POSET_MEMORY_DIVISOR: u64 = 4;

#[derive(Clone, Copy)]
pub(super) struct Limits {
    /// A step that cannot do with this much memory is not taken.
    pub(super) bytes: u64,
    /// How many steps share that memory at the moment.
    pub(super) steps: u64,
    pub(super) states: usize,
    /// A step that is expected to take more work has to wait.
    pub(super) work: u64,
}

pub(super) enum Outcome {
    /// The step needs about this much work.
    Wait(u64),
    Solved {
        order: Vec<JobId>,
        cost: u128,
    },
    /// The bound has reached the cutoff.
    CutOff,
    /// The piece falls into these, which run one after the other.
    Series(Vec<Stage>),
    /// The two ways to run a pair, each as a series.
    Choice([Vec<Stage>; 2]),
}

/// Works on a leaf in which only orders that cost less than `cutoff` matter. It raises `bound` even
/// if it is stopped afterwards.
pub(super) fn expand(
    leaf: &Leaf,
    bound: &mut u128,
    cutoff: u128,
    limits: Limits,
    budget: &mut Budget,
) -> Result<Outcome, Declined> {
    let affordable = limits.work.min(budget.remaining());
    if leaf.expected_work > affordable {
        return Ok(Outcome::Wait(leaf.expected_work));
    }
    let piece = &leaf.piece;
    let poset = piece.poset(budget)?;
    let ends = poset.series_ends();
    if ends.len() > 1 {
        return cut_in_series(piece, &ends, limits, budget).map(Outcome::Series);
    }
    let least_bytes = Relaxation::bytes(&poset);
    if least_bytes > limits.bytes {
        return Err(Declined::TooLarge);
    }
    let expected_work = Relaxation::expected_work(piece.instance(), &poset);
    if expected_work > affordable {
        return Ok(Outcome::Wait(expected_work));
    }

    // Each free pair is an ideal, so the DP wins only where there are hardly more than that.
    let states = (poset.pair_count() as usize + SPARE_STATES) / state_size(piece);
    match solve_by_ideals(piece, states.min(limits.states), budget) {
        Err(Declined::TooLarge) => {}
        solved_or_stopped => return solved_or_stopped,
    }

    let tighten = |arcs: Vec<(usize, usize)>, relaxed_pairs, budget: &mut Budget| {
        let tighter = piece.with_arcs(poset.arcs().chain(arcs), budget)?.reduced(budget)?;
        split(&tighter, relaxed_pairs, limits, budget).map(Outcome::Series)
    };
    // What a relaxation left nearly whole would come out of the next one the same.
    let has_shrunk = |relaxed_pairs: u64| poset.pair_count() < relaxed_pairs / 4 * 3;
    if leaf.relaxed_pairs.is_none_or(has_shrunk) {
        let most_bytes = Memory::most_for_step(piece.len()).min(limits.bytes / limits.steps);
        let granted =
            [most_bytes.max(least_bytes), least_bytes].into_iter().find(|&bytes| has_room(bytes));
        let bytes = granted.ok_or(Declined::TooLarge)?;
        let relaxation = Relaxation::solve(piece.instance(), &poset, bytes, budget)?;
        *bound = relaxation.bound.max(*bound);
        if *bound >= cutoff {
            return Ok(Outcome::CutOff);
        }
        let fixed = relaxation.fixed_arcs(&poset, budget)?;
        drop(relaxation);
        if !fixed.is_empty() {
            return tighten(fixed, Some(poset.pair_count()), budget);
        }
    }
    let dominant = dominance_arcs(piece.instance(), &poset, budget)?;
    if !dominant.is_empty() {
        return tighten(dominant, leaf.relaxed_pairs.or(Some(poset.pair_count())), budget);
    }

    let (i, j) = choose_pair(piece.instance(), &poset, budget)?;
    let mut branch = |arc| {
        let tighter = piece.with_arcs(poset.arcs().chain([arc]), budget)?;
        split(&tighter, None, limits, budget)
    };
    Ok(Outcome::Choice([branch((i, j))?, branch((j, i))?]))
}

/// For how many states one ideal of `piece` counts.
pub(super) fn state_size(piece: &Piece) -> usize {
    piece.len().div_ceil(JOBS_PER_STATE).max(1)
}

pub(super) fn solve_by_ideals(
    piece: &Piece,
    max_ideals: usize,
    budget: &mut Budget,
) -> Result<Outcome, Declined> {
    let order = order_by_ideals(piece.instance(), max_ideals, budget)?;
    let cost = order_cost(piece.instance(), &order);
    Ok(Outcome::Solved { order: piece.to_original(&order), cost })
}

/// Cuts `piece` at these ends, and splits each stretch.
fn cut_in_series(
    piece: &Piece,
    ends: &[usize],
    limits: Limits,
    budget: &mut Budget,
) -> Result<Vec<Stage>, Declined> {
    let mut stages = Vec::new();
    let mut start = 0;
    for &end in ends {
        stages.extend(split(&piece.slice(start..end)?, None, limits, budget)?);
        start = end;
    }
    Ok(stages)
}

/// The connected parts of the blocks of `piece`, in order, each solved by a rule or left as a leaf.
pub(super) fn split(
    piece: &Piece,
    relaxed_pairs: Option<u64>,
    limits: Limits,
    budget: &mut Budget,
) -> Result<Vec<Stage>, Declined> {
    let parts = piece.parts(budget)?;
    let stage = |part: Piece| {
        let duration = part.instance().total_duration();
        let weight = part.instance().total_gain();
        Ok(Stage { node: node_of_part(part, relaxed_pairs, limits, budget)?, duration, weight })
    };
    parts.into_iter().map(stage).collect()
}

/// `part` must be a single block.
fn node_of_part(
    part: Piece,
    relaxed_pairs: Option<u64>,
    limits: Limits,
    budget: &mut Budget,
) -> Result<Node, Declined> {
    if let Some(order) = optimal_order(part.instance()) {
        let cost = order_cost(part.instance(), &order);
        let order = part.to_original(&order);
        return Ok(Node { bound: cost, cost, order, shape: Shape::Closed });
    }
    let fits = Poset::bytes(part.len()) <= limits.bytes / POSET_MEMORY_DIVISOR;
    let piece = if fits { part.polished(budget)? } else { part };
    let bound = block_bound(piece.instance());
    let cost = piece.cost();
    let order = piece.order().to_vec();
    let shape = if fits && bound < cost {
        Shape::Leaf(Box::new(Leaf { piece, expected_work: 0, relaxed_pairs }))
    } else {
        Shape::Closed
    };
    Ok(Node { bound, cost, order, shape })
}
