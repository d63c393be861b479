//! The rule of reading: what is known is used, what is known to be harmless is ignored, and anything
//! else that could change the plan is a question.
//!
//! The steps go on after a question, so that all of a file's questions come at once.

mod build;
mod done;
mod draft;
mod join;
mod links;
mod numbers;
mod outline;
mod part;
mod roles;
mod rows;
mod sheet;
mod splice;
mod tables;
mod unused;
mod widths;

pub use self::build::Origins;
use self::draft::Draft;
pub(crate) use self::numbers::times;
use self::part::Part;
pub(super) use self::sheet::{Score, header_score};
use self::tables::Tables;
use super::options::Reader;
use super::table::Table;
use crate::diagnostic::{Log, ReadError};
use crate::jobs::Jobs;

/// Reads the tables of a file, and those of each file beside it.
pub(super) fn read(
    tables: Vec<Table>,
    beside: Vec<Vec<Table>>,
    reader: &Reader,
    mut log: Log,
) -> Result<(Jobs, Origins), ReadError> {
    let log = &mut log;
    let Tables { mut parts, link_tables } =
        Tables::sort(tables, beside, reader, log).map_err(|error| log.fail(error))?;
    for part in &mut parts {
        part.roles.choose_ids(&part.table, reader);
        rows::sort_out(part, log);
        done::leave_out(part, reader, log);
    }

    let mut draft = Draft::of(&mut parts[0], reader, log);
    draft.has_arrows |= link_tables
        .iter()
        .any(|it| it.table.row_indices().any(|row| it.table.parent(row).is_none()));
    let (with_new_jobs, others) = link_tables.iter().partition::<Vec<_>, _>(|it| it.is_main);
    with_new_jobs.iter().for_each(|it| links::read_table(&mut draft, it, &parts[0], reader, log));
    links::add_arcs(&mut draft, &parts[0], reader, log);
    (1..parts.len()).for_each(|index| join::join(&mut draft, &mut parts, index, reader, log));
    others.iter().for_each(|it| links::read_table(&mut draft, it, &parts[0], reader, log));
    parts.iter_mut().for_each(|part| links::read_columns(&mut draft, part, reader, log));

    let mut numbers = numbers::read(&draft, &parts, reader, log);
    parts.iter_mut().for_each(|part| outline::read(&mut draft, &mut numbers, part, reader, log));
    numbers::complete(&mut numbers, &draft, &parts, reader, log);
    unused::ask(&draft, &parts, reader, log);
    if reader.machines > 1 {
        std::mem::take(&mut log.on_machines).into_iter().for_each(|question| log.ask(question));
    }
    log.check()?;
    parts.iter_mut().for_each(Part::shed);
    build::build(draft, numbers, &parts, reader, log)
}
