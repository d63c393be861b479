//! The bound of deadlines, for instances in which only a few jobs have weight.
//!
//! The cost then depends on a few ends. Taken as deadlines, those give every ancestor a window to
//! run in, and energetic reasoning (Erschler and Lopez, 1990) may show that the machines cannot
//! keep them all. That counts how hurrying one job delays another. Deadlines that cannot be kept
//! rule out all earlier ones, so a best-first search over *boxes* of ends drops each box whose
//! latest corner fails. The cheapest corner of any box that is left is the bound.
//! A test takes O(n log² n + arcs).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use smallvec::SmallVec;

use crate::{Budget, Instance, JobId};

/// With more weighted jobs than this, there are too many boxes to raise the bound.
const MOST_WEIGHTED: usize = 8;
/// The search ends once this many boxes are open.
const MOST_BOXES: usize = 1 << 15;
/// The work of testing one job against one start of an interval.
const WORK_PER_WINDOW: u64 = 5;

/// An end for each weighted job.
type Corner = SmallVec<[u64; MOST_WEIGHTED]>;

/// The schedules in which each weighted job ends between its times in the two corners.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct EndsBox {
    /// The cost of the earliest corner.
    bound: u128,
    earliest: Corner,
    latest: Corner,
}

#[derive(Clone, Debug)]
pub(super) struct Deadlines {
    weighted: Vec<JobId>,
    /// Schedules that cost this much or more are in no box.
    cutoff: u128,
    boxes: BinaryHeap<Reverse<EndsBox>>,
}

impl Deadlines {
    /// About the most memory that a search takes.
    pub(super) const BYTES: u64 = (MOST_BOXES * size_of::<EndsBox>() * 3 / 2) as u64;

    /// A search for a bound of up to `cutoff`, if few jobs have weight.
    pub(super) fn new(instance: &Instance, ends: &[u64], cutoff: u128) -> Option<Self> {
        let weighted: Vec<JobId> = instance.jobs().filter(|&job| instance.gain(job) > 0).collect();
        if weighted.len() > MOST_WEIGHTED {
            return None;
        }
        // When no job waits needlessly, all have ended by then.
        let horizon = instance.last_release() + instance.total_duration();
        let earliest = weighted.iter().map(|job| ends[job.index()]).collect();
        let latest = SmallVec::from_elem(horizon, weighted.len());
        let mut search = Self { weighted, cutoff, boxes: BinaryHeap::new() };
        search.open(instance, earliest, latest);
        Some(search)
    }

    /// No schedule costs less.
    pub(super) fn bound(&self) -> u128 {
        self.boxes.peek().map_or(self.cutoff, |Reverse(cheapest)| cheapest.bound)
    }

    /// Splits the cheapest box again and again, while the budget lasts and that can help.
    pub(super) fn run(
        &mut self,
        instance: &Instance,
        machines: usize,
        ends: &[u64],
        budget: &mut Budget,
    ) {
        while self.boxes.len() < MOST_BOXES
            && budget.spend(1)
            && let Some(Reverse(cheapest)) = self.boxes.pop()
        {
            let deadlines = self.weighted.iter().copied().zip(cheapest.latest.iter().copied());
            if is_too_tight(instance, machines, ends, deadlines, budget) {
                continue;
            }
            if cheapest.earliest == cheapest.latest {
                self.boxes.push(Reverse(cheapest));
                return;
            }
            self.split(instance, cheapest);
        }
    }

    /// Halves a box across the side on which the cost varies most.
    fn split(&mut self, instance: &Instance, EndsBox { earliest, latest, .. }: EndsBox) {
        let spread = |&side: &usize| {
            u128::from(instance.gain(self.weighted[side]))
                * u128::from(latest[side] - earliest[side])
        };
        let side = (0..self.weighted.len()).max_by_key(spread).unwrap_or(0);
        let middle = earliest[side].midpoint(latest[side]);
        let (mut until_middle, mut after_middle) = (latest.clone(), earliest.clone());
        until_middle[side] = middle;
        after_middle[side] = middle + 1;
        self.open(instance, earliest, until_middle);
        self.open(instance, after_middle, latest);
    }

