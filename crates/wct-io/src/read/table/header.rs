//! Finds a table's separator and its header, below any title.

use crate::diagnostic::{Diagnostic, Log};
use crate::read::roles::{Heading, PRIORITY_NOTE, Role, assign, is_link, role_name};
use crate::source::{Span, Text};
use crate::syntax::csv::{Field, Rows, candidates};
use crate::text::{listed, quoted};

/// The header must be among this many rows that are not blank.
const SEARCHED_ROWS: usize = 50;
/// Excel's limit.
const MOST_COLUMNS: usize = 16_384;

pub(super) struct Header<'t> {
    /// Stands after the header.
    pub(super) rows: Rows<'t>,
    pub(super) fields: Vec<Field>,
    pub(super) roles: Vec<Option<Role>>,
}

impl<'t> Header<'t> {
    /// The first row with most known names, under any separator.
    pub(super) fn search(text: &'t Text, chosen: &[(Role, String)]) -> Option<Self> {
        let (mut best, mut fields) = (None::<Self>, Vec::new());
        for mut rows in candidates(text) {
            for _ in 0..SEARCHED_ROWS {
                if !rows.next(&mut fields).unwrap_or(false) || fields.len() > MOST_COLUMNS {
                    break;
                }
                let names: Vec<_> = fields.iter().map(|field| text.at(field.span(text))).collect();
                let header = Self {
                    rows: rows.clone(),
                    fields: fields.clone(),
                    roles: assign(&names, chosen),
                };
                // A row with numbers in it is data, whatever its jobs are called.
                let is_data = best.is_some()
                    && names.iter().any(|name| name.parse::<f64>().is_ok())
                    && header.score().0 < 3;
                if !is_data && header.score() > best.as_ref().map_or((0, usize::MAX), Self::score) {
                    best = Some(header);
                }
            }
        }
        best
    }

    /// How many roles it has, and whether it has more than one column.
    pub(super) fn score(&self) -> (usize, usize) {
        let mut roles: Vec<u8> = self.roles.iter().flatten().map(|&role| role as u8).collect();
        roles.sort_unstable();
        roles.dedup();
        (roles.len(), self.fields.len().min(2))
    }

    pub(super) fn column(&self, role: Role) -> Option<usize> {
        self.roles.iter().position(|&other| other == Some(role))
    }

    pub(super) fn find(
        text: &'t Text,
        chosen: &[(Role, String)],
        log: &mut Log,
    ) -> Result<Self, Diagnostic> {
        let mut header = Self::search(text, chosen).ok_or_else(|| {
            let start = text.body.len() - text.body.trim_start().len();
            text.error(Span::new(start, text.body.len()), "no header was found")
                .help("start with id,duration,weight,predecessors, or name the columns like --column id=HEADER")
        })?;
        let spans: Vec<Span> = header.fields.iter().map(|field| field.span(text)).collect();
        let whole = Span { start: spans[0].start, end: spans[spans.len() - 1].end };
        if let Some((role, name)) =
            chosen.iter().find(|(role, name)| !name.is_empty() && header.column(*role).is_none())
        {
            let headers = listed(
                spans.iter().map(|&span| quoted(text.at(span))).collect::<Vec<_>>().into_iter(),
            );
            let message =
                format!("there is no column {} for the {}", quoted(name), role_name(*role));
            return Err(text.error(whole, message).help(format!("the columns are {headers}")));
        }
        if header.column(Role::Id).is_none() {
            if header.roles[0].is_some() {
                return Err(text
                    .error(whole, "no column holds the ids of the jobs")
                    .help("add a column `id`, or name one with --column id=HEADER"));
            }
            header.roles[0] = Some(Role::Id);
            log.notes.push(text.note(format!(
                "the first column, {}, is taken as the ids",
                quoted(text.at(spans[0]))
            )));
        }
        let headings: Vec<_> = spans.iter().map(|&span| Heading::new(text.at(span))).collect();
        let mut ignored = Vec::new();
        for (at, heading) in headings
            .iter()
            .enumerate()
            .filter(|&(at, _)| header.roles[at].is_none() && !spans[at].is_empty())
        {
            let name = quoted(text.at(spans[at]));
            let is_open = |role: Role| {
                header.column(role).is_none() && chosen.iter().all(|entry| entry.0 != role)
            };
            if let Some(role) = heading
                .misspelt_role()
                .filter(|&role| heading.role().is_none() && is_open(role))
                .map(role_name)
            {
                let help = format!(
                    "rename it, or say --column {role}={}; to leave it out, say --column {role}=",
                    text.at(spans[at]).escape_debug()
                );
                return Err(text
                    .error(spans[at], format!("the column {name} looks like a slip for `{role}`"))
                    .help(help));
            }
            let is_twin = |other: &usize| {
                headings[*other].key == heading.key && headings[*other].unit == heading.unit
            };
            if heading.role().is_some()
                && (0..at)
                    .filter(|&other| header.roles[other].is_some_and(|role| !is_link(role)))
                    .any(|other| is_twin(&other))
            {
                return Err(text
                    .error(spans[at], format!("there are two columns {name}"))
                    .help("rename or remove one"));
            }
            ignored.push(name);
        }
        if !ignored.is_empty() {
            log.notes.push(
                text.note(format!(
                    "ignored columns: {} (see --column)",
                    listed(ignored.into_iter())
                )),
            );
        }
        if header.column(Role::Weight).is_some_and(|at| headings[at].key.starts_with("prio")) {
            log.notes.push(text.note(PRIORITY_NOTE));
        }
        Ok(header)
    }
}
