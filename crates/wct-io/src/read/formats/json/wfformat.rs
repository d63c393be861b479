//! The traces of WfCommons.
//!
//! From version 1.5, the graph is in `specification` and the times are in `execution`. Before, one
//! list held both, links went by name, and names could repeat. In any version, a task that reads a
//! file waits for the task that writes it, whether or not it lists that task as a parent.

use std::borrow::Cow;

use hashbrown::{HashMap, HashSet};

use super::fill::{At, Filler, JOBS};
use crate::diagnostic::Diagnostic;
use crate::read::options::Meaning;
use crate::read::role::Role;
use crate::read::table::{Link, Shape, Standing};
use crate::read::unit::Unit;
use crate::read::words;
use crate::setting::Flag;
use crate::syntax::json::{Member, Value, get};
use crate::text::{counted, quoted};

const RUNTIME: &str = "runtime";
/// The kind of link that a file with several writers may give.
const SHARED: &str = "shared-file";

type Task<'t> = Vec<Member<'t>>;
/// Each link as the earlier and the later row.
type Arcs = Vec<(u32, u32)>;

/// Returns whether `root` is a trace. Other programs have a `workflow` too.
pub(super) fn read<'t>(filler: &mut Filler<'t>, root: &[Member<'t>]) -> Result<bool, Diagnostic> {
    let mut workflow = get(root, "workflow").members();
    let specified = get(&workflow, "specification").get("tasks");
    let list = specified.or(get(&workflow, "jobs")).or(get(&workflow, "tasks"));
    let items = list.items();
    let tasks = Vec::from_iter(items.iter().map(|item| item.members()));
    let has_version = specified.is_list() || !get(root, "schemaVersion").is_null();
    let mut own_keys = HashMap::<String, bool>::new();
    let mut is_own = |key: &str| {
        let is_listed = || words::WFFORMAT.holds(key) && (has_version || key != "priority");
        *own_keys.entry_ref(key).or_insert_with(is_listed)
    };
    let is_telling =
        |it: &Member| matches!(&*it.key, "runtime" | "runtimeInSeconds" | "files" | "parents");
    if !list.lists_objects() || !has_version && !tasks.iter().flatten().any(is_telling) {
        return Ok(false);
    }

    let ids = ids(&tasks, specified.is_list());
    let executed = get(&workflow, "execution").get("tasks").items();
    let executed = Vec::from_iter(executed.into_iter().map(Value::members));
    let runs = HashMap::<_, _>::from_iter(executed.iter().map(|it| (get(it, "id").text(), it)));
    filler.tables[JOBS].shape = Shape::Nodes;
    for ((task, id), &item) in tasks.iter().zip(&ids).zip(&items) {
        let (at, run) = (filler.add_row(JOBS, item), runs.get(id).copied().unwrap_or(task));
        filler.add_name(at, "id", Role::Id, id);
        if get(task, "name").text() != *id {
            filler.add(at, "name", get(task, "name"));
        }
        filler.add(at, RUNTIME, get(run, "runtimeInSeconds").or(get(run, RUNTIME)));
        let foreign = Vec::from_iter(task.iter().filter(|it| !is_own(&it.key)).cloned());
        filler.add_record(at, &foreign, 0);
        if filler.tables[JOBS].rows.len() != at.row as usize + 1 {
            return Err(filler.error(item, "a task of WfFormat has no subtasks"));
        }
    }
    let (runtime, _) = filler.column(JOBS, RUNTIME);
    filler.tables[JOBS].columns[runtime].unit = Some(Unit::Second);

    let files = files(&tasks);
    let mut arcs = stated_arcs(filler, &tasks, &ids, &files)?;
    add_file_arcs(filler, &files, list, &mut arcs);
    let table = &mut filler.tables[JOBS];
    let link =
        |(before, after): (u32, u32)| Link { before, after, line: table.rows[after as usize].line };
    table.arcs = arcs.into_iter().map(link).collect();
    workflow.extend(root.iter().filter(|_| !has_version).cloned());
    workflow.retain(|member| !is_own(&member.key));
    filler.add_others(&workflow).map(|()| true)
}

/// Before version 1.5, the names are the ids if they can be. One that repeats gets its place.
fn ids<'t>(tasks: &[Task<'t>], has_ids: bool) -> Vec<Cow<'t, str>> {
    let all = |key: &str| Vec::from_iter(tasks.iter().map(|task| get(task, key).text()));
    let are_distinct = |names: &[Cow<str>]| {
        let mut seen = HashSet::new();
        names.iter().all(|name| !name.is_empty() && seen.insert(name))
    };
    let (ids, names, mut seen) = (all("id"), all("name"), HashSet::new());
    if has_ids || !are_distinct(&names) && are_distinct(&ids) {
        return ids;
    }
    let distinct = |(name, place): (Cow<'t, str>, usize)| {
        if seen.insert(name.clone()) { name } else { format!("{name}#{place}").into() }
    };
    names.into_iter().zip(1..).map(distinct).collect()
}

/// The items of a list, or one name.
fn names(value: Value) -> Vec<Value> {
    if value.is_list() || value.text().is_empty() { value.items() } else { vec![value] }
}

