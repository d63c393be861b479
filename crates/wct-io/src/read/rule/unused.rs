//! Accounts for the columns that got no role. Each is plainly harmless, or gets a warning, or stops
//! the run.

use super::survey::{Purpose, Roles, Survey, is_named_like_a_key};
use super::suspects::Suspects;
use crate::diagnostic::{Diagnostic, Log};
use crate::read::draft::{Draft, Quantity};
use crate::read::grid::{Cell, Column, Form, Shape};
use crate::read::heading::Heading;
use crate::read::numbers::written::holds_numbers;
use crate::read::roles::Role;
use crate::read::tools::planner;
use crate::text::{counted, listed, listed_in_full};

/// A table that lies on its side has its headers in the first rows.
const MOST_TURNED_HEADERS: usize = 10;

pub(super) fn account_for<'t>(
    draft: &Draft<'t>,
    survey: &Survey<'_, 't>,
    roles: &Roles,
    log: &mut Log,
) -> Result<(), Diagnostic> {
    let grid = survey.grid;
    let is_used = roles.used(grid.columns.len());
    let unused: Vec<usize> = (0..is_used.len())
        .filter(|&at| !is_used[at] && !survey.context.ignores(&grid.columns[at]))
        .collect();
    let audit = Audit { draft, survey, roles };
    let suspects = Suspects::new(draft, survey, roles);
    audit.refuse_formulas(&is_used)?;
    audit.refuse_turned_table(&unused)?;
    suspects.refuse_implied_links(&unused)?;
    for &at in &unused {
        audit.refuse_slip(at)?;
        if !grid.columns[at].is_empty() {
            audit.refuse_lags(at, log);
            suspects.look_for_links(at, log)?;
            audit.warn_of_done_jobs(at, log);
            audit.warn_of_priority_words(at, log);
        }
    }
    audit.warn_of_second_numbering(log);
    audit.list(&unused, log);
    Ok(())
}

struct Audit<'a, 't> {
    draft: &'a Draft<'t>,
    survey: &'a Survey<'a, 't>,
    roles: &'a Roles,
}

