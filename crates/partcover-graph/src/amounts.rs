//! A column of exact decimals, and its conversion to the integers that solvers take.

use serde::{Deserialize, Serialize};

use crate::digits::{Digits, NOT_A_NUMBER};
use crate::{Decimal, Error, Rounding, Unit};

/// A column of exact decimal amounts, each of at most 38 significant digits.
///
/// While they all fit an `i64` count of one common unit, as nearly all data does, an amount takes
/// eight bytes. Serde writes the column as a list of texts.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(into = "Vec<String>", try_from = "Vec<String>")]
pub struct Amounts {
    /// Every amount is a whole number of this unit, which is never above 1.
    unit: Unit,
    storage: Storage,
}

#[derive(Clone, Debug)]
enum Storage {
    /// Counts of the common unit.
    Common(Vec<i64>),
    /// Counts, each of its own unit.
    Own(Vec<i128>, Vec<Unit>),
}

impl Default for Storage {
    fn default() -> Self {
        Storage::Common(Vec::new())
    }
}

impl Amounts {
    /// The largest exponent, either way, of an amount's last digit. Every finite `f64` is within it.
    pub const MAX_EXPONENT: i16 = 400;

    /// An empty column.
    pub fn new() -> Self {
        Self::default()
    }

    /// The number of amounts.
    pub fn len(&self) -> usize {
        match &self.storage {
            Storage::Common(counts) => counts.len(),
            Storage::Own(counts, _) => counts.len(),
        }
    }

    /// Whether there is no amount.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Appends a number written like `12`, `-0.5` or `6e+20`.
    ///
    /// # Errors
    /// Any other text, more than 38 significant digits, or an exponent past [`Amounts::MAX_EXPONENT`].
    #[inline]
    pub fn push_text(&mut self, text: &[u8]) -> Result<(), Error> {
        // Most amounts are small whole numbers.
        if let (1..=18, Unit(0), Storage::Common(counts)) = (text.len(), self.unit, &mut self.storage)
            && text.iter().all(u8::is_ascii_digit)
        {
            counts.push(text.iter().fold(0, |whole, digit| whole * 10 + i64::from(digit - b'0')));
            return Ok(());
        }
        let (count, unit) = parse(text).map_err(|cause| Error::bad_number(text, cause))?;
        self.push_units(count, unit)
    }

    /// Appends the shortest decimal that reads back as this float: `0.1` is one tenth.
    ///
    /// # Errors
    /// NaN or infinity.
    pub fn push_float(&mut self, value: f64) -> Result<(), Error> {
        if value.fract() == 0.0 && value.abs() < 1e15 {
            return self.push_units(value as i128, Unit(0));
        }
        self.push_text(format!("{value:e}").as_bytes())
    }

    /// Appends so many units.
    ///
    /// # Errors
    /// A unit past [`Amounts::MAX_EXPONENT`].
    pub fn push_units(&mut self, mut count: i128, mut unit: Unit) -> Result<(), Error> {
        if unit.0.unsigned_abs() > Self::MAX_EXPONENT.unsigned_abs() {
            return Err(Error::bad_number(format!("{count}e{}", unit.0).as_bytes(), OUT_OF_RANGE));
        }
        while unit < self.unit && count % 10 == 0 {
            (count, unit) = (count / 10, Unit(unit.0 + 1));
        }
        if unit < self.unit {
            self.refine(unit);
        }
        if let Storage::Common(counts) = &mut self.storage
            && let Ok(count) = i64::try_from(rescale(count, unit, self.unit, Rounding::Down))
        {
            counts.push(count);
        } else {
            let (counts, units) = self.widen();
            counts.push(count);
            units.push(unit);
        }
        Ok(())
    }

    /// One amount.
    ///
    /// # Panics
    /// If `index` is past the end.
    pub fn get(&self, index: usize) -> Decimal {
        let (count, unit) = self.parts(index);
        Decimal::from_units(count, unit)
    }

    /// One amount as a count and its unit, without allocating: the reverse of [`Amounts::push_units`].
    ///
    /// # Panics
    /// If `index` is past the end.
    #[inline]
    pub fn parts(&self, index: usize) -> (i128, Unit) {
        match &self.storage {
            Storage::Common(counts) => (counts[index].into(), self.unit),
            Storage::Own(counts, units) => (counts[index], units[index]),
        }
    }

