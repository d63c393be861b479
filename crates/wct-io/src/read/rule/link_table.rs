//! Reads links that are rows: an edge list, a graph's edges, or the objects in a job's list.
//!
//! A link's kind may turn it round or say that it sets no order. One that is on no list is a question.

use hashbrown::HashMap;

use super::draft::Draft;
use super::lags;
use super::links::{Stray, ask_about_strays};
use super::mentions::{Finder, Mention};
use super::part::{Match, Part};
use crate::diagnostic::{Diagnostic, Log};
use crate::read::heading::Heading;
use crate::read::options::{Meaning, Reader};
use crate::read::role::Role;
use crate::read::table::{Arrows, Link, Shape, Standing, Table};
use crate::read::words;
use crate::read::written::is_number;
use crate::setting::Flag;
use crate::text::quoted;

/// More unknown kinds than this are labels, and no kinds.
const MOST_KINDS: usize = 12;
/// This many cells show whether a column names jobs.
const SAMPLE: usize = 1000;

/// The columns with the two ends. With no `own`, that end is the job that the row stands inside.
struct Ends {
    own: Option<usize>,
    other: usize,
    /// What the other end is to the own.
    role: Role,
    /// Whether it is an arrow, which the caller may reverse.
    is_arrow: bool,
}

fn direction_question(question: Diagnostic) -> Diagnostic {
    (question.answer("each link from a to b means that a comes first", [Flag::ForwardEdges.on()]))
        .answer("each means that a needs b", [Flag::ReverseEdges.on()])
}

/// Whether the arrows of `table` are to be turned round. `nodes` are those that they join.
fn is_reversed(table: &Table, nodes: &Part, reader: &Reader, log: &mut Log) -> bool {
    let is_ours = [Role::Duration, Role::Weight].iter().any(|&role| nodes.roles.has(role));
    let is_vouched =
        nodes.table.arrows == Arrows::Doubtful && (is_ours || !nodes.roles.rivals.is_empty());
    if table.arrows == Arrows::Doubtful && reader.direction.is_none() && !is_vouched {
        log.ask(direction_question(nodes.table.error("what does a link from a to b mean?")));
    }
    table.arrows != Arrows::Settled && reader.direction == Some(Meaning::Reverse)
}

/// Adds the arrows that stand between the rows of the jobs' own table.
pub(super) fn add_arcs(draft: &mut Draft, main: &Part, reader: &Reader, log: &mut Log) {
    if main.table.arcs.is_empty() {
        return;
    }
    let (entries, is_reversed) = (main.entries(), is_reversed(&main.table, main, reader, log));
    draft.links.extend(main.table.arcs.iter().filter_map(|arc| {
        let (tail, head) = (entries[arc.before as usize]?, entries[arc.after as usize]?);
        let (before, after) = if is_reversed { (head, tail) } else { (tail, head) };
        Some(Link { before, after, ..*arc })
    }));
}

