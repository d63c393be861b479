//! Storing a backlog, and reading it back.

mod common;

use common::{Key, Numbers, Trial};
use serde_json::{Value, json};
use wct_live::Backlog;

/// What the first release with this format wrote. It must always be read.
const VERSION_1: &str = r#"{"version":1,"jobs":[
{"key":"prep","duration":4,"weight":0,"needs":[],"started":true,"arrival":1,"rank":[5,20]},
{"key":"launch","duration":1,"weight":20,"needs":["prep"],"started":false,"arrival":2,"rank":[5,20]},
{"key":"polish","duration":3,"weight":-2,"needs":[],"started":false,"arrival":0,"rank":[3,-2]}]}"#;

fn listed(backlog: &mut Backlog<Key>) -> Vec<Vec<Key>> {
    backlog.chunks().map(|chunk| chunk.jobs().copied().collect()).collect()
}

fn through_json(backlog: &Backlog<Key>) -> Backlog<Key> {
    serde_json::from_str(&serde_json::to_string(backlog).unwrap()).unwrap()
}

fn through_bytes(backlog: &Backlog<Key>) -> Backlog<Key> {
    postcard::from_bytes(&postcard::to_allocvec(backlog).unwrap()).unwrap()
}

#[test]
fn version_1_opens() {
    let mut backlog = Backlog::new();
    backlog.insert("polish", 3, -2, []).unwrap();
    backlog.insert("prep", 4, 0, []).unwrap();
    backlog.insert("launch", 1, 20, ["prep"]).unwrap();
    backlog.start_next();

    assert_eq!(serde_json::from_str::<Backlog<&str>>(VERSION_1).unwrap(), backlog);
    assert_eq!(serde_json::from_str::<Backlog<&str>>(&sorted(VERSION_1)).unwrap(), backlog);
}

/// With the keys of each object in alphabetical order, which puts the jobs before the version.
fn sorted(text: &str) -> String {
    let mut value: Value = serde_json::from_str(text).unwrap();
    value.sort_all_objects();
    value.to_string()
}

#[test]
fn classes_holds_serial_numbers_and_abandoned_runs_are_kept() {
    let mut backlog = Backlog::new();
    (0..4).for_each(|key| backlog.insert(key, 1, 1, []).unwrap());
    backlog.finish(&0).unwrap();
    backlog.set_class(&1, 7).unwrap();
    backlog.hold(&2).unwrap();
    backlog.start(&3).unwrap();
    backlog.cancel(&3).unwrap();

    let resorted = serde_json::from_str(&sorted(&serde_json::to_string(&backlog).unwrap()));
    for mut restored in [through_json(&backlog), through_bytes(&backlog), resorted.unwrap()] {
        assert_eq!(restored, backlog);
        restored.insert(3, 1, 1, []).unwrap();
        assert!(restored.jobs().map(|job| job.serial()).eq([1, 2, 4]));
        assert_eq!(restored.finish(&3), Err(wct_sched::Error::StaleReport { job: 3 }));
    }
}

#[test]
fn any_arrivals_give_an_order_and_room_to_count_on() {
    let job = |key, arrival| json!({"key": key, "duration": 1, "weight": 1, "arrival": arrival});
    let jobs = [job(3, u64::MAX), job(2, u64::MAX - 1), job(0, 5), job(1, 5)];
    let stored = json!({"version": 2, "jobs": jobs, "next_serial": u64::MAX});
    let mut backlog: Backlog<Key> = serde_json::from_value(stored).unwrap();
    backlog.insert(4, 1, 1, []).unwrap();
    assert!(backlog.jobs().map(|job| *job.key()).eq(0..5));
    assert!(backlog.jobs().is_sorted_by(|a, b| a.serial() < b.serial()));
}

#[test]
fn a_restored_backlog_hands_out_the_same_jobs() {
    for (seed, numbers) in (0..120).zip(Numbers::ALL.into_iter().cycle()) {
        let [mut kept, mut restored] = [(); 2].map(|()| Trial::new(seed, numbers, 40));
        for round in 0..40 {
            restored.backlog = [through_json, through_bytes][round % 2](&restored.backlog);
            for _ in 0..[1, 3, 20][round % 3] {
                kept.step();
                restored.step();
                assert_eq!(kept.backlog, restored.backlog, "seed {seed}");
            }
        }
    }
}

#[test]
fn a_restored_backlog_lists_chunks_that_tie_in_the_same_order() {
    // With extreme numbers, a job without duration or weight may move within its block.
    for (seed, &numbers) in (0..100).zip(Numbers::ALL[..5].iter().cycle()) {
        let mut trial = Trial::new(seed, numbers, 40);
        for _ in 0..20 {
            (0..15).for_each(|_| trial.step());
            let mut restored = through_bytes(&trial.backlog);
            assert_eq!(listed(&mut restored), listed(&mut trial.backlog), "seed {seed}");
            assert_eq!(restored.select(30), trial.backlog.select(30));
        }
    }
}

#[test]
fn ranks_that_no_jobs_could_have_are_ignored() {
    for rank in [json!([0, -1]), json!([u64::MAX, 1]), json!([1, i64::MIN]), Value::Null] {
        let jobs = json!([
            {"key": 1, "duration": 1, "weight": 1, "rank": [1, i64::MAX]},
            {"key": 2, "duration": 1, "weight": 2, "rank": rank},
        ]);
        let mut backlog: Backlog<Key> =
            serde_json::from_value(json!({"version": 1, "jobs": jobs})).unwrap();
        assert_eq!(backlog.start_next(), Some(2));
    }
}

#[test]
fn what_no_backlog_could_hold_is_refused() {
    let job = |key, duration: u64, weight: i64, needs: &[&str]| json!({"key": key, "duration": duration, "weight": weight, "needs": needs});
    let of = |jobs: &[Value]| format!(r#"{{"version":1,"jobs":{}}}"#, json!(jobs));
    let texts = [
        r#"{"version":3,"nodes":[]}"#.to_owned(),
        r#"{"jobs":[]}"#.to_owned(),
        of(&[json!({"key": "a", "duration": 1, "weight": 1, "need": []})]),
        of(&[job("a", 1, 1, &[]), job("a", 1, 1, &[])]),
        of(&[job("a", 1, 1, &["b"]), job("b", 1, 1, &["a"])]),
        of(&[job("a", 0, -1, &[])]),
        of(&[job("a", u64::MAX, 1, &[])]),
        of(&[job("a", 1, i64::MAX, &[]), job("b", 1, 1, &[])]),
    ];
    let refusal = |text: String| serde_json::from_str::<Backlog<String>>(&text).unwrap_err();
    insta::assert_snapshot!(texts.map(|text| refusal(text).to_string()).join("\n"), @r#"
    the backlog was stored in version 3, and this release reads 1 to 2 at line 1 column 12
    missing field `version` at line 1 column 11
    unknown field `need`, expected one of `key`, `duration`, `weight`, `needs`, `started`, `arrival`, `rank` at line 1 column 51
    job "a" is given twice
    job "a" needs "b", which is not listed before it
    job "a" has a negative weight, so it needs a duration
    the total time reaches 2^63 at job "a"
    the total weight reaches 2^63 at job "b"
    "#);
}
