//! Jobs from the bytes of NumPy arrays. Their keys are their indexes.

use std::time::Duration;

use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use wct::{Decimal, Error, JobId, KeyedInstance, Keys, Numbers, Scale, Time, Weight};
use wct_io::Jobs;

use crate::errors::about_jobs;
use crate::problem::Problem;
use crate::running::{FEW_JOBS, detached};

/// Every element has 64 bits. A kind is NumPy's: `i` for integers that are not negative unless they
/// are weights, `f` for floats, and `m` for nanoseconds.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Arrays {
    time_kind: char,
    weight_kind: char,
    durations: PyBackedBytes,
    weights: PyBackedBytes,
    /// Empty if there are none.
    releases: PyBackedBytes,
    /// Pairs of indexes, each below the number of jobs.
    edges: PyBackedBytes,
    allow_rounding: bool,
}

type Word = [u8; 8];

fn words(bytes: &[u8]) -> &[Word] {
    bytes.as_chunks().0
}

/// The number that each element stands for. The first that has none is a `fault`.
fn exact(
    bytes: &[u8],
    number: impl Fn(Word) -> Option<Decimal>,
    fault: fn(u32) -> Error<u32>,
) -> Result<Vec<Decimal>, Error<u32>> {
    let mut numbers = Vec::with_capacity(words(bytes).len());
    for (&word, job) in words(bytes).iter().zip(0..) {
        numbers.push(number(word).ok_or_else(|| fault(job))?);
    }
    Ok(numbers)
}

impl Arrays {
    /// An index is a job's id already. Looking it up as a key would double the time.
    fn jobs<T: Time>(&self, time: fn(Word) -> T) -> Result<Jobs, Error<u32>> {
        let time = |word| time(word).to_decimal().filter(|time| time.signum() >= 0);
        let has_float_weights = self.weight_kind == 'f';
        let weight = |word| match has_float_weights {
            true => f64::from_ne_bytes(word).exact(),
            false => i64::from_ne_bytes(word).exact(),
        };
        let id = |index| JobId::new(u64::from_ne_bytes(index) as u32);
        let edges = words(&self.edges).as_chunks().0;
        let numbers = Numbers {
            durations: exact(&self.durations, time, |job| Error::InvalidDuration { job })?,
            weights: exact(&self.weights, weight, |job| Error::InvalidWeight { job })?,
            releases: exact(&self.releases, time, |job| Error::InvalidRelease { job })?,
            arcs: edges.iter().map(|&[first, second]| (id(first), id(second))).collect(),
            refuses_loss: !self.allow_rounding,
            ..Numbers::default()
        };
        // Integers are never rounded.
        let weight_places = if has_float_weights { i32::MIN } else { 0 };
        let coarsest = Scale { time_places: *T::PLACES.start(), weight_places };
        let scaled = numbers.scaled(coarsest).map_err(|error| error.map(JobId::get))?;
        let keys = Keys::distinct(scaled.instance.jobs().collect());
        // The id of a job without a name is its index.
        Ok(Jobs::of_keyed(&KeyedInstance::<_, T>::new(keys, scaled), |_| ""))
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
    let jobs = detached(py, is_small, build)?.map_err(|error| about_jobs(py, error))?;
    // Only timedeltas give the times of arrays a unit.
    Ok(Problem::new(jobs).with_timedeltas(true))
}
