//! How work is shared among the parts of an instance, and in each between its two searches.
//!
//! Each has a *claim*: how much of the gap a unit of its work is expected to close. Work goes in
//! proportion to the claims (probability matching; Thierens, 2005), but for a part that is shared
//! evenly, so that a method which starts to pay is noticed. Claims are floats, since they only
//! steer. They take only the four basic operations, so every platform finds the same.

/// The part of the work that is shared evenly.
const EVEN_PART: f64 = 1.0 / 8.0;
/// With as much work again as it has had, any method is expected to close this much of the gap, so
/// that one which has yet to show its gains gets a trial.
const HOPE: f64 = 1.0 / 64.0;
/// A proof shows little until it closes the whole gap at once, and is worth more than a narrow gap.
const HOPE_OF_A_PROOF: f64 = 16.0;

/// How a method has been doing.
#[derive(Clone, Copy, Debug, Default)]
pub struct Record {
    /// Each turn counts half as much as the one after it.
    recent_gain: u128,
    recent_work: u64,
    total_work: u64,
}

impl Record {
    /// Takes in a turn that closed `gain` of the gap. One without work says nothing.
    pub fn note(&mut self, gain: u128, work: u64) {
        if work > 0 {
            self.recent_gain = self.recent_gain / 2 + gain;
            self.recent_work = (self.recent_work / 2).saturating_add(work);
            self.total_work = self.total_work.saturating_add(work);
        }
    }

    /// Its claim while this `gap` is left.
    pub fn claim(&self, gap: u128, may_prove: bool) -> f64 {
        let hope = if may_prove { HOPE_OF_A_PROOF } else { HOPE };
        let rate = self.recent_gain as f64 / self.recent_work.max(1) as f64;
        rate + hope * gap as f64 / self.total_work.max(1) as f64
    }
}

/// The share of `work` that is due to each of these claims.
pub fn share_out(work: u64, claims: &[f64]) -> Vec<u64> {
    let (even, total) = (1.0 / claims.len() as f64, claims.iter().sum::<f64>());
    let share = |claim: &f64| {
        let by_claim = if total > 0.0 { claim / total } else { even };
        let part = EVEN_PART * even + (1.0 - EVEN_PART) * by_claim;
        ((work as f64 * part) as u64).min(work)
    };
    claims.iter().map(share).collect()
}

#[test]
fn work_follows_the_claims_and_none_goes_without() {
    assert_eq!(share_out(1600, &[0.0, 0.0]), [800, 800]);
    assert_eq!(share_out(1600, &[0.0, 5.0]), [100, 1500]);
    assert_eq!(share_out(1600, &[1.0, 3.0]), [450, 1150]);
    assert_eq!(share_out(u64::MAX, &[2.0]), [u64::MAX]);
}

#[test]
fn a_claim_fades_with_work_that_gains_nothing() {
    let mut record = Record::default();
    record.note(100, 1000);
    let fresh = record.claim(500, false);
    record.note(0, 0);
    assert_eq!(record.claim(500, false), fresh);
    record.note(0, 1000);
    assert!(record.claim(500, false) < fresh / 2.0);
    assert!(record.claim(500, true) > fresh);
}
