//! The report: what it says without scripts, and then in headless Chromium. `.ci/browser` installs
//! the browser and runs the ignored test.

mod common;

use std::process::Command;

use common::Folder;

const SHED: &str = "\
id,name,duration,weight,predecessors
1,Dig,2 days,0,
2,Inspect,1 day,1,1
3,Walls,4 days,1,2
4,Inspect,1 day,1,3
5,Paint the door,1 day,3,
6,Done,0 days,5,4 5
";

/// The words of the report that show without scripts, a line for each line of the page.
fn words(table: &str, options: &str) -> String {
    let folder = Folder::with(&[("jobs.csv", table)]);
    let (status, page, errors) = folder.run(&format!("solve jobs.csv {options} --report -"));
    assert_eq!(status, 0, "{errors}");
    let (from, to) = (page.find("<main>").unwrap(), page.find("</noscript>").unwrap());
    let without_tags = |part: &str| -> String {
        let pieces = part.split(['<', '>']).step_by(2).flat_map(str::split_whitespace);
        pieces.collect::<Vec<_>>().join(" ")
    };
    let blocks = ["</li>", "</div>", "</p>", "</h2>", "</h3>"];
    let broken = blocks.iter().fold(page[from..to].to_owned(), |text, end| text.replace(end, "\0"));
    let lines = broken.split('\0').map(without_tags).filter(|line| !line.is_empty());
    lines.collect::<Vec<_>>().join("\n")
}

#[test]
fn the_plan_and_each_machines_list_need_no_script() {
    insta::assert_snapshot!(words(SHED, ""));
    let on_two = words(SHED, "--machines 2");
    assert!(on_two.contains("\nMachine 0\n") && on_two.contains("\nMachine 1\n"), "{on_two}");
}

#[test]
fn it_leads_with_the_present() {
    let words = words(SHED, "--machines 2 --done 1 --now 2 --running 2=0.5");
    let lead =
        "Now 2 days\nAll done at 7.5 days\nRunning now\nInspect id 2 until 2.5 days on machine";
    assert!(words.starts_with(lead) && words.contains("Starts next\nPaint the door"), "{words}");
}

#[test]
fn it_says_where_work_stops_paying() {
    let pit = |ore| format!("id,duration,weight,predecessors\nwaste,1,-2,\nore,1,{ore},waste\n");
    let with_dump = pit(5) + "dump,3,-4,\n";
    for (table, options, expected) in [
        (&with_dump, "", "after 2. By then the plan has delivered a weight of 3 with 2 jobs."),
        (&with_dump, "", "The rest, 1 job, would add a weight of -4."),
        (&with_dump, "--running dump=1", "Work pays to the very end"),
        (&pit(5), "", "to the very end, when it has delivered a weight of 3."),
        (&pit(2), "", "No work pays"),
    ] {
        let words = words(table, options);
        assert!(words.contains(expected), "{expected} in {words}");
    }
}

#[test]
fn it_says_what_was_assumed_and_what_was_left_out() {
    let bare = "id,name,status\n1,Dig,done\n2,Build,open\n3,Paint,open\n";
    for (table, options, expected) in [
        (bare, "", "No durations are given, so each is 1.\nNo weights are given, so each is 1."),
        (bare, "--done 2", "All done at 1 time unit\n"),
        (bare, "--done 2", "Left out as done: 2 jobs Dig , Build\n"),
        (
            "id,duration\na,2\nb,\n",
            "--default-duration 3",
            "The duration is taken to be 3 for 1 job: `b`.",
        ),
    ] {
        let words = words(table, options);
        assert!(words.contains(expected), "{expected} in {words}");
    }
}

#[test]
fn for_the_makespan_it_speaks_of_ends() {
    let words = words(SHED, "--objective makespan --machines 2");
    let quality = &words[words.find("How good").unwrap()..words.find("Machine 0").unwrap()];
    insta::assert_snapshot!(quality);
}

#[test]
fn it_repeats_the_warnings() {
    let words = words("id,needs\na,\nb,a\n", "--done b");
    assert!(words.contains("Warnings from reading the jobs\n`b` is done, but"), "{words}");
}

#[test]
fn it_holds_no_markup_of_the_user() {
    let markup = "<!--</script><img src=x onerror=alert(1)>";
    let table = format!("id,name,duration\n{markup},{markup},1\nb,{markup},1\n");
    let page = Folder::with(&[("<img>.csv", &table)]).run("solve <img>.csv --report -").1;
    assert!(page.contains("onerror") && !page.contains("<img") && !page.contains("<!--"));
}

#[test]
fn a_hundred_thousand_jobs_take_under_ten_megabytes() {
    let long_name = |job| format!("{}{job}.o,1\n", "a/folder/of/the/build/".repeat(5));
    let targets = String::from("id,duration\n") + &String::from_iter((0..100_000).map(long_name));
    for folder in [Folder::generated("pipeline", 100_000), Folder::with(&[("jobs.csv", &targets)])]
    {
        assert_eq!(folder.run("solve jobs.csv --fast --machines 4 --report plan.html").0, 0);
        assert!(folder.read("plan.html").len() < 10_000_000);
    }
}

#[test]
#[ignore = "needs Chromium, Node and pdftotext"]
fn it_works_in_a_browser() {
    let mut node = Command::new("node");
    node.args(["--test", "--test-reporter=spec"]);
    node.current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/browser"));
    assert!(node.env("WCT", env!("CARGO_BIN_EXE_wct")).status().unwrap().success());
}

#[test]
fn no_result_names_a_folder() {
    let folder = Folder::with(&[]);
    let private = folder.0.path().join("private");
    std::fs::create_dir(&private).unwrap();
    for (name, content) in
        [("jobs.csv", "id,status\na,open\nb,done\n"), ("old.csv", "id,start\nb,0\na,1\n")]
    {
        std::fs::write(private.join(name), content).unwrap();
    }
    for command in [
        "solve private/jobs.csv --start-from private/old.csv --report -",
        "check private/jobs.csv private/old.csv -f json",
    ] {
        let (_, result, errors) = folder.run(command);
        assert!(result.contains("jobs.csv") || result.contains("old.csv"), "{errors}");
        assert!(!result.contains("private"), "{command}");
    }
}
