//! The chunks of at most 64 jobs, on bit sets and without allocating.
//!
//! Each chunk is held together by a tree of its arcs, as in Wuille's spanning-forest linearization.
//! The forest proves the chunks once no chunk needs one of a higher rank, and no tree arc has a
//! better side above it than below: the sums of the subtrees are then the flows of a certificate.
//!
//! 1. In topological order, each job's chunk takes in the worst chunk that it needs, while that is
//!    worse than itself. For most real clusters that is all.
//! 2. The tree arc with the best side above it is cut. If that side needs the other by a further
//!    arc, the two are joined again by that. Otherwise each merges up or down as before.
//!
//! A step takes O(n), but no bound is known on their number, so they are capped.

use crate::{Instance, Rank};

/// A set of nodes.
type Set = u64;

/// The most jobs in a cluster.
pub(crate) const MOST_JOBS: usize = Set::BITS as usize;
/// With more cuts than this for each job, the flows are quicker.
const CUTS_PER_JOB: usize = 2;

/// The nodes of `set`, rising.
#[inline]
pub(crate) fn members(mut set: Set) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (set != 0).then(|| set.trailing_zeros() as usize);
        set &= set.wrapping_sub(1);
        lowest
    })
}

#[inline]
fn first(set: Set) -> usize {
    set.trailing_zeros() as usize % MOST_JOBS
}

/// As [`Rank::value_at`], for the totals of a cluster, whose products fit.
#[inline]
fn value(own: Rank, price: Rank) -> i64 {
    own.weight * price.duration.cast_signed() - price.weight * own.duration.cast_signed()
}

/// Towards the nodes that are needed, or towards those that need.
#[derive(Clone, Copy)]
enum Way {
    Up,
    Down,
}

/// Jobs numbered in topological order. What is known of a chunk is kept at its first node.
pub(crate) struct Cluster {
    len: usize,
    own: [Rank; MOST_JOBS],
    /// For each [`Way`], the neighbours of each node.
    arcs: [[Set; MOST_JOBS]; 2],
    /// The neighbours of each node in its tree.
    links: [Set; MOST_JOBS],
    /// The chunk of each node.
    chunks: [Set; MOST_JOBS],
    totals: [Rank; MOST_JOBS],
    /// The nodes that the members of a chunk need.
    needs: [Set; MOST_JOBS],
    /// The first nodes of the chunks.
    heads: Set,
    /// Those of the chunks whose trees may have an arc to cut.
    unproven: Set,
}

impl Cluster {
    /// Calls `emit` with each chunk of `instance`, best first and after those that it needs. A node
    /// is a place in the topological order. False, with no call, where [`solve`](Self::solve) is.
    #[inline]
    pub(crate) fn solve_instance(instance: &Instance, emit: impl FnMut(Set, Rank)) -> bool {
        let mut nodes = [0_u8; MOST_JOBS];
        let jobs = instance.dag().topological_order().iter().zip(0..).map(|(&job, node)| {
            nodes[job.index() % MOST_JOBS] = node;
            let needs = instance.predecessors(job).iter().map(|it| nodes[it.index() % MOST_JOBS]);
            (instance.rank(job), needs.fold(0, |set, need| set | 1 << need))
        });
        instance.len() <= MOST_JOBS && Self::solve(jobs, emit)
    }

