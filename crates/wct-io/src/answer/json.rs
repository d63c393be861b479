//! An answer in JSON: a solution, a decomposition, or a list of jobs.

use wct::{Decimal, Flow, JobId};

use super::claims::{Claim, Claims, Totals};
use super::content::Content;
use super::fault::Fault;
use super::floats::{Doubtful, SAFE_IN_A_FLOAT, restore_flows};
use super::parser::{Cells, Parser};
use super::printed::stands_for;
use super::strict::{Object, Value};
use crate::decimal::{Unreadable, count};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::text::quoted;

pub(super) fn read(parser: &mut Parser) -> Result<Content, Diagnostic> {
    let root = Value::root(parser.text)?;
    let Ok(top) = root.object() else { return listed_jobs(parser, root) };
    read_summary(parser, &top);
    match ["schedule", "blocks", "best_closure"].map(|key| top.get(key)) {
        [None, Some(blocks), _] => return decomposition(parser, &top, blocks),
        [None, None, Some(best)] => return closure(parser, &top, &best.object()?),
        _ => {}
    }
    let help = "an answer is the output of solve or of decompose --certificate, or a list of ids";
    listed_jobs(parser, top.need("schedule").map_err(|error| error.help(help))?)
}

/// The cost, the bound, the status, the objective and the unit of time.
fn read_summary(parser: &mut Parser, top: &Object) {
    parser.found.claims.cost = claim(parser, top, "cost");
    parser.found.claims.lower_bound = claim(parser, top, "lower_bound");
    let text = parser.text;
    let written = |key| top.get(key).map(|value| text.at(value.span()));
    if let Some(status) = written("status") {
        parser.found.claims.is_optimal = status.eq_ignore_ascii_case("optimal");
        if !parser.found.claims.is_optimal && !status.eq_ignore_ascii_case("feasible") {
            let message =
                format!("the status {} is neither `optimal` nor `feasible`", quoted(status));
            parser.found.faults.push(Fault::claim(message));
        }
    }
    let is_for_makespan = written("objective") == Some("makespan");
    if top.get("schedule").is_some() && is_for_makespan != parser.jobs.instance().is_for_makespan()
    {
        parser.found.claims = Claims::default();
        let note =
            "this answer is for another objective, so what it says of its cost is not checked";
        parser.found.notes.push(text.note(note));
    }
    if let Some((stated, own)) = top.get("time_unit").zip(parser.jobs.units().time_unit)
        && !stated.id().is_ok_and(|stated| stated == own)
    {
        let stated = quoted(text.at(stated.span()));
        let message = format!("the time unit is given as {stated}, but is {}", quoted(own));
        parser.found.faults.push(Fault::claim(message));
    }
}

/// The number under `key`. Anything else there is a fault.
fn claim(parser: &mut Parser, object: &Object, key: &str) -> Option<Claim> {
    let (text, place) = (parser.text, object.get(key)?.span());
    let written = text.at(place);
    let as_in_a_table = || {
        let unsigned = written.strip_prefix('-').unwrap_or(written);
        let sign = &written[..written.len() - unsigned.len()];
        let cell = Some(unsigned).filter(|cell| !cell.is_empty())?;
        let size = crate::read::times(&[cell], None, None, '.')[0].ok()?;
        Decimal::parse(&format!("{sign}{size}"))
    };
    let value = Decimal::parse(written).or_else(as_in_a_table);
    if value.is_none() {
        let message = format!("`{key}` is given as {}, which is not a number", quoted(written));
        parser.found.faults.push(Fault::claim(message));
    }
    Some(Claim { written: written.to_owned(), value: value? })
}

fn totals(parser: &mut Parser, set: &Object) -> Totals {
    Totals { duration: claim(parser, set, "duration"), weight: claim(parser, set, "weight") }
}

