//! Which move local search tries next: a many-armed bandit.
//!
//! An arm is a kind of move with a length of interval. Arms are drawn in proportion to what they
//! lately saved for their work (probability matching; Thierens, 2005). A quarter of the work goes
//! to the arms that have had least, so one that starts to pay is noticed.

use fastrand::Rng;

/// A round does about this much work, if the order is long enough.
const ROUND_WORK: usize = 6_000_000;
/// One part in this many of all work is for trying the neglected arms.
const EXPLORING_PART: u64 = 4;
/// Intervals shorter than this are left to shifts.
const SHORTEST_DECOMPOSED: usize = 12;
/// The work of decomposing, for each job.
const DECOMPOSING_WORK: usize = 200;
/// How far the descents move a job.
const DESCENT_REACHES: [usize; 3] = [16, 128, 1024];
/// A descent's interval is this many reaches long and this many jobs more, so that few shifts are
/// cut off by its ends.
const REACHES_PER_SPAN: usize = 4;
const LEAST_SPAN: usize = 200;
/// Short shifts suit any order.
const SHORT_REACH: usize = 24;
/// Annealing from quick to slow, with short shifts and with long ones.
const ANNEALS: [Arm; 5] = [
    Arm::new(Move::Anneal { reach: SHORT_REACH, sweeps: 12 }, 400),
    Arm::new(Move::Anneal { reach: SHORT_REACH, sweeps: 60 }, 400),
    Arm::new(Move::Anneal { reach: SHORT_REACH, sweeps: 400 }, 400),
    Arm::new(Move::Anneal { reach: 160, sweeps: 30 }, 1600),
    Arm::new(Move::Anneal { reach: 160, sweeps: 150 }, 1600),
];

/// What is done to an interval of the order.
#[derive(Clone, Copy, Debug)]
pub(super) enum Move {
    /// Decompose the interval, and parts of it.
    Redecompose,
    /// Shift jobs by up to `reach` places while that saves anything.
    Descend { reach: usize },
    /// Shift jobs by up to `reach` places, with noise that fades over this many sweeps.
    Anneal { reach: usize, sweeps: usize },
}

impl Move {
    /// About the work for each job, in an order of this length.
    pub(super) fn work_per_job(self, len: usize) -> usize {
        match self {
            Self::Redecompose => DECOMPOSING_WORK,
            Self::Descend { reach } => 2 * reach.min(len),
            Self::Anneal { reach, sweeps } => 2 * reach * sweeps,
        }
    }
}

/// What some moves saved, and the work that they took.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Yield {
    pub(super) saved: u128,
    pub(super) work: u64,
}

impl std::iter::Sum for Yield {
    fn sum<I: Iterator<Item = Self>>(yields: I) -> Self {
        let add = |a: Self, b: Self| Self { saved: a.saved + b.saved, work: a.work + b.work };
        yields.fold(Self::default(), add)
    }
}

/// A move, the length of interval that it is applied to, and how it has been doing.
#[derive(Clone, Debug)]
pub(super) struct Arm {
    pub(super) kind: Move,
    pub(super) span: usize,
    /// Where in the order its next round starts.
    pub(super) cursor: usize,
    /// Each round counts half as much as the one after it.
    recent: Yield,
    total_work: u64,
}

impl Arm {
    const fn new(kind: Move, span: usize) -> Self {
        Self { kind, span, cursor: 0, recent: Yield { saved: 0, work: 0 }, total_work: 0 }
    }

    /// How many jobs a round covers, if there are that many: two intervals at least.
    pub(super) fn jobs_per_round(&self) -> usize {
        (ROUND_WORK / self.kind.work_per_job(usize::MAX)).max(2 * self.span)
    }

    /// Takes in the result of a round.
    pub(super) fn record(&mut self, round: Yield) {
        self.recent.saved = self.recent.saved / 2 + round.saved;
        self.recent.work = self.recent.work / 2 + round.work;
        self.total_work += round.work;
    }

    fn round_work(&self, len: usize) -> u64 {
        (self.jobs_per_round().min(len) * self.kind.work_per_job(len)) as u64
    }

    /// Its recent saving for each unit of work, in 2^-16. The last shift keeps the rate below
    /// 2^120, so that the rates of all arms can be added.
    fn rate(&self) -> u128 {
        (self.recent.saved.saturating_mul(1 << 24) / u128::from(self.recent.work + 1)) >> 8
    }
}

/// The arms for an order of some length.
#[derive(Clone, Debug)]
pub(super) struct Arms {
    len: usize,
    arms: Vec<Arm>,
    /// The work given to arms for the sake of trying them.
    explored: u64,
}

impl Arms {
    pub(super) fn new(len: usize) -> Self {
        let mut arms = Vec::new();
        let mut span = len;
        while span >= SHORTEST_DECOMPOSED {
            arms.push(Arm::new(Move::Redecompose, span));
            span /= 4;
        }
        arms.extend(
            DESCENT_REACHES.map(|reach| {
                Arm::new(Move::Descend { reach }, REACHES_PER_SPAN * reach + LEAST_SPAN)
            }),
        );
        let fits = |arm: &Arm| matches!(arm.kind, Move::Anneal { reach, .. } if reach == SHORT_REACH || reach < len);
        arms.extend(ANNEALS.into_iter().filter(fits));
        Self { len, arms, explored: 0 }
    }

    /// The arm for the next round.
    pub(super) fn choose(&mut self, rng: &mut Rng) -> &mut Arm {
        let nothing_pays = self.arms.iter().all(|arm| arm.rate() == 0);
        let total_work: u64 = self.arms.iter().map(|arm| arm.total_work).sum();
        let chosen = if nothing_pays {
            self.most_neglected()
        } else if EXPLORING_PART * self.explored <= total_work {
            let neglected = self.most_neglected();
            self.explored += self.arms[neglected].round_work(self.len);
            neglected
        } else {
            pick_by_weight(self.arms.iter().map(Arm::rate), rng)
        };
        &mut self.arms[chosen]
    }

    /// The arm that will have had the least work after its next round.
    fn most_neglected(&self) -> usize {
        let work_after =
            |&index: &usize| self.arms[index].total_work + self.arms[index].round_work(self.len);
        (0..self.arms.len()).min_by_key(work_after).unwrap_or(0)
    }
}

/// An index, with a chance in proportion to its weight. Some weight must be above 0.
fn pick_by_weight(weights: impl Iterator<Item = u128> + Clone, rng: &mut Rng) -> usize {
    let draw = rng.u128(..weights.clone().sum::<u128>());
    let mut so_far = 0;
    for (index, weight) in weights.enumerate() {
        so_far += weight;
        if draw < so_far {
            return index;
        }
    }
    0
}
