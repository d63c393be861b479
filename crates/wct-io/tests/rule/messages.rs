//! The reader's questions, errors and notes in full.

use insta::assert_snapshot;

use crate::support::read;

fn said(files: &[&str]) -> String {
    Vec::from_iter(files.iter().map(|&file| read(file).said())).join("\n")
}

#[test]
fn all_questions_come_at_once() {
    assert_snapshot!(said(&["\
Key,Effort,Priority,Stage,First,Status
build,2 h,High,1,,Open
test,3,Low,2,build,Parked
ship,TBD,Low,3,test,Open
Total,5,,,,
"]));
}

#[test]
fn questions() {
    assert_snapshot!(said(&[
        "txid,fee,weight\naa,1,40\nbb,9,6\n",
        "id,priority\noutage,1\ntypo,3\n",
        "id,duration\n1,4\n1.1,2\n1.2,3\n",
        "x,3,9\nid,duration,weight\na,1,1\n",
        "id,needs,duration\na,,4\nb,,9\nc,a,b,2\n",
        "id,duration,needs\n1,1 day,\n2,12 h,1FS+3d\n3,,22\n",
        "id,duration,needs\na,1,\nb,1,\u{1b}[2Jb\n",
    ]));
}

#[test]
fn errors() {
    assert_snapshot!(said(&[
        "id,needs\nship,test\nbuild,test\n\r\nlink,build\r\ntest,link\n",
        "id,duration\na,9223372036854775807\nb,1\n",
        "id,duration\na,1\n\"b,1\nc,1\n",
        "jobs:\n  build:\n    needs: test\n",
        "\u{1f}\u{8}\0\0\0\0\0\0\u{3}\u{1}\u{2}",
        " \n",
    ]));
}

#[test]
fn notes() {
    assert_snapshot!(said(&[
        "Task,Duration,Predecessors,Status,Notes\nPhase,,,,\n  dig,2,,Done,x\n  fill,3,2,Open,\nrest,1,1,,\n",
    ]));
}
