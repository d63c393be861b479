//! The `serde` feature: what is written reads back the same, and nothing invalid reads back.

use std::collections::BTreeSet;
use std::fmt::Debug;
use std::time::Duration;

use proptest::prelude::*;
use proptest::sample::Index;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use wct::{
    Budget, Instance, JobId, KeyedDecomposition, KeyedInstance, KeyedSolution, Solution, Solver,
    Workspace, decompose,
};
use wct_benches::small::{hard, signed_optimum};
use wct_benches::strategy::{config, instance, released, signed};

fn tree(value: &impl Serialize) -> Value {
    serde_json::to_value(value).unwrap()
}

/// `value` after a trip through JSON, and then through a format that does not describe itself.
fn stored<T: Serialize + DeserializeOwned>(value: &T) -> T {
    let text: T = serde_json::from_str(&tree(value).to_string()).unwrap();
    let binary = postcard::from_bytes(&postcard::to_allocvec(&text).unwrap()).unwrap();
    assert_eq!(tree(&binary), tree(value));
    binary
}

/// The JSON pointer of every number in `value`.
fn numbers(value: &Value, at: String) -> Vec<String> {
    let inside = |(step, item): (String, &Value)| numbers(item, format!("{at}/{step}"));
    match value {
        Value::Number(_) => vec![at],
        Value::Array(items) => (0..).map(|i| format!("{i}")).zip(items).flat_map(inside).collect(),
        Value::Object(items) => {
            items.keys().cloned().zip(items.values()).flat_map(inside).collect()
        }
        _ => Vec::new(),
    }
}

/// Why `value` is refused once `pointer` leads to `new`.
fn refusal<T: Serialize + DeserializeOwned + Debug>(
    value: &T,
    pointer: &str,
    new: Value,
) -> String {
    let mut changed = tree(value);
    *changed.pointer_mut(pointer).unwrap() = new;
    serde_json::from_value::<T>(changed).unwrap_err().to_string()
}

/// `solution` as it is read from format version 1, which has no fingerprint.
fn in_version_1(solution: &Solution) -> Solution {
    let mut text = tree(solution);
    text.as_object_mut().unwrap().remove("fingerprint");
    (text["version"], text["cost_offset"]) = (json!(1), json!(0));
    serde_json::from_value(text).unwrap()
}

/// Every instance that differs from this one in one prerequisite, or by 1 in one number.
fn neighbours(instance: &Instance) -> Vec<Instance> {
    let (text, mut changes) = (tree(instance), vec![("/now".to_owned(), json!(1))]);
    for job in instance.jobs() {
        let at = |field| format!("/jobs/{job}/{field}");
        let numbers = [
            ("duration", i128::from(instance.duration(job))),
            ("weight", instance.weight(job).into()),
            ("release", instance.release(job).into()),
        ];
        for (field, number) in numbers {
            changes.extend([number - 1, number + 1].map(|it| (at(field), json!(it.to_string()))));
        }
        let needs = BTreeSet::from_iter(instance.predecessors(job).iter().copied());
        let toggled = |other| (at("needs"), json!(&needs ^ &BTreeSet::from([other])));
        changes.extend(instance.jobs().map(toggled));
    }
    let changed = |(pointer, new): (String, Value)| {
        let mut text = text.clone();
        *text.pointer_mut(&pointer).unwrap() = new;
        serde_json::from_value(text).ok()
    };
    changes.into_iter().filter_map(changed).collect()
}

fn launch() -> Instance {
    let mut jobs = Instance::builder();
    let (prep, launch) = (jobs.job("prep", 4, 0), jobs.job("launch", 1, 20));
    jobs.job("polish", 3, 2);
    jobs.before(prep, launch);
    jobs.build().unwrap()
}

fn mine() -> KeyedInstance<(u8, u8), Duration> {
    let (mut rock, hour) = (KeyedInstance::builder(), Duration::from_secs(3600));
    rock.job((0, 0), hour, -2.5).job((0, 1), hour / 7, 5).job((1, 0), hour, -1);
    rock.before((0, 0), (0, 1)).now(hour).running((1, 0), hour / 2);
    rock.build().unwrap()
}

