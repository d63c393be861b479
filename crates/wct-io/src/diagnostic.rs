//! Errors, warnings and notes, shown the way a compiler shows them.

use std::borrow::Cow;
use std::fmt;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use crate::setting::Setting;
use crate::source::{Source, Span, Text};
use crate::text::{file_name, is_control, printable, shortened};

/// Reading stops at this many errors and questions.
const MOST_ERRORS: usize = 100;
/// Longer options are cut short in a message. The data has them whole.
const LONGEST_OPTIONS: usize = 400;
/// How much of a long line is shown on each side of a mark, and of the mark itself.
const CONTEXT: usize = 60;

/// How much a [`Diagnostic`] matters.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Severity {
    /// The file cannot be used as it is. With [answers](Diagnostic::answers), it is a question.
    #[default]
    Error,
    /// An answer or an option says something that is likely a mistake.
    Warning,
    /// Says how the file was read.
    Note,
}

#[derive(Clone, Debug)]
struct Mark {
    line: usize,
    excerpt: String,
    range: std::ops::Range<usize>,
    label: String,
}

/// One answer to a question.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Choice {
    /// What it says, in a few words.
    pub text: String,
    /// The options that give it, beside those that were set already.
    pub settings: Vec<Setting>,
}

/// A fault in a file, a question about it, or a note on how it was read.
#[derive(Clone, Debug)]
pub struct Diagnostic(Box<Parts>);

#[derive(Clone, Debug, Default)]
struct Parts {
    severity: Severity,
    message: String,
    file: String,
    marks: Vec<Mark>,
    details: Vec<String>,
    help: String,
    option: Option<&'static str>,
    answers: Vec<Choice>,
    ids: Vec<String>,
    is_routine: bool,
    /// Whether it says what a plan rests on, which all who read the plan should know.
    is_assumed: bool,
}

impl Diagnostic {
    fn new(severity: Severity, message: String) -> Self {
        Self(Box::new(Parts { severity, message, ..Parts::default() }))
    }

    pub(crate) fn error(message: impl Into<String>) -> Self {
        Self::new(Severity::Error, message.into())
    }

    pub(crate) fn warning(message: impl Into<String>) -> Self {
        Self::new(Severity::Warning, message.into())
    }

    pub(crate) fn note(message: impl Into<String>) -> Self {
        Self::new(Severity::Note, message.into())
    }

    pub(crate) fn in_file(mut self, name: &str) -> Self {
        self.0.file = printable(name).into();
        self
    }

    pub(crate) fn help(mut self, help: impl Into<String>) -> Self {
        self.0.help = help.into();
        self
    }

    /// Names the option with which to follow the help.
    pub(crate) fn with_option(mut self, name: &'static str) -> Self {
        self.0.option = Some(name);
        self
    }

    pub(crate) fn about(mut self, id: &str) -> Self {
        self.0.ids.push(id.into());
        self
    }

    pub(crate) fn routine(mut self) -> Self {
        self.0.is_routine = true;
        self
    }

    pub(crate) fn assumed(mut self) -> Self {
        self.0.is_assumed = true;
        self
    }

    pub(crate) fn is_assumed(&self) -> bool {
        self.0.is_assumed
    }

    /// Adds an answer. The likeliest comes first.
    pub(crate) fn answer(
        mut self,
        text: impl Into<String>,
        settings: impl IntoIterator<Item = Setting>,
    ) -> Self {
        let settings = Vec::from_iter(settings);
        if !settings.is_empty() && !self.0.answers.iter().any(|answer| answer.settings == settings)
        {
            self.0.answers.push(Choice { text: text.into(), settings });
        }
        self
    }

    pub(crate) fn answer_each<S: IntoIterator<Item = Setting>>(
        self,
        answers: impl IntoIterator<Item = (impl Into<String>, S)>,
    ) -> Self {
        answers.into_iter().fold(self, |question, (text, settings)| question.answer(text, settings))
    }

    /// Shows the `cells` of a row, and marks one of them.
    pub(crate) fn show_cells(mut self, line: u32, cells: &[Cow<str>], marked: usize) -> Self {
        let (mut excerpt, mut range) = (String::new(), 0..0);
        for (index, cell) in cells.iter().enumerate() {
            excerpt += if index > 0 { " | " } else { "" };
            let start = excerpt.len();
            excerpt += &cell.replace(char::is_whitespace, " ").replace(is_control, "\u{fffd}");
            range = if index == marked { start..excerpt.len() } else { range };
        }
        self.0.marks.push(Mark { line: line as usize, excerpt, range, label: String::new() });
        self
    }

