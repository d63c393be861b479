//! The solver on the shapes that the pair relaxation alone cannot prove, or is too large for.

use fastrand::Rng;
use wct::{Engine, Instance, JobId, Solution, Solver, check_order, decompose};
use wct_benches::generate;

fn family(name: &str, jobs: usize) -> Instance {
    generate(name, jobs, 1).unwrap().instance().unwrap()
}

/// The jobs of `instance` with these weights and these arcs.
fn rebuilt(
    instance: &Instance,
    weight: impl Fn(JobId) -> i64,
    arcs: impl Iterator<Item = (JobId, JobId)>,
) -> Instance {
    let mut builder = Instance::builder();
    for job in instance.jobs() {
        builder.unnamed_job(instance.duration(job), weight(job));
    }
    for (before, after) in arcs {
        builder.before(before, after);
    }
    builder.build().unwrap()
}

/// Long images, a short job for each pair of them, and a last job that needs all of those.
fn mosaic(images: usize) -> Instance {
    let rng = &mut Rng::with_seed(1);
    let mut builder = Instance::builder();
    let last = builder.unnamed_job(400, 1);
    let images: Vec<_> = (0..images).map(|_| builder.unnamed_job(rng.u64(6000..9000), 1)).collect();
    for (place, &first) in images.iter().enumerate() {
        for &second in &images[..place] {
            let overlap = builder.unnamed_job(rng.u64(1..200), rng.u64(1..=3));
            builder.before(first, overlap).before(second, overlap).before(overlap, last);
        }
    }
    builder.build().unwrap()
}

fn solve(instance: &Instance, work: u64, bytes: u64) -> Solution {
    let solution = Solver::new(instance).work_limit(work).memory_limit(bytes).solve().unwrap();
    assert_eq!(check_order(instance, solution.order()), []);
    solution
}

#[test]
fn much_work_for_a_few_deliverables_is_proven_at_once() {
    let rng = &mut Rng::with_seed(1);
    let mut builder = Instance::builder();
    let ends = [3, 5, 6, 7].map(|weight| builder.unnamed_job(10, weight));
    for _ in 0..4000 {
        let work = builder.unnamed_job(rng.u64(1..100), 0);
        for _ in 0..3 {
            builder.before(work, ends[rng.usize(..4)]);
        }
    }
    assert!(solve(&builder.build().unwrap(), 2_000_000, u64::MAX).is_optimal());
}

#[test]
fn a_mosaic_is_proven_alike_on_any_number_of_threads() {
    let instance = mosaic(15);
    let [one, three] = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| solve(&instance, 60_000_000, u64::MAX))
    });
    assert!(one.is_optimal());
    assert_eq!(one, three);
}

#[test]
fn listing_every_ancestor_changes_neither_the_optimum_nor_its_proof() {
    let direct = family("pipeline", 600);
    let reach = direct.dag().reachability().unwrap();
    let paths = direct.jobs().flat_map(|job| reach.reached_from(job).map(move |next| (job, next)));
    let listed = rebuilt(&direct, |job| direct.weight(job), paths);
    let [direct, listed] = [direct, listed].map(|instance| solve(&instance, 20_000_000, u64::MAX));
    assert!(direct.is_optimal() && listed.is_optimal());
    assert_eq!(direct.cost(), listed.cost());
}

#[test]
fn a_deep_block_that_is_too_large_to_relax_still_gets_a_better_bound() {
    let instance = family("pipeline", 12_000);
    let solution = solve(&instance, 30_000_000, 1 << 20);
    let sidney_gap = solution.cost() - decompose(&instance).lower_bound();
    assert!(3 * (solution.cost() - solution.lower_bound()) < 2 * sidney_gap);
}

#[test]
fn no_limit_on_memory_makes_a_bound_untrue() {
    let graph = family("sparse", 120);
    let is_deliverable = |job| graph.successors(job).is_empty().into();
    for instance in [mosaic(9), rebuilt(&graph, is_deliverable, graph.dag().arcs())] {
        let best = solve(&instance, 100_000_000, u64::MAX);
        assert!(best.is_optimal());
        for bytes in [0, 1, 10_000, 100_000, 1_000_000] {
            let solution = solve(&instance, 2_000_000, bytes);
            assert!((solution.lower_bound()..=solution.cost()).contains(&best.cost()));
        }
    }
}

#[test]
fn a_block_whose_relaxation_is_beyond_the_work_limit_still_gets_a_better_bound() {
    let instance = family("falling", 4000);
    let solution = solve(&instance, 20_000_000, u64::MAX);
    let sidney_gap = solution.cost() - decompose(&instance).lower_bound();
    assert!(10 * (solution.cost() - solution.lower_bound()) < sidney_gap);
}

#[test]
fn either_engine_proves_the_same_optimum() {
    for instance in [mosaic(8), family("bipartite", 80), family("pipeline", 300)] {
        let [first, second] = [Engine::Pseudoflow, Engine::PushRelabel]
            .map(|engine| Solver::new(&instance).engine(engine).solve().unwrap());
        assert!(first.is_optimal() && second.is_optimal());
        assert_eq!(first.cost(), second.cost());
    }
}
