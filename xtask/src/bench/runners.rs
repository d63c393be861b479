//! What a plan is worth to those who follow it: simulated runners, and real ones.

use anyhow::{Result, ensure};
use wct::{Instance, JobId, Solver, critical_path_order, list_schedule};

use super::table::{grouped, markdown, percent};
use super::{Options, process};
use crate::install::python::{Venv, package};
use crate::workspace;

const WORKERS: usize = 8;
const MACHINES: [usize; 4] = [2, 4, 8, 16];

/// What a runner pays that always starts the ready job that is first in the valid `order`.
fn runner_cost(instance: &Instance, order: &[JobId], machines: usize) -> Result<f64> {
    Ok(list_schedule(instance, order, machines.try_into()?)?.cost() as f64)
}

pub(super) fn ranks(options: &Options) -> Result<String> {
    let mut rows = Vec::new();
    for case in options.cases()? {
        let super::Case { name, instance, .. } = &case?;
        let plan = Solver::new(instance).machines(WORKERS).solve()?;
        let (ranks, mut by_rank) = (plan.schedule().ranks(instance), plan.order().to_vec());
        by_rank.sort_by_key(|job| ranks[job.index()]);
        let mut row = vec![name.clone(), grouped(instance.len() as u128)];
        for order in [&by_rank, plan.decomposition().order()] {
            row.push(percent(runner_cost(instance, order, WORKERS)? / plan.cost() as f64 - 1.0));
        }
        rows.push(row);
    }
    let table = markdown(&["graph", "jobs", "by `rank`", "by `priority`"], &rows);
    Ok(format!("What a runner with {WORKERS} workers pays above the plan:\n\n{table}"))
}

pub(super) fn makespan(options: &Options) -> Result<String> {
    let instances = options.cases()?.map(|case| Ok(case?.instance.for_makespan()));
    let (instances, mut rows) = (instances.collect::<Result<Vec<_>>>()?, Vec::new());
    for machines in MACHINES {
        let (mut proven, mut sooner, mut widest_gap, mut most_saved) = (0, 0, 0.0_f64, 0.0_f64);
        for instance in &instances {
            let plan = Solver::new(instance).machines(machines).solve()?;
            let rule = runner_cost(instance, &critical_path_order(instance), machines)?;
            let saved = 1.0 - plan.cost() as f64 / rule;
            ensure!(saved >= 0.0, "the critical-path rule ends sooner");
            proven += usize::from(plan.is_optimal());
            sooner += usize::from(saved > 0.0);
            (widest_gap, most_saved) = (widest_gap.max(plan.gap()), most_saved.max(saved));
        }
        let [machines, proven, sooner] = [machines, proven, sooner].map(|it| it.to_string());
        rows.push(vec![machines, proven, percent(widest_gap), sooner, percent(most_saved)]);
    }
    let header = ["machines", "proven optimal", "widest gap", "sooner than the rule", "by at most"];
    Ok(format!("Of {} graphs:\n\n{}", instances.len(), markdown(&header, &rows)))
}

pub(super) fn in_python(options: &Options) -> Result<String> {
    let venv = Venv::new(workspace::target_dir().join("bench/python"))?;
    workspace::run(venv.pip("install").arg("distributed").arg(package()))?;
    let script = workspace::root().join("benches/runners/in_python.py");
    workspace::output(venv.python().arg(script).args(options.tables()?))
}

pub(super) fn on_airflow(options: &Options) -> Result<String> {
    let binary = process::build(workspace::root(), &workspace::target_dir())?;
    let venv = Venv::new(workspace::target_dir().join("bench/airflow"))?;
    workspace::run(venv.pip("install").arg("apache-airflow~=3.4.1"))?;
    let script = workspace::root().join("benches/runners/on_airflow.py");
    workspace::output(venv.python().arg(script).arg(binary).args(options.tables()?))
}
