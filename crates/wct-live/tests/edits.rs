//! Long sequences of calls, against brute force and against a fresh decomposition.

mod common;

use std::cmp::{Ordering, Reverse};
use std::collections::{BTreeMap, BTreeSet};

use common::{Key, Numbers, Trial, closed_subsets};
use proptest::prelude::*;
use wct_benches::strategy::{config, instance};
use wct_live::Backlog;
use wct_sched::{JobId, chunks, decompose};

type Sets = BTreeSet<BTreeSet<Key>>;

/// Orders (duration, weight) by rank.
fn by_rank(a: (i128, i128), b: (i128, i128)) -> Ordering {
    (b.1 * a.0).cmp(&(a.1 * b.0))
}

/// Checks the order and the totals of the chunks, and returns them.
fn listed_chunks(trial: &mut Trial) -> Vec<Vec<Key>> {
    let facts = |chunk: wct_live::Chunk<Key>| {
        (Vec::from_iter(chunk.jobs().copied()), (chunk.duration().into(), chunk.weight().into()))
    };
    let listed: Vec<(Vec<Key>, (i128, i128))> = trial.backlog.chunks().map(facts).collect();
    assert!(trial.backlog.chunks().rev().map(facts).eq(listed.iter().rev().cloned()));
    assert!(listed.iter().all(|(keys, total)| trial.total(keys) == *total));
    let totals = listed.iter().map(|&(_, total)| total).filter(|&total| total != (0, 0));
    assert!(totals.is_sorted_by(|&a, &b| by_rank(a, b).is_le()));
    let sets: Vec<Vec<Key>> = listed.into_iter().map(|(keys, _)| keys).collect();
    assert_eq!(sets.concat().len(), trial.jobs.len());
    trial.assert_valid_order(&sets.concat());
    sets
}

/// Joins the chunks of one rank. A void chunk stays with the one before it.
fn blocks_of(trial: &Trial, chunks: &[Vec<Key>]) -> Vec<BTreeSet<Key>> {
    let mut blocks: Vec<BTreeSet<Key>> = Vec::new();
    for chunk in chunks {
        match blocks.last_mut() {
            Some(block) if by_rank(trial.total(&*block), trial.total(chunk)).is_eq() => {
                block.extend(chunk);
            }
            _ => blocks.push(chunk.iter().copied().collect()),
        }
    }
    blocks
}

fn as_sets(chunks: &[Vec<Key>]) -> Sets {
    chunks.iter().map(|chunk| chunk.iter().copied().collect()).collect()
}

#[test]
fn no_closed_part_of_a_chunk_is_as_good_as_the_chunk() {
    for (seed, numbers) in (0..60).zip(Numbers::ALL.into_iter().cycle()) {
        let mut trial = Trial::new(seed, numbers, 9);
        for _ in 0..400 {
            trial.step();
            trial.assert_same_jobs();
            for chunk in listed_chunks(&mut trial) {
                for part in closed_subsets(&trial, &chunk) {
                    let is_proper = !part.is_empty() && part.len() < chunk.len();
                    let order = by_rank(trial.total(&part), trial.total(&chunk));
                    assert!(!is_proper || order.is_gt(), "seed {seed}: {part:?} of {chunk:?}");
                }
            }
        }
    }
}

#[test]
fn chunks_and_blocks_are_those_of_a_fresh_decomposition() {
    let mut compared = 0;
    for (seed, numbers) in (0..72).zip(Numbers::ALL.into_iter().cycle()) {
        let mut trial = Trial::new(seed, numbers, [15, 40, 120][seed as usize / 6 % 3]);
        let most_unseen = [1, 8][seed as usize / 18 % 2];
        for _ in 0..400 {
            (0..trial.rng.u32(1..=most_unseen)).for_each(|_| trial.step());
            let live = listed_chunks(&mut trial);
            let Ok(snapshot) = trial.backlog.snapshot() else { continue };
            let keys =
                |jobs: &[JobId]| jobs.iter().map(|job| snapshot.keys()[job.index()]).collect();
            let fresh: Sets = chunks(snapshot.instance()).iter().map(|c| keys(c.jobs())).collect();
            assert_eq!(as_sets(&live), fresh, "seed {seed}");
            let blocks = decompose(snapshot.instance());
            let blocks: Vec<BTreeSet<Key>> = blocks.blocks().map(|b| keys(b.jobs())).collect();
            assert_eq!(blocks_of(&trial, &live), blocks, "seed {seed}");
            compared += 1;
        }
    }
    assert!(compared >= 60 * 400);
}

