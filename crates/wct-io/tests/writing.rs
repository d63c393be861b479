//! The writers and the report, for instances that were built in code.

use wct::{Instance, Solver};
use wct_io::{Answer, Jobs, OutputFormat, Source, Writer, write_report};

fn written(jobs: &Jobs, format: OutputFormat) -> String {
    let solution = wct::Solver::new(jobs.instance()).solve().unwrap();
    let mut out = Vec::new();
    Writer::new(jobs, format).solution(&mut out, &solution).unwrap();
    String::from_utf8(out).unwrap()
}

#[test]
fn missing_and_repeated_names_become_ids_that_read_back() {
    let mut builder = Instance::builder();
    for name in ["", "a", "a", "0", "a#2", ""] {
        builder.job(name, 1, 1);
    }
    let jobs = Jobs::new(builder.build().unwrap());
    let ids: Vec<_> = jobs.instance().jobs().map(|job| jobs.id(job)).collect();
    assert_eq!(ids, ["0#0", "a", "a#2#2", "0", "a#2", "5"]);
    for format in [OutputFormat::Json, OutputFormat::Csv] {
        let answer = Answer::read(Source::new("plan", written(&jobs, format)), &jobs).unwrap();
        assert!(answer.check(1, |solver| solver).unwrap().is_valid());
    }
}

fn pit() -> Jobs {
    let mut builder = Instance::builder();
    let (waste, ore) = (builder.job("waste", 1500, -25), builder.job("ore", 500, 10));
    builder.before(waste, ore);
    Jobs::new(builder.build().unwrap()).with_places(3, 1).with_time_unit("s")
}

#[test]
fn places_units_and_signs_are_the_callers() {
    let json = written(&pit(), OutputFormat::Json);
    for part in
        [r#""cost": -1.75,"#, r#""time_unit": "s""#, r#""end": 1.5,"#, r#""priority": -0.75"#]
    {
        assert!(json.contains(part), "{part} in {json}");
    }
    let (jobs, mut page) = (pit().with_title("<the pit>"), Vec::new());
    write_report(&mut page, &jobs, &wct::Solver::new(jobs.instance()).solve().unwrap(), 1).unwrap();
    let page = String::from_utf8(page).unwrap();
    assert!(page.contains("-1.75") && page.contains("the pit") && !page.contains("<the pit>"));
}

#[test]
fn a_solution_of_other_jobs_is_refused() {
    let mut builder = Instance::builder();
    builder.unnamed_job(1, -1);
    builder.unnamed_job(1, -2);
    builder.unnamed_job(1, 5);
    let jobs = Jobs::new(builder.build().unwrap());
    let of_others = Solver::new(pit().instance()).solve().unwrap();
    assert!(Writer::new(&jobs, OutputFormat::Csv).solution(&mut Vec::new(), &of_others).is_err());
}

#[test]
fn no_separator_of_a_spreadsheet_uncovers_a_formula() {
    for id in ["a,=1", "a;=1", "a\t=1"] {
        let mut builder = Instance::builder();
        builder.job(id, 1, 1);
        let csv = written(&Jobs::new(builder.build().unwrap()), OutputFormat::Csv);
        assert!(csv.ends_with(&format!("\n\"{id}\",0,1,0,0,1,0\n")), "{csv}");
    }
}

#[test]
fn a_failed_write_keeps_its_kind() {
    let mut builder = Instance::builder();
    (0..2000).for_each(|_| _ = builder.unnamed_job(1, 1));
    let jobs = Jobs::new(builder.build().unwrap());
    let solution = Solver::new(jobs.instance()).solve().unwrap();
    for format in [OutputFormat::Json, OutputFormat::Csv] {
        let error = Writer::new(&jobs, format).solution(&mut &mut [0; 9][..], &solution);
        assert_eq!(error.unwrap_err().kind(), std::io::ErrorKind::WriteZero);
    }
}
