//! Calls that fail: what they say, and that they change nothing.

use wct_live::Backlog;
use wct_sched::Error;

type Call = fn(&mut Backlog<&'static str>) -> Result<(), Error<&'static str>>;

#[test]
fn each_refusal_names_its_jobs_and_changes_nothing() {
    let mut backlog = Backlog::new();
    backlog.insert("a", 1, 1, []).unwrap();
    backlog.insert("b", 1, -1, ["a"]).unwrap();
    backlog.insert("c", 1, 5, ["b", "b"]).unwrap();
    backlog.start(&"a").unwrap();
    let calls: [Call; 17] = [
        |backlog| backlog.insert("a", 1, 1, []),
        |backlog| backlog.insert("d", 1, 1, ["a", "x"]),
        |backlog| backlog.insert("d", 1, 1, ["d"]),
        |backlog| backlog.insert("d", 0, -1, []),
        |backlog| backlog.insert("d", u64::MAX, 1, []),
        |backlog| backlog.insert("d", 1, i64::MAX, []),
        |backlog| backlog.insert("d", 1, i64::MIN, []),
        |backlog| backlog.before(&"c", &"a"),
        |backlog| backlog.before(&"b", &"b"),
        |backlog| backlog.before(&"a", &"x"),
        |backlog| backlog.update(&"b", 0, -1),
        |backlog| backlog.update(&"b", (1 << 63) - 2, 1),
        |backlog| backlog.cancel(&"x").map(drop),
        |backlog| backlog.finish(&"b"),
        |backlog| backlog.start(&"a"),
        |backlog| backlog.start(&"c"),
        |backlog| backlog.requeue(&"b"),
    ];
    let before = backlog.clone();
    let messages = calls.map(|call| {
        let message = call(&mut backlog).unwrap_err().to_string();
        assert_eq!(backlog, before, "{message}");
        message
    });
    insta::assert_snapshot!(messages.join("\n"), @r#"
    job "a" is given twice
    job "d" needs "x", which does not exist
    job "d" needs "d", which does not exist
    job "d" has a negative weight, so it needs a duration
    the total time reaches 2^63 at job "d"
    the total weight reaches 2^63 at job "d"
    the total weight reaches 2^63 at job "d"
    the prerequisites form a cycle through the jobs "c" → "a" → "b" → "c"
    the prerequisites form a cycle through the jobs "b" → "b"
    job "x" does not exist
    job "b" has a negative weight, so it needs a duration
    the total time reaches 2^63 at job "b"
    job "x" does not exist
    job "b" cannot start before "a" is done
    job "a" has already started
    job "c" cannot start before "b" is done
    job "b" has not started
    "#);
    assert_eq!(backlog.update(&"b", (1 << 63) - 3, i64::MAX - 6), Ok(()));
}

#[test]
fn a_long_cycle_is_carried_whole_and_printed_in_part() {
    let mut backlog = Backlog::new();
    (0..100_000_u32).for_each(|key| backlog.insert(key, 1, 1, key.checked_sub(1)).unwrap());
    let error = backlog.before(&99_999, &0).unwrap_err();
    assert!(error.to_string().ends_with("17 → 18 → (99980 more) → 99999"), "{error}");
    assert_eq!(error, Error::Cycle { jobs: [99_999].into_iter().chain(0..99_999).collect() });
}

#[test]
fn a_snapshot_keeps_negative_weights_or_says_that_they_do_not_fit() {
    let mut backlog = Backlog::new();
    backlog.insert("waste", 2, -5, []).unwrap();
    backlog.insert("ore", 1, 9, ["waste"]).unwrap();
    let snapshot = backlog.snapshot().unwrap();
    assert_eq!(snapshot.instance().weights(), [-5, 9]);
    backlog.insert("long", 1 << 62, 0, []).unwrap();
    assert_eq!(backlog.snapshot().unwrap_err(), Error::NegativeTooLarge { job: "waste" });
}
