//! What an answer says of itself, held against what the checks found.

use std::fmt::Display;

use wct::{Decimal, JobId, Score, Slot};

use super::fault::Fault;
use super::printed::stands_for;
use crate::jobs::{Jobs, Units};
use crate::text::quoted;

/// A number that an answer states.
#[derive(Clone, Debug)]
pub(super) struct Claim {
    pub(super) written: String,
    pub(super) value: Decimal,
}

/// What an answer states about a set of jobs.
#[derive(Clone, Debug, Default)]
pub(super) struct Totals {
    pub(super) duration: Option<Claim>,
    pub(super) weight: Option<Claim>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Claims {
    pub(super) cost: Option<Claim>,
    pub(super) lower_bound: Option<Claim>,
    pub(super) is_optimal: bool,
    /// One for each block.
    pub(super) blocks: Vec<Totals>,
    pub(super) best_closure: Totals,
    pub(super) best_closure_blocks: Option<Claim>,
}

impl Claims {
    /// What is false in them, for a valid schedule. A bound or a proof that the search could not
    /// refute is let stand.
    pub(super) fn faults_of_schedule(&self, units: Units, score: &Score) -> Vec<Fault> {
        let scale = units.cost_places();
        let mut faults =
            Vec::from_iter(differs("the cost", &self.cost, units.cost(score.cost()), scale));
        let reached = units.cost(score.best().cost());
        let refuted = |boast| {
            let last = score.best().schedule().slots().iter().filter_map(Slot::machine).max();
            let machines = match last {
                None | Some(0) => String::new(),
                Some(last) => format!(" on {} machines", last + 1),
            };
            Fault::claim(format!("{boast}, but a schedule{machines} costs {reached}"))
        };
        if let Some(Claim { written, value }) = &self.lower_bound
            && *value > reached
            && !stands_for(*value, reached, scale)
        {
            faults.push(refuted(format!("the lower bound is given as {}", quoted(written))));
        } else if self.is_optimal && score.saving() > 0 {
            faults.push(refuted("the status is `optimal`".into()));
        }
        faults
    }

    /// What is false in them, for `blocks` that are proven to give this `bound`.
    pub(super) fn faults_of_blocks(
        &self,
        jobs: &Jobs,
        blocks: &[Vec<JobId>],
        bound: i128,
    ) -> Vec<Fault> {
        let units = jobs.units();
        let mut faults = Vec::new();
        for (index, (members, totals)) in blocks.iter().zip(&self.blocks).enumerate() {
            faults.extend(totals.faults(&format!("block {index}"), jobs, members));
        }
        let (bound, scale) = (units.cost(bound), units.cost_places());
        // Flows do not settle how much negative weights gain by a late start, so less is true too.
        let may_be_less = jobs.instance().has_negative_weights() && jobs.instance().now() > 0;
        let claim = self.lower_bound.clone().filter(|it| !(may_be_less && it.value < bound));
        faults.extend(differs("the lower bound", &claim, bound, scale));

        let leading = blocks.iter().take_while(|members| weight(jobs, members) > 0).count();
        let what = "the number of blocks in the best closure";
        faults.extend(differs(what, &self.best_closure_blocks, Decimal::new(leading as u64, 0), 0));
        let members = blocks[..leading].concat();
        faults.extend(self.best_closure.faults("the best closure", jobs, &members));
        faults
    }
}

impl Totals {
    pub(super) fn faults(&self, set: &str, jobs: &Jobs, members: &[JobId]) -> Vec<Fault> {
        let units = jobs.units();
        let duration = units.time(members.iter().map(|&job| jobs.instance().duration(job)).sum());
        let weight = units.weight(weight(jobs, members));
        let faults = [
            differs(
                format_args!("the duration of {set}"),
                &self.duration,
                duration,
                units.time_places,
            ),
            differs(format_args!("the weight of {set}"), &self.weight, weight, units.weight_places),
        ];
        faults.into_iter().flatten().collect()
    }
}

fn weight(jobs: &Jobs, members: &[JobId]) -> i64 {
    members.iter().map(|&job| jobs.instance().weight(job)).sum()
}

/// `actual` is a multiple of 10^-`scale`.
fn differs(
    what: impl Display,
    claim: &Option<Claim>,
    actual: Decimal,
    scale: i32,
) -> Option<Fault> {
    let Claim { written, value } = claim.as_ref()?;
    (!stands_for(*value, actual, scale))
        .then(|| Fault::claim(format!("{what} is given as {}, but is {actual}", quoted(written))))
}
