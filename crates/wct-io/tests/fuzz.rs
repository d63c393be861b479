//! No file, however damaged, causes a panic. `cargo xtask fuzz` runs this with many more seeds.

use std::ops::Range;

use wct::{Solver, decompose};
use wct_benches::mutate;
use wct_io::{Answer, Jobs, OutputFormat, Reader, Source, Writer, write_report};

const SAMPLES: [&str; 8] = [
    "launch.csv",
    "kitchen.csv",
    "formats/move.csv",
    "formats/site.dot",
    "formats/site.json",
    "formats/trace.json",
    "formats/shed.rcp",
    "formats/shed.sm",
];
const FORMATS: [OutputFormat; 3] = [OutputFormat::Json, OutputFormat::Csv, OutputFormat::Table];

fn seeds() -> Range<u64> {
    let number = |name| std::env::var(name).ok().map(|text| text.parse::<u64>().unwrap());
    let first = number("WCT_FUZZ_FROM").unwrap_or(0);
    first..first + number("WCT_FUZZ_SEEDS").unwrap_or(3000)
}

fn sample(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/../../examples/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn assert_tame(text: &str) {
    assert!(!text.contains(|c: char| c.is_control() && c != '\n'), "{text:?}");
}

fn answers(jobs: &Jobs) -> Vec<Vec<u8>> {
    let (solution, blocks) =
        (Solver::new(jobs.instance()).fast().solve().unwrap(), decompose(jobs.instance()));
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
    let run = || match Reader::new().read(Source::new(name, bytes)) {
        Err(error) => {
            assert_tame(&error.to_string());
            false
        }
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
