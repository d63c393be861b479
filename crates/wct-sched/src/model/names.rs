//! The optional names of jobs, in one string.

use crate::JobId;

/// Job `j` is named `text[ends[j - 1]..ends[j]]`. Jobs past the end of `ends` have no name, so an
/// instance without names pays nothing.
#[derive(Clone, Debug, Default)]
pub(crate) struct Names {
    text: String,
    ends: Vec<usize>,
}

impl Names {
    /// `job` must be above every job named so far.
    pub(crate) fn push(&mut self, job: JobId, name: &str) {
        self.ends.resize(job.index(), self.text.len());
        self.text.push_str(name);
        self.ends.push(self.text.len());
    }

    #[inline]
    pub(crate) fn get(&self, job: JobId) -> Option<&str> {
        let end = *self.ends.get(job.index())?;
        let start = job.index().checked_sub(1).map_or(0, |before| self.ends[before]);
        (start < end).then(|| &self.text[start..end])
    }
}
