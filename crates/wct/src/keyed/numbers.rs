//! The one way from real numbers to an instance of integers.
//!
//! Times and weights are each multiplied by a power of ten. That is exact if the total then stays
//! below 2^63. Otherwise the numbers are rounded so that the total is at most 2^53. Adding them up
//! as floats would keep no more digits than that, and it leaves room for the shift of negative
//! weights. A pass stops as soon as its total is too large, and the first scale tried is one at
//! which the largest number fits, so O(n log n) at worst.

use wct_sched::{Error, Instance, JobId, Rank, Shift};

use super::decimal::{Decimal, FLOAT_INTEGERS};
use super::scale::Scale;

/// An instance keeps its totals at or below this.
const MOST_UNITS: i128 = i64::MAX as i128;
/// A number of more digits is above [`MOST_UNITS`].
const MOST_DIGITS: i32 = 19;
/// Making room for the shift must leave the largest weight this many digits, or fail.
const FEWEST_WEIGHT_DIGITS: i32 = 6;

/// Jobs under dense ids, with exact numbers. No time may be negative.
#[derive(Clone, Debug, Default)]
pub struct Numbers {
    /// For each job. That of a running job is the time that it has left.
    pub durations: Vec<Decimal>,
    /// For each job.
    pub weights: Vec<Decimal>,
    /// For each job, or for none.
    pub releases: Vec<Decimal>,
    /// Pairs of which the first must end before the second starts.
    pub arcs: Vec<(JobId, JobId)>,
    /// Nothing starts before this.
    pub now: Decimal,
    /// The jobs that hold a machine then.
    pub running: Vec<JobId>,
    /// Whether it is an error if rounding leaves nothing of a duration or a weight.
    pub refuses_loss: bool,
    /// Whether the cost is the time at which all is done. The weights then play no part.
    pub is_for_makespan: bool,
}

/// The same jobs in integers.
#[derive(Clone, Debug)]
pub struct Scaled {
    /// The jobs.
    pub instance: Instance,
    /// What its integers stand for.
    pub scale: Scale,
    /// The jobs with a number that the scale does not hold exactly, by rising id.
    pub rounded: Vec<JobId>,
}

impl Scaled {
    /// The numbers that the instance stands for, to change and to scale again.
    pub fn numbers(&self) -> Numbers {
        let Self { instance, scale, .. } = self;
        let released = instance.jobs().filter(|_| instance.has_releases());
        Numbers {
            durations: instance.durations().iter().map(|&it| scale.time(it)).collect(),
            weights: instance.weights().iter().map(|&it| scale.weight(it)).collect(),
            releases: released.map(|job| scale.time(instance.release(job))).collect(),
            arcs: instance.dag().arcs().collect(),
            now: scale.time(instance.now()),
            running: instance.running().to_vec(),
            refuses_loss: false,
            is_for_makespan: instance.is_for_makespan(),
        }
    }
}

impl Numbers {
    /// Checks the jobs, at a scale that is no coarser than `coarsest`.
    ///
    /// # Errors
    ///
    /// As for an instance. A total is too large if it does not fit even at that scale.
    pub fn scaled(mut self, mut coarsest: Scale) -> Result<Scaled, Error> {
        if self.is_for_makespan {
            self.weights.fill(Decimal::default());
            coarsest.weight_places = 0;
        }
        let time_places = self.time_places(coarsest.time_places);
        // A time that is too large saturates, and the instance then refuses it.
        let time = |units: i128| u64::try_from(units).unwrap_or(u64::MAX);
        let durations: Vec<u64> =
            self.durations.iter().map(|&it| time(work_units(it, time_places))).collect();
        let weight_places = self.weight_places(&durations, coarsest.weight_places);
        let scale = Scale { time_places, weight_places };
        let rounded = self.rounded(scale);
        if let Some(&job) =
            rounded.iter().find(|&&job| self.refuses_loss && self.is_lost(job, scale))
        {
            return Err(Error::TooSmall { job });
        }

        let Self { durations: decimals, weights, releases, arcs, now, running, .. } = self;
        drop(decimals);
        let mut builder = Instance::builder();
        builder.reserve(durations.len(), 0).arcs(arcs);
        for (duration, weight) in durations.into_iter().zip(weights) {
            builder.unnamed_job(duration, weight.in_places(weight_places));
        }
        for (release, job) in releases.into_iter().zip(0..) {
            builder.release(JobId::new(job), time(release.in_places(time_places)));
        }
        let mut instance = builder.build()?;
        if self.is_for_makespan {
            instance = instance.for_makespan();
        }
        if now.signum() > 0 || !running.is_empty() {
            let running = Vec::from_iter(running.iter().map(|&job| (job, instance.duration(job))));
            instance = instance.at(time(now.in_places(time_places)), &running)?;
        }
        Ok(Scaled { instance, scale, rounded })
    }

