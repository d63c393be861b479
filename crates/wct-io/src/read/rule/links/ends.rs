//! Which columns of a table of links have their two ends.

use super::mentions::Finder;
use crate::diagnostic::{Diagnostic, Log};
use crate::read::heading::Heading;
use crate::read::options::Reader;
use crate::read::role::Role;
use crate::read::rule::part::{Part, SAMPLE};
use crate::read::table::Shape;
use crate::read::words;
use crate::setting::Flag;
use crate::text::quoted;

/// The question offers no more columns than this.
const MOST_OFFERED: usize = 4;

/// With no `own` column, that end is the job that the row stands inside.
pub(super) struct Ends {
    pub(super) own: Option<usize>,
    pub(super) other: usize,
    /// What the other end is to the own.
    pub(super) role: Role,
    /// Whether it is an arrow, which the caller may reverse.
    pub(super) is_arrow: bool,
}

impl Ends {
    pub(super) fn columns(&self) -> impl Iterator<Item = usize> {
        self.own.into_iter().chain([self.other])
    }

    /// The columns that say something else of a link.
    pub(super) fn rest(&self, part: &Part) -> impl Iterator<Item = usize> {
        let is_ignored = |at: &usize| part.roles.of(Role::Ignore).contains(at);
        (0..part.headings.len())
            .filter(move |at| !is_ignored(at) && self.columns().all(|end| end != *at))
    }
}

/// The ends by their roles, or else by which columns name jobs. `None` if the table holds no links,
/// or if that is a question. `owner` gives the job that a row stands inside.
pub(super) fn find(
    part: &Part,
    finder: &Finder,
    owner: impl Fn(u32) -> Option<u32>,
    reader: &Reader,
    log: &mut Log,
) -> Option<Ends> {
    let (table, roles) = (&part.table, &part.roles);
    let is_inside = table.has_parents();
    let job = |row: u32, at: usize| finder.whole(table.text_at(row, &[at]));
    let names_others = |&at: &usize| {
        let mut rows = table.columns[at].cells.iter().take(SAMPLE).map(|cell| cell.row);
        rows.any(|row| job(row, at).is_some_and(|job| Some(job) != owner(row)))
    };
    // Inside a job, a link is about that job, unless both its ends name others.
    if let ([from, ..], [to, ..]) = (roles.of(Role::From), roles.of(Role::To))
        && (!is_inside || names_others(from) && names_others(to))
    {
        let is_arrow = roles.is_arrow;
        return Some(Ends { own: Some(*from), other: *to, role: Role::Successors, is_arrow });
    }
    if let (Some(own), Some((other, role)), false) =
        (roles.names().next(), roles.links().next(), is_inside)
    {
        return Some(Ends { own: Some(own), other, role, is_arrow: false });
    }

    let list = Heading::new(table.tag.rsplit('.').next().unwrap_or_default());
    let mut naming = Vec::from_iter(free_columns(part).filter(names_others));
    if is_inside {
        // A link may name its job twice, as by id and by title.
        let first = naming.first().copied().unwrap_or_default();
        let adds = |at: usize, row: u32| job(row, at).is_some_and(|it| Some(it) != job(row, first));
        naming.retain(|&at| at == first || table.row_indices().any(|row| adds(at, row)));
        if let Some((other, role)) = other_end(part, &list, &naming, reader) {
            return Some(Ends { own: None, other, role, is_arrow: false });
        }
    } else {
        naming.retain(|&at| match part.headings[at].role() {
            Some(role) => matches!(role, Role::Id | Role::Label) || role.is_link(),
            None => !part.headings[at].is_harmless(),
        });
    }
    let is_settled = list.is_harmless() || reader.joins(&table.tag).is_some();
    let has_enough = naming.len() >= if is_inside { 1 } else { 2 };
    let is_called_so =
        table.shape == Shape::Links && list.speaks_of_links() && !table.rows.is_empty();
    if has_enough && !is_settled || is_called_so {
        log.ask(ask(part, &naming[..naming.len().min(MOST_OFFERED)], is_inside));
    }
    None
}

fn free_columns(part: &Part) -> impl Iterator<Item = usize> {
    let is_free = |at: &usize| {
        !part.roles.of(Role::Ignore).contains(at) && !part.headings[*at].is_in(&words::KIND_HEADER)
    };
    (0..part.headings.len()).filter(is_free)
}

/// For the objects in a job's `list`: the column that names the other job, and what that job is.
fn other_end(
    part: &Part,
    list: &Heading,
    naming: &[usize],
    reader: &Reader,
) -> Option<(usize, Role)> {
    let roles = &part.roles;
    if let Some(chosen) = roles.links().find(|&(_, role)| roles.is_chosen(role)) {
        return Some(chosen);
    }
    let role = list.role().filter(|&role| role.is_link() && !reader.waives(role))?;
    // A link's own id may be a job's by chance, so a column that is named like a link comes first.
    let mut named = roles.links().map(|(at, _)| at).chain(roles.of(Role::To).iter().copied());
    let column = match *naming {
        // A name that is no job's is a slip, and gets its own question.
        [] => named
            .chain(roles.names())
            .chain(free_columns(part))
            .find(|&at| free_columns(part).any(|it| it == at)),
        [only] => Some(only),
        _ => named.find(|at| naming.contains(at)),
    };
    column.zip(Some(role))
}

fn ask(part: &Part, naming: &[usize], is_inside: bool) -> Diagnostic {
    let table = &part.table;
    let message = format!("does {} hold links?", quoted(&table.tag));
    let mut question =
        naming.first().map_or(table.error(&message), |&at| table.error_in(at, message));
    for &at in naming {
        let name = table.spoken(at);
        question = if is_inside {
            (question.answer(
                format!("a job waits for its {name}"),
                [table.giving(Role::Predecessors, at)],
            ))
            .answer(format!("its {name} waits for it"), [table.giving(Role::Successors, at)])
        } else {
            question.answer_each(naming.iter().filter(|&&to| to != at).map(|&to| {
                let text = format!("{name} comes before {}", table.spoken(to));
                (text, [table.giving(Role::From, at), table.giving(Role::To, to)])
            }))
        };
    }
    question.answer("no", [Flag::SkipTable.with(&table.tag)])
}
