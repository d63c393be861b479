//! Writes results, in the units of the file that the jobs came from.

pub(crate) mod csv;
mod grid;
pub(crate) mod json;
mod prose;
mod table;

use std::io::{self, Write};

use wct::{Decomposition, Explanation, Flow, Solution};

use crate::{Jobs, Verdict};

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
}

impl<'a> Writer<'a> {
    /// A writer without colour, whose tables show only the start and the end of a long list.
    pub fn new(jobs: &'a Jobs, format: OutputFormat) -> Self {
        Self { jobs, format, colour: false, all_rows: false, terminal: false }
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

    /// Writes a schedule with its cost and its bound.
    pub fn solution(&self, out: &mut impl Write, solution: &Solution) -> io::Result<()> {
        match self.format {
            OutputFormat::Table => table::solution(self, out, solution),
            OutputFormat::Json => json::solution(self.jobs, out, solution),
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
        match self.format {
            OutputFormat::Table => table::decomposition(self, out, blocks),
            OutputFormat::Json => json::decomposition(self.jobs, out, blocks, flows),
            OutputFormat::Csv => csv::decomposition(self, out, blocks),
        }
    }

    /// Writes what is wrong with an answer, or how it scores.
    pub fn verdict(&self, out: &mut impl Write, verdict: &Verdict) -> io::Result<()> {
        match self.format {
            OutputFormat::Table => prose::verdict(self, out, verdict),
            OutputFormat::Json => json::verdict(self.jobs, out, verdict),
            OutputFormat::Csv => csv::verdict(self, out, verdict),
        }
    }

    /// Writes why a job sits where it does.
    pub fn explanation(&self, out: &mut impl Write, explanation: &Explanation) -> io::Result<()> {
        match self.format {
            OutputFormat::Table => prose::explanation(self, out, explanation),
            OutputFormat::Json => json::explanation(self.jobs, out, explanation),
            OutputFormat::Csv => csv::explanation(self, out, explanation),
        }
    }

    fn paint(&self, style: anstyle::Style, text: impl std::fmt::Display) -> String {
        if self.colour { format!("{style}{text}{style:#}") } else { text.to_string() }
    }
}

const GOOD: anstyle::Style = anstyle::AnsiColor::Green.on_default().bold();
const FAIR: anstyle::Style = anstyle::AnsiColor::Yellow.on_default().bold();
const BAD: anstyle::Style = anstyle::AnsiColor::Red.on_default().bold();
const STRONG: anstyle::Style = anstyle::Style::new().bold();

/// Each block's priority as the shortest text that reads back the same; `infinite` where it is.
fn priorities(jobs: &Jobs, blocks: &Decomposition, infinite: &str) -> Vec<String> {
    let text =
        |priority: f64| if priority.is_finite() { priority.to_string() } else { infinite.into() };
    blocks.blocks().map(|block| text(jobs.units.priority(block))).collect()
}

/// A value, or a stand-in for none.
struct Or<T>(Option<T>, &'static str);

impl<T: std::fmt::Display> std::fmt::Display for Or<T> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match &self.0 {
            Some(value) => value.fmt(f),
            None => f.write_str(self.1),
        }
    }
}
