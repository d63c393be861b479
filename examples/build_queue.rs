//! A build queue on threads: get results to the people who wait for them soonest.
//!
//! Only one of its three workers has a device to test on. While it runs, a test fails once and is tried
//! again after a pause, a hotfix arrives, and the docs are called off.
//!
//! `cargo run --example build-queue`

use std::sync::{Condvar, Mutex, MutexGuard};
use std::thread;
use std::time::Duration;

use wct::{Backlog, BacklogError};

type Step = &'static str;
type Outcome = Result<(), BacklogError<Step>>;

/// The classes of steps. A step is of class 0 unless it is given another.
const ANYWHERE: u32 = 0;
const ON_DEVICE: u32 = 1;

const RETRY_PAUSE: Duration = Duration::from_millis(20);

struct Queue {
    steps: Mutex<Backlog<Step>>,
    has_changed: Condvar,
    /// The step that fails the first time.
    flaky: Mutex<Option<Step>>,
}

fn main() -> Outcome {
    // Milliseconds, how many people wait for the result, and the steps that it needs.
    let mut steps = Backlog::new();
    steps.insert("docs", 90, 1, [])?;
    steps.insert("publish docs", 5, 1, ["docs"])?;
    steps.insert("lint", 40, 2, [])?;
    steps.insert("licence scan", 60, 1, [])?;
    steps.insert("codegen", 10, 0, [])?;
    steps.insert("compile", 30, 0, ["codegen"])?;
    steps.insert("server tests", 20, 6, ["compile"])?;
    steps.insert("client tests", 15, 4, ["compile"])?;
    steps.set_class(&"client tests", ON_DEVICE)?;

    let flaky = Mutex::new(Some("client tests"));
    let queue = &Queue { steps: Mutex::new(steps), has_changed: Condvar::new(), flaky };
    let workers: [(&str, &[u32]); 3] = [
        ("builder 1", &[ANYWHERE]),
        ("builder 2", &[ANYWHERE]),
        ("device", &[ANYWHERE, ON_DEVICE]),
    ];
    thread::scope(|scope| {
        let threads = workers.map(|(name, classes)| scope.spawn(move || queue.work(name, classes)));
        threads.into_iter().try_for_each(|thread| thread.join().expect("no worker panics"))
    })
}

impl Queue {
    /// Runs steps of these classes until the queue is empty.
    fn work(&self, name: &str, classes: &[u32]) -> Outcome {
        while let Some((step, serial, duration)) = self.next(classes) {
            println!("{name:<9}  start   {step}");
            let has_passed = self.run(step, duration);
            let mut steps = self.lock();
            // The step may have been cancelled meanwhile, and its key used again.
            let report =
                if has_passed { Backlog::finish_checked } else { Backlog::requeue_checked };
            match report(&mut steps, &step, serial) {
                Ok(()) if has_passed => {
                    println!("{name:<9}  done    {step}");
                    after(step, &mut steps)?;
                }
                Ok(()) => {
                    println!("{name:<9}  failed  {step}");
                    // No other worker takes it during the pause.
                    steps.hold(&step)?;
                    drop(steps);
                    thread::sleep(RETRY_PAUSE);
                    // If it has been cancelled since, there is no hold to end.
                    _ = self.lock().release(&step);
                }
                Err(BacklogError::UnknownJob { .. } | BacklogError::StaleReport { .. }) => {
                    println!("{name:<9}  unused  {step}");
                }
                Err(error) => return Err(error),
            }
            self.has_changed.notify_all();
        }
        Ok(())
    }

    /// Waits for a step of these classes, and returns it with its serial number and duration.
    fn next(&self, classes: &[u32]) -> Option<(Step, u64, Duration)> {
        let mut steps = self.lock();
        while !steps.is_empty() {
            if let Some(step) = steps.start_next_in(classes.iter().copied()) {
                let job = steps.get(&step)?;
                return Some((step, job.serial(), Duration::from_millis(job.duration())));
            }
            steps = self.has_changed.wait(steps).expect("no worker panics");
        }
        None
    }

    /// Stands for the real work, and returns whether it has succeeded.
    fn run(&self, step: Step, duration: Duration) -> bool {
        thread::sleep(duration);
        self.flaky.lock().expect("no worker panics").take_if(|flaky| *flaky == step).is_none()
    }

    fn lock(&self) -> MutexGuard<'_, Backlog<Step>> {
        self.steps.lock().expect("no worker panics")
    }
}

/// What people ask for while the build runs.
fn after(step: Step, steps: &mut Backlog<Step>) -> Outcome {
    if step == "compile" {
        steps.insert("hotfix build", 10, 9, [])?;
        println!("{:<9}  new     hotfix build", "");
        if let Ok(gone) = steps.cancel(&"docs") {
            println!("{:<9}  cancel  {}", "", gone.join(", "));
        }
    }
    Ok(())
}
