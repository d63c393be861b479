//! The partial order of an instance as bit matrices, and a number for each unordered pair of jobs.
//!
//! Jobs must be numbered in topological order. Then a job's successors are met nearest first, so
//! one pass gives both the transitive closure and the arcs that no path implies. O(n·m/64).

use wct_sched::{Budget, Instance, JobId};

use crate::Declined;

/// The numbers of the bits that are set, rising.
pub(crate) fn ones(words: impl Iterator<Item = u64>) -> impl Iterator<Item = usize> {
    words.enumerate().flat_map(|(index, word)| {
        let rests = std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
        rests
            .take_while(|&rest| rest != 0)
            .map(move |rest| 64 * index + rest.trailing_zeros() as usize)
    })
}

pub(crate) fn contains(set: &[u64], bit: usize) -> bool {
    set[bit / 64] >> (bit % 64) & 1 == 1
}

/// The jobs that each job reaches in one direction, and the nearest of them.
pub(crate) struct Reach {
    width: usize,
    rows: Vec<u64>,
    pub(crate) direct: Vec<Vec<u32>>,
}

impl Reach {
    fn new(instance: &Instance, forward: bool, budget: &mut Budget) -> Result<Self, Declined> {
        let (len, width) = (instance.len(), instance.len().div_ceil(64));
        let mut reach = Self { width, rows: vec![0; len * width], direct: vec![Vec::new(); len] };
        let mut row = vec![0; width];
        for step in 0..len {
            let job = if forward { len - 1 - step } else { step };
            let id = JobId::new(job as u32);
            let all = if forward { instance.successors(id) } else { instance.predecessors(id) };
            row.fill(0);
            for at in 0..all.len() {
                let next = all[if forward { at } else { all.len() - 1 - at }].index();
                if !contains(&row, next) {
                    row.iter_mut().zip(reach.row(next)).for_each(|(mine, theirs)| *mine |= theirs);
                    row[next / 64] |= 1 << (next % 64);
                    reach.direct[job].push(next as u32);
                }
            }
            reach.rows[job * width..][..width].copy_from_slice(&row);
            if !budget.spend((8 + all.len() + (2 + reach.direct[job].len()) * width / 4) as u64) {
                return Err(Declined::Stopped);
            }
        }
        Ok(reach)
    }

    pub(crate) fn row(&self, job: usize) -> &[u64] {
        &self.rows[job * self.width..][..self.width]
    }
}

pub(crate) struct Poset {
    width: usize,
    pub(crate) before: Reach,
    pub(crate) after: Reach,
    /// For each job, the jobs that are *free* of it: neither before nor after.
    free: Vec<u64>,
    /// For each word of `free`, the number of its highest pair.
    numbers: Vec<u32>,
    /// How many ordered pairs are free.
    pub(crate) pairs: u64,
}

impl Poset {
    /// The memory that the matrices of this many jobs take.
    pub(crate) fn bytes(len: usize) -> u64 {
        28 * len as u64 * len.div_ceil(64) as u64
    }

    pub(crate) fn new(instance: &Instance, budget: &mut Budget) -> Result<Self, Declined> {
        debug_assert!(instance.dag().topological_order().is_sorted());
        let (len, width) = (instance.len(), instance.len().div_ceil(64));
        let before = Reach::new(instance, false, budget)?;
        let after = Reach::new(instance, true, budget)?;
        let mut free: Vec<u64> =
            before.rows.iter().zip(&after.rows).map(|(a, b)| !(a | b)).collect();
        let (mut numbers, mut pairs) = (vec![0; free.len()], 0);
        for job in 0..len {
            let row = &mut free[job * width..][..width];
            row[job / 64] ^= 1 << (job % 64);
            row[width - 1] &= u64::MAX >> (64 * width - len);
            for (word, number) in row.iter().zip(&mut numbers[job * width..]).rev() {
                *number = pairs as u32;
                pairs += u64::from(word.count_ones());
            }
            if !budget.spend(width as u64) {
                return Err(Declined::Stopped);
            }
        }
        Ok(Self { width, before, after, free, numbers, pairs })
    }

    pub(crate) fn len(&self) -> usize {
        self.before.direct.len()
    }

    pub(crate) fn free(&self, job: usize) -> &[u64] {
        &self.free[job * self.width..][..self.width]
    }

    /// The jobs that are free of `job`, rising.
    pub(crate) fn partners(&self, job: usize) -> impl Iterator<Item = usize> {
        ones(self.free(job).iter().copied())
    }

    /// The number of the pair "`first` before `second`", if the two are free. Pairs are numbered by
    /// rising first job and falling second, so a pair implies only lower numbers.
    #[inline]
    pub(crate) fn pair(&self, first: usize, second: usize) -> Option<u32> {
        let at = first * self.width + second / 64;
        let from_second = self.free[at] >> (second % 64);
        (from_second & 1 == 1).then(|| self.numbers[at] + from_second.count_ones() - 1)
    }

    /// Where the parts end that run strictly one after the other.
    pub(crate) fn series_ends(&self) -> Vec<usize> {
        let mut furthest = 0;
        let is_end = |&end: &usize| {
            let mut words = self.free(end - 1).iter().enumerate();
            if let Some((index, word)) = words.rfind(|(_, word)| **word != 0) {
                furthest = furthest.max(64 * index + word.ilog2() as usize);
            }
            furthest < end
        };
        (1..=self.len()).filter(is_end).collect()
    }

    /// The arcs that no path implies.
    pub(crate) fn arcs(&self) -> impl Iterator<Item = (usize, usize)> {
        let rows = self.after.direct.iter().enumerate();
        rows.flat_map(|(job, row)| row.iter().map(move |&next| (job, next as usize)))
    }
}
