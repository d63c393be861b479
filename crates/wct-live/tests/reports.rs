//! Reports on jobs that were cancelled while they ran.

use fastrand::Rng;
use wct_live::Backlog;
use wct_sched::Error;

const STALE: Result<(), Error<u32>> = Err(Error::StaleReport { job: 0 });

/// Runs a job under `key`, cancels it, and returns its serial number.
fn abandon(backlog: &mut Backlog<u32>, key: u32) -> u64 {
    backlog.insert(key, 1, 1, []).unwrap();
    backlog.start(&key).unwrap();
    let serial = backlog.get(&key).unwrap().serial();
    backlog.cancel(&key).unwrap();
    serial
}

#[test]
fn each_abandoned_run_is_refused_once() {
    let mut backlog = Backlog::new();
    (0..3).for_each(|_| _ = abandon(&mut backlog, 0));
    assert_eq!(backlog.finish(&0), Err(Error::UnknownJob { job: 0 }));
    backlog.insert(0, 1, 1, []).unwrap();
    assert_eq!([backlog.finish(&0), backlog.requeue(&0)], [STALE, STALE]);
    assert_eq!(backlog.finish(&0), Ok(()));
}

#[test]
fn a_worker_that_never_reports_does_not_stop_the_next() {
    let mut backlog = Backlog::new();
    abandon(&mut backlog, 0);
    backlog.insert(0, 1, 1, []).unwrap();
    assert_eq!((backlog.start_next(), backlog.finish(&0)), (Some(0), Ok(())));
}

#[test]
fn only_a_trial_that_is_kept_abandons_a_run() {
    for keeps in [false, true] {
        let mut backlog = Backlog::new();
        backlog.insert(0, 1, 1, []).unwrap();
        backlog.start_next();
        let mut trial = backlog.trial();
        trial.cancel(&0).unwrap();
        trial.insert(0, 1, 2, []).unwrap();
        if keeps {
            trial.commit();
        } else {
            trial.undo().requeue(&0).unwrap();
        }
        assert_eq!(backlog.finish(&0), if keeps { STALE } else { Ok(()) });
    }
}

#[test]
fn the_oldest_runs_are_forgotten() {
    let mut backlog = Backlog::new();
    (0..=4096).for_each(|key| _ = abandon(&mut backlog, key));
    (0..2).for_each(|key| backlog.insert(key, 1, 1, []).unwrap());
    assert_eq!([0, 1].map(|key| backlog.finish(&key).is_ok()), [true, false]);
}

#[test]
fn smaller_tables_keep_serial_numbers_and_abandoned_runs() {
    let mut backlog = Backlog::new();
    (1..5000).for_each(|key| backlog.insert(key, 1, 1, (key > 1).then_some(1)).unwrap());
    let old = abandon(&mut backlog, 0);
    backlog.insert(9000, 1, 1, []).unwrap();
    backlog.cancel(&1).unwrap();
    backlog.insert(0, 1, 1, []).unwrap();
    assert!(backlog.jobs().map(|job| job.serial()).eq([old + 1, old + 2]));
    assert_eq!(backlog.finish(&0), STALE);
}

#[test]
fn a_checked_report_reaches_only_its_own_job() {
    let (mut backlog, mut rng) = (Backlog::new(), Rng::with_seed(1));
    // The key and serial number that each worker has, and whether its job is still wanted.
    let mut runs: Vec<(u32, u64, bool)> = Vec::new();
    for _ in 0..5000 {
        let key = rng.u32(..3);
        match rng.u32(..5) {
            0 | 1 => _ = backlog.insert(key, 1, 1, []),
            2 if backlog.start(&key).is_ok() => {
                runs.push((key, backlog.get(&key).unwrap().serial(), true));
            }
            3 if backlog.cancel(&key).is_ok() => runs.iter_mut().for_each(|it| it.2 &= it.0 != key),
            4 if !runs.is_empty() && rng.bool() => {
                let (job, serial, is_wanted) = runs.swap_remove(rng.usize(..runs.len()));
                let expected = match (is_wanted, backlog.contains(&job)) {
                    (true, _) => Ok(()),
                    (false, true) => Err(Error::StaleReport { job }),
                    (false, false) => Err(Error::UnknownJob { job }),
                };
                let before = backlog.clone();
                let report = [Backlog::finish_checked, Backlog::requeue_checked][rng.usize(..2)];
                assert_eq!(report(&mut backlog, &job, serial), expected);
                assert_eq!(backlog != before, is_wanted);
            }
            _ => {}
        }
    }
}
