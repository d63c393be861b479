//! Branch and bound on the pair relaxation, best first.
//!
//! Each step expands the most promising leaf of the tree, and a second one beside it. Which two
//! does not depend on the number of threads.

use wct_sched::{Budget, Instance, JobId, OrderError, Schedule, order_cost};

use crate::expand::{Limits, Link, Outcome, expand, split};
use crate::piece::Piece;
use crate::tree::{Node, Shape, Tree};
use crate::{Declined, order_by_ideals};

/// Two pieces of at least this many jobs are expanded in parallel.
const SHARED_FROM: usize = 64;
/// About what the DP takes for each ideal.
const STATE_WORK: u64 = 64;
const ROOT: usize = 0;

/// A search for an optimal order that can be stopped and resumed. Its order is valid and its bound
/// is true at every moment.
///
/// ```
/// use wct_exact::BranchAndBound;
/// use wct_sched::{Budget, Instance, greedy_order};
///
/// let mut jobs = Instance::builder();
/// let [a, b, c, d] = [(3, 0), (4, 1), (1, 9), (2, 5)].map(|(p, w)| jobs.unnamed_job(p, w));
/// jobs.before(a, c).before(b, c).before(b, d);
/// let instance = jobs.build()?;
///
/// let mut search = BranchAndBound::new(&instance, &greedy_order(&instance))?;
/// search.run(u64::MAX, &mut Budget::unlimited());
/// assert_eq!((search.lower_bound(), search.cost()), (124, 124));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct BranchAndBound {
    tree: Tree,
    /// The whole instance, and whether it has been split yet.
    whole: Piece,
    is_split: bool,
    /// The work so far, and how much there was when the DP last tried the whole instance.
    work: u64,
    work_at_dp: u64,
    /// Work that was allowed and not used; negative if a step overran.
    credit: i128,
    max_bytes: u64,
    max_states: usize,
}

impl BranchAndBound {
    /// Starts from a valid order of all jobs. The better it is, the sooner the proof.
    pub fn new(instance: &Instance, order: &[JobId]) -> Result<Self, OrderError> {
        Schedule::from_order(instance, order)?;
        let sorted = instance.bare_subset(order).unwrap_or_else(|_| instance.clone());
        let whole = Piece { instance: sorted, names: order.to_vec() };
        let (mut tree, cost) = (Tree::default(), order_cost(instance, order));
        tree.insert(Node { bound: 0, cost, order: order.to_vec(), shape: Shape::Closed });
        Ok(Self {
            tree,
            whole,
            is_split: false,
            work: 0,
            work_at_dp: 0,
            credit: 0,
            max_bytes: 768 << 20,
            max_states: 1 << 20,
        })
    }

    /// Limits the memory of one relaxation, 768 MiB unless set. A piece that needs more keeps its
    /// Sidney bound. The search ends when its tree takes a third as much.
    #[must_use]
    pub fn max_bytes(self, bytes: usize) -> Self {
        Self { max_bytes: bytes as u64, ..self }
    }

    /// Limits the states of the DP on one piece, 2^20 unless set. With 0 the DP is not used.
    #[must_use]
    pub fn max_states(self, states: usize) -> Self {
        Self { max_states: states, ..self }
    }

    /// The best order so far.
    pub fn order(&self) -> &[JobId] {
        &self.tree.nodes[ROOT].order
    }

    /// What that order costs.
    pub fn cost(&self) -> u128 {
        self.tree.nodes[ROOT].cost
    }

    /// No order costs less.
    pub fn lower_bound(&self) -> u128 {
        self.tree.nodes[ROOT].bound
    }

    /// Whether more work would change nothing: the order is optimal, or memory has run out.
    pub fn is_finished(&self) -> bool {
        self.is_split && matches!(self.tree.nodes[ROOT].shape, Shape::Closed)
    }

    /// Takes `order` as the best so far if it is a valid order of `instance` that costs less. That
    /// must be the instance of this search.
    pub fn offer(&mut self, instance: &Instance, order: &[JobId]) {
        let cost = order_cost(instance, order);
        let root = &mut self.tree.nodes[ROOT];
        let fits = (root.bound..root.cost).contains(&cost) && order.len() == root.order.len();
        if fits && Schedule::from_order(instance, order).is_ok() {
            (root.cost, root.order) = (cost, order.to_vec());
            self.tree.update(ROOT);
        }
    }

    /// Searches for about `work` more units. A large step waits until enough has been allowed over
    /// several calls, since it cannot be resumed. Only `budget` breaks a step off.
    pub fn run(&mut self, work: u64, budget: &mut Budget) {
        self.credit += i128::from(work);
        while self.credit > 0 && !self.is_finished() && budget.spend(0) {
            let spent = budget.spent();
            let moved = self.try_dp(budget) || self.step(budget);
            self.work += budget.spent() - spent;
            self.credit -= i128::from(budget.spent() - spent);
            if self.tree.bytes > self.max_bytes / 3 {
                self.tree.close(ROOT);
            }
            if !moved {
                break;
            }
        }
    }

