//! All exact methods on one instance, sharing work by how each is doing.
//!
//! Jobs are first merged. Branch and bound on the pair relaxation then splits the instance as far as
//! it can. Each *core*, a piece at which it has to branch or which is too large for it, also gets a
//! [`CoreSearch`]. Whichever side has the higher bound on the cores gets most of the work, and a
//! core is done when either proves it.

use std::cmp::Reverse;

use rayon::prelude::*;
use wct_flow::parallel::MIN_PARALLEL_ROUND_WORK;
use wct_graph::Poset;
use wct_sched::{Budget, Error, Instance, JobId, Schedule, order_cost};

use super::core_search::CoreSearch;
use crate::declined::Declined;
use crate::incumbent::{Incumbent, places};
use crate::memory::Memory;
use crate::piece::Piece;
use crate::presolve::Merged;
use crate::search::{BranchAndBound, NewCore, POSET_MEMORY_DIVISOR};

/// The cores' share of the work, in sixteenths. It is not small while they are behind, since a
/// profile starts from the Sidney bound and rises in jumps.
const SHARE_WHILE_BEHIND: u64 = 6;
const SHARE_WHILE_AHEAD: u64 = 15;
const WHOLE_SHARE: u64 = 16;
/// Their share while they are behind, and branching is well on its way to a proof: its last turn
/// closed one part in this many of its gap.
const SHARE_WHILE_OUTRUN: u64 = 1;
const BRISK_GAP_DIVISOR: u128 = 8;
/// Their share while their relaxations save up work. What is saved takes no time, so that is not
/// little.
const SHARE_WHILE_WAITING: u64 = 2;
/// Only this many cores, those with the widest gaps, are searched in one turn.
const CORES_PER_TURN: usize = 4;

/// A search for an optimal order of a single block, which can be stopped and resumed. Its order is
/// valid and its bound is true at every moment.
pub struct Prover<'a> {
    instance: &'a Instance,
    best: Incumbent,
    bound: u128,
    stage: Stage,
}

enum Stage {
    NotStarted,
    Tree(Box<TreeSearch>),
    /// Even its poset does not fit in memory, so the whole instance is one core.
    Giant(Box<CoreSearch>),
    Finished,
}

impl<'a> Prover<'a> {
    /// Starts from a valid order of all jobs.
    pub fn new(instance: &'a Instance, order: &[JobId]) -> Result<Self, Error> {
        Schedule::from_order(instance, order)?;
        let best = Incumbent::new(instance, order.to_vec());
        Ok(Self { instance, best, bound: 0, stage: Stage::NotStarted })
    }

    /// The best order so far.
    pub fn order(&self) -> &[JobId] {
        &self.best.order
    }

    /// What that order costs.
    pub fn cost(&self) -> u128 {
        self.best.cost
    }

    /// No order costs less.
    pub fn lower_bound(&self) -> u128 {
        self.bound
    }

    /// Whether its own bound shows its order to be optimal.
    pub fn is_proven(&self) -> bool {
        self.bound >= self.best.cost
    }

    /// Whether more work would change nothing.
    pub fn is_finished(&self) -> bool {
        matches!(self.stage, Stage::Finished)
    }

    /// Whether only the window bound is at work, which never leads to a proof.
    pub fn only_bounds(&self) -> bool {
        match &self.stage {
            Stage::Tree(search) => search.only_bounds(),
            stage => matches!(stage, Stage::Giant(_)),
        }
    }

    /// The memory that it keeps from turn to turn, besides what is linear in the instance.
    pub fn bytes(&self) -> u64 {
        match &self.stage {
            Stage::Tree(search) => search.bytes(),
            Stage::Giant(core) => core.bytes(),
            Stage::NotStarted | Stage::Finished => 0,
        }
    }

