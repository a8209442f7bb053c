//! A sparse dual simplex method for variables from 0 to 1, with rows that come and go.
//!
//! It minimises c·x subject to A x + s = b and s ≤ 0. An optimal basis stays dual feasible when columns are fixed and
//! rows are added, so a node of a search can [restart](Simplex::restart) from that of its parent. Fixed columns then
//! leave the program, and a pivot takes time only for the rest. Pricing is by dual steepest edge (Forrest and
//! Goldfarb), and the ratio test flips bounds.
//!
//! Nothing here has to be accurate: proofs come from [`Simplex::safe_bound`] alone.

mod bound;
mod factor;
mod pivot;
mod reduced;

pub use bound::SafeBound;
use factor::{Factor, dot};
use pivot::Scratch;
use reduced::{Image, Reduced};

const DUAL_TOLERANCE: f64 = 1e-9;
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
}

/// What a column may be from a [restart](Simplex::restart) on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// Anything from 0 to 1.
    Free,
    /// 1 if true, and else 0.
    Fixed(bool),
    /// Equal to an earlier column.
    SameAs(u32),
}

/// Whether a column, or the slack of a row, is in the basis.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Status {
    /// It is at a bound. For a row, this means that the basis leans on it.
    Nonbasic,
    /// It is, with this weight in the pricing. Any positive weight will do.
    Basic(f32),
}

/// A linear program and its current basis.
///
/// Its methods panic on a column or a row that it does not have.
// Variables are numbered with the reduced program's columns first, then the slack of each row.
#[derive(Clone)]
pub struct Simplex {
    program: Reduced,
    bounds: Vec<[f64; 2]>,
    state: State,
    factor: Factor,
    /// Pivots and new rows since the factorisation; `None` when it no longer fits the rows.
    updates: Option<usize>,
    /// Of the given columns, after the last solve.
    values: Vec<f64>,
    scratch: Scratch,
}

