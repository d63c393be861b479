//! Asks the reader's questions at a terminal.

use std::io::{self, IsTerminal, Write};

use wct_io::{Diagnostic, Jobs, ReadError, Reader, Setting, Source};

use crate::terminal;

/// Whether somebody is there to answer.
pub(crate) fn is_possible() -> bool {
    io::stdin().is_terminal() && io::stderr().is_terminal()
}

/// Reads `source` again after each answer, since that may settle or raise other questions.
pub(crate) fn read(mut reader: Reader, source: &Source) -> Result<Jobs, ReadError> {
    let mut given: Vec<Setting> = Vec::new();
    let outcome = loop {
        let error = match reader.read(source.clone()) {
            Err(error) if error.diagnostics().iter().all(Diagnostic::is_question) => error,
            outcome => break outcome,
        };
        let Some(settings) = ask(&error.diagnostics()[0]) else { break Err(error) };
        reader = reader.with(&settings)?;
        given.extend(settings);
    };
    if !given.is_empty() {
        terminal::say(format_args!("\nnext time, add: {}\n", Setting::typed(&given)));
    }
    outcome
}

/// The settings of the answer that is chosen, or `None` at the end of the input.
fn ask(question: &Diagnostic) -> Option<Vec<Setting>> {
    let answers = question.answers();
    terminal::say("");
    terminal::show(&[question.clone().without_answers()]);
    for (answer, number) in answers.iter().zip(1..) {
        terminal::say(format_args!("  {number}. {}", answer.text));
    }
    loop {
        _ = write!(io::stderr(), "answer 1 to {}, or Ctrl-D to stop: ", answers.len());
        let line = io::stdin().lines().next()?.ok()?;
        let index = line.trim().parse::<usize>().ok().and_then(|number| number.checked_sub(1));
        if let Some(answer) = index.and_then(|index| answers.get(index)) {
            return Some(answer.settings.clone());
        }
    }
}
