//! Flags, JSON keys, CSV columns and exit statuses.

use serde_json::{Value, json};

use crate::common::Folder;

fn folder() -> Folder {
    Folder::with(&[
        ("jobs.csv", "id,duration,weight,predecessors\nprep,4,0,\nlaunch,1,20,prep\npolish,3,2,\n"),
        ("odd.txt", "Ref,Takes\na,1 day\nb,2 h\nc,\n"),
        ("graph.dot", "digraph { launch -> prep; polish }"),
        ("pit.csv", "id,duration,weight,predecessors\nwaste,1,-2,\nore,1,3,waste\nrock,1,-4,\n"),
        ("vague.csv", "id,duration,weight\na,1,2\nb,1,\n"),
        ("twins.csv", "id,duration,weight,predecessors\na,1,1,\nb,2,2,a\n"),
        (
            "export.csv",
            "x,9,9\nkey,time,priority,needs,up,see\nA,,,,,B\nB,2,High,OLD,A,\nC,1,Low,,A,\n",
        ),
        ("pairs.txt", "1 2\n"),
        ("mine.txt", "polish\nprep\nlaunch\n"),
        ("wrong.txt", "launch\nprep\npolish\n"),
    ])
}

/// Whether `actual` has all that `expected` has. It may have more keys.
fn includes(actual: &Value, expected: &Value) -> bool {
    match (actual, expected) {
        (Value::Object(actual), Value::Object(expected)) => expected
            .iter()
            .all(|(key, value)| actual.get(key).is_some_and(|own| includes(own, value))),
        (Value::Array(actual), Value::Array(expected)) => {
            actual.len() == expected.len()
                && actual.iter().zip(expected).all(|(a, b)| includes(a, b))
        }
        _ => actual == expected,
    }
}

fn gives(arguments: &str, status: i32, expected: Value) {
    let (code, out, err) = folder().run(&format!("{arguments} --format json"));
    assert_eq!(code, status, "{arguments}: {err}");
    assert!(includes(&serde_json::from_str(&out).unwrap(), &expected), "{arguments}: {out}");
}

#[test]
fn json_keys() {
    let slot = |id, start, end, block| json!({"id": id, "start": start, "end": end, "machine": 0, "block": block});
    let schedule = [slot("prep", 0, 4, 0), slot("launch", 4, 5, 0), slot("polish", 5, 8, 1)];
    gives(
        "solve jobs.csv",
        0,
        json!({"status": "optimal", "cost": 116, "lower_bound": 116, "schedule": schedule}),
    );
    gives(
        "solve jobs.csv --done polish",
        0,
        json!({"schedule": [{"priority": 4}, {"priority": 4}]}),
    );

    let blocks = json!([{"duration": 5, "weight": 20, "jobs": ["prep", "launch"]}, {"duration": 3, "weight": 2, "jobs": ["polish"]}]);
    let flows = json!([{"from": "launch", "to": "prep", "amount": 80}]);
    gives(
        "decompose jobs.csv --certificate",
        0,
        json!({"lower_bound": 76, "blocks": blocks, "flows": flows}),
    );

    let savings = json!([{"id": "launch", "saving": 60, "end": 8, "best_end": 5}]);
    let score = json!({"valid": true, "cost": 166, "lower_bound": 116, "violations": [], "best_cost": 116, "saving": 50, "largest_savings": savings});
    gives("check jobs.csv mine.txt", 0, score);
    gives(
        "check jobs.csv wrong.txt",
        1,
        json!({"valid": false, "cost": null, "violations": [{"kind": "precedence", "jobs": ["launch", "prep"]}]}),
    );

    gives(
        "explain jobs.csv prep",
        0,
        json!({"id": "prep", "start": 0, "end": 4, "block": 0, "unblocks": ["launch"], "waits_for": []}),
    );
    gives("explain jobs.csv polish", 0, json!({"cost": 116, "earliest": {"end": 3, "cost": 166}}));
}

#[test]
fn flags() {
    let best = || json!({"cost": 116});
    gives("solve jobs.csv --fast --engine push-relabel --threads 1 --all -v", 0, best());
    gives(
        "solve jobs.csv --time-limit 5 --gap 0 --seed 7 --engine pseudoflow --start-from mine.txt",
        0,
        best(),
    );
    gives("solve jobs.csv -m 2 -t 5", 0, json!({"cost": 106}));
    gives("solve graph.dot --input-format dot --reverse-edges --jobs jobs.csv", 0, best());
    let columns = "--column id=Ref --column duration=Takes --default-duration 1h --default-weight 2 --hours-per-day 10 --sheet 1";
    gives(&format!("solve odd.txt {columns}"), 0, json!({"cost": 34, "time_unit": "h"}));
}

