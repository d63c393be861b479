//! The report's data, packed so that 100,000 jobs take a few megabytes. `plan.js` unpacks it.

use wct::{Schedule, Solution};

use crate::jobs::Jobs;
use crate::write::json::{List, Str};

/// A curve has at most about this many steps.
const CURVE_STEPS: usize = 1000;

pub(super) fn json(
    jobs: &Jobs,
    solution: &Solution,
    [greedy, rows]: [&Schedule; 2],
    machines: usize,
) -> String {
    let (instance, units, blocks) = (jobs.instance(), jobs.units, solution.decomposition());
    let (slots, order) = (solution.schedule().slots(), solution.order());
    let mut places = vec![0; order.len()];
    order.iter().zip(0_u64..).for_each(|(job, place)| places[job.index()] = place);
    // For each job, how many predecessors it has, and how far each lies before the last.
    let predecessors = order.iter().flat_map(|&job| {
        let mut before: Vec<u64> =
            instance.predecessors(job).iter().map(|before| places[before.index()]).collect();
        before.sort_unstable_by(|a, b| b.cmp(a));
        let steps = std::iter::once(places[job.index()]).chain(before.clone()).zip(before.clone());
        std::iter::once(before.len() as u64)
            .chain(steps.map(|(from, to)| (from + order.len() as u64 - to) % order.len() as u64))
    });
    let starts = std::iter::once(0).chain(slots.iter().map(|slot| slot.start())).zip(slots);
    let columns = [
        ("durations", pack(order.iter().map(|&job| instance.duration(job)))),
        ("weights", pack(order.iter().map(|&job| instance.weight(job)))),
        ("starts", pack(starts.map(|(before, slot)| slot.start() - before))),
        (
            "lanes",
            pack(slots.iter().map(|slot| slot.machine().map_or(0, |machine| machine as u64 + 1))),
        ),
        ("blocks", pack(order.iter().map(|&job| blocks.block_of(job).unwrap_or(0) as u64))),
        ("blockDurations", pack(blocks.blocks().map(|block| block.duration()))),
        ("blockWeights", pack(blocks.blocks().map(|block| block.weight()))),
        ("predecessors", pack(predecessors)),
    ];
    let mut members: Vec<String> =
        columns.iter().map(|(key, packed)| format!("\"{key}\":\"{packed}\"")).collect();
    members.push(format!("\"ids\":{}", List(order.iter().map(|&job| Str(jobs.id(job))))));
    if !jobs.origin.labels.is_empty() {
        members.push(format!(
            "\"labels\":{}",
            List(order.iter().map(|&job| Str(jobs.label(job).unwrap_or(jobs.id(job)))))
        ));
    }
    members
        .push(format!("\"timeScale\":{},\"weightScale\":{}", units.time_scale, units.weight_scale));
    // The packed weights are the shifted ones, which are never negative.
    members.push(format!("\"shift\":\"{}\"", -units.shift.weight(1, 0)));
    members.push(format!("\"unit\":{}", Str(units.time_unit.unwrap_or_default())));

    let curve = |key: &str, name: &str, points: Vec<(u64, i64)>, speed: f64| {
        let point = |&(time, weight): &(u64, i64)| {
            format!("[{},{}]", units.time(time).approximate() / speed, units.weight(weight))
        };
        format!(r#"{{"key":"{key}","name":"{name}","points":{}}}"#, List(points.iter().map(point)))
    };
    let steps = |key, name, schedule| curve(key, name, delivered(jobs, schedule), 1.0);
    let corners = running_totals(
        blocks
            .blocks()
            .map(|block| (block.start() + block.duration(), units.shift.block(block).weight())),
    );
    let curves = [
        steps("plan", "This plan", solution.schedule()),
        steps("greedy", "Greedy rule", greedy),
        steps("rows", "Order of the rows", rows),
        curve("envelope", "Envelope", thinned(corners), machines.min(instance.len().max(1)) as f64),
    ];
    members.push(format!("\"curves\":{}", List(curves.iter())));
    format!("{{{}}}", members.join(","))
}

/// The weight that has ended by each time: exact steps for a short plan, a thinned line otherwise.
fn delivered(jobs: &Jobs, schedule: &Schedule) -> Vec<(u64, i64)> {
    let mut ends: Vec<_> = schedule
        .slots()
        .iter()
        .map(|slot| (slot.end(), jobs.signed().weight(slot.job())))
        .collect();
    ends.sort_unstable();
    let totals = running_totals(ends.into_iter());
    let steps = totals.windows(2).flat_map(|pair| [(pair[1].0, pair[0].1), pair[1]]);
    thinned(std::iter::once((0, 0)).chain(steps).collect())
}

fn running_totals(gains: impl Iterator<Item = (u64, i64)>) -> Vec<(u64, i64)> {
    let mut total = 0;
    let add = |(time, gain): (u64, i64)| {
        total += gain;
        (time, total)
    };
    std::iter::once((0, 0)).chain(gains.map(add)).collect()
}

/// Keeps the first and the last point in each cell of a grid that is finer than a screen.
fn thinned(points: Vec<(u64, i64)>) -> Vec<(u64, i64)> {
    let height = points.iter().map(|point| point.1.unsigned_abs()).max().unwrap_or(0);
    let [across, up] =
        [points[points.len() - 1].0, height].map(|size| size / CURVE_STEPS as u64 + 1);
    let cell = |&(time, weight): &(u64, i64)| (time / across, weight.div_euclid(up.cast_signed()));
    let cells = points.chunk_by(|a, b| cell(a) == cell(b));
    let mut kept: Vec<_> = cells.flat_map(|cell| [cell[0], cell[cell.len() - 1]]).collect();
    kept.dedup();
    kept
}

/// Base 32, most significant digit first. A number's last digit is from `]` on and the others from
/// `(` on, skipping `<`, so nothing needs escaping.
fn pack(values: impl Iterator<Item = u64>) -> String {
    let mut text = String::new();
    for value in values {
        for place in (1..=value.checked_ilog(32).unwrap_or(0)).rev() {
            let code = b'(' + (value >> (5 * place) & 31) as u8;
            text.push(char::from(code + u8::from(code >= b'<')));
        }
        text.push(char::from(b']' + (value & 31) as u8));
    }
    text
}
