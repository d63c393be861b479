//! The HTML report: one file that asks the network for nothing.
//!
//! Users' text reaches the page escaped by the template, or as JSON that scripts only ever show as
//! text. A content security policy allows the page's own script and nothing else.

mod data;

use std::io::{self, Write};
use std::num::NonZeroUsize;

use askama::Template;
use base64::Engine as _;
use sha2::{Digest, Sha256};
use wct::{Schedule, Solution, greedy_order, list_schedule, repair_order};

use crate::jobs::Jobs;
use crate::text::{counted, percent};

const SCRIPT: &str = concat!(
    include_str!("../../templates/plan.js"),
    include_str!("../../templates/charts.js"),
    include_str!("../../templates/jobs.js"),
);

#[derive(Template)]
#[template(path = "report.html")]
struct Page<'a> {
    title: &'a str,
    scope: String,
    figures: [Figure; 4],
    data: String,
    style: &'a str,
    script: &'a str,
    script_hash: String,
}

struct Figure {
    name: &'static str,
    value: String,
    remark: String,
}

/// Writes a page about a `solution` of `jobs` on this many machines: its savings over the greedy
/// rule and over the order of the rows, value over time, a Gantt chart and a table of the jobs.
pub fn write_report(
    out: &mut impl Write,
    jobs: &Jobs,
    solution: &Solution,
    machines: usize,
) -> io::Result<()> {
    let (instance, machines) =
        (jobs.instance(), NonZeroUsize::new(machines).unwrap_or(NonZeroUsize::MIN));
    jobs.check_solution(solution)?;
    let greedy =
        list_schedule(instance, &greedy_order(instance), machines).map_err(io::Error::other)?;
    let rows = list_schedule(instance, &repair_order(instance, &[]), machines)
        .map_err(io::Error::other)?;
    let saving = |name, other: &Schedule| {
        let (sign, difference) = (
            if other.cost() < solution.cost() { "−" } else { "" },
            other.cost().abs_diff(solution.cost()),
        );
        let other_size = jobs.units.shift.cost(other.cost()).unsigned_abs();
        let value = format!("{sign}{}", percent(difference as f64 / other_size.max(1) as f64));
        Figure {
            name,
            value,
            remark: format!(
                "{sign}{} of {}",
                jobs.units.amount(difference).grouped(),
                jobs.format_cost(other.cost())
            ),
        }
    };
    let status = if solution.is_optimal() {
        "proven optimal".into()
    } else if solution.gap().is_infinite() {
        "not proven optimal".into()
    } else {
        format!("at most {} above the optimum", percent(solution.gap()))
    };
    let counts = [
        (instance.len(), "job"),
        (instance.dag().arc_count(), "prerequisite"),
        (solution.decomposition().blocks().len(), "block"),
        (machines.get(), "machine"),
    ];
    // A browser turns CRLF into LF before it checks the hash.
    let script = SCRIPT.replace('\r', "");
    let page = Page {
        title: jobs.origin.file.rsplit(['/', '\\']).next().unwrap_or_default(),
        scope: counts.map(|(count, noun)| counted(count, noun)).join(" · "),
        figures: [
            Figure { name: "Cost", value: jobs.format_cost(solution.cost()), remark: status },
            Figure {
                name: "Lower bound",
                value: jobs.format_cost(solution.lower_bound()),
                remark: "no plan costs less".into(),
            },
            saving("Saving over the greedy rule", &greedy),
            saving("Saving over the row order", &rows),
        ],
        data: data::json(jobs, solution, [&greedy, &rows], machines.get()),
        style: include_str!("../../templates/report.css"),
        script_hash: base64::engine::general_purpose::STANDARD.encode(Sha256::digest(&script)),
        script: &script,
    };
    page.write_into(out)
}
