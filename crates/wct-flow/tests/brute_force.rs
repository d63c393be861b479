//! Closures and layers against trying every subset.

use fastrand::Rng;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};
use wct_flow::{Budget, Closure, Engine, FlowError, Parametric};

const ENGINES: [Engine; 2] = [Engine::Pseudoflow, Engine::PushRelabel];

fn config(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

/// Up to `most` nodes, each with some `data` and with what it needs. Half the graphs are acyclic.
fn graph<T: std::fmt::Debug>(
    data: impl Strategy<Value = T>,
    most: usize,
) -> impl Strategy<Value = (Vec<T>, Vec<Vec<u32>>)> {
    let nodes = vec((data, vec(any::<Index>(), 0..4)), 0..=most);
    (nodes, any::<bool>()).prop_map(|(nodes, is_acyclic)| {
        let len = nodes.len();
        let resolve = |(node, (data, needs)): (usize, (T, Vec<Index>))| {
            let below = if is_acyclic { node } else { len };
            (data, needs.iter().take(below).map(|needed| needed.index(below) as u32).collect())
        };
        nodes.into_iter().enumerate().map(resolve).unzip()
    })
}

fn members(set: u32) -> impl Iterator<Item = usize> + Clone {
    (0..32).filter(move |node| set >> node & 1 == 1)
}

fn closed_sets(needs: &[Vec<u32>]) -> impl Iterator<Item = u32> {
    (0..1 << needs.len())
        .filter(|&set| members(set).all(|node| needs[node].iter().all(|&n| set >> n & 1 == 1)))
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

/// Takes the largest closed set of least ratio, again and again.
fn plain_layers(nodes: &[(u64, u64)], needs: &[Vec<u32>]) -> Vec<Vec<u32>> {
    let totals = |set: u32| {
        members(set).fold((0, 0), |(c, g), v| (c + nodes[v].0 as u128, g + nodes[v].1 as u128))
    };
    let (mut done, mut layers) = (0, Vec::new());
    while done != (1 << nodes.len()) - 1 {
        let more = closed_sets(needs).filter(|set| set & done == done && *set != done);
        let best = more.map(|set| set ^ done).min_by(|&a, &b| {
            let (x, y) = (totals(a), totals(b));
            (x.0 * y.1).cmp(&(y.0 * x.1)).then(b.count_ones().cmp(&a.count_ones()))
        });
        done |= best.unwrap();
        layers.push(members(best.unwrap()).map(|v| v as u32).collect());
    }
    layers
}

proptest! {
    #![proptest_config(config(2000))]

    #[test]
    fn the_closure_is_the_smallest_best_one_and_its_flow_proves_it(
        (values, needs) in select(&[2, 50, 1_i128 << 122][..])
            .prop_flat_map(|most| graph(-most..=most, 10))
    ) {
        let mut problem = Closure::new();
        for (&value, needs) in values.iter().zip(&needs) {
            problem.add_node(value, needs.iter().copied());
        }
        let score = |set: u32| (members(set).map(|v| values[v]).sum::<i128>(), !set.count_ones());
        let set = closed_sets(&needs).max_by_key(|&set| score(set)).unwrap();
        for engine in ENGINES {
            let best = problem.solve(&mut Budget::unlimited().with_engine(engine)).unwrap();
            prop_assert_eq!(best.value(), score(set).0);
            let contains = |node: u32| set >> node & 1 == 1;
            prop_assert!((0..values.len() as u32).all(|v| best.contains(v) == contains(v)));
            let mut left = values.clone();
            for (from, to, amount) in best.flows() {
                prop_assert!(needs[from as usize].contains(&to));
                left[from as usize] = left[from as usize].wrapping_sub(amount as i128);
                left[to as usize] = left[to as usize].wrapping_add(amount as i128);
            }
            prop_assert_eq!(left.iter().filter(|&&left| left > 0).sum::<i128>(), best.value());
        }
    }

    #[test]
    fn each_layer_is_the_largest_closed_set_of_least_ratio(
        (nodes, needs) in select(&[2, 30, (1_u64 << 63) / 10][..]).prop_flat_map(|most| {
            graph((0..=most, 0..=most).prop_map(|(c, g)| (c, g.max(u64::from(c == 0)))), 9)
        })
    ) {
        let expected = plain_layers(&nodes, &needs);
        for engine in ENGINES {
            prop_assert_eq!(&layers(&nodes, &needs, engine), &expected, "{:?}", engine);
        }
    }
}

proptest! {
    #![proptest_config(config(48))]

    #[test]
    fn the_engines_agree_on_large_graphs(
        len in prop_oneof![4 => 50..3000_u32, 1 => 9000..12_000_u32],
        most in select(&[2, 100, 1_u64 << 45][..]),
        reach in select(&[2, 8, 100, u32::MAX][..]),
        seed: u64,
    ) {
        let rng = &mut Rng::with_seed(seed);
        let pairs = std::iter::repeat_with(|| (rng.u64(0..=most), rng.u64(0..=most)));
        let nodes: Vec<_> = pairs.filter(|&pair| pair != (0, 0)).take(len as usize).collect();
        let mut needed = |node: u32| node - rng.u32(1..=reach.min(node));
        let needs: Vec<Vec<u32>> =
            (0..len).map(|node| (0..node.min(2)).map(|_| needed(node)).collect()).collect();
        let [first, second] = ENGINES.map(|engine| layers(&nodes, &needs, engine));
        prop_assert!(first == second);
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
    closure.set_value(0, i128::MIN);
    assert_eq!(closure.solve(budget).unwrap_err(), FlowError::TooLarge);
    closure.set_value(0, 5);
    assert_eq!(closure.solve(&mut budget.fork(1)).unwrap_err(), FlowError::Stopped);

    let mut parametric = Parametric::new();
    parametric.add_node(1 << 63, 1, []);
    assert_eq!(parametric.solve(Engine::default(), budget), Err(FlowError::TooLarge));
}

#[test]
fn numbers_at_the_ends_of_their_ranges_do_not_overflow() {
    for engine in ENGINES {
        // A count that is full stays so.
        let budget = &mut Budget::unlimited().with_engine(engine);
        budget.spend(u64::MAX);
        let mut closure = Closure::new();
        closure.add_node(-i128::MAX, []);
        closure.add_node(i128::MAX, [0, 1]);
        closure.set_value(u32::MAX, 0);
        let best = closure.solve(budget).unwrap();
        assert_eq!((best.value(), best.contains(u32::MAX)), (0, false));

        let mut parametric = Parametric::new();
        parametric.reserve(usize::MAX, usize::MAX);
        parametric.reserve(0, usize::MAX);
        let most = (1 << 63) - 1;
        parametric.add_node(0, most, []);
        parametric.add_node(most, 0, [0]);
        assert_eq!(parametric.solve(engine, budget), Ok(()));
        assert_eq!(parametric.order(), [0, 1]);
        assert_eq!(budget.spent(), u64::MAX);
    }
}
