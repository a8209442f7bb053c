//! A column of amounts that may be missing, which means 1 for all and takes no memory.

use std::borrow::Cow;

use partcover_graph::{Amounts, Decimal, Rounding, Unit};

/// Its methods are those of [`Amounts`].
#[derive(Clone)]
pub(crate) enum Column<'a> {
    Ones(usize),
    Given(Cow<'a, Amounts>),
}

impl<'a> Column<'a> {
    pub(crate) fn new(count: usize, amounts: &'a Option<Amounts>) -> Self {
        amounts.as_ref().map_or(Column::Ones(count), |amounts| Column::Given(Cow::Borrowed(amounts)))
    }

    /// From amounts that [`Column::parts`] has given.
    pub(crate) fn from_parts(parts: impl Iterator<Item = (i128, Unit)>) -> Self {
        let mut amounts = Amounts::new();
        parts.for_each(|(count, unit)| amounts.push_units(count, unit).expect("the unit is of an amount"));
        Column::Given(Cow::Owned(amounts))
    }

    pub(crate) fn given(&self) -> Option<&Amounts> {
        match self {
            Column::Ones(_) => None,
            Column::Given(amounts) => Some(amounts),
        }
    }

    pub(crate) fn len(&self) -> usize {
        match self {
            Column::Ones(count) => *count,
            Column::Given(amounts) => amounts.len(),
        }
    }

    pub(crate) fn parts(&self, index: usize) -> (i128, Unit) {
        self.given().map_or((1, Unit(0)), |amounts| amounts.parts(index))
    }

    pub(crate) fn get(&self, index: usize) -> Decimal {
        let (count, unit) = self.parts(index);
        Decimal::from_units(count, unit)
    }

    pub(crate) fn sum(&self, positions: impl Iterator<Item = usize>) -> Decimal {
        self.sums(1, positions.map(|position| (position, 0))).remove(0)
    }

    pub(crate) fn sums(&self, bin_count: usize, terms: impl Iterator<Item = (usize, usize)>) -> Vec<Decimal> {
        let Some(amounts) = self.given() else {
            let mut counts = vec![0u64; bin_count];
            terms.for_each(|(_, bin)| counts[bin] += 1);
            return counts.into_iter().map(Decimal::from).collect();
        };
        amounts.sums(bin_count, terms)
    }

    pub(crate) fn exact_unit(&self) -> Unit {
        self.given().map_or(Unit(0), Amounts::exact_unit)
    }

    pub(crate) fn unit_within(&self, total: u64) -> Unit {
        self.given().map_or(Unit(0), |amounts| amounts.unit_within(total))
    }

    pub(crate) fn units(&self, unit: Unit, rounding: Rounding) -> Vec<i64> {
        match self {
            Column::Ones(count) => vec![Amounts::from(vec![1]).units(unit, rounding)[0]; *count],
            Column::Given(amounts) => amounts.units(unit, rounding),
        }
    }

    pub(crate) fn is_rounded_by(&self, unit: Unit) -> bool {
        self.given().map_or(unit > Unit(0), |amounts| amounts.is_rounded_by(unit))
    }
}
