//! The graphs of other programs, as those mean them.

use insta::assert_snapshot;
use wct_io::{InputFormat, Reader};

use crate::support::{beside, cases, read, read_with};

const NINJA: &str = include_str!("../../../../examples/formats/ninja.dot");
const LOG: &str = "# ninja log v6\n0\t99\t1\tmain.o\tf\n0\t7\t1\tparse.c\te\n0\t7\t1\tparse.h\te\n7\t10\t1\tmain.o\tf\n7\t12\t1\tparse.o\ta\n12\t14\t1\tcalc\tb\n0\t5\t1\tgone.o\tc\n";
const SNAKEMAKE: &str = r#"digraph snakemake_dag { 0 [label="all"] 1 [label="sort", style="rounded"]
    2 [label="fetch\ns: A", style="rounded,dashed"] 3 [label="fetch\ns: B"] 1 -> 0  2 -> 1  3 -> 1 }"#;
const TERRAFORM: &str = r#"digraph G { rankdir = "RL"; node [shape = rect, fontname = "sans-serif"]; "x.vm" -> "x.net" }"#;
const BAZEL: &str = r#"digraph mygraph { "//:app" -> "//:a\n//:b" -> "//:c" }"#;

fn literal() -> Reader {
    Reader::new().format(InputFormat::Dot)
}

fn trace(tasks: &str) -> String {
    format!(r#"{{"workflow": {{"tasks": [{tasks}]}}}}"#)
}

cases! {
    ninja: read(NINJA).is("calc<main.o,parse.o parse.o<parse.c main.o<parse.c parse.c");
    ninja_with_its_log: read_with(beside(LOG), NINJA).is("calc:2<main.o,parse.o parse.o:5<parse.c main.o:3<parse.c parse.c:7");
    ninja_by_output_and_rule: read_with(beside("id,duration\nparse.h,7\ncc,3\nlink,2\nmain.c,9\n"), NINJA).is("calc:2<main.o,parse.o parse.o:3<parse.c main.o:3<parse.c parse.c:7");
    ninja_with_a_weight_on_a_phony: read_with(beside("id,weight\nall,5\n").default_weight("0"), NINJA).is("all:0*5<calc calc*0<main.o,parse.o parse.o*0<parse.c main.o*0<parse.c parse.c*0");
    ninja_node_for_node: assert_eq!(read_with(literal(), NINJA).jobs().instance().len(), 11);
    ninja_log_alone: read(LOG).stops("--jobs .ninja_log");

    snakemake: read_with(beside("id,duration\n1,99\nfetch,10\nsort,3\nall,0\n"), SNAKEMAKE).warns("0:0<1 1:3<3 3:10", "1 row: `1`");
    snakemake_by_wildcard: read_with(beside("no,name,duration\n0,fetch s: B,10\n1,all,2\n3,sort,3\n"), SNAKEMAKE).is("0:2<1 1:3<3 3:10");
    snakemake_node_for_node: read_with(literal(), SNAKEMAKE).is("0<1 1<2,3 2 3");
    snakemake_with_nothing_to_do: read(r#"digraph snakemake_dag { 0 [label="all", style="dashed"] }"#).is("");

    terraform: read(TERRAFORM).is("x.vm<x.net x.net");
    terraform_with_the_flag: read_with(Reader::new().reverse_edges(true), TERRAFORM).is("x.vm<x.net x.net");
    terraform_node_for_node: read_with(literal(), TERRAFORM).warns("x.vm x.net<x.vm", "add --reverse-edges");
    any_graph_from_right_to_left: read(r#"digraph G { rankdir = "RL"; "a.c" -> "a.o" }"#).is("a.c a.o<a.c");
    cmake_target: read(r#"digraph "app" { node [fontsize = "12"]; "node0" [shape = egg]; "node1" [shape = octagon]; "node0" -> "node1" }"#).is("node0<node1 node1");
    old_cmake: read(r#"digraph "GG" { node [fontsize = "12"]; "node0" [shape = house]; "node1" [shape = diamond]; "node0" -> "node1" }"#).is("node0<node1 node1");
    bazel: read(BAZEL).is("//:app<//:a,//:b //:a<//:c //:b<//:c //:c");
    bazel_cut_short: read(r#"digraph mygraph { "//:app" -> "//:a\n...and 7 more items" }"#).stops("--nograph:factored");

    files_link_tasks: read(&trace(r#"{"name": "use", "runtime": 2, "files": [{"name": "x", "link": "input"}]}, {"name": "make", "runtime": 9, "files": [{"name": "x", "link": "output"}]}"#)).is("use:2<make make:9");
    workflow_that_is_no_trace: read(&trace(r#"{"id": "a", "duration": 5}, {"id": "b", "duration": 2, "depends_on": ["a"]}"#)).is("a:5 b:2<a");
    trace_with_a_foreign_key: read(r#"{"schemaVersion": "1.4", "workflow": {"tasks": [{"name": "a", "runtime": 2, "weight": 3}]}}"#).warns("a:2", "`weight` is no key");
    names_repeat: read(&trace(r#"{"name": "n", "id": "1", "runtime": 2}, {"name": "n", "id": "2", "runtime": 3, "parents": ["1"]}"#)).is("1:2 2:3<1");
    files_tell_namesakes_apart: read(&trace(r#"{"name": "n", "runtime": 2}, {"name": "n", "runtime": 3, "files": [{"name": "x", "link": "output"}]}, {"name": "z", "runtime": 4, "parents": ["n"], "files": [{"name": "x", "link": "input"}]}"#)).is("n:2 n#2:3 z:4<n#2");
    nothing_tells_them_apart: read(&trace(r#"{"name": "n", "id": "1"}, {"name": "n", "id": "2"}, {"name": "z", "id": "3", "parents": ["n"]}"#)).stops("several tasks");
}

#[test]
fn messages() {
    let outcomes = [read_with(beside(LOG), NINJA), read(SNAKEMAKE), read(TERRAFORM), read(BAZEL)];
    assert_snapshot!(outcomes.map(|outcome| outcome.said()).join("\n"));
}
