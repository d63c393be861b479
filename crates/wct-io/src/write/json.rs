//! JSON output. Each result is one object, whose members `docs/command.md` lists.

use std::io::{self, Write};

use serde::Serialize;
use wct::{BestClosure, Decimal, Explanation, Flow, JobId, Slot, Solution};

use super::Writer;
use super::listing::Listing;
use super::serialize::{List, Number, write_json};
use crate::answer::{Fault, Verdict};
use crate::diagnostic::{Diagnostic, warnings};
use crate::jobs::Jobs;

#[derive(Serialize)]
struct Warned<T> {
    #[serde(flatten)]
    result: T,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    warnings: Vec<String>,
}

fn write(
    writer: &Writer,
    out: &mut impl Write,
    result: impl Serialize,
    own_notes: &[Diagnostic],
) -> io::Result<()> {
    let notes = writer.jobs.notes().iter().chain(writer.notes).chain(own_notes);
    write_json(out, &Warned { result, warnings: warnings(notes) })
}

fn ids<'a>(jobs: &'a Jobs, list: &'a [JobId]) -> impl Serialize + 'a {
    List(jobs.fetched(list, |&job| job).map(|&job| jobs.id(job)))
}

fn finite(priority: f64) -> Option<Number> {
    priority.is_finite().then(|| Number::shown(priority))
}

#[derive(Serialize)]
struct Plan<'a, Rows> {
    status: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    objective: Option<&'a str>,
    cost: Number,
    lower_bound: Number,
    #[serde(skip_serializing_if = "Option::is_none")]
    time_unit: Option<&'a str>,
    schedule: Rows,
}

#[derive(Serialize)]
struct Row<'a> {
    id: &'a str,
    start: Number,
    end: Number,
    machine: Option<usize>,
    block: usize,
    priority: &'a Option<Number>,
    rank: u32,
    #[serde(skip_serializing_if = "Option::is_none")]
    label: Option<&'a str>,
}

pub(super) fn solution(
    writer: &Writer,
    out: &mut impl Write,
    solution: &Solution,
) -> io::Result<()> {
    let (jobs, units, blocks) = (writer.jobs, writer.jobs.units(), solution.decomposition());
    let priorities =
        Vec::from_iter(blocks.blocks().map(|block| finite(units.priority(block.rank()))));
    let ranks = solution.schedule().ranks(jobs.instance());
    let row = |slot: &Slot| {
        let block = blocks.block_of(slot.job()).unwrap_or(0);
        Row {
            id: jobs.id(slot.job()),
            start: Number::of(units.time(slot.start())),
            end: Number::of(units.time(slot.end())),
            machine: slot.machine(),
            block,
            priority: &priorities[block],
            rank: ranks[slot.job().index()],
            label: jobs.label(slot.job()),
        }
    };
    let plan = Plan {
        status: if solution.is_optimal() { "optimal" } else { "feasible" },
        objective: jobs.instance().is_for_makespan().then_some("makespan"),
        cost: Number::of(units.cost(solution.cost())),
        lower_bound: Number::of(units.cost(solution.lower_bound())),
        time_unit: units.time_unit,
        schedule: List(jobs.fetched(solution.schedule().slots(), Slot::job).map(row)),
    };
    write(writer, out, plan, &[])
}

#[derive(Serialize)]
struct Decomposition<Blocks, Flows> {
    lower_bound: Number,
    best_closure: LeadingBlocks,
    blocks: Blocks,
    #[serde(skip_serializing_if = "Option::is_none")]
    flows: Option<Flows>,
}

#[derive(Serialize)]
struct LeadingBlocks {
    blocks: usize,
    duration: Number,
    weight: Number,
}

#[derive(Serialize)]
struct Block<Ids> {
    duration: Number,
    weight: Number,
    jobs: Ids,
}

#[derive(Serialize)]
struct NamedFlow<'a> {
    from: &'a str,
    to: &'a str,
    amount: Number,
}

/// The amounts count 10^-`places`.
fn named<'a>(jobs: &'a Jobs, flows: &'a [Flow], places: i32) -> impl Serialize + 'a {
    List(flows.iter().map(move |flow| NamedFlow {
        from: jobs.id(flow.from()),
        to: jobs.id(flow.to()),
        amount: Number::of(Decimal::new(flow.amount().cast_signed(), places)),
    }))
}

#[derive(Serialize)]
struct Closure<Ids, Flows> {
    best_closure: Block<Ids>,
    #[serde(skip_serializing_if = "Option::is_none")]
    flows: Option<Flows>,
}

