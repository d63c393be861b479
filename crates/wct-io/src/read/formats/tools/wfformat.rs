//! The traces of WfCommons.
//!
//! From version 1.5, the graph is in `specification` and the times are in `execution`. Before, one
//! list held both, links went by name, and names could repeat. In any version, a task that reads a
//! file waits for the task that writes it, whether or not it lists that task as a parent.

use std::borrow::Cow;

use hashbrown::{HashMap, HashSet};

use crate::diagnostic::{Diagnostic, Log};
use crate::read::draft::{Draft, Numbers, Quantity, Standing};
use crate::read::heading::Heading;
use crate::read::roles::Role;
use crate::read::unit::Unit;
use crate::source::{Span, Text};
use crate::syntax::json::{Object, Value};
use crate::text::{counted, quoted};

/// The keys of its tasks that are named like a role.
const OWN_KEYS: &[&str] =
    &["id", "name", "runtime", "runtimeInSeconds", "parents", "children", "priority"];
/// This many tasks show which keys they have.
const SAMPLED_TASKS: usize = 1000;

/// The member `workflow` of a trace. Other programs have that key too, and their tasks have keys
/// such as `duration` that a trace's do not.
pub(in crate::read) fn workflow<'t>(
    text: &Text,
    roots: &[Value<'t>],
    log: &mut Log,
) -> Option<Object<'t>> {
    let [root] = roots else { return None };
    let root = root.is_object().then(|| root.object().ok())??;
    let workflow = root.get("workflow")?.object().ok()?;
    let specification = workflow.get("specification");
    let tasks = workflow.get("jobs").or(workflow.get("tasks"));
    if specification.is_none() && !tasks?.is_list() {
        return None;
    }
    let tasks = specification.and_then(|outer| outer.object().ok()?.get("tasks")).or(tasks);
    if let Some(key) = tasks.and_then(foreign_key) {
        specification.or(root.get("schemaVersion"))?;
        let message = format!("{} is no key of WfFormat, and is ignored", quoted(text.at(key)));
        log.notes
            .push(text.warning(key, message).help("give numbers and further links with --jobs"));
    }
    Some(workflow)
}

/// The first key of `tasks` that could matter to the plan, and that WfFormat does not have.
fn foreign_key(tasks: Value) -> Option<Span> {
    let mut seen: HashSet<Cow<str>> = OWN_KEYS.iter().map(|&key| key.into()).collect();
    let entries = tasks.list().ok()?.take(SAMPLED_TASKS).filter_map(|task| task.entries().ok());
    let is_foreign = |name: Cow<str>| {
        let heading = Heading::new(&name);
        heading.speaks_of_links()
            || Role::of_header(&name).is_some_and(|role| !matches!(role, Role::Id | Role::Label))
    };
    let mut keys = entries.flatten().map(|(key, _)| key);
    let key =
        keys.find(|key| key.id().is_ok_and(|name| seen.insert(name.clone()) && is_foreign(name)));
    key.map(Value::span)
}

pub(in crate::read) fn read<'t>(
    draft: &mut Draft<'t>,
    workflow: &Object<'t>,
    log: &mut Log,
) -> Result<(), Diagnostic> {
    let specification = workflow.get("specification");
    let list = match specification {
        Some(specification) => specification.object()?.need("tasks")?,
        None => workflow.get("jobs").map_or_else(|| workflow.need("tasks"), Ok)?,
    };
    let tasks: Vec<Object> = list.list()?.map(Value::object).collect::<Result<_, _>>()?;
    let namesakes = define(draft, &tasks, specification.is_some(), log)?;
    if draft.len() < tasks.len() {
        return Ok(());
    }
    let durations = durations(draft, &tasks, workflow, log)?;
    draft.numbers(Quantity::Duration).push(durations);
    let files = Files::of(&tasks)?;
    add_stated_links(draft, &tasks, &namesakes, &files, log)?;
    files.add_links(draft, log);
    Ok(())
}

