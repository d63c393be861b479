//! Splits a piece into a few *pivots*, whose order is all that has to be decided, and *followers*,
//! which run as soon as they are ready.
//!
//! Call the least rank that a job can reach together with some of its descendants its *best rank*.
//! A follower is a job that nothing waits for, and whose rank is at most the best rank of every
//! pivot. Take the ready follower of least rank, in any order. The jobs that are still to run before
//! it fall into groups, each a ready job with some descendants, so together they have no lower rank.
//! Moving the follower ahead of them costs nothing.

use wct_graph::{Poset, bits};
use wct_sched::{Instance, JobId, Rank};

use crate::envelope::Point;
use crate::piece::job_id;

/// A set of pivots, by their numbers.
pub(super) type Set = u64;

#[derive(Clone, Copy)]
struct Job {
    id: JobId,
    own: Point,
    /// The pivots that it directly waits for.
    needs: Set,
}

struct Pivot {
    job: Job,
    /// The pivots that directly wait for it.
    needed_by: Set,
    /// The followers that directly wait for it, by rising rank.
    followers: Vec<Job>,
}

/// A pivot and the followers that it makes ready.
#[derive(Clone, Copy)]
pub(super) struct Move {
    pub(super) totals: Point,
    /// What they cost from time 0.
    pub(super) cost: u64,
}

pub(crate) struct Pivots {
    pivots: Vec<Pivot>,
    followers: Vec<Job>,
}

impl Pivots {
    /// `None` if the pivots do not fit in a [`Set`], or a cost may not fit in 63 bits.
    pub(crate) fn new(instance: &Instance, poset: &Poset) -> Option<Self> {
        i64::try_from(instance.total_duration().checked_mul(instance.total_gain())?).ok()?;
        let is_last = |&job: &JobId| {
            instance.successors(job).is_empty() && !instance.predecessors(job).is_empty()
        };
        let inner: Vec<JobId> = instance.jobs().filter(|job| !is_last(job)).collect();
        if inner.len() > Set::BITS as usize {
            return None;
        }
        let limit = inner.iter().map(|&job| best_rank(instance, poset, job)).min()?;
        let (mut followers, pivots): (Vec<JobId>, Vec<JobId>) =
            instance.jobs().partition(|job| is_last(job) && instance.rank(*job) <= limit);
        if pivots.len() > Set::BITS as usize {
            return None;
        }
        followers.sort_by_key(|&job| instance.rank(job));

        let set_of = |jobs: &[JobId]| -> Set {
            jobs.iter().filter_map(|job| pivots.binary_search(job).ok()).map(|at| 1 << at).sum()
        };
        let job = |id: JobId| Job {
            id,
            own: Point::of_job(instance, id.index()),
            needs: set_of(instance.predecessors(id)),
        };
        let followers: Vec<Job> = followers.into_iter().map(job).collect();
        let pivot = |(number, &id): (usize, &JobId)| Pivot {
            job: job(id),
            needed_by: set_of(instance.successors(id)),
            followers: followers
                .iter()
                .filter(|job| job.needs >> number & 1 == 1)
                .copied()
                .collect(),
        };
        Some(Self { pivots: pivots.iter().enumerate().map(pivot).collect(), followers })
    }

    pub(crate) fn len(&self) -> usize {
        self.pivots.len()
    }

    pub(crate) fn follower_count(&self) -> usize {
        self.followers.len()
    }

    pub(super) fn all(&self) -> Set {
        Set::MAX >> (Set::BITS as usize - self.len())
    }

    /// Whether `pivot` can be the next after `set`, which does not hold it.
    #[inline]
    pub(super) fn can_follow(&self, set: Set, pivot: usize) -> bool {
        self.pivots[pivot].job.needs & !set == 0
    }

    /// Whether `pivot` can be the last of `set`, which holds it.
    #[inline]
    pub(super) fn can_end(&self, set: Set, pivot: usize) -> bool {
        self.pivots[pivot].needed_by & set == 0
    }

    /// The totals of the pivots in `set` and of all followers that need no others.
    pub(super) fn totals(&self, set: Set) -> Point {
        let pivots = members(set).fold(Point::default(), |sum, at| sum + self.pivots[at].job.own);
        self.followers.iter().fold(pivots, |sum, follower| sum + follower.own_within(set))
    }

    /// The move that completes `set` with its member `pivot`.
    #[inline]
    pub(super) fn last_move(&self, set: Set, pivot: usize) -> Move {
        let pivot = &self.pivots[pivot];
        let mut totals = pivot.job.own;
        let mut cost = totals.time * totals.weight;
        for follower in &pivot.followers {
            let own = follower.own_within(set);
            totals = totals + own;
            cost += totals.time * own.weight;
        }
        Move { totals, cost }
    }

    /// How many followers [`last_move`](Self::last_move) looks at.
    pub(super) fn move_size(&self, pivot: usize) -> usize {
        self.pivots[pivot].followers.len()
    }

    /// The order of all jobs in which the pivots come in this order.
    pub(super) fn order(&self, pivots: &[usize]) -> Vec<JobId> {
        let mut order = Vec::new();
        let mut set: Set = 0;
        for &number in pivots {
            set |= 1 << number;
            let pivot = &self.pivots[number];
            let ready = pivot.followers.iter().filter(|follower| follower.needs & !set == 0);
            order.push(pivot.job.id);
            order.extend(ready.map(|follower| follower.id));
        }
        order
    }
}

impl Job {
    /// Its numbers if `set` holds all that it needs, and else zeros. That is hard to predict, so a
    /// mask stands in for a branch.
    #[inline]
    fn own_within(&self, set: Set) -> Point {
        let mask = u64::from(self.needs & !set == 0).wrapping_neg();
        Point { time: self.own.time & mask, weight: self.own.weight & mask }
    }
}

/// The pivots in `set`, rising.
#[inline]
pub(super) fn members(set: Set) -> impl Iterator<Item = usize> {
    bits::ones(std::iter::once(set))
}

/// The least rank of `job` with any of its descendants, whatever else those wait for.
fn best_rank(instance: &Instance, poset: &Poset, job: JobId) -> Rank {
    let descendants = bits::members(poset.descendants().all(job.index())).map(job_id);
    let mut ranks: Vec<Rank> = descendants.map(|job| instance.rank(job)).collect();
    ranks.sort_unstable();
    let mut best = instance.rank(job);
    for rank in ranks {
        if rank < best {
            best = best + rank;
        }
    }
    best
}
