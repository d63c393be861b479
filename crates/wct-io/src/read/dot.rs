//! Graphviz DOT: `a -> b` means that a comes first.

use super::draft::Draft;
use crate::diagnostic::{Diagnostic, Log, ReadError};
use crate::syntax::dot;

pub(super) fn read(draft: &mut Draft, is_reversed: bool, log: &mut Log) -> Result<(), ReadError> {
    let text = draft.text;
    let dot::Graph { name, nodes, edges, labels, has_legend } = dot::parse(text, log)?;
    for node in nodes {
        let job = draft.push(node.id, node.place);
        let columns = [&mut draft.durations, &mut draft.weights, &mut draft.releases];
        for (cells, span) in columns.into_iter().zip(node.attributes.numbers) {
            if let Some(span) = span {
                cells.set(job, span);
            }
        }
        if let Some(label) = node.attributes.label {
            draft.set_label(job, &labels[label].replacen("\\N", &draft.ids[job as usize], 1));
        }
    }
    draft.arcs = edges;
    draft.opaque_ids = true;

    let all_ids =
        |test: fn(&str) -> bool| !draft.ids.is_empty() && draft.ids.iter().all(|id| test(id));
    let (tool, points_to_needs) = match &*name {
        "ninja" => ("Ninja", false),
        "snakemake_dag" => ("Snakemake", false),
        _ if has_legend => ("CMake", true),
        "mygraph" if all_ids(|id| id.contains("//")) => ("Bazel", true),
        _ if all_ids(|id| id.starts_with("[root] ")) => ("Terraform", true),
        _ => {
            let meaning = if is_reversed {
                "a needs b"
            } else {
                "a comes first; if it means that a needs b, add --reverse-edges"
            };
            log.notes.push(text.note(format!("a -> b is read as: {meaning}")));
            return Ok(());
        }
    };
    let meaning = format!(
        "{tool} wrote this graph, so a -> b means that {}",
        if points_to_needs { "a needs b" } else { "a comes first" }
    );
    log.notes.push(match (points_to_needs, is_reversed) {
        (true, false) => {
            Diagnostic::warning(meaning + ", but it is read the other way: add --reverse-edges")
                .in_file(&text.name)
        }
        (false, true) => Diagnostic::warning(
            meaning + ", but it is read the other way: leave out --reverse-edges",
        )
        .in_file(&text.name),
        _ => text.note(meaning),
    });
    // Bazel gives one node to a rule and a source file of the same name.
    if let Some(&(.., place)) = draft.arcs.iter().find(|arc| tool == "Bazel" && arc.0 == arc.1) {
        log.notes.push(text.warning(place, "edges from a target to itself are left out"));
        draft.arcs.retain(|arc| arc.0 != arc.1);
    }
    if has_legend {
        log.notes.push(text.note("the legend is left out"));
    }
    Ok(())
}
