//! Aligns rows of text in columns.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

use super::{STRONG, Writer};
use crate::text::counted;

/// A list of up to this many rows is shown whole; of a longer one, only the two ends.
const WHOLE: usize = 100;
const HEAD: usize = 15;
const TAIL: usize = 5;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Align {
    Left,
    Right,
}

/// A column's title and alignment, and its cell in each row.
pub(super) type Column<'a> = (&'a str, Align, &'a dyn Fn(usize) -> String);

/// Writes `len` rows of things called `noun`. Columns that are empty throughout are left out.
pub(super) fn write(
    writer: &Writer,
    out: &mut impl Write,
    columns: &[Column],
    len: usize,
    noun: &str,
) -> io::Result<()> {
    let hidden = if writer.all_rows || len <= WHOLE { len..len } else { HEAD..len - TAIL };
    let shown = || (0..hidden.start).chain(hidden.end..len);
    let width = |column: &Column| {
        shown()
            .map(|row| column.2(row).width())
            .max()
            .filter(|&width| width > 0)
            .map(|width| width.max(column.0.width()))
    };
    let columns: Vec<_> =
        columns.iter().filter_map(|column| Some((column, width(column)?))).collect();
    let line = |cell: &dyn Fn(&Column) -> String| {
        let padded = columns.iter().map(|&(column, width)| {
            let text = cell(column);
            let padding = " ".repeat(width - text.width());
            if column.1 == Align::Left { text + &padding } else { padding + &text }
        });
        padded.collect::<Vec<_>>().join("  ").trim_end().to_owned()
    };
    if len > 0 {
        writeln!(out, "\n{}", writer.paint(STRONG, line(&|column| column.0.into())))?;
    }
    for row in shown() {
        if row == hidden.end {
            writeln!(
                out,
                "… {} not shown: add --all, or --format csv",
                counted(hidden.len(), noun)
            )?;
        }
        writeln!(out, "{}", line(&|column| column.2(row)))?;
    }
    Ok(())
}
