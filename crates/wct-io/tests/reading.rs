//! What each kind of file is read as, and what is said about it.

use std::fmt::Write;

use insta::assert_snapshot;
use wct_io::{InputFormat, Reader, Role, Source};

const HEADER: &str = "id,duration,weight,predecessors\n";

/// The jobs as they were understood and the notes on them, or the errors.
fn read_with(reader: Reader, name: &str, content: impl Into<Vec<u8>>) -> String {
    let jobs = match reader.read(Source::new(name, content)) {
        Ok(jobs) => jobs,
        Err(error) => return error.to_string(),
    };
    let (instance, mut text) = (jobs.instance(), String::new());
    for job in instance.jobs() {
        let number = |value: u64, places: i32| value as f64 / 10_f64.powi(places);
        let [duration, release] = [instance.duration(job), instance.release(job)]
            .map(|time| number(time, jobs.scale().time_places));
        let (weight, before) = (
            number(instance.weight(job) as u64, jobs.scale().weight_places),
            instance.predecessors(job),
        );
        let label = jobs.label(job).map_or(String::new(), |label| format!(" as {label:?}"));
        let before: Vec<_> = before.iter().map(|&job| jobs.id(job)).collect();
        writeln!(
            text,
            "{:?}{label}: p={duration} w={weight} r={release} after {before:?}",
            jobs.id(job)
        )
        .unwrap();
    }
    jobs.notes().iter().for_each(|note| writeln!(text, "{note}").unwrap());
    text
}

fn read(name: &str, content: &str) -> String {
    read_with(Reader::new(), name, content)
}

fn rows(rows: &str) -> String {
    read("jobs.csv", &format!("{HEADER}{rows}"))
}

/// Makes one snapshot test of each `name: expression`.
macro_rules! cases {
    ($($name:ident: $result:expr;)*) => {$(
        #[test]
        fn $name() {
            assert_snapshot!($result);
        }
    )*};
}

