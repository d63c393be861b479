//! Requests for a simulated executor: small graphs of jobs that arrive at random.

use std::ops::Range;

use anyhow::Result;
use fastrand::Rng;

use super::measure::Key;
use crate::bench::generated;

pub(super) const WORKERS: usize = 8;

const REQUESTS: usize = 1500;
const JOBS_IN_A_REQUEST: Range<usize> = 3..30;

/// The share of the workers' time that the requests would take if none was cancelled.
const LOAD: f64 = 0.97;

/// A request's priority is drawn from these, and multiplies its weights.
const PRIORITIES: [i64; 10] = [1, 1, 1, 1, 1, 1, 4, 4, 4, 16];

/// The share of requests that are cancelled, and how long after their arrival at most.
const CANCELLED_SHARE: f64 = 0.05;
const MAX_CANCEL_DELAY: u64 = 1000;

/// The share of requests that need a job of one of the last few.
const LINKED_SHARE: f64 = 0.3;
const LINK_REACH: usize = 5;

/// A job takes between its estimate over this and its estimate times this.
const NOISE: f64 = 2.0;

/// Which jobs of a request have weight.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Weights {
    OnAllJobs,
    OnResults,
}

pub(super) struct Job {
    pub(super) arrival: u64,
    /// What a policy knows of its duration.
    pub(super) estimate: u64,
    pub(super) duration: u64,
    pub(super) weight: i64,
    /// Lower keys.
    pub(super) needs: Vec<Key>,
}

pub(super) struct Request {
    pub(super) arrival: u64,
    pub(super) jobs: Range<Key>,
    /// No other request needs one that is cancelled.
    pub(super) cancelled_at: Option<u64>,
}

pub(super) struct Workload {
    pub(super) jobs: Vec<Job>,
    pub(super) requests: Vec<Request>,
}

impl Workload {
    /// Requests whose graphs are of this family.
    pub(super) fn new(family: &str, weights: Weights, seed: u64) -> Result<Self> {
        let mut rng = Rng::with_seed(seed);
        let mut workload = Self { jobs: Vec::new(), requests: Vec::new() };
        for _ in 0..REQUESTS {
            workload.add_request(family, weights, &mut rng)?;
        }
        let work: u64 = workload.jobs.iter().map(|job| job.duration).sum();
        let mean_gap = work as f64 / (LOAD * (WORKERS * REQUESTS) as f64);
        let mut now = 0;
        for request in &mut workload.requests {
            now += (-mean_gap * (1.0 - rng.f64()).ln()).round() as u64;
            request.arrival = now;
            request.cancelled_at = request.cancelled_at.map(|delay| now + delay);
            request.jobs.clone().for_each(|job| workload.jobs[job as usize].arrival = now);
        }
        Ok(workload)
    }

    /// Adds a request that arrives at 0.
    fn add_request(&mut self, family: &str, weights: Weights, rng: &mut Rng) -> Result<()> {
        let graph = generated(family, rng.usize(JOBS_IN_A_REQUEST), rng.u64(..))?.instance()?;
        let priority = PRIORITIES[rng.usize(..PRIORITIES.len())];
        let first = self.jobs.len() as Key;
        for job in graph.jobs() {
            let has_weight = weights == Weights::OnAllJobs || graph.successors(job).is_empty();
            let estimate = graph.duration(job);
            let needs = graph.predecessors(job).iter().map(|need| first + need.index() as Key);
            self.jobs.push(Job {
                arrival: 0,
                estimate,
                duration: (estimate as f64 * NOISE.powf(2.0 * rng.f64() - 1.0)).ceil() as u64,
                weight: if has_weight { priority * graph.weight(job) } else { 0 },
                needs: needs.collect(),
            });
        }
        let recent = &self.requests[self.requests.len().saturating_sub(LINK_REACH)..];
        if let Some(other) = rng.choice(recent).filter(|other| other.cancelled_at.is_none())
            && rng.f64() < LINKED_SHARE
        {
            self.jobs[first as usize].needs.push(rng.u32(other.jobs.clone()));
        }
        let cancelled_at = (rng.f64() < CANCELLED_SHARE).then(|| rng.u64(1..=MAX_CANCEL_DELAY));
        self.requests.push(Request {
            arrival: 0,
            jobs: first..self.jobs.len() as Key,
            cancelled_at,
        });
        Ok(())
    }
}