pub(super) fn best_closure(
    writer: &Writer,
    out: &mut impl Write,
    best: &BestClosure,
    flows: Option<&[Flow]>,
) -> io::Result<()> {
    let (jobs, units) = (writer.jobs, writer.jobs.units());
    let best_closure = Block {
        duration: Number::of(units.time(best.duration())),
        weight: Number::of(units.weight(best.weight())),
        jobs: ids(jobs, best.jobs()),
    };
    let flows = flows.map(|flows| named(jobs, flows, units.weight_places));
    write(writer, out, Closure { best_closure, flows }, &[])
}

pub(super) fn decomposition<'a>(
    writer: &Writer<'a>,
    out: &mut impl Write,
    listing: &Listing<'a>,
    flows: Option<&[Flow]>,
) -> io::Result<()> {
    let (jobs, units) = (writer.jobs, writer.jobs.units());
    let block = |group: &wct::Block<'a>| Block {
        duration: Number::of(units.time(group.duration())),
        weight: Number::of(units.weight(group.weight())),
        jobs: ids(jobs, group.jobs()),
    };
    let decomposition = Decomposition {
        lower_bound: Number::of(units.cost(listing.blocks.lower_bound())),
        best_closure: LeadingBlocks {
            blocks: listing.best_groups(),
            duration: Number::of(units.time(listing.blocks.best_closure().duration())),
            weight: Number::of(units.weight(listing.blocks.best_closure().weight())),
        },
        blocks: List(listing.groups.iter().map(block)),
        flows: flows.map(|flows| named(jobs, flows, units.cost_places())),
    };
    write(writer, out, decomposition, &[])
}

#[derive(Serialize)]
struct Check<'a> {
    valid: bool,
    /// A certificate has none, and that of a rejected schedule is null.
    #[serde(skip_serializing_if = "Option::is_none")]
    cost: Option<Option<Number>>,
    lower_bound: Option<Number>,
    #[serde(flatten)]
    savings: Option<Savings<'a>>,
    violations: &'a [Fault],
}

#[derive(Serialize)]
struct Savings<'a> {
    best_cost: Number,
    saving: Number,
    largest_savings: Vec<Saving<'a>>,
}

#[derive(Serialize)]
struct Saving<'a> {
    id: &'a str,
    saving: Number,
    end: Number,
    best_end: Number,
}

pub(super) fn verdict(writer: &Writer, out: &mut impl Write, verdict: &Verdict) -> io::Result<()> {
    let (units, score) = (verdict.units, verdict.score.as_ref());
    let cost = |cost| Number::of(units.cost(cost));
    let savings = score.map(|score| Savings {
        best_cost: cost(score.best_cost),
        saving: Number::of(units.cost(score.cost - score.best_cost)),
        largest_savings: Vec::from_iter(score.gains.iter().map(|gain| Saving {
            id: writer.jobs.id(gain.job),
            saving: Number::of(units.cost(gain.saving)),
            end: Number::of(units.time(gain.end)),
            best_end: Number::of(units.time(gain.best_end)),
        })),
    });
    let check = Check {
        valid: verdict.is_valid(),
        cost: (!verdict.is_certificate).then(|| score.map(|score| cost(score.cost))),
        lower_bound: verdict.lower_bound.map(cost),
        savings,
        violations: &verdict.faults,
    };
    write(writer, out, check, &verdict.notes)
}

#[derive(Serialize)]
struct Reasons<'a, Ids> {
    id: &'a str,
    start: Number,
    end: Number,
    block: Option<usize>,
    priority: Option<Number>,
    waits_for: Ids,
    unblocks: Ids,
    cost: Number,
    earliest: Earliest,
}

#[derive(Serialize)]
struct Earliest {
    end: Number,
    cost: Number,
}

pub(super) fn explanation(
    writer: &Writer,
    out: &mut impl Write,
    explanation: &Explanation,
) -> io::Result<()> {
    let (jobs, units, slot) = (writer.jobs, writer.jobs.units(), explanation.slot());
    let block = explanation.known_block();
    let reasons = Reasons {
        id: jobs.id(slot.job()),
        start: Number::of(units.time(slot.start())),
        end: Number::of(units.time(slot.end())),
        block: block.map(|_| explanation.block()),
        priority: block.and_then(|block| finite(units.priority(block.rank()))),
        waits_for: ids(jobs, explanation.waits_for()),
        unblocks: ids(jobs, explanation.unblocks()),
        cost: Number::of(units.cost(explanation.solution().cost())),
        earliest: Earliest {
            end: Number::of(units.time(explanation.earliest_end())),
            cost: Number::of(units.cost(explanation.earliest().cost())),
        },
    };
    write(writer, out, reasons, &[])
}
