//! The `wct` and `wct-io` crates. Types are written out, so that a changed signature fails here.

use std::error::Error;
use std::num::NonZeroUsize;
use std::time::Duration;

use wct::*;
use wct_io::{
    Answer, InputFormat, Jobs, OutputFormat, ReadError, Reader, Role, Source, Verdict, Writer,
};

pub(crate) type Outcome = Result<(), Box<dyn Error>>;

pub(crate) fn example() -> (Instance, [JobId; 3]) {
    let mut builder: InstanceBuilder = Instance::builder();
    let jobs = [
        builder.job("prep", 4, 0),
        builder.job(String::from("launch"), 1, 20),
        builder.unnamed_job(3, 2),
    ];
    builder.reserve(0, 1).before(jobs[0], jobs[1]).release(jobs[2], 0);
    (builder.build().unwrap(), jobs)
}

#[test]
fn types_can_cross_threads_and_errors_are_errors() {
    fn shared<T: Send + Sync + Clone + std::fmt::Debug>() {}
    fn movable<T: Send>() {}
    fn error<T: Error + Send + Sync + 'static>() {}
    _ = (
        shared::<Instance>,
        shared::<Solution>,
        shared::<Decomposition>,
        shared::<Cancel>,
        shared::<Explanation>,
        shared::<Jobs>,
    );
    _ = (
        movable::<Solver>,
        movable::<Workspace>,
        error::<BuildError>,
        error::<SolveError>,
        error::<OrderError>,
        error::<ReadError>,
    );
    let mut looped = Instance::builder();
    let job = looped.job("a", 1, 1);
    looped.before(job, job);
    assert_eq!(looped.build().unwrap_err(), BuildError::Cycle { jobs: vec![job] });
}

#[test]
fn instances() -> Outcome {
    let (instance, [prep, launch, polish]) = example();
    let numbers: [u64; 5] = [
        instance.duration(prep),
        instance.weight(launch),
        instance.release(polish),
        instance.total_duration(),
        instance.total_weight(),
    ];
    assert_eq!(numbers, [4, 20, 0, 8, 22]);
    assert_eq!((instance.durations(), instance.weights()), (&[4, 1, 3][..], &[0, 20, 2][..]));
    assert_eq!(
        (instance.len(), instance.is_empty(), instance.has_releases(), instance.dag().arc_count()),
        (3, false, false, 1)
    );
    assert_eq!(
        (instance.predecessors(launch), instance.successors(prep)),
        (&[prep][..], &[launch][..])
    );
    assert!(
        instance.jobs().eq([0, 1, 2].map(JobId::new))
            && (launch.get(), launch.index()) == (1_u32, 1_usize)
    );
    assert_eq!(
        (instance.subset(&[launch])?.name(JobId::new(0)), instance.name(polish)),
        (Some("launch"), None)
    );
    assert!(
        instance.rank(polish) == Rank::new(6, 4) && instance.rank(launch) < instance.rank(prep)
    );
    Ok(())
}

#[test]
fn solving_and_explaining() -> Outcome {
    let ((instance, [prep, launch, polish]), cancel, mut seen) = (example(), Cancel::new(), None);
    let solver: Solver = Solver::new(&instance)
        .machines(1)
        .fast()
        .work_limit(1 << 20)
        .time_limit(Duration::MAX)
        .gap(0.0)
        .seed(1);
    let solver = solver.engine(Engine::PushRelabel).cancel_on(&cancel).start_from([polish]);
    let solution: Solution =
        solver.on_progress(|progress: Progress| seen = Some(progress)).solve()?;
    let (cost, bound, gap): (u128, u128, f64) =
        (solution.cost(), solution.lower_bound(), solution.gap());
    assert_eq!(
        (cost, bound, gap, solution.is_optimal(), solution.order()),
        (116, 116, 0.0, true, &[prep, launch, polish][..])
    );
    assert_eq!(
        seen.map(|last| (
            last.cost(),
            last.lower_bound(),
            last.gap(),
            last.elapsed() < Duration::MAX
        )),
        Some((116, 116, 0.0, true))
    );
    assert_eq!(
        (solution.priority(prep), solution.decomposition().block_of(polish)),
        (4.0, Some(1))
    );
    let slot: Slot = solution.schedule().slots()[1];
    assert_eq!(
        (slot.job(), slot.start(), slot.end(), slot.machine()),
        (launch, 4_u64, 5_u64, Some(0_usize))
    );

    let explanation: Explanation = Solver::new(&instance).explain(polish)?;
    assert_eq!(
        (explanation.slot().end(), explanation.block(), explanation.earliest_end()),
        (8, 1, 3)
    );
    assert!(explanation.waits_for().is_empty() && explanation.unblocks().is_empty());
    assert_eq!(
        explanation.solution().savings_over(&instance, explanation.earliest()),
        [(launch, 60_u128)]
    );
    cancel.cancel();
    assert!(cancel.is_cancelled());
    Ok(())
}

