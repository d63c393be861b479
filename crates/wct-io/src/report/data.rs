//! The report's data, packed so that 100,000 jobs take a few megabytes. `plan.js` unpacks it.
//!
//! Each column has a value for each job, in the order in which the jobs start.

use std::io::{self, Write as _};

use base64::Engine as _;
use base64::engine::general_purpose::STANDARD;
use flate2::Compression;
use flate2::write::ZlibEncoder;
use serde::Serialize;
use wct::{JobId, Slot, Wait, Waits};

use super::curves::Curves;
use super::plan::Plan;
use super::quality::Baselines;
use crate::write::serialize::write_json;

/// Up to this size, deflating would cost more time than the smaller file is worth.
const MOST_PLAIN_BYTES: usize = 5_000_000;

/// A JSON object. If long names make that large, it is deflated into a JSON string in base 64.
pub(super) fn json(plan: &Plan, baselines: &Baselines) -> io::Result<String> {
    let mut object = Vec::new();
    write_json(&mut object, &Data::new(plan, baselines))?;
    if object.len() <= MOST_PLAIN_BYTES {
        return String::from_utf8(object).map_err(io::Error::other);
    }
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::new(2));
    encoder.write_all(&object)?;
    Ok(serde_json::to_string(&STANDARD.encode(encoder.finish()?))?)
}

/// An integer that may be too large for a script's floats is a string.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Data<'a> {
    durations: Packed,
    weights: Packed,
    start_steps: Packed,
    lanes: Packed,
    releases_after_now: Packed,
    running: Packed,
    waits: PackedWaits,
    /// Empty if each is the job's place.
    ranks: Packed,
    shares_name: Packed,
    blocks: Packed,
    block_durations: Packed,
    block_weights: Packed,
    predecessors: Packed,
    ids: Vec<&'a str>,
    labels: Vec<&'a str>,
    rules_as_labels: bool,
    has_weights: bool,
    has_blocks: bool,
    machines: usize,
    now: String,
    peak: Option<Peak>,
    time_scale: i32,
    weight_scale: i32,
    unit: &'a str,
    singular_unit: &'a str,
    curves: Curves,
}

/// For each job its [`Wait`]: the variant's number, and its fields as steps back from the job's own
/// place and start.
#[derive(Serialize)]
struct PackedWaits {
    causes: Packed,
    jobs: Packed,
    ready: Packed,
    since: Packed,
}

impl PackedWaits {
    fn new(plan: &Plan, places: &[u64]) -> Self {
        let waits = Waits::new(plan.jobs.instance(), plan.solution.schedule());
        let fields = |slot: &Slot| {
            let (own, start) = (slot.job(), slot.start());
            let (cause, job, ready, since) = match waits.of(own).unwrap_or(Wait::Nothing) {
                Wait::Running => (0, own, start, start),
                Wait::Nothing => (1, own, start, start),
                Wait::Release => (2, own, start, start),
                Wait::Prerequisite { need } => (3, need, start, start),
                Wait::Busy { ready, last } => (4, last, ready, start),
                Wait::KeptFree { ready, since, job } => (5, job, ready, since),
                Wait::Turn { since } => (6, own, start, since),
            };
            [cause, places[own.index()] - places[job.index()], start - ready, start - since]
        };
        let rows = Vec::from_iter(plan.slots.iter().map(fields));
        let [causes, jobs, ready, since] =
            [0, 1, 2, 3].map(|at| pack(rows.iter().map(|row| row[at])));
        Self { causes, jobs, ready, since }
    }
}

#[derive(Serialize)]
struct Peak {
    jobs: usize,
    time: String,
}

