//! Lists in which each row is one link, and not one job.

use hashbrown::HashSet;

use super::mentions::{is_separator, says_nothing};
use super::survey::{Context, Purpose};
use crate::diagnostic::{Diagnostic, Log};
use crate::read::draft::{Draft, Matching};
use crate::read::grid::{Cell, Column, Form, Grid, Shape};
use crate::read::heading::link_ends;
use crate::read::roles::Role;
use crate::read::tools::planner;
use crate::text::{counted, listed, quoted};

/// The columns of a link's two ends: the job that comes first, and the one that waits.
pub(super) type Ends = [usize; 2];

/// The columns that are named like the ends of a link, or that are the halves of pairs.
pub(super) fn named_ends(grid: &Grid) -> Option<Ends> {
    if grid.has_pairs {
        Some([0, 1])
    } else {
        link_ends(grid.columns.iter().map(|column| &column.heading))
    }
}

/// Whether a name stands in both columns, as one does in any chain of two links.
pub(super) fn overlap(grid: &Grid, [first, second]: Ends) -> bool {
    let names = |at: usize| {
        grid.columns[at]
            .cells
            .iter()
            .flat_map(|cell| grid.text.at(cell.span).split([',', ';', ' ']))
    };
    let firsts: HashSet<&str> = names(first).filter(|name| !name.is_empty()).collect();
    names(second).any(|name| firsts.contains(name))
}

/// The ends of the links, if `grid` is a list of links.
pub(super) fn ends_of_list(grid: &Grid, context: Context) -> Option<Ends> {
    if grid.shape == Shape::Nodes || context.purpose == Purpose::Numbers || grid.rows.is_empty() {
        return None;
    }
    let role = |at: usize| {
        let column = &grid.columns[at];
        let chosen = context.choices.roles_of(&column.header).next();
        let is_keys = grid.id_column == Some(at);
        chosen
            .or(is_keys.then_some(Role::Id))
            .or(column.heading.role().filter(|&role| !context.choices.settles(role)))
    };
    let find = |wanted: Role| grid.filled().find(|&at| role(at) == Some(wanted));
    let is_chosen =
        context.choices.settles(Role::Predecessors) || context.choices.settles(Role::Successors);
    let named = named_ends(grid).filter(|_| !is_chosen && !context.choices.settles(Role::Id));
    let chosen = || {
        Some([find(Role::Predecessors)?, find(Role::Successors)?])
            .filter(|_| grid.filled().count() == 2)
    };
    if let Some(ends) =
        named.filter(|ends| ends.iter().all(|&at| role(at) != Some(Role::Ignore))).or_else(chosen)
    {
        let others: Vec<Role> =
            grid.filled().filter(|at| !ends.contains(at)).filter_map(role).collect();
        let has = |roles: &[Role]| others.iter().any(|role| roles.contains(role));
        let is_job_table = if has(&[Role::Id, Role::Label]) {
            // A link may have an id and a label too.
            let are_links = ends.iter().any(|&at| {
                grid.columns[at].heading.claim().is_some_and(|claim| claim.role.is_link())
            });
            are_links
                || has(&[Role::Duration, Role::Predecessors, Role::Successors])
                || !overlap(grid, ends)
        } else {
            role(ends[1]) == Some(Role::Label)
                && has(&[Role::Duration, Role::Predecessors, Role::Successors])
        };
        if !is_job_table {
            return Some(ends);
        }
    }
    let links = find(Role::Predecessors).or_else(|| find(Role::Successors))?;
    let ids = find(Role::Id).or_else(|| find(Role::Label))?;
    let ends = if role(links) == Some(Role::Predecessors) { [links, ids] } else { [ids, links] };
    (grid.filled().count() == 2 && names_more_jobs(grid, &grid.columns[ids], &grid.columns[links]))
        .then_some(ends)
}

/// In a table of jobs, some job has no link. If every row has one, and not all of them lead to a
/// row, then the rows are links.
fn names_more_jobs(grid: &Grid, ids: &Column, links: &Column) -> bool {
    let content = |cell: &Cell| grid.text.at(cell.span);
    if links.cells.len() != grid.rows.len() || links.cells.iter().any(|cell| cell.is_item) {
        return false;
    }
    let known: HashSet<&str> = ids.cells.iter().map(content).collect();
    let is_one_name = |name: &str| {
        let is_blank = says_nothing(name) || matches!(name, "0" | "-1");
        let is_list = name.contains(is_separator)
            && name.split(is_separator).any(|word| known.contains(word));
        !is_blank && !is_list && planner::split_link(name).is_none_or(|(id, _)| !known.contains(id))
    };
    let mut unknown =
        links.cells.iter().map(content).filter(|name| !known.contains(name)).peekable();
    unknown.peek().is_some() && unknown.all(is_one_name)
}

