//! Floating-point weights.

use partcover_matching::{Edge, Error, FloatMatching, Options, Problem, solve_f64};
use rand::RngExt;

use crate::case::{Case, seeds};

fn path(weights: &[f64], max_cardinality: bool) -> Result<FloatMatching, Error> {
    let edges: Vec<_> = (0..).zip(weights).map(|(v, &weight)| Edge::new(v, v + 1, weight)).collect();
    solve_f64(&Problem::new(weights.len() + 1, &edges).max_cardinality(max_cardinality), &Options::default())
}

fn chosen(weights: &[f64]) -> Vec<u32> {
    path(weights, false).unwrap().edges.iter().map(|used| used.edge).collect()
}

#[test]
fn a_tenth_and_two_tenths_are_compared_as_the_floats_they_are() {
    assert_eq!(chosen(&[0.1, 0.3, 0.2]), [0, 2]);
    assert_eq!(chosen(&[0.1, 0.3f64.next_up(), 0.2]), [1]);
    assert_eq!(path(&[0.1, 0.3, 0.2], false).unwrap().error, 0.0);
}

#[test]
fn every_magnitude_works() {
    for scale in [f64::from_bits(1), f64::MIN_POSITIVE, 1e-300, 1.0, 1e300, f64::MAX / 8.0] {
        assert_eq!(chosen(&[2.0, 5.0, 4.0].map(|weight| weight * scale)), [0, 2]);
    }
    assert!(chosen(&[0.0, -0.0, -1.0]).is_empty());
    assert!(chosen(&[]).is_empty());
}

#[test]
fn a_weight_lost_to_rounding_is_within_the_stated_error() {
    let matching = path(&[1e20, 0.0, 1.0], false).unwrap();
    assert_eq!(matching.edges.len(), 1);
    assert!((1.0..1e20 / 2f64.powi(53)).contains(&matching.error));
    assert_eq!(path(&[1e20, 0.0, 1.0], true).unwrap().edges.len(), 2);
}

#[test]
fn weights_that_are_not_finite_are_named() {
    for weight in [f64::NAN, f64::INFINITY, f64::NEG_INFINITY] {
        assert_eq!(path(&[1.0, weight], false), Err(Error::NotFinite { edge: 1 }));
    }
}

#[test]
fn the_stated_error_covers_the_distance_from_the_exact_optimum() {
    for mut random in seeds(300) {
        let mut case = Case::random(&mut random, 20, 50, 3);
        for edge in &mut case.edges {
            edge.weight = random.random_range(-(1 << 20)..1 << 20) << random.random_range(0..43);
        }
        let edges: Vec<_> =
            case.edges.iter().map(|edge| Edge::new(edge.u, edge.v, edge.weight as f64)).collect();
        let matching = solve_f64(&case.problem_on(&edges), &Options::default()).unwrap();
        let exact = partcover_matching::verify(&case.problem(), &matching.edges, None).unwrap().weight;
        assert!((case.solve().unwrap().weight - exact).abs() as f64 <= matching.error);
    }
}
