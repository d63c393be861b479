//! Looks for links in the columns that got no role. A link must never be dropped, and a column of
//! grades or of crew sizes must not stop the run because its values are ids too.

use std::cell::OnceCell;

use hashbrown::HashSet;

use super::edges::{named_ends, overlap};
use super::evidence::{Evidence, row_numbers};
use super::links::PATIENCE;
use super::mentions::{Finder, says_nothing};
use super::survey::{Purpose, Roles, Survey, is_named_like_a_key};
use crate::diagnostic::{Diagnostic, Log};
use crate::read::draft::{Draft, Names};
use crate::read::grid::{Column, Shape};
use crate::read::heading::Strength;
use crate::read::numbers::written::holds_numbers;
use crate::read::roles::Role;
use crate::read::tools::planner;
use crate::text::quoted;

/// How likely it is that a column holds links.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Suspicion {
    None,
    /// It is worth a warning.
    Slight,
    /// It stops the run.
    Strong,
}

pub(super) struct Suspects<'a, 't> {
    draft: &'a Draft<'t>,
    survey: &'a Survey<'a, 't>,
    roles: &'a Roles,
    by_id: OnceCell<Finder<'a, 't>>,
    /// The two jobs of each link, the lower first.
    linked: OnceCell<HashSet<(u32, u32)>>,
    row_numbers: OnceCell<Names<'static>>,
}

impl<'a, 't> Suspects<'a, 't> {
    pub(super) fn new(draft: &'a Draft<'t>, survey: &'a Survey<'a, 't>, roles: &'a Roles) -> Self {
        let (by_id, linked, row_numbers) = Default::default();
        Self { draft, survey, roles, by_id, linked, row_numbers }
    }

