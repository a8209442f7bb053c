//! The inverse of a simplex basis, as a product of sparse elementary matrices.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The nonzeros of a row or a column.
type Sparse = Vec<(u32, f64)>;

/// Smaller numbers are rounding noise.
pub(super) const NOISE: f64 = 1e-12;
/// A column with no larger entry left depends on the others.
const MIN_PIVOT: f64 = 1e-9;
/// A pivot is at least this share of the largest entry in its column.
const STABILITY: f64 = 0.05;

/// An LU factorisation followed by one product-form update for each pivot and each new row since. Every
/// factor differs from the identity in one column or in one row, so they share a list.
#[derive(Clone, Default)]
pub(super) struct Factor {
    etas: Vec<Eta>,
    entries: Sparse,
    scratch: Elimination,
}

#[derive(Clone)]
struct Eta {
    row: u32,
    /// The other entries of the column are `entries[start..end]`.
    start: u32,
    end: u32,
    inverse_pivot: f64,
    /// Whether the entries are those of a row instead. Its pivot is then 1.
    is_row: bool,
}

/// The active part of a Gaussian elimination. It is kept between uses for its allocations.
#[derive(Clone, Default)]
struct Elimination {
    /// For each column, its entries in rows that have no pivot yet.
    lower: Vec<Sparse>,
    /// For each column, its entries in the other rows.
    upper: Vec<Sparse>,
    /// For each row, the columns that have an entry there, eliminated ones included.
    patterns: Vec<Vec<u32>>,
    /// For each row, how many columns that are not eliminated have an entry there.
    counts: Vec<u32>,
}

impl Factor {
    /// Factorises the basis of `columns` and the unit columns of the rows that are not `tight`, and gives
    /// the pivot row of each column. A dependent column gets none, and a tight row that no column takes
    /// gets its unit column back.
    ///
    /// Columns and rows with a single entry go first, then the shortest column with its shortest stable row.
    pub(super) fn rebuild(&mut self, columns: &[&[(u32, f64)]], tight: &[bool]) -> Vec<Option<u32>> {
        self.etas.clear();
        self.entries.clear();
        let mut active = std::mem::take(&mut self.scratch);
        active.load(columns, tight);
        let mut singletons: Vec<usize> = (0..tight.len()).filter(|&row| active.counts[row] == 1).collect();
        let mut units: Vec<usize> = (0..columns.len()).filter(|&at| active.lower[at].len() <= 1).collect();
        // Most of a basis is triangular, so the heap is made only of what that leaves.
        let mut shortest: Option<BinaryHeap<_>> = None;
        let mut done = vec![false; columns.len()];
        let mut pivots = Vec::with_capacity(columns.len());
        loop {
            let (column, only_row) = if let Some(column) = units.pop() {
                (column, None)
            } else if let Some(row) = singletons.pop() {
                let Some(&column) = active.patterns[row].iter().find(|&&at| !done[at as usize]) else {
                    continue;
                };
                (column as usize, Some(row as u32))
            } else {
                let left = (0..columns.len()).filter(|&at| !done[at]);
                let heap = shortest
                    .get_or_insert_with(|| left.map(|at| Reverse((active.lower[at].len(), at))).collect());
                let Some(Reverse((length, column))) = heap.pop() else { break };
                if !done[column] && active.lower[column].len() > length {
                    heap.push(Reverse((active.lower[column].len(), column)));
                    continue;
                }
                (column, None)
            };
            if std::mem::replace(&mut done[column], true) {
                continue;
            }
            let mut multipliers = std::mem::take(&mut active.lower[column]);
            multipliers.iter().for_each(|&(row, _)| active.counts[row as usize] -= 1);
            if let Some(at) = active.choose_pivot(&multipliers, only_row) {
                let (row, pivot) = multipliers.swap_remove(at);
                multipliers.iter_mut().for_each(|entry| entry.1 /= pivot);
                self.push(row, 1.0, multipliers.iter().copied());
                pivots.push((column, row, pivot));
                for at in 0..active.patterns[row as usize].len() {
                    let other = active.patterns[row as usize][at] as usize;
                    if !done[other] && active.eliminate(other, row, &multipliers) {
                        match (active.lower[other].len(), &mut shortest) {
                            (..=1, _) => units.push(other),
                            (length, Some(heap)) => heap.push(Reverse((length, other))),
                            (_, None) => {}
                        }
                    }
                }
                active.patterns[row as usize].clear();
            }
            singletons.extend(
                multipliers.iter().map(|entry| entry.0 as usize).filter(|&row| active.counts[row] == 1),
            );
            active.lower[column] = multipliers;
        }
        let mut rows = vec![None; columns.len()];
        for &(column, row, pivot) in pivots.iter().rev() {
            self.push(row, pivot, active.upper[column].iter().copied());
            rows[column] = Some(row);
        }
        self.scratch = active;
        rows
    }

    /// Appends the inverse of the matrix whose column `row` holds `pivot` and the `others`.
    pub(super) fn push(&mut self, row: u32, pivot: f64, others: impl Iterator<Item = (u32, f64)>) {
        let start = self.entries.len();
        self.entries.extend(others.filter(|entry| entry.1.abs() > NOISE));
        if pivot != 1.0 || self.entries.len() > start {
            self.etas.push(Eta {
                row,
                start: start as u32,
                end: self.entries.len() as u32,
                inverse_pivot: pivot.recip(),
                is_row: false,
            });
        }
    }

