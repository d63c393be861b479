//! The inner step of the Lagrangian bound, in floats: where one job starts at given prices.
//!
//! Time is counted in cells, and the price is constant on each. A job pays its weight × its start,
//! and rent for the time that it runs. That is linear between the starts at which the job begins or
//! ends on a cell's edge, so only those are tried, in loops that vectorise. O(cells).

/// A job as the prices see it.
#[derive(Clone, Copy)]
pub(super) struct Tenant {
    pub(super) weight: f32,
    /// It cannot start before this, which is before the last edge.
    pub(super) head: f32,
    /// Its duration, at most the number of cells.
    pub(super) length: f32,
}

/// The rent of machine time from 0 to each edge.
pub(super) struct Rents {
    /// It runs past the last edge for as long again, so that any job ends inside it.
    integrals: Vec<f32>,
    /// 0, 1, 2 and so on. Loading these is faster than converting an index.
    edges: Vec<f32>,
    /// Room for the cost at each edge.
    costs: Vec<f32>,
}

/// Which end of a job lies on an edge.
#[derive(Clone, Copy)]
enum OnEdge {
    Start,
    End,
}

impl Rents {
    pub(super) fn new(prices: impl ExactSizeIterator<Item = f32>) -> Self {
        let cells = prices.len();
        let mut integrals = vec![0.0];
        let mut integral = 0.0;
        for price in prices {
            integral += price;
            integrals.push(integral);
        }
        integrals.resize(2 * cells + 3, integral);
        let edges = (0..=cells).map(|edge| edge as f32).collect();
        Self { integrals, edges, costs: vec![0.0; cells + 1] }
    }

    /// The start from the job's head on at which it pays least.
    pub(super) fn cheapest_start(&mut self, job: Tenant) -> f32 {
        let mut best_start = job.head;
        let mut best_cost =
            job.weight * job.head + self.until(job.head + job.length) - self.until(job.head);
        let whole_cells = job.length as usize;
        let fraction = job.length - whole_cells as f32;
        for on_edge in [OnEdge::Start, OnEdge::End] {
            // `lead` is the time from the job's start to the edge, and `first` the first edge that
            // the head allows. The job's other end lies between the edges `near` and `far`.
            let (lead, first, near, far, sign);
            match on_edge {
                OnEdge::Start => {
                    (lead, sign) = (0.0, 1.0);
                    first = job.head as usize + 1;
                    (near, far) = (first + whole_cells, first + whole_cells + 1);
                }
                OnEdge::End => {
                    (lead, sign) = (job.length, -1.0);
                    first = (job.head + job.length) as usize + 1;
                    (near, far) = (first - whole_cells, first - whole_cells - 1);
                }
            }
            let Some(edges) = self.edges.get(first..) else { continue };
            let costs = &mut self.costs[..edges.len()];
            let at_edge = edges.iter().zip(&self.integrals[first..]);
            let at_other_end = self.integrals[near..].iter().zip(&self.integrals[far..]);
            for (cost, ((edge, until_edge), (near, far))) in
                costs.iter_mut().zip(at_edge.zip(at_other_end))
            {
                let until_other_end = near + fraction * (far - near);
                *cost = job.weight * (edge - lead) + sign * (until_other_end - until_edge);
            }
            let least = least(costs);
            if least < best_cost
                && let Some(at) = costs.iter().position(|&cost| cost == least)
            {
                best_cost = least;
                best_start = edges[at] - lead;
            }
        }
        best_start
    }

    /// The rent from 0 to `time`.
    fn until(&self, time: f32) -> f32 {
        let cell = time as usize;
        let price = self.integrals[cell + 1] - self.integrals[cell];
        self.integrals[cell] + (time - cell as f32) * price
    }
}

/// The minimum, in eight lanes so that it is vectorised.
fn least(values: &[f32]) -> f32 {
    let lower = |a: f32, b: f32| if b < a { b } else { a };
    let (chunks, rest) = values.as_chunks::<8>();
    let lanes =
        chunks.iter().fold([f32::MAX; 8], |a, b| std::array::from_fn(|i| lower(a[i], b[i])));
    lanes.iter().chain(rest).copied().fold(f32::MAX, lower)
}
