//! The Lagrangian bound for given multipliers, in exact integers.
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

use crate::{Budget, Instance};

/// Multipliers in units of 2^-`shift` of weight.
pub(super) struct Prices {
    pub(super) shift: u32,
    pub(super) cell: u64,
    pub(super) prices: Vec<u128>,
    /// For each arc, in the order of `Dag::arcs`, the part of 2^32 of the job's weight it takes.
    pub(super) shares: Vec<u32>,
}

impl Prices {
    /// The bound, or `None` if a sum does not fit or the budget is stopped.
    pub(super) fn bound(
        &self,
        instance: &Instance,
        machines: usize,
        ends: &[u64],
        budget: &mut Budget,
    ) -> Option<u128> {
        let mut integrals = vec![0_u128];
        for &price in &self.prices {
            integrals.push(integrals.last()?.checked_add(price.checked_mul(self.cell.into())?)?);
        }
        let whole = *integrals.last()?;
        let integral = |time: u64| match self.prices.get((time / self.cell) as usize) {
            Some(price) => {
                integrals[(time / self.cell) as usize] + price * u128::from(time % self.cell)
            }
            None => whole,
        };

        let mut first_arcs = vec![0];
        for job in instance.jobs() {
            first_arcs.push(first_arcs[job.index()] + instance.predecessors(job).len());
        }
        let mut weights: Vec<u128> =
            instance.weights().iter().map(|&w| u128::from(w) << self.shift).collect();
        let mut sum: u128 = 0;
        let mut add =
            |a: u128, b: u64| sum.checked_add(a.checked_mul(b.into())?).map(|more| sum = more);
        for &job in instance.dag().topological_order().iter().rev() {
            if job.get() % 256 == 0 && budget.is_stopped() {
                return None;
            }
            let (duration, all) = (instance.duration(job), weights[job.index()]);
            add(u128::from(instance.weight(job)) << self.shift, duration)?;
            let mut kept = all;
            for (&before, &share) in
                instance.predecessors(job).iter().zip(&self.shares[first_arcs[job.index()]..])
            {
                let handed = (all.checked_mul(share.into())? >> 32).min(kept);
                kept -= handed;
                weights[before.index()] += handed;
                add(handed, instance.duration(before))?;
            }
            let head = ends[job.index()] - duration;
            let edges = (0..=self.prices.len() as u64).map(|edge| edge * self.cell);
            let starts = edges.flat_map(|edge| [edge, edge.saturating_sub(duration)]);
            let cost = |start: u64| {
                let rent = integral(start.saturating_add(duration)) - integral(start);
                kept.saturating_mul(start.into()).saturating_add(rent)
            };
            add(starts.filter(|&start| start > head).map(cost).fold(cost(head), u128::min), 1)?;
        }
        Some(sum.saturating_sub(whole.checked_mul(machines as u128)?).div_ceil(1 << self.shift))
    }
}
