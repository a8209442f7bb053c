//! What is left of a program once its columns have their roles, with each row scaled by a power of two.

use std::ops::Index;

use super::{Role, Row};

/// Costs grow by about this share, each by another, to break the ties that stall the method.
const PERTURBATION: f64 = 3e-7;
/// Sums of whole numbers are exact up to here.
const MAX_EXACT: f64 = (1u64 << f64::MANTISSA_DIGITS) as f64;
const NO_ENTRY: u32 = u32::MAX;

/// The caller's columns are *given*. Those that are left here are numbered anew.
#[derive(Clone, Default)]
pub(super) struct Reduced {
    pub(super) given_costs: Vec<Cost>,
    pub(super) cost_unit: f64,
    pub(super) images: Vec<Image>,
    /// The given column that each is named after.
    pub(super) origins: Vec<u32>,
    pub(super) costs: Vec<Cost>,
    /// The cost of the given columns that are 1 and have gone.
    pub(super) paid: Cost,
    pub(super) rows: Matrix,
    pub(super) heads: Vec<Head>,
    /// The transpose of `rows`, once [`Reduced::update_columns`] has run.
    pub(super) columns: Matrix,
    transposed_rows: Option<usize>,
    /// For each column, where the row under way has it.
    entries: Vec<u32>,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Cost {
    pub(super) exact: f64,
    /// Perturbed, and divided by the cost unit.
    pub(super) working: f64,
}

/// What has become of a given column.
#[derive(Clone, Copy)]
pub(super) enum Image {
    Constant(bool),
    Column(u32),
}

/// All of a row but its terms.
#[derive(Clone, Copy)]
pub(super) struct Head {
    pub(super) right: f64,
    pub(super) scale: f64,
    /// The sizes of all numbers in the given row, added up.
    pub(super) magnitude: f64,
}

/// Compressed sparse rows, or columns.
#[derive(Clone, Default)]
pub(super) struct Matrix {
    starts: Vec<u32>,
    pub(super) entries: Vec<(u32, f64)>,
}

impl Index<usize> for Matrix {
    type Output = [(u32, f64)];

    #[inline]
    fn index(&self, at: usize) -> &Self::Output {
        &self.entries[self.starts[at] as usize..self.starts[at + 1] as usize]
    }
}

impl Reduced {
    /// [`Reduced::assign`] has to follow.
    pub(super) fn new(costs: &[f64]) -> Self {
        let priced = costs.iter().filter(|&&cost| cost > 0.0);
        let mean_exponent =
            priced.clone().map(|cost| cost.log2()).sum::<f64>() / priced.count().max(1) as f64;
        let cost_unit = mean_exponent.round().exp2();
        let cost = |(column, &exact): (u32, &f64)| {
            let scatter = f64::from(column.wrapping_mul(0x9E37_79B9)) / f64::from(u32::MAX);
            Cost {
                exact,
                working: exact / cost_unit + PERTURBATION * (0.5 + scatter) * (exact / cost_unit + 0.02),
            }
        };
        Self { given_costs: (0..).zip(costs).map(cost).collect(), cost_unit, ..Self::default() }
    }

    /// Starts again with no rows. A fixed column stays if it `is_basic`.
    pub(super) fn assign(&mut self, roles: &[Role], is_basic: impl Fn(usize) -> bool) {
        assert_eq!(roles.len(), self.given_costs.len(), "each column has a role");
        self.images.clear();
        self.origins.clear();
        self.costs.clear();
        self.paid = Cost::default();
        for (given, (&role, cost)) in roles.iter().zip(&self.given_costs).enumerate() {
            let image = match role {
                Role::SameAs(other) => self.images[other as usize],
                Role::Fixed(is_one) if !is_basic(given) => Image::Constant(is_one),
                Role::Fixed(_) | Role::Free => {
                    self.origins.push(given as u32);
                    self.costs.push(Cost::default());
                    Image::Column(self.costs.len() as u32 - 1)
                }
            };
            self.images.push(image);
            let sum = match image {
                Image::Constant(false) => continue,
                Image::Constant(true) => &mut self.paid,
                Image::Column(column) => &mut self.costs[column as usize],
            };
            *sum = Cost { exact: sum.exact + cost.exact, working: sum.working + cost.working };
        }
        self.entries.resize(self.costs.len(), NO_ENTRY);
        self.rows.entries.clear();
        self.rows.starts.splice(.., [0]);
        self.heads.clear();
        self.transposed_rows = None;
    }

    pub(super) fn add_row(&mut self, row: &Row) {
        let terms = &mut self.rows.entries;
        let (start, mut right, mut magnitude) = (terms.len(), row.right, row.right.abs());
        for &(given, factor) in &row.terms {
            magnitude += factor.abs();
            match self.images[given as usize] {
                Image::Constant(is_one) => right -= factor * f64::from(is_one),
                Image::Column(column) => match &mut self.entries[column as usize] {
                    entry @ &mut NO_ENTRY => {
                        *entry = terms.len() as u32;
                        terms.push((column, factor));
                    }
                    entry => terms[*entry as usize].1 += factor,
                },
            }
        }
        if magnitude >= MAX_EXACT {
            // The sums may have been rounded, each by less than this allows for. The row still holds.
            right -= 2.0 * row.terms.len() as f64 * f64::EPSILON * magnitude;
        }
        let (mut end, mut largest) = (start, 1.0);
        for at in start..terms.len() {
            let (column, factor) = terms[at];
            (self.entries[column as usize], terms[end]) = (NO_ENTRY, (column, factor));
            end += usize::from(factor != 0.0);
            largest = if factor.abs() > largest { factor.abs() } else { largest };
        }
        terms.truncate(end);
        // The power of two that brings the largest coefficient below 2.
        let scale = f64::from_bits(largest.to_bits() & f64::INFINITY.to_bits()).recip();
        terms[start..].iter_mut().for_each(|term| term.1 *= scale);
        self.rows.starts.push(end as u32);
        self.heads.push(Head { right: right * scale, scale, magnitude });
    }

    pub(super) fn update_columns(&mut self) {
        if self.transposed_rows.replace(self.heads.len()) == Some(self.heads.len()) {
            return;
        }
        let Matrix { starts, entries } = &mut self.columns;
        starts.clear();
        starts.resize(self.costs.len() + 2, 0);
        // The counts stand two places late and the cursors one, so that each cursor ends as the next start.
        self.rows.entries.iter().for_each(|&(column, _)| starts[column as usize + 2] += 1);
        (1..starts.len()).for_each(|at| starts[at] += starts[at - 1]);
        entries.resize(self.rows.entries.len(), (0, 0.0));
        for row in 0..self.heads.len() {
            for &(column, factor) in &self.rows[row] {
                let cursor = &mut starts[column as usize + 1];
                entries[*cursor as usize] = (row as u32, factor);
                *cursor += 1;
            }
        }
    }
}
