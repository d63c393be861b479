//! Graphviz DOT: `a -> b` means that a comes first.

mod lexer;
mod parser;

use self::lexer::{Kind, Lexer, Token};
use self::parser::Parser;
use super::draft::Draft;
use crate::diagnostic::{Diagnostic, Log, ReadError};
use crate::source::Text;

/// A label is cut to this many characters.
const LONGEST_LABEL: usize = 500;

/// Reads `strict digraph name`, and returns the keyword and the name.
fn header<'t>(lexer: &mut Lexer<'t>) -> Result<(Token<'t>, String), Diagnostic> {
    if lexer.next.is("strict") {
        lexer.take()?;
    }
    if !lexer.next.is("digraph") && !lexer.next.is("graph") {
        return Err(lexer.expected("`digraph`").help("a DOT file starts like digraph { a -> b }"));
    }
    let keyword = lexer.take()?;
    let name = lexer.next.is_id().then(|| lexer.take()).transpose()?;
    Ok((keyword, name.map_or(String::new(), |name| name.value.into_owned())))
}

pub(super) fn is_one(text: &Text) -> bool {
    Lexer::new(text)
        .is_ok_and(|mut lexer| header(&mut lexer).is_ok() && lexer.next.kind == Kind::Mark(b'{'))
}

pub(super) fn read(draft: &mut Draft, is_reversed: bool, log: &mut Log) -> Result<(), ReadError> {
    let text = draft.text;
    let mut lexer = Lexer::new(text)?;
    let (keyword, name) = header(&mut lexer)?;
    if keyword.is("graph") {
        return Err(text
            .error(keyword.span, "this graph has no direction")
            .help("prerequisites need a `digraph` with `->`")
            .into());
    }
    let mut parser = Parser::new(lexer, draft, log);
    parser.body()?;
    let Parser { labels, label_of, has_legend, .. } = parser;
    let labels: Vec<String> = labels.iter().map(plain_label).collect();
    for (label, job) in label_of.into_iter().zip(0..) {
        if let Some(label) = label.map(|label| &labels[label]) {
            draft.set_label(job, &label.replacen("\\N", &draft.ids[job as usize], 1));
        }
    }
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

/// A label as one line of text, without markup.
fn plain_label(token: &Token) -> String {
    let value = crate::text::shortened(&token.value, 20 * LONGEST_LABEL);
    let text = if token.kind == Kind::Html {
        let between_tags: Vec<_> =
            value.split('<').map(|part| part.rsplit('>').next().unwrap_or(part)).collect();
        let entities = [("&lt;", "<"), ("&gt;", ">"), ("&quot;", "\""), ("&amp;", "&")];
        entities
            .iter()
            .fold(between_tags.join(" "), |text, (entity, plain)| text.replace(entity, plain))
    } else {
        let parts = value
            .split("\\\\")
            .map(|part| part.replace("\\n", " ").replace("\\l", " ").replace("\\r", " "));
        parts.collect::<Vec<_>>().join("\\")
    };
    crate::text::shortened(&text.split_whitespace().collect::<Vec<_>>().join(" "), LONGEST_LABEL)
        .into_owned()
}
