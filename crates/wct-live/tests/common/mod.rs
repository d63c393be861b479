//! A plain model of a backlog, and random calls that are made on both.

#![allow(dead_code, reason = "each test binary uses a part")]

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use wct_live::Backlog;
use wct_sched::{Error, Instance};

pub(crate) type Key = u32;

#[derive(Clone, Debug)]
pub(crate) struct Job {
    pub(crate) duration: u64,
    pub(crate) weight: i64,
    pub(crate) needs: BTreeSet<Key>,
    pub(crate) is_started: bool,
}

/// The kinds of numbers that jobs are given.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Numbers {
    Equal,
    ZeroOrOne,
    Ties,
    Ordinary,
    Signed,
    Extreme,
}

impl Numbers {
    pub(crate) const ALL: [Self; 6] =
        [Self::Equal, Self::ZeroOrOne, Self::Ties, Self::Ordinary, Self::Signed, Self::Extreme];

    pub(crate) fn draw(self, rng: &mut Rng) -> (u64, i64) {
        match self {
            Self::Equal => (2, 2),
            Self::ZeroOrOne => (rng.u64(0..=1), rng.i64(0..=1)),
            Self::Ties => (rng.u64(0..=2), rng.i64(-1..=3)),
            Self::Ordinary => (rng.u64(1..=100), rng.i64(1..=10)),
            Self::Signed => (rng.u64(1..=9), rng.i64(-9..=9)),
            Self::Extreme => {
                let durations = [0, 1, 3, 1 << 31, (1 << 60) - 1, 1 << 60, 1 << 62, u64::MAX];
                let sizes = [0, 1, 3, 1 << 31, (1 << 60) - 1, 1 << 60, 1 << 62, i64::MAX];
                let size = sizes[rng.usize(..sizes.len())];
                (durations[rng.usize(..durations.len())], if rng.bool() { size } else { !size })
            }
        }
    }
}

/// Keys rise with age, since none is used twice.
pub(crate) struct Trial {
    pub(crate) backlog: Backlog<Key>,
    pub(crate) jobs: BTreeMap<Key, Job>,
    pub(crate) rng: Rng,
    numbers: Numbers,
    most: usize,
    next_key: Key,
}

impl Trial {
    pub(crate) fn new(seed: u64, numbers: Numbers, most: usize) -> Self {
        let (backlog, jobs, rng) = (Backlog::new(), BTreeMap::new(), Rng::with_seed(seed));
        Self { backlog, jobs, rng, numbers, most, next_key: 1 }
    }

    /// Makes a random call, which may fail, and checks its result against the model.
    pub(crate) fn step(&mut self) {
        match self.rng.u32(..20) {
            0..9 if self.jobs.len() < self.most => self.insert(),
            0..3 => self.finish(),
            3..12 => self.before(),
            12..16 => self.update(),
            16 if self.jobs.len() * 2 > self.most => self.cancel(),
            16..18 => self.finish(),
            _ => self.start_or_requeue(),
        }
    }

