//! The grammars of the file formats. They know nothing of jobs, and keep the place of each token.

pub(crate) mod csv;
pub(crate) mod dot;
pub(crate) mod json;
