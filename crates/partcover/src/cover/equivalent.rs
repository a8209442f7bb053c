//! Small whole numbers that compare as long decimals do, where the decimals have the structure for it.
//!
//! Let m be the largest amount. If d·aᵢ = m·kᵢ + eᵢ for whole d and kᵢ, and Σ|eᵢ| < m, then for any x with
//! entries −1, 0 and 1, the sign of a·x is that of k·x, or on a tie that of e·x. So M·k + e′ has the same signs,
//! where e′ is equivalent to e and M > Σ|e′ᵢ|. Frank and Tardos (1987) find d by lattice reduction. Continued
//! fractions are enough for what people write: thirds as doubles, or 1e20 plus a tie-break.

use partcover_graph::{Decimal, Rounding, Unit};

/// Doubles tell ratios apart only up to about this denominator.
const MAX_DENOMINATOR: f64 = 1e7;
/// How near to a fraction a ratio must be: a few roundings of a double, or failing that, a tie-break.
const TOLERANCES: [f64; 2] = [1e-14, 1e-9];

/// Whole numbers whose sizes add up to at most `limit`, of which any two subsets compare as those of
/// `amounts` do.
pub(super) fn equivalent(amounts: &[Decimal], limit: u64) -> Option<Vec<i64>> {
    let unit = common_unit(amounts);
    if size(amounts) <= Decimal::from_units(limit.into(), unit) {
        return Some(amounts.iter().map(|amount| amount.units(unit, Rounding::Down) as i64).collect());
    }
    let largest = amounts.iter().map(abs).max()?;
    let ratios: Vec<f64> = amounts.iter().map(|amount| amount.ratio(&largest)).collect::<Option<_>>()?;
    TOLERANCES.into_iter().find_map(|tolerance| {
        let denominator = common_denominator(&ratios, tolerance)?;
        let multiples: Vec<i64> = ratios.iter().map(|ratio| (ratio * denominator).round() as i64).collect();
        let times = |amount: &Decimal, factor: i64| amount * &Decimal::from_units(factor.into(), Unit(0));
        let error = |(amount, &multiple)| &times(amount, denominator as i64) - &times(&largest, multiple);
        let errors: Vec<_> = amounts.iter().zip(&multiples).map(error).collect();
        let room =
            (limit / (whole_size(&multiples) + 1)).checked_sub(1).filter(|_| size(&errors) < largest)?;
        let ties = equivalent(&errors, room)?;
        let step = whole_size(&ties) as i64 + 1;
        Some(multiples.iter().zip(ties).map(|(multiple, tie)| multiple * step + tie).collect())
    })
}

/// The finest unit in which amounts that are not negative add up to at most `limit`, even when rounded up.
pub(super) fn unit_within(amounts: &[Decimal], limit: u64) -> Unit {
    let (total, room) = (size(amounts), limit - amounts.len() as u64);
    let mut unit = common_unit(amounts);
    while total > Decimal::from_units(room.into(), unit) {
        unit.0 += 1;
    }
    unit
}

/// The largest power of ten of which every amount is a whole number.
fn common_unit(amounts: &[Decimal]) -> Unit {
    let last_digit = |text: String| match text.split_once('.') {
        Some((_, fraction)) => -(fraction.len() as i16),
        None => (text.len() - text.trim_end_matches('0').len()) as i16,
    };
    let texts = amounts.iter().filter(|amount| !amount.is_zero()).map(Decimal::to_string);
    Unit(texts.map(last_digit).min().unwrap_or(0))
}

fn common_denominator(ratios: &[f64], tolerance: f64) -> Option<f64> {
    ratios.iter().try_fold(1.0, |common: f64, ratio| {
        // The denominators of the convergents of this ratio, counted in the common denominator so far.
        let scaled = ratio.abs() * common;
        let (mut before, mut denominator, mut rest) = (0.0, 1.0, scaled.fract());
        while (scaled * denominator - (scaled * denominator).round()).abs() > tolerance * common * denominator
        {
            (before, denominator, rest) =
                (denominator, rest.recip().floor() * denominator + before, rest.recip().fract());
            if common * denominator > MAX_DENOMINATOR {
                return None;
            }
        }
        Some(common * denominator)
    })
}

fn abs(amount: &Decimal) -> Decimal {
    if amount.is_negative() { -amount } else { amount.clone() }
}

fn size(amounts: &[Decimal]) -> Decimal {
    amounts.iter().fold(Decimal::default(), |sum, amount| &sum + &abs(amount))
}

fn whole_size(numbers: &[i64]) -> u64 {
    numbers.iter().map(|number| number.unsigned_abs()).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_two_subsets_compare_as_before() {
        for texts in [
            ["0.3333333333333333", "0.6666666666666666", "1", "1.3333333333333333", "0"],
            ["100000000000000000003", "100000000000000000001", "2e20", "2", "1e-30"],
            ["0.1", "0.2", "0.30000000000000004", "0.3", "0.7"],
        ] {
            let amounts = texts.map(|text| text.parse::<Decimal>().unwrap());
            let whole = equivalent(&amounts, 1 << 53).unwrap();
            let sums = |subset: u32| {
                let members = (0..5).filter(|index| subset >> index & 1 == 1);
                members.fold((Decimal::default(), 0), |(exact, sum), index| {
                    (&exact + &amounts[index], sum + whole[index])
                })
            };
            for (a, b) in (0..32).flat_map(|a| (0..32).map(move |b| (a, b))) {
                assert_eq!(sums(a).0.cmp(&sums(b).0), sums(a).1.cmp(&sums(b).1), "{texts:?}");
            }
        }
    }
}
