//! What is known of a program that writes DOT.

use crate::diagnostic::Diagnostic;
use crate::read::formats::nodes::Nodes;
use crate::read::options::Meaning;
use crate::syntax::dot::Graph;

pub(in crate::read::formats) struct Tool {
    pub(crate) name: &'static str,
    /// What its `a -> b` means.
    pub(crate) direction: Meaning,
    /// What its jobs are, for a note.
    pub(crate) jobs: &'static str,
    pub(crate) wrote: fn(&Graph) -> bool,
    /// Adds the rows, and the arrows as they are written.
    pub(crate) add_jobs: fn(&mut Nodes) -> Result<(), Diagnostic>,
}

/// Whether `id` is `prefix` and a number.
pub(super) fn is_numbered(id: &str, prefix: &str) -> bool {
    id.strip_prefix(prefix).is_some_and(|number| number.parse::<u32>().is_ok())
}
