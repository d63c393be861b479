//! The DOT language of Graphviz.

mod graph;
mod lexer;
mod parser;

pub(crate) use self::graph::Graph;
use self::lexer::{Kind, Lexer, Token};
use self::parser::Parser;
use crate::diagnostic::{Diagnostic, Log};
use crate::source::Text;

pub(crate) fn parse<'t>(text: &'t Text, log: &mut Log) -> Result<Graph<'t>, Diagnostic> {
    let mut lexer = Lexer::new(text, 0)?;
    let (keyword, name) = header(&mut lexer)?;
    if keyword.is("graph") {
        return Err(text
            .error(keyword.span, "this graph has no direction")
            .help("prerequisites need a `digraph` with `->`"));
    }
    Parser::new(Graph::new(text, name), lexer, log).body()
}

/// Whether a graph starts at this offset, after any comments.
pub(crate) fn starts_at(text: &Text, offset: usize) -> bool {
    Lexer::new(text, offset)
        .is_ok_and(|mut lexer| header(&mut lexer).is_ok() && lexer.next.kind == Kind::Mark(b'{'))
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
