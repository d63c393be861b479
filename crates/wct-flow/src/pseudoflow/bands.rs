//! One run of pseudoflow on several threads.
//!
//! The nodes are halved three times, between two trees, whatever the number of threads. Each *band*
//! has its own buckets, and takes a turn on its own nodes. Bands are then joined in pairs, which take
//! a turn as one, and so on up to the whole.
//!
//! A node of another band counts as label 0, which is never too high, so the labels stay valid for
//! the whole. A root that would merge into such a node is parked until the next join. And label 0
//! never counts as empty, so a tree above a gap reaches neither a deficit nor another band.

use super::{Bucket, Pseudoflow, RootOrder, Space};
use crate::Budget;
use crate::amount::Amount;
use crate::graph::Graph;

/// This makes eight bands. More would park more roots than they spare misses of the cache.
const HALVINGS: u32 = 3;
/// Passes in a band's turn, after its settling. What is left then has far to go.
const TURN: u64 = 15;

/// What all bands of a run share.
pub(crate) struct Bands<'a, T> {
    pub(crate) graph: Graph<'a, T>,
    pub(crate) first_roots: RootOrder,
    /// Without turns, the bands only share the work of starting.
    pub(crate) take_turns: bool,
    pub(crate) budget: Budget<'a>,
}

/// What a band leaves when its turn is over.
struct Band {
    buckets: Vec<Bucket>,
    parked: Vec<u32>,
    work: u64,
}

impl<'a, T: Sync> Bands<'a, T> {
    /// As [`Pseudoflow::new`], but with all that the bands could do on their own done.
    pub(crate) fn start<A: Amount>(
        &self,
        space: Space<'a, A>,
        buckets: &'a mut Vec<Bucket>,
    ) -> Pseudoflow<'a, A> {
        buckets.clear();
        let mut run = self.joined(space, 0, HALVINGS, buckets);
        if !self.take_turns {
            run.drop_weak_if_optimal();
        }
        run
    }

    /// A run on the nodes from `first` on, whose halves have had their turns.
    fn joined<'s, A: Amount>(
        &self,
        mut space: Space<'s, A>,
        first: usize,
        halvings: u32,
        buckets: &'s mut Vec<Bucket>,
    ) -> Pseudoflow<'s, A>
    where
        'a: 's,
    {
        let (Graph { items, arcs }, len) = (self.graph, space.nodes.len());
        let near_middle = (0..len / 4).flat_map(|off| [len / 2 + off, len / 2 - off]);
        let middle = near_middle
            .take_while(|_| halvings > 0)
            .find(|at| items[first + at].tree_arc.is_root());
        let halves = middle.map(|middle| {
            let [low, high] = space.reborrow().split(middle);
            rayon::join(
                || self.turn(low, first, halvings - 1),
                || self.turn(high, first + middle, halvings - 1),
            )
        });
        let mut run = Pseudoflow::over(space, first, self.graph.first_arc(first), arcs, buckets);
        match halves {
            None => run.start(self.first_roots),
            Some((low, high)) if self.first_roots == RootOrder::Fifo => run.take_in([low, high]),
            Some((low, high)) => run.take_in([high, low]),
        }
        run
    }

    fn turn<A: Amount>(&self, space: Space<A>, first: usize, halvings: u32) -> Band {
        let (mut buckets, mut budget) = (Vec::new(), self.budget.clone());
        let pass = self.graph.pass_work() * space.nodes.len() as u64 / self.graph.len() as u64;
        let mut run = self.joined(space, first, halvings, &mut buckets);
        budget.spend(std::mem::take(&mut run.work));
        if self.take_turns {
            run.buckets.add(0, 1);
            // Whatever ends a turn early, the whole run goes on from there, or sees it too.
            _ = run.in_two_stages(pass, TURN * pass, |run, work| {
                run.run_with::<true, true>(work, &mut budget)
            });
            run.buckets.remove(0, 1);
        }
        let (parked, work) = (run.parked, budget.spent() + run.work);
        Band { buckets, parked, work }
    }
}

impl<A: Amount> Pseudoflow<'_, A> {
    fn take_in(&mut self, halves: [Band; 2]) {
        for half in &halves {
            self.buckets.absorb(&mut self.trees, &half.buckets);
            self.work += half.work;
        }
        halves.iter().flat_map(|half| &half.parked).for_each(|&root| self.enqueue(root));
    }
}
