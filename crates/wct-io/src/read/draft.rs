//! Jobs as a file gives them, before their numbers are read and the graph is checked.

use std::borrow::Cow;

use wct::Keys;

use super::grid::{Cell, Form};
use super::roles::Role;
use super::unit::Unit;
use crate::diagnostic::{Diagnostic, Log};
use crate::source::{Span, Text};
use crate::text::{nearest, quoted};

/// A name for each job, and the way back from a name to its job.
#[derive(Clone, Default)]
pub(super) struct Names<'t> {
    keys: Keys<Cow<'t, str>>,
    /// The names so far count up from this, so finding one takes no index.
    first: Option<u32>,
}

/// The number that `name` spells in the usual way.
#[inline]
fn number(name: &str) -> Option<u32> {
    name.parse().ok().filter(|_| name == "0" || !name.starts_with(['0', '+']))
}

impl<'t> Names<'t> {
    #[inline]
    pub(super) fn find(&self, name: &str) -> Option<u32> {
        match self.first {
            Some(first) => number(name)?.checked_sub(first).filter(|&it| it < self.len() as u32),
            None => self.keys.find(name).filter(|_| !name.is_empty()).map(|job| job.get()),
        }
    }

    /// Gives the next job a name, which must be new or empty.
    #[inline]
    pub(super) fn push(&mut self, name: Cow<'t, str>) -> u32 {
        let first = number(&name).and_then(|number| number.checked_sub(self.len() as u32));
        self.first = first.filter(|_| self.len() == 0 || first == self.first);
        self.keys.push(name).get()
    }

    pub(super) fn of(&self, job: u32) -> &str {
        &self.keys.list()[job as usize]
    }

    pub(super) fn len(&self) -> usize {
        self.keys.list().len()
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &str> {
        self.keys.list().iter().map(|name| &**name)
    }
}

/// A kind of number that a job has.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Quantity {
    Duration,
    Weight,
    Release,
}

impl Quantity {
    pub(super) const ALL: [Self; 3] = [Self::Duration, Self::Weight, Self::Release];

    pub(super) fn role(self) -> Role {
        [Role::Duration, Role::Weight, Role::Release][self as usize]
    }

    pub(super) fn noun(self) -> &'static str {
        ["duration", "weight", "release date"][self as usize]
    }
}

/// Where the numbers of one column stand in the text.
#[derive(Default)]
pub(super) struct Numbers {
    /// The row of each is its job.
    pub(super) cells: Vec<Cell>,
    /// The unit that the header names.
    pub(super) unit: Option<Unit>,
    /// Whether a semicolon separates the fields, as where the comma is the decimal mark.
    pub(super) comma_is_likely: bool,
}

impl Numbers {
    pub(super) fn add(&mut self, job: u32, span: Span) {
        if !span.is_empty() {
            self.cells.push(Cell::new(job, span, Form::Text));
        }
    }
}

/// How far an entry of the file is a job.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Standing {
    Work,
    /// It marks a project's start or end, and weighs 0 unless it is given a weight.
    Dummy,
    /// It takes no time and only passes links on. It is left out unless it is given a weight.
    Junction,
    /// It is left out, whatever it is given.
    Done,
}

/// One job comes before another.
#[derive(Clone, Copy)]
pub(super) struct Link {
    pub(super) before: u32,
    pub(super) after: u32,
    pub(super) place: Span,
}

/// A link from a table of numbers to a job that has no row in it.
pub(super) struct LooseEnd {
    pub(super) job: u32,
    pub(super) role: Role,
    pub(super) name: String,
    pub(super) place: Span,
}

/// How the rows of a table of numbers find their jobs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Matching {
    IdThenLabel,
    /// The ids are numbers that a tool made up.
    Label,
    /// As by id, but a row that matches nothing is one more job: a list of links has no way to
    /// name a job without links.
    IdOrNewJob,
}

pub(super) struct Draft<'t> {
    pub(super) text: &'t Text,
    pub(super) ids: Names<'t>,
    /// Where each job is first named.
    pub(super) places: Vec<Span>,
    /// May be shorter than `ids`.
    labels: Vec<String>,
    /// May be shorter than `ids`; the rest are work.
    standings: Vec<Standing>,
    /// Whether people know the jobs by their labels and not by their ids.
    pub(super) opaque_ids: bool,
    /// Whether the file is a table, in which every job has a cell for each number.
    pub(super) has_columns: bool,
    /// For each [`Quantity`], its columns. A later one overrides an earlier one.
    numbers: [Vec<Numbers>; 3],
    pub(super) links: Vec<Link>,
    /// Whether [`link`](Self::link) turns the file's arcs round.
    pub(super) is_reversed: bool,
    pub(super) loose_ends: Vec<LooseEnd>,
    /// Other names that a job goes by.
    pub(super) aliases: Vec<(String, u32)>,
    pub(super) matching: Matching,
}

