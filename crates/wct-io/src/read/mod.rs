//! Reading jobs.
//!
//! ```text
//! file → recognise → table, workbook, json, dot, pairs → grids → rule → draft → numbers → build
//! ```
//!
//! A format only finds rows, columns and cells. What they mean is decided in one place, [`rule`],
//! which fills a [`Draft`] with ids, links and the places of the numbers. Formats with a fixed
//! meaning fill the draft themselves. The habits of other programs are in [`tools`].

mod build;
mod dot;
mod draft;
mod extra;
mod grid;
mod heading;
mod json;
mod memory;
mod numbers;
mod options;
mod pairs;
mod project;
mod recognise;
mod roles;
mod rule;
mod splice;
mod table;
mod tools;
mod unit;
mod workbook;

pub use memory::{Position, Table, Value};
pub(crate) use numbers::column::times;
pub use options::{InputFormat, Reader};
pub use roles::Role;

use self::draft::Draft;
use self::extra::Extra;
use self::recognise::Document;
use self::roles::Choices;
use self::rule::{Context, Purpose};
use crate::diagnostic::{Diagnostic, Log, ReadError};
use crate::jobs::Jobs;
use crate::source::{Source, Span, Text};

impl Reader {
    /// Reads the jobs.
    ///
    /// # Errors
    ///
    /// The first faults of the file, each with its place.
    pub fn read(&self, source: Source) -> Result<Jobs, ReadError> {
        let mut log = Log::default();
        let document = Document::open(source, self.format, self, &mut log)?;
        if document.is_ninja_log {
            let error = Diagnostic::error("this is Ninja's log, which has times and no links");
            let help = "give it beside the graph: ninja -t graph | wct solve - --jobs .ninja_log";
            return Err(error.in_file(&document.sheet.text.name).help(help).into());
        }
        let numbers = self.open_job_table(&mut log)?;
        let fill =
            |draft: &mut _, context: Context, log: &mut Log| fill(draft, &document, context, log);
        self.read_with(&document.sheet.text, numbers.as_ref(), fill, log).map(|(jobs, _)| jobs)
    }

    /// Reads the jobs of a table in memory, by the same rules as a file. Also returns, for each job,
    /// the cell that first names it.
    ///
    /// # Errors
    ///
    /// The first faults of the table. Their [lines](Diagnostic::line) count as in a spreadsheet: the
    /// header is line 1, and row 0 is line 2.
    pub fn read_table(&self, table: &Table) -> Result<(Jobs, Vec<Position>), ReadError> {
        let mut log = Log::default();
        let laid_out = table.lay_out()?;
        let numbers = self.open_job_table(&mut log)?;
        let fill = |draft: &mut _, context: Context, log: &mut Log| {
            let grids = laid_out.grids(context.choices, log)?;
            rule::read(draft, grids, context, log)
        };
        let (jobs, places) = self.read_with(&laid_out.text, numbers.as_ref(), fill, log)?;
        Ok((jobs, places.into_iter().map(|place| laid_out.position(place)).collect()))
    }

    fn open_job_table(&self, log: &mut Log) -> Result<Option<Document>, ReadError> {
        self.job_table.clone().map(|table| Document::open(table, None, self, log)).transpose()
    }

    /// The steps around `fill_main`, which reads the main file into a draft.
    fn read_with<'t>(
        &self,
        text: &'t Text,
        numbers: Option<&'t Document>,
        fill_main: impl FnOnce(&mut Draft<'t>, Context, &mut Log) -> Result<(), Diagnostic>,
        mut log: Log,
    ) -> Result<(Jobs, Vec<Span>), ReadError> {
        // With a table of numbers beside it, that is the one whose columns are named.
        let of_graph = self
            .choices
            .0
            .iter()
            .filter(|(role, _)| role.is_link() || matches!(role, Role::Outline | Role::Ignore));
        let of_graph = Choices(
            of_graph
                .filter(|(role, header)| !role.is_link() || !header.is_empty())
                .cloned()
                .collect(),
        );
        let context = match numbers {
            Some(_) => Context { reader: self, choices: &of_graph, purpose: Purpose::Graph },
            None => Context { reader: self, choices: &self.choices, purpose: Purpose::Whole },
        };
        let mut draft = Draft::new(text, self.reverse_edges);
        fill_main(&mut draft, context, &mut log).map_err(|error| log.fail(error))?;
        let mut extra = None;
        if let Some(document) = numbers {
            let mut table = Draft::new(&document.sheet.text, false);
            let context =
                Context { reader: self, choices: &self.choices, purpose: Purpose::Numbers };
            fill(&mut table, document, context, &mut log).map_err(|error| log.fail(error))?;
            extra = Some(Extra::join(&mut draft, table, document.is_ninja_log, &mut log));
        }
        let values = numbers::values::read(&mut draft, extra, self, &mut log);
        log.check()?;
        build::build(draft, values, self, log.notes)
    }
}

fn fill<'t>(
    draft: &mut Draft<'t>,
    document: &'t Document,
    context: Context,
    log: &mut Log,
) -> Result<(), Diagnostic> {
    let text = &document.sheet.text;
    let is_chosen = context.reader.format.is_some() && context.purpose != Purpose::Numbers;
    let grids = match document.format {
        InputFormat::Table | InputFormat::Workbook => {
            let header_line =
                context.reader.header_line.filter(|_| context.purpose != Purpose::Numbers);
            let mut grids = table::read(&document.sheet, header_line, context.choices, log)?;
            grids.others.extend(document.other_sheets.iter().filter_map(table::read_other));
            grids
        }
        InputFormat::Edges => pairs::read(text)?,
        InputFormat::Dot => dot::read(draft, is_chosen, log)?,
        InputFormat::Json => {
            let roots = crate::syntax::json::Value::roots(text)?;
            if let Some(workflow) = tools::wfformat::workflow(text, &roots, log) {
                return tools::wfformat::read(draft, &workflow, log);
            }
            json::read(text, roots, context.purpose == Purpose::Numbers, log)?
        }
        InputFormat::Psplib => return project::read_psplib(draft, is_chosen, log),
        InputFormat::Patterson => return project::read_patterson(draft, log),
    };
    rule::read(draft, grids, context, log)
}
