//! Instance families and Lawler's baseline, for the benchmarks. Users link none of this.
//!
//! ```
//! let table = wct_benches::generate("grid-shuffled", 100, 1).expect("a known family");
//! assert_eq!(table.instance()?.dag().arc_count(), 180);
//! # Ok::<(), wct::BuildError>(())
//! ```

mod family;
mod hurtful;
mod ordinary;
mod table;

pub use family::{FAMILIES, Family, Group, SHUFFLED, generate};
pub use table::Table;
