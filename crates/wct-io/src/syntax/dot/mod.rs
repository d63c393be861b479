//! The DOT language of Graphviz.

mod lexer;
mod parser;

use self::lexer::{Kind, Lexer, Token};
use self::parser::{Node, Parser};
use crate::diagnostic::{Diagnostic, Log};
use crate::source::{Span, Text};

/// A label is cut to this many characters.
const LONGEST_LABEL: usize = 500;

/// A directed graph, with its subgraphs expanded.
pub(crate) struct Graph<'t> {
    pub(crate) name: String,
    pub(crate) nodes: Vec<Node<'t>>,
    /// `(tail, head, place)`.
    pub(crate) edges: Vec<(u32, u32, Span)>,
    pub(crate) labels: Vec<String>,
    pub(crate) has_legend: bool,
}

pub(crate) fn parse<'t>(text: &'t Text, log: &mut Log) -> Result<Graph<'t>, Diagnostic> {
    let mut lexer = Lexer::new(text)?;
    let (keyword, name) = header(&mut lexer)?;
    if keyword.is("graph") {
        return Err(text
            .error(keyword.span, "this graph has no direction")
            .help("prerequisites need a `digraph` with `->`"));
    }
    let mut parser = Parser::new(text, lexer, log);
    parser.body()?;
    let Parser { nodes, edges, labels, has_legend, .. } = parser;
    Ok(Graph { name, nodes, edges, labels: labels.iter().map(plain_label).collect(), has_legend })
}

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

/// Whether `text` starts like a graph.
pub(crate) fn is_one(text: &Text) -> bool {
    Lexer::new(text)
        .is_ok_and(|mut lexer| header(&mut lexer).is_ok() && lexer.next.kind == Kind::Mark(b'{'))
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
