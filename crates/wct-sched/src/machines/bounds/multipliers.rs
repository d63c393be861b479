//! Looks for multipliers that make the Lagrangian bound high, by gradient ascent in floats.
//!
//! Each step lets every job pick its cheapest start. The price of a cell then rises if the jobs
//! overfill it, and a job hands more weight to the predecessors that end latest and keeps more if
//! its own start is later still. A key job hands more to its group if it is later there.
//! Steps are scaled by the recent size of each gradient, as in Adam
//! (Kingma and Ba, 2015). Only the four basic operations and square roots are used, so every
//! platform finds the same. A step takes O(n · cells + arcs).

use std::ops::Range;

use super::cheapest_start::{Rents, Tenant};
use super::key_jobs::KeyJobs;
use super::prices::Prices;
use crate::{Budget, Instance, JobId, Schedule};

/// The largest steps, as parts of a cell's usual price and of a share.
const PRICE_STEP: f64 = 0.02;
const SHARE_STEP: f64 = 0.2;
/// Shares change by factors, so one that reached 0 could never grow again.
const LEAST_SHARE: f64 = 1e-5;
/// At first a job keeps this share of its weight, and hands that one on in equal parts.
const FIRST_KEPT: f64 = 0.7;
const FIRST_HANDED: f64 = 0.3;
/// The first prices, as a part of the usual ones.
const FIRST_PRICE: f64 = 0.8;
/// Time is cut into as many cells as keep jobs × cells near this, within these limits.
const JOB_CELLS: u64 = 200_000;
const FEWEST_CELLS: u64 = 96;
const MOST_CELLS: u64 = 256;

/// A value, with running means of its gradient and of that gradient's square.
#[derive(Clone, Copy, Debug)]
struct Variable {
    value: f64,
    mean: f64,
    square: f64,
}

impl Variable {
    /// The part that the newest gradient has in each mean.
    const MEAN_RATE: f64 = 0.2;
    const SQUARE_RATE: f64 = 0.02;
    /// Keeps the divisor above 0.
    const TINY: f64 = 1e-30;

    fn new(value: f64) -> Self {
        Self { value, mean: 0.0, square: 0.0 }
    }

    /// Takes in a gradient, and returns a direction of about unit size.
    #[inline]
    fn direction(&mut self, gradient: f64) -> f64 {
        self.mean += Self::MEAN_RATE * (gradient - self.mean);
        self.square += Self::SQUARE_RATE * (gradient * gradient - self.square) + Self::TINY;
        self.mean / self.square.sqrt()
    }
}

/// What the jobs do at the present multipliers.
struct Response {
    starts: Vec<f64>,
    /// Indexed by job, and only of meaning for key jobs.
    starts_in_groups: Vec<f64>,
    /// The mean number of jobs that run in each cell.
    loads: Vec<f64>,
}

/// Times are in cells, and weights are parts of the total weight.
#[derive(Clone, Debug)]
pub(super) struct Multipliers {
    /// The length of a cell.
    cell: u64,
    machines: f64,
    prices: Vec<Variable>,
    /// The usual size of the price of each cell.
    usual_prices: Vec<f64>,
    /// For each job, the share of its weight that it keeps, one for each predecessor, and for a key
    /// job one for its group.
    shares: Vec<Variable>,
    first_shares: Vec<usize>,
}

impl Multipliers {
    /// Starts from what a machine's time is worth in `schedule`: its share of the weight left.
    pub(super) fn new(
        instance: &Instance,
        machines: usize,
        groups: &[KeyJobs],
        schedule: &Schedule,
    ) -> Self {
        let horizon = horizon(instance, schedule);
        let cells = (JOB_CELLS / instance.len().max(1) as u64).clamp(FEWEST_CELLS, MOST_CELLS);
        let cell = horizon.div_ceil(cells);
        let mut usual_prices = vec![0.0; horizon.div_ceil(cell) as usize];
        for slot in schedule.slots().iter().filter(|slot| slot.end() <= horizon) {
            let weight = instance.gain(slot.job()) as f64 / instance.total_gain().max(1) as f64;
            let last_cell = slot.end().saturating_sub(1) / cell;
            usual_prices[last_cell as usize] += weight / machines as f64;
        }
        for later in (1..usual_prices.len()).rev() {
            usual_prices[later - 1] += usual_prices[later];
        }
        let prices = usual_prices.iter().map(|&usual| Variable::new(FIRST_PRICE * usual)).collect();

        let keys: usize = groups.iter().map(|group| group.priced().len()).sum();
        let mut shares = Vec::with_capacity(instance.len() + instance.dag().arc_count() + keys);
        let mut first_shares = vec![0];
        for job in instance.jobs() {
            let is_key = groups.iter().any(|group| group.priced().contains(&job));
            let count = instance.predecessors(job).len() + usize::from(is_key);
            shares.push(Variable::new(if count == 0 { 1.0 } else { FIRST_KEPT }));
            shares.resize(shares.len() + count, Variable::new(FIRST_HANDED / count as f64));
            first_shares.push(shares.len());
        }
        Self { cell, machines: machines as f64, prices, usual_prices, shares, first_shares }
    }

