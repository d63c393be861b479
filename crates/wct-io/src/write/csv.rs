//! CSV output. Text that a spreadsheet would run as a formula gets an apostrophe in front.

use std::io::{self, Write};

use wct::{Explanation, JobId, Solution};

use super::context::{Context, Or, priorities, priority_text};
use super::guard::needs_guard;
use super::listing::Listing;
use crate::answer::Verdict;
use crate::syntax::csv::is_blank;
use crate::text::printable;

impl Context<'_> {
    fn field(&self, text: &str) -> String {
        let text = if self.terminal { printable(text) } else { text.into() };
        let guard = if needs_guard(&text) { "'" } else { "" };
        if text.contains([',', ';', '"', '\t', '\n', '\r']) || text.trim_matches(is_blank) != text {
            format!("\"{guard}{}\"", text.replace('"', "\"\""))
        } else {
            [guard, &text].concat()
        }
    }

    /// Ends the header with a column for labels, if there are any.
    fn end_header(&self, out: &mut impl Write, columns: &str) -> io::Result<()> {
        writeln!(out, "{columns}{}", if self.jobs.origin.labels.is_empty() { "" } else { ",label" })
    }

    fn end_row(&self, out: &mut impl Write, job: JobId) -> io::Result<()> {
        match self.jobs.origin.labels.get(job.index()) {
            Some(label) => writeln!(out, ",{}", self.field(label)),
            None => writeln!(out),
        }
    }
}

pub(super) fn solution(
    context: &Context,
    out: &mut impl Write,
    solution: &Solution,
) -> io::Result<()> {
    let (jobs, blocks) = (context.jobs, solution.decomposition());
    let priorities = priorities(jobs, blocks, "inf");
    context.end_header(out, "id,start,end,machine,block,priority")?;
    for slot in solution.schedule().slots() {
        let (id, start, end) = (
            context.field(jobs.id(slot.job())),
            jobs.units.time(slot.start()),
            jobs.units.time(slot.end()),
        );
        let block = blocks.block_of(slot.job()).unwrap_or(0);
        write!(out, "{id},{start},{end},{},{block},{}", Or(slot.machine(), ""), priorities[block])?;
        context.end_row(out, slot.job())?;
    }
    Ok(())
}

pub(super) fn decomposition(
    context: &Context,
    out: &mut impl Write,
    listing: &Listing,
) -> io::Result<()> {
    context.end_header(out, "id,block,priority")?;
    for (index, group) in listing.groups.iter().enumerate() {
        let priority = priority_text(group.priority, "inf");
        for &job in group.jobs {
            write!(out, "{},{index},{priority}", context.field(context.jobs.id(job)))?;
            context.end_row(out, job)?;
        }
    }
    Ok(())
}

/// One row for each violation, or a single row if there is none.
pub(super) fn verdict(
    context: &Context,
    out: &mut impl Write,
    verdict: &Verdict,
) -> io::Result<()> {
    let score = verdict.score.as_ref();
    let numbers =
        [score.map(|score| score.cost), verdict.lower_bound, score.map(|score| score.best_cost)];
    let [cost, bound, best] =
        numbers.map(|number| Or(number.map(|number| verdict.units.cost(number)), ""));
    writeln!(out, "valid,cost,lower_bound,best_cost,violation")?;
    for message in verdict.violations().chain(verdict.is_valid().then_some("")) {
        writeln!(out, "{},{cost},{bound},{best},{}", verdict.is_valid(), context.field(message))?;
    }
    Ok(())
}

pub(super) fn explanation(
    context: &Context,
    out: &mut impl Write,
    explanation: &Explanation,
) -> io::Result<()> {
    let (jobs, slot) = (context.jobs, explanation.slot());
    let unblocks: Vec<_> = explanation.unblocks().iter().map(|&job| jobs.id(job)).collect();
    let [id, unblocks] = [jobs.id(slot.job()), &unblocks.join(" ")].map(|text| context.field(text));
    let [start, end, earliest] =
        [slot.start(), slot.end(), explanation.earliest_end()].map(|time| jobs.units.time(time));
    writeln!(out, "id,start,end,block,unblocks,earliest_end,earliest_cost")?;
    writeln!(
        out,
        "{id},{start},{end},{},{unblocks},{earliest},{}",
        explanation.block(),
        jobs.units.cost(explanation.earliest().cost())
    )
}
