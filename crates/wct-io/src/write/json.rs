//! JSON output. It is written directly, so that decimals and 128-bit numbers stay exact.

use std::fmt::{self, Write as _};
use std::io::{self, Write};

use wct::{Decomposition, Explanation, Flow, JobId, Solution};

use super::context::{Or, priorities};
use crate::text::is_control;
use crate::{Jobs, Verdict};

/// A JSON string that is also safe on a terminal and inside a script element.
pub(crate) struct Str<'a>(pub(crate) &'a str);

impl fmt::Display for Str<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_char('"')?;
        let mut done = 0;
        for (at, special) in
            self.0.char_indices().filter(|&(_, c)| matches!(c, '"' | '\\' | '<') || is_control(c))
        {
            f.write_str(&self.0[done..at])?;
            done = at + special.len_utf8();
            match special {
                '"' | '\\' => write!(f, "\\{special}")?,
                _ => write!(f, "\\u{:04x}", u32::from(special))?,
            }
        }
        f.write_str(&self.0[done..])?;
        f.write_char('"')
    }
}

/// A list on one line.
pub(crate) struct List<I>(pub(crate) I);

impl<I: Iterator<Item: fmt::Display> + Clone> fmt::Display for List<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_char('[')?;
        for (index, item) in self.0.clone().enumerate() {
            f.write_str(if index == 0 { "" } else { ", " })?;
            item.fmt(f)?;
        }
        f.write_char(']')
    }
}

fn ids<'a>(jobs: &'a Jobs, list: &'a [JobId]) -> impl fmt::Display + 'a {
    List(list.iter().map(|&job| Str(jobs.id(job))))
}

/// Writes `"key": [...]` with one object on each line.
fn lines<W: Write, T>(
    out: &mut W,
    key: &str,
    items: impl IntoIterator<Item = T>,
    mut members: impl FnMut(&mut W, T) -> io::Result<()>,
) -> io::Result<()> {
    write!(out, "  \"{key}\": [")?;
    let mut is_empty = true;
    for item in items {
        out.write_all(if std::mem::take(&mut is_empty) { b"\n    {" } else { b"},\n    {" })?;
        members(out, item)?;
    }
    out.write_all(if is_empty { b"]" } else { b"}\n  ]" })
}

pub(super) fn solution(jobs: &Jobs, out: &mut impl Write, solution: &Solution) -> io::Result<()> {
    let (units, blocks) = (jobs.units, solution.decomposition());
    let status = if solution.is_optimal() { "optimal" } else { "feasible" };
    let (cost, bound) = (units.cost(solution.cost()), units.cost(solution.lower_bound()));
    writeln!(
        out,
        "{{\n  \"status\": \"{status}\",\n  \"cost\": {cost},\n  \"lower_bound\": {bound},"
    )?;
    if let Some(unit) = units.time_unit {
        writeln!(out, "  \"time_unit\": {},", Str(unit))?;
    }
    let priorities = priorities(jobs, blocks, "null");
    lines(out, "schedule", solution.schedule().slots(), |out, slot| {
        let (id, start, end) =
            (Str(jobs.id(slot.job())), units.time(slot.start()), units.time(slot.end()));
        let (machine, block) =
            (Or(slot.machine(), "null"), blocks.block_of(slot.job()).unwrap_or(0));
        write!(
            out,
            r#""id": {id}, "start": {start}, "end": {end}, "machine": {machine}, "block": {block}, "priority": {}"#,
            priorities[block]
        )?;
        jobs.label(slot.job()).map_or(Ok(()), |label| write!(out, r#", "label": {}"#, Str(label)))
    })?;
    writeln!(out, "\n}}")
}

pub(super) fn decomposition(
    jobs: &Jobs,
    out: &mut impl Write,
    blocks: &Decomposition,
    flows: Option<&[Flow]>,
) -> io::Result<()> {
    let units = jobs.units;
    writeln!(out, "{{\n  \"lower_bound\": {},", units.cost(blocks.lower_bound()))?;
    lines(out, "blocks", blocks.blocks(), |out, block| {
        let (duration, weight) = (units.time(block.duration()), units.weight(block.weight()));
        write!(
            out,
            r#""duration": {duration}, "weight": {weight}, "jobs": {}"#,
            ids(jobs, block.jobs())
        )
    })?;
    if let Some(flows) = flows {
        writeln!(out, ",")?;
        lines(out, "flows", flows, |out, flow| {
            let (from, to) = (Str(jobs.id(flow.from())), Str(jobs.id(flow.to())));
            write!(out, r#""from": {from}, "to": {to}, "amount": {}"#, units.cost(flow.amount()))
        })?;
    }
    writeln!(out, "\n}}")
}

pub(super) fn verdict(jobs: &Jobs, out: &mut impl Write, verdict: &Verdict) -> io::Result<()> {
    let units = verdict.units;
    let cost = |cost: Option<u128>| Or(cost.map(|cost| units.cost(cost)), "null");
    writeln!(out, "{{\n  \"valid\": {},", verdict.is_valid())?;
    if !verdict.is_certificate {
        writeln!(out, "  \"cost\": {},", cost(verdict.score.as_ref().map(|score| score.cost)))?;
    }
    writeln!(out, "  \"lower_bound\": {},", cost(verdict.lower_bound))?;
    if let Some(score) = &verdict.score {
        let (best, saving) =
            (units.cost(score.best_cost), units.cost(score.cost - score.best_cost));
        writeln!(out, "  \"best_cost\": {best},\n  \"saving\": {saving},")?;
        lines(out, "largest_savings", &score.jobs, |out, &(job, saving, end, best_end)| {
            let (id, saving, end, best_end) =
                (Str(jobs.id(job)), units.cost(saving), units.time(end), units.time(best_end));
            write!(out, r#""id": {id}, "saving": {saving}, "end": {end}, "best_end": {best_end}"#)
        })?;
        writeln!(out, ",")?;
    }
    lines(out, "violations", &verdict.faults, |out, fault| {
        let about = List(fault.jobs.iter().map(|id| Str(id)));
        write!(
            out,
            r#""kind": "{}", "jobs": {about}, "message": {}"#,
            fault.kind,
            Str(&fault.message)
        )
    })?;
    writeln!(out, "\n}}")
}

pub(super) fn explanation(
    jobs: &Jobs,
    out: &mut impl Write,
    explanation: &Explanation,
) -> io::Result<()> {
    let (units, slot, block) = (jobs.units, explanation.slot(), explanation.block());
    let (id, start, end) =
        (Str(jobs.id(slot.job())), units.time(slot.start()), units.time(slot.end()));
    writeln!(
        out,
        "{{\n  \"id\": {id},\n  \"start\": {start},\n  \"end\": {end},\n  \"block\": {block},"
    )?;
    let priority = &priorities(jobs, explanation.solution().decomposition(), "null")[block];
    writeln!(
        out,
        "  \"priority\": {priority},\n  \"waits_for\": {},",
        ids(jobs, explanation.waits_for())
    )?;
    writeln!(out, "  \"unblocks\": {},", ids(jobs, explanation.unblocks()))?;
    writeln!(out, "  \"cost\": {},", units.cost(explanation.solution().cost()))?;
    let (end, cost) =
        (units.time(explanation.earliest_end()), units.cost(explanation.earliest().cost()));
    writeln!(out, "  \"earliest\": {{\"end\": {end}, \"cost\": {cost}}}\n}}")
}
