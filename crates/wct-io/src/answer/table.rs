//! An answer in a table: ids, and perhaps starts, ends and machines.

use super::content::Content;
use super::parser::{Cells, Parser};
use crate::diagnostic::Diagnostic;
use crate::source::Text;
use crate::syntax::csv::{Rows, candidates};
use crate::write::guard::unguarded;

/// The rows below a header, and the columns that it names.
pub(super) struct Table<'t> {
    rows: Rows<'t>,
    id: usize,
    start: Option<usize>,
    end: Option<usize>,
    machine: Option<usize>,
}

impl<'t> Table<'t> {
    /// With the separator that finds most columns, if any finds one of ids.
    pub(super) fn of(text: &'t Text) -> Option<Self> {
        let tables = candidates(text).into_iter().filter_map(|rows| Self::with_header(text, rows));
        tables.min_by_key(|table| {
            [table.start, table.end, table.machine].iter().filter(|at| at.is_none()).count()
        })
    }

    fn with_header(text: &Text, mut rows: Rows<'t>) -> Option<Self> {
        let mut header = Vec::new();
        rows.next(&mut header).ok()?;
        let column = |name: &str| {
            header.iter().position(|field| field.value(text).eq_ignore_ascii_case(name))
        };
        let id = ["id", "job", "task", "name"].into_iter().find_map(column)?;
        Some(Self {
            rows,
            id,
            start: column("start"),
            end: column("end"),
            machine: column("machine"),
        })
    }

    pub(super) fn has_times(&self) -> bool {
        self.start.is_some()
    }

    pub(super) fn read(mut self, parser: &mut Parser) -> Result<Content, Diagnostic> {
        let text = parser.text;
        let (mut fields, mut order, mut timed) = (Vec::new(), Vec::new(), Vec::new());
        while self.rows.next(&mut fields)? {
            let name = fields.get(self.id).copied().unwrap_or_default().exact(text);
            let guarded = unguarded(&name).and_then(|id| parser.jobs.by_id(id));
            let Some(job) = guarded.or_else(|| parser.typed_job(&name)) else { continue };
            let cell = |column: Option<usize>| {
                Some(fields.get(column?)?.span(text)).filter(|span| !span.is_empty())
            };
            match cell(self.start) {
                Some(start) => timed.push(Cells {
                    job,
                    start,
                    end: cell(self.end),
                    machine: cell(self.machine),
                }),
                None if !self.has_times() => order.push(job),
                None => return Err(text.error(fields[0].span(text), "this row has no start")),
            }
        }
        if self.has_times() {
            parser.timed(&timed, Some(self.rows.separator()))
        } else {
            Ok(Content::Order(order))
        }
    }
}
