//! Sidney decomposition and scheduling rules for total weighted completion time.
