//! Finds which rows summarise which others.
//!
//! A header such as `Outline Level` says so outright. Dotted ids, indented names and a column
//! `Level` only may mean that, so they count if the rows bear them out.

use hashbrown::HashMap;

use super::evidence::Evidence;
use super::mentions::Finder;
use super::survey::{Purpose, Roles, Survey};
use crate::diagnostic::{Diagnostic, Log};
use crate::read::draft::{Draft, Quantity};
use crate::read::grid::{Cell, Shape};
use crate::read::numbers::written::Rough;
use crate::read::roles::Role;
use crate::read::tools::planner::{self, Outline};
use crate::text::quoted;

/// An outline number of more parts than this is something else.
const DEEPEST_NUMBER: usize = 32;
/// An outline that no header announces has a subtask among this many first rows.
const FIRST_SUBTASK: usize = 10_000;
/// A spreadsheet may take `1.2` for a number, and write it with a decimal comma.
const DOTS: [char; 2] = ['.', ','];

/// For each job, the row that summarises it.
pub(super) type Parents = Vec<Option<u32>>;

/// `None` if no row is a summary.
pub(super) fn find<'t>(
    draft: &Draft<'t>,
    survey: &Survey<'_, 't>,
    roles: &mut Roles,
    log: &mut Log,
) -> Result<Option<Parents>, Diagnostic> {
    let (grid, context) = (survey.grid, survey.context);
    if context.purpose == Purpose::Numbers || context.choices.waives(Role::Outline) {
        return Ok(None);
    }
    let rows = Rows { draft, survey, roles };
    if !grid.nested_rows.is_empty() {
        let message = "objects that hold subtasks are summaries: they are not work, and their links bind their subtasks";
        log.notes.push(grid.text.note(message));
        return Ok(Some(rows.by_nesting()));
    }
    let open = || grid.filled().filter(|&at| !context.ignores(&grid.columns[at]));
    let flags = open().find(|&at| planner::flags_summaries(&grid.columns[at], grid.text));
    let chosen = open().find(|&at| context.choices.gives(Role::Outline, &grid.columns[at].header));
    let named =
        open().filter_map(|at| Some((planner::outline_kind(&grid.columns[at].heading)?, at)));
    let stated = match chosen {
        Some(at) => Some((at, rows.by_chosen_column(at)?)),
        None => {
            let mut named: Vec<_> = named.collect();
            named.sort_unstable();
            let read = |(kind, at): (Outline, usize)| match kind {
                Outline::Level => Some((at, rows.by_level(at)?)),
                Outline::Number | Outline::Code => Some((at, rows.by_number(at))),
            };
            let all: Vec<_> = named.into_iter().take(3).filter_map(read).collect();
            all.into_iter().min_by_key(|(_, parents)| !has_summaries(parents))
        }
    };
    // A `WBS` may only number the jobs, and does so if subtasks wait for a summary that is too short.
    let is_code = |at: usize| {
        chosen.is_none() && planner::outline_kind(&grid.columns[at].heading) == Some(Outline::Code)
    };
    let found = match stated {
        Some((at, parents)) if is_code(at) && rows.links_a_summary_to_its_subtask(&parents) => {
            rows.accepts(at, &parents, rows.fit(&parents))?.then_some((at, parents))
        }
        Some(found) => Some(found),
        None => rows.implied(flags)?,
    };
    if let Some(flags) = flags {
        rows.check_flags(flags, found.as_ref().map(|(_, parents)| parents))?;
    }
    let described = open().filter(|&at| planner::outline_kind(&grid.columns[at].heading).is_some());
    roles.settled.extend(described.chain(flags).chain(found.as_ref().map(|&(at, _)| at)));
    let Some((at, parents)) = found.filter(|(_, parents)| has_summaries(parents)) else {
        return Ok(None);
    };
    let message = format!(
        "by {}, rows such as {} are summaries: they are not work, and their links bind their subtasks",
        grid.spoken(at),
        quoted(draft.ids.of(parents.iter().flatten().copied().next().unwrap_or(0)))
    );
    log.notes.push(grid.text.note(message));
    Ok(Some(parents))
}

fn has_summaries(parents: &Parents) -> bool {
    parents.iter().any(Option::is_some)
}

