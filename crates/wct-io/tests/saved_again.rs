//! The example tables give the same result however they are saved, and answers read back whole.

use std::io::{Cursor, Write};

use rust_xlsxwriter::Workbook;
use wct::Solver;
use wct_io::{Answer, Flag, OutputFormat, ReadError, Reader, Source, Writer};

const TABLES: [&str; 2] =
    [include_str!("../../../examples/launch.csv"), include_str!("../../../examples/kitchen.csv")];

fn solved(reader: Reader, bytes: impl Into<Vec<u8>>) -> Result<String, ReadError> {
    let (jobs, mut json) = (reader.read(Source::new("-", bytes))?, Vec::new());
    Writer::new(&jobs, OutputFormat::Json)
        .solution(&mut json, &Solver::new(jobs.instance()).solve().unwrap())
        .unwrap();
    Ok(String::from_utf8(json).unwrap())
}

fn workbook(table: &str) -> Vec<u8> {
    let mut book = Workbook::new();
    book.add_worksheet().set_name("Cover").unwrap().write(0, 0, "Tasks").unwrap();
    let sheet = book.add_worksheet().set_name("Plan").unwrap();
    sheet.write(0, 0, "A plan; with, a title").unwrap();
    for (line, row) in table.lines().zip(2..) {
        for (cell, column) in line.split(',').zip(1..) {
            cell.parse::<f64>()
                .map(|number| sheet.write(row, column, number).map(drop))
                .unwrap_or_else(|_| sheet.write(row, column, cell).map(drop))
                .unwrap();
        }
    }
    book.save_to_buffer().unwrap()
}

#[test]
fn separators_encodings_case_titles_and_workbooks_change_nothing() {
    for table in TABLES.map(|table| table.replace("search", "sëarch").replace("paint", "päint")) {
        let (header, rows) = table.split_once('\n').unwrap();
        let each_line = |change: fn(&str) -> String| {
            table.lines().map(|line| change(line) + "\n").collect::<String>()
        };
        let texts = [
            table.replace(',', ";").replace('.', ","),
            table.replace(',', "\t"),
            table.replace(',', " | "),
            format!("sep=^\n{}", table.replace(',', "^")),
            table.replace('\n', "\r\n\r\n"),
            table.replace('\n', "\r"),
            format!("\u{feff}{}\n{rows}", header.to_uppercase()),
            format!("Tasks\nMade by: me, today\n,,,\n{table},,,\n"),
            format!(
                "{}\n{rows}",
                header.replace("id,duration,weight,predecessors", "Task,Time,Value,Depends On")
            ),
            each_line(|line| format!("\"{}\"", line.replace(',', "\" , \""))),
            each_line(|line| line.rsplit(',').collect::<Vec<_>>().join(",") + ",note"),
        ];
        let utf16 = |to_bytes: fn(u16) -> [u8; 2], mark: &str| {
            format!("{mark}{table}").encode_utf16().flat_map(to_bytes).collect()
        };
        let latin = table.chars().map(|c| c as u8).collect();
        let encoded = [
            utf16(u16::to_le_bytes, "\u{feff}"),
            utf16(u16::to_be_bytes, "\u{feff}"),
            latin,
            workbook(&table),
        ];
        let expected = solved(Reader::new(), table.clone()).unwrap();
        for (index, bytes) in texts.map(String::into_bytes).into_iter().chain(encoded).enumerate() {
            assert_eq!(solved(Reader::new(), bytes).unwrap(), expected, "variant {index}");
        }
    }
}

#[test]
fn a_workbook_names_its_sheets_and_rows() {
    let book = workbook("id,duration\na,1\nb,x");
    let error = |sheet: &str| {
        solved(Reader::new().with([&Flag::Sheet.with(sheet)]).unwrap(), book.clone()).unwrap_err()
    };
    assert_eq!(error("2").diagnostics()[0].line(), Some(5));
    assert!(error("plan").to_string().contains("-[Plan]:5"));
    assert!(error("Budget").to_string().contains("the sheets are `Cover` and `Plan`"));
    assert!((0..book.len()).step_by(7).all(|len| solved(Reader::new(), &book[..len]).is_err()));
}

#[test]
fn a_workbook_that_swells_is_refused_and_a_far_cell_costs_no_memory() {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    archive.start_file("xl/sharedStrings.xml", zip::write::SimpleFileOptions::default()).unwrap();
    archive.write_all(&vec![b' '; 40 << 20]).unwrap();
    assert!(
        solved(Reader::new(), archive.finish().unwrap().into_inner())
            .unwrap_err()
            .to_string()
            .contains("unpacks to too many")
    );

    let mut book = Workbook::new();
    let sheet = book.add_worksheet().write_row_matrix(0, 0, [["id", "time"], ["a", "1"]]).unwrap();
    sheet.write(1_048_575, 1, 2).unwrap().write(1_048_575, 16_383, "x").unwrap();
    let error = solved(Reader::new(), book.save_to_buffer().unwrap()).unwrap_err();
    assert_eq!(error.diagnostics()[0].line(), Some(1_048_576));
}

#[test]
fn awkward_ids_stay_text_and_read_back() {
    let ids = [
        "=1+1",
        "'=1+1",
        "-x",
        "@a",
        " padded ",
        "padded",
        "a,b",
        "q\\\"q",
        "line\\nbreak",
        "\\u001b[2J",
        "id",
        "</script>",
        "{",
        "id,start,end,machine,block,priority",
        "\\t=x",
    ];
    let json =
        format!("[{}]", ids.map(|id| format!(r#"{{"id": "{id}", "duration": 0.5}}"#)).join(","));
    let jobs = Reader::new().read(Source::new("-", json)).unwrap();
    let solution = Solver::new(jobs.instance()).machines(2).solve().unwrap();
    for format in [OutputFormat::Json, OutputFormat::Csv] {
        let mut written = Vec::new();
        Writer::new(&jobs, format).solution(&mut written, &solution).unwrap();
        assert!(
            String::from_utf8_lossy(&written)
                .lines()
                .all(|line| !line.trim_start_matches('"').starts_with(['=', '+', '-', '@', '\t']))
        );
        let answer = Answer::read(Source::new("-", written), &jobs).unwrap();
        assert_eq!(answer.order(), solution.order());
        assert!(answer.check(2, |solver| solver).unwrap().is_valid());
    }
}

#[test]
fn an_encoding_is_guessed_and_a_western_one_needs_few_letters() {
    use encoding_rs::{SHIFT_JIS, WINDOWS_1251, WINDOWS_1252};

    let western = ["£5 fee", "5 µs", "naïve", "œuvre", "così", "Bob’s", "Größe"];
    let others = [(SHIFT_JIS, "先行タスクの設計"), (WINDOWS_1251, "Длительная задача")];
    for (encoding, id) in western.map(|id| (WINDOWS_1252, id)).into_iter().chain(others) {
        let table = format!("id,duration\r\n{id},1\r\n");
        let plan = solved(Reader::new(), encoding.encode(&table).0).unwrap();
        assert!(plan.contains(id), "{id} in {plan}");
    }
    let unmarked = Vec::from_iter("id\na\nb\n".encode_utf16().flat_map(u16::to_le_bytes));
    assert!(solved(Reader::new(), unmarked).unwrap_err().to_string().contains("not a text file"));
}
