//! The rule of reading: what is known is used, what is known to be harmless is ignored, and anything
//! else that could change the plan is a question.
//!
//! The steps go on after a question, so that all of a file's questions come at once.

mod build;
mod cell;
mod dates;
mod draft;
mod join;
mod lags;
mod link_table;
mod links;
mod mentions;
mod numbers;
mod outline;
mod part;
mod roles;
mod rows;
mod sheet;
mod splice;
mod tables;
mod unreadable;
mod unused;
mod unused_numbers;

pub(crate) use self::cell::times;
use self::draft::Draft;
pub(super) use self::sheet::header_score;
use self::tables::Tables;
use super::options::Reader;
use super::role::Role;
use super::table::Table;
use crate::diagnostic::{Log, ReadError};
use crate::jobs::Jobs;

/// Where the jobs are in their table.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Origins {
    /// For each job its row, if it has one.
    pub rows: Vec<Option<u32>>,
    /// The column that names them, if one does.
    pub names: Option<usize>,
}

/// Reads the tables of a file, and those of its job table.
pub(super) fn read(
    tables: Vec<Table>,
    beside: Vec<Table>,
    reader: &Reader,
    mut log: Log,
) -> Result<(Jobs, Origins), ReadError> {
    let log = &mut log;
    let Tables { mut parts, link_tables } =
        Tables::sort(tables, beside, reader, log).map_err(|error| log.fail(error))?;
    for part in &mut parts {
        rows::sort_out(part, reader, log);
    }

    let mut draft = Draft::of(&mut parts[0], reader, log);
    draft.has_arrows |=
        link_tables.iter().any(|it| it.table.rows.iter().any(|row| row.parent.is_none()));
    let (with_new_jobs, others) = link_tables.iter().partition::<Vec<_>, _>(|it| it.is_main);
    with_new_jobs.iter().for_each(|it| link_table::read(&mut draft, it, &parts[0], reader, log));
    link_table::add_arcs(&mut draft, &parts[0], reader, log);
    for index in 1..parts.len() {
        join::join(&mut draft, &mut parts, index, reader, log);
    }
    others.iter().for_each(|it| link_table::read(&mut draft, it, &parts[0], reader, log));
    parts.iter().for_each(|part| links::read(&mut draft, part, reader, log));

    let mut numbers = numbers::read(&draft, &parts, reader, log);
    outline::read(&mut draft, &mut numbers, &mut parts, reader, log);
    numbers.fill_gaps(&draft, &parts, reader, log);
    let on_machines =
        parts.iter().flat_map(|part| unused::ask(&draft, part, reader, log)).collect();
    unused_numbers::ask(&parts, reader, log);
    log.check()?;
    let (jobs, rows) = build::build(draft, numbers, &parts, on_machines, reader, log)?;
    let names = [Role::Id, Role::Label].iter().find_map(|&it| parts[0].roles.of(it).first());
    Ok((jobs, Origins { rows, names: names.copied() }))
}