/// For each job, whether it has subtasks.
fn summaries(parents: &Parents) -> Vec<bool> {
    let mut is_summary = vec![false; parents.len()];
    parents.iter().flatten().for_each(|&parent| is_summary[parent as usize] = true);
    is_summary
}

/// How well the durations of the supposed summaries fit those of their subtasks, the worst first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    No,
    /// Each lies between the longest subtask and their sum.
    Possible,
    /// Each is missing, or is the sum of several subtasks.
    Sure,
}

struct Rows<'a, 't> {
    draft: &'a Draft<'t>,
    survey: &'a Survey<'a, 't>,
    roles: &'a Roles,
}

impl Rows<'_, '_> {
    fn content(&self, cell: Cell) -> &str {
        self.survey.grid.text.at(cell.span)
    }

    fn by_chosen_column(&self, at: usize) -> Result<Parents, Diagnostic> {
        let (grid, column) = (self.survey.grid, &self.survey.grid.columns[at]);
        let is_own_name = self.roles.ids.contains(&at) || self.roles.labels.contains(&at);
        let names_parents =
            column.heading.has_word(&["parent", "epic"]) || column.cells.len() < grid.rows.len();
        let candidates = [
            (names_parents && !is_own_name).then(|| self.by_parent_id(at)).flatten(),
            Some(self.by_number(at)),
            (!is_own_name && !names_parents).then(|| self.by_level(at)).flatten(),
            Some(self.by_indentation(at)),
        ];
        candidates.into_iter().flatten().find(has_summaries).ok_or_else(|| {
            grid.text
                .error(column.place, format!("{} makes no row a summary of others", grid.spoken(at)))
                .help("it should hold levels, numbers like 1.2, indented names, or the id of each row's parent")
        })
    }

    fn by_nesting(&self) -> Parents {
        let mut parents = vec![None; self.draft.len()];
        for &(inner, outer) in &self.survey.grid.nested_rows {
            if let Some(job) = self.survey.job(inner) {
                parents[job as usize] = self.survey.job(outer);
            }
        }
        parents
    }

    /// A parent that has no row, such as an epic outside an export, is none.
    fn by_parent_id(&self, at: usize) -> Option<Parents> {
        let keys =
            self.survey.keys(self.draft, self.roles).iter().map(|key| Finder::new(&key.names, &[]));
        let finders = [Finder::new(&self.draft.ids, self.draft.labels())].into_iter().chain(keys);
        let evidence = finders
            .map(|finder| Evidence::gather(self.survey, at, &finder, usize::MAX))
            .find(|evidence| evidence.whole > 0)?;
        let mut parents = vec![None; self.draft.len()];
        evidence.links.iter().for_each(|link| parents[link.after as usize] = Some(link.before));
        Some(parents)
    }

    /// The parent of `1.2.3` is `1.2`, or else `1`, wherever its row is. `1.0` is the same as `1`.
    fn by_number(&self, at: usize) -> Parents {
        let numbers = || {
            let cells = self.survey.cells(at);
            cells.map(|(job, cell)| {
                (self.content(cell).trim_end_matches('.').trim_end_matches(".0"), job)
            })
        };
        let mut parents = vec![None; self.draft.len()];
        if !numbers().any(|(number, _)| number.contains(DOTS)) {
            return parents;
        }
        let mut jobs = HashMap::new();
        numbers().for_each(|(number, job)| _ = jobs.entry(number).or_insert(job));
        for (number, job) in numbers() {
            let mut prefixes =
                number.rmatch_indices(DOTS).take(DEEPEST_NUMBER).map(|(dot, _)| &number[..dot]);
            // MS Project numbers the summary of the whole project 0.
            let project =
                jobs.get("0").filter(|&&project| project != job && !self.roles.ids.contains(&at));
            parents[job as usize] =
                prefixes.find_map(|prefix| jobs.get(prefix)).or(project).copied();
        }
        parents
    }

