//! Schedules and blocks for people: a summary, and then a table.

use std::io::{self, Write};

use wct::{BestClosure, Decimal, Solution};

use super::grid;
use super::grid::Align::{Left, Right};
use super::listing::Listing;
use super::{FAIR, GOOD, STRONG, Writer};
use crate::decimal::Grouped;
use crate::jobs::Jobs;
use crate::text::{counted, listed, percent, printable, shortened};

/// A priority, to about three digits.
pub(super) fn rounded(priority: f64) -> String {
    match priority {
        f64::INFINITY => "∞".into(),
        0.0 => "0".into(),
        value => format!("{value:.*}", (2.0 - value.abs().log10().floor()).max(0.0) as usize),
    }
}

fn scope(jobs: &Jobs, groups: usize, noun: &str) -> String {
    let instance = jobs.instance();
    let (count, arcs) = (instance.len(), instance.dag().arc_count());
    let last = match instance.is_for_makespan() {
        true => "to be all done soonest".into(),
        false => counted(groups, noun),
    };
    format!("{}, {}, {last}", counted(count, "job"), counted(arcs, "prerequisite"))
}

pub(super) fn solution(
    writer: &Writer,
    out: &mut impl Write,
    solution: &Solution,
) -> io::Result<()> {
    let (jobs, units, blocks, slots) =
        (writer.jobs, writer.jobs.units(), solution.decomposition(), solution.schedule().slots());
    let status = match solution.gap() {
        0.0 => writer.paint(GOOD, "optimal"),
        gap if gap.is_finite() => {
            writer.paint(FAIR, format!("feasible, at most {} above the optimum", percent(gap)))
        }
        _ => writer.paint(FAIR, "feasible"),
    };
    writeln!(out, "{}", scope(jobs, blocks.blocks().len(), "block"))?;
    writeln!(
        out,
        "Cost         {} ({status})",
        writer.paint(STRONG, jobs.format_cost(solution.cost()))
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
        units.spoken(slots.iter().map(|slot| slot.end()).max().unwrap_or(jobs.instance().now()))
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
            blocks
                .block(block(row))
                .map_or(String::new(), |block| rounded(units.priority(block.rank())))
        }),
    ];
    // The last three say nothing without weights.
    let shown = columns.len() - if jobs.instance().is_for_makespan() { 3 } else { 0 };
    grid::write(writer, out, &columns[..shown], slots.len(), "job")
}

pub(super) fn decomposition(
    writer: &Writer,
    out: &mut impl Write,
    listing: &Listing,
) -> io::Result<()> {
    let (jobs, units, groups) = (writer.jobs, writer.jobs.units(), &listing.groups);
    writeln!(out, "{}", scope(jobs, groups.len(), listing.noun))?;
    writeln!(
        out,
        "Lower bound  {}",
        writer.paint(STRONG, jobs.format_cost(listing.blocks.lower_bound()))
    )?;
    if jobs.instance().has_negative_weights() {
        let best = listing.blocks.best_closure();
        writeln!(
            out,
            "Best closure {}, with a weight of {} in a time of {}",
            counted(listing.best_groups(), listing.noun),
            units.weight(best.weight()).grouped(),
            units.spoken(best.duration())
        )?;
    }
    let members = |row: usize| {
        let names = groups[row].jobs().iter().map(|&job| jobs.shown(job));
        if writer.all_rows {
            names.collect::<Vec<_>>().join(", ")
        } else {
            listed(names.map(|name| shortened(&name, 40).into()))
        }
    };
    let duration = units.time_unit.map_or("duration".into(), |unit| format!("duration ({unit})"));
    let columns: [grid::Column; 5] = [
        (listing.noun, Right, &|row| row.to_string()),
        (&duration, Right, &|row| units.time(groups[row].duration()).grouped()),
        ("weight", Right, &|row| units.weight(groups[row].weight()).grouped()),
        ("priority", Right, &|row| rounded(units.priority(listing.block_of(groups[row]).rank()))),
        ("jobs", Left, &members),
    ];
    grid::write(writer, out, &columns, groups.len(), listing.noun)
}

pub(super) fn best_closure(
    writer: &Writer,
    out: &mut impl Write,
    best: &BestClosure,
) -> io::Result<()> {
    let (jobs, units, members) = (writer.jobs, writer.jobs.units(), best.jobs());
    let weight = writer.paint(STRONG, units.weight(best.weight()).grouped());
    let (count, all) =
        (Decimal::new(members.len() as u64, 0).grouped(), counted(jobs.instance().len(), "job"));
    let time = units.spoken(best.duration());
    writeln!(out, "Best closure {count} of {all}, with a weight of {weight} in a time of {time}")?;
    let columns: [grid::Column; 2] = [
        ("job", Left, &|row| shortened(&jobs.shown(members[row]), 70).into()),
        ("weight", Right, &|row| jobs.weight(members[row]).grouped()),
    ];
    grid::write(writer, out, &columns, members.len(), "job")
}
