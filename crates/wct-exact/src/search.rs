//! Branch and bound on the pair relaxation, best first.
//!
//! A piece is first tried against the cheap ways out: a series cut, and the DP if it has few
//! ideals. Then its relaxation is solved. If that fixes pairs, they become arcs and the piece is
//! split again into blocks and connected parts; each of those gets an exact rule if one fits. Only
//! a piece in which nothing can be fixed is branched on.

use wct_sched::{
    Budget, Instance, JobId, OrderError, Schedule, Workspace, block_bound, optimal_order, order_cost,
};

use crate::branching::choose_pair;
use crate::piece::Piece;
use crate::poset::Poset;
use crate::relaxation::{self, Relaxation};
use crate::tree::{Node, Shape, Tree};
use crate::{Declined, order_by_ideals};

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
    /// The whole instance, until it has been split.
    whole: Option<Piece>,
    workspace: Workspace,
    /// Work that was allowed and not used; negative if a step overran.
    credit: i128,
    max_bytes: u64,
    max_states: usize,
}

impl BranchAndBound {
    /// Starts from a valid order of all jobs. The better it is, the sooner the proof.
    pub fn new(instance: &Instance, order: &[JobId]) -> Result<Self, OrderError> {
        Schedule::from_order(instance, order)?;
        let whole = instance.bare_subset(order).map(|instance| Piece { instance, names: order.to_vec() });
        let (mut tree, cost) = (Tree::default(), order_cost(instance, order));
        tree.insert(Node { bound: 0, cost, order: order.to_vec(), shape: Shape::Closed });
        let (whole, workspace) = (whole.ok(), Workspace::new());
        Ok(Self { tree, whole, workspace, credit: 0, max_bytes: 768 << 20, max_states: 1 << 20 })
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
        self.whole.is_none() && matches!(self.tree.nodes[ROOT].shape, Shape::Closed)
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
        let mut path = Vec::new();
        while self.credit > 0 && !self.is_finished() && budget.spend(0) {
            let spent = budget.spent();
            let outcome = self.step(&mut path, budget);
            self.credit -= i128::from(budget.spent() - spent);
            if self.tree.bytes > self.max_bytes / 3 {
                self.tree.close(ROOT);
            }
            if !outcome {
                break;
            }
        }
    }

    /// Expands one leaf. False if that has to wait.
    fn step(&mut self, path: &mut Vec<usize>, budget: &mut Budget) -> bool {
        if let Some(whole) = self.whole.take() {
            match self.split(std::slice::from_ref(&whole), budget) {
                Ok(shape) => _ = self.tree.reshape(ROOT, shape),
                Err(_) => self.whole = Some(whole),
            }
            self.tree.update(ROOT);
            return self.whole.is_none();
        }
        self.tree.best_path(ROOT, path);
        let Some(&leaf) = path.last() else { return false };
        let Shape::Leaf { piece, mut work } = self.tree.reshape(leaf, Shape::Closed) else {
            return false;
        };
        let (shape, expanded) = match self.expand(leaf, &piece, &mut work, budget) {
            Ok(shape) => (shape, true),
            Err(Declined::TooLarge) => (Shape::Closed, true),
            Err(Declined::Stopped) => (Shape::Leaf { piece, work }, false),
        };
        self.tree.reshape(leaf, shape);
        path.iter().rev().for_each(|&node| self.tree.update(node));
        budget.spend(20 * path.len() as u64);
        expanded
    }

