//! A workspace that is used again allocates nothing.

use wct_sched::Workspace;

#[test]
fn small_instances_allocate_nothing_after_the_first() {
    let instance =
        |family, jobs| wct_benches::generate(family, jobs, 1).unwrap().instance().unwrap();
    let families = ["sparse", "chain", "singletons", "geometric", "pit", "bipartite"];
    let others: Vec<_> = families
        .into_iter()
        .flat_map(|family| [5, 33, 64].map(|jobs| instance(family, jobs)))
        .collect();
    let (first, mut workspace) = (instance("chain", 2), Workspace::new());
    let count = |run: &mut dyn FnMut()| allocation_counter::measure(run).count_total;
    assert!(count(&mut || _ = workspace.decompose(&first)) > 0);
    assert_eq!(count(&mut || others.iter().for_each(|other| _ = workspace.decompose(other))), 0);
}
