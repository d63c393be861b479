//! Standard error: notes, progress, and phases.

use std::fmt::Display;
use std::io::{IsTerminal, Write};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};
use tracing::Level;
use tracing_subscriber::fmt::format::FmtSpan;
use wct::Progress;
use wct_io::{Diagnostic, Jobs};

/// How often the spinner turns.
const TICK: Duration = Duration::from_millis(150);

/// Unlike `eprintln!`, this does not panic when standard error is closed.
pub(crate) fn say(line: impl Display) {
    _ = writeln!(std::io::stderr(), "{line}");
}

/// Whether `stream` is a terminal and `NO_COLOR` is not set, or colour is forced.
pub(crate) fn has_colour(stream: &impl anstream::stream::RawStream) -> bool {
    anstream::AutoStream::choice(stream) != anstream::ColorChoice::Never
}

pub(crate) fn show(diagnostics: &[Diagnostic]) {
    let colour = has_colour(&std::io::stderr());
    diagnostics.iter().for_each(|diagnostic| say(diagnostic.render(colour)));
}

pub(crate) fn start_tracing(verbosity: u8) {
    if verbosity > 0 {
        let level = if verbosity == 1 { Level::INFO } else { Level::DEBUG };
        let format =
            tracing_subscriber::fmt().with_max_level(level).with_span_events(FmtSpan::CLOSE);
        let timer = tracing_subscriber::fmt::time::uptime();
        format
            .with_timer(timer)
            .with_target(false)
            .with_writer(std::io::stderr)
            .log_internal_errors(false)
            .init();
    }
}

/// A line of progress that is shown only on a terminal, and cleared when it is dropped.
pub(crate) struct ProgressLine(ProgressBar);

impl ProgressLine {
    pub(crate) fn new(is_wanted: bool) -> Self {
        if !is_wanted || !std::io::stderr().is_terminal() {
            return Self(ProgressBar::hidden());
        }
        let style = ProgressStyle::with_template("{spinner} {elapsed:>3}  {wide_msg}");
        let bar = ProgressBar::new_spinner()
            .with_style(style.unwrap_or_else(|_| ProgressStyle::default_spinner()));
        bar.set_message("finding the blocks");
        bar.enable_steady_tick(TICK);
        Self(bar)
    }

    pub(crate) fn update(&self, jobs: &Jobs, progress: Progress) {
        let [cost, bound] =
            [progress.cost(), progress.lower_bound()].map(|cost| jobs.format_cost(cost));
        let gap = match 100.0 * progress.gap() {
            f64::INFINITY => String::new(),
            percent => format!("  gap {percent:.4}%"),
        };
        self.0.set_message(format!("cost {cost}  bound {bound}{gap}  (Ctrl-C keeps this)"));
    }
}

impl Drop for ProgressLine {
    fn drop(&mut self) {
        self.0.finish_and_clear();
    }
}
