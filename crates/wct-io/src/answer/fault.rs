//! Puts violations into words, with the user's ids and units.

use wct::{JobId, Violation};

use crate::jobs::Jobs;
use crate::text::quoted;

/// One thing that is wrong with an answer.
#[derive(Clone, Debug, serde::Serialize)]
pub(crate) struct Fault {
    pub(crate) kind: &'static str,
    /// The ids that it is about.
    pub(crate) jobs: Vec<String>,
    pub(crate) message: String,
}

impl Fault {
    pub(super) fn general(kind: &'static str, message: String) -> Self {
        Self { kind, jobs: Vec::new(), message }
    }

    pub(super) fn claim(message: String) -> Self {
        Self::general("claim", message)
    }

    pub(super) fn unknown_job(id: &str) -> Self {
        let message = format!("there is no job {}", quoted(id));
        Self { kind: "unknown_job", jobs: vec![id.to_owned()], message }
    }

    pub(super) fn of(violation: &Violation, jobs: &Jobs) -> Self {
        let (name, units, instance) =
            (|job: JobId| jobs.spoken(job), jobs.units(), jobs.instance());
        let (kind, about, message) = match *violation {
            Violation::Repeated { job } => {
                ("repeated", vec![job], format!("{} is listed more than once", name(job)))
            }
            Violation::Missing { job } => {
                ("missing", vec![job], format!("{} is missing", name(job)))
            }
            Violation::Precedence { job, predecessor } => (
                "precedence",
                vec![job, predecessor],
                format!(
                    "{} starts before its prerequisite {} has ended",
                    name(job),
                    name(predecessor)
                ),
            ),
            Violation::WrongDuration { job, start, end } => {
                let [start, end, duration] =
                    [start, end, instance.duration(job)].map(|time| units.time(time));
                (
                    "duration",
                    vec![job],
                    format!("{} runs from {start} to {end}, but takes {duration}", name(job)),
                )
            }
            Violation::Postponed { job, start } => {
                let [start, now] = [start, instance.now()].map(|time| units.time(time));
                let message = format!(
                    "{} is running, so it must start at {now} and not at {start}",
                    name(job)
                );
                ("running", vec![job], message)
            }
            Violation::BeforeRelease { job, start } if instance.release(job) == instance.now() => {
                let [start, now] = [start, instance.now()].map(|time| units.time(time));
                (
                    "release",
                    vec![job],
                    format!("{} starts at {start}, but it is {now} now", name(job)),
                )
            }
            Violation::BeforeRelease { job, start } => {
                let [start, release] = [start, instance.release(job)].map(|time| units.time(time));
                (
                    "release",
                    vec![job],
                    format!("{} starts at {start}, before its release at {release}", name(job)),
                )
            }
            Violation::NoMachine { job } => {
                ("machine", vec![job], format!("{} is on no machine", name(job)))
            }
            Violation::UnknownMachine { job, machine } => (
                "machine",
                vec![job],
                format!(
                    "{} is on machine {machine}, which does not exist (machines count from 0; see the option `machines`)",
                    name(job)
                ),
            ),
            Violation::Overlap { job, other, machine } => (
                "overlap",
                vec![job, other],
                format!(
                    "{} starts while {} still runs on machine {machine}",
                    name(job),
                    name(other)
                ),
            ),
            Violation::EmptyBlock { block } => {
                ("block", vec![], format!("block {block} has no jobs"))
            }
            Violation::RankNotRising { block } => (
                "rank",
                vec![],
                format!("the rank of block {block} is not above that of the block before it"),
            ),
            Violation::BlockPrecedence { job, predecessor } => (
                "precedence",
                vec![job, predecessor],
                format!(
                    "{} is in an earlier block than its prerequisite {}",
                    name(job),
                    name(predecessor)
                ),
            ),
            Violation::FlowOffArc { from, to } => (
                "flow",
                vec![from, to],
                format!(
                    "a flow runs from {} to {}, which is not its direct prerequisite",
                    name(from),
                    name(to)
                ),
            ),
            Violation::FlowAcrossBlocks { from, to } => (
                "flow",
                vec![from, to],
                format!(
                    "a flow runs from {} to {}, which is in another block",
                    name(from),
                    name(to)
                ),
            ),
            Violation::Unbalanced { job, required, outflow, inflow } => {
                let size = |amount: u128| units.cost(amount.try_into().unwrap_or(i128::MAX));
                let (outflow, inflow, required) =
                    (size(outflow), size(inflow), units.cost(required));
                (
                    "balance",
                    vec![job],
                    format!(
                        "{} sends {outflow} and receives {inflow}, but the difference must be {required}",
                        name(job)
                    ),
                )
            }
            Violation::Idle { job, since } => (
                "idle",
                vec![job],
                format!(
                    "the machine idles from {} until {} starts; with negative weights it must not",
                    units.time(since),
                    name(job)
                ),
            ),
            other => ("other", vec![], format!("{other:?}")),
        };
        Self { kind, jobs: about.iter().map(|&job| jobs.id(job).to_owned()).collect(), message }
    }
}
