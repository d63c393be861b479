//! A transaction pool: rank by fee rate, replace, evict, and fill a block.
//!
//! A transaction's size is its duration, its fee is its weight, and it needs those that it spends
//! from. A child that pays well lifts its parents, since they form one chunk.
//!
//! `cargo run --example transaction-pool`

use wct::Backlog;

const BLOCK_BYTES: u64 = 1700;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut pool = Backlog::new();
    pool.insert("cheap parent", 400, 400, [])?;
    pool.insert("child that pays", 150, 9000, ["cheap parent"])?;
    pool.insert("dust", 200, 200, ["cheap parent"])?;
    pool.insert("payment", 220, 440, [])?;
    pool.insert("tip", 110, 330, ["payment"])?;
    pool.insert("batch", 900, 4500, [])?;
    pool.insert("change", 140, 420, ["batch"])?;
    pool.insert("top-up", 140, 280, [])?;
    pool.insert("sweep", 250, 5000, ["change", "top-up"])?;

    // A replacement takes the descendants of the old transaction with it.
    println!("Replaced {:?}", pool.cancel(&"payment")?);
    pool.insert("payment, higher fee", 220, 2200, [])?;

    for chunk in pool.chunks() {
        println!("{:>5.1} per byte: {:?}", chunk.priority(), Vec::from_iter(chunk.jobs()));
    }

    // Nothing spends from the last job of the worst chunk, so it goes alone.
    let worst = pool.chunks().next_back().and_then(|chunk| chunk.jobs().next_back().copied());
    if let Some(worst) = worst {
        println!("Evicted {:?}", pool.cancel(&worst)?);
    }

    let block = pool.select_with_bound(BLOCK_BYTES);
    println!("Mined {:?}", block.jobs());
    println!("The block earns {}, and none earns more than {}", block.weight(), block.bound());
    for transaction in block.jobs() {
        pool.finish(transaction)?;
    }
    println!("{} transactions are left", pool.len());
    Ok(())
}
