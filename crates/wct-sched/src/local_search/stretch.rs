//! An order laid out for scanning: each place holds its job's numbers.

use std::ops::Range;

use crate::{Instance, JobId};

/// A job at its place in the order.
#[derive(Clone, Copy)]
pub(super) struct Placed {
    pub(super) duration: u64,
    pub(super) weight: u64,
    pub(super) job: JobId,
}

/// A valid order of all jobs of `instance`. Every move keeps it valid.
pub(super) struct Stretch<'a> {
    pub(super) instance: &'a Instance,
    pub(super) line: Vec<Placed>,
    /// Each job's place in `line`.
    pub(super) places: Vec<u32>,
    /// A job belongs to the moving set if its mark is `stamp`.
    pub(super) marks: Vec<u64>,
    pub(super) stamp: u64,
    /// Jobs on their way to new places.
    pub(super) buffer: Vec<Placed>,
}

impl<'a> Stretch<'a> {
    pub(super) fn new(instance: &'a Instance, order: impl Iterator<Item = JobId>) -> Self {
        let place =
            |job| Placed { duration: instance.duration(job), weight: instance.gain(job), job };
        let len = instance.len();
        let mut stretch = Self {
            instance,
            line: order.map(place).collect(),
            places: vec![0; len],
            marks: vec![0; len],
            stamp: 0,
            buffer: Vec::new(),
        };
        stretch.update_places(0..len);
        stretch
    }

    pub(super) fn order(&self) -> impl Iterator<Item = JobId> {
        self.line.iter().map(|placed| placed.job)
    }

    /// What the jobs at these places would cost from time 0.
    pub(super) fn cost(&self, range: Range<usize>) -> u128 {
        cost(&self.line[range])
    }

    /// To be called once this part of `line` has changed.
    pub(super) fn update_places(&mut self, range: Range<usize>) {
        for place in range {
            self.places[self.line[place].job.index()] = place as u32;
        }
    }
}

/// What these jobs cost from time 0.
pub(super) fn cost(line: &[Placed]) -> u128 {
    let mut time = 0;
    let cost = |placed: &Placed| {
        time += placed.duration;
        u128::from(time) * u128::from(placed.weight)
    };
    line.iter().map(cost).sum()
}