/// All that a pivot changes, besides the factor.
#[derive(Clone, Default)]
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
    /// A program with free columns and no rows. The costs are not negative.
    pub fn new(costs: &[f64]) -> Self {
        let (bounds, state, factor, scratch) = Default::default();
        let values = vec![0.0; costs.len()];
        let mut simplex =
            Self { program: Reduced::new(costs), bounds, state, factor, updates: None, values, scratch };
        simplex.restart(&vec![Role::Free; costs.len()], &vec![Status::Nonbasic; costs.len()], []);
        simplex
    }

    /// Starts again with these roles and these rows alone, from the basis that the statuses give.
    ///
    /// Any statuses leave the bounds safe. The next solve reaches the optimum if they give no row a negative price, as
    /// when they were read after a solve, and only columns have been fixed and rows with a basic slack dropped since.
    pub fn restart<'a>(
        &mut self,
        roles: &[Role],
        columns: &[Status],
        rows: impl IntoIterator<Item = (&'a Row, Status)>,
    ) {
        self.program.assign(roles, |column| columns[column] != Status::Nonbasic);
        self.updates = None;
        self.bounds.clear();
        self.state.clear();
        for given in self.program.origins.iter().map(|&given| given as usize) {
            self.bounds.push(match roles[given] {
                Role::Fixed(is_one) => [f64::from(is_one); 2],
                Role::Free | Role::SameAs(_) => [0.0, 1.0],
            });
            self.state.push(columns[given]);
        }
        self.state.places.resize(self.bounds.len(), 0);
        rows.into_iter().for_each(|(row, status)| self.push_row(row, status));
    }

    /// Appends a row. The next solve starts from the same basis.
    pub fn add_row(&mut self, row: &Row) {
        let at = self.row_count();
        self.push_row(row, Status::Basic(1.0));
        // Many new rows are cheaper to factorise anew.
        self.updates = self.updates.filter(|&updates| updates < MAX_UPDATES).map(|updates| updates + 1);
        if self.updates.is_some() {
            let state = &mut self.state;
            let basic = self.program.rows[at].iter().filter(|term| state.is_basic[term.0 as usize]);
            self.factor
                .push_row(at as u32, basic.map(|&(column, value)| (state.places[column as usize], value)));
            state.basis.push(self.bounds.len() as u32 - 1);
        }
    }

    fn push_row(&mut self, row: &Row, status: Status) {
        self.program.add_row(row);
        self.bounds.push([f64::NEG_INFINITY, 0.0]);
        self.state.push(status);
    }

    /// The value of each column after the last solve.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// The objective of the basis, with slightly raised costs: an estimate, never a proof.
    pub fn objective(&self) -> f64 {
        self.state.objective * self.program.cost_unit
    }

    /// The columns that are basic, in ascending order, each with its weight.
    pub fn basic_columns(&self) -> impl Iterator<Item = (u32, f32)> {
        let basic = self.program.origins.iter().enumerate().filter(|&(at, _)| self.state.is_basic[at]);
        basic.map(|(at, &given)| (given, self.state.weights[at] as f32))
    }

    /// The status of a row's slack. Rows are numbered in the order in which they came.
    pub fn row_status(&self, row: usize) -> Status {
        let slack = self.column_count() + row;
        if self.state.is_basic[slack] {
            Status::Basic(self.state.weights[slack] as f32)
        } else {
            Status::Nonbasic
        }
    }

    fn column_count(&self) -> usize {
        self.program.costs.len()
    }

    fn row_count(&self) -> usize {
        self.program.heads.len()
    }

    /// Pivots until the optimum, an objective of `cutoff`, the end of the work, or numerical trouble.
    pub fn solve(&mut self, cutoff: f64, meter: &mut impl Meter) {
        self.program.update_columns();
        if self.updates.is_none() {
            self.refactor(meter);
        }
        debug_assert!(self.factor_fits_basis(), "the updates since the factorisation are wrong");
        self.recompute_values(meter);
        // Far more than any solve needs, unless it cycles.
        for _ in 0..1000 + 20 * self.row_count() {
            if self.objective() >= cutoff || meter.is_spent() {
                break;
            }
            if self.updates.is_none_or(|updates| updates >= MAX_UPDATES) {
                self.refactor(meter);
                self.recompute_values(meter);
            }
            if !self.pivot(meter) && self.updates.is_some() {
                break;
            }
        }
        for (value, &image) in self.values.iter_mut().zip(&self.program.images) {
            *value = match image {
                Image::Constant(is_one) => f64::from(is_one),
                Image::Column(column) => self.state.values[column as usize],
            };
        }
    }

    /// Right after a solve, estimates the objective with a basic column fixed at `value`, by a few pivots that are then
    /// undone. The safe bound comes with it if the estimate reaches `cutoff`.
    pub fn probe(
        &mut self,
        (column, value): (usize, f64),
        pivots: usize,
        cutoff: f64,
        meter: &mut impl Meter,
    ) -> (f64, Option<SafeBound>) {
        let Image::Column(column) = self.program.images[column] else { return (self.objective(), None) };
        let column = column as usize;
        if self.updates.is_none_or(|updates| updates > MAX_UPDATES / 3) {
            self.refactor(meter);
            self.recompute_values(meter);
        }
        let before = (self.state.clone(), self.bounds[column], self.updates, self.factor.len());
        self.bounds[column] = [value; 2];
        for _ in 0..pivots {
            if self.objective() >= cutoff || !self.pivot(meter) {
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
        let (count, program, state) = (self.column_count(), &self.program, &mut self.state);
        let basic: Vec<usize> = (0..count).filter(|&column| state.is_basic[column]).collect();
        let columns: Vec<_> = basic.iter().map(|&column| &program.columns[column]).collect();
        let tight: Vec<bool> = state.is_basic[count..].iter().map(|basic| !basic).collect();
        state.basis.splice(.., count as u32..state.is_basic.len() as u32);
        for (&column, row) in basic.iter().zip(self.factor.rebuild(&columns, &tight)) {
            if let Some(row) = row {
                (self.state.basis[row as usize], self.state.places[column]) = (column as u32, row);
            }
        }
        let state = &mut self.state;
        state.is_basic.fill(false);
        state.basis.iter().for_each(|&variable| state.is_basic[variable as usize] = true);
        self.updates = Some(0);
        debug_assert!(self.factor_fits_basis());

        let Self { program, state, .. } = self;
        let cost = |&variable: &u32| program.costs.get(variable as usize).map_or(0.0, |cost| cost.working);
        let mut prices: Vec<f64> = state.basis.iter().map(cost).collect();
        self.factor.solve_transposed(&mut prices);
        for (column, cost) in program.costs.iter().enumerate() {
            state.reduced_costs[column] = cost.working - dot(&program.columns[column], &prices);
        }
        for (reduced_cost, price) in state.reduced_costs[count..].iter_mut().zip(prices) {
            *reduced_cost = -price.max(0.0);
        }
        meter.spend(30 * self.factor.size() + 15 * self.bounds.len());
    }

    /// Whether the basis times what the factor makes of a vector is that vector again, up to rounding.
    fn factor_fits_basis(&self) -> bool {
        let mut rest: Vec<f64> = (0..self.row_count()).map(|row| 1.0 + (row % 7) as f64).collect();
        let mut solved = rest.clone();
        self.factor.solve::<1>(solved.as_chunks_mut().0);
        for (variable, value) in self.state.basis.iter().map(|&variable| variable as usize).zip(&solved) {
            match variable.checked_sub(self.column_count()) {
                None => self.program.columns[variable]
                    .iter()
                    .for_each(|&(row, entry)| rest[row as usize] -= entry * value),
                Some(row) => rest[row] -= value,
            }
        }
        let size: f64 = solved.iter().map(|value| value.abs()).sum();
        rest.iter().all(|error| error.abs() <= 1e-4 * (1.0 + size))
    }

    /// Puts each nonbasic variable at the bound that keeps the basis dual feasible, and solves for the rest.
    fn recompute_values(&mut self, meter: &mut impl Meter) {
        let Self { program, state, .. } = self;
        let mut rest: Vec<f64> = program.heads.iter().map(|head| head.right).collect();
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
                program.columns[variable]
                    .iter()
                    .for_each(|&(row, entry)| rest[row as usize] -= entry * value);
            }
        }
        self.factor.solve::<1>(rest.as_chunks_mut().0);
        for (&variable, value) in state.basis.iter().zip(rest) {
            state.values[variable as usize] = value;
        }
        let costs = program.costs.iter().zip(&state.values).map(|(cost, value)| cost.working * value);
        state.objective = program.paid.working + costs.sum::<f64>();
        meter.spend(2 * self.factor.size() + 5 * program.rows.entries.len() + 8 * self.bounds.len());
    }
}

impl State {
    fn clear(&mut self) {
        self.is_basic.clear();
        for numbers in [&mut self.directions, &mut self.values, &mut self.reduced_costs, &mut self.weights] {
            numbers.clear();
        }
    }

    /// One more variable.
    fn push(&mut self, status: Status) {
        self.is_basic.push(status != Status::Nonbasic);
        self.weights.push(match status {
            Status::Basic(weight) => weight.into(),
            Status::Nonbasic => 1.0,
        });
        for numbers in [&mut self.directions, &mut self.values, &mut self.reduced_costs] {
            numbers.push(0.0);
        }
    }
}
