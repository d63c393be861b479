//! The anytime search on one machine without release dates, where a schedule is just an order.

use wct_sched::{Budget, Decomposition, Error, Instance, Schedule};

use crate::one_machine::{Search, keep_where_free};
use crate::rounds::Anytime;

pub(crate) struct Sequencing<'a> {
    pub(crate) instance: &'a Instance,
    pub(crate) blocks: &'a Decomposition,
    pub(crate) search: Search<'a>,
    /// The plan to keep to wherever that costs nothing.
    pub(crate) earlier: Option<Schedule>,
}

impl Anytime for Sequencing<'_> {
    fn cost(&self) -> u128 {
        self.search.cost()
    }

    fn lower_bound(&self) -> u128 {
        self.search.lower_bound()
    }

    fn schedule(&self) -> Result<Schedule, Error> {
        let mut order = self.search.order();
        if let Some(earlier) = &self.earlier {
            keep_where_free(self.instance, self.blocks, earlier, &mut order);
        }
        Schedule::from_order(self.instance, &order)
    }

    fn round(&mut self, work: u64, budget: &mut Budget) -> Result<(), Error> {
        self.search.round(work, budget);
        Ok(())
    }
}