    pub(crate) fn detail(mut self, line: String) -> Self {
        self.0.details.push(line);
        self
    }

    pub(crate) fn mark(mut self, text: &Text, span: Span, label: impl Into<String>) -> Self {
        let body = &text.body;
        let (line, line_start) = text.line(span);
        let start = body.floor_char_boundary(span.start as usize).max(line_start);
        let window = &body[start..body.floor_char_boundary(start + 3 * CONTEXT)];
        let line_end = start + window.find(['\n', '\r']).unwrap_or(window.len());
        let end = body.floor_char_boundary(
            (span.end as usize).clamp(start, line_end).min(start + 2 * CONTEXT),
        );
        let from = body.ceil_char_boundary(line_start.max(start.saturating_sub(CONTEXT)));
        let clean = |part: &str| part.replace('\t', " ").replace(is_control, "\u{fffd}");
        let before =
            format!("{}{}", if from > line_start { "…" } else { "" }, clean(&body[from..start]));
        let marked = clean(&body[start..end]);
        let range = before.len()..before.len() + marked.len();
        let excerpt = before + &marked + &clean(&body[end..line_end]);
        self.0.marks.push(Mark { line, excerpt, range, label: label.into() });
        self.in_file(&text.name)
    }

    /// Whether it is an error, a warning or a note.
    pub fn severity(&self) -> Severity {
        self.0.severity
    }

    /// The same as an error, for callers that accept no assumption.
    #[must_use]
    pub fn into_error(mut self) -> Self {
        self.0.severity = Severity::Error;
        self
    }

    /// What is wrong or was assumed, in one sentence.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// What to do about it, or nothing. It may have several lines.
    pub fn advice(&self) -> &str {
        &self.0.help
    }

    /// The name of the option with which to follow the advice, if there is one.
    pub fn option(&self) -> Option<&str> {
        self.0.option
    }

    /// The file or the table that it is about, or nothing.
    pub fn file(&self) -> &str {
        &self.0.file
    }

    /// The ids at fault, beside that of its line: an unknown link, or a job that cannot be running.
    pub fn ids(&self) -> &[String] {
        &self.0.ids
    }

    /// Whether it is a note that most inputs get, such as the list of harmless columns.
    pub fn is_routine(&self) -> bool {
        self.0.is_routine
    }

    /// The answers to a question, the likeliest first. A note's are other ways to read the file.
    pub fn answers(&self) -> &[Choice] {
        &self.0.answers
    }

    /// The same without its answers, for a caller that shows those itself.
    #[must_use]
    pub fn without_answers(mut self) -> Self {
        self.0.answers.clear();
        self
    }

    /// Whether it is an error that one of its answers settles.
    pub fn is_question(&self) -> bool {
        self.severity() == Severity::Error && !self.answers().is_empty()
    }

    /// The line that it is about, counting from 1. In a workbook, the row.
    pub fn line(&self) -> Option<usize> {
        self.0.marks.first().map(|mark| mark.line)
    }

    /// The message with the file, the marked text and advice, with or without colour codes.
    pub fn render(&self, colour: bool) -> String {
        self.render_with(colour, &Setting::typed)
    }

    /// The same, where `spell` writes the options of an answer.
    pub fn render_with(&self, colour: bool, spell: &dyn Fn(&[Setting]) -> String) -> String {
        let Parts { severity, message, file, marks, details, help, option, answers, .. } = &*self.0;
        let level = match severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
            Severity::Note => Level::NOTE,
        };
        let title = match self.line() {
            Some(line) => format!("line {line}: {message}"),
            None if file.is_empty() => message.clone(),
            None => format!("{file}: {message}"),
        };
        let mut group = Group::with_title(level.primary_title(title));
        for mark in marks {
            let label = Some(mark.label.as_str()).filter(|label| !label.is_empty());
            let annotation = AnnotationKind::Primary.span(mark.range.clone()).label(label);
            group = group.element(
                Snippet::source(&mark.excerpt)
                    .line_start(mark.line)
                    .path(file)
                    .annotation(annotation),
            );
        }
        if !details.is_empty() {
            group = group.element(Level::NOTE.message(details.join("\n")));
        }
        let answer = |it: &Choice| {
            format!("{}: {}", it.text, shortened(&spell(&it.settings), LONGEST_OPTIONS))
        };
        let help = option.map_or(help.clone(), |name| format!("{help} with --{name}"));
        let help = [help].into_iter().filter(|help| !help.is_empty());
        let help = Vec::from_iter(help.chain(answers.iter().map(answer))).join("\n");
        if !help.is_empty() {
            group = group.element(Level::HELP.message(help));
        }
        if colour { Renderer::styled() } else { Renderer::plain() }
            .term_width(8 * CONTEXT)
            .render(&[group])
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(false))
    }
}

