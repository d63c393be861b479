//! A search over sets of pivots from both ends (Pohl, 1971), guided by the profile.
//!
//! The *excess* of a move is what its jobs cost beyond the profile of their units of weight. It is
//! never negative, and an order costs the profile bound plus the excess of its moves. The forward
//! side holds each set of pivots that can start an order with less excess than its *allowance*. The
//! backward side holds each set after which an order can end within its own allowance.
//!
//! An order with less excess than both allowances together has a move from a forward set to a
//! backward one: the move at which it leaves the forward allowance. Each pass builds the smaller side
//! again with a larger allowance, and tries all such moves. So the two allowances together bound the
//! excess of any order better than the incumbent. The sets grow steeply with the allowance, which
//! makes two halves far cheaper than one whole.

use hashbrown::HashTable;
use wct_sched::{Budget, Instance};

use super::curve::Profile;
use super::pivots::{Pivots, Set, members};
use crate::declined::Declined;
use crate::envelope::Point;
use crate::incumbent::Incumbent;

const SETS_PER_STEP: usize = 32;
/// The work of looking a set up in a table that is too large for the cache.
const LOOKUP_WORK: u64 = 12;
/// A side's first allowance is one part in this many of the gap.
const FIRST_ALLOWANCE_DIVISOR: u64 = 64;
/// Passes should grow by a factor between these two, so that the last ones take most of the work.
const LEAST_GROWTH: usize = 2;
const MOST_GROWTH: usize = 4;

#[derive(Clone, Copy)]
struct Entry {
    set: Set,
    excess: u64,
}

/// The sets that are one number of moves from an end.
#[derive(Clone, Default)]
struct Tier {
    entries: Vec<Entry>,
    table: HashTable<u32>,
    least_excess: Option<u64>,
}

impl Tier {
    fn excess_of(&self, set: Set) -> Option<u64> {
        let found = self.table.find(hash(set), |&at| self.entries[at as usize].set == set);
        found.map(|&at| self.entries[at as usize].excess)
    }

    fn make_room(&mut self, more: usize) -> Result<(), Declined> {
        u32::try_from(self.entries.len() + more).map_err(|_| Declined::TooLarge)?;
        self.entries.try_reserve(more)?;
        Ok(self.table.try_reserve(more, |&at| hash(self.entries[at as usize].set))?)
    }

    fn improve(&mut self, entry: Entry) {
        let Self { entries, table, least_excess } = self;
        *least_excess = Some(least_excess.map_or(entry.excess, |least| least.min(entry.excess)));
        let hash_at = |&at: &u32| hash(entries[at as usize].set);
        let slot =
            table.entry(hash(entry.set), |&at| entries[at as usize].set == entry.set, hash_at);
        let at = *slot.or_insert(entries.len() as u32).get() as usize;
        match entries.get_mut(at) {
            Some(known) => known.excess = known.excess.min(entry.excess),
            None => entries.push(entry),
        }
    }

    fn bytes(&self) -> usize {
        size_of::<Entry>() * self.entries.capacity() + self.table.allocation_size()
    }
}

/// Multiplies, and folds the well-mixed high half onto the low one.
fn hash(set: Set) -> u64 {
    let product = u128::from(set) * 0x9e37_79b9_7f4a_7c15;
    (product >> 64) as u64 ^ product as u64
}

struct Side {
    is_forward: bool,
    tiers: Vec<Tier>,
    allowance: u64,
    /// How much the allowance last rose.
    rise: u64,
    /// How many sets the pass before the last one had.
    earlier_len: usize,
}

impl Side {
    /// Only the end itself, which has no excess. An allowance of 0 would hold nothing more.
    fn new(is_forward: bool, pivots: &Pivots) -> Self {
        let mut tiers = vec![Tier::default(); pivots.len() + 1];
        tiers[0].improve(Entry { set: if is_forward { 0 } else { pivots.all() }, excess: 0 });
        Self { is_forward, tiers, allowance: 0, rise: 0, earlier_len: 0 }
    }

    fn len(&self) -> usize {
        self.tiers.iter().map(|tier| tier.entries.len()).sum()
    }

