//! Each path for a special size or question gives what the general one does.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use proptest::prelude::*;
use wct_benches::generate;
use wct_benches::strategy::config;
use wct_sched::{
    BestClosure, Budget, Decomposition, Engine, Flow, Instance, JobId, Violation, Workspace,
    best_closure, check_certificate, check_closure, check_order, chunks, decompose,
};

/// Small numbers that often tie, some of them zero or negative, times a `unit`.
fn price(rng: &mut fastrand::Rng, most: u64, unit: u64, is_signed: bool) -> (u64, i64) {
    let duration = rng.u64(0..=most);
    let least = if is_signed && duration > 0 { -(most as i64) } else { 0 };
    (duration * unit, rng.i64(least..=most as i64) * unit as i64)
}

/// Up to 64 jobs in any order of ids. The largest units leave no room for a product in 64 bits.
fn cluster(seed: u64) -> Instance {
    let rng = &mut fastrand::Rng::with_seed(seed);
    let (len, most) = (rng.u32(0..=64), [2, 5, 1000][rng.usize(..3)]);
    let unit = [1, 1, 1, (1 << 27) / most, (1 << 44) / most][rng.usize(..5)];
    let (is_signed, has_voids, reach) = (rng.bool(), rng.u8(..8) == 0, rng.usize(1..64));
    let mut builder = Instance::builder();
    for _ in 0..len {
        let (duration, weight) = price(rng, most, unit, is_signed);
        builder.unnamed_job(
            duration,
            if (duration, weight, has_voids) == (0, 0, false) { 1 } else { weight },
        );
    }
    let mut order = Vec::from_iter((0..len).map(JobId::new));
    rng.shuffle(&mut order);
    for place in 1..order.len() {
        for _ in 0..rng.u8(..4) {
            builder.before(order[rng.usize(place.saturating_sub(reach)..place)], order[place]);
        }
    }
    builder.build().unwrap()
}

/// The same graph with other numbers, and `more` jobs that have no links.
fn rebuilt(
    instance: &Instance,
    more: usize,
    mut price: impl FnMut(JobId) -> (u64, i64),
) -> Instance {
    let mut builder = Instance::builder();
    for (duration, weight) in instance.jobs().map(&mut price).chain(vec![(1, 0); more]) {
        builder.unnamed_job(duration, weight);
    }
    builder.arcs(instance.dag().arcs().collect());
    builder.build().unwrap()
}

/// The chunks that hold the first `len` jobs, as sorted sets.
fn chunk_sets(instance: &Instance, len: usize) -> Vec<Vec<JobId>> {
    let mut sets = Vec::from_iter(chunks(instance).iter().map(|chunk| chunk.jobs().to_vec()));
    sets.retain(|set| set[0].index() < len);
    sets.iter_mut().for_each(|set| set.sort());
    sets.sort();
    sets
}

fn assert_best_closure(instance: &Instance, blocks: &Decomposition) {
    let (best, leading) = (best_closure(instance), blocks.best_closure());
    assert_eq!((best.duration(), best.weight()), (leading.duration(), leading.weight()));
    let [mut own, mut theirs] = [best.jobs(), leading.jobs()].map(<[JobId]>::to_vec);
    own.sort();
    theirs.sort();
    assert_eq!(own, theirs);
    assert_eq!(check_closure(instance, best.jobs(), &best.certificate()), Ok(best.weight()));
}

proptest! {
    #![proptest_config(config(4000))]

    #[test]
    fn a_cluster_has_the_blocks_and_the_chunks_of_the_flows(seed: u64) {
        let instance = cluster(seed);
        let mut flows = Workspace::new().engine(Engine::PushRelabel);
        prop_assert_eq!(&decompose(&instance), flows.decompose(&instance));

        let padded = rebuilt(&instance, 65, |job| (instance.duration(job), instance.weight(job)));
        prop_assert_eq!(chunk_sets(&instance, instance.len()), chunk_sets(&padded, instance.len()));
        let chunks = chunks(&instance);
        prop_assert_eq!(check_order(&instance, chunks.order()), []);
        prop_assert!(chunks.iter().map(|it| it.rank()).filter(|it| !it.is_void()).is_sorted());
    }

    #[test]
    fn one_cut_gives_the_leading_blocks(seed: u64) {
        let instance = cluster(seed);
        assert_best_closure(&instance, &decompose(&instance));
    }

    #[test]
    fn no_flows_prove_a_worse_closure(seed: u64, shift in 0..128_u32) {
        let instance = cluster(seed);
        let best = best_closure(&instance);
        let scaled = |flow: &Flow| Flow::new(flow.from(), flow.to(), flow.amount() << shift);
        let flows = Vec::from_iter(best.certificate().iter().map(scaled));
        for len in 0..best.jobs().len() {
            let checked = check_closure(&instance, &best.jobs()[..len], &flows);
            prop_assert!(checked.is_err() || checked == Ok(best.weight()));
        }
    }
}

#[test]
fn a_closure_must_be_closed_and_its_flows_on_arcs() {
    let mut mine = Instance::builder();
    let [waste, rich, other] = [-5, 9, -9].map(|value| mine.unnamed_job(1, value));
    mine.before(waste, rich);
    let mine = mine.build().unwrap();
    let unclosed = Violation::NotClosed { job: rich, predecessor: waste };
    assert_eq!(check_closure(&mine, &[rich], &[]), Err(vec![unclosed]));
    let off_arc = Violation::FlowOffArc { from: rich, to: other };
    assert_eq!(check_closure(&mine, &[], &[Flow::new(rich, other, 9)]), Err(vec![off_arc]));
}

/// The smallest size at which a flow is shared among bands.
const LARGE: usize = 110_000;

/// Deep graphs have bands, and the scattered one a greedy forest.
#[test]
fn large_graphs_have_certified_blocks_and_the_same_work_on_any_threads() {
    let rng = &mut fastrand::Rng::with_seed(1);
    let pipeline = generate("pipeline", LARGE, 1).unwrap().instance().unwrap();
    let mut instances = Vec::from_iter(
        ["layered", "bipartite", "rising-grid-shuffled"]
            .map(|name| generate(name, LARGE, 1).unwrap().instance().unwrap()),
    );
    for (most, unit) in [(2, 1), (50, 1 << 33)] {
        instances.push(rebuilt(&pipeline, 0, |_| price(rng, most, unit, true)));
    }
    for instance in instances {
        let [one, three] = [1, 3].map(|threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            let budget = &mut Budget::unlimited();
            let blocks =
                pool.install(|| Workspace::new().decompose_within(&instance, budget).clone());
            (blocks, budget.spent())
        });
        assert!(one == three);
        let (blocks, _) = one;
        let lists = Vec::from_iter(blocks.blocks().map(|block| block.jobs().to_vec()));
        let bound = check_certificate(&instance, &lists, &blocks.certificate(&instance));
        assert_eq!(bound, Ok(blocks.lower_bound()));
        assert_best_closure(&instance, &blocks);
    }
}

#[test]
fn bands_heed_the_stop() {
    let instance = generate("pipeline", LARGE, 1).unwrap().instance().unwrap();
    let polls = AtomicU32::new(0);
    let stop = || polls.fetch_add(1, Relaxed) >= 20;
    let budget = &mut Budget::unlimited().with_stop(&stop);
    assert!(!Workspace::new().decompose_within(&instance, budget).is_finished());
    assert!(budget.spent() < 10 * LARGE as u64, "{}", budget.spent());
    assert!(BestClosure::within(&instance, &mut Budget::unlimited().with_work(1000)).is_none());
}
