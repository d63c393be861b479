//! The search on a *core*: a piece that the pair relaxation cannot split, or is too large for.
//!
//! A large core gets the window bound. Any other gets its profile, until more work on that could
//! close little of the gap, and then a search over ideals that the profile guides.

use wct_flow::Credit;
use wct_graph::Poset;
use wct_sched::{Budget, Instance, JobId};

use crate::declined::Declined;
use crate::incumbent::{Incumbent, order_by_place};
use crate::mirror::{mirror_image, mirror_order};
use crate::piece::{Piece, poset_of};
use crate::profile::{BestFirst, ByJobs, BySources, Pivots, Profile, TwoEnded};
use crate::windows::WindowBound;

/// Branching on single jobs gets nowhere with more than this many.
const MAX_PROFILE_JOBS: usize = 1000;
/// A graph of few sources has up to half their square in edges.
const MAX_GRAPH_JOBS: usize = 5000;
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

    /// The memory of its states.
    pub(super) fn bytes(&self) -> u64 {
        match &self.method {
            Method::BestFirst(search, _) => search.bytes(),
            Method::TwoEnded(search) => search.bytes(),
            _ => 0,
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
        self.credit.grant(work);
        self.is_cramped = false;
        while self.credit.available() > 0 && !self.is_finished() && budget.spend(0) {
            if self.bytes() >= max_bytes.max(1) {
                self.is_cramped = true;
                self.credit.take();
                break;
            }
            let spent_before = budget.spent();
            let outcome = if self.bound < self.best.cost { self.step(budget) } else { Ok(()) };
            self.credit.charge(1 + budget.spent() - spent_before);
            if self.bound >= self.best.cost || outcome == Err(Declined::TooLarge) {
                self.method = Method::Finished;
            } else if outcome.is_err() {
                break;
            }
        }
    }

    fn step(&mut self, budget: &mut Budget) -> Result<(), Declined> {
        let instance = self.mirror.as_ref().unwrap_or(self.piece.instance());
        let mut shortfall = None;
        let bound = match &mut self.method {
            Method::NotStarted => return self.start(budget),
            Method::Finished => return Ok(()),
            Method::Windows(windows) if windows.is_finished() => return Err(Declined::TooLarge),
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

    fn start(&mut self, budget: &mut Budget) -> Result<(), Declined> {
        let may_be_graph = self.piece.len() <= MAX_GRAPH_JOBS;
        if may_be_graph && self.mirror.is_none() && !BySources::suits(self.piece.instance()) {
            self.mirror =
                Some(mirror_image(self.piece.instance(), budget)?).filter(BySources::suits);
            if self.mirror.is_some() {
                self.best.order = mirror_order(&self.best.order);
            }
        }
        let instance = self.mirror.as_ref().unwrap_or(self.piece.instance());
        self.method = if may_be_graph && BySources::suits(instance) {
            let poset = poset_of(instance, budget)?;
            Method::BySources(BySources::new(instance, budget), Profile::new(instance), poset)
        } else if instance.len() <= MAX_PROFILE_JOBS {
            let profile = Profile::new(instance);
            Method::ByJobs(ByJobs::new(instance, &profile), profile, poset_of(instance, budget)?)
        } else {
            budget.spend(self.piece.size());
            if !WindowBound::suits(instance) {
                return Err(Declined::TooLarge);
            }
            Method::Windows(WindowBound::new(instance))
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
