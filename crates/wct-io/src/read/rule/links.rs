//! Reads the columns of links. They name jobs by id, or else by another column or by row number.

use std::ops::ControlFlow;

use super::evidence::{Evidence, Zeros, row_numbers};
use super::mentions::{Finder, Mention};
use super::survey::{Context, Purpose, Roles, Survey};
use crate::diagnostic::{Diagnostic, Log};
use crate::read::draft::{Draft, Link, LooseEnd, Names};
use crate::read::grid::{Cell, Column, Form, Shape};
use crate::read::heading::Strength;
use crate::read::roles::Role;
use crate::read::tools::planner;
use crate::source::{Span, Text};
use crate::text::quoted;

/// A column that names no job in this many cells does not hold links.
pub(super) const PATIENCE: usize = 1000;

const OUTSIDE: &str = "; if it is done or elsewhere, say --skip-unknown-links";

pub(super) fn read<'t>(
    draft: &mut Draft<'t>,
    survey: &Survey<'_, 't>,
    roles: &mut Roles,
    log: &mut Log,
) -> Result<(), Diagnostic> {
    let by_id = Finder::new(&draft.ids, draft.labels());
    adopt_likely_columns(&by_id, survey, roles, log);
    let mut found = Found::default();
    for &(column, role) in &roles.links {
        if survey.grid.columns[column].cells.iter().any(|cell| cell.form == Form::Uncalculated) {
            continue;
        }
        let other_names = other_names(draft, &by_id, survey, roles, column, log)?;
        let by_other_name = other_names.as_ref().map(|names| Finder::new(names, &[]));
        let finder = by_other_name.as_ref().unwrap_or(&by_id);
        let reading = Reading { draft, finder, text: survey.grid.text, context: survey.context };
        let zeros = Zeros::of(survey, column);
        found.links.reserve(estimated_links(&survey.grid.columns[column], survey.grid.text));
        for (job, cell) in survey.cells(column) {
            if zeros.is_blank(reading.text.at(cell.span), finder) {
                log.once("zero", || {
                    let zero = quoted(reading.text.at(cell.span));
                    reading
                        .text
                        .note(format!("the link {zero} is taken to mean that there is none"))
                });
            } else {
                reading.links(job, role, cell, &mut found, log);
            }
        }
    }
    found.add_to(draft);
    Ok(())
}

/// A little more than the words in `column`, by a sample of its cells. A word takes two bytes of the text.
fn estimated_links(column: &Column, text: &Text) -> usize {
    const SAMPLES: usize = 997;
    let step = column.cells.len() / SAMPLES + 1;
    let words = |cell: &Cell| {
        let bytes = text.at(cell.span).bytes().take(10_000);
        1 + bytes.filter(|byte| matches!(byte, b' ' | b',' | b';')).count()
    };
    let sampled: usize = column.cells.iter().step_by(step).map(words).sum();
    (sampled * step * 9 / 8).min(text.body.len() / 2)
}

/// A column such as `upstream` holds links if its cells name jobs.
fn adopt_likely_columns(by_id: &Finder, survey: &Survey, roles: &mut Roles, log: &mut Log) {
    let (grid, context) = (survey.grid, survey.context);
    let is_used = roles.used(grid.columns.len());
    for at in grid.filled().filter(|&at| !is_used[at]) {
        let column = &grid.columns[at];
        let Some(claim) = column.heading.claim().filter(|claim| claim.role.is_link()) else {
            continue;
        };
        let is_open = !context.choices.waives(claim.role)
            && context.choices.roles_of(&column.header).next().is_none();
        if claim.strength == Strength::Likely && is_open {
            let evidence = Evidence::gather(survey, at, by_id, PATIENCE);
            if evidence.whole > 0 && !evidence.names_own_job {
                roles.links.push((at, claim.role));
                log.notes.push(grid.text.note(format!(
                    "{} is taken as the {}",
                    grid.spoken(at),
                    claim.role
                )));
            }
        }
    }
}

/// The links that have been read, while the draft is still borrowed for its names.
#[derive(Default)]
pub(super) struct Found {
    /// As the file has them, before any reversal.
    pub(super) links: Vec<Link>,
    loose_ends: Vec<LooseEnd>,
}

