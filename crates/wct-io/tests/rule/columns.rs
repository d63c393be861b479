//! Which column has which role.

use insta::assert_snapshot;
use wct_io::{InputFormat, Reader};

use crate::support::{beside, cases, columns, read, read_with};

const PRIOR: &str = "task,duration,prior\nload,1,clean\nclean,4,fetch\nfetch,6,\n";
const FEES: &str = "txid,fee,weight,parents\naa,1,40,\nbb,9,6,aa\n";
const WORDS: &str = "Issue key,Priority\nA-1,Low\nA-2,highest\n";
const PARENTS: &str =
    "Issue key,Issue id,Parent,Blocked by\nA-1,101,,A-4\nA-2,102,101,\nA-3,103,101,\nA-4,104,,\n";

cases! {
    unknown_column_of_ids: read(PRIOR).stops("--column predecessors=prior");
    that_column_chosen: read_with(columns(&["predecessors=prior"]), PRIOR).is("load<clean clean:4<fetch fetch:6");
    that_column_ignored: read_with(columns(&["ignore=prior"]), PRIOR).is("load clean:4 fetch:6");
    links_waived: read_with(columns(&["predecessors="]), PRIOR).is("load clean:4 fetch:6");
    unknown_column_of_numbers: read("id,duration,zuerst\n1,5,\n2,5,1\n3,5,2\n").stops("--column");
    unknown_column_of_lists: read("id,needs,also\n1,,\n2,,\n3,,1 2\n").stops("--column predecessors=needs --column predecessors=also");
    unknown_column_of_labels: read("id,name,gate\n1,Dig hole,\n2,Fill hole,Dig hole\n").stops("`gate`");
    unknown_column_of_row_numbers: read("task,duration,prior\ndig,5,\nlay,5,1\nfill,5,2\n").stops("`prior`");
    unknown_column_of_phrases: read("id,remark\na,\nb,after a\n").stops("`remark`");
    phrase_with_a_number: read("number,body\n1,Some text\n2,Depends on #1\n").stops("`body`");
    likely_column: read("id,upstream\na,\nb,a\n").is("a b<a");
    likely_column_of_other_things: read("id,upstream\na,github.com/a\nb,gitlab.com/b\n").is("a b");
    numbers_that_are_ids_by_chance: read("id,duration,weight,crew\n1,5,1,2\n2,5,1,1\n3,5,1,1\n").is("1:5 2:5 3:5");
    flags: read("id,duration,weight,urgent\n1,5,1,0\n2,5,1,1\n3,5,1,1\n").is("1:5 2:5 3:5");
    groups: read("id,area\nbuild,build\nlint,build\ntest,build\n").is("build lint test");
    related_issues: read("id,Related to,Duplicate of\na,b,\nb,,a\n").is("a b");
    column_that_repeats_the_links: read("ID,Name,Unique ID,Predecessors,Unique ID Predecessors\n1,x,17,,\n2,y,4,1,17\n").is("1 2<1");
    replaced_links: read_with(columns(&["predecessors=hard"]), "id,hard,depends\na,,\nb,a,\nc,,a\n").warns("a b<a c", "`depends`");
    inputs_and_outputs: read("id,inputs,outputs\na,x.c,x.o\nb,x.o,x\n").stops("may link the jobs");
    events: read("activity,from,to,duration\na,1,2,3\nb,2,3,4\n").stops("may link the jobs");
    sizes_of_inputs_and_outputs: read("id,duration,weight,input size,output size\na,1,1,1.5,2.5\nb,1,1,2.5,3\n").is("a b");
    matrix: read("task,duration,dig,fill\ndig,3,,\nfill,2,x,\n").stops("named after a job");
    days_of_a_gantt_chart: read("id,duration,1,2,3\n1,1,x,,\n2,2,,x,x\n").is("1 2:2");
    table_on_its_side: read("Task,A,B\nDuration,3,1\nPredecessors,-,A\n").stops("each job has a row");
    lag_without_links: read("id,duration,weight,lag\na,1,1,3\n").is("a");
    plural_in_brackets: read("id,Gate(s)\n1,\n2,1\n").stops("`Gate(s)`");
    harmless_word_before_the_noun: read("id,Phase gate\na,\nb,a\n").stops("`Phase gate`");
    links_with_other_joints: for joint in ["/", "+", " & ", "->"] { read(&format!("id,gate\na,\nb,\nc,a{joint}b\n")).stops("`gate`"); };
    dates_are_no_links: read("id,begin\n1,\n2,\n3,1/2/1\n").is("1 2 3");
    links_among_words: read("id,prior\n1,\n2,Task 1\n3,Task 2\n").stops("`prior`");
    links_that_name_no_job: read("id,Dependency notes\ndig,\nfill,Digging\n").warns("dig fill", "`Digging` is no job");
    second_column_of_numbers: read("id,needs,also\n1,,\n2,,\n3,1,2\n4,2,3\n").stops("`also`");
    ids_that_are_like_periods: read("id,gate\nP1,\nP2,P1\n").stops("`gate`");
    grades: read("id,needs,mark\nA,,C\nB,A,C\nC,,A\n").warns("A B<A C", "`mark`");
    departments: read("id,office\ndesign,art\nmockups,design\nlogo,design\ncode,eng\n").warns("design mockups logo code", "`office`");
    assignments: read("id,duration,weight,machine,Required workers\n1,1,1,,2\n2,1,1,1,3\n3,1,1,2,\n").is("1 2 3");
    status_that_names_a_blocker: read("id,status\na,open\nb,blocked by a\n").warns("a b", "`status`");
    relations_of_redmine: read("#,Related issues\n1,\"Blocks #2, Related to #3\"\n2,Blocked by #1\n3,\n").stops("`Related issues`");
    loose_relations_of_redmine: read("#,Related issues\n1,Duplicated by #2\n2,Related to #1\n").is("1 2");
    links_of_notion: read("Name,Blocked by\nDig hole,\nFill,Dig hole (https://example.com/Dig-1?pvs=21)\n").is("Dig hole Fill<Dig hole");
    links_of_primavera: read("id,Predecessors\nA10,\nA20,A10: FS\n").is("A10 A20<A10");
    lags_of_primavera: read("id,Predecessor Details\nA10,\nA20,A10: SS 2\n").stops("`Predecessor Details`");
    slip_in_another_language: read("Vorgang;Dauer;Vorgänger\nAa;4;\nB;1;Ax\n").stops("no job `Ax`");
    lag_in_german: read("Nr;Vorgänger\n1;\n2;1EA+2 Tage\n").stops("with a lag");
    plan_in_german: read("Nr.;Vorgangsname;Dauer;Vorgänger\n1;x;1 Tag?;\n2;y;2 Tage;1EA\n").is("1 2:2<1");
    duration_in_an_unknown_unit: read("Id,Duración\n1,5 lunas\n").stops("`5 lunas` is not a number");
    letters_of_the_field: read("job,p,w,r\na,2,3,4\n").warns("a:2*3@4", "taken as the release");
    release_that_is_a_version: read("id,duration,weight,Target release\na,3,1,2.1\n").is("a:3");
    kinds_of_link: read("id,needs,rel\na,,\nb,a,FS\nc,a,SS\n").stops("`SS`");

    tracker: read("Summary,Issue key,Original estimate,Σ Original Estimate,Inward issue link (Blocks),Inward issue link (Blocks),Outward issue link (Blocks),Outward issue link (Relates)\nx,A-1,60,60,A-2,A-3,,\ny,A-2,30,30,,,A-3,\nz,A-3,90,90,,,,A-4\nw,A-4,60,60,,,,\n").is("A-1:60<A-2,A-3 A-2:30 A-3:90<A-2 A-4:60");
    tracker_in_seconds: read_with(Reader::new().default_duration("1h"), "Issue key,Original estimate\nA-1,60\nA-2,\n").is("A-1:60 A-2:3600");
    tracker_with_its_own_link_type: read("Issue key,Outward issue link (Gantt)\nA-1,A-2\nA-2,\n").stops("--column successors='Outward issue link (Gantt)'");
    tracker_with_parents: read(PARENTS).stops("--column outline=Parent");
    parents_as_summaries: read_with(columns(&["outline=Parent"]), PARENTS).is("A-2<A-4 A-3<A-4 A-4");
    link_out_of_the_export: read("key,blocked by\nA-1,OPS-77\nA-2,A-1\nA-3,\n").stops("--skip-unknown-links");
    that_link_skipped: read_with(Reader::new().skip_unknown_links(true), "key,blocked by\nA-1,OPS-77\nA-2,A-1\nA-3,\n").is("A-1 A-2<A-1 A-3");
    finished_issues: read("key,status\nA-1,Done\nA-2,Open\n").warns("A-1 A-2", "--done");

    links_by_another_column: read("Issue key,Issue id,Blocked by\nA-1,101,102\nA-2,102,\n").is("A-1<A-2 A-2");
    links_by_an_index: read(",name,needs\n0,dig,\n1,fill,0\n").is("dig fill<dig");
    links_by_two_columns: read("name,ref,line,needs\na,1,2,\nb,2,1,\nc,3,3,1\n").stops("--column id=ref");
    links_by_outline_number: read("Task,WBS,Predecessors\na,1.1,\nb,1.2,1.1\n").is("a b<a");
    row_numbers: read("Task,Predecessors\na,\nb,1\nc,\"1,2\"\n").warns("a b<a c<a,b", "`1` is `a`");
    row_numbers_of_a_sheet: read("Task,Predecessors\na,\nb,2\nc,3\n").warns("a b<a c<b", "`2` is `a`");
    row_numbers_from_zero: read("Task,Predecessors\na,\nb,0\nc,1\n").warns("a b<a c<b", "`0` is `a`");
    row_numbers_with_a_blank: read("Task,Predecessors\na,\n,\nb,\nc,\nd,3\n").stops("blank rows");
    row_numbers_with_a_lag: read("Task,Predecessors\na,\nb,1FS+2d\n").stops("with a lag");
    row_numbers_and_namesakes: read("Task,Predecessors\ncheck,\nfix,1\ncheck,2\n").warns("check fix<check check#3<fix", "several jobs");
    missing_number_is_no_row: read("id,needs\n10,\n20,1\n").stops("no job `1`");
    zero_for_no_link: read("id,needs\n1,0\n2,1\n").is("1 2<1");

    fee_and_weight: read(FEES).stops("--column weight=fee; if `weight` is a size, add --column duration=weight");
    fee_and_weight_settled: read_with(columns(&["weight=fee", "duration=weight"]), FEES).is("aa:40 bb:6*9<aa");
    time_and_size: read("id,time,size\na,1,2\n").stops("--column duration=time or --column duration=size");
    own_name_wins: read("id,time,duration\na,1,2\n").warns("a:2", "not from `time`");
    rival_without_numbers: read("id,size,estimate,priority,value\na,XL,2,High,3\n").is("a:2*3");
    rivals_that_agree: read("id,time,effort\na,2,2\n").is("a:2");
    guess_by_a_word: read("id,Est. duration (h)\na,2\n").warns("a:2", "taken as the duration");
    guess_by_the_cells: read("id,Arbeit\na,2 h\nb,3 h\n").warns("a:2 b:3", "taken as the duration");
    two_guesses: read("id,Best estimate,Worst estimate\na,2,5\n").stops("could be the duration");
    numbers_without_a_role: read("id,duration,score\na,1,5\nb,1,7\n").warns("a b", "--column weight=score");
    priorities_in_words: read(WORDS).stops("--priorities");
    priorities_with_a_letter: read("id,priority\na,P0\nb,P2\n").stops("--priorities");
    priorities_under_another_name: read("id,Urgency,Risk\na,Low,Low\nb,High,Low\n").warns("a b", "--column weight=Urgency");
    fee_and_weight_beside_a_size: read_with(columns(&["duration=vsize"]), "txid,vsize,weight,fee\naa,1,4,9\n").stops("--column weight=fee");
    priorities_given: read_with(Reader::new().priority("low", "1").priority("Highest", "5"), WORDS).is("A-1 A-2*5");

    edge_list: read("source,target\na,b\nb,c\nd,\n").is("a b<a c<b d");
    edge_list_reversed: read_with(Reader::new().reverse_edges(true), "From Task,To Task\na,b\n").is("a<b b");
    edge_list_of_gephi: read("Source,Target,Type,Id\n0,1,Directed,0\n1,2,Directed,1\n").is("0 1<0 2<1");
    undirected_edge_list: read("Source,Target,Type\na,b,Undirected\n").stops("Undirected");
    edge_list_with_weights: read("source,target,weight\na,b,3\n").warns("a b<a", "belongs to the links");
    edge_list_with_lags: read("predecessor,successor,lag\na,b,0\nb,c,2\n").stops("with a lag");
    edge_list_by_need: read("task,depends on\nb,a\nc,b\nc,d\n").is("a b<a c<b,d d");
    edge_list_with_a_slip: read("from,to\na,dig\nDig,c\n").warns("a dig<a Dig c<Dig", "two jobs");
    jobs_without_their_first: read("id,needs\na,x\nb,a\n").warns("x a<x b<a", "`x` has no row");
    edge_list_and_numbers: read_with(beside("id,duration\na,2\nb,3\nc,4\n"), "from,to\na,b\n").warns("a:2 b:3<a c:4", "wait for nothing");
    edge_list_of_networkx: read("1 2 {}\n2 3 {}\n").is("1 2<1 3<2");
    edge_list_of_tsort: read("shirt tie\ntie coat\n").is("shirt tie<shirt coat<tie");
    edge_list_chosen: read_with(Reader::new().format(InputFormat::Edges), "1 2\n3 2\n").is("1 2<1,3 3");
    files_to_copy: read("id,duration,source,target\na,2,w,x\nb,3,y,z\n").is("a:2 b:3");
    row_for_each_link: read("id,duration,needs\na,1,\nb,2,\nc,3,a\nc,3,b\n").warns("a b:2 c:3<a,b", "several rows");
    rows_that_disagree: read("id,duration,needs\na,1,\nb,2,\nc,3,a\nc,4,b\n").stops("already used");
    links_in_the_table_of_numbers: read_with(beside("id,duration,needs\nb,2,a\nc,3,b\n").default_duration("1"), "digraph { a -> b; c }").warns("a b:2<a c:3<b", "are added");
}

#[test]
fn a_note_hides_no_column_of_numbers() {
    let names = |prefix: &str| (0..12).map(|at| format!(",{prefix}{at}")).collect::<String>();
    let table = format!(
        "id,duration,weight{}{}\na,1,1{}{}\n",
        names("text"),
        names("n"),
        ",q".repeat(12),
        ",7".repeat(12)
    );
    assert_snapshot!(read(&table).said());
}

#[test]
fn messages() {
    let files = [
        PRIOR,
        FEES,
        WORDS,
        PARENTS,
        "id,time,duration\na,1,2\n",
        "Task,Predecessors\na,\nb,1\n",
        "from,to\na,b\n",
    ];
    assert_snapshot!(files.map(|file| read(file).said()).join("\n"));
}

#[test]
fn too_many_columns_are_named_as_the_cause() {
    read(&format!("id,duration{}\na,1\n", ",x".repeat(17_000))).stops("too many columns");
}
