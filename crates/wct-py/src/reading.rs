//! Hands files, tables and settings to the reader of `wct-io`.

use pyo3::intern;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedStr;
use pyo3::types::{PyFloat, PyInt, PyList, PyString, PyTuple};
use wct::{Decimal, Weight};
use wct_io::{Arrows, Flag, Reader, Role, Shape, Table, Unit, Value};

use crate::errors::{Settings, keyword, refused, unreadable};
use crate::file::File;
use crate::problem::Problem;
use crate::running::{FEW_JOBS, detached};
use crate::values::Object;

type Push<'a> = &'a mut dyn FnMut(Value);

/// A `wct._options.Reading`: the settings, the job tables, the machines, and whether it is for the
/// makespan.
#[derive(FromPyObject)]
pub(crate) struct Reading(Settings, Vec<File>, usize, bool);

impl Reading {
    fn reader(self) -> PyResult<Reader> {
        let Self(settings, job_tables, machines, is_for_makespan) = self;
        let settings = Vec::from_iter(settings.iter().filter_map(|(name, key, value)| {
            Some(Flag::ALL.iter().find(|&&flag| keyword(flag) == *name)?.pair(key, value))
        }));
        let reader = Reader::new().machines(machines).with(&settings);
        let reader = reader.map_err(|error| refused(error.diagnostics()[0].message()))?;
        let reader = if is_for_makespan { reader.for_makespan() } else { reader };
        job_tables.into_iter().try_fold(reader, |reader, table| Ok(reader.job_table(table.open()?)))
    }
}

/// Each keyword of the reader, what it takes, and its help.
#[pyfunction]
pub(crate) fn flags() -> Vec<(String, String, &'static str)> {
    Flag::ALL.iter().map(|&it| (keyword(it), format!("{:?}", it.takes()), it.help())).collect()
}

#[pyfunction]
pub(crate) fn role_of(header: &str) -> Option<String> {
    Role::of_header(header).map(|role| role.to_string())
}

#[pyfunction]
pub(crate) fn read_file(py: Python, file: File, reading: Reading) -> PyResult<Problem> {
    let (reader, is_small) = (reading.reader()?, file.is_small());
    let read = move |_: &_| reader.read(file.open()?).map_err(unreadable);
    Ok(Problem::new(detached(py, is_small, read)??))
}

/// A `wct._table.Table`: its name, shape, headers, columns, stated roles and parents.
#[derive(FromPyObject)]
pub(crate) struct Objects<'py>(
    String,
    PyBackedStr,
    Vec<PyBackedStr>,
    Vec<Bound<'py, PyList>>,
    Vec<(usize, PyBackedStr)>,
    Vec<u32>,
);

impl Objects<'_> {
    /// `layout` is asked for each cell that is not plain.
    fn table(self, layout: &Object) -> PyResult<Table> {
        let Self(name, shape, headers, columns, roles, parents) = self;
        let (shape, arrows) = match &*shape {
            "records" => (Shape::Records, Arrows::Forward),
            "nodes" => (Shape::Nodes, Arrows::Forward),
            "links" => (Shape::Links, Arrows::Forward),
            _ => (Shape::Links, Arrows::Doubtful),
        };
        let mut table = Table::new(&name, shape);
        for at in 0..columns.first().map_or(0, |cells| cells.len()) {
            let row = table.add_row();
            parents.get(at).inspect(|&&parent| table.set_parent(row, parent));
        }
        for (header, cells) in headers.iter().zip(&columns) {
            let column = table.add_column(header);
            if shape == Shape::Links {
                // An option for the weights of links must leave those of the jobs alone.
                table.columns[column].header = format!("{name}.{header}");
                table.columns[column].name = Some(header.to_string());
            }
            for (cell, row) in cells.iter().zip(0..) {
                let mut push = |value: Value| table.push(row, column, value);
                if !fill(&cell, false, layout, &mut push)? {
                    let own = (shape != Shape::Links).then_some(column);
                    let plain = layout.call_method1(intern!(cell.py(), "plain"), (cell, own))?;
                    fill_plain(&plain, false, layout, &mut push)?;
                }
            }
            layout.py().check_signals()?;
        }
        for (at, role) in roles {
            let column = &mut table.columns[at];
            (column.role, column.is_index) = (role.parse().ok(), &*role == "index");
        }
        (table.tag, table.arrows) = (name, arrows);
        Ok(table)
    }
}

/// Pushes the commonest values, which need no Python code. Returns whether `cell` is one.
fn fill(cell: &Object, is_item: bool, layout: &Object, push: Push) -> PyResult<bool> {
    if let Ok(text) = cell.cast_exact::<PyString>() {
        let Ok(text) = text.to_str() else { return Ok(false) };
        push(if is_item { Value::Item(text) } else { Value::Text(text) });
    } else if cell.is_exact_instance_of::<PyInt>() {
        let Ok(number) = cell.extract::<i64>() else { return Ok(false) };
        // A bare 0 may stand for no link, which in a list it does not.
        let is_key = is_item && number == 0;
        push(if is_key { Value::Item("0") } else { Value::Number(Decimal::new(number, 0), None) });
    } else if let Ok(float) = cell.cast_exact::<PyFloat>() {
        match float.value().exact() {
            Some(number) => push(Value::Number(number, None)),
            None => return Ok(float.value().is_nan()),
        }
    } else if let (Ok(items), false) = (cell.cast_exact::<PyList>(), is_item) {
        for item in items {
            if !fill(&item, true, layout, push)? {
                let plain = layout.call_method1(intern!(cell.py(), "plain_item"), (item,))?;
                fill_plain(&plain, true, layout, push)?;
            }
        }
    } else {
        return Ok(cell.is_none());
    }
    Ok(true)
}

/// Pushes a `wct._table.Plain`.
fn fill_plain(plain: &Object, is_item: bool, layout: &Object, push: Push) -> PyResult<()> {
    if let Ok(time) = plain.cast_exact::<PyTuple>() {
        let (nanos,): (i128,) = time.extract()?;
        push(Value::Number(Decimal::new(nanos, 9), Some(Unit::Second)));
    } else if !fill(plain, is_item, layout, push)? {
        // Only its digits hold a decimal or an integer of any size.
        let digits = plain.to_string();
        push(Decimal::parse(&digits).map_or(Value::Text(&digits), |it| Value::Number(it, None)));
    }
    Ok(())
}

/// Reads a `wct._table.Layout`. Also returns each job's row, and the column that names the jobs.
#[pyfunction]
pub(crate) fn read_tables(
    layout: &Object,
    tables: Vec<Objects>,
    reading: Reading,
) -> PyResult<(Problem, Vec<Option<u32>>, Option<usize>)> {
    let tables: Vec<_> = tables.into_iter().map(|it| it.table(layout)).collect::<PyResult<_>>()?;
    let is_small = tables.iter().all(|table| table.rows.len() < FEW_JOBS);
    let reader = reading.reader()?;
    let read = move |_: &_| reader.read_tables(tables).map_err(unreadable);
    let (jobs, origins) = detached(layout.py(), is_small, read)??;
    Ok((Problem::new(jobs), origins.rows, origins.names))
}
