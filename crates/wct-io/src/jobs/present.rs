//! The jobs as they stand at some later time, given in the file's own units.

use wct::{Decimal, Error, JobId, Solver};

use super::Jobs;
use super::derived::RESTARTS_AT_ZERO;
use crate::decimal::Unreadable;
use crate::diagnostic::{Diagnostic, ReadError};
use crate::text::quoted;

const TOO_LARGE: &str = "the present time plus the total duration is too large: the limit is 2^63, counting decimal places";
/// What lies beyond this many decimal places, as in 0.30000000000000004, may be rounded off.
const PLACES_OF_NOISE: i32 = 9;

impl Jobs {
    /// The same jobs, of which none starts before `now`. Each `running` job keeps a machine from then
    /// for the time that it has left. Times are written as in a table, and stay on the file's clock.
    /// A time like `1.5@2` also says [which machine](Self::running_on) that is.
    ///
    /// Take out the jobs that are done first, with [`without`](Self::without).
    ///
    /// # Errors
    ///
    /// If a time cannot be read or is too large, or a running job could not have started.
    pub fn at(&self, now: &str, running: &[(JobId, &str)]) -> Result<Self, ReadError> {
        let mut notes = self.origin.notes.clone();
        let mut numbers = self.keyed.parts().1.numbers();
        numbers.now = self.read_time("--now", now)?;
        numbers.running = running.iter().map(|&(job, _)| job).collect();
        let mut given = vec![numbers.now];
        let mut running_on = Vec::new();
        for &(job, written) in running {
            let mut parts = written.splitn(2, '@');
            let remaining = parts.next().unwrap_or_default();
            running_on.extend(parts.next().map(read_machine).transpose()?.map(|at| (job, at)));
            let remaining = self.read_time("--running", remaining)?;
            given.push(remaining);
            let duration = numbers.durations.get_mut(job.index());
            *duration.ok_or_else(|| self.refusal(Error::UnknownJob { job }))? = remaining;
        }
        if numbers.now.signum() > 0 {
            notes.retain(|note| note.message() != RESTARTS_AT_ZERO);
        }
        let scaled = numbers.scaled(self.scale()).map_err(|error| self.refusal(error))?;
        let places = scaled.scale.time_places;
        if places < PLACES_OF_NOISE && !given.iter().all(|time| time.is_exact_in(places)) {
            return Err(Diagnostic::error(TOO_LARGE).help("use fewer decimal places").into());
        }
        let mut present = self.with_scaled(scaled);
        present.origin.notes = notes;
        present.with_running_on(running_on)
    }

    /// A solver for the instance that keeps the running jobs on their machines.
    pub fn solver(&self) -> Solver<'_> {
        Solver::new(self.instance()).keep_machines(self.running_on.iter().copied())
    }

    /// The running jobs whose machines were given, each with that machine.
    pub fn running_on(&self) -> &[(JobId, usize)] {
        &self.running_on
    }

    /// The same jobs, with the running ones among these on these machines.
    ///
    /// # Errors
    ///
    /// If two are on one machine.
    pub fn with_running_on(self, mut running_on: Vec<(JobId, usize)>) -> Result<Self, ReadError> {
        running_on.retain(|(job, _)| self.instance().running().binary_search(job).is_ok());
        running_on.sort_by_key(|&(_, machine)| machine);
        if let Some(&[(first, machine), (second, _)]) =
            running_on.array_windows().find(|[a, b]| a.1 == b.1)
        {
            let [first, second] = [first, second].map(|job| self.spoken(job));
            let message = format!("{first} and {second} are both running on machine {machine}");
            return Err(Diagnostic::error(message).into());
        }
        Ok(Self { running_on, ..self })
    }

    fn read_time(&self, flag: &str, written: &str) -> Result<Decimal, Diagnostic> {
        let unit = self.time_unit;
        let time = match written.trim() {
            "" => Err(Unreadable::Malformed),
            cell => crate::read::times(&[cell], unit, self.origin.hours_per_day, '.')[0],
        };
        time.map_err(|why| {
            let (problem, help) = match (why, unit) {
                (Unreadable::Negative, _) => ("is negative", "it must be 0 or more"),
                (Unreadable::TooLarge, _) => ("is too large", ""),
                (_, Some(_)) => ("is not a time", "write it like 3, 1.5h or 90 min"),
                (_, None) => {
                    ("is not a number", "the jobs' times have no unit, so write it like 3")
                }
            };
            Diagnostic::error(format!("{} {problem}", quoted(written))).in_file(flag).help(help)
        })
    }

    fn refusal(&self, error: Error) -> Diagnostic {
        let ids = Vec::from_iter(error.jobs().into_iter().take(1).map(|job| self.id(job)));
        let refusal = match error {
            Error::NotReady { job, need } => {
                let (job, before) = (self.spoken(job), self.spoken(need));
                Diagnostic::error(format!(
                    "{job} is running, but its prerequisite {before} is not done"
                ))
                .help("name the finished jobs")
                .with_option("done")
            }
            Error::NotReleased { job } => {
                let release = self.units().spoken(self.instance().release(job));
                let job = self.spoken(job);
                Diagnostic::error(format!("{job} is running, but is not released until {release}"))
                    .help("give the present time")
                    .with_option("now")
            }
            Error::RepeatedJob { job } => {
                Diagnostic::error(format!("{} is given as running twice", self.spoken(job)))
            }
            Error::InvalidPresent | Error::TotalDuration { .. } => {
                Diagnostic::error(TOO_LARGE).help("use a larger unit")
            }
            other => Diagnostic::error(other.map(|job| self.shown(job)).to_string()),
        };
        ids.into_iter().fold(refusal, Diagnostic::about)
    }
}

fn read_machine(written: &str) -> Result<usize, Diagnostic> {
    written.trim().parse().map_err(|_| {
        let error = Diagnostic::error(format!("{} is not a machine", quoted(written)));
        error.in_file("--running").help("write its number after the time, like 3@0")
    })
}
