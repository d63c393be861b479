//! A build queue with two workers: get results to the people who wait for them soonest.
//!
//! While it runs, a hotfix arrives, a test fails once, and the docs are called off.
//!
//! `cargo run --example build-queue`

use std::collections::BTreeSet;

use wct::Backlog;

const WORKERS: usize = 2;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // Seconds, how many people wait for the result, and the steps that it needs.
    let mut queue = Backlog::new();
    queue.insert("docs", 50, 1, [])?;
    queue.insert("publish docs", 5, 1, ["docs"])?;
    queue.insert("lint", 40, 2, [])?;
    queue.insert("licence scan", 60, 1, [])?;
    queue.insert("codegen", 10, 0, [])?;
    queue.insert("compile", 30, 0, ["codegen"])?;
    queue.insert("server tests", 20, 6, ["compile"])?;
    queue.insert("client tests", 15, 4, ["compile"])?;

    // The workers are simulated: this holds the time at which each running step ends.
    let mut running = BTreeSet::new();
    let mut flaky = Some("client tests");
    let mut now = 0;
    loop {
        while running.len() < WORKERS
            && let Some(step) = queue.start_next()
        {
            println!("{now:>4} s  start   {step}");
            running.insert((now + queue.get(&step).map_or(0, |job| job.duration()), step));
        }
        let Some((end, step)) = running.pop_first() else { return Ok(()) };
        now = end;
        if flaky.take_if(|flaky| *flaky == step).is_some() {
            println!("{now:>4} s  failed  {step}");
            queue.requeue(&step)?;
        } else {
            println!("{now:>4} s  done    {step}");
            queue.finish(&step)?;
        }
        if step == "compile" {
            println!("{now:>4} s  new     hotfix build");
            queue.insert("hotfix build", 10, 9, [])?;
            println!("{now:>4} s  cancel  {}", queue.cancel(&"docs")?.join(", "));
        }
    }
}
