//! Markdown tables, and the numbers in them.

pub(crate) fn markdown(header: &[&str], rows: &[Vec<String>]) -> String {
    let line = |cells: &[String]| format!("| {} |\n", cells.join(" | "));
    let rule: Vec<_> = (0..header.len())
        .map(|column| if column == 0 { "---" } else { "--:" }.to_owned())
        .collect();
    let header: Vec<_> = header.iter().map(|&title| title.to_owned()).collect();
    [header, rule].iter().chain(rows).map(|cells| line(cells)).collect()
}

pub(crate) fn grouped(number: u128) -> String {
    match number {
        ..1000 => number.to_string(),
        _ => format!("{},{:03}", grouped(number / 1000), number % 1000),
    }
}

pub(super) fn grouped_signed(number: i128) -> String {
    format!("{}{}", if number < 0 { "-" } else { "" }, grouped(number.unsigned_abs()))
}

/// About three significant digits.
pub(super) fn short(value: f64) -> String {
    let places =
        if value == 0.0 { 0.0 } else { (2.0 - value.abs().log10().floor()).clamp(0.0, 5.0) };
    format!("{value:.*}", places as usize)
}

pub(super) fn time(seconds: f64) -> String {
    match seconds {
        ..1e-3 => format!("{} µs", short(seconds * 1e6)),
        ..1.0 => format!("{} ms", short(seconds * 1e3)),
        _ => format!("{} s", short(seconds)),
    }
}

pub(super) fn megabytes(bytes: u64) -> String {
    format!("{} MB", bytes / 1_000_000)
}

pub(crate) fn ratio(value: f64) -> String {
    format!("{}×", short(value))
}

pub(super) fn percent(fraction: f64) -> String {
    format!("{}%", short(100.0 * fraction))
}

/// A value that may not have been measured.
pub(super) fn or_dash(value: Option<f64>, show: fn(f64) -> String) -> String {
    value.map_or("–".into(), show)
}

pub(super) fn median(values: impl IntoIterator<Item = f64>) -> Option<f64> {
    let mut values = Vec::from_iter(values);
    values.sort_by(f64::total_cmp);
    Some(values.get(values.len() / 2)?.midpoint(values[(values.len() - 1) / 2]))
}

pub(super) fn geometric_mean(values: impl IntoIterator<Item = f64>) -> Option<f64> {
    let logs: Vec<f64> = values.into_iter().map(f64::ln).collect();
    (!logs.is_empty()).then(|| (logs.iter().sum::<f64>() / logs.len() as f64).exp())
}

#[test]
fn summaries_and_numbers_read_as_expected() {
    assert_eq!((median([9.0, 1.0, 2.0, 4.0]), median([])), (Some(3.0), None));
    assert_eq!(or_dash(geometric_mean([2.0, 8.0]), ratio), "4.00×");
    assert_eq!(
        [time(0.000_012_34), time(0.5), grouped(1_002_003)],
        ["12.3 µs", "500 ms", "1,002,003"]
    );
}
