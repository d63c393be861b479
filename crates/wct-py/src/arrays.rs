//! Jobs from the bytes of NumPy arrays. Their keys are their indexes.

use std::time::Duration;

use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use wct::{KeyedBuilder, KeyedError, Time};
use wct_io::Jobs;

use crate::errors::{about_jobs, refused};
use crate::problem::Problem;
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
    fn jobs<T: Time>(&self, time: fn(Word) -> T) -> PyResult<Jobs> {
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
        for pair in words(&self.edges).as_chunks::<2>().0 {
            let [first, second] = pair.map(|index| u64::from_ne_bytes(index) as u32);
            builder.before(first, second);
        }
        let instance = builder.build().map_err(|error| {
            let jobs = error.jobs().into_iter().map(|&job| job.into()).collect();
            about_jobs(&error, jobs, matches!(error, KeyedError::Cycle { .. }))
        })?;
        if instance.time_places() < 0 || instance.weight_places() < 0 {
            return Err(refused("the total time or weight is too large: use a larger unit"));
        }
        Ok(Jobs::of_keyed(&instance, u32::to_string))
    }
}

#[pyfunction]
pub(crate) fn from_arrays(py: Python, arrays: Arrays) -> PyResult<Problem> {
    let is_small = words(&arrays.durations).len() < FEW_JOBS;
    let build = move |_: &_| match arrays.time_kind {
        'f' => arrays.jobs(f64::from_ne_bytes),
        'm' => arrays.jobs(|nanos| Duration::from_nanos(u64::from_ne_bytes(nanos))),
        _ => arrays.jobs(u64::from_ne_bytes),
    };
    Ok(Problem::new(detached(py, is_small, build)??))
}