    /// All amounts as counts of [`Amounts::exact_unit`], without copying, if each fits an `i64`.
    pub fn counts(&self) -> Option<&[i64]> {
        if let Storage::Common(counts) = &self.storage { Some(counts) } else { None }
    }

    /// The position of the first amount below zero.
    pub fn first_negative(&self) -> Option<usize> {
        (0..self.len()).find(|&index| self.parts(index).0 < 0)
    }

    /// The exact sum of the amounts at these positions.
    ///
    /// # Panics
    /// If a position is past the end.
    pub fn sum(&self, positions: impl IntoIterator<Item = usize>) -> Decimal {
        self.sums(1, positions.into_iter().map(|position| (position, 0))).remove(0)
    }

    /// Exact sums into `bin_count` bins, from pairs of a position and its bin.
    ///
    /// # Panics
    /// If a position or a bin is past the end.
    pub fn sums(&self, bin_count: usize, terms: impl IntoIterator<Item = (usize, usize)>) -> Vec<Decimal> {
        // Big arithmetic is slow, so it takes only the terms that an i128 of common units cannot.
        let mut small = vec![0i128; bin_count];
        let mut big = vec![Decimal::default(); bin_count];
        for (position, bin) in terms {
            let (count, unit) = self.parts(position);
            match scale_up(count, unit, self.unit).and_then(|count| small[bin].checked_add(count)) {
                Some(sum) => small[bin] = sum,
                None => big[bin] = &big[bin] + &Decimal::from_units(count, unit),
            }
        }
        big.iter().zip(small).map(|(big, small)| big + &Decimal::from_units(small, self.unit)).collect()
    }

    /// The largest unit, up to 1, of which every amount is a whole number.
    pub fn exact_unit(&self) -> Unit {
        self.unit
    }

    /// The finest unit, from [`Amounts::exact_unit`] up, in which the sizes of the amounts add up to at
    /// most `total` however they are rounded. `total` should be at least the number of amounts.
    pub fn unit_within(&self, total: u64) -> Unit {
        let fits = |unit| {
            let mut sizes = (0..self.len()).map(|index| {
                let (count, own) = self.parts(index);
                rescale(count.saturating_abs(), own, unit, Rounding::Up)
            });
            sizes
                .try_fold(0i128, |sum, size| sum.checked_add(size).filter(|&sum| sum <= total.into()))
                .is_some()
        };
        // Any amount is below one such unit, since it has fewer than 60 digits.
        let coarsest = Self::MAX_EXPONENT + 60;
        Unit((self.unit.0..coarsest).find(|&exponent| fits(Unit(exponent))).unwrap_or(coarsest))
    }

    /// Every amount as a count of whole units, saturating at the ends of `i64`.
    pub fn units(&self, unit: Unit, rounding: Rounding) -> Vec<i64> {
        match &self.storage {
            Storage::Common(counts) if unit == self.unit => counts.clone(),
            _ => (0..self.len())
                .map(|index| self.parts(index))
                .map(|(count, own)| {
                    rescale(count, own, unit, rounding).clamp(i64::MIN.into(), i64::MAX.into()) as i64
                })
                .collect(),
        }
    }

    /// Whether counting in this unit rounds any amount.
    pub fn is_rounded_by(&self, unit: Unit) -> bool {
        unit > self.unit
            && (0..self.len()).map(|index| self.parts(index)).any(|(count, own)| {
                rescale(count, own, unit, Rounding::Down) != rescale(count, own, unit, Rounding::Up)
            })
    }

    /// Counts all amounts in a finer unit, or gives each its own if one would overflow.
    fn refine(&mut self, finer: Unit) {
        let coarse = self.unit;
        let refined = |count: i64| i64::try_from(rescale(count.into(), coarse, finer, Rounding::Down)).ok();
        if let Storage::Common(counts) = &mut self.storage {
            match counts.iter().map(|&count| refined(count)).collect() {
                Some(refined) => *counts = refined,
                None => _ = self.widen(),
            }
        }
        self.unit = finer;
    }

