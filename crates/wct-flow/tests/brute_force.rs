//! Cuts, closures and layers against trying every subset.

use fastrand::Rng;
use wct_flow::{Budget, Closure, Engine, FlowError, Network, Parametric};

fn needs(rng: &mut Rng, len: u32, acyclic: bool) -> Vec<Vec<u32>> {
    let most = rng.u32(0..4);
    (0..len)
        .map(|node| {
            let below = if acyclic { node } else { len };
            (0..rng.u32(0..=most).min(below)).map(|_| rng.u32(0..below)).collect()
        })
        .collect()
}

fn members(set: u32) -> impl Iterator<Item = usize> + Clone {
    (0..32).filter(move |node| set >> node & 1 == 1)
}

fn closed_sets(needs: &[Vec<u32>]) -> impl Iterator<Item = u32> {
    (0..1 << needs.len())
        .filter(|&set| members(set).all(|node| needs[node].iter().all(|&n| set >> n & 1 == 1)))
}

#[test]
fn max_flow_is_feasible_and_meets_the_minimum_cut() {
    for seed in 0..3000 {
        let rng = &mut Rng::with_seed(seed);
        let (len, most) = (rng.u32(2..9), [3, 100, u64::MAX][seed as usize % 3]);
        let arcs: Vec<_> = (0..rng.u32(0..25))
            .map(|_| (rng.u32(0..len), rng.u32(0..len), rng.u64(0..=most)))
            .collect();
        let mut network = Network::new(len as usize);
        for &(from, to, capacity) in &arcs {
            network.add_arc(from, to, capacity);
        }
        let flow = network.max_flow(0, 1).unwrap();
        let cut = |set: u32| -> u128 {
            let leaving = arcs.iter().filter(|arc| set >> arc.0 & 1 > set >> arc.1 & 1);
            leaving.map(|arc| u128::from(arc.2)).sum()
        };
        let least = (0..1 << len).filter(|set| set & 3 == 1).map(cut).min().unwrap();
        let side: u32 = (0..len).map(|node| u32::from(flow.is_on_source_side(node)) << node).sum();
        assert_eq!((flow.value(), cut(side), side & 3), (least, least, 1), "seed {seed}");

        let mut balance = vec![0; len as usize];
        for (arc, &(from, to, capacity)) in arcs.iter().enumerate() {
            assert!(flow.on_arc(arc) <= capacity);
            balance[from as usize] -= i128::from(flow.on_arc(arc));
            balance[to as usize] += i128::from(flow.on_arc(arc));
        }
        assert_eq!(balance[1], least as i128, "seed {seed}");
        assert!(balance[2..].iter().all(|&rest| rest == 0), "seed {seed}");
    }
}

#[test]
fn the_closure_is_the_smallest_best_one_and_its_flow_proves_it() {
    for seed in 0..4000 {
        let rng = &mut Rng::with_seed(seed);
        let (len, most) = (rng.u32(0..11), [2, 50, 1 << 122][seed as usize % 3]);
        let needs = needs(rng, len, seed % 2 == 0);
        let mut values: Vec<i128> = (0..len).map(|_| rng.i128(-most..=most)).collect();
        let mut problem = Closure::new();
        for (&value, needs) in values.iter().zip(&needs) {
            problem.add_node(value, needs.iter().copied());
        }
        let best = problem.solve(&mut Budget::unlimited()).unwrap();
        let score = |set: u32| (members(set).map(|v| values[v]).sum::<i128>(), !set.count_ones());
        let set = closed_sets(&needs).max_by_key(|&set| score(set)).unwrap();
        assert_eq!(best.value(), score(set).0, "seed {seed}");
        assert!((0..len).all(|node| best.contains(node) == (set >> node & 1 == 1)), "seed {seed}");
        for (from, to, amount) in best.flows() {
            assert!(needs[from as usize].contains(&to));
            values[from as usize] -= amount as i128;
            values[to as usize] += amount as i128;
        }
        assert_eq!(values.iter().filter(|&&left| left > 0).sum::<i128>(), best.value());
    }
}

