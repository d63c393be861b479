//! Compact directed acyclic graphs for the wct scheduler.
