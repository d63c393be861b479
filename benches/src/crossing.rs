//! Graph shapes crossed with patterns of values and orders of rows.
//!
//! Random values hide cliffs, because excess then finds a deficit nearby. With the values here a
//! slight imbalance has to travel the whole graph.

use fastrand::Rng;

use crate::table::Table;
use crate::{hurtful, ordinary};

/// A graph in which each job's duration and weight are 0 or 1, for a [`Pattern`] to multiply.
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    /// Its name in reports.
    pub name: &'static str,
    make: fn(&mut Rng, usize) -> Table,
}

const SHAPES: &[Shape] = &[
    Shape { name: "chain", make: |rng, n| chains(rng, n, 1) },
    Shape { name: "ladder", make: |rng, n| chains(rng, n, 2) },
    Shape { name: "lanes", make: |rng, n| chains(rng, n, 8) },
    Shape { name: "grid", make: |rng, n| chains(rng, n, n.isqrt()) },
    Shape { name: "cube", make: |rng, n| units(hurtful::cube(rng, n)) },
    Shape { name: "narrow", make: |rng, n| units(hurtful::narrow(rng, n)) },
    Shape { name: "pipeline", make: |rng, n| units(ordinary::pipeline(rng, n)) },
    Shape { name: "layered", make: |rng, n| units(ordinary::layered(rng, n)) },
    Shape { name: "sparse", make: |rng, n| units(ordinary::sparse(rng, n)) },
    Shape { name: "bicliques", make: |rng, n| units(hurtful::bicliques(rng, n)) },
    Shape { name: "forkjoin", make: |rng, n| units(ordinary::forkjoin(rng, n)) },
    Shape { name: "outtree", make: |rng, n| units(ordinary::outtree(rng, n)) },
    Shape { name: "intree", make: |rng, n| units(ordinary::intree(rng, n)) },
    Shape { name: "zigzag", make: |_, n| board(n, 1, Ends::Open) },
    Shape { name: "ring", make: |_, n| board(n, 1, Ends::Joined) },
    Shape { name: "caterpillar", make: |_, n| caterpillar(n) },
    Shape { name: "braid", make: |_, n| board(n, 2, Ends::Open) },
    Shape { name: "ribbon", make: |_, n| board(n, 4, Ends::Open) },
    Shape { name: "strip", make: |_, n| board(n, 8, Ends::Open) },
    Shape { name: "tube", make: |_, n| board(n, 32, Ends::Joined) },
    Shape { name: "checkerboard", make: |_, n| board(n, n.isqrt(), Ends::Open) },
];

/// How durations and weights vary along the rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pattern {
    /// All the same.
    Uniform,
    /// Weights rise from 0 by one for each row.
    Rising,
    /// Weights rise by 0.1% from the first row to the last.
    Sloped,
    /// Only the second half has weight.
    TwoPhase,
    /// Within 1% of each other, at random.
    NearlyTied,
    /// All the same, but the first job with weight needs one more job, which has none.
    Spare,
}

const PATTERNS: &[Pattern] = {
    use Pattern::*;
    &[Uniform, Rising, Sloped, TwoPhase, NearlyTied, Spare]
};

/// The order in which the rows are listed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RowOrder {
    /// Along the shape.
    Forward,
    /// Against it.
    Backward,
    /// At random.
    Shuffled,
}

const ROW_ORDERS: &[RowOrder] = &[RowOrder::Forward, RowOrder::Backward, RowOrder::Shuffled];

/// The ordinary duration or weight, large enough to vary by a per cent.
const UNIT: u64 = 1000;

/// A shape with its values and the order of its rows.
#[derive(Clone, Copy, Debug)]
pub struct Crossing {
    /// The graph.
    pub shape: Shape,
    /// Its durations and weights.
    pub pattern: Pattern,
    /// How it is listed.
    pub rows: RowOrder,
}

/// Every shape with every pattern, in every order of rows.
pub fn crossings() -> impl Iterator<Item = Crossing> {
    let in_each_order =
        |shape, pattern| ROW_ORDERS.iter().map(move |&rows| Crossing { shape, pattern, rows });
    let with_each_pattern =
        move |&shape| PATTERNS.iter().flat_map(move |&pattern| in_each_order(shape, pattern));
    SHAPES.iter().flat_map(with_each_pattern)
}

