//! Lawler's baseline: finds the first block by binary search on the rank, with a fresh maximum flow
//! at each step, removes it, and repeats.
//!
//! It runs on the same pseudoflow code as the default engine. The search starts from the last
//! block's rank, and each closure that is found lowers its upper end to that closure's own rank.

use wct_flow::{Budget, Closure, FlowError};
use wct_sched::{Instance, JobId};

/// The values at a midpoint add up to fewer bits than this.
const MOST_BITS: u32 = 120;

/// How the least rank is found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RankSearch {
    /// Lawler's: halve the range until it holds only one rank.
    Bisection,
    /// A stronger baseline: between the halvings, try the best rank so far as Dinkelbach does, and
    /// stop as soon as nothing is below it.
    Newton,
}

/// The blocks, each with its jobs by rising id. Jobs with neither duration nor weight may be in
/// another block than the canonical one.
///
/// # Errors
///
/// If the budget runs out.
pub fn lawler(
    instance: &Instance,
    search: RankSearch,
    budget: &mut Budget,
) -> Result<Vec<Vec<JobId>>, FlowError> {
    let (mut left, mut blocks) = (instance.jobs().collect::<Vec<_>>(), Vec::new());
    let (mut numbers, mut floor) = (vec![None; instance.len()], (0, 1));
    while !left.is_empty() {
        left.iter().zip(0..).for_each(|(job, number)| numbers[job.index()] = Some(number));
        let mut rest = Rest { instance, jobs: &left, first: Closure::new(), last: Closure::new() };
        for &job in &left {
            let number = |job: &JobId| numbers[job.index()];
            rest.first.add_node(0, instance.predecessors(job).iter().filter_map(number));
            rest.last.add_node(0, instance.successors(job).iter().filter_map(number));
        }
        let rank = match search {
            RankSearch::Bisection => rest.bisect(floor, budget)?,
            RankSearch::Newton => rest.newton(floor, budget)?,
        };
        let is_later = rest.after(rank, budget)?;
        let (mut block, mut later) = (Vec::new(), Vec::new());
        for (&job, is_later) in left.iter().zip(is_later) {
            if is_later { &mut later } else { &mut block }.push(job);
            numbers[job.index()] = None;
        }
        blocks.push(block);
        (left, floor) = (later, rank);
    }
    Ok(blocks)
}

/// A duration and a weight.
type Ratio = (i128, i128);

/// The jobs that are left, as closure problems in both directions.
struct Rest<'a> {
    instance: &'a Instance,
    jobs: &'a [JobId],
    first: Closure,
    last: Closure,
}

impl Rest<'_> {
    fn value(&self, job: JobId, rank: Ratio) -> i128 {
        i128::from(self.instance.weight(job)) * rank.0
            - i128::from(self.instance.duration(job)) * rank.1
    }

    fn totals(&self, has: impl Fn(u32) -> bool) -> Ratio {
        let members = self.jobs.iter().zip(0..).filter(|(_, node)| has(*node));
        members.fold((0, 0), |(p, w), (&job, _)| {
            (p + i128::from(self.instance.duration(job)), w + i128::from(self.instance.weight(job)))
        })
    }

    /// The rank of a closed set that is below `rank`, if there is one.
    fn below(&mut self, rank: Ratio, budget: &mut Budget) -> Result<Option<Ratio>, FlowError> {
        for (&job, node) in self.jobs.iter().zip(0..) {
            self.first.set_value(node, self.value(job, rank));
        }
        let best = self.first.solve(budget)?;
        Ok((best.value() > 0).then(|| self.totals(|node| best.contains(node))))
    }

    fn bisect(&mut self, floor: Ratio, budget: &mut Budget) -> Result<Ratio, FlowError> {
        let mut best = self.totals(|_| true);
        // Two ranks differ by at least 1/weight². Where that is too fine for 128 bits, the other
        // search has to do.
        let places = 2 * bits(best.1) + 1;
        if best.1 == 0 || bits(best.0) + bits(best.1) + places > MOST_BITS {
            return self.newton(floor, budget);
        }
        let scaled = |rank: Ratio| (rank.0 << places) / rank.1;
        let mut low =
            floor.0.checked_mul(1 << places).map_or(0, |floor_times| floor_times / floor.1);
        while scaled(best) - low > 1 {
            let middle = low.midpoint(scaled(best));
            match self.below((middle, 1 << places), budget)? {
                Some(better) => best = better,
                None => low = middle,
            }
        }
        Ok(best)
    }

    fn newton(&mut self, floor: Ratio, budget: &mut Budget) -> Result<Ratio, FlowError> {
        let mut best = self.totals(|_| true);
        // Midpoints are rounded to as many bits as keep the flow in 64, where the totals allow.

        let room = 62_u32
            .saturating_sub(bits(best.0) + 1)
            .max(24)
            .min(MOST_BITS.saturating_sub(bits(best.0) + bits(best.1)));
        let scaled = |rank: Ratio| (rank.0 << room) / rank.1.max(1);
        let mut low = scaled(floor);
        while let Some(better) = self.below(best, budget)? {
            best = better;
            let middle = low.midpoint(scaled(best));
            match self.below((middle, 1 << room), budget)? {
                Some(better) if better.0 * best.1 < best.0 * better.1 => best = better,
                _ => low = middle,
            }
        }
        Ok(best)
    }

    /// Which jobs are outside the largest closed set of this least rank.
    fn after(&mut self, rank: Ratio, budget: &mut Budget) -> Result<Vec<bool>, FlowError> {
        for (&job, node) in self.jobs.iter().zip(0..) {
            self.last.set_value(node, -self.value(job, rank));
        }
        let later = self.last.solve(budget)?;
        Ok((0..self.jobs.len() as u32).map(|node| later.contains(node)).collect())
    }
}

fn bits(total: i128) -> u32 {
    128 - total.leading_zeros()
}
