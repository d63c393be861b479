//! A generated job table: plain columns that become an instance or a CSV file.

use std::io::{self, Write};

use fastrand::Rng;
use wct_sched::{Error, Instance, JobId};

/// Jobs numbered by row, each with a duration, a weight and the rows it waits for.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Table {
    durations: Vec<u64>,
    weights: Vec<u64>,
    /// Where each row's predecessors end in `predecessors`.
    ends: Vec<usize>,
    predecessors: Vec<u32>,
}

impl Table {
    pub(crate) fn len(&self) -> usize {
        self.ends.len()
    }

    /// Adds a row. A predecessor that is given twice counts once.
    pub(crate) fn push(
        &mut self,
        (duration, weight): (u64, u64),
        predecessors: impl IntoIterator<Item = usize>,
    ) {
        let mut rows: Vec<u32> = predecessors.into_iter().map(|row| row as u32).collect();
        rows.sort_unstable();
        rows.dedup();
        self.predecessors.extend(rows);
        self.ends.push(self.predecessors.len());
        self.durations.push(duration);
        self.weights.push(weight);
    }

    /// The same graph with the duration and weight that `price` gives each row.
    pub(crate) fn repriced(mut self, price: impl FnMut(usize) -> (u64, u64)) -> Self {
        (self.durations, self.weights) = (0..self.len()).map(price).unzip();
        self
    }

    /// The same jobs with the rows, and so their numbers, in random order.
    pub(crate) fn shuffled(&self, rng: &mut Rng) -> Self {
        let mut old_rows: Vec<usize> = (0..self.len()).collect();
        rng.shuffle(&mut old_rows);
        self.reordered(old_rows)
    }

    /// The same jobs, of which the one in `old_rows[i]` is now in row `i`.
    pub(crate) fn reordered(&self, old_rows: Vec<usize>) -> Self {
        let mut new_rows = vec![0; self.len()];
        for (new, &old) in old_rows.iter().enumerate() {
            new_rows[old] = new;
        }
        let mut table = Self::default();
        for old in old_rows {
            let predecessors = self.predecessors(old).iter().map(|&row| new_rows[row as usize]);
            table.push(self.price(old), predecessors);
        }
        table
    }

    /// The duration and the weight in `row`.
    pub(crate) fn price(&self, row: usize) -> (u64, u64) {
        (self.durations[row], self.weights[row])
    }

    pub(crate) fn predecessors(&self, row: usize) -> &[u32] {
        let start = row.checked_sub(1).map_or(0, |above| self.ends[above]);
        &self.predecessors[start..self.ends[row]]
    }

    /// The table as an instance with unnamed jobs.
    pub fn instance(&self) -> Result<Instance, Error> {
        let mut builder = Instance::builder();
        builder.reserve(self.len(), self.predecessors.len());
        let jobs: Vec<JobId> = (0..self.len())
            .map(|row| builder.unnamed_job(self.durations[row], self.weights[row]))
            .collect();
        for (row, &job) in jobs.iter().enumerate() {
            for &predecessor in self.predecessors(row) {
                builder.before(jobs[predecessor as usize], job);
            }
        }
        builder.build()
    }

    /// Writes the table as clean CSV, with each row's number as its id.
    pub fn write_csv(&self, out: impl Write) -> io::Result<()> {
        let mut out = io::BufWriter::new(out);
        writeln!(out, "id,duration,weight,predecessors")?;
        for row in 0..self.len() {
            write!(out, "{row},{},{},", self.durations[row], self.weights[row])?;
            for (i, predecessor) in self.predecessors(row).iter().enumerate() {
                write!(out, "{}{predecessor}", if i == 0 { "" } else { " " })?;
            }
            writeln!(out)?;
        }
        out.flush()
    }
}