    /// Empties it for a pass with a larger allowance, of at most `most`.
    fn restart(&mut self, gap: u64, most: u64) {
        let len = self.len();
        if self.rise == 0 {
            self.rise = gap / FIRST_ALLOWANCE_DIVISOR + 1;
        } else if len < LEAST_GROWTH * self.earlier_len {
            self.rise = gap.min(self.rise + self.rise.div_ceil(2));
        } else if len > MOST_GROWTH * self.earlier_len {
            self.rise -= self.rise / 3;
        }
        self.earlier_len = len;
        self.allowance = most.min(self.allowance + self.rise);
        self.tiers[1..].fill_with(Tier::default);
    }
}

/// How far a pass has come.
#[derive(Clone, Copy)]
struct Cursor {
    side: usize,
    tier: usize,
    entry: usize,
}

/// The moves between sets of pivots.
struct Moves {
    pivots: Pivots,
    profile: Profile,
}

impl Moves {
    /// Calls `visit` with the set and the excess of each move from `set`, or into it. Returns the
    /// work.
    #[inline]
    fn for_each(&self, set: Set, is_forward: bool, mut visit: impl FnMut(Set, u64)) -> u64 {
        let Self { pivots, profile } = self;
        let here = pivots.totals(set);
        let profile_here = profile.cost_up_to(here.weight) as u64;
        let mut jobs = pivots.follower_count();
        for pivot in members(if is_forward { pivots.all() & !set } else { set }) {
            let other = set ^ 1 << pivot;
            if is_forward && pivots.can_follow(set, pivot) {
                let step = pivots.last_move(other, pivot);
                let least = profile.cost_up_to((here + step.totals).weight) as u64 - profile_here;
                visit(other, here.time * step.totals.weight + step.cost - least);
            } else if !is_forward && pivots.can_end(set, pivot) {
                let step = pivots.last_move(set, pivot);
                let before = Point {
                    time: here.time - step.totals.time,
                    weight: here.weight - step.totals.weight,
                };
                let least = profile_here - profile.cost_up_to(before.weight) as u64;
                visit(other, before.time * step.totals.weight + step.cost - least);
            }
            jobs += 8 + pivots.move_size(pivot);
        }
        jobs as u64 / 3
    }

    /// The pivots on a cheapest way from a `set` in this `tier` of `side` to that side's end.
    fn way_to_end(&self, side: &Side, tier: usize, mut set: Set) -> Vec<usize> {
        let mut way = Vec::new();
        for tier in (1..=tier).rev() {
            let excess = side.tiers[tier].excess_of(set);
            let mut nearer = set;
            self.for_each(set, !side.is_forward, |other, step| {
                if side.tiers[tier - 1].excess_of(other).map(|rest| rest + step) == excess {
                    nearer = other;
                }
            });
            debug_assert_ne!(nearer, set, "every set was reached from the tier before");
            way.extend(members(set ^ nearer));
            set = nearer;
        }
        way
    }
}

pub(crate) struct TwoEnded {
    moves: Moves,
    /// Forward and backward.
    sides: [Side; 2],
    cursor: Option<Cursor>,
    /// No order that is better than the incumbent has less excess.
    least_excess: u64,
}

impl TwoEnded {
    pub(crate) fn new(pivots: Pivots, profile: Profile) -> Self {
        let sides = [true, false].map(|is_forward| Side::new(is_forward, &pivots));
        Self { moves: Moves { pivots, profile }, sides, cursor: None, least_excess: 0 }
    }

    /// No order costs less than this, unless the incumbent does.
    pub(crate) fn bound(&self) -> u128 {
        self.moves.profile.bound() + u128::from(self.least_excess)
    }

    /// The memory that it takes, with room for the tier in hand to double.
    pub(crate) fn bytes(&self) -> u64 {
        let tiers = self.sides.iter().flat_map(|side| &side.tiers);
        let growing = self.cursor.and_then(|at| self.sides[at.side].tiers.get(at.tier + 1));
        tiers.chain(growing).map(Tier::bytes).sum::<usize>() as u64
    }

