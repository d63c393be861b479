//! Excel workbooks. Each sheet becomes the text of a table.

mod format;
mod sheet;

use std::io::{Cursor, Read};

use calamine::{Reader as _, SheetType, SheetVisible};
use memchr::memmem;

use self::sheet::{Book, Cells, Failure, Features};
use super::grid::Sheet;
use super::options::Reader;
use super::table;
use crate::diagnostic::{Log, ReadError};
use crate::source::{MAX_BYTES, Source};
use crate::text::{listed, printable, quoted};

/// A workbook may unpack to this many times its size, plus [`SPARE_BYTES`]. Real ones reach about 20.
const MOST_EXPANSION: usize = 100;
const SPARE_BYTES: usize = 16 << 20;
/// The signature of `.xls` files, and of workbooks with a password.
const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0";
const SAVE_AGAIN: &str = "save it as .xlsx without a password, or as CSV";

pub(super) fn is_one(source: &Source) -> bool {
    source.bytes.starts_with(b"PK\x03\x04") || source.bytes.starts_with(COMPOUND_FILE)
}

/// The chosen sheet alone, or else the first of those most like a job table, and the others.
pub(super) fn read(
    source: &Source,
    reader: &Reader,
    log: &mut Log,
) -> Result<(Sheet, Vec<Sheet>), ReadError> {
    if source.bytes.starts_with(COMPOUND_FILE) {
        return Err(
            source.error("this workbook is in the old .xls format, or has a password", SAVE_AGAIN)
        );
    }
    let limit =
        (MOST_EXPANSION * source.bytes.len().min(MAX_BYTES / 64) + SPARE_BYTES).min(MAX_BYTES);
    let broken = |error: &dyn std::fmt::Display| {
        let cause = printable(&error.to_string()).into_owned();
        source.error(format!("this is not a workbook that can be read: {cause}"), SAVE_AGAIN)
    };
    let explain = |failure: Failure| match failure {
        Failure::Broken(error) => broken(&error),
        Failure::TooLarge => source.error(
            format!("the workbook unpacks to more than {} MiB", limit >> 20),
            "save the sheet as CSV",
        ),
    };
    let features = features(&source.bytes, limit).map_err(|error| broken(&error))?;
    let features = features.ok_or_else(|| explain(Failure::TooLarge))?;
    let mut book = Book::new(Cursor::new(&source.bytes[..])).map_err(|error| broken(&error))?;
    let all: Vec<_> = book
        .sheets_metadata()
        .iter()
        .filter(|sheet| sheet.typ == SheetType::WorkSheet)
        .cloned()
        .collect();
    let names = listed(all.iter().map(|sheet| quoted(&sheet.name)));
    let candidates: Vec<_> = match &reader.sheet {
        None => all.iter().filter(|sheet| sheet.visible == SheetVisible::Visible).collect(),
        Some(wanted) => {
            let by_number = || all.get(wanted.parse::<usize>().ok()?.checked_sub(1)?);
            let by_name =
                all.iter().find(|sheet| sheet.name.to_lowercase() == wanted.to_lowercase());
            let missing = || {
                source.error(
                    format!("there is no sheet {}", quoted(wanted)),
                    &format!("the sheets are {names}"),
                )
            };
            vec![by_name.or_else(by_number).ok_or_else(missing)?]
        }
    };
    let (mut sheets, mut room) = (Vec::new(), limit);
    for sheet in &candidates {
        let cells = Cells::read(&mut book, &sheet.name, features, &mut room).map_err(explain)?;
        sheets.push(cells.into_sheet(format!("{}[{}]", source.name, sheet.name)).map_err(explain)?);
    }
    // Of equal sheets, the last in this order is the first in the book.
    let best = (0..sheets.len())
        .rev()
        .max_by_key(|&at| table::likeness(&sheets[at].text, &reader.choices));
    let best = best.ok_or_else(|| {
        source.error("the workbook has no visible sheet", "choose one with --sheet")
    })?;
    let sheet = sheets.remove(best);
    if all.len() > 1 && reader.sheet.is_none() {
        let name = quoted(&candidates[best].name);
        log.notes
            .push(sheet.text.note(format!("of the sheets {names}, {name} is read (see --sheet)")));
    }
    Ok((sheet, sheets))
}

/// Unpacks every part, since the sizes that an archive states may be false. `None` past `limit`.
fn features(bytes: &[u8], limit: usize) -> zip::result::ZipResult<Option<Features>> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes))?;
    let (mut features, mut room, mut part) = (Features::default(), limit, Vec::new());
    for index in 0..archive.len() {
        part.clear();
        archive.by_index(index)?.take(room as u64 + 1).read_to_end(&mut part)?;
        let Some(left) = room.checked_sub(part.len()) else { return Ok(None) };
        room = left;
        let has = |marks: &[&str]| {
            marks.iter().any(|mark| memmem::find(&part, mark.as_bytes()).is_some())
        };
        features.has_formulas |= has(&["<f>", "<f ", ":f>", ":f "]);
        features.has_merged_cells |= has(&["mergeCell"]);
        features.is_stale |= has(&[r#"fullCalcOnLoad="1""#, r#"fullCalcOnLoad="true""#]);
    }
    Ok(Some(features))
}
