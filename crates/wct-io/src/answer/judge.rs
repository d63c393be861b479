//! Hands an answer to the library's checks, and holds its claims against their results.

use hashbrown::HashMap;
use wct::{
    Entry, Error, Flow, JobId, Score, Solver, Violation, check_certificate, check_closure,
    check_order, check_schedule,
};

use super::claims::Claims;
use super::content::{Content, EXTRA_PLACES, Findings, Row, TICKS};
use super::fault::Fault;
use super::verdict::{Comparison, Verdict};
use crate::jobs::Jobs;

pub(super) fn verdict(
    jobs: &Jobs,
    content: &Content,
    found: &Findings,
    machines: usize,
    configure: impl FnOnce(Solver) -> Solver,
) -> Result<Verdict, Error> {
    if machines == 0 {
        return Err(Error::NoMachines);
    }
    if machines > 1 && jobs.instance().has_negative_weights() {
        return Err(Error::NegativeWeights);
    }
    let finer = if let Content::Timed(rows) = content { finer(jobs, rows) } else { None };
    let (unit, jobs) = finer.as_ref().map_or((TICKS, jobs), |(unit, finer)| (*unit, finer));
    let unknown = found.unknown.iter().map(|id| Fault::unknown_job(id));
    let mut verdict = Verdict {
        faults: unknown.chain(found.faults.iter().cloned()).collect(),
        is_certificate: false,
        lower_bound: None,
        best_weight: None,
        score: None,
        units: jobs.units(),
        notes: found.notes.clone(),
    };
    let instance = jobs.instance();
    let solver = || configure(Solver::new(instance)).machines(machines);
    // An answer that is already known to be wrong is checked, but is not worth a search.
    let score = match content {
        Content::Blocks(blocks, flows) => {
            verdict.add_certificate(jobs, &found.claims, blocks, flows);
            return Ok(verdict);
        }
        Content::Closure(members, flows) => {
            verdict.is_certificate = true;
            match check_closure(instance, members, flows) {
                Ok(weight) => {
                    verdict.faults.extend(found.claims.best_closure.faults(
                        "the best closure",
                        jobs,
                        members,
                    ));
                    verdict.best_weight = Some(weight);
                }
                Err(violations) => verdict.add_violations(jobs, &violations),
            }
            return Ok(verdict);
        }
        Content::Order(order) if verdict.is_valid() => solver().score_order(order),
        Content::Order(order) => Err(Error::Invalid(check_order(instance, order))),
        Content::Timed(rows) => {
            let entries = entries(jobs, rows, unit, machines, &mut verdict.faults);
            verdict.faults.extend(moved_jobs(jobs, rows));
            if verdict.is_valid() {
                solver().score_schedule(&entries)
            } else {
                let violations = check_schedule(instance, &entries, machines).err();
                Err(Error::Invalid(violations.unwrap_or_default()))
            }
        }
    };
    verdict.add_score(jobs, &found.claims, score)?;
    Ok(verdict)
}

impl Verdict {
    fn add_violations(&mut self, jobs: &Jobs, violations: &[Violation]) {
        self.faults.extend(violations.iter().map(|violation| Fault::of(violation, jobs)));
    }

    fn add_score(
        &mut self,
        jobs: &Jobs,
        claims: &Claims,
        score: Result<Score, Error>,
    ) -> Result<(), Error> {
        match score {
            Ok(score) => {
                self.faults.extend(claims.faults_of_schedule(jobs.units(), &score));
                self.lower_bound = Some(score.lower_bound());
                self.score = Some(Comparison::of(&score, jobs));
            }
            Err(Error::Invalid(violations)) => self.add_violations(jobs, &violations),
            Err(error) => return Err(error),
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
            Err(violations) => self.add_violations(jobs, &violations),
        }
    }
}

/// A fault for each running job that `rows` have on another machine than its own.
fn moved_jobs<'a>(jobs: &'a Jobs, rows: &'a [Row]) -> impl Iterator<Item = Fault> + 'a {
    let running_on: HashMap<JobId, usize> = jobs.running_on().iter().copied().collect();
    rows.iter().filter_map(move |row| {
        let (own, stated) = running_on.get(&row.job).zip(row.machine).filter(|(a, b)| *a != b)?;
        let job = jobs.spoken(row.job);
        let message = format!("{job} is running on machine {own}, and not on machine {stated}");
        Some(Fault { kind: "running", jobs: vec![jobs.id(row.job).into()], message })
    })
}

/// The same jobs in units that are fine enough for the times of `rows`, if their own are not.
/// Also gives the ticks in such a unit.
fn finer(jobs: &Jobs, rows: &[Row]) -> Option<(u128, Jobs)> {
    let units = (0..=EXTRA_PLACES).map(|extra| (extra, TICKS / 10_u128.pow(extra as u32)));
    let mut times = rows.iter().flat_map(Row::times).peekable();
    let (extra, unit) = units.into_iter().find(|&(_, unit)| {
        while times.next_if(|time| time.is_multiple_of(unit)).is_some() {}
        times.peek().is_none()
    })?;
    let places = (extra > 0).then_some(jobs.scale().time_places + extra)?;
    Some((unit, jobs.with_finer_times(places)?))
}

/// The rows in the instance's integers, each of `unit` ticks. A time that has none is a fault.
fn entries(
    jobs: &Jobs,
    rows: &[Row],
    unit: u128,
    machines: usize,
    faults: &mut Vec<Fault>,
) -> Vec<Entry> {
    let entry = |row: &Row| {
        let mut time = |ticks: u128| {
            let fitting = u64::try_from(ticks / unit).ok().filter(|_| ticks.is_multiple_of(unit));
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