pub(super) fn read(draft: &mut Draft, part: &Part, main: &Part, reader: &Reader, log: &mut Log) {
    let table = &part.table;
    let entries = main.entries();
    let owner = |row: u32| *entries.get(table.rows[row as usize].parent? as usize)?;
    let Some(ends) = ends(draft, part, &owner, reader, log) else { return };
    if part.is_main {
        add_jobs(draft, part, &ends, reader, log);
    }
    let is_reversed = match ends.own {
        Some(_) => ends.is_arrow && is_reversed(table, main, reader, log),
        None => !draft.has_arrows && reader.direction == Some(Meaning::Reverse),
    };
    let meanings = meanings(part, &ends, reader, log);
    ask_about_numbers(part, &ends, reader, log);

    // An end may be the place of its node, as D3 has it.
    let finder = Finder::new(&draft.ids, &draft.labels, reader);
    let is_place = |it: &str| {
        it.parse().is_ok_and(|it: usize| it < entries.len()) && finder.whole(it).is_none()
    };
    let columns = || ends.own.into_iter().chain([ends.other]);
    let names = || columns().flat_map(|at| table.texts(at));
    let has_no_ids = main.table.shape == Shape::Nodes && !main.roles.has(Role::Id);
    let by_place =
        names().all(is_place) && (has_no_ids || ends.is_arrow && names().any(|it| it == "0"));
    let (mut links, mut strays) = (Vec::new(), Vec::new());
    for row in table.row_indices().filter(|&row| part.said_of(row) != Some(Flag::SkipRows)) {
        let mut jobs = |column: usize| {
            let mut jobs = Vec::new();
            for &cell in table.columns[column].all_at(row) {
                let name = reader.replaced(table.text(cell));
                let whole = if by_place {
                    name.parse().ok().and_then(|it: usize| entries[it])
                } else {
                    finder.whole(name)
                };
                let mut found = |name: &str, mention| match mention {
                    Mention::Job(job) => jobs.push(job),
                    _ => strays.push(Stray {
                        name: name.into(),
                        column,
                        at: Match { entry: 0, row },
                        role: ends.role,
                    }),
                };
                match whole {
                    Some(job) => found(name, Mention::Job(job)),
                    None if name == "0" && ends.is_arrow => found(name, Mention::Unknown),
                    None => finder.read(table, cell, &mut found),
                }
            }
            jobs
        };
        let turn = match meanings.get(&row) {
            Some(Meaning::None) => continue,
            Some(&meaning) => meaning == Meaning::Reverse,
            None => is_reversed,
        };
        let (own, other) =
            (ends.own.map_or(Vec::from_iter(owner(row)), &mut jobs), jobs(ends.other));
        let is_whole = columns().all(|at| !table.columns[at].all_at(row).is_empty());
        if !is_whole && table.shape == Shape::Links && !part.is_main {
            let question = table.error_at(row, None, "this link has only one end".into());
            log.ask(question.answer("leave it out", [table.for_rows(Flag::SkipRows, &[row])]));
        }
        let line = table.rows[row as usize].line;
        for (&own, &other) in own.iter().flat_map(|own| other.iter().map(move |other| (own, other)))
        {
            let (before, after) =
                if (ends.role == Role::Predecessors) != turn { (other, own) } else { (own, other) };
            links.push(Link { before, after, line });
        }
    }
    strays.sort_by_key(|stray| stray.column);
    let asked = ask_about_strays(draft, part, &strays, reader, |question| question);
    asked.into_iter().for_each(|it| if it.is_question() { log.ask(it) } else { log.note(it) });
    draft.links.append(&mut links);
}

/// The ends by their roles, or else by which columns name jobs. `None` if the table holds no links.
fn ends(
    draft: &Draft,
    part: &Part,
    owner: &impl Fn(u32) -> Option<u32>,
    reader: &Reader,
    log: &mut Log,
) -> Option<Ends> {
    let (table, roles) = (&part.table, &part.roles);
    let is_inside = table.rows.iter().any(|row| row.parent.is_some());
    let finder = Finder::new(&draft.ids, &draft.labels, reader);
    let names_others = |&at: &usize| {
        let mut cells = table.columns[at].cells.iter().take(SAMPLE);
        cells.any(|&cell| {
            finder.whole(table.text(cell)).is_some_and(|job| Some(job) != owner(cell.row))
        })
    };
    // Inside a job, a link is about that job, unless both its ends name others.
    if let ([from, ..], [to, ..]) = (roles.of(Role::From), roles.of(Role::To))
        && (!is_inside || names_others(from) && names_others(to))
    {
        return Some(Ends {
            own: Some(*from),
            other: *to,
            role: Role::Successors,
            is_arrow: roles.is_arrow,
        });
    }
    let is_free = |at: &usize| {
        !roles.of(Role::Ignore).contains(at) && !part.headings[*at].is_in(&words::KIND_HEADER)
    };
    let mut naming = Vec::from_iter((0..table.columns.len()).filter(is_free).filter(names_others));
    // A link may name its job twice, as by id and by title.
    if let (true, Some(&first)) = (is_inside, naming.first()) {
        let job = |row: u32, at: usize| finder.whole(table.text_at(row, &[at]));
        let adds = |at: usize, row: u32| job(row, at).is_some_and(|it| Some(it) != job(row, first));
        naming.retain(|&at| at == first || table.row_indices().any(|row| adds(at, row)));
    }
    let list = Heading::new(table.tag.rsplit('.').next().unwrap_or_default());
    if is_inside {
        let is_chosen = |&(at, role): &(usize, Role)| {
            reader.columns.iter().any(|it| it.0 == role && table.find(&it.1).contains(&at))
        };
        let role = list.role().filter(|role| role.is_link() && !reader.waives(*role));
        // A link's own id may be a job's by chance, and a name that is no job's is a slip.
        let named = roles.links().map(|(at, _)| at).chain(roles.of(Role::To).iter().copied());
        let only = named
            .clone()
            .find(|at| naming.contains(at))
            .or(naming.first().copied().filter(|_| naming.len() == 1));
        let likeliest = || {
            named
                .chain([Role::Id, Role::Label].into_iter().flat_map(|it| roles.of(it).to_vec()))
                .chain(0..table.columns.len())
                .find(is_free)
        };
        let other = only.or_else(|| likeliest().filter(|_| naming.is_empty()));
        if let Some((other, role)) = roles.links().find(is_chosen).or(other.zip(role)) {
            return Some(Ends { own: None, other, role, is_arrow: false });
        }
    } else if let (Some((other, role)), Some(&own)) =
        (roles.links().next(), [Role::Id, Role::Label].iter().find_map(|&it| roles.of(it).first()))
    {
        return Some(Ends { own: Some(own), other, role, is_arrow: false });
    }
    naming.retain(|&at| {
        is_inside || !part.headings[at].is_harmless() || part.headings[at].role().is_some()
    });
    let is_settled = list.is_harmless() || reader.joins(&table.tag).is_some();
    if !is_settled && naming.len() > usize::from(!is_inside)
        || table.shape == Shape::Links && list.speaks_of_links() && !table.rows.is_empty()
    {
        log.ask(ask_for_ends(part, &naming, is_inside));
    }
    None
}

