//! The verifier's own sums and rounding of amounts.

use partcover_graph::{Amounts, Decimal, Unit};

/// So many of a power of ten.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Amount {
    count: i128,
    unit: Unit,
}

impl Amount {
    pub(super) fn one(unit: Unit) -> Self {
        Self { count: 1, unit }
    }

    /// An entry of a column. A missing column means 1.
    #[inline]
    pub(super) fn at(column: Option<&Amounts>, index: usize) -> Self {
        let (count, unit) = column.map_or((1, Unit(0)), |column| column.parts(index));
        Self { count, unit }
    }

    pub(super) fn is_negative(self) -> bool {
        self.count < 0
    }

    pub(super) fn decimal(self) -> Decimal {
        Decimal::from_units(self.count, self.unit)
    }

    /// The most whole units that are not more than this, unless they are past the range of an `i128`.
    #[inline]
    pub(super) fn floor(self, unit: Unit) -> Option<i128> {
        if self.unit == unit || self.count == 0 {
            return Some(self.count);
        }
        let power = 10i128.checked_pow(self.unit.0.abs_diff(unit.0).into());
        if self.unit > unit {
            self.count.checked_mul(power?)
        } else {
            Some(power.map_or(-i128::from(self.is_negative()), |power| self.count.div_euclid(power)))
        }
    }

    /// The fewest whole units that are not less than this, unless they are past the range of an `i128`.
    #[inline]
    pub(super) fn ceiling(self, unit: Unit) -> Option<i128> {
        Self { count: self.count.checked_neg()?, ..self }.floor(unit)?.checked_neg()
    }

    /// The sum, if it fits.
    #[inline]
    fn plus(self, other: Self) -> Option<Self> {
        let unit = self.unit.min(other.unit);
        Some(Self { count: self.floor(unit)?.checked_add(other.floor(unit)?)?, unit })
    }
}

/// An exact sum, which stays in machine words for as long as it can.
#[derive(Clone, Default)]
pub(super) struct Sum {
    recent: Amount,
    earlier: Option<Decimal>,
}

impl Sum {
    #[inline]
    pub(super) fn add(&mut self, term: Amount) {
        match self.recent.plus(term) {
            Some(sum) => self.recent = sum,
            None => *self = Self { earlier: Some(self.total()), recent: term },
        }
    }

    pub(super) fn total(&self) -> Decimal {
        let recent = self.recent.decimal();
        self.earlier.as_ref().map(|earlier| earlier + &recent).unwrap_or(recent)
    }

    pub(super) fn of(terms: impl Iterator<Item = Amount>) -> Decimal {
        let mut sum = Self::default();
        terms.for_each(|term| sum.add(term));
        sum.total()
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn amounts() -> impl Strategy<Value = Amount> {
        (any::<i128>(), 1..128u32, -45..45i16)
            .prop_map(|(count, shift, unit)| Amount { count: count >> shift, unit: Unit(unit) })
    }

    proptest! {
        #[test]
        fn sums_are_exact(terms in prop::collection::vec(amounts(), 0..12)) {
            let expected = terms.iter().fold(Decimal::default(), |sum, term| &sum + &term.decimal());
            prop_assert_eq!(Sum::of(terms.into_iter()), expected);
        }

        #[test]
        fn rounding_gives_the_nearest_whole_unit_on_each_side(amount in amounts(), unit in -45..45i16) {
            let (exact, units) = (amount.decimal(), |count| Decimal::from_units(count, Unit(unit)));
            match (amount.floor(Unit(unit)), amount.ceiling(Unit(unit))) {
                (Some(floor), Some(ceiling)) => {
                    prop_assert!(units(floor) <= exact && exact < units(floor + 1));
                    prop_assert!(units(ceiling - 1) < exact && exact <= units(ceiling));
                }
                _ => prop_assert!(!(units(-i128::MAX)..=units(i128::MAX)).contains(&exact)),
            }
        }
    }
}
