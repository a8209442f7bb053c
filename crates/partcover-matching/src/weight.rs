//! The kinds of weight, each read as digits times a power of a radix.

use num_bigint::BigInt;

use crate::Error;

/// The exact number `digits · 10^exponent`, as a weight for [`solve_decimal`](crate::solve_decimal).
///
/// Equality compares the two fields, so `10e0` and `1e1` differ.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Decimal {
    /// The digits, with the sign.
    pub digits: i128,
    /// The power of ten. In a weight it may be at most [`Decimal::MAX_EXPONENT`] either way.
    pub exponent: i16,
}

impl Decimal {
    /// The largest exponent of a weight, and the negative of the smallest.
    pub const MAX_EXPONENT: i16 = 400;

    /// The number `digits · 10^exponent`.
    pub const fn new(digits: i128, exponent: i16) -> Self {
        Self { digits, exponent }
    }
}

pub(crate) trait Weight: Copy + Send + Sync {
    /// 1 if the exponent is always 0.
    const RADIX: u8;

    /// The digits and the exponent.
    fn parts(self) -> (i128, i32);

    /// Whether the weight says that its edge is not there.
    #[inline]
    fn is_absent(self) -> bool {
        false
    }

    /// For a weight other than 0, an `m` with `2^(m − 3) < |weight| ≤ 2^m`.
    #[inline]
    fn magnitude(self) -> i32 {
        let (digits, exponent) = self.parts();
        (u128::BITS - digits.unsigned_abs().leading_zeros()) as i32 + Self::whole_bits(exponent) + 1
    }

    /// The binary logarithm of `RADIX^exponent`, rounded down.
    fn whole_bits(exponent: i32) -> i32;
}

impl Weight for i64 {
    const RADIX: u8 = 1;

    #[inline]
    fn parts(self) -> (i128, i32) {
        (self.into(), 0)
    }

    fn whole_bits(_: i32) -> i32 {
        0
    }
}

impl Weight for f64 {
    const RADIX: u8 = 2;

    /// The digits are odd or 0, so that whole numbers count in a unit of at least 1.
    #[inline]
    fn parts(self) -> (i128, i32) {
        const FRACTION_BITS: u32 = f64::MANTISSA_DIGITS - 1;
        const LEAST_EXPONENT: i32 = f64::MIN_EXP - f64::MANTISSA_DIGITS as i32;
        let bits = self.abs().to_bits();
        // A subnormal number has no leading 1, and the exponent of the smallest normal one.
        let shift = (bits >> FRACTION_BITS).saturating_sub(1);
        let digits = (bits - (shift << FRACTION_BITS)) as i64;
        let zeros = digits.trailing_zeros() % i64::BITS;
        let odd = if self < 0.0 { -(digits >> zeros) } else { digits >> zeros };
        (odd.into(), LEAST_EXPONENT + shift as i32 + zeros as i32)
    }

    #[inline]
    fn is_absent(self) -> bool {
        self.is_infinite()
    }

    #[inline]
    fn whole_bits(exponent: i32) -> i32 {
        exponent
    }
}

impl Weight for Decimal {
    const RADIX: u8 = 10;

    #[inline]
    fn parts(self) -> (i128, i32) {
        (self.digits, self.exponent.into())
    }

    #[inline]
    fn whole_bits(exponent: i32) -> i32 {
        const LOG2_10_X2_32: i64 = (std::f64::consts::LOG2_10 * (1u64 << 32) as f64) as i64;
        ((i64::from(exponent) * LOG2_10_X2_32) >> 32) as i32
    }
}

/// A kind of weight that may need integers of any width.
pub(crate) trait WideWeight: Weight {
    fn validate(self, edge: u32, minimize: bool) -> Result<(), Error>;

    /// `count · RADIX^exponent`, rounded up. The count is not negative.
    fn at_least(count: &BigInt, exponent: i32) -> Self;
}

impl WideWeight for f64 {
    #[inline]
    fn validate(self, edge: u32, minimize: bool) -> Result<(), Error> {
        let forbidden = if minimize { f64::INFINITY } else { f64::NEG_INFINITY };
        if self.is_finite() || self == forbidden { Ok(()) } else { Err(Error::NotFinite { edge }) }
    }

    fn at_least(count: &BigInt, exponent: i32) -> Self {
        let (digits, dropped) = shortened(count, <Self as Weight>::RADIX, 1 << f64::MANTISSA_DIGITS);
        // In two steps, as the power alone may be out of range. No unit is finer than a float, so both are exact.
        let (exponent, power) = (exponent + dropped, |exponent| 2f64.powi(exponent));
        digits as f64 * power(exponent / 2) * power(exponent - exponent / 2)
    }
}

impl WideWeight for Decimal {
    #[inline]
    fn validate(self, _: u32, _: bool) -> Result<(), Error> {
        let limit = Self::MAX_EXPONENT.unsigned_abs();
        if self.exponent.unsigned_abs() > limit {
            return Err(Error::TooLarge { what: "the size of a weight's exponent", limit: limit.into() });
        }
        Ok(())
    }

    fn at_least(count: &BigInt, exponent: i32) -> Self {
        let (digits, dropped) = shortened(count, Self::RADIX, i128::MAX);
        Self::new(digits, if digits == 0 { 0 } else { (exponent + dropped) as i16 })
    }
}

/// Drops the last digits of `count`, rounding up, until it is at most `most`. Also says how many that took.
fn shortened(count: &BigInt, radix: u8, most: i128) -> (i128, i32) {
    let (mut count, mut dropped) = (count.clone(), 0);
    loop {
        match i128::try_from(&count) {
            Ok(digits) if digits <= most => return (digits, dropped),
            _ => (count, dropped) = ((count + (radix - 1)) / radix, dropped + 1),
        }
    }
}

#[cfg(test)]
mod tests {
    use num_bigint::BigUint;

    use super::*;

    #[test]
    fn the_logarithm_of_every_allowed_power_of_ten_is_exact() {
        for exponent in 1..=i32::from(Decimal::MAX_EXPONENT) {
            let bits = BigUint::from(10u8).pow(exponent as u32).bits() as i32;
            assert_eq!([exponent, -exponent].map(Decimal::whole_bits), [bits - 1, -bits]);
        }
    }
}
