//! No file, however damaged, causes a panic. `cargo xtask fuzz` runs this with many more seeds.

use std::io::{Cursor, Read, Write};
use std::ops::Range;

use rust_xlsxwriter::{Format, Formula, Workbook};
use wct::{Solver, decompose};
use wct_benches::mutate;
use wct_io::{
    Answer, Diagnostic, Jobs, OutputFormat, ReadError, Reader, Source, Writer, write_report,
};

const SAMPLES: [&str; 13] = [
    "launch.csv",
    "kitchen.csv",
    "formats/move.csv",
    "formats/site.dot",
    "formats/site.json",
    "formats/trace.json",
    "formats/shed.rcp",
    "formats/shed.sm",
    "formats/tracker.csv",
    "formats/outline.csv",
    "formats/links.csv",
    "formats/node-link.json",
    "formats/ninja.dot",
];
const FORMATS: [OutputFormat; 3] = [OutputFormat::Json, OutputFormat::Csv, OutputFormat::Table];

fn seeds() -> Range<u64> {
    let number = |name| std::env::var(name).ok().map(|text| text.parse::<u64>().unwrap());
    let first = number("WCT_FUZZ_FROM").unwrap_or(0);
    first..first + number("WCT_FUZZ_SEEDS").unwrap_or(300)
}

