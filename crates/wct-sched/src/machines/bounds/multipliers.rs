//! Looks for multipliers that make the Lagrangian bound high, by gradient ascent in floats.
//!
//! Each step lets every job pick its cheapest start. The price of a cell then rises if the jobs
//! overfill it, and a job hands more weight to the predecessors that end latest and keeps more if
//! its own start is later still. Steps are scaled by the recent size of each gradient, as in Adam.
//! Only the four basic operations and square roots are used, so every machine finds the same.

use super::prices::Prices;
use crate::{Budget, Instance, Schedule};

/// The largest steps, as parts of a cell's usual price and of a share.
const PRICE_STEP: f64 = 0.02;
const SHARE_STEP: f64 = 0.2;

/// A value, with running means of its gradient and of that gradient's square.
#[derive(Clone, Copy, Debug)]
struct Variable {
    value: f64,
    mean: f64,
    square: f64,
}

impl Variable {
    fn new(value: f64) -> Self {
        Self { value, mean: 0.0, square: 0.0 }
    }

    /// Takes in a gradient, and returns a direction of about unit size.
    #[inline]
    fn direction(&mut self, gradient: f64) -> f64 {
        self.mean += 0.2 * (gradient - self.mean);
        self.square += 0.02 * (gradient * gradient - self.square) + 1e-30;
        self.mean / self.square.sqrt()
    }
}

/// Times are in cells, and weights are parts of the total weight.
#[derive(Clone, Debug)]
pub(super) struct Multipliers {
    cell: u64,
    machines: f64,
    prices: Vec<Variable>,
    /// The usual size of the price of each cell.
    scales: Vec<f64>,
    /// For each job, the share of its weight that it keeps, and then one for each predecessor.
    shares: Vec<Variable>,
    first_shares: Vec<usize>,
}

impl Multipliers {
    /// Starts from what a machine's time is worth in `schedule`: its share of the weight left.
    pub(super) fn new(instance: &Instance, machines: usize, schedule: &Schedule) -> Self {
        let weighty = schedule.slots().iter().filter(|slot| instance.weight(slot.job()) > 0);
        let horizon = weighty.map(|slot| slot.end()).max().unwrap_or(1).max(1);
        let cell = horizon.div_ceil((200_000 / instance.len().max(1) as u64).clamp(96, 256));
        let mut scales = vec![0.0; horizon.div_ceil(cell) as usize];
        for slot in schedule.slots().iter().filter(|slot| slot.end() <= horizon) {
            let weight = instance.weight(slot.job()) as f64 / instance.total_weight().max(1) as f64;
            scales[(slot.end().saturating_sub(1) / cell) as usize] += weight / machines as f64;
        }
        (1..scales.len()).rev().for_each(|at| scales[at - 1] += scales[at]);
        let (mut shares, mut first_shares) = (Vec::new(), vec![0]);
        for job in instance.jobs() {
            let count = instance.predecessors(job).len();
            shares.push(Variable::new(if count == 0 { 1.0 } else { 0.7 }));
            shares.resize(shares.len() + count, Variable::new(0.3 / count as f64));
            first_shares.push(shares.len());
        }
        let prices = scales.iter().map(|&scale| Variable::new(0.8 * scale)).collect();
        Self { cell, machines: machines as f64, prices, scales, shares, first_shares }
    }

    /// The work of one step.
    pub(super) fn step_work(&self, instance: &Instance) -> u64 {
        (instance.len() * (8 + self.prices.len() / 4)
            + 3 * self.shares.len()
            + 4 * self.prices.len()) as u64
    }

    /// Takes this many steps, from large to small.
    pub(super) fn ascend(
        &mut self,
        instance: &Instance,
        ends: &[u64],
        steps: u64,
        budget: &mut Budget,
    ) {
        for step in (1..=steps).rev() {
            let left = step as f64 / steps as f64;
            let Some((starts, loads)) = self.cheapest_starts(instance, ends, budget) else {
                return;
            };
            for ((price, load), scale) in self.prices.iter_mut().zip(loads).zip(&self.scales) {
                let change =
                    PRICE_STEP * left * left * scale * price.direction(load - self.machines);
                price.value = (price.value + change).max(0.0);
            }
            self.move_shares(instance, starts, SHARE_STEP * left * left);
        }
    }

