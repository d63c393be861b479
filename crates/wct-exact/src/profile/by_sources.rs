//! The profile of a piece with few sources, where most other jobs need one or two of them.
//!
//! Such a piece is a graph: the sources are its vertices and the other jobs its edges. Its envelope
//! is nearly a straight line, although j sources free only about j²/2 jobs. So count the sources.
//! Let M(j, λ) be the most weight − λ × duration of an ideal with j sources, a densest subgraph.
//! An ideal with j sources and weight k then takes at least (k − M(j, λ))/λ for every price λ, and
//! U(k) is at least the least of that over j.
//!
//! Each M(j, λ) is known to lie in a range. A pass aims at the profile that the lower ends would
//! give, less a tolerance that halves from pass to pass, and narrows only the ranges that stand in
//! the way. All rounding favours the ideal, and arcs that do not come from a source are ignored, so
//! the result is a bound for any piece.

use wct_sched::{Budget, Instance, JobId};

use super::curve::Profile;
use super::densest::{Densest, Graph};

/// The densest subgraph needs a table of the cube of this.
const MAX_SOURCES: usize = 64;
/// Durations and weights are scaled so that each adds up to this.
const SCALE: u64 = 1 << 30;
/// A job's value is its scaled weight times this, less its scaled duration times a price. So this
/// price is the piece's own ratio.
const UNIT_PRICE: i64 = 256;
/// With the first price, M is the most weight that j sources can free at all. With the last, all
/// that counts is the j shortest sources.
const PRICES: [i64; 12] = [0, 64, 128, 181, 256, 362, 512, 724, 1024, 2048, 4096, 1 << 20];
/// Above any value.
const UNKNOWN: i64 = 1 << 60;
const NODES_PER_STEP: usize = 500;
/// The work of one candidate in a node of the densest subgraph.
const CANDIDATE_WORK: u64 = 2;

/// Where one M(j, λ) lies.
#[derive(Clone, Copy)]
struct Range {
    lower: i64,
    upper: i64,
}

/// A range whose upper end should come down to `enough`.
#[derive(Clone, Copy)]
struct Task {
    sources: usize,
    price: usize,
    enough: i64,
}

pub(crate) struct BySources {
    /// One for each price.
    graphs: Vec<Graph>,
    /// For each price, the value of the jobs that need no source directly.
    constants: [i64; PRICES.len()],
    /// By the number of sources and by price, without the constants.
    ranges: Vec<[Range; PRICES.len()]>,
    /// In scaled time.
    tolerance: i64,
    /// What is left of this pass. The last task is the one in hand.
    tasks: Vec<Task>,
    search: Option<Densest>,
}

impl BySources {
    /// Whether `instance` is of the shape that this method is for.
    pub(crate) fn suits(instance: &Instance) -> bool {
        let is_edge = |&job: &JobId| {
            let needs = instance.predecessors(job);
            matches!(needs.len(), 1 | 2) && needs.iter().all(|&need| is_source(instance, need))
        };
        let sources = instance.jobs().filter(|&job| is_source(instance, job)).count();
        let edges = instance.jobs().filter(is_edge).count();
        sources <= MAX_SOURCES && 4 * edges >= 3 * (instance.len() - sources)
    }

    pub(crate) fn new(instance: &Instance, budget: &mut Budget) -> Self {
        let sources: Vec<_> = instance.jobs().filter(|&job| is_source(instance, job)).collect();
        let mut constants = [0; PRICES.len()];
        let graph = |(&price, constant)| graph_at(instance, &sources, price, constant);
        let graphs: Vec<Graph> = PRICES.iter().zip(&mut constants).map(graph).collect();
        let ranges = (0..=sources.len()).map(|count| {
            let upper = if count == 0 { 0 } else { UNKNOWN };
            std::array::from_fn(|price| Range { lower: graphs[price].value_of_first(count), upper })
        });
        let ranges = ranges.collect();
        budget.spend((PRICES.len() * (20 * instance.len() + sources.len().pow(3) / 8)) as u64);
        let tolerance = (SCALE / 8) as i64;
        Self { graphs, constants, ranges, tolerance, tasks: Vec::new(), search: None }
    }

