//! The Lagrangian bound for given multipliers, in exact integers (after Fisher, 1973).
//!
//! Put a price λ(t) ≥ 0 on machine time, and let each job hand a part μ ≥ 0 of its weight to each
//! predecessor. A valid schedule uses at most m machines and starts no job before a predecessor's
//! end, so its cost is at least
//!
//! Σ w_j·p_j + Σ μ_ij·p_i − m·∫λ + Σ_j min over S ≥ head_j of (w'_j·S + ∫ λ from S to S + p_j),
//!
//! where w' is the weight that a job ends up with. Any multipliers give a true bound, so it does
//! not matter that floats proposed them. The price is constant on cells of equal length and 0 after
//! the last, so each minimum is at the head or where the job starts or ends on a cell's edge.
//! A running job has no choice: it starts at its head.
//!
//! A key job may also hand a part of its weight to its group. The starts of a group under those
//! weights cost at least what its cheapest order does, so that is added.

use super::key_jobs::KeyJobs;
use crate::{Budget, Instance};

/// The stop function is asked once in this many jobs.
const JOBS_PER_POLL: u32 = 256;

/// Multipliers in units of 2^-`shift` of weight.
pub(super) struct Prices<'a> {
    pub(super) shift: u32,
    /// The length of a cell. All cells together end before 2^64.
    pub(super) cell: u64,
    pub(super) prices: Vec<u128>,
    /// Parts of 2^32 of a job's weight: one that is ignored, since the job keeps what is left, one
    /// for each predecessor, and for a key job one for its group.
    pub(super) shares: Vec<u32>,
    /// Where each job's shares start.
    pub(super) first_shares: &'a [usize],
}

impl Prices<'_> {
    /// The bound when no job ends before its time in `ends`. `None` if a sum does not fit or the
    /// budget is stopped. O(n · cells + arcs).
    pub(super) fn bound(
        &self,
        instance: &Instance,
        machines: usize,
        ends: &[u64],
        groups: &[KeyJobs],
        budget: &mut Budget,
    ) -> Option<u128> {
        let tariff = Tariff::new(self)?;
        let mut weights: Vec<u128> =
            instance.gains().iter().map(|&weight| u128::from(weight) << self.shift).collect();
        let mut for_groups = vec![0; if groups.is_empty() { 0 } else { instance.len() }];
        let mut sum: u128 = 0;
        // Successors come first, so a job has all its weight by its turn.
        for &job in instance.dag().topological_order().iter().rev() {
            if job.get() % JOBS_PER_POLL == 0 && budget.is_stopped() {
                return None;
            }
            let shares = &self.shares
                [self.first_shares[job.index()] + 1..self.first_shares[job.index() + 1]];
            let mut kept = weights[job.index()];
            for (place, &share) in shares.iter().enumerate() {
                let handed =
                    (weights[job.index()].checked_mul(share.into())? >> u32::BITS).min(kept);
                kept -= handed;
                match instance.predecessors(job).get(place) {
                    Some(before) => weights[before.index()] += handed,
                    None => for_groups[job.index()] = handed,
                }
            }
            // All the weight that reached the job, its own or handed to it, waits while it runs.
            let duration = instance.duration(job);
            sum = sum.checked_add(weights[job.index()].checked_mul(duration.into())?)?;
            let head = ends[job.index()] - duration;
            let paid = if instance.is_running(job) {
                tariff.cost(kept, head, duration)
            } else {
                tariff.least_cost(kept, head, duration)
            };
            sum = sum.checked_add(paid)?;
        }
        for group in groups {
            let weights: Vec<u128> =
                group.priced().iter().map(|job| for_groups[job.index()]).collect();
            sum = sum.checked_add(group.least_cost(instance, ends, &weights))?;
        }
        let rent_of_all_machines = tariff.until(u64::MAX).checked_mul(machines as u128)?;
        Some(sum.saturating_sub(rent_of_all_machines).div_ceil(1 << self.shift))
    }
}

/// The prices with their running integral.
struct Tariff<'a> {
    cell: u64,
    prices: &'a [u128],
    /// The rent from 0 to each edge.
    integrals: Vec<u128>,
}

impl<'a> Tariff<'a> {
    /// `None` if the rent of all time does not fit.
    fn new(&Prices { cell, ref prices, .. }: &'a Prices) -> Option<Self> {
        let mut integrals = vec![0];
        let mut integral: u128 = 0;
        for price in prices {
            integral = integral.checked_add(price.checked_mul(cell.into())?)?;
            integrals.push(integral);
        }
        Some(Self { cell, prices, integrals })
    }

    /// The rent from 0 to `time`.
    fn until(&self, time: u64) -> u128 {
        let cell = (time / self.cell).min(self.prices.len() as u64) as usize;
        let price = self.prices.get(cell).copied().unwrap_or(0);
        self.integrals[cell] + price * u128::from(time % self.cell)
    }

    /// What a job pays in weight × start and in rent. Saturating only lowers it.
    fn cost(&self, weight: u128, start: u64, duration: u64) -> u128 {
        let rent = self.until(start.saturating_add(duration)) - self.until(start);
        weight.saturating_mul(start.into()).saturating_add(rent)
    }

    /// The least [`cost`](Self::cost) from `head` on.
    fn least_cost(&self, weight: u128, head: u64, duration: u64) -> u128 {
        let cost = |start| self.cost(weight, start, duration);
        let edges = (0..=self.prices.len() as u64).map(|edge| edge * self.cell);
        let starts = edges.flat_map(|edge| [edge, edge.saturating_sub(duration)]);
        starts.filter(|&start| start > head).map(cost).fold(cost(head), u128::min)
    }
}
