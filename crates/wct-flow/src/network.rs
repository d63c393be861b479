//! Maximum flow and minimum cut on a general network.

use crate::amount::Amount;
use crate::error::check_arcs;
use crate::push_relabel::{Capacities, Preflow, Topology};
use crate::{Budget, FlowError};

/// A directed network with capacities. Parallel arcs, opposite arcs and loops are allowed.
///
/// ```
/// use wct_flow::Network;
///
/// let mut network = Network::new(3);
/// network.add_arc(0, 1, 5);
/// let narrow = network.add_arc(1, 2, 3);
/// let flow = network.max_flow(0, 2)?;
/// assert_eq!((flow.value(), flow.on_arc(narrow)), (3, 3));
/// assert!(flow.is_on_source_side(1));
/// # Ok::<(), wct_flow::FlowError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Network {
    len: usize,
    ends: Vec<[u32; 2]>,
    capacities: Vec<u64>,
}

/// A maximum flow, and the minimum cut with the largest source side.
#[derive(Clone, Debug)]
pub struct MaxFlow {
    value: u128,
    flows: Vec<u64>,
    source_side: Vec<bool>,
}

impl Network {
    /// A network of the nodes `0..len` and no arcs.
    pub fn new(len: usize) -> Self {
        Self { len, ends: Vec::new(), capacities: Vec::new() }
    }

    /// Adds an arc and returns its number, counting from 0.
    pub fn add_arc(&mut self, from: u32, to: u32, capacity: u64) -> usize {
        self.ends.push([from, to]);
        self.capacities.push(capacity);
        self.ends.len() - 1
    }

    /// The maximum flow from `source` to `sink`, by push-relabel. O(n²·√m).
    ///
    /// # Errors
    ///
    /// If a node does not exist, the terminals are the same, or there are 2^31 nodes or 2^30 arcs.
    pub fn max_flow(&self, source: u32, sink: u32) -> Result<MaxFlow, FlowError> {
        check_arcs(self.len, self.ends.as_flattened())?;
        check_arcs(self.len, &[source, sink])?;
        if source == sink {
            return Err(FlowError::SameTerminal);
        }
        // One more than any flow, so that the source keeps some excess and the sink some deficit.
        let supply = 1 + self.capacities.iter().map(|&c| i128::from(c)).sum::<i128>();
        Ok(match i64::try_from(supply) {
            Ok(supply) => self.max_flow_in(source as usize, sink as usize, supply),
            Err(_) => self.max_flow_in(source as usize, sink as usize, supply),
        })
    }

    fn max_flow_in<A: Amount>(&self, source: usize, sink: usize, supply: A) -> MaxFlow {
        let mut excess = vec![A::ZERO; self.len];
        (excess[source], excess[sink]) = (supply, -supply);
        let mut places = Vec::with_capacity(self.ends.len());
        let topology = Topology::new(self.len, self.ends.iter().copied(), |both| places.push(both));
        let mut residual = vec![A::ZERO; topology.halves.len()];
        for (&[forward, _], &capacity) in places.iter().zip(&self.capacities) {
            residual[forward] = A::narrow(capacity.into());
        }
        let mut preflow = Preflow::new(&topology, Capacities::Mixed, residual, excess);
        let run_to_end = |preflow: &mut Preflow<A>| {
            let outcome = preflow.run(u64::MAX, &mut Budget::unlimited());
            debug_assert_eq!(outcome, Ok(()), "nothing limits the run");
        };
        run_to_end(&mut preflow);
        let value = (supply + preflow.excess[sink]).into().unsigned_abs();
        let source_side = (0..self.len).map(|node| preflow.is_cut_off(node)).collect();

        // What could not reach the sink goes back to the source.
        (preflow.excess[source], preflow.excess[sink]) = (-supply, A::ZERO);
        preflow.drop_labels();
        run_to_end(&mut preflow);
        let flows = places.iter().map(|&[_, backward]| preflow.residual[backward].into() as u64);
        let flows = flows.collect();
        MaxFlow { value, flows, source_side }
    }
}

impl MaxFlow {
    /// The amount that reaches the sink, which is also the capacity of the cut.
    pub fn value(&self) -> u128 {
        self.value
    }

    /// The flow on the arc with this number; 0 if there is none.
    pub fn on_arc(&self, arc: usize) -> u64 {
        self.flows.get(arc).copied().unwrap_or(0)
    }

    /// Whether `node` is on the source's side of the cut.
    pub fn is_on_source_side(&self, node: u32) -> bool {
        self.source_side.get(node as usize).is_some_and(|&side| side)
    }
}