fn layers(nodes: &[(u64, u64)], needs: &[Vec<u32>], engine: Engine) -> Vec<Vec<u32>> {
    let mut problem = Parametric::new();
    for (&(cost, gain), needs) in nodes.iter().zip(needs) {
        problem.add_node(cost, gain, needs.iter().copied());
    }
    problem.solve(engine, &mut Budget::unlimited()).unwrap();
    let sorted = |layer: &wct_flow::Layer| {
        let mut nodes = problem.order()[layer.range()].to_vec();
        nodes.sort_unstable();
        nodes
    };
    problem.layers().iter().map(sorted).collect()
}

fn priced(rng: &mut Rng, len: u32, most: u64) -> Vec<(u64, u64)> {
    let pairs = std::iter::repeat_with(|| (rng.u64(0..=most), rng.u64(0..=most)));
    pairs.filter(|&pair| pair != (0, 0)).take(len as usize).collect()
}

#[test]
fn each_layer_is_the_largest_closed_set_of_least_ratio() {
    for seed in 0..3000 {
        let rng = &mut Rng::with_seed(seed);
        let len = rng.u32(0..10);
        let nodes = priced(rng, len, [2, 30, (1 << 63) / 10][seed as usize % 3]);
        let needs = needs(rng, len, seed % 4 > 0);
        let (mut done, mut expected) = (0, Vec::new());
        while done != (1 << len) - 1 {
            let totals = |set: u32| {
                members(set)
                    .fold((0, 0), |(c, g), v| (c + nodes[v].0 as u128, g + nodes[v].1 as u128))
            };
            let more = closed_sets(&needs).filter(|set| set & done == done && *set != done);
            let best = more.map(|set| set ^ done).min_by(|&a, &b| {
                let (x, y) = (totals(a), totals(b));
                (x.0 * y.1).cmp(&(y.0 * x.1)).then(b.count_ones().cmp(&a.count_ones()))
            });
            done |= best.unwrap();
            expected.push(members(best.unwrap()).map(|v| v as u32).collect::<Vec<_>>());
        }
        for engine in [Engine::Pseudoflow, Engine::PushRelabel] {
            assert_eq!(layers(&nodes, &needs, engine), expected, "seed {seed}, {engine:?}");
        }
    }
}

#[test]
fn the_engines_agree_on_large_graphs() {
    for seed in 0..60 {
        let rng = &mut Rng::with_seed(seed);
        let len = if seed < 12 { 12_000 } else { rng.u32(50..3000) };
        let nodes = priced(rng, len, [2, 100, 1 << 45][seed as usize % 3]);
        let reach = [2, 8, 100, len][seed as usize % 4];
        let mut needed = |node: u32| node - rng.u32(1..=reach.min(node));
        let needs: Vec<Vec<u32>> =
            (0..len).map(|node| (0..node.min(2)).map(|_| needed(node)).collect()).collect();
        let [a, b] = [Engine::Pseudoflow, Engine::PushRelabel].map(|e| layers(&nodes, &needs, e));
        assert!(a == b, "seed {seed}");
    }
}

#[test]
fn bad_problems_are_refused() {
    let budget = &mut Budget::unlimited();
    let mut closure = Closure::new();
    closure.add_node(i128::MAX, [1]);
    assert_eq!(closure.solve(budget).unwrap_err(), FlowError::UnknownNode { node: 1 });
    closure.add_node(1, []);
    assert_eq!(closure.solve(budget).unwrap_err(), FlowError::TooLarge);
    closure.set_value(0, 5);
    assert_eq!(closure.solve(&mut budget.fork(1)).unwrap_err(), FlowError::Stopped);

    let mut parametric = Parametric::new();
    parametric.add_node(1 << 63, 1, []);
    assert_eq!(parametric.solve(Engine::default(), budget), Err(FlowError::TooLarge));
    assert_eq!(Network::new(2).max_flow(1, 1).unwrap_err(), FlowError::SameTerminal);
    assert_eq!(Network::new(2).max_flow(0, 2).unwrap_err(), FlowError::UnknownNode { node: 2 });
}
