//! Orders jobs with durations, weights and prerequisites so that the sum of weight × completion
//! time is least. Every answer comes with a lower bound, and most come with a proof.
//!
//! ```
//! use std::time::Duration;
//! use wct::{Instance, Solver};
//!
//! let mut jobs = Instance::builder();
//! let polish = jobs.job("polish", 3, 2);
//! let prep = jobs.job("prep", 4, 0);
//! let launch = jobs.job("launch", 1, 20);
//! jobs.before(prep, launch);
//! let instance = jobs.build()?;
//!
//! let solution = Solver::new(&instance).time_limit(Duration::from_secs(1)).solve()?;
//! assert_eq!(solution.order(), [prep, launch, polish]);
//! assert_eq!((solution.cost(), solution.lower_bound()), (116, 116));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! - [`Solver`] finds a [`Solution`], on one machine or several, and [explains](Solver::explain) it.
//!   [`Schedule::ranks`] hands it to a runner, and [`Instance::for_makespan`] has all done soonest.
//! - [`KeyedInstance`] takes your own keys, and `f64` or `Duration`, and answers in them.
//! - [`decompose`] and [`Workspace`] give the Sidney decomposition alone: a mine's nested pits, or
//!   a transaction pool's chunks. [`best_closure`] gives the ultimate pit alone.
//! - [`Backlog`] keeps the plan live while jobs come and go, for an executor or a transaction pool.
//! - [`check_order`], [`check_schedule`], [`check_certificate`] and [`check_closure`] verify answers
//!   from anywhere.
//!
//! Arithmetic is exact, and no input causes a panic. Threads come from the current rayon pool.
//! Without a time limit or a cancellation, the answer is the same on any number of threads.
//!
//! # The `serde` feature
//!
//! Instances, schedules, solutions, decompositions and backlogs, with or without keys,
//! then implement `Serialize` and `Deserialize`. They are stored formats: later releases read them.
//! Reading checks what building would. In text formats, an integer above 2^53 is written as a
//! string, so that no program rounds it on the way.
//!
//! # Tracing
//!
//! A solve reports to [`tracing`], which costs nothing without a
//! subscriber. Its three spans follow each other, at the level `INFO`:
//!
//! | span | covers |
//! |---|---|
//! | `decompose` | The Sidney decomposition |
//! | `order` | The first order for one machine |
//! | `search` | The first schedule on several machines, and every round of search |
//!
//! Inside `search`, the `DEBUG` event `round` comes before the first round and after each one. Its
//! fields are `cost`, `lower_bound`, and the counted `work` so far.

mod explain;
mod fingerprint;
mod keyed;
mod machines;
mod one_machine;
mod present;
mod progress;
mod rounds;
mod score;
mod sequencing;
mod settings;
mod solution;
mod solver;
mod stop;
#[cfg(feature = "serde")]
mod stored;
mod wait;

pub use explain::Explanation;
pub use keyed::{
    Decimal, KeyedBlock, KeyedBuilder, KeyedDecomposition, KeyedExplanation, KeyedInstance,
    KeyedScore, KeyedSlot, KeyedSolution, Scale, Time, Weight,
};
#[doc(hidden)]
pub use keyed::{Keys, Numbers, Scaled};
pub use progress::Progress;
pub use score::Score;
pub use solution::Solution;
pub use solver::Solver;
pub use stop::{Cancel, StopReason};
pub use wait::{Wait, Waits};
pub use wct_graph::Dag;
pub use wct_live::{Backlog, BacklogJob, Chunk, Selection, Snapshot, Trial};
#[cfg(feature = "serde")]
pub use wct_sched::stored::shifted::deserialize_signed;
pub use wct_sched::{
    BestClosure, Block, Budget, Chunks, Decomposition, Engine, Entry, Error, Flow, Instance,
    InstanceBuilder, JobId, Rank, Schedule, Slot, Violation, Workspace, best_closure,
    check_certificate, check_closure, check_order, check_schedule, chunks, critical_path_order,
    decompose, delay_list, greedy_order, list_schedule, repair_order,
};

/// The [`Error`] of a [`KeyedInstance`].
pub type KeyedError<K> = Error<K>;
/// The [`Error`] of a [`Backlog`]. A call that fails changes no job.
pub type BacklogError<K> = Error<K>;
