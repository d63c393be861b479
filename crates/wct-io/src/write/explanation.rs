//! An explanation in plain sentences. The report's `detail.js` words the same facts.

use std::io::{self, Write};

use wct::{Block, Explanation, JobId, Wait};

use super::table::rounded;
use crate::decimal::Grouped;
use crate::jobs::Jobs;
use crate::text::{counted, listed};

pub(super) fn write(
    jobs: &Jobs,
    out: &mut impl Write,
    explanation: &Explanation,
) -> io::Result<()> {
    let facts = Facts { jobs, explanation, job: explanation.slot().job() };
    let mut sentences = vec![facts.when(), facts.needs()];
    sentences.extend([facts.release(), facts.wait()].into_iter().flatten());
    match explanation.known_block() {
        _ if jobs.instance().is_for_makespan() => {}
        Some(block) => sentences.extend(facts.unblocks().into_iter().chain([facts.pay(block)])),
        None => sentences.push("The search was stopped before its priority was known.".into()),
    }
    sentences.push(facts.hurrying());
    sentences.iter().try_for_each(|sentence| writeln!(out, "{sentence}"))
}

struct Facts<'a> {
    jobs: &'a Jobs,
    explanation: &'a Explanation,
    job: JobId,
}

impl Facts<'_> {
    fn names(&self, list: &[JobId]) -> String {
        listed(list.iter().map(|&job| self.jobs.spoken(job)))
    }

    fn when(&self) -> String {
        let (units, slot) = (self.jobs.units(), self.explanation.slot());
        let (name, end) = (self.jobs.spoken(self.job), units.spoken(slot.end()));
        match slot.machine() {
            _ if self.explanation.wait() == Wait::Running => {
                format!("{name} is running, and ends at {end}.")
            }
            Some(_) => format!("{name} runs from {} to {end}.", units.time(slot.start()).grouped()),
            None => format!("{name} is a milestone, reached at {end}."),
        }
    }

    fn needs(&self) -> String {
        let direct = self.jobs.instance().predecessors(self.job);
        let names = self.names(direct);
        match self.explanation.waits_for().len().saturating_sub(direct.len()) {
            _ if direct.is_empty() => "It has no prerequisite.".into(),
            0 => format!("It waits for {names}."),
            more => {
                format!("It waits for {names}, and so for {} before that.", counted(more, "job"))
            }
        }
    }

    fn release(&self) -> Option<String> {
        let (instance, units) = (self.jobs.instance(), self.jobs.units());
        let release = Some(instance.release(self.job)).filter(|&time| time > instance.now())?;
        Some(format!("It cannot start before {}.", units.spoken(release)))
    }

    /// Why it does not start as soon as it is ready.
    fn wait(&self) -> Option<String> {
        let (units, schedule) = (self.jobs.units(), self.explanation.solution().schedule());
        let (slot, time) = (self.explanation.slot(), |time| units.spoken(time));
        let machine = match slot.machine() {
            Some(own) if schedule.slots().iter().any(|it| it.machine() > Some(0)) => {
                format!("machine {own}")
            }
            _ => "the machine".into(),
        };
        let start = time(slot.start());
        Some(match self.explanation.wait() {
            Wait::Running | Wait::Nothing | Wait::Release | Wait::Prerequisite { .. } => {
                return None;
            }
            Wait::Busy { ready, last } => format!(
                "It is ready at {}, but {machine} is busy until {start}, last with {}.",
                time(ready),
                self.jobs.spoken(last)
            ),
            Wait::KeptFree { ready, since, job } => format!(
                "It is ready at {}, but other jobs go first until {start}. From {} to {}, {machine} is kept free for {}.",
                time(ready),
                units.time(since).grouped(),
                time(schedule.slot(job)?.start()),
                self.jobs.spoken(job)
            ),
            Wait::Turn { since } => {
                format!(
                    "It is ready and {machine} is free at {}, but its turn comes at {start}.",
                    time(since)
                )
            }
        })
    }

    fn unblocks(&self) -> Option<String> {
        let (instance, unblocked) = (self.jobs.instance(), self.explanation.unblocks());
        if unblocked.is_empty() {
            let later = Some(instance.successors(self.job)).filter(|later| !later.is_empty())?;
            let names = self.names(later);
            return Some(format!(
                "What waits for it ({names}) pays too little to pull it forward."
            ));
        }
        let weight =
            self.jobs.scale().weight(unblocked.iter().map(|&it| instance.weight(it)).sum());
        let (weight, own) = (weight.grouped(), self.jobs.weight(self.job).grouped());
        Some(format!(
            "It unblocks {}, with a weight of {weight} beside its own {own}.",
            self.names(unblocked)
        ))
    }

    fn pay(&self, block: Block) -> String {
        let subject = match block.jobs().len() {
            1 => "On its own it delivers".into(),
            len => format!("Its block of {} delivers", counted(len, "job")),
        };
        let earlier =
            self.explanation.solution().decomposition().blocks().take(self.explanation.block());
        let place = match earlier.map(|block| block.jobs().len()).sum() {
            0 => "No block pays faster".into(),
            ahead => format!("Blocks that pay faster hold {}", counted(ahead, "job")),
        };
        let units = self.jobs.units();
        let (weight, duration) =
            (units.weight(block.weight()).grouped(), units.spoken(block.duration()));
        let priority = rounded(units.priority(block.rank()));
        format!(
            "{subject} a weight of {weight} in a time of {duration}, so its priority is {priority}. {place}."
        )
    }

    fn hurrying(&self) -> String {
        let Self { jobs, explanation, .. } = self;
        let (plan, hurried) = (explanation.solution().cost(), explanation.earliest().cost());
        let end = jobs.units().spoken(explanation.earliest_end());
        if explanation.earliest_end() >= explanation.slot().end() {
            return "No plan was found in which it ends earlier.".into();
        } else if hurried <= plan {
            return format!("It could end at {end} at no cost to the plan.");
        }
        let [from, to, extra] = [plan, hurried, hurried - plan].map(|cost| jobs.format_cost(cost));
        format!("It could end at {end}, but the plan would cost {to} and not {from}: {extra} more.")
    }
}
