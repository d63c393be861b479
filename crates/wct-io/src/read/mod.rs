//! Reading jobs.
//!
//! ```text
//! bytes → text → tables → roles → questions, or jobs
//! ```
//!
//! A format fills typed [tables](table) with what its grammar and its tool say. What the columns and
//! the rows mean is decided in one place, [`rule`], by the lists in `words.txt`.

mod dates;
mod formats;
mod heading;
mod options;
mod references;
mod role;
mod rule;
mod runs;
mod table;
mod unit;
mod words;
mod written;

pub use options::Reader;
pub use role::Role;
pub use rule::Origins;
pub(crate) use rule::times;
pub use table::{Arrows, Column, Row, Shape, Table, Value};
pub use unit::Unit;

use crate::diagnostic::{Log, ReadError};
use crate::jobs::Jobs;
use crate::source::Source;

impl Reader {
    /// Reads the jobs of a file.
    ///
    /// # Errors
    ///
    /// The file's faults and all its questions, each with its place.
    pub fn read(&self, source: Source) -> Result<Jobs, ReadError> {
        let mut log = Log::default();
        let tables = formats::read(source, self, false, &mut log)?;
        self.apply_rule(tables, log).map(|(jobs, _)| jobs)
    }

    /// Reads the jobs of tables in memory, by the same rule. The first has the jobs, and any others
    /// their links. Also returns where the jobs are in the first.
    ///
    /// # Errors
    ///
    /// As for [`read`](Self::read). A [line](crate::Diagnostic::line) is a row, counting from 1.
    pub fn read_tables(&self, tables: Vec<Table>) -> Result<(Jobs, Origins), ReadError> {
        self.apply_rule(tables, Log::default())
    }

    fn apply_rule(&self, tables: Vec<Table>, mut log: Log) -> Result<(Jobs, Origins), ReadError> {
        let beside =
            self.job_tables.iter().map(|it| formats::read(it.clone(), self, true, &mut log));
        rule::read(tables, beside.collect::<Result<_, _>>()?, self, log)
    }
}
