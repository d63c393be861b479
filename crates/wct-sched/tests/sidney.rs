//! The decomposition, its bound and its certificate.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use proptest::prelude::*;
use wct_benches::small::optimum;
use wct_benches::strategy::{config, instance};
use wct_benches::{FAMILIES, RankSearch, generate, lawler};
use wct_sched::{
    Budget, Decomposition, Engine, Flow, Instance, JobId, Violation, Workspace, check_certificate,
    check_order, decompose, order_cost,
};

fn lists(blocks: &Decomposition) -> Vec<Vec<JobId>> {
    blocks.blocks().map(|block| block.jobs().to_vec()).collect()
}

fn assert_certified(instance: &Instance) {
    let blocks = decompose(instance);
    let bound = check_certificate(instance, &lists(&blocks), &blocks.certificate(instance));
    assert_eq!(bound, Ok(blocks.lower_bound()));
}

proptest! {
    #![proptest_config(config(3000))]

    #[test]
    fn theorem_2_bound_optimum_cost_and_twice_the_bound_are_in_order(instance in instance(10)) {
        let (blocks, best) = (decompose(&instance), optimum(&instance));
        for order in [blocks.order().to_vec(), blocks.greedy_order(&instance)] {
            prop_assert_eq!(check_order(&instance, &order), []);
            let cost = order_cost(&instance, &order);
            let bound = blocks.lower_bound().cast_unsigned();
            let chain = [bound, best, cost, 2 * bound];
            prop_assert!(chain.is_sorted(), "{:?}", chain);
        }
    }

    #[test]
    fn theorem_1_the_optimum_is_the_sum_over_the_blocks_and_over_their_parts(
        instance in instance(10)
    ) {
        let given = instance.dag().topological_order();
        let parts = decompose(&instance).parts(&instance, given).unwrap();
        prop_assert_eq!(check_order(&instance, parts.order()), []);
        prop_assert!(order_cost(&instance, parts.order()) <= order_cost(&instance, given));
        let (mut time, mut sum) = (0, 0);
        for range in parts.ranges() {
            let part = instance.subset(&parts.order()[range]).unwrap();
            sum += optimum(&part) + time * u128::from(part.total_gain());
            time += u128::from(part.total_duration());
        }
        prop_assert_eq!(sum, optimum(&instance));
    }

    #[test]
    fn every_certificate_passes_the_independent_check(instance in instance(14)) {
        assert_certified(&instance);
    }
}

#[test]
fn both_engines_and_lawlers_search_agree_on_every_family() {
    let mut workspace = Workspace::new();
    for name in FAMILIES
        .iter()
        .flat_map(|family| [family.name.to_owned(), format!("{}-shuffled", family.name)])
    {
        let instance = generate(&name, 300, 1).unwrap().instance().unwrap();
        let blocks = workspace.decompose(&instance);
        assert_eq!(
            blocks,
            Workspace::new().engine(Engine::PushRelabel).decompose(&instance),
            "{name}"
        );
        let totals = |jobs: &Vec<JobId>| {
            instance.subset(jobs).map(|block| (block.total_duration(), block.total_weight()))
        };
        for search in [RankSearch::Bisection, RankSearch::Newton] {
            let baseline = lawler(&instance, search, &mut Budget::unlimited()).unwrap();
            assert!(lists(blocks).iter().map(totals).eq(baseline.iter().map(totals)), "{name}");
        }
    }
}

#[test]
fn certificates_pass_where_the_work_goes_parallel() {
    for name in ["sparse", "pipeline", "pit", "zeros", "geometric", "falling"] {
        assert_certified(&generate(name, 40_000, 1).unwrap().instance().unwrap());
    }
}

#[test]
fn a_forged_certificate_is_rejected() {
    let instance = generate("sparse", 60, 1).unwrap().instance().unwrap();
    let decomposition = decompose(&instance);
    let (blocks, flows) = (lists(&decomposition), decomposition.certificate(&instance));
    assert!(blocks.len() > 5 && flows.len() > 20);
    let faults = |blocks: &[Vec<JobId>], flows: &[Flow]| {
        check_certificate(&instance, blocks, flows).unwrap_err()
    };

    for (at, flow) in flows.iter().enumerate() {
        for amount in [flow.amount() + 1, flow.amount() - 1, u128::MAX] {
            let mut forged = flows.clone();
            forged[at] = Flow::new(flow.from(), flow.to(), amount);
            assert!(matches!(faults(&blocks, &forged)[0], Violation::Unbalanced { .. }));
        }
        let circle =
            [&flows[..], &[*flow, Flow::new(flow.to(), flow.from(), flow.amount())]].concat();
        assert_eq!(
            faults(&blocks, &circle),
            [Violation::FlowOffArc { from: flow.to(), to: flow.from() }]
        );
    }
    for at in 1..blocks.len() {
        let [mut moved, mut merged, mut swapped] = [(); 3].map(|()| blocks.clone());
        let job = moved[at].remove(0);
        moved[at - 1].push(job);
        let second = merged.remove(at);
        merged[at - 1].extend(second);
        swapped.swap(at - 1, at);
        assert!(!faults(&moved, &flows).is_empty());
        assert!(
            faults(&merged, &flows)
                .iter()
                .any(|fault| matches!(fault, Violation::Unbalanced { .. }))
        );
        assert!(faults(&swapped, &flows).contains(&Violation::RankNotRising { block: at }));
    }
}

#[test]
fn a_stopped_decomposition_keeps_a_valid_order_and_bound() {
    let instance = generate("sparse", 3000, 1).unwrap().instance().unwrap();
    let (whole, mut partial_ones) = (decompose(&instance), 0);
    for engine in [Engine::Pseudoflow, Engine::PushRelabel] {
        for polls in 0..40 {
            let calls = AtomicU32::new(0);
            let stop = || calls.fetch_add(1, Relaxed) >= polls;
            let mut workspace = Workspace::new().engine(engine);
            let blocks =
                workspace.decompose_within(&instance, &mut Budget::unlimited().with_stop(&stop));
            assert_eq!(check_order(&instance, &blocks.greedy_order(&instance)), []);
            assert!(blocks.lower_bound() <= whole.lower_bound());
            assert_eq!(blocks.is_finished(), *blocks == whole);
            partial_ones += usize::from(!blocks.is_finished() && blocks.blocks().len() > 1);
        }
    }
    assert!(partial_ones > 10);
}

#[test]
fn a_job_with_neither_duration_nor_weight_joins_the_first_block_it_can() {
    let mut jobs = Instance::builder();
    let [late, gate, early, after] =
        [(5, 1), (0, 0), (1, 5), (0, 0)].map(|(p, w)| jobs.unnamed_job(p, w));
    jobs.before(gate, late).before(late, after);
    assert_eq!(lists(&decompose(&jobs.build().unwrap())), [vec![gate, early], vec![late, after]]);
}
