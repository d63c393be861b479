//! The window bound.
//!
//! Count a running job's weight as done in proportion. Then an order costs Σ p·w/2 plus the area
//! between the total weight and the weight that is done at each time. The Sidney bound caps the
//! weight done by one envelope for all times. Within a short window of time more is known: a job
//! whose descendants need all the time after the window's start is done, and one whose ancestors
//! need all the time up to its end has not begun. The envelope of the other jobs is a lower cap.
//!
//! Each step decomposes the undecided jobs of one window, and leaves its two halves for later steps.
//! The windows whose parents gained most for their work come first. In a deep graph few jobs are
//! undecided in a short window, so the bound gets close in nearly linear time.

use std::collections::BinaryHeap;

use wct_flow::parallel::MIN_PARALLEL_ITEMS;
use wct_sched::{Budget, Instance};

use super::heads::{Towards, expected_work, most_work_before, work_towards};
use crate::declined::Declined;
use crate::envelope::{Envelope, Point};

/// The first horizon for the work among ancestors and descendants, and by how much it grows.
const FIRST_HORIZON: usize = 2048;
const HORIZON_FACTOR: usize = 4;
/// A longer horizon is tried only if the last one narrowed the jobs' time ranges by more than one
/// part in this many.
const HORIZON_GAIN_DIVISOR: u128 = 50;
/// The bound is not tried if ancestors hold the average job back by less than one part in this many
/// of all time.
const SHALLOW_DIVISOR: u128 = 1000;
const FIRST_WINDOWS: u64 = 4;
/// A window that gained nothing may have halves that do. It counts as having gained one part in
/// this many of its area over that of the best order.
const HOPE_DIVISOR: u128 = 64;
/// Telling this many jobs apart as done, undecided or not begun is one unit of work.
const JOBS_SCANNED_PER_WORK: u64 = 3;

/// A stretch of time that is still to be looked at. The greatest `promise` comes first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Window {
    promise: u128,
    start: u64,
    end: u64,
    /// At least twice the integral of the weight that any order has done, over the window.
    area: u128,
}

/// When each job can run.
struct Ranges {
    earliest_starts: Vec<u64>,
    latest_ends: Vec<u64>,
}

impl Ranges {
    fn new(instance: &Instance, horizon: usize, budget: &mut Budget) -> Result<Self, Declined> {
        let sweep = |towards, budget: &mut Budget| work_towards(instance, towards, horizon, budget);
        let (mut earliest_starts, mut latest_ends) = {
            let [heads, tails] =
                side_by_side(instance, budget, [Towards::Ancestors, Towards::Descendants], sweep);
            (heads?, tails?)
        };
        for (job, &duration) in instance.durations().iter().enumerate() {
            earliest_starts[job] -= duration;
            latest_ends[job] = instance.total_duration() - (latest_ends[job] - duration);
        }
        Ok(Self { earliest_starts, latest_ends })
    }

    fn total_length(&self) -> u128 {
        let ranges = self.earliest_starts.iter().zip(&self.latest_ends);
        ranges.map(|(start, end)| u128::from(end - start)).sum()
    }
}

pub(crate) struct WindowBound {
    ranges: Option<Ranges>,
    /// The horizon to try next, if one is worth it.
    next_horizon: Option<usize>,
    windows: BinaryHeap<Window>,
    /// The sum of the areas of the windows, which together cover all time.
    area: u128,
    /// Twice the cost that an area of 0 would mean.
    doubled_base: u128,
    /// The corners of the weight that is done when the jobs run by number, which is a good order.
    guide: Vec<Corner>,
    envelopes: [Envelope; 2],
    work: u64,
}

impl WindowBound {
    /// Whether the graph is deep enough for a window to decide more than a few jobs.
    pub(crate) fn suits(instance: &Instance) -> bool {
        let all_time = product(instance.len() as u64, instance.total_duration());
        most_work_before(instance) > all_time / SHALLOW_DIVISOR
    }

