//! Writes results, in the units of the file that the jobs came from.

mod csv;
mod explanation;
mod grid;
pub(crate) mod guard;
mod json;
mod listing;
mod questions;
pub(crate) mod serialize;
mod table;
mod verdict;

use std::io::{self, Write};

use anstyle::{AnsiColor, Style};
use wct::{BestClosure, Chunks, Decomposition, Explanation, Flow, Solution};

use self::listing::Listing;
pub use self::questions::write_questions;
use crate::answer::Verdict;
use crate::diagnostic::Diagnostic;
use crate::jobs::Jobs;

const GOOD: Style = AnsiColor::Green.on_default().bold();
const FAIR: Style = AnsiColor::Yellow.on_default().bold();
const BAD: Style = AnsiColor::Red.on_default().bold();
const STRONG: Style = Style::new().bold();

/// Who the output is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum OutputFormat {
    /// Aligned text for people. Its layout may change.
    Table,
    /// JSON with exact numbers.
    Json,
    /// CSV, in which no text can be taken for a formula.
    Csv,
}

/// Writes results for some [`Jobs`]. Each result must be of their instance. The output is not
/// buffered here.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Writer<'a> {
    jobs: &'a Jobs,
    format: OutputFormat,
    colour: bool,
    all_rows: bool,
    terminal: bool,
    /// Beside those of the jobs.
    notes: &'a [Diagnostic],
}

impl<'a> Writer<'a> {
    /// A writer without colour, whose tables show only the start and the end of a long list.
    pub fn new(jobs: &'a Jobs, format: OutputFormat) -> Self {
        Self { jobs, format, colour: false, all_rows: false, terminal: false, notes: &[] }
    }

    /// Whether tables use colour codes.
    pub fn colour(self, colour: bool) -> Self {
        Self { colour, ..self }
    }

    /// Whether tables show every row.
    pub fn all_rows(self, all_rows: bool) -> Self {
        Self { all_rows, ..self }
    }

    /// Whether the output goes to a terminal. CSV then spells out control codes in users' text, as
    /// tables and JSON always do.
    pub fn terminal(self, terminal: bool) -> Self {
        Self { terminal, ..self }
    }

    /// JSON lists the warnings among the jobs' notes, and also among these, such as the notes of an
    /// answer that the search started from.
    pub fn notes(self, notes: &'a [Diagnostic]) -> Self {
        Self { notes, ..self }
    }

    fn paint(&self, style: Style, text: impl std::fmt::Display) -> String {
        if self.colour { format!("{style}{text}{style:#}") } else { text.to_string() }
    }

    /// Writes a schedule with its cost and its bound.
    pub fn solution(&self, out: &mut impl Write, solution: &Solution) -> io::Result<()> {
        self.jobs.check_solution(solution)?;
        match self.format {
            OutputFormat::Table => table::solution(self, out, solution),
            OutputFormat::Json => json::solution(self, out, solution),
            OutputFormat::Csv => csv::solution(self, out, solution),
        }
    }

    /// Writes the blocks. Only JSON has room for a certificate's `flows`.
    pub fn decomposition(
        &self,
        out: &mut impl Write,
        blocks: &Decomposition,
        flows: Option<&[Flow]>,
    ) -> io::Result<()> {
        self.listing(out, &Listing::of_blocks(blocks), flows)
    }

    /// Writes the `chunks` of these `blocks` in their place, under the same keys and columns.
    pub fn chunks(
        &self,
        out: &mut impl Write,
        blocks: &Decomposition,
        chunks: &Chunks,
    ) -> io::Result<()> {
        self.listing(out, &Listing::of_chunks(blocks, chunks), None)
    }

    /// Writes the best closure alone. Only JSON has room for its certificate's `flows`.
    pub fn best_closure(
        &self,
        out: &mut impl Write,
        best: &BestClosure,
        flows: Option<&[Flow]>,
    ) -> io::Result<()> {
        match self.format {
            OutputFormat::Table => table::best_closure(self, out, best),
            OutputFormat::Json => json::best_closure(self, out, best, flows),
            OutputFormat::Csv => csv::best_closure(self, out, best),
        }
    }

    fn listing(
        &self,
        out: &mut impl Write,
        listing: &Listing,
        flows: Option<&[Flow]>,
    ) -> io::Result<()> {
        match self.format {
            OutputFormat::Table => table::decomposition(self, out, listing),
            OutputFormat::Json => json::decomposition(self, out, listing, flows),
            OutputFormat::Csv => csv::decomposition(self, out, listing),
        }
    }

    /// Writes what is wrong with an answer, or how it scores.
    pub fn verdict(&self, out: &mut impl Write, verdict: &Verdict) -> io::Result<()> {
        match self.format {
            OutputFormat::Table => verdict::write(self, out, verdict),
            OutputFormat::Json => json::verdict(self, out, verdict),
            OutputFormat::Csv => csv::verdict(self, out, verdict),
        }
    }

    /// Writes why a job sits where it does.
    pub fn explanation(&self, out: &mut impl Write, explanation: &Explanation) -> io::Result<()> {
        self.jobs.check_solution(explanation.solution())?;
        match self.format {
            OutputFormat::Table => explanation::write(self.jobs, out, explanation),
            OutputFormat::Json => json::explanation(self, out, explanation),
            OutputFormat::Csv => csv::explanation(self, out, explanation),
        }
    }
}
