//! Graphviz DOT: `a -> b` means that a comes first, unless the tool that wrote it means otherwise.

use super::draft::Draft;
use super::grid::{Cell, Column, Form, Grid, Grids, MOST_COLUMNS, Shape};
use super::tools::graph::{self, Origins};
use super::tools::{Tool, bazel, ninja, snakemake};
use crate::diagnostic::{Diagnostic, Log};
use crate::source::Span;
use crate::syntax::dot::{self, Graph};
use crate::text::counted;

/// Attributes that are all the duration, so that a node's own overrides a default of another.
const DURATION_KEYS: [&str; 3] = ["duration", "time", "runtime"];
/// Defaults that may hold links can expand to this many bytes, plus those of the file.
const MOST_LINK_BYTES: usize = 20_000_000;

/// Adds the jobs and the links to `draft`, and returns the attributes of the jobs. A graph that
/// `is_literal` is read node for node, in the direction that the caller has set.
pub(super) fn read<'t>(
    draft: &mut Draft<'t>,
    is_literal: bool,
    log: &mut Log,
) -> Result<Grids<'t>, Diagnostic> {
    let mut graph = dot::parse(draft.text, log)?;
    let tool = Tool::of(&graph);
    if !is_literal && tool.is_some_and(Tool::points_to_needs) {
        draft.is_reversed = true;
    }
    log.notes.push(direction(draft, tool));
    if graph.has_legend {
        log.notes.push(draft.text.note("the legend is left out"));
    }
    if tool == Some(Tool::Bazel) {
        bazel::drop_loops(&mut graph, log);
    }
    draft.opaque_ids = true;
    let origins = match tool.filter(|_| !is_literal) {
        Some(Tool::Ninja) if ninja::has_commands(&graph) => ninja::add_commands(draft, &graph, log),
        Some(Tool::Bazel) => bazel::add_targets(draft, &graph, log)?,
        Some(Tool::Snakemake) => snakemake::add_jobs(draft, &graph, log),
        _ => graph::add_nodes(draft, &graph),
    };
    Ok(Grids { jobs: attributes(draft, &graph, &origins)?, others: Vec::new() })
}

/// Says which way the arcs are read, with a warning if their tool means them the other way.
fn direction(draft: &Draft, tool: Option<Tool>) -> Diagnostic {
    let text = draft.text;
    let Some(tool) = tool else {
        let meaning = if draft.is_reversed {
            "a needs b"
        } else {
            "a comes first; if it means that a needs b, add --reverse-edges"
        };
        return text.note(format!("a -> b is read as: {meaning}"));
    };
    let meaning = if tool.points_to_needs() { "a needs b" } else { "a comes first" };
    let message = format!("{tool:?} wrote this graph, so a -> b means that {meaning}");
    if tool.points_to_needs() == draft.is_reversed {
        return text.note(message);
    }
    let change = if draft.is_reversed { "leave out" } else { "add" };
    Diagnostic::warning(format!(
        "{message}, but it is read the other way: {change} --reverse-edges"
    ))
    .in_file(&text.name)
}

/// A row for each job, and a column for each attribute that is not about drawing.
fn attributes<'t>(
    draft: &Draft<'t>,
    graph: &Graph<'t>,
    origins: &Origins,
) -> Result<Grid<'t>, Diagnostic> {
    let text = draft.text;
    if let Some(key) = graph.keys.get(MOST_COLUMNS) {
        let message = format!(
            "there are too many different attributes: the limit is {}",
            counted(MOST_COLUMNS, "attribute")
        );
        return Err(text.error(key.place, message));
    }
    let mut grid = Grid::new(text, Shape::Nodes, Span::default());
    grid.rows = draft.places.clone();
    grid.columns = graph.keys.iter().map(|key| Column::new(&key.name, key.place)).collect();
    let is_duration: Vec<bool> = graph
        .keys
        .iter()
        .map(|key| DURATION_KEYS.iter().any(|own| key.name.eq_ignore_ascii_case(own)))
        .collect();
    for origin in origins {
        let own = &graph.nodes[origin.node as usize].attributes;
        let has_own_duration = own
            .iter()
            .any(|attribute| !attribute.is_default && is_duration[attribute.key as usize]);
        for attribute in
            own.iter().filter(|attribute| !graph.keys[attribute.key as usize].is_for_drawing)
        {
            let key = attribute.key as usize;
            let (cells, span) = (&mut grid.columns[key].cells, graph.place_of(attribute.value));
            // A later value overrides an earlier one, and an empty one removes it.
            cells.pop_if(|cell| cell.row == origin.job);
            let is_overridden = attribute.is_default && is_duration[key] && has_own_duration;
            if !span.is_empty() && !is_overridden {
                cells.push(Cell::new(origin.job, span, Form::Text));
            }
        }
    }
    grid.columns.retain(|column| !column.is_empty());
    for column in grid.columns.iter().filter(|column| column.heading.hints_at_links()) {
        if column.cells.iter().map(|cell| text.at(cell.span).len()).sum::<usize>()
            > MOST_LINK_BYTES + text.body.len()
        {
            let error =
                text.error(column.place, "this default attribute expands to too many links");
            return Err(error.help("put a job of zero duration between the two groups"));
        }
    }
    Ok(grid)
}
