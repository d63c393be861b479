//! Families that look like real work. Rows are in topological order, and unless a family says
//! otherwise durations are uniform in 1..=100 and weights in 1..=10.

use std::ops::Range;

use fastrand::Rng;

use crate::Table;

pub(crate) fn price(rng: &mut Rng) -> (u64, u64) {
    (rng.u64(1..=100), rng.u64(1..=10))
}

/// `n` jobs at the usual prices, each waiting for the rows that `predecessors` names.
pub(crate) fn wired<Rows: IntoIterator<Item = usize>>(
    rng: &mut Rng,
    n: usize,
    mut predecessors: impl FnMut(&mut Rng, usize) -> Rows,
) -> Table {
    let mut table = Table::default();
    for row in 0..n {
        table.push(price(rng), predecessors(rng, row));
    }
    table
}

/// `count` rows drawn with replacement, or none from an empty range.
pub(crate) fn draw(rng: &mut Rng, count: usize, rows: Range<usize>) -> Vec<usize> {
    (0..count).filter_map(|_| rng.choice(rows.clone())).collect()
}

/// Each job waits for `count` of the `reach` rows above it.
pub(crate) fn banded(rng: &mut Rng, n: usize, count: usize, reach: usize) -> Table {
    wired(rng, n, |rng, row| draw(rng, count, row.saturating_sub(reach)..row))
}

/// The rows of the layer before that of `row`, in layers of `width` rows.
pub(crate) fn layer_above(row: usize, width: usize) -> Range<usize> {
    let own_start = row - row % width;
    own_start.saturating_sub(width)..own_start
}

pub(crate) fn sparse(rng: &mut Rng, n: usize) -> Table {
    banded(rng, n, 3, n)
}

pub(crate) fn pipeline(rng: &mut Rng, n: usize) -> Table {
    banded(rng, n, 3, 100)
}

pub(crate) fn layered(rng: &mut Rng, n: usize) -> Table {
    wired(rng, n, |rng, row| draw(rng, 3, layer_above(row, n.isqrt())))
}

pub(crate) fn bipartite(rng: &mut Rng, n: usize) -> Table {
    let work = n / 2;
    let graph = wired(rng, n, |rng, row| {
        let needs = if row < work { 0 } else { rng.usize(2..=6) };
        draw(rng, needs, 0..work)
    });
    graph.repriced(|row| {
        let (duration, weight) = price(rng);
        if row < work { (duration, 0) } else { (0, weight) }
    })
}

/// The ground is a square grid three times as wide as it is deep, dug level by level. The last
/// level may be incomplete.
pub(crate) fn pit(rng: &mut Rng, n: usize) -> Table {
    let side = (1..).find(|side| side * side * side >= 3 * n).unwrap_or(1);
    let level = side * side;
    let (width, depth) = (side as f64, n as f64 / level as f64);
    let mut between = |low: f64, high: f64| low + (high - low) * rng.f64();
    let ore_bodies: [([f64; 3], f64); 8] = std::array::from_fn(|_| {
        let centre = [between(0.0, width), between(0.0, width), between(depth / 3.0, depth)];
        (centre, between(width / 12.0, width / 5.0))
    });

    let mut table = Table::default();
    for row in 0..n {
        let (x, y) = (row % side, row % level / side);
        let point = [x, y, row / level].map(|coordinate| coordinate as f64);
        let richness = |&(centre, radius): &([f64; 3], f64)| {
            let squared: f64 = (0..3).map(|axis| (point[axis] - centre[axis]).powi(2)).sum();
            (1.0 - squared / (radius * radius)).max(0.0)
        };
        let grade: f64 = ore_bodies.iter().map(richness).sum();
        // Three uniform draws are close to a normal one with deviation 1/2.
        let assay = (rng.f64() + rng.f64() + rng.f64() - 1.5).exp();
        let cover = row.checked_sub(level).into_iter().flat_map(|over| {
            [
                Some(over),
                (x > 0).then(|| over - 1),
                (x + 1 < side).then(|| over + 1),
                (y > 0).then(|| over - side),
                (y + 1 < side).then(|| over + side),
            ]
        });
        table.push((1, (1000.0 * grade * assay) as u64), cover.flatten());
    }
    table
}

pub(crate) fn chain(rng: &mut Rng, n: usize) -> Table {
    banded(rng, n, 1, 1)
}

pub(crate) fn outtree(rng: &mut Rng, n: usize) -> Table {
    banded(rng, n, 1, n)
}

pub(crate) fn intree(rng: &mut Rng, n: usize) -> Table {
    let mut feeders = vec![Vec::new(); n];
    wired(rng, n, |rng, row| {
        if let Some(consumer) = rng.choice(row + 1..n) {
            feeders[consumer].push(row);
        }
        std::mem::take(&mut feeders[row])
    })
}

/// A stack of open branches. Each job carries the top branch on, opens a sibling that starts
/// from the same fork, or joins the two top branches; the last jobs close what is still open.
pub(crate) fn forkjoin(rng: &mut Rng, n: usize) -> Table {
    const MAX_NESTING: usize = 24;
    struct Fork {
        job: usize,
        first_branch_end: Option<usize>,
    }
    let mut open: Vec<Fork> = Vec::new();
    wired(rng, n, |rng, row| {
        let Some(last) = row.checked_sub(1) else { return Vec::new() };
        let must_close = n - row <= 2 * open.len() + 2;
        // Deeper nests close sooner, which leaves branches of every size.
        if (must_close || rng.usize(..2 * MAX_NESTING) < open.len() + MAX_NESTING / 2)
            && let Some(fork) = open.pop()
        {
            if let Some(end) = fork.first_branch_end {
                return vec![end, last];
            }
            open.push(Fork { job: fork.job, first_branch_end: Some(last) });
            return vec![fork.job];
        }
        if !must_close && rng.bool() {
            open.push(Fork { job: last, first_branch_end: None });
        }
        vec![last]
    })
}

/// Every pair of jobs is an arc with a chance of `percent` in 100. O(n²).
pub(crate) fn potts(rng: &mut Rng, n: usize, percent: u32) -> Table {
    wired(rng, n, |rng, row| (0..row).filter(|_| rng.u32(..100) < percent).collect::<Vec<_>>())
}
