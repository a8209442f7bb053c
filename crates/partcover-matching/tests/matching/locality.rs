//! Large meshes, which are solved under other numbers than the caller's, and in regions.

use std::sync::atomic::{AtomicU32, Ordering};

use partcover_matching::{Error, Options, find_barrier, solve, verify, verify_barrier};
use rand::RngExt;

use crate::case::{Case, pick, seeds};

#[test]
fn certificates_and_hints_are_in_the_callers_numbers() {
    for (index, mut random) in seeds(4).enumerate() {
        cov_mark::check!(renumbered);
        let mut case = Case::mesh(&mut random, 96, if index % 4 < 2 { 900..1_000 } else { 1..4 });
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
    let mut case = Case::mesh(&mut seeds(1).next().unwrap(), 96, 1..1_000);
    // Vertices 7 and 9 both depend on vertex 5.
    for edge in case.edges.iter_mut().filter(|edge| [7, 9].iter().any(|v| [edge.u, edge.v].contains(v))) {
        (edge.u, edge.v) = (if [edge.u, edge.v].contains(&7) { 7 } else { 9 }, 5);
    }
    (case.min[7], case.min[9]) = (1, 1);
    assert_eq!(case.solve(), Err(Error::Infeasible { vertices: vec![7, 9] }));
    let barrier = find_barrier(&case.problem(), &Options::default()).unwrap().unwrap();
    assert_eq!(verify_barrier(&case.problem(), &barrier), Ok(1));
}

#[test]
fn regions_fuse_into_a_proven_optimum() {
    for mut random in seeds(24) {
        cov_mark::check!(settled_in_regions);
        let weights =
            pick(&mut random, &[(0, 2), (1, 4), (-50, 50), (900, 1_000), (1, 1 << 25), (1, 1 << 50)]);
        let mut case = Case::mesh(&mut random, 92, weights.0..weights.1);
        case.vary_goal(&mut random);
        case.solve().unwrap();
    }
}

#[test]
fn a_run_cancelled_in_its_regions_is_feasible_and_its_bound_holds() {
    let case = Case::mesh(&mut seeds(1).next().unwrap(), 128, 900..1_000);
    let optimum = case.solve().unwrap().weight;
    for patience in [0, 3, 8] {
        let polls = AtomicU32::new(0);
        // It says so only once, so the other region runs to its end.
        let cancel = || polls.fetch_add(1, Ordering::Relaxed) == patience;
        let mut options = Options::default();
        options.cancel = Some(&cancel);
        let matching = solve(&case.problem(), &options).unwrap();
        let verified = verify(&case.problem(), &matching.edges, Some(&matching.certificate)).unwrap();
        assert_eq!(verified.bound, Some(matching.bound));
        assert!(matching.cancelled && matching.weight < optimum && optimum <= matching.bound);
    }
}