fn sample(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/../../examples/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn assert_tame(text: &str) {
    assert!(!text.contains(|c: char| c.is_control() && c != '\n'), "{text:?}");
}

fn answers(jobs: &Jobs) -> Vec<Vec<u8>> {
    let solution = match Solver::new(jobs.instance()).fast().solve() {
        Err(wct::Error::NegativeWeights) => return Vec::new(),
        solution => solution.unwrap(),
    };
    let blocks = decompose(jobs.instance());
    let mut written = vec![Vec::new(); 4];
    for (format, out) in FORMATS.into_iter().zip(&mut written) {
        Writer::new(jobs, format).solution(out, &solution).unwrap();
    }
    assert_tame(std::str::from_utf8(&written.remove(2)).unwrap());
    Writer::new(jobs, OutputFormat::Json)
        .decomposition(&mut written[2], &blocks, Some(&blocks.certificate(jobs.instance())))
        .unwrap();
    write_report(&mut std::io::sink(), jobs, &solution, 1).unwrap();
    written
}

/// A file is refused with a message that can be shown, or its answers pass the check.
fn survives(name: &str, bytes: &[u8]) -> bool {
    survives_with(&Reader::new(), name, bytes)
}

/// Gives some answer to each question, for two rounds.
fn read_and_answer(mut reader: Reader, name: &str, bytes: &[u8]) -> Result<Jobs, ReadError> {
    for _ in 0..2 {
        let error = match reader.read(Source::new(name, bytes)) {
            Err(error) if error.questions().count() > 0 => error,
            result => return result.inspect_err(|error| assert_tame(&error.to_string())),
        };
        assert_tame(&error.to_string());
        for answers in error.questions().map(Diagnostic::answers) {
            reader = reader.with(&answers[bytes.len() % answers.len()].settings).unwrap();
        }
    }
    reader.read(Source::new(name, bytes))
}

fn survives_with(reader: &Reader, name: &str, bytes: &[u8]) -> bool {
    let run = || match read_and_answer(reader.clone(), name, bytes) {
        Err(_) => false,
        Ok(jobs) => {
            jobs.notes().iter().for_each(|note| assert_tame(&note.to_string()));
            for answer in answers(&jobs) {
                let verdict = Answer::read(Source::new("answer", answer), &jobs)
                    .unwrap()
                    .check(1, |solver| solver.fast())
                    .unwrap();
                assert_eq!(verdict.violations().next(), None);
            }
            true
        }
    };
    std::panic::catch_unwind(run)
        .unwrap_or_else(|_| panic!("on {name}: {:?}", String::from_utf8_lossy(bytes)))
}

#[test]
fn job_files_with_mutations() {
    for name in SAMPLES {
        let bytes = sample(name);
        let read = seeds()
            .filter(|&seed| survives(if seed % 2 == 0 { name } else { "-" }, &mutate(&bytes, seed)))
            .count();
        assert!(read > seeds().count() / 100, "the mutations of {name} hardly get past the parser");
    }
}

/// Kinds of file that the examples lack.
const ODD_FILES: [&str; 10] = [
    "Plan,,\nTask Name,Duration,Predecessors,Level,note\nAll,3d,,1,\n  a,1:30,,2,after b\n  b,2 edays,\"2\",2,,\n# c\nTotal,3d\n\nfrom,to\na,b\n",
    "id;time;size;weight;parent;2nd\n1;1,5;x;20%;;\n2;PT2H;y;-3;1;\n2;;;;1;1FS+0,5\nid;time\n3;1 days 0:00:01\n",
    "```json\n// c\n{\"p\": {\"jobs\": {\"a\": {\"data\": {\"size\": 2}}, \"b\": {\"needs\": [{\"id\": \"a\"}], \"size\": 1}}, \"edges\": [[\"a\", \"b\", {}]], \"weights\": {\"a\": 2}}}\n```",
    r#"{"id": {"0": "a", "1": "b"}, "duration": {"0": 2, "1": 3}, "needs": {"1": ["a"]}}"#,
    r#"{"workflow": {"tasks": [{"name": "n", "files": [{"name": "x", "link": "output"}]}, {"name": "n", "files": [{"name": "x", "link": "output"}]}, {"name": "z", "files": [{"name": "x", "link": "input"}]}]}}"#,
    "note\ndigraph snakemake_dag { 0 [label=\"a\\ns: 1\", style=dashed] 1 [value=2, after=0] subgraph s { node [time=2] 2 } -> 1 }",
    "digraph mygraph { \"//a\" -> \"//b\\n//c\" -> \"//d\" }",
    r#"{"phases": [{"name": "p", "tasks": [{"id": "a", "duration": 2, "subtasks": [{"id": "s", "needs": "b"}]}, {"id": "b", "gate": "a/p"}]}], "weights": {"a": 1, "z": 2}, "m": [[0, 1], [1, 0]]}"#,
    "Nr;Dauer;Vorgänger;x;wbs;1\n1;2 Tage;;1;1;\n2;~3 Std.;1EA;1.1;1,1;x\nSumme;19\n\nKod;Osoba\n",
    "a b {}\nb c {'weight': 2}\n",
];

#[test]
fn odd_files_with_mutations() {
    for file in ODD_FILES {
        seeds().for_each(|seed| _ = survives("-", &mutate(file.as_bytes(), seed)));
    }
}

#[test]
fn tables_of_numbers_with_mutations() {
    let log = "# ninja log v5\n0\t7\t1\tparse.h\te\n7\t9\t1\tcalc\tf\n";
    for table in [log, "id,name,duration,needs\ncalc,cc,2,main.o\nall,link,3,calc x\n"] {
        for seed in seeds() {
            let reader =
                Reader::new().job_table(Source::new("times", mutate(table.as_bytes(), seed)));
            survives_with(
                &reader,
                "-",
                &sample(["formats/ninja.dot", "formats/links.csv"][seed as usize % 2]),
            );
        }
    }
}

/// The files in a workbook that has formats, merged cells, a formula and two sheets.
fn workbook_parts() -> Vec<(String, Vec<u8>)> {
    let mut book = Workbook::new();
    let sheet = book.add_worksheet();
    sheet.write_row(0, 0, ["id", "duration", "weight", "needs"]).unwrap();
    for (row, time) in (1..).zip(["[h]:mm", "h:mm", "[=1]0 \"day\";0.0 \"days\""]) {
        sheet
            .write_with_format(row, 0, row, &Format::new().set_num_format("000").set_indent(1))
            .unwrap();
        sheet.write_with_format(row, 1, 1.5, &Format::new().set_num_format(time)).unwrap();
        sheet.write(row, 2, Formula::new("=1+1").set_result("2")).unwrap();
    }
    sheet.merge_range(2, 3, 3, 3, "001", &Format::new()).unwrap();
    book.add_worksheet().write_row_matrix(0, 0, [["from", "to"], ["002", "003"]]).unwrap();
    let mut archive = zip::ZipArchive::new(Cursor::new(book.save_to_buffer().unwrap())).unwrap();
    let parts = (0..archive.len()).map(|index| {
        let (mut file, mut bytes) = (archive.by_index(index).unwrap(), Vec::new());
        file.read_to_end(&mut bytes).unwrap();
        (file.name().unwrap().to_string(), bytes)
    });
    parts.filter(|(name, _)| !name.contains("theme") && !name.starts_with("docProps")).collect()
}

fn packed(parts: &[(String, Vec<u8>)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let stored =
        zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    for (name, bytes) in parts {
        archive.start_file(name, stored).unwrap();
        archive.write_all(bytes).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// Damage to the archive seldom gets past its checksums, so the files inside are damaged too.
#[test]
fn workbooks_with_mutations() {
    let parts = workbook_parts();
    let whole = packed(&parts);
    assert!(survives("-", &whole));
    let mut read = 0;
    for seed in seeds() {
        survives("-", &mutate(&whole, seed));
        for at in (0..parts.len()).filter(|&at| parts[at].0.starts_with("xl/")) {
            let mut damaged = parts.clone();
            damaged[at].1 = mutate(&parts[at].1, seed);
            read += usize::from(survives("-", &packed(&damaged)));
        }
    }
    assert!(read > seeds().count() / 10, "the mutations hardly get past the parser");
}

#[test]
fn job_files_cut_short_at_every_byte() {
    for name in SAMPLES {
        let bytes = sample(name);
        assert!(survives(name, &bytes));
        assert!((0..bytes.len()).filter(|&len| !survives(name, &bytes[..len])).count() > 0);
    }
}

#[test]
fn answers_with_mutations() {
    let jobs = Reader::new().read(Source::new("kitchen.csv", sample("kitchen.csv"))).unwrap();
    for answer in answers(&jobs) {
        for seed in seeds() {
            let mut shown = Vec::new();
            match Answer::read(Source::new("answer", mutate(&answer, seed)), &jobs) {
                Err(error) => shown = error.to_string().into_bytes(),
                Ok(answer) => {
                    Solver::new(jobs.instance()).fast().start_from(answer.order()).solve().unwrap();
                    let verdict =
                        answer.check(1 + seed as usize % 2, |solver| solver.fast()).unwrap();
                    FORMATS.into_iter().for_each(|format| {
                        Writer::new(&jobs, format)
                            .terminal(true)
                            .verdict(&mut shown, &verdict)
                            .unwrap()
                    });
                }
            }
            assert_tame(&String::from_utf8(shown).unwrap());
        }
    }
}
