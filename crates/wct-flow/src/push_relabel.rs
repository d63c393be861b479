//! Goldberg and Tarjan's push-relabel algorithm: highest label first, with the gap rule and global
//! relabelling.
//!
//! There are no terminals here. Each node has an excess, which is negative for a deficit, and
//! excess is pushed until none of it can reach a deficit. Invariant: a label is at most the
//! distance to a deficit along arcs with capacity left, so a node labelled n reaches none. Any
//! flow within the capacities is a valid start. O(n²·√m).

use crate::Budget;
use crate::amount::Amount;

const NONE: u32 = u32::MAX;

#[derive(Clone, Copy, Default)]
struct HalfArc<A> {
    head: u32,
    twin: u32,
    capacity: A,
}

/// A residual network and the state of the algorithm on it.
pub(crate) struct Preflow<A> {
    offsets: Vec<u32>,
    arcs: Vec<HalfArc<A>>,
    /// Where the reverse half of each given arc lies. Its capacity is that arc's flow.
    reverses: Vec<u32>,
    pub(crate) excess: Vec<A>,
    labels: Vec<u32>,
    cursors: Vec<u32>,
    /// For each label, a stack of the nodes with excess, linked through `next_active`.
    active: Vec<u32>,
    next_active: Vec<u32>,
    /// For each label, a doubly linked list of all its nodes, for the gap rule.
    members: Vec<u32>,
    neighbours: Vec<[u32; 2]>,
    highest_active: usize,
    highest: usize,
}

impl<A: Amount> Preflow<A> {
    /// `arcs` are `(tail, head, capacity left, flow)`, and `excess` already accounts for the flows.
    pub(crate) fn new(
        excess: Vec<A>,
        arcs: impl Iterator<Item = (u32, u32, A, A)> + Clone,
    ) -> Self {
        let len = excess.len();
        let mut offsets = vec![0_u32; len + 1];
        for (tail, head, ..) in arcs.clone() {
            offsets[tail as usize + 1] += 1;
            offsets[head as usize + 1] += 1;
        }
        (0..len).for_each(|node| offsets[node + 1] += offsets[node]);
        let mut cursors = offsets[..len].to_vec();
        let mut halves = vec![HalfArc::default(); offsets[len] as usize];
        let reverses = arcs.map(|(tail, head, capacity, flow)| {
            let [forward, reverse] = [tail, head].map(|node| {
                cursors[node as usize] += 1;
                cursors[node as usize] - 1
            });
            halves[forward as usize] = HalfArc { head, twin: reverse, capacity };
            halves[reverse as usize] = HalfArc { head: tail, twin: forward, capacity: flow };
            reverse
        });
        Self {
            reverses: reverses.collect(),
            offsets,
            arcs: halves,
            excess,
            labels: vec![0; len],
            cursors,
            active: vec![NONE; len + 1],
            next_active: vec![NONE; len],
            members: vec![NONE; len + 1],
            neighbours: vec![[NONE; 2]; len],
            highest_active: 0,
            highest: 0,
        }
    }

    /// The flow on each given arc.
    pub(crate) fn flows(&self) -> impl Iterator<Item = A> {
        self.reverses.iter().map(|&arc| self.arcs[arc as usize].capacity)
    }

    /// After [`solve`](Self::solve): whether `node` can reach no deficit. These nodes are the
    /// largest source side of a minimum cut.
    pub(crate) fn is_cut_off(&self, node: usize) -> bool {
        self.labels[node] == self.unreachable()
    }

    /// Pushes until no excess can reach a deficit. Returns false if the budget ran out first.
    pub(crate) fn solve(&mut self, budget: &mut Budget) -> bool {
        let period = (12 * self.labels.len() + 2 * self.arcs.len()) as u64;
        let mut since_relabelling = 0;
        self.relabel_all();
        while let Some(node) = self.pop_active() {
            let work = self.discharge(node as usize);
            since_relabelling += work;
            if since_relabelling > period {
                since_relabelling = 0;
                self.relabel_all();
            }
            if !budget.spend(work + 1) {
                return false;
            }
        }
        self.relabel_all();
        true
    }

    fn unreachable(&self) -> u32 {
        self.labels.len() as u32
    }

    fn arcs_of(&self, node: usize) -> std::ops::Range<usize> {
        self.offsets[node] as usize..self.offsets[node + 1] as usize
    }