    /// About the most memory that the multipliers of `instance` take, with a step or their bound.
    pub(super) fn bytes(instance: &Instance) -> u64 {
        let shares = instance.len() + instance.dag().arc_count();
        (shares * (size_of::<Variable>() + size_of::<u32>()) + instance.len() * 40) as u64
    }

    /// The work of one step.
    pub(super) fn step_work(&self, instance: &Instance, groups: &[KeyJobs]) -> u64 {
        let cells = self.prices.len();
        (instance.len() * (8 + cells / 4) + 3 * self.shares.len() + 4 * cells) as u64
            + groups.iter().map(|group| group.order_work(group.priced().len())).sum::<u64>()
    }

    /// Takes this many steps, from large to small. No job ends before its time in `ends`.
    pub(super) fn ascend(
        &mut self,
        instance: &Instance,
        ends: &[u64],
        groups: &[KeyJobs],
        steps: u64,
        budget: &mut Budget,
    ) {
        for steps_left in (1..=steps).rev() {
            let left = steps_left as f64 / steps as f64;
            let Some(response) = self.respond(instance, ends, groups, budget) else {
                return;
            };
            self.move_prices(&response.loads, PRICE_STEP * left * left);
            self.move_shares(instance, response, SHARE_STEP * left * left);
        }
    }

