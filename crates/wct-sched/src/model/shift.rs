//! Lifts negative weights, for the flows and the searches, which count without signs.
//!
//! On one machine that never idles, Σ duration × end is the same for every order. Adding
//! c × duration to every weight therefore adds a constant to every order's cost, and c to every
//! set's weight per unit of time. The blocks, their flows and the best orders stay as they are.
//! No result holds a shifted number.

use super::rank::Rank;
use super::totals::LIMIT;

/// What each unit of a job's duration adds to its weight.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Shift(pub(super) u64);

impl Shift {
    /// The least shift that leaves none of these weights negative. The jobs must be within the
    /// limits of [`Totals`](super::totals::Totals).
    ///
    /// # Errors
    ///
    /// The place of the job that sets the shift, if what it adds or the shifted total reaches 2^63.
    pub fn of(jobs: impl Iterator<Item = Rank>) -> Result<Self, usize> {
        let (mut rate, mut steepest, mut total) = (0, 0, Rank::default());
        for (place, own) in jobs.enumerate() {
            total = total + own;
            if own.weight < 0 {
                let needed = own.weight.unsigned_abs().div_ceil(own.duration.max(1));
                if needed > rate {
                    (rate, steepest) = (needed, place);
                }
            }
        }
        let added = u128::from(rate) * u128::from(total.duration);
        let most = added + u128::from(total.weight.max(0).unsigned_abs());
        if most < LIMIT.into() { Ok(Self(rate)) } else { Err(steepest) }
    }

    /// The shifted weight of one of the jobs.
    #[inline]
    pub(crate) fn weight(self, own: Rank) -> u64 {
        (self.0 * own.duration).wrapping_add_signed(own.weight)
    }
}
