//! Malformed problems, and the edge of the stated range.

use partcover_matching::{Edge, Error, Fault, Options, Problem, solve, verify};

use crate::case::Case;

const EDGES: &[Edge] = &[Edge::new(0, 1, 1)];

/// The error, which solving and verifying must agree on.
fn refusal(problem: Problem<'_>) -> Error {
    let error = solve(&problem, &Options::default()).unwrap_err();
    assert_eq!(verify(&problem, &[], None), Err(Fault::Problem(error.clone())));
    error
}

#[test]
fn lists_of_the_wrong_length_are_named() {
    let problem = Problem::new(2, EDGES);
    assert_eq!(
        refusal(problem.max_degrees(&[1])),
        Error::Length { list: "max_degrees", expected: 2, found: 1 }
    );
    assert_eq!(
        refusal(problem.min_degrees(&[])),
        Error::Length { list: "min_degrees", expected: 2, found: 0 }
    );
    assert_eq!(
        refusal(problem.capacities(&[1, 1])),
        Error::Length { list: "capacities", expected: 1, found: 2 }
    );
}

#[test]
fn an_unknown_vertex_is_named() {
    assert_eq!(refusal(Problem::new(1, EDGES)), Error::VertexOutOfRange { edge: 0, vertex: 1 });
}

#[test]
fn crossed_degree_bounds_are_named() {
    let problem = Problem::new(2, EDGES).min_degrees(&[0, 2]);
    assert_eq!(refusal(problem), Error::DegreeBounds { vertex: 1, min: 2, max: 1 });
}

#[test]
fn sizes_past_the_range_are_refused() {
    assert!(matches!(refusal(Problem::new(usize::MAX, EDGES)), Error::TooLarge { .. }));
    let problem = Problem::new(2, EDGES).max_degrees(&[u64::MAX; 2]).capacities(&[(1 << 61) + 1]);
    assert!(matches!(refusal(problem), Error::TooLarge { limit, .. } if limit == 1 << 61));
}

#[test]
fn the_largest_weight_and_capacity_work_together() {
    for (v, max_cardinality) in [(0, false), (1, false), (1, true)] {
        let mut case = Case::plain(2, [(0, v, i64::MIN)]);
        (case.max, case.capacities) = (vec![u64::MAX; 2], vec![1 << 61]);
        (case.minimize, case.max_cardinality) = (true, max_cardinality);
        assert_eq!(case.solve().unwrap().weight, -1 << 124);
    }
}

#[test]
fn an_unlimited_degree_cannot_be_met_exactly() {
    let problem = Problem::new(2, EDGES).max_degrees(&[u64::MAX, 1]).perfect(true);
    assert_eq!(solve(&problem, &Options::default()), Err(Error::Infeasible { vertices: vec![0] }));
}
