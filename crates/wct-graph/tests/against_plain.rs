//! Each graph algorithm against a plain one, on seeded graphs with shuffled ids.

use fastrand::Rng;
use wct_graph::{Dag, DagError, NodeId};

type Arcs = Vec<(NodeId, NodeId)>;

fn random_arcs(rng: &mut Rng) -> (usize, Arcs) {
    let len = if rng.u8(..40) == 0 { rng.usize(250..600) } else { rng.usize(..14) };
    let mut ids: Vec<_> = (0..len as u32).map(NodeId::new).collect();
    if rng.bool() {
        rng.shuffle(&mut ids);
    }
    let count = if len < 2 { 0 } else { rng.usize(..3 * len) };
    let arc = |_| {
        let after = rng.usize(1..len);
        (ids[rng.usize(..after)], ids[after])
    };
    (len, (0..count).map(arc).collect())
}

fn for_random_graphs(mut test: impl FnMut(&Dag, &Arcs, &mut Rng)) {
    let mut rng = Rng::with_seed(1);
    for _ in 0..400 {
        let (len, arcs) = random_arcs(&mut rng);
        test(&Dag::from_arcs(len, &arcs).unwrap(), &arcs, &mut rng);
    }
}

fn paths(len: usize, arcs: impl Iterator<Item = (NodeId, NodeId)>) -> Vec<Vec<bool>> {
    let mut path = vec![vec![false; len]; len];
    arcs.for_each(|(a, b)| path[a.index()][b.index()] = true);
    for via in 0..len {
        let onward = path[via].clone();
        for row in path.iter_mut().filter(|row| row[via]) {
            row.iter_mut().zip(&onward).for_each(|(mine, theirs)| *mine |= theirs);
        }
    }
    path
}

#[test]
fn rows_hold_the_distinct_arcs_and_the_order_respects_them() {
    for_random_graphs(|dag, arcs, _| {
        let mut distinct = arcs.clone();
        distinct.sort();
        distinct.dedup();
        let forward: Arcs =
            dag.nodes().flat_map(|a| dag.successors(a).iter().map(move |&b| (a, b))).collect();
        assert_eq!(forward, distinct);
        distinct.sort_by_key(|&(a, b)| (b, a));
        assert_eq!(dag.arcs().collect::<Arcs>(), distinct);
        let order = dag.topological_order();
        let places: Vec<_> =
            dag.nodes().map(|node| order.iter().position(|&x| x == node).unwrap()).collect();
        assert!(arcs.iter().all(|(a, b)| places[a.index()] < places[b.index()]));
    });
}

#[test]
fn reachability_and_reduction_match_warshall() {
    for_random_graphs(|dag, _, _| {
        let path = paths(dag.len(), dag.arcs());
        let closure = dag.reachability().unwrap();
        for a in dag.nodes() {
            let below: Vec<_> = dag.nodes().filter(|b| path[a.index()][b.index()]).collect();
            assert_eq!(closure.descendants(a).collect::<Vec<_>>(), below);
            assert_eq!(dag.nodes().filter(|&b| closure.reaches(a, b)).collect::<Vec<_>>(), below);
        }
        let needed = |&(a, b): &(NodeId, NodeId)| {
            !(0..dag.len()).any(|v| path[a.index()][v] && path[v][b.index()])
        };
        let reduced: Arcs = dag.transitive_reduction().arcs().collect();
        assert_eq!(reduced, dag.arcs().filter(needed).collect::<Arcs>());
    });
}

#[test]
fn components_are_the_classes_of_undirected_paths() {
    for_random_graphs(|dag, _, _| {
        let both_ways = dag.arcs().flat_map(|(a, b)| [(a, b), (b, a)]);
        let path = paths(dag.len(), both_ways.chain(dag.nodes().map(|v| (v, v))));
        let components = dag.components();
        assert_eq!(components.concat().len(), dag.len());
        for component in components {
            let class =
                dag.topological_order().iter().filter(|v| path[component[0].index()][v.index()]);
            assert!(class.eq(&component));
        }
    });
}

#[test]
fn an_induced_graph_keeps_the_arcs_inside() {
    for_random_graphs(|dag, arcs, rng| {
        let mut nodes: Vec<_> = dag.nodes().collect();
        rng.shuffle(&mut nodes);
        nodes.truncate(rng.usize(..12));
        let part = dag.induced(&nodes).unwrap();
        for (a, b) in part.nodes().flat_map(|a| part.nodes().map(move |b| (a, b))) {
            assert_eq!(
                part.successors(a).contains(&b),
                arcs.contains(&(nodes[a.index()], nodes[b.index()]))
            );
        }
        if let Some(&node) = nodes.first() {
            nodes.push(node);
            assert_eq!(dag.induced(&nodes), Err(DagError::RepeatedNode { node }));
        }
    });
}

#[test]
fn a_cycle_is_a_whole_simple_loop() {
    for_random_graphs(|dag, arcs, _| {
        let Some(&(first, _)) = arcs.first() else { return };
        let last = dag.reachability().unwrap().descendants(first).last().unwrap();
        let looped = [arcs.as_slice(), &[(last, first)]].concat();
        let Err(DagError::Cycle { mut nodes }) = Dag::from_arcs(dag.len(), &looped) else {
            panic!("no cycle")
        };
        assert!(
            (0..nodes.len()).all(|at| looped.contains(&(nodes[at], nodes[(at + 1) % nodes.len()])))
        );
        nodes.sort();
        assert!(nodes.windows(2).all(|pair| pair[0] != pair[1]));
    });
}

#[test]
fn odd_input_is_an_error_or_empty() {
    let [a, far] = [0, u32::MAX].map(NodeId::new);
    assert_eq!(Dag::from_arcs(1, &[(a, a)]), Err(DagError::Cycle { nodes: vec![a] }));
    assert_eq!(Dag::from_arcs(1, &[(a, far)]), Err(DagError::UnknownNode { node: far }));
    assert_eq!(Dag::from_arcs(usize::MAX, &[]), Err(DagError::TooLarge));
    let dag = Dag::from_arcs(1, &[]).unwrap();
    assert!(dag.successors(far).is_empty());
    assert_eq!(dag.reachability().unwrap().descendants(far).count(), 0);
}

#[test]
fn a_deep_graph_needs_no_stack() {
    let arcs: Arcs = (1..500_000).map(|v| (NodeId::new(v), NodeId::new(v - 1))).collect();
    let dag = Dag::from_arcs(500_000, &arcs).unwrap();
    assert!(dag.topological_order().iter().copied().eq(dag.nodes().rev()));
    assert_eq!(dag.transitive_reduction().arc_count(), arcs.len());
}
