//! What the `serde` feature wrote still reads back whole, from text and from a binary format.
//!
//! The folder `stored/N` holds what a release wrote in format version `N`. Its files never change.

use std::time::Duration;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use wct::{
    Backlog, Decomposition, Flow, Instance, JobId, KeyedDecomposition, KeyedInstance,
    KeyedSolution, Schedule, Slot, Solution, Solver, StopReason, Time, check_certificate,
    decompose, deserialize_signed,
};

/// The bytes of a sample, in JSON and in postcard.
fn read(version: u32, name: &str) -> [Vec<u8>; 2] {
    let read = |format| std::fs::read(format!("tests/stored/{version}/{name}.{format}")).unwrap();
    ["json", "postcard"].map(read)
}

fn parse<T: DeserializeOwned>([json, postcard]: &[Vec<u8>; 2]) -> [T; 2] {
    [serde_json::from_slice(json).unwrap(), postcard::from_bytes(postcard).unwrap()]
}

/// The sample of this name in version 1, once from each format.
fn open<T: DeserializeOwned>(name: &str) -> [T; 2] {
    parse(&read(1, name))
}

/// What was stored as a `SignedSolution`.
#[derive(Deserialize)]
struct SignedPlan(#[serde(deserialize_with = "deserialize_signed")] Solution);

/// What was stored as a `SignedDecomposition`.
#[derive(Deserialize)]
struct SignedBlocks(#[serde(deserialize_with = "deserialize_signed")] Decomposition);

/// A signed sample in JSON, which also opens as the plain type.
fn open_text<T: DeserializeOwned>(name: &str) -> T {
    serde_json::from_slice(&read(1, name)[0]).unwrap()
}

/// The job, start and end of each slot.
fn times(slots: &[Slot]) -> Vec<(u32, u64, u64)> {
    slots.iter().map(|slot| (slot.job().get(), slot.start(), slot.end())).collect()
}

/// A solution holds a schedule and a decomposition, and a keyed result holds its instance.
type Samples = (
    (Instance, Solution, Vec<Flow>),
    (Instance, SignedPlan, SignedBlocks),
    (KeyedSolution<(String, u8), Duration>, KeyedDecomposition<String>),
    Backlog<String>,
    [StopReason; 5],
);

#[test]
fn one_value_of_each_kind() {
    for (plain, signed, keyed, mut backlog, reasons) in open::<Samples>("serde") {
        let (instance, solution, flows) = plain;
        let [prep, launch] = [0, 1].map(JobId::new);
        assert_eq!(
            (instance.name(prep), instance.predecessors(launch)),
            (Some("prep"), &[prep][..])
        );
        assert_eq!(
            (instance.now(), instance.running(), instance.release(launch)),
            (2, &[prep][..], 3)
        );
        assert_eq!(solution.cost(), ((1 << 60) + 3) * 20_000 + 2 * 5);
        assert!(solution.is_optimal() && solution.fits(&instance));
        let blocks = solution.decomposition();
        let listed = Vec::from_iter(blocks.blocks().map(|block| block.jobs().to_vec()));
        assert_eq!(check_certificate(&instance, &listed, &flows), Ok(blocks.lower_bound()));
        assert!(blocks.fits(&instance));

        let (instance, SignedPlan(solution), SignedBlocks(blocks)) = signed;
        assert!(solution.fits(&instance) && blocks.fits(&instance));
        assert_eq!(
            (instance.weight(prep), solution.cost(), blocks.best_closure().weight()),
            (-2, 8, 3)
        );

        let (plan, blocks) = keyed;
        let end = plan.slot(&("link".to_owned(), 64)).map(|slot| slot.end());
        assert_eq!((plan.cost(), end), (4.375, Some(Duration::from_millis(1750))));
        assert_eq!(Vec::from_iter(blocks.instance().rounded()), ["tiny"]);
        assert_eq!(blocks.best_closure().weight(), 1.5);

        assert_eq!(backlog.start_next().as_deref(), Some("polish"));
        assert_eq!(backlog.cancel(&"prep".to_owned()).unwrap(), ["prep", "launch"]);

        use StopReason::{Cancelled, Gap, Optimal, TimeLimit, WorkLimit};
        assert_eq!(reasons, [Optimal, Gap, WorkLimit, TimeLimit, Cancelled]);
    }
}

#[test]
fn a_schedule_on_two_machines() {
    for schedule in open::<Schedule>("schedule") {
        let mut slots = times(schedule.slots());
        slots.sort_unstable();
        assert_eq!((schedule.cost(), slots), (106, vec![(0, 0, 4), (1, 4, 5), (2, 0, 3)]));
    }
}

#[test]
fn blocks_that_were_cut_short() {
    for blocks in open::<Decomposition>("unfinished-decomposition") {
        let sizes = Vec::from_iter(blocks.blocks().map(|block| block.jobs().len()));
        assert_eq!((blocks.is_finished(), sizes), (false, vec![3]));
    }
}

/// Checks a mine of five jobs. Only the duration of `rock` differs among its samples.
fn check_mine(name: &str, rock: u64, cost: i128, slots: [(u32, u64, u64); 5], block_bound: i128) {
    let jobs = [0, 1, 2, 3, 4].map(JobId::new);
    for mine in open::<Instance>(&format!("{name}-instance")) {
        assert_eq!(jobs.map(|job| mine.weight(job)), [-3, 10, -7, 1, 4]);
        assert_eq!(mine.durations(), [2, 1, rock, 2, 0]);
        assert_eq!(mine.name(jobs[2]), Some("rock"));
        assert_eq!(Solver::new(&mine).solve().unwrap().cost(), cost);
    }
    let mine: Instance = open_text(&format!("{name}-instance"));
    for SignedPlan(plan) in open(&format!("{name}-solution")) {
        assert_eq!(plan, open_text(&format!("{name}-solution")));
        assert_eq!(plan.decomposition(), &decompose(&mine));
        assert!(plan.fits(&mine));
        assert_eq!((plan.cost(), plan.lower_bound()), (cost, cost));
        assert_eq!(times(plan.schedule().slots()), slots);
        assert_eq!(plan.priority(jobs[0]), 11.0 / 3.0);
    }
    for SignedBlocks(pits) in open(&format!("{name}-decomposition")) {
        assert_eq!(pits, open_text(&format!("{name}-decomposition")));
        assert!(pits.fits(&mine));
        let totals = Vec::from_iter(pits.blocks().map(|block| (block.duration(), block.weight())));
        assert_eq!(totals, [(3, 11), (rock + 2, -6)]);
        assert_eq!(jobs.map(|job| pits.block_of(job).unwrap()), [0, 0, 1, 1, 0]);
        assert_eq!((pits.lower_bound(), pits.best_closure().weight()), (block_bound, 11));
    }
}

#[test]
fn negative_weights() {
    check_mine("signed", 3, 2, [(0, 0, 2), (1, 2, 3), (4, 3, 3), (2, 3, 6), (3, 6, 8)], -24);
}

#[test]
fn negative_weights_and_a_running_job() {
    let slots = [(2, 10, 11), (0, 11, 13), (1, 13, 14), (4, 14, 14), (3, 14, 16)];
    check_mine("signed-present", 1, 96, slots, -431);
}

/// What the keyed instance, solution and decomposition of one name hold.
struct Keyed<'a, T> {
    keys: &'a [&'a str],
    rounded: &'a [&'a str],
    machines: usize,
    /// It is the least possible.
    cost: f64,
    /// The key, start, end and machine of each.
    slots: &'a [(&'a str, T, T, Option<usize>)],
    /// The keys, duration and weight of each.
    blocks: &'a [(&'a [&'a str], T, f64)],
    block_bound: f64,
}