    fn column(&self, at: usize) -> &'a Column {
        &self.survey.grid.columns[at]
    }

    fn by_id(&self) -> &Finder<'a, 't> {
        self.by_id.get_or_init(|| Finder::new(&self.draft.ids, self.draft.labels()))
    }

    /// Whether the file has shown no place for links so far.
    fn lacks_links(&self) -> bool {
        self.roles.links.is_empty() && self.draft.links.is_empty()
    }

    /// Links that no single column shows.
    pub(super) fn refuse_implied_links(&self, unused: &[usize]) -> Result<(), Diagnostic> {
        let (grid, context) = (self.survey.grid, self.survey.context);
        let has_own_column = self.roles.links.iter().any(|&(_, role)| role == Role::Predecessors);
        if !self.draft.links.is_empty()
            || has_own_column
            || context.choices.settles(Role::Predecessors)
            || context.purpose == Purpose::Numbers
        {
            return Ok(());
        }
        let (column, message) = if let Some(ends) = self.shared_values(unused) {
            let [first, second] = ends.map(|at| self.column(at).name());
            (ends[0], format!("{first} and {second} share values, so they may link the jobs"))
        } else if let Some(at) = self.matrix(unused) {
            (at, format!("{} is named after a job, so it may link the jobs", grid.spoken(at)))
        } else {
            return Ok(());
        };
        let help = "list each job's predecessors; if there are none, say --column predecessors=";
        Err(grid.text.error(self.column(column).place, message).help(help))
    }

    /// Jobs may be linked by what they make and use, or by the events at which they start and end.
    fn shared_values(&self, unused: &[usize]) -> Option<[usize; 2]> {
        let grid = self.survey.grid;
        let find = |words: &[&str]| {
            let is_it = |column: &Column| {
                column.heading.has_word(words) && !holds_numbers(column, grid.text)
            };
            unused.iter().copied().find(|&at| is_it(self.column(at)))
        };
        let files =
            find(&["output", "outputs", "produces"]).zip(find(&["input", "inputs", "consumes"]));
        let is_event = |at: &usize| {
            self.column(*at).cells.iter().all(|cell| grid.text.at(cell.span).parse::<u32>().is_ok())
        };
        let events = named_ends(grid)
            .filter(|ends| ends.iter().all(|at| unused.contains(at) && is_event(at)));
        files.map(<[usize; 2]>::from).or(events).filter(|&ends| overlap(grid, ends))
    }

    /// The first column of an adjacency matrix. The numbered days of a Gantt chart are none.
    fn matrix(&self, unused: &[usize]) -> Option<usize> {
        let is_job = |&at: &usize| self.draft.ids.find(&self.column(at).header).is_some();
        let columns: Vec<usize> = unused.iter().copied().filter(is_job).collect();
        let is_number = |at: usize| self.column(at).header.parse::<u64>().is_ok();
        let is_numbered = is_number(*columns.first()?);
        let fits = match self.survey.grid.shape {
            Shape::Table if is_numbered => {
                let numbered = unused.iter().filter(|&&at| is_number(at)).count();
                columns.len() == self.draft.len().max(2) && numbered == columns.len()
            }
            Shape::Table => 2 * columns.len() >= self.draft.len().max(4),
            Shape::Objects => 2 * columns.len() >= self.draft.len(),
            Shape::Nodes => false,
        };
        fits.then_some(columns[0])
    }

    pub(super) fn look_for_links(&self, at: usize, log: &mut Log) -> Result<(), Diagnostic> {
        let (grid, column) = (self.survey.grid, self.column(at));
        let (heading, claim) = (&column.heading, column.heading.claim());
        let link_claim = claim.filter(|claim| claim.role.is_link());
        // The `(s)` of `Gate(s)` is a plural.
        let is_measure = heading.unit.is_some() && !column.header.ends_with("(s)")
            || claim.is_some() && link_claim.is_none()
            || heading.names_an_amount()
            || heading.describes_jobs();
        let role = claim.map_or(Role::Predecessors, |claim| claim.role);
        if is_measure && holds_numbers(column, grid.text)
            || role.is_link() && self.survey.context.choices.waives(role)
        {
            return Ok(());
        }
        let readings = self.readings(at);
        if readings.iter().any(|evidence| evidence.is_complete() && self.repeats_links(evidence)) {
            return Ok(());
        }
        let weighed = readings.iter().rev().map(|evidence| (self.weigh(evidence, at), evidence));
        let (suspicion, example) = match weighed.max_by_key(|(suspicion, _)| *suspicion) {
            Some((suspicion, Evidence { example: Some(example), .. })) => (suspicion, example),
            _ => {
                self.warn_of_unreadable_links(at, log);
                return Ok(());
            }
        };
        let content = quoted(grid.text.at(example.span));
        let names = format!("{} names other jobs, as in {content}", grid.spoken(at));
        // The caller has named other columns for its role.
        let is_replaced = link_claim.is_some_and(|claim| claim.strength <= Strength::Vague);
        match suspicion {
            Suspicion::None => {}
            Suspicion::Strong if !is_replaced => {
                let error = grid.text.error(example.span, format!("{names}, so it may hold links"));
                return Err(error.help(self.options(column)));
            }
            _ => {
                let message = format!("{names}, but is not read as links");
                log.notes.push(grid.text.warning(example.span, message).help(self.options(column)));
            }
        }
        Ok(())
    }

    /// A column that is called links, and names no job, may still mean some.
    fn warn_of_unreadable_links(&self, at: usize, log: &mut Log) {
        let (grid, column) = (self.survey.grid, self.column(at));
        let says_something =
            |content: &str| !says_nothing(content) && planner::flag(content).is_none();
        if column.heading.speaks_of_links()
            && self.lacks_links()
            && let Some(cell) =
                column.cells.iter().find(|cell| says_something(grid.text.at(cell.span)))
        {
            let content = quoted(grid.text.at(cell.span));
            let message =
                format!("{} is not read as links, since {content} is no job", grid.spoken(at));
            log.notes.push(grid.text.warning(cell.span, message).help(self.options(column)));
        }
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

    /// The column's links under each way of naming jobs that gives any.
    fn readings(&self, at: usize) -> Vec<Evidence> {
        let (survey, column) = (self.survey, self.column(at));
        let is_hinted = column.heading.hints_at_links();
        let patience = if is_hinted { usize::MAX } else { PATIENCE };
        let gather =
            |names: &Names| Evidence::gather(survey, at, &Finder::new(names, &[]), patience);
        let mut readings = vec![Evidence::gather(survey, at, self.by_id(), patience)];
        // Some job has no link, so a column that is always filled needs no second look.
        if is_hinted || self.has_blanks(at) && !column.heading.describes_jobs() {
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
                if is_hinted || evidence.looks_back() && self.draft.links.is_empty() {
                    readings.push(evidence);
                }
            }
        }
        readings.retain(|evidence| !evidence.links.is_empty());
        readings
    }

    fn has_blanks(&self, at: usize) -> bool {
        let cells = &self.column(at).cells;
        cells.len() < self.survey.grid.rows.len() || cells.iter().any(|cell| cell.is_item)
    }

    /// Whether the column to its left holds links, and has some wherever this one has a cell.
    fn follows_links(&self, at: usize) -> bool {
        self.roles.links.iter().any(|&(links, _)| links + 1 == at)
            && self.column(at).cells.iter().all(|cell| self.column(at - 1).at(cell.row).is_some())
    }

    fn repeats_links(&self, evidence: &Evidence) -> bool {
        let ends = |a: u32, b: u32| (a.min(b), a.max(b));
        let linked = self.linked.get_or_init(|| {
            self.draft.links.iter().map(|link| ends(link.before, link.after)).collect()
        });
        evidence.links.iter().all(|link| linked.contains(&ends(link.before, link.after)))
    }

    fn weigh(&self, evidence: &Evidence, at: usize) -> Suspicion {
        let heading = &self.column(at).heading;
        let is_always_about_jobs = evidence.naming == evidence.cells && !evidence.names_own_job;
        if heading.is_loose_relation() {
            // Redmine lists `Blocks #2` among the related issues.
            if evidence.has_phrases { Suspicion::Strong } else { Suspicion::None }
        } else if heading.describes_jobs() {
            // A separator without its quotes may have pushed a link into it.
            let is_spilled = self.follows_links(at) && evidence.is_complete() && evidence.has_words;
            if evidence.has_phrases || is_spilled { Suspicion::Slight } else { Suspicion::None }
        } else if heading.speaks_of_links() && is_always_about_jobs {
            Suspicion::Strong
        } else if evidence.has_words {
            self.weigh_words(evidence, at)
        } else {
            self.weigh_numbers(evidence, at)
        }
    }

    fn weigh_words(&self, evidence: &Evidence, at: usize) -> Suspicion {
        let is_hinted = self.column(at).heading.hints_at_links();
        match evidence.whole {
            1.. if is_hinted => Suspicion::Strong,
            // A job is no prerequisite of itself, so such a column groups jobs or describes them.
            1.. if !evidence.names_own_job => {
                // A column of links leaves some job without any, and says so in one way.
                let has_root = self.has_blanks(at) || self.ways_to_name_no_job(at) <= 1;
                let is_mostly_jobs = 2 * evidence.whole >= evidence.cells;
                if is_mostly_jobs && has_root && evidence.is_acyclic(self.draft.len()) {
                    Suspicion::Strong
                } else {
                    Suspicion::Slight
                }
            }
            _ if is_hinted || evidence.has_phrases => Suspicion::Slight,
            _ => Suspicion::None,
        }
    }

    /// How many different cells of a column are words that name no job.
    fn ways_to_name_no_job(&self, at: usize) -> usize {
        let mut others = HashSet::new();
        for (job, cell) in self.survey.cells(at).take(PATIENCE) {
            let content = self.survey.grid.text.at(cell.span);
            if !says_nothing(content) && !Evidence::default().add(job, cell, content, self.by_id())
            {
                others.insert(content);
            }
        }
        others.len()
    }

    /// Where ids are numbers, any small number names a job. But links have no cycle.
    fn weigh_numbers(&self, evidence: &Evidence, at: usize) -> Suspicion {
        let (grid, column) = (self.survey.grid, self.column(at));
        let is_hinted = column.heading.hints_at_links()
            || column.heading.words.is_empty() && self.follows_links(at);
        if 2 * evidence.whole < evidence.cells {
            let has_phrase = evidence.has_phrases && evidence.whole > 0;
            return if has_phrase { Suspicion::Slight } else { Suspicion::None };
        }
        if !evidence.is_acyclic(self.draft.len()) {
            let is_like_links = evidence.cells < self.draft.len() || evidence.has_lists;
            return if is_hinted && is_like_links { Suspicion::Strong } else { Suspicion::None };
        }
        let has_decimal_commas = grid.comma_is_likely && holds_numbers(column, grid.text);
        let is_a_flag = evidence.has_zeros_as_blanks
            && evidence.links.iter().all(|link| link.before == evidence.links[0].before);
        // Each of these may be chance, but hardly two of them.
        let signs =
            [self.lacks_links(), evidence.cells > 1, evidence.looks_back() && self.has_blanks(at)];
        if is_hinted || evidence.has_phrases || evidence.has_lists && !has_decimal_commas {
            Suspicion::Strong
        } else if !evidence.is_complete() || is_a_flag {
            Suspicion::None
        } else if signs.into_iter().filter(|&sign| sign).count() > 1 {
            Suspicion::Strong
        } else {
            Suspicion::Slight
        }
    }
}
