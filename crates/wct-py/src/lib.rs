//! The native half of the Python package `wct`.
//!
//! It passes plain values to `wct` and `wct-io`, and hands back the solver's ids and integers. The
//! half in `python/wct` knows the caller's objects: it holds the keys, and turns results into them.
#![cfg(feature = "python")]

mod arrays;
mod backlog;
mod errors;
mod problem;
mod reading;
mod results;
mod running;
mod search;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use super::arrays::from_arrays;
    #[pymodule_export]
    use super::backlog::Backlog;
    #[pymodule_export]
    use super::problem::Problem;
    #[pymodule_export]
    use super::reading::{read_file, read_table, role_of};
    #[pymodule_export]
    use super::results::{Blocks, Solved};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
