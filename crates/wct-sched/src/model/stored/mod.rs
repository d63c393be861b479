//! The stored forms of the model, and what those of the sibling crates share with them.
//!
//! Each form is a plain struct with a version and no optional or flattened field, so formats that
//! do not describe themselves can read it. It becomes the real type only through that type's checks.

mod instance;
pub mod integer;
mod schedule;
pub mod shifted;
mod version;

pub use self::version::Version;
