//! Reading jobs: the choice of format, and the steps that all formats share.
//!
//! Each format fills a [`Draft`] with ids, arcs and the places of its numbers. Everything after
//! that is shared: numbers, units, defaults, and the faults of the graph.

mod build;
mod column;
mod dot;
mod draft;
pub(crate) mod json;
mod number;
mod options;
mod project;
mod roles;
pub(crate) mod table;
mod values;
mod workbook;

#[allow(unused_imports)]
pub(crate) use column::times;
pub use options::{InputFormat, Reader};
pub use roles::Role;

use self::draft::Draft;
use crate::diagnostic::{Log, ReadError};
use crate::source::Text;
use crate::{Jobs, Source};

impl Reader {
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
        _ if crate::syntax::dot::is_one(text) => InputFormat::Dot,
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
