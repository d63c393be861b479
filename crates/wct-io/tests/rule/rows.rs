//! Which rows are jobs.

use crate::support::{Case, cases, read};

const SPANS: &str = "id,duration\n1,4\n1.1,2\n1.2,3\n";
const ABOVE: &str = "x,3,9\nid,duration,weight\na,1,1\n";
const BOTH: &str = "id,duration,weight,outline level\ns,,7,1\na,2,7,2\n";

fn below(rest: &str) -> Case {
    read(format!("id,duration,needs\na,2,\nb,3,a\n{rest}"))
}

cases! {
    levels: read("ID,Duration,Predecessors,Outline Level\n1,6,,1\n2,5,1,1\n3,2,,2\n4,3,,2\n5,1,2,1\n").is("1:6 3:2<1 4:3<1 5<3,4");
    nested_levels: read("ID,Duration,Predecessors,Outline_Level\n0,9,,0\n1,2,,1\n2,2,,2\n3,3,1,1\n4,3,,2\n5,3,,3\n").is("2:2 5:3<2");
    outline_numbers: read("ID,Duration,Predecessors,Outline number\n7,1,,2.1\n0,3,,1\n1,3,,1.1\n2,1,0,2\n").is("7<1 1:3");
    outline_with_decimal_commas: read("id;duration;Outline number\n7;4;1\n8;2;1,1\n").is("8:2");
    wbs_without_durations: read("WBS,Task,Duration\n1.0,Phase,\n1.1,Dig,2\n1.10,Fill,3\n").is("Dig:2 Fill:3");
    indented_names: read("Task Name,Duration,Predecessors\nPhase,5d,\n   Dig,2d,\n   Fill,3d,\nPaint,1d,1\n").is("Dig:2 Fill:3 Paint<Dig,Fill");
    names_aligned_to_the_right: read("   task,duration\nprepare,5\n   cook,2\n  serve,4\n").is("prepare:5 cook:2 serve:4");
    staggered_names: read("ID,Title 1,Title 2,Effort\n1,Epic,,\n2,,Dig,2\n3,,Fill,3\n").is("2:2 3:3");
    dotted_ids_that_add_up: read("id,duration\n1,5\n1.1,2\n1.2,3\n").is("1.1:2 1.2:3");
    dotted_ids_that_need_each_other: read("id,duration,needs\n1,2,\n1.1,1,1\n1.2,1,1\n").is("1:2 1.1<1 1.2<1");
    dotted_ids_as_summaries: read(SPANS).asks("summary").answer("--column outline=id").is("1.1:2 1.2:3");
    dotted_ids_as_jobs: read(SPANS).answer("--column outline=").is("1:4 1.1:2 1.2:3");
    levels_of_the_graph: read("id,duration,needs,level,weight\na,4,,0,0\nb,3,a,1,1\nc,1,a,1,1\n").is("a:4*0 b:3<a c<a");
    called_a_summary: read("ID,Name,Duration,Summary\n1,x,5,Yes\n2,y,4,No\n").asks("summary").answer("--summary-rows 2").is("2:4");
    unmarked_sums: read("task,duration\nSite,5\ndig,2\nfill,3\nRoof,3\nlay,1\nseal,2\n").asks("sum").answer("--summary-rows 2,5").is("dig:2 fill:3 lay seal:2");
    sums_by_chance: read("id,duration\nt1,6\nt2,1\nt3,2\nt4,3\n").is("t1:6 t2 t3:2 t4:3");
    whole_project: read("task,duration\nHouse,9\na,1\nb,1\nc,4\nd,1\ne,1\nf,1\ng,3\n").asks("whole project").answer("--skip-rows 2").is("a b c:4 d e f g:3");
    headings: read("task,duration\nSite,\ndig,2\nRoof,\nlay,1\n").asks("no duration").answer("--skip-rows 2,4").is("dig:2 lay");
    release_of_a_summary: read("id,duration,release,outline level\ns,,7,1\na,1,,2\nb,1,9,2\n").is("a@7 b@9");
    weight_of_a_summary: read("id,duration,weight,outline level\ns,,7,1\na,2,0,2\n").is("s:0*7<a a:2*0");
    weights_of_both: read(BOTH).asks("weight").answer("--summary-rows 2").is("s:0*7<a a:2*7");
    weights_of_one: read(BOTH).answer("--skip-rows 2").is("a:2*7");
    link_to_the_own_summary: read("id,duration,needs,outline level\ns,,,1\na,2,s,2\n").answer("--column outline=outline level").is("a:2");
    cycle_through_a_summary: read("id,duration,needs,outline level\ns,,b,1\na,2,,2\nb,1,a,1\n").stops("cycle");

    done: read("key,status,needs\na,Done,\nb,In Progress,a\n").is("b").notes("done");
    done_planned_too: read("key,status\na,Done\nb,Open\n").with("--column done=").is("a b");
    all_done: read("id,status\na,Done\n").asks("all jobs").answer("--column done=status").is("");
    progress: read("id,% Complete\na,100%\nb,50%\n").is("b");
    bare_percent: read("id,duration,percent\na,1,100\nb,2,40\n").asks("done").answer("--column done=percent").is("b:2");
    progress_as_a_share: read("id,Progress\na,1\nb,0.5\n").is("b");
    unknown_status: read("id,status\na,Archived\nb,Open\n").asks("`Archived`").answer("--status Archived=done").is("b");
    status_under_any_header: read("id,Lage\na,Done\nb,Open\n").asks("done").answer("--column done=Lage").is("b");

    total: read("Aufgabe;Dauer\na;3\nb;1\nc;1\nGesamt;5\n").is("a:3 b c").notes("totals");
    total_that_may_be_a_job: read("id,duration\na,1\nb,2\ntotal,7\n").asks("total").answer("--keep-rows 4").is("a b:2 total:7");
    subtotals: read("id,duration\na,1\nb,2\nSubtotal,3\nc,4\nTotal,7\n").asks("total").answer("--skip-rows 4,6").is("a b:2 c:4");
    first_job_named_like_a_total: read("id,duration\nsum,5\nb,1\n").is("sum:5 b");
    total_that_is_linked_to: read("id,duration,needs\na,1,\ntotal,6,\nship,1,total\n").is("a total:6 ship<total");
    total_under_any_name: read("task,duration\ndig,1\nlay,2\nfill,4\nKaikki,7\n").asks("whole project");
    codes_in_names: read("task,duration\n1 Garden,3\n1.1 mow,1\n1.2 weed,2\n2 Dust,5\n").is("1.1 mow 1.2 weed:2 2 Dust:5");
    bullets: read("task,duration\nGarden,3\n- mow,1\n- weed,2\nDust,5\n").is("- mow - weed:2 Dust:5");
    ticked_name: read("task\n[x] dig\n[ ] fill\n").asks("marks it as done");
    date_of_completion: for header in ["Completed At", "Actual Finish"] { read(format!("id,duration,{header}\na,1,2031-01-02\nb,2,\n")).answer(&format!("--column done={header}")).is("b:2"); };
    flag_of_any_name: read("id,Include\na,N\nb,Y\n").asks("done").answer("--column done=Include --status Y=open --status N=done").is("b");
    table_below_without_a_gap: read("task,duration\na,5\nEvent,Time\n1,0\n").answer("--last-row 2").is("a:5");
    total_with_links: below("compute total,5,b\n").is("a:2 b:3<a compute total:5<b");
    nameless: below(",5,\n").asks("no id").answer("--skip-rows 4").is("a:2 b:3<a");
    comments: below("# one\n# two, with a comma\n#later\n").is("a:2 b:3<a");
    ids_with_a_hash: read("id,needs\n#1\n#2,#1\n#docs\n").is("#1 #2<#1 #docs");
    job_that_is_commented_out: below("# c,4,\n").asks("`#`").answer("--skip-rows 4").is("a:2 b:3<a");
    job_named_like_a_header: read("task,needs\ntask,\nstep,task\n").is("task step<task");

    repeated_header: below("id,duration,needs\nc,4,b\n").is("a:2 b:3<a c:4<b");
    table_of_resources: below(",,\nID,Name,Role\n0,Ann,x\n").is("a:2 b:3<a");
    table_with_unknown_headers: below("\nOsoba,Stawka\nAnn,50\n").asks("`Stawka`").answer("--last-row 3").is("a:2 b:3<a");
    table_of_links: read("id,duration\na,2\nb,3\n\nfrom,to\nb,a\n").is("a:2<b b:3");
    table_of_links_above: read("from,to\nb,a\n\nid,duration,weight\na,2,1\nb,3,1\n").is("a:2<b b:3");
    table_that_may_hold_links: read("id,duration\na,2\nb,3\n\nName,Owner,Gate\nb,Ann,a\n").asks("links");
    table_of_more_jobs: below("\ntask,duration\nc,4\n").asks("jobs too").answer("--join line 5").is("a:2 b:3<a c:4");
    job_after_a_gap: below("\nc,TBD,b\nd,1,\n").asks("`TBD`");

    job_above_the_header: read(ABOVE).asks("above").answer("--header-line 2").is("a");
    that_job_kept: read(ABOVE).answer("--header-line 2 --keep-rows 1").is("x:3*9 a");
    title_above_the_header: read("Plan,,\nYear:,2026,\nid,duration,weight\na,1,1\n").is("a");
    no_header: read("a,3,\nb,4,a\nc,3,b\n").asks("header").answer("--header-line 0").asks("link the jobs");
    unknown_header: read("Työ,Kesto\na,3\nb,4\n").asks("header").answer("--header-line 1").answer("--column duration=Kesto").is("a:3 b:4");

    shifted_links: read("id,needs,duration\na,,4\nb,,9\nc,a,b,2\n").asks("quotes").answer("--spill needs").is("a:4 b:9 c:2<a,b");
    shifted_back: read("id,name,duration,weight,needs\n1,dig,2,1,\n2,3,5,1\n").asks("short").answer("--keep-rows 3").is("1:2 2:5");
    only_short: read("id,name,duration,needs\n1,dig,2\nend,pay,3,1\n").is("1:2 end:3<1");
    shifted_decimal: read("id,duration,weight,notes\na,2,3,\nb,1,5,3,\n").asks("quotes").answer("--spill duration").is("a:2*3 b:1.5*3");
    shifted_name: read("id,name,duration,notes\na,x,3,\nb,y, and z,3,\n").asks("quotes");
    shifted_into_empty_cells: read("id,needs,low,duration,notes\na,,3,4\nb,,8,9\nc,a,b,1,2\n").asks("`low`");
    shifted_under_no_header: read("id,needs,\n1,,\n2,,\n3,1,2\n").asks("column 3");
    shifted_under_a_harmless_header: read("id,needs,owner\na\nb\nc,a,b\n").asks("`owner`");
    stray_separator: read("id,duration,needs\na,2,,\nb,3,a,\nc,1,b\n").is("a:2 b:3<a c<b");
    separator_after_every_row: read("id,duration,weight\na,2,3,\nb,1,5,\n").is("a:2*3 b*5");
}

