//! What a column, a key in JSON or an attribute in DOT is for.

use std::fmt;
use std::str::FromStr;

use super::heading::{Heading, Strength};
use crate::text::{printable, shortened};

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
    /// Nothing that matters to the plan, whatever it looks like.
    Ignore,
}

const NAMES: [(Role, &str); 9] = [
    (Role::Id, "id"),
    (Role::Label, "label"),
    (Role::Duration, "duration"),
    (Role::Weight, "weight"),
    (Role::Release, "release"),
    (Role::Predecessors, "predecessors"),
    (Role::Successors, "successors"),
    (Role::Outline, "outline"),
    (Role::Ignore, "ignore"),
];

impl Role {
    /// The role that this header names, if any. A reader also looks at the column's cells.
    pub fn of_header(header: &str) -> Option<Self> {
        let claim = Heading::new(header).claim()?;
        (claim.strength <= Strength::Likely).then_some(claim.role)
    }

    pub(super) fn is_link(self) -> bool {
        matches!(self, Self::Predecessors | Self::Successors)
    }

    /// The option that gives this role to the column `header`, as it is typed in a shell.
    pub(super) fn option(self, header: &str) -> String {
        let header = shortened(header, 100);
        if header.chars().all(|c| c.is_alphanumeric() || "_-.".contains(c)) {
            format!("--column {self}={header}")
        } else {
            format!("--column {self}='{}'", printable(&header).replace('\'', r"'\''"))
        }
    }
}

/// Its name in lower case.
impl fmt::Display for Role {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(NAMES[*self as usize].1)
    }
}

/// Reads its name, in any case. The error lists the names.
impl FromStr for Role {
    type Err = &'static str;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        let found = NAMES.iter().find(|(_, own)| own.eq_ignore_ascii_case(name.trim()));
        found.map(|&(role, _)| role).ok_or(
            "the roles are id, label, duration, weight, release, predecessors, successors, \
             outline and ignore",
        )
    }
}

/// The columns that a caller has named.
#[derive(Clone, Debug, Default)]
pub(super) struct Choices(pub(super) Vec<(Role, String)>);

impl Choices {
    /// Whether the caller has said where this role is, or that it is nowhere.
    pub(super) fn settles(&self, role: Role) -> bool {
        self.0.iter().any(|(own, _)| *own == role)
    }

    /// Whether the caller has said that no column has this role.
    pub(super) fn waives(&self, role: Role) -> bool {
        self.0.iter().any(|(own, header)| *own == role && header.is_empty())
    }

    /// The roles that were given to the column `header`.
    pub(super) fn roles_of(&self, header: &str) -> impl Iterator<Item = Role> {
        let is_it = move |name: &str| {
            !name.is_empty() && name.trim().to_lowercase() == header.trim().to_lowercase()
        };
        self.0.iter().filter(move |(_, name)| is_it(name)).map(|&(role, _)| role)
    }

    pub(super) fn gives(&self, role: Role, header: &str) -> bool {
        self.roles_of(header).any(|own| own == role)
    }
}
