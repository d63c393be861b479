//! Where results go, and what signals and a lack of threads leave behind.
#![cfg(target_os = "linux")]

mod common;

use std::io::{BufRead, BufReader};
use std::os::unix::fs::symlink;
use std::process::{Child, Command, Stdio};

use common::Folder;
use nix::sys::signal::{Signal, kill};
use nix::unistd::Pid;

const JOBS: &str = "id,duration,weight\na,1,1\n";
const PLAN: &str = "id,start,end,machine,block,priority\na,0,1,0,0,1\n";

/// Runs a script in which `$0` is the command, and returns its status and standard error.
fn shell(folder: &Folder, script: &str) -> (i32, String) {
    let mut shell = Command::new("sh");
    shell.args(["-c", script, env!("CARGO_BIN_EXE_wct")]).current_dir(folder.0.path());
    let output = shell.output().unwrap();
    (output.status.code().unwrap(), String::from_utf8(output.stderr).unwrap())
}

fn names(folder: &Folder) -> Vec<String> {
    let entries = std::fs::read_dir(folder.0.path()).unwrap();
    let mut names: Vec<_> =
        entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

fn send(child: &Child, signal: Signal) {
    kill(Pid::from_raw(child.id().cast_signed()), signal).unwrap();
}

#[test]
fn a_descriptor_is_written_to_and_its_file_is_not_replaced() {
    for output in
        ["/dev/stdout >>", "/dev/fd/1 >>", "/dev/stderr 2>>", "/proc/self/fd/3 3>>", "link >>"]
    {
        let folder = Folder::with(&[("jobs.csv", JOBS), ("log", "before\n")]);
        symlink("/dev/stdout", folder.0.path().join("link")).unwrap();
        assert_eq!(shell(&folder, &format!("$0 solve jobs.csv -f csv -o {output} log")).0, 0);
        assert_eq!(folder.read("log"), format!("before\n{PLAN}"), "{output}");
    }
    let folder = Folder::with(&[("jobs.csv", JOBS)]);
    shell(&folder, "(echo a; $0 solve jobs.csv -f csv -o /dev/stdout; echo b) > log");
    assert_eq!(folder.read("log"), format!("a\n{PLAN}b\n"));
    shell(&folder, "exec 3> log; echo a >&3; $0 solve jobs.csv -f csv -o /dev/fd/3; echo b >&3");
    assert_eq!(shell(&folder, "$0 solve jobs.csv -o /dev/stdin < log").0, 2);
    assert_eq!(folder.read("log"), format!("a\n{PLAN}b\n"));
    assert_eq!(shell(&folder, "$0 solve jobs.csv -o /dev/stdout >> jobs.csv").0, 2);
}

#[test]
fn a_link_stays_a_link_even_if_it_dangles() {
    let folder = Folder::with(&[("jobs.csv", JOBS)]);
    symlink("today.csv", folder.0.path().join("latest.csv")).unwrap();
    for _dangling_and_then_not in 0..2 {
        assert_eq!(folder.run("solve jobs.csv -o latest.csv").0, 0);
        assert_eq!(folder.read("today.csv"), PLAN);
        assert!(folder.0.path().join("latest.csv").is_symlink());
    }
}

#[test]
fn the_report_can_take_standard_output() {
    let folder = Folder::with(&[("jobs.csv", JOBS)]);
    for more in ["", "-o plan.csv"] {
        let (status, page, _) = folder.run(&format!("solve jobs.csv --report - {more}"));
        assert!(status == 0 && page.starts_with("<!doctype") && page.trim().ends_with("</html>"));
    }
    assert_eq!(folder.run("solve jobs.csv --report - -o /dev/stdout").0, 2);
    assert_eq!(names(&folder), ["jobs.csv", "plan.csv"]);
}

#[test]
fn a_place_that_cannot_be_written_is_found_before_anything_is_read() {
    let folder = Folder::with(&[("file", "")]);
    symlink("loop", folder.0.path().join("loop")).unwrap();
    symlink("gone/plan", folder.0.path().join("astray")).unwrap();
    let long = "x".repeat(300);
    for place in
        ["new/", "new/.", ".", "file/plan", "loop", "astray", "/proc/plan", "/dev/fd/99", &long]
    {
        for flag in ["--output", "--report"] {
            let (status, _, error) = folder.run(&format!("solve absent.csv {flag} {place}"));
            assert!(status == 2 && error.contains("cannot write"), "{place}: {error}");
        }
    }
    assert_eq!(names(&folder), ["astray", "file", "loop"]);
}

/// Whether `child` has a file open in `folder` that holds part of a result.
fn is_writing(child: &Child, folder: &Folder) -> bool {
    let folder = folder.0.path().canonicalize().unwrap();
    let open = std::fs::read_dir(format!("/proc/{}/fd", child.id())).into_iter().flatten();
    open.flatten().map(|entry| entry.path()).any(|handle| {
        handle
            .read_link()
            .is_ok_and(|file| file.starts_with(&folder) && !file.ends_with("jobs.csv"))
            && handle.metadata().is_ok_and(|file| file.len() > 100)
    })
}

#[test]
fn no_signal_leaves_a_draft_or_half_a_result() {
    let folder = Folder::generated("chain", 100_000);
    for signal in [Signal::SIGTERM, Signal::SIGHUP, Signal::SIGUSR1] {
        std::fs::write(folder.0.path().join("plan.json"), "{}").unwrap();
        let mut child = folder.wct("solve jobs.csv --fast -o plan.json").spawn().unwrap();
        while child.try_wait().unwrap().is_none() {
            if is_writing(&child, &folder) {
                send(&child, signal);
                child.wait().unwrap();
            }
        }
        assert_eq!(names(&folder), ["jobs.csv", "plan.json"]);
        assert!(folder.read("plan.json").trim_end().ends_with('}'));
    }
    // The limit on the size of files sends its signal in the middle of writing, every time.
    let (status, _) = shell(&folder, "ulimit -c 0; ulimit -f 64; $0 solve jobs.csv -o new.json");
    assert_ne!(status, 0);
    assert_eq!(names(&folder), ["jobs.csv", "plan.json"]);
}

#[test]
fn an_interrupt_gives_the_result_so_far() {
    let folder = Folder::generated("bipartite", 3000);
    for command in ["solve jobs.csv -o plan.json", "check jobs.csv plan.json -o verdict.json"] {
        let arguments = format!("{command} -vv --time-limit 1000");
        let mut child = folder.wct(&arguments).stderr(Stdio::piped()).spawn().unwrap();
        let mut log = BufReader::new(child.stderr.take().unwrap()).lines().map(Result::unwrap);
        assert!(log.any(|line| line.contains("round")));
        send(&child, Signal::SIGINT);
        assert_eq!(log.filter(|line| line.contains("interrupted")).count(), 1);
        assert!(child.wait().unwrap().success());
    }
    assert!(folder.read("verdict.json").contains(r#""valid": true"#));
}

#[test]
fn threads_do_not_use_up_a_limited_address_space() {
    let folder = Folder::with(&[("jobs.csv", JOBS)]);
    let outcome = shell(&folder, "ulimit -v 600000; $0 solve jobs.csv --threads 400 -o plan.csv");
    assert_eq!(outcome, (0, "note: only 2 of 400 threads could be started\n".into()));
    assert_eq!(folder.read("plan.csv"), PLAN);
}

#[test]
fn without_threads_the_answer_is_the_same() {
    let folder = Folder::generated("sparse", 30_000);
    let arguments = "solve jobs.csv --fast -f csv --threads 2";
    // No thread can have a stack of 2^60 bytes.
    let starved = folder.wct(arguments).env("RUST_MIN_STACK", (1_u64 << 60).to_string()).output();
    let starved = starved.unwrap();
    assert_eq!(starved.stderr, b"note: only 1 of 2 threads could be started\n");
    assert!(starved.stdout == folder.run(arguments).1.as_bytes());
}