fn longest_path(trial: &Trial, key: Key, known: &mut BTreeMap<Key, u64>) -> u64 {
    if !known.contains_key(&key) {
        let waiters = trial.jobs.iter().filter(|(_, job)| job.needs.contains(&key));
        let beyond = waiters.map(|(&waiter, _)| longest_path(trial, waiter, known)).max();
        known.insert(key, trial.jobs[&key].duration + beyond.unwrap_or(0));
    }
    known[&key]
}

#[test]
fn after_an_edit_the_next_job_is_the_best_by_block_then_progress_then_path_then_age() {
    for (seed, numbers) in (0..40).zip(Numbers::ALL[..5].iter().cycle()) {
        let mut trial = Trial::new(seed, *numbers, 30);
        for _ in 0..200 {
            (0..trial.rng.u32(1..6)).for_each(|_| trial.step());
            trial.backlog.insert(0, 1, 1, []).unwrap();
            trial.backlog.cancel(&0).unwrap();

            let mut copy = trial.backlog.clone();
            let mut known = BTreeMap::new();
            let free = trial.jobs.iter().filter(|(_, job)| job.needs.is_empty() && !job.is_started);
            let expected = free.map(|(&key, _)| {
                let priority = copy.chunk_of(&key).unwrap().priority();
                let is_begun =
                    copy.chunk_of(&key).unwrap().jobs().any(|it| trial.jobs[it].is_started);
                let is_instant = trial.jobs[&key].duration == 0;
                (
                    priority,
                    is_begun && !is_instant,
                    longest_path(&trial, key, &mut known),
                    Reverse(key),
                )
            });
            let expected = expected.max_by(|a, b| a.partial_cmp(b).unwrap()).map(|best| best.3.0);
            assert_eq!(trial.backlog.start_next(), expected, "seed {seed}");
            expected.inspect(|key| trial.backlog.requeue(key).unwrap());
        }
    }
}

#[test]
fn the_same_calls_give_the_same_answers() {
    let answers = |numbers| {
        let mut trial = Trial::new(7, numbers, 60);
        (0..2000).for_each(|_| trial.step());
        let started = Vec::from_iter(std::iter::from_fn(|| trial.backlog.start_next()));
        (started, listed_chunks(&mut trial), trial.backlog.select(20))
    };
    Numbers::ALL.into_iter().for_each(|numbers| assert_eq!(answers(numbers), answers(numbers)));
}

#[test]
fn a_backlog_can_be_rebuilt_from_its_jobs() {
    let mut trial = Trial::new(3, Numbers::Ties, 40);
    (0..1000).for_each(|_| trial.step());
    let mut copy = Backlog::new();
    for job in trial.backlog.jobs() {
        copy.insert(*job.key(), job.duration(), job.weight(), []).unwrap();
        if job.is_started() {
            copy.start(job.key()).unwrap();
        }
    }
    assert_ne!(copy, trial.backlog);
    for job in trial.backlog.jobs() {
        job.waiters().for_each(|waiter| copy.before(job.key(), waiter).unwrap());
    }
    assert_eq!(copy, trial.backlog);
}

proptest! {
    #![proptest_config(config(500))]

    #[test]
    fn the_chunks_of_an_instance_tile_its_blocks(instance in instance(14)) {
        let (blocks, chunks) = (decompose(&instance), chunks(&instance));
        prop_assert!(wct_sched::check_order(&instance, chunks.order()).is_empty());
        let mut time = 0;
        for chunk in chunks.iter() {
            let jobs = chunk.jobs().iter();
            let block = blocks.block_of(chunk.jobs()[0]).unwrap();
            prop_assert!(jobs.clone().all(|&job| blocks.block_of(job) == Some(block)));
            prop_assert_eq!(chunk.weight(), jobs.map(|&job| instance.weight(job)).sum::<i64>());
            prop_assert_eq!(chunk.start(), time);
            let is_void = chunk.duration() == 0 && chunk.weight() == 0;
            prop_assert!(is_void || chunk.rank() == blocks.block(block).unwrap().rank());
            time += chunk.duration();
        }
        prop_assert_eq!(time, instance.total_duration());
    }
}
