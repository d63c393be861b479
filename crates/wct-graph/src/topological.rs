//! A topological order, or a cycle.
//!
//! Nodes are taken by rising id, and each first pulls in the predecessors that it still lacks
//! (a depth-first search with an explicit stack; Tarjan, 1976). Ids that are already in order stay
//! so. Meeting a node that is still on the stack proves a cycle; a breadth-first search then finds
//! the shortest loop through that node, which is the easiest to read. O(n + m).

use crate::NodeId;
use crate::rows::Rows;

#[derive(Clone, Copy, PartialEq)]
enum Mark {
    New,
    OnStack,
    Placed,
}

/// The order, or else the nodes of a cycle.
pub(crate) fn topological_order(predecessors: &Rows) -> Result<Vec<NodeId>, Vec<NodeId>> {
    let nodes = (0..predecessors.len() as u32).map(NodeId::new);
    let follows_its_predecessors =
        |node: NodeId| predecessors.row(node).last().is_none_or(|&highest| highest < node);
    if nodes.clone().all(follows_its_predecessors) {
        return Ok(nodes.collect());
    }
    let mut marks = vec![Mark::New; predecessors.len()];
    let mut order = Vec::with_capacity(predecessors.len());
    let mut stack = Vec::new();
    for root in nodes {
        if marks[root.index()] == Mark::New {
            marks[root.index()] = Mark::OnStack;
            stack.push((root, predecessors.row(root).iter()));
        }
        while let Some((node, rest)) = stack.last_mut() {
            match rest.find(|next| marks[next.index()] != Mark::Placed) {
                Some(&next) if marks[next.index()] == Mark::OnStack => {
                    return Err(shortest_loop(predecessors, next));
                }
                Some(&next) => {
                    marks[next.index()] = Mark::OnStack;
                    stack.push((next, predecessors.row(next).iter()));
                }
                None => {
                    marks[node.index()] = Mark::Placed;
                    order.push(*node);
                    stack.pop();
                }
            }
        }
    }
    Ok(order)
}

/// The shortest loop through `start`, from its lowest id. `start` must lie on a cycle.
fn shortest_loop(predecessors: &Rows, start: NodeId) -> Vec<NodeId> {
    // The search runs against the arcs, so each node that it finds knows its next one on the loop.
    let mut towards_start = vec![None; predecessors.len()];
    let mut queue = std::collections::VecDeque::from([start]);
    while towards_start[start.index()].is_none()
        && let Some(node) = queue.pop_front()
    {
        for &before in predecessors.row(node) {
            if towards_start[before.index()].is_none() {
                towards_start[before.index()] = Some(node);
                queue.push_back(before);
            }
        }
    }
    let step = |node: &NodeId| towards_start[node.index()].filter(|&next| next != start);
    let mut nodes: Vec<NodeId> = std::iter::successors(Some(start), step).collect();
    let lowest = (0..nodes.len()).min_by_key(|&at| nodes[at]).unwrap_or(0);
    nodes.rotate_left(lowest);
    nodes
}
