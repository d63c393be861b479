//! What a sliding chunk meets on its way, the nearest first.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use wct_sched::Rank;

use super::forest::level;
use crate::graph::Graph;
use crate::plan::partition::Partition;
use crate::store::{Id, Table};

/// A float is within this share of the ratio that it stands for, with room to spare.
const ROUNDING: f32 = 1e-6;

/// Taking an event off the heap takes about as long as this many steps in a tree.
const POP_WORK: u64 = 4;

/// The direction of a slide.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Way {
    /// To lower ranks: past the chunks before it, and leaving its weak subtrees behind.
    Ahead,
    Back,
}

impl Way {
    /// `Less` if `rank` is met before `other`.
    pub(super) fn order(self, rank: Rank, other: Rank) -> Ordering {
        if self == Self::Ahead { other.cmp(&rank) } else { rank.cmp(&other) }
    }
}

/// At `rank`, the subtree of `job` comes loose, or its arc to `other` pulls another chunk along.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Event {
    pub(super) way: Way,
    pub(super) rank: Rank,
    /// Of subtrees that tie, the largest goes first. Else pivots could go round in circles.
    pub(super) size: u32,
    pub(super) job: Id,
    pub(super) other: Id,
}

/// The greatest is the next.
impl Ord for Event {
    fn cmp(&self, other: &Self) -> Ordering {
        let rest = |event: &Self| (event.size, event.job, event.other);
        self.way.order(other.rank, self.rank).then(rest(self).cmp(&rest(other)))
    }
}

impl PartialOrd for Event {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// The subtrees that will come loose. The sums on a long path change with each pivot, so an event that has
/// only become later stays as it is, until it comes up.
#[derive(Clone, Debug, Default)]
pub(super) struct Agenda {
    events: BinaryHeap<Event>,
    /// For each job with an event, the [`Event::distance`] of its earliest.
    earliest: Table<Option<f32>>,
    /// What its heap has taken since the caller last reset this.
    pub(super) work: u64,
}

impl Agenda {
    pub(super) fn clear(&mut self) {
        self.events.drain().for_each(|event| self.earliest[event.job] = None);
    }

    pub(super) fn add(&mut self, event: Event) {
        let distance = event.distance();
        let known = self.earliest.get(event.job).copied().flatten();
        if known.is_none_or(|known| known >= distance - ROUNDING * distance.abs()) {
            self.earliest.set(event.job, Some(distance));
            self.events.push(event);
        }
    }

    /// The next event. `current` gives the one that a job has now. It stays until that changes.
    pub(super) fn peek(&mut self, current: impl Fn(Id) -> Option<Event>) -> Option<Event> {
        loop {
            let next = *self.events.peek()?;
            let now = current(next.job);
            if now == Some(next) {
                return now;
            }
            self.events.pop();
            self.work += POP_WORK;
            if self.earliest[next.job].take_if(|it| *it == next.distance()).is_some() {
                now.into_iter().for_each(|event| self.add(event));
            }
        }
    }
}

impl Event {
    /// About how far along the way it lies.
    fn distance(self) -> f32 {
        if self.way == Way::Ahead { level(self.rank) } else { -level(self.rank) }
    }
}

/// The levels within which every subtree is known to the heap of events.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Window {
    low: f32,
    high: f32,
}

impl Window {
    /// From one rank to the other, and half as far again, since the goal moves as subtrees leave.
    pub(super) fn on_the_way(from: Rank, to: Rank) -> Self {
        let (from, to) = (level(from), level(to));
        let end = to + (to - from) / 2.0;
        let (low, high) = (from.min(end), from.max(end));
        let margin = |level: f32| 2.0 * ROUNDING * level.abs();
        Self { low: low - margin(low), high: high + margin(high) }
    }

    /// A void subtree is in every window.
    #[inline]
    pub(super) fn has(self, level: f32) -> bool {
        !(level < self.low || level > self.high)
    }

    pub(super) fn covers(self, rank: Rank) -> bool {
        [1.0 - ROUNDING, 1.0 + ROUNDING].into_iter().all(|factor| self.has(factor * level(rank)))
    }
}

