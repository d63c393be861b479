//! What every format needs: the jobs, the options, and the colours.

use crate::diagnostic::Diagnostic;
use crate::jobs::Jobs;

/// The jobs that a result is about, and how it is to look.
#[derive(Clone, Copy, Debug)]
pub(super) struct Context<'a> {
    pub(super) jobs: &'a Jobs,
    pub(super) colour: bool,
    pub(super) all_rows: bool,
    pub(super) terminal: bool,
    /// Beside those of the jobs.
    pub(super) notes: &'a [Diagnostic],
}

impl Context<'_> {
    pub(super) fn paint(&self, style: anstyle::Style, text: impl std::fmt::Display) -> String {
        if self.colour { format!("{style}{text}{style:#}") } else { text.to_string() }
    }
}

pub(super) const GOOD: anstyle::Style = anstyle::AnsiColor::Green.on_default().bold();
pub(super) const FAIR: anstyle::Style = anstyle::AnsiColor::Yellow.on_default().bold();
pub(super) const BAD: anstyle::Style = anstyle::AnsiColor::Red.on_default().bold();
pub(super) const STRONG: anstyle::Style = anstyle::Style::new().bold();
