//! The rules by which the simulated executor chooses its next job. All but the backlog work out
//! their choice from nothing each time, and share no code with it.

use std::cmp::Reverse;
use std::collections::HashMap;

use anyhow::Result;
use wct::{Backlog, Instance, decompose};

use super::measure::Key;
use super::scene::Scene;

/// Ageing adds [`AGEING_STEP`] to the weight of a job for each period that it has waited.
const AGEING_PERIOD: u64 = 500;
const AGEING_STEP: i64 = 4;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Policy {
    FirstCome,
    Ratio,
    CriticalPath,
    Afresh,
    AfreshWithoutRunning,
    Backlog,
    AgedBacklog,
}

impl Policy {
    /// In the order of their discriminants.
    pub(super) const ALL: [Self; 7] = [
        Self::FirstCome,
        Self::Ratio,
        Self::CriticalPath,
        Self::Afresh,
        Self::AfreshWithoutRunning,
        Self::Backlog,
        Self::AgedBacklog,
    ];

    pub(super) fn label(self) -> &'static str {
        match self {
            Self::FirstCome => "first come, first served",
            Self::Ratio => "ratio queue",
            Self::CriticalPath => "critical path",
            Self::Afresh => "decomposing afresh at each event",
            Self::AfreshWithoutRunning => "the same, without the running jobs",
            Self::Backlog => "backlog",
            Self::AgedBacklog => "backlog with ageing",
        }
    }
}

pub(super) struct Dispatcher {
    policy: Policy,
    /// Only its own policies ask it.
    backlog: Backlog<Key>,
    next_ageing: u64,
}

impl Dispatcher {
    pub(super) fn new(policy: Policy) -> Self {
        Self { policy, backlog: Backlog::new(), next_ageing: 0 }
    }

    pub(super) fn insert(&mut self, scene: &Scene, key: Key) -> Result<()> {
        let job = scene.job(key);
        Ok(self.backlog.insert(key, job.estimate, job.weight, scene.live_needs(key))?)
    }

    /// The job may have ended, or have gone with one that it needs.
    pub(super) fn cancel(&mut self, key: Key) -> Result<()> {
        if self.backlog.contains(&key) {
            self.backlog.cancel(&key)?;
        }
        Ok(())
    }

    pub(super) fn finish(&mut self, key: Key) -> Result<()> {
        Ok(self.backlog.finish(&key)?)
    }

    pub(super) fn start_next(&mut self, scene: &Scene) -> Result<Option<Key>> {
        let ready = scene.live.iter().copied().filter(|&key| scene.can_start(key));
        Ok(match self.policy {
            Policy::FirstCome => ready.min(),
            Policy::Ratio => ready
                .min_by_key(|&key| wct::Rank::new(scene.job(key).estimate, scene.job(key).weight)),
            Policy::CriticalPath => {
                let paths = longest_paths(scene);
                ready.min_by_key(|key| Reverse(paths[key]))
            }
            Policy::Afresh | Policy::AfreshWithoutRunning => {
                let blocks = blocks(scene, self.policy == Policy::Afresh)?;
                let paths = longest_paths(scene);
                ready.min_by_key(|key| (blocks[key], Reverse(paths[key])))
            }
            Policy::Backlog => self.backlog.start_next(),
            Policy::AgedBacklog => {
                self.age(scene)?;
                self.backlog.start_next()
            }
        })
    }

    fn age(&mut self, scene: &Scene) -> Result<()> {
        if scene.now >= self.next_ageing {
            self.next_ageing = scene.now + AGEING_PERIOD;
            for &key in scene.live.iter().filter(|&&key| scene.job(key).weight > 0) {
                let job = scene.job(key);
                let periods = ((scene.now - job.arrival) / AGEING_PERIOD) as i64;
                self.backlog.update(&key, job.estimate, job.weight + AGEING_STEP * periods)?;
            }
        }
        Ok(())
    }
}

/// For each live job, its estimate and those of the longest chain that waits for it.
fn longest_paths(scene: &Scene) -> HashMap<Key, u64> {
    let mut paths = HashMap::new();
    for &key in scene.live.iter().rev() {
        let path = paths.get(&key).unwrap_or(&0) + scene.job(key).estimate;
        paths.insert(key, path);
        for &need in &scene.job(key).needs {
            paths.entry(need).and_modify(|beyond| *beyond = path.max(*beyond)).or_insert(path);
        }
    }
    paths
}

/// The index of each job's block.
fn blocks(scene: &Scene, with_running: bool) -> Result<HashMap<Key, Option<usize>>> {
    let mut builder = Instance::builder();
    let mut ids = HashMap::new();
    for &key in scene.live.iter().filter(|key| with_running || !scene.running.contains_key(key)) {
        let job = scene.job(key);
        let id = builder.unnamed_job(job.estimate, job.weight);
        for need in job.needs.iter().filter_map(|need| ids.get(need)) {
            builder.before(*need, id);
        }
        ids.insert(key, id);
    }
    let decomposition = decompose(&builder.build()?);
    Ok(ids.into_iter().map(|(key, id)| (key, decomposition.block_of(id))).collect())
}
