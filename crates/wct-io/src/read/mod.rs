//! Reading jobs: the options, and the choice of format.
//!
//! Each format fills a [`Draft`] with ids, arcs and the places of its numbers. Everything after
//! that is shared: numbers, units, defaults, and the faults of the graph.

mod column;
mod dot;
mod draft;
pub(crate) mod json;
mod number;
mod project;
mod roles;
pub(crate) mod table;
mod values;
mod workbook;

pub use roles::Role;

use self::draft::Draft;
use crate::diagnostic::{Log, ReadError};
use crate::source::Text;
use crate::{Jobs, Source};

/// A kind of file that holds jobs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum InputFormat {
    /// CSV, TSV, or a table with another separator.
    Table,
    /// An Excel workbook (`.xlsx` or `.xlsm`).
    Workbook,
    /// Graphviz DOT.
    Dot,
    /// A list of jobs in JSON, or a WfFormat trace.
    Json,
    /// A single-mode PSPLIB project (`.sm`).
    Psplib,
    /// A project in Patterson's format (`.rcp`).
    Patterson,
}

/// How to read a file. The defaults suit most.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Reader {
    format: Option<InputFormat>,
    sheet: Option<String>,
    columns: Vec<(Role, String)>,
    default_duration: Option<String>,
    default_weight: Option<String>,
    hours_per_day: Option<u8>,
    reverse_edges: bool,
    job_table: Option<Source>,
}

impl Reader {
    /// A reader that finds the format and the columns by itself.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads this format, whatever the file looks like.
    pub fn format(self, format: InputFormat) -> Self {
        Self { format: Some(format), ..self }
    }

    /// Reads the sheet of a workbook with this name, or this number counting from 1.
    pub fn sheet(self, sheet: impl Into<String>) -> Self {
        Self { sheet: Some(sheet.into()), ..self }
    }

    /// Takes `role` from the column with this header. An empty header means from none.
    pub fn column(mut self, role: Role, header: impl Into<String>) -> Self {
        self.columns.push((role, header.into()));
        self
    }

    /// The duration of jobs that have none, written as in a table. It is 1 unless set.
    pub fn default_duration(self, duration: impl Into<String>) -> Self {
        Self { default_duration: Some(duration.into()), ..self }
    }

    /// The weight of jobs that have none, written as in a table. It is 1 unless set.
    pub fn default_weight(self, weight: impl Into<String>) -> Self {
        Self { default_weight: Some(weight.into()), ..self }
    }

    /// The hours in a day, from 1 to 24, where days are mixed with shorter units. It is 8 unless
    /// set. A week is 5 days, or 7 if a day has 24 hours.
    pub fn hours_per_day(self, hours: u8) -> Self {
        Self { hours_per_day: Some(hours.clamp(1, 24)), ..self }
    }

    /// Turns every arc round, for graphs in which a → b means that a needs b.
    pub fn reverse_edges(self, reverse: bool) -> Self {
        Self { reverse_edges: reverse, ..self }
    }

    /// Takes durations, weights and release dates from this table, matched by id or by label.
    pub fn job_table(self, table: Source) -> Self {
        Self { job_table: Some(table), ..self }
    }

    /// Reads the jobs.
    ///
    /// # Errors
    ///
    /// The first faults of the file, each with its place.
    pub fn read(&self, source: Source) -> Result<Jobs, ReadError> {
        let mut log = Log::default();
        let (text, format) = self.open(source, self.format, &mut log)?;
        let table =
            self.job_table.clone().map(|table| self.open(table, None, &mut log)).transpose()?;
        let mut draft = self.parse(&text, format, false, &mut log)?;
        let extra = table
            .as_ref()
            .map(|(text, format)| self.parse(text, *format, true, &mut log))
            .transpose()?;
        let values = values::read(&mut draft, extra, self, &mut log);
        log.check()?;
        draft.build(values, self.reverse_edges, log.notes)
    }

    fn open(
        &self,
        source: Source,
        format: Option<InputFormat>,
        log: &mut Log,
    ) -> Result<(Text, InputFormat), ReadError> {
        if format.map_or(workbook::is_one(&source), |format| format == InputFormat::Workbook) {
            return Ok((workbook::to_table(&source, self, log)?, InputFormat::Workbook));
        }
        let extension = source.extension();
        let text = source.decode(&mut log.notes)?;
        if text.body.trim().is_empty() {
            let help = "a table starts with the header id,duration,weight,predecessors";
            return Err(crate::Diagnostic::error("the file is empty")
                .in_file(&text.name)
                .help(help)
                .into());
        }
        let format = format.unwrap_or_else(|| recognise(&text, &extension));
        Ok((text, format))
    }

    /// `is_extra` says that the file only adds numbers to the jobs of another.
    fn parse<'t>(
        &self,
        text: &'t Text,
        format: InputFormat,
        is_extra: bool,
        log: &mut Log,
    ) -> Result<Draft<'t>, ReadError> {
        let mut draft = Draft::new(text);
        // With a table of numbers beside it, that is the one whose columns are named.
        let columns = if is_extra || self.job_table.is_none() { &self.columns[..] } else { &[] };
        match format {
            InputFormat::Table | InputFormat::Workbook => {
                table::read(&mut draft, columns, is_extra, log)?
            }
            InputFormat::Dot => dot::read(&mut draft, self.reverse_edges, log)?,
            InputFormat::Json => json::read(&mut draft, columns, is_extra, log)?,
            InputFormat::Psplib => project::read_psplib(&mut draft, self.format.is_some(), log)?,
            InputFormat::Patterson => project::read_patterson(&mut draft, log)?,
        }
        Ok(draft)
    }
}

/// The content decides where it is clear, and otherwise the extension.
fn recognise(text: &Text, extension: &str) -> InputFormat {
    let head = text.body[..text.body.floor_char_boundary(8192)].trim_start();
    let second = head.get(1..).unwrap_or_default().trim_start();
    let is_json = head.starts_with('{') && second.starts_with(['"', '}'])
        || head.starts_with('[') && second.starts_with(['{', ']']);
    let is_numbers = head.contains(char::is_whitespace)
        && head.chars().all(|c| c.is_ascii_digit() || c.is_whitespace());
    match extension {
        _ if is_json => InputFormat::Json,
        _ if dot::is_one(text) => InputFormat::Dot,
        _ if head.contains("PRECEDENCE RELATIONS:") => InputFormat::Psplib,
        "json" if head.starts_with(['{', '[']) => InputFormat::Json,
        "dot" | "gv" => InputFormat::Dot,
        "sm" | "mm" => InputFormat::Psplib,
        "rcp" => InputFormat::Patterson,
        "csv" | "tsv" => InputFormat::Table,
        _ if is_numbers => InputFormat::Patterson,
        _ => InputFormat::Table,
    }
}
