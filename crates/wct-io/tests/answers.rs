//! What `check` accepts and rejects: claims, numbers as people write them, and floats.

use proptest::prelude::*;
use wct::{Solver, decompose};
use wct_benches::strategy::{config, instance, released};
use wct_io::{Answer, Jobs, OutputFormat, Reader, Source, Writer};

const PAIR: &str = "id,duration,weight\na,10,1\nb,1,100\n";

fn read(table: &str) -> Jobs {
    Reader::new().read(Source::new("jobs.csv", table)).unwrap()
}

fn violations(jobs: &Jobs, answer: &str, machines: usize) -> Vec<String> {
    let answer = Answer::read(Source::new("answer", answer), jobs).unwrap();
    let verdict = answer.check(machines, |solver| solver.work_limit(20_000)).unwrap();
    verdict.violations().map(str::to_owned).collect()
}

/// Whether the `order` of `table` is accepted with these members beside it.
fn is_accepted(table: &str, order: &str, claims: &str, machines: usize) -> bool {
    violations(&read(table), &format!(r#"{{{claims}, "schedule": {order}}}"#), machines).is_empty()
}

#[test]
fn true_claims_stand_and_false_or_unreadable_ones_fall() {
    let slow = r#"[{"id": "a", "start": 0, "machine": 0}, {"id": "b", "start": 10, "machine": 0}]"#;
    for claim in [
        r#""cost": 1110"#,
        r#""cost": 1.11e3"#,
        r#""cost": "1,110""#,
        r#""cost": 1110.0000000000002"#,
        r#""cost": null"#,
        r#""lower_bound": -5"#,
        r#""lower_bound": 109.9"#,
        r#""status": "FEASIBLE""#,
    ] {
        assert!([1, 2].iter().all(|&m| is_accepted(PAIR, slow, claim, m)), "{claim}");
    }
    for claim in [
        r#""cost": 1109"#,
        r#""cost": -1110"#,
        r#""cost": 1110.0001"#,
        r#""cost": "low""#,
        r#""cost": """#,
        r#""cost": [1110]"#,
        r#""lower_bound": 111.2"#,
        r#""lower_bound": 1e400"#,
        r#""lower_bound": true"#,
        r#""status": "optimal""#,
        r#""status": "Optimal""#,
        r#""status": "infeasible""#,
        r#""status": 1"#,
    ] {
        assert!(![1, 2].iter().any(|&m| is_accepted(PAIR, slow, claim, m)), "{claim}");
    }
    let in_hours = "id,duration\na,2h\n";
    assert!(is_accepted(in_hours, r#"["a"]"#, r#""time_unit": "h""#, 1));
    assert!(!is_accepted(in_hours, r#"["a"]"#, r#""time_unit": "min""#, 1));
}

#[test]
fn a_number_is_not_accepted_just_for_being_close() {
    let table = "id,duration,weight\na,4294967296,4294967296\n";
    let costs = |cost: &str| is_accepted(table, r#"["a"]"#, &format!(r#""cost": {cost}"#), 1);
    for float in ["18446744073709551616", "18446744073709552000", "1.8446744073709552e+19"] {
        assert!(costs(float), "{float}");
    }
    for near in ["18446744073709551617", "18446744073709551000", "1.8446744073709556e+19"] {
        assert!(!costs(near), "{near}");
    }
    // 2^60 + 1 has the float of 2^60, but the end at 2^60 + 3 shows that no float was used.
    let jobs = read("id,duration\na,1152921504606846977\nb,3\n");
    let early =
        "id,start,end\na,0,1152921504606846976\nb,1152921504606846976,1152921504606846979\n";
    assert_eq!(violations(&jobs, early, 1).len(), 1);
}

#[test]
fn times_are_read_as_in_a_job_table() {
    for (table, answer) in [
        ("id,duration\na,1000\nb,1000\n", "id,start,end\na,0,\"1,000\"\nb,1 000,\"2,000.0\"\n"),
        ("id,duration\na,1000.5\nb,1000\n", "id;start;end\na;0;1.000,5\nb;1.000,5;2.000,5\n"),
        ("id,duration\na,1.125\nb,1\n", "id\tstart\tend\na\t0\t1,125\nb\t1,125\t2,125\n"),
        ("id,duration\na,90 min\nb,1h\n", "id,start,end\na,0,1.5h\nb,1:30:00,2h 30min\n"),
        (
            "id,duration\na,1.125\nb,1000\n",
            r#"[{"id": "a", "start": 0}, {"id": "b", "start": 1.125, "end": 1001.125}]"#,
        ),
    ] {
        assert_eq!(violations(&read(table), answer, 1), [""; 0], "{answer}");
    }
}

/// Each number as JavaScript would parse and print it.
fn through_floats(json: &[u8]) -> String {
    let round = |piece: &str| {
        let word = piece.trim_end_matches([' ', ',', '}']);
        word.parse::<f64>().map_or(piece.into(), |float| format!("{float}{}", &piece[word.len()..]))
    };
    std::str::from_utf8(json).unwrap().split_inclusive([' ', ',', '}']).map(round).collect()
}

proptest! {
    #![proptest_config(config(300))]

    #[test]
    fn a_schedule_survives_floats(instance in released(10), machines in 1..4_usize, places in 0..=9_u8) {
        let jobs = Jobs::new(instance).with_places(places.into(), 2);
        let solution = Solver::new(jobs.instance()).machines(machines).fast().solve().unwrap();
        let mut json = Vec::new();
        Writer::new(&jobs, OutputFormat::Json).solution(&mut json, &solution).unwrap();
        prop_assert_eq!(violations(&jobs, &through_floats(&json), machines), [""; 0]);
    }

    #[test]
    fn a_certificate_survives_floats(instance in instance(12), places in 0..=9_u8) {
        let jobs = Jobs::new(instance).with_places(places.into(), 2);
        let blocks = decompose(jobs.instance());
        let flows = blocks.certificate(jobs.instance());
        let mut json = Vec::new();
        Writer::new(&jobs, OutputFormat::Json).decomposition(&mut json, &blocks, Some(&flows)).unwrap();
        prop_assert_eq!(violations(&jobs, &through_floats(&json), 1), [""; 0]);
    }
}

#[test]
fn half_a_machine_is_named_as_the_fault() {
    let answer = r#"[{"id": "a", "start": 0, "machine": 0.5}]"#;
    let faults = violations(&read("id\na\n"), answer, 2);
    assert!(faults.len() == 1 && faults[0].contains("not a whole number"), "{faults:?}");
}

#[test]
fn an_answer_for_numbers_rounded_to_nine_places_still_opens() {
    let jobs = read("id,duration\na,0.3333333333333333\nb,1\n");
    let answer = |end: &str| {
        let rows =
            format!(r#"{{"id": "a", "start": 0, "end": {end}}}, {{"id": "b", "start": {end}}}"#);
        format!(r#"{{"cost": 1.666666666, "schedule": [{rows}]}}"#)
    };
    assert_eq!(violations(&jobs, &answer("0.333333333"), 1), [""; 0]);
    assert_eq!(violations(&jobs, &answer("0.33333333"), 1).len(), 1);
}
