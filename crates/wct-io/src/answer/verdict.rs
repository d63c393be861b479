//! Checks an answer, and scores a valid one against the solver's.

use std::borrow::Cow;
use std::num::NonZeroUsize;

use wct::{
    Entry, Flow, Instance, JobId, Schedule, SolveError, Solver, check_certificate, check_order,
    check_schedule,
};

use super::{Answer, Claims, Content, Row};
use crate::Jobs;
use crate::decimal::{Decimal, PLACES};
use crate::jobs::Units;
use crate::text::quoted;

/// How many jobs a score names.
const NAMED_JOBS: usize = 5;

/// One thing that is wrong with an answer.
#[derive(Clone, Debug)]
pub(crate) struct Fault {
    pub(crate) kind: &'static str,
    /// The ids that it is about.
    pub(crate) jobs: Vec<String>,
    pub(crate) message: String,
}

impl Fault {
    pub(super) fn general(kind: &'static str, message: String) -> Self {
        Self { kind, jobs: Vec::new(), message }
    }
}

/// How a valid schedule compares with the solver's.
#[derive(Clone, Debug)]
pub(crate) struct Score {
    pub(crate) cost: u128,
    pub(crate) best_cost: u128,
    /// The jobs that gain most: the saving, the end in the answer and the end in the best plan.
    pub(crate) jobs: Vec<(JobId, u128, u64, u64)>,
}

/// Whether an answer is valid, and how good it is. A [`Writer`](crate::Writer) shows it.
#[derive(Clone, Debug)]
pub struct Verdict {
    pub(crate) faults: Vec<Fault>,
    pub(crate) is_certificate: bool,
    pub(crate) lower_bound: Option<u128>,
    pub(crate) score: Option<Score>,
    /// May be finer than those of the jobs, if the answer's times are.
    pub(crate) units: Units,
}

impl Verdict {
    /// Whether nothing is wrong.
    pub fn is_valid(&self) -> bool {
        self.faults.is_empty()
    }

    /// What is wrong, one sentence each.
    pub fn violations(&self) -> impl ExactSizeIterator<Item = &str> {
        self.faults.iter().map(|fault| fault.message.as_str())
    }
}

impl Answer<'_> {
    /// Lists everything that is wrong with the answer on this many machines. A valid schedule or
    /// order is then compared with that of a solver, which `configure` may set up.
    ///
    /// # Errors
    ///
    /// If the solver's settings are invalid.
    pub fn check(
        &self,
        machines: usize,
        configure: impl FnOnce(Solver) -> Solver,
    ) -> Result<Verdict, SolveError> {
        let count = NonZeroUsize::new(machines).ok_or(SolveError::NoMachines)?;
        let unknown = |id: &String| Fault {
            kind: "unknown_job",
            jobs: vec![id.clone()],
            message: format!("there is no job {}", quoted(id)),
        };
        let faults = self.unknown.iter().map(unknown).chain(self.faults.iter().cloned()).collect();
        let mut verdict = Verdict {
            faults,
            is_certificate: false,
            lower_bound: None,
            score: None,
            units: self.jobs.units,
        };
        let mut jobs = Cow::Borrowed(self.jobs);
        let checked = match &self.content {
            Content::Blocks(blocks, flows) => return Ok(self.check_blocks(blocks, flows, verdict)),
            Content::Order(order) => Schedule::on_machines(&jobs.instance, order, count)
                .map_err(|_| check_order(&jobs.instance, order)),
            Content::Timed(rows) => {
                jobs = finer(self.jobs, rows).map_or(jobs, Cow::Owned);
                check_schedule(
                    &jobs.instance,
                    &entries(&jobs, rows, machines, &mut verdict.faults),
                    machines,
                )
            }
        };
        verdict.units = jobs.units;
        let schedule = checked.map_err(|violations| {
            verdict.faults.extend(violations.iter().map(|violation| Fault::of(violation, &jobs)))
        });
        let Some(schedule) = schedule.ok().filter(|_| verdict.is_valid()) else {
            return Ok(verdict);
        };

        let solver = configure(Solver::new(&jobs.instance)).machines(machines);
        let best = solver.start_from(schedule.order().iter().copied()).solve()?;
        let end = |schedule: &Schedule, job| schedule.slot(job).map_or(0, |slot| slot.end());
        let savings = best.savings_over(&jobs.instance, &schedule).into_iter().take(NAMED_JOBS);
        let gains = savings
            .map(|(job, saving)| (job, saving, end(&schedule, job), end(best.schedule(), job)))
            .collect();
        verdict.score = Some(Score { cost: schedule.cost(), best_cost: best.cost(), jobs: gains });
        verdict.lower_bound = Some(best.lower_bound());

        // An answer that leaves a machine unused may speak of fewer machines than these.
        let uses_all = schedule.slots().iter().any(|slot| slot.machine() == Some(machines - 1));
        let reached = if uses_all { best.cost() } else { schedule.cost() };
        verdict.faults.extend(self.claims.faults(jobs.units, schedule.cost(), reached));
        Ok(verdict)
    }

    fn check_blocks(&self, blocks: &[Vec<JobId>], flows: &[Flow], mut verdict: Verdict) -> Verdict {
        let Jobs { instance, units, .. } = self.jobs;
        verdict.is_certificate = true;
        match check_certificate(instance, blocks, flows) {
            Err(violations) => verdict
                .faults
                .extend(violations.iter().map(|violation| Fault::of(violation, self.jobs))),
            Ok(bound) => {
                for (index, (jobs, [duration, weight])) in
                    blocks.iter().zip(&self.claims.totals).enumerate()
                {
                    let sum = |of: fn(&Instance, JobId) -> u64| {
                        jobs.iter().map(|&job| of(instance, job)).sum()
                    };
                    verdict.faults.extend(differs(
                        &format!("the duration of block {index}"),
                        duration.as_deref(),
                        units.time(sum(Instance::duration)),
                    ));
                    verdict.faults.extend(differs(
                        &format!("the weight of block {index}"),
                        weight.as_deref(),
                        units.weight(sum(Instance::weight)),
                    ));
                }
                verdict.faults.extend(differs(
                    "the lower bound",
                    self.claims.lower_bound.as_deref(),
                    units.cost(bound),
                ));
                verdict.lower_bound = Some(bound);
            }
        }
        verdict
    }
}

