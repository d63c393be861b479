//! Runs the binary in a folder of its own.
#![allow(dead_code, reason = "each test file is a crate, and not all need everything")]

use std::process::Command;

pub(crate) struct Folder(pub(crate) tempfile::TempDir);

impl Folder {
    pub(crate) fn with(files: &[(&str, &str)]) -> Self {
        let dir = tempfile::tempdir().unwrap();
        files
            .iter()
            .for_each(|(name, content)| std::fs::write(dir.path().join(name), content).unwrap());
        Self(dir)
    }

    /// A folder with `jobs.csv`, of a family of the benchmarks.
    pub(crate) fn generated(family: &str, jobs: usize) -> Self {
        let mut table = Vec::new();
        wct_benches::generate(family, jobs, 1).unwrap().write_csv(&mut table).unwrap();
        Self::with(&[("jobs.csv", std::str::from_utf8(&table).unwrap())])
    }

    /// The command with these arguments, which are separated by spaces.
    pub(crate) fn wct(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_wct"));
        command.current_dir(self.0.path()).args(arguments.split_whitespace());
        command.env_remove("CLICOLOR_FORCE").env_remove("NO_COLOR").env_remove("COLUMNS");
        command
    }

    /// The exit status, standard output and standard error.
    pub(crate) fn run(&self, arguments: &str) -> (i32, String, String) {
        let output = self.wct(arguments).output().unwrap();
        let [out, err] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        (output.status.code().unwrap(), out, err)
    }

    pub(crate) fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.0.path().join(name)).unwrap()
    }
}
