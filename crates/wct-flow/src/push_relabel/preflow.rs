//! The push-relabel algorithm (Goldberg and Tarjan, 1988): highest label first, with the gap rule
//! and global relabelling (Cherkassky and Goldberg, 1997).
//!
//! There are no terminals here. Each node has an excess, which is negative for a deficit, and
//! excess is pushed until none of it can reach a deficit. Invariant: a label is at most the
//! distance to a deficit along arcs with capacity left, so a node labelled n reaches none. Any
//! flow within the capacities is a valid start. O(n²·√m).

use std::hint::select_unpredictable;

use super::topology::{HalfArc, Topology};
use crate::Budget;
use crate::amount::Amount;
use crate::tree_arc::NONE;
use crate::unchecked::Unchecked;
use crate::work::Pause;

/// Labels are made exact again after this many times the work that doing so takes.
const RELABEL_PERIOD: u64 = 2;
/// How many nodes ahead in its queue a global relabelling asks for memory.
const LOOKAHEAD: usize = 6;

/// A node's place in the list of its label.
#[derive(Clone, Copy)]
struct Neighbours {
    previous: u32,
    next: u32,
}

/// The state of the algorithm on a network.
pub(crate) struct Preflow<'a, A> {
    topology: &'a Topology,
    /// The capacity that each half has left. No arc has a limit: its two halves have the largest
    /// number between them, so one tells what the other has.
    pub(crate) residual: Vec<A>,
    pub(crate) excess: Vec<A>,
    pub(crate) labels: Vec<u32>,
    /// For each node, the halves before this one are not admissible.
    current_arcs: Vec<u32>,
    /// For each label, a stack of the nodes with excess, linked through `next_active`.
    active: Vec<u32>,
    next_active: Vec<u32>,
    /// For each label, a doubly linked list of all its nodes, for the gap rule.
    members: Vec<u32>,
    neighbours: Vec<Neighbours>,
    highest_active: usize,
    highest: usize,
    /// The work until the next global relabelling.
    until_relabelling: u64,
}

impl<'a, A: Amount> Preflow<'a, A> {
    /// `excess` already accounts for the flow. The labels are found when the run starts.
    pub(crate) fn new(topology: &'a Topology, residual: Vec<A>, excess: Vec<A>) -> Self {
        let len = topology.len();
        Self {
            topology,
            residual,
            excess,
            labels: vec![0; len],
            current_arcs: vec![0; len],
            active: vec![NONE; len + 1],
            next_active: vec![NONE; len],
            members: vec![NONE; len + 1],
            neighbours: vec![Neighbours { previous: NONE, next: NONE }; len],
            highest_active: 0,
            highest: 0,
            until_relabelling: 0,
        }
    }

    /// Carries on from the `labels` of an earlier run, in which no other halves were open. They
    /// are still valid unless a node above label 0 now has a deficit, and are dropped if one has.
    pub(crate) fn keep_labels(&mut self, labels: &[u32]) {
        if labels.iter().zip(&self.excess).any(|(&label, &excess)| label > 0 && excess < A::ZERO) {
            return;
        }
        self.labels.copy_from_slice(labels);
        for node in 0..labels.len() {
            if !self.is_cut_off(node) {
                self.admit(node);
            }
        }
        self.until_relabelling = RELABEL_PERIOD * self.relabelling_work();
    }

    /// Has the labels found afresh, as they must be after a change of the excess or the capacities.
    pub(crate) fn drop_labels(&mut self) {
        self.until_relabelling = 0;
    }

    /// After a finished [`run`](Self::run): whether `node` can reach no deficit. These nodes are
    /// the largest source side of a minimum cut.
    pub(crate) fn is_cut_off(&self, node: usize) -> bool {
        self.labels[node] == self.unreachable()
    }

    /// Goes on for about `work`, and is finished when no excess can reach a deficit.
    pub(crate) fn run(&mut self, mut work: u64, budget: &mut Budget) -> Result<(), Pause> {
        loop {
            let are_labels_exact = self.until_relabelling == 0;
            let mut done = 0;
            if are_labels_exact {
                self.relabel_all();
                done = self.relabelling_work();
                self.until_relabelling = RELABEL_PERIOD * done;
            }
            if let Some(node) = self.pop_active() {
                let discharged = self.discharge(node as usize);
                self.until_relabelling = self.until_relabelling.saturating_sub(discharged);
                done += discharged;
            } else if are_labels_exact {
                budget.spend(done);
                debug_assert!(self.is_cut_saturated());
                return Ok(());
            } else {
                // Only exact labels show the cut.
                self.drop_labels();
            }
            if !budget.spend(done) {
                return Err(Pause::Stopped);
            }
            work = work.checked_sub(done).ok_or(Pause::SliceOver)?;
        }
    }

    fn unreachable(&self) -> u32 {
        self.labels.len() as u32
    }

    fn relabelling_work(&self) -> u64 {
        2 * self.topology.pass_work()
    }

