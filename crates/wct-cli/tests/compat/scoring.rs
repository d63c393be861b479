//! Scores, negative weights, and writers for an instance that was built in code.

use wct::{
    BestClosure, Entry, Score, ScoreError, Shift, SignedBlock, SignedBuilder, SignedDecomposition,
    SignedError, SignedInstance, SignedSolution, Solver,
};
use wct_io::{Jobs, OutputFormat, Writer};

use crate::library::{Outcome, example};

#[test]
fn scores() -> Outcome {
    let (instance, [prep, launch, polish]) = example();
    let score: Score = Solver::new(&instance).score_order(&[polish, prep, launch])?;
    assert_eq!((score.cost(), score.lower_bound(), score.saving()), (166_u128, 116_u128, 50_u128));
    let entries: Vec<_> = score.best().schedule().slots().iter().map(Entry::from).collect();
    assert_eq!(Solver::new(&instance).score_schedule(&entries)?.schedule().cost(), 116);
    let refused = Solver::new(&instance).score_order(&[]);
    assert!(matches!(refused, Err(ScoreError::Invalid(violations)) if violations.len() == 3));
    Ok(())
}

#[test]
fn negative_weights() -> Outcome {
    let mut builder: SignedBuilder = SignedInstance::builder();
    let (waste, ore) = (builder.job("waste", 1, -2), builder.unnamed_job(1, 5));
    builder.reserve(0, 1).before(waste, ore).release(ore, 0);
    let mine = builder.clone().build()?;
    assert!(mine.has_negative_weights() && mine.weight(waste) == -2_i64);
    assert!(!mine.subset(&[ore])?.has_negative_weights());

    let plan: SignedSolution = mine.solve(Solver::fast)?;
    assert_eq!((plan.cost(), plan.lower_bound(), plan.gap()), (8_i128, 8_i128, 0.0));
    assert!(plan.is_optimal() && plan.priority(waste) == 1.5);
    assert_eq!((plan.order(), plan.slots().len()), (&[waste, ore][..], 2));
    assert_eq!(mine.at(10, &[(waste, 2)])?.solve(|solver| solver)?.cost(), 41);

    let pits: SignedDecomposition = mine.decompose();
    let pit: SignedBlock = pits.blocks().next().ok_or("no block")?;
    assert_eq!((pit.jobs().len(), pit.duration(), pit.weight(), pit.priority()), (2, 2, 3, 1.5));
    let best: BestClosure = pits.best_closure();
    assert_eq!((best.jobs(), best.blocks(), best.duration(), best.weight()), (pit.jobs(), 1, 2, 3));
    assert!(pits.block_of(ore) == Some(0) && pits.lower_bound() <= 8);

    let shift: Shift = mine.shift();
    assert_eq!(shift.cost(plan.shifted().cost()), shift.cost(mine.solver().solve()?.cost()));
    assert_eq!(shift.weight(1, mine.shifted().weight(waste)), -2);
    assert_eq!(shift.best_closure(pits.shifted()), best);
    assert_eq!(pits.shifted().block(0).map(|block| shift.block(block).weight()), Some(3));

    builder.release(ore, 1);
    let error = builder.build().unwrap_err();
    assert_eq!(error, SignedError::Release { job: waste, released: ore });
    assert!(!error.reason().is_empty());
    Ok(())
}

#[test]
fn jobs_from_code() -> Outcome {
    let (instance, [prep, _, polish]) = example();
    let jobs = Jobs::new(instance).with_places(1, 0).with_time_unit("h").with_title("launch");
    assert_eq!((jobs.get("2"), jobs.time_unit()), (Some(polish), Some("h")));
    assert!(!jobs.is_left_out("prep"));

    let jobs = jobs.at("1", &[(prep, "6 min")])?;
    let (solution, mut out) = (jobs.signed().solver().solve()?, Vec::new());
    Writer::new(&jobs, OutputFormat::Csv).notes(&[]).solution(&mut out, &solution)?;
    let chunks = wct::chunks(jobs.instance());
    Writer::new(&jobs, OutputFormat::Csv).chunks(&mut out, solution.decomposition(), &chunks)?;
    assert!(String::from_utf8(out)?.contains("\nprep,1,1.1,0,"));
    Ok(())
}