    /// Sets each label to its exact distance, by a search backwards from the deficits.
    fn relabel_all(&mut self) {
        let unreachable = self.unreachable();
        self.labels.fill(unreachable);
        self.active[..=self.highest].fill(NONE);
        self.members[..=self.highest].fill(NONE);
        (self.highest, self.highest_active) = (0, 0);
        let mut queue: Vec<u32> =
            (0..unreachable).filter(|&node| self.excess[node as usize] < A::ZERO).collect();
        queue.iter().for_each(|&node| self.labels[node as usize] = 0);
        let mut done = 0;
        while let Some(node) = queue.get(done).map(|&node| node as usize) {
            done += 1;
            self.cursors[node] = self.offsets[node];
            self.enlist(node);
            if self.excess[node] > A::ZERO {
                self.activate(node);
            }
            for &HalfArc { head, twin, .. } in &self.arcs[self.arcs_of(node)] {
                if self.labels[head as usize] == unreachable
                    && self.arcs[twin as usize].capacity > A::ZERO
                {
                    self.labels[head as usize] = self.labels[node] + 1;
                    queue.push(head);
                }
            }
        }
    }

    /// Pushes and relabels until `node` has no excess or is cut off. Returns the relabelling work.
    fn discharge(&mut self, node: usize) -> u64 {
        let mut work = 0;
        while !self.is_cut_off(node) {
            for arc in self.cursors[node] as usize..self.arcs_of(node).end {
                let HalfArc { head, twin, capacity } = self.arcs[arc];
                let head = head as usize;
                if capacity > A::ZERO && self.labels[head] < self.labels[node] {
                    let amount = capacity.min(self.excess[node]);
                    self.arcs[arc].capacity -= amount;
                    self.arcs[twin as usize].capacity += amount;
                    self.excess[node] -= amount;
                    let was_idle = self.excess[head] <= A::ZERO;
                    self.excess[head] += amount;
                    if was_idle && self.excess[head] > A::ZERO {
                        self.activate(head);
                    }
                    if self.excess[node] == A::ZERO {
                        self.cursors[node] = arc as u32;
                        return work;
                    }
                }
            }
            work += 12 + self.arcs_of(node).len() as u64;
            self.relabel(node);
        }
        work
    }

    fn relabel(&mut self, node: usize) {
        let (old, unreachable) = (self.labels[node] as usize, self.unreachable());
        self.unlist(node);
        self.labels[node] = unreachable;
        if self.members[old] == NONE {
            for label in old + 1..=self.highest {
                let mut member = std::mem::replace(&mut self.members[label], NONE);
                self.active[label] = NONE;
                while member != NONE {
                    self.labels[member as usize] = unreachable;
                    member = self.neighbours[member as usize][1];
                }
            }
            self.highest = old;
            return;
        }
        let open = self.arcs[self.arcs_of(node)].iter().filter(|arc| arc.capacity > A::ZERO);
        let lowest = open.map(|arc| self.labels[arc.head as usize]).min().unwrap_or(unreachable);
        if lowest + 1 < unreachable {
            self.labels[node] = lowest + 1;
            self.cursors[node] = self.offsets[node];
            self.enlist(node);
        }
    }

    fn enlist(&mut self, node: usize) {
        let label = self.labels[node] as usize;
        let next = std::mem::replace(&mut self.members[label], node as u32);
        self.neighbours[node] = [NONE, next];
        if next != NONE {
            self.neighbours[next as usize][0] = node as u32;
        }
        self.highest = self.highest.max(label);
    }

    fn unlist(&mut self, node: usize) {
        let [previous, next] = self.neighbours[node];
        match previous {
            NONE => self.members[self.labels[node] as usize] = next,
            _ => self.neighbours[previous as usize][1] = next,
        }
        if next != NONE {
            self.neighbours[next as usize][0] = previous;
        }
    }

    fn activate(&mut self, node: usize) {
        let label = self.labels[node] as usize;
        self.next_active[node] = std::mem::replace(&mut self.active[label], node as u32);
        self.highest_active = self.highest_active.max(label);
    }

    fn pop_active(&mut self) -> Option<u32> {
        while self.active[self.highest_active] == NONE {
            self.highest_active = self.highest_active.checked_sub(1)?;
        }
        let node = self.active[self.highest_active];
        self.active[self.highest_active] = self.next_active[node as usize];
        Some(node)
    }
}
