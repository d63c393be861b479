//! JSON: its shapes, links that are objects, the members beside the jobs, WfFormat and dbt.

mod support;

use support::{Case, cases, read};

/// The jobs a and b, and `rest` beside them.
fn beside(rest: &str) -> Case {
    read(format!(r#"{{"jobs": [{{"id": "a"}}, {{"id": "b"}}], {rest}}}"#))
}

/// The jobs a, b and c, with `keys` in the last.
fn inside(keys: &str) -> Case {
    read(format!(r#"[{{"id": "a", "name": "Ay"}}, {{"id": "b"}}, {{"id": "c", {keys}}}]"#))
}

// Shapes.
cases! {
    list: read(r#"[{"id": 1, "duration": 0.1, "weight": 1e3}, {"id": "b", "duration": "2", "weight": 1.200, "needs": [1], "colour": "red"}]"#).is("1:0.1*1000 b:2*1.2<1");
    example: read(include_str!("../../../examples/formats/site.json")).is("fetch:4*0 css*0 js:3*0 bundle*0<css,js pages:2*10<bundle,fetch search:5*2<fetch");
    escapes: read(r#"[{"id": "\u00e9, x"}, {"id": "b", "n\u0065eds": ["é, x"], "notes": "\ud800"}]"#).is("é, x b<é, x");
    lines: read("{\"id\": \"a\"}\n{\"id\": \"b\", \"needs\": [\"a\"]}\n").is("a b<a");
    no_keys: read("[{}, {}]").is("1 2");
    one_line: read(r#"{"id": "a", "duration": 3}"#).is("a:3");
    keyed: read(r#"{"a": {"size": 2}, "tasks": {"size": 3, "depends": ["a"]}}"#).is("a:2 tasks:3<a");
    keyed_under_a_key: read(r#"{"version": 2, "jobs": {"a": {"duration": 2}, "b": {"needs": "a"}}}"#).asks("has no duration").answer("--default-duration 1").is("a:2 b<a");
    keyed_under_any_key: read(r#"{"result": {"a": {"vsize": 2, "fees": {"base": 0.5}}}}"#).is("a:2*0.5");
    rival_keys: read(r#"{"a": {"size": 2, "time": 1770000000, "fee": 1}}"#).asks("is the duration");
    wrapped: read(r#"{"project": {"name": "x", "tasks": [{"id": "a"}]}}"#).is("a");
    list_under_any_key: read(r#"{"work": [{"name": "a"}, {"name": "b", "after": "a"}]}"#).is("a b<a");
    columns_as_lists: read(r#"{"id": ["a", "b"], "duration": [2, 3], "needs": [[], ["a"]]}"#).is("a:2 b:3<a");
    columns_of_pandas: read(r#"{"id": {"0": "a", "1": "b"}, "duration": {"0": 2, "1": 3}}"#).is("a:2 b:3");
    columns_by_index: read(r#"{"duration": {"a": 2, "b": 3}, "weight": {"b": 5, "a": 4}}"#).is("a:2*4 b:3*5");
    columns_of_two_lengths: read(r#"{"id": ["a", "b"], "duration": [2]}"#).stops("this list has 1 item");
    rows_under_their_index: read(r#"{"0": {"id": "a"}, "1": {"id": "b", "needs": ["a"]}}"#).is("a b<a");
    map_to_lists: read(r#"{"a": ["b"], "b": ["c"]}"#).asks("`values` link").answer("--column predecessors=values").is("a<b b<c c");
    map_to_other_names: read(r#"{"a": ["x"], "b": ["y"]}"#).asks("`values` link").answer("--column successors=values").is("a b x<a y<b");
    map_under_a_key: read(r#"{"tasks": {"a": ["b"], "b": []}}"#).asks("`values` link");
    map_with_a_job_called_items: read(r#"{"build": ["items"], "items": ["x"]}"#).asks("`values` link");
    keyed_with_steps: read(r#"{"build": {"steps": [{"name": "x"}]}, "test": {"needs": "build"}}"#).is("build test<build");
    map_to_names: read(r#"{"a": "b", "b": "c"}"#).asks("`values` link");
    map_to_numbers: read(r#"{"a": 2, "b": 3}"#).asks("is the duration").answer("--column duration=values").is("a:2 b:3");
    map_of_durations_beside: read("id\na\nb\n").beside(r#"{"a": 2, "b": 3}"#).is("a:2 b:3");
    map_to_neighbours: read(r#"{"a": {"b": {}}, "b": {}}"#).asks("hold links").answer("--column successors=values.to").is("a b<a");
    pairs: read(r#"[["a", "b"], ["b", "c"]]"#).asks("from a to b").answer("--forward-edges").is("a b<a c<b");
    only_edges: read(r#"{"edges": [["a", "b"], ["b", "c"]]}"#).is("a b<a c<b");
    only_dependencies: read(r#"{"dependencies": [{"from": "a", "to": "b"}]}"#).asks("from a to b").answer("--reverse-edges").is("a<b b");
    only_links_with_numbers: read(r#"{"edges": [["a", "b"]], "durations": {"a": 2, "b": 3}}"#).asks("`durations`").answer("--join durations").is("a:2 b:3<a");
    time_unit: read(r#"{"time_unit": "h", "owners": ["x"], "window": [[0, 9]], "jobs": [{"id": "a", "duration": 2}, {"id": "b", "duration": "30 min"}]}"#).is("a:120 b:30");
    amounts_with_units: read(r#"[{"id": "a", "duration": {"value": 2, "unit": "h"}}, {"id": "b", "duration": {"value": 30, "unit": "min"}}]"#).is("a:120 b:30");
    reversed_beside_a_list: inside(r#""needs": ["a"], "tags": [{"name": "x"}]"#).with("--reverse-edges").is("a<c b c");
}

// Faults.
cases! {
    names_and_numbers: read(r#"[["a", 3], ["b", 1]]"#).stops("expected an object");
    tree_of_networkx: read(r#"{"id": "a", "duration": 3, "children": [{"id": "b", "duration": 1}]}"#).stops("no `jobs`");
    answer_in_place_of_jobs: read(r#"{"cost": 1, "schedule": [{"id": "a", "start": 0}]}"#).stops("no `jobs`");
    list_of_durations: read(r#"[{"id": "a", "duration": [1, 2]}]"#).stops("[1, 2]");
    fault_in_a_line: read("{\"id\": \"a\"}\n{\"id\": \"b\"}\n{\"id\" \"c\"}\n").stops("line 3: this is not valid JSON");
    python_dictionaries: read("[{'id': 'a'}]").stops("not valid JSON");
    unclosed_lists: read("[".repeat(100_000)).stops("not valid JSON");
    deep_value: inside(&format!(r#""notes": {}{}"#, "[".repeat(100_000), "]".repeat(100_000))).is("a b c");
    deep_subtasks: read(format!("[{}{}]", r#"{"id": "a", "tasks": ["#.repeat(40), "]}".repeat(40))).stops("more than 32 deep");
    after_a_comment: read("// id, duration\n/* x */ {\"jobs\": [{\"id\": \"a//b\"} // last\n]}").is("a//b");
    in_a_fence: read("Here is the plan:\n```json\n[{\"id\": \"a\"}]\n```\n").is("a").notes("outside the JSON");
    in_a_script: read("const jobs = [{\"id\": \"a\"},\n];").stops("JSON");
    in_a_cell: read("id,notes\na,\"x\n{\"\"k\"\": 1}\"\n").is("a");
}

// Subtasks.
cases! {
    phases: read(r#"{"phases": [{"name": "p", "tasks": [{"id": "a", "duration": 2}]}, {"name": "q", "needs": "p", "tasks": [{"id": "b", "duration": 3}]}]}"#).is("a:2 b:3<a");
    subtasks_with_links: read(r#"[{"id": "p", "duration": 5, "subtasks": [{"id": "a", "duration": 2}, {"id": "b", "duration": 3, "needs": ["a"]}]}, {"id": "c", "duration": 1, "needs": ["p"]}]"#).is("a:2 b:3<a c<a,b");
    subtasks_that_add_up: read(r#"[{"id": "p", "hours": 5, "subtasks": [{"id": "a", "hours": 2}, {"id": "b", "hours": 3}]}]"#).is("a:2 b:3");
    subtasks_that_do_not: read(r#"[{"id": "p", "duration": 5, "subtasks": [{"id": "a", "duration": 2}]}]"#).asks("`subtasks` jobs").answer("--skip-table subtasks").is("p:5");
    checklist: read(r#"[{"id": "p", "duration": 5, "subtasks": [{"name": "a"}]}]"#).is("p:5");
    work_under_a_harmless_key: read(r#"[{"id": "p", "milestones": [{"id": "a", "hours": 2}]}]"#).asks("`milestones` jobs").answer("--join milestones").is("a:2");
    work_two_lists_down: read(r#"[{"id": "p", "hours": 1, "lanes": [{"id": "q", "cards": [{"id": "a", "hours": 2}]}]}]"#).asks("`lanes` jobs").answer("--skip-table lanes").is("p");
    work_in_an_object: read(r#"[{"id": "p", "plan": {"tasks": [{"id": "a"}, {"id": "b", "needs": ["a"]}]}}]"#).asks("`plan` jobs").answer("--join plan").is("a b<a");
    work_deep_beside_the_jobs: read(r#"{"tasks": [{"id": "a"}], "next": {"phase": {"cards": [{"id": "c", "hours": 2}]}}}"#).asks("`next` hold jobs").answer("--skip-table next").is("a");
    keyed_subtasks: read(r#"[{"id": "p", "tasks": {"a": {"hours": 2}, "b": {"hours": 3}}}]"#).asks("`tasks` jobs").answer("--join tasks").is("a:2 b:3");
    details_with_times: read(r#"[{"id": "p", "hours": 2, "comments": [{"id": 1, "time": "10:00"}]}]"#).is("p:2");
    jobs_under_an_unknown_key: read(r#"{"title": "x", "werk": {"a": {"hours": 2}, "b": {"hours": 3}}}"#).asks("no `jobs`").answer("--join werk").is("a:2 b:3");
    subtasks_under_any_key: read(r#"[{"id": "p", "parts": [{"id": "a", "duration": 2}]}]"#).asks("`parts` jobs").answer("--join parts").is("a:2");
}

// Graphs.
cases! {
    list_of_one_graph: read(r#"{"graphs": [{"id": "g", "nodes": [{"id": "a"}, {"id": "b"}], "edges": [{"source": "a", "target": "b"}]}]}"#).is("a b<a");
    places_beside_ids: beside(r#""edges": [[0, 1]]"#).is("a b<a");
    place_among_ids: read(r#"{"nodes": [{"id": 1}, {"id": 2}], "edges": [[0, 1]]}"#).asks("no job `0`");
    pairs_in_a_project: read(r#"[{"name": "p", "tasks": [{"id": "a", "hours": 2}, {"id": "b", "hours": 3}], "edges": [["a", "b"]]}]"#).is("a:2 b:3<a");
    links_in_a_project: read(r#"[{"name": "p", "tasks": [{"id": "a", "hours": 2}, {"id": "b", "hours": 3}], "dependencies": [{"from": "a", "to": "b"}]}]"#).asks("from a to b").answer("--reverse-edges").is("a:2<b b:3");
    node_link: read(r#"{"directed": true, "multigraph": false, "graph": {}, "nodes": [{"duration": 2, "id": "a"}, {"duration": 3, "id": "b"}], "edges": [{"source": "b", "target": "a"}]}"#).is("a:2<b b:3");
    node_link_of_tuples: read(r#"{"nodes": [{"id": [0, 1]}, {"id": [0,2]}], "links": [{"source": [0,1], "target": [0, 2], "key": 0}]}"#).is("[0,1] [0,2]<[0,1]");
    node_link_by_position: read(r#"{"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": 1, "target": 0}]}"#).is("a<b b");
    undirected: read(r#"{"directed": false, "nodes": [{"id": 1}], "links": []}"#).stops("no direction");
    edge_with_a_lag: beside(r#""links": [{"source": "a", "target": "b", "lag": 3}]"#).asks("is a lag");
    edge_with_a_weight: beside(r#""links": [{"source": "a", "target": "b", "weight": 3}]"#).asks("have numbers").answer("--column ignore=links.weight").is("a b<a");
    edge_with_a_stray_end: beside(r#""links": [{"source": "a", "target": "z"}]"#).asks("no job `z`");
    edge_with_one_end: beside(r#""edges": [{"source": "a", "target": "b"}, {"target": "a"}]"#).asks("one end");
    edges_with_unknown_ends: beside(r#""edges": [{"p": "a", "q": "b"}]"#).asks("hold links");
    edges_with_no_other_end: beside(r#""edges": [{"p": "a", "q": "z"}]"#).asks("hold links");
    json_graph_format: read(r#"{"graph": {"directed": true, "nodes": {"a": {"metadata": {"duration": 2}}, "b": {"metadata": {"duration": 3}}}, "edges": [{"source": "a", "target": "b"}]}}"#).is("a:2 b:3<a");
    cytoscape: read(r#"{"elements": {"nodes": [{"data": {"id": "1", "value": 1}}, {"data": {"id": "7", "value": 7}}], "edges": [{"data": {"source": 1, "target": 7}}]}}"#).is("1 7<1");
    cytoscape_in_one_list: read(r#"[{"data": {"id": "a"}}, {"data": {"id": "b"}}, {"data": {"id": "ab", "source": "a", "target": "b"}}]"#).is("a b<a");
    adjacency_of_networkx: read(r#"{"nodes": [{"id": 0}, {"id": 1}], "adjacency": [[{"id": 1}], []]}"#).asks("hold links").answer("--column successors=adjacency.id").is("0 1<0");
}

// The members beside the jobs.
cases! {
    precedences: beside(r#""precedences": [["b", "a"]]"#).is("a<b b");
    pairs_without_a_direction: beside(r#""dependencies": [["a", "b"]]"#).asks("from a to b").answer("--reverse-edges").is("a<b b");
    pairs_under_any_key: beside(r#""rules": [["a", "b"]]"#).asks("hold links");
    links_that_say_their_direction: beside(r#""dependencies": [{"task": "b", "depends_on": "a"}]"#).is("a b<a");
    maps_by_id: read(r#"{"jobs": ["a", "b"], "dependencies": {"b": ["a"]}, "durations": {"a": 2, "b": 3}}"#).is("a:2 b:3<a");
    map_with_another_job: beside(r#""weights": {"a": 5, "b": 2, "gone": 3}"#).asks("`weights`").stops("gone").answer("--skip-table weights").is("a*5 b*2");
    list_of_numbers: beside(r#""durations": [2, 3]"#).is("a:2 b:3");
    short_list_of_numbers: beside(r#""durations": [2]"#).asks("`durations` hold");
    unknown_records: beside(r#""rules": [{"one": "a", "two": "b"}]"#).asks("hold links");
    links_in_strings: beside(r#""rules": ["a->b"]"#).asks("`rules` hold");
    links_deep_in_a_member: beside(r#""settings": {"order": {"b": ["a"]}}"#).asks("`settings` hold");
    links_in_words: beside(r#""rules": ["b after a"]"#).asks("`rules` hold");
    matrix: beside(r#""m": [[0, 1], [0, 0]]"#).asks("`m` hold");
    list_of_ids: beside(r#""sequence": ["b", "a"]"#).asks("`sequence` hold");
    defaults: beside(r#""defaults": {"duration": 4}"#).asks("`defaults` hold");
    ignored_member: beside(r#""rules": ["a->b"]"#).with("--column ignore=rules").is("a b");
    more_jobs: beside(r#""milestones": [{"id": "m", "needs": ["a"]}]"#).asks("jobs too").answer("--join milestones").is("a b m<a");
    more_numbers: beside(r#""scores": [{"task": "a", "weight": 4}, {"task": "b", "weight": 2}]"#).asks("jobs too").answer("--join scores").is("a*4 b*2");
    harmless_members: beside(r#""resources": [{"id": "r", "name": "Crane"}], "total": 2, "meta": {"by": "me"}"#).is("a b");
}

// Links that are objects.
cases! {
    unknown_key: inside(r#""gate": ["a"]"#).asks("`gate` link");
    unknown_nested_key: inside(r#""spec": {"gates": [{"on": "a"}]}"#).asks("hold links").answer("--column predecessors=spec.gates.on").is("a b c<a");
    objects_and_names: inside(r#""needs": [{"task": "a", "type": "FS"}, "b"]"#).is("a b c<a,b");
    one_object: inside(r#""needs": {"task": "a"}"#).is("a b c<a");
    object_with_a_label: inside(r#""needs": [{"id": "a", "name": "Ay"}]"#).is("a b c<a");
    object_with_a_lag: inside(r#""needs": [{"id": "a", "lag": 2}]"#).asks("is a lag");
    object_with_a_slip: inside(r#""needs": [{"id": "z", "type": "blocks"}]"#).asks("no job `z`");
    unknown_type: inside(r#""needs": [{"id": "a", "type": "soft"}]"#).asks("`soft`").answer("--link-kind soft=none").is("a b c");
    map_of_links: inside(r#""needs": {"a": true, "b": {"type": "related"}}"#).is("a b c<a");
    map_with_a_link_that_is_off: inside(r#""needs": {"a": false}"#).asks("`false`");
    map_with_a_slip: inside(r#""needs": {"z": true}"#).asks("no job `z`");
    objects_that_name_no_job: inside(r#""gates": [{"on": "z"}]"#).asks("hold links");
    lists_in_an_object: inside(r#""needs": {"hard": ["a"], "soft": ["b"]}"#).asks("`needs.hard` link").asks("`needs.soft` link");
    objects_beside_a_table: read("id\na\nb\n").beside(r#"[{"id": "b", "needs": [{"id": "a", "type": "related"}]}]"#).asks("there is no job");
    links_by_a_second_id: read(r#"[{"id": "101", "key": "A-1"}, {"id": "102", "key": "A-2", "needs": ["A-1"]}]"#).is("101 102<101");
    beads: inside(r#""dependencies": [{"issue_id": "c", "depends_on_id": "a", "type": "blocks"}, {"issue_id": "c", "depends_on_id": "b", "type": "related"}]"#).is("a b c<a");
    github: read(r#"[{"number": 1, "title": "x", "labels": [{"name": "bug"}]}, {"number": 2, "title": "y", "blockedBy": {"totalCount": 1, "nodes": [{"number": 1, "title": "x"}]}}]"#).with("--column duration= --column weight=").is("1 2<1");
    asana: read(r#"{"data": [{"gid": "11", "name": "x", "completed": false}, {"gid": "12", "name": "y", "completed": false, "dependencies": [{"gid": "11", "resource_type": "task"}]}]}"#).is("11 12<11");
    linear: read(r#"{"data": {"issues": {"nodes": [{"identifier": "E-1", "state": {"name": "Todo"}, "relations": {"nodes": [{"type": "blocks", "relatedIssue": {"identifier": "E-2"}}]}}, {"identifier": "E-2"}, {"identifier": "E-3", "state": {"name": "Done"}}]}}}"#).asks("hold links").answer("--column successors=relations.relatedIssue.identifier").is("E-1 E-2<E-1");
    taskwarrior: read(r#"[{"id": 1, "uuid": "f-1", "status": "pending"}, {"id": 2, "uuid": "f-2", "status": "pending", "depends": ["f-1"]}]"#).is("1 2<1");
    dhtmlx: read(r#"{"data": [{"id": 1, "text": "x", "duration": 2}, {"id": 2, "text": "y", "duration": 3}], "links": [{"id": 1, "source": 1, "target": 2, "type": "0"}]}"#).asks("kind `0`").answer("--link-kind 0=forward").is("1:2 2:3<1");
    nx: read(r#"{"graph": {"nodes": {"app": {"type": "app"}, "ui": {"type": "lib"}}, "dependencies": {"app": [{"source": "app", "target": "ui", "type": "static"}], "ui": []}}}"#).is("app<ui ui");
    turborepo: read(r#"{"id": "2x", "packages": ["ui", "web"], "tasks": [{"taskId": "ui#build", "task": "build", "package": "ui", "dependencies": [], "dependents": ["web#build"]}, {"taskId": "web#build", "task": "build", "package": "web", "dependencies": ["ui#build"], "dependents": []}]}"#).is("ui#build web#build<ui#build");
}

#[test]
fn jira() {
    let blocks = r#""type": {"name": "Blocks", "inward": "is blocked by", "outward": "blocks"}"#;
    let issues = format!(
        r#"{{"total": 4, "issues": [
        {{"id": "101", "key": "A-1", "fields": {{"status": {{"name": "To Do"}}, "issuelinks": [
            {{"id": "9", {blocks}, "outwardIssue": {{"id": "102", "key": "A-2"}}}},
            {{"id": "8", {blocks}, "inwardIssue": {{"id": "103", "key": "A-3"}}}}]}}}},
        {{"id": "102", "key": "A-2", "fields": {{"issuelinks": [
            {{"id": "7", "type": {{"name": "Relates"}}, "outwardIssue": {{"id": "103", "key": "A-3"}}}}]}}}},
        {{"id": "103", "key": "A-3"}},
        {{"id": "104", "key": "A-4", "fields": {{"status": {{"name": "Done"}}}}}}]}}"#
    );
    read(issues).is("101<103 102<101 103");
}

fn trace(tasks: &str) -> Case {
    read(format!(r#"{{"workflow": {{"tasks": [{tasks}]}}}}"#))
}

const WRITES: &str = r#""files": [{"name": "x", "link": "output"}]"#;
const READS: &str = r#""files": [{"name": "x", "link": "input"}]"#;

// WfFormat.
cases! {
    trace_of_today: read(include_str!("../../../examples/formats/trace.json")).is("t1:1.5 t2:40.25<t1 t3:3<t1");
    old_trace: trace(r#"{"name": "a", "id": "1", "runtime": 2, "cores": 4}, {"name": "b", "id": "2", "runtime": 3, "parents": ["a"]}"#).is("a:2 b:3<a");
    files_link_tasks: trace(&format!(r#"{{"name": "use", "runtime": 2, {READS}}}, {{"name": "make", "runtime": 9, {WRITES}}}"#)).is("use:2<make make:9");
    file_of_two_writers: trace(&format!(r#"{{"name": "a", {WRITES}}}, {{"name": "b", {WRITES}}}, {{"name": "z", {READS}}}"#)).asks("several tasks write").answer("--link-kind shared-file=forward").is("a b z<a,b");
    workflow_that_is_no_trace: trace(r#"{"id": "a", "duration": 5}, {"id": "b", "duration": 2, "depends_on": ["a"]}"#).is("a:5 b:2<a");
    trace_with_a_foreign_key: read(r#"{"schemaVersion": "1.4", "workflow": {"tasks": [{"name": "a", "runtime": 2, "priority": 20, "weight": 3}]}}"#).is("a:2*3");
    unknown_parent: trace(r#"{"name": "a", "runtime": 2, "parents": ["z"]}"#).asks("no job `z`");
    task_without_a_time: trace(r#"{"name": "a", "runtime": 2}, {"name": "b"}"#).asks("has no duration");
    names_repeat: trace(r#"{"name": "n", "id": "1", "runtime": 2}, {"name": "n", "id": "2", "runtime": 3, "parents": ["1"]}"#).is("1:2 2:3<1");
    files_tell_namesakes_apart: trace(&format!(r#"{{"name": "n", "runtime": 2}}, {{"name": "n", "runtime": 3, {WRITES}}}, {{"name": "z", "runtime": 4, "parents": ["n"], {READS}}}"#)).is("n:2 n#2:3 z:4<n#2");
    nothing_tells_them_apart: trace(r#"{"name": "n", "id": "1"}, {"name": "n", "id": "2"}, {"name": "z", "id": "3", "parents": ["n"]}"#).stops("several tasks");
}

/// A member of a manifest, whose id starts with its kind.
fn node(id: &str, config: &str, needs: &[&str]) -> String {
    let (kind, name) = id.split_once('.').unwrap();
    format!(
        r#""{id}": {{"unique_id": "{id}", "name": "{name}", "resource_type": "{kind}", "config": {{{config}}},
        "depends_on": {{"macros": ["macro.m"], "nodes": {needs:?}}}}}"#
    )
}

fn manifest(nodes: &[String], rest: &str) -> Case {
    read(format!(r#"{{"nodes": {{{}}}, {rest}}}"#, nodes.join(",")))
}

fn results(command: &str, runs: &[(&str, &str, f64)]) -> String {
    let run = |(id, status, time): &(&str, &str, f64)| {
        format!(r#"{{"unique_id": "{id}", "status": "{status}", "execution_time": {time}}}"#)
    };
    let runs = Vec::from_iter(runs.iter().map(run)).join(",");
    format!(r#"{{"results": [{runs}], "args": {{"which": "{command}"}}}}"#)
}

#[test]
fn dbt_plans_what_is_built_with_its_times() {
    let nodes = [
        node("seed.s", "", &[]),
        node("model.e", r#""materialized": "ephemeral""#, &["seed.s", "source.raw"]),
        node("model.m", "", &["model.e"]),
        node("analysis.a", "", &["model.m"]),
    ];
    let (source, off) = (node("source.raw", "", &[]), node("model.off", "", &[]));
    let project = manifest(&nodes, &format!(r#""sources": {{{source}}}, "disabled": {{{off}}}"#));
    project.clone().is("seed.s model.m<seed.s");
    let run = |command, status| {
        let runs =
            [("seed.s", "success", 0.5), ("model.m", status, 2.0), ("model.gone", "success", 9.0)];
        results(command, &runs)
    };
    project.clone().beside(run("build", "success")).is("seed.s:0.5 model.m:2<seed.s");
    project.clone().beside(run("build", "skipped")).asks("`model.m` has no duration");
    project.beside(run("compile", "success")).stops("took to compile");
    read(run("build", "success")).stops("--jobs run_results.json");
}

#[test]
fn dbt_tests_block_as_in_a_build() {
    let nodes = [
        node("model.a", "", &[]),
        node("model.b", "", &[]),
        node("model.c", "", &["model.a"]),
        node("model.d", "", &["model.b", "model.c"]),
        node("test.a", "", &["model.a"]),
        node("test.ab", "", &["model.a", "model.b"]),
    ];
    let unit_test = node("unit_test.c", "", &["model.c"]);
    manifest(&nodes, &format!(r#""unit_tests": {{{unit_test}}}"#))
        .is("model.a model.b model.c<model.a,test.a,unit_test.c model.d<model.b,model.c,test.ab \
         test.a<model.a test.ab<model.a,model.b unit_test.c<model.a,test.a");
}
