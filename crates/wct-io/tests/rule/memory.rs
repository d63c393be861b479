//! Tables in memory.

use wct::Decimal;
use wct_io::{Jobs, ReadError, Reader, Shape, Table, Unit, Value};

use crate::support::summary;

/// Each column has a header, and for each row the items of its cell.
fn read(
    shape: Shape,
    columns: &[(&str, &[&[Value]])],
) -> Result<(Jobs, wct_io::Origins), ReadError> {
    let mut table = Table::new("frame", shape);
    columns[0].1.iter().for_each(|_| _ = table.add_row());
    for (header, cells) in columns {
        let column = table.add_column(header);
        for (items, row) in cells.iter().zip(0..) {
            items.iter().for_each(|&item| table.push(row, column, item));
        }
    }
    Reader::new().read_tables(vec![table])
}

fn texts<const N: usize>(texts: [&str; N]) -> [[Value<'_>; 1]; N] {
    texts.map(|text| [Value::Text(text)])
}

#[test]
fn a_number_is_not_read_again_as_text() {
    let [a, b] = texts(["a", "b"]);
    let time = |digits, places, unit| [Value::Number(Decimal::new(digits, places), Some(unit))];
    let (long, short) = (time(1234, 3, Unit::Minute), time(30, 0, Unit::Second));
    let (jobs, _) =
        read(Shape::Records, &[("id", &[&a, &b]), ("duration", &[&long, &short])]).unwrap();
    assert_eq!(summary(&jobs), "a:74.04 b:30");
}

#[test]
fn an_item_names_one_job() {
    let [a, b, both] = texts(["a", "b", "a b"]);
    let (items, one) = ([Value::Item("a"), Value::Item("b")], [Value::Item("a b")]);
    let ids: &[&[Value]] = &[&a, &b, &both, &[Value::Text("c")]];
    let (jobs, _) =
        read(Shape::Records, &[("id", ids), ("needs", &[&[], &[], &items, &one])]).unwrap();
    assert_eq!(summary(&jobs), "a b a b<a,b c<a b");
}

#[test]
fn every_node_is_a_job_whatever_its_name() {
    let [hash, total] = texts(["# a", "total"]);
    assert!(read(Shape::Records, &[("id", &[&hash, &total])]).is_err());
    assert_eq!(summary(&read(Shape::Nodes, &[("id", &[&hash, &total])]).unwrap().0), "# a total");
}

#[test]
fn each_job_leads_back_to_its_row() {
    let [a, b, done, open] = texts(["a", "b", "done", "open"]);
    let (_, origins) =
        read(Shape::Records, &[("id", &[&a, &b]), ("status", &[&done, &open])]).unwrap();
    assert_eq!(origins.rows, [Some(1)]);
}
