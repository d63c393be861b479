//! The command as a user runs it: results, messages and files.

mod common;

use std::io::Read;
use std::process::Stdio;

use common::Folder;

const FILES: &[(&str, &str)] = &[
    ("launch.csv", include_str!("../../../examples/launch.csv")),
    ("kitchen.csv", include_str!("../../../examples/kitchen.csv")),
    ("move.csv", include_str!("../../../examples/formats/move.csv")),
    ("site.dot", include_str!("../../../examples/formats/site.dot")),
    ("none.csv", "id,duration,weight,predecessors\n"),
    (
        "huge.csv",
        "id,duration,weight\na,4000000000000000000,4000000000000000001\nb,5000000000000000000,3\n",
    ),
    ("milestone.csv", "id,duration,weight,release\nbake,8,5,0\nping,0,2,3\n"),
    ("pair.csv", "id,duration,weight,predecessors\na,2,0,\nb,1,6,a\nc,1,1,\n"),
    ("wrong.txt", "b\nghost\na\na\n"),
    ("late.csv", "id,start\nc,0.5\na,2\nb,4\n"),
    ("clash.csv", "id;start;end;machine\na;0;2;0\nb;1;2;1\nc;1;3;0\n"),
    (
        "boast.json",
        r#"{"status": "optimal", "cost": 24, "schedule": [{"id": "c", "start": 0}, {"id": "a", "start": 1}, {"id": "b", "start": 3}]}"#,
    ),
    (
        "forged.json",
        r#"{"blocks": [{"jobs": ["c"]}, {"jobs": ["a", "b"]}], "flows": [{"from": "b", "to": "a", "amount": 11}]}"#,
    ),
    (
        "pit.csv",
        "id,duration,weight,predecessors\nsoil,2,-1.5,\nore,1,4,soil\nrock,1,-9,ore\ngem,1,2,rock\nsand,1,0,\n",
    ),
    ("shallow.json", r#"{"best_closure": {"jobs": []}, "flows": []}"#),
    ("open.json", r#"{"best_closure": {"weight": 9, "jobs": ["ore"]}, "flows": []}"#),
    ("dig.txt", "soil\nore\nrock\ngem\nsand\n"),
    ("idle.csv", "id,start\nsoil,0\nore,2\nsand,3\nrock,9\ngem,10\n"),
    ("vague.csv", "id,duration,weight\na,1,2\nb,1,\n"),
    ("hours.csv", "id,duration,weight\ndry,2h,1\npaint,1h,9\n"),
    (
        "family.csv",
        "id,duration,weight,predecessors\nparent,1,2,\nleft,1,2,parent\nright,2,4,parent\nprep,1,0,\nlaunch,1,1,prep\nidle,1,0,\n",
    ),
    ("held.csv", "id,duration,weight,release\nlong,10 days,1,0 days\nurgent,1 day,100,5 days\n"),
    ("steps.csv", "id,predecessors\nlib,\napp,lib\nlib_test,lib\napp_test,app\ndocs,\n"),
    ("times.csv", "id,duration\nlib,4\napp,3\nlib_test,1\napp_test,2\ndocs,2\n"),
    ("newer.csv", "id,duration,weight\ndocs,5,1\n"),
    ("crew.csv", "id,start,machine\nlib,0,1\ndocs,0,0\napp,4,0\nlib_test,4,1\napp_test,7,0\n"),
    ("old.txt", "gone\nsearch-index\nfix-typos\nupgrade-database\n"),
];

/// Each command with its exit status and all that it printed.
fn transcript(commands: &[&str]) -> String {
    let folder = Folder::with(FILES);
    let entry = |arguments: &&str| {
        let (status, out, err) = folder.run(arguments);
        format!("$ wct {arguments}\n{err}{out}[{status}]\n")
    };
    commands.iter().map(entry).collect::<Vec<_>>().join("\n")
}

/// Makes one snapshot test of each `name: commands`.
macro_rules! cases {
    ($($name:ident: $($command:literal),+;)*) => {$(
        #[test]
        fn $name() {
            insta::assert_snapshot!(transcript(&[$($command),+]));
        }
    )*};
}

cases! {
    solve: "solve launch.csv", "solve pair.csv -f json", "solve move.csv -f csv", "solve site.dot --fast";
    edges_of_the_range: "solve none.csv", "solve none.csv -f json", "solve huge.csv -f json", "solve milestone.csv -f json";
    machines: "solve kitchen.csv --machines 2", "solve pair.csv --machines 99999999999999999999999 -f csv";
    decompose: "decompose launch.csv", "decompose pair.csv --certificate --engine push-relabel", "decompose kitchen.csv -f csv";
    chunks: "decompose family.csv", "decompose family.csv --chunks", "decompose family.csv --chunks -f json", "decompose family.csv --chunks -f csv",
        "decompose none.csv --chunks", "decompose family.csv --chunks --certificate";
    check_valid: "check launch.csv launch.csv", "check pair.csv late.csv -f json", "decompose move.csv --certificate -o proof.json", "check move.csv proof.json", "solve pair.csv -o plan.json", "check pair.csv pair.csv --machines 2", "check pair.csv plan.json --done c";
    check_invalid: "check pair.csv wrong.txt", "check pair.csv clash.csv -f csv", "check pair.csv boast.json", "solve pair.csv -o plan.json", "check pair.csv plan.json --machines 2", "check pair.csv forged.json -f json";
    explain: "explain launch.csv upgrade-database", "explain launch.csv search", "explain pair.csv c -f json", "explain kitchen.csv garden-tap", "explain launch.csv serch";
    replan: "solve launch.csv --start-from old.txt --done upgrade-database,checkout -f csv", "solve launch.csv --done nothing";
    negative_weights: "solve pit.csv", "solve pit.csv -f json --gap 1", "decompose pit.csv", "decompose pit.csv --certificate -o proof.json", "check pit.csv proof.json",
        "decompose pit.csv -f json", "check pit.csv dig.txt", "check pit.csv idle.csv -f json", "explain pit.csv soil", "explain pit.csv gem",
        "solve pit.csv -m 2", "check pit.csv dig.txt -m 2", "solve pit.csv -m 2 --done soil,ore,rock -f csv", "solve pit.csv --now 10 --done soil --running sand=3";
    best_closure: "decompose pit.csv --best-closure", "decompose pit.csv --best-closure -f csv", "decompose none.csv --best-closure -f json",
        "decompose pit.csv --best-closure --certificate", "decompose pit.csv --best-closure --certificate -o proof.json", "check pit.csv proof.json",
        "check pit.csv shallow.json", "check pit.csv open.json -f json", "decompose pit.csv --best-closure --chunks";
    patterns: "solve steps.csv --jobs times.csv --weight *_test=10 --weight app_test=2.5", "solve steps.csv --jobs times.csv --jobs newer.csv --weight ???_test=10 -f csv",
        "solve pair.csv --weight c=50 -f csv", "solve steps.csv --weight *_tset=1", "solve steps.csv --weight doc=1", "solve steps.csv --weight docs=much", "solve steps.csv --weight docs";
    makespan: "solve launch.csv --objective makespan -m 3", "solve vague.csv --objective makespan -f json", "solve pit.csv --objective makespan -m 2 --now 1.5 -o plan.json",
        "check pit.csv plan.json --objective makespan -m 2 --now 1.5", "check pair.csv late.csv --objective makespan", "solve pair.csv --objective makespan -o plan.json", "check pair.csv plan.json",
        "explain launch.csv fix-typos --objective makespan -m 3";
    waiting: "explain held.csv long", "explain held.csv urgent", "solve held.csv -f csv", "explain launch.csv fix-typos -m 2";
    kept_machines: "solve steps.csv --jobs times.csv -m 2 --now 1 --running lib=3,docs=1 --start-from crew.csv -f csv",
        "solve steps.csv --jobs times.csv -m 3 --now 1 --running lib=2,5@2,docs=1 --start-from crew.csv -f csv", "check steps.csv crew.csv --jobs times.csv -m 2 --running lib=4@0",
        "solve pair.csv -m 2 --running a=1@2", "solve pair.csv -m 2 --running a=1@1,c=1@1", "solve pair.csv --running a=1@first";
    questions: "solve vague.csv -f json", "solve vague.csv", "solve vague.csv --strict --default-weight 1 -f csv";
    warnings: "solve pair.csv --done b -f json", "explain pair.csv a --done b -f json", "solve pair.csv --done b --strict";
    present: "solve launch.csv --now 10 --running fix-typos=0,5", "solve pair.csv --now 2.5 --running a=1,c=0.25 -m 2 -o plan.json",
        "check pair.csv plan.json --now 2.5 --running a=1 --running c=0.25 -m 2", "check pair.csv late.csv --now 1 --running a=2", "check pair.csv pair.csv --now 5 --running c=3",
        "explain pair.csv c --now 5 --running c=3", "explain pair.csv b --now 5 --done a", "solve milestone.csv --now 1 --done bake -f csv",
        "solve hours.csv --now 1:30:00 --running dry=45min -f json";
    bad_present: "solve pair.csv --running b=1", "solve pair.csv --running a=1,c=1", "check pair.csv pair.csv --running a=1,c=1", "solve pair.csv --running a", "solve pair.csv --running a=",
        "solve pair.csv --running a=1,a=2", "solve pair.csv --running a=1 --done a", "solve milestone.csv --running ping=1", "solve pair.csv --now -1",
        "solve pair.csv --now 2h", "solve hours.csv --now noon", "solve pair.csv --now 9223372036854775807", "solve huge.csv --now 0.5", "solve pair.csv --memory-limit lots";
    bad_usage: "solve missing.csv", "solve pair.csv --machines 0", "solve pair.csv --time-limit -1", "solve pair.csv --default-weight x",
        "solve pair.csv -o ./pair.csv", "solve pair.csv -o no/such.json", "solve pair.csv -o x --report ./x", "check - -", "decompose pair.csv --certificate -f csv";
}

#[test]
fn a_long_schedule_is_summed_up_unless_it_goes_to_a_file() {
    let folder = Folder::generated("chain", 5000);
    assert!(folder.run("solve jobs.csv").1.lines().count() < 30);
    assert_eq!(folder.run("solve jobs.csv -o plan.txt").0, 0);
    assert_eq!(folder.read("plan.txt"), folder.run("solve jobs.csv --all").1);
    assert!(folder.read("plan.txt").lines().count() > 5000);
}

#[test]
fn a_large_table_has_the_same_jobs_and_questions_on_any_threads() {
    let row = |at: usize| match at {
        0 => "job 0,1,1,,\n".to_owned(),
        _ => format!("job {at},1,1,job {},\"says \"\"hi\"\",\nor,not\"\n", at - 1),
    };
    let clean =
        format!("id,duration,weight,needs,notes\n{}", String::from_iter((0..9000).map(row)));
    let faulty = clean.replace(",job 4999,", ",jbo,").replace("job 8000,1,", "job 8000,soon,");
    let folder = Folder::with(&[("clean.csv", &clean), ("faulty.csv", &faulty)]);
    for threads in [1, 3] {
        let (_, plan, _) = folder.run(&format!("solve clean.csv -f csv --threads {threads}"));
        assert!(plan.lines().last().unwrap().starts_with("job 8999,8999,9000,"));
        let (status, _, questions) = folder.run(&format!("solve faulty.csv --threads {threads}"));
        let lines = ["faulty.csv:10001:", "faulty.csv:16001:"].map(|line| questions.find(line));
        assert!(status == 2 && lines[0].is_some() && lines[0] < lines[1], "{questions}");
    }
}

#[test]
fn a_failure_leaves_the_old_output_and_no_litter() {
    let folder = Folder::with(&[
        ("loop.csv", "id,predecessors\na,a\n"),
        ("jobs.csv", "id\na\n"),
        ("plan.json", "old"),
    ]);
    assert_eq!(
        (folder.run("solve loop.csv -o plan.json").0, &*folder.read("plan.json")),
        (2, "old")
    );
    std::fs::hard_link(folder.0.path().join("jobs.csv"), folder.0.path().join("alias.csv"))
        .unwrap();
    assert_eq!(folder.run("solve jobs.csv -o alias.csv").0, 2);
    assert_eq!(folder.run("solve jobs.csv -o plan.json").0, 0);
    assert_eq!(folder.run("solve jobs.csv --start-from plan.json -o plan.json").0, 0);
    assert_eq!(std::fs::read_dir(folder.0.path()).unwrap().count(), 4);
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let folder = Folder::generated("chain", 50_000);
    let mut child = folder
        .wct("solve jobs.csv -f json")
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]));
}

#[test]
fn colour_can_be_forced_and_no_color_wins() {
    let folder = Folder::with(FILES);
    let is_coloured = |settings: &[&str]| {
        folder
            .wct("solve pair.csv")
            .envs(settings.iter().map(|name| (name, "1")))
            .output()
            .unwrap()
            .stdout
            .contains(&0x1b)
    };
    assert_eq!(
        [&[][..], &["CLICOLOR_FORCE"], &["CLICOLOR_FORCE", "NO_COLOR"]].map(is_coloured),
        [false, true, false]
    );
}
