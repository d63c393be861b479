//! A log-log plot of the decomposition's times, as SVG.

use super::row::Row;
use super::table::{geometric_mean, grouped};

const WIDTH: f64 = 680.0;
const HEIGHT: f64 = 400.0;
/// Left, right, top and bottom.
const MARGINS: [f64; 4] = [70.0, 140.0, 45.0, 50.0];

type Series = (&'static str, &'static str, fn(&Row) -> Option<f64>);

const SERIES: [Series; 4] = [
    ("Lawler's search", "#a23b72", |row| row.lawler),
    ("peer", "#b26a00", |row| row.command.as_ref()?.peer),
    ("push-relabel", "#2e7d5b", |row| row.push_relabel),
    ("pseudoflow", "#1f5fbf", |row| Some(row.pseudoflow)),
];

/// Each point is the geometric mean over the generated families of one size, if all were measured.
pub(super) fn svg(rows: &[Row]) -> String {
    let generated = &rows[..rows.iter().take_while(|row| row.is_generated).count()];
    let curves = SERIES.map(|(.., time)| {
        let point = |rows: &[Row]| {
            let times: Vec<f64> = rows.iter().map(time).collect::<Option<_>>()?;
            Some([rows[0].jobs as f64, geometric_mean(times)?].map(f64::log10))
        };
        Vec::from_iter(generated.chunk_by(|a, b| a.jobs == b.jobs).filter_map(point))
    });
    let [across, up] = [0, 1].map(|axis| {
        let values = || curves.iter().flatten().map(move |point| point[axis]);
        let low = values().reduce(f64::min).unwrap_or(0.0).floor();
        (low, values().fold(low + 1.0, f64::max).ceil())
    });
    let [left, right, top, bottom] =
        [MARGINS[0], WIDTH - MARGINS[1], MARGINS[2], HEIGHT - MARGINS[3]];
    let x = |value: f64| left + (right - left) * (value - across.0) / (across.1 - across.0);
    let y = |value: f64| bottom - (bottom - top) * (value - up.0) / (up.1 - up.0);
    let text = |x: f64, y: f64, anchor: &str, colour: &str, text: &str| {
        format!(
            r#"<text x="{x:.0}" y="{y:.0}" text-anchor="{anchor}" fill="{colour}">{text}</text>"#
        )
    };
    let grid = |path: String| format!(r##"<path d="{path}" stroke="#ddd"/>"##);

    let mut parts = vec![
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {HEIGHT}" font-family="sans-serif" font-size="13">"#
        ),
        r##"<rect width="100%" height="100%" fill="#fff"/>"##.into(),
        text(
            left,
            25.0,
            "start",
            "#222",
            "Time to decompose on one thread, geometric mean over the families",
        ),
        text(left.midpoint(right), HEIGHT - 10.0, "middle", "#555", "jobs"),
    ];
    for power in across.0 as u32..=across.1 as u32 {
        let at = x(power.into());
        parts.extend([
            grid(format!("M{at:.0} {top}V{bottom}")),
            text(at, bottom + 20.0, "middle", "#555", &grouped(10_u128.pow(power))),
        ]);
    }
    for power in up.0 as i32..=up.1 as i32 {
        let (unit, below) =
            [("s", 0), ("ms", 3)].into_iter().find(|unit| power + unit.1 >= 0).unwrap_or(("µs", 6));
        let (at, label) = (y(power.into()), format!("{} {unit}", 10_f64.powi(power + below)));
        parts.extend([
            grid(format!("M{left} {at:.0}H{right}")),
            text(left - 8.0, at + 4.0, "end", "#555", &label),
        ]);
    }
    let mut labelled: Vec<(f64, f64)> = Vec::new();
    for ((name, colour, _), curve) in SERIES.iter().zip(&curves) {
        let points: Vec<_> = curve.iter().map(|point| (x(point[0]), y(point[1]))).collect();
        let path: Vec<_> = points.iter().map(|(x, y)| format!("{x:.1},{y:.1}")).collect();
        parts.push(format!(
            r#"<polyline points="{}" fill="none" stroke="{colour}" stroke-width="2"/>"#,
            path.join(" ")
        ));
        parts.extend(
            points.iter().map(|(x, y)| {
                format!(r#"<circle cx="{x:.1}" cy="{y:.1}" r="3.5" fill="{colour}"/>"#)
            }),
        );
        if let Some(&(x, y)) = points.last() {
            let crowded =
                labelled.iter().filter(|other| other.0 == x && (other.1 - y).abs() < 15.0);
            let y = crowded.fold(y, |y, other| y.max(other.1 + 15.0));
            parts.push(text(x + 10.0, y + 4.0, "start", colour, name));
            labelled.push((x, y));
        }
    }
    parts.join("\n") + "\n</svg>\n"
}
