//! Which column has which role.

use crate::support::{cases, read};

const FEES: &str = "txid,fee,weight,parents\naa,1,40,\nbb,9,6,aa\n";
const RANKS: &str = "id,priority\noutage,1\ntypo,3\n";

cases! {
    chosen: read("duration,ref,T,weight\n9,a,1,7\n").with("--column id=Ref --column duration=t --column weight= --default-weight 2.5").is("a*2.5");
    chosen_by_place: read("a,3,\nb,4,a\n").with("--header-line 0 --column id=#1 --column duration=#2 --column predecessors=#3").is("a:3 b:4<a");
    missing_column: read("id,duration\na,1\n").with("--column weight=duratoin").stops("did you mean `duration`");
    fillers: read("Task ID,Est. duration (h),Immediate predecessors\na,2,\nb,1,a\n").is("a:2 b<a");
    unit_for_a_header: read("id,Hrs\na,2\n").is("a:2");
    markdown: read("| id | duration | weight |\n|----|---:|---|\n| a | 1 | 2 |\n").is("a*2");
    fence: read("```csv\nid,duration\na,3\n```\n").is("a:3");
    spaces: read("id  duration needs\na   3\nb   1        a\nc   2        a,b\n").is("a:3 b<a c:2<a,b");
    names_with_spaces: read("task\nstep 1\nstep 2\n").is("step 1 step 2");
    numbers_between_spaces: read("1 2\n2 5\n3 4 1\n").answer("--input-format csv").asks("header");
    two_separators: read("id,duration\na;5\nb;1\n").stops("another separator");
    least_and_most: read("id,duration_min,duration_max\na,1,4\n").asks("duration");
    durations_in_words: read("id,How long\nx,about 3 hours\ny,two weeks\n").asks("duration");
    weights_in_any_money: for money in ["100 kr", "USD 100", "$9k", "★★"] { read(format!("id,duration,Gain\na,1,{money}\nb,1,\n")).asks("weight"); };
    equal_numbers_are_no_weights: read("id,duration,tier\na,3,1\nb,1,1\n").is("a:3 b");
    decimal_ranks: read("id,priority\na,1.3\nb,1.1\n").answer("--priorities 1.1=2,1.3=1").is("a b*2");
    letters_for_ranks: read("id,priority\nx,C\ny,A\nz,B\n").answer("--priorities A=3,B=2,C=1").is("x y*3 z*2");
    deadline_in_words: read("id,duration,deadline\na,2,Day 3\n").asks("deadline");
    german: read("Nr.;Vorgangsname;Dauer;Vorgänger\n1;x;1 Tag?;\n2;y;2 Tage;1EA\n").is("1 2:2<1");
    key_before_number: read("Issue id,Issue key,Blocked by\n101,A-1,A-2\n102,A-2,\n").is("A-1<A-2 A-2");
    first_unique_column: read("Zone,Thing,duration\nx,a,1\nx,b,2\n").is("a b:2");
    names_may_repeat: read("task,duration\nwash,1\nwash,2\n").is("wash wash#2:2");
    ids_may_not: read("id,duration\na,1\na,2\n").asks("already used").answer("--skip-rows 3").is("a");
    harmless: read("id,duration,crew,Crash cost,Actual hours\n1,5,2,9,4\n2,5,1,8,3\n").is("1:5 2:5");
    three_points: read("id,Optimistic,Most likely,Pessimistic\na,1,2,9\n").is("a:2");

    fee_and_weight: read(FEES).asks("`fee`").answer("--column weight=fee").asks("duration").answer("--column duration=weight").is("aa:40 bb:6*9<aa");
    time_and_duration: read("id,time,duration\na,1,2\n").asks("duration").answer("--column duration=duration").answer("--column weight=").is("a:2");
    rivals_that_agree: read("id,time,effort\na,2,2\n").is("a:2");
    unknown_duration: read("id,Time to complete\na,2\nb,7\n").asks("duration").answer("--column duration=Time to complete").is("a:2 b:7");
    harmless_duration: read("id,Actual\na,2\nb,7\n").asks("duration").answer("--column duration=").is("a b");
    unknown_weight: read("id,duration,score\na,1,5\nb,1,7\n").asks("weight").answer("--column weight=score").is("a*5 b*7");
    one_word_excuses_nothing: read("id,duration,Cost of waiting\na,1,5\nb,1,7\n").asks("`Cost of waiting`");
    letters_of_the_field: read("job,p,w,r\na,2,3,4\nb,1,1,0\n").answer("--column duration=p").answer("--column weight=w").answer("--column release=r").is("a:2*3@4 b");
    release_under_any_name: read("id,duration,Tulo\na,2,0\nb,1,5\n").answer("--column weight= --column release=Tulo").is("a:2 b@5");
    table_on_its_side: read("Task,A,B\nDuration,3,1\nPredecessors,-,A\n").asks("on its side");

    ranks: read(RANKS).asks("priorities").answer("--priorities 1=3,3=1").is("outage*3 typo");
    ranks_that_rise: read(RANKS).answer("--column weight=priority").is("outage typo*3");
    rank_without_a_weight: read(RANKS).with("--priorities 1=4").asks("`3`");
    large_priorities: read("id,priority\na,250\nb,1000\n").is("a*250 b*1000");
    one_priority: read("id,priority\na,Medium\nb,Medium\n").is("a b");
    priorities_in_words: read("id,Priority\na,Low\nb,highest\n").asks("priorities").answer("--priorities highest=2,Low=1").is("a b*2");
    priorities_with_a_letter: read("id,priority\na,P0\nb,P2\n").asks("priorities").answer("--priorities P0=3,P2=1").is("a*3 b");
    priorities_under_another_name: read("id,Urgency,Risk\na,Low,Low\nb,High,Low\n").asks("`Urgency`").answer("--column weight=Urgency --priorities High=2,Low=1").is("a b*2");
    priorities_without_a_column: read("id,duration\na,1\n").with("--priorities High=2").stops("no column");

    deadlines: read("id,duration,deadline\na,2,2\nb,1,9\n").asks("deadline").answer("--column ignore=deadline").is("a:2 b");
    due_dates: read("id,duration,Due date\na,2,2031-01-05\n").is("a:2");
    assignees_on_one_machine: read("id,assignee\na,Ann\nb,Ann\n").is("a b");
    assignees_on_two: read("id,assignee\na,Ann\nb,Ann\n").on_machines(2).asks("assignee");
    too_many_columns: read(format!("id,duration{}\na,1\n", ",x".repeat(17_000))).stops("too many columns");

    numbers_beside: read("from,to\na,b\n").beside("id,duration\na,2\nb,3\nc,4\n").is("a:2 b:3<a c:4");
    links_beside: read("id\na\nb\n").beside("id,duration,needs\na,1,\nb,2,a\n").is("a b:2<a");
    slip_beside: read("id\nbuild\ntest\n").beside("id,duration\nbiuld,2\ntest,3\n").asks("`biuld`").answer("--replace build=biuld").is("build:2 test:3");
    job_missing_beside: read("id\na\nb\n").beside("id,duration\na,2\n").asks("`b` has no duration");
}
