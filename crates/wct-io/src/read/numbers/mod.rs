//! Numbers: from a cell as it is written to the integers of the instance.

mod amount;
pub(super) mod column;
pub(super) mod values;
pub(super) mod written;