/// The jobs that go by each name or id.
#[derive(Default)]
struct Namesakes<'t> {
    jobs: HashMap<Cow<'t, str>, Vec<u32>>,
    /// Whether names repeat, and there are no ids to use in their place.
    has_made_up_ids: bool,
}

/// Before version 1.5, the names are the ids if they can be.
fn define<'t>(
    draft: &mut Draft<'t>,
    tasks: &[Object<'t>],
    has_ids: bool,
    log: &mut Log,
) -> Result<Namesakes<'t>, Diagnostic> {
    let are_distinct = |key: &str| {
        let mut seen = HashSet::new();
        tasks.iter().all(|task| {
            task.get(key).and_then(|value| value.id().ok()).is_some_and(|name| seen.insert(name))
        })
    };
    let uses_ids = has_ids || !are_distinct("name") && are_distinct("id");
    let (key, other_key) = if uses_ids { ("id", "name") } else { ("name", "id") };
    let mut namesakes =
        Namesakes { has_made_up_ids: !uses_ids && !are_distinct("name"), ..Namesakes::default() };
    for task in tasks {
        let id = task.need(key)?;
        let job = if uses_ids {
            draft.define(id.id()?, id.span(), log)
        } else {
            Some(draft.push_unnamed(&id.id()?, id.span()))
        };
        let Some(job) = job else { continue };
        if let Some(name) = task.get("name") {
            draft.set_label(job, &name.id()?);
        }
        for name in [Some(id), task.get(other_key)].into_iter().flatten() {
            let jobs = namesakes.jobs.entry(name.id()?).or_default();
            jobs.extend((jobs.last() != Some(&job)).then_some(job));
        }
    }
    Ok(namesakes)
}

fn durations(
    draft: &Draft,
    tasks: &[Object],
    workflow: &Object,
    log: &mut Log,
) -> Result<Numbers, Diagnostic> {
    let runtime =
        |task: &Object| task.get("runtimeInSeconds").or(task.get("runtime")).map(Value::span);
    let mut runtimes: Vec<Option<Span>> = tasks.iter().map(runtime).collect();
    if let Some(execution) = workflow.get("execution") {
        for task in execution.object()?.need("tasks")?.list()? {
            let task = task.object()?;
            let id = task.need("id")?;
            let name = id.id()?;
            match draft.ids.find(&name) {
                Some(job) => runtimes[job as usize] = runtime(&task),
                None => log.error(|| draft.unknown(&name, id.span())),
            }
        }
    }
    let mut durations = Numbers { unit: Some(Unit::Second), ..Numbers::default() };
    (0..).zip(runtimes).for_each(|(job, runtime)| durations.add(job, runtime.unwrap_or_default()));
    Ok(durations)
}

fn items<'t>(task: &Object<'t>, key: &str) -> Result<Vec<Value<'t>>, Diagnostic> {
    match task.get(key) {
        Some(list) if list.is_list() => Ok(list.list()?.collect()),
        one => Ok(one.filter(|item| !item.span().is_empty()).into_iter().collect()),
    }
}

fn add_stated_links(
    draft: &mut Draft,
    tasks: &[Object],
    namesakes: &Namesakes,
    files: &Files,
    log: &mut Log,
) -> Result<(), Diagnostic> {
    for (task, job) in tasks.iter().zip(0..) {
        for (role, key) in [(Role::Predecessors, "parents"), (Role::Successors, "children")] {
            for item in items(task, key)? {
                let (name, place) = (item.id()?, item.span());
                // A task's own id wins against another's name, unless it is a name that repeats.
                let own = draft.ids.find(&name).filter(|_| !namesakes.has_made_up_ids);
                match (own, namesakes.jobs.get(&name).map_or(&[][..], Vec::as_slice)) {
                    (Some(other), _) | (_, &[other]) => draft.link_as(role, job, other, place),
                    (_, []) => log.error(|| draft.unknown(&name, place)),
                    // The files say which of the tasks of this name is meant.
                    _ if files.link(draft, job, role, &name) => {}
                    _ => log.error(|| {
                        let message = format!(
                            "several tasks are called {}, and no file shows which is meant",
                            quoted(&name)
                        );
                        draft.text.error(place, message).help("give the task's id here")
                    }),
                }
            }
        }
    }
    Ok(())
}

