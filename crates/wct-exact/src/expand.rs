//! One step of the search on one piece.
//!
//! The cheap ways out come first: a series cut, and the DP if there are few ideals. Then the
//! relaxation is solved. If that fixes pairs, they become arcs and the piece is split again into
//! blocks and connected parts; each of those gets an exact rule if one fits. Only a piece in which
//! next to nothing can be fixed is branched on.

use wct_sched::{Budget, JobId, block_bound, optimal_order, order_cost};

use crate::branching::choose_pair;
use crate::piece::Piece;
use crate::poset::Poset;
use crate::relaxation::{self, Relaxation};
use crate::tree::{Leaf, Node, Shape};
use crate::{Declined, order_by_ideals};

#[derive(Clone, Copy)]
pub(crate) struct Limits {
    pub(crate) bytes: u64,
    pub(crate) states: usize,
    /// A step that is expected to take more work has to wait.
    pub(crate) work: u64,
}

/// An independent piece, with its duration and its weight.
pub(crate) type Link = (Node, u64, u64);

pub(crate) enum Outcome {
    /// The step needs about this much work.
    Wait(u64),
    /// An optimal order, and its cost.
    Solved(Vec<JobId>, u128),
    /// The bound has reached the cost.
    Proven,
    Chain(Vec<Link>),
    Choice([Vec<Link>; 2]),
}

/// Works on a leaf whose order costs `cost`. It raises `bound` even if it is stopped afterwards.
pub(crate) fn expand(
    leaf: &Leaf,
    bound: &mut u128,
    cost: u128,
    limits: Limits,
    budget: &mut Budget,
) -> Result<Outcome, Declined> {
    let (piece, instance) = (&leaf.piece, &leaf.piece.instance);
    if leaf.work > limits.work {
        return Ok(Outcome::Wait(leaf.work));
    }
    let poset = Poset::new(instance, budget)?;
    let ends = poset.series_ends();
    if ends.len() > 1 {
        let (mut start, mut links) = (0, Vec::new());
        for end in ends {
            let part = piece.slice(std::mem::replace(&mut start, end)..end)?;
            links.extend(split(&part, 0, limits, budget)?);
        }
        return Ok(Outcome::Chain(links));
    }
    if relaxation::bytes(&poset) > limits.bytes {
        return Err(Declined::TooLarge);
    }
    let work = 20 * poset.pairs + 2 * relaxation::arc_count(&poset);
    if work > limits.work {
        return Ok(Outcome::Wait(work));
    }

    // Each free pair is an ideal, so the DP wins only where there are hardly more than that.
    let states = (poset.pairs as usize + 200) / instance.len().div_ceil(256);
    match order_by_ideals(instance, states.min(limits.states), budget) {
        Ok(order) => {
            return Ok(Outcome::Solved(piece.name_all(&order), order_cost(instance, &order)));
        }
        Err(Declined::Stopped) => return Err(Declined::Stopped),
        Err(Declined::TooLarge) => {}
    }

    // What a relaxation left nearly whole would come out of the next one the same.
    if leaf.relaxed_pairs == 0 || poset.pairs < leaf.relaxed_pairs / 4 * 3 {
        let relaxation = Relaxation::solve(instance, &poset, budget)?;
        *bound = relaxation.bound.max(*bound);
        if *bound >= cost {
            return Ok(Outcome::Proven);
        }
        let fixed = relaxation.fixed_arcs(&poset, budget)?;
        drop(relaxation);
        if !fixed.is_empty() {
            let tighter = piece.with_arcs(poset.arcs().chain(fixed), budget)?.reduced(budget)?;
            return Ok(Outcome::Chain(split(&tighter, poset.pairs, limits, budget)?));
        }
    }
    let (i, j) = choose_pair(instance, &poset, budget)?;
    let mut branch = |arc| {
        let tighter = piece.with_arcs(poset.arcs().chain([arc]), budget)?;
        split(&tighter, 0, limits, budget)
    };
    Ok(Outcome::Choice([branch((i, j))?, branch((j, i))?]))
}

/// The connected parts of the blocks of `piece`, in order, each solved by a rule or left as a leaf.
pub(crate) fn split(
    piece: &Piece,
    relaxed_pairs: u64,
    limits: Limits,
    budget: &mut Budget,
) -> Result<Vec<Link>, Declined> {
    let mut links = Vec::new();
    for part in piece.parts(budget)? {
        let (duration, weight) = (part.instance.total_duration(), part.instance.total_weight());
        let node = if let Some(order) = optimal_order(&part.instance) {
            let cost = order_cost(&part.instance, &order);
            Node { bound: cost, cost, order: part.name_all(&order), shape: Shape::Closed }
        } else {
            let fits = Poset::bytes(part.instance.len()) <= limits.bytes / 4;
            let piece = if fits { part.polished(budget)? } else { part };
            let (bound, cost, order) =
                (block_bound(&piece.instance), piece.cost(), piece.names.clone());
            let leaf = || Shape::Leaf(Box::new(Leaf { piece, work: 0, relaxed_pairs }));
            Node {
                bound,
                cost,
                order,
                shape: if fits && bound < cost { leaf() } else { Shape::Closed },
            }
        };
        links.push((node, duration, weight));
    }
    Ok(links)
}