impl Found {
    pub(super) fn add_to(mut self, draft: &mut Draft) {
        if draft.is_reversed {
            self.links
                .iter_mut()
                .for_each(|link| std::mem::swap(&mut link.before, &mut link.after));
        }
        // The columns of a table usually hold all its links, and then need no copy.
        if draft.links.is_empty() {
            draft.links = self.links;
        } else {
            draft.links.append(&mut self.links);
        }
        draft.loose_ends.append(&mut self.loose_ends);
    }
}

/// Reads cells of `text` that name the jobs of `draft`.
pub(super) struct Reading<'a, 't> {
    pub(super) draft: &'a Draft<'t>,
    pub(super) finder: &'a Finder<'a, 't>,
    pub(super) text: &'a Text,
    pub(super) context: Context<'a>,
}

impl Reading<'_, '_> {
    /// Adds the links of `job` in a cell of this role.
    #[inline]
    pub(super) fn links(&self, job: u32, role: Role, cell: Cell, found: &mut Found, log: &mut Log) {
        self.jobs(cell, log, |other, name, place| match other {
            Some(other) if role == Role::Predecessors => {
                found.links.push(Link { before: other, after: job, place })
            }
            Some(other) => found.links.push(Link { before: job, after: other, place }),
            None => found.loose_ends.push(LooseEnd { job, role, name: name.into(), place }),
        });
    }

