//! The Python package beside the command. `benches/python.py` does the measuring.

use std::fs::File;

use anyhow::Result;

use super::{Options, generated, process};
use crate::install::python::{Venv, package};
use crate::workspace;

pub(super) fn run(options: &Options) -> Result<String> {
    let binary = process::build(workspace::root(), &workspace::target_dir())?;
    let venv = Venv::new(workspace::target_dir().join("bench/python"))?;
    workspace::run(venv.pip("install").arg("pandas").arg("networkx").arg(package()))?;

    let scratch = tempfile::tempdir()?;
    let mut script = venv.python();
    script.arg(workspace::root().join("benches/python.py")).arg(binary);
    let sizes = if options.sizes.is_empty() { &[100_000, 1_000_000] } else { &options.sizes[..] };
    for &size in sizes {
        let path = scratch.path().join(format!("sparse-{size}.csv"));
        generated("sparse", size, 1)?.write_csv(File::create(&path)?)?;
        script.arg(path);
    }
    workspace::output(script.arg(format!("--runs={}", options.runs)))
}
