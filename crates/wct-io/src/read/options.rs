//! What a caller may say about a file.

use super::roles::{Choices, Role};
use crate::source::Source;

/// A kind of file that holds jobs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum InputFormat {
    /// CSV, TSV, or a table with another separator.
    Table,
    /// An Excel workbook (`.xlsx` or `.xlsm`).
    Workbook,
    /// Graphviz DOT. If it is chosen, a tool's graph is read node for node, like any other.
    Dot,
    /// Jobs or a graph in JSON, or a WfFormat trace.
    Json,
    /// A single-mode PSPLIB project (`.sm`).
    Psplib,
    /// A project in Patterson's format (`.rcp`).
    Patterson,
    /// A list of links with no header: two ids on each line, of which the first comes first.
    Edges,
}

/// How to read a file. The defaults suit most.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Reader {
    pub(super) format: Option<InputFormat>,
    pub(super) sheet: Option<String>,
    pub(super) header_line: Option<usize>,
    pub(super) choices: Choices,
    /// Each word with its weight.
    pub(super) priorities: Vec<(String, String)>,
    pub(super) skip_unknown_links: bool,
    pub(super) default_duration: Option<String>,
    pub(super) default_weight: Option<String>,
    pub(super) hours_per_day: Option<u8>,
    pub(super) reverse_edges: bool,
    pub(super) job_table: Option<Source>,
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
        self.choices.0.push((role, header.into()));
        self
    }

    /// Takes the header of a table from this line, counting from 1, and skips all that is above it.
    pub fn header_line(self, line: usize) -> Self {
        Self { header_line: Some(line), ..self }
    }

    /// Reads `word`, in any case, as this weight, which is written as in a table.
    pub fn priority(mut self, word: impl Into<String>, weight: impl Into<String>) -> Self {
        self.priorities.push((word.into().trim().to_lowercase(), weight.into()));
        self
    }

    /// Leaves out links to ids that are no jobs, such as issues outside an export.
    pub fn skip_unknown_links(self, skip: bool) -> Self {
        Self { skip_unknown_links: skip, ..self }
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

    pub(super) fn has_weights_for_words(&self) -> bool {
        !self.priorities.is_empty()
    }

    pub(super) fn weight_of_word(&self, word: &str) -> Option<&str> {
        let word = self.has_weights_for_words().then(|| word.trim().to_lowercase())?;
        self.priorities.iter().rev().find(|(own, _)| *own == word).map(|(_, weight)| &**weight)
    }
}