    fn has_penalties(&self) -> bool {
        self.weights.iter().any(|weight| weight.signum() < 0)
    }

    fn time_places(&self, least: i32) -> i32 {
        // The shift is at least the total duration, and has to fit beside the weights.
        let room = if self.has_penalties() { MOST_UNITS / 2 } else { MOST_UNITS };
        let dates = self.releases.iter().chain([&self.now]);
        let fits = |places, limit: i128| {
            let latest = dates.clone().map(|date| date.in_places(places)).max();
            let units = self.durations.iter().map(|&duration| work_units(duration, places));
            is_within(latest.into_iter().chain(units), limit.min(room))
        };
        most_that_fit(self.durations.iter().chain(dates.clone()), least, fits)
    }

    /// `durations` are already in units.
    fn weight_places(&self, durations: &[u64], least: i32) -> i32 {
        let needs_shift = self.has_penalties()
            && is_within(durations.iter().map(|&duration| duration.into()), MOST_UNITS);
        let fits = |places, limit| {
            let units = self.weights.iter().map(|weight| weight.in_places(places));
            let ranks = units.clone().zip(durations).map(|(w, &p)| Rank::new(p, w as i64));
            is_within(units.map(i128::saturating_abs), limit)
                && (!needs_shift || Shift::of(ranks).is_ok())
        };
        let weights = self.weights.iter();
        let telling = largest_magnitude(weights.clone()).map_or(0, |it| FEWEST_WEIGHT_DIGITS - it);
        most_that_fit(weights.clone(), telling.min(needed_places(weights).max(0)).max(least), fits)
    }

    fn is_lost(&self, job: JobId, scale: Scale) -> bool {
        let vanishes =
            |number: &Decimal, places| number.signum() != 0 && number.in_places(places) == 0;
        vanishes(&self.durations[job.index()], scale.time_places)
            || self.weights.get(job.index()).is_some_and(|it| vanishes(it, scale.weight_places))
    }

    fn rounded(&self, Scale { time_places, weight_places }: Scale) -> Vec<JobId> {
        let is_exact = |job: usize| {
            self.durations[job].is_exact_in(time_places)
                && self.weights.get(job).is_none_or(|weight| weight.is_exact_in(weight_places))
                && self.releases.get(job).is_none_or(|date| date.is_exact_in(time_places))
        };
        let jobs = (0..self.durations.len()).filter(|&job| !is_exact(job));
        jobs.map(|job| JobId::new(job as u32)).collect()
    }
}

/// A duration in units. Work never rounds to a milestone, which would need no machine.
#[inline]
fn work_units(duration: Decimal, places: i32) -> i128 {
    duration.in_places(places).max(duration.signum().into())
}

/// The exact places if they fit, or else the most at which the total is a float. Where nothing down
/// to `least` fits, building the instance will name the job at which the total overflows.
fn most_that_fit<'a>(
    numbers: impl Iterator<Item = &'a Decimal> + Clone,
    least: i32,
    fits: impl Fn(i32, i128) -> bool,
) -> i32 {
    let needed = needed_places(numbers.clone()).max(least);
    // Whole numbers stay as they are, unless they fit only without their last zeros.
    [needed.max(0), needed].into_iter().find(|&it| fits(it, MOST_UNITS)).unwrap_or_else(|| {
        let highest = largest_magnitude(numbers).map_or(0, |size| MOST_DIGITS - size).min(needed);
        (least..=highest).rev().find(|&places| fits(places, FLOAT_INTEGERS.into())).unwrap_or(least)
    })
}

fn needed_places<'a>(numbers: impl Iterator<Item = &'a Decimal>) -> i32 {
    numbers.filter(|number| number.signum() != 0).map(|number| number.places()).max().unwrap_or(0)
}

fn largest_magnitude<'a>(numbers: impl Iterator<Item = &'a Decimal>) -> Option<i32> {
    numbers.filter_map(|number| number.magnitude()).max()
}

fn is_within(mut sizes: impl Iterator<Item = i128>, limit: i128) -> bool {
    sizes.try_fold(0_i128, |sum, size| sum.checked_add(size).filter(|&sum| sum <= limit)).is_some()
}
