//! Shapes on which a slight imbalance travels far: the blocks are right, and the work stays linear.

use wct_benches::crossing::{RowOrder, crossings};
use wct_benches::{decomposition_work, generate, one_flow_work};
use wct_sched::{Budget, Engine, Instance, JobId, Workspace, check_certificate, decompose};

/// These sizes are large enough for every method of the race to win some cuts.
#[test]
fn every_crossing_has_certified_blocks_on_both_engines() {
    // A step that is prime to the three orders of rows takes each of them in turn.
    for crossing in crossings().step_by(4) {
        let instance = crossing.table(1500, 1).instance().unwrap();
        let blocks = decompose(&instance);
        let lists: Vec<Vec<JobId>> = blocks.blocks().map(|b| b.jobs().to_vec()).collect();
        let bound = check_certificate(&instance, &lists, &blocks.certificate(&instance));
        assert_eq!(bound, Ok(blocks.lower_bound()), "{crossing}");
        let mut other = Workspace::new().engine(Engine::PushRelabel);
        assert_eq!(other.decompose(&instance), &blocks, "{crossing}");
    }
}

/// A quadratic method takes over 5,000 units a job here. `cargo xtask cliffs` looks further.
#[test]
fn no_crossing_takes_much_more_work_than_an_ordinary_graph() {
    const JOBS: usize = 12_000;
    for crossing in crossings().filter(|crossing| crossing.rows == RowOrder::Shuffled) {
        let instance = crossing.table(JOBS, 1).instance().unwrap();
        let per_job = decomposition_work(&instance, Engine::default()) / JOBS as u64;
        assert!(per_job < 1000, "{crossing}: {per_job}");
    }
}

#[test]
fn the_work_on_the_known_cliffs_grows_less_than_twenty_times_for_ten_times_the_jobs() {
    for name in [
        "rising-chain",
        "two-phase-ladder-shuffled",
        "zigzag-shuffled",
        "caterpillar",
        "rising-grid-shuffled",
    ] {
        let work = |jobs| decomposition_work(&instance(name, jobs), Engine::default());
        assert!(work(40_000) < 20 * work(4000), "{name}");
    }
}

#[test]
fn push_relabel_finds_thousands_of_blocks_for_the_work_of_a_few_flows() {
    for name in ["geometric", "lopsided"] {
        let instance = instance(name, 10_000);
        assert!(decompose(&instance).blocks().len() > 1500, "{name}");
        let [whole, one] = [decomposition_work, one_flow_work]
            .map(|work_of| work_of(&instance, Engine::PushRelabel));
        assert!(whole < 25 * one, "{name}: {whole} against {one}");
    }
}

#[test]
fn the_work_is_the_same_on_any_number_of_threads() {
    let instance = instance("noisy-ladder-shuffled", 70_000);
    let [one, three] = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let budget = &mut Budget::unlimited();
        let blocks = pool.install(|| Workspace::new().decompose_within(&instance, budget).clone());
        (blocks, budget.spent())
    });
    assert!(one == three);
}

fn instance(family: &str, jobs: usize) -> Instance {
    generate(family, jobs, 1).unwrap().instance().unwrap()
}
