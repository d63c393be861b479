//! Strongly connected components, by one depth-first search with an explicit stack (Tarjan, 1972).
//! O(n + m).

use super::piece::Groups;

const UNSEEN: u32 = 0;

/// The link of a node whose component is complete. Being the highest, it lowers no other link.
const DONE: u32 = u32::MAX;

/// A node on the path of the search.
struct Visit<'a> {
    node: u32,
    /// Its height on the stack of open nodes.
    height: u32,
    rest: std::slice::Iter<'a, u32>,
}

/// The components of the graph with these `arcs` out of each node, each by rising node. No arc
/// leads from a component to a later one.
pub(super) fn strong_components(arcs: &Groups) -> Groups {
    // The lowest height on the stack `open` that each node is known to reach, counting from 1.
    let mut links = vec![UNSEEN; arcs.len()];
    let mut component_of = vec![0; arcs.len()];
    let mut count = 0;
    let mut open = Vec::new();
    let mut path: Vec<Visit> = Vec::new();
    for root in 0..arcs.len() as u32 {
        let mut unseen = Some(root).filter(|&root| links[root as usize] == UNSEEN);
        loop {
            if let Some(node) = unseen.take() {
                open.push(node);
                links[node as usize] = open.len() as u32;
                path.push(Visit { node, height: open.len() as u32, rest: arcs.row(node).iter() });
            }
            let Some(visit) = path.last_mut() else { break };
            let mut link = links[visit.node as usize];
            unseen = visit.rest.by_ref().copied().find(|&next| {
                let reached = links[next as usize];
                if reached != UNSEEN {
                    link = link.min(reached);
                }
                reached == UNSEEN
            });
            links[visit.node as usize] = link;
            if unseen.is_some() {
                continue;
            }
            if link == visit.height {
                for member in open.drain(link as usize - 1..) {
                    links[member as usize] = DONE;
                    component_of[member as usize] = count;
                }
                count += 1;
            }
            path.pop();
            if let Some(parent) = path.last() {
                links[parent.node as usize] = links[parent.node as usize].min(link);
            }
        }
    }
    Groups::new(count as usize, component_of.iter().copied().zip(0..))
}
