//! The wct command: order jobs with prerequisites to minimise total weighted completion time.

fn main() {}
