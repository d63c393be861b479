//! Which rows are jobs.

use insta::assert_snapshot;
use wct_io::Reader;

use crate::support::{cases, columns, read, read_with};

const JOBS: &str = "id,duration,needs\na,2,\nb,3,a\n";
const SPANS: &str = "id,duration\n1,4\n1.1,2\n1.2,3\n";
const ABOVE: &str = "x,3,9\nid,duration,weight\na,1,1\n";
const SHIFTED: &str = "id,needs,low,duration,notes\na,,3,4,\nb,,8,9,\nc,a,b,1,2,\n";

fn below(rest: &str) -> String {
    format!("{JOBS}{rest}")
}

cases! {
    levels: read("ID,Duration,Predecessors,Outline Level\n1,6,,1\n2,5,1,1\n3,2,,2\n4,3,,2\n5,1,2,1\n").is("1:6 3:2<1 4:3<1 5<3,4");
    nested_levels: read("ID,Duration,Predecessors,Outline_Level\n0,9,,0\n1,2,,1\n2,2,,2\n3,3,1,1\n4,3,,2\n5,3,,3\n").is("2:2 5:3<2");
    sorted_levels: read("ID,Duration,Outline Level\n3,2,2\n1,5,1\n2,3,2\n").is("3:2 2:3");
    outline_numbers: read("ID,Duration,Predecessors,Outline number\n7,1,,2.1\n0,3,,1\n1,3,,1.1\n2,1,0,2\n").is("7<1 1:3");
    wbs_without_durations: read("WBS,Task,Duration\n1.0,Phase,\n1.1,Dig,2\n1.10,Fill,3\n").is("Dig:2 Fill:3");
    indented_names: read("Task Name,Duration,Predecessors\nPhase,5d,\n   Dig,2d,\n   Fill,3d,\nPaint,1d,1\n").warns("Dig:2 Fill:3 Paint<Dig,Fill", "row numbers");
    dotted_ids_that_add_up: read("id,duration\n1,5\n1.1,2\n1.2,3\n").is("1.1:2 1.2:3");
    dotted_ids_that_do_not: read("id,duration\n1,1\n1.1,2\n1.2,3\n").is("1 1.1:2 1.2:3");
    dotted_ids_that_need_each_other: read("id,duration,needs\n1,2,\n1.1,1,1\n1.2,1,1\n").is("1:2 1.1<1 1.2<1");
    outline_under_any_header: read("id,duration,Jäsennys\n7,5,1\n8,2,1.1\n9,3,1.2\n").is("8:2 9:3");
    outline_with_decimal_commas: read("id;duration;Outline number\n7;4;1\n8;2;1,1\n").is("8:2");
    levels_of_the_graph: read("id,duration,needs,level,weight\na,4,,0,0\nb,3,a,1,1\nc,1,a,1,1\n").is("a:4*0 b:3<a c<a");
    levels_of_weighted_jobs: read("id,duration,weight,level\na,5,2,1\nb,2,7,2\nc,3,1,2\n").stops("--column outline=level");
    codes_that_only_number_jobs: read("id,duration,needs,wbs\na,1,,1\nb,2,a,1.1\nc,3,a,1.2\n").is("a b:2<a c:3<a");
    names_aligned_to_the_right: read("   task,duration\nprepare,5\n   cook,2\n  serve,3\n").is("prepare:5 cook:2 serve:3");
    dotted_ids_that_may: read(SPANS).stops("--column outline=id");
    those_as_summaries: read_with(columns(&["outline=id"]), SPANS).is("1.1:2 1.2:3");
    those_as_jobs: read_with(columns(&["outline="]), SPANS).is("1:4 1.1:2 1.2:3");
    summary_without_an_outline: read("ID,Name,Duration,Summary\n1,x,5,Yes\n2,y,5,No\n").stops("Outline Level");
    release_of_a_summary: read("id,duration,release,outline level\ns,,7,1\na,1,,2\nb,1,9,2\n").is("a@7 b@9");
    weight_of_a_summary_alone: read("id,duration,weight,outline level\ns,,7,1\na,2,0,2\n").warns("s:0*7<a a:2*0", "milestone");
    weights_of_both: read("id,duration,weight,outline level\ns,,7,1\na,2,7,2\n").warns("a:2*7", "left out");
    link_to_the_own_summary: read("id,duration,needs,outline level\ns,,,1\na,2,s,2\n").is("a:2");
    cycle_through_a_summary: read("id,duration,needs,outline level\ns,,b,1\na,2,,2\nb,1,a,1\n").stops("cycle");

    repeated_header: read(&below("id,duration,needs\nc,4,b\n")).is("a:2 b:3<a c:4<b");
    repeated_header_in_another_order: read(&below("\nPhase two\nneeds,ID,duration\nb,c,4\n")).warns("a:2 b:3<a c:4<b", "title");
    table_of_resources: read(&below(",,\nID,Name,Role\n0,Ann,x\n")).warns("a:2 b:3<a", "second table");
    table_with_unknown_headers: read(&below("\nPerson,Rate\nAnn,50\n")).warns("a:2 b:3<a", "second table");
    table_in_another_language: read("id,name,duration\n1,a,3\n2,b,1\n\nKod,Osoba,Stawka\n7,Ann,50\n").warns("1:3 2", "second table");
    table_below_jobs_without_durations: read("id,needs\na,\nb,a\n\nPerson,Role\nAnn,dev\n").warns("a b<a", "second table");
    table_of_links: read("id,duration\na,2\nb,3\n\nfrom,to\nb,a\n").is("a:2<b b:3");
    table_of_links_above: read("from,to\nb,a\n\nid,duration,weight\na,2,1\nb,3,1\n").is("a:2<b b:3");
    table_that_may_hold_links: read("id,duration\na,2\nb,3\n\nName,Gate\nb,a\n").stops("may hold links");
    table_of_more_jobs: read(&below("\ntask,hours\nc,4\n")).stops("more jobs");
    job_after_a_gap: read(&below("\nc,TBD,b\nd,1,\n")).stops("`TBD`");
    job_with_a_slip_after_a_gap: read(&below("\nc,three,b\nd,1,\n")).stops("`three`");
    job_named_like_a_header: read("task,needs\ntask,\nstep,task\n").is("task step<task");
    total_in_another_language: read("Aufgabe;Dauer\na;3\nb;1\nGesamt;4\n").warns("a:3 b", "totals");
    job_named_like_a_total: read("id,duration,weight\na,1,1\nb,2,1\ncompute total,3,1\nd,1,1\n").is("a b:2 compute total:3 d");
    subtotals: read("id,duration\na,1\nb,2\nSubtotal,3\nc,4\nd,5\nPhase 2 total,9\nTotal,12\n").warns("a b:2 c:4 d:5", "2 more");

    job_above_the_header: read(ABOVE).stops("--header-line 2");
    that_row_skipped: read_with(Reader::new().header_line(2), ABOVE).is("a");
    title_above_the_header: read("Plan,,\nYear:,2026,\nid,duration,weight\na,1,1\n").is("a");
    figure_above_the_header: read("Budget,5000\nid,duration,weight\na,1,1\n").warns("a", "above the header");
    figures_in_a_block_above: read("Team size,3\n\nid,duration\na,1\n").warns("a", "above the header");
    numbers_of_the_columns: read("1,2,3\nid,duration,weight\na,1,1\n").warns("a", "above the header");
    table_without_a_header: read("a,1,2\ntask,3,4\nb,5,6\n").stops("header");
    comments: read(&below("# one\n# two, with a comma\n")).is("a:2 b:3<a");
    ids_with_a_hash: read("id,needs\n#1\n#2,#1\n#docs\n").is("#1 #2<#1 #docs");
    job_that_is_commented_out: read(&below("# c,4,\n")).warns("a:2 b:3<a # c:4", "starts with `#`");
    word_with_a_hash: read(&below("#later\n")).warns("a:2 b:3<a", "comment");

    shifted_links: read(SHIFTED).stops("quotes");
    shifted_numbered_links: read("id,needs,duration,notes\n1,,4,\n2,,9,\n3,1,2,5,\n").stops("quotes");
    shifted_short_row: read("id,needs,low,duration,notes\na,,3,4\nb,,8,9\nc,a,b,1,2\n").stops("quotes");
    shifted_decimal: read("id,duration,weight,notes\na,2,3,\nb,1,5,3,\n").stops("quotes");
    shifted_name: read("id,name,duration,notes\na,x,3,\nb,y, and z,3,\n").stops("quotes");
    shifted_under_no_header: read("id,needs,\n1,,\n2,,\n3,1,2\n").stops("`column 3`");
    shifted_under_a_harmless_header: read("id,needs,owner\na\nb\nc,a,b\n").warns("a b c<a", "`owner`");
    stray_separator: read("id,duration,needs\na,2,,\nb,3,a,\nc,1,b\n").is("a:2 b:3<a c<b");
    separator_after_every_row: read("id,duration,weight\na,2,3,\nb,1,5,\n").is("a:2*3 b*5");
}

