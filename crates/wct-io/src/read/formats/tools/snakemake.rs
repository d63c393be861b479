//! `snakemake --dag`: a job points to those that use its output, and is dashed if that is up to date.
//!
//! Its ids are numbers that change from run to run, so a job is named by its rule and its wildcards.
//! A label leaves out the wildcards that an input has too, and those are worked out again.

use std::collections::BTreeMap;

use hashbrown::{HashMap, HashSet};
use wct::{Dag, JobId};

use crate::diagnostic::Diagnostic;
use crate::read::formats::nodes::Nodes;
use crate::read::table::Standing;
use crate::syntax::dot::Graph;

/// No more bytes of wildcards are handed on from a job, which keeps the time linear.
const MOST_INHERITED: usize = 1000;

/// Names and their values, in the order of a label.
type Wildcards<'g> = BTreeMap<&'g str, &'g str>;

struct Job<'g> {
    rule: &'g str,
    own: Wildcards<'g>,
    /// Its own, and those on which its inputs agree.
    all: Wildcards<'g>,
}

impl Job<'_> {
    fn name(&self, is_shown: impl Fn(&str) -> bool) -> String {
        let shown = self.all.iter().filter(|(key, _)| is_shown(key));
        shown.fold(self.rule.into(), |name, (key, value)| format!("{name} {key}: {value}"))
    }
}

pub(super) fn add_jobs(nodes: &mut Nodes) -> Result<(), Diagnostic> {
    let (graph, jobs) = (nodes.graph, jobs(nodes.graph));
    // An input's wildcard need not be the job's, so an id has it only if it tells jobs apart.
    let (mut first, mut varying) = (HashMap::new(), HashSet::new());
    for Job { rule, all, .. } in &jobs {
        let differing =
            all.iter().filter(|&(key, it)| *first.entry((rule, key)).or_insert(it) != it);
        varying.extend(differing.map(|(key, _)| (*rule, *key)));
    }
    let mut uses = HashMap::new();
    for (node, job) in graph.nodes.iter().zip(&jobs) {
        let label = graph.label(node);
        let mut id =
            job.name(|key| job.own.contains_key(key) || varying.contains(&(job.rule, key)));
        if job.all.is_empty() {
            // With `--filegraph`, the rule's files follow its name.
            id = label.split_whitespace().next().unwrap_or(&node.id).into();
        }
        let count = *uses.entry(id.clone()).and_modify(|count| *count += 1).or_insert(1);
        let id = if count > 1 { format!("{id} #{count}") } else { id };
        let is_done = graph.get(&node.attributes, "style").contains("dashed");
        let row =
            nodes.add(node, &id, &label, if is_done { Standing::Done } else { Standing::Work });
        let full_name = Some(job.name(|_| true)).filter(|it| *it != id && !job.all.is_empty());
        nodes.table.aliases.extend(full_name.map(|name| (name, row)));
        nodes.table.former_ids.push((node.id.to_string(), row));
    }
    nodes.table.has_opaque_ids = false;
    nodes.add_edges();
    Ok(())
}

fn jobs<'g>(graph: &'g Graph) -> Vec<Job<'g>> {
    let mut jobs = Vec::from_iter(graph.nodes.iter().map(|node| {
        let mut lines = graph.get(&node.attributes, "label").split("\\n");
        let rule = lines.next().unwrap_or_default();
        let own = Wildcards::from_iter(lines.filter_map(|line| line.split_once(": ")));
        Job { rule, all: own.clone(), own }
    }));
    let arcs = graph.edges.iter().map(|edge| (JobId::new(edge.tail), JobId::new(edge.head)));
    // A cycle is reported with the jobs' names, later.
    let Ok(dag) = Dag::from_arcs(jobs.len(), &Vec::from_iter(arcs)) else { return jobs };
    for &job in dag.topological_order() {
        let mut agreed = HashMap::new();
        for input in dag.predecessors(job) {
            let mut size = 0;
            for (&key, &value) in &jobs[input.index()].all {
                size += 1 + key.len() + value.len();
                if size > MOST_INHERITED {
                    break;
                }
                agreed.entry(key).or_insert(Some(value)).take_if(|other| *other != value);
            }
        }
        for (key, value) in agreed.into_iter().filter_map(|(key, value)| Some((key, value?))) {
            jobs[job.index()].all.entry(key).or_insert(value);
        }
    }
    jobs
}
