//! Depth-first branch and bound over lists, which proves small instances optimal.
//!
//! A node is the start of a list, and stands for every way to go on in which no job starts before
//! the last listed one. Take the best of those ways that has the least sum of starts. Its next job
//! starts as early as it can on the machine that is free first, so the children are those starts.
//! Two rules drop children (Giffler and Thompson, 1960; Demeulemeester and Herroelen, 1992):
//!
//! - No job starts once another could have ended on that machine.
//! - No job starts before one that is as long and *outranks* it, since swapping them loses nothing.
//!
//! Both only exchange jobs that are not yet listed. So once a node has been searched, nothing that
//! follows from it beats the best cost, and [`memory`] may use that to drop later nodes.
//! Milestones need no machine, and follow at once. The stack is kept from one call to the next.

mod job_set;
mod memory;
mod rest;

use smallvec::{SmallVec, smallvec};

use self::job_set::JobSet;
use self::memory::{Memory, State};
use self::rest::Surcharges;
use crate::machines::list::timing::ready_time;
use crate::{Budget, Engine, Instance, JobId};

/// The search is tried up to this many jobs.
pub(super) const MOST_JOBS: usize = JobSet::CAPACITY;
/// The work of making a node, and of finding its set in a table that is too large for the cache.
const NODE_WORK: u64 = 30;
const LOOK_UP_WORK: u64 = 60;

#[derive(Clone, Debug)]
struct Node {
    /// The jobs that are not on the list.
    left: JobSet,
    /// The length of the list, and what its jobs cost.
    len: usize,
    cost: u128,
    /// When each machine is free, sorted, and not before the last start.
    free: SmallVec<[u64; 8]>,
    /// No list that starts like this costs less.
    bound: u128,
    /// The next jobs that have not been tried.
    untried: JobSet,
}

/// A search of one instance, whose numbers must be a valid order.
#[derive(Clone, Debug)]
pub(super) struct Exhaustive {
    predecessors: Vec<JobSet>,
    /// For each job, those that outrank it.
    betters: Vec<JobSet>,
    /// The jobs that take time, by rank.
    by_rank: Vec<JobId>,
    /// The node that is to be looked at first.
    root: Option<Node>,
    stack: Vec<Node>,
    list: Vec<JobId>,
    /// Exact for the jobs on the list; for the others, whatever the last bound left there.
    ends: Vec<u64>,
    memory: Memory,
    surcharges: Surcharges,
    /// Room for the times of a [`State`].
    times: Vec<u64>,
}

impl Exhaustive {
    /// A search that remembers states in up to `bytes` of memory.
    pub(super) fn new(instance: &Instance, machines: usize, bytes: u64, engine: Engine) -> Self {
        let set = |jobs: &[JobId]| jobs.iter().copied().collect::<JobSet>();
        let predecessors: Vec<_> =
            instance.jobs().map(|job| set(instance.predecessors(job))).collect();
        let successors: Vec<_> = instance.jobs().map(|job| set(instance.successors(job))).collect();
        let is_as_good = |a: JobId, b: JobId| {
            instance.duration(a) == instance.duration(b)
                && instance.gain(a) >= instance.gain(b)
                && instance.release(a) <= instance.release(b)
                && predecessors[a.index()].is_subset(predecessors[b.index()])
                && successors[b.index()].is_subset(successors[a.index()])
        };
        let outranks = |a, b| is_as_good(a, b) && (a < b || !is_as_good(b, a));
        let betters_of = |job| instance.jobs().filter(|&other| outranks(other, job)).collect();
        let betters = instance.jobs().map(betters_of).collect();
        let mut by_rank: Vec<JobId> =
            instance.jobs().filter(|&job| instance.duration(job) > 0).collect();
        by_rank.sort_by_key(|&job| instance.rank(job));

        let mut search = Self {
            predecessors,
            betters,
            by_rank,
            root: None,
            stack: Vec::new(),
            list: Vec::new(),
            ends: vec![0; instance.len()],
            memory: Memory::new(bytes - bytes / 4),
            surcharges: Surcharges::new(bytes / 4, engine),
            times: Vec::new(),
        };
        let mut root = Node {
            left: instance.jobs().collect(),
            len: 0,
            cost: 0,
            free: smallvec![0; machines],
            bound: 0,
            untried: JobSet::default(),
        };
        for &job in instance.running() {
            search.start(instance, &mut root, job);
        }
        search.root = Some(root);
        search
    }

    /// Whether every list has been tried or ruled out.
    pub(super) fn is_complete(&self) -> bool {
        self.root.is_none() && self.stack.is_empty()
    }

    /// Goes on while the budget lasts, and returns the best list that it finds below `best_cost`.
    /// That must not rise from call to call, nor stay above the cost of a list that was returned.
    pub(super) fn run(
        &mut self,
        instance: &Instance,
        mut best_cost: u128,
        budget: &mut Budget,
    ) -> Option<Vec<JobId>> {
        let mut best_list = None;
        let mut work = 0;
        while budget.spend(std::mem::take(&mut work))
            && let Some(mut node) = self.next_node(instance, best_cost)
        {
            self.list_milestones(instance, &mut node);
            if !node.left.is_empty() {
                self.open(instance, node, best_cost, &mut work);
            } else if node.cost < best_cost {
                best_cost = node.cost;
                best_list = Some(self.list.clone());
            }
        }
        best_list
    }

