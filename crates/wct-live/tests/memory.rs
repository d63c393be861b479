//! Memory follows the live jobs.

use allocation_counter::measure;
use fastrand::Rng;
use wct_live::Backlog;

/// Passes jobs through a backlog of 200, by every way in and out.
fn churn(passing: u32) {
    let (mut backlog, mut rng) = (Backlog::new(), Rng::with_seed(1));
    backlog.insert(u32::MAX, 1, 1, []).unwrap();
    backlog.start(&u32::MAX).unwrap();
    for key in 0..passing {
        // Some wait for a job that never ends.
        let need = if key % 9 == 0 { u32::MAX } else { key.saturating_sub(rng.u32(1..20)) };
        let need = Some(need).filter(|need| backlog.contains(need));
        backlog.insert(key, rng.u64(0..9), rng.i64(0..9), need).unwrap();
        _ = backlog.cancel(&key.wrapping_sub(202).min(key + 1));
        if key % 2 == 0 && backlog.len() > 100 {
            backlog.start_next().inspect(|next| backlog.finish(next).unwrap());
        }
    }
}

#[test]
fn jobs_that_have_passed_through_leave_nothing_behind() {
    let [few, many] = [20_000, 200_000].map(|passing| measure(|| churn(passing)).bytes_max);
    assert!(many <= few + few / 10, "{few} bytes, then {many}");
}

#[test]
fn the_memory_of_a_peak_is_given_back() {
    for leaves_at_once in [false, true] {
        let mut backlog = Backlog::new();
        let peak = measure(|| {
            backlog.insert(0, 1, 1, []).unwrap();
            (1..50_000).for_each(|key| backlog.insert(key, 1, 1, [0]).unwrap());
            backlog.chunks().next();
        });
        let drop = measure(|| {
            if leaves_at_once {
                backlog.cancel(&0).unwrap();
            }
            while backlog.len() > 100 {
                backlog.start_next().inspect(|next| backlog.finish(next).unwrap());
            }
        });
        assert!(peak.bytes_current + drop.bytes_current < peak.bytes_current / 10);
    }
}
