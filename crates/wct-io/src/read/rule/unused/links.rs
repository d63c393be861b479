//! Whether a column without a role may hold links.

use hashbrown::HashSet;

use super::column::Unused;
use crate::diagnostic::{Diagnostic, Log};
use crate::read::dates::is_date;
use crate::read::heading::link_ends;
use crate::read::options::Reader;
use crate::read::role::Role;
use crate::read::rule::draft::Draft;
use crate::read::rule::links::{self, Finder};
use crate::read::rule::part::Part;
use crate::read::table::Cell;
use crate::read::words::{self, says_nothing};
use crate::read::written::is_number;
use crate::setting::Flag;

/// Only this many words of a cell are looked at.
const MOST_WORDS: usize = 200;
/// How the headers begin of the things that pass from one job to another.
const USED_AND_MADE: [[&str; 2]; 3] =
    [["input", "output"], ["consum", "produc"], ["reads", "writes"]];

pub(super) struct Survey<'a> {
    draft: &'a Draft,
    part: &'a Part,
    finder: Finder<'a>,
    entries: Vec<Option<u32>>,
    pub(super) has_links: bool,
}

impl<'a> Survey<'a> {
    pub(super) fn new(draft: &'a Draft, part: &'a Part, reader: &'a Reader) -> Self {
        let finder = Finder::new(&draft.ids, &draft.labels, reader);
        // The links that an outline adds have no line.
        let has_links = draft.links.iter().any(|link| link.line > 0);
        Self { draft, part, finder, entries: part.entries(), has_links }
    }

