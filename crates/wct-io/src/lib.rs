//! Reads jobs from the files that people have, and writes plans for people and for programs.
//!
//! ```
//! use wct::Solver;
//! use wct_io::{OutputFormat, Reader, Source, Writer};
//!
//! let table = "Task;Time;Value;Depends on\nprep;1,5 h;0;\nlaunch;30 min;20;prep\n";
//! let jobs = Reader::new().read(Source::new("plan.csv", table))?;
//! let solution = Solver::new(jobs.instance()).solve()?;
//!
//! let mut json = Vec::new();
//! Writer::new(&jobs, OutputFormat::Json).solution(&mut json, &solution)?;
//! assert!(String::from_utf8(json)?.contains(r#""cost": 2400"#));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! No input causes a panic. The formats and their limits are described in `docs/formats.md`.

mod answer;
mod decimal;
mod decode;
mod diagnostic;
mod jobs;
mod read;
mod report;
mod setting;
mod source;
mod syntax;
mod text;
mod write;

pub use answer::{Answer, Verdict};
pub use diagnostic::{Choice, Diagnostic, ReadError, Severity};
pub use jobs::Jobs;
pub use read::{Arrows, Column, Origins, Reader, Role, Row, Shape, Table, Unit, Value};
pub use report::write_report;
pub use setting::{Flag, Setting, Takes};
pub use source::Source;
pub use text::printable;
pub use write::{OutputFormat, Writer, write_questions};
