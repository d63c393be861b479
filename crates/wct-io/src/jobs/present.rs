//! The jobs as they stand at some later time, given in the file's own units.

use wct::{JobId, PresentError, SignedError};

use super::Jobs;
use super::derived::RESTARTS_AT_ZERO;
use super::units::fewest_places;
use crate::decimal::{PLACES, Unreadable};
use crate::diagnostic::{Diagnostic, ReadError};
use crate::source::{Span, Text};
use crate::text::quoted;

const TOO_LARGE: &str = "the present time plus the total duration is too large: the limit is 2^63, counting decimal places";

impl Jobs {
    /// The same jobs, of which none starts before `now`. Each `running` job keeps a machine from then
    /// for the time that it has left. Times are written as in a table, and stay on the file's clock.
    ///
    /// Take out the jobs that are done first, with [`without`](Self::without).
    ///
    /// # Errors
    ///
    /// If a time cannot be read or is too large, or a running job could not have started.
    pub fn at(&self, now: &str, running: &[(JobId, &str)]) -> Result<Self, ReadError> {
        let mut origin = self.origin.clone();
        let mut nanos = vec![self.read_time("--now", now, &mut origin.notes)?];
        for (_, remaining) in running {
            nanos.push(self.read_time("--running", remaining, &mut origin.notes)?);
        }
        let too_large = || Diagnostic::error(TOO_LARGE).help("use fewer decimal places");
        let scale = fewest_places(nanos.iter().copied());
        let finer = (scale > self.units.time_scale).then(|| self.with_finer_times(scale));
        let finer = finer.map(|finer| finer.ok_or_else(too_large)).transpose()?;
        let jobs = finer.as_ref().unwrap_or(self);

        let in_units = |nanos: &u128| {
            let factor = 10_u128.checked_pow(jobs.units.time_scale - scale)?;
            u64::try_from((nanos / 10_u128.pow(PLACES - scale)).checked_mul(factor)?).ok()
        };
        let times = nanos.iter().map(in_units).collect::<Option<Vec<u64>>>();
        let times = times.ok_or_else(|| Diagnostic::error(TOO_LARGE))?;
        let running = Vec::from_iter(running.iter().map(|it| it.0).zip(times[1..].iter().copied()));
        let present = jobs.signed.at(times[0], &running).map_err(|error| jobs.refusal(&error))?;
        if times[0] > 0 {
            origin.notes.retain(|note| note.message() != RESTARTS_AT_ZERO);
        }
        Ok(Self { done: self.done.clone(), ..Self::of_file(present, jobs.units, origin) })
    }

    /// In 10^-9 of the jobs' unit.
    fn read_time(
        &self,
        flag: &str,
        written: &str,
        notes: &mut Vec<Diagnostic>,
    ) -> Result<u128, Diagnostic> {
        let text = Text::new(flag.into(), written.trim().into());
        let (unit, hours_per_day) = (self.units.time_unit, self.origin.hours_per_day);
        let cell = Span::new(0, text.body.len());
        let time = match cell.is_empty() {
            true => Err(Unreadable::Malformed),
            false => crate::read::times(&text, &[cell], unit, hours_per_day, false, notes)[0],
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

    fn refusal(&self, error: &SignedError) -> Diagnostic {
        match *error {
            SignedError::Present(PresentError::NotReady { job, predecessor }) => {
                let (job, before) = (self.spoken(job), self.spoken(predecessor));
                Diagnostic::error(format!(
                    "{job} is running, but its prerequisite {before} is not done"
                ))
                .help("name the finished jobs with --done")
            }
            SignedError::Present(PresentError::NotReleased { job }) => {
                let release = self.units.spoken(self.instance().release(job));
                let job = self.spoken(job);
                Diagnostic::error(format!("{job} is running, but is not released until {release}"))
                    .help("give the present time with --now")
            }
            SignedError::Present(PresentError::RepeatedJob { job }) => {
                Diagnostic::error(format!("{} is given as running twice", self.spoken(job)))
            }
            SignedError::Present(PresentError::TooLate) => Diagnostic::error(TOO_LARGE),
            SignedError::NoDuration { job } | SignedError::TooLarge { job } => {
                Diagnostic::error(format!("{}: {}", self.spoken(job), error.reason()))
            }
            _ => Diagnostic::error(error.to_string()),
        }
    }
}
