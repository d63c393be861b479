//! Tables in memory.

use std::time::Duration;

use insta::assert_snapshot;
use wct_io::{Reader, Table, Value};

use crate::support::{Outcome, cases};

fn table() -> Table {
    Table::new("frame")
}

fn read(table: &Table) -> Outcome {
    Outcome(Reader::new().read_table(table).map(|(jobs, _)| jobs))
}

cases! {
    floats: read(table().column("id", [1.0, 2.0]).column("duration", [1.234, 0.5]).column("needs", [f64::NAN, 1.0])).is("1:1.234 2:0.5<1");
    binary_noise: read(table().column("id", ["a"]).column("duration", [0.1 + 0.2])).is("a:0.30000000000000004");
    infinity: read(table().column("id", ["a", "b"]).column("weight", [1.0, f64::INFINITY])).stops("`inf`");
    times: read(table().column("id", ["a", "b"]).column("duration", [Value::from(Duration::from_millis(1500)), "2 min".into()])).is("a:1.5 b:120");
    time_as_a_weight: read(table().column("id", ["a"]).column("weight", [Duration::from_secs(1)])).stops("not a number");
    missing_duration: read(table().column("id", ["a", "b"]).column("duration", [Some(1), None])).stops("`b` has no duration");
    lists: read(table().column("id", ["a", "b", "a b", "c"]).column("needs", [vec![], vec![], vec!["a", "b"], vec!["a b"]])).is("a b a b<a,b c<a b");
    links_in_text: read(table().column("id", ["a", "b", "c"]).column("needs", ["", " ", "a; b"])).is("a b c<a,b");
    unknown_links: read(table().column("id", [1, 2]).column("gate", [vec![], vec![1]])).stops("`gate`");
    summaries: read(table().column("id", ["s", "a"]).column("outline level", [1, 2])).is("a");
    nodes: read(Table::graph("graph").column("id", ["# a", "none", "total"]).column("duration", [Some(2), None, Some(2)]).column("needs", [vec![], vec![], vec!["none"]])).warns("# a:2 none total:2<none", "without a duration");
    no_rows: read(table().column("id", [0; 0])).is("");
    no_columns: read(&table()).stops("no columns");
    ragged: read(table().column("id", ["a"]).column("duration", [1, 2])).stops("differ in length");
}

#[test]
fn positions_lead_back_to_the_callers_keys() {
    let mut links = table();
    links
        .column("source", [Some("a"), None, Some("c")])
        .column("target", [Some("b"), None, Some("a")]);
    let (_, positions) = Reader::new().read_table(&links).unwrap();
    assert_eq!(
        positions.iter().map(|cell| (cell.row, cell.column)).collect::<Vec<_>>(),
        [(0, 0), (0, 1), (2, 0)]
    );
}

#[test]
fn a_cycle_has_its_ids_and_rows_whatever_the_cells_hold() {
    let outcome = read(
        table()
            .column("id", ["x\ny", "a", "b"])
            .column("needs", [vec![], vec!["b"], vec!["a"]])
            .column("weight", [1; 3]),
    );
    assert_snapshot!(outcome.said());
    let error = outcome.0.unwrap_err();
    assert_eq!(
        (error.cycle_ids(), error.cycle_lines()),
        (&["a".to_owned(), "b".into()][..], &[3, 4][..])
    );
}
