//! Tries each way of getting the product, outside the checkout. Git and the packages hold only
//! what is committed.

pub(crate) mod python;

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::workspace::{self, cargo, output, root, target_dir};

const LIBRARIES: [&str; 7] =
    ["wct-graph", "wct-flow", "wct-sched", "wct-exact", "wct-live", "wct", "wct-io"];
/// A program that depends on `wct` must get none of these.
const UNWANTED: [&str; 11] = [
    "wct-io",
    "wct-benches",
    "calamine",
    "serde",
    "serde_core",
    "pyo3",
    "clap",
    "indicatif",
    "tracing-subscriber",
    "insta",
    "divan",
];

pub(crate) fn run() -> Result<()> {
    let scratch = tempfile::tempdir()?;
    let (dir, url) = (scratch.path(), format!("file://{}", root().display()));
    // One build folder for all, and unoptimised: this is about what is shipped, not about speed.
    let build = target_dir().join("install");
    let settings =
        [("CARGO_TARGET_DIR", build.as_os_str()), ("CARGO_PROFILE_DEV_OPT_LEVEL", "0".as_ref())];
    let outside = |dir: &Path| {
        let mut command = cargo();
        command.current_dir(dir).envs(settings);
        command
    };
    fs::copy(root().join("examples/launch.csv"), dir.join("launch.csv"))?;
    let install = |name: &str, source: &[&str]| -> Result<()> {
        workspace::run(
            outside(dir).args(["install", "--quiet", "--debug", "--root", name]).args(source),
        )?;
        let plan = output(Command::new(dir.join(name).join("bin/wct")).current_dir(dir).args([
            "solve",
            "launch.csv",
            "--report",
            "plan.html",
        ]))?;
        ensure!(plan.contains("(optimal)"), "the binary from {name} printed {plan}");
        println!("ok: the binary from {name}");
        Ok(())
    };
    install("path", &["--locked", "--path", &root().join("crates/wct-cli").to_string_lossy()])?;
    install("git", &["--locked", "--git", &url, "wct-cli"])?;

    workspace::run(cargo().args(["package", "--quiet", "--workspace", "--no-verify"]))?;
    let version = output(Command::new(dir.join("path/bin/wct")).arg("--version"))?;
    let version = version.trim().trim_start_matches("wct ");
    for name in LIBRARIES.iter().chain(&["wct-cli"]) {
        let archive = target_dir().join(format!("package/{name}-{version}.crate"));
        workspace::run(Command::new("tar").arg("-xmzf").arg(archive).current_dir(dir))?;
    }
    let patches = LIBRARIES.map(|name| {
        format!(
            "--config=patch.crates-io.{name}.path='{}'",
            dir.join(format!("{name}-{version}")).display()
        )
    });
    let cli = format!("wct-cli-{version}");
    install(
        "packages",
        &Vec::from_iter(["--path", &cli].into_iter().chain(patches.iter().map(String::as_str))),
    )?;

    let readme = fs::read_to_string(root().join("README.md"))?;
    let example = readme
        .split("```rust\n")
        .nth(1)
        .and_then(|rest| rest.split("```").next())
        .context("the README has no Rust example")?;
    let user = dir.join("user");
    fs::create_dir_all(user.join("src"))?;
    fs::write(user.join("src/main.rs"), example)?;
    fs::write(
        user.join("Cargo.toml"),
        format!(
            "[package]\nname = 'user'\nedition = '2024'\n[dependencies]\nwct = {{ git = '{url}' }}\n"
        ),
    )?;
    print!("{}", output(outside(&user).args(["run", "--quiet"]))?);
    let tree = output(outside(&user).args(["tree", "--quiet", "--prefix", "none"]))?;
    let unwanted: Vec<_> = tree
        .lines()
        .filter(|line| UNWANTED.iter().any(|name| line.starts_with(&format!("{name} "))))
        .collect();
    ensure!(unwanted.is_empty(), "depending on wct pulls in {unwanted:?}");
    println!("ok: the README's example in a new crate");
    python::try_installs(dir, &url, &settings)
}
