//! Verdicts and explanations in plain sentences.

use std::io::{self, Write};

use wct::{Explanation, JobId};

use super::grid::Align::{Left, Right};
use super::{BAD, GOOD, Writer};
use super::{grid, table};
use crate::answer::Verdict;
use crate::decimal::Grouped;
use crate::text::{counted, listed, percent};

pub(super) fn verdict(writer: &Writer, out: &mut impl Write, verdict: &Verdict) -> io::Result<()> {
    if !verdict.is_valid() {
        writeln!(
            out,
            "{} {}",
            writer.paint(BAD, "Invalid:"),
            counted(verdict.faults.len(), "violation")
        )?;
        return verdict.violations().try_for_each(|message| writeln!(out, "- {message}"));
    }
    let (units, valid) = (verdict.units, writer.paint(GOOD, "Valid."));
    if let Some(weight) = verdict.best_weight {
        let weight = units.weight(weight).grouped();
        return writeln!(
            out,
            "{valid} The flows prove that no closed set weighs more than its {weight}."
        );
    }
    let cost = |cost: i128| units.cost(cost).grouped();
    let bound = verdict.lower_bound.unwrap_or(0);
    let Some(score) = &verdict.score else {
        return writeln!(
            out,
            "{valid} The flows prove the blocks, and that no order on one machine costs less than {}.",
            cost(bound)
        );
    };
    writeln!(out, "{valid} It costs {}.", cost(score.cost))?;
    if score.cost == bound {
        return writeln!(out, "That is optimal.");
    }
    let limit = if score.best_cost == bound {
        "No plan costs less".into()
    } else {
        format!("No plan costs less than {}", cost(bound))
    };
    let saving = score.cost - score.best_cost;
    if saving == 0 {
        return writeln!(out, "`wct solve` finds nothing better. {limit}.");
    }
    let share = match score.cost.unsigned_abs() {
        0 => String::new(),
        size => format!(" ({})", percent(saving as f64 / size as f64)),
    };
    writeln!(
        out,
        "`wct solve` saves {}{share}, with a plan that costs {}. {limit}.",
        units.cost(saving).grouped(),
        cost(score.best_cost)
    )?;
    writeln!(out, "These jobs gain most:")?;
    let columns: [grid::Column; 4] = [
        ("job", Left, &|row| writer.jobs.shown(score.gains[row].job).into()),
        ("ends at", Right, &|row| units.time(score.gains[row].end).grouped()),
        ("could end at", Right, &|row| units.time(score.gains[row].best_end).grouped()),
        ("saving", Right, &|row| units.cost(score.gains[row].saving).grouped()),
    ];
    grid::write(writer, out, &columns, score.gains.len(), "job")
}

pub(super) fn explanation(
    writer: &Writer,
    out: &mut impl Write,
    explanation: &Explanation,
) -> io::Result<()> {
    let (jobs, units, slot, plan) =
        (writer.jobs, writer.jobs.units(), explanation.slot(), explanation.solution());
    let (job, instance, blocks) = (slot.job(), jobs.instance(), plan.decomposition());
    let names = |list: &[JobId]| listed(list.iter().map(|&job| jobs.spoken(job)));
    let when = match slot.machine() {
        _ if instance.running().contains(&job) => {
            format!("is running, and ends at {}", units.spoken(slot.end()))
        }
        Some(_) => format!(
            "runs from {} to {}",
            units.time(slot.start()).grouped(),
            units.spoken(slot.end())
        ),
        None => format!("is a milestone, reached at {}", units.spoken(slot.end())),
    };
    writeln!(out, "{} {when}.", jobs.spoken(job))?;

    let direct = instance.predecessors(job);
    match explanation.waits_for().len().saturating_sub(direct.len()) {
        _ if direct.is_empty() => writeln!(out, "It waits for no other job.")?,
        0 => writeln!(out, "It waits for {}.", names(direct))?,
        more => writeln!(
            out,
            "It waits for {}, and so for {} before that.",
            names(direct),
            counted(more, "job")
        )?,
    }
    if instance.release(job) > instance.now() {
        writeln!(out, "It cannot start before {}.", units.spoken(instance.release(job)))?;
    }

    if !explanation.unblocks().is_empty() {
        let unblocked = explanation.unblocks().iter().map(|&job| jobs.instance().weight(job)).sum();
        let (list, own) = (names(explanation.unblocks()), jobs.weight(job).grouped());
        writeln!(
            out,
            "It unblocks {list}, with a weight of {} beside its own {own}.",
            units.weight(unblocked).grouped()
        )?;
    } else if !instance.successors(job).is_empty() {
        writeln!(
            out,
            "What waits for it ({}) pays too little to pull it forward.",
            names(instance.successors(job))
        )?;
    }
    if let Some(block) = blocks.block(explanation.block()) {
        let subject = if block.jobs().len() == 1 {
            "On its own it delivers".into()
        } else {
            format!("Its block of {} delivers", counted(block.jobs().len(), "job"))
        };
        let ahead: usize =
            blocks.blocks().take(explanation.block()).map(|block| block.jobs().len()).sum();
        let place = if ahead == 0 {
            "No block pays faster".into()
        } else {
            format!("Blocks that pay faster hold {}", counted(ahead, "job"))
        };
        let (weight, duration, priority) = (
            units.weight(block.weight()).grouped(),
            units.spoken(block.duration()),
            table::rounded(units.priority(block.rank())),
        );
        writeln!(
            out,
            "{subject} a weight of {weight} in a time of {duration}, so its priority is {priority}. {place}."
        )?;
    }

    let (end, cost) = (explanation.earliest_end(), explanation.earliest().cost());
    match cost.saturating_sub(plan.cost()) {
        _ if end >= slot.end() => writeln!(out, "No plan was found in which it ends earlier."),
        0 => writeln!(out, "It could end at {} at no cost to the plan.", units.spoken(end)),
        extra => {
            let [from, to] = [plan.cost(), cost].map(|cost| jobs.format_cost(cost));
            let extra = units.cost(extra).grouped();
            writeln!(
                out,
                "It could end at {}, but the plan would cost {to} and not {from}: {extra} more.",
                units.spoken(end)
            )
        }
    }
}
