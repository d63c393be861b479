//! DOT, the graphs of other programs, lists of links, and the formats of project scheduling.

mod support;

use support::{Case, cases, read, read_named};

/// A graph whose arrows are known to point forward, since its nodes have durations.
fn timed(statements: &str) -> Case {
    read(format!("digraph {{ node [duration=1] {statements} }}"))
}

mod grammar {
    use super::*;

    const ALL: &str = r#"/* c */ strict DiGraph "x" { # line
        rankdir=LR; node [duration=2] edge [weight=9]
        a:p:n -> {b, c} -> subgraph s { node [weight=3]; d -> "e\"q" } [color=red][x=y]
        subgraph s { f } -> "g" + "h"; i [label=<<b>I &amp; J</b>>, duration="1.5"; release=4] -1.5 -> <j>
    }"#;

    fn names(prefix: &str, count: usize) -> String {
        (0..count).map(|node| format!("{prefix}{node} ")).collect()
    }

    cases! {
        all_of_it: read(ALL).with("--default-weight 1").is(r#"a:2 b:2<a c:2<a d:2*3<b,c e"q:2*3<b,c,d f:2*3 gh:2<d,e"q,f i:1.5@4 -1.5:2 j:2<-1.5"#);
        a_label_loses_its_markup: assert!(read(ALL).with("--default-weight 1").jobs().get("I & J").is_some());
        subgraph_names_are_local: timed("subgraph x { subgraph s { a } } subgraph y { subgraph s { b } -> c }").is("a b c<b");
        subgraph_opened_again: timed("subgraph s { a } subgraph s { b } -> c").is("a b c<a,b");
        defaults_of_a_subgraph: timed("node [weight=1] subgraph s { node [weight=3] a } node [duration=2, weight=5] subgraph s { b } subgraph t { subgraph s { c } }").is("a*3 b:2*3 c:2*5");
        defaults_of_edges_end_with_their_subgraph: timed("{ edge [style=invis] a -> b } b -> c").answer("--link-kind style=invis=none").is("a b c<b");
        after_a_line: read("Building DAG of jobs...\nname\ndigraph { a -> b }").with("--forward-edges").is("a b<a").notes("outside the `digraph`");
        in_a_fence: read("```dot\ndigraph { a -> b }\n```\n").with("--forward-edges").is("a b<a");
        on_a_stray_line: read("name\nok: digraph {\na -> b\n}").stops("digraph");
        edge_before_the_graph: read("c -> a\ndigraph { a -> b }").stops("outside the `digraph`");
        edge_with_one_end: timed("a ->").stops("expected a node or a subgraph");
        edge_to_itself: timed("a -> a").stops("cycle");
        empty_id: timed(r#"a -> " ""#).stops("empty id");
        two_graphs: read("digraph {} digraph {}").stops("keep one graph");
        open_string: read("digraph { \"a }").stops("never closed");
        deep_nesting: read(format!("digraph {}", "{".repeat(100_000))).stops("nested more than 1000 deep");
        huge_product: timed(&format!("{{{}}} -> {{{}}}", names("a", 3000), names("b", 3000))).stops("too many arcs");
        huge_default: timed(&format!("node [remark=\"{}\"] {}", names("q", 30_000), names("n", 20_000))).stops("too many attributes");
    }
}

mod nodes {
    use super::*;

    cases! {
        named_like_columns: read("digraph { a [duration_min=30, value=2, size=7] b [duration_min=5, value=1, after=a] }").is("a:30*2 b:5<a");
        a_later_value_counts: timed("a [duration=2] a [Duration=3]").is("a:3");
        own_duration_beats_a_default: read("digraph { node [duration=3] a [time=9] b }").is("a:9 b:3");
        rivals: read("digraph { a [duration=3, time=9] }").asks("is the duration").answer("--column duration=time").with("--column weight=").is("a:9");
        unknown_attribute: read("digraph { a; b [gate=a] }").asks("link the jobs").answer("--column predecessors=gate").is("a b<a");
        size: read("digraph { a [size=7] b [size=2] }").asks("is the duration").answer("--column duration=size").is("a:7 b:2");
        gap: read("digraph { a [duration=3] a -> b }").asks("has no duration").answer("--default-duration 0").is("a:3 b:0<a");
        invisible: timed("x [style=invis] a -> x -> b").asks("hidden").answer("--skip-rows 1").is("a b<a");
        times_beside: read(r#"digraph { 1 [label="cc main.c"] 2 [label=link] 1 -> 2 }"#).beside("id,duration\ncc,3\nlink,2\n").with("--forward-edges").is("1:3 2:2<1");
    }
}

mod edges {
    use super::*;

    const CLUSTER: &str = "subgraph cluster_x { a b }";

    cases! {
        either_way: read("digraph { a -> b }").asks("from a to b").answer("--reverse-edges").is("a<b b");
        either_way_with_times_beside: read("digraph { a -> b }").beside("id,duration\na,2\nb,3\n").answer("--forward-edges").is("a:2 b:3<a");
        either_way_when_all_say_more: read("digraph { a -> b [colour=red] }").asks("from a to b");
        weights_vouch: read("digraph { node [weight=2] a -> b }").is("a*2 b*2<a");
        reversed_by_choice: timed("a -> b -> c [x=y] c -> d").with("--reverse-edges").is("a<b b<c c<d d");
        drawing: timed("a -> b [color=red, style=bold, weight=5, minlen=2, dir=forward]").is("a b<a");
        back: read("digraph { edge [dir=back] a -> b }").asks("dir=back").answer("--link-kind dir=back=reverse").is("a<b b");
        back_beside_a_direction: timed("a -> b [dir=back]").with("--forward-edges").asks("dir=back");
        both: timed("a -> b [dir=both]").asks("dir=both").answer("--link-kind dir=both=none").is("a b");
        undirected: read("graph { a -- b }").asks("undirected").answer("--link-kind undirected=forward").is("a b<a");
        invisible: timed("a -> b [style=invis]").asks("invis").answer("--link-kind style=invis=none").is("a b");
        dashed: timed("a -> b [style=dashed] a -> c").asks("dashed").answer("--link-kind style=dashed=none").is("a b c<a");
        dashed_like_the_others: timed("a -> b [style=dashed]").answer("--forward-edges").is("a b<a");
        dashed_and_back: timed("edge [dir=back] a -> b -> c [style=dashed] a -> c").with("--link-kind style=dashed=none --link-kind dir=back=reverse").is("a<c b c");
        no_constraint: timed("a -> b [constraint=false]").asks("constraint=false");
        label_that_needs: timed(r#"a -> b [label="depends on"]"#).asks("depends on").answer("--reverse-edges").is("a<b b");
        label_on_no_list: timed("a -> b [label=braucht] b -> c [xlabel=speist]").asks("braucht").answer("--link-kind braucht=reverse").answer("--link-kind speist=forward").is("a<b b c<b");
        label_that_agrees: timed(r#"a -> b [label=then] b -> c [label="out/data.csv"]"#).is("a b<a c<b");
        label_that_sets_no_order: timed("a -> b [label=related]").with("--forward-edges").is("a b");
        many_labels: timed(&String::from_iter(('a'..='z').map(|it| format!("x -> y [label=k{it}] ")))).asks("change what a link means");
        lag: timed("a -> b [lag=2]").asks("lag").answer("--ignore-lags").is("a b<a");
        start_to_start: timed("a -> b [type=SS]").asks("finish-to-start");
        duration: timed("a [duration=4] a -> b [duration=2]").asks("have numbers").answer("--column ignore=edge.duration").is("a:4 b<a");
        time_with_a_unit: timed(r#"a -> b [duration="2 days"]"#).asks("have numbers");
        from_a_cluster: timed(&format!("a -> c [ltail=cluster_x] {CLUSTER}")).is("a c<a,b b");
        to_a_cluster: timed(&format!("{CLUSTER} c -> a [lhead=cluster_x]")).is("a<c b<c c");
        inside_a_cluster: timed(&format!("{CLUSTER} a -> b [lhead=cluster_x]")).is("a b<a");
        a_cluster_in_place_of_a_node: timed(&format!("{CLUSTER} cluster_x -> c")).is("a b c<a,b");
        a_job_named_like_a_cluster: timed(&format!("{CLUSTER} cluster_x [duration=2] cluster_x -> c")).is("a b cluster_x:2 c<cluster_x");
    }
}

mod ninja {
    use super::*;

    const GRAPH: &str = include_str!("../../../examples/formats/ninja.dot");
    const LOG: &str = "# ninja log v6\n0\t99\t1\tmain.o\tf\n0\t7\t1\tparse.c\te\n0\t7\t1\tparse.h\te\n7\t10\t1\tmain.o\tf\n7\t12\t1\tparse.o\ta\n12\t14\t1\tcalc\tb\n0\t5\t1\tgone.o\tc\n";
    const TIMED: &str = "calc:2<main.o,parse.o parse.o:5<parse.c main.o:3<parse.c parse.c:7";

    cases! {
        alone: read(GRAPH).is("calc<main.o,parse.o parse.o<parse.c main.o<parse.c parse.c");
        with_its_log: read(GRAPH).beside(LOG).is(TIMED);
        with_the_log_of_a_killed_build: read(GRAPH).beside(format!("{LOG}14\t1")).is(TIMED);
        with_a_command_that_never_ran: read(GRAPH).beside(LOG.replace("calc", "old")).asks("`calc` has no duration").answer("--default-duration 5 ms").is(&TIMED.replace("calc:2", "calc:5"));
        with_the_log_of_another_build: read(GRAPH).beside("# ninja log v5\n0\t5\t1\tx\tc\n").asks("the right one");
        with_a_broken_log: read(GRAPH).beside(LOG.replace("0\t99", "x")).stops("no line of Ninja's log");
        by_output_and_rule: read(GRAPH).beside("id,duration\nparse.h,7\ncc,3\nparse.o,5\nlink,2\nmain.c,9\n").is(TIMED);
        with_a_weight_on_a_phony: read(GRAPH).beside("id,weight\nall,5\n").with("--default-weight 0").is("all:0*5<calc calc*0<main.o,parse.o parse.o*0<parse.c main.o*0<parse.c parse.c*0");
        node_for_node: assert_eq!(read(GRAPH).with("--input-format dot").jobs().instance().len(), 11);
        log_alone: read(LOG).stops("--jobs .ninja_log");
        namesake: read("digraph ninja { a -> b }").asks("from a to b");
    }
}

mod snakemake {
    use super::*;

    const HALF_DONE: &str = r#"digraph snakemake_dag { 0 [label="all"] 1 [label="sort", style="rounded"]
        2 [label="get\ns: A", style="rounded,dashed"] 3 [label="get\ns: B"] 1 -> 0  2 -> 1  3 -> 1 }"#;
    const INHERITED: &str = r#"digraph snakemake_dag { 0 [label="all"] 1 [label="sort"] 2 [label="map\ns: A"]
        3 [label="sort"] 4 [label="map\ns: B"] 5 [label="index\ng: x"] 5 -> 2 -> 1 -> 0  5 -> 4 -> 3 -> 0 }"#;

    cases! {
        dashed_jobs_are_done: read(HALF_DONE).beside("id,duration\nget,10\nsort,3\nall,0\n").is("all:0<sort sort:3<get s: B get s: B:10");
        numbers_are_no_names: read(HALF_DONE).beside("no,name,duration\n0,get s: B,10\n1,all,2\n3,sort,3\n").is("all:2<sort sort:3<get s: B get s: B:10");
        an_answer_may_have_the_numbers: assert_eq!(read(HALF_DONE).jobs().get("1"), read(HALF_DONE).jobs().find("sort").ok());
        inherited_wildcards: read(INHERITED).beside("rule,duration\nall,1\nindex,1\nmap,1\nsort,5\nsort s: B,50\n").is("all<sort s: A,sort s: B sort s: A:5<map s: A map s: A<index g: x sort s: B:50<map s: B map s: B<index g: x index g: x");
        all_wildcards: assert!(read(INHERITED).jobs().get("sort g: x s: B").is_some());
        namesakes: read("digraph snakemake_dag { 0 [label=a] 1 [label=a] }").is("a a #2");
        node_for_node: read(HALF_DONE).with("--input-format dot").is("0<1 1<2,3 2 3");
        nothing_to_do: read(r#"digraph snakemake_dag { 0 [label="all", style="dashed"] }"#).is("");
    }
}

mod other_tools {
    use super::*;

    const TERRAFORM: &str = r#"digraph G { rankdir = "RL"; node [shape = rect, fontname = "sans-serif"]; "x.vm" -> "x.net" }"#;
    const CMAKE: &str = r#"digraph "p" { node [fontsize = "12"];
        subgraph clusterLegend { legendNode0 [label = "Executable", shape = egg]; legendNode1 [label = "Static Library"]; legendNode0 -> legendNode1 [style = invis] }
        "node0" [label = "app", shape = egg]; "node1" [label = "headers", shape = pentagon]; "node2" [label = "lib\n(p::lib)", shape = octagon];
        "node3" [label = "Z::Z", shape = doubleoctagon]; "node0" -> "node1" -> "node2" -> "node3" [style = dashed] }"#;

    cases! {
        terraform: read(TERRAFORM).is("x.vm<x.net x.net").notes("Terraform");
        terraform_with_its_direction: read(TERRAFORM).with("--reverse-edges").is("x.vm<x.net x.net");
        terraform_with_the_opposite: read(TERRAFORM).with("--forward-edges").asks("the opposite").answer("--input-format dot").is("x.vm x.net<x.vm");
        terraform_node_for_node: read(TERRAFORM).with("--input-format dot").is("x.vm<x.net x.net");
        terraform_plan: read(r#"digraph { "[root] x.vm (expand)" [shape=box] "[root] x.vm (expand)" -> "[root] var.n" }"#).is("[root] x.vm (expand)<[root] var.n [root] var.n:0*0");
        any_graph_from_right_to_left: read(r#"digraph G { rankdir = "RL"; "a.c" -> "a.o" }"#).asks("from a to b");
        any_rooted_graph: read(r#"digraph { "[root] a" -> "[root] b" }"#).asks("from a to b");
        turborepo: read(r#"digraph { "[root] a#x" -> "[root] b#x" -> "[root] ___ROOT___" }"#).beside("task,duration\na#x,2\nb#x,3\n").is("[root] a#x:2<[root] b#x [root] b#x:3").notes("Turborepo");
        cmake: read(CMAKE).beside("id,duration\napp,2\nlib,5\n").is("node0:2<node1 node1:0*0<node2 node2:5<node3 node3:0*0");
        cmake_node_for_node: read(CMAKE).with("--input-format dot").is("node0<node1 node1<node2 node2<node3 node3");
        cmake_target: read(r#"digraph "app" { node [fontsize = "12"]; "node0" [shape = egg]; "node1" [shape = octagon]; "node0" -> "node1" }"#).is("node0<node1 node1");
        old_cmake: read(r#"digraph "GG" { node [fontsize = "12"]; "node0" [shape = house]; "node1" [shape = diamond]; "node0" -> "node1" }"#).is("node0<node1 node1");
        any_numbered_boxes: read("digraph { node [fontsize=12, shape=box] node0 -> node1 }").asks("from a to b");
        any_legend: read("digraph { subgraph clusterLegend { key } a -> b }").asks("from a to b");
        bazel: read(r#"digraph mygraph { "//:app" -> "//:a\n//:b" -> "//:c" -> "//:c" }"#).is("//:app<//:a,//:b //:a<//:c //:b<//:c //:c");
        bazel_cut_short: read(r#"digraph mygraph { "//:app" -> "//:a\n...and 7 more items" }"#).stops("--nograph:factored").asks("factored");
        nextflow: read(r#"digraph "dag" { v0 [label="A"]; v1 [shape=circle,label="",fixedsize=true,width=0.1]; v2 [label="B"]; v3 [shape=point]; v0 -> v1 -> v2 -> v3 [label="reads"] }"#).is("v0 v2<v0");
    }
}

mod lists {
    use super::*;

    cases! {
        pairs: read("a b\nb c\n").is("a b<a c<b");
        arrows: read("a -> b\nc -> d\n").is("a b<a c d<c");
        header: read_named("g.edges", "target source\na b\n").is("a<b b");
        adjacency: read_named("g.adjlist", "# made by hand\na b c\nd\n").is("a b<a c<a d");
        networkx: read("a b {}\nb c {'colour': 'red'}\n").is("a b<a c<b");
        numbered_adjacency: read_named("g.adjlist", "1 2 3\n2 3 4\n").is("1 2<1 3<1,2 4<2");
        adjacency_on_several_lines: read_named("g.adjlist", "a 1\nb {}\nb 0\n").stops("two jobs");
        weighted: read_named("g.edgelist", "a b 2\nb c\n").asks("have numbers").answer("--column ignore=weight").is("a b<a c<b");
        jobs_between_events: read_named("g.edgelist", "a b 2\nb c 3\n").answer("--column from=from --column to=to --column duration=weight").is("1:2 2:3<1");
        header_that_needs: read("task needs\na b\nb c\n").is("a<b b<c c");
        unknown_header: read_named("g.edges", "left right\n1 2\n").asks("a header").answer("--header-line 1").is("1 2<1");
        job_without_links: read_named("g.edges", "a a\nb c\n").is("a b c<b");
        comments_and_semicolons: read("% by hand\na -> b; # first\nb --> c;\n").is("a b<a c<b");
        chain: read_named("g.edges", "a -> b -> c\n").stops("two jobs");
        makefile: read_named("g.edges", "a: b\n").stops("two jobs");
        numbers: read("1 2\n2 3\n1 4\n").answer("--input-format edges").is("1 2<1 3<2 4<1");
        reversed: read("a b\nb c\n").with("--reverse-edges").is("a<b b<c c");
        times_beside: read("a b\nb c\n").beside("id,duration\na,2\nb,3\nc,4\nd,5\n").is("a:2 b:3<a c:4<b d:5");
    }
}

mod projects {
    use super::*;

    const PSPLIB: &str = include_str!("../../../examples/formats/shed.sm");
    const PATTERSON: &str = include_str!("../../../examples/formats/shed.rcp");

    cases! {
        both_agree: read(PSPLIB).is(&support::summary(&read(PATTERSON).jobs()));
        records_span_lines: read("\n4 1\n 3\n0 0 2 2\n3\n5 1 1 4 2 1 1\n4\n0 0 0").is("1:0*0 2:5<1 3:2<1 4:0*0<2,3").notes("resources are ignored");
        count_too_high: read_named("p.rcp", "4000000000 1\n3\n0 0 0").stops("is missing");
        count_too_low: read_named("p.rcp", "1 0\n0 0 5").stops("more after the last job");
        unknown_successor: read_named("p.rcp", "1 0\n0 1 7").stops("there is no job 7");
        several_modes: read(PSPLIB.replace("   3        1 ", "   3        3 ")).stops("3 modes");
    }
}
