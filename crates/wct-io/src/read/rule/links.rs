//! Reads the columns of links. They name jobs by id or label, by another column, or by row number.

use hashbrown::HashMap;

use super::draft::{Draft, Names, row_numbers};
use super::lags;
use super::mentions::{Finder, Mention};
use super::part::{Match, Part};
use super::rows::others;
use crate::diagnostic::{Diagnostic, Log};
use crate::read::options::{Meaning, Reader};
use crate::read::role::Role;
use crate::read::table::{Link, Shape, Standing};
use crate::read::words;
use crate::setting::{Flag, Setting};
use crate::text::{nearest, quoted};

/// An answer mends no more unknown names than this.
const MOST_MENDED: usize = 200;

/// A name in a link that is no job's, or that several rows have.
pub(super) struct Stray {
    pub(super) name: String,
    pub(super) column: usize,
    pub(super) at: Match,
    pub(super) role: Role,
}

/// What the columns of links say under one way of naming jobs.
#[derive(Default)]
struct Reading {
    links: Vec<Link>,
    strays: Vec<Stray>,
    /// The first link with a lag: its row, its column and its text.
    lag: Option<(u32, usize, String)>,
}

/// Other names than the ids.
struct Naming {
    names: Names,
    /// The entry that each name stands for.
    entries: Vec<u32>,
    text: String,
    setting: Setting,
}

pub(super) fn link(part: &Part, at: Match, role: Role, other: u32) -> Link {
    let (before, after) =
        if role == Role::Predecessors { (other, at.entry) } else { (at.entry, other) };
    Link { before, after, line: part.table.rows[at.row as usize].line }
}

pub(super) fn read(draft: &mut Draft, part: &Part, reader: &Reader, log: &mut Log) {
    add_events(draft, part, reader);
    if part.roles.links().next().is_none() {
        return;
    }
    let mut reading = read_by(&Finder::new(&draft.ids, &draft.labels, reader), |entry| entry, part);
    let mut namings = Vec::new();
    let ids = part.roles.of(Role::Id).first();
    let are_ids_doubtful = ids.is_some_and(|&at| may_not_be_ids(part, at)) && part.is_main;
    let is_settled = reader.settles(Role::Id) || reader.row_numbers.is_some();
    if !reading.strays.is_empty()
        || (are_ids_doubtful || may_count_from_0(draft, part)) && !is_settled
    {
        namings = fitting_namings(part, reader);
        namings.retain(|(_, other)| !agree(other, &reading));
    }
    match &namings[..] {
        // Beside ids that are numbers, a link to none of them may be a slip.
        [(naming, _)]
            if reading.links.is_empty()
                && !reading.strays.iter().any(|it| is_like_an_id(draft, &it.name)) =>
        {
            log.note(part.table.note(format!("links name jobs by {}", naming.text)));
            reading = namings.remove(0).1;
        }
        [_, ..] if reading.strays.is_empty() => {
            let ids = ids.copied().unwrap_or_default();
            let question = part.table.error_in(ids, "how do the links name the jobs?".into());
            let text = format!("by {}", part.table.spoken(ids));
            log.ask(
                with_namings(question, &namings).answer(text, [part.table.giving(Role::Id, ids)]),
            );
        }
        _ => {}
    }

    let Reading { mut links, strays, lag } = reading;
    if let Some((row, column, text)) = lag.filter(|_| !reader.ignore_lags) {
        log.ask(lags::ask(&part.table, row, column, &text));
    }
    // A table that has only links, one or more in each row, need not have a row for each job.
    let lists_links = part.has_only_links()
        && part.table.row_indices().all(|row| {
            part.standing(row) == Standing::Blank
                || part
                    .roles
                    .links()
                    .any(|(at, _)| !words::says_nothing(part.table.text_at(row, &[at])))
        });
    let is_open =
        |stray: &Stray| part.table.columns[stray.column].is_open || lists_links && part.is_main;
    let (new, strays): (Vec<_>, Vec<_>) =
        strays.into_iter().partition(|it| is_open(it) && namings.is_empty());
    for Stray { name, at, role, .. } in new {
        let other = draft.ids.find(&name).unwrap_or_else(|| draft.add(&name, Standing::Work));
        links.push(link(part, at, role, other));
    }
    let asked = ask_about_strays(draft, part, &strays, reader, |it| with_namings(it, &namings));
    asked.into_iter().for_each(|it| if it.is_question() { log.ask(it) } else { log.note(it) });
    ask_about_shared(draft, part, &links, log);

    if part.is_main && !draft.has_arrows && reader.direction == Some(Meaning::Reverse) {
        links.iter_mut().for_each(|link| std::mem::swap(&mut link.before, &mut link.after));
    }
    // The columns of a table usually hold all its links, and then need no copy.
    links.append(&mut draft.links);
    draft.links = links;
}