    fn by_level(&self, at: usize) -> Option<Parents> {
        let level = |(job, cell): (u32, Cell)| {
            Some((job, self.content(cell).trim_end_matches(".0").parse().ok()?))
        };
        let mut levels: Vec<(u32, usize)> =
            self.survey.cells(at).map(level).collect::<Option<_>>()?;
        // A planner's ids count its rows, so they restore the outline of a table that was sorted.
        let number = |job: u32| self.draft.ids.of(job).parse::<u64>().ok();
        let descends_gently =
            levels.windows(2).all(|pair| pair[1].1 <= pair[0].1.saturating_add(1));
        let starts_at_top = levels.iter().all(|&(_, level)| level >= levels[0].1);
        let is_sorted = levels.is_sorted_by_key(|&(_, level)| level);
        if (is_sorted || !descends_gently || !starts_at_top)
            && levels.iter().all(|&(job, _)| number(job).is_some())
        {
            levels.sort_by_key(|&(job, _)| number(job));
        }
        Some(self.nest(levels))
    }

    fn by_indentation(&self, at: usize) -> Parents {
        let body = &self.survey.grid.text.body;
        let indent = |cell: Cell| {
            let is_space = |c: &char| matches!(c, ' ' | '\u{a0}');
            let before = body[..cell.span.start as usize].chars().rev().take_while(is_space);
            before.count() + self.content(cell).chars().take_while(is_space).count()
        };
        let width = |cell: Cell| indent(cell) + self.content(cell).trim_start().chars().count();
        let mut widths = self.survey.cells(at).map(|(_, cell)| width(cell));
        let first = widths.next();
        // Names that all end at the same place are only aligned to the right.
        if widths.all(|width| Some(width) == first) {
            return vec![None; self.draft.len()];
        }
        self.nest(self.survey.cells(at).map(|(job, cell)| (job, indent(cell))))
    }

    /// A row's parent is the last row above it of a lower level.
    fn nest(&self, levels: impl IntoIterator<Item = (u32, usize)>) -> Parents {
        let mut parents = vec![None; self.draft.len()];
        let mut open: Vec<(u32, usize)> = Vec::new();
        for (job, level) in levels {
            while open.pop_if(|(_, above)| *above >= level).is_some() {}
            if let Some(&(parent, _)) = open.last() {
                parents[job as usize] = Some(parent);
            }
            open.push((job, level));
        }
        parents
    }

    /// An outline that no header announces. `flags` is a column that marks the summaries.
    fn implied(&self, flags: Option<usize>) -> Result<Option<(usize, Parents)>, Diagnostic> {
        let grid = self.survey.grid;
        if grid.shape != Shape::Table {
            return Ok(None);
        }
        let is_dotted = |&&at: &&usize| {
            let cells = &grid.columns[at].cells;
            let has_dot = |cell: &Cell| self.content(*cell).bytes().any(|byte| byte == b'.');
            let is_number = |cell: &Cell| {
                self.content(*cell).bytes().all(|byte| byte.is_ascii_digit() || byte == b'.')
            };
            cells.iter().take(FIRST_SUBTASK).any(has_dot) && cells.iter().all(is_number)
        };
        let is_level = |&at: &usize| {
            ["level", "indent", "niveau", "nivel", "ebene"]
                .contains(&&*grid.columns[at].heading.key)
        };
        let names = self.roles.labels.first().or(self
            .roles
            .ids
            .first()
            .filter(|_| self.roles.ids_are_names));
        let is_used = self.roles.used(grid.columns.len());
        let is_free = |at: usize| !is_used[at] && !self.survey.context.ignores(&grid.columns[at]);
        let unnamed = grid.filled().find(|&at| is_free(at) && self.starts_like_an_outline(at));
        let numbered = self.roles.ids.iter().chain(&unnamed).filter(is_dotted);
        let numbered = numbered.map(|&at| (at, self.by_number(at)));
        let levelled = grid.filled().filter(is_level).take(1);
        let levelled = levelled.filter_map(|at| Some((at, self.by_level(at)?)));
        let indented = names.map(|&at| (at, self.by_indentation(at)));
        for (at, parents) in
            numbered.chain(levelled).chain(indented).filter(|(_, parents)| has_summaries(parents))
        {
            let fit = match flags {
                Some(flags) if self.check_flags(flags, Some(&parents)).is_ok() => Fit::Sure,
                Some(_) => Fit::No,
                None if self.links_a_summary_to_its_subtask(&parents) => Fit::No,
                None if is_level(&at) && self.weighs_a_summary(&parents) => {
                    self.fit(&parents).min(Fit::Possible)
                }
                None => self.fit(&parents),
            };
            if self.accepts(at, &parents, fit)? {
                return Ok(Some((at, parents)));
            }
        }
        Ok(None)
    }

