//! An instance whose weights may be negative, and the choice of its shift.

use wct_sched::{BuildError, Instance, InstanceBuilder, JobId, PresentError, decompose};

use super::results::{SignedDecomposition, SignedSolution};
use super::shift::Shift;
use crate::error::SolveError;
use crate::solver::Solver;

/// A scheduling problem whose weights may be negative.
///
/// If any is, the jobs run on one machine that never idles, a cost may be negative, and the factor
/// of two is not promised. If none is, this is an ordinary [`Instance`].
///
/// ```
/// use wct::SignedInstance;
///
/// let mut rock = SignedInstance::builder();
/// let (waste, ore) = (rock.job("waste", 1, -2), rock.job("ore", 1, 5));
/// let deep_waste = rock.job("deep waste", 1, -4);
/// rock.before(waste, ore).before(ore, deep_waste);
/// let mine = rock.build()?;
///
/// let pits = mine.decompose();
/// assert_eq!((pits.best_closure().jobs(), pits.best_closure().weight()), (&[waste, ore][..], 3));
/// assert_eq!(mine.solve(|solver| solver.fast())?.cost(), -4);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct SignedInstance {
    shifted: Instance,
    shift: Shift,
}

/// Why a [`SignedInstance`] could not be built.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SignedError {
    /// The jobs would be wrong with any weights.
    #[error(transparent)]
    Build(#[from] BuildError),
    /// The present would be wrong with any weights.
    #[error(transparent)]
    Present(#[from] PresentError),
    /// A job has a negative weight and no duration.
    #[error("job {job}: {}", self.reason())]
    NoDuration {
        /// The first such job.
        job: JobId,
    },
    /// There are both negative weights and release dates.
    #[error("jobs {job} and {released}: {}", self.reason())]
    Release {
        /// The first job of negative weight.
        job: JobId,
        /// The first job with a release date.
        released: JobId,
    },
    /// The shifted weights add up to 2^63 or more.
    #[error("job {job}: {}", self.reason())]
    TooLarge {
        /// The job whose weight per unit of time is lowest, which sets the shift.
        job: JobId,
    },
}

impl SignedError {
    /// The cause, in a sentence that names no job.
    pub fn reason(&self) -> &'static str {
        match self {
            Self::Build(_) | Self::Present(_) => "the jobs are not a valid instance",
            Self::NoDuration { .. } => {
                "a job of negative weight needs a duration: a milestone uses no machine, so it \
                 would gain by waiting for ever"
            }
            Self::Release { .. } => {
                "negative weights cannot be combined with release dates: a machine that may idle \
                 would put off a job of negative weight for ever"
            }
            Self::TooLarge { .. } => {
                "this negative weight is too large for its duration: its weight per unit of time × \
                 the total duration, plus the total weight, must be below 2^63"
            }
        }
    }
}

/// Builds a [`SignedInstance`], as an [`InstanceBuilder`] builds an [`Instance`].
#[derive(Clone, Debug, Default)]
pub struct SignedBuilder {
    /// A job of negative weight has the weight 0 here.
    unsigned: InstanceBuilder,
    /// The jobs of negative weight, each with the size of that weight.
    penalties: Vec<(JobId, u64)>,
}

impl SignedBuilder {
    /// Adds a job. Its name is only a label: names may repeat, and an empty one is no name.
    #[inline]
    pub fn job(&mut self, name: impl AsRef<str>, duration: u64, weight: i64) -> JobId {
        let job = self.unsigned.job(name, duration, weight.max(0).unsigned_abs());
        if weight < 0 {
            self.penalties.push((job, weight.unsigned_abs()));
        }
        job
    }

    /// Adds a job without a name.
    #[inline]
    pub fn unnamed_job(&mut self, duration: u64, weight: i64) -> JobId {
        self.job("", duration, weight)
    }

    /// `first` must end before `second` starts. Saying so twice does no harm.
    #[inline]
    pub fn before(&mut self, first: JobId, second: JobId) -> &mut Self {
        self.unsigned.before(first, second);
        self
    }

    /// `job` cannot start before `time`. No weight may then be negative.
    pub fn release(&mut self, job: JobId, time: u64) -> &mut Self {
        self.unsigned.release(job, time);
        self
    }

    /// Makes room for this many more jobs and prerequisites. It is only a hint.
    pub fn reserve(&mut self, jobs: usize, arcs: usize) -> &mut Self {
        self.unsigned.reserve(jobs, arcs);
        self
    }

    /// Checks the jobs and prerequisites, and shifts the weights if any is negative.
    pub fn build(self) -> Result<SignedInstance, SignedError> {
        let instance = self.unsigned.build()?;
        if self.penalties.is_empty() {
            return Ok(instance.into());
        }
        let mut weights: Vec<i128> = instance.weights().iter().map(|&w| w.into()).collect();
        for (job, penalty) in self.penalties {
            weights[job.index()] = -i128::from(penalty);
        }
        SignedInstance::with_weights(instance, &weights)
    }
}

