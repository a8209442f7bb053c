//! The integer widths that the engine runs on. Narrow ones keep more of the graph in cache.

use std::fmt::Debug;
use std::ops::{Add, AddAssign, Mul, Neg, Sub};

pub(super) trait Int:
    Copy
    + Debug
    + Ord
    + From<i8>
    + Into<i128>
    + Add<Output = Self>
    + AddAssign
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Neg<Output = Self>
{
    const ZERO: Self;
    const MAX: Self;
    /// The largest gain, time, potential of a leader at rest, and offset from a leader. A moving potential is
    /// stored as at most four of these, so that two of them and a gain never overflow.
    const LIMIT: Self;

    /// Converts a value that is known to fit.
    fn narrow(value: i128) -> Self;
    fn is_odd(self) -> bool;
    fn halved_if(self, halve: bool) -> Self;
    /// The position of the highest bit in which two different values differ.
    fn highest_difference(self, other: Self) -> usize;
}

macro_rules! int {
    ($($type:ty),*) => {$(
        impl Int for $type {
            const ZERO: Self = 0;
            const MAX: Self = <$type>::MAX;
            const LIMIT: Self = <$type>::MAX / 16;

            #[inline]
            fn narrow(value: i128) -> Self {
                value as Self
            }

            #[inline]
            fn is_odd(self) -> bool {
                self & 1 != 0
            }

            #[inline]
            fn halved_if(self, halve: bool) -> Self {
                self >> u32::from(halve)
            }

            #[inline]
            fn highest_difference(self, other: Self) -> usize {
                (Self::BITS - 1 - (self ^ other).leading_zeros()) as usize
            }
        }
    )*};
}

int!(i32, i64, i128);