impl Claims {
    /// What is false in them, for a schedule of this `cost` where another has `reached` that.
    fn faults(&self, units: Units, cost: u128, reached: u128) -> impl Iterator<Item = Fault> {
        let scale = units.time_scale + units.weight_scale;
        let is_too_high =
            |bound: &&String| Decimal::parse(bound, scale).is_ok_and(|bound| bound.0 > reached);
        let too_high = self
            .lower_bound
            .as_ref()
            .filter(is_too_high)
            .map(|bound| format!("the lower bound is given as {}", quoted(bound)));
        let boast = too_high
            .or((self.is_optimal && reached < cost).then(|| "the status is `optimal`".into()));
        let refuted = boast.map(|boast| {
            Fault::general(
                "claim",
                format!("{boast}, but a schedule costs {}", units.cost(reached)),
            )
        });
        differs("the cost", self.cost.as_deref(), units.cost(cost)).into_iter().chain(refuted)
    }
}

fn differs(what: &str, claimed: Option<&str>, actual: Decimal) -> Option<Fault> {
    let claimed = claimed.filter(|claimed| !actual.is_spelled(claimed))?;
    Some(Fault::general(
        "claim",
        format!("{what} is given as {}, but is {actual}", quoted(claimed)),
    ))
}

/// The same jobs in units that are fine enough for the times of `rows`, if their own are not.
fn finer(jobs: &Jobs, rows: &[Row]) -> Option<Jobs> {
    let times = || rows.iter().flat_map(|row| [Some(row.start), row.end]).flatten();
    let own = jobs.units.time_scale;
    let scale = (own..=PLACES)
        .find(|scale| times().all(|time| time.is_multiple_of(10_u128.pow(PLACES - scale))))
        .filter(|&scale| scale > own)?;
    let (instance, factor, mut builder) =
        (&jobs.instance, 10_u64.pow(scale - own), Instance::builder());
    for job in instance.jobs() {
        builder.job(
            jobs.id(job),
            instance.duration(job).checked_mul(factor)?,
            instance.weight(job),
        );
        builder.release(job, instance.release(job).checked_mul(factor)?);
    }
    instance.dag().arcs().for_each(|(first, second)| _ = builder.before(first, second));
    Some(Jobs {
        instance: builder.build().ok()?,
        units: Units { time_scale: scale, ..jobs.units },
        ..jobs.clone()
    })
}

fn entries(jobs: &Jobs, rows: &[Row], machines: usize, faults: &mut Vec<Fault>) -> Vec<Entry> {
    let unit = 10_u128.pow(PLACES - jobs.units.time_scale);
    let entry = |row: &Row| {
        let mut time = |nanos: u128| {
            let fitting = u64::try_from(nanos / unit).ok().filter(|_| nanos.is_multiple_of(unit));
            fitting.unwrap_or_else(|| {
                let message =
                    format!("{} has a time that is too large or too fine", jobs.spoken(row.job));
                faults.push(Fault { kind: "number", jobs: vec![jobs.id(row.job).into()], message });
                0
            })
        };
        let start = time(row.start);
        let end = row.end.map_or(start.saturating_add(jobs.instance.duration(row.job)), time);
        Entry::new(row.job, start, end, row.machine.or((machines == 1).then_some(0)))
    };
    rows.iter().map(entry).collect()
}
