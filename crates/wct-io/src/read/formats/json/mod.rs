//! Finds the jobs in JSON: a list of objects, an object keyed by id, an object of columns, a list of
//! links, or a graph of nodes and links.

mod flatten;

use self::flatten::{Entry, Flattener, names_numbers, sketch};
use super::grid::{Grid, Grids};
use super::heading::Heading;
use super::roles::Role;
use crate::diagnostic::{Diagnostic, Log};
use crate::source::Text;
use crate::syntax::json::Value;
use crate::text::quoted;

/// The keys under which jobs are looked for, in this order.
const JOB_KEYS: &[&str] =
    &["tasks", "jobs", "nodes", "vertices", "activities", "issues", "items", "steps"];
/// Jobs may be wrapped in this many objects.
const DEEPEST_WRAPPING: usize = 3;
/// What a bare value under a job's id is called, if the object has no key of its own.
const VALUES: &str = "values";
const EXAMPLE: &str =
    r#"write {"jobs": [{"id": "a", "duration": 1, "weight": 1, "predecessors": []}]}"#;

/// Several `roots` are JSON Lines, with a job on each. A file that only `gives_numbers` may map ids
/// to bare durations.
pub(super) fn read<'t>(
    text: &'t Text,
    roots: Vec<Value<'t>>,
    gives_numbers: bool,
    log: &mut Log,
) -> Result<Grids<'t>, Diagnostic> {
    let root = roots[0];
    let mut jobs = Flattener::new(text, root.span(), "");
    if roots.len() > 1 || root.is_list() {
        jobs.add_list(if roots.len() > 1 { roots } else { root.list()?.collect() }, "id")?;
        return Ok(Grids { jobs: jobs.finish(), others: Vec::new() });
    }
    let mut members = Entry::all_of(root)?;
    let Some(found) = take_jobs(&mut members)? else {
        if is_object_of_columns(&members) {
            jobs.add_columns(&members)?;
        } else if is_keyed(&members) && is_numbered_list(&members) {
            jobs.add_list(members.iter().map(|member| member.value).collect(), "id")?;
        } else if is_keyed(&members) || is_adjacency(&members) {
            jobs.add_keyed(&members, VALUES)?;
        } else if gives_numbers && members.iter().all(|member| member.value.is_scalar()) {
            jobs.add_keyed(&members, "duration")?;
        } else if let Some(at) = members.iter().position(|member| is_list_of_links(member)) {
            jobs.add_list(members.remove(at).value.list()?.collect(), "id")?;
            return Ok(Grids {
                others: others(text, members, &mut jobs, log)?,
                jobs: jobs.finish(),
            });
        } else {
            return Err(text.error(root.span(), "this object has no `jobs`").help(EXAMPLE));
        }
        return Ok(Grids { jobs: jobs.finish(), others: Vec::new() });
    };
    let is_graph = found.key == "nodes";
    if let Some(flag) = members
        .iter()
        .find(|member| is_graph && member.key == "directed" && member.value.is_false())
    {
        let error = text.error(flag.value.span(), "this graph has no direction");
        return Err(
            error.help("prerequisites need a directed graph, such as a DiGraph of networkx")
        );
    }
    let mut jobs = Flattener::new(text, found.value.span(), "");
    jobs.has_tuple_ids = is_graph;
    if found.value.is_list() {
        jobs.add_list(found.value.list()?.collect(), "id")?;
    } else {
        jobs.add_keyed(&Entry::all_of(found.value)?, VALUES)?;
    }
    Ok(Grids { others: others(text, members, &mut jobs, log)?, jobs: jobs.finish() })
}

/// Takes the member that holds the jobs out of `members`. If it is inside another member, what
/// stands beside it there joins `members`.
fn take_jobs<'t>(members: &mut Vec<Entry<'t>>) -> Result<Option<Entry<'t>>, Diagnostic> {
    let named = |members: &[Entry]| {
        let holds_jobs = |member: &Entry| {
            // A job may be called `tasks`, in an object that is keyed by id.
            let is_a_job = is_keyed(members)
                && Entry::all_of(member.value).is_ok_and(|inner| !is_keyed(&inner));
            member.value.is_list() || member.value.is_object() && !is_a_job
        };
        JOB_KEYS.iter().find_map(|key| {
            members
                .iter()
                .position(|member| member.key.eq_ignore_ascii_case(key) && holds_jobs(member))
        })
    };
    if is_object_of_columns(members)
        || is_adjacency(members) && named(members).is_none_or(|at| members[at].key == "steps")
    {
        return Ok(None);
    }
    for _ in 0..DEEPEST_WRAPPING {
        if let Some(at) = named(members) {
            return Ok(Some(members.remove(at)));
        }
        let inner = |member: &Entry<'t>| Entry::all_of(member.value).ok();
        let wraps = |member: &Entry<'t>| {
            inner(member).is_some_and(|inner| {
                named(&inner).is_some_and(|at| {
                    let jobs = inner[at].value;
                    is_list_of_objects(jobs)
                        || Entry::all_of(jobs).is_ok_and(|jobs| is_keyed(&jobs))
                })
            })
        };
        let is_alone = members.len() == 1
            && inner(&members[0]).is_some_and(|inner| !inner.is_empty() && is_keyed(&inner));
        let mut wrappers = (0..members.len()).filter(|&at| is_alone || wraps(&members[at]));
        let (Some(at), None) = (wrappers.next(), wrappers.next()) else { break };
        let inner = Entry::all_of(members.remove(at).value)?;
        members.extend(inner);
    }
    let has_ids = |member: &Entry| {
        let first = member.value.list().ok().and_then(|mut items| items.next());
        first
            .and_then(|first| Entry::all_of(first).ok())
            .is_some_and(|keys| sketch(&keys).column(Role::Id).is_some())
    };
    // An answer lists ids too, and is easily given in place of its jobs.
    let is_an_answer = members.iter().any(|member| member.key == "schedule");
    // The root of a tree is a job too, and its `children` are not all of them.
    let is_a_job = sketch(members).column(Role::Duration).is_some();
    let are_links = |member: &Entry| {
        is_list_of_links(member)
            || is_a_job && Heading::new(&member.key).role().is_some_and(Role::is_link)
    };
    let mut lists =
        (0..members.len()).filter(|&at| has_ids(&members[at]) && !are_links(&members[at]));
    Ok(match (lists.next(), lists.next()) {
        (Some(at), None) if !is_an_answer => Some(members.remove(at)),
        _ => None,
    })
}