/// Whether links may name jobs by something else than `column`, though they fit it.
fn may_not_be_ids(part: &Part, column: usize) -> bool {
    let (heading, columns) = (&part.headings[column], &part.table.columns);
    let is_only_first = heading.role().is_none() && columns[column].role.is_none();
    heading.is_in(&words::SECOND_ID)
        || is_only_first && !columns[column].is_index && columns.iter().any(|it| it.is_index)
}

/// Beside empty cells, a 0 in a program's table may be its first row, and not stand for no link.
fn may_count_from_0(draft: &Draft, part: &Part) -> bool {
    let table = &part.table;
    let has_gaps = |at: usize| table.columns[at].cells.len() < table.rows.len();
    table.shape == Shape::Records
        && draft.ids.find("0").is_none()
        && part.roles.links().any(|(at, _)| has_gaps(at) && table.texts(at).any(|it| it == "0"))
        && !is_like_an_id(draft, "0")
}

fn is_like_an_id(draft: &Draft, name: &str) -> bool {
    name.parse::<f64>().is_ok() && draft.ids.iter().all(|id| id.parse::<f64>().is_ok())
}

fn agree(a: &Reading, b: &Reading) -> bool {
    let ends = |link: &Link| (link.before, link.after);
    a.strays.len() == b.strays.len() && a.links.iter().map(ends).eq(b.links.iter().map(ends))
}

fn with_namings(question: Diagnostic, namings: &[(Naming, Reading)]) -> Diagnostic {
    namings.iter().fold(question, |question, (naming, _)| {
        question.answer(format!("links name jobs by {}", naming.text), [naming.setting.clone()])
    })
}

fn read_by(finder: &Finder, entry_of: impl Fn(u32) -> u32, part: &Part) -> Reading {
    let (mut reading, table) = (Reading::default(), &part.table);
    for (column, role) in part.roles.links() {
        let (cells, mut next) = (&table.columns[column].cells, 0);
        for at in part.all_matches() {
            // Rows mostly come in order.
            if next > 0 && cells[next - 1].row >= at.row
                || cells.get(next).is_some_and(|it| it.row < at.row)
            {
                next = cells.partition_point(|cell| cell.row < at.row);
            }
            // What a row that is no work says of links may be any text.
            let is_work = part.standing(at.row) == Standing::Work;
            let mut found = |run: &str, mention| match mention {
                Mention::Job(job) => reading.links.push(link(part, at, role, entry_of(job))),
                Mention::Lag(job) => {
                    reading.links.extend(job.map(|job| link(part, at, role, entry_of(job))));
                    if is_work {
                        reading.lag.get_or_insert_with(|| (at.row, column, run.into()));
                    }
                }
                Mention::Unknown if is_work => {
                    reading.strays.push(Stray { name: run.into(), column, at, role });
                }
                Mention::Unknown => {}
            };
            while let Some(&cell) = cells.get(next).filter(|cell| cell.row == at.row) {
                finder.read(table, cell, &mut found);
                next += 1;
            }
        }
    }
    reading
}

