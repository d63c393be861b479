//! The choice between the two flow algorithms.

/// The algorithm that finds each cut. The layers are the same with either.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// Hochbaum's pseudoflow, which keeps its spanning forest from cut to cut. It is the faster.
    #[default]
    Pseudoflow,
    /// Push-relabel, which keeps its preflow from cut to cut, after Gallo, Grigoriadis and Tarjan.
    PushRelabel,
}
