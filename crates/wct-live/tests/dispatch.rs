//! Handing out jobs.

mod common;

use std::cmp::Reverse;

use common::load;
use wct_live::Backlog;
use wct_sched::{JobId, decompose};

fn run_to_the_end<K: Clone + Eq + std::hash::Hash + std::fmt::Debug>(
    backlog: &mut Backlog<K>,
) -> Vec<K> {
    std::iter::from_fn(|| backlog.start_next().inspect(|key| backlog.finish(key).unwrap()))
        .collect()
}

/// It is large enough to move into smaller tables on the way.
#[test]
fn without_edits_the_order_is_by_the_first_blocks_then_path_then_age() {
    for family in ["pipeline", "sparse", "equal", "zeros", "hubs"] {
        let instance = wct_benches::generate(family, 6000, 1).unwrap().instance().unwrap();
        let blocks = decompose(&instance);
        let mut paths = vec![0; instance.len()];
        for job in instance.jobs().rev() {
            let beyond = instance.successors(job).iter().map(|waiter| paths[waiter.index()]).max();
            paths[job.index()] = instance.duration(job) + beyond.unwrap_or(0);
        }
        let ticket = |job: JobId| {
            let is_void = instance.duration(job) == 0 && instance.weight(job) == 0;
            let takes_time = |&block: &usize| blocks.block(block).unwrap().duration() > 0;
            let block = blocks.block_of(job).filter(|block| !is_void && takes_time(block));
            (block, Reverse(paths[job.index()]), job)
        };
        let mut missing: Vec<_> =
            instance.jobs().map(|job| instance.predecessors(job).len()).collect();
        let sources = instance.jobs().filter(|job| missing[job.index()] == 0);
        let mut ready: std::collections::BTreeSet<_> = sources.map(ticket).collect();

        let mut backlog = load(&instance);
        backlog.chunks().next();
        for key in run_to_the_end(&mut backlog) {
            let (.., job) = ready.pop_first().unwrap();
            assert_eq!(key as usize, job.index(), "{family}");
            for &waiter in instance.successors(job) {
                missing[waiter.index()] -= 1;
                ready.extend((missing[waiter.index()] == 0).then(|| ticket(waiter)));
            }
        }
        assert!(ready.is_empty() && backlog.is_empty());
    }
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
