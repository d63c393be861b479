//! The two widths of flow values.
//!
//! Overflow contract: whoever picks a width shows that the positive supplies, and the negative
//! ones, each add up to something that fits. Every excess and every flow on a tree arc is a sum of
//! some supplies, and any other flow is at most the largest number, so the engines do no checks of their own.

use std::ops::{Add, AddAssign, Neg, Sub, SubAssign};

pub(crate) trait Amount:
    Copy
    + Default
    + Ord
    + Send
    + Sync
    + Add<Output = Self>
    + Sub<Output = Self>
    + Neg<Output = Self>
    + AddAssign
    + SubAssign
    + Into<i128>
{
    const ZERO: Self;
    const MAX: Self;

    /// `value` must fit.
    fn narrow(value: i128) -> Self;

    /// `a × b`, which must fit.
    fn product(a: u64, b: u64) -> Self;

    /// Only for steering.
    fn to_f64(self) -> f64;
}

macro_rules! amount {
    ($width:ty) => {
        impl Amount for $width {
            const ZERO: Self = 0;
            const MAX: Self = <$width>::MAX;

            #[inline]
            fn narrow(value: i128) -> Self {
                value as Self
            }

            #[inline]
            fn product(a: u64, b: u64) -> Self {
                a as Self * b as Self
            }

            #[inline]
            fn to_f64(self) -> f64 {
                self as f64
            }
        }
    };
}

amount!(i64);
amount!(i128);