    /// The duration and weight of these jobs.
    pub(crate) fn total<'a>(&self, keys: impl IntoIterator<Item = &'a Key>) -> (i128, i128) {
        keys.into_iter().fold((0, 0), |(duration, weight), key| {
            let job = &self.jobs[key];
            (duration + i128::from(job.duration), weight + i128::from(job.weight))
        })
    }

    /// Checks that each of `keys` comes once, after all its needs.
    pub(crate) fn assert_valid_order(&self, keys: &[Key]) {
        let mut seen = BTreeSet::new();
        for key in keys {
            assert!(self.jobs[key].needs.is_subset(&seen), "{key} is too early in {keys:?}");
            assert!(seen.insert(*key), "{key} comes twice");
        }
    }

    pub(crate) fn assert_same_jobs(&self) {
        assert_eq!(self.backlog.len(), self.jobs.len());
        for (seen, (key, job)) in self.backlog.jobs().zip(&self.jobs) {
            assert_eq!(
                (seen.key(), seen.duration(), seen.weight(), seen.is_started()),
                (key, job.duration, job.weight, job.is_started)
            );
            assert!(seen.needs().eq(&job.needs));
        }
    }

    /// Now and then, 0, which no job has.
    fn some_key(&mut self) -> Key {
        let key = self.rng.choice(self.jobs.keys()).copied();
        key.filter(|_| self.rng.u32(..30) > 0).unwrap_or(0)
    }

    /// Whether `key` may have these numbers.
    fn allows(&self, key: Key, duration: u64, weight: i64) -> bool {
        let others = self.jobs.iter().filter(|(other, _)| **other != key);
        let all = others.map(|(_, job)| (job.duration, job.weight)).chain([(duration, weight)]);
        let sum = |part: fn((u64, i64)) -> i128| all.clone().map(part).sum::<i128>();
        (duration > 0 || weight >= 0)
            && sum(|(duration, _)| duration.into()) < 1 << 63
            && sum(|(_, weight)| weight.max(0).into()) < 1 << 63
            && sum(|(_, weight)| weight.min(0).into()) > -(1 << 63)
    }

    fn with_descendants(&self, key: Key) -> BTreeSet<Key> {
        let mut found = BTreeSet::from([key]);
        loop {
            let waits = |job: &Job| !job.needs.is_disjoint(&found);
            let more = self.jobs.iter().filter(|(key, job)| !found.contains(key) && waits(job));
            let more: Vec<Key> = more.map(|(&key, _)| key).collect();
            if more.is_empty() {
                return found;
            }
            found.extend(more);
        }
    }

    fn insert(&mut self) {
        let key = if self.rng.u32(..30) == 0 { self.some_key() } else { 0 };
        let key = if key == 0 { self.next_key } else { key };
        let (duration, weight) = self.numbers.draw(&mut self.rng);
        let needs: Vec<Key> = (0..self.rng.u32(..4)).map(|_| self.some_key()).collect();
        let is_valid =
            key == self.next_key && !needs.contains(&0) && self.allows(key, duration, weight);
        assert_eq!(self.backlog.insert(key, duration, weight, needs.clone()).is_ok(), is_valid);
        if is_valid {
            let needs = needs.into_iter().collect();
            self.jobs.insert(key, Job { duration, weight, needs, is_started: false });
            self.next_key += 1;
        }
    }

    fn before(&mut self) {
        let (first, second) = (self.some_key(), self.some_key());
        match self.backlog.before(&first, &second) {
            Ok(()) => {
                assert!(first != 0 && !self.with_descendants(second).contains(&first));
                self.jobs.get_mut(&second).unwrap().needs.insert(first);
            }
            Err(Error::Cycle { jobs }) => {
                let closed = [&jobs[..], &[first]].concat();
                assert_eq!(closed[..2], [first, second]);
                assert!(
                    closed[1..].windows(2).all(|arc| self.jobs[&arc[1]].needs.contains(&arc[0]))
                );
            }
            Err(error) => assert_eq!(error, Error::UnknownJob { job: 0 }),
        }
    }

    fn update(&mut self) {
        let key = self.some_key();
        let (duration, weight) = self.numbers.draw(&mut self.rng);
        let is_valid = key != 0 && self.allows(key, duration, weight);
        assert_eq!(self.backlog.update(&key, duration, weight).is_ok(), is_valid);
        if let Some(job) = self.jobs.get_mut(&key).filter(|_| is_valid) {
            (job.duration, job.weight) = (duration, weight);
        }
    }

    fn cancel(&mut self) {
        let key = self.some_key();
        let Ok(gone) = self.backlog.cancel(&key) else { return assert_eq!(key, 0) };
        let expected = self.with_descendants(key);
        assert_eq!((gone[0], gone.len()), (key, expected.len()));
        assert_eq!(BTreeSet::from_iter(gone), expected);
        self.jobs.retain(|key, _| !expected.contains(key));
    }

    fn finish(&mut self) {
        let key = self.some_key();
        let is_ready = self.jobs.get(&key).is_some_and(|job| job.needs.is_empty());
        assert_eq!(self.backlog.finish(&key).is_ok(), is_ready);
        if is_ready {
            self.jobs.remove(&key);
            self.jobs.values_mut().for_each(|job| _ = job.needs.remove(&key));
        }
    }

    fn start_or_requeue(&mut self) {
        let is_free = |job: &Job| job.needs.is_empty() && !job.is_started;
        if self.rng.bool() {
            match self.backlog.start_next() {
                Some(key) => {
                    assert!(is_free(&self.jobs[&key]));
                    self.jobs.get_mut(&key).unwrap().is_started = true;
                }
                None => assert!(!self.jobs.values().any(is_free)),
            }
        } else {
            let key = self.some_key();
            let was_started =
                self.jobs.get_mut(&key).map(|job| std::mem::take(&mut job.is_started));
            assert_eq!(self.backlog.requeue(&key).is_ok(), was_started == Some(true));
        }
    }
}

/// Every subset of `keys` that holds what its members need of `keys`.
pub(crate) fn closed_subsets(trial: &Trial, keys: &[Key]) -> Vec<Vec<Key>> {
    let subset = |mask: u32| (0..keys.len()).filter(move |at| mask >> at & 1 == 1);
    let mask_of = |key| {
        let places = (0..keys.len()).filter(|&at| trial.jobs[key].needs.contains(&keys[at]));
        places.map(|at| 1 << at).sum()
    };
    let needs: Vec<u32> = keys.iter().map(mask_of).collect();
    let closed = (0..1 << keys.len()).filter(|&mask| subset(mask).all(|at| needs[at] & !mask == 0));
    closed.map(|mask| subset(mask).map(|at| keys[at]).collect()).collect()
}

/// The jobs of `instance`, under their numbers.
pub(crate) fn load(instance: &Instance) -> Backlog<Key> {
    let mut backlog = Backlog::new();
    for (job, key) in instance.jobs().zip(0..) {
        backlog.insert(key, instance.duration(job), instance.weight(job), []).unwrap();
    }
    for (first, second) in instance.dag().arcs() {
        backlog.before(&(first.index() as Key), &(second.index() as Key)).unwrap();
    }
    backlog
}
