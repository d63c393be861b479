//! The reader's options, and tables in memory.

use std::time::Duration;

use wct_io::{
    Diagnostic, InputFormat, Jobs, Position, ReadError, Reader, Role, Severity, Source, Table,
    Value,
};

#[test]
fn options() -> Result<(), ReadError> {
    let reader = Reader::new()
        .header_line(2)
        .priority("High", "-5")
        .skip_unknown_links(true)
        .column(Role::Outline, "up")
        .column(Role::Ignore, "see");
    let export = "x,9,9\nkey,time,priority,needs,up,see\nA,,,,,B\nB,2,High,OLD,A,\n";
    let jobs: Jobs = reader.read(Source::new("export", export))?;
    assert_eq!(jobs.signed().weight(jobs.find("B")?), -5);
    assert!(jobs.is_left_out("A"));

    let pairs = Reader::new().format(InputFormat::Edges).read(Source::new("pairs", "1 2\n"))?;
    assert_eq!(pairs.instance().len(), 2);
    assert_eq!(Role::of_header("Blocked by"), Some(Role::Predecessors));
    Ok(())
}

#[test]
fn an_open_file() -> std::io::Result<()> {
    let file = std::fs::File::open("tests/compat/stored/1/jobs.csv")?;
    assert!(Reader::new().read(Source::from_file("jobs", &file)?).is_ok());
    Ok(())
}

#[test]
fn tables_in_memory() -> Result<(), ReadError> {
    let mut table = Table::graph("nodes");
    table
        .column("id", [Value::Integer(7), Value::Text("b".into())])
        .column("duration", [Value::Duration(Duration::from_secs(2)), Value::Float(3.0)])
        .column("needs", [Value::Missing, Value::List(vec![7.into()])]);
    let (jobs, positions): (Jobs, Vec<Position>) = Reader::new().read_table(&table)?;
    assert_eq!((positions[1].row, positions[1].column), (1, 0));
    let warning: Diagnostic = jobs.notes().last().unwrap().clone();
    assert_eq!(warning.into_error().severity(), Severity::Error);

    let mut cyclic = Table::new("cycle");
    cyclic.column("id", ["a", "b"]).column("needs", ["b", "a"]);
    let error = Reader::new().read_table(&cyclic).unwrap_err();
    assert_eq!((error.cycle_ids().len(), error.cycle_lines()), (2, &[2, 3][..]));
    assert!(!error.diagnostics()[0].advice().is_empty());
    Ok(())
}