fn ask_for_ends(part: &Part, naming: &[usize], is_inside: bool) -> Diagnostic {
    let table = &part.table;
    let message = format!("does {} hold links?", quoted(&table.tag));
    let mut question =
        naming.first().map_or(table.error(&message), |&at| table.error_in(at, message));
    for &at in naming.iter().take(4) {
        let name = table.spoken(at);
        if is_inside {
            question = (question.answer(
                format!("a job waits for its {name}"),
                [table.giving(Role::Predecessors, at)],
            ))
            .answer(format!("its {name} waits for it"), [table.giving(Role::Successors, at)]);
        }
        for &to in naming.iter().take(4).filter(|&&to| to != at && !is_inside) {
            let text = format!("{name} comes before {}", table.spoken(to));
            question =
                question.answer(text, [table.giving(Role::From, at), table.giving(Role::To, to)]);
        }
    }
    question.answer("no", [Flag::SkipTable.with(&table.tag)])
}

/// Makes a job of each name in a file that only lists links. Two that differ only in case are a question.
fn add_jobs(draft: &mut Draft, part: &Part, ends: &Ends, reader: &Reader, log: &mut Log) {
    let (table, mut by_lower_case) = (&part.table, HashMap::new());
    draft.is_open = true;
    let mut columns = Vec::from_iter(ends.own.into_iter().chain([ends.other]));
    columns.sort_unstable();
    for row in table.row_indices().filter(|&row| part.said_of(row) != Some(Flag::SkipRows)) {
        for (at, &cell) in columns
            .iter()
            .flat_map(|&at| table.columns[at].all_at(row).iter().map(move |it| (at, it)))
        {
            let name = reader.replaced(table.text(cell));
            if draft.ids.find(name).is_some() || !name.contains(char::is_alphanumeric) {
                continue;
            }
            draft.add(name, Standing::Work);
            let earlier = *by_lower_case.entry(name.to_lowercase()).or_insert(name);
            if earlier != name && name.len() > 1 && !reader.replacements.contains_key(name) {
                let message = format!("are {} and {} one job?", quoted(earlier), quoted(name));
                let question = (table.error_at(row, Some(at), message))
                    .answer("yes", [Flag::Replace.pair(name, earlier)]);
                log.ask(question.answer("no", [Flag::Replace.pair(name, name)]));
            }
        }
    }
}

/// What the rows mean whose kind says more than their direction.
fn meanings(part: &Part, ends: &Ends, reader: &Reader, log: &mut Log) -> HashMap<u32, Meaning> {
    let table = &part.table;
    let mut meanings = HashMap::new();
    let is_ignored = |at: &usize| {
        part.roles.of(Role::Ignore).contains(at) || Some(*at) == ends.own || *at == ends.other
    };
    for at in (0..table.columns.len()).filter(|at| !is_ignored(at)) {
        let is_kinds = part.headings[at].is_in(&words::KIND_HEADER);
        // A label or a style is a kind too, until the caller says what every arrow means.
        let is_remarks = ends.is_arrow && part.headings[at].is_in(&words::REMARK_HEADER);
        let mut unknown: Vec<(u32, &str)> = Vec::new();
        for &cell in &table.columns[at].cells {
            let kind = table.text(cell);
            let says_need = words::NEEDING_KIND.holds(kind);
            let said = reader.link_kinds.get(&kind.to_lowercase()).copied();
            let is_loose = (is_kinds || is_remarks) && words::LOOSE_KIND.holds(kind);
            let is_telling = is_remarks && reader.direction.is_none() && may_be_words(kind);
            if let Some(meaning) = said.or(is_loose.then_some(Meaning::None)) {
                if meanings.get(&cell.row) != Some(&Meaning::None) {
                    meanings.insert(cell.row, meaning);
                }
            } else if lags::is_other_kind(kind) {
                if !reader.ignore_lags {
                    log.ask(lags::ask(table, cell.row, at, kind));
                    break;
                }
            } else if (is_kinds || says_need || is_telling)
                && !agrees(kind, ends, reader)
                && unknown.len() <= MOST_KINDS
                && unknown.iter().all(|it| it.1 != kind)
            {
                unknown.push((cell.row, kind));
            }
        }
        let alike = |question| if is_remarks { direction_question(question) } else { question };
        ask_about_kinds(table, at, ends, &unknown).into_iter().for_each(|it| log.ask(alike(it)));
    }
    meanings
}

