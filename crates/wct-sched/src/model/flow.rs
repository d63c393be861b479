//! One line of a certificate: the data that the decomposition writes and the checker reads.

use crate::JobId;

/// An amount sent from a job to a direct predecessor in the same block.
///
/// In a block of duration P and weight W, a certificate makes the outflow minus the inflow of each
/// job equal to its weight × P − its duration × W. That proves that the block cannot be split.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub struct Flow {
    from: JobId,
    to: JobId,
    #[cfg_attr(feature = "serde", serde(with = "super::stored::integer"))]
    amount: u128,
}

impl Flow {
    /// `amount` flows from the job `from` to its predecessor `to`.
    pub const fn new(from: JobId, to: JobId, amount: u128) -> Self {
        Self { from, to, amount }
    }

    /// The job that waits.
    pub const fn from(&self) -> JobId {
        self.from
    }

    /// The predecessor.
    pub const fn to(&self) -> JobId {
        self.to
    }

    /// The amount, in units of duration × weight. For a best closure, in units of weight.
    pub const fn amount(&self) -> u128 {
        self.amount
    }
}