#[test]
fn messages() {
    let files = [
        SPANS,
        ABOVE,
        SHIFTED,
        "id,duration,outline level\ns,,1\na,2,2\n",
        &below("\nID,Name\n0,Ann\n"),
    ];
    assert_snapshot!(files.map(|file| read(file).said()).join("\n"));
}

#[test]
fn large_summaries_are_linked_through_a_milestone() {
    let tasks =
        |prefix: &str| (0..2000).map(|at| format!("{prefix}{at},1,,2\n")).collect::<String>();
    let outcome = read(&format!(
        "id,duration,needs,outline level\ns,,,1\n{}t,,s,1\n{}",
        tasks("a"),
        tasks("b")
    ));
    let (jobs, instance) = (outcome.jobs(), outcome.jobs().instance());
    let [milestone] = instance.predecessors(jobs.find("b7").unwrap()) else {
        panic!("b7 has several predecessors")
    };
    assert_eq!((instance.duration(*milestone), instance.weight(*milestone)), (0, 0));
    assert_eq!((instance.predecessors(*milestone).len(), instance.len()), (2000, 4001));
}

#[test]
fn a_long_cycle_is_shown_by_its_ends_and_handed_over_whole() {
    let rows: String =
        (0..20_000).map(|job| format!("j{job},1,j{}\n", (job + 19_999) % 20_000)).collect();
    let outcome = read(&format!("id,duration,needs\n{rows}")).stops("a cycle of 20,000 jobs");
    assert!(outcome.said().len() < 4000);
    let error = outcome.0.unwrap_err();
    assert_eq!(error.cycle_ids().len(), 20_000);
    assert!(
        error
            .cycle_ids()
            .iter()
            .zip(error.cycle_lines())
            .all(|(id, line)| *id == format!("j{}", line - 2))
    );
}

#[test]
fn a_large_table_whose_later_rows_are_unlike_the_first() {
    let row = |job: usize| match job {
        ..20_000 => format!("{job},1,\n"),
        _ => format!("job-{job},2,{} {}\n", job - 20_000, job - 19_999),
    };
    let outcome = read(&format!("id,duration,needs\n{}", String::from_iter((0..30_000).map(row))));
    let (jobs, instance) = (outcome.jobs(), outcome.jobs().instance());
    assert_eq!((instance.len(), instance.total_duration()), (30_000, 40_000));
    assert_eq!(instance.predecessors(jobs.find("job-29999").unwrap()).len(), 2);
}
