//! Trials, against the same edits on a copy and against whole envelopes.

mod common;

use std::borrow::BorrowMut;
use std::cmp::Ordering;
use std::collections::{BTreeSet, HashSet};

use common::{Key, Numbers, Trial as Model};
use fastrand::Rng;
use wct_live::{Backlog, Trial};

/// The same jobs, with no history.
fn rebuilt(backlog: &Backlog<Key>) -> Backlog<Key> {
    let mut fresh = Backlog::new();
    for job in backlog.jobs() {
        fresh.insert(*job.key(), job.duration(), job.weight(), []).unwrap();
    }
    for job in backlog.jobs() {
        job.needs().for_each(|need| fresh.before(need, job.key()).unwrap());
    }
    fresh
}

fn assert_exact(backlog: &mut Backlog<Key>) {
    let listed = |backlog: &mut Backlog<Key>| -> BTreeSet<(BTreeSet<Key>, String)> {
        let chunks = backlog.chunks();
        chunks.map(|it| (it.jobs().copied().collect(), format!("{:.9e}", it.priority()))).collect()
    };
    assert_eq!(listed(backlog), listed(&mut rebuilt(backlog)));
    let free = backlog.jobs().filter(|job| job.is_ready() && !job.is_started() && !job.is_held());
    let free = BTreeSet::from_iter(free.map(|job| *job.key()));
    assert_eq!(BTreeSet::from_iter(backlog.ready().copied()), free);
}

/// The corners of the envelope, from the origin.
fn envelope(backlog: &Backlog<Key>) -> Vec<(i128, i128)> {
    let (mut corners, mut last) = (vec![(0, 0)], (0, 0));
    for chunk in rebuilt(backlog).chunks().filter(|chunk| chunk.weight() > 0) {
        last = (last.0 + i128::from(chunk.duration()), last.1 + i128::from(chunk.weight()));
        corners.push(last);
    }
    corners
}

fn is_somewhere_above(upper: &[(i128, i128)], lower: &[(i128, i128)]) -> bool {
    upper.iter().any(|&(time, weight)| {
        let next = lower.partition_point(|corner| corner.0 <= time);
        let from = lower[next - 1];
        let to = lower.get(next).copied().unwrap_or((from.0 + 1, from.1));
        (weight - from.1) * (to.0 - from.0) > (time - from.0) * (to.1 - from.1)
    })
}

fn plain_compare(after: &Backlog<Key>, before: &Backlog<Key>) -> Option<Ordering> {
    let (after, before) = (envelope(after), envelope(before));
    match (is_somewhere_above(&after, &before), is_somewhere_above(&before, &after)) {
        (true, true) => None,
        (is_above, is_below) => Some(is_above.cmp(&is_below)),
    }
}

/// Makes a random edit, which may fail, on both. Keys that were cancelled come back.
fn edit<B: BorrowMut<Backlog<Key>>>(
    trial: &mut Trial<Key, B>,
    copy: &mut Backlog<Key>,
    keys: &[Key],
    numbers: Numbers,
    rng: &mut Rng,
) {
    let [first, second] = [(); 2].map(|()| keys[rng.usize(..keys.len())]);
    let (duration, weight) = numbers.draw(rng);
    match rng.u32(..5) {
        0 | 1 => {
            let key = if copy.contains(&first) { keys[rng.usize(..3)] } else { first };
            let needs = &[first, second][rng.usize(..3)..];
            let expected = copy.insert(key, duration, weight, needs.to_vec());
            assert_eq!(trial.insert(key, duration, weight, needs.to_vec()), expected);
        }
        2 => {
            assert_eq!(trial.before(&first, &second).is_ok(), copy.before(&first, &second).is_ok())
        }
        3 => assert_eq!(
            trial.update(&first, duration, weight),
            copy.update(&first, duration, weight)
        ),
        _ => {
            let [gone, expected] = [trial.cancel(&first), copy.cancel(&first)];
            assert_eq!(gone.map(BTreeSet::from_iter), expected.map(BTreeSet::from_iter));
        }
    }
}