/// `{"0": {"id": "a"}, "1": {"id": "b"}}`, as pandas writes rows under their index.
fn is_numbered_list(members: &[Entry]) -> bool {
    let has_id = |member: &Entry| {
        Entry::all_of(member.value).is_ok_and(|keys| keys.iter().any(|inner| inner.key == "id"))
    };
    members.iter().enumerate().all(|(at, member)| member.key.parse() == Ok(at) && has_id(member))
}

fn is_list_of_objects(value: Value) -> bool {
    value.list().is_ok_and(|mut items| items.next().is_some_and(Value::is_object))
}

fn is_list_of_links(member: &Entry) -> bool {
    member.value.is_list() && ["edges", "arcs", "links", "precedences"].contains(&&*member.key)
}

fn is_keyed(members: &[Entry]) -> bool {
    !members.is_empty() && members.iter().all(|member| member.value.is_object())
}

/// `{"a": ["b"], "b": []}`: each id has a list of others.
fn is_adjacency(members: &[Entry]) -> bool {
    let is_names =
        |member: &Entry| member.value.list().is_ok_and(|mut items| items.all(Value::is_scalar));
    members.len() > 1 && members.iter().all(is_names)
}

/// `{"id": ["a", "b"], "duration": [1, 2]}`, or with an object for each column as pandas writes it.
fn is_object_of_columns(members: &[Entry]) -> bool {
    let sketch = sketch(members);
    let is_flat = |member: &Entry| match member.value.list() {
        Ok(mut items) => items.all(Value::is_scalar),
        Err(_) => Entry::all_of(member.value).is_ok_and(|cells| {
            cells.iter().all(|cell| cell.value.is_scalar())
                && self::sketch(&cells).role_count() == 0
        }),
    };
    let names_jobs = sketch
        .column(Role::Id)
        .is_some_and(|at| !JOB_KEYS.contains(&&*members[at].key) && is_flat(&members[at]));
    let has_durations = sketch
        .column(Role::Duration)
        .is_some_and(|at| members[at].value.is_object() && is_flat(&members[at]));
    let has_job_key = members.iter().any(|member| JOB_KEYS.contains(&&*member.key));
    (names_jobs && sketch.role_count() > 1 || has_durations && !has_job_key)
        && members.iter().all(|member| !member.value.is_scalar())
}

/// The members beside the jobs. One that is keyed by the jobs' ids becomes more keys of the jobs.
fn others<'t>(
    text: &'t Text,
    members: Vec<Entry<'t>>,
    jobs: &mut Flattener<'t>,
    log: &mut Log,
) -> Result<Vec<Grid<'t>>, Diagnostic> {
    let mut grids = Vec::new();
    for member in members {
        let mut other = Flattener::new(text, member.place(), &member.key);
        if member.value.is_scalar() {
            // A figure such as `"machines": 3` is named among what is ignored.
            let is_number = text.at(member.value.span()).starts_with(|c: char| c.is_ascii_digit());
            if !jobs.take_unit(&member, log) && is_number {
                grids.push(other.finish());
            }
            continue;
        }
        other.has_tuple_ids = jobs.has_tuple_ids;
        if member.value.is_list() {
            let items: Vec<Value> = member.value.list()?.collect();
            if names_numbers(&member.key) && items.iter().any(|item| !item.is_object()) {
                let message = format!("{} cannot stand outside the jobs", quoted(&member.key));
                return Err(text.error(member.place(), message).help(EXAMPLE));
            }
            other.add_list(items, VALUES)?;
        } else {
            let entries = Entry::all_of(member.value)?;
            if jobs.join(&member.key, &entries, log)? {
                continue;
            }
            other.add_keyed(&entries, VALUES)?;
        }
        grids.extend(Some(other.finish()).filter(|grid| !grid.rows.is_empty()));
    }
    Ok(grids)
}
