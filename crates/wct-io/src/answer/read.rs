//! Parses an answer.

use wct::{Flow, JobId};

use super::content::{Content, Findings, Row};
use super::fault::Fault;
use crate::Jobs;
use crate::decimal::{Decimal, PLACES, Unreadable};
use crate::diagnostic::Diagnostic;
use crate::read::json::{Object, Value};
use crate::read::table::candidates;
use crate::read::table::fields::{Rows, is_blank};
use crate::source::{Span, Text};
use crate::text::quoted;
use crate::write::guard::unguarded;

pub(super) fn parse(text: &Text, jobs: &Jobs, found: &mut Findings) -> Result<Content, Diagnostic> {
    Parser { jobs, found }.parse(text)
}

struct Parser<'a> {
    jobs: &'a Jobs,
    found: &'a mut Findings,
}

impl Parser<'_> {
    fn parse(&mut self, text: &Text) -> Result<Content, Diagnostic> {
        let mut lines = text
            .body
            .split(['\n', '\r'])
            .filter(|line| !line.trim_matches(is_blank).is_empty())
            .peekable();
        let first = lines.peek().map_or("", |line| line.trim());
        // An id may look like the start of JSON or like a header. A list of ids is the last resort.
        let is_id = self.jobs.by_id(first).is_some();
        let is_list = first.strip_prefix('[').is_some_and(|rest| {
            rest.trim_start()
                .chars()
                .next()
                .is_none_or(|c| "\"{]".contains(c) || c.is_ascii_digit())
        });
        let is_whole = || text.body.trim() != first && Value::root(text).is_ok();
        if (first.starts_with('{') || is_list) && (!is_id || is_whole()) {
            return self.json(text);
        }
        let tables = candidates(text).into_iter().filter_map(|rows| columns(text, rows));
        let widest =
            tables.min_by_key(|(_, columns)| columns.iter().filter(|at| at.is_none()).count());
        if let Some((rows, columns)) =
            widest.filter(|(_, [_, start, ..])| !is_id || start.is_some())
        {
            return self.table(text, rows, columns);
        }
        Ok(Content::Order(lines.filter_map(|line| self.typed_job(line)).collect()))
    }

    fn job(&mut self, id: &str) -> Option<JobId> {
        let job = self.jobs.by_id(id);
        if job.is_none() {
            match self.jobs.done.binary_search_by(|done| done.as_str().cmp(id)) {
                // Its cost and bound are then those of more jobs than are left.
                Ok(_) => self.found.claims = Default::default(),
                Err(_) => self.found.unknown.push(id.to_owned()),
            }
        }
        job
    }

    /// An id that a person or a spreadsheet may have padded or quoted, or a label.
    fn typed_job(&mut self, id: &str) -> Option<JobId> {
        let (jobs, trimmed) = (self.jobs, id.trim_matches(is_blank));
        let by_id =
            [id, trimmed, trimmed.trim_matches('"')].into_iter().find_map(|id| jobs.by_id(id));
        by_id.or_else(|| jobs.by_label(trimmed)).or_else(|| self.job(trimmed))
    }

    /// A number in 10^-`scale`, and whether it is exact. One out of range is a fault of the answer,
    /// not of the file.
    fn number(&mut self, text: &Text, place: Span, scale: u32) -> Result<(u128, bool), Diagnostic> {
        let cell = text.at(place);
        let number = if cell.contains(',') {
            Decimal::parse(&cell.replace(',', "."), scale)
        } else {
            Decimal::parse(cell, scale)
        };
        let why = match number {
            Ok(number) => return Ok(number),
            Err(Unreadable::Malformed) => {
                return Err(
                    text.error(place, format!("expected a number, and found {}", quoted(cell)))
                );
            }
            Err(Unreadable::Negative) => "negative",
            Err(Unreadable::TooLarge) => "too large",
        };
        self.found.faults.push(Fault::general(
            "number",
            format!("{} on line {} is {why}", quoted(cell), text.line(place).0),
        ));
        Ok((0, true))
    }

    fn row(
        &mut self,
        text: &Text,
        job: JobId,
        start: Span,
        [end, machine]: [Option<Span>; 2],
    ) -> Result<Row, Diagnostic> {
        let start = self.number(text, start, PLACES)?.0;
        let end = end.map(|end| self.number(text, end, PLACES)).transpose()?.map(|end| end.0);
        let machine = machine
            .filter(|_| self.jobs.instance.duration(job) > 0)
            .map(|machine| self.number(text, machine, 0))
            .transpose()?;
        let whole = |(machine, is_exact): (u128, bool)| {
            usize::try_from(machine).ok().filter(|_| is_exact).unwrap_or(usize::MAX)
        };
        Ok(Row { job, start, end, machine: machine.map(whole) })
    }

    fn table(
        &mut self,
        text: &Text,
        mut rows: Rows,
        [id, start, end, machine]: [Option<usize>; 4],
    ) -> Result<Content, Diagnostic> {
        let (mut fields, mut order, mut timed) = (Vec::new(), Vec::new(), Vec::new());
        while rows.next(&mut fields)? {
            let field = |column: Option<usize>| column.and_then(|at| fields.get(at)).copied();
            let span = |column| {
                field(column).map(|field| field.span(text)).filter(|span| !span.is_empty())
            };
            let name = field(id).unwrap_or_default().exact(text);
            let Some(job) = unguarded(&name)
                .and_then(|id| self.jobs.by_id(id))
                .or_else(|| self.typed_job(&name))
            else {
                continue;
            };
            match span(start) {
                Some(place) => {
                    timed.push(self.row(text, job, place, [span(end), span(machine)])?)
                }
                None if start.is_none() => order.push(job),
                None => return Err(text.error(fields[0].span(text), "this row has no start")),
            }
        }
        Ok(if start.is_some() { Content::Timed(timed) } else { Content::Order(order) })
    }

    fn json(&mut self, text: &Text) -> Result<Content, Diagnostic> {
        let root = Value::root(text)?;
        let Ok(top) = root.object() else { return self.json_jobs(text, root) };
        let written =
            |object: &Object, key| object.get(key).map(|value| text.at(value.span()).to_owned());
        self.found.claims.cost = written(&top, "cost");
        self.found.claims.lower_bound = written(&top, "lower_bound");
        self.found.claims.is_optimal =
            written(&top, "status").is_some_and(|status| status == "optimal");
        let (None, Some(listed)) = (top.get("schedule"), top.get("blocks")) else {
            let help =
                "an answer is the output of solve or of decompose --certificate, or a list of ids";
            return self.json_jobs(text, top.need("schedule").map_err(|error| error.help(help))?);
        };
        let (mut blocks, mut flows) = (Vec::new(), Vec::new());
        for block in listed.list()? {
            let block = block.object()?;
            let ids: Vec<_> =
                block.need("jobs")?.list()?.map(Value::id).collect::<Result<_, _>>()?;
            blocks.push(ids.iter().filter_map(|id| self.job(id)).collect());
            self.found.claims.totals.push([written(&block, "duration"), written(&block, "weight")]);
        }
        let Some(listed) = top.get("flows") else {
            self.found.notes.push(
                text.note("this decomposition has no flows; `decompose --certificate` writes them"),
            );
            return Ok(Content::Blocks(blocks, flows));
        };
        for flow in listed.list()? {
            let flow = flow.object()?;
            let ends = (self.job(&flow.need("from")?.id()?), self.job(&flow.need("to")?.id()?));
            let (place, units) = (flow.need("amount")?.span(), self.jobs.units);
            let (amount, is_exact) =
                self.number(text, place, units.time_scale + units.weight_scale)?;
            if !is_exact {
                self.found.faults.push(Fault::general(
                    "number",
                    format!(
                        "the amount {} has more decimal places than the jobs allow",
                        quoted(text.at(place))
                    ),
                ));
            }
            flows.extend(ends.0.zip(ends.1).map(|(from, to)| Flow::new(from, to, amount)));
        }
        Ok(Content::Blocks(blocks, flows))
    }

    /// A list of ids, or of objects with an id and perhaps times.
    fn json_jobs(&mut self, text: &Text, list: Value) -> Result<Content, Diagnostic> {
        let (mut order, mut timed) = (Vec::new(), Vec::new());
        for item in list.list()? {
            let slot = item.object().ok();
            let id = slot.as_ref().map_or(Ok(item), |slot| slot.need("id"))?.id()?;
            let Some(job) = self.job(&id) else { continue };
            let span = |key| slot.as_ref()?.get(key).map(Value::span);
            match span("start") {
                Some(start) => {
                    timed.push(self.row(text, job, start, [span("end"), span("machine")])?)
                }
                None => order.push(job),
            }
            if !order.is_empty() && !timed.is_empty() {
                return Err(text.error(item.span(), "some jobs have a start, and others have none"));
            }
        }
        Ok(if timed.is_empty() { Content::Order(order) } else { Content::Timed(timed) })
    }
}

/// The rows after a header that has an id, and its columns for the id, start, end and machine.
fn columns<'t>(text: &Text, mut rows: Rows<'t>) -> Option<(Rows<'t>, [Option<usize>; 4])> {
    let mut fields = Vec::new();
    rows.next(&mut fields).ok()?;
    let column =
        |name: &str| fields.iter().position(|field| field.value(text).eq_ignore_ascii_case(name));
    let id = ["id", "job", "task", "name"].into_iter().find_map(column)?;
    Some((rows, [Some(id), column("start"), column("end"), column("machine")]))
}
