//! Scores of answers from elsewhere.

use wct::{Entry, Error, Instance, JobId, Solver, Violation};

fn example() -> (Instance, [JobId; 3]) {
    let mut jobs = Instance::builder();
    let ids = [jobs.job("prep", 4, 0), jobs.job("launch", 1, 20), jobs.job("polish", 3, 2)];
    jobs.before(ids[0], ids[1]);
    (jobs.build().unwrap(), ids)
}

#[test]
fn an_order_is_timed_and_compared_with_the_best() {
    let (instance, [prep, launch, polish]) = example();
    let score = Solver::new(&instance).score_order(&[polish, prep, launch]).unwrap();
    assert_eq!((score.cost(), score.lower_bound(), score.saving()), (166, 116, 50));
    assert_eq!(score.best().savings_over(&instance, score.schedule()), [(launch, 60)]);
}

#[test]
fn a_schedule_keeps_its_idle_time_and_needs_its_machines() {
    let (instance, [prep, launch, polish]) = example();
    let entries = [(prep, 0, 4, 0), (launch, 5, 6, 0), (polish, 0, 3, 1)]
        .map(|(job, start, end, machine)| Entry::new(job, start, end, Some(machine)));
    let score = |machines| Solver::new(&instance).machines(machines).score_schedule(&entries);
    assert_eq!(score(2).map(|score| (score.cost(), score.best().cost())), Ok((126, 106)));
    let unknown = Violation::UnknownMachine { job: polish, machine: 1 };
    assert_eq!(score(1), Err(Error::Invalid(vec![unknown])));
    assert_eq!(score(0), Err(Error::NoMachines));
}

#[test]
fn every_violation_of_an_order_is_listed() {
    let (instance, [prep, launch, polish]) = example();
    let violations = vec![
        Violation::Missing { job: polish },
        Violation::Precedence { job: launch, predecessor: prep },
    ];
    let score = Solver::new(&instance).score_order(&[launch, prep]);
    assert_eq!(score, Err(Error::Invalid(violations)));
}
