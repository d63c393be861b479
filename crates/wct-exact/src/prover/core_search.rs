//! The search on a *core*: a piece that the pair relaxation cannot split, or is too large for.
//!
//! A large, deep core gets the window bound. Any other, or one on which that fails, gets its profile,
//! until more work on that could close little of the gap, and then a search over ideals that the
//! profile guides.

use wct_flow::Credit;
use wct_graph::Poset;
use wct_sched::{Budget, Instance, JobId, block_bound};

use crate::declined::Declined;
use crate::incumbent::{Incumbent, order_by_place};
use crate::mirror::{mirror_image, mirror_order};
use crate::piece::{Piece, poset_of};
use crate::profile::{BestFirst, ByJobs, BySources, Pivots, Profile, TwoEnded};
use crate::windows::WindowBound;

/// Each node of a profile's search decomposes all jobs, so it gets nowhere with more than this many.
const MAX_PROFILE_JOBS: usize = 5000;
/// With fewer jobs than this, the profile is at least as quick as the window bound.
const MIN_WINDOW_JOBS: usize = 1000;
/// The window bound is on trial: after this much work for each job, it must have closed one part in
/// this many of the gap.
const TRIAL_WORK_PER_JOB: u64 = 2000;
const TRIAL_GAP_DIVISOR: u128 = 4;
/// The search starts once the profile can close at most one part in this many of the gap.
const PROFILE_GAP_DIVISOR: u128 = 16;

enum Method {
    NotStarted,
    Windows(WindowBound),
    ByJobs(ByJobs, Profile, Poset),
    BySources(BySources, Profile, Poset),
    BestFirst(BestFirst, Poset),
    TwoEnded(TwoEnded),
    Finished,
}

pub(super) struct CoreSearch {
    piece: Piece,
    /// The piece's mirror image, if the search runs on that.
    mirror: Option<Instance>,
    /// An order of the instance that the search runs on.
    best: Incumbent,
    bound: u128,
    method: Method,
    credit: Credit,
    /// Whether its last turn ended for lack of memory.
    is_cramped: bool,
}

impl CoreSearch {
    pub(super) fn new(piece: Piece) -> Self {
        let best = Incumbent::new(piece.instance(), piece.instance().jobs().collect());
        let method = Method::NotStarted;
        Self {
            piece,
            mirror: None,
            best,
            bound: 0,
            method,
            credit: Credit::default(),
            is_cramped: false,
        }
    }

    /// The bound that it has found by itself.
    pub(super) fn bound(&self) -> u128 {
        self.bound
    }

    pub(super) fn cost(&self) -> u128 {
        self.best.cost
    }

    /// The best order so far, under the ids that the piece came from.
    pub(super) fn order(&self) -> Vec<JobId> {
        match self.mirror {
            Some(_) => self.piece.to_original(&mirror_order(&self.best.order)),
            None => self.piece.to_original(&self.best.order),
        }
    }

    pub(super) fn is_finished(&self) -> bool {
        matches!(self.method, Method::Finished)
    }

    pub(super) fn is_cramped(&self) -> bool {
        self.is_cramped
    }

    /// Whether it has the window bound, which never leads to a proof.
    pub(super) fn only_bounds(&self) -> bool {
        matches!(self.method, Method::Windows(_))
    }

    /// The memory of its states and its poset.
    pub(super) fn bytes(&self) -> u64 {
        match &self.method {
            Method::ByJobs(.., poset) | Method::BySources(.., poset) => Poset::bytes(poset.len()),
            Method::BestFirst(search, poset) => search.bytes() + Poset::bytes(poset.len()),
            Method::TwoEnded(search) => search.bytes(),
            Method::NotStarted | Method::Windows(_) | Method::Finished => 0,
        }
    }

    /// Tries running its jobs by these places, which are indexed by the ids that the piece came from.
    pub(super) fn offer(&mut self, places: &[u32]) {
        let (instance, ids) = (self.piece.instance(), self.piece.order());
        let order = order_by_place(instance, |job| places[ids[job.index()].index()]);
        match &self.mirror {
            Some(mirror) => self.best.offer(mirror, mirror_order(&order)),
            None => self.best.offer(instance, order),
        }
    }

    /// Searches for about `work`, and keeps at most `spare_bytes` more memory.
    pub(super) fn run(&mut self, work: u64, spare_bytes: u64, budget: &mut Budget) {
        let max_bytes = self.bytes().saturating_add(spare_bytes);
        // The poset of a small piece is no larger than a few copies of it.
        let len = self.piece.len();
        let may_have_profile =
            len < MIN_WINDOW_JOBS || len <= MAX_PROFILE_JOBS && Poset::bytes(len) <= spare_bytes;
        self.credit.grant(work);
        self.is_cramped = false;
        while self.credit.available() > 0 && !self.is_finished() && budget.spend(0) {
            let grows = matches!(self.method, Method::BestFirst(..) | Method::TwoEnded(_));
            if grows && self.bytes() >= max_bytes {
                self.is_cramped = true;
                self.credit.take();
                break;
            }
            let spent_before = budget.spent();
            let outcome = if self.bound < self.best.cost {
                self.step(may_have_profile, budget)
            } else {
                Ok(())
            };
            self.credit.charge(1 + budget.spent() - spent_before);
            if self.bound >= self.best.cost || outcome == Err(Declined::TooLarge) {
                self.method = Method::Finished;
            } else if outcome.is_err() {
                break;
            }
        }
    }

