//! How good the plan is, in plain words: against its lower bound, and against two simple rules.

use std::cmp::Ordering;
use std::num::NonZeroUsize;

use wct::{
    Error, Instance, Schedule, critical_path_order, greedy_order, list_schedule, repair_order,
};

use super::plan::Plan;
use super::summary::Time;
use crate::decimal::Grouped;
use crate::text::percent;

/// What people would do without a solver.
pub(super) struct Baselines {
    /// For the makespan, the critical-path rule.
    pub(super) greedy: Schedule,
    pub(super) rows: Schedule,
}

impl Baselines {
    pub(super) fn new(instance: &Instance, machines: NonZeroUsize) -> Result<Self, Error> {
        let rule = if instance.is_for_makespan() { critical_path_order } else { greedy_order };
        Ok(Self {
            greedy: list_schedule(instance, &rule(instance), machines)?,
            rows: list_schedule(instance, &repair_order(instance, &[]), machines)?,
        })
    }
}

pub(super) struct Quality {
    pub(super) verdict: String,
    pub(super) figures: [Figure; 4],
}

pub(super) struct Figure {
    pub(super) name: &'static str,
    pub(super) value: String,
    pub(super) unit: String,
    pub(super) meaning: String,
}

/// How the page speaks of an objective.
struct Words {
    cost: [&'static str; 2],
    /// What a better plan does, as a verb and its adverb.
    beats: [&'static str; 2],
    least: &'static str,
    rule: [&'static str; 2],
    /// What follows a share by which this plan is better, as good, or worse.
    shares: [&'static str; 3],
    /// What stands between a plan and its cost.
    reaches: &'static str,
}

const WEIGHTED: Words = Words {
    cost: [
        "Cost",
        "Each job’s weight times its end, added up. It falls when what matters is done sooner.",
    ],
    beats: ["cost", "less"],
    least: "the least possible cost",
    rule: [
        "Against the greedy rule",
        "Always starting the ready job with most weight for its duration",
    ],
    shares: ["less cost", "cost", "more cost"],
    reaches: "costs",
};

const MAKESPAN: Words = Words {
    cost: ["All done at", "The plan is made to end soonest. Weights play no part."],
    beats: ["end", "sooner"],
    least: "the earliest possible end",
    rule: [
        "Against the critical path",
        "Always starting the ready job with the longest path ahead of it",
    ],
    shares: ["sooner", "end", "later"],
    reaches: "ends at",
};

impl Quality {
    pub(super) fn new(plan: &Plan, baselines: &Baselines) -> Self {
        let solution = plan.solution;
        let Words { cost: [name, meaning], beats: [verb, beats], least, rule, .. } = words(plan);
        let verdict = if solution.is_optimal() {
            format!("Proven optimal: no plan {verb}s {beats}")
        } else if solution.gap().is_infinite() {
            format!("Not proven optimal: a plan may {verb} {beats}")
        } else {
            format!("At most {} above {least}", percent(solution.gap()))
        };
        let figure = |name, cost, meaning| Figure {
            name,
            value: plan.jobs.format_cost(cost),
            unit: cost_unit(plan, cost),
            meaning,
        };
        let rows =
            ["Against the row order", "Taking the jobs in the order in which they were given"];
        let proven = format!("It is proven that no plan {verb}s {beats} than this.");
        let figures = [
            figure(name, solution.cost(), meaning.into()),
            figure("Lower bound", solution.lower_bound(), proven),
            comparison(plan, rule, &baselines.greedy),
            comparison(plan, rows, &baselines.rows),
        ];
        Self { verdict, figures }
    }
}

fn words(plan: &Plan) -> Words {
    if plan.jobs.instance().is_for_makespan() { MAKESPAN } else { WEIGHTED }
}

fn cost_unit(plan: &Plan, cost: i128) -> String {
    match plan.jobs.instance().is_for_makespan() {
        true => Time::new(plan, cost as u64).some_unit().into(),
        false => format!("weight × {}", plan.jobs.time_unit().unwrap_or("time")),
    }
}

fn comparison(plan: &Plan, [name, rule]: [&'static str; 2], other: &Schedule) -> Figure {
    let (units, cost) = (plan.jobs.units(), plan.solution.cost());
    let difference = (other.cost() - cost).abs();
    let share = match other.cost().unsigned_abs() {
        0 => units.cost(difference).grouped(),
        size => percent(difference as f64 / size as f64),
    };
    let Words { shares: [better, same, worse], reaches, .. } = words(plan);
    let (value, unit) = match cost.cmp(&other.cost()) {
        Ordering::Less => (share, better),
        Ordering::Equal => ("Same".into(), same),
        Ordering::Greater => (share, worse),
    };
    let other_cost = plan.jobs.format_cost(other.cost());
    let meaning = format!("{rule} {reaches} {other_cost} {}.", cost_unit(plan, other.cost()));
    Figure { name, value, unit: unit.into(), meaning }
}