proptest! {
    #![proptest_config(config(200))]

    #[test]
    fn everything_reads_back_the_same(instance in released(10), machines in 1..4_usize, now in 0..3_u64) {
        let is_ready = |&job: &JobId| instance.predecessors(job).is_empty() && instance.release(job) <= now;
        let running = Vec::from_iter(instance.jobs().filter(is_ready).take(now.min(1) as usize).map(|job| (job, 2)));
        let instance = instance.at(now, &running).unwrap();
        let solution = Solver::new(&instance).machines(machines).work_limit(10_000).solve().unwrap();
        prop_assert_eq!(&stored(&solution), &solution);
        prop_assert!(solution.fits(&stored(&instance)));
        let flows = solution.decomposition().certificate(&instance);
        prop_assert_eq!(stored(&flows), flows);

        // No number is one that a float would round.
        let text = tree(&(&instance, &solution));
        let is_small = |at: &String| text.pointer(at).unwrap().as_f64().unwrap() <= (1_u64 << 53) as f64;
        prop_assert!(numbers(&text, String::new()).iter().all(is_small));
    }

    #[test]
    fn a_solution_fits_only_its_own_instance(instance in prop_oneof![instance(6), signed(6)]) {
        let solution = stored(&Solver::new(&instance).solve().unwrap());
        prop_assert!(solution.fits(&instance));
        prop_assert!(!neighbours(&instance).iter().any(|other| solution.fits(other)));
    }

    /// Neither has a fingerprint, so a change that leaves all their claims true cannot be seen.
    #[test]
    fn blocks_and_a_solution_of_version_1_fit_only_where_they_are_true(
        instance in prop_oneof![instance(6), signed(6)],
    ) {
        let solution = stored(&in_version_1(&Solver::new(&instance).solve().unwrap()));
        let blocks = solution.decomposition();
        prop_assert!(solution.fits(&instance) && blocks.fits(&instance));
        for other in neighbours(&instance).iter().filter(|other| blocks.fits(other)) {
            let fresh = decompose(other);
            prop_assert_eq!((other.durations(), other.weights()), (instance.durations(), instance.weights()));
            prop_assert!(other.jobs().all(|job| blocks.block_of(job) == fresh.block_of(job)));
            prop_assert!(blocks.lower_bound() <= fresh.lower_bound());
            if solution.fits(other) && !other.has_releases() {
                let best = signed_optimum(other);
                prop_assert_eq!((solution.cost(), solution.lower_bound()), (best, best));
            }
        }
    }

    #[test]
    fn a_changed_number_is_refused_or_gives_a_true_solution(
        place in any::<Index>(),
        new in prop_oneof![0..5_i128, Just(-1), Just(u32::MAX.into()), Just(i64::MAX.into()), Just(i128::MAX)],
    ) {
        let mut text = tree(&mine().solve(|solver| solver).unwrap());
        let pointer = place.get(&numbers(&text, String::new())).clone();
        *text.pointer_mut(&pointer).unwrap() = i32::try_from(new).map_or(json!(new.to_string()), |it| json!(it));
        if let Ok(plan) = serde_json::from_value::<KeyedSolution<(u8, u8), Duration>>(text) {
            let score = plan.instance().score_order(plan.order().copied(), |solver| solver).unwrap();
            prop_assert_eq!(score.cost(), plan.cost());
            prop_assert!(plan.lower_bound() <= plan.cost());
        }
    }
}

#[test]
fn blocks_that_were_cut_short_read_back() {
    let instance = wct_benches::generate("sparse", 2000, 1).unwrap().instance().unwrap();
    let mut unfinished = 0;
    for allowed in 0..12 {
        let polls = std::sync::atomic::AtomicU32::new(0);
        let stop = || polls.fetch_add(1, std::sync::atomic::Ordering::Relaxed) >= allowed;
        let mut workspace = Workspace::new();
        let blocks =
            workspace.decompose_within(&instance, &mut Budget::unlimited().with_stop(&stop));
        assert!(stored(blocks) == *blocks && blocks.fits(&instance));
        unfinished += u32::from(!blocks.is_finished());
    }
    assert!(unfinished > 2);
}

#[test]
fn signed_and_keyed_values_read_back() {
    let jobs = stored(&mine());
    let signed: Instance = stored(jobs.scaled());
    assert_eq!((signed.weights(), jobs.keys()), (&[-25, 50, -10][..], mine().keys()));
    let solution = Solver::new(&signed).solve().unwrap();
    assert_eq!(stored(&solution), solution);
    let blocks = decompose(&signed);
    assert_eq!(stored(&blocks), blocks);
    let plan = jobs.solve(|solver| solver).unwrap();
    assert_eq!((stored(&plan).cost(), stored(&plan).scaled()), (plan.cost(), &solution));
    let pits: KeyedDecomposition<_, _> = stored(&jobs.decompose());
    assert_eq!(pits.block_of(&(1, 0)), Some(1));

    assert_eq!(refusal(&jobs, "/keys/1", json!([0, 0])), "two jobs have the same key");
    assert!(refusal(&jobs, "/time_places", json!(10)).contains("decimal places"));
    assert!(refusal(&pits, "/instance/scaled/jobs/1/weight", json!(7)).contains("not of these"));
    assert!(refusal(&plan, "/instance/scaled/jobs/1/needs", json!([])).contains("not of these"));
}

