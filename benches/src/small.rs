//! Small random instances for the property tests, and the plain algorithms that judge them.

use fastrand::Rng;
use wct_sched::{Instance, InstanceBuilder, JobId};

/// `len` jobs without arcs. The seed decides whether their numbers are full of ties and zeros,
/// ordinary, or near the limits.
pub fn priced(rng: &mut Rng, len: usize) -> (InstanceBuilder, Vec<JobId>) {
    let most = [1, 3, 10, 100, 100, (1 << 62) / len.max(1) as u64][rng.usize(..6)];
    let least = u64::from(rng.bool() && most > 1);
    let mut builder = Instance::builder();
    let mut jobs: Vec<JobId> = (0..len)
        .map(|_| builder.unnamed_job(rng.u64(least..=most), rng.u64(least..=most)))
        .collect();
    rng.shuffle(&mut jobs);
    (builder, jobs)
}

/// Up to `most` jobs with random arcs, in rows of random order.
pub fn random_builder(rng: &mut Rng, most: usize) -> (InstanceBuilder, Vec<JobId>) {
    let len = rng.usize(0..=most).max(rng.usize(0..=most));
    let ((mut builder, jobs), percent) = (priced(rng, len), rng.u32(5..50));
    for (late, &second) in jobs.iter().enumerate() {
        for &first in jobs[..late].iter().filter(|_| rng.u32(..100) < percent) {
            builder.before(first, second);
        }
    }
    (builder, jobs)
}

/// A random instance, as [`random_builder`] makes them.
pub fn random(seed: u64, most: usize) -> Instance {
    built(random_builder(&mut Rng::with_seed(seed), most).0)
}

/// The same, with release dates for some jobs on odd seeds.
pub fn released(seed: u64, most: usize) -> Instance {
    let rng = &mut Rng::with_seed(seed);
    let (mut builder, jobs) = random_builder(rng, most);
    let total = built(builder.clone()).total_duration();
    for &job in &jobs {
        if seed % 2 == 1 && rng.bool() {
            builder.release(job, rng.u64(0..=total / 2));
        }
    }
    built(builder)
}

/// Work without weight, and milestones that each need two or three pieces of it. The relaxation is
/// weak here, so a proof has to branch.
pub fn hard(seed: u64, most: usize) -> Instance {
    let rng = &mut Rng::with_seed(seed);
    let (mut builder, spread) = (Instance::builder(), [0, 1, 20, 1 << 56][rng.usize(..4)]);
    let work: Vec<_> = (0..rng.usize(3..=most / 2))
        .map(|_| builder.unnamed_job(1 + spread + rng.u64(..=spread), rng.u64(..8) / 7))
        .collect();
    for _ in work.len()..most {
        let milestone = builder.unnamed_job(rng.u64(..8) / 7, 1 + spread + rng.u64(..=spread));
        for _ in 0..rng.usize(2..=3) {
            builder.before(work[rng.usize(..work.len())], milestone);
        }
    }
    built(builder)
}

fn built(builder: InstanceBuilder) -> Instance {
    builder.build().expect("arcs follow one order, and the numbers keep within the limits")
}

/// The jobs, prerequisites and release dates of `instance` with other weights, to build or add to.
pub fn with_weights(instance: &Instance, weight: impl Fn(JobId) -> i64) -> InstanceBuilder {
    let mut builder = Instance::builder();
    for job in instance.jobs() {
        builder.unnamed_job(instance.duration(job), weight(job));
        builder.release(job, instance.release(job));
    }
    builder.arcs(instance.dag().arcs().collect());
    builder
}

/// The [`signed_optimum`] of an instance without negative weights, as the searches count it.
pub fn optimum(instance: &Instance) -> u128 {
    signed_optimum(instance).try_into().expect("no weight is negative")
}

/// The optimum on one machine that never idles, by trying every last job of every subset. O(2^n · n).
pub fn signed_optimum(instance: &Instance) -> i128 {
    let bit = |job: &JobId| 1_usize << job.index();
    let needs: Vec<usize> =
        instance.jobs().map(|job| instance.predecessors(job).iter().map(bit).sum()).collect();
    let mut best = vec![None::<(i128, i128)>; 1 << instance.len()];
    best[0] = Some((0, 0));
    for set in 0..best.len() {
        let Some((cost, time)) = best[set] else { continue };
        for job in
            instance.jobs().filter(|job| set & bit(job) == 0 && needs[job.index()] & !set == 0)
        {
            let end = time + i128::from(instance.duration(job));
            let (longer, known) =
                ((cost + end * i128::from(instance.weight(job)), end), &mut best[set | bit(&job)]);
            *known = Some(known.map_or(longer, |known| known.min(longer)));
        }
    }
    best[best.len() - 1].map_or(0, |all| all.0)
}

/// The optimum on several machines with release dates, by trying every next job on every machine.
pub fn optimum_on(instance: &Instance, machines: usize) -> u128 {
    fn extend(instance: &Instance, free: &mut [u64], ends: &mut [Option<u64>]) -> Option<u128> {
        let mut best = ends.iter().all(Option::is_some).then_some(0);
        for job in instance.jobs() {
            let ready = instance
                .predecessors(job)
                .iter()
                .try_fold(instance.release(job), |time, before| {
                    Some(time.max(ends[before.index()]?))
                });
            let Some(ready) = ready.filter(|_| ends[job.index()].is_none()) else { continue };
            let duration = instance.duration(job);
            for machine in 0..if duration == 0 { 1 } else { free.len() } {
                let old = free[machine];
                if free[..machine].contains(&old) {
                    continue;
                }
                let end = if duration == 0 { ready } else { ready.max(old) + duration };
                (free[machine], ends[job.index()]) =
                    (if duration == 0 { old } else { end }, Some(end));
                let cost = extend(instance, free, ends)
                    .map(|rest| rest + u128::from(end) * u128::from(instance.gain(job)));
                best = best.into_iter().chain(cost).min();
                (free[machine], ends[job.index()]) = (old, None);
            }
        }
        best
    }
    extend(instance, &mut vec![0; machines], &mut vec![None; instance.len()]).unwrap_or(0)
}
