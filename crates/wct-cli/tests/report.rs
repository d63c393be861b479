//! The report in headless Chromium. `.ci/run` installs the browser and runs this; by hand:
//! `npm install --prefix crates/wct-cli/tests/browser && cargo test -p wct-cli --test report -- --ignored`

mod common;

use common::Folder;

const HOSTILE: &str = "</script><img src=x onerror=alert(1)>";

fn reports() -> Folder {
    let mut large = Vec::new();
    wct_benches::generate("pipeline", 100_000, 1).unwrap().write_csv(&mut large).unwrap();
    let hostile = format!(
        "id,duration,weight,predecessors\nfirst,1,0,\n{HOSTILE},2,9,first\n<!--<script>,9007199254740993,1,{HOSTILE}\n"
    );
    let tables = [
        ("large.csv", std::str::from_utf8(&large).unwrap()),
        ("hostile.csv", &hostile),
        ("empty.csv", "id\n"),
    ];
    let folder = Folder::with(&tables);
    for name in ["large", "hostile", "empty"] {
        assert_eq!(
            folder.run(&format!("solve {name}.csv --fast --machines 4 --report {name}.html")).0,
            0
        );
    }
    folder
}

#[test]
fn it_is_small_and_holds_no_markup_of_the_user() {
    let folder = reports();
    assert!(folder.read("large.html").len() < 10_000_000);
    assert!(
        !folder.read("hostile.html").contains("<img")
            && !folder.read("hostile.html").contains("<!--")
    );
}

#[test]
#[ignore = "needs Chromium and Node"]
fn it_works_in_a_browser() {
    let (folder, script) =
        (reports(), concat!(env!("CARGO_MANIFEST_DIR"), "/tests/browser/report.mjs"));
    assert!(
        std::process::Command::new("node")
            .arg(script)
            .arg(folder.0.path())
            .arg(HOSTILE)
            .status()
            .unwrap()
            .success()
    );
}