    /// The jobs of `instance` must be numbered in topological order.
    pub(crate) fn new(instance: &Instance) -> Self {
        let (duration, weight) = (instance.total_duration(), instance.total_gain());
        let cut = |index: u64| {
            (u128::from(duration) * u128::from(index) / u128::from(FIRST_WINDOWS)) as u64
        };
        let window = |index| {
            let (start, end) = (cut(index), cut(index + 1));
            Window { promise: u128::MAX, start, end, area: 2 * product(end - start, weight) }
        };
        let jobs = || (0..instance.len()).map(|job| Point::of_job(instance, job));
        let area = 2 * product(duration, weight);
        Self {
            ranges: None,
            next_horizon: Some(FIRST_HORIZON),
            windows: (0..FIRST_WINDOWS).map(window).filter(|w| w.start < w.end).collect(),
            area,
            doubled_base: area + jobs().map(|own| product(own.time, own.weight)).sum::<u128>(),
            guide: corners(Point::default(), jobs()),
            envelopes: Default::default(),
            work: 0,
        }
    }

    /// No order costs less.
    pub(crate) fn bound(&self) -> u128 {
        self.doubled_base.saturating_sub(self.area).div_ceil(2)
    }

    /// The work that it has had.
    pub(crate) fn work(&self) -> u64 {
        self.work
    }

    /// Windows that are much shorter than a job gain nothing more.
    pub(crate) fn is_finished(&self) -> bool {
        self.windows.is_empty() || self.windows.len() > 2 * self.guide.len() + 64
    }

    /// Looks at two windows, or further for the jobs' ancestors and descendants.
    pub(crate) fn step(
        &mut self,
        instance: &Instance,
        budget: &mut Budget,
    ) -> Result<(), Declined> {
        let spent_before = budget.spent();
        let is_due = |&horizon: &usize| expected_work(instance, horizon) <= self.work;
        let outcome = match self.next_horizon {
            Some(horizon) if self.ranges.is_none() || is_due(&horizon) => {
                self.look_further(instance, horizon, budget)
            }
            _ => self.split_windows(instance, budget),
        };
        self.work += budget.spent() - spent_before;
        outcome
    }

    fn look_further(
        &mut self,
        instance: &Instance,
        horizon: usize,
        budget: &mut Budget,
    ) -> Result<(), Declined> {
        let ranges = Ranges::new(instance, horizon, budget)?;
        let has_gained = self.ranges.as_ref().is_none_or(|old| {
            let length = old.total_length();
            ranges.total_length() < length - length / HORIZON_GAIN_DIVISOR
        });
        self.next_horizon =
            (has_gained && horizon < instance.len()).then_some(horizon * HORIZON_FACTOR);
        self.ranges = Some(ranges);
        Ok(())
    }

    fn split_windows(&mut self, instance: &Instance, budget: &mut Budget) -> Result<(), Declined> {
        let Self { ranges: Some(ranges), windows, envelopes, guide, .. } = self else {
            return Ok(());
        };
        let tasks = envelopes.each_mut().map(|envelope| (windows.pop(), envelope));
        let look_at = |(window, envelope): (Option<Window>, _), budget: &mut Budget| {
            window.map(|window| (window, split(window, instance, ranges, guide, envelope, budget)))
        };
        let mut outcome = Ok(());
        for (window, halves) in side_by_side(instance, budget, tasks, look_at).into_iter().flatten()
        {
            match halves {
                Ok(halves) => {
                    self.area = self.area - window.area + halves[0].area + halves[1].area;
                    // A window of one unit of time has been looked at for good.
                    self.windows
                        .extend(halves.into_iter().filter(|_| window.end - window.start > 1));
                }
                Err(declined) => {
                    self.windows.push(window);
                    outcome = Err(declined);
                }
            }
        }
        outcome
    }
}

/// The two halves of `window`, with their areas under its own envelope.
fn split(
    window: Window,
    instance: &Instance,
    ranges: &Ranges,
    guide: &[Corner],
    envelope: &mut Envelope,
    budget: &mut Budget,
) -> Result<[Window; 2], Declined> {
    let Window { start, end, .. } = window;
    let mut done = Point::default();
    let undecided = (0..instance.len()).filter(|&job| {
        let is_done = ranges.latest_ends[job] <= start;
        if is_done {
            done = done + Point::of_job(instance, job);
        }
        !is_done && ranges.earliest_starts[job] < end
    });
    envelope.solve(instance, undecided, budget)?;
    budget.spend(instance.len() as u64 / JOBS_SCANNED_PER_WORK);
    let cap = corners(done, envelope.blocks().iter().map(Point::of_block));

    let middle = start + (end - start) / 2;
    let area = area_between(&cap, start, middle) + area_between(&cap, middle, end);
    // The first windows only knew the total weight, so their gain says nothing.
    let hope = area.saturating_sub(area_between(guide, start, end));
    let gain = window.area.saturating_sub(area).min(hope);
    let worth = gain + hope / HOPE_DIVISOR;
    let promise = worth.saturating_mul(1 << 16) / u128::from(budget.spent() + 1);
    let half = |(start, end)| Window { promise, start, end, area: area_between(&cap, start, end) };
    Ok([(start, middle), (middle, end)].map(half))
}

