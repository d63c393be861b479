//! Local search on one machine.
//!
//! An interval of an order is an instance of its own: reordering it changes no end time outside it.
//! Each round cuts the order into intervals, and applies one kind of move to all of them in
//! parallel. The kind, and the length of the intervals, are drawn so that those which lately saved
//! most for their work come up most often. The cuts depend on the seed alone, and an interval is
//! changed only if that saves something, so the result is the same on any number of threads.

mod regroup;
mod shift;
mod stretch;

use fastrand::Rng;
use rayon::prelude::*;

use self::stretch::Stretch;
use crate::model::validate;
use crate::{Budget, Instance, JobId, OrderError, order_cost};

/// A round does about this much work, if the order is long enough.
const ROUND_WORK: usize = 6_000_000;
/// Rounds with less work stay on their thread.
const SHARED_WORK: usize = 400_000;

#[derive(Clone, Copy, Debug)]
enum Move {
    /// Decompose the interval, and parts of it.
    Regroup,
    /// Shift jobs by up to `reach` places while that saves anything.
    Descend { reach: usize },
    /// Shift jobs by up to `reach` places, with noise that fades over this many sweeps.
    Anneal { reach: usize, sweeps: usize },
}

/// A move, the length of interval that it is applied to, and how it has been doing.
#[derive(Clone, Debug)]
struct Arm {
    kind: Move,
    span: usize,
    /// Where in the order its next round starts.
    cursor: usize,
    /// Its recent savings and work. Older rounds fade.
    saved: u128,
    work: u64,
    total_work: u64,
}

impl Arm {
    /// About the work for each job, in an order of this length.
    fn job_work(&self, len: usize) -> usize {
        match self.kind {
            Move::Regroup => 200,
            Move::Descend { reach } => 2 * reach.min(len),
            Move::Anneal { reach, sweeps } => 2 * reach * sweeps,
        }
    }

    /// How many jobs a round covers, if there are that many.
    fn covered(&self) -> usize {
        (ROUND_WORK / self.job_work(usize::MAX)).max(2 * self.span)
    }
}

/// An order that only gets better.
///
/// ```
/// use wct_sched::{Budget, Instance, LocalSearch, greedy_order};
///
/// let mut jobs = Instance::builder();
/// jobs.job("quick win", 3, 1);
/// let (prep, launch) = (jobs.job("prep", 4, 0), jobs.job("launch", 1, 20));
/// jobs.before(prep, launch);
/// let instance = jobs.build()?;
///
/// let mut search = LocalSearch::new(&instance, greedy_order(&instance), 1)?;
/// assert_eq!(search.cost(), 163);
/// search.run(&mut Budget::unlimited().with_work(10_000));
/// assert_eq!(search.cost(), 108);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct LocalSearch<'a> {
    instance: &'a Instance,
    order: Vec<JobId>,
    cost: u128,
    rng: Rng,
    arms: Vec<Arm>,
    /// The work given to arms for the sake of trying them.
    explored: u64,
}

impl<'a> LocalSearch<'a> {
    /// Starts from a valid order of all jobs. Release dates are ignored.
    pub fn new(instance: &'a Instance, order: Vec<JobId>, seed: u64) -> Result<Self, OrderError> {
        validate(instance, &order)?;
        let len = order.len();
        let spans = std::iter::successors(Some(len), |span| Some(span / 4));
        let regroups = spans.take_while(|&span| span >= 12).map(|span| (Move::Regroup, span));
        let descents = [16, 128, 1024].map(|reach| (Move::Descend { reach }, 4 * reach + 200));
        let anneals =
            [(24, 12, 400), (24, 60, 400), (24, 400, 400), (160, 30, 1600), (160, 150, 1600)];
        let anneals = anneals.into_iter().filter(|&(reach, ..)| reach < len.max(25));
        let anneals = anneals.map(|(reach, sweeps, span)| (Move::Anneal { reach, sweeps }, span));
        let arm = |(kind, span): (Move, usize)| Arm {
            kind,
            span,
            cursor: 0,
            saved: 0,
            work: 0,
            total_work: 0,
        };
        let arms = regroups.chain(descents).chain(anneals).map(arm).collect();
        let cost = order_cost(instance, &order);
        Ok(Self { instance, order, cost, rng: Rng::with_seed(seed), arms, explored: 0 })
    }

    /// The best order so far.
    pub fn order(&self) -> &[JobId] {
        &self.order
    }

    /// The [`order_cost`] of that order.
    pub fn cost(&self) -> u128 {
        self.cost
    }

    /// Goes on from `order` if it is valid and costs less.
    pub fn offer(&mut self, order: &[JobId]) {
        let cost = order_cost(self.instance, order);
        if cost < self.cost && validate(self.instance, order).is_ok() {
            (self.order, self.cost) = (order.to_vec(), cost);
        }
    }