    /// Takes `order` as the best so far if it is valid and costs less.
    pub fn offer(&mut self, order: &[JobId]) {
        let cost = order_cost(self.instance, order);
        if cost < self.best.cost && Schedule::from_order(self.instance, order).is_ok() {
            self.best = Incumbent { order: order.to_vec(), cost };
            if let Stage::Tree(search) = &mut self.stage {
                search.offer(order);
            }
            self.finish_if_proven();
        }
    }

    /// Searches for about `work` more units. Only `budget` breaks a step off.
    pub fn run(&mut self, work: u64, memory: Memory, budget: &mut Budget) {
        if let Stage::NotStarted = self.stage {
            self.stage = match self.start(memory, budget) {
                Ok(stage) => stage,
                Err(Declined::Stopped) => Stage::NotStarted,
                Err(Declined::TooLarge) => Stage::Finished,
            };
        }
        let is_finished = match &mut self.stage {
            Stage::NotStarted | Stage::Finished => return,
            Stage::Tree(search) => {
                search.run(work, memory, &self.best.order, budget);
                self.bound = self.bound.max(search.tree.lower_bound());
                if search.tree.cost() < self.best.cost {
                    self.best.offer(self.instance, search.order());
                }
                search.is_finished()
            }
            Stage::Giant(core) => {
                core.run(work, memory.spare_bytes, budget);
                self.bound = self.bound.max(core.bound());
                if core.cost() < self.best.cost {
                    self.best.offer(self.instance, core.order());
                }
                core.is_finished()
            }
        };
        if is_finished {
            self.stage = Stage::Finished;
        }
        self.finish_if_proven();
    }

    fn start(&self, memory: Memory, budget: &mut Budget) -> Result<Stage, Declined> {
        let (instance, order) = (self.instance, &self.best.order);
        if Poset::bytes(instance.len()) > memory.step_bytes / POSET_MEMORY_DIVISOR {
            return Ok(Stage::Giant(Box::new(CoreSearch::new(Piece::new(instance, order)?))));
        }
        let merged = Merged::new(instance, budget)?;
        let tree = match &merged {
            Some(merged) => BranchAndBound::new(merged.instance(), &merged.order_like(order)),
            None => BranchAndBound::new(instance, order),
        }?;
        Ok(Stage::Tree(Box::new(TreeSearch {
            merged,
            tree,
            cores: Vec::new(),
            is_branching_brisk: false,
        })))
    }

    fn finish_if_proven(&mut self) {
        debug_assert!(self.bound <= self.best.cost, "a bound is never above a valid order's cost");
        if self.is_proven() {
            self.stage = Stage::Finished;
        }
    }
}

impl std::fmt::Debug for Prover<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let mut fields = f.debug_struct("Prover");
        fields.field("lower_bound", &self.bound).field("cost", &self.best.cost);
        fields.finish_non_exhaustive()
    }
}

/// A node of the tree, and the search on it that does not branch on pairs.
struct Core {
    /// The tree's number for it.
    id: usize,
    search: CoreSearch,
}

/// Branch and bound, and the searches on its cores. Both see only the merged jobs.
struct TreeSearch {
    merged: Option<Merged>,
    tree: BranchAndBound,
    cores: Vec<Core>,
    is_branching_brisk: bool,
}

impl TreeSearch {
    fn order(&self) -> Vec<JobId> {
        let order = self.tree.order();
        self.merged.as_ref().map_or_else(|| order.to_vec(), |merged| merged.to_original(order))
    }

    fn is_finished(&self) -> bool {
        !self.tree.has_leaves() && self.cores.is_empty()
    }

    fn only_bounds(&self) -> bool {
        !self.tree.has_leaves() && self.cores.iter().all(|core| core.search.only_bounds())
    }

    fn bytes(&self) -> u64 {
        self.tree.bytes() + self.cores.iter().map(|core| core.search.bytes()).sum::<u64>()
    }

    /// Lets the cores learn from a valid order of the original jobs.
    fn offer(&mut self, order: &[JobId]) {
        if self.cores.is_empty() {
            return;
        }
        let places = match &self.merged {
            Some(merged) => places(&merged.order_like(order)),
            None => places(order),
        };
        for core in &mut self.cores {
            core.search.offer(&places);
        }
    }

