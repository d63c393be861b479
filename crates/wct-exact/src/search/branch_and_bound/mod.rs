//! Branch and bound on the pair relaxation, best first (Land and Doig, 1960).
//!
//! Each step expands the most promising leaf of the tree, and a second one beside it. Which two
//! does not depend on the number of threads.

mod beside;
#[cfg(test)]
mod tests;

use wct_flow::Credit;
use wct_sched::{Budget, Instance, JobId, order_cost};

use super::cores::Cores;
use super::expand::{Limits, Outcome, expand, solve_by_ideals, split, state_size};
use super::tree::{Node, Path, Shape, Tree};
use crate::declined::Declined;
use crate::memory::{Memory, has_room};
use crate::piece::Piece;

/// Jobs in each of two leaves that are expanded side by side. A leaf has a node for each pair of
/// jobs, so this is [`wct_flow::parallel::MIN_PARALLEL_ITEMS`] nodes.
const MIN_PARALLEL_LEAF_JOBS: usize = 64;

const ROOT: usize = 0;
/// The most states of the DP on one piece.
const MAX_STATES: usize = 1 << 20;
/// The search goes depth first once less than one part in this many of the tree's memory is left.
const DEPTH_FIRST_DIVISOR: u64 = 4;
/// About the most memory that the DP takes for a state.
const STATE_BYTES: u64 = 256;
/// About the memory that expanding a leaf cannot do without, for each ordered pair of its jobs.
const BYTES_PER_PAIR: u64 = 200;
/// About what the DP takes for each ideal.
const STATE_WORK: u64 = 64;
/// The DP first tries the whole instance after this much work, and again whenever the work has
/// grown by this factor.
const FIRST_DP_WORK: u64 = 100_000;
const DP_WORK_FACTOR: u64 = 4;
/// Saving up this much work takes long enough for another method to get a first bound.
const LONG_WAIT: u64 = 16_000_000;
/// The work of choosing and updating one node on the path to a leaf.
const PATH_NODE_WORK: u64 = 20;

/// A search for an optimal order that can be stopped and resumed. Its order is valid and its bound
/// is true at every moment.
pub(crate) struct BranchAndBound {
    tree: Tree,
    whole: Piece,
    /// Whether the whole instance has been split into the first leaves.
    is_split: bool,
    /// The work so far.
    work: u64,
    /// How much it was when the DP last tried the whole instance.
    work_at_dp: u64,
    credit: Credit,
    max_bytes: u64,
    max_tree_bytes: u64,
    max_states: usize,
    /// The path to the leaf that was expanded last.
    last_path: Path,
    cores: Cores,
}

/// What came of working on the leaf at the end of `path`.
struct Expansion<'a> {
    path: &'a Path,
    bound: u128,
    outcome: Result<Outcome, Declined>,
    work: u64,
}

impl BranchAndBound {
    /// Starts from a valid order of all jobs. The better it is, the sooner the proof.
    pub(crate) fn new(instance: &Instance, order: &[JobId]) -> Result<Self, Declined> {
        let mut tree = Tree::default();
        let cost = order_cost(instance, order);
        tree.insert(Node { bound: 0, cost, order: order.to_vec(), shape: Shape::Closed });
        Ok(Self {
            tree,
            whole: Piece::new(instance, order)?,
            is_split: false,
            work: 0,
            work_at_dp: 0,
            credit: Credit::default(),
            max_bytes: 0,
            max_tree_bytes: 0,
            max_states: MAX_STATES,
            last_path: Path::new(),
            cores: Cores::default(),
        })
    }

    /// The best order so far.
    pub(crate) fn order(&self) -> &[JobId] {
        &self.tree[ROOT].order
    }

    /// What that order costs.
    pub(crate) fn cost(&self) -> u128 {
        self.tree[ROOT].cost
    }

    /// No order costs less.
    pub(crate) fn lower_bound(&self) -> u128 {
        self.tree[ROOT].bound
    }

    /// Whether more work would change nothing: the order is optimal, or memory has run out.
    fn is_finished(&self) -> bool {
        self.is_split && !self.tree[ROOT].is_open()
    }

