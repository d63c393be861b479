//! Asks about columns without a role that may hold links, or something that the plan cannot honour.

use hashbrown::HashSet;

use super::dates::is_date;
use super::draft::Draft;
use super::lags;
use super::mentions::{self, Finder};
use super::part::Part;
use crate::diagnostic::{Diagnostic, Log};
use crate::read::heading::link_ends;
use crate::read::options::Reader;
use crate::read::role::Role;
use crate::read::table::{Cell, Standing};
use crate::read::words::{self, says_nothing};
use crate::read::written::is_number;
use crate::setting::Flag;
use crate::text::listed;

/// This many filled cells show what a column holds.
pub(super) const SAMPLE: usize = 1000;
/// Only this many words of a cell are looked at.
const MOST_WORDS: usize = 200;

struct Survey<'a> {
    draft: &'a Draft,
    part: &'a Part,
    finder: Finder<'a>,
    entries: Vec<Option<u32>>,
}

/// Returns the questions that only several machines raise.
pub(super) fn ask(draft: &Draft, part: &Part, reader: &Reader, log: &mut Log) -> Vec<Diagnostic> {
    let table = &part.table;
    let unused =
        Vec::from_iter(part.unused().filter(|at| part.roles.rivals.iter().all(|it| it.1 != *at)));
    let mut on_machines = Vec::new();
    if unused.is_empty() {
        return on_machines;
    }
    let finder = Finder::new(&draft.ids, &draft.labels, reader);
    let survey = Survey { draft, part, finder, entries: part.entries() };
    let has_links = !draft.links.is_empty();
    let events = survey.ask_about_events(&unused, log);
    for &at in unused.iter().filter(|at| !events.contains(at)) {
        let (heading, name) = (&part.headings[at], table.spoken(at));
        let ignore = || [table.giving(Role::Ignore, at)];
        let texts = || survey.cells(at).map(|cell| table.text(cell));
        let is_lag = |it: &Cell| {
            lags::is_other_kind(table.text(*it))
                || heading.has_word_in(&words::LAG_WORD)
                    && !heading.is_harmless()
                    && lags::has_lag(table.text(*it))
        };
        if let Some(cell) =
            survey.cells(at).find(is_lag).filter(|_| has_links && !reader.ignore_lags)
        {
            log.ask(
                lags::ask(table, cell.row, at, table.text(cell))
                    .answer("it is about something else", ignore()),
            );
        } else if heading.is_in(&words::DEADLINE) && texts().any(is_number) {
            let message = format!(
                "no plan here can honour the deadlines in {name}: it only minimises weight × end"
            );
            log.ask(table.error_in(at, message).answer("plan without them", ignore()));
        } else if !reader.waives(Role::Predecessors) && survey.may_hold_links(at, reader) {
            log.ask(survey.link_question(at));
        } else if !reader.settles(Role::Done)
            && !part.roles.has(Role::Done)
            && texts().any(|it| words::DONE_WORD.holds(it))
        {
            let question = table.error_in(at, format!("does {name} say which jobs are done?"));
            log.ask(question.answer("yes", [table.giving(Role::Done, at)]).answer("no", ignore()));
        }
        if heading.is_in(&words::ASSIGNEE) && !texts().all(is_number) || heading.is("machine") {
            let message = format!(
                "no plan here can honour an assignee, as in {name}: any machine may get any job"
            );
            on_machines.push(table.error_in(at, message).answer("plan without them", ignore()));
        }
    }
    on_machines.iter().filter(|_| reader.machines > 1).for_each(|it| log.ask(it.clone()));
    let names = listed(unused.iter().map(|&at| table.spoken(at)));
    log.note(table.note(format!("ignored {names}")).routine());
    on_machines
}

