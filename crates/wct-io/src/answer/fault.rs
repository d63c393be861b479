//! Puts violations into words, with the user's ids and units.

use wct::Violation::{self, *};
use wct::{Decimal, JobId};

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
        let mut about = Vec::new();
        let message = words(violation, jobs, |job| {
            about.push(jobs.id(job).to_owned());
            jobs.spoken(job)
        });
        Self { kind: kind(violation), jobs: about, message }
    }
}

fn kind(violation: &Violation) -> &'static str {
    match violation {
        Repeated { .. } => "repeated",
        Missing { .. } => "missing",
        Precedence { .. } | BlockPrecedence { .. } | NotClosed { .. } => "precedence",
        WrongDuration { .. } => "duration",
        Postponed { .. } => "running",
        BeforeRelease { .. } => "release",
        NoMachine { .. } | UnknownMachine { .. } => "machine",
        Overlap { .. } => "overlap",
        EmptyBlock { .. } => "block",
        RankNotRising { .. } => "rank",
        FlowOffArc { .. } | FlowAcrossBlocks { .. } => "flow",
        Unbalanced { .. } | NotProven { .. } => "balance",
        Idle { .. } => "idle",
        _ => "other",
    }
}

/// `name` is called for each job, in the order of the sentence.
fn words(violation: &Violation, jobs: &Jobs, mut name: impl FnMut(JobId) -> String) -> String {
    let (units, instance) = (jobs.units(), jobs.instance());
    let (time, now) = (|time| units.time(time), units.time(instance.now()));
    match *violation {
        Repeated { job } => format!("{} is listed more than once", name(job)),
        Missing { job } => format!("{} is missing", name(job)),
        Precedence { job, predecessor } => {
            format!("{} starts before its prerequisite {} has ended", name(job), name(predecessor))
        }
        WrongDuration { job, start, end } => {
            let [start, end, duration] = [start, end, instance.duration(job)].map(time);
            format!("{} runs from {start} to {end}, but takes {duration}", name(job))
        }
        Postponed { job, start } => {
            let (job, start) = (name(job), time(start));
            format!("{job} is running, so it must start at {now} and not at {start}")
        }
        BeforeRelease { job, start } if instance.release(job) == instance.now() => {
            format!("{} starts at {}, but it is {now} now", name(job), time(start))
        }
        BeforeRelease { job, start } => {
            let [start, release] = [start, instance.release(job)].map(time);
            format!("{} starts at {start}, before its release at {release}", name(job))
        }
        NoMachine { job } => format!("{} is on no machine", name(job)),
        UnknownMachine { job, machine } => {
            let hint = "machines count from 0; see the option `machines`";
            format!("{} is on machine {machine}, which does not exist ({hint})", name(job))
        }
        Overlap { job, other, machine } => {
            format!("{} starts while {} still runs on machine {machine}", name(job), name(other))
        }
        EmptyBlock { block } => format!("block {block} has no jobs"),
        RankNotRising { block } => {
            format!("the rank of block {block} is not above that of the block before it")
        }
        BlockPrecedence { job, predecessor } => {
            let [job, predecessor] = [job, predecessor].map(name);
            format!("{job} is in an earlier block than its prerequisite {predecessor}")
        }
        FlowOffArc { from, to } => {
            let [from, to] = [from, to].map(name);
            format!("a flow runs from {from} to {to}, which is not its direct prerequisite")
        }
        FlowAcrossBlocks { from, to } => {
            format!("a flow runs from {} to {}, which is in another block", name(from), name(to))
        }
        Unbalanced { job, required, outflow, inflow } => {
            let size = |amount: u128| units.cost(amount.try_into().unwrap_or(i128::MAX));
            let (job, sent, received) = (name(job), size(outflow), size(inflow));
            let due = units.cost(required);
            format!("{job} sends {sent} and receives {received}, but the difference must be {due}")
        }
        NotClosed { job, predecessor } => {
            format!(
                "{} is in the closure, but its prerequisite {} is not",
                name(job),
                name(predecessor)
            )
        }
        NotProven { weight, bound } => {
            let bound = Decimal::new(bound.try_into().unwrap_or(i128::MAX), units.weight_places);
            format!(
                "the closure weighs {}, but the flows leave room for {bound}",
                units.weight(weight)
            )
        }
        Idle { job, since } => {
            let (since, job) = (time(since), name(job));
            let rule = "with negative weights it must not";
            format!("the machine idles from {since} until {job} starts; {rule}")
        }
        other => format!("{other:?}"),
    }
}
