//! The arcs of the bidders, and each one's few best columns at given prices.

use crate::gains::EdgeList;
use crate::int::Int;
use crate::machine::{larger, smaller};
use crate::parallel::tabulate;

/// A row's arcs are dealt into this many lanes, and the best of each lane are its candidates.
pub(super) const LANES: usize = 16;
/// Gains are cut off here, so that no sum of prices overflows.
pub(super) const LEAST_GAIN: f64 = -1e280;
const PADDING: f64 = f64::MIN / 4.0;

/// The arcs of each row, padded to whole lanes with arcs that no one would take.
pub(super) struct Rows {
    starts: Vec<usize>,
    columns: Vec<u32>,
    /// Measured from the best, so that a large common part costs no precision.
    gains: Vec<f64>,
}

impl Rows {
    /// `bids` says by vertex whether it is a row.
    pub(super) fn new<W: Int>(edges: &impl EdgeList<W>, bids: &[bool], best_x2: W) -> Self {
        let (vertex_count, bids) = (bids.len(), |v: u32| bids[v as usize]);
        let mut cursors = vec![0usize; vertex_count + 1];
        edges.for_each(|_, edge| {
            cursors[edge.u as usize] += usize::from(bids(edge.u));
            cursors[edge.v as usize] += usize::from(bids(edge.v));
        });
        let mut total = 0;
        for cursor in &mut cursors {
            total += std::mem::replace(cursor, total).next_multiple_of(LANES);
        }
        let starts = cursors.clone();
        let mut columns = tabulate(total, |_| 0);
        let mut gains = tabulate(total, |_| PADDING);
        edges.for_each(|_, edge| {
            let gain = (edge.weight - best_x2).to_f64().max(LEAST_GAIN);
            for (row, column) in [(edge.u, edge.v), (edge.v, edge.u)] {
                if bids(row) {
                    let cursor = &mut cursors[row as usize];
                    (columns[*cursor], gains[*cursor]) = (column, gain);
                    *cursor += 1;
                }
            }
        });
        Self { starts, columns, gains }
    }

    pub(super) fn arc_count(&self) -> usize {
        self.gains.len()
    }

    pub(super) fn range(&self, row: usize) -> std::ops::Range<usize> {
        self.starts[row]..self.starts[row + 1]
    }

    /// Has no branch that depends on the data, as each value carries its position in its lowest bits.
    pub(super) fn candidates(&self, row: usize, prices: &[f64]) -> Candidates {
        let columns = self.columns[self.range(row)].as_chunks::<LANES>().0;
        let gains = self.gains[self.range(row)].as_chunks::<LANES>().0;
        let mask = columns.len().next_power_of_two() as u64 - 1;
        let (mut first, mut second) = ([f64::MIN; LANES], [f64::MIN; LANES]);
        for (position, (columns, gains)) in (0..).zip(columns.iter().zip(gains)) {
            let asked = columns.map(|column| prices[column as usize]);
            for lane in 0..LANES {
                let value = f64::from_bits((gains[lane] - asked[lane]).to_bits() & !mask | position);
                second[lane] = larger(second[lane], smaller(first[lane], value));
                first[lane] = larger(first[lane], value);
            }
        }
        let position = |lane: usize| (first[lane].to_bits() & mask) as usize;
        Candidates {
            columns: std::array::from_fn(|lane| columns[position(lane)][lane]),
            gains: std::array::from_fn(|lane| gains[position(lane)][lane]),
            rest: second.into_iter().fold(f64::MIN, larger),
        }
    }
}

/// Prices only rise, so these serve for as long as one of them beats `rest`.
#[derive(Clone, Copy)]
pub(super) struct Candidates {
    columns: [u32; LANES],
    gains: [f64; LANES],
    /// No other column is worth more to the row.
    rest: f64,
}

/// A row's best column, what that is worth to it, and what no other is worth more than.
pub(super) struct Choice {
    pub column: usize,
    pub value: f64,
    pub runner_up: f64,
}

impl Candidates {
    /// The choice among these and one more column, which has the given value.
    #[inline]
    pub(super) fn choose(&self, prices: &[f64], column: usize, value: f64) -> Choice {
        let mut best = Choice { column, value, runner_up: self.rest };
        for (&column, gain) in self.columns.iter().zip(self.gains) {
            let value = gain - prices[column as usize];
            best.runner_up = best.runner_up.max(best.value.min(value));
            best.column = if value > best.value { column as usize } else { best.column };
            best.value = best.value.max(value);
        }
        best
    }

    /// How far the best is ahead of the median.
    pub(super) fn lead(&self, prices: &[f64]) -> f64 {
        let mut values: [f64; LANES] =
            std::array::from_fn(|lane| self.gains[lane] - prices[self.columns[lane] as usize]);
        values.sort_unstable_by(f64::total_cmp);
        let real = &values[values.partition_point(|&value| value < PADDING / 2.0)..];
        real[real.len() - 1] - real[real.len() / 2]
    }
}