/// The warnings among `notes` as a result repeats them: one sentence each, with no folder in it.
pub(crate) fn warnings<'a>(notes: impl IntoIterator<Item = &'a Diagnostic>) -> Vec<String> {
    let sentence = |warning: &Diagnostic| match (file_name(&warning.0.file), warning.line()) {
        ("", _) => warning.message().to_owned(),
        (file, None) => format!("{file}: {}", warning.message()),
        (file, Some(line)) => format!("{file}, line {line}: {}", warning.message()),
    };
    notes.into_iter().filter(|note| note.severity() == Severity::Warning).map(sentence).collect()
}

impl Text {
    /// An error at one place.
    pub(crate) fn error(&self, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(message).mark(self, span, "")
    }

    /// An error at `part`, which is a slice of this text.
    pub(crate) fn error_at(&self, part: &str, message: impl Into<String>) -> Diagnostic {
        self.error(self.span_of(part, Span::default()), message)
    }

    /// A remark on the whole file.
    pub(crate) fn note(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::note(message).in_file(&self.name)
    }
}

impl Source {
    /// An error about the whole file.
    pub(crate) fn error(&self, message: impl Into<String>, help: &str) -> ReadError {
        Diagnostic::error(message).in_file(&self.name).help(help).into()
    }
}

/// Why a file could not be read: its first errors, and all its questions.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{}", .diagnostics.iter().map(Diagnostic::to_string).collect::<Vec<_>>().join("\n\n"))]
pub struct ReadError {
    diagnostics: Vec<Diagnostic>,
    cycle_ids: Vec<String>,
}

impl ReadError {
    fn new(diagnostics: Vec<Diagnostic>) -> Self {
        Self { diagnostics, cycle_ids: Vec::new() }
    }

    pub(crate) fn of_cycle(error: Diagnostic, cycle_ids: Vec<String>) -> Self {
        Self { diagnostics: vec![error], cycle_ids }
    }

    /// At least one error or question, and at most 100.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// Those of them that are questions.
    pub fn questions(&self) -> impl Iterator<Item = &Diagnostic> {
        self.diagnostics.iter().filter(|it| it.is_question())
    }

    /// If the fault is a cycle, the ids of all its jobs: each comes before the next, and the last
    /// before the first. Otherwise it is empty.
    pub fn cycle_ids(&self) -> &[String] {
        &self.cycle_ids
    }
}

impl From<Diagnostic> for ReadError {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::new(vec![diagnostic])
    }
}

/// What a reader has to say so far.
#[derive(Default)]
pub(crate) struct Log {
    errors: Vec<Diagnostic>,
    pub(crate) notes: Vec<Diagnostic>,
    /// The questions that only several machines raise.
    pub(crate) on_machines: Vec<Diagnostic>,
}

impl Log {
    /// Takes down a question or an error, unless it is there already.
    pub(crate) fn ask(&mut self, question: Diagnostic) {
        let is_it = |other: &Diagnostic| {
            other.message() == question.message() && other.answers() == question.answers()
        };
        if !self.is_full() && !self.errors.iter().any(is_it) {
            self.errors.push(question);
        }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.errors.is_empty()
    }

    pub(crate) fn is_full(&self) -> bool {
        self.errors.len() == MOST_ERRORS
    }

    pub(crate) fn note(&mut self, note: Diagnostic) {
        if !self.notes.iter().any(|other| other.message() == note.message()) {
            self.notes.push(note);
        }
    }

    pub(crate) fn append(&mut self, later: Self) {
        later.errors.into_iter().for_each(|question| self.ask(question));
        later.notes.into_iter().for_each(|note| self.note(note));
        self.on_machines.extend(later.on_machines);
    }

    /// The errors so far, and `last`, after which reading cannot go on.
    pub(crate) fn fail(&mut self, last: Diagnostic) -> ReadError {
        self.ask(last);
        ReadError::new(std::mem::take(&mut self.errors))
    }

    /// Fails if there were errors or questions.
    pub(crate) fn check(&mut self) -> Result<(), ReadError> {
        if self.errors.is_empty() {
            Ok(())
        } else {
            Err(ReadError::new(std::mem::take(&mut self.errors)))
        }
    }
}
