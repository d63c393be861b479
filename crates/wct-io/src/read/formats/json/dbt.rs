//! dbt's `manifest.json`, in the order of `dbt build`, and the times in its `run_results.json`.
//!
//! A data test blocks each node that stands downstream of all that it tests. A unit test runs just
//! before its model. Hooks run before or after everything, so they are no jobs.

use hashbrown::{HashMap, HashSet};
use wct::Decimal;

use super::fill::{At, Filler, JOBS};
use crate::diagnostic::Diagnostic;
use crate::read::role::Role;
use crate::read::table::{self, Arrows, Link, Shape, Standing};
use crate::read::unit::Unit;
use crate::syntax::json::{Member, Value, get};

/// The members of a manifest that have nodes. Those under `disabled` are not built.
const SECTIONS: [&str; 7] =
    ["nodes", "unit_tests", "functions", "sources", "exposures", "metrics", "semantic_models"];
const TIME: &str = "execution_time";
/// dbt's clock counts microseconds, and the further digits of a time are those of a float.
const PLACES: i32 = 6;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Built,
    DataTest,
    UnitTest,
    /// It is never run, as a source or an ephemeral model.
    Passive,
}

/// Returns whether `root` is one of the two files.
pub(super) fn read<'t>(filler: &mut Filler<'t>, root: &[Member<'t>]) -> Result<bool, Diagnostic> {
    let results = get(root, "results").items();
    let is_result = |it: &Value| it.get("unique_id").is_string() && it.get(TIME).is_number();
    let is_node = |it: &Member| {
        it.value.get("resource_type").is_string() && it.value.get("unique_id").text() == it.key
    };
    if results.first().is_some_and(is_result) {
        read_results(filler, &results, get(root, "args").get("which"))?;
    } else if get(root, "nodes").members().first().is_some_and(is_node) {
        read_manifest(filler, root);
    } else {
        return Ok(false);
    }
    Ok(true)
}

fn read_results<'t>(
    filler: &mut Filler<'t>,
    results: &[Value<'t>],
    command: Value,
) -> Result<(), Diagnostic> {
    if !filler.is_beside {
        let error = filler.error(results[0], "these results of dbt have times, but no links");
        return Err(error.help("read manifest.json, with --jobs run_results.json"));
    } else if matches!(&*command.text(), "compile" | "generate" | "show") {
        let error = filler.error(command, "these are the times that dbt took to compile");
        return Err(error.help("use the run_results.json of `dbt build`"));
    }
    filler.tables[JOBS].is_log = true;
    let (time, _) = filler.column(JOBS, TIME);

    for &result in results {
        let members = result.members();
        // The time of a node that did not run to its end says nothing.
        if !matches!(&*get(&members, "status").text(), "skipped" | "error") {
            let at = filler.add_row(JOBS, result);
            filler.add_name(at, "unique_id", Role::Id, &get(&members, "unique_id").text());
            let seconds = Decimal::parse(&get(&members, TIME).text());
            let rounded = seconds.map(|it| Decimal::new(it.in_places(PLACES), PLACES));
            rounded.inspect(|&it| {
                filler.tables[JOBS].push(at.row, time, table::Value::Number(it, Some(Unit::Second)))
            });
        }
    }
    Ok(())
}

fn read_manifest<'t>(filler: &mut Filler<'t>, root: &[Member<'t>]) {
    let (mut kinds, mut needs, mut rows) = (Vec::new(), Vec::new(), HashMap::new());
    for Member { key, value } in SECTIONS.iter().flat_map(|section| get(root, section).members()) {
        let (node, at) = (value.members(), filler.add_row(JOBS, value));
        let config = get(&node, "config").members();
        let kind = match &*get(&node, "resource_type").text() {
            _ if get(&config, "materialized").text() == "ephemeral" => Kind::Passive,
            _ if get(&config, "enabled").text() == "false" => Kind::Passive,
            "test" => Kind::DataTest,
            "unit_test" => Kind::UnitTest,
            "source" | "exposure" | "metric" | "semantic_model" | "analysis" | "operation" => {
                Kind::Passive
            }
            _ => Kind::Built,
        };
        if kind == Kind::Passive {
            filler.tables[JOBS].rows[at.row as usize].standing = Standing::Junction;
        }
        filler.add_name(at, "unique_id", Role::Id, &key);
        filler.add(at, "name", get(&node, "name"));
        kinds.push(kind);
        needs.push(get(&node, "depends_on").get("nodes").items());
        rows.insert(key, at.row as usize);
    }
    let mut parents = vec![Vec::new(); kinds.len()];
    for (node, name) in
        needs.iter().enumerate().flat_map(|(node, it)| it.iter().map(move |it| (node, it.text())))
    {
        match rows.get(&name) {
            Some(&parent) => parents[node].push(parent),
            None => {
                filler.add_name(At::job(node as u32), "depends_on.nodes", Role::Predecessors, &name)
            }
        }
    }
    add_test_links(&mut parents, &kinds);
    let table = &mut filler.tables[JOBS];
    (table.shape, table.arrows) = (Shape::Nodes, Arrows::Settled);
    for (node, parents) in parents.iter().enumerate() {
        let (after, line) = (node as u32, table.rows[node].line);
        table.arcs.extend(parents.iter().map(|&it| Link { before: it as u32, after, line }));
    }
}

fn add_test_links(parents: &mut [Vec<usize>], kinds: &[Kind]) {
    let of_kind = |kind: Kind| (0..kinds.len()).filter(move |&node| kinds[node] == kind);
    let mut children = vec![Vec::new(); kinds.len()];
    for node in of_kind(Kind::Built).chain(of_kind(Kind::Passive)) {
        parents[node].iter().for_each(|&parent| children[parent].push(node));
    }
    for test in of_kind(Kind::DataTest) {
        first_below_all(&parents[test], &children)
            .into_iter()
            .for_each(|it| parents[it].push(test));
    }
    let models =
        Vec::from_iter(of_kind(Kind::UnitTest).filter_map(|it| Some((it, *parents[it].first()?))));
    for &(test, model) in &models {
        parents[test] = parents[model].clone();
    }
    models.into_iter().for_each(|(test, model)| parents[model].push(test));
}

/// The first nodes that stand downstream of each of `nodes`. For several, that takes a search from each.
fn first_below_all(nodes: &[usize], children: &[Vec<usize>]) -> Vec<usize> {
    if let [node] = nodes {
        return children[*node].clone();
    }
    let below = |&node: &usize| {
        let (mut seen, mut stack) = (HashSet::new(), vec![node]);
        while let Some(node) = stack.pop() {
            stack.extend(children[node].iter().filter(|&&child| seen.insert(child)));
        }
        seen
    };
    let common = nodes.iter().map(below).reduce(|a, b| &a & &b).unwrap_or_default();
    let later = HashSet::from_iter(common.iter().flat_map(|&node| children[node].iter().copied()));
    common.difference(&later).copied().collect()
}
