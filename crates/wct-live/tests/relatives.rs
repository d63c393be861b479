//! A job's relatives, and the started jobs of a snapshot, against the plain model.

mod common;

use std::collections::BTreeSet;

use common::{Key, Numbers, Trial};
use wct_sched::JobId;

/// Follows arcs to needs, to waiters or both, until nothing is new.
fn reached(model: &Trial, key: Key, [to_needs, to_waiters]: [bool; 2]) -> BTreeSet<Key> {
    let mut found = BTreeSet::from([key]);
    for _ in 0..model.jobs.len() {
        for (&waiter, job) in &model.jobs {
            for &need in &job.needs {
                if to_needs && found.contains(&waiter) || to_waiters && found.contains(&need) {
                    found.extend([need, waiter]);
                }
            }
        }
    }
    found
}

#[test]
fn relatives_come_once_each_in_a_valid_order() {
    for seed in 0..200 {
        let mut model = Trial::new(seed, Numbers::Ordinary, 20);
        (0..seed).for_each(|_| model.step());
        let backlog = &model.backlog;
        assert!(backlog.cluster(&0).is_err());
        for key in model.jobs.keys() {
            let lists = [backlog.ancestors(key), backlog.descendants(key), backlog.cluster(key)];
            for (list, ways) in lists.into_iter().zip([[true, false], [false, true], [true, true]])
            {
                let mut left = reached(&model, *key, ways);
                for job in list.unwrap() {
                    assert!(left.remove(&job) && model.jobs[&job].needs.is_disjoint(&left));
                }
                assert!(left.is_empty());
            }
        }
    }
}

#[test]
fn a_snapshot_has_the_started_jobs_running() {
    for (seed, &numbers) in (0..200).zip(Numbers::ALL[..5].iter().cycle()) {
        let mut model = Trial::new(seed, numbers, 20);
        (0..seed).for_each(|_| model.step());
        let snapshot = model.backlog.snapshot().unwrap();
        let keys = |jobs: &[JobId]| Vec::from_iter(jobs.iter().filter_map(|&it| snapshot.key(it)));
        let started = model.jobs.iter().filter(|(_, job)| job.is_started);
        assert!(started.clone().map(|(key, _)| key).eq(keys(snapshot.started())));
        let running = started.filter(|(_, job)| job.needs.is_empty() && job.duration > 0);
        assert!(running.map(|(key, _)| key).eq(keys(snapshot.present().running())));
    }
}
