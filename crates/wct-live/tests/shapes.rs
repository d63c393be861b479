//! Edits on graphs that are large enough for a repair to cascade, and on huge stars and chains.

mod common;

use std::collections::BTreeSet;

use common::{Key, load};
use fastrand::Rng;
use wct_benches::FAMILIES;
use wct_live::Backlog;
use wct_sched::chunks;

fn assert_fresh(backlog: &mut Backlog<Key>, context: &str) {
    let snapshot = backlog.snapshot().unwrap();
    let instance = snapshot.instance();
    let fresh = chunks(instance);
    let mut fresh_chunk_of = std::collections::HashMap::new();
    for (index, chunk) in fresh.iter().enumerate() {
        fresh_chunk_of
            .extend(chunk.jobs().iter().map(|&job| (snapshot.keys()[job.index()], (index, job))));
    }
    let mut order = Vec::new();
    for chunk in backlog.chunks() {
        let indices = BTreeSet::from_iter(chunk.jobs().map(|key| fresh_chunk_of[key].0));
        assert_eq!(indices.len(), 1, "{context}");
        order.extend(chunk.jobs().map(|key| fresh_chunk_of[key].1));
    }
    assert_eq!(backlog.chunks().count(), fresh.len(), "{context}");
    assert!(wct_sched::check_order(instance, &order).is_empty(), "{context}");
}

#[test]
fn every_family_keeps_the_chunks_of_a_fresh_decomposition() {
    const JOBS: Key = 400;
    for (family, seed) in FAMILIES.iter().zip(0..) {
        let table = wct_benches::generate(family.name, JOBS as usize, seed).unwrap();
        let instance = table.instance().unwrap();
        let (mut backlog, mut rng) = (load(&instance), Rng::with_seed(seed));
        for step in 0..60 {
            let [key, other] = [(); 2].map(|()| rng.u32(..instance.len() as Key));
            let duration = instance.durations()[other as usize];
            let weight = instance.weights()[other as usize] as i64;
            // Some calls fail.
            match rng.u8(..8) {
                0 => _ = backlog.insert(2 * JOBS + step, duration, weight, [key]),
                1 => _ = backlog.before(&key, &other),
                2 => _ = backlog.update(&key, duration, weight),
                3 => _ = backlog.update(&key, duration, weight.saturating_mul(300)),
                4 => _ = backlog.update(&key, duration.saturating_mul(300), weight),
                5 => _ = backlog.update(&key, 0, 0),
                6 => _ = backlog.cancel(&(JOBS - 1 - key / 20)),
                _ => _ = backlog.start_next().map(|next| backlog.finish(&next)),
            }
            assert_fresh(&mut backlog, &format!("{}, step {step}", family.name));
        }
    }
}

/// These would take hours if an edit cost what the backlog holds.
mod edits_beside_a_hundred_thousand_jobs {
    use super::*;

    const JOBS: Key = 100_000;

    fn with_a_look_after_each(edit: impl Fn(&mut Backlog<Key>, Key)) -> Backlog<Key> {
        let mut backlog = Backlog::new();
        backlog.insert(0, 1, 1, []).unwrap();
        for key in 1..=JOBS {
            edit(&mut backlog, key);
            assert!(backlog.chunks().next().is_some());
        }
        assert_eq!(backlog.chunks().count(), JOBS as usize + 1);
        backlog
    }

    #[test]
    fn a_parent_with_equal_children() {
        let mut star = with_a_look_after_each(|star, key| star.insert(key, 1, 1, [0]).unwrap());
        star.update(&0, 1, 0).unwrap();
        assert_eq!(star.chunks().count(), 1);
        star.update(&7, 1, 9).unwrap();
        assert!(star.chunks().next().unwrap().jobs().eq(&[0, 7]));
        assert_eq!(star.cancel(&0).unwrap().len(), JOBS as usize + 1);
    }

    #[test]
    fn a_goal_that_gains_one_need_after_another() {
        let mut join = with_a_look_after_each(|join, key| {
            join.insert(key, 1, 1, []).unwrap();
            join.before(&key, &0).unwrap();
        });
        assert!(join.chunks().next_back().unwrap().jobs().eq(&[0]));
    }

    #[test]
    fn a_chain_that_is_built_from_its_end() {
        let mut chain = with_a_look_after_each(|chain, key| {
            chain.insert(key, 1, 1, []).unwrap();
            chain.before(&key, &(key - 1)).unwrap();
        });
        chain.update(&0, 1, 2).unwrap();
        assert!(chain.chunks().next().unwrap().jobs().copied().eq((0..=JOBS).rev()));
    }
}