/// Tries some edits, keeps or drops them, and returns the verdict.
fn try_edits(
    backlog: &mut Backlog<Key>,
    numbers: Numbers,
    rng: &mut Rng,
    keeps: bool,
) -> Option<Ordering> {
    let serials = |backlog: &Backlog<Key>| Vec::from_iter(backlog.jobs().map(|job| job.serial()));
    let (before, mut copy) = (backlog.clone(), backlog.clone());
    let keys = Vec::from_iter((1 << 20..).take(3).chain(before.jobs().map(|job| *job.key())));
    let mut trial = backlog.trial();
    let mut verdict = Some(Ordering::Equal);
    for _ in 0..rng.u32(1..8) {
        edit(&mut trial, &mut copy, &keys, numbers, rng);
        if rng.bool() {
            verdict = trial.compare();
            assert_eq!(verdict, plain_compare(&copy, &before));
        }
    }
    assert_eq!(*trial, copy);
    let expected = if keeps {
        trial.commit();
        copy
    } else {
        drop(trial);
        before
    };
    assert_eq!((&*backlog, serials(backlog)), (&expected, serials(&expected)));
    assert_exact(&mut backlog.clone());
    verdict
}

#[test]
fn trials_among_all_other_calls() {
    let mut verdicts = HashSet::new();
    for (seed, numbers) in (0..180).zip(Numbers::ALL.into_iter().cycle()) {
        let (mut model, mut rng) = (Model::new(seed, numbers, 25), Rng::with_seed(seed));
        for _ in 0..25 {
            (0..rng.u32(..12)).for_each(|_| model.step());
            if let Some(&key) = rng.choice(model.jobs.keys()) {
                model.backlog.set_class(&key, rng.u32(..3)).unwrap();
            }
            let mut held = model.backlog.clone();
            rng.choice(model.jobs.keys()).inspect(|key| held.hold(key).unwrap());
            let keeps = rng.bool();
            try_edits(&mut held, numbers, &mut rng, keeps);
            verdicts.insert(try_edits(&mut model.backlog, numbers, &mut rng, false));
            model.assert_same_jobs();
        }
    }
    assert_eq!(verdicts.len(), 4);
}

#[test]
fn trials_in_large_chunks() {
    for (seed, &numbers) in (0..15).zip(Numbers::ALL[..5].iter().cycle()) {
        let (mut backlog, mut rng) = (Backlog::new(), Rng::with_seed(seed));
        for key in 0..400 {
            let (duration, weight) = numbers.draw(&mut rng);
            let needs = Vec::from_iter((0..key.min(2)).map(|_| rng.u32(..key.min(200))));
            backlog.insert(key, duration.max(u64::from(weight < 0)), weight, needs).unwrap();
        }
        backlog.insert(400, 1, 100_000, 150..350).unwrap();
        assert!(backlog.chunks().any(|chunk| chunk.jobs().len() > 200));
        for round in 0..40 {
            backlog.start_next();
            try_edits(&mut backlog, numbers, &mut rng, round % 16 == 15);
        }
    }
}

#[test]
fn an_owned_trial_takes_back_the_loss_of_every_job() {
    let mut backlog = Backlog::new();
    (0..5000_u32).for_each(|key| backlog.insert(key, 1, 1, key.checked_sub(1)).unwrap());
    let mut trial: Trial<Key> = Trial::new(backlog.clone());
    assert_eq!(trial.cancel(&0).unwrap().len(), 5000);
    assert_eq!(trial.compare(), Some(Ordering::Less));
    assert_eq!(trial.undo(), backlog);
}

#[test]
fn a_replacement_copies_nothing_of_a_large_pool() {
    let mut pool = Backlog::new();
    for key in 0..20_000_u32 {
        let need = (key % 5 > 0).then(|| key - 1);
        pool.insert(key, u64::from(key % 13) + 1, i64::from(key % 101), need).unwrap();
    }
    let mut replace = |key| {
        let mut trial = pool.trial();
        trial.cancel(&key).unwrap();
        trial.insert(key, 1, 1000, [key - 1]).unwrap();
        assert_eq!(trial.compare(), Some(Ordering::Greater));
    };
    // The first trials grow the tables.
    [19_998, 19_993].into_iter().for_each(&mut replace);
    let bytes = allocation_counter::measure(|| replace(503)).bytes_total;
    assert!(bytes < 20_000, "{bytes} bytes");
}
