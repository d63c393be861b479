//! The solver's integers as Python's numbers, timedeltas and arrays.

use std::time::Duration;

use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyInt};
use wct::{Decimal, JobId, Scale, Time};

/// The decimal places of a `timedelta` in seconds.
const TIMEDELTA_PLACES: i32 = 6;
/// NumPy's types of time, coarsest first, with their decimal places in seconds.
const TIMEDELTA_TYPES: [(&str, i32); 4] =
    [("m8[s]", 0), ("m8[ms]", 3), ("m8[us]", 6), ("m8[ns]", 9)];

pub(crate) type Object<'py> = Bound<'py, PyAny>;
/// The bytes of an array and its dtype. NumPy reads it without a copy.
pub(crate) type Column<'py> = (Bound<'py, PyBytes>, &'static str);

/// Gives the results for some jobs in the types that those came in.
#[derive(Clone, Copy)]
pub(crate) struct Values<'py> {
    pub(crate) py: Python<'py>,
    pub(crate) scale: Scale,
    pub(crate) has_timedeltas: bool,
}

impl<'py> Values<'py> {
    pub(crate) fn time(self, units: u64) -> PyResult<Object<'py>> {
        let time = self.scale.time(units);
        if !self.has_timedeltas {
            return self.number(time, self.scale.time_places);
        }
        let nearest = Decimal::new(time.in_places(TIMEDELTA_PLACES), TIMEDELTA_PLACES);
        Duration::from_decimal(nearest).into_bound_py_any(self.py)
    }

    pub(crate) fn weight(self, units: i64) -> PyResult<Object<'py>> {
        self.number(self.scale.weight(units), self.scale.weight_places)
    }

    pub(crate) fn cost(self, units: i128) -> PyResult<Object<'py>> {
        self.number(self.scale.cost(units), self.scale.time_places.max(self.scale.weight_places))
    }

    /// An `int` of any size if the numbers that it comes from have no `places`, and else a `float`.
    fn number(self, number: Decimal, places: i32) -> PyResult<Object<'py>> {
        if places > 0 {
            return number.to_f64().into_bound_py_any(self.py);
        }
        match i64::try_from(number.in_places(0)) {
            Ok(small) => small.into_bound_py_any(self.py),
            Err(_) => self.py.get_type::<PyInt>().call1((number.to_string(),)),
        }
    }

    /// Times up to `latest`, in a type that has room for it.
    pub(crate) fn times(self, units: impl Iterator<Item = u64>, latest: u64) -> Column<'py> {
        let Self { py, scale, has_timedeltas } = self;
        let times = units.map(|units| scale.time(units));
        let has_room = |places| i64::try_from(scale.time(latest).in_places(places)).is_ok();
        let (dtype, places) = if has_timedeltas {
            // The coarsest type that holds the times has the longest range.
            let roomy = TIMEDELTA_TYPES.into_iter().filter(|&(_, places)| has_room(places));
            let exact = roomy.clone().find(|&(_, places)| places >= scale.time_places);
            exact.or(roomy.clone().next_back()).unwrap_or(TIMEDELTA_TYPES[0])
        } else if scale.time_places <= 0 && has_room(0) {
            ("int64", 0)
        } else {
            return floats(py, times.map(Decimal::to_f64));
        };
        (integers(py, times.map(|time| time.in_places(places) as i64)).0, dtype)
    }
}

pub(crate) fn integers<'py>(py: Python<'py>, values: impl Iterator<Item = i64>) -> Column<'py> {
    (PyBytes::new(py, Vec::from_iter(values.map(i64::to_ne_bytes)).as_flattened()), "int64")
}

pub(crate) fn floats<'py>(py: Python<'py>, values: impl Iterator<Item = f64>) -> Column<'py> {
    (PyBytes::new(py, Vec::from_iter(values.map(f64::to_ne_bytes)).as_flattened()), "float64")
}

pub(crate) fn job_column<'py>(py: Python<'py>, jobs: &[JobId]) -> Column<'py> {
    integers(py, jobs.iter().map(|job| job.get().into()))
}

pub(crate) fn job_list(jobs: &[JobId]) -> Vec<u32> {
    jobs.iter().map(|job| job.get()).collect()
}
