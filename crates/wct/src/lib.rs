//! Order jobs with prerequisites to minimise total weighted completion time, with a lower bound.
