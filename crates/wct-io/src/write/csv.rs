//! CSV output. Text that a spreadsheet would run as a formula gets an apostrophe in front.

use std::fmt::Write as _;
use std::io::{self, Write};

use csv::{ByteRecord, QuoteStyle, WriterBuilder};
use wct::{BestClosure, Decimal, Explanation, JobId, Slot, Solution};

use super::Writer;
use super::guard::needs_guard;
use super::listing::Listing;
use super::serialize::integer;
use crate::answer::Verdict;
use crate::text::printable;

/// A table that is written cell by cell.
struct Sheet<'a, W: Write> {
    options: &'a Writer<'a>,
    writer: csv::Writer<W>,
    row: ByteRecord,
    digits: String,
}

impl<'a, W: Write> Sheet<'a, W> {
    /// A spreadsheet may also split at semicolons and tabs, and take what follows for a formula. The
    /// writer quotes text with a comment's mark, and for a tab it has to quote all text.
    fn new(options: &'a Writer<'a>, out: W, header: &str) -> io::Result<Self> {
        let jobs = options.jobs;
        let ids = jobs.instance().jobs().map(|job| jobs.id(job));
        let labels = jobs.instance().jobs().filter_map(|job| jobs.label(job));
        let has_tabs =
            ids.chain(labels).any(|text| memchr::memchr(b'\t', text.as_bytes()).is_some());
        let style = if has_tabs { QuoteStyle::NonNumeric } else { QuoteStyle::Necessary };
        let writer = WriterBuilder::new().comment(Some(b';')).quote_style(style).from_writer(out);
        let row = header.split(',').collect();
        let mut sheet = Self { options, writer, row, digits: String::new() };
        sheet.end_row()?;
        Ok(sheet)
    }

    /// The header has a column for labels between its two parts, if there are any.
    fn of_jobs(options: &'a Writer<'a>, out: W, front: &str, back: &str) -> io::Result<Self> {
        let label = if options.jobs.origin.labels.is_empty() { "" } else { ",label" };
        Self::new(options, out, &[front, label, back].concat())
    }

    fn text(&mut self, text: &str) -> &mut Self {
        let text = if self.options.terminal { printable(text) } else { text.into() };
        if needs_guard(&text) { self.plain(&format!("'{text}")) } else { self.plain(&text) }
    }

    /// What is not the user's text.
    fn plain(&mut self, cell: &str) -> &mut Self {
        self.row.push_field(cell.as_bytes());
        self
    }

    fn number(&mut self, number: Decimal) -> &mut Self {
        if let Some(integer) = integer(number) {
            return self.plain(itoa::Buffer::new().format(integer));
        }
        self.digits.clear();
        _ = write!(self.digits, "{number}");
        self.row.push_field(self.digits.as_bytes());
        self
    }

    fn index(&mut self, index: usize) -> &mut Self {
        self.plain(itoa::Buffer::new().format(index))
    }

    fn label(&mut self, job: JobId) -> &mut Self {
        if let Some(label) = self.options.jobs.origin.labels.get(job.index()) {
            self.text(label);
        }
        self
    }

    fn end_row(&mut self) -> io::Result<()> {
        // Callers tell a broken pipe by its kind, which the conversion of csv's error would lose.
        self.writer.write_byte_record(&self.row).map_err(|error| match error.kind() {
            csv::ErrorKind::Io(cause) => io::Error::new(cause.kind(), error),
            _ => error.into(),
        })?;
        self.row.clear();
        Ok(())
    }
}

pub(super) fn solution(
    options: &Writer,
    out: &mut impl Write,
    solution: &Solution,
) -> io::Result<()> {
    let (jobs, units, blocks) = (options.jobs, options.jobs.units(), solution.decomposition());
    let priorities =
        Vec::from_iter(blocks.blocks().map(|block| units.priority(block.rank()).to_string()));
    let ranks = solution.schedule().ranks(jobs.instance());
    let mut sheet = Sheet::of_jobs(options, out, "id,start,end,machine,block,priority", ",rank")?;
    for slot in jobs.fetched(solution.schedule().slots(), Slot::job) {
        let block = blocks.block_of(slot.job()).unwrap_or(0);
        sheet.text(jobs.id(slot.job()));
        sheet.number(units.time(slot.start())).number(units.time(slot.end()));
        match slot.machine() {
            Some(machine) => sheet.index(machine),
            None => sheet.plain(""),
        };
        sheet.index(block).plain(&priorities[block]).label(slot.job());
        sheet.index(ranks[slot.job().index()] as usize).end_row()?;
    }
    sheet.writer.flush()
}

pub(super) fn decomposition(
    options: &Writer,
    out: &mut impl Write,
    listing: &Listing,
) -> io::Result<()> {
    let mut sheet = Sheet::of_jobs(options, out, "id,block,priority", "")?;
    for (index, group) in listing.groups.iter().enumerate() {
        let priority = options.jobs.scale().priority(listing.block_of(*group).rank()).to_string();
        for &job in options.jobs.fetched(group.jobs(), |&job| job) {
            sheet.text(options.jobs.id(job)).index(index).plain(&priority).label(job).end_row()?;
        }
    }
    sheet.writer.flush()
}

pub(super) fn best_closure(
    options: &Writer,
    out: &mut impl Write,
    best: &BestClosure,
) -> io::Result<()> {
    let mut sheet = Sheet::of_jobs(options, out, "id", "")?;
    best.jobs()
        .iter()
        .try_for_each(|&job| sheet.text(options.jobs.id(job)).label(job).end_row())?;
    sheet.writer.flush()
}

/// One row for each violation, or a single row if there is none.
pub(super) fn verdict(options: &Writer, out: &mut impl Write, verdict: &Verdict) -> io::Result<()> {
    let score = verdict.score.as_ref();
    let numbers =
        [score.map(|score| score.cost), verdict.lower_bound, score.map(|score| score.best_cost)];
    let [cost, bound, best] = numbers
        .map(|number| number.map_or(String::new(), |cost| verdict.units.cost(cost).to_string()));
    let mut sheet = Sheet::new(options, out, "valid,cost,lower_bound,best_cost,violation")?;
    for message in verdict.violations().chain(verdict.is_valid().then_some("")) {
        sheet.plain(if verdict.is_valid() { "true" } else { "false" });
        sheet.plain(&cost).plain(&bound).plain(&best).text(message).end_row()?;
    }
    sheet.writer.flush()
}

pub(super) fn explanation(
    options: &Writer,
    out: &mut impl Write,
    explanation: &Explanation,
) -> io::Result<()> {
    let (jobs, units, slot) = (options.jobs, options.jobs.units(), explanation.slot());
    let unblocks: Vec<_> = explanation.unblocks().iter().map(|&job| jobs.id(job)).collect();
    let header = "id,start,end,block,unblocks,earliest_end,earliest_cost";
    let mut sheet = Sheet::new(options, out, header)?;
    sheet.text(jobs.id(slot.job())).number(units.time(slot.start())).number(units.time(slot.end()));
    match explanation.known_block() {
        Some(_) => sheet.index(explanation.block()),
        None => sheet.plain(""),
    };
    sheet.text(&unblocks.join(" "));
    sheet.number(units.time(explanation.earliest_end()));
    sheet.number(units.cost(explanation.earliest().cost())).end_row()?;
    sheet.writer.flush()
}
