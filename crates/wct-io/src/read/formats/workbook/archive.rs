//! What calamine does not tell of a workbook: its unpacked size, and its hidden and grouped rows.

use std::io::{BufReader, Cursor, Read};

use hashbrown::HashMap;
use memchr::memmem;
use quick_xml::events::Event;
use zip::ZipArchive;

use crate::source::MAX_BYTES;

/// A workbook may unpack to this many times its size, plus [`SPARE_BYTES`]. Real ones reach about 20.
const MOST_EXPANSION: usize = 100;
const SPARE_BYTES: usize = 16 << 20;

pub(super) enum Failure {
    Broken(String),
    TooLarge,
}

impl<E: std::error::Error> From<E> for Failure {
    fn from(error: E) -> Self {
        Self::Broken(error.to_string())
    }
}

/// How a row is shown.
#[derive(Clone, Copy, Default)]
pub(super) struct RowStyle {
    pub(super) is_hidden: bool,
    /// How many groups it is in.
    pub(super) level: u8,
}

/// The flags say what some part mentions, so that no time is spent looking for the rest.
pub(super) struct Archive<'a> {
    zip: ZipArchive<Cursor<&'a [u8]>>,
    /// The bytes that its cells may still take.
    room: usize,
    pub(super) has_formulas: bool,
    pub(super) has_merged_cells: bool,
    has_row_styles: bool,
    /// Its writer asks for all formulas to be calculated when it is opened, as those do that cannot.
    pub(super) is_stale: bool,
}

impl<'a> Archive<'a> {
    /// Unpacks every part, since the sizes that an archive states may be false.
    pub(super) fn open(bytes: &'a [u8]) -> Result<Self, Failure> {
        let limit = bytes.len().saturating_mul(MOST_EXPANSION).saturating_add(SPARE_BYTES);
        let limit = limit.min(MAX_BYTES);
        let mut archive = Self {
            zip: ZipArchive::new(Cursor::new(bytes))?,
            room: limit,
            has_formulas: false,
            has_merged_cells: false,
            has_row_styles: false,
            is_stale: false,
        };
        let mut part = Vec::new();
        for index in 0..archive.zip.len() {
            part.clear();
            archive.zip.by_index(index)?.take(archive.room as u64 + 1).read_to_end(&mut part)?;
            archive.spend(part.len())?;
            let has =
                |marks: &[&str]| marks.iter().any(|it| memmem::find(&part, it.as_ref()).is_some());
            archive.has_formulas |= has(&["<f>", "<f ", ":f>", ":f "]);
            archive.has_merged_cells |= has(&["mergeCell"]);
            archive.has_row_styles |= has(&["hidden=", "outlineLevel="]);
            archive.is_stale |= has(&[r#"fullCalcOnLoad="1""#, r#"fullCalcOnLoad="true""#]);
        }
        archive.room = limit;
        Ok(archive)
    }

    pub(super) fn spend(&mut self, bytes: usize) -> Result<(), Failure> {
        self.room = self.room.checked_sub(bytes).ok_or(Failure::TooLarge)?;
        Ok(())
    }

    /// The rows of `sheet` that are hidden or in a group, by their numbers from 1.
    pub(super) fn row_styles(&mut self, sheet: &str) -> Result<HashMap<u32, RowStyle>, Failure> {
        let mut styles = HashMap::new();
        if !self.has_row_styles {
            return Ok(styles);
        }
        let relation = self.look_up("xl/workbook.xml", "sheet", ["name", "id"], sheet)?;
        let target = self.look_up(
            "xl/_rels/workbook.xml.rels",
            "Relationship",
            ["Id", "Target"],
            &relation,
        )?;
        let path = target.strip_prefix('/').map_or(format!("xl/{target}"), String::from);
        let mut number = 0_u32;
        self.visit(&path, "row", ["r", "hidden", "outlineLevel"], |[own, hidden, level]| {
            number = own.parse().unwrap_or(number.saturating_add(1));
            let is_hidden = hidden == "1" || hidden == "true";
            let level = level.parse().unwrap_or(0);
            if is_hidden || level > 0 {
                styles.insert(number, RowStyle { is_hidden, level });
            }
        })?;
        Ok(styles)
    }

    /// The second of the two `attributes`, of the element whose first is `key`.
    fn look_up(
        &mut self,
        path: &str,
        element: &str,
        attributes: [&str; 2],
        key: &str,
    ) -> Result<String, Failure> {
        let mut found = String::new();
        self.visit(path, element, attributes, |[own, value]| {
            if own == key {
                found = value;
            }
        })?;
        Ok(found)
    }

    /// Calls `found` with these `attributes` of each `element` of a part.
    fn visit<const N: usize>(
        &mut self,
        path: &str,
        element: &str,
        attributes: [&str; N],
        mut found: impl FnMut([String; N]),
    ) -> Result<(), Failure> {
        let mut xml = quick_xml::Reader::from_reader(BufReader::new(self.zip.by_name(path)?));
        let mut buffer = Vec::new();
        loop {
            buffer.clear();
            let tag = match xml.read_event_into(&mut buffer)? {
                Event::Start(tag) | Event::Empty(tag) if tag.local_name().as_ref() == element => {
                    tag
                }
                Event::Eof => return Ok(()),
                _ => continue,
            };
            let mut values = [const { String::new() }; N];
            for attribute in tag.attributes().flatten() {
                let name = attribute.key.local_name();
                if let Some(at) = attributes.iter().position(|it| *it == name.as_ref()) {
                    values[at] = attribute.normalized_value(Default::default())?.into_owned();
                }
            }
            found(values);
        }
    }
}
