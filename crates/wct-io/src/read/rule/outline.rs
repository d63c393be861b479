//! Summaries: rows that only stand for the rows inside them.
//!
//! A summary is no work. What it waits for binds each of its subtasks, and what waits for it waits
//! for them all. With a weight it stays, as a milestone at their end.

use hashbrown::{HashMap, HashSet};

use super::draft::Draft;
use super::mentions::Finder;
use super::numbers::Numbers;
use super::part::Part;
use super::rows::{name, others, says_done};
use crate::diagnostic::Log;
use crate::read::options::Reader;
use crate::read::role::Role;
use crate::read::table::{Link, Shape, Standing};
use crate::read::words;
use crate::setting::Flag;
use crate::text::{counted, listed, quoted};

/// Sums of floats that are this close, as a fraction, are equal.
const CLOSE: f64 = 1e-9;

/// Each row that stands inside another, and that other row.
type Nesting = Vec<(u32, u32)>;

struct Outline<'a> {
    draft: &'a Draft,
    numbers: &'a Numbers,
    part: &'a Part,
    entries: Vec<Option<u32>>,
    /// The rows that have an entry.
    rows: Vec<u32>,
}

pub(super) fn read(
    draft: &mut Draft,
    numbers: &mut Numbers,
    parts: &mut [Part],
    reader: &Reader,
    log: &mut Log,
) {
    for part in parts.iter_mut().filter(|part| !part.is_beside && part.table.shape != Shape::Nodes)
    {
        let entries = part.entries();
        let rows =
            Vec::from_iter(part.table.row_indices().filter(|&row| entries[row as usize].is_some()));
        let outline = Outline { draft, numbers, part, entries, rows };
        let (nesting, columns) = outline.find(reader, log);
        let is_asked = outline.ask_about_weights(&nesting, log);
        let entry = |row: u32| outline.entries[row as usize];
        let nesting = Vec::from_iter(
            nesting.iter().filter_map(|&(row, parent)| entry(row).zip(entry(parent))),
        );
        columns.into_iter().for_each(|at| part.roles.add(Role::Outline, at));
        let summaries = apply(draft, numbers, &nesting);
        if !summaries.is_empty() && !is_asked {
            let names = listed(
                summaries.iter().map(|&it| quoted(draft.label(it).unwrap_or(draft.ids.of(it)))),
            );
            log.note(part.table.note(format!(
                "{} only sum up others, and take no time: {names}",
                counted(summaries.len(), "row")
            )));
        }
    }
}

