//! What can go wrong with a flow problem.

/// The most nodes, and the most arcs, that a problem can have.
const MAX_SIZE: usize = (1 << 31) - 1;

/// Why a flow problem has no answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum FlowError {
    /// An arc names a node that was not added.
    #[error("node {node} does not exist")]
    UnknownNode {
        /// Its number.
        node: u32,
    },
    /// There are too many nodes or arcs, or the numbers add up past the stated limit.
    #[error("the problem is too large")]
    TooLarge,
    /// The budget ran out first.
    #[error("the budget ran out")]
    Stopped,
}

/// Checks that `heads` all name one of `len` nodes, and that both counts fit.
pub(crate) fn check_arcs(len: usize, heads: &[u32]) -> Result<(), FlowError> {
    if len.max(heads.len()) > MAX_SIZE {
        return Err(FlowError::TooLarge);
    }
    match heads.iter().copied().max() {
        Some(node) if node as usize >= len => Err(FlowError::UnknownNode { node }),
        _ => Ok(()),
    }
}
