//! The curves of weight delivered over time, thinned to what a screen can show.

use serde::Serialize;
use wct::Schedule;

use super::plan::Plan;
use super::quality::Baselines;
use crate::jobs::Jobs;
use crate::write::serialize::Number;

/// A long curve is thinned to this many steps, each of up to four points.
const CURVE_STEPS: u64 = 1000;

/// A time since the origin, and the weight that has ended by then.
type Point = (u64, i64);

#[derive(Serialize)]
pub(super) struct Curves {
    /// Nothing can start before it, and the points' times count from it.
    origin: String,
    /// Whether steps were left out, so that a reading between the points is only near.
    thinned: bool,
    points: Points,
}

#[derive(Serialize)]
struct Points {
    plan: Curve,
    greedy: Curve,
    rows: Curve,
    #[serde(skip_serializing_if = "Option::is_none")]
    envelope: Option<Curve>,
}

type Curve = Vec<(f64, Number)>;

impl Curves {
    pub(super) fn new(plan: &Plan, baselines: &Baselines) -> Self {
        let (jobs, instance) = (plan.jobs, plan.jobs.instance());
        let origin = instance.jobs().map(|job| instance.release(job)).min().unwrap_or(0);
        let mut is_thinned = false;
        let mut curve = |mut points: Vec<Point>, speed: usize| -> Curve {
            let point = |(time, weight): Point| {
                (time as f64 / speed as f64, Number::of(jobs.units().weight(weight)))
            };
            points.dedup();
            let is_long = points.len() as u64 > 4 * CURVE_STEPS;
            is_thinned |= is_long;
            if is_long { thinned(&points) } else { points }.into_iter().map(point).collect()
        };
        // The envelope runs the blocks on one machine that is as fast as all of them together. Blocks
        // that are not finished would give a curve that is too low.
        let blocks = plan.solution.decomposition();
        let corners =
            blocks.blocks().map(|block| (block.start() + block.duration(), block.weight()));
        let speed = plan.machines.min(instance.len().max(1));
        let points = Points {
            plan: curve(delivered(jobs, plan.solution.schedule(), origin), 1),
            greedy: curve(delivered(jobs, &baselines.greedy, origin), 1),
            rows: curve(delivered(jobs, &baselines.rows, origin), 1),
            envelope: blocks.is_finished().then(|| curve(running_totals(corners), speed)),
        };
        Self { origin: origin.to_string(), thinned: is_thinned, points }
    }
}

/// A step at the end of each job.
fn delivered(jobs: &Jobs, schedule: &Schedule, origin: u64) -> Vec<Point> {
    let slots = schedule.slots().iter();
    let mut ends: Vec<_> = slots
        .map(|slot| (slot.end().saturating_sub(origin), jobs.instance().weight(slot.job())))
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
