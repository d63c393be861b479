//! What is known is used, what is known to be harmless is ignored, and the rest is a question.
//!
//! A case is one line: a file, and its jobs, or its question with the answer that gives them. The
//! snapshots hold the messages in full.

mod cells;
mod columns;
mod links;
mod memory;
mod messages;
mod properties;
mod rows;
#[path = "../support/mod.rs"]
mod support;
mod workbooks;
