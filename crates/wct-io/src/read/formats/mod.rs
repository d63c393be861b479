//! Tells the format of a file, and has it fill tables.

mod csv;
mod dot;
mod json;
mod nodes;
mod pairs;
mod project;
mod tools;
mod workbook;

use super::options::{InputFormat, Reader};
use super::table::Table;
use crate::diagnostic::{Diagnostic, Log, ReadError};
use crate::setting::Flag;
use crate::source::{Source, Text};
use crate::syntax;

/// The start of a file, by which it is recognised.
const HEAD_BYTES: usize = 8192;
/// A graph or JSON may start this far down, below what a tool has printed.
const MOST_STRAY_LINES: usize = 1000;
const FENCE: &str = "```";

/// The tables of a file, that of its jobs first. The one that `is_beside` another only has their numbers,
/// and the caller's choice of a format is not about it.
pub(super) fn read(
    source: Source,
    reader: &Reader,
    is_beside: bool,
    log: &mut Log,
) -> Result<Vec<Table>, ReadError> {
    let format = reader.format.filter(|_| !is_beside);
    if format.map_or(workbook::is_one(&source), |it| it == InputFormat::Workbook) {
        return workbook::read(&source, reader);
    }
    let extension = source.extension();
    let mut text = source.decode(&mut log.notes)?;
    if text.body.trim().is_empty() {
        let help = "a table starts with the header id,duration,weight,predecessors";
        return Err(Diagnostic::error("the file is empty").in_file(&text.name).help(help).into());
    }
    if tools::ninja::is_log(&text) {
        return Ok(vec![tools::ninja::read_log(&text, is_beside)?]);
    }
    let found = embedded(&text, reader).filter(|&(_, found)| format.is_none_or(|it| it == found));
    if let Some((start, found)) = found {
        text = cleared(text, start, found, log)?;
    }
    let is_chosen = format.is_some();
    let format = match format.or(found.map(|(_, found)| found)) {
        Some(format) => format,
        None => by_content_or_name(&text, &extension, reader)?,
    };
    let table = match format {
        InputFormat::Dot => return dot::read(&text, reader, log).map_err(|it| log.fail(it)),
        InputFormat::Json => {
            return json::read(&text, reader, is_beside, log).map_err(|it| log.fail(it));
        }
        InputFormat::Table | InputFormat::Workbook => csv::read(text, reader),
        InputFormat::Edges => pairs::read(&text, extension == "adjlist", reader),
        InputFormat::Psplib => project::read_psplib(&text, is_chosen, log),
        InputFormat::Patterson if is_chosen || extension == "rcp" => {
            project::read_patterson(&text, log)
        }
        InputFormat::Patterson => {
            project::read_patterson(&text, log).map_err(|it| or_other(it, &text))
        }
    };
    Ok(vec![table.map_err(|error| log.fail(error))?])
}

/// A file of numbers that is no project may be a list of links between numbered jobs, or a table.
fn or_other(error: Diagnostic, text: &Text) -> Diagnostic {
    let has_pairs = text.body.lines().all(|line| matches!(line.split_whitespace().count(), 0 | 2));
    let edges = has_pairs.then(|| Flag::InputFormat.with("edges"));
    (error.answer("it is no Patterson file: each line is a link between two jobs", edges))
        .answer("it is no Patterson file, but a table", [Flag::InputFormat.with("csv")])
}

fn head(text: &str) -> &str {
    &text[..text.floor_char_boundary(HEAD_BYTES)]
}

fn starts_like_json(text: &str) -> bool {
    let second = head(text).get(1..).unwrap_or_default();
    let stands_alone = second.trim_start_matches([' ', '\t']).starts_with(['\n', '\r']);
    let second = second.trim_start();
    text.starts_with('{') && (stands_alone || second.starts_with(['"', '\'', '}', '/']))
        || text.starts_with('[')
            && (stands_alone
                || second.starts_with(['{', '[', '"', '/'])
                || second.trim_end() == "]")
}

/// Where a graph or JSON starts, if one starts a line and no table has begun above it.
fn embedded(text: &Text, reader: &Reader) -> Option<(usize, InputFormat)> {
    if syntax::dot::starts_at(text, 0) {
        return Some((0, InputFormat::Dot));
    }
    let body = &text.body;
    let mut offset = 0;
    for line in body.split_inclusive(['\n', '\r']).take(MOST_STRAY_LINES) {
        let mut content = line.trim_start();
        if let Some((_, rest)) = content.split_once("*/").filter(|_| content.starts_with("/*")) {
            content = rest.trim_start();
        }
        offset += line.len();
        let start = offset - content.len();
        let format = if starts_like_json(&body[start..]) && !content.is_empty() {
            InputFormat::Json
        } else if content.starts_with(['s', 'd', 'g', 'S', 'D', 'G'])
            && syntax::dot::starts_at(text, start)
        {
            InputFormat::Dot
        } else {
            continue;
        };
        let above =
            Text::new(String::new(), stray_lines(&body[..start]).collect::<Vec<_>>().join("\n"));
        let is_in_a_table = above.body.matches('"').count() % 2 == 1
            && above.body.contains([',', ';', '\t'])
            || csv::has_clear_header(&above, reader);
        return (!is_in_a_table).then_some((start, format));
    }
    None
}