#[test]
fn a_keyed_plan_reads_back_if_the_present_was_set_on_its_solver() {
    let mut jobs = KeyedInstance::builder();
    jobs.job('a', 60_u64, 1).job('b', 5, 100);
    let jobs = jobs.build().unwrap();
    let later: fn(Solver) -> Solver = |solver| solver.now(40).running(JobId::new(0), 20);
    let plans = [
        jobs.solve(later).unwrap(),
        jobs.explain('b', later).unwrap().solution().clone(),
        jobs.score_order(['a', 'b'], later).unwrap().best().clone(),
    ];
    assert_eq!(plans.map(|plan| stored(&plan).cost()), [6560.0; 3]);
}

#[test]
fn a_proof_does_not_outlive_a_prerequisite_even_where_the_blocks_stay() {
    let mut outdated = 0;
    for instance in (0..30).map(|seed| hard(seed, 8)) {
        let solution = Solver::new(&instance).solve().unwrap();
        let old = in_version_1(&solution);
        assert!(old.fits(&instance));
        for other in neighbours(&instance) {
            if old.decomposition().fits(&other) && signed_optimum(&other) < old.lower_bound() {
                assert!(!solution.fits(&other) && !old.fits(&other));
                outdated += 1;
            }
        }
    }
    assert!(outdated > 5, "{outdated}");
}

#[test]
fn an_invalid_instance_is_refused() {
    let said = |pointer, new| refusal(&launch(), pointer, new);
    assert!(said("/jobs/0/needs", json!([1])).contains("cycle"));
    assert_eq!(
        said("/jobs/0/needs", json!([3])),
        format!("job {:?} does not exist", JobId::new(3))
    );
    assert!(said("/jobs/0/duration", json!(i64::MAX)).contains("total time"));
    assert!(said("/jobs/0/duration", json!(-1)).contains("invalid value"));
    assert!(said("/jobs/0/duration", json!(1e17)).contains("floating point"));
    assert!(said("/jobs/0", json!({"duration": 1, "weight": 1, "neds": [1]})).contains("neds"));
    assert!(said("/running", json!([1])).contains("cannot start before"));
    assert_eq!(
        said("/version", json!(2)),
        "format version 2 is for the makespan, and has no weights"
    );
    assert_eq!(said("/version", json!(3)), "format version 3 is not known here");
}

#[test]
fn an_invalid_solution_is_refused() {
    let solution: Solution = Solver::new(&launch()).solve().unwrap();
    let said = |pointer, new| refusal(&solution, pointer, json!(new));
    assert_eq!(
        said("/schedule/slots/1/job", 0),
        "each job must have one slot, and the jobs must count from 0"
    );
    assert_eq!(said("/schedule/slots/1/start", 3), "jobs 0 and 1 overlap");
    assert_eq!(said("/schedule/slots/2/end", 9), "the schedule gives block 1 another duration");
    assert!(said("/schedule/cost", 117).contains("called optimal"));
    assert_eq!(said("/version", 3), "format version 3 is not known here");
    assert_eq!(said("/lower_bound", 117), "the lower bound is above the cost");
    assert!(said("/lower_bound", 115).contains("called optimal"));
    assert!(said("/decomposition/blocks/1/weight", 99).contains("rank of block 1"));

    // Only the instance shows that these are untrue.
    let mut text = tree(&solution);
    text["decomposition"]["lower_bound"] = json!(117);
    assert!(!serde_json::from_value::<Solution>(text).unwrap().fits(&launch()));
    assert!(!solution.fits(&Instance::builder().build().unwrap()));
}

#[test]
fn an_instance_keeps_its_objective() {
    let text = include_str!("stored/2/makespan-instance.json");
    let instance: Instance = serde_json::from_str(text).unwrap();
    let weighted: Instance = serde_json::from_str(&text.replace('2', "1")).unwrap();
    let again: Instance = postcard::from_bytes(&postcard::to_allocvec(&instance).unwrap()).unwrap();
    let solution = Solver::new(&again).solve().unwrap();
    let solution: Solution =
        serde_json::from_str(&serde_json::to_string(&solution).unwrap()).unwrap();
    assert_eq!(
        (solution.cost(), solution.fits(&instance), solution.fits(&weighted)),
        (5, true, false)
    );
}