    fn expand(&mut self, leaf: usize, piece: &Piece, work: &mut u64, budget: &mut Budget) -> Result<Shape, Declined> {
        let instance = &piece.instance;
        if i128::from(*work) > self.credit {
            return Err(Declined::Stopped);
        }
        if Poset::bytes(instance.len()) > self.max_bytes / 4 {
            return Err(Declined::TooLarge);
        }
        let poset = Poset::new(instance, budget)?;
        let ends = poset.series_ends();
        if ends.len() > 1 {
            let mut start = 0;
            let slices = ends.iter().map(|&end| piece.slice(std::mem::replace(&mut start, end)..end));
            return self.split(&slices.collect::<Result<Vec<_>, _>>()?, budget);
        }
        if relaxation::bytes(&poset) > self.max_bytes {
            return Err(Declined::TooLarge);
        }
        *work = 20 * poset.pairs + 2 * relaxation::arc_count(&poset);
        if i128::from(*work) > self.credit {
            return Err(Declined::Stopped);
        }

        // Each free pair is an ideal, so the DP wins only where there are hardly more than that.
        let states = (2 * poset.pairs as usize + 200) / instance.len().div_ceil(256);
        match order_by_ideals(instance, states.min(self.max_states), budget) {
            Ok(order) => return Ok(self.adopt(leaf, piece, &order)),
            Err(Declined::Stopped) => return Err(Declined::Stopped),
            Err(Declined::TooLarge) => {}
        }

        let relaxation = Relaxation::solve(instance, &poset, budget)?;
        let node = &mut self.tree.nodes[leaf];
        node.bound = node.bound.max(relaxation.bound);
        if std::env::var("TR").is_ok() && instance.len() > 50 { eprintln!("n {} pairs {} gap {} work {} root gap {}", instance.len(), poset.pairs, node.cost - node.bound, budget.spent(), self.cost() - self.lower_bound()); } //X
        let node = &mut self.tree.nodes[leaf]; //X
        if node.bound >= node.cost {
            return Ok(Shape::Closed);
        }
        let fixed = relaxation.fixed_arcs(&poset, budget)?;
        drop(relaxation);
        if !fixed.is_empty() {
            return self.split(&[piece.with_arcs(&poset, &fixed, budget)?], budget);
        }
        let (i, j) = choose_pair(instance, &poset, budget)?;
        let forward = self.parts(&[piece.with_arcs(&poset, &[(i, j)], budget)?], budget)?;
        let backward = self.parts(&[piece.with_arcs(&poset, &[(j, i)], budget)?], budget)?;
        let bound = self.tree.nodes[leaf].bound;
        Ok(Shape::Choice([forward, backward].map(|parts| {
            let shape = self.chain(parts);
            let order = piece.names.clone();
            let child = self.tree.insert(Node { bound, cost: u128::MAX, order, shape });
            self.tree.update(child);
            child
        })))
    }

    /// Closes a leaf with an optimal order.
    fn adopt(&mut self, leaf: usize, piece: &Piece, order: &[JobId]) -> Shape {
        let node = &mut self.tree.nodes[leaf];
        node.bound = order_cost(&piece.instance, order);
        if node.bound < node.cost {
            (node.cost, node.order) = (node.bound, piece.name_all(order));
        }
        Shape::Closed
    }

    /// The chain of all parts of these pieces, which run one after the other.
    fn split(&mut self, pieces: &[Piece], budget: &mut Budget) -> Result<Shape, Declined> {
        let parts = self.parts(pieces, budget)?;
        Ok(self.chain(parts))
    }

    /// Each part as a node, with its duration and its weight.
    fn parts(&mut self, pieces: &[Piece], budget: &mut Budget) -> Result<Vec<(Node, u64, u64)>, Declined> {
        let mut nodes = Vec::new();
        for piece in pieces {
            for part in piece.parts(&mut self.workspace, budget)? {
                let (duration, weight) = (part.instance.total_duration(), part.instance.total_weight());
                let node = if let Some(order) = optimal_order(&part.instance) {
                    let cost = order_cost(&part.instance, &order);
                    Node { bound: cost, cost, order: part.name_all(&order), shape: Shape::Closed }
                } else {
                    let piece = Box::new(part.polished(budget)?);
                    let instance = &piece.instance;
                    let (bound, cost) = (block_bound(instance), order_cost(instance, instance.dag().topological_order()));
                    let order = piece.names.clone();
                    let shape = if bound < cost { Shape::Leaf { piece, work: 0 } } else { Shape::Closed };
                    Node { bound, cost, order, shape }
                };
                nodes.push((node, duration, weight));
            }
        }
        Ok(nodes)
    }

    fn chain(&mut self, parts: Vec<(Node, u64, u64)>) -> Shape {
        let (mut children, mut waiting, mut time) = (Vec::new(), 0, 0);
        for (node, duration, weight) in parts {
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