/// Finds the chunks that arcs tie to the sliding one. A large chunk has few others on its way, so it
/// tries each. Once that has cost as much as a look at its own arcs, it keeps those in a heap.
#[derive(Debug)]
pub(super) enum Neighbours {
    Walking {
        /// The rest of the block that it has come to, the next last.
        block: Vec<Id>,
        /// The rank of that block, or where the slide began.
        rank: Rank,
        has_begun: bool,
        spent: usize,
    },
    Listed(BinaryHeap<Event>),
}

/// The sliding chunk, which is not listed among the others.
#[derive(Clone, Copy)]
pub(super) struct Slider<'a> {
    pub(super) graph: &'a Graph,
    pub(super) partition: &'a Partition,
    pub(super) chunk: Id,
    pub(super) way: Way,
}

impl Slider<'_> {
    /// The arcs of `job` that may pull other chunks along.
    fn arcs(self, job: Id) -> impl Iterator<Item = Event> {
        let others = self.graph.beyond(job, self.way == Way::Back);
        let outside = others.filter(move |&other| self.partition.chunk_of(other) != self.chunk);
        outside.map(move |other| self.event(job, other))
    }

    fn event(self, job: Id, other: Id) -> Event {
        Event { way: self.way, rank: self.partition.rank_of(other), size: 0, job, other }
    }

    /// An arc by which the slider pulls along `chunk`.
    fn arc_to(self, chunk: Id) -> Option<Event> {
        self.partition.chunks[chunk].jobs().find_map(|other| {
            let mut jobs = self.graph.beyond(other, self.way == Way::Ahead);
            Some(self.event(jobs.find(|&job| self.partition.chunk_of(job) == self.chunk)?, other))
        })
    }
}

impl Neighbours {
    pub(super) fn from(rank: Rank) -> Self {
        Self::Walking { block: Vec::new(), rank, has_begun: false, spent: 0 }
    }

    /// Notes the jobs that have joined the slider. Returns the work.
    pub(super) fn add(&mut self, slider: Slider, jobs: &[Id]) -> usize {
        let Self::Listed(arcs) = self else { return 0 };
        arcs.extend(jobs.iter().flat_map(|&job| slider.arcs(job)));
        jobs.iter().map(|&job| slider.graph.degree(job)).sum()
    }

    /// Takes the next arc to another chunk, if its rank `is_near`. Adds its work to `work`.
    pub(super) fn next(
        &mut self,
        slider: Slider,
        is_near: impl Fn(Rank) -> bool,
        work: &mut u64,
    ) -> Option<Event> {
        let Slider { graph, partition, chunk, way } = slider;
        let own = partition.chunks[chunk].all_jobs();
        while let Self::Walking { block, rank, has_begun, spent } = self {
            let before = *spent;
            if let Some(other) = block.pop() {
                let jobs = partition.chunks[other].jobs().take(own.len() + 1);
                *spent += jobs.map(|job| 1 + graph.degree(job)).sum::<usize>();
                let arc = (*spent <= own.len()).then(|| slider.arc_to(other)).flatten();
                *work += (*spent - before).min(own.len()) as u64;
                if arc.is_some() {
                    return arc;
                }
            } else {
                let (next, chunks) = partition.next_block(*rank, way == Way::Ahead, !*has_begun)?;
                if !is_near(next) {
                    return None;
                }
                block.extend(chunks.take(own.len() + 1));
                if way == Way::Back {
                    block.reverse();
                }
                (*rank, *has_begun, *spent) = (next, true, before + block.len());
            }
            if *spent > own.len() {
                *self = Self::Listed(BinaryHeap::new());
                *work += self.add(slider, own) as u64;
            }
        }
        let Self::Listed(arcs) = self else { return None };
        while arcs.peek().is_some_and(|arc| is_near(arc.rank)) {
            let arc = arcs.pop()?;
            if partition.chunk_of(arc.job) == chunk && partition.chunk_of(arc.other) != chunk {
                return Some(arc);
            }
        }
        None
    }
}
