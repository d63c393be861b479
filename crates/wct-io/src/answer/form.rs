//! Tells the forms of an answer apart.

use super::content::Content;
use super::json;
use super::parser::Parser;
use super::strict::Value;
use super::table::Table;
use crate::diagnostic::Diagnostic;
use crate::syntax::csv::is_blank;

/// An id may look like the start of JSON or like a header. A list of ids is the last resort.
pub(super) fn read(parser: &mut Parser) -> Result<Content, Diagnostic> {
    let text = parser.text;
    let lines = text.body.split(['\n', '\r']);
    let mut lines = lines.filter(|line| !line.trim_matches(is_blank).is_empty()).peekable();
    let first = lines.peek().map_or("", |line| line.trim());
    let is_id = parser.jobs.by_id(first).is_some();
    let is_all_json = || text.body.trim() != first && Value::root(text).is_ok();
    if opens_json(first) && (!is_id || is_all_json()) {
        return json::read(parser);
    }
    match Table::of(text).filter(|table| !is_id || table.has_times()) {
        Some(table) => table.read(parser),
        None => Ok(Content::Order(lines.filter_map(|line| parser.typed_job(line)).collect())),
    }
}

fn opens_json(line: &str) -> bool {
    let opens_item = |c: char| matches!(c, '"' | '{' | ']' | '0'..='9');
    let opens_list = |rest: &str| rest.trim_start().chars().next().is_none_or(opens_item);
    line.starts_with('{') || line.strip_prefix('[').is_some_and(opens_list)
}
