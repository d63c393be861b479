//! JSON and JSON Lines: finds the jobs in a document, and fills tables with all that it holds.

mod dbt;
mod fill;
mod keys;
mod others;
mod shapes;
mod subtasks;
mod wfformat;

use hashbrown::HashSet;

use self::fill::{Filler, JOBS, VALUES, are_pairs};
use self::keys::{Key, arrows};
use self::shapes::{are_columns, has_key, is_flat, is_keyed};
use crate::diagnostic::{Diagnostic, Log};
use crate::read::options::Reader;
use crate::read::role::Role;
use crate::read::table::{Arrows, Shape, Table};
use crate::read::words;
use crate::setting::Flag;
use crate::source::Text;
use crate::syntax::json::{Member, Value, get, roots};
use crate::text::quoted;

/// Jobs may be wrapped in this many objects.
const DEEPEST_WRAPPING: usize = 4;
/// The question for the jobs offers no more keys than this.
const MOST_OFFERED: usize = 12;
const EXAMPLE: &str =
    r#"write {"jobs": [{"id": "a", "duration": 1, "weight": 1, "predecessors": []}]}"#;

/// A file that `is_beside` another may map ids to bare durations.
pub(super) fn read(
    text: &Text,
    reader: &Reader,
    is_beside: bool,
    log: &mut Log,
) -> Result<Vec<Table>, Diagnostic> {
    let mut filler = Filler::new(text, reader, log);
    filler.is_beside = is_beside;
    let roots = roots(text)?;
    match (&roots[..], roots.iter().find(|root| !root.is_object())) {
        (&[root], None) => read_object(&mut filler, root)?,
        (&[root], _) if root.is_list() => add_jobs(&mut filler, "", root)?,
        (_, Some(&other)) => return Err(filler.error(other, "expected an object").help(EXAMPLE)),
        (lines, None) => filler.add_list(JOBS, lines)?,
    }
    filler.add_waiting();
    ignore_copied_ids(&mut filler.tables[JOBS]);
    Ok(filler.tables)
}

fn read_object<'t>(filler: &mut Filler<'t>, root: Value<'t>) -> Result<(), Diagnostic> {
    let mut members = root.members();
    if wfformat::read(filler, &members)? || dbt::read(filler, &members)? {
        return Ok(());
    } else if are_columns(&members) {
        return filler.add_columns(&members);
    } else if let Some(jobs) = take_jobs(&mut members).or_else(|| take_chosen(filler, &mut members))
    {
        add_jobs(filler, &jobs.key, jobs.value)?;
        return filler.add_others(&members);
    }
    let is_map = !members.is_empty() && members.iter().all(|it| is_flat(it.value));
    let is_one_job = is_map && get(&members, "id").is_scalar() && !get(&members, "id").is_null();
    if is_one_job {
        filler.add_list(JOBS, &[root])?;
    } else if is_map && filler.is_beside && members.iter().all(|it| it.value.is_scalar()) {
        filler.add_keyed(JOBS, &members, "duration");
    } else if is_map || is_keyed(&members) {
        filler.add_keyed(JOBS, &members, VALUES);
    } else {
        let choice =
            |it: &Member| (format!("they are in {}", quoted(&it.key)), [Flag::Join.with(&it.key)]);
        let error = filler.error(root, "this object has no `jobs`").help(EXAMPLE);
        return Err(error.answer_each(
            members.iter().filter(|it| may_be_jobs(it)).take(MOST_OFFERED).map(choice),
        ));
    }
    Ok(())
}

/// Fills the first table with the jobs under `key`, or with the links if there is nothing else.
fn add_jobs<'t>(filler: &mut Filler<'t>, key: &str, jobs: Value<'t>) -> Result<(), Diagnostic> {
    let mut items = jobs.items();
    if jobs.is_object() {
        filler.add_keyed(JOBS, &jobs.members(), VALUES);
    } else if are_pairs(&items) && !words::JOB_KEY.holds(key) {
        filler.add_pairs(JOBS, &items, arrows(key));
    } else {
        // Cytoscape may list its edges among its nodes.
        let is_edge = |item: &mut Value| {
            !item.get("data").get("source").is_null() && !item.get("data").get("target").is_null()
        };
        let has_data = items.first().is_some_and(|first| first.get("data").is_object());
        let edges = Vec::from_iter(items.extract_if(.., |item| has_data && is_edge(item)));
        filler.add_list(JOBS, &items)?;
        if !edges.is_empty() {
            let table = filler.add_table("edges", Shape::Links);
            filler.add_list(table, &edges)?;
        }
    }
    let table = &mut filler.tables[JOBS];
    let has_outline = table.has_parents()
        || table
            .columns
            .iter()
            .any(|it| it.name.as_ref().is_some_and(|it| words::PARENT.holds(it)));
    if matches!(key, "nodes" | "vertices") && !has_outline {
        table.shape = Shape::Nodes;
    } else if Key::new(key).is_link() {
        table.arrows = Arrows::Doubtful;
    }
    Ok(())
}

