//! The instances that are measured.

use std::path::PathBuf;

use anyhow::{Context, Result};
use wct::Instance;
use wct_benches::{FAMILIES, Table};

/// An instance to measure on.
pub(super) struct Case {
    pub(super) name: String,
    /// Cases of one group are summed up together: the generated ones of one size, or one folder.
    pub(super) group: String,
    pub(super) instance: Instance,
    pub(super) origin: Origin,
}

pub(super) enum Origin {
    Generated(Table),
    File(PathBuf),
}

pub(crate) fn generated(family: &str, jobs: usize, seed: u64) -> Result<Table> {
    let known = || {
        FAMILIES
            .iter()
            .map(|family| format!("\n  {}: {}", family.name, family.about))
            .collect::<String>()
    };
    wct_benches::generate(family, jobs, seed)
        .with_context(|| format!("there is no family {family}; there are:{}", known()))
}