#[test]
fn files_streams_and_statuses() {
    let folder = folder();
    let (status, out, err) =
        folder.run("solve jobs.csv --output plan.csv --report plan.html --timings");
    let timings: Value = serde_json::from_str(err.lines().last().unwrap()).unwrap();
    assert!(
        status == 0
            && out.is_empty()
            && timings["read_seconds"].is_f64()
            && timings["solve_seconds"].is_f64()
    );
    assert!(folder.read("plan.csv").starts_with("id,start,end,machine,block,priority"));
    assert!(folder.read("plan.html").starts_with("<!doctype html>"));
    assert!(folder.run("decompose jobs.csv -f csv").1.starts_with("id,block,priority"));

    let input = std::fs::File::open(folder.0.path().join("jobs.csv")).unwrap();
    assert_eq!(
        folder.wct("solve - -f csv").stdin(input).output().unwrap().stdout,
        folder.read("plan.csv").as_bytes()
    );
    assert_eq!(
        ["solve absent.csv", "solve", "check jobs.csv wrong.txt"]
            .map(|arguments| folder.run(arguments).0),
        [2, 2, 1]
    );
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        assert!(folder.run(&format!("completions {shell}")).1.contains("time-limit"));
    }
}

#[test]
fn negative_weights_and_warnings() {
    gives("solve pit.csv", 0, json!({"status": "optimal", "cost": -8, "lower_bound": -8}));
    let best = json!({"blocks": 1, "duration": 2, "weight": 1});
    let blocks = json!([{"weight": 1}, {"weight": -4}]);
    gives("decompose pit.csv", 0, json!({"best_closure": best, "blocks": blocks}));

    let result: Value =
        serde_json::from_str(&folder().run("solve pit.csv --done ore -f json").1).unwrap();
    assert!(result["warnings"][0].is_string());
    assert_eq!(folder().run("solve pit.csv --done ore --strict").0, 2);
    assert_eq!(folder().run("solve vague.csv --default-weight 1 --strict").0, 0);
    gives("solve jobs.csv --strict --memory-limit 256M", 0, json!({"cost": 116}));
}

#[test]
fn the_present() {
    let present = "--now 10 --done prep --running polish=2";
    let schedule = json!([{"id": "polish", "start": 10, "end": 12}, {"id": "launch", "end": 13}]);
    gives(&format!("solve jobs.csv {present}"), 0, json!({"cost": 284, "schedule": schedule}));
    gives(&format!("check jobs.csv mine.txt {present}"), 0, json!({"cost": 284}));
    gives(&format!("explain jobs.csv launch {present}"), 0, json!({"earliest": {"end": 13}}));
}

#[test]
fn re_planning_in_place() {
    let table = "id,duration,weight,predecessors\n\
                 design,5,1,\nreview,2,1,design\nbuild,6,1,review\nship,1,2,build\n";
    let folder = Folder::with(&[("jobs.csv", table)]);
    let first = "solve jobs.csv --output plan.json";
    let present = "--now 12 --done design,review --running build=1.5";
    assert_eq!(folder.run(first).0, 0);
    assert_eq!(folder.run(&format!("{first} --start-from plan.json {present}")).0, 0);
    let plan = serde_json::from_str(&folder.read("plan.json")).unwrap();
    let schedule = json!([{"id": "build", "start": 12}, {"id": "ship", "end": 14.5}]);
    assert!(includes(&plan, &json!({"cost": 42.5, "schedule": schedule})), "{plan}");
}

#[test]
fn chunks() {
    let chunks = json!([{"duration": 1, "weight": 1, "jobs": ["a"]}, {"jobs": ["b"]}]);
    gives(
        "decompose twins.csv --chunks",
        0,
        json!({"best_closure": {"blocks": 2}, "blocks": chunks}),
    );
}

#[test]
fn options_that_settle_a_reading() {
    let options = "--header-line 2 --priorities High=5,Low=1 --skip-unknown-links --column outline=up --column ignore=see";
    gives(&format!("solve export.csv {options} --strict"), 0, json!({"cost": 13}));
    gives(
        "solve pairs.txt --input-format edges",
        0,
        json!({"schedule": [{"id": "1"}, {"id": "2"}]}),
    );
}
