//! Schedules and blocks for people: a summary, and then a table.

use std::io::{self, Write};

use wct::{Block, Decomposition, Solution};

use super::context::{Context, FAIR, GOOD, STRONG};
use super::grid;
use super::grid::Align::{Left, Right};
use crate::jobs::Jobs;
use crate::text::{counted, listed, percent, printable, shortened};

/// A block's priority, to about three digits.
pub(super) fn priority(jobs: &Jobs, block: Block) -> String {
    match jobs.units.priority(block) {
        f64::INFINITY => "∞".into(),
        0.0 => "0".into(),
        value => format!("{value:.*}", (2.0 - value.abs().log10().floor()).max(0.0) as usize),
    }
}

fn scope(jobs: &Jobs, blocks: &Decomposition) -> String {
    let (count, arcs) = (jobs.instance().len(), jobs.instance().dag().arc_count());
    format!(
        "{}, {}, {}",
        counted(count, "job"),
        counted(arcs, "prerequisite"),
        counted(blocks.blocks().len(), "block")
    )
}

pub(super) fn solution(
    context: &Context,
    out: &mut impl Write,
    solution: &Solution,
) -> io::Result<()> {
    let (jobs, units, blocks, slots) =
        (context.jobs, context.jobs.units, solution.decomposition(), solution.schedule().slots());
    let status = match solution.gap() {
        0.0 => context.paint(GOOD, "optimal"),
        gap if gap.is_finite() => {
            context.paint(FAIR, format!("feasible, at most {} above the optimum", percent(gap)))
        }
        _ => context.paint(FAIR, "feasible"),
    };
    writeln!(out, "{}", scope(jobs, blocks))?;
    writeln!(
        out,
        "Cost         {} ({status})",
        context.paint(STRONG, jobs.format_cost(solution.cost()))
    )?;
    writeln!(out, "Lower bound  {}", jobs.format_cost(solution.lower_bound()))?;
    match (jobs.instance().now(), jobs.instance().running().len()) {
        (0, 0) => {}
        (now, 0) => writeln!(out, "Now          {}", units.spoken(now))?,
        (now, running) => {
            let running = counted(running, "job");
            writeln!(out, "Now          {}, with {running} running", units.spoken(now))?
        }
    }
    writeln!(
        out,
        "All done at  {}",
        units.spoken(slots.iter().map(|slot| slot.end()).max().unwrap_or(0))
    )?;

    let is_parallel = slots.iter().any(|slot| slot.machine() > Some(0));
    let (job, block) = (
        |row: usize| slots[row].job(),
        |row: usize| blocks.block_of(slots[row].job()).unwrap_or(0),
    );
    let name = |row| {
        jobs.label(job(row))
            .filter(|_| !jobs.origin.opaque_ids)
            .map_or(String::new(), |label| printable(&shortened(label, 50)).into())
    };
    let machine = |row: usize| {
        slots[row]
            .machine()
            .filter(|_| is_parallel)
            .map_or(String::new(), |machine| machine.to_string())
    };
    let columns: [grid::Column; 8] = [
        ("job", Left, &|row| shortened(&jobs.shown(job(row)), 70).into()),
        ("name", Left, &name),
        ("start", Right, &|row| units.time(slots[row].start()).grouped()),
        ("end", Right, &|row| units.time(slots[row].end()).grouped()),
        ("machine", Right, &machine),
        ("weight", Right, &|row| jobs.weight(job(row)).grouped()),
        ("block", Right, &|row| block(row).to_string()),
        ("priority", Right, &|row| {
            blocks.block(block(row)).map_or(String::new(), |block| priority(jobs, block))
        }),
    ];
    grid::write(context, out, &columns, slots.len(), "job")
}

pub(super) fn decomposition(
    context: &Context,
    out: &mut impl Write,
    decomposition: &Decomposition,
) -> io::Result<()> {
    let (jobs, units, blocks) =
        (context.jobs, context.jobs.units, Vec::from_iter(decomposition.blocks()));
    writeln!(out, "{}", scope(jobs, decomposition))?;
    writeln!(
        out,
        "Lower bound  {}",
        context.paint(STRONG, jobs.format_cost(decomposition.lower_bound()))
    )?;
    if jobs.signed().has_negative_weights() {
        let best = units.shift.best_closure(decomposition);
        writeln!(
            out,
            "Best closure {}, with a weight of {} in a time of {}",
            counted(best.blocks(), "block"),
            units.weight(best.weight()).grouped(),
            units.spoken(best.duration())
        )?;
    }
    let members = |row: usize| {
        let names = blocks[row].jobs().iter().map(|&job| jobs.shown(job));
        if context.all_rows {
            names.collect::<Vec<_>>().join(", ")
        } else {
            listed(names.map(|name| shortened(&name, 40).into()))
        }
    };
    let duration = units.time_unit.map_or("duration".into(), |unit| format!("duration ({unit})"));
    let columns: [grid::Column; 5] = [
        ("block", Right, &|row| row.to_string()),
        (&duration, Right, &|row| units.time(blocks[row].duration()).grouped()),
        ("weight", Right, &|row| units.block_weight(blocks[row]).grouped()),
        ("priority", Right, &|row| priority(jobs, blocks[row])),
        ("jobs", Left, &members),
    ];
    grid::write(context, out, &columns, blocks.len(), "block")
}
