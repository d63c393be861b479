//! Keys and real numbers. Types are written out, so that a changed signature fails here.

use std::time::Duration;

use wct::{
    Decomposition, Explanation, Instance, JobId, KeyedBlock, KeyedBuilder, KeyedDecomposition,
    KeyedError, KeyedExplanation, KeyedInstance, KeyedScore, KeyedSlot, KeyedSolution,
    SignedInstance, StopReason,
};
use wct_io::{Jobs, OutputFormat, Writer};

use crate::library::Outcome;

const MINUTE: Duration = Duration::from_secs(60);

fn launch_plan() -> Result<KeyedInstance<String, Duration>, KeyedError<String>> {
    let mut jobs: KeyedBuilder<String, Duration> = KeyedInstance::builder();
    jobs.before("prep".into(), "launch".into()).release("launch".into(), MINUTE).most_places(9_u8);
    jobs.job("launch".into(), MINUTE, 20_i64).job("prep".into(), 9 * MINUTE, 0_u32);
    jobs.job("polish".into(), MINUTE / 8, 0.25_f64);
    jobs.now(MINUTE).running("prep".into(), 4 * MINUTE);
    jobs.build()
}

#[test]
fn solving() -> Outcome {
    fn shared<T: Send + Sync + Clone + std::fmt::Debug>() {}
    _ = (shared::<KeyedSolution<String>>, shared::<KeyedDecomposition<u8, u64>>);

    let jobs = launch_plan()?;
    let scale: (i32, i32, Option<&str>) =
        (jobs.time_places(), jobs.weight_places(), jobs.time_unit());
    assert_eq!((scale, jobs.rounded().len()), ((1, 2, Some("s")), 0));
    let (id, keys): (Option<JobId>, &[String]) = (jobs.id("prep"), jobs.keys());
    assert_eq!((id, keys.len()), (Some(JobId::new(1)), 3));

    let plan: KeyedSolution<String, Duration> = jobs.solve(|solver| solver.machines(1))?;
    let figures: [f64; 3] = [plan.cost(), plan.lower_bound(), plan.gap()];
    assert_eq!(figures, [7291.875, 7291.875, 0.0]);
    assert!(plan.is_optimal() && plan.stop_reason() == StopReason::Optimal);
    assert_eq!(Vec::from_iter(plan.order()), ["prep", "launch", "polish"]);
    assert_eq!(plan.instance().cost(plan.scaled().cost()), plan.cost());
    assert_eq!(jobs.slots(plan.scaled().schedule()).count(), plan.slots().count());
    let slot: KeyedSlot<String, Duration> = plan.slot("launch").ok_or("no slot")?;
    assert_eq!((slot.start(), slot.end(), slot.machine()), (5 * MINUTE, 6 * MINUTE, Some(0)));
    let block: KeyedBlock<String, Duration> = plan.block(slot.key()).ok_or("no block")?;
    assert_eq!(
        (block.duration(), block.weight(), block.priority()),
        (5 * MINUTE, 20.0, 20.0 / 300.0)
    );
    Ok(())
}

#[test]
fn decomposing_explaining_and_scoring() -> Outcome {
    let jobs = launch_plan()?;
    let blocks: KeyedDecomposition<String, Duration> = jobs.decompose();
    let (_, _): (&Decomposition, &SignedInstance) = (blocks.scaled(), blocks.instance().scaled());
    assert_eq!((blocks.blocks().len(), blocks.block_of("polish")), (2, Some(1)));
    assert!(blocks.lower_bound() > 0.0 && blocks.best_closure().jobs().len() == 3);

    let why: KeyedExplanation<String, Duration> = jobs.explain("polish".into(), |solver| solver)?;
    let _: &Explanation = why.scaled();
    assert_eq!((why.waits_for().len(), why.unblocks().len()), (0, 0));
    assert!(why.earliest_end() < why.slot().end() && why.earliest_cost() > why.solution().cost());

    let order = ["prep", "polish", "launch"].map(String::from);
    let score: KeyedScore<String, Duration> = jobs.score_order(order, |solver| solver)?;
    assert_eq!((score.cost() - score.best().cost(), score.saving()), (135.0, 135.0));
    let error: KeyedError<String> = jobs.score_order([], |solver| solver).unwrap_err();
    assert!(matches!(&error, KeyedError::MissingJob { job } if error.jobs() == [job]));
    Ok(())
}

#[test]
fn writing_what_was_built_in_code() -> Outcome {
    let plan = launch_plan()?.solve(|solver| solver)?;
    let jobs = Jobs::of_keyed(plan.instance(), String::as_str).with_labels(["Go live"]);
    let mut json = Vec::new();
    Writer::new(&jobs, OutputFormat::Json).solution(&mut json, plan.scaled())?;
    let json: serde_json::Value = serde_json::from_slice(&json)?;
    assert_eq!((&json["cost"], &json["time_unit"]), (&7291.875.into(), &"s".into()));
    assert_eq!(json["schedule"][1]["label"], "Go live");

    let named: Instance = jobs.instance().clone().with_names(["a"]);
    let named: SignedInstance = SignedInstance::from(named).with_names(vec![String::from("b")]);
    let jobs = Jobs::new(named).with_places(1, 2).with_time_unit("s").with_title("the launch");
    assert_eq!([0, 1].map(|job| jobs.id(JobId::new(job))), ["b", "1"]);
    Ok(())
}

#[test]
fn a_scale_that_loses_or_drops_digits_is_a_warning() -> Outcome {
    let mut builder = KeyedInstance::builder();
    builder.job(1_u8, 1e-9, 1e30).job(2, 1e12, 2e30);
    let jobs = Jobs::of_keyed(&builder.build()?, u8::to_string);
    assert_eq!((jobs.notes().len(), jobs.weight_places()), (2, 0));
    Ok(())
}
