//! Accounts for the columns that got no role. Each is plainly harmless, or gets a warning, or stops
//! the run.

use std::cell::OnceCell;

use hashbrown::HashSet;

use super::edges::{named_ends, overlap};
use super::evidence::{Evidence, row_numbers};
use super::links::PATIENCE;
use super::mentions::Finder;
use super::survey::{Purpose, Roles, Survey, is_named_like_a_key};
use crate::diagnostic::{Diagnostic, Log};
use crate::read::draft::{Draft, Names, Quantity};
use crate::read::grid::{Column, Form, Shape};
use crate::read::heading::Strength;
use crate::read::numbers::written::holds_numbers;
use crate::read::roles::Role;
use crate::read::tools::planner;
use crate::text::{counted, listed, listed_in_full, quoted};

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
    let audit = Audit::new(draft, survey, roles);
    audit.refuse_formulas(&is_used)?;
    audit.refuse_implied_links(&unused)?;
    let by_id = OnceCell::new();
    for &at in &unused {
        audit.refuse_slip(at)?;
        if !grid.columns[at].is_empty() {
            audit.refuse_lags(at, log);
            audit.look_for_links(
                at,
                by_id.get_or_init(|| Finder::new(&draft.ids, draft.labels())),
                log,
            )?;
            audit.warn_of_done_jobs(at, log);
        }
    }
    audit.warn_of_second_numbering(log);
    audit.list(&unused, log);
    Ok(())
}

/// How likely it is that a column holds links.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Suspicion {
    None,
    Slight,
    Strong,
}

struct Audit<'a, 't> {
    draft: &'a Draft<'t>,
    survey: &'a Survey<'a, 't>,
    roles: &'a Roles,
    /// The two jobs of each link, the lower first.
    linked: OnceCell<HashSet<(u32, u32)>>,
    row_numbers: OnceCell<Names<'static>>,
}

impl<'a, 't> Audit<'a, 't> {
    fn new(draft: &'a Draft<'t>, survey: &'a Survey<'a, 't>, roles: &'a Roles) -> Self {
        Self { draft, survey, roles, linked: OnceCell::new(), row_numbers: OnceCell::new() }
    }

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

    /// Jobs may be linked by what they make and use, or by the events at which they start and end.
    fn refuse_implied_links(&self, unused: &[usize]) -> Result<(), Diagnostic> {
        let grid = self.survey.grid;
        let find = |words: &[&str]| {
            unused.iter().copied().find(|&at| self.column(at).heading.has_word(words))
        };
        let files =
            find(&["output", "outputs", "produces"]).zip(find(&["input", "inputs", "consumes"]));
        let is_event = |at: &usize| {
            self.column(*at).cells.iter().all(|cell| grid.text.at(cell.span).parse::<u32>().is_ok())
        };
        let events = named_ends(grid)
            .filter(|ends| ends.iter().all(|at| unused.contains(at) && is_event(at)));
        let files = files.map(<[usize; 2]>::from).filter(|ends| !ends.iter().all(is_event));
        let is_open = self.draft.links.is_empty()
            && self.lacks(Role::Predecessors)
            && self.survey.context.purpose != Purpose::Numbers;
        let Some(ends) = files.or(events).filter(|&ends| is_open && overlap(grid, ends)) else {
            return Ok(());
        };
        let [first, second] = ends.map(|at| self.column(at));
        let message = format!(
            "{} and {} share values, so they may link the jobs",
            first.name(),
            second.name()
        );
        let help = "list each job's predecessors; if there are none, say --column predecessors=";
        Err(grid.text.error(first.place, message).help(help))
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
        if column.heading.is_about_lags() || holds_kinds {
            for (place, content) in contents().filter(|(_, content)| !planner::is_no_lag(content)) {
                log.error(|| planner::lag_error(text, place, content));
            }
        }
    }

    fn look_for_links(&self, at: usize, by_id: &Finder, log: &mut Log) -> Result<(), Diagnostic> {
        let (grid, column, choices) =
            (self.survey.grid, self.column(at), self.survey.context.choices);
        let (heading, claim) = (&column.heading, column.heading.claim());
        let holds_a_number = heading.unit.is_some()
            || claim.is_some_and(|claim| !claim.role.is_link()) && holds_numbers(column, grid.text);
        let role = claim.map_or(Role::Predecessors, |claim| claim.role);
        if heading.is_harmless() || holds_a_number || choices.waives(role) && role.is_link() {
            return Ok(());
        }
        let Some((suspicion, evidence)) = self.suspicion(at, by_id) else { return Ok(()) };
        let Some(example) = evidence.example else { return Ok(()) };
        let names = format!(
            "{} names other jobs, as in {}",
            grid.spoken(at),
            quoted(grid.text.at(example.span))
        );
        // The caller has named other columns for its role.
        let is_replaced =
            claim.is_some_and(|claim| claim.role.is_link() && claim.strength <= Strength::Vague);
        let help = self.options(column);
        match suspicion {
            Suspicion::Strong if !is_replaced => {
                return Err(grid
                    .text
                    .error(example.span, format!("{names}, so it may hold links"))
                    .help(help));
            }
            Suspicion::None => {}
            _ => log.notes.push(
                grid.text
                    .warning(example.span, format!("{names}, but is not read as links"))
                    .help(help),
            ),
        }
        Ok(())
    }

