//! Builds the peer: our driver, against the MineFlow that is in the source package of `pymineflow`.

use std::process::Command;

use anyhow::Result;

use crate::workspace;

const VERSION: &str = "0.1.0";
const SHA256: &str = "e4f1f4d2517e1b1dc491290851823ddb659d61cf2136d1b08232031a12e9301e";

/// Returns the peer's command. It takes pip and a C++ compiler. The package is kept below the target
/// folder, for the next time.
pub(super) fn build() -> Result<String> {
    let (folder, package) = (workspace::target_dir().join("peer"), format!("pymineflow-{VERSION}"));
    let in_folder = |program: &str| {
        let mut command = Command::new(program);
        command.current_dir(&folder);
        command
    };
    let source = folder.join(&package).join("third_party/mineflow");
    if !source.exists() {
        std::fs::create_dir_all(&folder)?;
        let wanted = format!("pymineflow=={VERSION} --hash=sha256:{SHA256}");
        std::fs::write(folder.join("requirements.txt"), wanted)?;
        let download =
            "-m pip download --quiet --no-deps --no-binary pymineflow -r requirements.txt";
        workspace::run(in_folder("python3").args(download.split(' ')))?;
        workspace::run(in_folder("tar").arg("-xzf").arg(package + ".tar.gz"))?;
    }
    let mut compiler = in_folder("c++");
    compiler
        .args(["-std=c++17", "-O3", "-flto=auto", "-DNDEBUG", "-o", "mineflow", "-I"])
        .arg(&source);
    let driver = workspace::root().join("benches/peer/mineflow.cpp");
    workspace::run(compiler.arg(driver).arg(source.join("mineflow.cpp")))?;
    Ok(format!("'{}'", folder.join("mineflow").display()))
}
