//! All methods together, against the DP.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use fastrand::Rng;
use proptest::prelude::*;
use proptest::sample::select;
use wct_benches::strategy::config;
use wct_benches::{generate, small, strategy};
use wct_exact::{Memory, Prover, order_by_ideals, without_transitive_arcs};
use wct_sched::{Budget, Instance, JobId, Subproblem, check_order, greedy_order, order_cost};

const AMPLE: Memory = Memory { step_bytes: u64::MAX, spare_bytes: u64::MAX };

fn optimum(instance: &Instance) -> u128 {
    order_cost(instance, &order_by_ideals(instance, usize::MAX, &mut Budget::unlimited()).unwrap())
}

/// Work without weight and milestones that need it, where a proof has to branch.
fn hard(jobs: usize) -> impl Strategy<Value = Instance> {
    (any::<u64>(), 6..=jobs, 6..=jobs).prop_map(|(seed, a, b)| small::hard(seed, a.max(b)))
}

/// Random instances and hard ones.
fn mixed(jobs: usize) -> impl Strategy<Value = Instance> {
    prop_oneof![strategy::instance(jobs), hard(jobs)]
}

fn prover(instance: &Instance) -> Prover<'_> {
    Prover::new(instance, instance.dag().topological_order()).unwrap()
}

fn assert_sound(instance: &Instance, prover: &Prover, best: u128) {
    assert_eq!(check_order(instance, prover.order()), []);
    assert_eq!(order_cost(instance, prover.order()), prover.cost());
    assert!(prover.lower_bound() <= best);
}

/// Runs up to 200 turns of this much work, and says whether that ended in a proof.
fn proves(instance: &Instance, memory: Memory, work: u64) -> bool {
    let best = optimum(instance);
    let mut prover = prover(instance);
    for _ in 0..200 {
        prover.run(work, memory, &mut Budget::unlimited());
        assert_sound(instance, &prover, best);
        if prover.is_finished() {
            break;
        }
    }
    prover.lower_bound() == prover.cost()
}

/// Long sources, and a short job for some of their pairs, as in an image mosaic.
fn mosaic(seed: u64, sources: usize, percent: u32) -> Instance {
    let rng = &mut Rng::with_seed(seed);
    let mut builder = Instance::builder();
    let images: Vec<_> = (0..sources).map(|_| builder.unnamed_job(rng.u64(900..1100), 1)).collect();
    for (place, &first) in images.iter().enumerate() {
        for &second in &images[..place] {
            if rng.u32(..100) < percent {
                let overlap = builder.unnamed_job(rng.u64(1..20), 1);
                builder.before(first, overlap).before(second, overlap);
            }
        }
    }
    builder.build().unwrap()
}

fn mirrored(instance: &Instance) -> Instance {
    let mut builder = Instance::builder();
    for job in instance.jobs() {
        builder.unnamed_job(instance.gain(job), instance.duration(job));
    }
    for (before, after) in instance.dag().arcs() {
        builder.before(after, before);
    }
    builder.build().unwrap()
}

proptest! {
    #![proptest_config(config(500))]

    #[test]
    fn it_proves_the_optimum(instance in mixed(18), work in select(vec![20_000, u64::MAX])) {
        prop_assert!(proves(&instance, AMPLE, work));
    }

    /// A poset of so few jobs takes a few hundred bytes, and a relaxation tens of thousands. So the
    /// cores are left to the profile and the searches that it guides.
    #[test]
    fn it_proves_the_optimum_without_room_for_a_relaxation(
        instance in prop_oneof![mixed(14), any::<u64>().prop_map(|seed| mosaic(seed, 5, 80))],
        is_mirrored: bool,
    ) {
        let instance = if is_mirrored { mirrored(&instance) } else { instance };
        let memory = Memory { step_bytes: 2000, ..AMPLE };
        prop_assert!(proves(&instance, memory, 1_000_000));
    }

    #[test]
    fn the_bound_is_true_with_any_memory(
        instance in mixed(16),
        step_bytes in select(vec![0, 1000, 3000, 20_000, 1 << 20]),
        spare_bytes in select(vec![0, 500, 5000]),
    ) {
        proves(&instance, Memory { step_bytes, spare_bytes }, 5000);
    }
}