    /// Shifts jobs while that saves anything, and no more: a quick way to a fair order.
    pub fn descend(&mut self, budget: &mut Budget) {
        let mut stretch = Stretch::new(self.instance, self.order.iter().copied());
        self.cost -= stretch.descend(64, budget);
        self.order = stretch.order().collect();
    }

    /// Searches until the budget runs out, on the current rayon pool. It can be called again.
    /// A round that has begun is ended only by the stop function, so a limit on work is overrun.
    pub fn run(&mut self, budget: &mut Budget) {
        while self.order.len() > 1 && budget.spend(100) {
            let arm = self.choose_arm();
            self.round(arm, budget);
        }
        debug_assert_eq!(self.cost, order_cost(self.instance, &self.order));
    }

    /// An arm in proportion to its recent savings for its work. With a quarter of the work, or all of
    /// it when nothing pays, the arm that will have had least after its next round.
    fn choose_arm(&mut self) -> usize {
        let rate = |arm: &Arm| (arm.saved.saturating_mul(1 << 24) / u128::from(arm.work + 1)) >> 8;
        let rates: Vec<u128> = self.arms.iter().map(rate).collect();
        let (total, len): (u128, _) = (rates.iter().sum(), self.order.len());
        let round_work = |arm: &Arm| (arm.covered().min(len) * arm.job_work(len)) as u64;
        let neglected =
            self.arms.iter().enumerate().min_by_key(|(_, arm)| arm.total_work + round_work(arm));
        if let Some((index, arm)) = neglected
            && (total == 0 || 4 * self.explored <= self.arms.iter().map(|arm| arm.total_work).sum())
        {
            self.explored += if total == 0 { 0 } else { round_work(arm) };
            return index;
        }
        let mut draw = self.rng.u128(..total);
        let is_drawn = |&rate: &u128| draw.checked_sub(rate).map(|left| draw = left).is_none();
        rates.iter().position(is_drawn).unwrap_or(0)
    }

    fn round(&mut self, arm: usize, budget: &mut Budget) {
        let Self { instance, order, rng, arms, .. } = self;
        let arm = &mut arms[arm];
        let (kind, span, whole) = (arm.kind, arm.span, order.len());
        let (job_work, covered) = (arm.job_work(whole), arm.covered());
        let (mut rest, mut intervals) = (&mut order[arm.cursor..], Vec::new());
        let mut taken = 0;
        while !rest.is_empty() && taken < covered {
            let least = if arm.cursor + taken == 0 { 1 } else { span / 2 + 1 };
            let most = if span == whole { whole } else { span + span / 2 };
            let len = rng.usize(least..=most.max(least)).min(rest.len());
            let interval;
            (interval, rest) = rest.split_at_mut(len);
            intervals.push((interval, rng.u64(..)));
            taken += len;
        }
        arm.cursor = (arm.cursor + taken) % whole;

        let parent = &*budget;
        let improve = |(interval, seed): (&mut [JobId], u64)| {
            let mut budget =
                parent.fork(0).with_work((4 * job_work * interval.len() + 5000) as u64);
            (improve(instance, interval, kind, seed, &mut budget), budget.spent())
        };
        let add = |a: (u128, u64), b: (u128, u64)| (a.0 + b.0, a.1 + b.1);
        let (saved, work) = if taken * job_work < SHARED_WORK || whole < 256 {
            intervals.into_iter().map(improve).fold((0, 0), add)
        } else {
            intervals.into_par_iter().map(improve).reduce(|| (0, 0), add)
        };
        budget.spend(work);
        self.cost -= saved;
        (arm.saved, arm.work) = (arm.saved / 2 + saved, arm.work / 2 + work);
        arm.total_work += work;
    }
}

/// Applies one kind of move to an interval of a valid order, and returns what that saved.
fn improve(
    instance: &Instance,
    interval: &mut [JobId],
    kind: Move,
    seed: u64,
    budget: &mut Budget,
) -> u128 {
    if interval.len() < 2 || !budget.spend(0) {
        return 0;
    }
    let Ok(part) = instance.bare_subset(interval) else { return 0 };
    budget.spend(200 + 10 * (part.len() + part.dag().arc_count()) as u64);
    let (mut stretch, mut rng) = (Stretch::new(&part, part.jobs()), Rng::with_seed(seed));
    let before = stretch.cost(0..part.len());
    match kind {
        Move::Regroup => stretch.regroup_parts(&mut rng, budget),
        Move::Descend { reach } => _ = stretch.descend(reach, budget),
        Move::Anneal { reach, sweeps } => stretch.anneal(reach, sweeps, &mut rng, budget),
    }
    let saved = before.saturating_sub(stretch.cost(0..part.len()));
    if saved > 0 {
        let reordered: Vec<JobId> = stretch.order().map(|job| interval[job.index()]).collect();
        interval.copy_from_slice(&reordered);
    }
    saved
}
