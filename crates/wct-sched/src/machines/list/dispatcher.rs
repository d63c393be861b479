//! An event-driven run of the machines, and plain list scheduling (Graham, 1966) on it.
//! O(n log n + arcs).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::{Instance, JobId};

/// The order of starts when no machine waits while a job is ready. `order` need not be valid.
pub(crate) fn starts(instance: &Instance, order: &[JobId], machines: usize) -> Vec<JobId> {
    let mut dispatcher = Dispatcher::new(instance, order, machines, 0);
    while let Some(time) = dispatcher.next_event() {
        dispatcher.advance(time, |_| {});
        while let Some(place) = dispatcher.candidate() {
            dispatcher.start(place);
        }
    }
    dispatcher.started
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Change {
    /// A job is released, and waits for nothing else.
    Ready,
    /// A job leaves its machine.
    End,
}

/// The order of the fields is the order in which events are taken.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Event {
    time: u128,
    place: u32,
    change: Change,
}

#[derive(Clone, Copy)]
struct JobState {
    place: u32,
    /// How many of its predecessors have not ended.
    waits_for: u32,
}

/// Machines at work. Jobs are known by their place in a priority order, and time is counted in
/// ticks of 2^-`tick_bits` units. Milestones end by themselves as soon as they are ready.
pub(super) struct Dispatcher<'a> {
    instance: &'a Instance,
    order: &'a [JobId],
    tick_bits: u32,
    /// Indexed by job.
    jobs: Vec<JobState>,
    events: BinaryHeap<Reverse<Event>>,
    /// Jobs that became ready at this moment. They skip the heap of events.
    just_ready: Vec<u32>,
    /// Jobs that wait only for a machine.
    queue: BinaryHeap<Reverse<u32>>,
    pub(super) now: u128,
    pub(super) idle_machines: usize,
    /// The jobs in the order in which they started.
    pub(super) started: Vec<JobId>,
}

impl<'a> Dispatcher<'a> {
    pub(super) fn new(
        instance: &'a Instance,
        order: &'a [JobId],
        machines: usize,
        tick_bits: u32,
    ) -> Self {
        let state = |job| JobState { place: 0, waits_for: instance.predecessors(job).len() as u32 };
        let mut jobs: Vec<JobState> = instance.jobs().map(state).collect();
        for (job, place) in order.iter().zip(0..) {
            jobs[job.index()].place = place;
        }
        let release = |job: JobId| {
            let time = u128::from(instance.release(job)) << tick_bits;
            Reverse(Event { time, place: jobs[job.index()].place, change: Change::Ready })
        };
        let sources = instance.jobs().filter(|job| jobs[job.index()].waits_for == 0);
        Self {
            instance,
            order,
            tick_bits,
            events: sources.map(release).collect(),
            jobs,
            just_ready: Vec::new(),
            queue: BinaryHeap::new(),
            now: 0,
            idle_machines: machines,
            started: Vec::with_capacity(order.len()),
        }
    }

    /// The duration of the job at `place`.
    pub(super) fn ticks(&self, place: u32) -> u128 {
        u128::from(self.instance.duration(self.order[place as usize])) << self.tick_bits
    }

    /// When a job next ends or is released.
    pub(super) fn next_event(&self) -> Option<u128> {
        self.events.peek().map(|Reverse(event)| event.time)
    }

    /// Moves on to `time`, which is not after the next event. Reports each job that becomes ready.
    pub(super) fn advance(&mut self, time: u128, mut on_ready: impl FnMut(u32)) {
        self.now = time;
        while let Some(Event { place, change, .. }) = self.take_event() {
            let job = self.order[place as usize];
            if change == Change::End {
                self.idle_machines += 1;
                self.unblock_successors(job);
                continue;
            }
            on_ready(place);
            if self.instance.duration(job) > 0 {
                self.queue.push(Reverse(place));
            } else {
                self.started.push(job);
                self.unblock_successors(job);
            }
        }
    }

    /// The first ready job, if a machine is idle.
    pub(super) fn candidate(&self) -> Option<u32> {
        let &Reverse(first) = self.queue.peek()?;
        (self.idle_machines > 0).then_some(first)
    }

    /// Starts the candidate, which is at this place.
    pub(super) fn start(&mut self, place: u32) {
        self.queue.pop();
        self.idle_machines -= 1;
        self.started.push(self.order[place as usize]);
        let time = self.now + self.ticks(place);
        self.events.push(Reverse(Event { time, place, change: Change::End }));
    }

    /// An event of this moment, if one is left.
    fn take_event(&mut self) -> Option<Event> {
        if let Some(place) = self.just_ready.pop() {
            return Some(Event { time: self.now, place, change: Change::Ready });
        }
        if self.next_event()? > self.now {
            return None;
        }
        self.events.pop().map(|Reverse(event)| event)
    }

    #[inline]
    fn unblock_successors(&mut self, ended: JobId) {
        for &next in self.instance.successors(ended) {
            let state = &mut self.jobs[next.index()];
            state.waits_for -= 1;
            if state.waits_for > 0 {
                continue;
            }
            let time = u128::from(self.instance.release(next)) << self.tick_bits;
            if time <= self.now {
                self.just_ready.push(state.place);
            } else {
                self.events.push(Reverse(Event {
                    time,
                    place: state.place,
                    change: Change::Ready,
                }));
            }
        }
    }
}
