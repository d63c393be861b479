//! An event-driven run of the machines, and plain list scheduling on it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::{Instance, JobId};

/// Machines at work. Jobs are known by their place in a priority order, and time is counted in
/// ticks of 2^-`shift` units. Milestones end by themselves as soon as they are ready.
pub(crate) struct Floor<'a> {
    instance: &'a Instance,
    order: &'a [JobId],
    shift: u32,
    /// For each job, its place and how many predecessors have not ended.
    jobs: Vec<(u32, u32)>,
    /// Ends of running jobs, and releases of jobs that wait for nothing else.
    events: BinaryHeap<Reverse<(u128, u32, bool)>>,
    /// Jobs that became ready at this moment. They skip the heap.
    due: Vec<u32>,
    pub(crate) now: u128,
    pub(crate) idle: usize,
    pub(crate) ready: BinaryHeap<Reverse<u32>>,
    /// The jobs in the order in which they started.
    pub(crate) started: Vec<JobId>,
}

impl<'a> Floor<'a> {
    pub(crate) fn new(
        instance: &'a Instance,
        order: &'a [JobId],
        machines: usize,
        shift: u32,
    ) -> Self {
        let mut jobs: Vec<_> =
            instance.jobs().map(|job| (0, instance.predecessors(job).len() as u32)).collect();
        order.iter().zip(0..).for_each(|(job, place)| jobs[job.index()].0 = place);
        let first = instance.jobs().filter(|job| jobs[job.index()].1 == 0);
        let release = |job: JobId| {
            Reverse((u128::from(instance.release(job)) << shift, jobs[job.index()].0, false))
        };
        let events = first.map(release).collect();
        let (ready, started) = (BinaryHeap::new(), Vec::with_capacity(order.len()));
        Self {
            instance,
            order,
            shift,
            jobs,
            events,
            due: Vec::new(),
            now: 0,
            idle: machines,
            ready,
            started,
        }
    }

    pub(crate) fn ticks(&self, place: u32) -> u128 {
        u128::from(self.instance.duration(self.order[place as usize])) << self.shift
    }

    pub(crate) fn next_event(&self) -> Option<u128> {
        self.events.peek().map(|Reverse(event)| event.0)
    }

    /// Moves on to `time`, which is not after the next event. Reports each job that becomes ready.
    pub(crate) fn advance(&mut self, time: u128, mut on_ready: impl FnMut(u32)) {
        self.now = time;
        while let Some((place, is_end)) = self.take_event() {
            let job = self.order[place as usize];
            if is_end {
                self.idle += 1;
            } else {
                on_ready(place);
                if self.instance.duration(job) > 0 {
                    self.ready.push(Reverse(place));
                    continue;
                }
                self.started.push(job);
            }
            for &next in self.instance.successors(job) {
                let (place, waiting) = &mut self.jobs[next.index()];
                *waiting -= 1;
                if *waiting == 0 {
                    let release = u128::from(self.instance.release(next)) << self.shift;
                    if release <= time {
                        self.due.push(*place)
                    } else {
                        self.events.push(Reverse((release, *place, false)))
                    }
                }
            }
        }
    }

    fn take_event(&mut self) -> Option<(u32, bool)> {
        if let Some(place) = self.due.pop() {
            return Some((place, false));
        }
        self.next_event().filter(|&time| time == self.now)?;
        self.events.pop().map(|Reverse((_, place, is_end))| (place, is_end))
    }

    /// The first ready job, if a machine is idle.
    pub(crate) fn candidate(&self) -> Option<u32> {
        self.ready.peek().filter(|_| self.idle > 0).map(|first| first.0)
    }

    /// Starts the candidate, which is at this place.
    pub(crate) fn start(&mut self, place: u32) {
        self.ready.pop();
        self.idle -= 1;
        self.started.push(self.order[place as usize]);
        self.events.push(Reverse((self.now + self.ticks(place), place, true)));
    }
}

/// The order of starts when no machine waits while a job is ready. `order` need not be valid.
pub(crate) fn starts(instance: &Instance, order: &[JobId], machines: usize) -> Vec<JobId> {
    let mut floor = Floor::new(instance, order, machines, 0);
    while let Some(time) = floor.next_event() {
        floor.advance(time, |_| {});
        while let Some(place) = floor.candidate() {
            floor.start(place);
        }
    }
    floor.started
}