    /// Extends the basis by a last row, with these entries at the places of the basic variables, and its slack.
    pub(super) fn push_row(&mut self, row: u32, others: impl Iterator<Item = (u32, f64)>) {
        let start = self.entries.len();
        self.entries.extend(others);
        self.etas.push(Eta {
            row,
            start: start as u32,
            end: self.entries.len() as u32,
            inverse_pivot: 1.0,
            is_row: true,
        });
    }

    /// The number of factors.
    pub(super) fn len(&self) -> usize {
        self.etas.len()
    }

    /// The most multiplications that a solve takes.
    pub(super) fn size(&self) -> usize {
        self.entries.len() + self.etas.len()
    }

    /// Forgets all factors but the first `len`.
    pub(super) fn truncate(&mut self, len: usize) {
        self.etas.truncate(len);
        self.entries.truncate(self.etas.last().map_or(0, |eta| eta.end as usize));
    }

    /// Multiplies `N` columns by the inverse. Two take little longer than one, since the branches cost the most.
    pub(super) fn solve<const N: usize>(&self, x: &mut [[f64; N]]) {
        self.etas.iter().for_each(|eta| self.apply(eta, eta.is_row, x));
    }

    /// Multiplies a row by the inverse.
    pub(super) fn solve_transposed(&self, x: &mut [f64]) {
        self.etas.iter().rev().for_each(|eta| self.apply::<1>(eta, !eta.is_row, x.as_chunks_mut().0));
    }

    /// Changes the pivot's entry by the others if `gathers`, and else the others by the pivot's.
    #[inline(always)]
    fn apply<const N: usize>(&self, eta: &Eta, gathers: bool, x: &mut [[f64; N]]) {
        let (own, others) = (x[eta.row as usize], || &self.entries[eta.start as usize..eta.end as usize]);
        if gathers {
            let sums = gather(others(), x);
            x[eta.row as usize]
                .iter_mut()
                .zip(sums)
                .for_each(|(own, sum)| *own = (*own - sum) * eta.inverse_pivot);
        } else if own.iter().map(|value| value.abs()).sum::<f64>() > NOISE {
            let own = own.map(|value| value * eta.inverse_pivot);
            x[eta.row as usize] = own;
            for &(row, entry) in others() {
                x[row as usize].iter_mut().zip(own).for_each(|(value, own)| *value -= entry * own);
            }
        }
    }
}

/// The product of a sparse vector and a dense one.
#[inline]
pub(super) fn dot(sparse: &[(u32, f64)], dense: &[f64]) -> f64 {
    gather::<1>(sparse, dense.as_chunks().0)[0]
}

/// The same with `N` dense ones, each in two sums that do not wait for each other.
#[inline(always)]
fn gather<const N: usize>(sparse: &[(u32, f64)], dense: &[[f64; N]]) -> [f64; N] {
    let (pairs, rest) = sparse.as_chunks();
    let add = |sums: &mut [f64; N], &(at, value): &(u32, f64)| {
        sums.iter_mut().zip(dense[at as usize]).for_each(|(sum, entry)| *sum += value * entry);
    };
    let (mut even, mut odd) = ([0.0; N], [0.0; N]);
    rest.first().into_iter().for_each(|first| add(&mut even, first));
    for [a, b] in pairs {
        add(&mut even, a);
        add(&mut odd, b);
    }
    even.iter_mut().zip(odd).for_each(|(even, odd)| *even += odd);
    even
}

impl Elimination {
    fn load(&mut self, columns: &[&[(u32, f64)]], tight: &[bool]) {
        self.patterns.resize_with(tight.len().max(self.patterns.len()), Vec::new);
        self.patterns[..tight.len()].iter_mut().for_each(Vec::clear);
        for part in [&mut self.lower, &mut self.upper] {
            part.resize_with(columns.len().max(part.len()), Vec::new);
            part[..columns.len()].iter_mut().for_each(Vec::clear);
        }
        for (at, column) in columns.iter().enumerate() {
            for &(row, value) in *column {
                if tight[row as usize] {
                    self.lower[at].push((row, value));
                    self.patterns[row as usize].push(at as u32);
                } else {
                    self.upper[at].push((row, value));
                }
            }
        }
        self.counts.clear();
        self.counts.extend(self.patterns[..tight.len()].iter().map(|pattern| pattern.len() as u32));
    }

    /// The place in `column` of its pivot. A row with no other entry changes no other column, so it need
    /// not be stable.
    fn choose_pivot(&self, column: &Sparse, only_row: Option<u32>) -> Option<usize> {
        let largest = column.iter().map(|entry| entry.1.abs()).fold(0.0, f64::max);
        let allowed = |&(row, value): &(u32, f64)| {
            value.abs() > MIN_PIVOT && (only_row == Some(row) || value.abs() >= STABILITY * largest)
        };
        (0..column.len())
            .filter(|&at| allowed(&column[at]))
            .min_by_key(|&at| self.counts[column[at].0 as usize])
    }

    /// Clears the pivot row out of a column, and tells whether that made it shorter.
    fn eliminate(&mut self, column: usize, pivot_row: u32, multipliers: &Sparse) -> bool {
        let lower = &mut self.lower[column];
        let at = lower.iter().position(|entry| entry.0 == pivot_row).expect("the patterns match the columns");
        let (_, value) = lower.swap_remove(at);
        self.upper[column].push((pivot_row, value));
        let length = lower.len();
        if value.abs() > NOISE {
            for &(row, multiplier) in multipliers {
                if let Some(entry) = lower[..length].iter_mut().find(|entry| entry.0 == row) {
                    entry.1 -= multiplier * value;
                } else {
                    lower.push((row, -multiplier * value));
                    self.patterns[row as usize].push(column as u32);
                    self.counts[row as usize] += 1;
                }
            }
        }
        lower.len() == length
    }
}