    /// The next child of the deepest node that may still beat `best_cost`.
    fn next_node(&mut self, instance: &Instance, best_cost: u128) -> Option<Node> {
        if let Some(root) = self.root.take() {
            return Some(root);
        }
        loop {
            let parent = self.stack.last_mut()?;
            match parent.untried.iter().next() {
                Some(job) if parent.bound < best_cost => {
                    parent.untried.remove(job);
                    let mut child = Node { free: SmallVec::from_slice(&parent.free), ..*parent };
                    self.list.truncate(child.len);
                    self.start(instance, &mut child, job);
                    return Some(child);
                }
                _ => self.stack.pop(),
            };
        }
    }

    /// Starts `job` on the machine that is free first.
    fn start(&mut self, instance: &Instance, node: &mut Node, job: JobId) {
        let start = ready_time(instance, &self.ends, job).max(node.free[0]);
        let end = start + instance.duration(job);
        node.free.iter_mut().for_each(|time| *time = start.max(*time));
        node.free[0] = end;
        node.free.sort_unstable();
        self.push(instance, node, job, end);
    }

    fn list_milestones(&mut self, instance: &Instance, node: &mut Node) {
        for job in node.left.iter().filter(|&job| instance.duration(job) == 0) {
            if !self.predecessors[job.index()].meets(node.left) {
                self.push(instance, node, job, ready_time(instance, &self.ends, job));
            }
        }
    }

    fn push(&mut self, instance: &Instance, node: &mut Node, job: JobId, end: u64) {
        self.list.push(job);
        self.ends[job.index()] = end;
        node.left.remove(job);
        node.len += 1;
        node.cost += u128::from(instance.gain(job)) * u128::from(end);
    }

    /// Puts `node` on the stack, unless its bound or an earlier node rules it out.
    fn open(&mut self, instance: &Instance, mut node: Node, best_cost: u128, work: &mut u64) {
        let weight_left = self.set_bound(instance, &mut node, best_cost, work);
        if node.bound >= best_cost {
            return;
        }
        self.set_times(instance, &node);
        let state = State { left: node.left, weight_left, cost: node.cost, times: &self.times };
        *work += LOOK_UP_WORK;
        if !self.memory.dominates(state, work) {
            self.memory.insert(state);
            node.untried = self.next_jobs(instance, &node);
            self.stack.push(node);
        }
    }

    /// Bounds the jobs that are left by their paths or by congestion, and returns their weight. It
    /// leaves their earliest ends in `ends`.
    fn set_bound(
        &mut self,
        instance: &Instance,
        node: &mut Node,
        best_cost: u128,
        work: &mut u64,
    ) -> u64 {
        let mut by_paths = 0;
        let mut weight_left = 0;
        // Milestones need no machine: each counts from its earliest end, or from the first free one.
        let (mut milestones_by_paths, mut milestones_at_once) = (0, 0);
        *work += NODE_WORK;
        for job in node.left.iter() {
            let start = ready_time(instance, &self.ends, job).max(node.free[0]);
            self.ends[job.index()] = start + instance.duration(job);
            let weight = u128::from(instance.gain(job));
            by_paths += weight * u128::from(self.ends[job.index()]);
            if instance.duration(job) == 0 {
                milestones_by_paths += weight * u128::from(start);
                milestones_at_once += weight * u128::from(node.free[0]);
            }
            weight_left += instance.gain(job);
            *work += 3 + instance.predecessors(job).len() as u64 / 2;
        }
        let by_rank = self.by_rank.iter().copied().filter(|&job| node.left.contains(job));
        let congestion = rest::congestion_bound(instance, &node.free, by_rank);
        node.bound = node.bound.max(node.cost + by_paths.max(milestones_by_paths + congestion));
        if node.bound < best_cost {
            let surcharge = self.surcharges.of(instance, node.left, work) / node.free.len() as u128;
            node.bound = node.bound.max(node.cost + milestones_at_once + congestion + surcharge);
        }
        weight_left
    }

    /// All that the listed jobs mean for the others: the machines' free times, and for each job
    /// with a listed predecessor, when those have ended. Nothing starts before a machine is free.
    fn set_times(&mut self, instance: &Instance, node: &Node) {
        self.times.clear();
        self.times.extend_from_slice(&node.free);
        for job in node.left.iter() {
            let listed = instance.predecessors(job).iter().filter(|&&job| !node.left.contains(job));
            if let Some(end) = listed.map(|before| self.ends[before.index()]).max() {
                self.times.push(end.max(node.free[0]));
            }
        }
    }

    /// The jobs that may start next, by the two rules.
    fn next_jobs(&self, instance: &Instance, node: &Node) -> JobSet {
        let ready =
            || node.left.iter().filter(|job| !self.predecessors[job.index()].meets(node.left));
        let first_end = ready().map(|job| self.ends[job.index()]).min().unwrap_or(0);
        let starts_in_time =
            |job: &JobId| self.ends[job.index()] - instance.duration(*job) < first_end;
        let is_outranked = |job: &JobId| self.betters[job.index()].meets(node.left);
        ready().filter(|job| starts_in_time(job) && !is_outranked(job)).collect()
    }
}
