//! The questions about summaries.

use hashbrown::{HashMap, HashSet};

use super::nesting::Rows;
use crate::diagnostic::Log;
use crate::read::role::Role;
use crate::read::rule::numbers::{Numbers, WORKING_HOURS};
use crate::read::table::{Link, Standing};
use crate::read::words;
use crate::read::written::is_close;
use crate::setting::Flag;
use crate::text::{and_more, quoted};

/// In a shorter table, one duration is the sum of the others by chance too often.
const FEWEST_ROWS_WITH_SUMS: usize = 4;
/// In a shorter table, the first job is far the longest by chance too often.
const FEWEST_ROWS_OF_A_PROJECT: usize = 8;

pub(super) struct Doubts<'a> {
    pub(super) rows: &'a Rows<'a>,
    pub(super) numbers: &'a Numbers,
}

impl Doubts<'_> {
    fn duration(&self, row: u32) -> Option<f64> {
        self.numbers.durations.size(self.rows.entry(row)?, WORKING_HOURS)
    }

    /// Whether some row waits for the one that it seems to stand inside.
    pub(super) fn has_links_inside(&self, nesting: &[(u32, u32)]) -> bool {
        let entries =
            |&(row, parent): &(u32, u32)| self.rows.entry(parent).zip(self.rows.entry(row));
        let pairs: HashSet<_> = nesting.iter().filter_map(entries).collect();
        self.rows.draft.links.iter().any(|link| pairs.contains(&(link.before, link.after)))
    }

    /// There is no question if each summary has no duration, or that of its subtasks together. Where
    /// the table states its outline, any duration will do that they fit in.
    pub(super) fn ask_about_nesting(
        &self,
        columns: &[usize],
        nesting: &[(u32, u32)],
        is_stated: bool,
        log: &mut Log,
    ) {
        let (part, table) = (self.rows.part, &self.rows.part.table);
        let mut inside: HashMap<u32, Vec<f64>> = HashMap::new();
        for &(row, parent) in nesting {
            inside.entry(parent).or_default().push(self.duration(row).unwrap_or(0.0));
        }
        let is_sure = |parent: u32, inside: &[f64]| match self.duration(parent) {
            None => is_stated || !self.numbers.durations.list.is_empty(),
            Some(own) if is_stated => own == 0.0 || inside.iter().all(|&it| it <= own),
            Some(own) => inside.len() > 1 && is_close(inside.iter().sum(), own),
        };
        let has_links_inside = self.has_links_inside(nesting);
        let open = inside.iter().filter(|(parent, _)| part.said_of(**parent).is_none());
        let doubtful =
            open.filter(|(parent, inside)| has_links_inside || !is_sure(**parent, inside));
        if let Some(&first) = doubtful.map(|(parent, _)| parent).min() {
            let message =
                format!("by {}, is this row a summary of others?", table.spoken(columns[0]));
            let question = (table.error_at(first, None, message))
                .answer("yes", columns.iter().map(|&at| table.giving(Role::Outline, at)))
                .answer("no, each row is a job", [Flag::Column.pair(Role::Outline, "")]);
            log.ask(question);
        }
    }

    /// Asks about rows that the table calls summaries, or else about sums that cover the whole table.
    pub(super) fn ask_about_headings(&self, log: &mut Log) {
        let (part, table) = (self.rows.part, &self.rows.part.table);
        let (mut rows, mut why) = (self.called_summaries(), "It is called one");
        if rows.is_empty() || rows.len() == self.rows.list.len() {
            (rows, why) =
                (self.sums().unwrap_or_default(), "Its duration is the sum of those below it");
        }
        rows.retain(|&row| part.said_of(row).is_none() && part.standing(row) == Standing::Work);
        let Some(&first) = rows.first() else { return };
        let message = format!("is this row a summary{}? {why}", and_more(rows.len() - 1));
        let question = (table.error_at(first, None, message))
            .answer("yes, of the rows below it", [table.for_rows(Flag::SummaryRows, &rows)])
            .answer("it is no work", [table.for_rows(Flag::SkipRows, &rows)])
            .answer("no, it is a job", [table.for_rows(Flag::KeepRows, &rows)]);
        log.ask(question);
    }

    fn called_summaries(&self) -> Vec<u32> {
        let (part, table) = (self.rows.part, &self.rows.part.table);
        let mut rows = Vec::new();
        for (at, (heading, column)) in part.headings.iter().zip(&table.columns).enumerate() {
            let is_flag =
                || table.texts(at).all(|text| words::YES.holds(text) || words::NO.holds(text));
            let list = match heading {
                _ if heading.is_in(&words::SUMMARY) && is_flag() => &words::YES,
                _ if heading.has_word_in(&words::KIND_HEADER) => &words::SUMMARY_KIND,
                _ => continue,
            };
            let cells = column.cells.iter().filter(|&&cell| list.holds(table.text(cell)));
            rows.extend(cells.map(|cell| cell.row));
        }
        rows.sort_unstable();
        rows.dedup();
        rows
    }

    /// The rows that each have the sum of two or more below them, if that accounts for all rows.
    fn sums(&self) -> Option<Vec<u32>> {
        let part = self.rows.part;
        let work = self.rows.list.iter().filter(|&&row| part.standing(row) == Standing::Work);
        let mut rows = work.map(|&row| (row, self.duration(row).unwrap_or(0.0))).peekable();
        let (mut sums, mut nesting) = (Vec::new(), Vec::new());
        while let Some((parent, total)) = rows.next() {
            let (mut sum, before) = (0.0, nesting.len());
            let fits = |sum: f64| sum < total || is_close(sum, total);
            while let Some((row, own)) = rows.next_if(|&(_, own)| fits(sum + own)) {
                sum += own;
                nesting.push((row, parent));
            }
            if nesting.len() < before + 2 || total == 0.0 || !is_close(sum, total) {
                return None;
            }
            sums.push(parent);
        }
        let is_chance = self.rows.list.len() < FEWEST_ROWS_WITH_SUMS
            || nesting.iter().all(|&(row, parent)| self.are_named_alike(row, parent))
            || self.has_links_inside(&nesting);
        (!is_chance).then_some(sums)
    }

    /// A heading is not named like its rows, as `t1` is like `t2` and `A` like `B`.
    fn are_named_alike(&self, row: u32, other: u32) -> bool {
        let part = self.rows.part;
        let stem = |row: u32| {
            let label = Some(part.text(row, Role::Label)).filter(|label| !label.is_empty());
            let letters = label.unwrap_or(part.name(row)).replace(char::is_numeric, "");
            Some(letters).filter(|letters| letters.len() > 1)
        };
        stem(row) == stem(other)
    }

    /// A row with no link and no weight may be the whole project: the first, if it is far longer than any
    /// job, or the last, if it has the sum of all.
    pub(super) fn ask_about_project(&self, nesting: &[(u32, u32)], log: &mut Log) {
        let (part, list) = (self.rows.part, &self.rows.list);
        let [first, second, .., before_last, last] = list[..] else { return };
        let summaries: HashSet<u32> = nesting.iter().map(|&(_, parent)| parent).collect();
        let others = |own: u32| {
            let rows = list.iter().filter(move |&&row| row != own);
            rows.filter(|row| !summaries.contains(*row)).filter_map(|&row| self.duration(row))
        };
        let has_weight =
            |row: u32| self.rows.entry(row).and_then(|it| self.numbers.weights.get(it)).is_some();
        let is_far_longest = |own: f64| {
            list.len() >= FEWEST_ROWS_OF_A_PROJECT
                && !has_weight(first)
                && others(first).all(|it| 2.0 * it < own)
        };
        let is_sum = |own: f64| !has_weight(last) && own > 0.0 && is_close(others(last).sum(), own);
        let ends: [(_, _, &dyn Fn(f64) -> bool); 2] =
            [(first, second, &is_far_longest), (last, before_last, &is_sum)];
        for (row, neighbour, fits) in ends {
            let is_end =
                |link: &Link| [link.before, link.after].map(Some).contains(&self.rows.entry(row));
            let may_be_project = part.said_of(row).is_none()
                && !summaries.contains(&row)
                && !self.are_named_alike(row, neighbour)
                && self.duration(row).is_some_and(fits)
                && !self.rows.draft.links.iter().any(is_end);
            if may_be_project {
                let (table, message) = (&part.table, "is this row a job, or the whole project?");
                let question = (table.error_at(row, None, message.into()))
                    .answer("the whole project", [table.for_rows(Flag::SkipRows, &[row])])
                    .answer("a job", [table.for_rows(Flag::KeepRows, &[row])]);
                log.ask(question);
            }
        }
    }

    /// A summary's weight may be its own, or only repeat those of its subtasks.
    pub(super) fn ask_about_weights(&self, nesting: &[(u32, u32)], log: &mut Log) {
        let (part, table) = (self.rows.part, &self.rows.part.table);
        let weight = |row: u32| self.numbers.weights.get(self.rows.entry(row)?);
        let has_weight = |row: u32| weight(row).is_some_and(|weight| weight.signum() != 0);
        let both = nesting.iter().filter(|&&(row, parent)| has_weight(row) && has_weight(parent));
        let mut rows = Vec::from_iter(both.map(|&(_, parent)| parent));
        rows.retain(|&row| part.said_of(row).is_none());
        rows.sort_unstable();
        rows.dedup();
        let Some(&first) = rows.first() else { return };
        let name = quoted(part.name(first));
        let message =
            format!("the summary {name} has a weight, and so have its subtasks: does it count?");
        let question = (table.error_at(first, None, message))
            .answer("no", [table.for_rows(Flag::SkipRows, &rows)])
            .answer("yes, once they are all done", [table.for_rows(Flag::SummaryRows, &rows)]);
        log.ask(question);
    }
}