    /// Calls `each` with the jobs that `cell` names, and the text and place of each name. Only in a
    /// table of numbers may a name lack its job.
    #[inline]
    pub(super) fn jobs(
        &self,
        cell: Cell,
        log: &mut Log,
        mut each: impl FnMut(Option<u32>, &str, Span),
    ) {
        let content = self.finder.content(cell, self.text);
        self.finder.read(&content, cell.is_item, |run, mention| {
            let place = self.text.span_of(run, cell.span);
            match mention {
                Mention::Job(job) => each(Some(job), run, place),
                Mention::Unknown if self.context.purpose == Purpose::Numbers => {
                    each(None, run, place)
                }
                _ => {
                    if let Some(job) = self.remark(run, mention, place, log) {
                        each(Some(job), run, place);
                    }
                }
            }
            if log.is_full() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
    }

    /// Says what is assumed of a mention, and returns its job; or says what is wrong with it.
    #[cold]
    fn remark(&self, run: &str, mention: Mention, place: Span, log: &mut Log) -> Option<u32> {
        let text = self.text;
        match mention {
            Mention::Job(_) => {}
            Mention::Compound(_) => log.once("words", || {
                let message = format!(
                    "{} is read as one id, though each of its words is an id too",
                    quoted(run)
                );
                text.warning(place, message)
                    .help("rename the job, or list those words in another order")
            }),
            Mention::Loose(job) => log.once("loose", || {
                let (name, id) = (quoted(run), quoted(self.draft.ids.of(job)));
                text.warning(
                    place,
                    format!("{name} is taken to mean the job {id}, and other links likewise"),
                )
            }),
            Mention::Lag(_) => {
                log.error(|| planner::lag_error(text, place, run));
                return None;
            }
            Mention::LinkWord | Mention::Unknown if self.context.reader.skip_unknown_links => {
                log.once("skipped", || {
                    text.note(format!(
                        "links to what is no job here, such as {}, are left out",
                        quoted(run)
                    ))
                });
            }
            Mention::LinkWord | Mention::Unknown => {
                log.error(|| self.draft.unknown_in(text, run, place, OUTSIDE))
            }
        }
        mention.job()
    }
}

/// The names that the links of `column` use, if none of them is an id.
fn other_names<'t>(
    draft: &Draft<'t>,
    by_id: &Finder,
    survey: &Survey<'_, 't>,
    roles: &Roles,
    column: usize,
    log: &mut Log,
) -> Result<Option<Names<'t>>, Diagnostic> {
    let (grid, text) = (survey.grid, survey.grid.text);
    let names_a_job = |(_, cell): (u32, Cell)| {
        let mut is_named = false;
        by_id.read(&by_id.content(cell, text), cell.is_item, |_, mention| {
            is_named = mention.job().is_some();
            if is_named { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        is_named
    };
    if grid.columns[column].is_empty() || survey.cells(column).take(PATIENCE).any(names_a_job) {
        return Ok(None);
    }
    let fit = |names: &Names| {
        Some(Evidence::gather(survey, column, &Finder::new(names, &[]), 0))
            .filter(Evidence::is_complete)
    };
    let links = grid.spoken(column);
    let has_dots = survey.cells(column).any(|(_, cell)| text.at(cell.span).contains('.'));
    let keys = survey.keys(draft, roles).iter().filter_map(|key| Some((key, fit(&key.names)?)));
    // A planner's own links count rows, whatever other numbers its rows have.
    let (last_resorts, keys): (Vec<_>, Vec<_>) = keys.partition(|(key, _)| {
        !has_dots && planner::is_second_numbering(&grid.columns[key.column].heading)
    });
    if keys.is_empty()
        && let Some(names) = by_row_number(draft, survey, column, &fit, log)?
    {
        return Ok(Some(names));
    }
    let keys = if keys.is_empty() { last_resorts } else { keys };
    let Some((key, evidence)) = keys.first() else { return Ok(None) };
    let named = &grid.columns[key.column];
    if let Some((rival, _)) = keys.iter().find(|(_, other)| !other.agrees_with(evidence)) {
        let rival = &grid.columns[rival.column];
        let message = format!("{links} could name jobs by {} or by {}", named.name(), rival.name());
        let help =
            format!("say {} or {}", Role::Id.option(&named.header), Role::Id.option(&rival.header));
        return Err(text.error(grid.columns[column].place, message).help(help));
    }
    log.notes.push(text.note(format!("{links} names jobs by their {}", named.name())));
    Ok(Some(key.names.clone()))
}

/// Row numbers that fit the links. Planners count the jobs from 1, so that is tried first. Then come
/// a spreadsheet's own row numbers, and a program's count from 0.
fn by_row_number(
    draft: &Draft,
    survey: &Survey,
    column: usize,
    fit: &impl Fn(&Names) -> Option<Evidence>,
    log: &mut Log,
) -> Result<Option<Names<'static>>, Diagnostic> {
    let (grid, text) = (survey.grid, survey.grid.text);
    // Beside ids that are numbers, a link to none of them is a mistake.
    if grid.shape == Shape::Nodes || draft.ids.iter().all(|id| id.parse::<u64>().is_ok()) {
        return Ok(None);
    }
    let from_one = || row_numbers(survey, |row| row as usize + 1);
    let with_blanks = || {
        let (mut gaps, mut blanks) = (grid.gaps.iter().peekable(), 0);
        row_numbers(survey, |row| {
            while let Some((_, count)) = gaps.next_if(|(after, _)| *after <= row) {
                blanks += *count as usize;
            }
            row as usize + 1 + blanks
        })
    };
    let by_line = || row_numbers(survey, |row| text.line(grid.rows[row as usize]).0);
    let from_zero = || row_numbers(survey, |row| row as usize);
    let counts: &[&dyn Fn() -> Names<'static>] = match grid.shape {
        Shape::Table => &[&from_one, &with_blanks, &by_line, &from_zero],
        _ => &[&from_zero, &from_one],
    };
    let fitting = |count: &&dyn Fn() -> Names<'static>| {
        let names = count();
        fit(&names).map(|evidence| (names, evidence))
    };
    let Some((names, evidence)) = counts.iter().find_map(fitting) else { return Ok(None) };
    let links = grid.spoken(column);
    let help = "add a column `id` that holds the numbers that the links use";
    let blanks_matter = || {
        fit(&from_one())
            .zip(fit(&with_blanks()))
            .is_some_and(|(one, other)| !one.agrees_with(&other))
    };
    if !grid.gaps.is_empty() && blanks_matter() {
        let message =
            format!("{links} holds row numbers, which may or may not count the blank rows");
        return Err(text.error(grid.columns[column].place, message).help(help));
    }
    let first = evidence.links[0];
    let (number, id) = (quoted(names.of(first.before)), quoted(draft.ids.of(first.before)));
    let message = format!("{links} is taken to hold row numbers, so that {number} is {id}");
    log.notes.push(text.warning(first.place, message).help(format!("if that is wrong, {help}")));
    Ok(Some(names))
}