#[test]
fn decomposing_and_checking() -> Outcome {
    let (instance, [prep, launch, polish]) = example();
    let (blocks, mut workspace): (Decomposition, _) =
        (decompose(&instance), Workspace::new().engine(Engine::Pseudoflow));
    assert_eq!(workspace.decompose(&instance), &blocks);
    assert!(
        !workspace
            .decompose_within(&instance, &mut Budget::unlimited().with_stop(&|| true))
            .is_finished()
    );
    assert_eq!(workspace.into_decomposition().blocks().len(), 1);
    let last: Block = blocks.block(1).ok_or("no block")?;
    assert_eq!(
        (last.jobs(), last.start(), last.duration(), last.weight(), last.is_finished()),
        (&[polish][..], 5, 3, 2, true)
    );
    assert_eq!((last.rank().duration(), last.rank().weight()), (3, 2));

    let (lists, flows): (Vec<Vec<JobId>>, Vec<Flow>) = (
        blocks.blocks().map(|block| block.jobs().to_vec()).collect(),
        blocks.certificate(&instance),
    );
    assert_eq!((flows[0].from(), flows[0].to(), flows[0].amount()), (launch, prep, 80));
    assert_eq!(
        check_certificate(&instance, &lists, &[Flow::new(launch, prep, 80)]),
        Ok(blocks.lower_bound())
    );
    assert_eq!(check_order(&instance, &[prep, launch]), [Violation::Missing { job: polish }]);
    assert_eq!(
        check_schedule(&instance, &[Entry::new(prep, 0, 4, Some(0))], 1).unwrap_err().len(),
        2
    );

    let two = NonZeroUsize::new(2).ok_or("zero")?;
    for order in [
        blocks.order().to_vec(),
        blocks.greedy_order(&instance),
        repair_order(&instance, &[launch]),
    ] {
        assert_eq!(
            [delay_list, list_schedule, Schedule::on_machines]
                .map(|convert| convert(&instance, &order, two).is_ok()),
            [true; 3]
        );
    }
    let greedy: Schedule = Schedule::from_order(&instance, &greedy_order(&instance))?;
    assert_eq!(
        (greedy.cost(), greedy.order()[0], greedy.slot(polish).map(|slot| slot.end())),
        (166, polish, Some(3))
    );
    assert_eq!(
        Schedule::from_order(&instance, &[launch]),
        Err(OrderError::TooEarly { job: launch, predecessor: prep })
    );
    Ok(())
}

#[test]
fn files() -> Outcome {
    let reader = Reader::new()
        .format(InputFormat::Dot)
        .sheet("1")
        .column(Role::Duration, "t")
        .hours_per_day(8)
        .reverse_edges(true);
    let reader = reader
        .default_duration("1")
        .default_weight("2")
        .job_table(Source::from_reader("t.csv", &b"id,t\nA,0.5\n"[..])?);
    let jobs: Jobs = reader.read(Source::new("g", "digraph { b -> a; a [label=A] }"))?;
    let a: JobId = jobs.find("A")?;
    assert_eq!(
        (jobs.id(a), jobs.label(a), jobs.time_places(), jobs.weight_places()),
        ("a", Some("A"), 1, 0)
    );
    assert_eq!(
        (jobs.without(&[a]).instance().len(), jobs.format_cost(12_345)),
        (1, "1,234.5".to_owned())
    );
    assert!(jobs.notes()[0].render(false).contains(jobs.notes()[0].message()));
    assert_eq!(
        Reader::new().read(Source::new("x", "id\na\na")).unwrap_err().diagnostics()[0].line(),
        Some(3)
    );

    let (explanation, mut out) = (Solver::new(jobs.instance()).explain(a)?, Vec::new());
    let writer = Writer::new(&jobs, OutputFormat::Csv).colour(false).all_rows(true).terminal(false);
    writer.solution(&mut out, explanation.solution())?;
    let answer = Answer::read(Source::new("plan", out.clone()), &jobs)?;
    let verdict: Verdict = answer.check(1, |solver| solver.fast())?;
    assert!(verdict.is_valid() && verdict.violations().len() == 0 && answer.notes().is_empty());
    assert!(answer.unknown_ids().is_empty() && answer.order()[0] == a);
    writer.verdict(&mut out, &verdict)?;
    writer.explanation(&mut out, &explanation)?;
    writer.decomposition(&mut out, explanation.solution().decomposition(), None)?;
    wct_io::write_report(&mut out, &jobs, explanation.solution(), 1)?;
    assert_eq!(wct_io::printable("a\n"), "a\\n");
    Ok(())
}
