//! Each graph algorithm against a plain one, on seeded graphs with shuffled ids.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::{Config, RngSeed};
use wct_graph::{Dag, DagError, NodeId, Poset, UnionFind, bits};

type Arcs = Vec<(NodeId, NodeId)>;

/// A number of nodes, and arcs that follow one order of them. That is the order of the ids unless
/// `shuffled`. A few graphs are large enough for several words.
fn graph(shuffled: bool) -> impl Strategy<Value = (usize, Arcs)> {
    let len = prop_oneof![30 => 0..14_usize, 1 => 250..400_usize];
    let drawn = len.prop_flat_map(move |len| {
        let keys = vec(0..=if shuffled { u16::MAX } else { 0 }, len);
        (keys, vec(any::<[Index; 2]>(), 0..=3 * len))
    });
    drawn.prop_map(|(keys, pairs)| {
        let arc = |pair: &[Index; 2]| {
            let mut ends = pair.map(|end| NodeId::new(end.index(keys.len()) as u32));
            ends.sort_by_key(|&node| (keys[node.index()], node));
            (ends[0] != ends[1]).then_some((ends[0], ends[1]))
        };
        (keys.len(), pairs.iter().filter_map(arc).collect())
    })
}

fn any_graph() -> impl Strategy<Value = (usize, Arcs)> {
    any::<bool>().prop_flat_map(graph)
}

/// Warshall's transitive closure.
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

/// Whether there is a path from `a` to `b`, and none through another node.
fn is_needed(path: &[Vec<bool>], a: usize, b: usize) -> bool {
    path[a][b] && !(0..path.len()).any(|via| path[a][via] && path[via][b])
}

