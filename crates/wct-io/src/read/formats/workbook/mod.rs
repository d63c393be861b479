//! Excel workbooks. Each sheet is a table, whose tag is its name.

mod archive;
mod cells;
mod number_format;

use std::io::Cursor;

use calamine::{Reader as _, SheetType, SheetVisible, Xlsx};

use self::archive::{Archive, Failure};
use crate::diagnostic::ReadError;
use crate::read::options::Reader;
use crate::read::table::Table;
use crate::source::Source;
use crate::text::{is_same, listed, printable, quoted};

/// The signature of `.xls` files, and of workbooks with a password.
const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0";
const SAVE_AGAIN: &str = "save it as .xlsx without a password, or as CSV";

pub(super) fn is_one(source: &Source) -> bool {
    source.bytes.starts_with(b"PK\x03\x04") || source.bytes.starts_with(COMPOUND_FILE)
}

/// All sheets, or else the chosen one and then those that are joined to it.
pub(super) fn read(source: &Source, reader: &Reader) -> Result<Vec<Table>, ReadError> {
    if source.bytes.starts_with(COMPOUND_FILE) {
        let message = "this workbook is in the old .xls format, or has a password";
        return Err(source.error(message, SAVE_AGAIN));
    }
    let explain = |failure| match failure {
        Failure::Broken(cause) => {
            let cause = printable(&cause);
            source.error(format!("this is not a workbook that can be read: {cause}"), SAVE_AGAIN)
        }
        Failure::TooLarge => {
            source.error("the workbook unpacks to too many times its size", "save the sheet as CSV")
        }
    };
    let mut archive = Archive::open(&source.bytes).map_err(explain)?;
    let mut book =
        Xlsx::new(Cursor::new(&source.bytes[..])).map_err(|it| explain(Failure::from(it)))?;
    let mut sheets = book.sheets_metadata().to_vec();
    sheets.retain(|sheet| sheet.typ == SheetType::WorkSheet);

    if let Some(wanted) = &reader.sheet {
        let by_name = sheets.iter().position(|sheet| is_same(&sheet.name, wanted));
        let by_number = wanted.parse::<usize>().ok().and_then(|number| number.checked_sub(1));
        let Some(at) = by_name.or(by_number).filter(|&at| at < sheets.len()) else {
            let names = listed(sheets.iter().map(|sheet| quoted(&sheet.name)));
            let message = format!("there is no sheet {}", quoted(wanted));
            return Err(source.error(message, &format!("the sheets are {names}")));
        };
        let chosen = sheets.remove(at);
        sheets.retain(|sheet| reader.joins(&sheet.name) == Some(true));
        sheets.insert(0, chosen);
    }
    let read_sheet = |sheet: calamine::Sheet| {
        let mut table = cells::read(&mut book, &mut archive, &sheet.name).map_err(explain)?;
        table.name = format!("{}[{}]", source.name, sheet.name);
        table.is_hidden = sheet.visible != SheetVisible::Visible;
        table.tag = sheet.name;
        Ok(table)
    };
    sheets.into_iter().map(read_sheet).collect()
}