/// Runs two tasks, in parallel if the instance is large, and spends their work from `budget`.
fn side_by_side<T: Send, R: Send>(
    instance: &Instance,
    budget: &mut Budget,
    [first, second]: [T; 2],
    run: impl Fn(T, &mut Budget) -> R + Sync,
) -> [R; 2] {
    let [mut a, mut b] = [(); 2].map(|()| budget.fork(u64::MAX));
    let results = if instance.len() >= MIN_PARALLEL_ITEMS {
        rayon::join(|| run(first, &mut a), || run(second, &mut b)).into()
    } else {
        [run(first, &mut a), run(second, &mut b)]
    };
    budget.spend(a.spent() + b.spent());
    results
}

/// A corner of a rising, piecewise linear curve of weight over time.
#[derive(Clone, Copy)]
struct Corner {
    at: Point,
    /// Twice the area under the curve up to here.
    area: u128,
}

/// The curve that goes from `start` along these `segments`, and then stays level.
fn corners(start: Point, segments: impl Iterator<Item = Point>) -> Vec<Corner> {
    let mut last = Corner { at: start, area: 0 };
    let mut corners = vec![last];
    for segment in segments {
        last.area += product(segment.time, 2 * last.at.weight + segment.weight);
        last.at = last.at + segment;
        corners.push(last);
    }
    corners
}

/// Twice the area under a curve between two times that are not before its start, rounded up.
fn area_between(corners: &[Corner], start: u64, end: u64) -> u128 {
    if start == end {
        return 0;
    }
    let up_to = |time: u64, round_up: bool| {
        let index = corners.partition_point(|corner| corner.at.time <= time) - 1;
        let Corner { at, area } = corners[index];
        let elapsed = time - at.time;
        let triangle = corners.get(index + 1).map_or(0, |next| {
            // rise × elapsed² / run, in two steps that stay within 128 bits.
            let run = u128::from(next.at.time - at.time);
            let height = product(next.at.weight - at.weight, elapsed);
            let rest = height % run * u128::from(elapsed);
            height / run * u128::from(elapsed)
                + if round_up { rest.div_ceil(run) } else { rest / run }
        });
        area + 2 * product(elapsed, at.weight) + triangle
    };
    up_to(end, true) - up_to(start, false)
}

fn product(a: u64, b: u64) -> u128 {
    u128::from(a) * u128::from(b)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use wct_benches::generate;
    use wct_benches::small::optimum;
    use wct_benches::strategy::config;
    use wct_sched::{decompose, order_cost};

    use super::*;
    use crate::testing::{mixed, sorted};

    /// The highest bound on the way to the end. Every other step is stopped, and must lose nothing.
    fn highest_bound(instance: &Instance) -> u128 {
        let piece = sorted(instance);
        let mut windows = WindowBound::new(piece.instance());
        let mut highest = windows.bound();
        while !windows.is_finished() {
            let _ = windows.step(piece.instance(), &mut Budget::unlimited().with_stop(&|| true));
            highest = highest.max(windows.bound());
            windows.step(piece.instance(), &mut Budget::unlimited()).unwrap();
            highest = highest.max(windows.bound());
        }
        highest
    }

    proptest! {
        #![proptest_config(config(1500))]

        #[test]
        fn the_bound_is_true_after_every_step(instance in mixed(10)) {
            prop_assert!(highest_bound(&instance) <= optimum(&instance));
        }
    }

    #[test]
    fn a_quarter_of_the_gap_of_a_narrow_graph_is_closed() {
        let instance = generate("ladder", 600, 1).unwrap().instance().unwrap();
        let order = crate::order_by_ideals(&instance, usize::MAX, &mut Budget::unlimited());
        let best = order_cost(&instance, &order.unwrap());
        let sidney_gap = best - decompose(&instance).lower_bound().cast_unsigned();
        let gap = best.checked_sub(highest_bound(&instance)).unwrap();
        assert!(4 * gap < 3 * sidney_gap, "{gap} of {sidney_gap} is left");
    }
}
