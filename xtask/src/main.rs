//! Benchmarks and chores of the workspace.

fn main() {}
