//! Numbers: from a cell as it is written to the integers of the instance.

pub(super) mod column;
pub(super) mod values;
pub(super) mod written;
