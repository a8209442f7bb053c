//! A sparse dual simplex method for variables from 0 to 1, with rows that come and go.
//!
//! It minimises c·x subject to A x + s = b and s ≤ 0. Every basis is dual feasible once each nonbasic x
//! sits at the bound that its reduced cost favours, so a solve can start wherever the last one ended.
//! Pricing is by dual steepest edge (Forrest and Goldfarb), and the ratio test flips bounds.
//!
//! Nothing here has to be accurate: proofs come from [`Simplex::safe_bound`] alone.

mod bound;
mod factor;
mod pivot;

pub use bound::SafeBound;
use factor::{Factor, Sparse, dot};
use pivot::Scratch;

const DUAL_TOLERANCE: f64 = 1e-9;
/// Costs grow by about this share, each by another, to break the ties that stall the method.
const PERTURBATION: f64 = 3e-7;
const MAX_UPDATES: usize = 80;

/// Counts the work of a solve, and says when to give up. One unit takes about a nanosecond.
pub trait Meter {
    /// Adds to the work done.
    fn spend(&mut self, work: usize);

    /// Whether the solve should return with what it has.
    fn is_spent(&self) -> bool;
}

/// The inequality Σ terms ≥ right, in integers that an `f64` holds exactly.
#[derive(Clone, Debug, PartialEq)]
pub struct Row {
    /// Columns with their coefficients; no column twice.
    pub terms: Vec<(u32, f64)>,
    /// The right-hand side.
    pub right: f64,
}

impl Row {
    /// How far `x` falls short of the row; negative where it has room.
    pub fn violation(&self, x: &[f64]) -> f64 {
        self.right - dot(&self.terms, x)
    }

    /// The largest size of a coefficient, or 1 if that is more.
    pub fn largest(&self) -> f64 {
        self.terms.iter().map(|term| term.1.abs()).fold(1.0, f64::max)
    }
}

/// A linear program and its current basis.
///
/// Its methods panic on a column or a row that it does not have.
// Variables are numbered with the columns first, then the slack of each row.
#[derive(Clone)]
pub struct Simplex {
    true_costs: Vec<f64>,
    /// Perturbed, and divided by `cost_unit`.
    costs: Vec<f64>,
    cost_unit: f64,
    rows: Vec<Row>,
    /// The power of two by which each row is multiplied in `columns` and in the basis.
    row_scales: Vec<f64>,
    columns: Vec<Sparse>,
    bounds: Vec<[f64; 2]>,
    state: State,
    factor: Factor,
    /// Pivots and new rows since the factorisation; `None` when it no longer fits the rows.
    updates: Option<usize>,
}

/// All that a pivot changes, besides the factor.
#[derive(Clone)]
struct State {
    /// The basic variable of each row.
    basis: Vec<u32>,
    is_basic: Vec<bool>,
    /// For a basic column, its row.
    places: Vec<u32>,
    /// The way in which a variable can leave its bound: 1 up, −1 down, and 0 if basic or fixed.
    directions: Vec<f64>,
    values: Vec<f64>,
    reduced_costs: Vec<f64>,
    /// For a basic variable, about the squared norm of its row of the inverse.
    weights: Vec<f64>,
    objective: f64,
}

impl Simplex {
    /// A program with no rows. The costs are not negative.
    pub fn new(true_costs: Vec<f64>) -> Self {
        let count = true_costs.len();
        let priced = true_costs.iter().filter(|&&cost| cost > 0.0);
        let mean_exponent =
            priced.clone().map(|cost| cost.log2()).sum::<f64>() / priced.count().max(1) as f64;
        let cost_unit = mean_exponent.round().exp2();
        let perturbed = |(column, cost): (usize, &f64)| {
            let scatter = f64::from((column as u32).wrapping_mul(0x9E37_79B9)) / f64::from(u32::MAX);
            cost / cost_unit + PERTURBATION * (0.5 + scatter) * (cost / cost_unit + 0.02)
        };
        let costs: Vec<f64> = true_costs.iter().enumerate().map(perturbed).collect();
        Self {
            state: State {
                basis: Vec::new(),
                is_basic: vec![false; count],
                places: vec![0; count],
                directions: vec![1.0; count],
                values: vec![0.0; count],
                reduced_costs: costs.clone(),
                weights: vec![1.0; count],
                objective: 0.0,
            },
            true_costs,
            costs,
            cost_unit,
            rows: Vec::new(),
            row_scales: Vec::new(),
            columns: vec![Vec::new(); count],
            bounds: vec![[0.0, 1.0]; count],
            factor: Factor::default(),
            updates: None,
        }
    }

