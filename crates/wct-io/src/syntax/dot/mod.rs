//! The DOT language of Graphviz.

mod graph;
mod lexer;
mod parser;

pub(crate) use self::graph::{Attribute, Edge, Graph, Node};
use self::lexer::{Kind, Lexer};
pub(crate) use self::parser::MOST_EXPANSION;
use self::parser::Parser;
use crate::diagnostic::Diagnostic;
use crate::source::Text;

pub(crate) fn parse(text: &Text) -> Result<Graph<'_>, Diagnostic> {
    let mut lexer = Lexer::new(text, 0)?;
    Parser::new(Graph::new(text, header(&mut lexer)?), lexer).body()
}

/// Whether a graph starts at this offset, after any comments.
pub(crate) fn starts_at(text: &Text, offset: usize) -> bool {
    Lexer::new(text, offset)
        .is_ok_and(|mut lexer| header(&mut lexer).is_ok() && lexer.next.kind == Kind::Mark(b'{'))
}

/// Reads `strict digraph name`, and returns the name.
fn header(lexer: &mut Lexer) -> Result<String, Diagnostic> {
    if lexer.next.is("strict") {
        lexer.take()?;
    }
    if !lexer.next.is("digraph") && !lexer.next.is("graph") {
        return Err(lexer.expected("`digraph`").help("a DOT file starts like digraph { a -> b }"));
    }
    lexer.take()?;
    Ok(lexer.name()?.unwrap_or_default())
}
