//! The HTML report: one file that asks the network for nothing.
//!
//! What starts first, how good the plan is and each machine's list are written here, so that they
//! show in a preview that runs no scripts. The scripts build the rest from packed data.
//!
//! Users' text reaches the page escaped by the template, or as JSON that scripts only ever show as
//! text. A content security policy allows the page's own script and nothing else.

mod curves;
mod data;
mod plan;
mod quality;
mod script;
mod summary;

use std::io::{self, Write};
use std::num::NonZeroUsize;

use askama::Template;
use wct::Solution;

use self::plan::Plan;
use self::quality::{Baselines, Quality};
use self::script::Script;
use self::summary::Summary;
use crate::diagnostic::warnings;
use crate::jobs::Jobs;
use crate::text::{counted, file_name};

#[derive(Template)]
#[template(path = "report.html")]
struct Page<'a> {
    title: &'a str,
    scope: String,
    warnings: Vec<String>,
    summary: Summary<'a>,
    quality: Quality,
    has_blocks: bool,
    has_weights: bool,
    data: String,
    style: &'a str,
    script: Script,
}

/// Writes a page about a `solution` of `jobs` on this many machines: what starts first, each
/// machine's list, a timeline, why each job waits, and the savings over two simple rules.
pub fn write_report(
    out: &mut impl Write,
    jobs: &Jobs,
    solution: &Solution,
    machines: usize,
) -> io::Result<()> {
    jobs.check_solution(solution)?;
    let instance = jobs.instance();
    let machines = NonZeroUsize::new(machines).unwrap_or(NonZeroUsize::MIN);
    let plan = Plan::new(jobs, solution, machines.get());
    let baselines = Baselines::new(instance, machines).map_err(io::Error::other)?;
    let counts = [
        (instance.len(), "job"),
        (instance.dag().arc_count(), "prerequisite"),
        (machines.get(), "machine"),
    ];
    let page = Page {
        title: file_name(&jobs.origin.file),
        scope: counts.map(|(count, noun)| counted(count, noun)).join(" · "),
        warnings: warnings(jobs.notes()),
        summary: Summary::new(&plan),
        quality: Quality::new(&plan, &baselines),
        has_blocks: plan.has_blocks(),
        has_weights: !instance.is_for_makespan(),
        data: data::json(&plan, &baselines)?,
        style: concat!(
            include_str!("../../templates/page.css"),
            include_str!("../../templates/charts.css"),
            include_str!("../../templates/table.css"),
            include_str!("../../templates/detail.css"),
            include_str!("../../templates/paper.css"),
        ),
        script: Script::bundled(),
    };
    page.write_into(out)
}