impl Outline<'_> {
    /// The nesting, and the columns that it comes from.
    fn find(&self, reader: &Reader, log: &mut Log) -> (Nesting, Vec<usize>) {
        let (part, table) = (self.part, &self.part.table);
        let is_summary = |row: u32| part.said_of(row) == Some(Flag::SummaryRows);
        let stated = part.roles.of(Role::Outline);
        let mut nesting = Vec::from_iter(
            self.rows.iter().filter_map(|&row| Some((row, table.rows[row as usize].parent?))),
        );
        if reader.settles(Role::Outline) && !stated.is_empty() {
            let is_staggered = stated.len() > 1;
            nesting.extend(if is_staggered {
                self.by_stagger(stated)
            } else {
                self.by_column(stated[0], true, reader)
            });
            return (nesting, Vec::new());
        }
        if nesting.is_empty() && !reader.waives(Role::Outline) {
            for (columns, found) in self.candidates(reader) {
                let is_stated = columns.iter().all(|at| stated.contains(at));
                if found.is_empty() || self.has_links_inside(&found) && !is_stated {
                    continue;
                }
                let is_settled = |&(_, parent): &(u32, u32)| part.said_of(parent).is_some();
                if !self.is_sure(&found, is_stated) && !found.iter().all(is_settled) {
                    let settings = columns.iter().map(|&at| table.giving(Role::Outline, at));
                    let message = format!(
                        "by {}, is this row a summary of others?",
                        table.spoken(columns[0])
                    );
                    let question =
                        table.error_at(found[0].1, None, message).answer("yes", settings);
                    log.ask(
                        question.answer(
                            "no, each row is a job",
                            [Flag::Column.pair(Role::Outline, "")],
                        ),
                    );
                }
                let is_kept =
                    |&(_, parent): &(u32, u32)| part.said_of(parent) == Some(Flag::KeepRows);
                return (Vec::from_iter(found.into_iter().filter(|it| !is_kept(it))), columns);
            }
            self.ask_about_headings(reader, log);
        }
        if nesting.is_empty() && !part.said.is_empty() {
            nesting = self.by_depth(|row| Some(usize::from(!is_summary(row))));
        }
        (nesting, Vec::new())
    }

    /// The ways in which the table may show an outline, the surest first.
    fn candidates(&self, reader: &Reader) -> impl Iterator<Item = (Vec<usize>, Nesting)> {
        let (part, roles) = (self.part, &self.part.roles);
        let labels = roles.of(Role::Label).iter().copied();
        let staggered = Vec::from_iter(labels.filter(|&at| part.headings[at].is_numbered_label()));
        let is_level = move |&at: &usize| part.headings[at].is_in(&words::LEVEL);
        let levels = roles.of(Role::Outline).iter().copied().chain(part.unused().filter(is_level));
        let names = [Role::Id, Role::Label].into_iter().flat_map(|role| roles.of(role).to_vec());
        let columns = levels
            .map(|at| (at, true))
            .chain(names.chain(part.unused().take(2)).map(|at| (at, false)));
        let by_stagger =
            (staggered.len() > 1).then(|| (staggered.clone(), self.by_stagger(&staggered)));
        let by_column = columns
            .map(move |(at, may_be_levels)| (vec![at], self.by_column(at, may_be_levels, reader)));
        by_column.chain(by_stagger)
    }

    /// By outline numbers or indents. If the column `is_outline`, also by levels or parents' names.
    fn by_column(&self, column: usize, is_outline: bool, reader: &Reader) -> Nesting {
        let table = &self.part.table;
        let cell = |row: u32| table.first(row, &[column]).map(|(_, cell)| cell);
        let text = |row: u32| table.text_at(row, &[column]);
        let is_parents = is_outline
            && !self.part.headings[column].is_in(&words::LEVEL)
            && self.part.headings[column].role().is_none();
        let is_name =
            [Role::Id, Role::Label].iter().any(|&it| self.part.roles.of(it).contains(&column));
        let has_gaps = table.columns[column].cells.len() < self.rows.len();
        let mut nesting = Vec::new();
        if is_parents
            && !is_name
            && (has_gaps
                || self.part.headings[column].is_link_in(&words::PARENT)
                || table.texts(column).any(words::says_nothing))
        {
            nesting = self.by_parents(column, reader);
        }
        if nesting.is_empty()
            && table.texts(column).any(|it| it.contains(['.', ',']))
            && (is_outline
                || is_name
                || !table.texts(column).all(|it| it.parse::<f64>().is_ok())
                || column == 0)
        {
            let code = |row: u32| {
                let mut code = text(row).trim_end_matches('.').replace(',', ".");
                while let Some((parent, _)) =
                    code.rsplit_once('.').filter(|(_, last)| last.bytes().all(|it| it == b'0'))
                {
                    code.truncate(parent.len());
                }
                code
            };
            let row_of: HashMap<String, u32> =
                self.rows.iter().map(|&row| (code(row), row)).collect();
            let parent = |row: u32| {
                let code = code(row);
                let (parent, _) = code
                    .rsplit_once('.')
                    .filter(|(_, last)| is_outline || last.bytes().all(|it| it.is_ascii_digit()))?;
                row_of.get(parent).map(|&parent| (row, parent))
            };
            return Vec::from_iter(self.rows.iter().filter_map(|&row| parent(row)));
        }
        let is_numbers = table.texts(column).all(|it| it.parse::<u8>().is_ok());
        let is_codes = self.part.headings[column].is_in(&words::OUTLINE)
            && super::rows::counts_rows(table.texts(column))
            && !self.part.headings[column].has_word_in(&words::LEVEL);
        if nesting.is_empty() && is_outline && is_numbers && !is_name && !is_codes {
            return self.by_depth(|row| text(row).parse().ok().or(Some(0)));
        }
        let indent = |row: u32| {
            cell(row)
                .map(|cell| table.indented(cell).chars().take_while(|c| c.is_whitespace()).count())
        };
        // Names that are aligned to the right are no outline.
        let width = |&row: &u32| cell(row).map(|cell| table.indented(cell).chars().count());
        let is_indented = || {
            table.columns[column]
                .cells
                .iter()
                .any(|&it| table.indented(it).len() != table.text(it).len())
        };
        if nesting.is_empty()
            && is_name
            && is_indented()
            && self.rows.iter().any(|row| width(row) != width(&self.rows[0]))
        {
            return self.by_depth(|row| indent(row).map(|indent| indent / 2));
        }
        nesting
    }

    /// A parent may be named by any column whose cells all differ, as by a tracker's second id.
    fn by_parents(&self, column: usize, reader: &Reader) -> Nesting {
        let table = &self.part.table;
        let finder = Finder::new(&self.draft.ids, &self.draft.labels, reader);
        let row_of: HashMap<u32, u32> =
            self.rows.iter().filter_map(|&row| Some((self.entries[row as usize]?, row))).collect();
        let nesting = |find: &dyn Fn(&str) -> Option<u32>| {
            let cells = table.columns[column].cells.iter();
            Vec::from_iter(
                cells
                    .filter_map(|&cell| Some((cell.row, find(table.text(cell))?)))
                    .filter(|(row, parent)| row != parent),
            )
        };
        let by_other = |at: usize| {
            let rows: HashMap<&str, u32> =
                table.columns[at].cells.iter().map(|&it| (table.text(it), it.row)).collect();
            (rows.len() == table.columns[at].cells.len())
                .then(|| nesting(&|name| rows.get(name).copied()))
        };
        let by_id = nesting(&|name| row_of.get(&finder.whole(name)?).copied());
        let others = (0..table.columns.len())
            .filter(|&at| at != column && self.part.headings[at].role() == Some(Role::Id));
        others.filter_map(by_other).chain([by_id]).max_by_key(Vec::len).unwrap_or_default()
    }

    fn by_stagger(&self, columns: &[usize]) -> Nesting {
        self.by_depth(|row| {
            columns.iter().position(|&at| !self.part.table.text_at(row, &[at]).is_empty())
        })
    }

    /// A row's parent is the nearest row above it of less depth.
    fn by_depth(&self, depth: impl Fn(u32) -> Option<usize>) -> Nesting {
        let (mut above, mut nesting) = (Vec::<(usize, u32)>::new(), Vec::new());
        for (row, depth) in self.rows.iter().filter_map(|&row| Some((row, depth(row)?))) {
            above.truncate(above.partition_point(|&(own, _)| own < depth));
            nesting.extend(above.last().map(|&(_, parent)| (row, parent)));
            above.push((depth, row));
        }
        nesting
    }

    fn duration(&self, row: u32) -> Option<f64> {
        Some(self.numbers.durations.get(self.entries[row as usize]?)?.to_f64())
    }

    /// Whether some row is linked to the one that it seems to stand inside.
    fn has_links_inside(&self, nesting: &Nesting) -> bool {
        let entry = |row: u32| self.entries[row as usize];
        let pairs: HashSet<_> =
            nesting.iter().map(|&(row, parent)| (entry(parent), entry(row))).collect();
        self.draft.links.iter().any(|link| pairs.contains(&(Some(link.before), Some(link.after))))
    }

    /// Whether each summary has no duration or that of its subtasks together. Where the table states
    /// its outline, any duration will do that they fit in.
    fn is_sure(&self, nesting: &Nesting, is_stated: bool) -> bool {
        let mut inside: HashMap<u32, Vec<f64>> = HashMap::new();
        for &(row, parent) in nesting {
            inside.entry(parent).or_default().push(self.duration(row).unwrap_or(0.0));
        }
        let is_summary = |(&parent, inside): (&u32, &Vec<f64>)| match self.duration(parent) {
            None => is_stated || !self.numbers.durations.list.is_empty(),
            Some(own) if is_stated => own == 0.0 || inside.iter().all(|&it| it <= own),
            Some(own) => {
                inside.len() > 1 && (inside.iter().sum::<f64>() - own).abs() <= CLOSE * own
            }
        };
        inside.iter().all(is_summary) && !self.has_links_inside(nesting)
    }

    /// Rows that the table calls summaries, and those whose sums cover the whole table.
    fn ask_about_headings(&self, reader: &Reader, log: &mut Log) {
        let (part, table) = (self.part, &self.part.table);
        let is_open =
            |&row: &u32| part.said_of(row).is_none() && part.standing(row) == Standing::Work;
        let is_called_so = |&row: &u32| {
            (0..table.columns.len()).any(|at| {
                let (heading, text) = (&part.headings[at], table.text_at(row, &[at]));
                heading.is_in(&words::SUMMARY)
                    && ["yes", "true"].contains(&&*text.to_lowercase())
                    && says_done(text, reader).is_some()
                    || heading.has_word_in(&words::KIND_HEADER) && words::SUMMARY_KIND.holds(text)
            })
        };
        let may_say_so = part
            .headings
            .iter()
            .any(|it| it.is_in(&words::SUMMARY) || it.has_word_in(&words::KIND_HEADER));
        let mut rows =
            Vec::from_iter(self.rows.iter().copied().filter(|_| may_say_so).filter(is_called_so));
        let mut why = "It is called one";
        if rows.is_empty() || rows.len() == self.rows.len() {
            (rows, why) = (self.sums(), "Its duration is the sum of those below it");
        }
        rows.retain(is_open);
        if let Some(&first) = rows.first() {
            let message = format!("is this row a summary{}? {why}", others(rows.len() - 1));
            let question = (table.error_at(first, None, message))
                .answer("yes, of the rows below it", [table.for_rows(Flag::SummaryRows, &rows)])
                .answer("it is no work", [table.for_rows(Flag::SkipRows, &rows)]);
            log.ask(question.answer("no, it is a job", [table.for_rows(Flag::KeepRows, &rows)]));
        }
    }

    /// The rows that each have the sum of two or more below them, if those are all the rows.
    fn sums(&self) -> Vec<u32> {
        let work = self.rows.iter().filter(|&&row| self.part.standing(row) == Standing::Work);
        let mut durations = work.map(|&row| (row, self.duration(row).unwrap_or(0.0))).peekable();
        let mut sums = Vec::new();
        while let Some((row, total)) = durations.next() {
            let (mut sum, mut count) = (0.0, 0);
            while let Some((_, own)) = durations.next_if(|it| sum + it.1 <= total * (1.0 + CLOSE)) {
                (sum, count) = (sum + own, count + 1);
            }
            if count < 2 || total == 0.0 || sum < total * (1.0 - CLOSE) {
                return Vec::new();
            }
            sums.push(row);
        }
        // One sum of two jobs happens by chance, and a job that others wait for by name is no sum.
        let is_chance = self.rows.len() < 4
            || self.rows.windows(2).any(|pair| {
                sums.contains(&pair[0]) && self.has_links_inside(&vec![(pair[1], pair[0])])
            });
        if is_chance { Vec::new() } else { sums }
    }

    /// A summary's weight may be its own, or only repeat those of its subtasks.
    fn ask_about_weights(&self, nesting: &Nesting, log: &mut Log) -> bool {
        let has_weight = |row: u32| {
            self.entries[row as usize]
                .and_then(|it| self.numbers.weights.get(it))
                .is_some_and(|it| it.signum() != 0)
        };
        let both = nesting.iter().filter(|&&(row, parent)| has_weight(row) && has_weight(parent));
        let mut rows = Vec::from_iter(
            both.map(|&(_, parent)| parent).filter(|&it| self.part.said_of(it).is_none()),
        );
        rows.sort_unstable();
        rows.dedup();
        let (table, Some(&first)) = (&self.part.table, rows.first()) else { return false };
        let message = format!(
            "the summary {} has a weight, and so have its subtasks: does it count?",
            quoted(name(self.part, first))
        );
        let question = table
            .error_at(first, None, message)
            .answer("no", [table.for_rows(Flag::SkipRows, &rows)]);
        log.ask(
            question
                .answer("yes, once they are all done", [table.for_rows(Flag::SummaryRows, &rows)]),
        );
        true
    }
}

