//! Where results go, and who may read them, and what signals and a lack of threads leave behind.
#![cfg(target_os = "linux")]

mod common;

use std::io::{BufRead, BufReader};
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Child, Command, Stdio};

use common::Folder;
use nix::sys::signal::{Signal, kill};
use nix::unistd::{Pid, Uid};

const JOBS: &str = "id,duration,weight\na,1,1\n";
const PLAN: &str = "id,start,end,machine,block,priority,rank\na,0,1,0,0,1,0\n";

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
    let long = "x".repeat(250);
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
    let folder = Folder::generated("sparse", 10_000);
    let arguments = "solve jobs.csv --fast --threads 64 -o plan.csv";
    assert_eq!(shell(&folder, &format!("ulimit -v 1000000; $0 {arguments}")), (0, String::new()));
    assert!(folder.read("plan.csv") == folder.run("solve jobs.csv --fast -f csv --threads 1").1);
}

#[test]
fn threads_that_cannot_start_are_a_plain_error() {
    let folder = Folder::with(&[("jobs.csv", JOBS)]);
    for threads in [1, 2] {
        // No thread can have a stack of 2^60 bytes.
        let script =
            format!("RUST_MIN_STACK={} $0 solve jobs.csv --threads {threads}", 1_u64 << 60);
        let (status, error) = shell(&folder, &script);
        assert!(status == 2 && error.starts_with("error: cannot start the thread"), "{error}");
    }
}

#[test]
fn a_name_that_promises_another_format_is_refused() {
    let folder = Folder::with(&[("jobs.csv", JOBS), ("plan.xlsx", "a workbook")]);
    symlink("plan.xlsx", folder.0.path().join("latest")).unwrap();
    let neither = ["plan.xlsx", "plan.XLS", "plan.ods", "plan.pdf", "plan.csv.gz", "latest"];
    for (flag, own) in [("--output", "plan.html"), ("--report", "plan.csv")] {
        for name in neither.into_iter().chain([own]) {
            let (status, _, error) = folder.run(&format!("solve jobs.csv -f csv {flag} {name}"));
            assert!(status == 2 && error.contains("writes .csv"), "{flag} {name}: {error}");
        }
    }
    assert_eq!(names(&folder), ["jobs.csv", "latest", "plan.xlsx"]);
    assert_eq!(folder.read("plan.xlsx"), "a workbook");
    assert_eq!(folder.run("solve jobs.csv -o plan.2030-01 --report page").0, 0);
}

const ACCESS_LIST: &str = "system.posix_acl_access";

/// As Linux stores it: the owner may read and write, `reader` may read, and nobody else anything.
fn access_list(reader: u32) -> Vec<u8> {
    let none = u32::MAX;
    let entries =
        [(1_u16, 6_u16, none), (2, 4, reader), (4, 0, none), (16, 4, none), (32, 0, none)];
    let mut bytes = 2_u32.to_le_bytes().to_vec();
    for (tag, rights, id) in entries {
        bytes.extend([&tag.to_le_bytes()[..], &rights.to_le_bytes(), &id.to_le_bytes()].concat());
    }
    bytes
}

fn access(path: &Path) -> (u32, u32, u32, Option<Vec<u8>>) {
    let file = path.metadata().unwrap();
    (file.uid(), file.gid(), file.mode() & 0o777, xattr::get(path, ACCESS_LIST).unwrap())
}

fn set_mode(path: &Path, mode: u32) {
    std::fs::set_permissions(path, PermissionsExt::from_mode(mode)).unwrap();
}

#[test]
fn a_replaced_file_keeps_its_owner_group_and_access_list() {
    let folder = Folder::with(&[("jobs.csv", JOBS), ("listed.csv", ""), ("plain.csv", "")]);
    let path = |name| folder.0.path().join(name);
    xattr::set(path("listed.csv"), ACCESS_LIST, &access_list(4001)).unwrap();
    set_mode(&path("plain.csv"), 0o640);
    xattr::set(folder.0.path(), "system.posix_acl_default", &access_list(4002)).unwrap();
    for name in ["listed.csv", "plain.csv"] {
        if Uid::effective().is_root() {
            chown(path(name), Some(4003), Some(4004)).unwrap();
        }
        let before = access(&path(name));
        assert_eq!(folder.run(&format!("solve jobs.csv -o {name}")).0, 0);
        assert_eq!((access(&path(name)), &*folder.read(name)), (before, PLAN));
    }
    assert_eq!(folder.run("solve jobs.csv -o new.csv").0, 0);
    assert_eq!(access(&path("new.csv")).3, Some(access_list(4002)));
}

/// Only root can set this up.
#[test]
fn another_user_never_opens_a_file_to_more_readers() {
    if !Uid::effective().is_root() {
        return;
    }
    let (me, my_group, other, other_group) = (4001, 4002, 4003, 4004);
    let folder = Folder::with(&[("jobs.csv", JOBS)]);
    let (command, plan) = (folder.0.path().join("wct"), folder.0.path().join("plan.csv"));
    // The user may have no way into the folder of the build.
    assert_eq!(shell(&folder, "cp $0 wct; chmod a+rx wct jobs.csv").0, 0);
    for (folder_mode, (owner, group, mode), replaced) in [
        (0o777, (other, my_group, 0o660), Some((me, my_group, 0o660, None))),
        (0o777, (me, other_group, 0o644), Some((me, my_group, 0o644, None))),
        (0o777, (me, other_group, 0o640), None),
        (0o777, (me, other_group, 0o604), None),
        (0o777, (other, my_group, 0o640), None),
        // In a sticky folder it is the last step that fails.
        (0o1777, (other, my_group, 0o660), None),
    ] {
        set_mode(folder.0.path(), 0o700);
        std::fs::write(&plan, "old").unwrap();
        chown(&plan, Some(owner), Some(group)).unwrap();
        set_mode(&plan, mode);
        set_mode(folder.0.path(), folder_mode);
        let mut wct = Command::new(&command);
        wct.args(["solve", "jobs.csv", "-o", "plan.csv"]).current_dir(folder.0.path());
        let status = wct.uid(me).gid(my_group).output().unwrap().status.code().unwrap();
        let kept = (2, "old", (owner, group, mode, None));
        let expected = replaced.map_or(kept, |access| (0, PLAN, access));
        assert_eq!((status, &*folder.read("plan.csv"), access(&plan)), expected);
        assert_eq!(names(&folder), ["jobs.csv", "plan.csv", "wct"]);
    }
}