    /// Changes to [`Storage::Own`], and returns its lists.
    fn widen(&mut self) -> (&mut Vec<i128>, &mut Vec<Unit>) {
        if let Storage::Common(counts) = &self.storage {
            self.storage = Storage::Own(
                counts.iter().map(|&count| count.into()).collect(),
                vec![self.unit; counts.len()],
            );
        }
        match &mut self.storage {
            Storage::Own(counts, units) => (counts, units),
            Storage::Common(_) => unreachable!("just widened"),
        }
    }
}

/// Whole numbers.
impl From<Vec<i64>> for Amounts {
    fn from(wholes: Vec<i64>) -> Self {
        Self { unit: Unit(0), storage: Storage::Common(wholes) }
    }
}

/// Columns are equal when their amounts are, however those are stored.
impl PartialEq for Amounts {
    fn eq(&self, other: &Self) -> bool {
        self.len() == other.len()
            && (0..self.len())
                .all(|index| self.parts(index) == other.parts(index) || self.get(index) == other.get(index))
    }
}

impl From<Amounts> for Vec<String> {
    fn from(amounts: Amounts) -> Self {
        (0..amounts.len()).map(|index| amounts.get(index).to_string()).collect()
    }
}

impl TryFrom<Vec<String>> for Amounts {
    type Error = Error;

    fn try_from(texts: Vec<String>) -> Result<Self, Error> {
        let mut amounts = Self::new();
        texts.iter().try_for_each(|text| amounts.push_text(text.as_bytes()))?;
        Ok(amounts)
    }
}

const OUT_OF_RANGE: &str = "is outside the range from 1e-400 to 1e400";

const POWERS_OF_TEN: [i128; 39] = {
    let mut powers = [1; 39];
    let mut exponent = 1;
    while exponent < powers.len() {
        powers[exponent] = powers[exponent - 1] * 10;
        exponent += 1;
    }
    powers
};

/// The significant digits of a number and the unit of the last, or what is wrong with it.
fn parse(text: &[u8]) -> Result<(i128, Unit), &'static str> {
    let digits = Digits::split(text).ok_or(NOT_A_NUMBER)?;
    // Zeros are held back until another digit follows, so trailing ones never count as significant.
    let (mut count, mut zeros) = (0i128, 0usize);
    for &digit in digits.whole.iter().chain(digits.fraction) {
        zeros += 1;
        if digit != b'0' {
            let shifted = if count == 0 {
                Some(0)
            } else {
                POWERS_OF_TEN.get(zeros).and_then(|&shift| count.checked_mul(shift))
            };
            let shifted = shifted.filter(|&shifted| shifted < POWERS_OF_TEN[38]);
            count = shifted.ok_or("has more than 38 significant digits")? + i128::from(digit - b'0');
            zeros = 0;
        }
    }
    let exponent = if count == 0 { 0 } else { digits.exponent + zeros as i64 - digits.fraction.len() as i64 };
    if exponent.abs() > Amounts::MAX_EXPONENT.into() {
        return Err(OUT_OF_RANGE);
    }
    Ok((if digits.negative { -count } else { count }, Unit(exponent as i16)))
}

/// `count` of the unit `from` in the finer unit `to`, unless that overflows.
#[inline]
fn scale_up(count: i128, from: Unit, to: Unit) -> Option<i128> {
    if from == to || count == 0 {
        return Some(count);
    }
    count.checked_mul(*POWERS_OF_TEN.get(usize::from(from.0.abs_diff(to.0)))?)
}

/// `count` of the unit `from` in the unit `to`, saturating.
#[inline]
fn rescale(count: i128, from: Unit, to: Unit, rounding: Rounding) -> i128 {
    if from >= to {
        return scale_up(count, from, to).unwrap_or(if count < 0 { i128::MIN } else { i128::MAX });
    }
    let (floor, exact) = match POWERS_OF_TEN.get(usize::from(from.0.abs_diff(to.0))) {
        Some(&divisor) => (count.div_euclid(divisor), count % divisor == 0),
        None => (-i128::from(count < 0), count == 0),
    };
    floor + i128::from(rounding == Rounding::Up && !exact)
}