impl<'a> Data<'a> {
    fn new(plan: &Plan<'a>, baselines: &Baselines) -> Self {
        let (jobs, instance, units) = (plan.jobs, plan.jobs.instance(), plan.jobs.units());
        let (order, blocks) = (plan.solution.order(), plan.solution.decomposition());
        let column = |value: &dyn Fn(JobId) -> u64| pack(order.iter().map(|&job| value(job)));
        // A column that is all 0 in most plans, and then left empty.
        let rare_column = |value: &dyn Fn(JobId) -> u64| {
            if order.iter().any(|&job| value(job) > 0) { column(value) } else { pack([]) }
        };
        let labelled = if jobs.origin.labels.is_empty() { &[] } else { order };
        let lane = |slot: &Slot| slot.machine().map_or(0, |machine| machine as u64 + 1);
        let peak = plan.peak.filter(|peak| peak.jobs < order.len());
        let mut places = vec![0; order.len()];
        for (job, place) in order.iter().zip(0_u64..) {
            places[job.index()] = place;
        }
        let ranks = plan.solution.schedule().ranks(instance);
        let is_in_order = ranks.iter().map(|&rank| u64::from(rank)).eq(places.iter().copied());
        Self {
            durations: column(&|job| instance.duration(job)),
            weights: column(&|job| zigzag(instance.weight(job))),
            start_steps: pack(start_steps(plan.slots)),
            lanes: pack(plan.slots.iter().map(lane)),
            releases_after_now: rare_column(&|job| instance.release(job) - instance.now()),
            running: rare_column(&|job| plan.is_running(job).into()),
            waits: PackedWaits::new(plan, &places),
            ranks: if is_in_order { pack([]) } else { column(&|job| ranks[job.index()].into()) },
            shares_name: rare_column(&|job| plan.shares_name(job).into()),
            blocks: column(&|job| blocks.block_of(job).unwrap_or(0) as u64),
            block_durations: pack(blocks.blocks().map(|block| block.duration())),
            block_weights: pack(blocks.blocks().map(|block| zigzag(block.weight()))),
            predecessors: pack(predecessors(plan, &places)),
            ids: order.iter().map(|&job| jobs.id(job)).collect(),
            labels: labelled.iter().map(|&job| jobs.label(job).unwrap_or("")).collect(),
            rules_as_labels: jobs.origin.rules_as_labels,
            has_weights: !instance.is_for_makespan(),
            has_blocks: plan.has_blocks(),
            machines: plan.machines,
            now: instance.now().to_string(),
            peak: peak.map(|peak| Peak { jobs: peak.jobs, time: peak.time.to_string() }),
            time_scale: units.time_places,
            weight_scale: units.weight_places,
            unit: jobs.time_unit().unwrap_or(""),
            singular_unit: units.singular().unwrap_or(""),
            curves: Curves::new(plan, baselines),
        }
    }
}

/// Twice a weight, or one less than twice the size of a negative one.
fn zigzag(weight: i64) -> u64 {
    2 * weight.unsigned_abs() - u64::from(weight < 0)
}

/// How long after the one before each job starts.
fn start_steps(slots: &[Slot]) -> impl Iterator<Item = u64> {
    let earlier_starts = std::iter::once(0).chain(slots.iter().map(Slot::start));
    slots.iter().zip(earlier_starts).map(|(slot, earlier)| slot.start() - earlier)
}

/// For each job, how many predecessors it has, and then the steps back from its own place to
/// theirs, nearest first. Small steps pack well.
fn predecessors(plan: &Plan, places: &[u64]) -> impl Iterator<Item = u64> {
    let (instance, order) = (plan.jobs.instance(), plan.solution.order());
    order.iter().flat_map(move |&job| {
        let before = instance.predecessors(job).iter().map(|before| places[before.index()]);
        let mut stops: Vec<u64> = before.chain([places[job.index()]]).collect();
        stops.sort_unstable();
        let steps = (1..stops.len()).rev();
        std::iter::once(steps.len() as u64).chain(steps.map(move |at| stops[at] - stops[at - 1]))
    })
}

/// Numbers in base 32, most significant digit first. A number's last digit is from `]` on and the
/// others from `(` on, skipping `<`, so nothing needs escaping.
#[derive(Serialize)]
struct Packed(String);

fn pack(values: impl IntoIterator<Item = u64>) -> Packed {
    let mut text = String::new();
    for value in values {
        for place in (1..=value.checked_ilog(32).unwrap_or(0)).rev() {
            let code = b'(' + (value >> (5 * place) & 31) as u8;
            text.push(char::from(code + u8::from(code >= b'<')));
        }
        text.push(char::from(b']' + (value & 31) as u8));
    }
    Packed(text)
}
