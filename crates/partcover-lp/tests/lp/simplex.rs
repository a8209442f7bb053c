//! The dual simplex method against the backends, as its columns are fixed and its rows change.

use partcover_lp::simplex::{Meter, Role, Row, Simplex, Status};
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
    let mut simplex = Simplex::new(costs);
    rows.iter().for_each(|row| simplex.add_row(row));
    simplex
}

/// Restarts from the basis at hand, with those of its `rows` that it leans on or that are `kept`.
fn restart(simplex: &mut Simplex, roles: &[Role], rows: &mut Vec<Row>, kept: impl Fn(usize) -> bool) {
    let mut columns = [Status::Nonbasic; COLUMNS];
    simplex.basic_columns().for_each(|(column, weight)| columns[column as usize] = Status::Basic(weight));
    let all = rows.drain(..).enumerate().map(|(at, row)| (at, row, simplex.row_status(at)));
    let left: Vec<_> = all.filter(|(at, _, status)| *status == Status::Nonbasic || kept(*at)).collect();
    simplex.restart(roles, &columns, left.iter().map(|(_, row, status)| (row, *status)));
    rows.extend(left.into_iter().map(|row| row.1));
}

proptest! {
    #[test]
    fn stays_optimal_as_columns_are_fixed(costs in costs(), mut rows in rows(), fixed in btree_map(0..COLUMNS, prop::bool::weighted(0.7), 8)) {
        let (mut simplex, mut bounds, mut roles) = (loaded(&costs, &rows), [[0.0, 1.0]; COLUMNS], [Role::Free; COLUMNS]);
        for (column, is_one) in fixed {
            solve(&mut simplex);
            assert_optimal(&simplex, &costs, &rows, &bounds);
            (bounds[column], roles[column]) = ([f64::from(is_one); 2], Role::Fixed(is_one));
            restart(&mut simplex, &roles, &mut rows, |_| true);
        }
    }

    #[test]
    fn stays_optimal_as_rows_come_and_go(costs in costs(), rows in rows()) {
        let (mut simplex, mut present) = (Simplex::new(&costs), Vec::new());
        for some in rows.chunks(5) {
            some.iter().for_each(|row| simplex.add_row(present.push_mut(row.clone())));
            solve(&mut simplex);
            assert_optimal(&simplex, &costs, &present, &[[0.0, 1.0]; COLUMNS]);
            if some[0].terms.len() % 2 == 0 {
                restart(&mut simplex, &[Role::Free; COLUMNS], &mut present, |row| row % 3 == 0);
            }
        }
    }

    #[test]
    fn columns_that_are_the_same_stay_so(costs in costs(), mut rows in rows(), first in 0..COLUMNS as u32 - 2) {
        let mut roles = [Role::Free; COLUMNS];
        roles[COLUMNS - 2..].fill(Role::SameAs(first));
        let mut simplex = Simplex::new(&costs);
        simplex.restart(&roles, &[Status::Nonbasic; COLUMNS], rows.iter().map(|row| (row, Status::Basic(1.0))));
        solve(&mut simplex);
        for (other, sign) in [(1, 1.0), (1, -1.0), (2, 1.0), (2, -1.0)] {
            rows.push(Row { terms: vec![(first, sign), (COLUMNS as u32 - other, -sign)], right: 0.0 });
        }
        assert_optimal(&simplex, &costs, &rows, &[[0.0, 1.0]; COLUMNS]);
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