    fn run(&mut self, work: u64, memory: Memory, best: &[JobId], budget: &mut Budget) {
        let Self { tree, cores, is_branching_brisk, .. } = self;
        cores
            .sort_by_cached_key(|core| (core.search.is_cramped(), Reverse(tree.core_gap(core.id))));
        let active = cores.len().min(CORES_PER_TURN);
        let cores = &mut cores[..active];
        let core_work = work / WHOLE_SHARE
            * share_of_cores(tree, cores, *is_branching_brisk, budget.remaining());
        let pair_bound_before = pair_bound(tree, cores);
        let work_each = core_work / active.max(1) as u64;
        let tree_work = work - core_work;

        let parent = &*budget;
        let run_core = |core: &mut Core| {
            let mut budget = parent.fork(u64::MAX);
            core.search.run(work_each, memory.share(work_each, work).spare_bytes, &mut budget);
            budget.spent()
        };
        let mut run_tree = || {
            let mut budget = parent.fork(u64::MAX);
            tree.run(tree_work, memory.share(tree_work, work), &mut budget);
            budget.spent()
        };
        let (tree_spent, cores_spent): (u64, u64) = if core_work >= MIN_PARALLEL_ROUND_WORK {
            rayon::join(run_tree, || cores.par_iter_mut().map(run_core).sum())
        } else {
            (run_tree(), cores.iter_mut().map(run_core).sum())
        };
        budget.spend(tree_spent + cores_spent);

        // A turn in which a large step only waited says nothing.
        if tree_spent >= tree_work / 4 {
            let gap: u128 = cores.iter().map(|core| tree.core_gap(core.id)).sum();
            let rise = pair_bound(tree, cores).saturating_sub(pair_bound_before);
            *is_branching_brisk = rise > gap / BRISK_GAP_DIVISOR;
        }
        self.exchange_with_cores(best);
    }

    /// Starts a search on each new core, and gives the tree what the searches have found.
    fn exchange_with_cores(&mut self, best: &[JobId]) {
        let new_cores = self.tree.take_cores();
        let has_new_cores = !new_cores.is_empty();
        let start = |NewCore { id, piece }| Core { id, search: CoreSearch::new(piece) };
        self.cores.extend(new_cores.into_iter().map(start));
        if has_new_cores {
            self.offer(best);
        }
        for Core { id, search } in &self.cores {
            self.tree.improve_core(*id, search.bound(), search.cost(), || search.order());
        }
        self.cores.retain(|core| self.tree.core_gap(core.id) > 0 && !core.search.is_finished());
    }
}

/// The bound that branching alone has reached on these cores.
fn pair_bound(tree: &BranchAndBound, cores: &[Core]) -> u128 {
    cores.iter().map(|core| tree.pair_bound_of_core(core.id)).sum()
}

/// How many sixteenths of a turn go to these cores.
fn share_of_cores(
    tree: &BranchAndBound,
    cores: &[Core],
    is_branching_brisk: bool,
    work_left: u64,
) -> u64 {
    let by_cores: u128 = cores.iter().map(|core| core.search.bound()).sum();
    let by_pairs = pair_bound(tree, cores);
    if cores.is_empty() {
        0
    } else if !tree.has_leaves() {
        WHOLE_SHARE
    } else if cores.iter().all(|core| core.search.is_cramped()) {
        WHOLE_SHARE - SHARE_WHILE_AHEAD
    } else if cores.iter().all(|core| tree.can_relax_core(core.id, work_left)) {
        SHARE_WHILE_WAITING
    } else if by_cores > by_pairs && !tree.has_unrelaxed_leaves() {
        SHARE_WHILE_AHEAD
    } else if is_branching_brisk {
        SHARE_WHILE_OUTRUN
    } else {
        SHARE_WHILE_BEHIND
    }
}
