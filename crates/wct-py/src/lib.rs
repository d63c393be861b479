//! The native half of the Python package `wct`.
//!
//! It passes plain values to `wct` and `wct-io`, and hands back results in the caller's numbers. The
//! half in `python/wct` knows the caller's objects: it makes tables of them, and lists their keys.
#![cfg(feature = "python")]

mod arrays;
mod backlog;
mod errors;
mod file;
mod keys;
mod problem;
mod questions;
mod reading;
mod results;
mod running;
mod search;
mod trial;
mod values;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use super::{
        arrays::from_arrays,
        backlog::Backlog,
        problem::Problem,
        questions::{best_closure, check, decompose, explain, solve},
        reading::{flags, read_file, read_tables, role_of},
        results::{Blocks, Closure, Solved},
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
