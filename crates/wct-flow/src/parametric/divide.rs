//! The divide and conquer that both engines run, on one thread or on many.

use super::layer::Layer;
use crate::Budget;
use crate::work::parallel::MIN_PARALLEL_JOBS;

/// Part of the problem that no other part affects. Each engine has its own kind.
pub(super) trait Piece: Sized + Send {
    /// Memory that a thread uses for one piece after another.
    type Scratch: Default;

    fn len(&self) -> usize;

    /// Cuts the piece in two, or adds it to `layers` if it is one or the budget runs out.
    fn cut(
        self,
        scratch: &mut Self::Scratch,
        layers: &mut Vec<Layer>,
        budget: &mut Budget,
    ) -> Option<[Self; 2]>;
}

/// Cuts `piece` to the end. It recurses only into the smaller side, so at most 31 deep.
fn divide<P: Piece>(
    mut piece: P,
    scratch: &mut P::Scratch,
    layers: &mut Vec<Layer>,
    budget: &mut Budget,
) {
    while let Some([early, late]) = piece.cut(scratch, layers, budget) {
        let (small, large) = if early.len() < late.len() { (early, late) } else { (late, early) };
        divide(small, scratch, layers, budget);
        piece = large;
    }
}

/// Like [`divide`], but hands the smaller side of each large cut to the pool.
pub(super) fn divide_in_parallel<P: Piece>(
    whole: P,
    scratch: &mut P::Scratch,
    layers: &mut Vec<Layer>,
    budget: &mut Budget,
) {
    type Found = std::sync::Mutex<(Vec<Layer>, u64)>;

    fn task<'s, P: Piece + 's>(
        mut piece: P,
        scope: &rayon::Scope<'s>,
        found: &'s Found,
        parent: &'s Budget<'s>,
    ) {
        let (mut scratch, mut layers) = (P::Scratch::default(), Vec::new());
        let mut budget = parent.without_work_limit();
        loop {
            if piece.len() < MIN_PARALLEL_JOBS {
                divide(piece, &mut scratch, &mut layers, &mut budget);
                break;
            }
            let Some([early, late]) = piece.cut(&mut scratch, &mut layers, &mut budget) else {
                break;
            };
            let small;
            (small, piece) = if early.len() < late.len() { (early, late) } else { (late, early) };
            scope.spawn(move |scope| task(small, scope, found, parent));
        }
        let mut found = found.lock().unwrap_or_else(std::sync::PoisonError::into_inner);
        found.0.append(&mut layers);
        found.1 += budget.spent();
    }

    if whole.len() < MIN_PARALLEL_JOBS {
        return divide(whole, scratch, layers, budget);
    }
    let found = Found::default();
    let parent = &*budget;
    rayon::scope(|scope| task(whole, scope, &found, parent));
    let (mut all, work) = found.into_inner().unwrap_or_else(std::sync::PoisonError::into_inner);
    layers.append(&mut all);
    budget.spend(work);
}