    /// The options that say what a column is. Naming a column of links replaces the others of its
    /// role, so those are named again.
    fn options(&self, column: &Column) -> String {
        let option = |role: Role| {
            let others = self
                .roles
                .links
                .iter()
                .filter(|&&(_, own)| own == role)
                .map(|&(at, _)| self.column(at));
            let replaced = others
                .filter(|other| !other.heading.is_tracker_link() && other.heading.role().is_some());
            replaced
                .chain([column])
                .map(|column| role.option(&column.header))
                .collect::<Vec<_>>()
                .join(" ")
        };
        let mut lines = vec![
            format!("if they come first, say {}", option(Role::Predecessors)),
            format!("if they come later, say {}", option(Role::Successors)),
        ];
        if column.heading.has_word(&["parent", "epic"]) {
            lines.push(format!(
                "if they are summaries, say {}",
                Role::Outline.option(&column.header)
            ));
        }
        lines.push(format!("if it does not matter, say {}", Role::Ignore.option(&column.header)));
        lines.join("\n")
    }

    /// The strongest suspicion under any way of naming jobs. `None` if under one of them the column
    /// only repeats links that have been read.
    fn suspicion(&self, at: usize, by_id: &Finder) -> Option<(Suspicion, Evidence)> {
        let (survey, column) = (self.survey, self.column(at));
        let is_hinted = column.heading.hints_at_links();
        let patience = if is_hinted { usize::MAX } else { PATIENCE };
        let gather =
            |names: &Names| Evidence::gather(survey, at, &Finder::new(names, &[]), patience);
        let mut readings = vec![Evidence::gather(survey, at, by_id, patience)];
        // Some job has no link, so a column that is always filled needs no second look.
        let has_blanks = column.cells.len() < survey.grid.rows.len()
            || column.cells.iter().any(|cell| cell.is_item);
        if is_hinted || has_blanks {
            let keys = survey.keys(self.draft, self.roles).iter().filter(|key| key.column != at);
            readings.extend(
                keys.filter(|key| is_hinted || is_named_like_a_key(self.column(key.column)))
                    .map(|key| gather(&key.names)),
            );
            if survey.grid.shape == Shape::Table
                && readings.iter().all(|evidence| evidence.links.is_empty())
            {
                let evidence = gather(
                    self.row_numbers.get_or_init(|| row_numbers(survey, |row| row as usize + 1)),
                );
                let looks_back = evidence.links.iter().all(|link| link.before < link.after);
                readings.extend(
                    (is_hinted || looks_back && self.draft.links.is_empty()).then_some(evidence),
                );
            }
        }
        readings.retain(|evidence| !evidence.links.is_empty());
        if readings.iter().any(|evidence| evidence.is_complete() && self.repeats_links(evidence)) {
            return None;
        }
        readings
            .into_iter()
            .rev()
            .map(|evidence| (self.weigh(&evidence, column), evidence))
            .max_by_key(|(suspicion, _)| *suspicion)
    }

    fn repeats_links(&self, evidence: &Evidence) -> bool {
        let ends = |a: u32, b: u32| (a.min(b), a.max(b));
        let linked = self.linked.get_or_init(|| {
            self.draft.links.iter().map(|link| ends(link.before, link.after)).collect()
        });
        evidence.links.iter().all(|link| linked.contains(&ends(link.before, link.after)))
    }

    fn weigh(&self, evidence: &Evidence, column: &Column) -> Suspicion {
        let is_hinted = column.heading.hints_at_links();
        let is_mostly_jobs = 2 * evidence.whole >= evidence.cells;
        if evidence.has_words {
            // A job is no prerequisite of itself, so such a column groups jobs or describes them.
            let is_plausible = is_hinted || !evidence.names_own_job;
            return match evidence.whole {
                1.. if is_hinted || is_plausible && is_mostly_jobs => Suspicion::Strong,
                1.. if is_plausible => Suspicion::Slight,
                _ if is_hinted || evidence.has_phrases => Suspicion::Slight,
                _ => Suspicion::None,
            };
        }
        // Where ids are numbers, any small number names a job. But links have no cycle.
        if !is_mostly_jobs {
            return Suspicion::None;
        }
        if !evidence.is_acyclic(self.draft.len()) {
            let has_blanks = evidence.cells < self.draft.len();
            return if is_hinted && (has_blanks || evidence.has_lists) {
                Suspicion::Strong
            } else {
                Suspicion::None
            };
        }
        let has_decimal_commas =
            self.survey.grid.comma_is_likely && holds_numbers(column, self.survey.grid.text);
        let is_a_flag = evidence.has_zeros_as_blanks
            && evidence.links.iter().all(|link| link.before == evidence.links[0].before);
        if is_hinted || evidence.has_lists && !has_decimal_commas {
            Suspicion::Strong
        } else if !evidence.is_complete() || is_a_flag {
            Suspicion::None
        } else if self.roles.links.is_empty() && self.draft.links.is_empty() && evidence.cells > 1 {
            Suspicion::Strong
        } else {
            Suspicion::Slight
        }
    }

    fn warn_of_done_jobs(&self, at: usize, log: &mut Log) {
        let (grid, column) = (self.survey.grid, self.column(at));
        let mut done = self
            .survey
            .cells(at)
            .filter(|(_, cell)| planner::says_done(&column.heading, grid.text.at(cell.span)));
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
