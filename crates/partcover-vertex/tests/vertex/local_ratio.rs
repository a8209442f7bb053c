//! The local-ratio 2-approximation, against enumeration.

use std::time::Duration;

use partcover_graph::{Limits, MAX_TOTAL};
use partcover_vertex::{Algorithm, Error, Options, Solution, solve};

use crate::cases::Case;

fn local_ratio(case: &Case, limits: Limits) -> Result<Solution, Error> {
    let mut options = Options::default();
    (options.algorithm, options.limits) = (Algorithm::LocalRatio, limits);
    solve(&case.instance(), &options).inspect(|solution| case.check(solution))
}

#[test]
fn is_within_twice_a_bound_that_never_passes_the_optimum() {
    for seed in 0..3000 {
        let case = Case::random(seed, 10, 1);
        let solution = local_ratio(&case, Limits::default()).unwrap();
        assert!(solution.bound <= case.optimum() && solution.cost <= 2 * solution.bound, "seed {seed}");
    }
}

#[test]
fn passes_over_a_hub_that_offers_more_than_is_needed() {
    let case = Case::new(&[10, 99, 1, 99], &[(0, 1, 1000, 0), (2, 3, 1, 0)], &[1]);
    let solution = local_ratio(&case, Limits::default()).unwrap();
    assert_eq!((solution.cost, solution.bound), (1, 1));
}

#[test]
fn takes_the_largest_amounts() {
    let half = MAX_TOTAL / 2;
    let case = Case::new(&[half, half - 1, 1], &[(0, 1, 1, 0), (2, 2, MAX_TOTAL - 1, 0)], &[MAX_TOTAL]);
    let solution = local_ratio(&case, Limits::default()).unwrap();
    assert_eq!((solution.cost, solution.bound), (half, half));
}

#[test]
fn counts_only_groups_with_a_quota() {
    let edges = [(0, 1, 5, 0), (2, 3, 1, 1)];
    let one = Case::new(&[1, 1, 3, 4], &edges, &[0, 1]);
    assert_eq!(local_ratio(&one, Limits::default()).unwrap().cost, 3);
    assert_eq!(local_ratio(&one, Limits::default().with_time(Duration::ZERO)).unwrap().covered, [0, 1]);
    let two = Case::new(&[1; 4], &edges, &[1, 1]);
    assert_eq!(local_ratio(&two, Limits::default()), Err(Error::NotOneGroup { groups: 2 }));
}