    /// The same for at most 64 jobs, each with the earlier ones that it needs. It gives up on void
    /// jobs, on numbers whose products may not fit, on a long search, and on ties that form a cycle.
    #[inline]
    pub(crate) fn solve(
        jobs: impl Iterator<Item = (Rank, Set)>,
        mut emit: impl FnMut(Set, Rank),
    ) -> bool {
        let (ranks, sets) = ([Rank::default(); MOST_JOBS], [0; MOST_JOBS]);
        let mut cluster = Self {
            len: 0,
            own: ranks,
            arcs: [sets; 2],
            links: sets,
            chunks: sets,
            totals: ranks,
            needs: sets,
            heads: 0,
            unproven: 0,
        };
        let (mut duration, mut size) = (0_u64, 0_u64);
        for (own, needs) in jobs {
            (duration, size) = (duration + own.duration, size + own.weight.unsigned_abs());
            if own.is_void() || (u128::from(duration) * u128::from(size)) >> 62 != 0 {
                return false;
            }
            cluster.add(own, needs);
        }
        let mut order = [0; MOST_JOBS];
        let Some(order) = cluster.prove().then(|| cluster.sort(&mut order)).flatten() else {
            return false;
        };
        order
            .iter()
            .map(|&head| head as usize % MOST_JOBS)
            .for_each(|it| emit(cluster.chunks[it], cluster.totals[it]));
        true
    }

    #[inline]
    fn add(&mut self, own: Rank, needs: Set) {
        let node = self.len % MOST_JOBS;
        self.len += 1;
        (self.own[node], self.arcs[Way::Up as usize][node]) = (own, needs);
        (self.chunks[node], self.totals[node], self.needs[node]) = (1 << node, own, needs);
        self.heads |= 1 << node;
        self.merge_all(node, Way::Up);
    }

    /// Merges the chunk at `head` with its neighbours on one side, while any is out of order.
    #[inline]
    fn merge_all(&mut self, mut head: usize, way: Way) {
        loop {
            let mut others = self.neighbours(head, way);
            let mut worst = head;
            while others != 0 {
                let chunk = self.chunks[first(others)];
                others &= !chunk;
                let value = value(self.totals[first(chunk)], self.totals[worst]);
                let is_worse = if let Way::Up = way { value < 0 } else { value > 0 };
                worst = std::hint::select_unpredictable(is_worse, first(chunk), worst);
            }
            if worst == head {
                return;
            }
            head =
                if let Way::Up = way { self.merge(head, worst) } else { self.merge(worst, head) };
        }
    }

    #[inline]
    fn neighbours(&self, head: usize, way: Way) -> Set {
        let all = match way {
            Way::Up => self.needs[head],
            Way::Down => members(self.chunks[head]).fold(0, |all, node| all | self.arcs[1][node]),
        };
        all & !self.chunks[head]
    }

    /// Joins two chunks by an arc from the `lower` to the `upper`, and returns their first node.
    #[inline]
    fn merge(&mut self, lower: usize, upper: usize) -> usize {
        let (below, above) = (self.chunks[lower], self.chunks[upper]);
        // The last node that needs it is most often the one that was just added.
        let mut rest = below;
        let mut node = rest.ilog2() as usize;
        while self.arcs[Way::Up as usize][node] & above == 0 {
            rest ^= 1 << node;
            node = rest.ilog2() as usize;
        }
        let needed = (self.arcs[Way::Up as usize][node] & above).ilog2() as usize;
        self.links[node] |= 1 << needed;
        self.links[needed] |= 1 << node;
        let (head, gone) = (lower.min(upper), lower.max(upper));
        self.totals[head] = self.totals[lower] + self.totals[upper];
        self.needs[head] = self.needs[lower] | self.needs[upper];
        members(below | above).for_each(|node| self.chunks[node] = below | above);
        self.heads &= !(1 << gone);
        // Two nodes that had to merge cannot part.
        let is_pair = below.is_power_of_two() & above.is_power_of_two();
        self.unproven |= Set::from(!is_pair) << head;
        head
    }

    /// Cuts tree arcs until none is to be cut, unless that takes too long.
    fn prove(&mut self) -> bool {
        let mut cuts = 0;
        while self.unproven & self.heads != 0 {
            let head = first(self.unproven & self.heads);
            self.unproven &= !(1 << head);
            let Some((child, parent)) = self.arc_to_cut(head) else { continue };
            if cuts == 0 {
                for node in 0..self.len {
                    members(self.arcs[0][node])
                        .for_each(|needed| self.arcs[1][needed] |= 1 << node);
                }
            } else if cuts == CUTS_PER_JOB * self.len {
                return false;
            }
            cuts += 1;
            self.cut(child.min(parent), child.max(parent));
        }
        true
    }

