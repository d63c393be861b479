//! Every row, column and key is used, or is plainly harmless, or stops the run.
//!
//! A case is one line: a file, and either its jobs or words of its error. The snapshots hold the
//! messages in full.

mod cells;
mod columns;
mod documents;
mod memory;
mod properties;
mod rows;
mod support;
mod tools;
mod workbooks;