#[derive(Default)]
struct File {
    name: String,
    writers: Vec<u32>,
    /// Each with the place where it names the file.
    readers: Vec<(u32, Span)>,
}

/// In the order in which they are first named.
#[derive(Default)]
struct Files {
    all: Vec<File>,
    /// For each task, the files that it reads or writes.
    of_task: Vec<Vec<usize>>,
}

impl Files {
    fn of(tasks: &[Object]) -> Result<Self, Diagnostic> {
        let mut files = Self { all: Vec::new(), of_task: vec![Vec::new(); tasks.len()] };
        let mut indices: HashMap<String, usize> = HashMap::new();
        for (task, job) in tasks.iter().zip(0..) {
            let mut add = |name: String, place: Span, is_output: bool| {
                let at = *indices.entry_ref(&name).or_insert(files.all.len());
                if at == files.all.len() {
                    files.all.push(File { name, ..File::default() });
                }
                files.of_task[job as usize].push(at);
                let file = &mut files.all[at];
                if !is_output {
                    file.readers.push((job, place));
                } else if file.writers.last() != Some(&job) {
                    file.writers.push(job);
                }
            };
            for (key, is_output) in [("inputFiles", false), ("outputFiles", true)] {
                for name in items(task, key)? {
                    add(name.id()?.into(), name.span(), is_output);
                }
            }
            for file in items(task, "files")? {
                let file = file.object()?;
                let name = file.get("id").map_or_else(|| file.need("name"), Ok)?;
                let folder = file.get("path").map(Value::id).transpose()?.unwrap_or_default();
                add(
                    format!("{folder}{}", name.id()?),
                    name.span(),
                    file.need("link")?.id()? == "output",
                );
            }
        }
        Ok(files)
    }

    /// Whether a file links `job`, in this role, to some task called `name`.
    fn link(&self, draft: &Draft, job: u32, role: Role, name: &str) -> bool {
        let is_named =
            |other: u32| other != job && draft.label(other).unwrap_or(draft.ids.of(other)) == name;
        self.of_task[job as usize].iter().map(|&at| &self.all[at]).any(|file| {
            match (role, &file.writers[..]) {
                (Role::Predecessors, &[writer]) => is_named(writer),
                (Role::Successors, &[writer]) => {
                    writer == job && file.readers.iter().any(|&(reader, _)| is_named(reader))
                }
                _ => false,
            }
        })
    }

    fn add_links(&self, draft: &mut Draft, log: &mut Log) {
        let (text, stated) = (draft.text, draft.links.len());
        let ends = |a: u32, b: u32| (a.min(b), a.max(b));
        let mut known: HashSet<_> =
            draft.links.iter().map(|link| ends(link.before, link.after)).collect();
        for file in &self.all {
            let readers = file
                .readers
                .iter()
                .filter(|(reader, _)| file.writers.binary_search(reader).is_err());
            let Some(&(_, first)) = readers.clone().next() else { continue };
            let writer = match file.writers[..] {
                [writer] => writer,
                // Tasks often write files of one name in folders of their own, and then the parents must do.
                [_, _, ..] if stated == 0 => {
                    log.once("writers", || {
                        text.warning(
                            first,
                            format!(
                                "several tasks write {}, so this one waits for them all",
                                quoted(&file.name)
                            ),
                        )
                    });
                    let junction = draft.push_unnamed(&file.name, first);
                    draft.set_standing(junction, Standing::Junction);
                    file.writers.iter().for_each(|&writer| draft.link(writer, junction, first));
                    junction
                }
                _ => continue,
            };
            for &(reader, place) in
                readers.filter(|&&(reader, _)| known.insert(ends(writer, reader)))
            {
                draft.link(writer, reader, place);
            }
        }
        if draft.links.len() > stated {
            let links = counted(draft.links.len() - stated, "link");
            log.notes.push(text.note(format!("the files that tasks write and read add {links}")));
        }
    }
}