impl Crossing {
    /// A table of about `jobs` rows.
    pub fn table(&self, jobs: usize, seed: u64) -> Table {
        let rng = &mut Rng::with_seed(seed);
        let table = self.pattern.apply((self.shape.make)(rng, jobs), rng);
        match self.rows {
            RowOrder::Forward => table,
            RowOrder::Backward => table.reordered((0..table.len()).rev().collect()),
            RowOrder::Shuffled => table.shuffled(rng),
        }
    }
}

impl std::fmt::Display for Crossing {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}:{:?}:{:?}", self.shape.name, self.pattern, self.rows)
    }
}

impl Pattern {
    pub(crate) fn apply(self, shape: Table, rng: &mut Rng) -> Table {
        let len = shape.len() as u64;
        let mut near_unit = || rng.u64(UNIT - UNIT / 100..=UNIT + UNIT / 100);
        let table = shape.clone().repriced(|row| {
            let place = row as u64;
            let factors = match self {
                Self::Uniform | Self::Spare => (UNIT, UNIT),
                Self::Rising => (1, place),
                Self::Sloped => (UNIT, 100 * UNIT + 100 * place / len),
                Self::TwoPhase => (1, u64::from(place >= len / 2)),
                Self::NearlyTied => (near_unit(), near_unit()),
            };
            let (duration, weight) = shape.price(row);
            (duration * factors.0, weight * factors.1)
        });
        if self == Self::Spare { with_spare_job(&table) } else { table }
    }
}

fn with_spare_job(table: &Table) -> Table {
    let first_weighted = (0..table.len()).find(|&row| table.price(row).1 > 0);
    let mut longer = Table::default();
    for row in 0..table.len() {
        let spare = (Some(row) == first_weighted).then_some(table.len());
        let own = table.predecessors(row).iter().map(|&before| before as usize);
        longer.push(table.price(row), own.chain(spare));
    }
    longer.push((UNIT, 0), []);
    longer
}

fn units(graph: Table) -> Table {
    graph.repriced(|_| (1, 1))
}

/// A grid of jobs that is `width` wide.
pub(crate) fn chains(rng: &mut Rng, n: usize, width: usize) -> Table {
    units(hurtful::lattice(rng, n, &[width.max(1), n]))
}

/// Whether the last rank of a board is next to the first.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Ends {
    Open,
    Joined,
}

const WORK: (u64, u64) = (1, 0);
const MILESTONE: (u64, u64) = (0, 1);

/// Black squares are work, and each white square is a milestone that needs the squares beside it.
/// There are as many of each.
pub(crate) fn board(n: usize, width: usize, ends: Ends) -> Table {
    let width = width.max(1);
    let len = n / (2 * width) * (2 * width);
    let mut table = Table::default();
    for square in 0..len {
        let (rank, file) = (square / width, square % width);
        if (rank + file) % 2 == 0 {
            table.push(WORK, []);
            continue;
        }
        let wraps = ends == Ends::Joined;
        let beside = [
            (file > 0).then(|| square - 1),
            (file + 1 < width).then(|| square + 1),
            (wraps || rank > 0).then(|| (square + len - width) % len),
            (wraps || square + width < len).then(|| (square + width) % len),
        ];
        table.push(MILESTONE, beside.into_iter().flatten());
    }
    table
}

/// A zigzag of double size, in which each job has a leg of the other kind.
pub(crate) fn caterpillar(n: usize) -> Table {
    let spine = board(n / 2, 1, Ends::Open);
    let mut table = Table::default();
    for row in 0..spine.len() {
        let (duration, weight) = spine.price(row);
        let leg = (weight > 0).then_some(spine.len() + row);
        let beside = spine.predecessors(row).iter().map(|&before| before as usize);
        table.push((2 * duration, 2 * weight), beside.chain(leg));
    }
    for row in 0..spine.len() {
        match spine.price(row) {
            MILESTONE => table.push(WORK, []),
            _ => table.push(MILESTONE, [row]),
        }
    }
    table
}
