//! Hands an answer to the library's checks, and holds its claims against their results.

use wct::{
    Entry, Flow, JobId, Score, ScoreError, SolveError, Solver, check_certificate, check_order,
    check_schedule,
};

use super::claims::Claims;
use super::content::{Content, Findings, Row};
use super::fault::Fault;
use super::verdict::{Comparison, Verdict};
use crate::decimal::PLACES;
use crate::jobs::{Jobs, fewest_places};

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
    if machines > 1 && jobs.signed().has_negative_weights() {
        return Err(SolveError::NegativeWeights);
    }
    let finer = if let Content::Timed(rows) = content { finer(jobs, rows) } else { None };
    let jobs = finer.as_ref().unwrap_or(jobs);
    let unknown = found.unknown.iter().map(|id| Fault::unknown_job(id));
    let mut verdict = Verdict {
        faults: unknown.chain(found.faults.iter().cloned()).collect(),
        is_certificate: false,
        lower_bound: None,
        score: None,
        units: jobs.units,
        notes: found.notes.clone(),
    };
    let instance = jobs.instance();
    let solver = || configure(jobs.signed().solver()).machines(machines);
    // An answer that is already known to be wrong is checked, but is not worth a search.
    let score = match content {
        Content::Blocks(blocks, flows) => {
            verdict.add_certificate(jobs, &found.claims, blocks, flows);
            return Ok(verdict);
        }
        Content::Order(order) if verdict.is_valid() => solver().score_order(order),
        Content::Order(order) => Err(ScoreError::Invalid(check_order(instance, order))),
        Content::Timed(rows) => {
            let entries = entries(jobs, rows, machines, &mut verdict.faults);
            if verdict.is_valid() {
                solver().score_schedule(&entries)
            } else {
                let violations = check_schedule(instance, &entries, machines).err();
                Err(ScoreError::Invalid(violations.unwrap_or_default()))
            }
        }
    };
    verdict.add_score(jobs, &found.claims, score)?;
    Ok(verdict)
}

impl Verdict {
    fn add_score(
        &mut self,
        jobs: &Jobs,
        claims: &Claims,
        score: Result<Score, ScoreError>,
    ) -> Result<(), SolveError> {
        match score {
            Ok(score) => {
                self.faults.extend(claims.faults_of_schedule(jobs.units, &score));
                self.lower_bound = Some(score.lower_bound());
                self.score = Some(Comparison::of(&score, jobs));
            }
            Err(ScoreError::Invalid(violations)) => {
                self.faults.extend(violations.iter().map(|violation| Fault::of(violation, jobs)));
            }
            Err(ScoreError::Idle { job, since }) => self.faults.push(Fault::idle(job, since, jobs)),
            Err(ScoreError::Solve(error)) => return Err(error),
            Err(other) => self.faults.push(Fault::general("other", other.to_string())),
        }
        Ok(())
    }

    fn add_certificate(
        &mut self,
        jobs: &Jobs,
        claims: &Claims,
        blocks: &[Vec<JobId>],
        flows: &[Flow],
    ) {
        self.is_certificate = true;
        match check_certificate(jobs.instance(), blocks, flows) {
            Ok(bound) => {
                self.faults.extend(claims.faults_of_blocks(jobs, blocks, bound));
                self.lower_bound = Some(bound);
            }
            Err(violations) => {
                self.faults.extend(violations.iter().map(|violation| Fault::of(violation, jobs)));
            }
        }
    }
}

/// The same jobs in units that are fine enough for the times of `rows`, if their own are not.
fn finer(jobs: &Jobs, rows: &[Row]) -> Option<Jobs> {
    let scale = fewest_places(rows.iter().flat_map(Row::times));
    (scale > jobs.units.time_scale).then(|| jobs.with_finer_times(scale))?
}

/// The rows in the instance's integers. A time that has none is a fault.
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
        let end = row.end.map_or(start.saturating_add(jobs.instance().duration(row.job)), time);
        Entry::new(row.job, start, end, row.machine.or((machines == 1).then_some(0)))
    };
    rows.iter().map(entry).collect()
}