    /// The multipliers as integers, as finely as leaves room for the bound's sums.
    pub(super) fn rounded(&self, instance: &Instance) -> Prices<'_> {
        const SPARE_BITS: u32 = 8;
        const FINEST: u32 = 30;
        let horizon = u128::from(self.cell) * self.prices.len() as u128;
        let largest_cost = u128::from(instance.total_gain()) * horizon;
        let shift = largest_cost.leading_zeros().saturating_sub(SPARE_BITS).min(FINEST);
        let unit = instance.total_gain() as f64 * f64::from(1 << shift);
        Prices {
            shift,
            cell: self.cell,
            prices: self.prices.iter().map(|price| (price.value * unit) as u128).collect(),
            first_shares: &self.first_shares,
            shares: self
                .shares
                .iter()
                .map(|share| (share.value * f64::from(u32::MAX)) as u32)
                .collect(),
        }
    }

    fn shares_of(&self, job: JobId) -> Range<usize> {
        self.first_shares[job.index()]..self.first_shares[job.index() + 1]
    }

    /// Lets each job take its cheapest start. `None` if the budget runs out.
    fn respond(
        &self,
        instance: &Instance,
        ends: &[u64],
        groups: &[KeyJobs],
        budget: &mut Budget,
    ) -> Option<Response> {
        let cells = self.prices.len();
        let in_cells = |time: u64| time as f64 / self.cell as f64;
        let mut rents = Rents::new(self.prices.iter().map(|price| price.value as f32));
        let total = instance.total_gain().max(1) as f64;
        let mut weights: Vec<f64> =
            instance.gains().iter().map(|&weight| weight as f64 / total).collect();
        let mut starts = vec![0.0; instance.len()];
        // How the load changes from each cell to the next.
        let mut loads = vec![0.0; cells + 2];
        let mut change_load = |time: f64, change: f64| {
            let time = time.min(cells as f64);
            let fraction = time - (time as usize) as f64;
            loads[time as usize] += change * (1.0 - fraction);
            loads[time as usize + 1] += change * fraction;
        };
        // Successors come first, so a job has all its weight by its turn.
        for &job in instance.dag().topological_order().iter().rev() {
            let shares = &self.shares[self.shares_of(job)];
            let weight = weights[job.index()];
            for (before, share) in instance.predecessors(job).iter().zip(&shares[1..]) {
                weights[before.index()] += weight * share.value;
            }
            let head = in_cells(ends[job.index()] - instance.duration(job));
            let length = in_cells(instance.duration(job)).min(cells as f64);
            let pays_no_rent = head >= cells as f64 || length == 0.0;
            let start = if pays_no_rent || instance.is_running(job) {
                head
            } else {
                let weight = (weight * shares[0].value) as f32;
                rents
                    .cheapest_start(Tenant { weight, head: head as f32, length: length as f32 })
                    .into()
            };
            starts[job.index()] = start;
            change_load(start, 1.0);
            change_load(start + length, -1.0);
            if !budget.spend((8 + cells / 4 + 3 * shares.len()) as u64) {
                return None;
            }
        }
        for cell in 1..cells {
            loads[cell] += loads[cell - 1];
        }
        let starts_in_groups = self.order_groups(instance, ends, groups, &weights, budget);
        Some(Response { starts, starts_in_groups, loads })
    }

    /// The start of each key job in the cheapest order of its group, given each job's whole weight.
    fn order_groups(
        &self,
        instance: &Instance,
        ends: &[u64],
        groups: &[KeyJobs],
        weights: &[f64],
        budget: &mut Budget,
    ) -> Vec<f64> {
        let mut starts = vec![0.0; if groups.is_empty() { 0 } else { instance.len() }];
        for group in groups {
            let keys = group.priced();
            let handed = |&job: &JobId| {
                weights[job.index()] * self.shares[self.shares_of(job).end - 1].value
            };
            let handed: Vec<f64> = keys.iter().map(handed).collect();
            let add =
                |cost: f64, key: usize, start: u64| cost + handed[key] * start.cast_signed() as f64;
            let cheapest = group.cheapest_order(instance, ends, keys.len(), add);
            for (job, start) in keys.iter().zip(cheapest.starts) {
                starts[job.index()] = start as f64 / self.cell as f64;
            }
            budget.spend(group.order_work(keys.len()));
        }
        starts
    }

    fn move_prices(&mut self, loads: &[f64], rate: f64) {
        for ((price, load), usual) in self.prices.iter_mut().zip(loads).zip(&self.usual_prices) {
            let change = rate * usual * price.direction(load - self.machines);
            price.value = (price.value + change).max(0.0);
        }
    }

    /// A unit of weight earns the job's start if it is kept, and if it is handed on, what it earns
    /// at that predecessor plus the predecessor's duration. Shares grow where it earns most.
    fn move_shares(&mut self, instance: &Instance, response: Response, rate: f64) {
        // Each start turns into what a unit that is handed to that job earns.
        let mut earnings = response.starts;
        let mut offers = Vec::new();
        for &job in instance.dag().topological_order() {
            let own = self.shares_of(job);
            let shares = &mut self.shares[own];
            offers.clear();
            offers.push(earnings[job.index()]);
            offers.extend(instance.predecessors(job).iter().map(|before| earnings[before.index()]));
            let is_key = shares.len() > offers.len();
            if is_key {
                offers.push(response.starts_in_groups[job.index()]);
            }
            let mean: f64 =
                shares.iter().zip(&offers).map(|(share, offer)| share.value * offer).sum();
            earnings[job.index()] = mean + instance.duration(job) as f64 / self.cell as f64;

            let mut sum = 0.0;
            for (share, offer) in shares.iter_mut().zip(&offers) {
                let change = rate * share.direction(offer - mean).clamp(-2.0, 2.0);
                // The first terms of e^change, since `exp` differs between platforms.
                let factor = 1.0 + change + change * change / 2.0;
                share.value = (share.value * factor).max(LEAST_SHARE);
                sum += share.value;
            }
            shares.iter_mut().for_each(|share| share.value /= sum);
        }
    }
}

/// Machine time has a price until the last job with weight ends. A schedule that idles for no
/// reason counts only as far as a sensible one could go, which is below 2^63.
fn horizon(instance: &Instance, schedule: &Schedule) -> u64 {
    let weighted = schedule.slots().iter().filter(|slot| instance.gain(slot.job()) > 0);
    let last_end = weighted.map(|slot| slot.end()).max().unwrap_or(0);
    last_end.min(instance.last_release() + instance.total_duration()).max(1)
}
