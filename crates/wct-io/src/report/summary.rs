//! What the page leads with: when all is done and what starts first. Also each machine's list, for
//! a reader without scripts.

use std::collections::BTreeMap;

use super::plan::{Peak, Plan};
use crate::decimal::Grouped;
use crate::diagnostic::Diagnostic;
use crate::text::counted;

/// So many jobs fit on a phone's first screen.
const LEADING_JOBS: usize = 4;
/// A longer plan is listed only by the scripts, to keep the file small.
const MOST_LISTED_JOBS: usize = 1000;

pub(super) struct Summary<'a> {
    /// `None` if there are no jobs.
    pub(super) end: Option<Time<'a>>,
    pub(super) now: Option<Time<'a>>,
    /// With negative weights: the time after which work no longer pays, if that is mid-way.
    pub(super) peak: Option<Time<'a>>,
    /// With negative weights: what is gained up to that time, and lost after it.
    pub(super) payoff: Option<String>,
    /// What was assumed in reading the jobs, or is not known of the plan.
    pub(super) caveats: Vec<String>,
    pub(super) done: Option<Done<'a>>,
    /// The running jobs, and those that start first.
    pub(super) leading: Vec<List<'a>>,
    pub(super) machine_lists: Vec<List<'a>>,
}

/// The jobs that were left out as done.
pub(super) struct Done<'a> {
    pub(super) count: String,
    pub(super) names: &'a [String],
    pub(super) rest: Option<String>,
}

pub(super) struct Time<'a> {
    pub(super) number: String,
    pub(super) unit: Option<&'a str>,
}

pub(super) struct List<'a> {
    pub(super) title: String,
    pub(super) lines: Vec<Line<'a>>,
    /// What was left off, if anything.
    pub(super) rest: Option<String>,
}

pub(super) struct Line<'a> {
    pub(super) place: usize,
    pub(super) name: &'a str,
    /// Only if another job has the name.
    pub(super) id: Option<&'a str>,
    /// Only if there are several.
    pub(super) machine: Option<usize>,
    pub(super) when: String,
}

impl<'a> Summary<'a> {
    pub(super) fn new(plan: &Plan<'a>) -> Self {
        let instance = plan.jobs.instance();
        let has_present = instance.now() > 0 || !instance.running().is_empty();
        let mid_way = plan.peak.filter(|peak| (1..plan.slots.len()).contains(&peak.jobs));
        let mut leading = vec![running(plan), starting(plan)];
        leading.retain(|list| !list.lines.is_empty());
        Self {
            end: plan.slots.iter().map(|slot| slot.end()).max().map(|end| Time::new(plan, end)),
            now: has_present.then(|| Time::new(plan, instance.now())),
            peak: mid_way.map(|peak| Time::new(plan, peak.time)),
            payoff: plan.peak.map(|peak| payoff(plan, peak)),
            caveats: caveats(plan),
            done: done(plan),
            leading,
            machine_lists: machine_lists(plan),
        }
    }
}

impl<'a> Time<'a> {
    pub(super) fn new(plan: &Plan<'a>, time: u64) -> Self {
        let units = plan.jobs.units();
        Self { number: units.time(time).grouped(), unit: units.unit_of(time) }
    }

    /// For a time that stands alone.
    pub(super) fn some_unit(&self) -> &'a str {
        self.unit.unwrap_or(if self.number == "1" { "time unit" } else { "time units" })
    }
}

impl std::fmt::Display for Time<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.number)?;
        self.unit.map_or(Ok(()), |unit| write!(f, " {unit}"))
    }
}

impl<'a> Line<'a> {
    fn new(plan: &Plan<'a>, place: usize) -> Self {
        let slot = plan.slots[place];
        let end = Time::new(plan, slot.end());
        let when = match slot.machine() {
            None => format!("at {end}"),
            Some(_) if plan.is_running(slot.job()) => format!("until {end}"),
            Some(_) => format!("{} to {end}", plan.jobs.units().time(slot.start()).grouped()),
        };
        Self {
            place,
            name: plan.jobs.name(slot.job()),
            id: plan.shares_name(slot.job()).then(|| plan.jobs.id(slot.job())),
            machine: slot.machine().filter(|_| plan.machines > 1),
            when,
        }
    }
}