    /// Does a little work. If that ends a pass, it raises `profile` and returns how much more the
    /// bound can rise at most.
    pub(crate) fn step(
        &mut self,
        instance: &Instance,
        profile: &mut Profile,
        budget: &mut Budget,
    ) -> Option<u128> {
        let Some(&Task { sources, price, enough }) = self.tasks.last() else {
            budget.spend((4 * profile.levels() * self.ranges.len() * PRICES.len()) as u64);
            return Some(self.end_pass(instance, profile));
        };
        let range = &mut self.ranges[sources][price];
        let search = self.search.get_or_insert_with(|| {
            let graph = &self.graphs[price];
            budget.spend((graph.vertices.len().pow(2) * (4 + sources / 2)) as u64);
            Densest::new(graph, sources, range.lower, enough, PRICES[price] * self.tolerance / 2)
        });
        budget.spend(1 + CANDIDATE_WORK * search.run(NODES_PER_STEP));
        if search.is_finished() {
            *range = Range { lower: search.best, upper: range.upper.min(search.upper) };
            self.search = None;
            self.tasks.pop();
        }
        None
    }

    /// Raises `profile` by the pass that has ended, and plans the next one.
    fn end_pass(&mut self, instance: &Instance, profile: &mut Profile) -> u128 {
        let scaled_weight = |level| {
            let share = u128::from(profile.weight_at(level)) * u128::from(SCALE);
            UNIT_PRICE * (share / u128::from(instance.total_gain())) as i64
        };
        let weights: Vec<i64> = (0..profile.levels()).map(scaled_weight).collect();
        let unscale = |&time: &i64| {
            (time as u128 * u128::from(instance.total_duration()) / u128::from(SCALE)) as u64
        };
        let proven = self.least_times(&weights, |range| range.upper);
        let hoped = self.least_times(&weights, |range| range.lower);
        profile.raise(proven.iter().map(unscale));
        let widest = hoped.iter().zip(&proven).map(|(hoped, proven)| hoped - proven).max();
        self.tolerance = self.tolerance.min(widest.unwrap_or(0)) / 2;
        for sources in 1..self.ranges.len() {
            self.plan(sources, &weights, &hoped);
        }
        profile.shortfall(&hoped.iter().map(unscale).collect::<Vec<_>>())
    }

    /// For each of these scaled weights, the least scaled time if M is at this `end` of its range.
    fn least_times(&self, weights: &[i64], end: impl Fn(Range) -> i64) -> Vec<i64> {
        let time_with = |ranges: &[Range; PRICES.len()], weight: i64| {
            let mut least = 0;
            for (price, &range) in ranges.iter().enumerate() {
                let unpaid = weight - self.constants[price] - end(range);
                if unpaid > least * PRICES[price] {
                    // At the price 0, these sources cannot free so much weight.
                    least = unpaid.checked_div(PRICES[price])?;
                }
            }
            Some(least)
        };
        let least_time = |&weight: &i64| {
            self.ranges.iter().filter_map(|ranges| time_with(ranges, weight)).min().unwrap_or(0)
        };
        weights.iter().map(least_time).collect()
    }

    /// Adds the tasks which would show that no ideal with this many sources beats the `hoped` times
    /// by more than the tolerance. Each level takes the price that leaves the most room.
    fn plan(&mut self, sources: usize, weights: &[i64], hoped: &[i64]) {
        let ranges = &self.ranges[sources];
        let mut needed = [UNKNOWN; PRICES.len()];
        for (&weight, &hoped) in weights.iter().zip(hoped) {
            let aim = hoped - self.tolerance;
            let enough =
                |price: usize| weight - self.constants[price] - (PRICES[price] * aim).max(1);
            let is_shown = |price: usize| ranges[price].upper.min(needed[price]) <= enough(price);
            if aim <= 0 || (0..PRICES.len()).any(is_shown) {
                continue;
            }
            let room = |&price: &usize| enough(price) - ranges[price].lower;
            if let Some(price) = (0..PRICES.len()).max_by_key(room) {
                needed[price] = enough(price);
            }
        }
        let task = |(price, &enough)| Task { sources, price, enough };
        self.tasks.extend(needed.iter().enumerate().map(task).filter(|task| task.enough < UNKNOWN));
    }
}