impl From<Instance> for SignedInstance {
    fn from(instance: Instance) -> Self {
        Self { shifted: instance, shift: Shift::default() }
    }
}

impl SignedInstance {
    /// Starts an instance with no jobs.
    pub fn builder() -> SignedBuilder {
        SignedBuilder::default()
    }

    /// `instance` with these weights, shifted by the least whole rate that leaves none negative.
    pub(super) fn with_weights(instance: Instance, weights: &[i128]) -> Result<Self, SignedError> {
        let (mut rate, mut steepest) = (0, JobId::new(0));
        let negative = || instance.jobs().filter(|job| weights[job.index()] < 0);
        for job in negative() {
            let duration = u128::from(instance.duration(job));
            if duration == 0 {
                return Err(SignedError::NoDuration { job });
            }
            let needed = weights[job.index()].unsigned_abs().div_ceil(duration);
            if needed > rate {
                (rate, steepest) = (needed, job);
            }
        }
        let released = instance.jobs().find(|&job| instance.release(job) > instance.now());
        if let Some((job, released)) = negative().next().zip(released) {
            return Err(SignedError::Release { job, released });
        }

        let too_large = || SignedError::TooLarge { job: steepest };
        i64::try_from(rate * u128::from(instance.total_duration())).map_err(|_| too_large())?;
        let shift = Shift::new(rate as u64, &instance);
        // Both terms are below 2^63, and the sum is not negative.
        let shifted =
            |(weight, duration): (&i128, &u64)| (weight + i128::from(shift.rate * duration)) as u64;
        let weights = weights.iter().zip(instance.durations()).map(shifted).collect();
        Ok(Self { shifted: instance.with_weights(weights).map_err(|_| too_large())?, shift })
    }

    /// The same jobs under other names, as [`Instance::with_names`] gives them.
    #[must_use]
    pub fn with_names(self, names: impl IntoIterator<Item: AsRef<str>>) -> Self {
        Self { shifted: self.shifted.with_names(names), ..self }
    }

    /// What each unit of time costs until `job` ends.
    pub fn weight(&self, job: JobId) -> i64 {
        self.shift.weight(self.shifted.duration(job), self.shifted.weight(job))
    }

    /// Whether any weight is negative.
    pub fn has_negative_weights(&self) -> bool {
        self.shift.rate > 0
    }

    /// The same jobs with weights that are not negative. On one machine it has the same blocks and
    /// the same best orders. Ask it for durations, names and prerequisites.
    pub fn shifted(&self) -> &Instance {
        &self.shifted
    }

    /// Translates the weights and costs of [`shifted`](Self::shifted).
    pub fn shift(&self) -> Shift {
        self.shift
    }

    /// The instance of only these jobs and the prerequisites between them. Its job `i` is
    /// `jobs[i]`.
    pub fn subset(&self, jobs: &[JobId]) -> Result<Self, SignedError> {
        let subset = self.shifted.subset(jobs)?;
        if !self.has_negative_weights() {
            return Ok(subset.into());
        }
        let weights: Vec<i128> = jobs.iter().map(|&job| self.weight(job).into()).collect();
        Self::with_weights(subset, &weights)
    }

    /// The same jobs from the present on, as [`Instance::at`] gives them. The shift depends on the
    /// times, so with negative weights use this, and not [`Solver::now`] or [`Solver::running`].
    pub fn at(&self, now: u64, running: &[(JobId, u64)]) -> Result<Self, SignedError> {
        let present = self.shifted.at(now, running)?;
        if !self.has_negative_weights() {
            return Ok(present.into());
        }
        let weights: Vec<i128> = present.jobs().map(|job| self.weight(job).into()).collect();
        Self::with_weights(present, &weights)
    }

    /// The blocks, and the closed set of most weight.
    pub fn decompose(&self) -> SignedDecomposition {
        SignedDecomposition { shifted: decompose(&self.shifted), shift: self.shift }
    }

    /// Runs a solver, which `configure` may set up.
    ///
    /// # Errors
    ///
    /// As for [`Solver::solve`], and if there are negative weights and several machines.
    pub fn solve<'a>(
        &'a self,
        configure: impl FnOnce(Solver<'a>) -> Solver<'a>,
    ) -> Result<SignedSolution, SolveError> {
        Ok(SignedSolution { shifted: configure(self.solver()).solve()?, shift: self.shift })
    }

    /// A solver for [`shifted`](Self::shifted), to explain or to score with. It keeps the rules for
    /// negative weights, and its gaps are the caller's. Its costs are still to be translated by
    /// [`shift`](Self::shift).
    pub fn solver(&self) -> Solver<'_> {
        let mut solver = Solver::new(&self.shifted);
        solver.settings.cost_offset = self.shift.cost_offset;
        solver
    }
}
