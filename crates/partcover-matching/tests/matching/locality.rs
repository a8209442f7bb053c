//! Large meshes, which are solved under other numbers than the caller's.

use partcover_matching::{Error, Options, find_barrier, verify_barrier};
use rand::RngExt;
use rand::seq::SliceRandom;

use crate::case::{Case, Random, seeds};

/// A grid with one diagonal in each square, numbered at random.
fn mesh(random: &mut Random, weights: std::ops::Range<i64>) -> Case {
    const SIDE: usize = 184;
    let mut ids: Vec<u32> = (0..(SIDE * SIDE) as u32).collect();
    ids.shuffle(random);
    let steps = (0..SIDE * SIDE).flat_map(|at| [(at, 1, 0), (at, 0, 1), (at, 1, 1)]);
    let inside = steps.filter(|(at, right, down)| at % SIDE + right < SIDE && at / SIDE + down < SIDE);
    let edge =
        |(at, right, down)| (ids[at], ids[at + right + SIDE * down], random.random_range(weights.clone()));
    Case::plain(SIDE * SIDE, inside.map(edge).collect::<Vec<_>>())
}

#[test]
fn certificates_and_hints_are_in_the_callers_numbers() {
    for (index, mut random) in seeds(4).enumerate() {
        cov_mark::check!(renumbered);
        let mut case = mesh(&mut random, if index % 4 < 2 { 900..1_000 } else { 1..4 });
        if index % 2 == 0 {
            case.min.fill(1);
        } else {
            case.max.fill_with(|| random.random_range(1..4));
            case.min.iter_mut().step_by(5).for_each(|min| *min = 1);
        }
        let cold = case.solve().unwrap();
        let prices: Vec<_> = (0..).zip(cold.certificate.prices_x2).collect();
        let mut options = Options::default();
        (options.start_prices_x2, options.start_edges) = (&prices, &cold.edges);
        let warm = case.solve_with(&options).unwrap();
        assert!(warm.weight == cold.weight && warm.work.augmentations < cold.work.augmentations / 2);
    }
}

#[test]
fn an_impasse_is_in_the_callers_numbers() {
    cov_mark::check!(renumbered);
    let mut case = mesh(&mut seeds(1).next().unwrap(), 1..1_000);
    // Vertices 7 and 9 both depend on vertex 5.
    for edge in case.edges.iter_mut().filter(|edge| [7, 9].iter().any(|v| [edge.u, edge.v].contains(v))) {
        (edge.u, edge.v) = (if [edge.u, edge.v].contains(&7) { 7 } else { 9 }, 5);
    }
    (case.min[7], case.min[9]) = (1, 1);
    assert_eq!(case.solve(), Err(Error::Infeasible { vertices: vec![7, 9] }));
    let barrier = find_barrier(&case.problem(), &Options::default()).unwrap().unwrap();
    assert_eq!(verify_barrier(&case.problem(), &barrier), Ok(1));
}
