//! What every backend must do. Each test runs on all the backends of the build.

use std::time::Duration;

use partcover_lp::{Backend, Error, Model, Outcome, Point, Relation, Sense, VariableId};
use proptest::prelude::*;

const INFINITY: f64 = f64::INFINITY;

fn backends() -> impl Iterator<Item = Backend> {
    Backend::ALL.iter().copied().filter(|backend| backend.available().is_ok())
}

#[track_caller]
fn optimum(outcome: Result<Outcome, Error>) -> Point {
    match outcome {
        Ok(Outcome::Optimal(point)) => point,
        other => panic!("expected an optimum, got {other:?}"),
    }
}

#[track_caller]
fn assert_near(found: f64, expected: f64) {
    assert!((found - expected).abs() <= 1e-6 * expected.abs().max(1.0), "{found} is not {expected}");
}

/// The LP of a partial vertex cover, and its vertex variables.
fn cover(costs: &[f64], edges: &[(usize, usize, f64)], quota: f64) -> (Model, Vec<VariableId>) {
    let mut model = Model::new(Sense::Minimize);
    let vertices: Vec<_> = costs.iter().map(|&cost| model.add_integer(cost, 0.0..=1.0)).collect();
    let mut covered = Vec::new();
    for &(u, v, profit) in edges {
        let edge = model.add_variable(0.0, 0.0..=1.0);
        model.add_row([(vertices[u], 1.0), (vertices[v], 1.0), (edge, -1.0)], Relation::AtLeast, 0.0);
        covered.push((edge, profit));
    }
    model.add_row(covered, Relation::AtLeast, quota);
    (model, vertices)
}

#[test]
fn maximises_and_prices_rows_of_every_kind() {
    let mut model = Model::new(Sense::Maximize);
    let x = model.add_variable(3000.0, 0.0..=INFINITY);
    let y = model.add_variable(2000.0, -INFINITY..=INFINITY);
    model.add_row([(x, 100.0), (y, 100.0)], Relation::AtMost, 400.0);
    model.add_row([(x, 1.0), (y, -1.0)], Relation::Equal, 2.0);
    model.add_row([(y, 1.0)], Relation::AtLeast, -5.0);
    for backend in backends() {
        let mut solver = backend.load(&model).unwrap();
        let point = optimum(solver.solve(None));
        assert_near(point.objective, 11000.0);
        assert_near(point.values[x.index()], 3.0);
        assert_eq!(solver.duals().is_some(), backend == Backend::Highs);
        if let Some(duals) = solver.duals() {
            let duals = duals.row_duals().unwrap();
            (0..3).for_each(|row| assert_near(duals[row], [25.0, 500.0, 0.0][row]));
        }
    }
}

#[test]
fn tells_infeasible_from_unbounded() {
    for backend in backends() {
        let mut model = Model::new(Sense::Maximize);
        model.add_variable(1.0, 0.0..=INFINITY);
        let y = model.add_variable(0.0, 0.0..=1.0);
        assert_eq!(backend.load(&model).unwrap().solve(None), Ok(Outcome::Unbounded));
        model.add_row([(y, 1.0)], Relation::AtLeast, 2.0);
        assert_eq!(backend.load(&model).unwrap().solve(None), Ok(Outcome::Infeasible));
    }
}

#[test]
fn an_integer_variable_is_not_silently_held_to_32_bits() {
    for backend in backends() {
        let solve = |lower: f64, cap: Option<f64>| {
            let mut model = Model::new(Sense::Maximize);
            let x = model.add_integer(1.0, lower..=INFINITY);
            cap.map(|cap| model.add_row([(x, 2.0)], Relation::AtMost, cap));
            backend.solve_integer(&model, None)
        };
        assert_eq!(solve(0.0, None), Ok(Outcome::Unbounded), "{backend}");
        assert_near(optimum(solve(-INFINITY, Some(7.0))).objective, 3.0);
        for lower in [0.0, 3e9] {
            match solve(lower, Some(2e10)) {
                Err(Error::Failed { backend: Backend::Microlp, reason }) => {
                    assert!(reason.contains("32 bits"))
                }
                outcome => assert_near(optimum(outcome).objective, 1e10),
            }
        }
    }
}

