//! JSON output. It is written directly, so that decimals and 128-bit numbers stay exact.

use std::fmt::{self, Write as _};
use std::io::{self, Write};

use wct::{Explanation, Flow, JobId, Solution};

use super::context::{Context, Or, priorities};
use super::listing::Listing;
use crate::answer::Verdict;
use crate::diagnostic::{Diagnostic, Severity};
use crate::jobs::Jobs;
use crate::text::is_control;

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

/// Ends the outer object, with `warnings` if there are any.
fn close(context: &Context, out: &mut impl Write, own_notes: &[Diagnostic]) -> io::Result<()> {
    let notes = context.jobs.notes().iter().chain(context.notes).chain(own_notes);
    let sentence = |warning: &Diagnostic| match (warning.file(), warning.line()) {
        ("", _) => warning.message().to_owned(),
        (file, None) => format!("{file}: {}", warning.message()),
        (file, Some(line)) => format!("{file}, line {line}: {}", warning.message()),
    };
    let warnings: Vec<String> =
        notes.filter(|note| note.severity() == Severity::Warning).map(sentence).collect();
    if !warnings.is_empty() {
        write!(out, ",\n  \"warnings\": {}", List(warnings.iter().map(|text| Str(text))))?;
    }
    writeln!(out, "\n}}")
}

pub(super) fn solution(
    context: &Context,
    out: &mut impl Write,
    solution: &Solution,
) -> io::Result<()> {
    let jobs = context.jobs;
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
    close(context, out, &[])
}

pub(super) fn decomposition(
    context: &Context,
    out: &mut impl Write,
    listing: &Listing,
    flows: Option<&[Flow]>,
) -> io::Result<()> {
    let jobs = context.jobs;
    let units = jobs.units;
    writeln!(out, "{{\n  \"lower_bound\": {},", units.cost(listing.lower_bound))?;
    let best = listing.best_closure;
    writeln!(
        out,
        r#"  "best_closure": {{"blocks": {}, "duration": {}, "weight": {}}},"#,
        listing.best_groups,
        units.time(best.duration()),
        units.weight(best.weight())
    )?;
    lines(out, "blocks", &listing.groups, |out, group| {
        let (duration, weight) = (units.time(group.duration), units.weight(group.weight));
        write!(
            out,
            r#""duration": {duration}, "weight": {weight}, "jobs": {}"#,
            ids(jobs, group.jobs)
        )
    })?;
    if let Some(flows) = flows {
        writeln!(out, ",")?;
        lines(out, "flows", flows, |out, flow| {
            let (from, to) = (Str(jobs.id(flow.from())), Str(jobs.id(flow.to())));
            write!(out, r#""from": {from}, "to": {to}, "amount": {}"#, units.amount(flow.amount()))
        })?;
    }
    close(context, out, &[])
}

pub(super) fn verdict(
    context: &Context,
    out: &mut impl Write,
    verdict: &Verdict,
) -> io::Result<()> {
    let jobs = context.jobs;
    let units = verdict.units;
    let cost = |cost: Option<u128>| Or(cost.map(|cost| units.cost(cost)), "null");
    writeln!(out, "{{\n  \"valid\": {},", verdict.is_valid())?;
    if !verdict.is_certificate {
        writeln!(out, "  \"cost\": {},", cost(verdict.score.as_ref().map(|score| score.cost)))?;
    }
    writeln!(out, "  \"lower_bound\": {},", cost(verdict.lower_bound))?;
    if let Some(score) = &verdict.score {
        let (best, saving) =
            (units.cost(score.best_cost), units.amount(score.cost - score.best_cost));
        writeln!(out, "  \"best_cost\": {best},\n  \"saving\": {saving},")?;
        lines(out, "largest_savings", &score.gains, |out, gain| {
            let (id, saving) = (Str(jobs.id(gain.job)), units.amount(gain.saving));
            let (end, best_end) = (units.time(gain.end), units.time(gain.best_end));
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
    close(context, out, &verdict.notes)
}

pub(super) fn explanation(
    context: &Context,
    out: &mut impl Write,
    explanation: &Explanation,
) -> io::Result<()> {
    let jobs = context.jobs;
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
    write!(out, r#"  "earliest": {{"end": {end}, "cost": {cost}}}"#)?;
    close(context, out, &[])
}