/// Whether a label is more than a number or the name of a file.
fn may_be_words(label: &str) -> bool {
    let is_path = !label.contains(' ') && label.trim_end_matches('.').contains(['.', '/']);
    !is_path && !is_number(label)
}

/// Whether a link of this kind means what it would without one.
fn agrees(kind: &str, ends: &Ends, reader: &Reader) -> bool {
    if words::NEEDING_KIND.holds(kind) {
        return ends.role == Role::Predecessors || ends.is_arrow && reader.direction.is_some();
    }
    words::PLAIN_KIND.holds(kind) || lags::is_plain_link(kind)
}

fn ask_about_kinds(
    table: &Table,
    column: usize,
    ends: &Ends,
    kinds: &[(u32, &str)],
) -> Vec<Diagnostic> {
    let ignore = || [table.giving(Role::Ignore, column)];
    if kinds.len() > MOST_KINDS {
        let message = format!("does {} change what a link means?", table.spoken(column));
        return vec![table.error_in(column, message).answer("no", ignore())];
    }
    let ask = |&(row, kind): &(u32, &str)| {
        let message = format!("what does a link of the kind {} mean?", quoted(kind));
        let mut question = table.error_at(row, Some(column), message);
        let plain = if ends.role == Role::Predecessors {
            "a prerequisite"
        } else {
            "from a to b: a comes first"
        };
        let mut answers = [
            (plain, "forward"),
            ("the other way round", "reverse"),
            ("nothing about the order", "none"),
        ];
        let has_word_in = |list| Heading::new(kind).has_word_in(list);
        let says_need = words::NEEDING_KIND.holds(kind) || has_word_in(&words::NEEDING_KIND);
        answers[..2].rotate_left(usize::from(says_need));
        answers.rotate_right(usize::from(has_word_in(&words::LOOSE_KIND)));
        for (text, meaning) in answers {
            question = question.answer(text, [Flag::LinkKind.pair(kind, meaning)]);
        }
        question
    };
    kinds.iter().map(ask).collect()
}

/// A number on a link may be a lag, or the duration of a job that is drawn as an arrow.
fn ask_about_numbers(part: &Part, ends: &Ends, reader: &Reader, log: &mut Log) {
    let table = &part.table;
    let is_end = |at: usize| Some(at) == ends.own || at == ends.other;
    for at in (0..table.columns.len())
        .filter(|&at| !is_end(at) && !part.roles.of(Role::Ignore).contains(&at))
    {
        let heading = &part.headings[at];
        let Some(&cell) = table.columns[at].cells.iter().find(|&&it| lags::has_lag(table.text(it)))
        else {
            continue;
        };
        if heading.has_word_in(&words::LAG_WORD) {
            if !reader.ignore_lags {
                log.ask(lags::ask(table, cell.row, at, table.text(cell)));
            }
        } else if !heading.is_harmless()
            && heading.role() != Some(Role::Id)
            && table.texts(at).take(SAMPLE).all(is_number)
        {
            let message = format!("the links have numbers in {}: what are they?", table.spoken(at));
            let mut question = table.error_at(cell.row, Some(at), message);
            question = question.answer("nothing that matters", [table.giving(Role::Ignore, at)]);
            if let (Some(from), true) = (ends.own, part.is_main) {
                let roles = [(Role::From, from), (Role::To, ends.other), (Role::Duration, at)];
                let settings = roles.map(|(role, at)| table.giving(role, at));
                question =
                    question.answer("durations: each row is a job between two events", settings);
            }
            log.ask(question);
        }
    }
}
