//! Jobs that are made from other jobs: fewer of them, at another scale, or for another objective.

use wct::{Decimal, JobId, Keys, Scale, Scaled};

use super::Jobs;
use crate::diagnostic::Diagnostic;

pub(super) const RESTARTS_AT_ZERO: &str =
    "the new plan starts at time 0, and release dates count from there";

impl Jobs {
    /// The jobs that are left when these are done. Time starts again at 0, and release dates stay
    /// as they are.
    pub fn without(&self, done: &[JobId]) -> Self {
        let mut rest = self.left_after(done);
        if self.instance().has_releases() && rest.done.len() > self.done.len() {
            rest.origin.notes.push(Diagnostic::note(RESTARTS_AT_ZERO));
        }
        rest
    }

    /// The same jobs, [for the makespan](wct::Instance::for_makespan).
    #[must_use]
    pub fn for_makespan(&self) -> Self {
        let Scaled { instance, scale, rounded } = self.keyed.parts().1.clone();
        let scale = Scale { weight_places: 0, ..scale };
        self.with_scaled(Scaled { instance: instance.for_makespan(), scale, rounded })
    }

    fn left_after(&self, done: &[JobId]) -> Self {
        let instance = self.instance();
        let mut is_done = vec![false; instance.len()];
        for job in done.iter().filter(|job| job.index() < instance.len()) {
            is_done[job.index()] = true;
        }
        let (done, left): (Vec<_>, Vec<_>) = instance.jobs().partition(|job| is_done[job.index()]);
        // Distinct jobs of a valid instance always make a valid one.
        let Ok(subset) = instance.subset(&left) else { return self.clone() };

        let mut origin = self.origin.clone();
        let labels = &mut origin.labels;
        *labels =
            left.iter().filter_map(|job| labels.get_mut(job.index()).map(std::mem::take)).collect();
        let new_id = |job: JobId| Some(JobId::new(left.binary_search(&job).ok()? as u32));
        origin.aliases.iter_mut().for_each(|(_, job)| *job = job.and_then(new_id));
        origin.done_names.extend(done.iter().map(|&job| self.name(job).to_owned()));
        let out_of_turn = done.iter().find_map(|&job| {
            let before = instance.predecessors(job).iter().find(|other| !is_done[other.index()])?;
            let (job, before) = (self.spoken(job), self.spoken(*before));
            Some(format!("{job} is done, but {before}, which it waits for, is not"))
        });
        origin.notes.extend(out_of_turn.map(Diagnostic::warning));

        let ids = Keys::distinct(left.iter().map(|&job| self.id(job).to_owned()).collect());
        let rounded = self.keyed.parts().1.rounded.iter().copied().filter_map(new_id);
        let scaled = Scaled { instance: subset, scale: self.scale(), rounded: rounded.collect() };
        let mut rest = Self::of_file(ids, scaled, self.time_unit, origin);
        rest.done.clone_from(&self.done);
        rest.done.extend(done.iter().map(|&job| self.id(job).to_owned()));
        rest.done.sort_unstable();
        let running_on = self.running_on.iter();
        rest.running_on = running_on.filter_map(|&(job, at)| Some((new_id(job)?, at))).collect();
        rest
    }

    /// The same jobs with more decimal places in their times, unless that passes the limits.
    pub(crate) fn with_finer_times(&self, time_places: i32) -> Option<Self> {
        let numbers = self.keyed.parts().1.numbers();
        Some(self.with_scaled(numbers.scaled(Scale { time_places, ..self.scale() }).ok()?))
    }

    /// The same jobs with their numbers rounded to `places`, if they have more.
    pub(crate) fn rounded_to(&self, places: i32) -> Option<Self> {
        let Scale { time_places, weight_places } = self.scale();
        if time_places.max(weight_places) <= places {
            return None;
        }
        let mut numbers = self.keyed.parts().1.numbers();
        let lists = [&mut numbers.durations, &mut numbers.weights, &mut numbers.releases];
        for number in lists.into_iter().flatten() {
            *number = Decimal::new(number.in_places(places), places);
        }
        Some(self.with_scaled(numbers.scaled(Scale::default()).ok()?))
    }
}
