//! The closed set of most weight, by one cut (Picard, 1976).

use wct_flow::{Budget, Closure};

use crate::{Flow, Instance, JobId};

/// The set of most weight that holds all that its jobs wait for: in a mine, the ultimate pit. It has
/// the jobs of [`Decomposition::best_closure`](crate::Decomposition::best_closure), but takes only
/// one flow.
///
/// ```
/// let mut mine = wct_sched::Instance::builder();
/// let [waste, rich, poor] = [-5, 9, -1].map(|value| mine.unnamed_job(1, value));
/// mine.before(waste, rich).before(waste, poor);
/// let mine = mine.build()?;
///
/// let pit = wct_sched::best_closure(&mine);
/// assert_eq!((pit.jobs(), pit.weight()), (&[waste, rich][..], 4));
/// assert_eq!(wct_sched::check_closure(&mine, pit.jobs(), &pit.certificate()), Ok(4));
/// # Ok::<(), wct_sched::Error>(())
/// ```
pub fn best_closure(instance: &Instance) -> BestClosure {
    BestClosure::within(instance, &mut Budget::unlimited()).expect("an instance's totals fit")
}

/// The result of [`best_closure`]. Of the sets of its weight, none takes less time.
#[derive(Clone, Debug)]
pub struct BestClosure {
    jobs: Vec<JobId>,
    duration: u64,
    weight: i64,
    cut: wct_flow::BestClosure,
    /// The job of each node of the cut.
    nodes: Vec<JobId>,
}

impl BestClosure {
    /// Finds it with the budget's engine, unless the budget runs out.
    pub fn within(instance: &Instance, budget: &mut Budget) -> Option<Self> {
        let nodes = instance.dag().topological_order().to_vec();
        let (mut problem, mut node_of) = (Closure::new(), vec![0; instance.len()]);
        problem.reserve(instance.len(), instance.dag().arc_count());
        for &job in &nodes {
            let needs = instance.predecessors(job).iter().map(|before| node_of[before.index()]);
            node_of[job.index()] = problem.add_node(instance.weight(job).into(), needs);
        }
        let cut = problem.solve(budget).ok()?;

        let (mut jobs, mut is_inside) = (Vec::new(), vec![false; instance.len()]);
        for (&job, node) in nodes.iter().zip(0..) {
            // A void job comes as soon as it can, as in the blocks.
            let is_free = instance.rank(job).is_void()
                && cut.value() > 0
                && instance.predecessors(job).iter().all(|before| is_inside[before.index()]);
            if cut.contains(node) || is_free {
                is_inside[job.index()] = true;
                jobs.push(job);
            }
        }
        let duration = jobs.iter().map(|&job| instance.duration(job)).sum();
        Some(Self { jobs, duration, weight: cut.value() as i64, cut, nodes })
    }

    /// Its jobs, in topological order.
    pub fn jobs(&self) -> &[JobId] {
        &self.jobs
    }

    /// The sum of its durations.
    pub fn duration(&self) -> u64 {
        self.duration
    }

    /// The sum of its weights.
    pub fn weight(&self) -> i64 {
        self.weight
    }

    /// The flows that [`check_closure`](crate::check_closure) needs, in units of weight.
    pub fn certificate(&self) -> Vec<Flow> {
        let job = |node: u32| self.nodes[node as usize];
        self.cut.flows().map(|(from, to, amount)| Flow::new(job(from), job(to), amount)).collect()
    }
}
