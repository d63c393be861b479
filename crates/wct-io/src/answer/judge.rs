//! Hands an answer to the library's checks, and holds its claims against their results.

use std::borrow::Cow;

use wct::{
    Entry, Flow, Instance, JobId, Schedule, Score, ScoreError, SolveError, Solver, Violation,
    check_certificate, check_order, check_schedule,
};

use super::content::{Claims, Content, Findings, Row};
use super::fault::Fault;
use super::verdict::{Comparison, Verdict};
use crate::Jobs;
use crate::decimal::{Decimal, PLACES};
use crate::jobs::Units;
use crate::text::quoted;

/// How many jobs a comparison names.
const NAMED_JOBS: usize = 5;

pub(super) fn verdict(
    jobs: &Jobs,
    content: &Content,
    found: &Findings,
    machines: usize,
    configure: impl FnOnce(Solver) -> Solver,
) -> Result<Verdict, SolveError> {
    if machines == 0 {
        return Err(SolveError::NoMachines);
    }
    let unknown = |id: &String| Fault {
        kind: "unknown_job",
        jobs: vec![id.clone()],
        message: format!("there is no job {}", quoted(id)),
    };
    let jobs = match content {
        Content::Timed(rows) => finer(jobs, rows).map_or(Cow::Borrowed(jobs), Cow::Owned),
        _ => Cow::Borrowed(jobs),
    };
    let mut verdict = Verdict {
        faults: found.unknown.iter().map(unknown).chain(found.faults.iter().cloned()).collect(),
        is_certificate: false,
        lower_bound: None,
        score: None,
        units: jobs.units,
    };
    let instance = &jobs.instance;
    let solver = configure(Solver::new(instance)).machines(machines);
    // An answer that is already known to be wrong is checked, but not worth a search.
    let unscored = |violations: Vec<Violation>| Err(ScoreError::Invalid(violations));
    let score = match content {
        Content::Blocks(blocks, flows) => {
            return Ok(check_blocks(&jobs, &found.claims, blocks, flows, verdict));
        }
        Content::Order(order) if verdict.is_valid() => solver.score_order(order),
        Content::Order(order) => unscored(check_order(instance, order)),
        Content::Timed(rows) => {
            let entries = entries(&jobs, rows, machines, &mut verdict.faults);
            if verdict.is_valid() {
                solver.score_schedule(&entries)
            } else {
                unscored(check_schedule(instance, &entries, machines).err().unwrap_or_default())
            }
        }
    };
    match score {
        Ok(score) => {
            // An answer that leaves a machine unused may speak of fewer machines than these.
            let slots = score.schedule().slots();
            let uses_all = slots.iter().any(|slot| slot.machine() == Some(machines - 1));
            let reached = if uses_all { score.best().cost() } else { score.cost() };
            verdict.faults.extend(found.claims.faults(jobs.units, score.cost(), reached));
            verdict.lower_bound = Some(score.lower_bound());
            verdict.score = Some(comparison(instance, &score));
        }
        Err(ScoreError::Invalid(violations)) => {
            verdict.faults.extend(violations.iter().map(|violation| Fault::of(violation, &jobs)));
        }
        Err(ScoreError::Solve(error)) => return Err(error),
        Err(other) => verdict.faults.push(Fault::general("other", other.to_string())),
    }
    Ok(verdict)
}

fn comparison(instance: &Instance, score: &Score) -> Comparison {
    let (answer, best) = (score.schedule(), score.best());
    let end = |schedule: &Schedule, job| schedule.slot(job).map_or(0, |slot| slot.end());
    let savings = best.savings_over(instance, answer).into_iter().take(NAMED_JOBS);
    let gain = |(job, saving)| (job, saving, end(answer, job), end(best.schedule(), job));
    Comparison { cost: score.cost(), best_cost: best.cost(), jobs: savings.map(gain).collect() }
}

fn check_blocks(
    jobs: &Jobs,
    claims: &Claims,
    blocks: &[Vec<JobId>],
    flows: &[Flow],
    mut verdict: Verdict,
) -> Verdict {
    let Jobs { instance, units, .. } = jobs;
    verdict.is_certificate = true;
    match check_certificate(instance, blocks, flows) {
        Err(violations) => {
            verdict.faults.extend(violations.iter().map(|violation| Fault::of(violation, jobs)))
        }
        Ok(bound) => {
            for (index, (jobs, [duration, weight])) in blocks.iter().zip(&claims.totals).enumerate()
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
                claims.lower_bound.as_deref(),
                units.cost(bound),
            ));
            verdict.lower_bound = Some(bound);
        }
    }
    verdict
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
