//! Indexing without bounds checks, and prefetching: the crate's only unsafe code.
//!
//! Invariant: every index is a node's number or an arc's place in the graph that the slice belongs
//! to. The numbers that callers give are checked once, by `check_arcs`, before any solver runs.
//! All others are copies of those or come from a renumbering, which is a permutation. Debug builds
//! assert each index, and the property tests run in them.
//!
//! Only the inner loops of the two engines and of the copy after a cut use this. With the checks
//! they take more instructions, since an index is nearly always read from memory and cannot be
//! proven to fit.

#![allow(unsafe_code)]

use std::ops::{Deref, DerefMut, Index, IndexMut};

/// A slice for whose indices the invariant above holds.
pub(crate) struct Unchecked<S>(pub(crate) S);

impl<T, S: Deref<Target = [T]>> Index<u32> for Unchecked<S> {
    type Output = T;

    #[inline(always)]
    fn index(&self, index: u32) -> &T {
        debug_assert!((index as usize) < self.0.len());
        // SAFETY: the index is in range by the module's invariant.
        unsafe { self.0.get_unchecked(index as usize) }
    }
}

impl<T, S: DerefMut<Target = [T]>> IndexMut<u32> for Unchecked<S> {
    #[inline(always)]
    fn index_mut(&mut self, index: u32) -> &mut T {
        debug_assert!((index as usize) < self.0.len());
        // SAFETY: the index is in range by the module's invariant.
        unsafe { self.0.get_unchecked_mut(index as usize) }
    }
}

impl<T, S: Deref<Target = [T]>> Unchecked<S> {
    /// Hints that an item will soon be read. Any index is allowed.
    #[inline(always)]
    pub(crate) fn prefetch(&self, index: u32) {
        let address = self.0.as_ptr().wrapping_add(index as usize);
        #[cfg(target_arch = "x86_64")]
        // SAFETY: a prefetch never faults, whatever its address, and all x86-64 has SSE.
        unsafe {
            std::arch::x86_64::_mm_prefetch(address.cast(), std::arch::x86_64::_MM_HINT_T0);
        }
        #[cfg(not(target_arch = "x86_64"))]
        let _ = address;
    }
}
