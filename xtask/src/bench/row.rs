//! The times of the decomposition on one instance, for its tables and its plot.

use super::command::Timings;

/// Times are in seconds. A contestant that was left out or given up has none.
pub(super) struct Row {
    pub(super) name: String,
    pub(super) group: String,
    pub(super) is_generated: bool,
    pub(super) jobs: usize,
    pub(super) blocks: usize,
    pub(super) pseudoflow: f64,
    pub(super) push_relabel: Option<f64>,
    pub(super) lawler: Option<f64>,
    pub(super) newton: Option<f64>,
    pub(super) command: Option<Timings>,
}
