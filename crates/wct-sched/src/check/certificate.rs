//! Checks the flows that prove a Sidney decomposition, and with it the Sidney bound.
//!
//! In a block of duration P and weight W, job j has the value w_j·P − p_j·W. Suppose that flow
//! runs only from jobs to their predecessors in the block, and that each job's outflow minus
//! inflow is its value. No flow leaves a closed part of the block, so that part's value is at
//! most 0: its rank is not below the block's. If also the ranks rise and no job needs one of a
//! later block, then no closed set at all has more weight for its duration than the blocks
//! deliver when each spreads its weight evenly over its time. That is the bound.
//!
//! A job with neither duration nor weight has the value 0 in every block and only passes flow
//! on, so it may stand wherever its arcs allow.

use super::places::{broken_arcs, locate};
use crate::{Flow, Instance, JobId, Violation};

/// A block's duration and weight. Each is below 2^63 in size, as a job counts in one block only.
#[derive(Clone, Copy, Default)]
struct Totals {
    duration: i128,
    weight: i128,
}

/// Checks that `flows` prove `blocks` to be the Sidney decomposition, and returns the lower
/// bound that follows for one machine. Release dates play no part.
///
/// Amounts on the same arc add up. O(jobs + arcs + blocks + flows).
///
/// # Errors
///
/// Every violation found. A job that is listed twice counts in its first block.
pub fn check_certificate(
    instance: &Instance,
    blocks: &[Vec<JobId>],
    flows: &[Flow],
) -> Result<i128, Vec<Violation>> {
    let mut violations = Vec::new();
    let listed = blocks.iter().zip(0..).flat_map(|(jobs, i)| jobs.iter().map(move |&job| (job, i)));
    let block_of: Vec<Option<usize>> = locate(instance, listed, &mut violations);

    let mut totals = vec![Totals::default(); blocks.len()];
    for (job, block) in placed(instance, &block_of) {
        totals[block].duration += i128::from(instance.duration(job));
        totals[block].weight += i128::from(instance.weight(job));
    }
    check_ranks(blocks, &totals, &mut violations);
    violations.extend(
        broken_arcs(instance, &block_of, |before, after| before <= after)
            .map(|(predecessor, job)| Violation::BlockPrecedence { job, predecessor }),
    );
    check_routes(instance, &block_of, flows, &mut violations);
    check_balance(instance, &block_of, &totals, flows, &mut violations);

    if violations.is_empty() { Ok(bound(instance, &totals)) } else { Err(violations) }
}

/// The jobs that are in a block, each with that block.
fn placed(instance: &Instance, block_of: &[Option<usize>]) -> impl Iterator<Item = (JobId, usize)> {
    instance.jobs().zip(block_of).filter_map(|(job, &block)| Some((job, block?)))
}

fn check_ranks(blocks: &[Vec<JobId>], totals: &[Totals], violations: &mut Vec<Violation>) {
    let mut previous: Option<Totals> = None;
    for (block, (jobs, &this)) in blocks.iter().zip(totals).enumerate() {
        if jobs.is_empty() {
            violations.push(Violation::EmptyBlock { block });
        } else if let Some(last) = previous.replace(this)
            && last.duration * this.weight >= this.duration * last.weight
        {
            violations.push(Violation::RankNotRising { block });
        }
    }
}

/// Each flow must run along an arc and inside a block. The flows are first chained by the job
/// they leave, so that its predecessors are marked once for all of them.
pub(super) fn check_routes(
    instance: &Instance,
    block_of: &[Option<usize>],
    flows: &[Flow],
    violations: &mut Vec<Violation>,
) {
    const END: usize = usize::MAX;
    let mut first = vec![END; instance.len()];
    let mut next = vec![END; flows.len()];
    for (i, flow) in flows.iter().enumerate().rev() {
        match [flow.from(), flow.to()].into_iter().find(|job| job.index() >= instance.len()) {
            Some(job) => violations.push(Violation::UnknownJob { job }),
            None => next[i] = std::mem::replace(&mut first[flow.from().index()], i),
        }
    }

    let mut needed_by = vec![None; instance.len()];
    for from in instance.jobs() {
        for predecessor in instance.predecessors(from) {
            needed_by[predecessor.index()] = Some(from);
        }
        let mut i = first[from.index()];
        while i != END {
            let to = flows[i].to();
            if needed_by[to.index()] != Some(from) {
                violations.push(Violation::FlowOffArc { from, to });
            } else if block_of[from.index()].zip(block_of[to.index()]).is_some_and(|(a, b)| a != b)
            {
                violations.push(Violation::FlowAcrossBlocks { from, to });
            }
            i = next[i];
        }
    }
}

/// The outflow and the inflow of each job, each at most `u128::MAX`.
pub(super) fn flow_sums(instance: &Instance, flows: &[Flow]) -> Vec<[u128; 2]> {
    let mut sums = vec![[0_u128; 2]; instance.len()];
    for flow in flows {
        for (side, job) in [flow.from(), flow.to()].into_iter().enumerate() {
            if let Some(sum) = sums.get_mut(job.index()) {
                sum[side] = sum[side].saturating_add(flow.amount());
            }
        }
    }
    sums
}

/// Flow cannot circle in a DAG, so a valid one carries less than 2^127 through any job. A sum
/// that does not fit an `i128` is therefore a fault, and saturating hides none.
fn check_balance(
    instance: &Instance,
    block_of: &[Option<usize>],
    totals: &[Totals],
    flows: &[Flow],
    violations: &mut Vec<Violation>,
) {
    let sums = flow_sums(instance, flows);
    for (job, block) in placed(instance, block_of) {
        let required = i128::from(instance.weight(job)) * totals[block].duration
            - i128::from(instance.duration(job)) * totals[block].weight;
        let [outflow, inflow] = sums[job.index()];
        let balanced = match (i128::try_from(outflow), i128::try_from(inflow)) {
            (Ok(leaving), Ok(arriving)) => leaving - arriving == required,
            _ => false,
        };
        if !balanced {
            violations.push(Violation::Unbalanced { job, required, outflow, inflow });
        }
    }
}

/// ⌈(Σ w(B)·(2·start(B) + p(B)) + Σ p_j·w_j) / 2⌉. Each weight counts less than 2^64 times.
/// If the total weight is negative, starting at the present and not at 0 lowers every cost.
fn bound(instance: &Instance, totals: &[Totals]) -> i128 {
    let own = |job| i128::from(instance.duration(job)) * i128::from(instance.weight(job));
    let mut doubled: i128 = instance.jobs().map(own).sum();
    let mut start = 0;
    for block in totals {
        doubled += block.weight * (2 * start + block.duration);
        start += block.duration;
    }
    let weight: i128 = totals.iter().map(|block| block.weight).sum();
    (doubled + 1).div_euclid(2) + i128::from(instance.now()) * weight.min(0)
}
