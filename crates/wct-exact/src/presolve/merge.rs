//! Merges jobs without weight into the work that needs them, and jobs without duration into the
//! work that they wait for.
//!
//! Call the jobs with weight among a job and its descendants its *purpose*. A job without weight can
//! wait until the first job of its purpose is about to run, at no cost. Then jobs of equal purpose
//! run together, so they merge: at most one of them has weight, and it ends last. And a job whose
//! purpose includes that of another can run before it, which adds arcs.
//!
//! The same rule on the mirror image merges the jobs without duration. A round takes
//! O(m·k/64) for k jobs with weight, and a test for each pair of merged jobs.

use std::cmp::Reverse;

use wct_graph::bits;
use wct_sched::{Budget, Instance, JobId};

use crate::declined::{Declined, spend};
use crate::incumbent::{order_by_place, places};
use crate::mirror::mirror_image;
use crate::piece::{COPY_WORK, job_id};

/// Each round may let the mirrored one merge more, but later ones gain little.
const MAX_ROUNDS: usize = 4;
/// Purposes are compared pair by pair if there are at most this many. Beyond that, merged jobs only
/// keep the arcs of their members.
const MAX_COMPARED_PURPOSES: usize = 2048;

/// An instance whose jobs stand for runs of jobs of another. Each of its orders costs the same as
/// the order of the original that it stands for, and their optima are equal.
pub(crate) struct Merged {
    instance: Instance,
    /// For each job, the original ones, in the order in which they run.
    members: Vec<Vec<JobId>>,
}

impl Merged {
    /// `None` if no job lacks a weight or a duration. It takes up to n²/8 bytes.
    pub(crate) fn new(original: &Instance, budget: &mut Budget) -> Result<Option<Self>, Declined> {
        if !original.gains().contains(&0) && !original.durations().contains(&0) {
            return Ok(None);
        }
        let members = original.jobs().map(|job| vec![job]).collect();
        let mut merged = Self { instance: original.clone(), members };
        for _ in 0..MAX_ROUNDS {
            merged = merged.merge_weightless(budget)?;
            let len = merged.instance.len();
            if merged.instance.durations().contains(&0) {
                merged = merged.mirror(budget)?.merge_weightless(budget)?.mirror(budget)?;
            }
            if merged.instance.len() == len {
                break;
            }
        }
        Ok(Some(merged))
    }

    pub(crate) fn instance(&self) -> &Instance {
        &self.instance
    }

    /// The order of the original that this one stands for.
    pub(crate) fn to_original(&self, order: &[JobId]) -> Vec<JobId> {
        order.iter().flat_map(|job| &self.members[job.index()]).copied().collect()
    }

    /// A valid order that resembles this valid order of the original.
    pub(crate) fn order_like(&self, original_order: &[JobId]) -> Vec<JobId> {
        let places = places(original_order);
        let last_place = |job: JobId| {
            self.members[job.index()].iter().map(|member| places[member.index()]).max().unwrap_or(0)
        };
        order_by_place(&self.instance, last_place)
    }

    fn mirror(mut self, budget: &mut Budget) -> Result<Self, Declined> {
        self.members.reverse();
        self.members.iter_mut().for_each(|members| members.reverse());
        Ok(Self { instance: mirror_image(&self.instance, budget)?, members: self.members })
    }

    fn merge_weightless(self, budget: &mut Budget) -> Result<Self, Declined> {
        let instance = &self.instance;
        if !instance.gains().contains(&0) {
            return Ok(self);
        }
        let purposes = Purposes::new(instance, budget)?;
        let classes = purposes.classes(instance);
        let mut builder = Instance::builder();
        let mut class_of = vec![0; instance.len()];
        for (index, class) in classes.iter().enumerate() {
            let duration = class.iter().map(|&job| instance.duration(job)).sum();
            let weight: u64 = class.iter().map(|&job| instance.gain(job)).sum();
            builder.unnamed_job(duration, weight);
            class.iter().for_each(|job| class_of[job.index()] = index);
        }
        let arcs = if classes.len() <= MAX_COMPARED_PURPOSES {
            let sets: Vec<&[u64]> = classes.iter().map(|class| purposes.of(class[0])).collect();
            inclusion_arcs(&sets, budget)?
        } else {
            let between = |(a, b): (JobId, JobId)| (class_of[a.index()], class_of[b.index()]);
            instance.dag().arcs().map(between).filter(|(a, b)| a != b).collect()
        };
        for &(before, after) in &arcs {
            builder.before(job_id(before), job_id(after));
        }
        spend(budget, COPY_WORK * (instance.len() + arcs.len()) as u64)?;
        let members = classes.iter().map(|class| self.to_original(class)).collect();
        Ok(Self { instance: builder.build().map_err(|_| Declined::TooLarge)?, members })
    }
}

/// Each job's purpose, as a set of the jobs with weight, which have numbers of their own.
struct Purposes {
    set_words: usize,
    words: Vec<u64>,
}