#[test]
fn solves_a_model_with_no_variables() {
    for backend in backends() {
        let mut model = Model::new(Sense::Minimize);
        assert_eq!(optimum(backend.load(&model).unwrap().solve(None)).objective, 0.0);
        model.add_row([], Relation::AtLeast, 1.0);
        assert_eq!(backend.load(&model).unwrap().solve(None), Ok(Outcome::Infeasible));
    }
}

#[test]
fn adds_up_a_variable_named_twice() {
    let (model, _) = cover(&[6.0], &[(0, 0, 1.0)], 1.0);
    for backend in backends() {
        assert_near(optimum(backend.load(&model).unwrap().solve(None)).objective, 3.0);
    }
}

#[test]
fn solves_the_cover_that_minilp_calls_infeasible() {
    let (model, _) =
        cover(&[14.0, 68622.0, 170.0], &[(0, 2, 2225.0), (0, 2, 213504.0), (1, 2, 1.0)], 215730.0);
    for backend in backends() {
        assert_near(optimum(backend.load(&model).unwrap().solve(None)).objective, 170.0);
    }
}

#[test]
fn takes_any_bounds_and_recovers_from_infeasible_ones() {
    let (model, ends) = cover(&[1.0, 3.0], &[(0, 1, 1.0)], 1.0);
    for backend in backends() {
        let mut solver = backend.load(&model).unwrap();
        solver.set_bounds(ends[0], 0.0..=0.0).unwrap();
        assert_near(optimum(solver.solve(None)).objective, 3.0);
        solver.set_bounds(ends[1], 0.0..=0.0).unwrap();
        assert_eq!(solver.solve(None), Ok(Outcome::Infeasible));
        solver.set_bounds(ends[0], 2.0..=5.0).unwrap();
        assert_near(optimum(solver.solve(None)).objective, 2.0);
        assert_eq!(solver.set_bounds(ends[0], 1.0..=0.0), Err(Error::BadVariable { variable: 0 }));
    }
}

#[test]
fn reports_a_time_limit_and_then_goes_on() {
    let costs: Vec<f64> = (0..101).map(|v| f64::from(1 + v * 37 % 11)).collect();
    let edges: Vec<_> =
        (0..400).map(|e| (e % 101, (e * e + e / 101 + 1) % 101, (1 + e % 7) as f64)).collect();
    let (model, _) = cover(&costs, &edges, 1400.0);
    for backend in backends() {
        let mut solver = backend.load(&model).unwrap();
        assert!(matches!(solver.solve(Some(Duration::ZERO)), Ok(Outcome::TimeLimit(_))), "{backend}");
        let fresh = optimum(backend.load(&model).unwrap().solve(Some(Duration::MAX)));
        assert_near(optimum(solver.solve(None)).objective, fresh.objective);
    }
}

#[test]
fn refuses_bad_numbers_and_foreign_variables() {
    let (_, foreign) = cover(&[1.0, 1.0], &[], 0.0);
    let refusal = |cost: f64, variable: VariableId, factor: f64| {
        let mut model = Model::new(Sense::Minimize);
        model.add_variable(cost, 0.0..=1.0);
        model.add_row([(variable, factor)], Relation::Equal, 0.0);
        Backend::Microlp.load(&model).err()
    };
    assert_eq!(refusal(f64::NAN, foreign[0], 1.0), Some(Error::BadVariable { variable: 0 }));
    assert_eq!(refusal(1.0, foreign[0], INFINITY), Some(Error::BadRow { row: 0 }));
    assert_eq!(refusal(1.0, foreign[1], 1.0), Some(Error::UnknownVariable { variable: 1 }));
}

