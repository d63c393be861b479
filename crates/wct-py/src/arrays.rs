//! Jobs from the bytes of NumPy arrays. Their keys are their indexes.

use std::time::Duration;

use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use wct::{BuildError, JobId, KeyedBuilder, KeyedError, SignedError, SignedInstance, Time};
use wct_io::Jobs;

use crate::errors::{about_jobs, refused};
use crate::problem::Problem;
use crate::results::numbers;
use crate::running::{FEW_JOBS, detached};

/// As many as a file keeps.
const MOST_PLACES: u8 = 9;

/// Every element has 64 bits. A kind is NumPy's: `i` for integers that are not negative unless they
/// are weights, `f` for floats, and `m` for nanoseconds.
#[derive(FromPyObject)]
pub(crate) struct Arrays {
    time_kind: char,
    weight_kind: char,
    durations: PyBackedBytes,
    weights: PyBackedBytes,
    /// Empty if there are none.
    releases: PyBackedBytes,
    /// Pairs of indexes, each below the number of jobs.
    edges: PyBackedBytes,
}

type Word = [u8; 8];

fn words(bytes: &[u8]) -> &[Word] {
    bytes.as_chunks().0
}

impl Arrays {
    fn jobs<T: Time>(&self, time: fn(Word) -> T) -> PyResult<(Jobs, usize)> {
        let mut builder = KeyedBuilder::<u32, T>::default();
        builder.most_places(MOST_PLACES);
        for ((&duration, &weight), job) in
            words(&self.durations).iter().zip(words(&self.weights)).zip(0..)
        {
            match self.weight_kind {
                'f' => builder.job(job, time(duration), f64::from_ne_bytes(weight)),
                _ => builder.job(job, time(duration), i64::from_ne_bytes(weight)),
            };
        }
        for (&release, job) in words(&self.releases).iter().zip(0..) {
            builder.release(job, time(release));
        }
        let keyed = builder.build().map_err(refusal)?;
        let (Ok(time_places), Ok(weight_places)) =
            (keyed.time_places().try_into(), keyed.weight_places().try_into())
        else {
            let message = "the total time or weight is too large: use a larger unit";
            return Err(about_jobs(message, Vec::new(), false));
        };
        let jobs = Jobs::new(self.with_edges(keyed.scaled())?)
            .with_places(time_places, weight_places)
            .with_time_unit(keyed.time_unit().unwrap_or_default());
        Ok((jobs, keyed.rounded().len()))
    }

    /// An index is a job's id already. Looking it up as a key would double the time.
    fn with_edges(&self, unrelated: &SignedInstance) -> PyResult<SignedInstance> {
        let (times, edges) = (unrelated.shifted(), words(&self.edges).as_chunks::<2>().0);
        let mut builder = SignedInstance::builder();
        builder.reserve(times.len(), edges.len());
        for job in times.jobs() {
            builder.unnamed_job(times.duration(job), unrelated.weight(job));
            if times.has_releases() {
                builder.release(job, times.release(job));
            }
        }
        for pair in edges {
            let [first, second] = pair.map(|index| JobId::new(u64::from_ne_bytes(index) as u32));
            builder.before(first, second);
        }
        builder.build().map_err(|error| match error {
            SignedError::Build(BuildError::Cycle { jobs }) => {
                refusal(KeyedError::Cycle { jobs: numbers(&jobs) })
            }
            other => refused(other),
        })
    }
}

fn refusal(error: KeyedError<u32>) -> PyErr {
    let jobs = error.jobs().into_iter().map(|&job| job.into()).collect();
    about_jobs(&error, jobs, matches!(error, KeyedError::Cycle { .. }))
}

/// Also returns how many jobs have a number that was rounded.
#[pyfunction]
pub(crate) fn from_arrays(py: Python, arrays: Arrays) -> PyResult<(Problem, usize)> {
    let is_small = words(&arrays.durations).len() < FEW_JOBS;
    let build = move |_: &_| match arrays.time_kind {
        'f' => arrays.jobs(f64::from_ne_bytes),
        'm' => arrays.jobs(|nanos| Duration::from_nanos(u64::from_ne_bytes(nanos))),
        _ => arrays.jobs(u64::from_ne_bytes),
    };
    let (jobs, rounded) = detached(py, is_small, build)??;
    Ok((Problem::new(jobs), rounded))
}
