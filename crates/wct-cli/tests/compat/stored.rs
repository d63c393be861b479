//! Files that a release wrote or read still open, whole.

use serde_json::Value;

use crate::common::Folder;

fn json(folder: &Folder, arguments: &str) -> Value {
    let (status, out, err) = folder.run(&format!("{arguments} --format json"));
    assert_eq!(status, 0, "{arguments}: {err}");
    serde_json::from_str(&out).unwrap()
}

#[test]
fn format_1() {
    let folder = Folder::with(&[
        ("jobs.csv", include_str!("stored/1/jobs.csv")),
        ("jobs.json", include_str!("stored/1/jobs.json")),
        ("schedule.json", include_str!("stored/1/schedule.json")),
        ("schedule.csv", include_str!("stored/1/schedule.csv")),
        ("order.txt", include_str!("stored/1/order.txt")),
        ("certificate.json", include_str!("stored/1/certificate.json")),
    ]);
    for jobs in ["jobs.csv", "jobs.json"] {
        assert_eq!(json(&folder, &format!("solve {jobs}"))["cost"], 100.75);
        assert_eq!(json(&folder, &format!("check {jobs} order.txt"))["cost"], 100.75);
        assert_eq!(json(&folder, &format!("check {jobs} certificate.json"))["lower_bound"], 75.5);
        for schedule in ["schedule.json", "schedule.csv"] {
            assert_eq!(
                json(&folder, &format!("check {jobs} {schedule} --machines 2"))["cost"],
                88.375
            );
            let again = format!("solve {jobs} --machines 2 --time-limit 0 --start-from {schedule}");
            assert_eq!(json(&folder, &again)["cost"], 88.375);
        }
    }
}

/// The release made a job of each node, with its address as the id.
#[test]
fn a_schedule_with_the_addresses_of_ninja() {
    let folder = Folder::with(&[
        ("ninja.dot", include_str!("stored/1/ninja.dot")),
        ("old.json", include_str!("stored/1/ninja-schedule.json")),
    ]);
    assert_eq!(json(&folder, "check ninja.dot old.json --input-format dot")["cost"], 66);
    let again = "solve ninja.dot --input-format dot --start-from old.json";
    assert_eq!(json(&folder, again)["schedule"][0]["label"], "main.c");
}
