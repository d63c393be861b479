//! A build queue with two workers: get results to the people who wait for them soonest.
//!
//! `cargo run --example build-queue`

use wct::{Instance, Solver, greedy_order, list_schedule};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // Seconds, and how many people wait for the result.
    let mut steps = Instance::builder();
    steps.job("docs", 50, 1);
    steps.job("lint", 40, 1);
    steps.job("licence scan", 60, 1);
    let codegen = steps.job("codegen", 10, 0);
    let core = steps.job("compile core", 30, 0);
    let server = steps.job("server tests", 20, 6);
    let client = steps.job("client tests", 15, 4);
    steps.before(codegen, core).before(core, server).before(core, client);
    let hotfix = steps.job("hotfix build", 10, 9);
    steps.release(hotfix, 45);
    let instance = steps.build()?;

    let solution = Solver::new(&instance).machines(2).work_limit(10_000_000).solve()?;
    for slot in solution.schedule().slots() {
        let (name, worker) =
            (instance.name(slot.job()).unwrap_or("?"), slot.machine().unwrap_or(0));
        println!(
            "{:>4} s  worker {worker}  {name} (priority {:.2})",
            slot.start(),
            solution.priority(slot.job())
        );
    }
    let greedy = list_schedule(&instance, &greedy_order(&instance), 2.try_into()?)?;
    println!(
        "People wait {} s in all, and no plan gets below {} s.",
        solution.cost(),
        solution.lower_bound()
    );
    println!("Taking the best ready step each time would make it {} s.", greedy.cost());
    Ok(())
}