    /// The value of each column.
    pub fn values(&self) -> &[f64] {
        &self.state.values[..self.columns.len()]
    }

    /// The objective of the basis, with slightly raised costs: an estimate, never a proof.
    pub fn objective(&self) -> f64 {
        self.state.objective * self.cost_unit
    }

    /// The rows, in the order in which they were added.
    pub fn rows(&self) -> &[Row] {
        &self.rows
    }

    /// Whether the basis leans on a row. Only the others can be removed.
    pub fn is_tight(&self, row: usize) -> bool {
        !self.state.is_basic[self.columns.len() + row]
    }

    /// Fixes a column with `[0, 0]` or `[1, 1]`, or frees it with `[0, 1]`.
    pub fn set_bounds(&mut self, column: usize, bounds: [f64; 2]) {
        self.bounds[column] = bounds;
    }

    /// Appends a row. The next solve starts from the same basis.
    pub fn add_row(&mut self, row: Row) {
        let scale = (-row.largest().log2().floor()).exp2();
        for &(column, value) in &row.terms {
            self.columns[column as usize].push((self.rows.len() as u32, value * scale));
        }
        // Many new rows are cheaper to factorise anew.
        self.updates = self.updates.filter(|&updates| updates < MAX_UPDATES).map(|updates| updates + 1);
        if self.updates.is_some() {
            let state = &mut self.state;
            let basic = row.terms.iter().filter(|term| state.is_basic[term.0 as usize]);
            let entries = basic.map(|&(column, value)| (state.places[column as usize], value * scale));
            self.factor.push_row(self.rows.len() as u32, entries);
            state.basis.push(self.bounds.len() as u32);
        }
        self.rows.push(row);
        self.row_scales.push(scale);
        self.bounds.push([f64::NEG_INFINITY, 0.0]);
        self.state.is_basic.push(true);
        self.state.directions.push(0.0);
        self.state.values.push(0.0);
        self.state.reduced_costs.push(0.0);
        self.state.weights.push(1.0);
    }

    /// Removes the rows that are not to be kept, none of which is tight.
    pub fn retain_rows(&mut self, keep: &[bool]) {
        let count = self.columns.len();
        let state = &mut self.state;
        retain_tail(&mut self.rows, keep);
        retain_tail(&mut state.is_basic, keep);
        for numbers in
            [&mut state.directions, &mut state.values, &mut state.reduced_costs, &mut state.weights]
        {
            retain_tail(numbers, keep);
        }
        retain_tail(&mut self.row_scales, keep);
        self.bounds.truncate(count + self.rows.len());
        self.columns.iter_mut().for_each(Vec::clear);
        for (at, (row, scale)) in self.rows.iter().zip(&self.row_scales).enumerate() {
            for &(column, value) in &row.terms {
                self.columns[column as usize].push((at as u32, value * scale));
            }
        }
        self.updates = None;
    }

    /// Pivots until the optimum, an objective of `cutoff`, the end of the work, or numerical trouble.
    pub fn solve(&mut self, cutoff: f64, meter: &mut impl Meter) {
        if self.updates.is_none() {
            self.refactor(meter);
        }
        debug_assert!(self.factor_fits_basis(), "the updates since the factorisation are wrong");
        self.recompute_values();
        let mut scratch = Scratch::new(self);
        // Far more than any solve needs, unless it cycles.
        for _ in 0..1000 + 20 * self.rows.len() {
            if self.objective() >= cutoff || meter.is_spent() {
                return;
            }
            if self.updates.is_none_or(|updates| updates >= MAX_UPDATES) {
                self.refactor(meter);
                self.recompute_values();
            }
            if !self.pivot(&mut scratch, meter) && self.updates.is_some() {
                return;
            }
        }
    }

    /// Estimates the objective with a column fixed at `value`, by a few pivots that are then undone. The
    /// safe bound comes with it if the estimate reaches `cutoff`.
    pub fn probe(
        &mut self,
        (column, value): (usize, f64),
        pivots: usize,
        cutoff: f64,
        meter: &mut impl Meter,
    ) -> (f64, Option<SafeBound>) {
        if self.updates.is_none_or(|updates| updates > MAX_UPDATES / 3) {
            self.refactor(meter);
            self.recompute_values();
        }
        let before = (self.state.clone(), self.bounds[column], self.updates, self.factor.len());
        self.bounds[column] = [value; 2];
        let mut scratch = Scratch::new(self);
        for _ in 0..pivots {
            if self.objective() >= cutoff || !self.pivot(&mut scratch, meter) {
                break;
            }
        }
        let result = (self.objective(), (self.objective() >= cutoff).then(|| self.safe_bound()));
        (self.state, self.bounds[column], self.updates) = (before.0, before.1, before.2);
        self.factor.truncate(before.3);
        result
    }

