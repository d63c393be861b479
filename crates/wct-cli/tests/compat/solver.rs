//! Options and results of the solver that came after the first release.

use wct::{BuildError, Dag, Instance, NamedError, Solver, StopReason, order_cost};

use crate::library::{Outcome, example};

#[test]
fn stop_reasons_costs_and_named_errors() -> Outcome {
    let (instance, [prep, launch, polish]) = example();
    let dag: &Dag = instance.dag();
    assert_eq!((dag.len(), order_cost(&instance, &[prep, launch, polish])), (3, 116));
    assert_eq!(Solver::new(&instance).solve()?.stop_reason(), StopReason::Optimal);
    _ = [StopReason::Gap, StopReason::WorkLimit, StopReason::TimeLimit, StopReason::Cancelled];

    let mut looped = Instance::builder();
    let job = looped.job("again", 1, 1);
    looped.before(job, job);
    let error: NamedError = looped.build_named().unwrap_err();
    assert_eq!(error.error(), &BuildError::Cycle { jobs: vec![job] });
    assert!(error.to_string().contains("again"));
    Ok(())
}
