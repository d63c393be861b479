//! Counted work, which unlike time is the same on every run and every machine.

use wct_flow::Closure;
use wct_sched::{Budget, Engine, Instance, Workspace};

/// The work of the whole decomposition.
pub fn decomposition_work(instance: &Instance, engine: Engine) -> u64 {
    let budget = &mut Budget::unlimited();
    Workspace::new().engine(engine).decompose_within(instance, budget);
    budget.spent()
}

/// The work of one maximum flow from nothing: the cut of the instance at its own rank.
pub fn one_flow_work(instance: &Instance, engine: Engine) -> u64 {
    let mut problem = Closure::new();
    for job in instance.jobs() {
        let value = i128::from(instance.weight(job)) * i128::from(instance.total_duration())
            - i128::from(instance.duration(job)) * i128::from(instance.total_weight());
        problem.add_node(value, instance.predecessors(job).iter().map(|before| before.get()));
    }
    let budget = &mut Budget::unlimited().with_engine(engine);
    problem.solve(budget).expect("an instance keeps within the solver's limits");
    budget.spent()
}
