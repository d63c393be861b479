//! What every format needs: the jobs, the options, and a few ways to show a value.

use wct::Decomposition;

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

/// A priority as the shortest text that reads back the same; `infinite` where it is.
pub(super) fn priority_text(priority: f64, infinite: &str) -> String {
    if priority.is_finite() { priority.to_string() } else { infinite.into() }
}

/// The [`priority_text`] of each block.
pub(super) fn priorities(jobs: &Jobs, blocks: &Decomposition, infinite: &str) -> Vec<String> {
    blocks.blocks().map(|block| priority_text(jobs.units.priority(block), infinite)).collect()
}

/// A value, or a stand-in for none.
pub(super) struct Or<T>(pub(super) Option<T>, pub(super) &'static str);

impl<T: std::fmt::Display> std::fmt::Display for Or<T> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match &self.0 {
            Some(value) => value.fmt(f),
            None => f.write_str(self.1),
        }
    }
}
