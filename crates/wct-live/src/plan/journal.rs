//! What has changed among the chunks since some moment, and what that does to the *envelope*: the most
//! weight that can be done by each time.
//!
//! An envelope is concave and never falls. So one lies above another exactly if, at each price of time
//! from 0 up, its chunks that beat the price do so by more. That surplus is a sum over the chunks, so
//! those that have not changed cancel. The difference is linear between the ranks that are left.

use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use wct_sched::Rank;

/// The duration and weight that each rank of positive weight has gained, while a journal is kept.
#[derive(Debug, Default)]
pub(crate) struct Journal(Option<BTreeMap<Rank, [i128; 2]>>);

/// A copy of a backlog is not on trial.
impl Clone for Journal {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl Journal {
    pub(crate) fn open(&mut self) {
        self.0 = Some(BTreeMap::new());
    }

    pub(crate) fn close(&mut self) {
        self.0 = None;
    }

    pub(super) fn is_open(&self) -> bool {
        self.0.is_some()
    }

    #[inline]
    pub(super) fn add(&mut self, total: Rank) {
        self.note(total, 1);
    }

    #[inline]
    pub(super) fn remove(&mut self, total: Rank) {
        self.note(total, -1);
    }

    #[inline]
    fn note(&mut self, total: Rank, sign: i128) {
        let Some(gains) = self.0.as_mut().filter(|_| total.weight > 0) else { return };
        let [duration, weight] = [i128::from(total.duration), i128::from(total.weight)];
        match gains.entry(total) {
            Entry::Vacant(entry) => _ = entry.insert([sign * duration, sign * weight]),
            Entry::Occupied(mut entry) => {
                entry.get_mut()[0] += sign * duration;
                entry.get_mut()[1] += sign * weight;
                if *entry.get() == [0, 0] {
                    entry.remove();
                }
            }
        }
    }

    /// How the envelope compares with the one at the opening. The chunks must be exact at both moments:
    /// each running sum is then a difference of two totals below 2^63, and its products fit.
    pub(crate) fn compare(&self) -> Option<Ordering> {
        let (mut duration, mut weight) = (0, 0);
        let mut verdict = Ordering::Equal;
        for (price, gain) in self.0.iter().flatten() {
            let surplus = weight * i128::from(price.duration) - duration * i128::from(price.weight);
            verdict = agree(verdict, surplus.cmp(&0))?;
            duration += gain[0];
            weight += gain[1];
        }
        agree(verdict, weight.cmp(&0))
    }
}

/// The one that is not a tie, or `None` if they are opposed.
fn agree(first: Ordering, second: Ordering) -> Option<Ordering> {
    (first.is_eq() || first != second.reverse()).then_some(first.then(second))
}