    /// Adds a box, cut down to the ends that can cost less than the cutoff.
    fn open(&mut self, instance: &Instance, earliest: Corner, mut latest: Corner) {
        let weights = self.weighted.iter().map(|&job| u128::from(instance.gain(job)));
        let bound =
            weights.clone().zip(&earliest).map(|(weight, &end)| weight * u128::from(end)).sum();
        if bound >= self.cutoff {
            return;
        }
        for (side, weight) in weights.enumerate() {
            let affordable = u64::try_from((self.cutoff - 1 - bound) / weight).unwrap_or(u64::MAX);
            latest[side] = latest[side].min(earliest[side].saturating_add(affordable));
        }
        self.boxes.push(Reverse(EndsBox { bound, earliest, latest }));
    }
}

/// When a job that takes time may run.
struct Window {
    head: u64,
    latest_start: u64,
    duration: u64,
}

/// Whether no schedule can keep these deadlines. False says nothing.
fn is_too_tight(
    instance: &Instance,
    machines: usize,
    ends: &[u64],
    deadlines: impl Iterator<Item = (JobId, u64)>,
    budget: &mut Budget,
) -> bool {
    budget.spend((instance.len() + instance.dag().arc_count()) as u64);
    let Some(mut windows) = windows(instance, ends, deadlines) else { return true };
    windows.sort_unstable_by_key(|window| window.latest_start);
    let mut heads: Vec<u64> = windows.iter().map(|window| window.head).collect();
    heads.sort_unstable();
    heads.dedup();
    // Machines idle mostly at first, so every early head is tried, and ever fewer of the later ones.
    let places = std::iter::successors(Some(0), |place| Some(place + 1 + place / 3));
    places.map_while(|place| heads.get(place)).any(|&from| {
        budget.spend(WORK_PER_WINDOW * windows.len() as u64);
        is_overloaded(&windows, machines, from)
    })
}

/// The windows of the jobs that have a deadline or lead to one, or `None` if one is too short.
fn windows(
    instance: &Instance,
    ends: &[u64],
    deadlines: impl Iterator<Item = (JobId, u64)>,
) -> Option<Vec<Window>> {
    const NEVER: u64 = u64::MAX;
    let mut due = vec![NEVER; instance.len()];
    let pinned =
        instance.running().iter().map(|&job| (job, instance.now() + instance.duration(job)));
    for (job, deadline) in deadlines.chain(pinned) {
        due[job.index()] = due[job.index()].min(deadline);
    }
    let mut windows = Vec::new();
    for &job in instance.dag().topological_order().iter().rev() {
        if due[job.index()] == NEVER {
            continue;
        }
        if due[job.index()] < ends[job.index()] {
            return None;
        }
        let duration = instance.duration(job);
        let latest_start = due[job.index()] - duration;
        for before in instance.predecessors(job) {
            due[before.index()] = due[before.index()].min(latest_start);
        }
        if duration > 0 {
            windows.push(Window { head: ends[job.index()] - duration, latest_start, duration });
        }
    }
    Some(windows)
}

/// Whether some interval that begins at `from` must hold more work than the machines can do in it.
/// `windows` must be sorted by latest start.
///
/// Even if a job starts at its head, some of it may be left at `from`. At the latest, that much runs
/// from `from` or from its latest start. So the least work in the interval is that of those runs.
fn is_overloaded(windows: &[Window], machines: usize, from: u64) -> bool {
    let (mut starts, mut stops) =
        (Vec::with_capacity(windows.len()), Vec::with_capacity(windows.len()));
    for window in windows {
        let left = window.duration.saturating_sub(from.saturating_sub(window.head));
        if left > 0 {
            let start = window.latest_start.max(from);
            starts.push(start);
            stops.push(start + left);
        }
    }
    stops.sort_unstable();
    // The work up to a time t is Σ (t − start) over earlier starts, less Σ (t − stop) over earlier
    // stops. Its excess over the machines' is largest at a stop.
    let (mut started, mut sum_of_starts, mut sum_of_stops) = (0, 0, 0);
    for (stopped, &time) in stops.iter().enumerate() {
        while let Some(&start) = starts.get(started).filter(|&&start| start < time) {
            sum_of_starts += u128::from(start);
            started += 1;
        }
        let work = (started - stopped) as u128 * u128::from(time) + sum_of_stops - sum_of_starts;
        if work > machines as u128 * u128::from(time - from) {
            return true;
        }
        sum_of_stops += u128::from(time);
    }
    false
}
