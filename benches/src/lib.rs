//! Instance families, baselines and brute force, for the benchmarks and the tests. Users link none of this.
//!
//! ```
//! let table = wct_benches::generate("grid-shuffled", 100, 1).expect("a known family");
//! assert_eq!(table.instance()?.dag().arc_count(), 180);
//! # Ok::<(), wct_sched::Error>(())
//! ```

pub mod crossing;
mod family;
mod fuzz;
mod hurtful;
mod lawler;
mod ordinary;
pub mod small;
pub mod strategy;
mod table;
mod work;

pub use family::{FAMILIES, Family, Group, SHUFFLED, generate};
pub use fuzz::mutate;
pub use lawler::{RankSearch, lawler};
pub use table::Table;
pub use work::{decomposition_work, one_flow_work};