    /// Searches for about `work` more units. A large step waits until enough has been allowed over
    /// several calls, since it cannot be resumed. Only `budget` breaks a step off. When its memory
    /// is nearly full the search goes depth first, and when it is full the search pauses.
    pub(crate) fn run(&mut self, work: u64, memory: Memory, budget: &mut Budget) {
        // A turn does about as much as all before it, so the tree may double.
        let spare_bytes = if has_room(self.tree.bytes()) { memory.spare_bytes } else { 0 };
        self.max_bytes = memory.step_bytes;
        self.max_tree_bytes = self.tree.bytes().saturating_add(spare_bytes);
        self.credit.grant(work);
        while self.credit.available() > 0 && !self.is_finished() && budget.spend(0) {
            if self.is_split && (self.tree.bytes() >= self.max_tree_bytes || !self.has_leaves()) {
                // Another method goes on, and may later free memory.
                self.credit.take();
                break;
            }
            let spent_before = budget.spent();
            let has_moved = self.try_dp(budget) || self.step(budget);
            let work = budget.spent() - spent_before;
            self.work += work;
            self.credit.charge(work);
            if !has_moved {
                break;
            }
        }
    }

    /// Now and then the DP gets about as much work for the whole instance as the search has had. So
    /// a narrow instance on which the relaxation is weak takes not much longer than the DP alone.
    /// True if that solved it.
    fn try_dp(&mut self, budget: &mut Budget) -> bool {
        let is_due = self.work >= (DP_WORK_FACTOR * self.work_at_dp).max(FIRST_DP_WORK);
        let had_all_states = self.work_at_dp / STATE_WORK > self.state_limit() as u64;
        if !is_due || had_all_states {
            return false;
        }
        self.work_at_dp = self.work;
        let states = ((self.work / STATE_WORK) as usize).min(self.state_limit());
        let outcome = solve_by_ideals(&self.whole, states / state_size(&self.whole), budget);
        let Ok(Outcome::Solved { order, cost }) = outcome else { return false };
        self.tree[ROOT].set_optimum(order, cost);
        self.update([ROOT]);
        true
    }

    fn state_limit(&self) -> usize {
        (self.max_bytes / STATE_BYTES).min(self.max_states as u64) as usize
    }

    /// Takes the next step. False if it has to wait, or was stopped.
    fn step(&mut self, budget: &mut Budget) -> bool {
        let work = self.credit.available();
        let limits = Limits { bytes: self.max_bytes, steps: 1, states: self.state_limit(), work };
        if self.is_split {
            return self.expand_best_leaves(limits, budget);
        }
        let Ok(stages) = split(&self.whole, None, limits, budget) else { return false };
        self.is_split = true;
        self.apply(&vec![ROOT], Ok(Outcome::Series(stages)));
        self.update([ROOT]);
        true
    }

    /// Expands up to two leaves. False if the better one did not move.
    fn expand_best_leaves(&mut self, limits: Limits, budget: &mut Budget) -> bool {
        let spare_bytes = self.max_tree_bytes.saturating_sub(self.tree.bytes());
        let paths = if spare_bytes < self.max_tree_bytes / DEPTH_FIRST_DIVISOR {
            vec![self.tree.path_near(ROOT, &self.last_path)]
        } else {
            self.tree.best_paths(ROOT)
        };
        self.last_path.clone_from(&paths[0]);
        if paths.iter().any(|path| self.prune(path, budget)) {
            return true;
        }
        let expansions = self.expand_leaves(&paths, limits, budget);
        let has_moved = expansions[0].as_ref().is_some_and(|best| {
            !matches!(best.outcome, Ok(Outcome::Wait(_)) | Err(Declined::Stopped))
        });
        for Expansion { path, bound, outcome, work } in expansions.into_iter().flatten() {
            budget.spend(work + PATH_NODE_WORK * path.len() as u64);
            self.tree[path[path.len() - 1]].bound = bound;
            match outcome {
                Ok(Outcome::Wait(work)) => self.postpone(path, work, budget),
                // It ran out of work, and is not tried again until it can have twice as much.
                Err(Declined::Stopped) if !budget.is_stopped() => {
                    self.postpone(path, 2 * work, budget)
                }
                outcome => self.apply(path, outcome),
            }
        }
        let mut by_depth: Vec<_> =
            paths.iter().flat_map(|path| path.iter().copied().enumerate()).collect();
        by_depth.sort_unstable();
        by_depth.dedup();
        self.update(by_depth.into_iter().map(|(_, node)| node));
        has_moved
    }