fn caveats(plan: &Plan) -> Vec<String> {
    let sentence = |note: &Diagnostic| {
        let (first, rest) = note.message().split_at_checked(1).unwrap_or_default();
        format!("{}{rest}.", first.to_uppercase())
    };
    let mut caveats =
        Vec::from_iter(plan.jobs.notes().iter().filter(|it| it.is_assumed()).map(sentence));
    if !plan.has_blocks() && !plan.jobs.instance().is_for_makespan() {
        caveats.push(
            "The search was stopped before the blocks and their priorities were known.".into(),
        );
    }
    caveats
}

fn done<'a>(plan: &Plan<'a>) -> Option<Done<'a>> {
    let all = Some(&plan.jobs.origin.done_names).filter(|names| !names.is_empty())?;
    let (names, rest) = all.split_at(all.len().min(MOST_LISTED_JOBS));
    let rest = (!rest.is_empty()).then(|| format!("and {}", counted(rest.len(), "more job")));
    Some(Done { count: counted(all.len(), "job"), names, rest })
}

fn running<'a>(plan: &Plan<'a>) -> List<'a> {
    let places = (0..plan.slots.len()).filter(|&place| plan.is_running(plan.slots[place].job()));
    let lines = Vec::from_iter(places.take(LEADING_JOBS - 1).map(|place| Line::new(plan, place)));
    let more = plan.jobs.instance().running().len() - lines.len();
    let rest = (more > 0).then(|| format!("and {}", counted(more, "more job")));
    List { title: "Running now".into(), lines, rest }
}

/// Nobody starts a milestone, so they are listed only if there is nothing else.
fn starting<'a>(plan: &Plan<'a>) -> List<'a> {
    let (instance, slots) = (plan.jobs.instance(), plan.slots);
    let (title, wanted) = match instance.running() {
        _ if instance.total_duration() == 0 => ("Reached first", LEADING_JOBS),
        [] => ("Starts first", LEADING_JOBS),
        _ => ("Starts next", LEADING_JOBS - 1),
    };
    let mut places = (0..slots.len()).filter(|&place| {
        let is_work = slots[place].machine().is_some() || instance.total_duration() == 0;
        is_work && !plan.is_running(slots[place].job())
    });
    let lines = Vec::from_iter(places.by_ref().take(wanted).map(|place| Line::new(plan, place)));
    let rest = lines.first().and_then(|first| {
        let start = slots[first.place].start();
        let more = places.take_while(|&place| slots[place].start() == start).count();
        let time = Time::new(plan, start);
        (more > 0).then(|| format!("and {} at {time}", counted(more, "more job")))
    });
    List { title: title.into(), lines, rest }
}

fn payoff(plan: &Plan, peak: Peak) -> String {
    let units = plan.jobs.units();
    let total: i64 = plan.slots.iter().map(|slot| plan.jobs.instance().weight(slot.job())).sum();
    let weight = units.weight(peak.weight).grouped();
    let later = plan.slots.len() - peak.jobs;
    if later == 0 {
        return format!("Work pays to the very end, when it has delivered a weight of {weight}.");
    }
    let rest = format!("a weight of {}", units.weight(total - peak.weight).grouped());
    if peak.jobs == 0 {
        return format!("No work pays: the plan is never in profit, and ends with {rest}.");
    }
    format!(
        "Work no longer pays after {}. By then the plan has delivered a weight of {weight} with {}. \
         The rest, {}, would add {rest}.",
        Time::new(plan, peak.time),
        counted(peak.jobs, "job"),
        counted(later, "job"),
    )
}

fn machine_lists<'a>(plan: &Plan<'a>) -> Vec<List<'a>> {
    if plan.slots.len() > MOST_LISTED_JOBS {
        return Vec::new();
    }
    let mut lists = BTreeMap::<_, Vec<_>>::new();
    for (place, slot) in plan.slots.iter().enumerate() {
        let milestones_last = (slot.machine().is_none(), slot.machine());
        let line = Line { machine: None, ..Line::new(plan, place) };
        lists.entry(milestones_last).or_default().push(line);
    }
    let list = |((_, machine), lines): ((bool, Option<usize>), _)| {
        let title = machine.map_or("Milestones".into(), |machine| format!("Machine {machine}"));
        List { title, lines, rest: None }
    };
    lists.into_iter().map(list).collect()
}
