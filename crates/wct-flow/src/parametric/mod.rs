//! All breakpoints of a parametric closure, by cutting each piece at its own ratio.
//!
//! Each node has a cost and a gain. As the price of cost falls, the best closure grows by one
//! *layer* at a time. In a piece with the totals C and G, give each node the value
//! gain·C − cost·G. If no closure has a positive value, the piece is one layer. Otherwise a maximum
//! closure holds whole layers, bar ties, and both sides are cut again, independently. There is no
//! search on the price, and both engines start each cut from the flow of the one before.

mod copy;
mod divide;
mod forest_cuts;
mod greedy;
mod layer;
mod number;
mod preflow_cuts;
mod problem;

pub use layer::Layer;
use layer::{Proof, Totals};
use problem::{Ledger, Narrow, Problem, grow};

use crate::error::check_arcs;
use crate::graph::Item;
use crate::tree_arc::TreeArc;
use crate::work::parallel::MIN_PARALLEL_ITEMS;
use crate::{Budget, Engine, FlowError};

/// A parametric closure problem, and the memory to solve it in. With the default engine and fewer
/// than 4,096 nodes, a problem for which room was [reserved](Self::reserve) allocates nothing,
/// unless a cut of 256 nodes or more turns out slow and other methods are tried on it.
///
/// ```
/// use wct_flow::{Budget, Engine, Parametric};
///
/// let mut problem = Parametric::new();
/// problem.add_node(3, 1, []);
/// let waste = problem.add_node(4, 0, []);
/// problem.add_node(1, 20, [waste]);
/// problem.solve(Engine::default(), &mut Budget::unlimited())?;
/// let totals: Vec<_> = problem.layers().iter().map(|l| (l.cost(), l.gain())).collect();
/// assert_eq!(totals, [(5, 20), (3, 1)]);
/// # Ok::<(), wct_flow::FlowError>(())
/// ```
#[derive(Default)]
pub struct Parametric {
    items: Vec<Item<Narrow>>,
    /// The cost and the gain of every node, from when one is not narrow.
    wide: Vec<Totals>,
    arcs: Vec<u32>,
    totals: Totals,
    order: Vec<u32>,
    layers: Vec<Layer>,
    memory: forest_cuts::Memory,
}

impl Parametric {
    /// A problem with no nodes.
    pub fn new() -> Self {
        Self::default()
    }

    /// Makes room for this many more nodes and arcs. It is only a hint.
    pub fn reserve(&mut self, nodes: usize, arcs: usize) {
        let _ = (self.items.try_reserve(nodes), self.arcs.try_reserve(arcs));
        if nodes < MIN_PARALLEL_ITEMS {
            grow(&mut self.wide, nodes);
            grow(&mut self.order, nodes);
            grow(&mut self.layers, nodes);
            self.memory.reserve(nodes, arcs);
        }
    }

    /// Adds a node and returns its number, counting from 0. It may need nodes that are added
    /// later, but solving is fastest if they come first.
    #[inline]
    pub fn add_node(&mut self, cost: u64, gain: u64, needs: impl IntoIterator<Item = u32>) -> u32 {
        self.arcs.extend(needs);
        let (id, end) = (self.items.len() as u32, self.arcs.len() as u32);
        if (cost | gain) >> u32::BITS != 0 || !self.wide.is_empty() {
            let earlier = self.items[self.wide.len()..].iter();
            self.wide.extend(earlier.map(|item| Ledger { wide: &[] }.of(item)));
            self.wide.push(Totals { cost, gain });
        }
        let own = Narrow { cost: cost as u32, gain: gain as u32 };
        self.items.push(Item { own, id, end, tree_arc: TreeArc::ROOT });
        self.totals.add(Totals { cost, gain });
        id
    }

    /// Finds the layers, and leaves the problem empty for the next one. Pieces of 4,096 nodes or
    /// more are shared out on the current rayon pool. The budget's stop function can end the run
    /// early, which leaves unfinished layers. Its work limit does not, since threads would race
    /// for it; the work is counted afterwards.
    ///
    /// # Errors
    ///
    /// If a needed node does not exist, or the costs or the gains add up to 2^63 or more.
    pub fn solve(&mut self, engine: Engine, budget: &mut Budget) -> Result<(), FlowError> {
        let outcome = self.cut_all(engine, budget);
        self.items.clear();
        self.wide.clear();
        self.arcs.clear();
        self.totals = Totals::default();
        outcome
    }

    /// The layers of the last problem solved, by strictly rising cost over gain. A node with
    /// neither is in some layer that its arcs allow.
    pub fn layers(&self) -> &[Layer] {
        &self.layers
    }

    /// The nodes of the last problem solved, layer by layer. Within a layer the order is arbitrary.
    pub fn order(&self) -> &[u32] {
        &self.order
    }

    fn cut_all(&mut self, engine: Engine, budget: &mut Budget) -> Result<(), FlowError> {
        self.layers.clear();
        self.order.clear();
        check_arcs(self.items.len(), &self.arcs)?;
        if self.totals.cost.max(self.totals.gain) >> 63 != 0 {
            return Err(FlowError::TooLarge);
        }
        if self.items.is_empty() {
            return Ok(());
        }
        self.order.resize(self.items.len(), 0);
        let mut run = budget.without_work_limit();
        let Self { items, wide, arcs, totals, order, layers, memory } = self;
        let problem =
            Problem { items, arcs, ledger: Ledger { wide }, totals: *totals, order, layers };
        match engine {
            Engine::Pseudoflow => forest_cuts::solve(problem, memory, &mut run),
            Engine::PushRelabel => preflow_cuts::solve(problem, &mut run),
        }
        budget.spend(run.spent());
        self.layers.sort_unstable_by_key(|layer| layer.start);
        // A cut may run through a layer whose ratio is exactly the piece's.
        self.layers.dedup_by(|next, layer| {
            let tied = layer.totals.product(next.totals) >= next.totals.product(layer.totals);
            let joins = tied && layer.is_finished() && next.is_finished();
            if joins {
                layer.proof = Proof::OneRatio;
                layer.len += next.len;
                layer.totals.add(next.totals);
            }
            joins
        });
        Ok(())
    }
}

impl std::fmt::Debug for Parametric {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Parametric").field("nodes", &self.items.len()).finish_non_exhaustive()
    }
}
