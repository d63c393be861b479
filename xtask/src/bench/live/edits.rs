//! Seeded edits that keep a backlog at about its size and shape.

use anyhow::{Context, Result};
use fastrand::Rng;
use wct::{Backlog, BacklogError, BacklogJob};

use super::measure::{Key, timed};

/// A boosted job gets this many times its weight, which lifts it and its needs out of their block.
const BOOST: i64 = 1000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Insert,
    Before,
    Update,
    Boost,
    Cancel,
    Finish,
}

impl Kind {
    pub(super) const ALL: [Self; 6] =
        [Self::Insert, Self::Before, Self::Update, Self::Boost, Self::Cancel, Self::Finish];

    pub(super) fn label(self) -> &'static str {
        match self {
            Self::Insert => "`insert`",
            Self::Before => "`before`",
            Self::Update => "`update`",
            Self::Boost => "`update` to a thousandfold weight",
            Self::Cancel => "`cancel`",
            Self::Finish => "`finish`",
        }
    }
}

pub(super) struct Editor {
    pub(super) backlog: Backlog<Key>,
    /// All lower keys have been used.
    next_key: Key,
    /// The jobs that are edited, while they are live.
    keys: Vec<Key>,
    rng: Rng,
}

impl Editor {
    /// The keys of `backlog` must count from 0. It edits any job, or those that are now in its largest chunk.
    pub(super) fn new(mut backlog: Backlog<Key>, is_in_largest: bool) -> Self {
        let next_key = backlog.len() as Key;
        let largest =
            backlog.chunks().max_by_key(|chunk| chunk.jobs().len()).filter(|_| is_in_largest);
        let mut keys =
            largest.map_or(Vec::from_iter(0..next_key), |it| it.jobs().copied().collect());
        keys.sort_unstable();
        Self { next_key, keys, backlog, rng: Rng::with_seed(1) }
    }

    /// Makes an edit near a random job and looks at the best chunk. Returns the seconds for both.
    pub(super) fn edit(&mut self, kind: Kind) -> Result<f64> {
        let (duration, weight) = self.some_job().map(|job| (job.duration(), job.weight()))?;
        let (job, own) = self.some_job().map(|job| (*job.key(), (job.duration(), job.weight())))?;
        let other = match kind {
            Kind::Insert => {
                self.next_key += 1;
                self.next_key - 1
            }
            Kind::Before => {
                let parent = self.walk(job, 1, needs);
                self.walk(parent, 1, waiters)
            }
            Kind::Cancel => self.walk(job, usize::MAX, waiters),
            Kind::Finish => self.walk(job, usize::MAX, needs),
            Kind::Update | Kind::Boost => job,
        };
        let backlog = &mut self.backlog;
        let (outcome, seconds) = timed(|| {
            let outcome = match kind {
                Kind::Insert => backlog.insert(other, duration, weight, [job]),
                Kind::Before => backlog.before(&other, &job),
                Kind::Update => backlog.update(&job, duration, weight),
                Kind::Boost => backlog.update(&job, own.0, own.1.max(1).saturating_mul(BOOST)),
                Kind::Cancel => backlog.cancel(&other).map(drop),
                Kind::Finish => backlog.finish(&other),
            };
            std::hint::black_box(backlog.chunks().next());
            outcome
        });
        match outcome {
            Ok(()) | Err(BacklogError::Cycle { .. } | BacklogError::TotalWeight { .. }) => {
                Ok(seconds)
            }
            Err(error) => Err(error.into()),
        }
    }

    fn some_job(&mut self) -> Result<BacklogJob<'_, Key>> {
        let (earlier, later) = self.keys.split_at(self.rng.usize(..=self.keys.len()));
        let mut keys = later.iter().chain(earlier).copied().chain(0..self.next_key);
        keys.find_map(|key| self.backlog.get(&key)).context("the backlog is empty")
    }

    /// Where a random walk from `key` is after at most this many steps.
    fn walk(&mut self, mut key: Key, steps: usize, next: fn(BacklogJob<Key>) -> Vec<Key>) -> Key {
        for _ in 0..steps {
            match self.backlog.get(&key).and_then(|job| self.rng.choice(next(job))) {
                Some(neighbour) => key = neighbour,
                None => break,
            }
        }
        key
    }
}

fn needs(job: BacklogJob<Key>) -> Vec<Key> {
    job.needs().copied().collect()
}

fn waiters(job: BacklogJob<Key>) -> Vec<Key> {
    job.waiters().copied().collect()
}
