//! Numbers as people write them.

use crate::support::{cases, read};

const DAY: &str = "id,duration\nbackup,1 day\nindex,12 h\n";

cases! {
    units: read("task,time,not before\na,1.5h,\nb,90 min,2 h\nc,1h 5m,0\n").is("a:90 b:90@120 c:65");
    unit_in_the_header: read("Job,Duration (h)\na,2\nb,30 min\n").is("a:120 b:30");
    column_of_units: read("id,duration,unit\na,2,h\nb,30,min\n").is("a:120 b:30");
    column_of_other_units: read("id,duration,unit\na,2,m3\nb,30,kg\n").is("a:2 b:30");
    units_in_a_row: read("id,duration,release\n,min,h\na,30,2\n").is("a:30@120");
    bare_beside_a_unit: read("id,duration\na,2 h\nb,3\n").asks("unit").answer("--time-unit min").is("a:120 b:3");
    clocks_alone: read("id,duration\na,1:30\nb,0:45\n").is("a:90 b:45");
    clock_beside_a_unit: read("id,duration\na,4:30\nb,45 s\n").asks("`4:30`").answer("--time-unit min").is("a:270 b:45");
    minutes_and_seconds: read("id,duration (mm:ss)\na,1:30\n").is("a:90");
    clock_with_a_unit: read("id,duration (h)\na,26:30\nb,2\n").is("a:1590 b:120");
    bare_number_beside_a_clock: read("id,duration\na,1:30\nb,2\n").asks("unit");
    estimate_of_smartsheet: read("id,duration\na,~0\nb,~2d\n").is("a:0 b:2");
    no_clock: read("id,duration\na,1:3\nb,1\n").asks("not a number");
    timedelta: read("id,duration\na,1 days 00:00:01\nb,\"2 days, 0:00:00\"\n").is("a:86401 b:172800");
    hours_and_bare_minutes: read("id,duration\na,1h30\nb,2h\n").is("a:90 b:120");
    units_under_any_header: read("id,duration,\na,2,min\nb,6,s\n").asks("unit of each").answer("--column unit=#3").is("a:120 b:6");
    thousands_and_millions: read("id,value\na,2M\nb,$900k\n").asks("`2M`").answer("--replace 2M=2000000 --replace $900k=900000").is("a*2000000 b*900000");
    money_is_no_time: read("id,estimate\na,$500\n").asks("`$500`");
    dates_for_releases: read("id,days,not before\na,1,2031-03-04\nb,1,2031-03-01\n").answer("--replace 2031-03-04=3 days --replace 2031-03-01=0 days").is("a@3 b");
    dates_without_the_last_day: read("id,start,end\na,2031-03-01,2031-03-04\n").answer("--column start=start --column until=end").is("a:3");
    times_of_day: read("id,start,end\na,09:00,17:00\nb,10:00,10:30\n").answer("--column start=start --column until=end").is("a:480 b:30");
    iso_8601: read("id,duration\na,PT1H30M\n").is("a:90");
    days_that_change_the_order: read(DAY).asks("how long").answer("--hours-per-day 24").is("backup:24 index:12");
    days_that_cannot: read("id,duration\na,2 days\nb,3 h\n").is("a:16 b:3").notes("8 hours");
    those_on_two_machines: read("id,duration\na,2 days\nb,3 h\n").on_machines(2).asks("how long");
    those_with_links: read("id,duration,needs\na,2 days,\nb,3 h,\nc,1 h,a\n").asks("how long");
    weeks_beside_days: read("id,duration\na,1 wk\nb,6 d\n").asks("how long").answer("--hours-per-day 8").is("a:5 b:6");
    minutes_or_months: read("id,duration\na,2m\nb,3w\n").asks("`2m`").answer("--replace 2m=2mo").is("a:8 b:3");
    elapsed_days: read("id,duration\na,2 edays\nb,4 hrs\n").is("a:48 b:4");
    elapsed_and_working_days: read("id,duration\na,1ed\nb,2d\n").asks("elapsed").answer("--hours-per-day 8").is("a:24 b:16");
    unknown_unit: read("Id,Duración\n1,5 lunas\n2,3 lunas\n").asks("`5 lunas`");
    ranges: read("id,duration\na,2-4 days\nb,1 day\n").asks("`2-4 days`").answer("--replace 2-4 days=3 days").is("a:3 b");
    sizes: read("id,size\na,S\nb,XL\n").asks("`S`").answer("--replace S=2 --replace XL=8").is("a:2 b:8");
    word_for_a_duration: read("id,duration\na,2\nb,TBD\n").asks("`TBD`").answer("--skip-rows 3").is("a:2");
    negative_duration: read("id,duration\na,2\nb,-1\n").asks("negative");
    date_for_a_release: read("id,duration,release\na,5,\nb,1,2026-01-05\n").asks("`2026-01-05`");
    finish_before_start: read("id,start,end\na,0,4\nb,1,3\nc,5,2\n").with("--column start=start --column finish=end").asks("`c` has no duration");
    dates_alone: read("id,start,end\na,2031-03-01,2031-03-02\nb,2031-03-01,2031-03-09\n").asks("duration").answer("--column start=start --column finish=end").is("a:2 b:9");

    thousands: read("id,duration,weight\na,\"1,234\",\"1,234,567.5\"\nb,1 000.5,1'000\n").is("a:1234*1234567.5 b:1000.5*1000");
    comma_by_its_column: read("id;duration\na;1,234\nb;0,5\n").is("a:1.234 b:0.5");
    comma_in_doubt: read("id\tweight\na\t1,250\nb\t3\n").asks("`1,250`").answer("--decimal-mark ,").is("a*1.25 b*3");
    point_in_doubt: read("id;weight\na;1.200\nb;300\n").asks("`1.200`").answer("--decimal-mark ,").is("a*1200 b*300");
    three_places: read("id,weight\na,1.234\nb,3\n").is("a*1.234 b*3");
    percent: read("id,weight\na,20%\nb,2.5 %\n").is("a*0.2 b*0.025");
    percent_of_time: read("id,duration\na,20%\nb,1\n").asks("not a number");
    negative_weights: read("id,duration,weight\na,2,-3\nb,1,(1.5)\nc,1,-$4\nd,1,−0\n").is("a:2*-3 b*-1.5 c*-4 d*0");
    negative_milestone: read("id,duration,weight\na,0,-3\n").stops("needs a duration");

    empty_duration: read("id,duration,weight\na,,2\nb,5,2\n").asks("`a` has no duration").answer("--default-duration 0").is("a:0*2 b:5*2");
    empty_weight: read("id,weight\na,\nb,5\n").asks("`a` has no weight").with("--default-weight -2").is("a*-2 b*5");
    default_with_a_unit: read("Issue key,Original estimate\nA-1,60\nA-2,\n").with("--default-duration 1h").is("A-1:60 A-2:3600");
    default_beside_no_unit: read("id,duration\na,2\nb,\n").with("--default-duration 1h").asks("unit");

    tiny_weights: read("id,weight\na,1e-12\nb,4e-10\n").is("a*0.000000000001 b*0.0000000004");
    large_total: read("id,duration\na,6000000000.123456789\nb,6000000000\n").is("a:6000000000.12346 b:6000000000").notes("rounded");
    rounded_beside_no_weight: read("id,duration,weight\na,6000000000.123456789,0\nb,6000000000,1\n").notes("rounded");
    lost_weight: read("id,weight\na,0.000000001\nb,1e17\n").asks("too small").answer("--allow-rounding").is("a*0 b*100000000000000000");
}

#[test]
fn a_file_past_the_limit_is_refused_unread() {
    let path = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("sparse.csv");
    std::fs::File::create(&path).unwrap().set_len(1 << 31).unwrap();
    let source = wct_io::Source::from_path(&path).unwrap();
    std::fs::remove_file(path).unwrap();
    let error = wct_io::Reader::new().read(source).unwrap_err();
    assert!(error.to_string().contains("larger than 1 GiB"));
}
