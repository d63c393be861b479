//! How good the plan is, in plain words: against its lower bound, and against two simple rules.

use std::cmp::Ordering;
use std::num::NonZeroUsize;

use wct::{Error, Instance, Schedule, greedy_order, list_schedule, repair_order};

use super::plan::Plan;
use crate::decimal::Grouped;
use crate::text::percent;

/// What people would do without a solver.
pub(super) struct Baselines {
    pub(super) greedy: Schedule,
    pub(super) rows: Schedule,
}

impl Baselines {
    pub(super) fn new(instance: &Instance, machines: NonZeroUsize) -> Result<Self, Error> {
        Ok(Self {
            greedy: list_schedule(instance, &greedy_order(instance), machines)?,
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

impl Quality {
    pub(super) fn new(plan: &Plan, baselines: &Baselines) -> Self {
        let solution = plan.solution;
        let verdict = if solution.is_optimal() {
            "Proven optimal: no plan costs less".into()
        } else if solution.gap().is_infinite() {
            "Not proven optimal: a plan may cost less".into()
        } else {
            format!("At most {} above the least possible cost", percent(solution.gap()))
        };
        let cost = |name, cost, meaning: &str| Figure {
            name,
            value: plan.jobs.format_cost(cost),
            unit: cost_unit(plan),
            meaning: meaning.into(),
        };
        let figures = [
            cost(
                "Cost",
                solution.cost(),
                "Each job’s weight times its end, added up. It falls when what matters is done sooner.",
            ),
            cost(
                "Lower bound",
                solution.lower_bound(),
                "It is proven that no plan costs less than this.",
            ),
            comparison(
                plan,
                "Against the greedy rule",
                "Always starting the ready job with most weight for its duration",
                &baselines.greedy,
            ),
            comparison(
                plan,
                "Against the row order",
                "Taking the jobs in the order in which they were given",
                &baselines.rows,
            ),
        ];
        Self { verdict, figures }
    }
}

fn cost_unit(plan: &Plan) -> String {
    format!("weight × {}", plan.jobs.time_unit().unwrap_or("time"))
}

fn comparison(plan: &Plan, name: &'static str, rule: &str, other: &Schedule) -> Figure {
    let (units, cost) = (plan.jobs.units(), plan.solution.cost());
    let difference = (other.cost() - cost).abs();
    let share = match other.cost().unsigned_abs() {
        0 => units.cost(difference).grouped(),
        size => percent(difference as f64 / size as f64),
    };
    let (value, unit) = match cost.cmp(&other.cost()) {
        Ordering::Less => (share, "less cost"),
        Ordering::Equal => ("Same".into(), "cost"),
        Ordering::Greater => (share, "more cost"),
    };
    let other_cost = plan.jobs.format_cost(other.cost());
    let meaning = format!("{rule} costs {other_cost} {}.", cost_unit(plan));
    Figure { name, value, unit: unit.into(), meaning }
}