/// The arcs of `parents` and `children`. A name that is no task's is left to the rule.
fn stated_arcs(
    filler: &mut Filler,
    tasks: &[Task],
    ids: &[Cow<str>],
    files: &[File],
) -> Result<Arcs, Diagnostic> {
    let name_of = |row: u32| get(&tasks[row as usize], "name").text();
    // `None` where a name is that of several tasks.
    let mut row_of = HashMap::new();
    for (task, row) in tasks.iter().zip(0..) {
        for name in [name_of(row), get(task, "id").text()] {
            let known = row_of.entry(name).or_insert(Some(row));
            *known = known.filter(|&known| known == row);
        }
    }
    if (0..).zip(ids).all(|(row, id)| *id == get(&tasks[row], "id").text()) {
        row_of.extend(ids.iter().cloned().zip((0..).map(Some)));
    }
    // The files may say which of the tasks of one name is meant.
    let mut by_files = HashSet::new();
    let has_namesakes = row_of.values().any(Option::is_none);
    for file in files.iter().filter(|it| has_namesakes && it.writers.len() == 1) {
        for &reader in &file.readers {
            by_files.insert((reader, "parents", name_of(file.writers[0])));
            by_files.insert((file.writers[0], "children", name_of(reader)));
        }
    }
    let mut arcs = Vec::new();
    for (task, row) in tasks.iter().zip(0..) {
        for (key, role) in [("parents", Role::Predecessors), ("children", Role::Successors)] {
            for item in names(get(task, key)) {
                match row_of.get(&item.text()) {
                    Some(&Some(other)) if role == Role::Successors => arcs.push((row, other)),
                    Some(&Some(other)) => arcs.push((other, row)),
                    Some(None) if by_files.contains(&(row, key, item.text())) => {}
                    Some(None) => {
                        let name = quoted(&item.text());
                        let message = format!(
                            "several tasks are called {name}, and no file shows which is meant"
                        );
                        return Err(filler.error(item, message).help("give the task's id here"));
                    }
                    None => filler.add_name(At::job(row), key, role, &item.text()),
                }
            }
        }
    }
    Ok(arcs)
}

/// A file, and the rows of its tasks, which rise.
#[derive(Default)]
struct File<'t> {
    name: Cow<'t, str>,
    writers: Vec<u32>,
    readers: Vec<u32>,
}

/// In the order in which they are first named. A task that writes a file is none of its readers.
fn files<'t>(tasks: &[Task<'t>]) -> Vec<File<'t>> {
    let (mut files, mut places) = (Vec::<File>::new(), HashMap::new());
    for (task, row) in tasks.iter().zip(0..) {
        let listed = |key, is_output| {
            names(get(task, key)).into_iter().map(move |it| (it.text(), is_output))
        };
        let described = get(task, "files").items().into_iter().map(Value::members).map(|file| {
            let name = get(&file, "path").text() + get(&file, "id").or(get(&file, "name")).text();
            (name, get(&file, "link").text() == "output")
        });
        for (name, is_output) in
            listed("inputFiles", false).chain(listed("outputFiles", true)).chain(described)
        {
            let at = *places.entry(name.clone()).or_insert(files.len());
            if at == files.len() {
                files.push(File { name, ..File::default() });
            }
            if is_output { &mut files[at].writers } else { &mut files[at].readers }.push(row);
        }
    }
    for File { writers, readers, .. } in &mut files {
        writers.dedup();
        readers.retain(|reader| writers.binary_search(reader).is_err());
    }
    files
}

fn add_file_arcs(filler: &mut Filler, files: &[File], place: Value, arcs: &mut Arcs) {
    let ends = |(a, b): (u32, u32)| (a.min(b), a.max(b));
    let (stated, mut known) = (arcs.len(), HashSet::<_>::from_iter(arcs.iter().copied().map(ends)));
    for File { name, writers, readers } in files.iter().filter(|file| !file.readers.is_empty()) {
        let writer = match (&writers[..], filler.reader.link_kinds.get(SHARED)) {
            (&[writer], _) => writer,
            // Tasks often write files of one name in folders of their own, and then the parents must do.
            ([_, _, ..], None) if stated == 0 => {
                let message = "several tasks write one file: does its reader wait for them all?";
                let question = (filler.text.error(place.span(filler.text), message))
                    .help(format!("one such file is {}", quoted(name)))
                    .answer("yes", [Flag::LinkKind.pair(SHARED, "forward")]);
                filler.log.ask(question.answer("no", [Flag::LinkKind.pair(SHARED, "none")]));
                continue;
            }
            ([_, _, ..], Some(Meaning::Forward)) => {
                let junction = filler.add_row(JOBS, place);
                filler.add_name(junction, "id", Role::Id, &format!("file {name}"));
                filler.tables[JOBS].rows[junction.row as usize].standing = Standing::Skipped;
                arcs.extend(writers.iter().map(|&writer| (writer, junction.row)));
                junction.row
            }
            _ => continue,
        };
        arcs.extend(readers.iter().map(|&it| (writer, it)).filter(|&arc| known.insert(ends(arc))));
    }
    if arcs.len() > stated {
        let links = counted(arcs.len() - stated, "link");
        filler
            .log
            .note(filler.text.note(format!("the files that tasks write and read add {links}")));
    }
}