    pub(super) fn column(&self, at: usize) -> Unused<'a> {
        Unused::new(self.draft, self.part, &self.entries, at)
    }

    pub(super) fn question_about_links(
        &self,
        column: &Unused,
        reader: &Reader,
    ) -> Option<Diagnostic> {
        let Unused { part, table, heading, at, .. } = *column;
        let is_parents = heading.is_link_in(&words::PARENT);
        let is_known = heading.is_harmless() || heading.role().is_some_and(|role| !role.is_link());
        let is_matrix =
            self.finder.whole(table.header(at)).is_some() && !is_number(table.header(at));
        let may_hold_links = if reader.waives(Role::Predecessors) || column.cells.is_empty() {
            false
        } else if table.columns[at].is_open {
            true
        } else if is_parents {
            !reader.settles(Role::Outline)
        } else if is_known {
            self.has_only_other_ids(column)
                || !self.has_links && column.cells.iter().any(|&it| self.says_after(it))
        } else {
            self.names_jobs(column) || !self.has_links && (heading.speaks_of_links() || is_matrix)
        };
        // Choosing a column for a role takes the role from those that are not chosen.
        let adding = |role| {
            Vec::from_iter(
                part.roles.of(role).iter().chain([&at]).map(|&at| table.giving(role, at)),
            )
        };
        let mut answers = [
            ("a job waits for those that it names", adding(Role::Predecessors)),
            ("those that it names wait for the job", adding(Role::Successors)),
            ("no", vec![column.giving(Role::Ignore)]),
            ("it names the summary that a job is part of", vec![column.giving(Role::Outline)]),
        ];
        if is_parents {
            answers.rotate_right(1);
        } else if heading.has_word_in(&words::SUCCESSORS) {
            answers.swap(0, 1);
        }
        let message = format!("does {} link the jobs?", column.name);
        may_hold_links.then(|| column.ask(message).answer_each(answers))
    }

    fn is_other_job(&self, cell: Cell, job: u32) -> bool {
        Some(job) != self.entries[cell.row as usize]
    }

    /// The jobs that `cell` names, whatever stands around their names.
    fn jobs_in(&self, cell: Cell) -> Vec<u32> {
        let text = self.part.table.text(cell);
        if let Some(job) = self.finder.whole(text) {
            return vec![job];
        } else if is_date(text) {
            return Vec::new();
        }
        let items = text.split([',', ';', '|', '\n']).map(str::trim);
        let pieces = text.split(|c: char| !c.is_alphanumeric() && c != '_' && c != '.');
        let names = items.chain(links::words(text)).chain(pieces).take(MOST_WORDS);
        let bare = names.map(|name| name.trim_matches(['[', ']', '(', ')', '\'', '"', '#']));
        let mut jobs = if text.len() < MOST_WORDS {
            self.finder.jobs(&self.part.table, cell)
        } else {
            Vec::new()
        };
        jobs.extend(
            bare.filter(|name| !name.is_empty()).filter_map(|name| self.finder.whole(name)),
        );
        jobs
    }

    /// Whether `cell` says something like "after a" or "depends on #1".
    fn says_after(&self, cell: Cell) -> bool {
        let words = Vec::from_iter(links::words(self.part.table.text(cell)).take(MOST_WORDS));
        let names_other = |word: &&str| {
            let job = self.draft.ids.find(word.trim_matches(|c: char| !c.is_alphanumeric()));
            job.is_some_and(|job| self.is_other_job(cell, job))
        };
        let is_link_word = |at: &usize| words::LINK_WORD.holds(words[*at].trim_end_matches(':'));
        (0..words.len())
            .filter(is_link_word)
            .any(|at| words[at + 1..].iter().take(2).any(names_other))
    }

    /// Links come to stand under a harmless header where their cell lacks its quotes.
    fn has_only_other_ids(&self, column: &Unused) -> bool {
        let is_other_id = |&cell: &Cell| {
            let text = column.table.text(cell);
            !is_number(text)
                && self.draft.ids.find(text).is_some_and(|job| self.is_other_job(cell, job))
        };
        !column.heading.is_in(&words::HARMLESS_HEADER) && column.cells.iter().all(is_other_id)
    }

    /// Any cell that names another job counts. Numbers may name rows by chance, so most
    /// of them must be, none may be its own row's, and some job must wait for nothing.
    fn names_jobs(&self, column: &Unused) -> bool {
        let table = column.table;
        let names = |cell: Cell, other: bool| {
            self.jobs_in(cell).iter().any(|&job| self.is_other_job(cell, job) == other)
        };
        let is_numeric =
            |text: &str| text.contains(char::is_numeric) && !text.contains(char::is_alphabetic);
        if !column.texts().all(is_numeric) {
            return column.cells.iter().any(|&cell| names(cell, true));
        }
        let filled = || column.cells.iter().copied().filter(|&cell| table.text(cell) != "0");
        let by_ids = || {
            !filled().any(|it| names(it, false))
                && 2 * filled().filter(|&it| names(it, true)).count() >= filled().count()
        };
        let all_words = |test: &dyn Fn(&str, u32) -> bool| {
            filled().all(|cell| links::words(table.text(cell)).all(|word| test(word, cell.row)))
        };
        let is_other_row = |word: &str, own: u32| {
            word.parse().is_ok_and(|row: usize| row <= table.rows.len() && row != own as usize + 1)
        };
        let by_first_column = || {
            let names: HashSet<&str> = table.texts(0).collect();
            names.len() == table.rows.len()
                && all_words(&|word, own| word != table.text_at(own, &[0]) && names.contains(word))
        };
        let waiting = table.texts(column.at).filter(|it| !says_nothing(it) && *it != "0").count();
        (1..table.rows.len()).contains(&waiting)
            && (by_ids() || !self.has_links && (all_words(&is_other_row) || by_first_column()))
    }

    /// Two columns may hold the events or the files between the jobs. Returns those that are asked about.
    pub(super) fn ask_about_events(&self, unused: &[&Unused], log: &mut Log) -> Vec<usize> {
        let (part, table) = (self.part, &self.part.table);
        let find = |stem: &str| Some(unused.iter().find(|it| it.heading.starts_with(stem))?.at);
        let arrow = link_ends(&part.headings).map(|(ends, _)| ends);
        let is_free = |at: &usize| {
            unused.iter().any(|it| it.at == *at) || part.roles.of(Role::Label).contains(at)
        };
        let neighbours = || {
            let ends = unused.array_windows().find(|[a, b]| !self.has_links && is_network(a, b));
            ends.map(|ends| ends.map(|it| it.at))
        };
        let files =
            || USED_AND_MADE.iter().find_map(|[used, made]| Some([find(used)?, find(made)?]));
        let ends = arrow.or_else(files).or_else(neighbours);
        let Some([from, to]) = ends.filter(|ends| ends.iter().all(is_free)) else {
            return Vec::new();
        };

        let [used, made] = [from, to].map(|at| {
            let column = self.column(at);
            HashSet::<_>::from_iter(
                column.texts().flat_map(|it| it.split([',', ';']).map(str::trim)),
            )
        });
        let may_list_links = arrow.is_some()
            && !part.roles.has(Role::Duration)
            && !made.iter().any(|it| is_date(it));
        if !may_list_links && used.is_disjoint(&made) {
            return Vec::new();
        }
        let both =
            |first, second| [table.giving(first, from), table.giving(second, to)].into_iter();
        let ids = part
            .roles
            .names()
            .find(|at| ![from, to].contains(at))
            .filter(|_| !part.roles.has(Role::Duration));
        let as_events = both(Role::From, Role::To).chain(ids.map(|at| table.giving(Role::Id, at)));
        let as_links = both(Role::From, Role::To).chain([Flag::Column.pair(Role::Duration, "")]);
        let message = format!("do {} and {} link the jobs?", table.spoken(from), table.spoken(to));
        let question = (table.error_in(from, message))
            .answer("a job waits for those that end where it starts", as_events)
            .answer("each row is only a link between two jobs", as_links)
            .answer("no", both(Role::Ignore, Role::Ignore));
        log.ask(question);
        vec![from, to]
    }
}

/// Whether the rows are arrows between the events in two columns, with one first and one last event.
fn is_network(from: &Unused, to: &Unused) -> bool {
    let [starts, ends] = [from, to].map(|it| it.texts().collect::<HashSet<_>>());
    starts.difference(&ends).count() == 1
        && ends.difference(&starts).count() == 1
        && from.texts().zip(to.texts()).all(|(start, end)| start != end && !is_date(end))
}
