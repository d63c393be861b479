//! In a workbook, a cell means what it shows.

use rust_xlsxwriter::{Format, Formula, Workbook, Worksheet};

use crate::support::{Case, cases, read};

/// Fills a sheet from lines of cells between bars. A cell is text, a number, `number~format`, a
/// formula that was never calculated, or `formula~result`.
fn fill(sheet: &mut Worksheet, table: &str) {
    for (line, row) in table.lines().zip(0..) {
        for (cell, column) in line.split('|').zip(0..).filter(|(cell, _)| !cell.is_empty()) {
            let (value, extra) = cell.split_once('~').unwrap_or((cell, ""));
            match value.parse::<f64>() {
                Ok(number) => sheet.write_with_format(
                    row,
                    column,
                    number,
                    &Format::new().set_num_format(extra),
                ),
                Err(_) if value.starts_with('=') => {
                    sheet.write(row, column, Formula::new(value).set_result(extra))
                }
                Err(_) => sheet.write(row, column, value.trim_start_matches('\'')),
            }
            .unwrap();
        }
    }
}

fn read_book(book: &mut Workbook) -> Case {
    read(book.save_to_buffer().unwrap())
}

fn sheets(tables: &[&str]) -> Case {
    let mut book = Workbook::new();
    tables.iter().for_each(|table| fill(book.add_worksheet(), table));
    read_book(&mut book)
}

fn sheet(table: &str) -> Case {
    sheets(&[table])
}

/// `regions` have their first row and column, their last row and column, and their text.
fn merged(table: &str, regions: &[(u32, u16, u32, u16, &str)]) -> Case {
    let mut book = Workbook::new();
    let sheet = book.add_worksheet();
    fill(sheet, table);
    for &(top, left, bottom, right, text) in regions {
        sheet.merge_range(top, left, bottom, right, text, &Format::new()).unwrap();
    }
    read_book(&mut book)
}

fn styled(table: &str, style: impl Fn(&mut Worksheet)) -> Case {
    let mut book = Workbook::new();
    let sheet = book.add_worksheet().set_name("R&D").unwrap();
    fill(sheet, table);
    style(sheet);
    read_book(&mut book)
}

const JOBS: &str = "id|duration\na|2\nb|3";

