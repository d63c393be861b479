//! Numbers and links as people write them.

use wct_io::{Reader, Source};

use crate::support::{Outcome, cases, read, read_with};

cases! {
    hours_and_minutes: read("id,duration\na,1:30\nb,0:45\n").warns("a:90 b:45", "hours and minutes");
    minutes_and_seconds: read("id,duration (mm:ss)\na,1:30\n").is("a:90");
    clock_with_a_unit: read("id,duration (h)\na,26:30\nb,2\n").is("a:1590 b:120");
    bare_number_beside_a_clock: read("id,duration\na,1:30\nb,2\n").stops("has no unit");
    estimate_of_smartsheet: read("id,duration\na,~0\nb,~2d\n").is("a:0 b:2");
    no_clock: read("id,duration\na,1:3\nb,1\n").stops("not a number");
    timedelta: read("id,duration\na,1 days 00:00:01\nb,\"2 days, 0:00:00\"\n").is("a:86401 b:172800");
    iso_8601: read("id,duration\na,PT1H30M\n").is("a:90");
    percent: read("id,weight\na,20%\nb,2.5 %\n").is("a*0.2 b*0.025");
    percent_of_time: read("id,duration\na,20%\nb,1\n").stops("not a number");
    elapsed_days: read("id,duration\na,2 edays\nb,4 hrs\n").warns("a:48 b:4", "elapsed");
    elapsed_and_working_days: read("id,duration\na,2 edays\nb,1 day\n").stops("--hours-per-day");
    both_with_a_day: read_with(Reader::new().hours_per_day(8), "id,duration\na,1ed\nb,1d\n").warns("a:24 b:8", "elapsed");
    lag_with_a_decimal_comma: read("id;needs\n1;\n5;\n3;1FS+0,5 days\n").stops("`1FS+0,5 days`");
    lag_that_looks_like_two_links: read("id;needs\n1;\n5;\n3;1FS+0,5\n").stops("`1FS+0,5`");
    links_of_ganttproject: read("id,needs\n0,\n1,0-FS\n2,0-FS=P0D;1\n").is("0 1<0 2<0,1");
    lag_of_ganttproject: read("id,needs\n0,\n1,0-FS=P-1D\n").stops("with a lag");
    links_in_words: read("id,needs\n1,\n2,\n3,#1 and #2\n").is("1 2 3<1,2");
    unit_of_a_release: read(r#"[{"id": "a", "durationMinutes": 30, "release_hours": 2}, {"id": "b", "duration_h": 1}]"#).is("a:30@120 b:60");
    units_in_a_row: read("id,duration,release\n,min,h\na,30,2\n").warns("a:30@120", "units");

    negative_weights: read("id,duration,weight\na,2,-3\nb,1,(1.5)\nc,1,-$4\nd,1,−0\n").is("a:2*-3 b*-1.5 c*-4 d*0");
    negative_default: read_with(Reader::new().default_weight("-2"), "id,weight\na,\nb,5\n").is("a*-2 b*5");
    negative_milestone: read("id,duration,weight\na,0,-3\n").stops("needs a duration");
    negative_with_a_release: read("id,duration,weight,release\na,1,-3,\nb,1,1,4\n").is("a*-3 b@4");

    large_total: read("id,duration\na,6000000000.123456789\nb,6000000000\n").warns("a:6000000000.12346 b:6000000000", "rounded");
    large_total_weight: read("id,weight\na,0.000000001\nb,1e17\n").warns("a*0 b*100000000000000000", "rounded");
    room_for_the_shift: read("id,duration,weight\na,1,-1000000.000000001\nb,99999,1\n").warns("a*-1000000 b:99999", "rounded");
    tiny_duration: read("id,duration\na,1e-12\nb,0\n").is("a:0.000000000001 b:0");
    tiny_beside_large: read("id,duration\na,0.000000001\nb,1e16\n").warns("a b:10000000000000000", "rounded");
}

#[test]
fn a_file_past_the_limit_is_refused_unread() {
    let path = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("sparse.csv");
    std::fs::File::create(&path).unwrap().set_len(1 << 31).unwrap();
    let source = Source::from_path(&path).unwrap();
    std::fs::remove_file(path).unwrap();
    Outcome(Reader::new().read(source)).stops("larger than 1 GiB");
}