/// Takes the member that holds the jobs out of `members`. If it is inside another member, what
/// stands beside it there joins `members`.
fn take_jobs<'t>(members: &mut Vec<Member<'t>>) -> Option<Member<'t>> {
    for _ in 0..DEEPEST_WRAPPING {
        if let Some(at) = named_jobs(members) {
            return Some(members.remove(at));
        }
        // JSON Graph Format may have a list of graphs.
        if let [graph] = get(members, "graphs").items()[..] {
            members.retain(|member| member.key != "graphs");
            members.extend(graph.members());
        } else if let Some(at) = wrapper(members) {
            let inner = members.remove(at).value.members();
            members.extend(inner);
        } else {
            break;
        }
    }
    // An answer lists ids too, and is easily given in place of its jobs. The root of a tree is a job
    // too, and its `children` are not all of them.
    let is_an_answer = get(members, "schedule").is_list();
    let is_duration = |it: &Member| Key::new(&it.key).role == Some(Role::Duration);
    let is_a_job = members.iter().any(|it| it.value.is_scalar() && is_duration(it));
    let has_names = |it: &Member| {
        let key = Key::new(&it.key);
        let is_links = words::ARROW_KEY.holds(&it.key) || is_a_job && key.is_link();
        !is_links && !is_an_answer && has_key(&it.value.items()[0].members(), Key::is_name)
    };
    let has_links = |it: &Member| {
        let is_table = it.value.lists_objects() || are_pairs(&it.value.items());
        is_table && !is_a_job && Key::new(&it.key).speaks_of_links
    };
    let at = only(members, |it| it.value.lists_objects() && has_names(it));
    Some(members.remove(at.or_else(|| only(members, has_links))?))
}

/// Not the rows of an answer, nor the children of a root that is a job itself.
fn may_be_jobs(Member { key, value }: &Member) -> bool {
    let is_table = value.lists_objects() || is_keyed(&value.members());
    is_table && key != "schedule" && !Key::new(key).holds_subtasks
}

/// Takes the member that an answer has named as the jobs.
fn take_chosen<'t>(filler: &mut Filler<'t>, members: &mut Vec<Member<'t>>) -> Option<Member<'t>> {
    let is_chosen = |it: &Member| may_be_jobs(it) && filler.reader.joins(&it.key) == Some(true);
    let jobs = members.remove(members.iter().position(is_chosen)?);
    filler.link_table(&jobs.key);
    Some(jobs)
}

fn only(members: &[Member], test: impl Fn(&Member) -> bool) -> Option<usize> {
    let mut places = (0..members.len()).filter(|&at| test(&members[at]));
    places.next().filter(|_| places.next().is_none())
}

/// The member that is named like jobs, and is not itself a job that is called `tasks` or `steps`.
fn named_jobs(members: &[Member]) -> Option<usize> {
    let holds_jobs = |&at: &usize| match &members[at] {
        Member { value, .. } if value.is_object() => {
            let inner = value.members();
            let is_a_job = is_keyed(members) && (inner.is_empty() || is_planned(&inner));
            is_keyed(&inner) || !is_a_job && inner.iter().all(|it| is_flat(it.value))
        }
        Member { key, value } => {
            // In a map from jobs to lists, some list has another key.
            let keys = HashSet::<&str>::from_iter(members.iter().map(|it| &*it.key));
            let has_keys =
                |it: &Member| it.value.items().iter().any(|it| keys.contains(&*it.text()));
            let is_a_job = || {
                key == "steps"
                    || members.iter().all(|it| is_flat(it.value)) && members.iter().any(has_keys)
            };
            value.lists_objects() || value.is_list() && !is_a_job()
        }
    };
    let place = |at: usize| words::JOB_KEY.place(&words::folded(&members[at].key));
    let mut named = Vec::from_iter((0..members.len()).filter(|&at| place(at).is_some()));
    named.sort_by_key(|&at| place(at));
    named.into_iter().find(holds_jobs)
}

/// The one object among `members` that has the jobs inside it.
fn wrapper(members: &[Member]) -> Option<usize> {
    let has_jobs = |member: &Member| {
        let inner = member.value.members();
        let is_jobs = |it: &Member| {
            words::JOB_KEY.holds(&it.key)
                && (it.value.lists_objects()
                    || is_keyed(&it.value.members())
                    || it.value.get("nodes").is_list())
        };
        inner.iter().any(is_jobs) || members.len() == 1 && is_keyed(&inner)
    };
    let is_a_job = |at: usize| is_planned(&members[at].value.members());
    // Among other jobs, it is one with subtasks.
    let is_among_jobs =
        |own: usize| is_keyed(members) && (0..members.len()).any(|at| at != own && is_a_job(at));
    only(members, has_jobs).filter(|&at| !is_among_jobs(at))
}

/// Whether an object has a job's numbers or links.
fn is_planned(members: &[Member]) -> bool {
    has_key(members, |key| key.is_number() || key.is_link())
}

/// For Cytoscape, networkx repeats each node's id as its `value`, which is then no weight.
fn ignore_copied_ids(table: &mut Table) {
    if let ([id], [value]) = (&table.find("data.id")[..], &table.find("data.value")[..])
        && table.texts(*id).eq(table.texts(*value))
    {
        table.columns[*value].role = Some(Role::Ignore);
    }
}
