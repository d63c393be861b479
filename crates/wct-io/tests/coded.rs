//! Jobs that were built in code, on their way to a writer.

use std::time::Duration;

use wct::KeyedInstance;
use wct_io::{Jobs, OutputFormat, Writer};

#[test]
fn keys_units_and_labels_are_written() {
    let mut builder = KeyedInstance::builder();
    builder.job("launch", Duration::from_millis(1500), 0.25);
    let plan = builder.build().unwrap().solve(|solver| solver).unwrap();
    let jobs = Jobs::of_keyed(plan.instance(), |&key| key).with_labels(["Go live"]);
    let mut json = Vec::new();
    Writer::new(&jobs, OutputFormat::Json).solution(&mut json, plan.scaled()).unwrap();
    let json: serde_json::Value = serde_json::from_slice(&json).unwrap();
    assert_eq!((&json["cost"], &json["time_unit"]), (&0.375.into(), &"s".into()));
    assert_eq!(json["schedule"][0]["id"], "launch");
    assert_eq!(json["schedule"][0]["label"], "Go live");
}

#[test]
fn rounded_numbers_are_noted_and_large_ones_shown_in_full() {
    let mut builder = KeyedInstance::builder();
    builder.job(1_u8, 1e-9, 1e30).job(2, 1e12, 2e30);
    let jobs = Jobs::of_keyed(&builder.build().unwrap(), u8::to_string);
    assert_eq!(jobs.notes().len(), 1);
    let weight = jobs.scale().weight(jobs.instance().total_weight());
    assert_eq!(weight.to_string(), format!("3{}", "0".repeat(30)));
}