impl Purposes {
    fn new(instance: &Instance, budget: &mut Budget) -> Result<Self, Declined> {
        let weighted = instance.gains().iter().filter(|&&weight| weight > 0).count();
        let set_words = bits::words_for(weighted);
        let mut purposes = Self { set_words, words: Vec::new() };
        purposes.words.try_reserve_exact(instance.len() * set_words)?;
        purposes.words.resize(instance.len() * set_words, 0);
        let mut set = vec![0; set_words];
        let mut numbered = 0;
        for &job in instance.dag().topological_order().iter().rev() {
            set.fill(0);
            if instance.gain(job) > 0 {
                bits::insert(&mut set, numbered);
                numbered += 1;
            }
            for &next in instance.successors(job) {
                bits::unite(&mut set, purposes.of(next));
            }
            purposes.words[job.index() * set_words..][..set_words].copy_from_slice(&set);
            spend(budget, ((4 + instance.successors(job).len()) * (4 + set_words / 4)) as u64)?;
        }
        Ok(purposes)
    }

    fn of(&self, job: JobId) -> &[u64] {
        &self.words[job.index() * self.set_words..][..self.set_words]
    }

    /// The jobs by equal purpose, larger purposes first. Each class is in topological order.
    fn classes(&self, instance: &Instance) -> Vec<Vec<JobId>> {
        let mut jobs = instance.dag().topological_order().to_vec();
        jobs.sort_by_cached_key(|&job| (Reverse(bits::count(self.of(job))), self.of(job)));
        jobs.chunk_by(|&a, &b| self.of(a) == self.of(b)).map(<[JobId]>::to_vec).collect()
    }
}

/// An arc from each of these distinct sets to each of its subsets, less those that others imply.
/// The sets come by falling size.
fn inclusion_arcs(sets: &[&[u64]], budget: &mut Budget) -> Result<Vec<(usize, usize)>, Declined> {
    let mut arcs = Vec::new();
    let mut supersets = bits::BitMatrix::new(sets.len()).ok_or(Declined::TooLarge)?;
    for (small, &set) in sets.iter().enumerate() {
        // Most other sets already lack this one member, which saves comparing them whole.
        let witness = bits::last(set);
        let mut work = small / 2;
        // Smallest first, so that an arc is met after those that imply it.
        for large in (0..small).rev() {
            if witness.is_some_and(|member| !bits::contains(sets[large], member))
                || bits::contains(supersets.row(small), large)
            {
                continue;
            }
            work += set.len();
            if bits::is_subset(set, sets[large]) {
                supersets.extend_through(small, large);
                arcs.push((large, small));
            }
        }
        spend(budget, work as u64)?;
    }
    Ok(arcs)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use wct_benches::small::optimum;
    use wct_benches::strategy::config;
    use wct_sched::{check_order, order_cost};

    use super::*;
    use crate::testing::mixed;

    proptest! {
        #![proptest_config(config(4000))]

        #[test]
        fn merging_keeps_the_optimum_and_the_cost_of_an_order(instance in mixed(11)) {
            if let Some(merged) = Merged::new(&instance, &mut Budget::unlimited())? {
                prop_assert_eq!(optimum(merged.instance()), optimum(&instance));
                let order = merged.order_like(instance.dag().topological_order());
                let original = merged.to_original(&order);
                prop_assert_eq!(check_order(merged.instance(), &order), []);
                prop_assert_eq!(check_order(&instance, &original), []);
                let cost = order_cost(merged.instance(), &order);
                prop_assert_eq!(order_cost(&instance, &original), cost);
            }
        }
    }

    #[test]
    fn work_for_three_deliverables_becomes_at_most_seven_jobs() {
        let mut builder = Instance::builder();
        let ends = [1, 2, 3].map(|weight| builder.unnamed_job(5, weight));
        for job in 0..700 {
            let work = builder.unnamed_job(1 + job, 0);
            let serves = (0..3).filter(|end| (1 + job % 7) >> end & 1 == 1);
            serves.for_each(|end| _ = builder.before(work, ends[end]));
        }
        let merged = Merged::new(&builder.build().unwrap(), &mut Budget::unlimited());
        assert_eq!(merged.unwrap().unwrap().instance().len(), 7);
    }

    #[test]
    fn many_purposes_keep_the_arcs_of_their_members() {
        let mut builder = Instance::builder();
        let mut last = builder.unnamed_job(1, 1);
        for _ in 0..MAX_COMPARED_PURPOSES {
            let [work, end] = [0, 1].map(|weight| builder.unnamed_job(2, weight));
            builder.before(last, work).before(work, end);
            last = end;
        }
        let instance = builder.build().unwrap();
        let merged = Merged::new(&instance, &mut Budget::unlimited()).unwrap().unwrap();
        let dag = merged.instance().dag();
        assert_eq!(
            (dag.len(), dag.arc_count()),
            (MAX_COMPARED_PURPOSES + 1, MAX_COMPARED_PURPOSES)
        );
        assert!(instance.jobs().eq(merged.to_original(dag.topological_order())));
    }
}