/// Turns each parent into the end of its subtasks, with a new entry as their start. Returns them.
fn apply(draft: &mut Draft, numbers: &mut Numbers, nesting: &[(u32, u32)]) -> Vec<u32> {
    let mut start_of: HashMap<u32, u32> = HashMap::new();
    let mut summaries = Vec::new();
    for &(_, parent) in nesting {
        start_of.entry(parent).or_insert_with(|| {
            summaries.push(parent);
            draft.add(&format!("start of {}", draft.ids.of(parent)), Standing::Skipped)
        });
    }
    if summaries.is_empty() {
        return summaries;
    }
    let parent_of: HashMap<u32, u32> = nesting.iter().copied().collect();
    let is_inside = |entry: u32, summary: u32| {
        let parents = std::iter::successors(parent_of.get(&entry), |it| parent_of.get(*it));
        start_of.contains_key(&summary) && parents.take(DEEPEST).any(|&it| it == summary)
    };
    let start = |entry: u32| start_of.get(&entry).copied().unwrap_or(entry);
    draft.links.retain(|it| !is_inside(it.after, it.before) && !is_inside(it.before, it.after));
    draft.links.iter_mut().for_each(|link| link.after = start(link.after));
    for &(entry, parent) in nesting {
        draft.links.push(Link { before: start(parent), after: start(entry), line: 0 });
        draft.links.push(Link { before: entry, after: parent, line: 0 });
    }
    for &summary in &summaries {
        numbers.durations.clear(summary);
        if let Some(release) = numbers.releases.get(summary) {
            numbers.releases.resize(draft.len());
            numbers.releases.set(start(summary), 1, release, numbers.unit);
        }
        if draft.standings[summary as usize] == Standing::Work {
            draft.standings[summary as usize] = Standing::Junction;
        }
    }
    summaries
}

/// A link to a summary is looked for this many levels up. Beyond that it is a cycle.
const DEEPEST: usize = 64;
