//! Jobs in JSON: a list of them, or a WfFormat trace.

use super::draft::Draft;
use super::number::Unit;
use super::roles::{Heading, PRIORITY_NOTE, Role, assign, is_link};
use crate::diagnostic::{Diagnostic, Log, ReadError};
use crate::source::Span;
pub(crate) use crate::syntax::json::{Object, Value};
use crate::text::{listed, quoted};

/// A job, the role of a list of links, and the list.
type LinkList<'t> = (u32, Role, Value<'t>);

pub(super) fn read(
    draft: &mut Draft,
    chosen: &[(Role, String)],
    is_extra: bool,
    log: &mut Log,
) -> Result<(), ReadError> {
    let mut list = Value::root(draft.text)?;
    let mut links = Vec::new();
    let top = (!list.is_list()).then(|| list.object()).transpose()?;
    if let Some(workflow) = top.as_ref().and_then(|top| top.get("workflow")) {
        read_workflow(draft, &workflow.object()?, &mut links, log)?;
    } else {
        if let Some(top) = top {
            let help =
                r#"write {"jobs": [{"id": "a", "duration": 1, "weight": 1, "predecessors": []}]}"#;
            list = top
                .get("tasks")
                .map_or_else(|| top.need("jobs"), Ok)
                .map_err(|error| error.help(help))?;
            let is_graph = |key: &str| {
                ["edges", "arcs", "links"].contains(&key)
                    || Heading::new(key).role().is_some_and(|role| is_link(role.0))
            };
            if let Some((key, value)) = top.members().find(|member| is_graph(member.0)) {
                return Err(draft
                    .text
                    .error(value.span(), format!("{} cannot stand outside the jobs", quoted(key)))
                    .help(help)
                    .into());
            }
        }
        read_jobs(draft, list, chosen, &mut links, log)?;
    }
    for (job, role, list) in links.into_iter().filter(|_| !is_extra) {
        let items: Vec<_> = if list.is_list() { list.list()?.collect() } else { vec![list] };
        for item in items.into_iter().filter(|item| !item.is_empty_string()) {
            let id = item.id()?;
            match draft.find(&id) {
                Some(other) if role == Role::Predecessors => {
                    draft.arcs.push((other, job, item.span()))
                }
                Some(other) => draft.arcs.push((job, other, item.span())),
                None => log.error(|| draft.unknown(&id, item.span())),
            }
        }
    }
    Ok(())
}

fn read_jobs<'t>(
    draft: &mut Draft<'t>,
    list: Value<'t>,
    chosen: &[(Role, String)],
    links: &mut Vec<LinkList<'t>>,
    log: &mut Log,
) -> Result<(), Diagnostic> {
    let text = draft.text;
    // Most jobs have the keys of the one before.
    let (mut keys, mut roles) = (Vec::<String>::new(), Vec::new());
    let mut ignored = std::collections::BTreeSet::new();
    for item in list.list()? {
        let object = item.object()?;
        if !object.members().map(|member| member.0).eq(&keys) {
            keys = object.members().map(|member| member.0.to_owned()).collect();
            roles = assign(&keys.iter().map(String::as_str).collect::<Vec<_>>(), chosen);
            for ((key, value), role) in object.members().zip(&roles) {
                let heading = Heading::new(key);
                match role {
                    None if heading.is_about_lags() => {
                        return Err(
                            text.error(value.span(), "lags and kinds of link are not supported")
                        );
                    }
                    None => _ = ignored.insert(key.to_owned()),
                    Some(Role::Duration) if draft.ids.is_empty() => {
                        draft.durations.unit = heading.unit
                    }
                    Some(Role::Duration) if draft.durations.unit != heading.unit => {
                        return Err(text.error(
                            value.span(),
                            "the key of this duration names another unit than the first job's",
                        ));
                    }
                    Some(Role::Weight) if heading.key.starts_with("prio") => {
                        log.once("priority", || text.note(PRIORITY_NOTE))
                    }
                    _ => {}
                }
            }
        }
        let members = || {
            object
                .members()
                .zip(&roles)
                .filter_map(|((_, value), role)| Some(((*role)?, value)))
                .filter(|member| !member.1.is_null())
        };
        let id = members()
            .find(|member| member.0 == Role::Id)
            .map_or_else(|| object.need("id"), |member| Ok(member.1))?;
        let Some(job) = draft.define(id.id()?, id.span(), log) else { continue };
        for (role, value) in members() {
            match role {
                Role::Id => {}
                Role::Label => draft.set_label(job, &value.id()?),
                Role::Duration => draft.durations.set(job, value.span()),
                Role::Weight => draft.weights.set(job, value.span()),
                Role::Release => draft.releases.set(job, value.span()),
                Role::Predecessors | Role::Successors => links.push((job, role, value)),
            }
        }
    }
    if !ignored.is_empty() {
        log.notes.push(text.note(format!(
            "ignored keys: {} (see --column)",
            listed(ignored.iter().map(|key| quoted(key)))
        )));
    }
    Ok(())
}

/// From version 1.5, the graph is in `specification` and the times are in `execution`. Before, one
/// list held both, and links went by name.
fn read_workflow<'t>(
    draft: &mut Draft<'t>,
    workflow: &Object<'t>,
    links: &mut Vec<LinkList<'t>>,
    log: &mut Log,
) -> Result<(), Diagnostic> {
    let runtime = |task: &Object<'t>| {
        task.get("runtimeInSeconds").or(task.get("runtime")).map_or(Span::default(), Value::span)
    };
    let (tasks, key) = match workflow.get("specification") {
        Some(specification) => (specification.object()?.need("tasks")?, "id"),
        None => (workflow.get("jobs").map_or_else(|| workflow.need("tasks"), Ok)?, "name"),
    };
    draft.durations.unit = Some(Unit::Second);
    for task in tasks.list()? {
        let task = task.object()?;
        let id = task.need(key)?;
        let Some(job) = draft.define(id.id()?, id.span(), log) else { continue };
        draft.durations.set(job, runtime(&task));
        if let Some(name) = task.get("name") {
            draft.set_label(job, &name.id()?);
        }
        let lists = [(Role::Predecessors, "parents"), (Role::Successors, "children")];
        links.extend(lists.into_iter().filter_map(|(role, key)| Some((job, role, task.get(key)?))));
    }
    if let Some(execution) = workflow.get("execution") {
        for task in execution.object()?.need("tasks")?.list()? {
            let task = task.object()?;
            let (id, place) = task.need("id").and_then(|id| Ok((id.id()?, id.span())))?;
            match draft.find(&id) {
                Some(job) => draft.durations.set(job, runtime(&task)),
                None => log.error(|| draft.unknown(&id, place)),
            }
        }
    }
    Ok(())
}
