//! Indexing without bounds checks, and prefetching: the crate's only unsafe code.
//!
//! Invariant: every index is a node's number or an arc's place in the graph that the slice belongs
//! to. The numbers that callers give are checked once, by `check_arcs`, before any solver runs.
//! All others are copies of those or come from a renumbering, which is a permutation. In a band,
//! only the head of an arc can lie outside, and is tested. Debug builds
//! assert each index, and the property tests run in them.
//!
//! Only the inner loops of the two engines and of the passes between cuts use this. With the checks
//! they take more instructions, since an index is nearly always read from memory and cannot be
//! proven to fit.

#![allow(unsafe_code)]

use std::marker::PhantomData;
use std::ops::{Deref, DerefMut, Index, IndexMut, Range};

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

/// A part of such a slice, under the indices that it has in the whole. Only its own may be used. It
/// cannot leave its thread.
pub(crate) struct Window<'a, T> {
    /// Where the whole would start. Taking the first index off each one would cost a twentieth.
    origin: *mut T,
    first: u32,
    len: u32,
    borrowed: PhantomData<&'a mut [T]>,
}

impl<T> Index<u32> for Window<'_, T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, index: u32) -> &T {
        debug_assert!(self.contains(index));
        // SAFETY: by the module's invariant, this is an item of the slice that is borrowed.
        unsafe { &*self.origin.wrapping_add(index as usize) }
    }
}

impl<T> IndexMut<u32> for Window<'_, T> {
    #[inline(always)]
    fn index_mut(&mut self, index: u32) -> &mut T {
        debug_assert!(self.contains(index));
        // SAFETY: by the module's invariant, this is an item of the slice that is borrowed mutably.
        unsafe { &mut *self.origin.wrapping_add(index as usize) }
    }
}

impl<'a, T> Window<'a, T> {
    /// `part` starts at the index `first`.
    #[inline]
    pub(crate) fn new(part: &'a mut [T], first: usize) -> Self {
        let (origin, len) = (part.as_mut_ptr().wrapping_sub(first), part.len() as u32);
        Self { origin, first: first as u32, len, borrowed: PhantomData }
    }

    #[inline(always)]
    pub(crate) fn contains(&self, index: u32) -> bool {
        index.wrapping_sub(self.first) < self.len
    }

    #[inline(always)]
    pub(crate) fn indices(&self) -> Range<u32> {
        self.first..self.first + self.len
    }

    /// Hints that an item will soon be read. Any index is allowed.
    #[inline(always)]
    pub(crate) fn prefetch(&self, index: u32) {
        prefetch(self.origin.wrapping_add(index as usize));
    }
}

impl<T, S: Deref<Target = [T]>> Unchecked<S> {
    /// Hints that an item will soon be read. Any index is allowed.
    #[inline(always)]
    pub(crate) fn prefetch(&self, index: u32) {
        prefetch(self.0.as_ptr().wrapping_add(index as usize));
    }
}

#[inline(always)]
fn prefetch<T>(address: *const T) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: a prefetch never faults, whatever its address, and all x86-64 has SSE.
    unsafe {
        std::arch::x86_64::_mm_prefetch(address.cast(), std::arch::x86_64::_MM_HINT_T0);
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = address;
}
