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
fn a_scale_that_loses_or_drops_digits_is_a_warning() {
    let mut builder = KeyedInstance::builder();
    builder.job(1_u8, 1e-9, 1e30).job(2, 1e12, 2e30);
    let jobs = Jobs::of_keyed(&builder.build().unwrap(), u8::to_string);
    assert_eq!((jobs.notes().len(), jobs.scale().weight_places), (2, 0));
}
