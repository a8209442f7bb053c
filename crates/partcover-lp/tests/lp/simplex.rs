//! The dual simplex method against the backends, as its bounds and rows change.

use partcover_lp::simplex::{Meter, Row, Simplex};
use partcover_lp::{Backend, Model, Outcome, Relation, Sense};
use proptest::collection::{btree_map, vec};
use proptest::prelude::*;

const COLUMNS: usize = 14;

/// The work that is left.
struct Allowance(usize);

impl Meter for Allowance {
    fn spend(&mut self, work: usize) {
        self.0 = self.0.saturating_sub(work);
    }

    fn is_spent(&self) -> bool {
        self.0 == 0
    }
}

fn solve(simplex: &mut Simplex) {
    simplex.solve(f64::INFINITY, &mut Allowance(usize::MAX));
}

/// The optimum that all backends of this build agree on, or `None` if there is no feasible point.
fn optimum(costs: &[f64], rows: &[Row], bounds: &[[f64; 2]]) -> Option<f64> {
    let mut model = Model::new(Sense::Minimize);
    let columns: Vec<_> =
        costs.iter().zip(bounds).map(|(&cost, &[low, high])| model.add_variable(cost, low..=high)).collect();
    for Row { terms, right } in rows {
        model.add_row(
            terms.iter().map(|&(at, factor)| (columns[at as usize], factor)),
            Relation::AtLeast,
            *right,
        );
    }
    let built = Backend::ALL.iter().filter(|backend| backend.available().is_ok());
    let optima = built.map(|backend| match backend.load(&model).unwrap().solve(None).unwrap() {
        Outcome::Optimal(point) => Some(point.objective),
        _ => None,
    });
    optima.reduce(|one, other| {
        assert!((one.unwrap_or(-1.0) - other.unwrap_or(-1.0)).abs() < 1e-5);
        one
    })?
}

#[track_caller]
fn assert_optimal(simplex: &Simplex, costs: &[f64], rows: &[Row], bounds: &[[f64; 2]]) {
    let Some(optimum) = optimum(costs, rows, bounds) else { return };
    let (x, bound) = (simplex.values(), simplex.safe_bound().value);
    assert!(rows.iter().all(|row| row.violation(x) < 1e-5));
    assert!(x.iter().zip(bounds).all(|(x, [low, high])| (low - 1e-6..high + 1e-6).contains(x)));
    let cost: f64 = costs.iter().zip(x).map(|(cost, x)| cost * x).sum();
    // A nearly singular basis magnifies the tolerances. That may weaken the bound, and never makes it false.
    assert!((cost - optimum).abs() < 1e-2, "{cost} for {optimum}");
    assert!((optimum - 1e-2..optimum + 1e-7).contains(&bound), "{bound} for {optimum}");
}

fn costs() -> impl Strategy<Value = Vec<f64>> {
    vec((0..30).prop_map(f64::from), COLUMNS)
}

/// Rows that the point of all ones meets.
fn rows() -> impl Strategy<Value = Vec<Row>> {
    let factor = prop_oneof![3 => 1..2, 3 => 1..40, 1 => -9..0].prop_map(f64::from);
    let row = (btree_map(0..COLUMNS as u32, factor, 1..7), 0.1..0.8).prop_map(|(terms, share): (_, f64)| {
        let sum: f64 = terms.values().sum();
        Row { terms: terms.into_iter().collect(), right: (sum * share).ceil().min(sum) }
    });
    vec(row, 1..40)
}

fn loaded(costs: &[f64], rows: &[Row]) -> Simplex {
    let mut simplex = Simplex::new(costs.to_vec());
    rows.iter().for_each(|row| simplex.add_row(row.clone()));
    simplex
}

proptest! {
    #[test]
    fn stays_optimal_as_bounds_change(costs in costs(), rows in rows(), changes in vec((0..COLUMNS, 0..3usize), 12)) {
        let (mut simplex, mut bounds) = (loaded(&costs, &rows), [[0.0, 1.0]; COLUMNS]);
        for (column, kind) in changes {
            solve(&mut simplex);
            assert_optimal(&simplex, &costs, &rows, &bounds);
            bounds[column] = [[0.0, 0.0], [1.0, 1.0], [0.0, 1.0]][kind];
            simplex.set_bounds(column, bounds[column]);
        }
    }

    #[test]
    fn stays_optimal_as_rows_come_and_go(costs in costs(), rows in rows()) {
        let mut simplex = Simplex::new(costs.clone());
        for some in rows.chunks(5) {
            some.iter().for_each(|row| simplex.add_row(row.clone()));
            solve(&mut simplex);
            assert_optimal(&simplex, &costs, simplex.rows(), &[[0.0, 1.0]; COLUMNS]);
            let keep: Vec<bool> = (0..simplex.rows().len()).map(|row| simplex.is_tight(row) || row % 3 == 0).collect();
            simplex.retain_rows(&keep);
        }
    }

    #[test]
    fn a_bound_is_safe_wherever_the_solve_stops(costs in costs(), rows in rows(), work in 0..8000usize) {
        let (mut simplex, free) = (loaded(&costs, &rows), [[0.0, 1.0]; COLUMNS]);
        simplex.solve(f64::INFINITY, &mut Allowance(work));
        let safe = simplex.safe_bound();
        for (column, &reduced_cost) in safe.reduced_costs.iter().enumerate() {
            let mut bounds = free;
            bounds[column] = [f64::from(reduced_cost > 0.0); 2];
            let forced = optimum(&costs, &rows, &bounds).unwrap_or(f64::INFINITY);
            prop_assert!(safe.value + reduced_cost.abs() <= forced + 1e-7);
        }
    }

    #[test]
    fn a_probe_proves_no_more_than_a_solve_and_leaves_no_trace(costs in costs(), rows in rows(), column in 0..COLUMNS) {
        let (mut simplex, mut bounds) = (loaded(&costs, &rows), [[0.0, 1.0]; COLUMNS]);
        solve(&mut simplex);
        let cutoff = simplex.objective() + 0.5;
        let (_, proven) = simplex.probe((column, 0.0), 50, cutoff, &mut Allowance(usize::MAX));
        assert_optimal(&simplex, &costs, &rows, &bounds);
        bounds[column] = [0.0; 2];
        prop_assert!(proven.map_or(0.0, |bound| bound.value) <= optimum(&costs, &rows, &bounds).unwrap_or(f64::INFINITY) + 1e-7);
    }
}
