//! Handing out jobs.

mod common;

use common::load;
use wct_live::{Backlog, BacklogJob};
use wct_sched::{JobId, check_order, decompose, order_cost, reverse_greedy_order};

fn run_to_the_end<K: Clone + Eq + std::hash::Hash + std::fmt::Debug>(
    backlog: &mut Backlog<K>,
) -> Vec<K> {
    std::iter::from_fn(|| backlog.start_next().inspect(|key| backlog.finish(key).unwrap()))
        .collect()
}

/// `count` equal pipelines whose jobs came stage by stage. Each stage has `width` jobs, and only the last
/// job has weight. A key is the pipeline and the job's place in it.
fn pipelines(count: u32, stages: u32, width: u32) -> Backlog<(u32, u32)> {
    let mut backlog = Backlog::new();
    for place in 0..=stages * width {
        let first_of_stage = place / width * width;
        for pipeline in 0..count {
            let needs =
                (first_of_stage.saturating_sub(width)..first_of_stage).map(|it| (pipeline, it));
            backlog.insert((pipeline, place), 1, (place == stages * width).into(), needs).unwrap();
        }
    }
    backlog
}

#[test]
fn a_chunk_is_finished_before_its_equal_is_begun() {
    // The last is too much work to rank afresh after each finish.
    for (count, stages, width) in [(100, 9, 1), (20, 2, 5), (5, 100, 3), (300, 40, 3)] {
        let order = run_to_the_end(&mut pipelines(count, stages, width));
        assert_eq!(order.chunk_by(|a, b| a.0 == b.0).count(), count as usize);
    }
    let mut backlog = pipelines(3, 1, 4);
    let started = Vec::from_iter((0..6).map(|_| backlog.start_next().unwrap().0));
    assert_eq!(started, [0, 0, 0, 0, 1, 1]);
}

/// It is large enough to move into smaller tables on the way.
#[test]
fn one_worker_does_about_as_well_as_the_greedy_rules_within_the_blocks() {
    for family in ["pipeline", "sparse", "bipartite", "equal", "zeros", "hubs"] {
        let instance = wct_benches::generate(family, 6000, 1).unwrap().instance().unwrap();
        let order =
            Vec::from_iter(run_to_the_end(&mut load(&instance)).into_iter().map(JobId::new));
        assert!(check_order(&instance, &order).is_empty(), "{family}");
        let greedy =
            [decompose(&instance).greedy_order(&instance), reverse_greedy_order(&instance)];
        let best = greedy.iter().map(|order| order_cost(&instance, order)).min().unwrap();
        assert!(order_cost(&instance, &order) * 100 <= best * 101, "{family}");
    }
}

/// The plain way is to start each job of a copy in turn.
#[test]
fn classes_and_holds_only_filter_the_order_of_the_ready_jobs() {
    for (family, seed) in ["bipartite", "sparse", "zeros"].into_iter().zip(0..) {
        let instance = wct_benches::generate(family, 900, seed).unwrap().instance().unwrap();
        let (mut backlog, mut rng) = (load(&instance), fastrand::Rng::with_seed(seed));
        for _ in 0..400 {
            let ready = Vec::from_iter(backlog.ready().copied());
            let is_free =
                |job: &BacklogJob<u32>| job.is_ready() && !job.is_held() && !job.is_started();
            assert_eq!(ready.len(), backlog.jobs().filter(is_free).count());
            assert_eq!(backlog.clone().start_next(), ready.first().copied());
            let classes = [rng.u32(..3), rng.u32(..4)];
            let expected =
                ready.iter().find(|key| classes.contains(&backlog.get(key).unwrap().class()));
            assert_eq!(backlog.start_next_in(classes).as_ref(), expected);
            expected.inspect(|key| backlog.finish(key).unwrap());

            let key = rng.choice(ready).unwrap_or(0);
            _ = match rng.u8(..4) {
                0 => backlog.hold(&key),
                1 => backlog.release(&rng.u32(..900)),
                2 => backlog.set_class(&key, rng.u32(..3)),
                _ => backlog.update(&key, rng.u64(1..50), rng.i64(..9).max(0)),
            };
        }
    }
}

#[test]
fn a_held_job_keeps_its_place_and_waits_after_a_failure() {
    let mut backlog = Backlog::new();
    backlog.insert("flaky", 1, 5, []).unwrap();
    backlog.insert("other", 1, 1, []).unwrap();
    assert_eq!(backlog.start_next(), Some("flaky"));
    backlog.hold(&"flaky").unwrap();
    backlog.requeue(&"flaky").unwrap();
    assert!(backlog.ready().eq(&["other"]));
    backlog.release(&"flaky").unwrap();
    assert_eq!(run_to_the_end(&mut backlog), ["flaky", "other"]);
}

#[test]
fn a_job_that_fails_goes_back_to_its_turn() {
    let mut backlog = Backlog::new();
    backlog.insert("flaky", 1, 5, []).unwrap();
    backlog.insert("after", 1, 4, ["flaky"]).unwrap();
    backlog.insert("other", 1, 1, []).unwrap();
    assert_eq!([(); 3].map(|()| backlog.start_next()), [Some("flaky"), Some("other"), None]);
    backlog.requeue(&"other").unwrap();
    backlog.requeue(&"flaky").unwrap();
    backlog.insert("urgent", 1, 9, []).unwrap();
    assert_eq!(run_to_the_end(&mut backlog), ["urgent", "flaky", "after", "other"]);
}

#[test]
fn a_started_job_that_gains_a_need_stays_started_and_cannot_finish() {
    let mut backlog = Backlog::new();
    backlog.insert("build", 1, 1, []).unwrap();
    backlog.start_next();
    backlog.insert("header", 1, 1, []).unwrap();
    backlog.before(&"header", &"build").unwrap();
    assert!(backlog.finish(&"build").is_err());
    assert_eq!(run_to_the_end(&mut backlog), ["header"]);
    assert_eq!(backlog.finish(&"build"), Ok(()));
}

#[test]
fn a_huge_chunk_that_is_being_run_holds_up_no_small_one() {
    let mut backlog = Backlog::new();
    (0..30_000).for_each(|key| backlog.insert(key, 9, 0, []).unwrap());
    backlog.insert(-1, 1, 1, 0..30_000).unwrap();
    for round in 0..20 {
        backlog.finish(&round).unwrap();
        backlog.insert(-2, 10, 0, []).unwrap();
        backlog.insert(-3, 1, 20, [-2]).unwrap();
        assert_eq!(backlog.start_next(), Some(-2));
        backlog.finish(&-2).unwrap();
        backlog.insert(-4, 1, 5, []).unwrap();
        for expected in [-3, -4] {
            assert_eq!(backlog.start_next(), Some(expected));
            backlog.finish(&expected).unwrap();
        }
    }
}