    /// Each job's cheapest start, and the load that this puts on each cell.
    fn cheapest_starts(
        &self,
        instance: &Instance,
        ends: &[u64],
        budget: &mut Budget,
    ) -> Option<(Vec<f64>, Vec<f64>)> {
        let (cells, cell) = (self.prices.len(), self.cell as f64);
        let mut integrals = vec![0.0_f32; 2 * cells + 3];
        for at in 1..integrals.len() {
            integrals[at] =
                integrals[at - 1] + self.prices.get(at - 1).map_or(0.0, |price| price.value as f32);
        }
        let edges: Vec<f32> = (0..=cells).map(|edge| edge as f32).collect();
        let total = instance.total_weight().max(1) as f64;
        let mut weights: Vec<f64> =
            instance.weights().iter().map(|&weight| weight as f64 / total).collect();
        let (mut starts, mut costs) = (vec![0.0; instance.len()], vec![0.0; cells + 1]);
        let mut changes = vec![0.0; cells + 2];
        for &job in instance.dag().topological_order().iter().rev() {
            let (shares, all) =
                (&self.shares[self.first_shares[job.index()]..], weights[job.index()]);
            for (before, share) in instance.predecessors(job).iter().zip(&shares[1..]) {
                weights[before.index()] += all * share.value;
            }
            let head = (ends[job.index()] - instance.duration(job)) as f64 / cell;
            let length = (instance.duration(job) as f64 / cell).min(cells as f64);
            let weight = (all * shares[0].value) as f32;
            let start = if head >= cells as f64 || length == 0.0 {
                head
            } else {
                cheapest_start(&integrals, &edges, &mut costs, [weight, head as f32, length as f32])
                    .into()
            };
            starts[job.index()] = start;
            for (time, sign) in [(start, 1.0), (start + length, -1.0)] {
                let time = time.min(cells as f64);
                let part = time - (time as usize) as f64;
                changes[time as usize] += sign * (1.0 - part);
                changes[time as usize + 1] += sign * part;
            }
            if !budget.spend((11 + cells / 4 + 3 * instance.predecessors(job).len()) as u64) {
                return None;
            }
        }
        (1..cells).for_each(|at| changes[at] += changes[at - 1]);
        Some((starts, changes))
    }

    /// `times` turns from each job's start into what a unit of weight at that job earns.
    fn move_shares(&mut self, instance: &Instance, mut times: Vec<f64>, rate: f64) {
        let mut offers = Vec::new();
        for &job in instance.dag().topological_order() {
            let shares = &mut self.shares
                [self.first_shares[job.index()]..self.first_shares[job.index() + 1]];
            offers.clear();
            offers.push(times[job.index()]);
            offers.extend(instance.predecessors(job).iter().map(|before| times[before.index()]));
            let mean: f64 =
                shares.iter().zip(&offers).map(|(share, offer)| share.value * offer).sum();
            times[job.index()] = mean + instance.duration(job) as f64 / self.cell as f64;
            let mut sum = 0.0;
            for (share, offer) in shares.iter_mut().zip(&offers) {
                let change = rate * share.direction(offer - mean).clamp(-2.0, 2.0);
                share.value = (share.value * (1.0 + change + change * change / 2.0)).max(1e-5);
                sum += share.value;
            }
            shares.iter_mut().for_each(|share| share.value /= sum);
        }
    }

    /// The multipliers as integers, as finely as leaves room for the bound's sums.
    pub(super) fn rounded(&self, instance: &Instance) -> Prices {
        let most =
            u128::from(instance.total_weight()) * u128::from(self.cell) * self.prices.len() as u128;
        let shift = most.leading_zeros().saturating_sub(8).min(30);
        let unit = instance.total_weight() as f64 * f64::from(1 << shift);
        let handed = self.first_shares.windows(2).flat_map(|own| &self.shares[own[0] + 1..own[1]]);
        Prices {
            shift,
            cell: self.cell,
            prices: self.prices.iter().map(|price| (price.value * unit) as u128).collect(),
            shares: handed.map(|share| (share.value * f64::from(u32::MAX)) as u32).collect(),
        }
    }
}

/// The start from `head` on with the least weight × start + rent. `integrals` runs past the last
/// edge for as long again.
fn cheapest_start(
    integrals: &[f32],
    edges: &[f32],
    costs: &mut [f32],
    [weight, head, length]: [f32; 3],
) -> f32 {
    let integral = |time: f32| {
        let at = time as usize;
        integrals[at] + (time - at as f32) * (integrals[at + 1] - integrals[at])
    };
    let mut best = (weight * head + integral(head + length) - integral(head), head);
    let (whole, part) = (length as usize, length - (length as usize) as f32);
    for ends_on_edge in [false, true] {
        let offset = if ends_on_edge { length } else { 0.0 };
        let first = ((head + offset) as usize + 1).max(if ends_on_edge { whole + 1 } else { 0 });
        let Some(edges) = edges.get(first..) else { continue };
        let (near, far, sign) = if ends_on_edge {
            (first - whole, first - whole - 1, -1.0)
        } else {
            (first + whole, first + whole + 1, 1.0)
        };
        let costs = &mut costs[..edges.len()];
        let others = integrals[near..].iter().zip(&integrals[far..]);
        for (((cost, edge), own), (near, far)) in
            costs.iter_mut().zip(edges).zip(&integrals[first..]).zip(others)
        {
            *cost = weight * (edge - offset) + sign * (near + part * (far - near) - own);
        }
        let least = least(costs);
        if least < best.0
            && let Some(at) = costs.iter().position(|&cost| cost == least)
        {
            best = (least, edges[at] - offset);
        }
    }
    best.1
}

/// The minimum, in eight lanes so that it is vectorised.
fn least(values: &[f32]) -> f32 {
    let lower = |a: f32, b: f32| if b < a { b } else { a };
    let (chunks, rest) = values.as_chunks::<8>();
    let lanes =
        chunks.iter().fold([f32::MAX; 8], |a, b| std::array::from_fn(|i| lower(a[i], b[i])));
    lanes.iter().chain(rest).copied().fold(f32::MAX, lower)
}