    /// The tree arc whose upper side has most value at the chunk's rank, unless all have less than 0.
    fn arc_to_cut(&self, head: usize) -> Option<(usize, usize)> {
        let (mut list, mut parents, mut sums) =
            ([head as u8; MOST_JOBS], [0_u8; MOST_JOBS], [0; MOST_JOBS]);
        let (mut place, mut len, mut seen): (_, _, Set) = (0, 1, 1 << head);
        while place < len {
            let node = list[place % MOST_JOBS] as usize % MOST_JOBS;
            sums[node] = value(self.own[node], self.totals[head]);
            for child in members(self.links[node] & !seen) {
                (list[len % MOST_JOBS], parents[child]) = (child as u8, node as u8);
                len += 1;
            }
            seen |= self.links[node];
            place += 1;
        }
        let (mut most, mut best) = (-1, 0);
        for child in list[1..len].iter().rev().map(|&child| child as usize % MOST_JOBS) {
            let parent = parents[child] as usize % MOST_JOBS;
            sums[parent] += sums[child];
            // Of two neighbours, the earlier is the one that is needed.
            let above = if child < parent { sums[child] } else { -sums[child] };
            (most, best) =
                std::hint::select_unpredictable(above > most, (above, child), (most, best));
        }
        (most >= 0).then_some((best, parents[best].into()))
    }

    fn cut(&mut self, needed: usize, node: usize) {
        self.links[node] &= !(1 << needed);
        self.links[needed] &= !(1 << node);
        let (mut above, mut new): (Set, Set) = (0, 1 << needed);
        while new != 0 {
            above |= new;
            new = members(new).fold(0, |all, node| all | self.links[node]) & !above;
        }
        let [upper, lower] =
            [above, self.chunks[node] & !above].map(|chunk| self.make_chunk(chunk));
        if value(self.totals[upper], self.totals[lower]) == 0 {
            return;
        } else if self.needs[upper] & self.chunks[lower] != 0 {
            self.merge(upper, lower);
            return;
        }
        self.merge_all(upper, Way::Up);
        self.merge_all(first(self.chunks[lower]), Way::Down);
    }

    fn make_chunk(&mut self, chunk: Set) -> usize {
        let (head, mut total, mut needs) = (first(chunk), Rank::default(), 0);
        for node in members(chunk) {
            self.chunks[node] = chunk;
            (total, needs) = (total + self.own[node], needs | self.arcs[Way::Up as usize][node]);
        }
        (self.totals[head], self.needs[head]) = (total, needs);
        self.heads |= 1 << head;
        self.unproven |= 1 << head;
        head
    }

    /// Lists the first nodes of the chunks by rising rank, and among equals the earliest that is ready.
    fn sort<'o>(&self, order: &'o mut [u8; MOST_JOBS]) -> Option<&'o [u8]> {
        let total = |head: u8| self.totals[head as usize % MOST_JOBS];
        let mut len = 0;
        for head in members(self.heads).map(|head| head as u8) {
            let mut place = len;
            while place > 0 && value(total(head), total(order[(place - 1) % MOST_JOBS])) > 0 {
                order[place % MOST_JOBS] = order[(place - 1) % MOST_JOBS];
                place -= 1;
            }
            order[place % MOST_JOBS] = head;
            len += 1;
        }
        let (order, mut done) = (&mut order[..len], 0);
        for place in 0..len {
            let is_ready =
                |&head: &u8| self.neighbours(head as usize % MOST_JOBS, Way::Up) & !done == 0;
            if !is_ready(&order[place]) {
                let ready = place + order[place..].iter().position(is_ready)?;
                (value(total(order[ready]), total(order[place])) == 0).then_some(())?;
                order[place..=ready].rotate_right(1);
            }
            done |= self.chunks[order[place] as usize % MOST_JOBS];
        }
        Some(order)
    }
}
