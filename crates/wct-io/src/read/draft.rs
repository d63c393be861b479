//! Jobs as a file gives them, before their numbers are read and the graph is checked.

use std::borrow::Cow;

use super::column::Cells;
use crate::diagnostic::{Diagnostic, Log};
use crate::index::Index;
use crate::source::{Span, Text};
use crate::text::{nearest, quoted};

pub(super) struct Draft<'t> {
    pub(super) text: &'t Text,
    pub(super) ids: Vec<Cow<'t, str>>,
    /// Where each job is first named.
    pub(super) places: Vec<Span>,
    /// May be shorter than `ids`.
    pub(super) labels: Vec<String>,
    pub(super) opaque_ids: bool,
    /// Whether the file is a table, in which every job has a cell for each number.
    pub(super) has_columns: bool,
    pub(super) durations: Cells,
    pub(super) weights: Cells,
    pub(super) releases: Cells,
    /// Jobs that only mark a project's start or end. They weigh 0.
    pub(super) dummies: Vec<u32>,
    /// `(before, after, place)`.
    pub(super) arcs: Vec<(u32, u32, Span)>,
    index: Index,
}

impl<'t> Draft<'t> {
    pub(super) fn new(text: &'t Text) -> Self {
        let (ids, places, labels, durations, weights, releases, dummies, arcs, index) =
            Default::default();
        Self {
            text,
            ids,
            places,
            labels,
            opaque_ids: false,
            has_columns: false,
            durations,
            weights,
            releases,
            dummies,
            arcs,
            index,
        }
    }

    #[inline]
    pub(super) fn find(&self, id: &str) -> Option<u32> {
        self.index.get(id, |job| &self.ids[job as usize])
    }

    /// Adds a job whose id is new.
    #[inline]
    pub(super) fn push(&mut self, id: Cow<'t, str>, place: Span) -> u32 {
        let job = self.ids.len() as u32;
        self.ids.push(id);
        self.places.push(place);
        self.index.insert(job, |job| &self.ids[job as usize]);
        job
    }

    /// Adds a job, unless its id is empty or taken.
    #[inline]
    pub(super) fn define(&mut self, id: Cow<'t, str>, place: Span, log: &mut Log) -> Option<u32> {
        let text = self.text;
        match self.find(&id) {
            None if id.is_empty() => log.error(|| {
                text.error(place, "this job has no id").help("give it one, or remove the row")
            }),
            None => return Some(self.push(id, place)),
            Some(first) => log.error(|| {
                let first = self.places[first as usize];
                let message = format!(
                    "the id {} is already used on line {}",
                    quoted(&id),
                    text.line(first).0
                );
                let error = Diagnostic::error(message).mark(text, place, "used again").mark(
                    text,
                    first,
                    "first used here",
                );
                error.help("give each job its own id, and list all its predecessors in one row")
            }),
        }
        None
    }

    pub(super) fn set_label(&mut self, job: u32, label: &str) {
        if label != self.ids[job as usize] {
            self.labels.resize(self.labels.len().max(job as usize + 1), String::new());
            self.labels[job as usize] = label.to_owned();
        }
    }

    pub(super) fn unknown(&self, id: &str, place: Span) -> Diagnostic {
        let help = match nearest(id, self.ids.iter().map(|id| &**id)) {
            Some(near) => format!("did you mean {}?", quoted(near)),
            None => "add that job, or remove the link to it".into(),
        };
        self.text.error(place, format!("there is no job {}", quoted(id))).help(help)
    }

    /// Frees the index, once no more ids will be looked up.
    pub(super) fn drop_index(&mut self) {
        self.index = Index::default();
    }
}