proptest! {
    #![proptest_config(Config {
        cases: 300,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn rows_hold_the_distinct_arcs_and_the_order_respects_them((len, arcs) in any_graph()) {
        let dag = Dag::from_arcs(len, &arcs)?;
        let mut distinct = arcs.clone();
        distinct.sort();
        distinct.dedup();
        let forward = dag.nodes().flat_map(|a| dag.successors(a).iter().map(move |&b| (a, b)));
        prop_assert_eq!(&forward.collect::<Arcs>(), &distinct);
        distinct.sort_by_key(|&(a, b)| (b, a));
        prop_assert_eq!(dag.arcs().collect::<Arcs>(), distinct);
        let place = |node| dag.topological_order().iter().position(|other| other == node).unwrap();
        prop_assert!(arcs.iter().all(|(a, b)| place(a) < place(b)));
    }

    #[test]
    fn reachability_and_reduction_match_warshall((len, arcs) in any_graph()) {
        let dag = Dag::from_arcs(len, &arcs)?;
        let path = paths(len, dag.arcs());
        let closure = dag.reachability()?;
        for a in dag.nodes() {
            let below = || dag.nodes().filter(|b| path[a.index()][b.index()]);
            prop_assert!(closure.reached_from(a).eq(below()));
            prop_assert!(dag.nodes().filter(|&b| closure.reaches(a, b)).eq(below()));
            let mut nearest = closure.nearest(a.index()).to_vec();
            nearest.sort_unstable();
            let needed = (0..len as u32).filter(|&b| is_needed(&path, a.index(), b as usize));
            prop_assert!(needed.eq(nearest));
        }
    }

    #[test]
    fn a_poset_matches_warshall_and_numbers_its_free_pairs((len, arcs) in graph(false)) {
        let dag = Dag::from_arcs(len, &arcs)?;
        let path = paths(len, dag.arcs());
        let poset = Poset::new(&dag, |_| true).unwrap();
        let mut pairs = 0;
        for (a, from_a) in path.iter().enumerate() {
            let is_free = |b: usize| a != b && !from_a[b] && !path[b][a];
            let below = bits::members(poset.descendants().all(a));
            let above = bits::members(poset.ancestors().all(a));
            prop_assert!(below.eq((0..len).filter(|&b| from_a[b])));
            prop_assert!(above.eq((0..len).filter(|&b| path[b][a])));
            prop_assert!(poset.partners(a).eq((0..len).filter(|&b| is_free(b))));
            for b in (0..len).rev() {
                prop_assert_eq!(poset.pair(a, b), is_free(b).then_some(pairs));
                pairs += u32::from(is_free(b));
            }
        }
        prop_assert_eq!(poset.pair_count(), u64::from(pairs));

        let all_pairs = (0..len).flat_map(|a| (0..len).map(move |b| (a, b)));
        prop_assert!(poset.arcs().eq(all_pairs.filter(|&(a, b)| is_needed(&path, a, b))));
        let is_cut = |&end: &usize| path[..end].iter().all(|row| !row[end..].contains(&false));
        prop_assert_eq!(poset.series_ends(), (1..=len).filter(is_cut).collect::<Vec<_>>());
        prop_assert_eq!(Poset::new(&dag, |_| false).is_some(), len == 0);
    }

    #[test]
    fn united_sets_are_the_classes_of_undirected_paths((len, arcs) in any_graph()) {
        let dag = Dag::from_arcs(len, &arcs)?;
        let both_ways = dag.arcs().flat_map(|(a, b)| [(a, b), (b, a)]);
        let path = paths(len, both_ways.chain(dag.nodes().map(|node| (node, node))));
        let mut sets = UnionFind::new(len);
        arcs.iter().for_each(|&(a, b)| sets.union(a, b));
        for node in dag.nodes() {
            let lowest = dag.nodes().find(|other| path[node.index()][other.index()]);
            prop_assert_eq!(Some(sets.leader(node)), lowest);
        }
    }

    #[test]
    fn an_induced_graph_keeps_the_arcs_inside(
        (len, arcs) in any_graph(),
        picks in vec(any::<Index>(), 0..12),
    ) {
        let dag = Dag::from_arcs(len, &arcs)?;
        let mut rest: Vec<_> = dag.nodes().collect();
        let picks = picks.iter().take(len);
        let mut nodes: Vec<_> = picks.map(|pick| rest.remove(pick.index(rest.len()))).collect();
        let part = dag.induced(&nodes)?;
        for (a, b) in part.nodes().flat_map(|a| part.nodes().map(move |b| (a, b))) {
            let original = (nodes[a.index()], nodes[b.index()]);
            prop_assert_eq!(part.successors(a).contains(&b), arcs.contains(&original));
        }
        if let Some(&node) = nodes.first() {
            nodes.push(node);
            prop_assert_eq!(dag.induced(&nodes), Err(DagError::RepeatedNode { node }));
        }
    }

    #[test]
    fn a_cycle_is_a_whole_simple_loop((len, mut arcs) in any_graph()) {
        prop_assume!(!arcs.is_empty());
        let first = arcs[0].0;
        let last = Dag::from_arcs(len, &arcs)?.reachability()?.reached_from(first).last().unwrap();
        arcs.push((last, first));
        let Err(DagError::Cycle { mut nodes }) = Dag::from_arcs(len, &arcs) else {
            panic!("no cycle")
        };
        let mut steps = nodes.iter().zip(nodes.iter().cycle().skip(1));
        prop_assert!(steps.all(|(&a, &b)| arcs.contains(&(a, b))));
        nodes.sort();
        prop_assert!(nodes.is_sorted_by(|a, b| a < b));
    }
}

#[test]
fn odd_input_is_an_error_or_empty() {
    let [a, far] = [0, u32::MAX].map(NodeId::new);
    assert_eq!(Dag::from_arcs(1, &[(a, a)]), Err(DagError::Cycle { nodes: vec![a] }));
    assert_eq!(Dag::from_arcs(1, &[(a, far)]), Err(DagError::UnknownNode { node: far }));
    assert_eq!(Dag::from_arcs(usize::MAX, &[]), Err(DagError::TooLarge));
    let dag = Dag::from_arcs(1, &[]).unwrap();
    assert!(dag.successors(far).is_empty());
    assert!(dag.predecessors(far).is_empty());
    assert_eq!(dag.induced(&[far]), Err(DagError::UnknownNode { node: far }));
    let closure = dag.reachability().unwrap();
    assert_eq!(closure.reached_from(far).count(), 0);
    assert!(!closure.reaches(a, far) && !closure.reaches(far, a));
    assert_eq!(Poset::bytes(usize::MAX), u64::MAX);
}

#[test]
fn a_deep_graph_needs_no_stack() {
    let arcs: Arcs = (1..500_000).map(|v| (NodeId::new(v), NodeId::new(v - 1))).collect();
    let dag = Dag::from_arcs(500_000, &arcs).unwrap();
    assert!(dag.topological_order().iter().copied().eq(dag.nodes().rev()));
}
