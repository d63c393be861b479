//! Holds a command's files against each other before any is read.

use std::io;
use std::path::Path;

use crate::args::{Command, Common};
use crate::failure::Failure;
use crate::input::is_standard;
use crate::output::{Destination, Out};
use crate::terminal;

/// Extensions that promise a format which is never written. Any other may hold text.
#[rustfmt::skip]
const FOREIGN: &[&str] = &[
    "xlsx", "xlsm", "xlsb", "xltx", "xls", "ods", "fods", "numbers", "mpp", "mpx", "xer", "gan", "ics",
    "pdf", "ps", "doc", "docx", "odt", "rtf", "pages", "ppt", "pptx", "odp",
    "png", "jpg", "jpeg", "gif", "webp", "bmp", "tif", "tiff", "svg",
    "tsv", "xml", "yaml", "yml", "toml", "jsonl", "ndjson", "dot", "gv",
    "parquet", "arrow", "feather", "pkl", "pickle", "db", "sqlite",
    "zip", "gz", "tgz", "bz2", "xz", "zst", "7z", "tar",
];
const OF_A_RESULT: &[&str] = &["json", "csv", "txt"];
const OF_A_REPORT: &[&str] = &["html", "htm", "xhtml"];

/// Where a command writes.
pub(crate) struct Outputs {
    /// `None` if the report has taken its place on standard output.
    result: Option<Destination>,
    pub(crate) report: Option<Destination>,
}

impl Outputs {
    /// An earlier answer may be replaced by the new one. No other input may be overwritten.
    pub(crate) fn new(command: &Command, common: &Common) -> Result<Self, Failure> {
        let mut inputs: Vec<&Path> = common.jobs.iter().map(|path| &**path).collect();
        let (mut replaceable, mut report_path) = (None, None);
        match command {
            Command::Solve { file, replan, report, .. } => {
                inputs.push(file);
                replaceable = replan.start_from.as_deref();
                report_path = report.as_deref();
            }
            Command::Explain { file, replan, .. } => {
                inputs.push(file);
                inputs.extend(replan.start_from.as_deref());
            }
            Command::Check { file, answer, .. } => inputs.extend([&**file, answer]),
            Command::Decompose { file, .. } => inputs.push(file),
            Command::Completions { .. } => {}
        }
        let result = Destination::new(common.output.as_deref())?;
        result.refuse_extensions(
            &[FOREIGN, OF_A_REPORT].concat(),
            "--output writes .csv, which a spreadsheet opens, .json or .txt, and --report writes .html",
        )?;
        result.refuse_to_overwrite(&inputs)?;
        inputs.extend(replaceable);
        if inputs.iter().filter(|path| is_standard(path)).count() > 1 {
            return Err(Failure::Other("only one file can come from standard input".into()));
        }
        let Some(path) = report_path else {
            return Ok(Self { result: Some(result), report: None });
        };

        let report = Destination::new(Some(path))?;
        report.refuse_extensions(
            &[FOREIGN, OF_A_RESULT].concat(),
            "--report writes .html, which a browser can print, and --output writes .csv, .json or .txt",
        )?;
        report.refuse_to_overwrite(&inputs)?;
        if report.is_standard_output() && common.output.is_none() {
            terminal::say("note: the report takes standard output; --output keeps the plan too");
            return Ok(Self { result: None, report: Some(report) });
        }
        if report.clashes_with(&result) {
            return Err(Failure::Other("--output and --report name the same file".into()));
        }
        Ok(Self { result: Some(result), report: Some(report) })
    }

    /// As [`Destination::write`].
    pub(crate) fn write_result(
        &self,
        content: impl FnOnce(&mut Out, bool) -> io::Result<()>,
    ) -> Result<(), Failure> {
        self.result.as_ref().map_or(Ok(()), |result| result.write(content))
    }
}
