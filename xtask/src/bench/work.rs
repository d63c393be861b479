//! The counted work of a whole decomposition, as a multiple of that of one maximum flow.
//!
//! Gallo, Grigoriadis and Tarjan bound all blocks by a constant times the worst case of one flow.
//! Where one flow takes linear work, the multiple grows with the logarithm of the size.

use anyhow::Result;
use wct::{Engine, decompose};
use wct_benches::{decomposition_work, one_flow_work};

use super::Options;
use super::table::{grouped, markdown, ratio};

pub(super) fn in_flows(options: &Options) -> Result<String> {
    let mut rows = Vec::new();
    for case in options.cases()? {
        let super::Case { name, instance, .. } = case?;
        let sizes = [instance.len(), decompose(&instance).blocks().len()];
        let mut row = vec![name];
        row.extend(sizes.map(|count| grouped(count as u128)));
        for engine in [Engine::PushRelabel, Engine::Pseudoflow] {
            let whole = decomposition_work(&instance, engine);
            row.push(grouped(u128::from(whole / instance.len().max(1) as u64)));
            row.push(ratio(whole as f64 / one_flow_work(&instance, engine) as f64));
        }
        rows.push(row);
    }
    let engines = ["push-relabel, a job", "in flows", "pseudoflow, a job", "in flows"];
    Ok(markdown(&[&["instance", "jobs", "blocks"][..], &engines].concat(), &rows))
}
