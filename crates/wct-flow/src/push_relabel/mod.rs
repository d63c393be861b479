//! Push-relabel: the algorithm, the network that it runs on, and its use for a closure.

mod preflow;
mod topology;
mod two_way;

pub(crate) use preflow::Preflow;
pub(crate) use topology::Topology;
pub(crate) use two_way::TwoWay;
