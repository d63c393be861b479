//! Shapes meant to find a cliff in the decomposition. Each has at most five arcs for a job on
//! average, so that their times compare with those of the ordinary families.

use fastrand::Rng;

use crate::Table;
use crate::ordinary::{banded, chain, draw, layer_above, pipeline, price, sparse, wired};

pub(crate) fn narrow(rng: &mut Rng, n: usize) -> Table {
    banded(rng, n, 2, 5)
}

pub(crate) fn ladder(rng: &mut Rng, n: usize) -> Table {
    lattice(rng, n, &[2, n])
}

pub(crate) fn grid(rng: &mut Rng, n: usize) -> Table {
    lattice(rng, n, &[n.isqrt(), n])
}

pub(crate) fn cube(rng: &mut Rng, n: usize) -> Table {
    let side = (n as f64).cbrt().round() as usize;
    lattice(rng, n, &[side, side, n])
}

/// Each point of a box with these sides waits for its lower neighbour on every axis.
pub(crate) fn lattice(rng: &mut Rng, n: usize, sides: &[usize]) -> Table {
    wired(rng, n, |_, row| {
        let strides = sides.iter().scan(1_usize, |stride, &side| {
            Some((std::mem::replace(stride, stride.saturating_mul(side)), side))
        });
        strides
            .filter(move |(stride, side)| !(row / stride).is_multiple_of(*side))
            .map(move |(stride, _)| row - stride)
    })
}

pub(crate) fn rising(rng: &mut Rng, n: usize) -> Table {
    sloped(pipeline(rng, n), rng, |row| row)
}

pub(crate) fn falling(rng: &mut Rng, n: usize) -> Table {
    sloped(pipeline(rng, n), rng, |row| n - row)
}

pub(crate) fn falling_chain(rng: &mut Rng, n: usize) -> Table {
    sloped(chain(rng, n), rng, |row| n - row)
}

pub(crate) fn falling_grid(rng: &mut Rng, n: usize) -> Table {
    sloped(grid(rng, n), rng, |row| n - row)
}

pub(crate) fn waves(rng: &mut Rng, n: usize) -> Table {
    let period = (n / 20).max(1);
    sloped(pipeline(rng, n), rng, |row| (row % period).abs_diff(period / 2) * 40)
}

/// Adds up to 1,000 to each duration, in proportion to a `height` between 0 and the job count.
fn sloped(graph: Table, rng: &mut Rng, height: impl Fn(usize) -> usize) -> Table {
    let n = graph.len() as u64;
    graph.repriced(|row| {
        let (duration, weight) = price(rng);
        (duration + 1000 * height(row) as u64 / n, weight)
    })
}

pub(crate) fn geometric(rng: &mut Rng, n: usize) -> Table {
    sparse(rng, n).repriced(|_| (power(rng.f64(), n), power(rng.f64(), n)))
}

pub(crate) fn lopsided(rng: &mut Rng, n: usize) -> Table {
    pipeline(rng, n).repriced(|row| (price(rng).0, power(1.0 - row as f64 / n as f64, n)))
}

pub(crate) fn avalanche(rng: &mut Rng, n: usize) -> Table {
    pipeline(rng, n).repriced(|row| (price(rng).0, power(row as f64 / n as f64, n)))
}

/// From 1 at `share` 0 up to the most that `n` jobs can each have at `share` 1, geometrically.
fn power(share: f64, n: usize) -> u64 {
    (((1_u64 << 62) / n as u64) as f64).powf(share) as u64
}

pub(crate) fn giant(rng: &mut Rng, n: usize) -> Table {
    with_goal(sparse(rng, n.saturating_sub(1)), n)
}

pub(crate) fn fanin(rng: &mut Rng, n: usize) -> Table {
    with_goal(banded(rng, n.saturating_sub(1), 0, 0), n)
}

/// Fills the table up to `n` rows with a job that waits for all the others, directly or not,
/// and is so heavy that all are one block.
fn with_goal(mut table: Table, n: usize) -> Table {
    let mut is_last = vec![true; table.len()];
    for row in 0..table.len() {
        for &predecessor in table.predecessors(row) {
            is_last[predecessor as usize] = false;
        }
    }
    if table.len() < n {
        table.push((1, 1000 * n as u64), (0..is_last.len()).filter(|&row| is_last[row]));
    }
    table
}

pub(crate) fn fanout(rng: &mut Rng, n: usize) -> Table {
    let graph = wired(rng, n, |_, row| (row > 0).then_some(0));
    graph.repriced(|row| if row == 0 { (10 * n as u64, 0) } else { price(rng) })
}

pub(crate) fn hubs(rng: &mut Rng, n: usize) -> Table {
    let stage = (n / 4).max(2);
    wired(rng, n, |_, row| match row % stage {
        0 => layer_above(row, stage),
        past_hub => row - past_hub..row - past_hub + 1,
    })
}

pub(crate) fn singletons(rng: &mut Rng, n: usize) -> Table {
    sparse(rng, n).repriced(|row| (row as u64 + 1, 1))
}

pub(crate) fn equal(rng: &mut Rng, n: usize) -> Table {
    sparse(rng, n).repriced(|_| {
        let weight = price(rng).1;
        (7 * weight, weight)
    })
}

pub(crate) fn zeros(rng: &mut Rng, n: usize) -> Table {
    pipeline(rng, n).repriced(|_| (rng.u64(0..=1), rng.u64(0..=1)))
}

pub(crate) fn dense(rng: &mut Rng, n: usize) -> Table {
    let core = (15 * n).isqrt().min(n);
    wired(rng, n, |rng, row| {
        if row < core { (0..row).filter(|_| rng.bool()).collect() } else { draw(rng, 1, 0..core) }
    })
}

pub(crate) fn bicliques(rng: &mut Rng, n: usize) -> Table {
    wired(rng, n, |_, row| layer_above(row, 5))
}
