//! What the manual says of the command, and the files that its releases wrote.
//!
//! The folder `stored/N` holds files of format version `N`. They never change.

#[path = "../common/mod.rs"]
mod common;

mod command_line;
mod stored;