    fn step(&mut self, may_have_profile: bool, budget: &mut Budget) -> Result<(), Declined> {
        let instance = self.mirror.as_ref().unwrap_or(self.piece.instance());
        let mut shortfall = None;
        let bound = match &mut self.method {
            Method::NotStarted => return self.start(may_have_profile, budget),
            Method::Finished => return Ok(()),
            Method::Windows(windows) if windows.is_finished() && !may_have_profile => {
                return Err(Declined::TooLarge);
            }
            Method::Windows(windows)
                if may_have_profile && has_failed_trial(windows, instance, self.best.cost) =>
            {
                self.method = profile_by_jobs(instance, budget)?;
                return Ok(());
            }
            Method::Windows(windows) => {
                windows.step(instance, budget)?;
                windows.bound()
            }
            Method::ByJobs(search, profile, poset) => {
                shortfall = search.step(instance, poset, profile, budget)?;
                profile.bound()
            }
            Method::BySources(search, profile, _) => {
                shortfall = search.step(instance, profile, budget);
                profile.bound()
            }
            Method::BestFirst(search, poset) => {
                search.step(instance, poset, &mut self.best, budget)?;
                search.bound().min(self.best.cost)
            }
            Method::TwoEnded(search) => {
                search.step(instance, &mut self.best, budget)?;
                search.bound().min(self.best.cost)
            }
        };
        debug_assert!(bound <= self.best.cost, "a bound is never above a valid order's cost");
        self.bound = self.bound.max(bound);
        if shortfall.is_some_and(|most| most <= (self.best.cost - bound) / PROFILE_GAP_DIVISOR) {
            self.start_search();
        }
        Ok(())
    }

    fn start(&mut self, may_have_profile: bool, budget: &mut Budget) -> Result<(), Declined> {
        if may_have_profile && self.mirror.is_none() && !BySources::suits(self.piece.instance()) {
            self.mirror =
                Some(mirror_image(self.piece.instance(), budget)?).filter(BySources::suits);
            if self.mirror.is_some() {
                self.best.order = mirror_order(&self.best.order);
            }
        }
        let instance = self.mirror.as_ref().unwrap_or(self.piece.instance());
        budget.spend(self.piece.size());
        self.method = if may_have_profile && BySources::suits(instance) {
            let poset = poset_of(instance, budget)?;
            Method::BySources(BySources::new(instance, budget), Profile::new(instance), poset)
        } else if instance.len() >= MIN_WINDOW_JOBS && WindowBound::suits(instance) {
            Method::Windows(WindowBound::new(instance))
        } else if may_have_profile {
            profile_by_jobs(instance, budget)?
        } else {
            return Err(Declined::TooLarge);
        };
        Ok(())
    }

    /// Goes on from the profile to a search over ideals.
    fn start_search(&mut self) {
        let instance = self.mirror.as_ref().unwrap_or(self.piece.instance());
        self.method = match std::mem::replace(&mut self.method, Method::Finished) {
            Method::ByJobs(_, profile, poset) | Method::BySources(_, profile, poset) => {
                // Without followers, the envelope of each state is worth what it costs.
                let pivots = Pivots::new(instance, &poset);
                match pivots.filter(|pivots| pivots.follower_count() >= pivots.len()) {
                    Some(pivots) => Method::TwoEnded(TwoEnded::new(pivots, profile)),
                    None => Method::BestFirst(BestFirst::new(instance, profile), poset),
                }
            }
            other => other,
        };
    }
}

fn profile_by_jobs(instance: &Instance, budget: &mut Budget) -> Result<Method, Declined> {
    let profile = Profile::new(instance);
    Ok(Method::ByJobs(ByJobs::new(instance, &profile), profile, poset_of(instance, budget)?))
}

/// Whether `windows` should make way for a profile, on a single block whose best order has this
/// `cost`.
fn has_failed_trial(windows: &WindowBound, instance: &Instance, cost: u128) -> bool {
    if windows.work() < TRIAL_WORK_PER_JOB * instance.len() as u64 {
        return windows.is_finished();
    }
    let sidney_bound = block_bound(instance);
    let gain = windows.bound().saturating_sub(sidney_bound);
    windows.is_finished() || gain < cost.saturating_sub(sidney_bound) / TRIAL_GAP_DIVISOR
}

#[test]
fn windows_stay_on_a_deep_graph_and_make_way_for_a_profile_on_a_pit() {
    let keeps_windows = |instance: &Instance| {
        let budget = &mut Budget::unlimited();
        let parts = crate::testing::sorted(instance).parts(budget).unwrap();
        let largest = parts.into_iter().max_by_key(Piece::len).unwrap();
        let mut search = CoreSearch::new(largest.polished(budget).unwrap());
        search.run(10_000, u64::MAX, budget);
        assert!(search.only_bounds());
        search.run(4_000_000, u64::MAX, budget);
        assert!(!search.is_finished());
        search.only_bounds()
    };
    let [deep, pit] = ["falling", "pit"]
        .map(|family| wct_benches::generate(family, 1500, 1).unwrap().instance().unwrap());
    let bottom = |job| pit.successors(job).is_empty().into();
    assert!(keeps_windows(&deep));
    assert!(!keeps_windows(&wct_benches::small::with_weights(&pit, bottom).build().unwrap()));
}
