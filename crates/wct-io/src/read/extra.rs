//! A table that gives its numbers to the jobs of another file.

use hashbrown::{HashMap, HashSet};

use super::draft::{Draft, Link, Matching};
use super::roles::Role;
use crate::diagnostic::Log;
use crate::text::{counted, file_name, listed, quoted};

/// A job, and a row of the table that belongs to it.
#[derive(Clone, Copy)]
pub(super) struct Match {
    pub(super) job: u32,
    pub(super) row: u32,
}

pub(super) struct Extra<'t> {
    pub(super) table: Draft<'t>,
    pub(super) matches: Vec<Match>,
}

impl<'t> Extra<'t> {
    /// Finds the rows of the jobs, and adds the table's links to `draft`. A table that `is_a_log`
    /// is expected to have rows for jobs that are gone.
    pub(super) fn join(
        draft: &mut Draft<'t>,
        table: Draft<'t>,
        is_a_log: bool,
        log: &mut Log,
    ) -> Self {
        let mut extra = Self { matches: matches(draft, &table, log), table };
        let mut is_used = vec![false; extra.table.len()];
        extra.matches.iter().for_each(|matched| is_used[matched.row as usize] = true);
        let unused: Vec<u32> = extra.table.jobs().filter(|&row| !is_used[row as usize]).collect();
        if !unused.is_empty() {
            extra.account_for(&unused, draft, is_a_log, log);
        }
        extra.add_links(draft, log);
        extra
    }

    fn account_for(
        &mut self,
        unused: &[u32],
        draft: &mut Draft<'t>,
        is_a_log: bool,
        log: &mut Log,
    ) {
        let table = &self.table;
        let ids = listed(unused.iter().map(|&row| quoted(table.ids.of(row))));
        let (file, rows) = (quoted(file_name(&draft.text.name)), counted(unused.len(), "row"));
        if draft.matching == Matching::IdOrNewJob {
            for &row in unused {
                let job = draft.push_unnamed(table.ids.of(row), Default::default());
                self.matches.push(Match { job, row });
            }
            let message =
                format!("{file} has no links for {rows}, so these jobs wait for nothing: {ids}");
            log.notes.push(table.text.warning(table.places[unused[0] as usize], message));
        } else if is_a_log && !self.matches.is_empty() {
            let outputs = counted(unused.len(), "output");
            log.notes.push(table.text.note(format!("{file} has no command for {outputs}: {ids}")));
        } else {
            let message = format!("no job of {file} has the id or the label of {rows}: {ids}");
            log.notes.push(table.text.warning(table.places[unused[0] as usize], message));
        }
    }

    /// Adds the links of the table that the jobs do not have already.
    fn add_links(&self, draft: &mut Draft, log: &mut Log) {
        let table = &self.table;
        if table.links.is_empty() && table.loose_ends.is_empty() {
            return;
        }
        let mut jobs_of = vec![Vec::new(); table.len()];
        self.matches.iter().for_each(|matched| jobs_of[matched.row as usize].push(matched.job));
        let only_job = |row: u32| match jobs_of[row as usize][..] {
            [job] => Some(job),
            _ => None,
        };
        let within = table
            .links
            .iter()
            .map(|link| (only_job(link.before), only_job(link.after), link.place));
        let across = table.loose_ends.iter().map(|end| {
            let (own, other) = (only_job(end.job), draft.ids.find(&end.name));
            if end.role == Role::Predecessors {
                (other, own, end.place)
            } else {
                (own, other, end.place)
            }
        });
        let links: Vec<_> = within.chain(across).collect();
        let mut known: HashSet<_> =
            draft.links.iter().map(|link| (link.before, link.after)).collect();
        let leave_out =
            "to leave the links of this table out, say --column predecessors= --column successors=";
        for (before, after, place) in links {
            let Some((before, after)) = before.zip(after) else {
                log.once("unmatched link", || {
                    let message =
                        "links such as this are left out: they do not name one job at each end";
                    table.text.warning(place, message)
                });
                continue;
            };
            if known.insert((before, after)) {
                draft.links.push(Link { before, after, place: draft.places[after as usize] });
                log.once("added link", || {
                    let message = format!(
                        "links such as this are added to those of {}",
                        quoted(file_name(&draft.text.name))
                    );
                    table.text.warning(place, message).help(leave_out)
                });
            }
        }
    }
}

/// For each job, the rows with its id or its other names; or else with its label, or that label's
/// first word.
fn matches(draft: &Draft, table: &Draft, log: &mut Log) -> Vec<Match> {
    let rows_by_label: HashMap<&str, u32> =
        table.labels().iter().map(String::as_str).zip(0..).collect();
    let by_name = |name: &str| table.ids.find(name).or_else(|| rows_by_label.get(name).copied());
    let by_label = |job: u32| {
        let label = draft.label(job)?;
        let row = by_name(label).or_else(|| by_name(label.split(' ').next()?))?;
        Some(Match { job, row })
    };
    let by_id = |job: u32| Some(Match { job, row: table.ids.find(draft.ids.of(job))? });
    if draft.matching == Matching::Label {
        let matches: Vec<Match> = draft.jobs().filter_map(by_label).collect();
        if !matches.is_empty() || draft.jobs().all(|job| by_id(job).is_none()) {
            return matches;
        }
        let message =
            "no row has the label of a job, so the rows are matched by the tool's own numbers";
        let warning = table.text.warning(table.places[0], message);
        log.notes.push(
            warning.help("name the jobs by their labels: the numbers change from run to run"),
        );
    }
    let by_alias =
        |(alias, job): &(String, u32)| Some(Match { job: *job, row: table.ids.find(alias)? });
    let mut matches: Vec<Match> =
        draft.jobs().filter_map(by_id).chain(draft.aliases.iter().filter_map(by_alias)).collect();
    let mut has_row = vec![false; draft.len()];
    matches.iter().for_each(|matched| has_row[matched.job as usize] = true);
    let by_table_label =
        |job: u32| Some(Match { job, row: *rows_by_label.get(draft.ids.of(job))? });
    let rest = draft.jobs().filter(|&job| !has_row[job as usize]);
    matches.extend(rest.filter_map(|job| by_label(job).or_else(|| by_table_label(job))));
    matches
}
