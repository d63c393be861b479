//! Work that is carried from one round of a search to the next.

/// The work that a search has been granted, less the work that it has done.
///
/// A search moves in steps that it cannot split. If a round's share is too small for a step, the
/// share is saved. If a step overruns, later rounds pay the debt. Either way the search gets its
/// share in the long run.
#[derive(Clone, Copy, Debug, Default)]
pub struct Credit {
    balance: i128,
}

impl Credit {
    /// Adds a round's share.
    pub fn grant(&mut self, work: u64) {
        self.balance = self.balance.saturating_add(work.into());
    }

    /// Takes off work that was done. It may be more than there was.
    pub fn charge(&mut self, work: u64) {
        self.balance = self.balance.saturating_sub(work.into());
    }

    /// The work that may be done now: 0 while in debt.
    pub fn available(&self) -> u64 {
        u64::try_from(self.balance.max(0)).unwrap_or(u64::MAX)
    }

    /// Takes all that is available, and leaves a debt as it is.
    pub fn take(&mut self) -> u64 {
        let available = self.available();
        self.balance = self.balance.min(0);
        available
    }
}

#[test]
fn a_share_is_saved_and_a_debt_is_paid_first() {
    let mut credit = Credit::default();
    credit.grant(3);
    credit.grant(4);
    assert_eq!((credit.take(), credit.available()), (7, 0));
    credit.charge(10);
    credit.grant(6);
    assert_eq!(credit.take(), 0);
    credit.grant(6);
    assert_eq!(credit.available(), 2);
    credit.grant(u64::MAX);
    assert_eq!(credit.take(), u64::MAX);
}