/// The other namings under which each link names another job, without those that agree.
fn fitting_namings(part: &Part, reader: &Reader) -> Vec<(Naming, Reading)> {
    let (table, entries) = (&part.table, part.entries());
    let rows = || table.row_indices().filter(|&row| part.standing(row) != Standing::Blank);
    let naming = |names: &mut dyn Iterator<Item = String>, text: String, setting| {
        let mut naming = Naming { names: Names::default(), entries: Vec::new(), text, setting };
        for (name, entry) in
            names.zip(rows()).filter_map(|(name, row)| Some((name, entries[row as usize]?)))
        {
            if !name.is_empty() && naming.names.add(&name) as usize != naming.entries.len() {
                return None;
            }
            naming.entries.extend((!name.is_empty()).then_some(entry));
        }
        Some(naming)
    };
    let by_column = |at: usize| {
        let mut names = rows().map(|row| table.text_at(row, &[at]).to_owned());
        naming(&mut names, format!("their {}", table.spoken(at)), table.giving(Role::Id, at))
    };
    let by_number = |(first, counts_blanks): (u32, bool)| {
        let mut names = row_numbers(part, (first, counts_blanks)).map(|number| number.to_string());
        let (text, blank) = if counts_blanks { (", blank rows too", "+blank") } else { ("", "") };
        let setting = Flag::RowNumbers.with(format!("{first}{blank}"));
        naming(&mut names, format!("row number, from {first}{text}"), setting)
    };
    let is_name = |&at: &usize| {
        let is_other = !part.roles.is_used(at)
            || table.columns[at].is_index
            || [Role::Outline, Role::Id].iter().any(|&it| part.roles.of(it).contains(&at));
        is_other && table.columns[at].cells.len() * 2 > table.rows.len()
    };
    let mut numberings = vec![(1, false), (1, true), (0, false)];
    numberings.extend(
        table.rows.first().filter(|_| table.shape == Shape::Sheet).map(|row| (row.line, true)),
    );
    numberings.retain(|_| table.shape != Shape::Nodes && part.is_main);

    let mut fitting: Vec<(Naming, Reading)> = Vec::new();
    let columns = (0..table.columns.len()).filter(is_name).filter_map(by_column);
    for naming in numberings.into_iter().filter_map(by_number).chain(columns) {
        let finder = Finder::new(&naming.names, &[], reader);
        let reading = read_by(&finder, |at| naming.entries[at as usize], part);
        let fits =
            reading.strays.is_empty() && reading.links.iter().all(|it| it.before != it.after);
        if fits && !fitting.iter().any(|(_, other)| agree(other, &reading)) {
            fitting.push((naming, reading));
        }
    }
    fitting
}

/// A question for each column with names that are no jobs, or a note if those are to be skipped.
pub(super) fn ask_about_strays(
    draft: &Draft,
    part: &Part,
    strays: &[Stray],
    reader: &Reader,
    first_answers: impl Fn(Diagnostic) -> Diagnostic,
) -> Vec<Diagnostic> {
    let table = &part.table;
    let ask = |strays: &[Stray]| {
        let Stray { name, column, at, .. } = &strays[0];
        if reader.skip_unknown_links {
            return table.note(format!(
                "links to what is no job here, such as {}, are left out",
                quoted(name)
            ));
        }
        let mut names =
            Vec::from_iter(strays.iter().take(10 * MOST_MENDED).map(|it| it.name.as_str()));
        names.sort_unstable();
        names.dedup();
        let (header, more) = (table.spoken(*column), others(names.len() - 1));
        let message = format!("there is no job {}{more}: what does {header} mean?", quoted(name));
        let mut question =
            first_answers(table.error_at(at.row, Some(*column), message).about(name));
        let mend = |name: &&str| Some(Flag::Replace.pair(name, meant(draft, name)?));
        let mut mended = Vec::from_iter(names.iter().take(MOST_MENDED).filter_map(mend));
        if let Some(first) = mended.first() {
            let text = format!(
                "{} means {}{}",
                quoted(&first.key),
                quoted(&first.value),
                others(mended.len() - 1)
            );
            mended.extend((mended.len() < names.len()).then(|| Flag::SkipUnknownLinks.on()));
            question = question.answer(text, mended);
        }
        (question.answer("such jobs are done, or are elsewhere", [Flag::SkipUnknownLinks.on()]))
            .answer("the column holds no links", [table.giving(Role::Ignore, *column)])
    };
    Vec::from_iter(strays.chunk_by(|a, b| a.column == b.column).map(ask))
}

