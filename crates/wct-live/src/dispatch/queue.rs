//! The jobs that may be handed out, in their order. Sorting them waits until one is asked for.
//!
//! A large chunk's rank changes with each edit. So its jobs wait in a *lane*, and only the first of
//! them has a ticket.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use wct_sched::Rank;

use crate::store::{Id, IdSet, Table};

/// How good a chunk is. The least goes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Standing {
    pub(super) rank: Rank,
    /// A chunk that has been begun is finished before its equals.
    pub(super) is_untouched: bool,
}

/// Where a job comes among those of equal standing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Place {
    pub(super) turn: i64,
    pub(super) path: Reverse<u64>,
    pub(super) arrival: u64,
}

/// A class, and the order within it.
type Ticket = (u32, Standing, Place);
/// A chunk and a class.
type LaneKey = (Id, u32);

#[derive(Clone, Copy, Debug, Default)]
enum State {
    /// It is not in the queue, or is among the unsorted.
    #[default]
    Out,
    Alone(Ticket),
    InLane(LaneKey, Place),
}

#[derive(Clone, Debug, Default)]
struct Lane {
    jobs: BTreeMap<Place, Id>,
    head: Option<Ticket>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Queue {
    states: Table<State>,
    tickets: BTreeMap<Ticket, Id>,
    lanes: BTreeMap<LaneKey, Lane>,
    /// The lanes that may have no ticket.
    headless: Vec<LaneKey>,
    pub(super) unsorted: IdSet,
}

impl Queue {
    /// The one job in the queue, if there is no other and it is not sorted.
    pub(super) fn only_job(&self) -> Option<Id> {
        let &[job] = self.unsorted.members() else { return None };
        (self.tickets.is_empty() && self.lanes.is_empty()).then_some(job)
    }

    pub(super) fn is_empty(&self) -> bool {
        self.unsorted.members().is_empty() && self.tickets.is_empty() && self.lanes.is_empty()
    }

    /// Has `job` sorted afresh, if it is in the queue.
    #[inline]
    pub(super) fn unsort(&mut self, job: Id) {
        if self.tickets.is_empty() && self.lanes.is_empty() {
            return;
        }
        match self.states.get(job) {
            None | Some(State::Out) => return,
            Some(State::Alone(ticket)) => _ = self.tickets.remove(ticket),
            Some(&State::InLane(key, place)) => {
                self.change_lane(key, |jobs| _ = jobs.remove(&place))
            }
        }
        self.states[job] = State::Out;
        self.unsorted.insert(job);
    }

    pub(super) fn remove(&mut self, job: Id) {
        self.unsort(job);
        self.unsorted.remove(job);
    }

    pub(super) fn add_alone(&mut self, job: Id, ticket: Ticket) {
        self.states.set(job, State::Alone(ticket));
        self.tickets.insert(ticket, job);
    }

    pub(super) fn add_to_lane(&mut self, job: Id, key: LaneKey, place: Place) {
        self.states.set(job, State::InLane(key, place));
        self.change_lane(key, |jobs| _ = jobs.insert(place, job));
    }

    fn change_lane(&mut self, key: LaneKey, change: impl FnOnce(&mut BTreeMap<Place, Id>)) {
        let lane = self.lanes.entry(key).or_default();
        if lane.head.is_some() || lane.jobs.is_empty() {
            self.headless.push(key);
        }
        change(&mut lane.jobs);
        lane.head.take().inspect(|head| _ = self.tickets.remove(head));
        if lane.jobs.is_empty() {
            self.lanes.remove(&key);
        }
    }

    /// The chunks that have a lane, some of them more than once.
    pub(super) fn large_chunks(&self) -> impl Iterator<Item = Id> {
        self.lanes.keys().map(|&(chunk, _)| chunk)
    }

    /// Gives each lane that needs one a new ticket. Standings are compared only if they `may_differ`.
    pub(super) fn ticket_lanes(&mut self, standing: impl Fn(Id) -> Standing, may_differ: bool) {
        if may_differ {
            let is_stale = |(key, lane): &(&LaneKey, &Lane)| {
                lane.head.is_some_and(|it| it.1 != standing(key.0))
            };
            self.headless.extend(self.lanes.iter().filter(is_stale).map(|(&key, _)| key));
        }
        for key @ (chunk, class) in self.headless.drain(..) {
            let Some(Lane { jobs, head }) = self.lanes.get_mut(&key) else { continue };
            let Some((&place, &job)) = jobs.first_key_value() else { continue };
            let ticket = (class, standing(chunk), place);
            head.replace(ticket).inspect(|old| _ = self.tickets.remove(old));
            self.tickets.insert(ticket, job);
        }
    }

    /// The first ticket of this class or a later one.
    fn first_from(&self, class: u32) -> Option<(&Ticket, &Id)> {
        let standing = Standing { rank: Rank::FIRST, is_untouched: false };
        let place = Place { turn: i64::MIN, path: Reverse(u64::MAX), arrival: 0 };
        self.tickets.range((class, standing, place)..).next()
    }

    /// The best job of these classes, or of any. All must be sorted.
    pub(super) fn best(&self, classes: Option<&[u32]>) -> Option<Id> {
        let order = |&(&(_, standing, place), _): &(&Ticket, &Id)| (standing, place);
        let best = if let Some(classes) = classes {
            let first_of = |&class: &u32| self.first_from(class).filter(|(it, _)| it.0 == class);
            classes.iter().filter_map(first_of).min_by_key(order)
        } else {
            let last = self.tickets.last_key_value()?.0.0;
            let next = |(ticket, _): &(&Ticket, &Id)| {
                (ticket.0 < last).then(|| self.first_from(ticket.0 + 1))?
            };
            std::iter::successors(self.tickets.first_key_value(), next).min_by_key(order)
        };
        best.map(|(_, &job)| job)
    }

    /// Every job, the best first. All must be sorted.
    pub(super) fn in_order(&self) -> Vec<Id> {
        let mut all = Vec::new();
        for (&(_, standing, place), &job) in &self.tickets {
            match self.states[job] {
                State::InLane(key, _) => {
                    all.extend(
                        self.lanes[&key].jobs.iter().map(|(&place, &job)| (standing, place, job)),
                    );
                }
                _ => all.push((standing, place, job)),
            }
        }
        all.sort();
        all.into_iter().map(|(.., job)| job).collect()
    }
}