#[test]
fn names_backends_and_says_how_to_get_highs() {
    assert_eq!("HiGHS".parse(), Ok(Backend::Highs));
    assert_eq!("glpk".parse::<Backend>(), Err(Error::UnknownBackend("glpk".into())));
    let refusal = Backend::Highs.load(&Model::new(Sense::Minimize)).err();
    assert_eq!(refusal, Backend::Highs.available().err());
    assert_eq!(
        refusal.is_some_and(|error| error.to_string().contains("--features highs")),
        !cfg!(feature = "highs")
    );
}

fn amount() -> impl Strategy<Value = f64> {
    prop_oneof![1..10u32, 1..1_000_000u32].prop_map(f64::from)
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(100))]

    #[test]
    fn a_knapsack_optimum_is_basic_and_greedy(items in prop::collection::vec((1..4u8, 1..4u8), 1..20), share in 0.0..1.0) {
        let mut items: Vec<_> = items.into_iter().map(|(cost, size)| (f64::from(cost), f64::from(size))).collect();
        let mut need = share * items.iter().map(|item| item.1).sum::<f64>();
        let mut model = Model::new(Sense::Minimize);
        let terms: Vec<_> = items.iter().map(|&(cost, size)| (model.add_variable(cost, 0.0..=1.0), size)).collect();
        model.add_row(terms, Relation::AtLeast, need);
        items.sort_by(|a, b| (a.0 / a.1).total_cmp(&(b.0 / b.1)));
        let mut greedy = 0.0;
        for (cost, size) in items {
            greedy += cost * (need / size).clamp(0.0, 1.0);
            need -= size;
        }
        for backend in backends() {
            let point = optimum(backend.load(&model).unwrap().solve(None));
            assert_near(point.objective, greedy);
            prop_assert!(point.values.iter().filter(|value| (1e-9..1.0 - 1e-9).contains(*value)).count() <= 1);
        }
    }

    #[test]
    fn warm_solves_agree_with_cold_ones(
        costs in prop::collection::vec(amount(), 6),
        edges in prop::collection::vec((0..6usize, 0..6usize, amount()), 1..12),
        edits in prop::collection::vec((0..6usize, 0..3usize), 1..12),
    ) {
        let (model, vertices) = cover(&costs, &edges, 0.7 * edges.iter().map(|edge| edge.2).sum::<f64>());
        for backend in backends() {
            let mut warm = backend.load(&model).unwrap();
            for done in 1..=edits.len() {
                let mut cold = backend.load(&model).unwrap();
                for &(vertex, kind) in &edits[..done] {
                    for solver in [&mut warm, &mut cold] {
                        solver.set_bounds(vertices[vertex], [0.0..=0.0, 1.0..=1.0, 0.0..=1.0][kind].clone()).unwrap();
                    }
                }
                match (warm.solve(None).unwrap(), cold.solve(None).unwrap()) {
                    (Outcome::Optimal(warm), Outcome::Optimal(cold)) => assert_near(warm.objective, cold.objective),
                    (warm, cold) => prop_assert_eq!(warm, cold),
                }
            }
        }
    }

    #[test]
    fn integer_optima_agree_with_enumeration(
        costs in prop::collection::vec(amount(), 6),
        edges in prop::collection::vec((0..6usize, 0..6usize, (1..100u8).prop_map(f64::from)), 1..12),
    ) {
        let quota = (0.7 * edges.iter().map(|edge| edge.2).sum::<f64>()).ceil();
        let covered = |set: u32| edges.iter().filter(|e| set & (1 << e.0 | 1 << e.1) != 0).map(|e| e.2).sum::<f64>();
        let cost = |set: u32| (0..6).filter(|v| set >> v & 1 == 1).map(|v| costs[v]).sum::<f64>();
        let best = (0..64).filter(|&set| covered(set) >= quota).map(cost).fold(INFINITY, f64::min);
        for backend in backends() {
            assert_near(optimum(backend.solve_integer(&cover(&costs, &edges, quota).0, None)).objective, best);
        }
    }
}
