//! The curves of weight delivered over time, thinned to what a screen can show.

use wct::Schedule;

use super::plan::Plan;
use super::quality::Baselines;
use crate::jobs::Jobs;
use crate::write::json::List;

/// A curve has at most about this many steps.
const CURVE_STEPS: u64 = 1000;

/// A time since the origin, and the weight that has ended by then.
type Point = (u64, i64);

/// `{origin, points}`. Nothing can start before the origin, and the points' times count from it.
pub(super) fn json(plan: &Plan, baselines: &Baselines) -> String {
    let (jobs, instance) = (plan.jobs, plan.jobs.instance());
    let origin = instance.jobs().map(|job| instance.release(job)).min().unwrap_or(0);
    let curve = |key: &str, points: Vec<Point>, speed: usize| {
        let point = |&(time, weight): &Point| {
            format!("[{},{}]", time as f64 / speed as f64, jobs.units.weight(weight))
        };
        format!("\"{key}\":{}", List(thinned(&points).iter().map(point)))
    };
    let mut curves = vec![
        curve("plan", delivered(jobs, plan.solution.schedule(), origin), 1),
        curve("greedy", delivered(jobs, &baselines.greedy, origin), 1),
        curve("rows", delivered(jobs, &baselines.rows, origin), 1),
    ];
    // The envelope runs the blocks on one machine that is as fast as all of them together. Blocks
    // that are not finished would give a curve that is too low.
    let blocks = plan.solution.decomposition();
    if blocks.is_finished() {
        let corners = blocks.blocks().map(|block| {
            (block.start() + block.duration(), jobs.units.shift.block(block).weight())
        });
        let speed = plan.machines.min(instance.len().max(1));
        curves.push(curve("envelope", running_totals(corners), speed));
    }
    format!(r#"{{"origin":"{origin}","points":{{{}}}}}"#, curves.join(","))
}

/// A step at the end of each job.
fn delivered(jobs: &Jobs, schedule: &Schedule, origin: u64) -> Vec<Point> {
    let slots = schedule.slots().iter();
    let mut ends: Vec<_> = slots
        .map(|slot| (slot.end().saturating_sub(origin), jobs.signed().weight(slot.job())))
        .collect();
    ends.sort_unstable();
    let totals = running_totals(ends.into_iter());
    let steps = totals.windows(2).flat_map(|pair| [(pair[1].0, pair[0].1), pair[1]]);
    std::iter::once((0, 0)).chain(steps).collect()
}

fn running_totals(gains: impl Iterator<Item = Point>) -> Vec<Point> {
    let mut total = 0;
    let add = |(time, gain): Point| {
        total += gain;
        (time, total)
    };
    std::iter::once((0, 0)).chain(gains.map(add)).collect()
}

/// Keeps the first, the lowest, the highest and the last point in each column of a grid that is as
/// fine as a screen.
fn thinned(points: &[Point]) -> Vec<Point> {
    let width = points.last().map_or(0, |point| point.0) / CURVE_STEPS + 1;
    let mut kept = Vec::new();
    for column in points.chunk_by(|a, b| a.0 / width == b.0 / width) {
        let lowest = (0..column.len()).min_by_key(|&at| column[at].1).unwrap_or(0);
        let highest = (0..column.len()).max_by_key(|&at| column[at].1).unwrap_or(0);
        let places = [0, lowest.min(highest), lowest.max(highest), column.len() - 1];
        kept.extend(places.map(|at| column[at]));
    }
    kept.dedup();
    kept
}
