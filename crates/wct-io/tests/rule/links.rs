//! Links in columns, and tables of links.

use crate::support::{cases, read};

const PRIOR: &str = "task,duration,prior\nload,1,clean\nclean,4,fetch\nfetch,6,\n";
const PARENTS: &str =
    "Issue key,Issue id,Parent,Blocked by\nA-1,101,,A-4\nA-2,102,101,\nA-3,103,101,\nA-4,104,,\n";

cases! {
    plain: read("id,needs\n1,-\n2,1FS\n3,\"1fs;2FS+0 days\"\n4,\"['2', '3']\"\n5,4.0\n6,\"4 FS,5\"\n").is("1 2<1 3<1,2 4<2,3 5<4 6<4,5");
    ids_with_spaces: read("id,needs\npour,\npour slab,\n\"cure, seal\",pour slab\nroof,\"cure, seal; pour slab pour\"\nend,Roof\n").is("pour pour slab cure, seal<pour slab roof<cure, seal,pour,pour slab end<roof");
    by_label_and_successors: read("ID\tName\tDepends on\tSuccessors\n1\tDig hole\t\t3\n2\tFill\tDig hole\t\n3\tRest\t\t\n").is("1 2<1 3<1");
    in_words: read("id,needs\n1,\n2,\n3,#1 and #2\n").is("1 2 3<1,2");
    zero_for_none: read("id,needs\n1,0\n2,1\n").is("1 2<1");
    of_ganttproject: read("id,needs\n0,\n1,0-FS\n2,0-FS=P0D;1\n").is("0 1<0 2<0,1");
    of_notion: read("Name,Blocked by\nDig hole,\nFill,Dig hole (https://example.com/Dig-1?pvs=21)\n").is("Dig hole Fill<Dig hole");
    of_primavera: read("id,Predecessors\nA10,\nA20,A10: FS\n").is("A10 A20<A10");
    of_a_tracker: read("Summary,Issue key,Original estimate,Σ Original Estimate,Inward issue link (Blocks),Inward issue link (Blocks),Outward issue link (Blocks),Outward issue link (Relates)\nx,A-1,60,60,A-2,A-3,,\ny,A-2,30,30,,,A-3,\nz,A-3,90,90,,,,A-4\nw,A-4,60,60,,,,\n").is("A-1:60<A-2,A-3 A-2:30 A-3:90<A-2 A-4:60");
    row_for_each_link: read("id,duration,needs\na,1,\nb,2,\nc,3,a\nc,3,b\n").is("a b:2 c:3<a,b");
    rows_that_disagree: read("id,duration,needs\na,1,\nb,2,\nc,3,a\nc,4,b\n").asks("already used");

    slip: read("id,duration,needs\nbuild,1,\ntest,1,biuld\n").asks("`biuld`").answer("--replace biuld=build").is("build test<build");
    range: read("id,duration,needs\n1,1,\n2,1,\n3,1,\n4,1,1-3\n").asks("`1-3`").answer("--replace 1-3=1, 2, 3").is("1 2 3 4<1,2,3");
    letters_run_together: read("id,duration,needs\nA,1,\nB,1,\nC,1,AB\n").asks("`AB`").answer("--replace AB=A, B").is("A B C<A,B");
    out_of_the_export: read("key,blocked by\nA-1,OPS-77\nA-2,A-1\nA-3,\n").asks("`OPS-77`").answer("--skip-unknown-links").is("A-1 A-2<A-1 A-3");
    missing_number_is_no_row: read("id,needs\n10,\n20,1\n").asks("no job `1`");
    to_a_name_of_two_rows: read("task,duration,needs\nwash,1,\nwash,2,\ndry,1,wash\n").asks("several rows");

    by_another_column: read("Issue key,Issue id,Blocked by\nA-1,101,102\nA-2,102,\n").is("A-1<A-2 A-2");
    by_an_index: read(",name,needs\n0,dig,\n1,fill,0\n2,rest,1\n").answer("--column id=#1").is("0 1<0 2<1");
    by_either_column: read("name,x,y,needs\na,p,q,\nb,q,p,\nc,r,r,p\n").asks("`p`").answer("--column id=y").is("q p r<p");
    by_a_column_with_a_slip: read("x,name,needs\np,dig,\nq,lay,p\nr,fill,q\ns,rest,r ss1\n").asks("no job").answer("--column id=x").asks("`ss1`");
    by_a_column_with_repeats: read("x,name,duration,needs\np,dig,1,\nq,lay,1,\nr,fill,2,p\nr,fill,2,q\n").answer("--column id=x").is("p q r:2<p,q");
    by_a_column_among_words: read("name,Old,needs\ndig,7,\nfill,9,Depends on #7\n").answer("--column id=Old").answer("--skip-unknown-links").is("7 9<7");
    by_outline_number: read("Task,WBS,Predecessors\na,1.1,\nb,1.2,1.1\n").is("a b<a");
    by_row: read("Task,Predecessors\na,\nb,1\nc,\"1,2\"\n").is("a b<a c<a,b");
    by_row_of_the_sheet: read("Task,Predecessors\na,\nb,2\nc,3\n").is("a b<a c<b");
    by_row_from_zero: read("Task,Predecessors\na,\nb,0\nc,1\n").answer("--row-numbers 0").is("0 1<0 2<1");
    zero_beside_empty_cells: read("Task,Predecessors\na,\nb,0\n").asks("name the jobs");
    by_row_with_a_blank: read("Task,Predecessors\na,\n,\nb,\nc,\nd,3\n").asks("`3`").answer("--row-numbers 1+blank").is("1 3 4 5<3");
    by_row_with_namesakes: read("Task,Predecessors\ncheck,\nfix,1\ncheck,2\n").is("check fix<check check#3<fix");
    by_row_or_unique_id: read("Unique ID,Name,Predecessors\n2,a,\n1,b,\n3,c,1\n").asks("name the jobs").answer("--row-numbers 1").is("1 2 3<1");
    repeated_by_unique_id: read("ID,Name,Unique ID,Predecessors,Unique ID Predecessors\n1,x,17,,\n2,y,4,1,17\n").with("--column weight= --column duration=").is("1 2<1");

    lag: read("id,needs\n1,\n2,1FS+3d\n").asks("`1FS+3d`").answer("--ignore-lags").is("1 2<1");
    unsigned_lag: for lag in ["1FS 7", "1 FS 7", "1: FS 7 days", "1SS 7"] { read(format!("id;needs\n1;\n7;\n3;{lag}\n")).asks("lag").answer("--ignore-lags").is("1 7 3<1"); };
    no_unsigned_lag: read("id;needs\n1;\n7;\n3;1FS, 7\n4;1FS 7FS\n").is("1 7 3<1,7 4<1,7");
    lags_in_all_spellings: for lag in ["1SS", "1FS - 2 days", "1+2", "1 FF", "1FS+0,5", "1FS+0,5 days", "1-FS=P-1D", "1EA+2 Tage", "1: SS 2", "1[SS]", "1(FS+2d)"] { read(format!("id;needs\n1;\n5;\n3;{lag}\n")).asks("lag"); };
    column_of_lags: read("id,predecessors,lag\na,,\nb,a,0 days\nc,b,2\n").asks("lag");
    column_of_kinds: read("id,needs,rel\na,,\nb,a,FS\nc,a,SS\n").asks("`SS`");

    unknown_column: read(PRIOR).asks("`prior`").answer("--column predecessors=prior").is("load<clean clean:4<fetch fetch:6");
    that_column_ignored: read(PRIOR).answer("--column ignore=prior").is("load clean:4 fetch:6");
    links_waived: read(PRIOR).with("--column predecessors=").is("load clean:4 fetch:6");
    unknown_numbers: read("id,duration,zuerst\n1,5,\n2,5,1\n3,5,2\n").asks("link the jobs");
    unknown_second_column: read("id,needs,also\n1,,\n2,,\n3,,1 2\n").answer("--column predecessors=also").is("1 2 3<1,2");
    second_column_of_numbers: read("id,needs,also\n1,,\n2,,\n3,1,2\n4,2,3\n").asks("link the jobs");
    unknown_labels: read("id,name,first\n1,Dig hole,\n2,Fill hole,Dig hole\n").asks("`first`");
    unknown_row_numbers: read("task,duration,zuerst\ndig,5,\nlay,5,1\nfill,5,2\n").asks("link the jobs");
    unknown_with_any_joint: for joint in ["/", "+", " & ", "->"] { read(format!("id,first of\na,\nb,\nc,a{joint}b\n")).asks("link the jobs"); };
    phrase_in_a_note: read("id,remark\na,\nb,after a\n").asks("`remark`");
    phrase_with_a_number: read("number,body\n1,Some text\n2,Depends on #1\n").asks("`body`");
    status_that_names_a_blocker: read("id,status\na,open\nb,blocked by a\n").asks("`status`");
    header_that_speaks_of_links: read("id,Dependency notes\ndig,\nfill,Digging\n").asks("`Dependency notes`");
    replaced_links: read("id,hard,depends\na,,\nb,a,\nc,,a\n").with("--column predecessors=hard").asks("`depends`");
    own_type_of_a_tracker: read("Issue key,Outward issue link (Gantt)\nA-1,A-2\nA-2,\n").answer("--column successors=Outward issue link (Gantt)").is("A-1 A-2<A-1");
    relations_of_redmine: read("#,Related issues\n1,\"Blocks #2, Related to #3\"\n2,Blocked by #1\n3,\n").asks("`Related issues`");
    parents: read(PARENTS).asks("`Parent`").answer("--column outline=Parent").is("A-2<A-4 A-3<A-4 A-4");
    things_between_jobs: read("id,produces,consumes\na,x,\nb,,x\n").asks("link the jobs");
    files_between_jobs: read("id,inputs,outputs\na,x.c,x.o\nb,x.o,x\n").asks("link the jobs").answer("--column from=inputs --column to=outputs --column id=id").is("a b<a");
    events: read("activity,from,to,duration\na,1,2,3\nb,2,3,4\n").answer("--column from=from --column to=to").is("a:3 b:4<a");
    events_under_any_headers: read("name,i,j,duration\nA,1,2,5\nB,2,3,1\nC,1,3,2\n").answer("--column from=i --column to=j").is("A:5 B<A C:2");
    lag_under_any_header: read("id,duration,Logic\n1,1,2FS+1d\n2,5,\n").asks("`Logic`");
    unknown_ids_of_the_first_column: read("10,A,7,\n20,B,1,10\n").with("--header-line 0 --column duration=#3 --column weight=").answer("--column predecessors=#4").is("10:7 20<10");
    ditto: read("id,duration,needs\nA,5,\nB,4,A\nC,1,\"\"\"\"\n").asks("no job");
    address: read("key,duration,needs\nx,1,https://example.com/y\ny,5,\n").answer("--replace https://example.com/y=y").is("x<y y:5");
    matrix: read("task,duration,dig,fill\ndig,3,,\nfill,2,x,\n").asks("`dig`");
    chance: read("id,duration,weight,urgent\n1,5,1,2\n2,5,1,1\n3,5,1,1\n").is("1:5 2:5 3:5");
    groups: read("id,area\nbuild,build\nlint,build\n").is("build lint");
    related_issues: read("id,Related to,Duplicate of\na,b,\nb,,a\n").is("a b");
    days_of_a_chart: read("id,duration,1,2,3\n1,1,x,,\n2,2,,x,x\n").is("1 2:2");
    hours_are_no_ends: read("task,from,to\na,9,11\nb,12,13\n").asks("link the jobs");
    files_to_copy: read("id,duration,source,target\na,2,w,x\nb,3,y,z\n").is("a:2 b:3");

    edge_list: read("source,target\na,b\nb,c\nd,\n").is("a b<a c<b d");
    edge_list_reversed: read("From Task,To Task\na,b\n").with("--reverse-edges").is("a<b b");
    edge_list_of_gephi: read("Source,Target,Type,Id\n0,1,Directed,0\n1,2,Directed,1\n").answer("--column from=Source --column to=Target --column duration=").is("0 1<0 2<1");
    undirected_edge_list: read("Source,Target,Type\na,b,Undirected\n").asks("`Undirected`");
    edge_list_with_numbers: read("source,target,weight\na,b,3\n").asks("`weight`").answer("--column ignore=weight").is("a b<a");
    edge_list_with_lags: read("predecessor,successor,lag\na,b,0\nb,c,2\n").asks("lag");
    edge_list_by_need: read("task,depends on\nb,a\nc,b\nc,d\n").is("b<a c<b,d a d");
    edge_list_with_a_slip: read("from,to\na,dig\nDig,c\n").asks("one job").answer("--replace Dig=dig").is("a dig<a c<dig");
}