impl<T: Time + PartialEq + std::fmt::Debug> Keyed<'_, T> {
    fn check(&self, name: &str) {
        for jobs in open(&format!("{name}-instance")) {
            self.check_instance(&jobs);
        }
        for plan in open::<KeyedSolution<String, T>>(&format!("{name}-solution")) {
            self.check_instance(plan.instance());
            assert_eq!((plan.cost(), plan.lower_bound()), (self.cost, self.cost));
            assert_eq!(plan.scaled().decomposition(), plan.instance().decompose().scaled());
            let slots = plan.slots().map(|it| (&it.key()[..], it.start(), it.end(), it.machine()));
            assert_eq!(Vec::from_iter(slots), self.slots);
        }
        for blocks in open::<KeyedDecomposition<String, T>>(&format!("{name}-decomposition")) {
            self.check_instance(blocks.instance());
            assert_eq!(blocks.lower_bound(), self.block_bound);
            assert_eq!(blocks.blocks().len(), self.blocks.len());
            for (block, (keys, duration, weight)) in blocks.blocks().zip(self.blocks) {
                assert_eq!(Vec::from_iter(block.jobs()), *keys);
                assert_eq!((&block.duration(), &block.weight()), (duration, weight));
            }
        }
    }

    fn check_instance(&self, jobs: &KeyedInstance<String, T>) {
        assert_eq!(jobs.keys(), self.keys);
        assert_eq!(Vec::from_iter(jobs.rounded()), self.rounded);
        assert_eq!(jobs.solve(|solver| solver.machines(self.machines)).unwrap().cost(), self.cost);
    }
}

#[test]
fn floats_with_negative_weights_and_a_running_job() {
    let expected = Keyed {
        keys: &["waste", "ore", "rock", "seam"],
        rounded: &[],
        machines: 1,
        cost: 42.125,
        slots: &[
            ("rock", 2.5, 3.0, Some(0)),
            ("waste", 3.0, 4.5, Some(0)),
            ("ore", 4.5, 4.75, Some(0)),
            ("seam", 4.75, 5.5, Some(0)),
        ],
        blocks: &[
            (&["waste", "ore"], 1.75, 8.25),
            (&["seam"], 0.75, 0.5),
            (&["rock"], 0.5, -0.125),
        ],
        block_bound: 7.71875,
    };
    expected.check("floats");
}

