//! What a column, a key in JSON or an attribute in DOT is for.

use std::fmt;
use std::str::FromStr;

/// What a column holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// What a job is called, and what links refer to.
    Id,
    /// A name to show beside the id.
    Label,
    /// How long a job takes.
    Duration,
    /// What each unit of time costs until a job ends.
    Weight,
    /// The time before which a job cannot start.
    Release,
    /// The jobs that a job waits for.
    Predecessors,
    /// The jobs that wait for a job.
    Successors,
    /// Which rows summarise which: a level, an outline number, an indented name or a parent's id.
    Outline,
    /// The unit of the row's times.
    Unit,
    /// A status, a flag, a progress or a date that says whether a job is done.
    Done,
    /// The date or time from which a job lasts until one of the next two.
    Start,
    /// The end. A date without a time is the last day of the job.
    Finish,
    /// The same, where such a date is the first day after the job.
    Until,
    /// The end of a link that comes first. Beside durations, the events that a job starts from.
    From,
    /// The other end, or the events that a job leads to.
    To,
    /// Nothing that matters to the plan, whatever it looks like.
    Ignore,
}

impl Role {
    pub(super) const ALL: [Self; 16] = [
        Self::Id,
        Self::Label,
        Self::Duration,
        Self::Weight,
        Self::Release,
        Self::Predecessors,
        Self::Successors,
        Self::Outline,
        Self::Unit,
        Self::Done,
        Self::Start,
        Self::Finish,
        Self::Until,
        Self::From,
        Self::To,
        Self::Ignore,
    ];
    pub(super) const NUMBERS: [Self; 3] = [Self::Duration, Self::Weight, Self::Release];
    pub(super) const LINKS: [Self; 2] = [Self::Predecessors, Self::Successors];

    pub(super) fn is_number(self) -> bool {
        Self::NUMBERS.contains(&self)
    }

    pub(super) fn is_link(self) -> bool {
        Self::LINKS.contains(&self)
    }
}

/// Its name in lower case.
impl fmt::Display for Role {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&format!("{self:?}").to_lowercase())
    }
}

/// Reads its name, in any case. The error lists the names.
impl FromStr for Role {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let is_it = |role: &Self| role.to_string().eq_ignore_ascii_case(name.trim());
        let names = || Self::ALL.map(|role| role.to_string()).join(", ");
        Self::ALL.into_iter().find(is_it).ok_or_else(|| format!("the roles are {}", names()))
    }
}