fn is_source(instance: &Instance, job: JobId) -> bool {
    instance.predecessors(job).is_empty()
}

/// The graph on the `sources` at this `price`. Adds to `constant` what needs none of them.
fn graph_at(instance: &Instance, sources: &[JobId], price: i64, constant: &mut i64) -> Graph {
    let value = |job: JobId| {
        let weight = u128::from(instance.gain(job)) * u128::from(SCALE);
        let duration = u128::from(instance.duration(job)) * u128::from(SCALE);
        UNIT_PRICE * weight.div_ceil(instance.total_gain().max(1).into()) as i64
            - price * (duration / u128::from(instance.total_duration().max(1))) as i64
    };
    let mut vertices: Vec<i64> = sources.iter().map(|&source| value(source)).collect();
    let mut edges = vec![vec![0; sources.len()]; sources.len()];
    for job in instance.jobs().filter(|&job| !is_source(instance, job)) {
        // An ideal need not take a job that loses value.
        let value = value(job).max(0);
        let needs = instance.predecessors(job).iter();
        let needs: Vec<usize> = needs.filter_map(|need| sources.binary_search(need).ok()).collect();
        match needs[..] {
            [] => *constant += value,
            [only] => vertices[only] += value,
            // A job that needs more than two spreads its value over their pairs.
            _ => {
                let pairs = needs.len() * (needs.len() - 1) / 2;
                let share = value.unsigned_abs().div_ceil(pairs as u64) as i64;
                for &a in &needs {
                    needs.iter().filter(|&&b| b != a).for_each(|&b| edges[a][b] += share);
                }
            }
        }
    }
    Graph { vertices, edges }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use wct_benches::strategy::config;

    use super::*;
    use crate::testing::{least_durations, mixed, two_levels};

    fn finished_profile(instance: &Instance, mut check: impl FnMut(&Profile)) -> Profile {
        let budget = &mut Budget::unlimited();
        let mut profile = Profile::new(instance);
        let mut search = BySources::new(instance, budget);
        loop {
            if let Some(shortfall) = search.step(instance, &mut profile, budget) {
                check(&profile);
                if shortfall == 0 {
                    return profile;
                }
            }
        }
    }

    proptest! {
        #![proptest_config(config(300))]

        #[test]
        fn every_pass_is_a_bound(instance in prop_oneof![mixed(9), two_levels(10)]) {
            let least = least_durations(&instance);
            let levels = Profile::new(&instance);
            let exact: Vec<_> =
                (0..levels.levels()).map(|level| least(levels.weight_at(level))).collect();
            finished_profile(&instance, |profile| {
                assert!(profile.times().iter().zip(&exact).all(|(found, exact)| found <= exact));
            });
        }
    }

    #[test]
    fn the_profile_of_a_complete_graph_is_a_square_root() {
        let mut builder = Instance::builder();
        let sources: Vec<_> = (0..8).map(|_| builder.unnamed_job(1024, 0)).collect();
        for (place, &first) in sources.iter().enumerate() {
            for &second in &sources[..place] {
                let edge = builder.unnamed_job(0, 1);
                builder.before(first, edge).before(second, edge);
            }
        }
        let instance = builder.build().unwrap();
        assert!(BySources::suits(&instance));
        let exact: u128 = (1..=8).map(|sources| 1024 * sources * (sources - 1)).sum();
        // Rounding may cost a unit of time for each of the 28 edges.
        assert!((exact - 28..=exact).contains(&finished_profile(&instance, |_| ()).bound()));
    }
}