cases! {
    cycle: rows("ship,1,1,test\nbuild,1,1,test\n\r\nlink,1,1,build\r\ntest,1,1,link\n");
    several_faults: rows("a,-1,1,\nb,two,1,a\nbuild,1,1,\nc,1,1,biuld\na,1,NaN,\nd,,1,\n,3,1,\ne,1,2 h,\n");
    total_past_the_limit: rows("a,9223372036854775807,1,\nb,1,1,\n");
    number_past_the_limit: rows("a,0.000000001,1,\nb,10000000000,1e30,\n");
    bad_releases: read("jobs.csv", "id,duration,release\na,5,-2\nb,1,2026-01-05\n") + "\n" + &read("jobs.csv", "id,duration,release\na,5,9223372036854775805\n");
    lags: rows("1,1,1,\n2,1,1,1FS+3d\n3,1,1,1SS\n4,1,1,1FS - 2 days\n5,1,1,1+2\n6,1,1,1 FF\n");
    lag_column: read("jobs.csv", "id,predecessors,lag\na,,\nb,a,0 days\nc,b,2\n");
    plain_links: rows("1,1,1,-\n2,1,1,1FS\n3,1,1,\"1fs;2FS+0 days\"\n4,1,1,\"['2', '3']\"\n5,1,1,4.0\n6,1,1,4 FS,5\n");
    ids_with_spaces: rows("pour,1,1,\npour slab,1,1,\n\"cure, then seal\",1,1,pour slab\nroof,1,1,\"cure, then seal; pour slab pour\"\nend,1,1,Roof\n");
    links_by_label_and_successors: read("jobs.tsv", "ID\tName\tDepends on\tSuccessors\n1\tDig hole\t\t3\n2\tFill\tDig hole\t\n3\tRest\t\t\n");
    units: read("jobs.csv", "task,time,not before\na,1.5h,\nb,90 min,2 h\nc,1h 5m,0\nd,0:02:30,\n");
    days_and_hours: rows("a,2 days,1,\nb,4 h,1,\nc,1 wk,1,\n") + &read_with(Reader::new().hours_per_day(24), "jobs.csv", "id,duration,weight\na,1 week,1\nb,4 h,1\n");
    missing_units: rows("a,2 days,1,\nb,4,1,\n") + &rows("a,2 h,1,\nb,4,1,\nc,3 min,1,\n");
    units_in_the_header: read("jobs.csv", "Job,Duration (h),Weight\na,2,1\nb,30 min,1\n") + &read("jobs.csv", "id,duration,weight\n,days,points\na,2,1\n");
    thousands: rows("a,\"1,234\",\"1,234,567.5\",\nb,1 000,1'000,\n");
    decimal_commas: read("jobs.csv", "id;duration;weight\na;1,234;1.234\nb;2;0,5\n");
    rounding: rows("a,0.1234567896,1e-12,\n");
    priority: read("jobs.csv", "name,priority,owner\na,1,x\nb,,y\n");
    slip_in_a_header: read("jobs.csv", "id,duration,predecesors\na,1,\n");
    twin_columns: read("jobs.csv", "id,weight,Weight\na,1,2\n");
    no_header: read("jobs.csv", "a,1,2,\nb,3,4,a\n");
    chosen_columns: read_with(Reader::new().column(Role::Id, "Ref").column(Role::Duration, "t").column(Role::Weight, "").default_weight("2.5"), "jobs.csv", "duration,ref,T,weight\n9,a,1,7\n");
    totals_row: rows("a,1.5,1,\nb,2,1,a\nTotal,3.5,2,\n") + &rows("a,1,1,\nb,2,1,\ntotal,1,1,\n");
    markdown: read("jobs.md", "| id | duration | weight |\n|----|---:|---|\n| a | 1 | 2 |\n");
    open_quote: rows("a,1,1,\n\"b,1,1,\nc,1,1,\n");
    control_codes: rows("a,1,1,\u{1b}[2Jb\n");
    not_text: read_with(Reader::new(), "jobs.gz", [0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 3, 1, 2, 3, 4]) + "\n" + &read("jobs.csv", " \n");
    dot_grammar: read("g", r#"/* c */ strict DiGraph "x" { # line
        rankdir=LR; node [duration=2] edge [weight=9]
        a:p:n -> {b, c} -> subgraph s { node [weight=3]; d -> "e\"q" } [color=red][x=y]
        subgraph s { f } -> "g" + "h"; i [label=<<b>I &amp; J</b>>, duration="1.5"; release=4] -1.5 -> <j>
    }"#);
    dot_faults: ["graph { a -- b }", "digraph { a -> }", "digraph { a -> a }", "digraph { a [duration=soon] }", "digraph { a -> b [lag=2] }", "digraph {} digraph {}", "digraph { \"a }"].map(|dot| read("g.dot", dot)).join("\n");
    dot_of_cmake: read_with(Reader::new().reverse_edges(true).job_table(Source::new("times.csv", "id,duration\nlib,5\nnode0,2\nghost,1\n")), "g.dot",
        r#"digraph "p" { subgraph clusterLegend { l0 -> l1 [style=invis] } "node0" [label="app"] "node1" [label="lib\n(p::lib)"] node0 -> node1 -> node2 }"#);
    dot_of_bazel: read("g.dot", r#"digraph mygraph { "//a:x" -> "//a:x" "//a:x" -> "//b:y" }"#);
    json_list: read("-", r#"[{"id": 1, "duration": 0.1, "weight": 1e3}, {"id": "b", "time": "2", "needs": [1], "colour": "red"}]"#);
    json_faults: [r#"{"jobs": [{"id": "a",}]}"#, r#"{"jobs": [{"duration": 1}]}"#, r#"{"jobs": [], "durations": [1]}"#, r#"[{"id": "a", "predecessors": ["b"]}]"#, r#"[{"id": "a", "weight": true}]"#].map(|json| read("j.json", json)).join("\n");
    wfformat: read("trace.json", include_str!("../../../examples/formats/trace.json"));
    old_wfformat: read("w.json", r#"{"workflow": {"tasks": [{"name": "a", "id": "1", "runtime": 2}, {"name": "b", "id": "2", "runtime": 3, "parents": ["a"]}]}}"#);
    patterson: read("-", "\n4 1\n 3\n0 0 2 2\n3\n5 1 1 4 2 1 1\n4\n0 0 0");
    patterson_faults: ["4000000000 1\n3\n0 0 0", "1 0\n0 1 7", "1 0\n0 0 5"].map(|rcp| read("p.rcp", rcp)).join("\n");
    psplib: read("-", include_str!("../../../examples/formats/shed.sm"));
    psplib_with_modes: read("p.mm", &include_str!("../../../examples/formats/shed.sm").replace("   3        1 ", "   3        3 "));
    chosen_format: read_with(Reader::new().format(InputFormat::Dot), "jobs.csv", HEADER);
}

#[test]
fn hostile_files_are_refused_at_a_stated_limit() {
    let group = |prefix: &str| (0..3000).map(|node| format!("{prefix}{node} ")).collect::<String>();
    assert!(
        read("g.dot", &format!("digraph {}", "{".repeat(100_000)))
            .contains("nested more than 1000 deep")
    );
    assert!(
        read("g.dot", &format!("digraph {{ {{{}}} -> {{{}}} }}", group("a"), group("b")))
            .contains("too many arcs")
    );
    assert!(read("j.json", &"[".repeat(100_000)).contains("not valid JSON"));
    assert!(
        read("j.json", &format!("[{}{}]", "[".repeat(100_000), "]".repeat(100_000)))
            .contains("expected an object")
    );
}

#[test]
fn a_long_cycle_is_shown_whole() {
    let message =
        rows(&(0..40).map(|job| format!("j{job},1,1,j{}\n", (job + 39) % 40)).collect::<String>());
    assert!((0..40).all(|job| message.contains(&format!(
        "line {}: j{job} waits for j{}",
        job + 2,
        (job + 39) % 40
    ))));
}