impl<'a> Audit<'a, '_> {
    fn column(&self, at: usize) -> &'a Column {
        &self.survey.grid.columns[at]
    }

    /// Whether no column has this role, and the caller has not said so.
    fn lacks(&self, role: Role) -> bool {
        let is_taken = match Quantity::ALL.into_iter().find(|quantity| quantity.role() == role) {
            Some(quantity) => self.roles.of(quantity).is_some(),
            None => self.roles.links.iter().any(|&(_, own)| own == role),
        };
        !is_taken && !self.survey.context.choices.settles(role)
    }

    /// A formula without its value may be anything, so it must be in a column that does not matter.
    fn refuse_formulas(&self, is_used: &[bool]) -> Result<(), Diagnostic> {
        let matters = |&at: &usize| {
            let is_link = self.column(at).heading.hints_at_links()
                && !self.survey.context.ignores(self.column(at));
            is_used[at] && !self.roles.labels.contains(&at) || is_link
        };
        let mut cells =
            self.survey.grid.filled().filter(matters).flat_map(|at| self.survey.cells(at));
        let formula = cells.find(|(_, cell)| cell.form == Form::Uncalculated);
        formula.map_or(Ok(()), |(_, cell)| Err(cell.uncalculated(self.survey.grid.text)))
    }

    /// A table with a column for each job has its headers where the ids should be.
    fn refuse_turned_table(&self, unused: &[usize]) -> Result<(), Diagnostic> {
        let grid = self.survey.grid;
        if grid.shape != Shape::Table || unused.is_empty() || !self.lacks(Role::Duration) {
            return Ok(());
        }
        let is_header = |&job: &u32| {
            ["duration", "predecessors"].contains(&&*Heading::new(self.draft.ids.of(job)).key)
        };
        let Some(job) = self.draft.jobs().take(MOST_TURNED_HEADERS).find(is_header) else {
            return Ok(());
        };
        let message = "this looks like a header, so the jobs may be in the columns";
        let help =
            "turn the table so that each job has a row; if this is a job, say --column duration=";
        Err(grid.text.error(self.draft.places[job as usize], message).help(help))
    }

    fn refuse_slip(&self, at: usize) -> Result<(), Diagnostic> {
        let (grid, column) = (self.survey.grid, self.column(at));
        let fits = |role: &Role| role.is_link() || holds_numbers(column, grid.text);
        let misspelt = column.heading.misspelt_role().filter(|_| column.heading.claim().is_none());
        let Some(role) = misspelt.filter(|&role| self.lacks(role)).filter(fits) else {
            return Ok(());
        };
        let help = format!(
            "rename it, or say {}; to leave it out, say --column {role}=",
            role.option(&column.header)
        );
        Err(grid
            .text
            .error(column.place, format!("{} looks like a slip for `{role}`", grid.spoken(at)))
            .help(help))
    }

    fn refuse_lags(&self, at: usize, log: &mut Log) {
        let (text, column) = (self.survey.grid.text, self.column(at));
        let contents = || column.cells.iter().map(|cell| (cell.span, text.at(cell.span)));
        let holds_kinds = !self.draft.links.is_empty()
            && contents().all(|(_, content)| planner::is_kind_of_link(content));
        let has_links = !self.draft.links.is_empty()
            || !self.roles.links.is_empty()
            || self.survey.context.purpose != Purpose::Whole;
        if column.heading.is_about_lags() && has_links || holds_kinds {
            for (place, content) in contents().filter(|(_, content)| !planner::is_no_lag(content)) {
                log.error(|| planner::lag_error(text, place, content));
            }
        }
    }

    fn warn_of_done_jobs(&self, at: usize, log: &mut Log) {
        let (grid, column) = (self.survey.grid, self.column(at));
        let Some(says_done) = planner::test_for_done(&column.heading) else { return };
        let mut done = self.survey.cells(at).filter(|(_, cell)| says_done(grid.text.at(cell.span)));
        if self.survey.context.purpose != Purpose::Numbers
            && let Some((_, first)) = done.next()
        {
            log.once("done", || {
                let jobs = counted(1 + done.count(), "job");
                let message = format!(
                    "{} marks {jobs} as done or dropped, but every job is planned",
                    grid.spoken(at)
                );
                let help = format!(
                    "leave such jobs out with --done, or say {}",
                    Role::Ignore.option(&column.header)
                );
                grid.text.warning(first.span, message).help(help)
            });
        }
    }

    fn warn_of_priority_words(&self, at: usize, log: &mut Log) {
        let (grid, column) = (self.survey.grid, self.column(at));
        let is_open = self.lacks(Role::Weight)
            && self.survey.context.purpose != Purpose::Graph
            && !column.heading.describes_jobs();
        let is_level = |cell: &Cell| planner::is_priority_word(grid.text.at(cell.span));
        if is_open && column.cells.iter().all(is_level) {
            let message = format!("{} may hold priorities, but is not read", grid.spoken(at));
            let help = format!(
                "to use it, say {} --priorities High=3,Low=1; if no job has a weight, say --column weight=",
                Role::Weight.option(&column.header)
            );
            log.notes.push(grid.text.warning(column.place, message).help(help));
        }
    }

    /// MS Project's links use the column `ID`, and not `Unique ID`.
    fn warn_of_second_numbering(&self, log: &mut Log) {
        let Some(ids) = self.roles.ids.first().map(|&at| self.column(at)) else { return };
        let is_risky = ids.heading.key == "uniqueid"
            && !self.survey.context.choices.settles(Role::Id)
            && !self.draft.links.is_empty();
        let differs = |(row, job): (u32, u32)| {
            self.draft.ids.of(job).parse().is_ok_and(|number: u32| number != row + 1)
        };
        if is_risky && self.survey.rows().any(differs) {
            let message = format!(
                "links are taken to name jobs by {}, though MS Project's count rows",
                ids.name()
            );
            log.notes.push(
                self.survey.grid.text.warning(ids.place, message).help("export the column ID too"),
            );
        }
    }

    /// Names the columns that are left out. Those with numbers could matter, so none of them is hidden.
    fn list(&self, unused: &[usize], log: &mut Log) {
        let (grid, context) = (self.survey.grid, self.survey.context);
        let shown = unused
            .iter()
            .map(|&at| self.column(at))
            .filter(|column| !column.is_empty() || !column.heading.words.is_empty());
        let (numeric, others): (Vec<&Column>, Vec<&Column>) =
            shown.partition(|column| holds_numbers(column, grid.text));
        let (hinted, others): (Vec<_>, Vec<_>) = others
            .into_iter()
            .partition(|column| !column.is_empty() && column.heading.hints_at_links());
        let names =
            |columns: &[&Column]| columns.iter().map(|column| column.name()).collect::<Vec<_>>();
        let noun = grid.shape.noun();
        let could_matter = [names(&hinted), names(&numeric)].concat();
        let all = match (could_matter.len(), others.len()) {
            (0, 0) => return,
            (_, 0) => listed_in_full(&could_matter),
            (0, _) => listed(names(&others).into_iter()),
            (_, 1) => listed_in_full(&[could_matter, names(&others)].concat()),
            _ => format!("{}, {}", could_matter.join(", "), listed(names(&others).into_iter())),
        };
        log.notes.push(grid.text.note(format!("ignored {noun}s: {all} (see --column)")));

        let has_default = |role: Role| match role {
            Role::Duration => context.reader.default_duration.is_some(),
            _ => context.reader.default_weight.is_some(),
        };
        let is_open = |&role: &Role| {
            context.purpose != Purpose::Graph && self.lacks(role) && !has_default(role)
        };
        let Some(role) = [Role::Duration, Role::Weight].into_iter().find(is_open) else { return };
        let could_be = |column: &&Column| {
            let content = |at: usize| grid.text.at(column.cells[at].span);
            let varies = (1..column.cells.len()).any(|at| content(at) != content(0));
            let heading = &column.heading;
            let is_other =
                heading.is_harmless() || is_named_like_a_key(column) || heading.claim().is_some();
            varies
                && !is_other
                && (role == Role::Duration || !heading.is_derived() && heading.unit.is_none())
        };
        let candidates: Vec<&Column> = numeric.into_iter().filter(could_be).collect();
        if let Some(first) = candidates.first() {
            let message = format!(
                "no {noun} is named like the {role}, but there are numbers in {}",
                listed_in_full(&names(&candidates))
            );
            let help = format!(
                "to use them, say {}; if none is the {role}, say --column {role}=",
                role.option(&first.header)
            );
            log.notes.push(grid.text.warning(first.place, message).help(help));
        }
    }
}