/// The ids that `name` may stand for: as a range, as a list with other joints or none, or by a slip.
fn meant(draft: &Draft, name: &str) -> Option<String> {
    let find = |name: &str| draft.ids.find(name.trim());
    let list =
        |ids: Vec<u32>| Vec::from_iter(ids.into_iter().map(|it| draft.ids.of(it))).join(", ");
    let range = || {
        let joints = name.match_indices(['-', '–', '~']).chain(name.match_indices(".."));
        let mut ends =
            joints.filter_map(|(at, it)| Some((find(&name[..at])?, find(&name[at + it.len()..])?)));
        ends.find(|(first, last)| first < last && last - first < MOST_MENDED as u32)
            .map(|(first, last)| Vec::from_iter(first..=last))
    };
    let pieces = |joints: &[char]| {
        name.split(joints).filter(|it| !it.is_empty()).map(find).collect::<Option<Vec<u32>>>()
    };
    let joined = || {
        pieces(&['/', '+', '&', '-', '>']).or_else(|| pieces(&['.'])).filter(|ids| !ids.is_empty())
    };
    let letters =
        || name.chars().map(|c| find(&c.to_string()).filter(|_| c.is_alphabetic())).collect();
    let number = || Some(vec![find(name.trim_matches(|c: char| !c.is_ascii_digit()))?]);
    let names = || draft.ids.iter().chain(draft.labels.iter().map(String::as_str));
    let slip = || nearest(name, names()).filter(|_| name.parse::<f64>().is_err()).map(String::from);
    range().or_else(joined).or_else(letters).or_else(number).map(list).or_else(slip)
}

/// A link to a name that several rows have could mean any of them.
fn ask_about_shared(draft: &Draft, part: &Part, links: &[Link], log: &mut Log) {
    if draft.shared.is_empty() {
        return;
    }
    let own: HashMap<u32, u32> =
        part.all_matches().map(|it| (part.table.rows[it.row as usize].line, it.entry)).collect();
    let other = |link: &Link| {
        if own.get(&link.line) == Some(&link.after) { link.before } else { link.after }
    };
    let is_named = |link: &&Link| {
        let (entry, row) =
            (other(link), part.table.rows.partition_point(|it| it.line < link.line) as u32);
        let names = |(at, _)| {
            part.table
                .text_at(row, &[at])
                .to_lowercase()
                .contains(&draft.ids.of(entry).to_lowercase())
        };
        draft.shared.contains(&entry) && part.roles.links().any(names)
    };
    let Some(link) = links.iter().find(is_named) else { return };
    let name = draft.ids.of(other(link));
    let has_name = |&row: &u32| super::rows::name(part, row) == name && part.said_of(row).is_none();
    let rows = Vec::from_iter(part.table.row_indices().filter(has_name));
    if let [_, later @ ..] = &rows[..]
        && !later.is_empty()
    {
        let message = format!("several rows are called {}: which does a link mean?", quoted(name));
        let question = (part.table.error_at(later[0], None, message))
            .answer(
                "the first, and the others are jobs too",
                [part.table.for_rows(Flag::KeepRows, later)],
            )
            .answer(
                "the first, and the others are no work",
                [part.table.for_rows(Flag::SkipRows, later)],
            );
        log.ask(question);
    }
}

/// Jobs on arrows: each waits for those that lead to an event that it starts from.
fn add_events(draft: &mut Draft, part: &Part, reader: &Reader) {
    let mut events = HashMap::new();
    for (role, relation) in [(Role::From, Role::Predecessors), (Role::To, Role::Successors)] {
        for at in part.roles.has(role).then(|| part.all_matches()).into_iter().flatten() {
            let cells =
                part.roles.of(role).iter().flat_map(|&it| part.table.columns[it].all_at(at.row));
            for &cell in cells {
                let names = part.table.text(cell).split(|c| cell.is_text() && ",;".contains(c));
                for name in
                    names.map(|it| reader.replaced(it.trim())).filter(|it| !words::says_nothing(it))
                {
                    let add = || draft.add(&format!("event {name}"), Standing::Skipped);
                    let event = *events.entry(name).or_insert_with(add);
                    draft.links.push(link(part, at, relation, event));
                }
            }
        }
    }
}
