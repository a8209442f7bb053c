//! Zero-half cuts: a sum of rows with even coefficients and an odd right-hand side, halved and rounded up.
//!
//! Triangles and odd cycles are of this kind. Gaussian elimination modulo 2 looks for the sums.

use partcover_lp::simplex::Row;

use super::cuts::{is_fractional, merged, row};
use crate::effort::Budget;
use crate::lists::bits;

/// Rows with more terms or larger coefficients give weak cuts.
const MAX_TERMS: usize = 500;
const MAX_COEFFICIENT: f64 = 4.0;
/// The elimination takes cubic time.
const MAX_ROWS: usize = 3000;
const MAX_CUTS: usize = 50;
/// Before halving, a cut gains 1 from rounding and loses the slack of what was added up.
const MAX_SLACK: f64 = 0.9;

/// A sum of rows modulo 2.
#[derive(Clone)]
struct Sum {
    /// A bit for each fractional column, then a bit for each row in the sum.
    bits: Vec<u64>,
    is_odd: bool,
}

impl Sum {
    fn has(&self, bit: usize) -> bool {
        self.bits[bit / 64] >> (bit % 64) & 1 == 1
    }

    fn toggle(&mut self, bit: usize) {
        self.bits[bit / 64] ^= 1 << (bit % 64);
    }

    fn ones(&self) -> impl Iterator<Item = usize> {
        self.bits.iter().enumerate().flat_map(|(at, &word)| bits(word).map(move |bit| 64 * at + bit))
    }
}

/// A cut, and what it is made from.
pub(super) struct ZeroHalf {
    pub(super) row: Row,
    /// The rows that were added up, by their positions.
    pub(super) sources: Vec<usize>,
    /// The columns that were made even by their upper bounds.
    pub(super) complemented: Vec<u32>,
}

/// The deepest cuts found among the sums of the rows that `x` meets with no room.
pub(super) fn zero_half_cuts(all_rows: &[&Row], x: &[f64], budget: &mut Budget) -> Vec<ZeroHalf> {
    let is_useful = |row: &Row| {
        row.terms.len() <= MAX_TERMS
            && row.terms.iter().all(|term| term.1.abs() <= MAX_COEFFICIENT)
            && row.violation(x).abs() < 1e-6
            && row.terms.iter().any(|term| is_fractional(x[term.0 as usize]))
    };
    let mut useful: Vec<usize> = (0..all_rows.len()).filter(|&at| is_useful(all_rows[at])).collect();
    useful.sort_by_key(|&at| all_rows[at].terms.len());
    useful.truncate(MAX_ROWS);
    let rows: Vec<&Row> = useful.iter().map(|&at| all_rows[at]).collect();

    // An odd coefficient is evened out by the nearer bound of its column, at the price of this slack.
    let slack = |column: u32| x[column as usize].min(1.0 - x[column as usize]);
    let mut columns: Vec<u32> = rows.iter().flat_map(|row| &row.terms).map(|term| term.0).collect();
    columns.retain(|&column| is_fractional(x[column as usize]));
    columns.sort_unstable_by(|&a, &b| slack(b).total_cmp(&slack(a)).then(a.cmp(&b)));
    columns.dedup();
    let mut bit_of = vec![None; x.len()];
    columns.iter().enumerate().for_each(|(bit, &column)| bit_of[column as usize] = Some(bit));

    let words = (columns.len() + rows.len()).div_ceil(64);
    let reduced = |(at, row): (usize, &&Row)| {
        let mut sum = Sum { bits: vec![0; words], is_odd: row.right as i64 % 2 != 0 };
        sum.toggle(columns.len() + at);
        for &(column, _) in row.terms.iter().filter(|term| term.1 as i64 % 2 != 0) {
            sum.is_odd ^= x[column as usize] > 0.5;
            bit_of[column as usize].into_iter().for_each(|bit| sum.toggle(bit));
        }
        sum
    };
    let mut sums: Vec<Sum> = rows.iter().enumerate().map(reduced).collect();
    let mut promising: Vec<Vec<usize>> = Vec::new();
    let mut consider = |sum: &Sum| {
        let mut lost = 0.0;
        let mut odd_columns = sum.ones().take_while(|&bit| bit < columns.len());
        if sum.is_odd
            && odd_columns.all(|bit| {
                lost += slack(columns[bit]);
                lost < MAX_SLACK
            })
        {
            promising.push(sum.ones().filter_map(|bit| bit.checked_sub(columns.len())).collect());
        }
    };
    sums.iter().for_each(&mut consider);
    let mut pivots = 0;
    for bit in 0..columns.len() {
        let weight = |&at: &usize| sums[at].bits.iter().map(|word| word.count_ones()).sum::<u32>();
        let Some(lightest) = (pivots..sums.len()).filter(|&at| sums[at].has(bit)).min_by_key(weight) else {
            continue;
        };
        sums.swap(pivots, lightest);
        let pivot = sums[pivots].clone();
        let mut changed = 0;
        for (_, sum) in sums.iter_mut().enumerate().filter(|(at, sum)| *at != pivots && sum.has(bit)) {
            sum.bits.iter_mut().zip(&pivot.bits).for_each(|(word, other)| *word ^= other);
            sum.is_odd ^= pivot.is_odd;
            consider(sum);
            changed += 1;
        }
        pivots += 1;
        budget.spend(3 * sums.len() + changed * (words + 20));
        if budget.is_spent() {
            break;
        }
    }

    promising.sort_by_key(Vec::len);
    promising.truncate(4 * MAX_CUTS);
    budget.spend(100 * promising.iter().map(Vec::len).sum::<usize>());
    let with_distance = |members: &Vec<usize>| {
        let cut = halved(all_rows, members.iter().map(|&at| useful[at]).collect(), x);
        let norm = cut.row.terms.iter().map(|term| term.1 * term.1).sum::<f64>().max(1.0).sqrt();
        (cut.row.violation(x) / norm, cut)
    };
    let mut cuts: Vec<_> = promising.iter().map(with_distance).filter(|cut| cut.0 > 0.02).collect();
    cuts.sort_by(|a, b| b.0.total_cmp(&a.0));
    cuts.dedup_by(|a, b| a.1.row == b.1.row);
    cuts.into_iter().take(MAX_CUTS).map(|cut| cut.1).collect()
}

fn halved(all_rows: &[&Row], sources: Vec<usize>, x: &[f64]) -> ZeroHalf {
    let rows = sources.iter().map(|&at| all_rows[at]);
    let mut right: i64 = rows.clone().map(|row| row.right as i64).sum();
    let mut terms = merged(rows.flat_map(|row| &row.terms).map(|term| (term.0, term.1 as i64)).collect());
    let mut complemented = Vec::new();
    for (column, factor) in &mut terms {
        if *factor % 2 != 0 && x[*column as usize] > 0.5 {
            *factor -= 1;
            right -= 1;
            complemented.push(*column);
        }
        *factor = (*factor + 1).div_euclid(2);
    }
    ZeroHalf { row: row(terms, (right + 1).div_euclid(2)), sources, complemented }
}
