//! The crates below `wct`, each used alone.

use std::num::NonZeroUsize;

use wct_exact::{BranchAndBound, Declined, order_by_ideals, pair_bound};
use wct_flow::{Budget, Closure, Engine, FlowError, Network, Parametric};
use wct_graph::{Dag, DagError, NodeId};
use wct_sched::{
    LocalSearch, MachineBound, MachineSearch, greedy_order, optimal_order, order_cost,
};

use crate::library::{Outcome, example};

#[test]
fn graphs() -> Outcome {
    let [a, b, c] = [0, 1, 2].map(NodeId::new);
    let dag = Dag::from_arcs(4, &[(a, b), (b, c), (a, c)])?;
    assert_eq!(
        (dag.len(), dag.is_empty(), dag.nodes().len(), dag.arcs().count(), dag.components().len()),
        (4, false, 4, 3, 2)
    );
    assert_eq!(
        (dag.predecessors(b), dag.successors(b), dag.topological_order().len()),
        (&[a][..], &[c][..], 4)
    );
    assert_eq!((dag.transitive_reduction().arc_count(), dag.induced(&[c, a])?.arc_count()), (2, 1));
    assert!(dag.reachability()?.reaches(a, c) && dag.reachability()?.descendants(a).eq([b, c]));
    assert_eq!(Dag::from_arcs(Dag::MAX_SIZE + 1, &[]), Err(DagError::TooLarge));
    Ok(())
}

#[test]
fn flows() -> Outcome {
    let mut network = Network::new(2);
    let arc: usize = network.add_arc(0, 1, 7);
    let flow = network.max_flow(0, 1)?;
    assert_eq!((flow.value(), flow.on_arc(arc), flow.is_on_source_side(0)), (7_u128, 7_u64, true));

    let (mut closure, mut budget) = (Closure::new(), Budget::unlimited().with_work(1 << 20));
    closure.add_node(0, [1]);
    closure.add_node(-2, []);
    closure.set_value(0, 5);
    let best = closure.solve(&mut budget)?;
    assert_eq!((best.value(), best.contains(1), best.flows().count()), (3_i128, true, 1));
    assert_eq!(closure.solve(&mut budget.fork(0)).unwrap_err(), FlowError::Stopped);
    assert!(
        budget.spend(1)
            && budget.spent() + budget.remaining() == 1 << 20
            && !budget.is_exhausted()
            && !budget.is_stopped()
    );

    let mut problem = Parametric::new();
    problem.reserve(1, 0);
    problem.add_node(2, 3, []);
    problem.solve(Engine::default(), &mut budget)?;
    let layer = problem.layers()[0];
    assert_eq!(
        (&problem.order()[layer.range()], layer.cost(), layer.gain(), layer.is_finished()),
        (&[0][..], 2, 3, true)
    );
    Ok(())
}

#[test]
fn searches() -> Outcome {
    let ((instance, _), budget) = (example(), || Budget::unlimited().with_work(1_000_000));
    let (greedy, best) = (greedy_order(&instance), optimal_order(&instance).ok_or("no rule")?);
    assert_eq!(
        (order_cost(&instance, &best), order_by_ideals(&instance, 100, &mut budget())?),
        (116, best.clone())
    );
    assert_eq!(
        [1 << 20, 0].map(|bytes| pair_bound(&instance, bytes, &mut budget())),
        [Ok(116), Err(Declined::TooLarge)]
    );

    let mut local = LocalSearch::new(&instance, greedy.clone(), 0)?;
    local.descend(&mut budget());
    local.offer(&greedy);
    local.run(&mut budget());
    let mut exact = BranchAndBound::new(&instance, &greedy)?.max_bytes(1 << 20).max_states(0);
    exact.offer(&instance, local.order());
    exact.run(u64::MAX, &mut budget());
    assert_eq!(
        (local.cost(), exact.cost(), exact.lower_bound(), exact.order(), exact.is_finished()),
        (116, 116, 116, &best[..], true)
    );

    let (mut search, mut bound) = (
        MachineSearch::new(&instance, greedy, NonZeroUsize::MIN, 0)?,
        MachineBound::new(&instance, NonZeroUsize::MIN),
    );
    search.convert(&best, &mut budget())?;
    search.run(1000, &mut budget());
    assert!(search.prove(&mut budget()));
    bound.include_one_machine(116);
    bound.include_busy_times(&wct::decompose(&instance), &mut budget());
    bound.run(&search.schedule(), 1000, &mut budget());
    assert_eq!((search.cost(), bound.value()), (116, 116));
    Ok(())
}
