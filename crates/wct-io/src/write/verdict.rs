//! A verdict in plain sentences.

use std::io::{self, Write};

use super::grid::Align::{Left, Right};
use super::{BAD, GOOD, Writer, grid};
use crate::answer::Verdict;
use crate::decimal::Grouped;
use crate::text::{counted, percent};

pub(super) fn write(writer: &Writer, out: &mut impl Write, verdict: &Verdict) -> io::Result<()> {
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
    if !score.gains.is_empty() {
        writeln!(out, "These jobs gain most:")?;
    }
    let columns: [grid::Column; 4] = [
        ("job", Left, &|row| writer.jobs.shown(score.gains[row].job).into()),
        ("ends at", Right, &|row| units.time(score.gains[row].end).grouped()),
        ("could end at", Right, &|row| units.time(score.gains[row].best_end).grouped()),
        ("saving", Right, &|row| units.cost(score.gains[row].saving).grouped()),
    ];
    grid::write(writer, out, &columns, score.gains.len(), "job")
}