#[test]
fn durations_with_a_release_date_and_a_running_job() {
    let ms = Duration::from_millis;
    let expected = Keyed {
        keys: &["compile", "test", "docs", "ship"],
        rounded: &[],
        machines: 2,
        cost: 306.625,
        slots: &[
            ("compile", ms(10_000), ms(11_500), Some(0)),
            ("test", ms(11_500), ms(41_500), Some(0)),
            ("docs", ms(12_000), ms(32_250), Some(1)),
            ("ship", ms(41_500), ms(41_500), None),
        ],
        blocks: &[(&["compile", "test", "ship"], ms(31_500), 7.0), (&["docs"], ms(20_250), 0.5)],
        block_bound: 211.125,
    };
    expected.check("durations");
}

#[test]
fn rounded_times() {
    let expected = Keyed {
        keys: &["tiny", "third", "day"],
        rounded: &["tiny", "third"],
        machines: 1,
        cost: 172_801.333_333_333_34,
        slots: &[
            ("tiny", 0.0, 1e-11, Some(0)),
            ("third", 1e-11, 0.333_333_333_34, Some(0)),
            ("day", 0.333_333_333_34, 86_400.833_333_333_34, Some(0)),
        ],
        blocks: &[(&["tiny"], 1e-11, 1.0), (&["third", "day"], 86_400.833_333_333_33, 1.0)],
        block_bound: 129_600.750_000_000_01,
    };
    expected.check("rounded");
}

#[test]
fn weights_that_were_scaled_down() {
    let expected = Keyed::<u64> {
        keys: &["small", "large"],
        rounded: &[],
        machines: 1,
        cost: 1.7e31,
        slots: &[("large", 0, 3, Some(0)), ("small", 3, 5, Some(0))],
        blocks: &[(&["large"], 3, 4e30), (&["small"], 2, 1e30)],
        block_bound: 1.7e31,
    };
    expected.check("huge");
}

/// Two jobs of negative weight from the time 10, in the form of a `SignedSolution`.
#[test]
fn a_signed_plan_whose_total_weight_is_negative() {
    let mut jobs = Instance::builder();
    _ = [(1, -2), (2, -1)].map(|(duration, weight)| jobs.unnamed_job(duration, weight));
    let instance = jobs.build().unwrap().at(10, &[]).unwrap();
    let text = r#"{"version":1,"rate":2,"cost_offset":74,"shifted":
        {"version":1,"lower_bound":36,"stop_reason":"optimal","cost_offset":74,
        "schedule":{"version":1,"cost":36,"slots":[
            {"job":1,"start":10,"end":12,"machine":0},{"job":0,"start":12,"end":13,"machine":0}]},
        "decomposition":{"version":1,"lower_bound":6,"blocks":[
            {"duration":2,"weight":3,"finished":true,"jobs":[1]},
            {"duration":1,"weight":0,"finished":true,"jobs":[0]}]}}}"#;
    let plan: Solution = serde_json::from_str(text).unwrap();
    assert_eq!((plan.cost(), plan.lower_bound()), (-38, -38));
    assert!(plan.fits(&instance) && plan.decomposition() == &decompose(&instance));
}

/// The samples of version 2 are written again byte for byte, and fit: that pins the fingerprint.
fn open_latest<T: Serialize + DeserializeOwned>(name: &str) -> [T; 2] {
    let bytes = read(2, name);
    let values: [T; 2] = parse(&bytes);
    for value in &values {
        assert_eq!(serde_json::to_vec(value).unwrap(), bytes[0].trim_ascii_end());
        assert_eq!(postcard::to_allocvec(value).unwrap(), bytes[1]);
    }
    values
}

#[test]
fn version_2_with_negative_weights_and_a_running_job() {
    for (mine, plan) in open_latest::<(Instance, Solution)>("negative") {
        assert_eq!((mine.weights(), mine.now()), (&[-3, 10, -70, 1, 4][..], 10));
        assert_eq!((plan.cost(), plan.lower_bound()), (-597, -597));
        assert!(plan.fits(&mine) && plan.decomposition() == &decompose(&mine));
    }
    for plan in open_latest::<KeyedSolution<String>>("floats-solution") {
        assert_eq!((plan.cost(), plan.lower_bound()), (42.125, 42.125));
        assert_eq!(Vec::from_iter(plan.order()), ["rock", "waste", "ore", "seam"]);
    }
}

#[test]
fn version_2_of_a_backlog() {
    for mut backlog in open_latest::<Backlog<String>>("backlog") {
        let facts =
            backlog.jobs().map(|it| (it.serial(), it.is_started(), it.class(), it.is_held()));
        assert!(facts.eq([(0, false, 0, true), (1, true, 0, false), (2, false, 7, false)]));
        assert_eq!(backlog.ancestors(&"launch".to_owned()).unwrap(), ["prep", "launch"]);
        let job = "docs".to_owned();
        backlog.insert(job.clone(), 1, 1, []).unwrap();
        assert_eq!(backlog.get(&job).unwrap().serial(), 4);
        assert_eq!(backlog.finish(&job), Err(wct::Error::StaleReport { job }));
    }
}