    /// Each time the work has grown fourfold, the DP gets about as much for the whole instance. So
    /// a narrow instance on which the relaxation is weak takes not much longer than the DP alone.
    fn try_dp(&mut self, budget: &mut Budget) -> bool {
        let instance = &self.whole.instance;
        if self.work < (4 * self.work_at_dp).max(100_000)
            || self.work_at_dp / STATE_WORK > self.max_states as u64
        {
            return false;
        }
        self.work_at_dp = self.work;
        let states = ((self.work / STATE_WORK) as usize).min(self.max_states)
            / instance.len().div_ceil(256).max(1);
        let Ok(order) = order_by_ideals(instance, states, budget) else { return false };
        self.tree.nodes[ROOT]
            .set_optimum(self.whole.name_all(&order), order_cost(instance, &order));
        self.tree.close(ROOT);
        true
    }

    /// Expands up to two leaves. False if the better one has to wait.
    fn step(&mut self, budget: &mut Budget) -> bool {
        let work = u64::try_from(self.credit).unwrap_or(u64::MAX);
        let limits = Limits { bytes: self.max_bytes, states: self.max_states, work };
        if !self.is_split {
            let Ok(links) = split(&self.whole, 0, limits, budget) else { return false };
            self.is_split = true;
            self.apply(ROOT, Ok(Outcome::Chain(links)));
            self.tree.update(ROOT);
            return true;
        }
        let paths = self.tree.best_paths(ROOT);
        let leaves = paths.iter().filter_map(|path| {
            let node = &self.tree.nodes[*path.last()?];
            let Shape::Leaf(leaf) = &node.shape else { return None };
            Some((path, node, leaf))
        });
        let mut leaves: Vec<_> = leaves.collect();
        // Two at once must not need more memory than one may.
        let pairs_at_most = |jobs: usize| (jobs * jobs) as u64;
        if leaves.iter().map(|leaf| 200 * pairs_at_most(leaf.1.order.len())).sum::<u64>()
            > limits.bytes
        {
            leaves.truncate(1);
        }
        let parent = &*budget;
        let work_on = |index: usize| {
            let &(path, node, leaf) = leaves.get(index)?;
            let (mut bound, mut budget) = (node.bound, parent.fork(u64::MAX));
            let outcome = expand(leaf, &mut bound, node.cost, limits, &mut budget);
            Some((path, bound, outcome, budget.spent()))
        };
        let results = if leaves.iter().filter(|leaf| leaf.1.order.len() >= SHARED_FROM).count() == 2
        {
            rayon::join(|| work_on(0), || work_on(1))
        } else {
            (work_on(0), work_on(1))
        };

        let moved = !matches!(
            results.0,
            None | Some((_, _, Ok(Outcome::Wait(_)) | Err(Declined::Stopped), _))
        );
        for (path, bound, outcome, work) in results.0.into_iter().chain(results.1) {
            budget.spend(work + 20 * path.len() as u64);
            self.tree.nodes[path[path.len() - 1]].bound = bound;
            self.apply(path[path.len() - 1], outcome);
        }
        // Deepest first, so that no node is looked at after one above it has closed.
        let mut touched: Vec<_> =
            paths.iter().flat_map(|path| path.iter().copied().enumerate()).collect();
        touched.sort_unstable();
        touched.dedup();
        touched.iter().rev().for_each(|&(_, node)| self.tree.update(node));
        moved
    }

    fn apply(&mut self, index: usize, outcome: Result<Outcome, Declined>) {
        let node = &mut self.tree.nodes[index];
        let shape = match outcome {
            Err(Declined::Stopped) => return,
            Ok(Outcome::Wait(work)) => {
                if let Shape::Leaf(leaf) = &mut node.shape {
                    leaf.work = work;
                }
                return;
            }
            Ok(Outcome::Solved(order, cost)) => {
                node.set_optimum(order, cost);
                Shape::Closed
            }
            Ok(Outcome::Proven) | Err(Declined::TooLarge) => Shape::Closed,
            Ok(Outcome::Chain(links)) => self.chain(links),
            Ok(Outcome::Choice(branches)) => {
                let (bound, order) = (node.bound, node.order.clone());
                Shape::Choice(branches.map(|links| {
                    // The first update gives it the cost and the order of its links.
                    let branch = Node {
                        bound,
                        cost: u128::MAX,
                        order: order.clone(),
                        shape: self.chain(links),
                    };
                    let branch = self.tree.insert(branch);
                    self.tree.update(branch);
                    branch
                }))
            }
        };
        self.tree.reshape(index, shape);
    }

    fn chain(&mut self, links: Vec<Link>) -> Shape {
        let (mut children, mut waiting, mut time) = (Vec::new(), 0, 0);
        for (node, duration, weight) in links {
            children.push(self.tree.insert(node));
            waiting += u128::from(time) * u128::from(weight);
            time += duration;
        }
        if children.is_empty() { Shape::Closed } else { Shape::Chain { children, waiting } }
    }
}

impl std::fmt::Debug for BranchAndBound {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let mut fields = f.debug_struct("BranchAndBound");
        fields.field("lower_bound", &self.lower_bound()).field("cost", &self.cost());
        fields.finish_non_exhaustive()
    }
}
