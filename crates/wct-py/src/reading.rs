//! Hands files and tables to the reader of `wct-io`.

use std::borrow::Cow;
use std::time::Duration;

use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyFloat, PyInt, PyList, PyString, PyTuple};
use wct::JobId;
use wct_io::{InputFormat, Position, Reader, Role, Table, Value};

use crate::errors::{refused, unreadable};
use crate::file::File;
use crate::problem::Problem;
use crate::running::{FEW_JOBS, detached};

/// The reader for the options that `wct._options.for_reader` has prepared.
fn reader(options: &Bound<PyDict>) -> PyResult<Reader> {
    let mut reader = Reader::new();
    for (name, value) in options {
        let text = || value.extract::<String>();
        let pairs = || value.extract::<Vec<(String, String)>>();
        reader = match name.extract::<&str>()? {
            "columns" => pairs()?.into_iter().try_fold(reader, |reader, (role, header)| {
                role.parse().map(|role: Role| reader.column(role, header)).map_err(refused)
            })?,
            "priorities" => {
                pairs()?.into_iter().fold(reader, |reader, (word, it)| reader.priority(word, it))
            }
            "default_duration" => reader.default_duration(text()?),
            "default_weight" => reader.default_weight(text()?),
            "header_line" => reader.header_line(value.extract()?),
            "hours_per_day" => reader.hours_per_day(value.extract()?),
            "input_format" => reader.format(input_format(&text()?)?),
            "job_table" => reader.job_table(value.extract::<File>()?.open()?),
            "reverse_edges" => reader.reverse_edges(value.is_truthy()?),
            "sheet" => reader.sheet(text()?),
            "skip_unknown_links" => reader.skip_unknown_links(value.is_truthy()?),
            other => return Err(refused(format!("there is no option {other}"))),
        };
    }
    Ok(reader)
}

fn input_format(name: &str) -> PyResult<InputFormat> {
    Ok(match name {
        "csv" | "tsv" => InputFormat::Table,
        "xlsx" => InputFormat::Workbook,
        "dot" => InputFormat::Dot,
        "json" => InputFormat::Json,
        "psplib" => InputFormat::Psplib,
        "patterson" => InputFormat::Patterson,
        "edges" => InputFormat::Edges,
        _ => {
            return Err(refused(
                "the formats are csv, tsv, xlsx, dot, json, psplib, patterson and edges",
            ));
        }
    })
}

#[pyfunction]
pub(crate) fn role_of(header: &str) -> Option<String> {
    Role::of_header(header).map(|role| role.to_string())
}

#[pyfunction]
pub(crate) fn read_file(py: Python, file: File, options: &Bound<PyDict>) -> PyResult<Problem> {
    let reader = reader(options)?;
    let is_small = file.is_small();
    let read = move |_: &_| reader.read(file.open()?).map_err(unreadable);
    Ok(Problem::new(detached(py, is_small, read)??))
}

/// Reads a `wct._table.Table`. Also returns the key of each job.
#[pyfunction]
pub(crate) fn read_table<'py>(
    source: &Bound<'py, PyAny>,
    options: &Bound<PyDict>,
) -> PyResult<(Problem, Vec<Bound<'py, PyAny>>)> {
    let py = source.py();
    let name: String = source.getattr(intern!(py, "name"))?.extract()?;
    let headers: Vec<String> = source.getattr(intern!(py, "headers"))?.extract()?;
    let columns: Vec<Bound<PyList>> = source.getattr(intern!(py, "columns"))?.extract()?;
    let is_graph = source.getattr(intern!(py, "is_graph"))?.is_truthy()?;
    let mut table = if is_graph { Table::graph(name) } else { Table::new(name) };
    for (index, (header, column)) in headers.into_iter().zip(&columns).enumerate() {
        let mut failure = None;
        let values = column.iter().map_while(|cell| {
            cell_value(source, &cell, index).map_err(|error| failure = Some(error)).ok()
        });
        table.column(header, values);
        failure.map_or_else(|| py.check_signals(), Err)?;
    }

    let reader = reader(options)?;
    let is_small = columns.iter().all(|column| column.len() < FEW_JOBS);
    let read = move |_: &_| reader.read_table(&table).map_err(unreadable);
    let (jobs, positions) = detached(py, is_small, read)??;
    let key = |(position, job): (&Position, u32)| {
        let cell = columns[position.column].get_item(position.row)?;
        if cell.is_exact_instance_of::<PyString>() || cell.is_exact_instance_of::<PyInt>() {
            return Ok(cell);
        }
        let id = jobs.id(JobId::new(job));
        source.call_method1(intern!(py, "key_in_cell"), (cell, position.column, id))
    };
    let keys = positions.iter().zip(0..).map(key).collect::<PyResult<_>>()?;
    let has_timedeltas = source.getattr(intern!(py, "has_timedeltas"))?.is_truthy()?;
    Ok((Problem::new(jobs).with_timedeltas(has_timedeltas), keys))
}

/// The commonest values need no Python code. The table's `plain` turns any other into one of them.
fn cell_value(
    table: &Bound<PyAny>,
    cell: &Bound<PyAny>,
    column: usize,
) -> PyResult<Value<'static>> {
    let py = table.py();
    let list = |items: &Bound<PyList>| {
        let item = |item: Bound<PyAny>| match scalar(&item) {
            Some(value) => Ok(value),
            None => plain(&table.call_method1(intern!(py, "plain_item"), (item,))?),
        };
        items.iter().map(item).collect::<PyResult<_>>().map(Value::List)
    };
    if let Some(value) = scalar(cell) {
        return Ok(value);
    }
    if let Ok(items) = cell.cast_exact::<PyList>() {
        return list(items);
    }
    let cell = table.call_method1(intern!(py, "plain"), (cell, column))?;
    cell.cast_exact::<PyList>().map_or_else(|_| plain(&cell), list)
}

/// A `wct._table.Plain`.
fn plain(value: &Bound<PyAny>) -> PyResult<Value<'static>> {
    if value.is_exact_instance_of::<PyTuple>() {
        let (seconds, nanos) = value.extract()?;
        return Ok(Duration::new(seconds, nanos).into());
    }
    scalar(value).map_or_else(|| Ok(value.str()?.to_string_lossy().into_owned().into()), Ok)
}

fn scalar(cell: &Bound<PyAny>) -> Option<Value<'static>> {
    if cell.is_none() {
        Some(Value::Missing)
    } else if cell.is_exact_instance_of::<PyInt>() {
        cell.extract::<i64>().ok().map(Value::from)
    } else if let Ok(text) = cell.cast_exact::<PyString>() {
        text.to_str().ok().map(|text| Value::Text(Cow::Owned(text.into())))
    } else {
        cell.cast_exact::<PyFloat>().ok().map(|number| number.value().into())
    }
}
