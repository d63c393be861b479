//! The profile bound, two ways to work it out, and two searches that it guides.
//!
//! They suit pieces on which the pair relaxation is weak: those where much work must be done before
//! any weight is, in many different ways.

mod best_first;
mod by_jobs;
mod by_sources;
mod curve;
mod densest;
mod pivots;
mod two_ended;

pub(crate) use best_first::BestFirst;
pub(crate) use by_jobs::ByJobs;
pub(crate) use by_sources::BySources;
pub(crate) use curve::Profile;
pub(crate) use pivots::Pivots;
pub(crate) use two_ended::TwoEnded;
