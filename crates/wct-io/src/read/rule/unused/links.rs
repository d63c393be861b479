//! Whether a column without a role may hold links.

use hashbrown::HashSet;

use crate::diagnostic::{Diagnostic, Log};
use crate::read::dates::is_date;
use crate::read::heading::link_ends;
use crate::read::options::Reader;
use crate::read::role::Role;
use crate::read::rule::draft::Draft;
use crate::read::rule::links::{self, Finder};
use crate::read::rule::part::{Part, SAMPLE};
use crate::read::table::{Cell, Standing};
use crate::read::words::{self, says_nothing};
use crate::read::written::is_number;
use crate::setting::Flag;

/// Only this many words of a cell are looked at.
const MOST_WORDS: usize = 200;

pub(super) struct Survey<'a> {
    draft: &'a Draft,
    pub(super) part: &'a Part,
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

    /// The first cells of `column` that are of jobs, and say something.
    pub(super) fn cells(&self, column: usize) -> impl Iterator<Item = Cell> + Clone {
        let standing = |row: u32| Some(self.draft.standings[self.entries[row as usize]? as usize]);
        let counts = move |cell: &Cell| {
            matches!(standing(cell.row), Some(Standing::Work | Standing::Junction))
                && !says_nothing(self.part.table.text(*cell))
        };
        self.part.table.columns[column].cells.iter().copied().filter(counts).take(SAMPLE)
    }

    pub(super) fn texts(&self, column: usize) -> impl Iterator<Item = &str> + Clone {
        self.cells(column).map(|cell| self.part.table.text(cell))
    }

    pub(super) fn question_about_links(
        &self,
        column: usize,
        reader: &Reader,
    ) -> Option<Diagnostic> {
        let (part, table, heading) = (self.part, &self.part.table, &self.part.headings[column]);
        let is_parents = heading.is_link_in(&words::PARENT);
        let is_known = heading.is_harmless() || heading.role().is_some_and(|role| !role.is_link());
        let may_hold_links = if reader.waives(Role::Predecessors)
            || self.cells(column).next().is_none()
        {
            false
        } else if table.columns[column].is_open {
            true
        } else if is_parents {
            !reader.settles(Role::Outline)
        } else if is_known {
            self.has_only_other_ids(column)
                || !self.has_links && self.cells(column).any(|it| self.says_after(it))
        } else {
            let is_matrix = self.finder.whole(table.header(column)).is_some()
                && !is_number(table.header(column));
            self.names_jobs(column) || !self.has_links && (heading.speaks_of_links() || is_matrix)
        };
        if !may_hold_links {
            return None;
        }
        // Choosing a column for a role takes the role from those that are not chosen.
        let adding = |role| {
            Vec::from_iter(
                part.roles.of(role).iter().chain([&column]).map(|&at| table.giving(role, at)),
            )
        };
        let mut answers = [
            ("a job waits for those that it names", adding(Role::Predecessors)),
            ("those that it names wait for the job", adding(Role::Successors)),
            ("no", table.ignoring(column).into()),
            (
                "it names the summary that a job is part of",
                vec![table.giving(Role::Outline, column)],
            ),
        ];
        if is_parents {
            answers.rotate_right(1);
        } else if heading.has_word_in(&words::SUCCESSORS) {
            answers.swap(0, 1);
        }
        let message = format!("does {} link the jobs?", table.spoken(column));
        Some(table.error_in(column, message).answer_each(answers))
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
    fn has_only_other_ids(&self, column: usize) -> bool {
        let is_other_id = |cell: Cell| {
            let text = self.part.table.text(cell);
            !is_number(text)
                && self.draft.ids.find(text).is_some_and(|job| self.is_other_job(cell, job))
        };
        !self.part.headings[column].is_in(&words::HARMLESS_HEADER)
            && self.cells(column).all(is_other_id)
    }

    /// Any cell that names another job counts. Numbers may name rows by chance, so most
    /// of them must be, none may be its own row's, and some job must wait for nothing.
    fn names_jobs(&self, column: usize) -> bool {
        let table = &self.part.table;
        let names_other =
            |cell: Cell| self.jobs_in(cell).iter().any(|&job| self.is_other_job(cell, job));
        let is_numeric =
            |text: &str| text.contains(char::is_numeric) && !text.contains(char::is_alphabetic);
        if !self.texts(column).all(is_numeric) {
            return self.cells(column).any(names_other);
        }
        let filled = || self.cells(column).filter(|&cell| table.text(cell) != "0");
        let names_itself =
            |cell: Cell| self.jobs_in(cell).iter().any(|&job| !self.is_other_job(cell, job));
        let by_ids = || {
            !filled().any(names_itself)
                && 2 * filled().filter(|&it| names_other(it)).count() >= filled().count()
        };
        let names_rows = |cell: Cell| {
            let is_other_row = |row: usize| row <= table.rows.len() && row != cell.row as usize + 1;
            links::words(table.text(cell)).all(|word| word.parse().is_ok_and(is_other_row))
        };
        let by_first_column = || {
            let names: HashSet<&str> = table.texts(0).collect();
            let names_rows = |cell: Cell| {
                let own = table.text_at(cell.row, &[0]);
                links::words(table.text(cell)).all(|word| word != own && names.contains(word))
            };
            names.len() == table.rows.len() && filled().all(names_rows)
        };
        let waiting =
            table.texts(column).filter(|text| !says_nothing(text) && *text != "0").count();
        (1..table.rows.len()).contains(&waiting)
            && (by_ids() || !self.has_links && (filled().all(names_rows) || by_first_column()))
    }

    /// Whether the rows are arrows between the events in two columns, with one first and one last event.
    fn is_network(&self, [from, to]: [usize; 2]) -> bool {
        let [starts, ends] = [from, to].map(|at| self.texts(at).collect::<HashSet<_>>());
        starts.difference(&ends).count() == 1
            && ends.difference(&starts).count() == 1
            && self
                .texts(from)
                .zip(self.texts(to))
                .all(|(start, end)| start != end && !is_date(end))
    }

    /// Two columns may hold the events or the files between the jobs. Returns those that are asked about.
    pub(super) fn ask_about_events(&self, unused: &[usize], log: &mut Log) -> Vec<usize> {
        let (part, table) = (self.part, &self.part.table);
        let find =
            |stem: &str| unused.iter().copied().find(|&at| part.headings[at].starts_with(stem));
        let arrow = link_ends(&part.headings).map(|(ends, _)| ends);
        let is_free = |at: &usize| unused.contains(at) || part.roles.of(Role::Label).contains(at);
        let neighbours = || {
            unused.array_windows().copied().find(|&ends| !self.has_links && self.is_network(ends))
        };
        let ends = arrow.or_else(|| Some([find("input")?, find("output")?])).or_else(neighbours);
        let Some([from, to]) = ends.filter(|ends| ends.iter().all(is_free)) else {
            return Vec::new();
        };

        let names =
            |at: usize| self.texts(at).flat_map(|text| text.split([',', ';']).map(str::trim));
        let made: HashSet<&str> = names(to).collect();
        let may_list_links =
            arrow.is_some() && !part.roles.has(Role::Duration) && !names(to).any(is_date);
        if !may_list_links && !names(from).any(|name| made.contains(name)) {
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
