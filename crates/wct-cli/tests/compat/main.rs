//! The two promises, tested as an outside program would use the product.
//!
//! Later changes only add to this suite. If a test or a stored file here has to change for the
//! suite to pass, a promise was broken.

#[path = "../common/mod.rs"]
mod common;

mod command_line;
mod inner_crates;
mod keyed;
mod library;
mod live;
mod reading;
mod scoring;
mod serde;
mod solver;
mod stored;