impl Survey<'_> {
    /// The first cells of `column` that are of jobs, and say something.
    fn cells(&self, column: usize) -> impl Iterator<Item = Cell> + Clone {
        let is_work = |row: u32| {
            self.entries[row as usize].is_some_and(|it| {
                matches!(self.draft.standings[it as usize], Standing::Work | Standing::Junction)
            })
        };
        let cells =
            self.part.table.columns[column].cells.iter().copied().filter(move |it| is_work(it.row));
        cells.filter(|&cell| !says_nothing(self.part.table.text(cell))).take(SAMPLE)
    }

    fn may_hold_links(&self, column: usize, reader: &Reader) -> bool {
        let (heading, table) = (&self.part.headings[column], &self.part.table);
        let has_links = !self.draft.links.is_empty();
        if self.cells(column).next().is_none() {
            false
        } else if table.columns[column].is_open {
            true
        } else if heading.is_link_in(&words::PARENT) {
            !reader.settles(Role::Outline)
        } else if heading.is_harmless() || heading.role().is_some_and(|role| !role.is_link()) {
            !has_links && self.cells(column).any(|cell| self.says_after(cell))
        } else {
            let is_matrix = self.finder.whole(&table.columns[column].header).is_some()
                && !is_number(&table.columns[column].header)
                && !has_links;
            heading.speaks_of_links() && !has_links || is_matrix || self.names_jobs(column)
        }
    }

    /// The jobs that `cell` names, whatever stands around their names.
    fn jobs_in(&self, cell: Cell) -> Vec<u32> {
        let text = self.part.table.text(cell);
        if let Some(job) = self.finder.whole(text) {
            return vec![job];
        }
        let mut jobs = Vec::new();
        let items = text.split([',', ';', '|', '\n']).map(str::trim);
        let pieces = text
            .split(|c: char| !c.is_alphanumeric() && c != '_' && c != '.')
            .filter(|_| !is_date(text));
        for name in items.chain(mentions::words(text)).chain(pieces).take(MOST_WORDS) {
            jobs.extend(
                self.finder
                    .whole(name.trim_matches(|c: char| "[]()'\"#".contains(c)))
                    .filter(|_| !name.is_empty()),
            );
        }
        jobs
    }

    /// Whether `cell` says something like "after a" or "depends on #1".
    fn says_after(&self, cell: Cell) -> bool {
        let words = Vec::from_iter(mentions::words(self.part.table.text(cell)).take(MOST_WORDS));
        let names_other = |word: &&str| {
            let job = self.draft.ids.find(word.trim_matches(|c: char| !c.is_alphanumeric()));
            job.is_some_and(|job| Some(job) != self.entries[cell.row as usize])
        };
        (0..words.len()).any(|at| {
            words::LINK_WORD.holds(words[at].trim_end_matches(':'))
                && words[at + 1..].iter().take(2).any(names_other)
        })
    }

    /// Any cell that names another job counts. Numbers may be ids by chance, so most of them must be,
    /// none may be its own row's, and some job must wait for nothing.
    fn names_jobs(&self, column: usize) -> bool {
        let table = &self.part.table;
        let is_numeric =
            |text: &str| text.contains(char::is_numeric) && !text.contains(char::is_alphabetic);
        let named =
            || self.cells(column).map(|cell| (self.entries[cell.row as usize], self.jobs_in(cell)));
        if !self.cells(column).all(|cell| is_numeric(table.text(cell))) {
            return named().any(|(own, jobs)| jobs.iter().any(|&job| Some(job) != own));
        }
        let filled = || self.cells(column).filter(|&cell| table.text(cell) != "0");
        let has_first_job =
            table.texts(column).filter(|it| !says_nothing(it) && *it != "0").count()
                < table.rows.len();
        let is_row = |cell: Cell| {
            mentions::words(table.text(cell)).all(|it| {
                it.parse()
                    .is_ok_and(|it: usize| it <= table.rows.len() && it != cell.row as usize + 1)
            })
        };
        let by_ids = || {
            named().all(|(own, jobs)| !jobs.iter().any(|&job| Some(job) == own))
                && 2 * named().filter(|(_, jobs)| !jobs.is_empty()).count()
                    >= filled().count().max(1)
        };
        has_first_job
            && (by_ids()
                || self.draft.links.is_empty() && filled().count() > 0 && filled().all(is_row))
    }

    fn link_question(&self, column: usize) -> Diagnostic {
        let (part, table) = (self.part, &self.part.table);
        let mut question =
            table.error_in(column, format!("does {} link the jobs?", table.spoken(column)));
        let outline = |it: Diagnostic| {
            it.answer(
                "it names the summary that a job is part of",
                [table.giving(Role::Outline, column)],
            )
        };
        if part.headings[column].is_link_in(&words::PARENT) {
            question = outline(question);
        }
        let mut roles = [
            (Role::Predecessors, "a job waits for those that it names"),
            (Role::Successors, "those that it names wait for the job"),
        ];
        roles.rotate_left(usize::from(part.headings[column].has_word_in(&words::SUCCESSORS)));
        for (role, text) in roles {
            let columns = part.roles.of(role).iter().chain([&column]);
            question = question.answer(text, columns.map(|&at| table.giving(role, at)));
        }
        outline(question.answer("no", [table.giving(Role::Ignore, column)]))
    }

    /// Two columns that share names may be the events, or the files, between the jobs.
    fn ask_about_events(&self, unused: &[usize], log: &mut Log) -> Vec<usize> {
        let (part, table) = (self.part, &self.part.table);
        let find =
            |stem: &str| unused.iter().copied().find(|&at| part.headings[at].starts_with(stem));
        let ends = link_ends(&part.headings)
            .map(|(ends, _)| ends)
            .or_else(|| Some([find("input")?, find("output")?]));
        let names = |at: usize| {
            self.cells(at).flat_map(|cell| table.text(cell).split([',', ';']).map(str::trim))
        };
        let is_free = |at: &usize| unused.contains(at) || part.roles.of(Role::Label).contains(at);
        let Some([from, to]) = ends.filter(|ends| ends.iter().all(is_free)) else {
            return Vec::new();
        };
        let made: HashSet<&str> = names(to).collect();
        if !names(from).any(|name| made.contains(name)) {
            return Vec::new();
        }
        let message = format!("do {} and {} link the jobs?", table.spoken(from), table.spoken(to));
        let both = |first, second| [table.giving(first, from), table.giving(second, to)];
        let question = (table.error_in(from, message))
            .answer("a job waits for those that end where it starts", both(Role::From, Role::To))
            .answer("no", both(Role::Ignore, Role::Ignore));
        let durations =
            part.roles.of(Role::Duration).iter().map(|&at| table.giving(Role::Ignore, at));
        let as_links = both(Role::From, Role::To)
            .into_iter()
            .chain(durations)
            .chain([Flag::Column.pair(Role::Duration, "")]);
        log.ask(question.answer("each row is only a link between two jobs", as_links));
        vec![from, to]
    }
}
