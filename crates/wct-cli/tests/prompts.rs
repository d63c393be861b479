//! At a terminal, the command asks its questions and goes on.
#![cfg(unix)]

mod common;

use std::fs::File;
use std::io::{Read, Write};

use common::Folder;

/// The exit status, the result, and what the terminal showed, for somebody who types `typed`.
fn at_a_terminal(typed: &str) -> (i32, String, String) {
    let folder = Folder::with(&[("jobs.csv", "id,Kesto,priority\ntypo,1,3\noutage,2,1\n")]);
    let terminal = nix::pty::openpty(None, None).unwrap();
    let mut master = File::from(terminal.master);
    master.write_all(typed.as_bytes()).unwrap();
    let mut command = folder.wct("solve jobs.csv --output plan.csv");
    command.env("NO_COLOR", "1").stdin(terminal.slave.try_clone().unwrap()).stderr(terminal.slave);
    let mut child = command.spawn().unwrap();
    drop(command);
    // Once the command has ended, reading is an error.
    let mut shown = String::new();
    _ = master.read_to_string(&mut shown);
    let status = child.wait().unwrap().code().unwrap();
    (status, if status == 0 { folder.read("plan.csv") } else { String::new() }, shown)
}

#[test]
fn answers_give_the_plan_and_the_options_for_next_time() {
    let (status, plan, shown) = at_a_terminal("what?\n1\n1\n");
    assert_eq!(status, 0, "{shown}");
    assert!(plan.lines().nth(1).unwrap().starts_with("outage,0,2,"), "{plan}");
    assert!(
        shown.contains("next time, add: --priorities 1=3,3=1 --column duration=Kesto"),
        "{shown}"
    );
}

#[test]
fn the_end_of_input_leaves_the_questions_open() {
    let (status, _, shown) = at_a_terminal("\u{4}");
    assert!(status == 2 && shown.contains("--column duration=Kesto"), "{shown}");
}