#[test]
fn large_summaries_are_linked_through_a_milestone() {
    let tasks = |prefix| String::from_iter((0..2000).map(|at| format!("{prefix}{at},1,,2\n")));
    let (first, second) = (tasks("a"), tasks("b"));
    let jobs =
        read(format!("id,duration,needs,outline level\ns,,,1\n{first}t,,s,1\n{second}")).jobs();
    let instance = jobs.instance();
    let [milestone] = instance.predecessors(jobs.find("b7").unwrap()) else {
        panic!("b7 has several predecessors")
    };
    assert_eq!((instance.duration(*milestone), instance.weight(*milestone)), (0, 0));
    assert_eq!((instance.predecessors(*milestone).len(), instance.len()), (2000, 4001));
}

#[test]
fn a_long_cycle_is_shown_by_its_ends_and_handed_over_whole() {
    let rows = (0..20_000).map(|job| format!("j{job},1,j{}\n", (job + 19_999) % 20_000));
    let case = read(format!("id,duration,needs\n{}", String::from_iter(rows)));
    assert!(case.said().len() < 4000);
    assert_eq!(
        case.stops("a cycle of 20,000 jobs").result().unwrap_err().cycle_ids().len(),
        20_000
    );
}

#[test]
fn a_large_table_whose_later_rows_are_unlike_the_first() {
    let row = |job: usize| match job {
        ..20_000 => format!("{job},1,\n"),
        _ => format!("job-{job},2,{} {}\n", job - 20_000, job - 19_999),
    };
    let jobs =
        read(format!("id,duration,needs\n{}", String::from_iter((0..30_000).map(row)))).jobs();
    let instance = jobs.instance();
    assert_eq!((instance.len(), instance.total_duration()), (30_000, 40_000));
    assert_eq!(instance.predecessors(jobs.find("job-29999").unwrap()).len(), 2);
}
