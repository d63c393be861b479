//! Options and results of the solver that came after the first release.

use wct::{
    BuildError, Dag, Instance, NamedError, PresentError, Progress, Schedule, SolveError, Solver,
    StopReason, order_cost,
};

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

#[test]
fn the_present_memory_and_schedules_on_the_way() -> Outcome {
    let (instance, [prep, launch, polish]) = example();
    let mut seen = Vec::new();
    let solver = Solver::new(&instance).now(10).running(polish, 2);
    let solver = solver.memory_limit(Solver::DEFAULT_MEMORY_LIMIT / 2_u64);
    let watch = |_: Progress, schedule: &Schedule| seen.push(schedule.cost());
    let solution = solver.on_schedule(watch).solve()?;
    assert_eq!((solution.order(), &seen[..]), (&[polish, prep, launch][..], &[364][..]));

    let present: Instance = instance.at(10, &[(polish, 2)])?;
    assert_eq!((present.now(), present.running(), present.last_release()), (10, &[polish][..], 10));
    let not_ready = PresentError::NotReady { job: launch, predecessor: prep };
    assert_eq!(
        Solver::new(&instance).running(launch, 1).solve(),
        Err(SolveError::Present(not_ready))
    );
    assert_eq!(
        Solver::new(&instance).running(prep, 1).running(polish, 1).solve(),
        Err(SolveError::TooManyRunning { running: 2, machines: 1 })
    );
    Ok(())
}