    /// Sets each label to its exact distance, by a search backwards from the deficits.
    fn relabel_all(&mut self) {
        let unreachable = self.unreachable();
        self.labels.fill(unreachable);
        self.active[..=self.highest].fill(NONE);
        self.members[..=self.highest].fill(NONE);
        self.highest = 0;
        self.highest_active = 0;
        let mut queue = Vec::with_capacity(self.labels.len());
        queue.extend((0..unreachable).filter(|&node| self.excess[node as usize] < A::ZERO));
        queue.iter().for_each(|&node| self.labels[node as usize] = 0);
        let mut done = 0;
        while let Some(node) = queue.get(done).map(|&node| node as usize) {
            done += 1;
            if let Some(&ahead) = queue.get(done + LOOKAHEAD) {
                let first = self.topology.row(ahead as usize).start as u32;
                Unchecked(&self.topology.halves[..]).prefetch(first);
                Unchecked(&self.residual[..]).prefetch(first);
            }
            self.admit(node);
            for half in self.topology.row(node) {
                let head = self.topology.halves[half].head;
                if self.labels[head as usize] == unreachable && self.is_twin_open(half) {
                    self.labels[head as usize] = self.labels[node] + 1;
                    queue.push(head);
                }
            }
        }
    }

    #[inline]
    fn is_twin_open(&self, half: usize) -> bool {
        self.residual[half] < A::MAX
    }

    /// Enters a node that has just got its label in the lists.
    #[inline]
    fn admit(&mut self, node: usize) {
        self.current_arcs[node] = self.topology.row(node).start as u32;
        self.enlist(node);
        if self.excess[node] > A::ZERO {
            self.activate(node);
        }
    }

    /// Pushes and relabels until `node` has no excess or is cut off. Returns the work.
    #[inline]
    fn discharge(&mut self, node: usize) -> u64 {
        let row = self.topology.row(node);
        let (start, end) = (row.start as u32, row.end as u32);
        let halves = Unchecked(&self.topology.halves[..]);
        let mut work = 2;
        let mut excess = std::mem::take(&mut self.excess[node]);
        let mut current = self.current_arcs[node];
        while !self.is_cut_off(node) {
            let label = self.labels[node];
            for half in current..end {
                let HalfArc { head, twin } = halves[half];
                let mut residual = Unchecked(&mut self.residual[..]);
                if residual[half] == A::ZERO || Unchecked(&self.labels[..])[head] >= label {
                    continue;
                }
                let amount = residual[half].min(excess);
                residual[half] -= amount;
                residual[twin] += amount;
                excess -= amount;
                self.receive(head as usize, amount);
                if excess == A::ZERO {
                    self.current_arcs[node] = half;
                    return work;
                }
            }
            work += 3 + row.len() as u64 / 2;
            self.relabel(node);
            current = start;
        }
        self.excess[node] = excess;
        work
    }

    #[inline]
    fn receive(&mut self, node: usize, amount: A) {
        let was_idle = self.excess[node] <= A::ZERO;
        self.excess[node] += amount;
        if was_idle && self.excess[node] > A::ZERO {
            self.activate(node);
        }
    }

    /// Whether all excess lies among the nodes that are cut off, and no open half leaves them.
    fn is_cut_saturated(&self) -> bool {
        (0..self.labels.len()).all(|node| {
            let stays = |half: usize| {
                let head = self.topology.halves[half].head as usize;
                self.residual[half] == A::ZERO || self.is_cut_off(head)
            };
            match self.is_cut_off(node) {
                true => self.excess[node] >= A::ZERO && self.topology.row(node).all(stays),
                false => self.excess[node] <= A::ZERO,
            }
        })
    }

    #[inline(always)]
    fn relabel(&mut self, node: usize) {
        let (old, unreachable) = (self.labels[node] as usize, self.unreachable());
        self.unlist(node);
        self.labels[node] = unreachable;
        // The gap rule: with no node left at its old label, nothing above can reach a deficit.
        if self.members[old] == NONE {
            for label in old + 1..=self.highest {
                let mut member = std::mem::replace(&mut self.members[label], NONE);
                self.active[label] = NONE;
                while member != NONE {
                    self.labels[member as usize] = unreachable;
                    member = self.neighbours[member as usize].next;
                }
            }
            self.highest = old;
            return;
        }
        let row = self.topology.row(node);
        let mut lowest = unreachable;
        for (half, &capacity) in self.topology.halves[row.clone()].iter().zip(&self.residual[row]) {
            let label = Unchecked(&self.labels[..])[half.head];
            lowest = lowest.min(select_unpredictable(capacity > A::ZERO, label, unreachable));
        }
        if lowest + 1 < unreachable {
            self.labels[node] = lowest + 1;
            self.enlist(node);
        }
    }

    #[inline(always)]
    fn enlist(&mut self, node: usize) {
        let label = self.labels[node] as usize;
        let next = std::mem::replace(&mut self.members[label], node as u32);
        self.neighbours[node] = Neighbours { previous: NONE, next };
        if next != NONE {
            self.neighbours[next as usize].previous = node as u32;
        }
        self.highest = self.highest.max(label);
    }

    #[inline(always)]
    fn unlist(&mut self, node: usize) {
        let Neighbours { previous, next } = self.neighbours[node];
        match previous {
            NONE => self.members[self.labels[node] as usize] = next,
            _ => self.neighbours[previous as usize].next = next,
        }
        if next != NONE {
            self.neighbours[next as usize].previous = previous;
        }
    }

    #[inline(always)]
    fn activate(&mut self, node: usize) {
        let label = self.labels[node] as usize;
        self.next_active[node] = std::mem::replace(&mut self.active[label], node as u32);
        self.highest_active = self.highest_active.max(label);
    }

    /// Takes a node with excess of the highest label.
    #[inline(always)]
    fn pop_active(&mut self) -> Option<u32> {
        while self.active[self.highest_active] == NONE {
            self.highest_active = self.highest_active.checked_sub(1)?;
        }
        let node = self.active[self.highest_active];
        self.active[self.highest_active] = self.next_active[node as usize];
        Some(node)
    }
}
