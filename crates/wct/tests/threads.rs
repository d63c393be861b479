//! Instances, results and errors can cross threads.

use std::thread;

use wct::{Backlog, Instance, KeyedInstance, Solver};

type Outcome = Result<(), Box<dyn std::error::Error + Send + Sync>>;

#[test]
fn a_solver_moves_to_a_thread_and_its_solution_comes_back() -> Outcome {
    let mut jobs = Instance::builder();
    jobs.job("only", 2, 3);
    let instance = jobs.build()?;
    let solver = Solver::new(&instance);
    let solution = thread::scope(|scope| scope.spawn(|| solver.solve()).join().unwrap())?;
    assert_eq!(solution.cost(), 6);
    Ok(())
}

#[test]
fn threads_share_keyed_jobs_and_a_backlog() -> Outcome {
    let (mut jobs, mut backlog) = (KeyedInstance::builder(), Backlog::new());
    jobs.job("only", 2.5, 2);
    backlog.insert("only", 2, 3, [])?;
    let jobs = jobs.build()?;
    let work = || (jobs.solve(|solver| solver), backlog.len());
    let (plan, live) = thread::scope(|scope| scope.spawn(work).join().unwrap());
    assert_eq!((plan?.cost(), live), (5.0, 1));
    Ok(())
}