    /// Closes the highest node on `path` that can no longer matter, and says whether there was one.
    fn prune(&mut self, path: &Path, budget: &mut Budget) -> bool {
        let mut cutoffs = path.iter().zip(self.tree.cutoffs(path));
        let Some(depth) = cutoffs.position(|(&node, cutoff)| self.tree[node].bound >= cutoff)
        else {
            return false;
        };
        budget.spend(PATH_NODE_WORK * path.len() as u64);
        self.tree.close(path[depth]);
        self.update(path[..depth].iter().copied());
        true
    }

    /// Updates these nodes, which come by rising depth. It takes the deepest first, so that no node
    /// is looked at after one above it has closed.
    fn update(&mut self, nodes: impl IntoIterator<Item = usize, IntoIter: DoubleEndedIterator>) {
        for node in nodes.into_iter().rev() {
            self.tree.update(node);
        }
        self.cores.forget_closed(&self.tree);
    }

    /// Works on the leaves at the ends of `paths`, side by side if both are large. The tree is not
    /// changed, and their work is not yet spent from `budget`.
    fn expand_leaves<'p>(
        &self,
        paths: &'p [Path],
        limits: Limits,
        budget: &Budget,
    ) -> [Option<Expansion<'p>>; 2] {
        let node_at = |path: &Path| &self.tree[path[path.len() - 1]];
        let mut paths: Vec<&Path> =
            paths.iter().filter(|path| matches!(node_at(path).shape, Shape::Leaf(_))).collect();
        let jobs_at = |path: &Path| node_at(path).order.len();
        // Two at once must not need more memory than one may.
        let bytes = |path: &&Path| BYTES_PER_PAIR * (jobs_at(path) as u64).pow(2);
        if paths.iter().any(|path| bytes(path) > limits.bytes / 2) {
            paths.truncate(1);
        }
        let limits = Limits { steps: paths.len().max(1) as u64, ..limits };

        let work_on = |index: usize| {
            let path = *paths.get(index)?;
            let node = node_at(path);
            let Shape::Leaf(leaf) = &node.shape else { return None };
            let mut bound = node.bound;
            // The second one must not spend all that is left a second time.
            let mut budget = budget.fork(budget.remaining() >> index);
            let cutoff = self.tree.cutoffs(path).pop()?;
            let outcome = expand(leaf, &mut bound, cutoff, limits, &mut budget);
            Some(Expansion { path, bound, outcome, work: budget.spent() })
        };
        if paths.len() == 2 && paths.iter().all(|path| jobs_at(path) >= MIN_PARALLEL_LEAF_JOBS) {
            rayon::join(|| work_on(0), || work_on(1)).into()
        } else {
            [work_on(0), work_on(1)]
        }
    }

    /// Has the leaf at the end of `path` wait until it can have this much `work`. If that may take
    /// long, another method gets it meanwhile.
    fn postpone(&mut self, path: &Path, work: u64, budget: &Budget) {
        let index = path[path.len() - 1];
        let is_long = work >= LONG_WAIT.min(budget.remaining()) && self.tree.is_above_choices(path);
        let Shape::Leaf(leaf) = &mut self.tree[index].shape else { return };
        leaf.expected_work = leaf.expected_work.max(work);
        if is_long && !self.cores.has(index) {
            self.cores.add(path, leaf.piece.clone());
        }
    }

    /// Puts the outcome of a step into the node at the end of `path`.
    fn apply(&mut self, path: &Path, outcome: Result<Outcome, Declined>) {
        let index = path[path.len() - 1];
        let cores = self.tree.is_above_choices(path).then_some(&mut self.cores);
        let shape = match outcome {
            Err(Declined::Stopped) | Ok(Outcome::Wait(_)) => return,
            Ok(Outcome::Solved { order, cost }) => {
                self.tree[index].set_optimum(order, cost);
                Shape::Closed
            }
            Err(Declined::TooLarge) if cores.is_some() => Shape::Parked,
            Ok(Outcome::CutOff) | Err(Declined::TooLarge) => Shape::Closed,
            Ok(Outcome::Series(stages)) => self.tree.series(stages),
            Ok(Outcome::Choice(branches)) => self.tree.choice(index, branches),
        };
        let is_core = matches!(shape, Shape::Parked | Shape::Choice(_));
        let old = self.tree.reshape(index, shape);
        match (cores, old) {
            (Some(cores), _) if !is_core => cores.remove(index),
            (Some(cores), Shape::Leaf(leaf)) if !cores.has(index) => cores.add(path, leaf.piece),
            _ => {}
        }
    }
}