fn decomposition(parser: &mut Parser, top: &Object, listed: Value) -> Result<Content, Diagnostic> {
    let mut blocks = Vec::new();
    for block in listed.list()? {
        let block = block.object()?;
        blocks.push(members(parser, &block)?);
        let totals = totals(parser, &block);
        parser.found.claims.blocks.push(totals);
    }
    if let Some(best) = top.get("best_closure") {
        let best = best.object()?;
        parser.found.claims.best_closure = totals(parser, &best);
        parser.found.claims.best_closure_blocks = claim(parser, &best, "blocks");
    }
    let flows = flows(parser, top, &blocks, parser.jobs.units().cost_places())?;
    Ok(Content::Blocks(blocks, flows))
}

fn closure(parser: &mut Parser, top: &Object, best: &Object) -> Result<Content, Diagnostic> {
    parser.found.claims.best_closure = totals(parser, best);
    let places = parser.jobs.scale().weight_places;
    Ok(Content::Closure(members(parser, best)?, flows(parser, top, &[], places)?))
}

fn members(parser: &mut Parser, set: &Object) -> Result<Vec<JobId>, Diagnostic> {
    let ids: Vec<_> = set.need("jobs")?.list()?.map(Value::id).collect::<Result<_, _>>()?;
    Ok(ids.iter().filter_map(|id| parser.job(id)).collect())
}

/// The amounts count 10^-`places`. Digits that they have lost are restored from any `blocks`.
fn flows(
    parser: &mut Parser,
    top: &Object,
    blocks: &[Vec<JobId>],
    places: i32,
) -> Result<Vec<Flow>, Diagnostic> {
    let text = parser.text;
    let Some(listed) = top.get("flows") else {
        let note = "this answer has no flows; `decompose --certificate` writes them";
        parser.found.notes.push(text.note(note));
        return Ok(Vec::new());
    };
    let (mut flows, mut doubtful) = (Vec::new(), Vec::new());
    let mut too_fine: Vec<(usize, Span)> = Vec::new();
    for flow in listed.list()? {
        let flow = flow.object()?;
        let from = parser.job(&flow.need("from")?.id()?);
        let to = parser.job(&flow.need("to")?.id()?);
        let place = flow.need("amount")?.span();
        let number = Decimal::parse(&text.at(place).replace(',', "."));
        let units_of = |number| count(number, places);
        let amount =
            parser.accepted(place, number.ok_or(Unreadable::Malformed).and_then(units_of))?;
        let Some((from, to)) = from.zip(to) else { continue };
        let is_exact = number.is_none_or(|number| number.is_exact_in(places));
        let index = flows.len();
        if !is_exact {
            too_fine.push((index, place));
        }
        if !is_exact || amount >= SAFE_IN_A_FLOAT {
            doubtful.extend(number.map(|written| Doubtful { index, written }));
        }
        flows.push(Flow::new(from, to, amount));
    }
    restore_flows(parser.jobs, blocks, &mut flows, &doubtful);
    for (index, place) in too_fine {
        let (written, taken) =
            (text.at(place), Decimal::new(flows[index].amount() as i128, places));
        if !Decimal::parse(written).is_some_and(|own| stands_for(own, taken, places)) {
            let message = format!(
                "the amount {} has more decimal places than the jobs allow",
                quoted(written)
            );
            parser.found.faults.push(Fault::general("number", message));
        }
    }
    Ok(flows)
}

/// A list of ids, or of objects with an id and perhaps times.
fn listed_jobs(parser: &mut Parser, list: Value) -> Result<Content, Diagnostic> {
    let (mut order, mut timed) = (Vec::new(), Vec::new());
    for item in list.list()? {
        let slot = item.object().ok();
        let id = slot.as_ref().map_or(Ok(item), |slot| slot.need("id"))?.id()?;
        let Some(job) = parser.job(&id) else { continue };
        let cell = |key| slot.as_ref()?.get(key).map(Value::span);
        match cell("start") {
            Some(start) => {
                timed.push(Cells { job, start, end: cell("end"), machine: cell("machine") })
            }
            None => order.push(job),
        }
        if !order.is_empty() && !timed.is_empty() {
            let message = "some jobs have a start, and others have none";
            return Err(parser.text.error(item.span(), message));
        }
    }
    if timed.is_empty() { Ok(Content::Order(order)) } else { parser.timed(&timed, None) }
}
