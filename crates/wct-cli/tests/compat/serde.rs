//! What the `serde` feature wrote still reads back whole, from text and from a binary format.

use std::time::Duration;

use wct::{
    Backlog, Flow, Instance, JobId, KeyedDecomposition, KeyedSolution, SignedDecomposition,
    SignedInstance, SignedSolution, Solution, StopReason, check_certificate,
};

/// A solution holds a schedule and a decomposition, and a keyed result holds its instance.
type Samples = (
    (Instance, Solution, Vec<Flow>),
    (SignedInstance, SignedSolution, SignedDecomposition),
    (KeyedSolution<(String, u8), Duration>, KeyedDecomposition<String>),
    Backlog<String>,
    [StopReason; 5],
);

#[test]
fn format_1() {
    let text: Samples = serde_json::from_str(include_str!("stored/1/serde.json")).unwrap();
    let binary: Samples = postcard::from_bytes(include_bytes!("stored/1/serde.postcard")).unwrap();
    for (plain, signed, keyed, mut backlog, reasons) in [text, binary] {
        let (instance, solution, flows) = plain;
        let [prep, launch] = [0, 1].map(JobId::new);
        assert_eq!(
            (instance.name(prep), instance.predecessors(launch)),
            (Some("prep"), &[prep][..])
        );
        assert_eq!(
            (instance.now(), instance.running(), instance.release(launch)),
            (2, &[prep][..], 3)
        );
        assert_eq!(solution.cost(), ((1 << 60) + 3) * 20_000 + 2 * 5);
        assert!(solution.is_optimal() && solution.fits(&instance));
        let blocks = solution.decomposition();
        let listed = Vec::from_iter(blocks.blocks().map(|block| block.jobs().to_vec()));
        assert_eq!(check_certificate(&instance, &listed, &flows), Ok(blocks.lower_bound()));
        assert!(blocks.fits(&instance));

        let (instance, solution, blocks) = signed;
        assert_eq!(
            (instance.weight(prep), solution.cost(), blocks.best_closure().weight()),
            (-2, 8, 3)
        );

        let (plan, blocks) = keyed;
        let end = plan.slot(&("link".to_owned(), 64)).map(|slot| slot.end());
        assert_eq!((plan.cost(), end), (4.375, Some(Duration::from_millis(1750))));
        assert_eq!(Vec::from_iter(blocks.instance().rounded()), ["tiny"]);
        assert_eq!(blocks.best_closure().weight(), 1.5);

        assert_eq!(backlog.start_next().as_deref(), Some("polish"));
        assert_eq!(backlog.cancel(&"prep".to_owned()).unwrap(), ["prep", "launch"]);

        use StopReason::{Cancelled, Gap, Optimal, TimeLimit, WorkLimit};
        assert_eq!(reasons, [Optimal, Gap, WorkLimit, TimeLimit, Cancelled]);
    }
}