    /// Factorises the basis, mending it if it is singular, and recomputes the reduced costs.
    fn refactor(&mut self, meter: &mut impl Meter) {
        let count = self.columns.len();
        let state = &mut self.state;
        let basic: Vec<usize> = (0..count).filter(|&column| state.is_basic[column]).collect();
        let columns: Vec<&Sparse> = basic.iter().map(|&column| &self.columns[column]).collect();
        let tight: Vec<bool> = state.is_basic[count..].iter().map(|basic| !basic).collect();
        state.basis = (count as u32..(count + self.rows.len()) as u32).collect();
        for (&column, row) in basic.iter().zip(self.factor.rebuild(&columns, &tight)) {
            if let Some(row) = row {
                (state.basis[row as usize], state.places[column]) = (column as u32, row);
            }
        }
        state.is_basic.fill(false);
        state.basis.iter().for_each(|&variable| state.is_basic[variable as usize] = true);
        self.updates = Some(0);
        debug_assert!(self.factor_fits_basis());

        let state = &mut self.state;
        let cost = |&variable: &u32| self.costs.get(variable as usize).copied().unwrap_or(0.0);
        let mut prices: Vec<f64> = state.basis.iter().map(cost).collect();
        self.factor.solve_transposed(&mut prices);
        for (at, column) in self.columns.iter().enumerate() {
            state.reduced_costs[at] = self.costs[at] - dot(column, &prices);
        }
        for (reduced_cost, price) in state.reduced_costs[count..].iter_mut().zip(prices) {
            *reduced_cost = -price.max(0.0);
        }
        meter.spend(30 * self.factor.size() + 15 * self.bounds.len());
    }

    /// Whether the basis times what the factor makes of a vector is that vector again, up to rounding.
    fn factor_fits_basis(&self) -> bool {
        let mut rest: Vec<f64> = (0..self.rows.len()).map(|row| 1.0 + (row % 7) as f64).collect();
        let mut solved = rest.clone();
        self.factor.solve(&mut solved);
        for (&variable, value) in self.state.basis.iter().zip(&solved) {
            match self.columns.get(variable as usize) {
                Some(column) => column.iter().for_each(|&(row, entry)| rest[row as usize] -= entry * value),
                None => rest[variable as usize - self.columns.len()] -= value,
            }
        }
        let size: f64 = solved.iter().map(|value| value.abs()).sum();
        rest.iter().all(|error| error.abs() <= 1e-4 * (1.0 + size))
    }

    /// Puts each nonbasic variable at the bound that keeps the basis dual feasible, and solves for the rest.
    fn recompute_values(&mut self) {
        let state = &mut self.state;
        let mut rest: Vec<f64> =
            self.rows.iter().zip(&self.row_scales).map(|(row, scale)| row.right * scale).collect();
        for (variable, &[lower, upper]) in self.bounds.iter().enumerate() {
            if state.is_basic[variable] {
                state.directions[variable] = 0.0;
                continue;
            }
            let cost = state.reduced_costs[variable];
            let stays_up = state.directions[variable] < 0.0 && cost < DUAL_TOLERANCE;
            let is_up = lower.is_infinite() || cost < -DUAL_TOLERANCE || stays_up;
            let (value, direction) = if is_up { (upper, -1.0) } else { (lower, 1.0) };
            state.values[variable] = value;
            state.directions[variable] = if lower == upper { 0.0 } else { direction };
            if value != 0.0 {
                self.columns[variable].iter().for_each(|&(row, entry)| rest[row as usize] -= entry * value);
            }
        }
        self.factor.solve(&mut rest);
        for (&variable, value) in state.basis.iter().zip(rest) {
            state.values[variable as usize] = value;
        }
        state.objective = self.costs.iter().zip(&state.values).map(|(cost, value)| cost * value).sum();
    }
}

/// Keeps or drops each of the last `keep.len()` items.
fn retain_tail<T>(items: &mut Vec<T>, keep: &[bool]) {
    let mut verdicts = std::iter::repeat_n(&true, items.len() - keep.len()).chain(keep);
    items.retain(|_| verdicts.next() == Some(&true));
}