cases! {
    padded_link: sheet("id|needs\n'1.1\n'1.10\nx|1.1~0.00").is("1.1 1.10 x<1.10");
    padded_ids: sheet("id|needs\n1.1\n1.1~0.00|1.1").is("1.1 1.10<1.1");
    leading_zeros: sheet("id|needs\n1~000\n2~000|'001\n3~000|2").is("001 002<001 003<002");
    id_without_the_zeros: sheet("id|needs\n1\n2|1~0.00").is("1 2<1");
    links_taken_for_thousands: sheet("id|needs\n101\n102\n103|101102~#,##0").is("101 102 103<101,102");
    prefix: sheet("id|needs\n1~\"T-\"0\nx|T-1").is("T-1 x<T-1");
    units: sheet("id|duration\na|2~0 \"h\"\nb|30~0 \"min\"").is("a:120 b:30");
    units_before_and_after_fractions: sheet("id|duration\na|1.5~# ?/? \"Std.\"\nb|30~\"min \"0").is("a:90 b:30");
    one_unknown_unit: sheet("id|duration\na|1~0 \"shift\"\nb|3~0 \"shifts\"").is("a b:3");
    unknown_unit_among_others: sheet("id|duration\na|2~0 \"shifts\"\nb|3~0 \"h\"").asks("`2 shifts`");
    numbers_are_not_rounded: sheet("id|duration|weight\na|1.26~0.0|1234.5~\"USD\" #,##0 \"net\"\nb|1.234|0.25~0%\nc|1|3~0 \"h\"").is("a:1.26*1234.5 b:1.234*0.25 c*3");
    long_times: sheet("id|duration\na|1.25~[h]:mm\nb|0.5~h:mm\nc|1.25~h:mm").is("a:1800 b:720 c:1800");
    date: sheet("id|duration\na|46000~yyyy-mm-dd").asks("not a number");
    progress: sheet("id|% done\na|1~0%\nb|0.5~0%").is("b");

    uncalculated: sheet("id|duration\na|=2*5").stops("formula");
    uncalculated_link: sheet("id|needs\na\nb|=A2").stops("formula");
    uncalculated_id: sheet("id|duration\n1|2\n=A2+1|3").stops("formula");
    uncalculated_elsewhere: sheet("id|duration|weight|cost\na|2|1|=B2*9").is("a:2");
    uncalculated_total: sheet("id|duration\na|2\nb|3\nTotal|=SUM(B2:B3)").asks("total").answer("--skip-rows 4").is("a:2 b:3");
    uncalculated_beside_a_result: sheet("id|duration|weight\na|=2*5|=1+1~2").stops("formula");
    calculated: sheet("id|duration\na|=2*5~10\nb|=1-1~0").is("a:10 b:0");

    merged_links: merged("id|needs\na\nb\nc", &[(2, 1, 3, 1, "a")]).is("a b<a c<a");
    merged_id: merged("id|duration|needs\na|1\nb|1\n|2|a\n||b", &[(3, 0, 4, 0, "c")]).is("a b c:2<a,b");
    merged_title_and_header: merged("\nid\na\nb\nc|a|b", &[(0, 0, 0, 2, "Tasks"), (1, 1, 1, 2, "Needs")]).is("a b c<a,b");
    merged_job: merged("task|owner\n|Ann\n|Bo\nb|Cy", &[(1, 0, 2, 0, "a")]).is("a b");
    struck_row: styled(JOBS, |sheet| _ = sheet.write_with_format(2, 0, "b", &Format::new().set_font_strikethrough())).asks("struck");
    sheet_of_statuses: sheets(&[JOBS, "id|status\na|done"]).answer("--join Sheet2").is("b:3");
    sheet_of_things: sheets(&[JOBS, "item|weight|price\nbolt|2|3"]).answer("--skip-table Sheet2").is("a:2 b:3");
    header_of_two_rows: merged("|duration\n|h\na|2", &[(0, 0, 1, 0, "id")]).is("a:2");

    hidden_row: styled(JOBS, |sheet| _ = sheet.set_row_hidden(2)).asks("hidden").answer("--skip-rows 3").is("a:2");
    groups: styled("id|duration\ns|4\na|2\nb|3", |sheet| _ = sheet.group_rows(2, 3)).asks("summary").answer("--column outline=Row group").is("a:2 b:3");
    groups_above_their_sums: styled("id|duration\na|2\nb|3\ns|5\nc|1\nd|1\nt|2", |sheet| { _ = sheet.group_rows(1, 2); _ = sheet.group_rows(4, 5) }).is("a:2 b:3 c d");

    sheet_of_links: sheets(&["from|to\nb|a", JOBS]).is("a:2<b b:3");
    sheet_of_needs: sheets(&[JOBS, "task|needs\na|b"]).is("a:2<b b:3");
    sheet_that_may_hold_links: sheets(&[JOBS, "one|two\na|b"]).asks("links").answer("--column from=two --column to=one").is("a:2<b b:3");
    sheets_of_ms_project: sheets(&["ID|Name|Duration\n1|Dig|2\n2|Fill|3", "Task Name|Resource Name|Units\nDig|Ann|1\nFill|Bob|1"]).is("1:2 2:3");
    sheet_of_assignments: sheets(&["id|duration\n1|2\n2|3", "task|person\n1|2\n2|1"]).is("1:2 2:3");
    sheet_of_more_jobs: sheets(&[JOBS, "id|duration\nc|4"]).asks("sheet").answer("--join Sheet2").is("a:2 b:3 c:4");
    sheet_of_weights: sheets(&[JOBS, "id|value\nb|4\na|5"]).answer("--join Sheet2").is("a:2*5 b:3*4");
    sheet_of_people: sheets(&["person|rate\nAnn|50", JOBS]).is("a:2 b:3").notes("`Sheet2`");
    chosen_sheet: sheets(&[JOBS, "id|duration\nc|4"]).with("--sheet 2").is("c:4");
    missing_sheet: sheets(&[JOBS]).with("--sheet Plan").stops("the sheets are `Sheet1`");
}