impl<'t> Draft<'t> {
    pub(super) fn new(text: &'t Text, is_reversed: bool) -> Self {
        Self {
            text,
            ids: Names::default(),
            places: Vec::new(),
            labels: Vec::new(),
            standings: Vec::new(),
            opaque_ids: false,
            has_columns: false,
            numbers: Default::default(),
            links: Vec::new(),
            is_reversed,
            loose_ends: Vec::new(),
            aliases: Vec::new(),
            matching: Matching::IdThenLabel,
        }
    }

    pub(super) fn len(&self) -> usize {
        self.ids.len()
    }

    pub(super) fn jobs(&self) -> std::ops::Range<u32> {
        0..self.len() as u32
    }

    /// Adds a job whose id is new.
    #[inline]
    pub(super) fn push(&mut self, id: Cow<'t, str>, place: Span) -> u32 {
        self.places.push(place);
        self.ids.push(id)
    }

    /// Adds a job that has no id in the file. It is called `name`, or as near as is free.
    pub(super) fn push_unnamed(&mut self, name: &str, place: Span) -> u32 {
        let (mut id, mut suffix) = (name.to_owned(), self.len());
        while self.ids.find(&id).is_some() {
            suffix += 1;
            id = format!("{name}#{suffix}");
        }
        self.push(id.into(), place)
    }

    /// Adds a job, unless its id is empty or taken.
    pub(super) fn define(&mut self, id: Cow<'t, str>, place: Span, log: &mut Log) -> Option<u32> {
        match self.ids.find(&id) {
            None if id.is_empty() => log.error(|| self.without_id(place)),
            None => return Some(self.push(id, place)),
            Some(first) => log.error(|| self.used_again(first, place)),
        }
        None
    }

    /// Adds an arc of the file.
    #[inline]
    pub(super) fn link(&mut self, tail: u32, head: u32, place: Span) {
        let (before, after) = if self.is_reversed { (head, tail) } else { (tail, head) };
        self.links.push(Link { before, after, place });
    }

    /// Adds an arc between `job` and `other`, which stands in its column of `role`.
    #[inline]
    pub(super) fn link_as(&mut self, role: Role, job: u32, other: u32, place: Span) {
        if role == Role::Predecessors {
            self.link(other, job, place);
        } else {
            self.link(job, other, place);
        }
    }

    pub(super) fn labels(&self) -> &[String] {
        &self.labels
    }

    pub(super) fn label(&self, job: u32) -> Option<&str> {
        self.labels.get(job as usize).map(String::as_str).filter(|label| !label.is_empty())
    }

    pub(super) fn set_label(&mut self, job: u32, label: &str) {
        if label != self.ids.of(job) {
            self.labels.resize(self.labels.len().max(job as usize + 1), String::new());
            self.labels[job as usize] = label.to_owned();
        }
    }

    pub(super) fn take_labels(&mut self) -> Vec<String> {
        std::mem::take(&mut self.labels)
    }

    #[inline]
    pub(super) fn standing(&self, job: u32) -> Standing {
        self.standings.get(job as usize).copied().unwrap_or(Standing::Work)
    }

    pub(super) fn set_standing(&mut self, job: u32, standing: Standing) {
        self.standings.resize(self.standings.len().max(job as usize + 1), Standing::Work);
        self.standings[job as usize] = standing;
    }

    pub(super) fn is_all_work(&self) -> bool {
        self.standings.is_empty()
    }

    pub(super) fn numbers(&mut self, quantity: Quantity) -> &mut Vec<Numbers> {
        &mut self.numbers[quantity as usize]
    }

    /// What people call `job`.
    pub(super) fn shown(&self, job: u32) -> &str {
        self.label(job).filter(|_| self.opaque_ids).unwrap_or(self.ids.of(job))
    }

    pub(super) fn without_id(&self, place: Span) -> Diagnostic {
        self.text.error(place, "this job has no id").help("give it one, or remove the row")
    }

    pub(super) fn used_again(&self, job: u32, place: Span) -> Diagnostic {
        let (text, first) = (self.text, self.places[job as usize]);
        let id = quoted(self.ids.of(job));
        Diagnostic::error(format!("the id {id} is already used on line {}", text.line(first).0))
            .mark(text, place, "used again")
            .mark(text, first, "first used here")
            .help("give each job its own id, and list all its predecessors in one row")
    }

    /// The error for a link to `id`, in a format that must name all its jobs.
    pub(super) fn unknown(&self, id: &str, place: Span) -> Diagnostic {
        self.unknown_in(self.text, id, place, "")
    }

    /// The error for a link to `id`, which stands in `text`. `otherwise` ends the advice.
    pub(super) fn unknown_in(
        &self,
        text: &Text,
        id: &str,
        place: Span,
        otherwise: &str,
    ) -> Diagnostic {
        let help = match nearest(id, self.ids.iter()) {
            Some(near) => format!("did you mean {}?", quoted(near)),
            None => format!("add that job, or remove the link to it{otherwise}"),
        };
        text.error(place, format!("there is no job {}", quoted(id))).help(help)
    }
}
