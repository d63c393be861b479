//! Order jobs with prerequisites to minimise total weighted completion time, with a lower bound.

pub use wct_sched::{
    Budget, BuildError, Flow, Instance, InstanceBuilder, JobId, OrderError, Rank, Schedule, Slot,
};
pub use wct_sched::{Workspace, Engine, decompose, greedy_order, repair_order};