/// The lines that are neither blank, nor comments, nor fences.
fn stray_lines(text: &str) -> impl Iterator<Item = &str> {
    let is_remark =
        |line: &str| ["//", "/*", "*", "#", FENCE].iter().any(|mark| line.starts_with(mark));
    text.split(['\n', '\r']).map(str::trim).filter(move |line| !line.is_empty() && !is_remark(line))
}

/// Overwrites with spaces what is not part of the graph or the JSON, so that all places stay true.
fn cleared(
    text: Text,
    start: usize,
    format: InputFormat,
    log: &mut Log,
) -> Result<Text, Diagnostic> {
    let body = &text.body;
    let is_json = format == InputFormat::Json;
    let fence = body[..start].contains(FENCE).then(|| body[start..].find(FENCE)).flatten();
    let end = fence.map_or(body.len(), |at| start + at);
    let what = if is_json { "the JSON" } else { "the `digraph`" };
    let strays = || stray_lines(&body[..start]).chain(stray_lines(&body[end..]));
    let is_content = |line: &&str| if is_json { line.contains("\":") } else { line.contains("->") };
    if let Some(line) = strays().find(is_content) {
        let error = text.error_at(line, format!("this line stands outside {what}"));
        return Err(error.help("move it inside, or remove it"));
    }
    if strays().next().is_some() {
        log.note(text.note(format!("the text outside {what} is skipped")));
    }
    let mut blanks = vec![0..start, end..body.len()];
    if is_json {
        blanks.extend(
            syntax::json::comments(&body[start..end])
                .into_iter()
                .map(|range| start + range.start..start + range.end),
        );
    }
    if blanks.iter().all(|range| range.is_empty()) {
        return Ok(text);
    }
    let mut bytes = text.body.into_bytes();
    for range in blanks {
        bytes[range]
            .iter_mut()
            .filter(|byte| !b"\n\r".contains(byte))
            .for_each(|byte| *byte = b' ');
    }
    Ok(Text::new(text.name, String::from_utf8_lossy(&bytes).into_owned()))
}

/// The content decides where it is clear, and otherwise the extension.
fn by_content_or_name(
    text: &Text,
    extension: &str,
    reader: &Reader,
) -> Result<InputFormat, Diagnostic> {
    let head = head(&text.body).trim_start();
    let is_numbers = head.contains(char::is_whitespace)
        && head.chars().all(|c| c.is_ascii_digit() || c.is_whitespace());
    Ok(match extension {
        _ if head.contains("PRECEDENCE RELATIONS:") => InputFormat::Psplib,
        "json" if head.starts_with(['{', '[']) => InputFormat::Json,
        "dot" | "gv" => InputFormat::Dot,
        "sm" | "mm" => InputFormat::Psplib,
        "rcp" => InputFormat::Patterson,
        "edgelist" | "edges" | "adjlist" if !csv::has_clear_header(text, reader) => {
            InputFormat::Edges
        }
        _ if is_numbers && !matches!(extension, "csv" | "tsv") => InputFormat::Patterson,
        _ => {
            let other = other_language(head);
            let is_pairs = pairs::is_one(head);
            // One column of ids is a table too, and nearly any text would pass for that.
            match other {
                _ if other.is_none() && !is_pairs || csv::has_clear_header(text, reader) => {
                    InputFormat::Table
                }
                None => InputFormat::Edges,
                Some((language, help)) => {
                    let first = head.split(['\n', '\r']).next().unwrap_or_default();
                    let message = format!("this looks like {language}, and not like a table");
                    let error = text.error_at(first, message);
                    return Err(error.help(format!("{help}, or choose the input format")));
                }
            }
        }
    })
}

/// The name of another language that `head` seems to be in, and what to do about it.
fn other_language(head: &str) -> Option<(&'static str, &'static str)> {
    let mut lines = stray_lines(head);
    let is_yaml = lines
        .find(|line| *line != "---")
        .is_some_and(|line| line.ends_with(':') || line.starts_with("- "))
        && lines.any(|line| line.contains(": ") || line.starts_with("- "))
        || head.contains(":\n ") && head.contains(": ") && !head.contains([',', ';', '\t']);
    if head.contains("digraph") && head.contains('{') {
        Some(("a graph with text before its `digraph`", "remove that text"))
    } else if head.contains("\":") && head.contains('{') {
        Some(("JSON with text before it", "remove that text"))
    } else if head.starts_with('<') && head.contains("</") {
        Some(("XML or HTML", "export it as CSV or as a workbook"))
    } else {
        is_yaml.then_some(("YAML", "convert it to JSON"))
    }
}
