//! JSON and DOT, and telling them from tables.

use insta::assert_snapshot;

use crate::support::{cases, columns, read, read_with};

const DEPENDENCIES: &str = r#"{"jobs": [{"id": "a"}, {"id": "b"}], "dependencies": [["a", "b"]]}"#;
const ADJACENCY: &str = r#"{"a": ["b"], "b": []}"#;

cases! {
    keyed: read(r#"{"a": {"size": 2}, "tasks": {"size": 3, "depends": ["a"]}}"#).is("a:2 tasks:3<a");
    keyed_under_a_key: read(r#"{"version": 2, "jobs": {"a": {"duration": 2}, "b": {"needs": "a"}}}"#).warns("a:2 b<a", "without a duration");
    keyed_under_any_key: read(r#"{"result": {"a": {"vsize": 2, "fees": {"base": 0.5}}}}"#).is("a:2*0.5");
    mempool: read(r#"{"a": {"size": 2, "time": 1770000000, "fee": 1}}"#).stops("could be the duration");
    wrapped: read(r#"{"project": {"name": "x", "tasks": [{"id": "a"}]}}"#).is("a");
    list_under_any_key: read(r#"{"work": [{"name": "a"}, {"name": "b", "after": "a"}]}"#).is("a b<a");
    lines: read("{\"id\": \"a\"}\n{\"id\": \"b\", \"needs\": [\"a\"]}\n").is("a b<a");
    columns_as_lists: read(r#"{"id": ["a", "b"], "duration": [2, 3], "needs": [[], ["a"]]}"#).is("a:2 b:3<a");
    columns_of_pandas: read(r#"{"id": {"0": "a", "1": "b"}, "duration": {"0": 2, "1": 3}}"#).is("a:2 b:3");
    columns_by_index: read(r#"{"duration": {"a": 2, "b": 3}, "weight": {"b": 5, "a": 4}}"#).is("a:2*4 b:3*5");
    adjacency: read(ADJACENCY).stops("--column predecessors=values");
    adjacency_settled: read_with(columns(&["predecessors=values"]), ADJACENCY).is("a<b b");
    pairs: read(r#"[["a", "b"], ["b", "c"]]"#).is("a b<a c<b");

    names_and_numbers: read(r#"[["a", 3], ["b", 1]]"#).stops("expected an object");
    rows_under_their_index: read(r#"{"0": {"id": "a"}, "1": {"id": "b", "needs": ["a"]}}"#).is("a b<a");
    keyed_in_a_wrapper: read(r#"{"graph": {"directed": true, "nodes": {"a": {"duration": 2}, "b": {"duration": 3}}, "edges": [{"source": "a", "target": "b"}]}}"#).is("a:2 b:3<a");
    phases: read(r#"{"phases": [{"name": "p", "tasks": [{"id": "a", "duration": 2}]}, {"name": "q", "needs": "p", "tasks": [{"id": "b", "duration": 3}]}]}"#).is("a:2 b:3<a");
    subtasks_with_links: read(r#"[{"id": "p", "duration": 5, "subtasks": [{"id": "a", "duration": 2}, {"id": "b", "duration": 3, "needs": ["a"]}]}, {"id": "c", "duration": 1, "needs": ["p"]}]"#).is("a:2 b:3<a c<a,b");
    steps_of_a_job: read(r#"[{"id": "p", "duration": 5, "weight": 2, "subtasks": [{"name": "a", "duration": 2}]}]"#).is("p:5*2");
    tree_of_networkx: read(r#"{"id": "a", "duration": 3, "children": [{"id": "b", "duration": 1}]}"#).stops("no `jobs`");
    objects_of_neighbours: read(r#"{"a": {"b": {}}, "b": {}}"#).stops("named after a job");
    links_by_a_second_id: read(r#"[{"id": "101", "key": "A-1"}, {"id": "102", "key": "A-2", "needs": ["A-1"]}]"#).is("101 102<101");
    api_of_jira: read(r#"{"issues": [{"id": "101", "key": "A-1", "fields": {"issuelinks": [{"outwardIssue": {"key": "A-2"}}]}}, {"id": "102", "key": "A-2"}]}"#).stops("outwardIssue.key");

    node_link: read(r#"{"directed": true, "multigraph": false, "graph": {}, "nodes": [{"duration": 2, "id": "a"}, {"duration": 3, "id": "b"}], "edges": [{"source": "b", "target": "a"}]}"#).is("a:2<b b:3");
    node_link_of_tuples: read(r#"{"nodes": [{"id": [0, 1]}, {"id": [0,2]}], "links": [{"source": [0,1], "target": [0, 2], "key": 0}]}"#).is("[0,1] [0,2]<[0,1]");
    node_link_by_position: read(r#"{"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": 1, "target": 0}]}"#).is("a<b b");
    node_link_undirected: read(r#"{"directed": false, "nodes": [{"id": 1}], "links": []}"#).stops("no direction");
    node_link_with_a_lag: read(r#"{"nodes": [{"id": 1}, {"id": 2}], "links": [{"source": 1, "target": 2, "lag": 3}]}"#).stops("with a lag");
    node_link_with_a_stray_end: read(r#"{"nodes": [{"id": 1}], "links": [{"source": 1, "target": 2}]}"#).stops("no job `2`");
    cytoscape: read(r#"{"elements": {"nodes": [{"data": {"id": "a"}}, {"data": {"id": "b"}}], "edges": [{"data": {"source": "a", "target": "b"}}]}}"#).is("a b<a");
    adjacency_of_networkx: read(r#"{"nodes": [{"id": 0}, {"id": 1}], "adjacency": [[{"id": 1}], []]}"#).stops("may hold links");
    precedences: read(r#"{"precedences": [["b", "a"]], "jobs": [{"id": "a"}, {"id": "b"}]}"#).is("a<b b");
    pairs_without_a_direction: read(DEPENDENCIES).stops("--column successors=dependencies");
    those_settled: read_with(columns(&["predecessors=dependencies"]), DEPENDENCIES).is("a<b b");
    links_keyed_by_id: read(r#"{"jobs": ["a", "b"], "dependencies": {"b": ["a"]}, "durations": {"a": 2, "b": 3}}"#).is("a:2 b:3<a");
    unknown_member: read(r#"{"jobs": ["a", "b"], "rules": [{"p": "a", "q": "b"}]}"#).stops("--column ignore=rules");
    links_in_strings: read(r#"{"jobs": ["a", "b"], "rules": ["a->b"]}"#).stops("may hold links");
    links_deep_in_a_member: read(r#"{"jobs": ["a", "b"], "settings": {"order": {"b": ["a"]}}}"#).stops("may hold links");
    matrix: read(r#"{"jobs": ["a", "b"], "m": [[0, 1], [0, 0]]}"#).stops("may hold links");
    link_with_one_end: read(r#"{"nodes": ["a", "b"], "edges": [{"source": "a", "target": "b"}, {"target": "a"}]}"#).warns("a b<a", "one end");
    list_of_ids: read(r#"{"jobs": [{"id": "a"}, {"id": "b"}], "sequence": ["b", "a"]}"#).warns("a b", "sets no order");
    milestones_beside_the_jobs: read(r#"{"tasks": [{"id": "a"}], "milestones": [{"id": "m", "needs": ["a"]}]}"#).stops("more jobs");
    numbers_beside_the_jobs: read(r#"{"tasks": [{"id": "a"}], "scores": [{"task": "a", "weight": 4}]}"#).stops("more of their numbers");
    numbers_of_more_jobs: read(r#"{"jobs": [{"id": "a"}], "weights": {"a": 5, "gone": 3}}"#).warns("a*5", "no job `gone`");
    harmless_members: read(r#"{"time_unit": "h", "owners": ["x"], "window": [[0, 9]], "jobs": [{"id": "a", "duration": 2}, {"id": "b", "duration": "30 min"}]}"#).is("a:120 b:30");
    unknown_key: read(r#"[{"id": "a"}, {"id": "b", "gate": ["a"]}]"#).stops("--column predecessors=gate");
    unknown_nested_key: read(r#"[{"id": "a"}, {"id": "b", "spec": {"gates": [{"on": "a"}]}}]"#).stops("--column predecessors=spec.gates.on");
    links_as_objects: read(r#"[{"id": "a"}, {"id": "b", "needs": [{"task": "a", "type": "FS"}]}, {"id": "c", "needs": {"b": true}}]"#).is("a b<a c<b");
    link_object_with_a_lag: read(r#"[{"id": "a"}, {"id": "b", "needs": [{"id": "a", "lag": 2}]}]"#).stops("with a lag");
    answer_in_place_of_jobs: read(r#"{"cost": 1, "schedule": [{"id": "a", "start": 0}]}"#).stops("no `jobs`");
    list_of_durations: read(r#"[{"id": "a", "duration": [1, 2]}]"#).stops("not a number");
    key_that_is_not_there: read_with(columns(&["weight=fee"]), r#"[{"id": "a"}]"#).stops("no key `fee`");

    json_after_a_comment: read("// id, duration\n/* x */ {\"jobs\": [{\"id\": \"a//b\"} // last\n]}").is("a//b");
    json_in_a_fence: read("Here is the plan:\n```json\n[{\"id\": \"a\"}]\n```\n").warns("a", "outside the JSON");
    json_in_a_script: read("const jobs = [{\"id\": \"a\"},\n];").stops("JSON");
    python_dictionaries: read("[{'id': 'a'}]").stops("not valid JSON");
    yaml: read("jobs:\n  - id: a\n  - id: b\n").stops("YAML");
    json_in_a_cell: read("id,notes\na,\"x\n{\"\"k\"\": 1}\"\n").is("a");
    graph_after_a_line: read("Building DAG of jobs...\nname\ndigraph { a -> b }").warns("a b<a", "outside the `digraph`");
    graph_in_a_fence: read("```dot\ndigraph { a -> b }\n```\n").is("a b<a");
    graph_on_a_stray_line: read("name\nok: digraph {\na -> b\n}").stops("digraph");
    edge_before_a_graph: read("c -> a\ndigraph { a -> b }").stops("outside the `digraph`");

    subgraph_names_are_local: read("digraph { subgraph x { subgraph s { a } } subgraph y { subgraph s { b } -> c } }").is("a b c<b");
    subgraph_opened_again: read("digraph { subgraph s { a } subgraph s { b } -> c }").is("a b c<a,b");
    defaults_of_a_subgraph: read("digraph { node [duration=1, weight=1] subgraph s { node [weight=3] a } node [duration=2, weight=5] subgraph s { b } subgraph t { subgraph s { c } } }").is("a*3 b:2*3 c:2*5");
    rival_attributes: read("digraph { a [duration=3, time=9] b [time=2] }").warns("a:3 b:2", "not from `time`");
    own_attribute_beats_a_default: read("digraph { node [duration=3] a [time=9] b }").is("a:9 b:3");
    attributes_named_like_columns: read("digraph { a [duration_min=30, value=2, size=7] b [duration_min=5, value=1, after=a] }").is("a:30*2 b:5<a");
    unknown_attribute: read("digraph { a; b [gate=a] }").stops("--column predecessors=gate");
}

#[test]
fn a_long_default_attribute_is_read_once() {
    let nodes: String = (0..20_000).map(|node| format!("n{node} ")).collect();
    let (zeros, words) = ("0".repeat(200_000), "q ".repeat(100_000));
    let graph = format!(
        "digraph {{ node [duration=\"{zeros}2\", label=\"{words}\", remark=\"{words}\", name=\"{words}\"] {nodes} }}"
    );
    let outcome = read(&graph);
    let instance = outcome.jobs().instance();
    assert!(instance.len() == 20_000 && instance.jobs().all(|job| instance.duration(job) == 2));
}

#[test]
fn messages() {
    let files =
        [DEPENDENCIES, ADJACENCY, "jobs:\n  - id: a\n", "Using 4 cores\ndigraph { a -> b }"];
    assert_snapshot!(files.map(|file| read(file).said()).join("\n"));
}
