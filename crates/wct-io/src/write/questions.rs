//! The reader's questions as JSON, for scripts.

use std::io::{self, Write};

use serde::Serialize;

use super::serialize::write_json;
use crate::diagnostic::{Choice, Diagnostic, ReadError};
use crate::setting::Setting;

#[derive(Serialize)]
struct Questions<'a> {
    questions: Vec<Question<'a>>,
}

#[derive(Serialize)]
struct Question<'a> {
    text: &'a str,
    line: Option<usize>,
    answers: Vec<Answer<'a>>,
}

#[derive(Serialize)]
struct Answer<'a> {
    text: &'a str,
    options: Vec<String>,
}

/// Writes the questions of `error`, if it has any, each with its answers and their options.
///
/// # Errors
///
/// If writing fails.
pub fn write_questions<'a>(out: &mut impl Write, error: &'a ReadError) -> io::Result<()> {
    let answer =
        |it: &'a Choice| Answer { text: &it.text, options: Setting::arguments(&it.settings) };
    let question = |it: &'a Diagnostic| Question {
        text: it.message(),
        line: it.line(),
        answers: it.answers().iter().map(answer).collect(),
    };
    let questions = Vec::from_iter(error.questions().map(question));
    if questions.is_empty() { Ok(()) } else { write_json(out, &Questions { questions }) }
}
