//! The number that a row is multiplied by, and its exact value.

use serde::{Deserialize, Serialize};

/// A number from 0 to below 2^62, stored as the bits of an `f32`.
///
/// The verifier reads it exactly, down to multiples of 2^−64.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Multiplier(u32);

/// A non-negative number in units of 2^−64. All costs together take at most 117 bits.
pub(crate) type Fixed = u128;
pub(crate) const FRACTION_BITS: u32 = 64;

impl Multiplier {
    /// The nearest multiplier to `value`; 0 for NaN.
    #[inline]
    pub fn new(value: f32) -> Self {
        const LARGEST: f32 = ((1u64 << 62) as f32).next_down();
        Self(if value > 0.0 { value.min(LARGEST).to_bits() } else { 0 })
    }

    /// The number.
    #[inline]
    pub fn get(self) -> f32 {
        f32::from_bits(self.0)
    }

    /// The number that a proof means by it, unless a file has stored bits that are out of range.
    #[inline]
    pub(crate) fn fixed(self) -> Option<Fixed> {
        // An f32 with this exponent field is 1.mantissa · 2^(exponent − 127). A sign makes it 256 or more.
        let exponent = self.0 >> 23;
        let at_largest_exponent = Fixed::from(self.0 & 0x7f_ffff | 0x80_0000) << (61 - 23 + FRACTION_BITS);
        Some(at_largest_exponent >> (127u32 + 61).checked_sub(exponent)?.min(127))
    }
}
