//! Large plain matchings without geometry, which start from estimated prices.

use partcover_matching::{Edge, Error, Options, find_barrier, solve_f64, verify_barrier, verify_f64};
use rand::RngExt;

use crate::case::{Case, pick, seeds};

#[test]
fn an_estimated_start_ends_in_a_proven_optimum() {
    for mut random in seeds(30) {
        cov_mark::check!(estimated);
        let (low, high) = pick(&mut random, &[(1, 2), (0, 10), (-50, 50), (1_000, 1_003), (1, 1_000_000)]);
        let mut case = Case::uniform(&mut random, 8_200, low..high);
        let scale = pick(&mut random, &[1, 1, 1_000, 1 << 40]);
        case.edges.iter_mut().for_each(|edge| edge.weight *= scale);
        case.vary_goal(&mut random);
        case.solve().unwrap();
    }
}

#[test]
fn the_estimate_spares_most_of_the_search() {
    let mut case = Case::uniform(&mut seeds(1).next().unwrap(), 10_000, 0..1_000_000);
    case.min.fill(1);
    // With any hint there is no estimate.
    let mut options = Options::default();
    options.start_prices_x2 = &[(0, 1_000_000)];
    let without = case.solve_with(&options).unwrap().work;
    assert!(3 * case.solve().unwrap().work.arcs_scanned < without.arcs_scanned);
}

/// Few enough of them escape the sample that sets the estimate's scale.
#[test]
fn weights_past_the_range_of_the_estimate_do_no_harm() {
    for (mut random, outliers) in seeds(3).zip([3, 40, 20_000].into_iter().cycle()) {
        let case = Case::uniform(&mut random, 8_200, 1..1_000);
        let mut edges: Vec<_> =
            case.edges.iter().map(|edge| Edge::new(edge.u, edge.v, edge.weight as f64)).collect();
        for _ in 0..outliers {
            let at = random.random_range(0..edges.len());
            edges[at].weight = case.edges[at].weight as f64 * pick(&mut random, &[1e60, -1e60]);
        }
        let problem = case.problem_on(&edges).perfect(true);
        let matching = solve_f64(&problem, &Options::default()).unwrap();
        assert_eq!(verify_f64(&problem, &matching.edges, &matching.certificate), Ok(0.0));
    }
}

#[test]
fn an_odd_graph_is_still_found_infeasible() {
    cov_mark::check!(estimated);
    let mut case = Case::uniform(&mut seeds(1).next().unwrap(), 8_201, 1..1_000);
    case.min.fill(1);
    assert!(matches!(case.solve(), Err(Error::Infeasible { .. })));
    let barrier = find_barrier(&case.problem(), &Options::default()).unwrap().unwrap();
    assert!(verify_barrier(&case.problem(), &barrier).is_ok());
}
