//! One exact decimal number, and the powers of ten that turn decimals into integers.

use std::fmt;
use std::ops::{Add, Mul, Neg, Sub};
use std::str::FromStr;

use bigdecimal::{BigDecimal, RoundingMode, Signed, ToPrimitive, Zero};
use serde::{Deserialize, Serialize};

use crate::Error;
use crate::digits::{Digits, NOT_A_NUMBER};

/// A decimal number of any length. Sums, differences and products are exact.
///
/// Serde writes it as text, so that no format rounds it.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct Decimal(BigDecimal);

/// A power of ten in which amounts are counted: `Unit(-2)` counts hundredths.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Unit(pub i16);

/// Where an amount goes when it lies between two whole units.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rounding {
    /// Toward negative infinity.
    Down,
    /// Toward positive infinity.
    Up,
}

impl Decimal {
    /// Longer text, or a larger exponent, is refused: arithmetic on it could take hours.
    const MAX_DIGITS: usize = 4000;

    /// So many units.
    pub fn from_units(count: i128, unit: Unit) -> Self {
        Self(BigDecimal::new(count.into(), -i64::from(unit.0)))
    }

    /// The number as a count of whole units, saturating at the ends of `i128`.
    pub fn units(&self, unit: Unit, rounding: Rounding) -> i128 {
        let mode = match rounding {
            Rounding::Down => RoundingMode::Floor,
            Rounding::Up => RoundingMode::Ceiling,
        };
        let (count, _) = self.0.with_scale_round(-i64::from(unit.0), mode).into_bigint_and_scale();
        count.to_i128().unwrap_or(if self.is_negative() { i128::MIN } else { i128::MAX })
    }

    /// The nearest `f64`.
    pub fn to_f64(&self) -> f64 {
        match self.small_parts() {
            // Both numbers are exact as floats, and a division rounds correctly.
            Some((count, places)) if count.unsigned_abs() <= 1 << 53 => {
                count as f64 / 10u64.pow(places) as f64
            }
            _ => self.to_string().parse().expect("a decimal prints as a valid float"),
        }
    }

    /// The digits and the number of decimal places, if they fit machine words, as nearly all do.
    fn small_parts(&self) -> Option<(i64, u32)> {
        let (count, places) = self.0.as_bigint_and_scale();
        Some((count.to_i64()?, u32::try_from(places).ok().filter(|&places| places <= 18)?))
    }

    /// The quotient as an `f64`, unless `divisor` is zero. Either number may be past the range of `f64`.
    pub fn ratio(&self, divisor: &Decimal) -> Option<f64> {
        if divisor.is_zero() {
            return None;
        }
        let (top, bottom) = (self.to_f64(), divisor.to_f64());
        let in_range = (top.is_normal() || self.is_zero()) && bottom.is_normal();
        Some(if in_range { top / bottom } else { Decimal(&self.0 / &divisor.0).to_f64() })
    }

    /// Whether the number is below zero.
    pub fn is_negative(&self) -> bool {
        self.0.is_negative()
    }

    /// Whether the number is zero.
    pub fn is_zero(&self) -> bool {
        self.0.is_zero()
    }
}

impl From<u64> for Decimal {
    fn from(whole: u64) -> Self {
        Self(whole.into())
    }
}

impl FromStr for Decimal {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let bad = |cause| Error::bad_number(text.as_bytes(), cause);
        if text.len() > Self::MAX_DIGITS {
            return Err(bad("has too many digits"));
        }
        let digits = Digits::split(text.as_bytes()).ok_or_else(|| bad(NOT_A_NUMBER))?;
        if digits.exponent.unsigned_abs() > Self::MAX_DIGITS as u64 {
            return Err(bad("has too large an exponent"));
        }
        BigDecimal::from_str(text).map(Self).map_err(|_| bad(NOT_A_NUMBER))
    }
}

impl TryFrom<String> for Decimal {
    type Error = Error;

    fn try_from(text: String) -> Result<Self, Error> {
        text.parse()
    }
}

impl From<Decimal> for String {
    fn from(number: Decimal) -> Self {
        number.to_string()
    }
}

/// Every digit, with no exponent and no trailing zero: also a valid JSON number.
impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some((mut count, mut places)) = self.small_parts() else {
            return f.pad(&self.0.normalized().to_plain_string());
        };
        while places > 0 && count % 10 == 0 {
            (count, places) = (count / 10, places - 1);
        }
        if places == 0 {
            return f.pad(&count.to_string());
        }
        let (sign, size, one) = (if count < 0 { "-" } else { "" }, count.unsigned_abs(), 10u64.pow(places));
        f.pad(&format!("{sign}{}.{:0places$}", size / one, size % one, places = places as usize))
    }
}

impl fmt::Debug for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

macro_rules! operator {
    ($name:ident, $method:ident) => {
        impl $name for &Decimal {
            type Output = Decimal;

            fn $method(self, other: Self) -> Decimal {
                Decimal((&self.0).$method(&other.0))
            }
        }
    };
}

operator!(Add, add);
operator!(Sub, sub);
operator!(Mul, mul);

impl Neg for &Decimal {
    type Output = Decimal;

    fn neg(self) -> Decimal {
        Decimal(-&self.0)
    }
}
