//! Excel workbooks. A sheet becomes CSV text with one line for each row, and is read as a table.

use std::io::{Cursor, Read};

use calamine::{DataRef, Reader as _, SheetType, SheetVisible, Xlsx, XlsxError};

use super::options::Reader;
use super::table;
use crate::Source;
use crate::diagnostic::{Log, ReadError};
use crate::source::{MAX_BYTES, Text};
use crate::text::{listed, printable, quoted};

/// A workbook may unpack to this many times its size, plus [`SPARE_BYTES`]. Real ones reach about 20.
const MOST_EXPANSION: usize = 100;
const SPARE_BYTES: usize = 16 << 20;
/// The signature of `.xls` files, and of workbooks with a password.
const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0";

pub(super) fn is_one(source: &Source) -> bool {
    source.bytes.starts_with(b"PK\x03\x04") || source.bytes.starts_with(COMPOUND_FILE)
}

type Book<'a> = Xlsx<Cursor<&'a [u8]>>;

/// The chosen sheet, or the first of those whose header is most like that of a job table.
pub(super) fn to_table(source: &Source, reader: &Reader, log: &mut Log) -> Result<Text, ReadError> {
    let save_again = "save it as .xlsx without a password, or as CSV";
    if source.bytes.starts_with(COMPOUND_FILE) {
        return Err(
            source.error("this workbook is in the old .xls format, or has a password", save_again)
        );
    }
    let limit =
        (MOST_EXPANSION * source.bytes.len().min(MAX_BYTES / 64) + SPARE_BYTES).min(MAX_BYTES);
    let too_large = || {
        source.error(
            format!("the workbook unpacks to more than {} MiB", limit >> 20),
            "save the sheet as CSV",
        )
    };
    let broken = |error: &dyn std::fmt::Display| {
        source.error(
            format!("this is not a workbook that can be read: {}", printable(&error.to_string())),
            save_again,
        )
    };
    if unpacked_size(&source.bytes, limit).map_err(|error| broken(&error))? > limit {
        return Err(too_large());
    }
    let mut book = Book::new(Cursor::new(&source.bytes[..])).map_err(|error| broken(&error))?;
    let sheets: Vec<_> = book
        .sheets_metadata()
        .iter()
        .filter(|sheet| sheet.typ == SheetType::WorkSheet)
        .cloned()
        .collect();
    let names = || listed(sheets.iter().map(|sheet| quoted(&sheet.name)));
    let candidates: Vec<_> = match &reader.sheet {
        None => sheets.iter().filter(|sheet| sheet.visible == SheetVisible::Visible).collect(),
        Some(wanted) => {
            let by_number = || sheets.get(wanted.parse::<usize>().ok()?.checked_sub(1)?);
            let found = sheets
                .iter()
                .find(|sheet| sheet.name.to_lowercase() == wanted.to_lowercase())
                .or_else(by_number);
            vec![found.ok_or_else(|| {
                source.error(
                    format!("there is no sheet {}", quoted(wanted)),
                    &format!("the sheets are {}", names()),
                )
            })?]
        }
    };
    let (mut best, mut room) = (None::<(usize, Text, &str)>, limit);
    for sheet in &candidates {
        let body = sheet_as_csv(&mut book, &sheet.name, &mut room)
            .map_err(|error| broken(&error))?
            .ok_or_else(too_large)?;
        let text = Text::new(format!("{}[{}]", source.name, sheet.name), body);
        let score = table::header_score(&text, &reader.columns);
        if best.as_ref().is_none_or(|best| score > best.0) {
            best = Some((score, text, &sheet.name));
        }
    }
    let (_, text, name) = best.ok_or_else(|| {
        source.error("the workbook has no visible sheet", "choose one with --sheet")
    })?;
    if candidates.len() > 1 {
        log.notes.push(text.note(format!(
            "of the sheets {}, {} is read (see --sheet)",
            names(),
            quoted(name)
        )));
    }
    Ok(text)
}

/// Measured by unpacking, since the sizes that an archive states may be false. Stops past `limit`.
fn unpacked_size(bytes: &[u8], limit: usize) -> zip::result::ZipResult<usize> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes))?;
    let mut size = 0;
    for index in 0..archive.len() {
        let mut part = archive.by_index(index)?.take((limit + 1 - size) as u64);
        size += std::io::copy(&mut part, &mut std::io::sink())? as usize;
        if size > limit {
            break;
        }
    }
    Ok(size)
}

/// `None` if the text, or the padding that places its cells, needs more than `room`.
fn sheet_as_csv(
    book: &mut Book,
    name: &str,
    room: &mut usize,
) -> Result<Option<String>, XlsxError> {
    let mut cells = book.worksheet_cells_reader(name)?;
    let (mut csv, mut at) = (String::new(), (0, 0));
    while let Some(cell) = cells.next_cell()? {
        let (value, (row, column)) = (cell_text(cell.get_value()), cell.get_position());
        if value.is_empty() {
            continue;
        }
        let (lines, commas) =
            if row > at.0 { (row - at.0, column) } else { (0, column.saturating_sub(at.1)) };
        if (row, column) <= at && !csv.is_empty() {
            return Err(XlsxError::Unexpected("its cells are out of order"));
        }
        let Some(left) = room.checked_sub(lines as usize + commas as usize + value.len()) else {
            return Ok(None);
        };
        (*room, at) = (left, (row, column));
        csv.extend(
            std::iter::repeat_n('\n', lines as usize)
                .chain(std::iter::repeat_n(',', commas as usize)),
        );
        // A line break in a cell separates links as a space does, and must not shift the row numbers.
        let value = value.replace(['\n', '\r'], " ");
        csv += &if value.contains([',', ';', '\t', '|', '"']) {
            format!("\"{}\"", value.replace('"', "\"\""))
        } else {
            value
        };
    }
    Ok(Some(csv))
}

fn cell_text(cell: &DataRef) -> String {
    // Excel shows 15 digits; the rest is the noise of binary fractions.
    let number = |value: f64| format!("{value:.14e}").parse::<f64>().unwrap_or(value).to_string();
    match cell {
        DataRef::Float(value) if value.fract() == 0.0 => value.to_string(),
        DataRef::Float(value) => number(*value),
        DataRef::DateTime(time) if time.is_duration() || time.as_f64() < 1.0 => {
            match (time.as_f64() * 86_400_000.0).round() {
                millis if millis % 60_000.0 == 0.0 => format!("{} min", millis / 60_000.0),
                millis => format!("{} s", millis / 1000.0),
            }
        }
        DataRef::DateTime(time) if time.as_f64() < 3e6 => {
            let (year, month, day, ..) = time.to_ymd_hms_milli();
            format!("{year}-{month:02}-{day:02}")
        }
        DataRef::DateTime(_) => "(a date)".into(),
        other => calamine::Data::from(other.clone()).to_string(),
    }
}
