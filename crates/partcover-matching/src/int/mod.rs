//! The integer widths that the engine runs on. Narrow ones keep more of the graph in cache.

mod wide;

use std::fmt::Debug;
use std::ops::{Add, AddAssign, Neg, Sub};

use num_bigint::BigInt;
use num_traits::ToPrimitive;
pub(crate) use wide::Wide;

/// A signed integer of fixed width. Every conversion into one is of a value that is known to fit.
pub(crate) trait Int:
    Copy + Debug + Ord + Send + Sync + Add<Output = Self> + AddAssign + Sub<Output = Self> + Neg<Output = Self>
{
    const BITS: u32;
    const ZERO: Self;
    const MAX: Self;
    /// The largest gain, time, potential of a leader at rest, and offset from a leader: `MAX / 16`. A moving
    /// potential is stored as at most four of these, so that two of them and a gain never overflow.
    const LIMIT: Self;

    fn from_i128(value: i128) -> Self;
    fn from_big(value: &BigInt) -> Self;
    /// Rounds toward zero, and stops at the ends of the range.
    fn from_f64(value: f64) -> Self;
    fn to_i128(self) -> i128;
    fn to_big(self) -> BigInt;
    /// About the value, and infinite if that is too large.
    fn to_f64(self) -> f64;
    fn times(self, factor: i128) -> Self;
    fn is_odd(self) -> bool;
    /// Rounds down.
    fn halved_if(self, halve: bool) -> Self;
    /// How many of the lowest bits it takes to hold all those in which two values differ.
    fn differing_bits(self, other: Self) -> usize;

    #[inline]
    fn halved(self) -> Self {
        self.halved_if(true)
    }
}

macro_rules! int {
    ($($type:ty),*) => {$(
        impl Int for $type {
            const BITS: u32 = <$type>::BITS;
            const ZERO: Self = 0;
            const MAX: Self = <$type>::MAX;
            const LIMIT: Self = <$type>::MAX / 16;

            #[inline]
            fn from_i128(value: i128) -> Self {
                value as Self
            }

            fn from_big(value: &BigInt) -> Self {
                value.to_i128().expect("the value fits") as Self
            }

            #[inline]
            fn from_f64(value: f64) -> Self {
                value as Self
            }

            #[inline]
            fn to_i128(self) -> i128 {
                self.into()
            }

            fn to_big(self) -> BigInt {
                self.into()
            }

            #[inline]
            fn to_f64(self) -> f64 {
                // The machine converts 64 bits at a time, and the exact way for 128 is a slow call.
                match i64::try_from(self) {
                    Ok(small) => small as f64,
                    Err(_) => {
                        let value = i128::from(self);
                        (value >> 64) as i64 as f64 * 2f64.powi(64) + value as u64 as f64
                    }
                }
            }

            #[inline]
            fn times(self, factor: i128) -> Self {
                self * factor as Self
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
            fn differing_bits(self, other: Self) -> usize {
                (<$type>::BITS - (self ^ other).leading_zeros()) as usize
            }
        }
    )*};
}

int!(i32, i64, i128);