    /// Tries the moves from a few sets. The bound must be below the cost of `best`.
    pub(crate) fn step(
        &mut self,
        instance: &Instance,
        best: &mut Incumbent,
        budget: &mut Budget,
    ) -> Result<(), Declined> {
        let mut at = self.cursor.unwrap_or_else(|| self.start_pass(self.gap(best)));
        let tiers = &mut self.sides[at.side].tiers;
        tiers[at.tier + 1].make_room(SETS_PER_STEP * self.moves.pivots.len())?;
        let len = tiers[at.tier].entries.len();
        let end = len.min(at.entry + SETS_PER_STEP);
        let mut work = self.moves.pivots.len() as u64;
        while at.entry < end {
            work += self.expand(at, instance, best);
            at.entry += 1;
        }
        budget.spend(work);

        if at.entry == len {
            at = Cursor { tier: at.tier + 1, entry: 0, ..at };
            self.sides[at.side].tiers[at.tier].entries.shrink_to_fit();
        }
        self.cursor = Some(at).filter(|at| at.tier < self.moves.pivots.len());
        if self.cursor.is_none() {
            self.least_excess = self.sides[0].allowance + self.sides[1].allowance;
        }
        Ok(())
    }

    /// The excess of the incumbent.
    fn gap(&self, best: &Incumbent) -> u64 {
        (best.cost - self.moves.profile.bound()) as u64
    }

    fn start_pass(&mut self, gap: u64) -> Cursor {
        let side = usize::from(self.sides[1].len() < self.sides[0].len());
        let most = gap.saturating_sub(self.sides[1 - side].allowance);
        self.sides[side].restart(gap, most);
        Cursor { side, tier: 0, entry: 0 }
    }

    /// Tries the moves from the set at the cursor, and returns the work.
    fn expand(&mut self, at: Cursor, instance: &Instance, best: &mut Incumbent) -> u64 {
        let mut gap = self.gap(best);
        let [forward, backward] = &mut self.sides;
        let (side, opposite) = if at.side == 0 { (forward, backward) } else { (backward, forward) };
        let from = side.tiers[at.tier].entries[at.entry];
        let opposite_depth = self.moves.pivots.len() - 1 - at.tier;
        let across = &opposite.tiers[opposite_depth];
        let least_across = across.least_excess.unwrap_or(u64::MAX);
        let next = &mut side.tiers[at.tier + 1];

        let mut lookups = 0;
        let mut meeting = None;
        let work = self.moves.for_each(from.set, side.is_forward, |set, step| {
            let excess = from.excess + step;
            if excess < side.allowance {
                lookups += 1;
                next.improve(Entry { set, excess });
            }
            if excess.saturating_add(least_across) < gap {
                lookups += 1;
                if let Some(rest) = across.excess_of(set).filter(|rest| excess + rest < gap) {
                    gap = excess + rest;
                    meeting = Some(set);
                }
            }
        });

        if let Some(set) = meeting {
            let mut order = self.moves.way_to_end(side, at.tier, from.set);
            order.reverse();
            order.extend(members(from.set ^ set));
            order.extend(self.moves.way_to_end(opposite, opposite_depth, set));
            if !side.is_forward {
                order.reverse();
            }
            best.offer(instance, self.moves.pivots.order(&order));
            debug_assert_eq!(self.gap(best), gap, "an order costs the profile plus its excess");
        }
        work + LOOKUP_WORK * lookups
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use wct_benches::small::optimum;
    use wct_benches::strategy::config;
    use wct_sched::check_order;

    use super::*;
    use crate::testing::{exact_profile, mixed, sorted, two_levels};

    proptest! {
        #![proptest_config(config(2500))]

        #[test]
        fn the_bound_is_true_after_every_step_and_ends_at_the_optimum(
            instance in prop_oneof![mixed(10), two_levels(12)],
            is_guided: bool,
        ) {
            let budget = &mut Budget::unlimited();
            let piece = sorted(&instance);
            let instance = piece.instance();
            let Some(pivots) = Pivots::new(instance, &piece.poset(budget)?) else {
                let most = u128::from(instance.total_duration()) * u128::from(instance.total_gain());
                prop_assert!(instance.is_empty() || most >> 63 > 0);
                return Ok(());
            };
            let profile = if is_guided { exact_profile(instance) } else { Profile::new(instance) };
            let mut best = Incumbent::new(instance, instance.jobs().collect());
            let mut search = TwoEnded::new(pivots, profile);
            let optimum = optimum(instance);
            while search.bound() < best.cost {
                prop_assert!(search.bound() <= optimum);
                search.step(instance, &mut best, budget)?;
            }
            prop_assert_eq!(check_order(instance, &best.order), []);
            prop_assert_eq!(best.cost, optimum);
        }
    }
}
