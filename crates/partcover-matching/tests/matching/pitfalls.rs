//! The faults that users of other matchers have reported.

use partcover_matching::{Chosen, Edge, Error, Options, Problem, solve};
use rand::seq::SliceRandom;

use crate::case::{Case, seeds};

fn counts(case: &Case) -> Vec<(u32, u64)> {
    case.solve().unwrap().edges.iter().map(|&Chosen { edge, count }| (edge, count)).collect()
}

fn complete(n: u32, weight: i64) -> Case {
    Case::plain(n as usize, (0..n).flat_map(|u| (0..u).map(move |v| (u, v, weight))))
}

#[test]
fn all_weights_equal() {
    for n in [2, 3, 50, 51] {
        assert_eq!(complete(n, 7).solve().unwrap().weight, 7 * i128::from(n / 2));
    }
}

#[test]
fn the_order_of_edges_and_of_their_ends_does_not_change_the_optimum() {
    for mut random in seeds(100) {
        let mut case = Case::random(&mut random, 60, 200, 1);
        case.capacities.fill(1);
        case.min.fill(0);
        let weight = case.solve().unwrap().weight;
        case.edges.shuffle(&mut random);
        case.edges[..100].iter_mut().for_each(|edge| (edge.u, edge.v) = (edge.v, edge.u));
        assert_eq!(case.solve().unwrap().weight, weight);
    }
}

#[test]
fn ties_are_broken_alike_on_every_run_and_thread() {
    let case = complete(41, 1);
    let elsewhere = std::thread::scope(|scope| scope.spawn(|| case.solve()).join().unwrap());
    assert_eq!(case.solve(), elsewhere);
}

#[test]
fn huge_weights_are_not_taken_for_a_missing_perfect_matching() {
    let mut case = Case::plain(4, [(0, 1, i64::MAX), (1, 2, i64::MIN), (2, 3, i64::MAX)]);
    (case.min, case.minimize) = (vec![1; 4], true);
    assert_eq!(case.solve().unwrap().weight, 2 * i128::from(i64::MAX));
}

#[test]
fn prices_may_grow_far_past_the_weights() {
    // The only perfect matching takes every edge of weight 0, and its prices climb along the whole path.
    for heavy in [1 << 24, 1 << 56] {
        cov_mark::check!(prices_outgrow_width);
        let mut case = Case::plain(2_000, (0..1_999).map(|v| (v, v + 1, i64::from(v % 2) * heavy)));
        case.min.fill(1);
        assert_eq!(case.solve().unwrap().weight, 0);
    }
}

#[test]
fn a_missing_perfect_matching_names_the_vertices_at_fault() {
    let perfect = |case: Case| solve(&case.problem().perfect(true), &Options::default()).unwrap_err();
    let claw = Case::plain(6, [(0, 1, 1), (2, 3, 5), (2, 4, 5), (2, 5, 5)]);
    assert_eq!(perfect(claw), Error::Infeasible { vertices: vec![3, 4] });
    assert_eq!(
        perfect(complete(3, 1)).to_string(),
        "the minimum degree cannot be met at all of the vertices 0, 1, 2"
    );
    assert_eq!(perfect(Case::plain(1, [])).to_string(), "the minimum degree cannot be met at vertex 0");
    assert!(perfect(complete(13, 1)).to_string().ends_with("8, 9 and 3 more"));
}

#[test]
fn deep_blossoms_need_no_deep_stack() {
    let solve_and_verify = || {
        let matching = Case::nest(20_000).solve().unwrap();
        assert!(matching.certificate.blossoms.len() > 10_000);
    };
    std::thread::Builder::new().stack_size(128 << 10).spawn(solve_and_verify).unwrap().join().unwrap();
}

#[test]
fn a_loop_takes_two_units_of_degree_and_its_weight_counts_once() {
    let mut case = Case::plain(2, [(0, 0, 10), (0, 1, 3)]);
    assert_eq!(counts(&case), [(1, 1)]);
    case.max[0] = 2;
    assert_eq!((counts(&case), case.solve().unwrap().weight), (vec![(0, 1)], 10));
    (case.max[0], case.capacities[0]) = (5, 9);
    assert_eq!((counts(&case), case.solve().unwrap().weight), (vec![(0, 2), (1, 1)], 23));
}

#[test]
fn parallel_edges_are_told_apart_and_listed_once() {
    let mut case = Case::plain(2, [(0, 1, 4), (1, 0, 6), (0, 1, 5)]);
    assert_eq!(counts(&case), [(1, 1)]);
    (case.max, case.capacities) = (vec![3, 3], vec![2, 2, 2]);
    assert_eq!(counts(&case), [(1, 2), (2, 1)]);
}

#[test]
fn minimising_does_not_imply_maximum_cardinality() {
    let mut case = Case::plain(4, [(0, 1, 2), (1, 2, -1), (2, 3, 2)]);
    case.minimize = true;
    assert_eq!(counts(&case), [(1, 1)]);
    case.max_cardinality = true;
    assert_eq!(counts(&case), [(0, 1), (2, 1)]);
}

#[test]
fn graphs_without_edges_or_vertices_have_the_empty_matching() {
    for vertex_count in [0, 3] {
        let no_edges: [Edge; 0] = [];
        let problem = Problem::new(vertex_count, &no_edges).max_cardinality(true);
        assert_eq!(solve(&problem, &Options::default()).unwrap().edges, []);
    }
}
