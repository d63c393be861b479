//! The divide and conquer that both engines run, on one thread or on many.

use std::sync::{Mutex, PoisonError};

use super::layer::Layer;
use crate::Budget;
use crate::work::parallel::MIN_PARALLEL_ITEMS;

/// Nodes that are still to be cut, and that no others affect. Each engine has its own kind.
pub(super) trait Piece: Sized + Send {
    /// Memory that a thread uses for one piece after another.
    type Scratch: Default;

    fn len(&self) -> usize;

    fn cut(self, scratch: &mut Self::Scratch, budget: &mut Budget) -> Step<Self>;
}

/// What becomes of a piece.
pub(super) enum Step<P> {
    /// It was cut in two. Each side knows its own place.
    Sides([P; 2]),
    /// It is one layer, or the budget ran out.
    Layer(Layer),
}

/// Cuts `piece` once. Returns the smaller side and the larger, or else adds it to `layers`.
#[inline]
fn step<P: Piece>(
    piece: P,
    scratch: &mut P::Scratch,
    layers: &mut Vec<Layer>,
    budget: &mut Budget,
) -> Option<(P, P)> {
    match piece.cut(scratch, budget) {
        Step::Sides([first, second]) if first.len() < second.len() => Some((first, second)),
        Step::Sides([first, second]) => Some((second, first)),
        Step::Layer(layer) => {
            layers.push(layer);
            None
        }
    }
}

/// Cuts `piece` to the end. It recurses only into the smaller side, so at most 31 deep.
fn divide<P: Piece>(
    mut piece: P,
    scratch: &mut P::Scratch,
    layers: &mut Vec<Layer>,
    budget: &mut Budget,
) {
    while let Some((small, large)) = step(piece, scratch, layers, budget) {
        divide(small, scratch, layers, budget);
        piece = large;
    }
}

/// What the tasks of a parallel run have found, and the work that it took.
#[derive(Default)]
struct Harvest {
    layers: Vec<Layer>,
    work: u64,
}

/// Like [`divide`], but hands the smaller side of each large cut to the pool.
pub(super) fn divide_in_parallel<P: Piece>(
    whole: P,
    scratch: &mut P::Scratch,
    layers: &mut Vec<Layer>,
    budget: &mut Budget,
) {
    if whole.len() < MIN_PARALLEL_ITEMS {
        return divide(whole, scratch, layers, budget);
    }
    let harvest = Mutex::default();
    let parent = &*budget;
    rayon::scope(|scope| task(whole, scope, &harvest, parent));
    let mut harvest: Harvest = harvest.into_inner().unwrap_or_else(PoisonError::into_inner);
    layers.append(&mut harvest.layers);
    budget.spend(harvest.work);
}

fn task<'s, P: Piece + 's>(
    mut piece: P,
    scope: &rayon::Scope<'s>,
    harvest: &'s Mutex<Harvest>,
    parent: &'s Budget<'s>,
) {
    let mut scratch = P::Scratch::default();
    let mut layers = Vec::new();
    let mut budget = parent.without_work_limit();
    loop {
        if piece.len() < MIN_PARALLEL_ITEMS {
            divide(piece, &mut scratch, &mut layers, &mut budget);
            break;
        }
        let Some((small, large)) = step(piece, &mut scratch, &mut layers, &mut budget) else {
            break;
        };
        scope.spawn(move |scope| task(small, scope, harvest, parent));
        piece = large;
    }
    let mut harvest = harvest.lock().unwrap_or_else(PoisonError::into_inner);
    harvest.layers.append(&mut layers);
    harvest.work += budget.spent();
}