/// Makes a job of each name, and a link of each row.
pub(super) fn read_list<'t>(
    draft: &mut Draft<'t>,
    grid: &Grid<'t>,
    ends: Ends,
    context: Context,
    log: &mut Log,
) -> Result<(), Diagnostic> {
    let text = grid.text;
    check_other_columns(grid, &ends, context, log)?;
    let cells = || ends.iter().flat_map(|&at| &grid.columns[at].cells);
    if let Some(formula) = cells().find(|cell| cell.form == Form::Uncalculated) {
        return Err(formula.uncalculated(text));
    }
    // A name may hold a comma, so a cell is a list only if a part of it is a name elsewhere.
    let has_lists = cells().any(|cell| text.at(cell.span).contains([',', ';']));
    let whole_names: HashSet<&str> =
        cells().filter(|_| has_lists).map(|cell| text.at(cell.span)).collect();
    for (row, &place) in (0..).zip(&grid.rows) {
        let [tails, heads] = ends.map(|at| {
            let mut jobs = Vec::new();
            for cell in
                grid.columns[at].all_at(row).iter().filter(|cell| !says_nothing(text.at(cell.span)))
            {
                let parts = || {
                    text.at(cell.span)
                        .split([',', ';'])
                        .map(str::trim)
                        .filter(|part| !part.is_empty())
                };
                let is_list = cell.form == Form::Text
                    && parts().nth(1).is_some()
                    && parts().any(|part| whole_names.contains(part));
                let names = if is_list {
                    parts().map(Into::into).collect()
                } else {
                    vec![cell.value(text)]
                };
                jobs.extend(names.into_iter().map(|name| {
                    draft.ids.find(&name).unwrap_or_else(|| draft.push(name, cell.span))
                }));
            }
            jobs
        });
        if tails.len() > 1 && heads.len() > 1 {
            return Err(text
                .error(place, "this link has several jobs at both ends")
                .help("give each link a row"));
        }
        for &tail in &tails {
            heads.iter().for_each(|&head| draft.link(tail, head, place));
        }
    }
    draft.matching = Matching::IdOrNewJob;
    warn_of_slips(draft, grid, ends, log);
    let [first, second] = ends.map(|at| grid.columns[at].name());
    let meaning = if draft.is_reversed { "needs" } else { "comes before" };
    let jobs = counted(draft.len(), "job");
    log.notes.push(text.note(format!(
        "each row is read as a link among {jobs}: {first} {meaning} {second} (see --reverse-edges)"
    )));
    Ok(())
}

/// In a list of links every name is a job, so a slip makes a new one and cuts a link.
fn warn_of_slips(draft: &Draft, grid: &Grid, ends: Ends, log: &mut Log) {
    let text = grid.text;
    let place = |job: u32| draft.places[job as usize];
    let has_capitals = |job: &u32| draft.ids.of(*job).contains(char::is_uppercase);
    let twin = |job: u32| {
        let other = draft.ids.find(&draft.ids.of(job).to_lowercase())?;
        (other != job).then_some((job, other))
    };
    if let Some((job, other)) = draft.jobs().filter(has_capitals).find_map(twin) {
        let [name, other] = [job, other].map(|job| quoted(draft.ids.of(job)));
        log.notes.push(text.warning(place(job), format!("{name} and {other} are two jobs")));
    }
    // Under `id`, where none comes twice, the rows may have been meant as jobs.
    let is_ids = |at: &usize| grid.columns[*at].heading.role() == Some(Role::Id);
    let Some(ids) = ends.into_iter().find(is_ids).map(|at| &grid.columns[at].cells) else { return };
    let with_rows: HashSet<_> = ids.iter().map(|cell| cell.value(text)).collect();
    if with_rows.len() == ids.len()
        && let Some(job) = draft.jobs().find(|&job| !with_rows.contains(draft.ids.of(job)))
    {
        let message = format!("{} has no row, and is taken as a job", quoted(draft.ids.of(job)));
        log.notes.push(text.warning(place(job), message));
    }
}

/// A link has no duration, weight or kind that a plan could honour.
pub(super) fn check_other_columns(
    grid: &Grid,
    used: &[usize],
    context: Context,
    log: &mut Log,
) -> Result<(), Diagnostic> {
    let text = grid.text;
    let mut ignored = Vec::new();
    for at in grid.filled().filter(|at| !used.contains(at) && !context.ignores(&grid.columns[*at]))
    {
        let column = &grid.columns[at];
        let (heading, role) = (&column.heading, column.heading.role());
        let is_lag = heading.is_about_lags()
            || heading.has_word(&["delay", "wait"])
            || role == Some(Role::Duration);
        let is_kind = heading.has_word(&["type", "kind", "relation", "relationship"]);
        if (is_lag || is_kind)
            && let Some(cell) =
                column.cells.iter().find(|cell| !planner::is_no_lag(text.at(cell.span)))
        {
            let help = format!(
                "if {} does not matter, say {}",
                grid.spoken(at),
                Role::Ignore.option(&column.header)
            );
            return Err(planner::lag_error(text, cell.span, text.at(cell.span)).detail(help));
        }
        if role.is_some_and(Role::is_link) {
            let message =
                format!("{} holds more links, beside the two ends of each row", grid.spoken(at));
            return Err(text
                .error(column.place, message)
                .help("if the rows are jobs, say --column id=HEADER"));
        } else if role == Some(Role::Weight) {
            let message = format!(
                "{} belongs to the links, and is ignored: only jobs have weights",
                grid.spoken(at)
            );
            log.notes.push(
                text.warning(column.place, message).help("give the jobs' weights with --jobs"),
            );
        } else if !is_lag && !is_kind {
            ignored.push(column.name());
        }
    }
    if !ignored.is_empty() {
        let message =
            format!("ignored {}s of the links: {}", grid.shape.noun(), listed(ignored.into_iter()));
        log.notes.push(text.note(message));
    }
    Ok(())
}
