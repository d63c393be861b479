//! Finds jobs by what people call them. The indexes are made when they are first needed.

use wct::JobId;

use super::Jobs;
use crate::diagnostic::{Diagnostic, ReadError};
use crate::text::{listed, nearest, quoted};

impl Jobs {
    /// The job with this id, or else the only one with this label. Unlike a failed
    /// [`find`](Self::find), a miss costs no more than a hit.
    pub fn get(&self, name: &str) -> Option<JobId> {
        self.by_id(name).or_else(|| self.by_label(name)).or_else(|| self.alias(name)?.1)
    }

    /// Whether the file has a row or a node of this name that is no work, such as a summary row or
    /// a source file.
    pub fn is_left_out(&self, name: &str) -> bool {
        self.get(name).is_none() && self.alias(name).is_some()
    }

    /// The job with this id, or else the only one with this label.
    ///
    /// # Errors
    ///
    /// If there is no such job, or several have the label.
    pub fn find(&self, name: &str) -> Result<JobId, ReadError> {
        self.get(name).ok_or_else(|| self.not_found(name).in_file(&self.origin.file).into())
    }

    fn not_found(&self, name: &str) -> Diagnostic {
        if self.is_done(name) {
            return Diagnostic::error(format!("{} is already done", quoted(name)))
                .help("if it is not, take it out of --done");
        }
        if self.is_left_out(name) {
            return Diagnostic::error(format!("{} is in the file, but is no job", quoted(name)));
        }
        let labelled = self.labelled(name);
        if !labelled.is_empty() {
            let ids = listed(labelled.iter().map(|&job| quoted(self.id(job))));
            return Diagnostic::error(format!("several jobs have the label {}", quoted(name)))
                .help(format!("give one of their ids: {ids}"));
        }
        let names = self.instance().jobs().flat_map(|job| [Some(self.id(job)), self.label(job)]);
        let hint = nearest(name, names.flatten()).map(|id| format!("did you mean {}?", quoted(id)));
        Diagnostic::error(format!("there is no job {}", quoted(name)))
            .help(hint.unwrap_or_default())
    }

    pub(crate) fn by_id(&self, id: &str) -> Option<JobId> {
        self.keyed.id(id)
    }

    /// The only job with this label.
    pub(crate) fn by_label(&self, label: &str) -> Option<JobId> {
        match self.labelled(label) {
            &[only] => Some(only),
            _ => None,
        }
    }

    fn labelled(&self, label: &str) -> &[JobId] {
        let sorted = self.label_order.get_or_init(|| {
            let mut jobs: Vec<_> =
                self.instance().jobs().filter(|&job| self.label(job).is_some()).collect();
            jobs.sort_by_key(|&job| self.label(job));
            jobs
        });
        let from = sorted.partition_point(|&job| self.label(job) < Some(label));
        let to = sorted.partition_point(|&job| self.label(job) <= Some(label));
        &sorted[from..to]
    }

    pub(crate) fn is_done(&self, id: &str) -> bool {
        self.done.binary_search_by(|done| done.as_str().cmp(id)).is_ok()
    }

    /// The entry for `id` among the aliases.
    pub(crate) fn alias(&self, id: &str) -> Option<&(String, Option<JobId>)> {
        let aliases = &self.origin.aliases;
        aliases.binary_search_by(|(alias, _)| alias.as_str().cmp(id)).ok().map(|at| &aliases[at])
    }
}
