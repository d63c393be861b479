//! The searches keep to the memory that they are given.

use wct_benches::generate;
use wct_exact::{Memory, Prover, pair_bound};
use wct_sched::{Budget, Instance, greedy_order};

fn instance(family: &str, jobs: usize) -> Instance {
    generate(family, jobs, 1).unwrap().instance().unwrap()
}

/// The most that `run` has allocated at a time. Only one thread is counted, so it gets only one.
fn peak_bytes(run: impl FnOnce() + Send) -> u64 {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    pool.install(|| allocation_counter::measure(run).bytes_max)
}

#[test]
fn a_relaxation_takes_no_more_than_it_was_allowed() {
    for family in ["bipartite", "pipeline", "pit", "geometric", "zigzag"] {
        let instance = instance(family, 250);
        let bound_within = |bytes| pair_bound(&instance, bytes, &mut Budget::unlimited());
        let mut limits = std::iter::successors(Some(100_000), |bytes| Some(bytes + bytes / 20));
        let least = limits.find(|&bytes| bound_within(bytes).is_ok()).unwrap();
        let peak = peak_bytes(|| _ = bound_within(least));
        assert!(peak <= least as u64, "{family}: {peak} bytes of {least}");
    }
}

#[test]
fn a_prover_keeps_no_more_than_it_is_given() {
    const KEPT: u64 = 300_000;
    let instance = instance("bipartite", 200);
    let mut prover = Prover::new(&instance, &greedy_order(&instance)).unwrap();
    for _ in 0..20 {
        let memory =
            Memory { step_bytes: 1 << 30, spare_bytes: KEPT.saturating_sub(prover.bytes()) };
        prover.run(2_000_000, memory, &mut Budget::unlimited());
    }
    // One step may overrun the limit.
    assert!((KEPT / 2..KEPT + KEPT / 4).contains(&prover.bytes()), "{}", prover.bytes());
}
