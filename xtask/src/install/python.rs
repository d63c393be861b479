//! Virtual environments with the Python package in them.

use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::workspace::{output, root, run};

/// Nothing optional is installed beside the package, and it comes with its types.
const TRIAL: &str = "
import pathlib, wct
assert (pathlib.Path(wct.__file__).parent / 'py.typed').exists()
assert (pathlib.Path(wct.__file__).parent / '_native.pyi').exists()
plan = wct.solve('launch.csv')
plan.report('plan.html')
print(repr(plan))
";

/// A virtual environment.
pub(crate) struct Venv(PathBuf);

impl Venv {
    pub(crate) fn new(dir: PathBuf) -> Result<Self> {
        run(Command::new("python3").args(["-m", "venv"]).arg(&dir))?;
        Ok(Self(dir))
    }

    pub(crate) fn python(&self) -> Command {
        Command::new(self.0.join(if cfg!(windows) { "Scripts/python" } else { "bin/python" }))
    }

    pub(crate) fn pip(&self, action: &str) -> Command {
        let mut command = self.python();
        command.args(["-m", "pip", action, "--quiet", "--disable-pip-version-check"]);
        command
    }
}

pub(crate) fn package() -> PathBuf {
    root().join("crates/wct-py")
}

/// Installs from the git `url` and from a wheel, each into a new environment in `dir`, and solves
/// the `launch.csv` there. `cargo` is the environment for Cargo.
pub(super) fn try_installs(dir: &Path, url: &str, cargo: &[(&str, &OsStr)]) -> Result<()> {
    let settings =
        || cargo.iter().copied().chain([("MATURIN_PEP517_ARGS", "--profile=dev".as_ref())]);
    let try_out = |venv: &Venv, source: &str| -> Result<()> {
        let plan = output(venv.python().args(["-c", TRIAL]).current_dir(dir))?;
        ensure!(plan.contains("optimal"), "the package from {source} printed {plan}");
        println!("ok: the Python package from {source}");
        Ok(())
    };

    let venv = Venv::new(dir.join("python-git"))?;
    run(venv.pip("install").arg(format!("git+{url}#subdirectory=crates/wct-py")).envs(settings()))?;
    try_out(&venv, "git")?;

    let (venv, wheels) = (Venv::new(dir.join("python-wheel"))?, dir.join("wheels"));
    run(venv.pip("wheel").arg("--wheel-dir").arg(&wheels).arg(package()).envs(settings()))?;
    let wheel = fs::read_dir(wheels)?.next().context("pip built no wheel")??.path();
    ensure!(wheel.to_string_lossy().contains("-abi3-"), "{} is not abi3", wheel.display());
    run(venv.pip("install").arg("--no-index").arg(wheel))?;
    try_out(&venv, "a wheel")
}