proptest! {
    #![proptest_config(config(150))]

    #[test]
    fn the_bound_is_true_wherever_it_is_broken_off(
        instance in hard(18),
        step_bytes in select(vec![3000, u64::MAX]),
        by_work: bool,
    ) {
        let best = optimum(&instance);
        let mut prover = prover(&instance);
        for turn in 0.. {
            let calls = AtomicU32::new(0);
            let stop = || !by_work && calls.fetch_add(1, Relaxed) >= turn;
            let limit = if by_work { 300 * u64::from(turn) } else { u64::MAX };
            let mut budget = Budget::unlimited().with_stop(&stop).with_work(limit);
            let bound_before = prover.lower_bound();
            prover.run(100_000, Memory { step_bytes, ..AMPLE }, &mut budget);
            if turn == 20 {
                prover.offer(&greedy_order(&instance));
            }
            assert_sound(&instance, &prover, best);
            prop_assert!(bound_before <= prover.lower_bound());
            if prover.is_finished() {
                break;
            }
        }
        prop_assert_eq!((prover.lower_bound(), prover.cost()), (best, best));
    }
}

#[test]
fn a_mosaic_of_several_words_is_proven_as_its_sources_alone_would_be() {
    // Every overlap runs as soon as it can, so a DP over the sets of images is an oracle.
    const SOURCES: usize = 14;
    for (seed, percent) in [(1, 60), (2, 100)] {
        let instance = mosaic(seed, SOURCES, percent);
        let mut overlaps: Vec<JobId> = instance.jobs().skip(SOURCES).collect();
        overlaps.sort_by_key(|&job| instance.duration(job));
        let needs = |job: JobId| instance.predecessors(job).iter().map(|p| 1 << p.get()).sum();
        let mut best = vec![(0, 0); 1 << SOURCES];
        for set in 1..best.len() {
            let ending_with = |last: JobId| {
                let (mut cost, mut time) = best[set ^ 1 << last.get()];
                let is_freed = |job: &&JobId| {
                    let needs: usize = needs(**job);
                    needs & !set == 0 && needs >> last.get() & 1 == 1
                };
                for &job in [&last].into_iter().chain(overlaps.iter().filter(is_freed)) {
                    time += instance.duration(job);
                    cost += u128::from(time);
                }
                (cost, time)
            };
            let members = instance.jobs().take(SOURCES).filter(|job| set >> job.get() & 1 == 1);
            best[set] = members.map(ending_with).min().unwrap();
        }
        let mut prover = prover(&instance);
        for _ in 0..30 {
            prover.run(1_000_000, AMPLE, &mut Budget::unlimited());
        }
        let best = best[best.len() - 1].0;
        assert_sound(&instance, &prover, best);
        assert_eq!((prover.lower_bound(), prover.cost()), (best, best));
    }
}

#[test]
fn transitive_arcs_are_dropped_only_if_there_are_many_and_there_is_room() {
    let chain = |reach: usize| {
        let mut builder = Instance::builder();
        let jobs: Vec<_> = (0..100).map(|_| builder.unnamed_job(1, 1)).collect();
        for (place, &job) in jobs.iter().enumerate() {
            jobs[place.saturating_sub(reach)..place]
                .iter()
                .for_each(|&p| _ = builder.before(p, job));
        }
        Subproblem::new(&builder.build().unwrap(), &jobs).unwrap()
    };
    let arcs_left = |reach, bytes| {
        let reduced = without_transitive_arcs(&chain(reach), bytes, &mut Budget::unlimited());
        reduced.map(|reduced| reduced.instance().dag().arc_count())
    };
    assert_eq!(
        [arcs_left(100, 1 << 20), arcs_left(100, 0), arcs_left(2, 1 << 20)],
        [Some(99), None, None]
    );
}

#[test]
fn a_prover_keeps_no_more_than_it_is_given() {
    const KEPT: u64 = 300_000;
    let instance = generate("bipartite", 200, 1).unwrap().instance().unwrap();
    let mut prover = Prover::new(&instance, &greedy_order(&instance)).unwrap();
    for _ in 0..20 {
        let memory =
            Memory { step_bytes: 1 << 30, spare_bytes: KEPT.saturating_sub(prover.bytes()) };
        prover.run(2_000_000, memory, &mut Budget::unlimited());
    }
    // One step may overrun the limit.
    assert!((KEPT / 2..KEPT + KEPT / 4).contains(&prover.bytes()), "{}", prover.bytes());
}
