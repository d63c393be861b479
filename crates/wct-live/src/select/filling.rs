//! A closed set of nodes, and the greedy rules that change it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use wct_sched::{Groups, Rank};

use super::problem::Problem;
use crate::store::IdSet;

/// Taking packages may look at each node and arc this often, and at [`MIN_PACKAGE_WORK`] in all.
const PACKAGE_WORK_FACTOR: usize = 8;
const MIN_PACKAGE_WORK: usize = 100_000;

#[derive(Clone)]
pub(super) struct Filling<'a> {
    problem: &'a Problem,
    waiters: &'a Groups,
    pub(super) is_taken: Vec<bool>,
    pub(super) total: Rank,
}

impl<'a> Filling<'a> {
    pub(super) fn empty(problem: &'a Problem, waiters: &'a Groups) -> Self {
        let is_taken = vec![false; problem.piece.len()];
        Self { problem, waiters, is_taken, total: Rank::default() }
    }

    pub(super) fn take(&mut self, nodes: impl IntoIterator<Item = u32>) {
        for node in nodes {
            self.is_taken[node as usize] = true;
            self.total.duration += self.own(node).duration;
            self.total.weight += self.own(node).weight;
        }
    }

    /// Takes each chunk from `first` on that fits, and whose needs are taken.
    pub(super) fn take_chunks(&mut self, first: usize) {
        let piece = &self.problem.piece;
        for nodes in (first..self.problem.chunk_count()).map(|chunk| self.problem.nodes_of(chunk)) {
            let mut needs = nodes.clone().flat_map(|node| piece.needs(node));
            if piece.total(nodes.clone()).duration <= self.room()
                && needs.all(|&need| need >= nodes.start || self.has(need))
            {
                self.take(nodes);
            }
        }
    }

    /// Takes ready nodes of `chunk`, the best first, and stops where the weight was highest.
    pub(super) fn grow_into(&mut self, chunk: Range<u32>) {
        let piece = &self.problem.piece;
        let missing_needs = |node| piece.needs(node).iter().filter(|&&n| !self.has(n)).count();
        let mut missing: Vec<usize> = chunk.clone().map(missing_needs).collect();
        let entry = |node| Reverse((piece.own(node), node));
        let is_ready = |node: &u32| missing[(node - chunk.start) as usize] == 0;
        let mut ready: BinaryHeap<_> = chunk.clone().filter(is_ready).map(entry).collect();
        let mut best_weight = self.total.weight;
        let mut since_best = Vec::new();
        while let Some(Reverse((own, node))) = ready.pop() {
            if own.duration > self.room() {
                continue;
            }
            self.take([node]);
            since_best.push(node);
            if self.total.weight > best_weight {
                best_weight = self.total.weight;
                since_best.clear();
            }
            for &waiter in self.waiters.row(node).iter().filter(|waiter| chunk.contains(waiter)) {
                let missing = &mut missing[(waiter - chunk.start) as usize];
                *missing -= 1;
                if *missing == 0 {
                    ready.push(entry(waiter));
                }
            }
        }
        since_best.into_iter().for_each(|node| self.give_up(node));
    }

    /// Gives up the worst nodes that nothing taken waits for, until the rest fits.
    pub(super) fn peel(&mut self) {
        let piece = &self.problem.piece;
        let taken_waiters = |node| self.waiters.row(node).iter().filter(|&&w| self.has(w)).count();
        let mut holders: Vec<usize> = piece.nodes().map(taken_waiters).collect();
        let is_leaf = |&node: &u32| self.has(node) && holders[node as usize] == 0;
        let entry = |node| (piece.own(node), node);
        let mut leaves: BinaryHeap<_> = piece.nodes().filter(is_leaf).map(entry).collect();
        while self.total.duration > self.problem.capacity
            && let Some((_, node)) = leaves.pop()
        {
            self.give_up(node);
            for &need in piece.needs(node) {
                holders[need as usize] -= 1;
                if holders[need as usize] == 0 {
                    leaves.push(entry(need));
                }
            }
        }
    }

    /// Gives up the nodes that bring no weight and serve no other.
    pub(super) fn trim(&mut self) {
        for node in self.problem.piece.nodes().rev() {
            if self.has(node)
                && self.own(node).weight <= 0
                && !self.waiters.row(node).iter().any(|&waiter| self.has(waiter))
            {
                self.give_up(node);
            }
        }
    }

    /// Takes the best *package* that fits, again and again: a node with the ancestors that it
    /// lacks. A node is queued by its own rank until its package has been worked out.
    pub(super) fn take_packages(&mut self) {
        let piece = &self.problem.piece;
        let entry = |node| Reverse((piece.own(node), node));
        let mut queue: BinaryHeap<_> =
            piece.nodes().filter(|&node| self.is_candidate(node)).map(entry).collect();
        let mut work_left = (PACKAGE_WORK_FACTOR * piece.size()).max(MIN_PACKAGE_WORK);
        let mut package = IdSet::default();
        while work_left > 0
            && let Some(Reverse((queued_rank, node))) = queue.pop()
        {
            if !self.is_candidate(node) {
                continue;
            }
            let total = self.collect_package(node, &mut package, &mut work_left);
            let Some(total) = total.filter(|total| total.weight > 0) else { continue };
            if total > queued_rank {
                queue.push(Reverse((total, node)));
                continue;
            }
            self.take(package.members().iter().copied());
            // Their packages have just become smaller.
            let waiters = package.members().iter().flat_map(|&taken| self.waiters.row(taken));
            queue.extend(waiters.copied().filter(|&waiter| self.is_candidate(waiter)).map(entry));
        }
    }

    /// The total of the package of `node`, unless that does not fit.
    fn collect_package(
        &self,
        node: u32,
        package: &mut IdSet,
        work_left: &mut usize,
    ) -> Option<Rank> {
        package.clear();
        package.insert(node);
        let mut total = Rank::default();
        let mut next = 0;
        while let Some(&member) = package.members().get(next) {
            total = [total, self.own(member)].into_iter().sum();
            if total.duration > self.room() {
                return None;
            }
            let needs = self.problem.piece.needs(member);
            package.extend(needs.iter().copied().filter(|&need| !self.has(need)));
            *work_left = work_left.saturating_sub(1 + needs.len());
            next += 1;
        }
        Some(total)
    }

    fn is_candidate(&self, node: u32) -> bool {
        !self.has(node) && self.own(node).weight > 0 && self.own(node).duration <= self.room()
    }

    fn give_up(&mut self, node: u32) {
        self.is_taken[node as usize] = false;
        self.total.duration -= self.own(node).duration;
        self.total.weight -= self.own(node).weight;
    }

    fn has(&self, node: u32) -> bool {
        self.is_taken[node as usize]
    }

    fn own(&self, node: u32) -> Rank {
        self.problem.piece.own(node)
    }

    fn room(&self) -> u64 {
        self.problem.capacity - self.total.duration
    }
}
