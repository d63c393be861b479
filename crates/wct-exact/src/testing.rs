//! Instances and helpers for the tests of the methods.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use wct_benches::{small, strategy};
use wct_sched::{Budget, Instance, check_order, order_cost};

use crate::ideals::order_by_ideals;
use crate::piece::Piece;
use crate::profile::Profile;

/// Random instances with ties, zeros and huge values, and the two shapes that need a search.
pub(crate) fn mixed(jobs: usize) -> impl Strategy<Value = Instance> {
    prop_oneof![3 => strategy::instance(jobs), 1 => hard(jobs), 1 => two_levels(jobs)]
}

/// Work without weight and milestones that need it, where a proof has to branch.
pub(crate) fn hard(jobs: usize) -> impl Strategy<Value = Instance> {
    any::<u64>().prop_map(move |seed| small::hard(seed, jobs))
}

/// A few sources, mostly long, and jobs that each need up to three of them.
pub(crate) fn two_levels(jobs: usize) -> impl Strategy<Value = Instance> {
    let scale = select(vec![1, 1, 7, 1 << 20, 1 << 50]);
    let source = (select(vec![0, 1, 20, 20, 21, 25, 33, 40]), 0..3_u64);
    let sink = (select(vec![0, 0, 1, 1, 2, 3, 30]), 0..5_u64, vec(any::<Index>(), 1..=3));
    let drawn = (scale, vec(source, 2..=jobs / 2), vec(sink, jobs / 3..=jobs / 2));
    drawn.prop_map(|(scale, sources, sinks)| {
        let mut builder = Instance::builder();
        let sources: Vec<_> =
            sources.iter().map(|&(p, w)| builder.unnamed_job(p * scale, w * scale)).collect();
        for (duration, weight, needs) in sinks {
            // The odd unit keeps the weights from having a common divisor.
            let sink = builder.unnamed_job(duration * scale, weight * scale + weight / 4);
            needs.iter().for_each(|need| _ = builder.before(*need.get(&sources), sink));
        }
        builder.build().unwrap()
    })
}

pub(crate) fn generated(family: &str, jobs: usize) -> Instance {
    wct_benches::generate(family, jobs, 1).unwrap().instance().unwrap()
}

/// The optimum by the DP, which is itself tested against brute force.
pub(crate) fn optimum_by_ideals(instance: &Instance) -> u128 {
    let order = order_by_ideals(instance, usize::MAX, &mut Budget::unlimited()).unwrap();
    assert_eq!(check_order(instance, &order), []);
    order_cost(instance, &order)
}

/// The instance as a piece.
pub(crate) fn sorted(instance: &Instance) -> Piece {
    Piece::new(instance, instance.dag().topological_order()).unwrap()
}

/// The least duration of an ideal of at least this weight, by trying every set.
pub(crate) fn least_durations(instance: &Instance) -> impl Fn(u64) -> u64 + use<> {
    let has = |set: u32, job: wct_sched::JobId| set >> job.get() & 1 == 1;
    let is_ideal = |&set: &u32| instance.dag().arcs().all(|(a, b)| has(set, a) || !has(set, b));
    let totals = |set: u32| {
        let jobs = || instance.jobs().filter(move |&job| has(set, job));
        let duration: u64 = jobs().map(|job| instance.duration(job)).sum();
        let weight: u64 = jobs().map(|job| instance.gain(job)).sum();
        (duration, weight)
    };
    let mut ideals: Vec<_> = (0..1 << instance.len()).filter(is_ideal).map(totals).collect();
    ideals.sort_unstable();
    move |least| ideals.iter().find(|&&(_, weight)| weight >= least).unwrap().0
}

/// The profile at its highest, by trying every set.
pub(crate) fn exact_profile(instance: &Instance) -> Profile {
    let least = least_durations(instance);
    let mut profile = Profile::new(instance);
    let times: Vec<_> =
        (0..profile.levels()).map(|level| least(profile.weight_at(level))).collect();
    profile.raise(times);
    profile
}
