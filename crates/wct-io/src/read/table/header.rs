//! Finds a table's separator and its header, below any title.

use crate::diagnostic::Diagnostic;
use crate::read::grid::{Column, Grid, MOST_COLUMNS, Shape};
use crate::read::heading::Sketch;
use crate::read::roles::Choices;
use crate::source::{Span, Text};
use crate::syntax::csv::{Field, Rows, candidates};
use crate::text::counted;

/// The header must be among this many rows that are not blank.
const SEARCHED_ROWS: usize = 50;

pub(super) struct Header<'t> {
    text: &'t Text,
    /// Stands at the top of the table, above any title.
    pub(super) top: Rows<'t>,
    /// Stands after the header.
    pub(super) rows: Rows<'t>,
    pub(super) fields: Vec<Field>,
    pub(super) sketch: Sketch,
    /// How many roles it has. The two ends of a link count as two.
    pub(super) roles: usize,
}

impl<'t> Header<'t> {
    /// Each of the rows that may be the header, under the separator of `top`.
    fn among(text: &'t Text, top: Rows<'t>, choices: &Choices) -> impl Iterator<Item = Self> {
        let mut rows = top.clone();
        std::iter::from_fn(move || {
            let mut fields = Vec::new();
            if !rows.next(&mut fields).unwrap_or(false) || fields.len() > MOST_COLUMNS {
                return None;
            }
            let names: Vec<_> = fields.iter().map(|field| text.at(field.span(text))).collect();
            let sketch = Sketch::new(&names, choices);
            let roles = sketch.role_count().max(2 * usize::from(sketch.has_link_ends));
            Some(Self { text, top: top.clone(), rows: rows.clone(), fields, sketch, roles })
        })
        .take(SEARCHED_ROWS)
    }

    /// The first row with most known names, under any separator.
    pub(super) fn search(text: &'t Text, choices: &Choices) -> Option<Self> {
        let mut best = None::<Self>;
        for mut header in
            candidates(text).into_iter().flat_map(|top| Self::among(text, top, choices))
        {
            // Below a header, `u,v` is a row of data.
            if best.as_ref().is_some_and(|best| best.fields.len() > 1) && !header.follows_gap() {
                header.roles = header.sketch.role_count();
            }
            // A row with numbers in it is data, whatever its jobs are called.
            let is_data = best.is_some() && header.has_numbers() && header.roles < 3;
            if !is_data && header.score() > best.as_ref().map_or((0, usize::MAX), Self::score) {
                best = Some(header);
            }
        }
        best
    }

    pub(super) fn find(text: &'t Text, choices: &Choices) -> Result<Self, Diagnostic> {
        if let Some(error) = too_many_columns(text) {
            return Err(error);
        }
        Self::search(text, choices).ok_or_else(|| {
            let start = text.body.len() - text.body.trim_start().len();
            text.error(Span::new(start, text.body.len()), "no header was found").help(
                "start with id,duration,weight,predecessors, or name the columns like --column id=HEADER;\n\
                 if each line is a link between two jobs, say --input-format edges",
            )
        })
    }

    /// The row that starts on `line`, under the separator that suits it best.
    pub(super) fn on_line(
        text: &'t Text,
        line: usize,
        choices: &Choices,
    ) -> Result<Self, Diagnostic> {
        let missing =
            || Diagnostic::error(format!("there is no header on line {line}")).in_file(&text.name);
        let start = text.start_of_line(line).ok_or_else(missing)?;
        let tops =
            candidates(text).into_iter().rev().map(|rows| Rows::new(text, rows.separator(), start));
        let headers = tops.filter_map(|top| Self::among(text, top, choices).next());
        headers.max_by_key(|header| (header.roles, header.fields.len())).ok_or_else(missing)
    }

    /// The first row of a sheet that has two cells, whatever they say.
    pub(super) fn first_wide_row(text: &'t Text) -> Option<Self> {
        let is_wide = |header: &Self| header.spans().filter(|span| !span.is_empty()).count() > 1;
        Self::among(text, Rows::new(text, b',', 0), &Choices::default()).find(is_wide)
    }

    /// How many roles it has, and whether it has more than one column.
    fn score(&self) -> (usize, usize) {
        (self.roles, self.fields.len().min(2))
    }

    pub(super) fn follows_gap(&self) -> bool {
        self.rows.blank_rows() > 0
    }

    fn spans(&self) -> impl Iterator<Item = Span> {
        self.fields.iter().map(|field| field.span(self.text))
    }

    pub(super) fn has_numbers(&self) -> bool {
        self.spans().any(|span| self.text.at(span).parse::<f64>().is_ok())
    }

    pub(super) fn place(&self) -> Span {
        let (first, last) = (self.spans().next(), self.spans().last());
        first
            .zip(last)
            .map_or(Span::default(), |(first, last)| Span { start: first.start, end: last.end })
    }

    /// A grid with its columns, and no rows yet.
    pub(super) fn grid(&self) -> Grid<'t> {
        let mut grid = Grid::new(self.text, Shape::Table, self.place());
        grid.comma_is_likely = self.rows.separator() == b';';
        for (at, (field, span)) in self.fields.iter().zip(self.spans()).enumerate() {
            let header = field.value(self.text);
            grid.columns.push(if header.is_empty() {
                Column::unnamed(at, span)
            } else {
                Column::new(&header, span)
            });
        }
        grid
    }
}

/// The search gives up on a row that is too wide, and would then miss the cause.
fn too_many_columns(text: &Text) -> Option<Diagnostic> {
    let mut fields = Vec::new();
    for mut rows in candidates(text) {
        for _ in 0..SEARCHED_ROWS {
            if !rows.next(&mut fields).unwrap_or(false) {
                break;
            }
            let names: Vec<_> =
                fields.iter().take(MOST_COLUMNS).map(|field| text.at(field.span(text))).collect();
            let is_wide = fields.len() > MOST_COLUMNS;
            let roles = Sketch::new(&names, &Choices::default()).role_count();
            if is_wide && roles > 0 {
                let message = format!(
                    "this row has too many columns: the limit is {}",
                    counted(MOST_COLUMNS, "column")
                );
                return Some(
                    text.error(fields[0].span(text), message)
                        .help("remove the columns that are not needed"),
                );
            }
            if roles > 1 {
                return None;
            }
        }
    }
    None
}