    /// Whether the outline of the column `at` counts. If it only may, the user must say.
    fn accepts(&self, at: usize, parents: &Parents, fit: Fit) -> Result<bool, Diagnostic> {
        if fit != Fit::Possible {
            return Ok(fit == Fit::Sure);
        }
        let grid = self.survey.grid;
        let summary = parents.iter().flatten().copied().next().unwrap_or(0);
        let message =
            format!("by {}, this row may be a summary of others, and not work", grid.spoken(at));
        let option = Role::Outline.option(&grid.columns[at].header);
        let help = format!("say {option} if it is, or --column outline= if every row is a job");
        Err(grid.text.error(self.draft.places[summary as usize], message).help(help))
    }

    /// Whether the first cell with a dot is like `2.1`, and stands below `2`.
    fn starts_like_an_outline(&self, at: usize) -> bool {
        let mut pairs = self.survey.grid.columns[at].cells.windows(2).take(FIRST_SUBTASK);
        pairs.find(|pair| self.content(pair[1]).contains('.')).is_some_and(|pair| {
            self.content(pair[1]).strip_suffix(".1") == Some(self.content(pair[0]))
        })
    }

    /// No planner allows that. Such levels are depths in the graph, and such numbers are just names.
    fn links_a_summary_to_its_subtask(&self, parents: &Parents) -> bool {
        self.draft.links.iter().any(|link| {
            parents[link.after as usize] == Some(link.before)
                || parents[link.before as usize] == Some(link.after)
        })
    }

    fn weighs_a_summary(&self, parents: &Parents) -> bool {
        let Some(at) = self.roles.of(Quantity::Weight) else { return false };
        let is_summary = summaries(parents);
        self.survey
            .cells(at)
            .any(|(job, cell)| is_summary[job as usize] && self.content(cell) != "0")
    }

    fn fit(&self, parents: &Parents) -> Fit {
        #[derive(Clone, Copy, Default)]
        struct Subtasks {
            count: usize,
            longest: f64,
            sum: f64,
        }
        let Some(at) = self.roles.of(Quantity::Duration) else { return Fit::No };
        let mut durations = vec![None; parents.len()];
        for (job, cell) in self.survey.cells(at) {
            durations[job as usize] =
                Rough::of(cell, self.survey.grid.text).map(|number| number.value);
        }
        let mut subtasks = vec![Subtasks::default(); parents.len()];
        for (parent, duration) in parents.iter().zip(&durations) {
            if let Some(parent) = parent {
                let (own, duration) = (&mut subtasks[*parent as usize], duration.unwrap_or(0.0));
                *own = Subtasks {
                    count: own.count + 1,
                    longest: own.longest.max(duration),
                    sum: own.sum + duration,
                };
            }
        }
        // One subtask as long as the row above it may be chance.
        let has_several = subtasks.iter().any(|own| own.count > 1);
        let fit = |(own, duration): (&Subtasks, &Option<f64>)| match *duration {
            None => Fit::Sure,
            Some(duration) if has_several && (duration - own.sum).abs() <= 1e-9 * duration => {
                Fit::Sure
            }
            Some(duration) if has_several && (own.longest..=own.sum).contains(&duration) => {
                Fit::Possible
            }
            Some(_) => Fit::No,
        };
        subtasks
            .iter()
            .zip(&durations)
            .filter(|(own, _)| own.count > 0)
            .map(fit)
            .min()
            .unwrap_or(Fit::No)
    }

    /// The rows that the column `flags` marks as summaries must be those that have subtasks.
    fn check_flags(&self, flags: usize, parents: Option<&Parents>) -> Result<(), Diagnostic> {
        let grid = self.survey.grid;
        let is_summary = parents.map_or_else(|| vec![false; self.draft.len()], summaries);
        let mut cells = self.survey.cells(flags);
        let Some((job, cell)) = cells.find(|&(job, cell)| {
            planner::flag(self.content(cell)) != Some(is_summary[job as usize])
        }) else {
            return Ok(());
        };
        let message = if is_summary[job as usize] {
            "this row has subtasks, but is not marked as a summary"
        } else {
            "this row is marked as a summary, but nothing says which rows are its subtasks"
        };
        let help = "export all rows in their order, with Outline Level or Outline Number; to read every row as a job, say --column outline=";
        Err(grid.text.error(cell.span, message).help(help))
    }
}
