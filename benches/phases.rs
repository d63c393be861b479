//! Each phase alone, on the five main families: `cargo bench -p wct-benches`.

use divan::Bencher;
use wct::Solver;
use wct_sched::{
    Budget, Engine, Instance, LocalSearch, Workspace, decompose, greedy_order, optimal_order,
};

const MAIN: [&str; 5] = ["sparse", "pipeline", "layered", "bipartite", "pit"];

fn main() {
    divan::main();
}

fn instance(family: &str, jobs: usize) -> Instance {
    let table = wct_benches::generate(family, jobs, 1).expect("a known family");
    table.instance().expect("a valid table")
}

fn decompose_with(bencher: Bencher, instance: &Instance, engine: Engine) {
    let mut workspace = Workspace::new().engine(engine);
    bencher.bench_local(|| workspace.decompose(instance).lower_bound());
}

#[divan::bench(args = MAIN)]
fn pseudoflow(bencher: Bencher, family: &str) {
    decompose_with(bencher, &instance(family, 10_000), Engine::Pseudoflow);
}

#[divan::bench(args = MAIN)]
fn push_relabel(bencher: Bencher, family: &str) {
    decompose_with(bencher, &instance(family, 10_000), Engine::PushRelabel);
}

#[divan::bench(args = [8, 32, 64])]
fn tiny(bencher: Bencher, jobs: usize) {
    decompose_with(bencher, &instance("sparse", jobs), Engine::Pseudoflow);
}

#[divan::bench(args = ["chain", "outtree", "intree", "forkjoin"])]
fn exact_rule(bencher: Bencher, family: &str) {
    let instance = instance(family, 10_000);
    bencher.bench(|| optimal_order(&instance));
}

#[divan::bench(args = MAIN)]
fn greedy(bencher: Bencher, family: &str) {
    let instance = instance(family, 10_000);
    bencher.bench(|| greedy_order(&instance));
}

#[divan::bench(args = MAIN, sample_count = 20)]
fn descent(bencher: Bencher, family: &str) {
    let instance = instance(family, 10_000);
    let start = LocalSearch::new(&instance, decompose(&instance).greedy_order(&instance), 0)
        .expect("a valid order");
    bencher
        .with_inputs(|| start.clone())
        .bench_refs(|search| search.descend(&mut Budget::unlimited()));
}

#[divan::bench(args = ["sparse", "pipeline", "layered", "pit"], sample_count = 20)]
fn proof(bencher: Bencher, family: &str) {
    let instance = instance(family, 300);
    bencher.bench_local(|| Solver::new(&instance).solve());
}
