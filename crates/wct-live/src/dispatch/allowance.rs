//! Pays for upkeep that makes dispatching better, but that it can do without for a while.

/// A new backlog may spend what this many calls would earn.
const OPENING_CALLS: i64 = 1 << 14;

/// Upkeep runs to its end whenever there is no debt. So it is always done where it is cheap, and
/// its total stays within a constant for each call.
#[derive(Clone, Copy, Debug)]
pub(super) struct Allowance<const PER_CALL: i64> {
    balance: i64,
}

impl<const PER_CALL: i64> Default for Allowance<PER_CALL> {
    fn default() -> Self {
        Self { balance: OPENING_CALLS * PER_CALL }
    }
}

impl<const PER_CALL: i64> Allowance<PER_CALL> {
    pub(super) fn earn(&mut self) {
        self.balance = self.balance.saturating_add(PER_CALL);
    }

    pub(super) fn is_available(self) -> bool {
        self.balance > 0
    }

    pub(super) fn spend(&mut self, work: usize) {
        self.balance -= work as i64;
    }
}
