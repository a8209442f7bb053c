//! Small cases, each named for the corner it probes.

use partcover_edge::{Error, Instance, Options};
use partcover_graph::{EdgeId, GroupId, MAX_TOTAL, Stop};

use crate::case::{Case, exact};

fn chosen(case: &Case) -> Vec<u32> {
    let solution = case.solve(&exact()).unwrap();
    assert_eq!(solution.stop, Stop::Optimal);
    solution.edges.into_iter().map(EdgeId::get).collect()
}

#[test]
fn nothing_is_needed_without_vertices_or_quotas() {
    assert_eq!(chosen(&Case::new(&[], &[], &[])), [0; 0]);
    assert_eq!(chosen(&Case::new(&[(0, 1, 0)], &[(0, 1), (0, 5)], &[0, 0])), [0; 0]);
}

#[test]
fn a_loop_covers_its_vertex_and_is_paid_once() {
    let case = Case::new(&[(0, 0, 3), (0, 1, 5), (1, 1, 1)], &[(0, 1); 2], &[2]);
    assert_eq!(chosen(&case), [0, 2]);
    assert_eq!(chosen(&case.disjoint(true)), [1]);
}

#[test]
fn the_cheaper_of_parallel_edges_is_named() {
    assert_eq!(chosen(&Case::new(&[(0, 1, 5), (1, 0, 4), (0, 1, 6)], &[(0, 1); 2], &[2])), [1]);
}

#[test]
fn an_isolated_vertex_is_left_out_or_blamed() {
    let with_quota = |quota| Case::new(&[(0, 1, 5)], &[(0, 1); 3], &[quota]);
    assert_eq!(chosen(&with_quota(2)), [0]);
    let error = with_quota(3).solve(&exact()).unwrap_err();
    assert_eq!(error, Error::Infeasible { group: GroupId::new(0), quota: 3, possible: 2 });
}

#[test]
fn groups_that_compete_for_a_vertex_are_blamed_together() {
    let vertices = [(0, 1), (1, 1), (2, 1), (3, 1), (3, 1)];
    let case = Case::new(&[(0, 1, 1), (0, 2, 1), (3, 4, 1)], &vertices, &[0, 1, 1, 2]).disjoint(true);
    let error = case.solve(&exact()).unwrap_err();
    assert_eq!(error.to_string(), "2 vertices of groups 1, 2 must be matched, but at most 1 can be at once");
}

#[test]
fn enough_matchable_vertices_may_still_lack_the_profit() {
    // The two rich vertices share their only neighbour.
    let vertices = [(0, 0), (1, 5), (1, 5), (1, 1), (0, 0)];
    let case = Case::new(&[(0, 1, 1), (0, 2, 1), (3, 4, 1)], &vertices, &[0, 10]).disjoint(true);
    assert_eq!(case.solve(&exact()), Err(Error::NoProfitableMatching { groups: vec![GroupId::new(1)] }));
}

#[test]
fn a_price_lies_between_the_last_unit_and_the_next() {
    let loops = [10, 20, 30, 40].map(|cost| (cost as u32 / 10 - 1, cost as u32 / 10 - 1, cost));
    let solution = Case::new(&loops, &[(0, 5); 4], &[10]).solve(&Options::default()).unwrap();
    assert_eq!(solution.cost, 30);
    assert!((4.0..=6.0).contains(&solution.prices[0]), "{:?}", solution.prices);
}

#[test]
fn amounts_may_add_up_to_the_limit() {
    let half = MAX_TOTAL / 2;
    let edges = [(0, 1, half - 1), (1, 2, half - 2), (3, 3, 3)];
    assert_eq!(chosen(&Case::new(&edges, &[(0, 1); 4], &[3])), [1, 2]);
    let vertices = [(0, half), (0, 1), (0, half - 3), (0, 2)];
    assert_eq!(chosen(&Case::new(&edges, &vertices, &[half + 1])), [0]);
}

#[test]
fn parts_that_do_not_fit_are_refused() {
    let (case, other) = (Case::new(&[(0, 1, 1), (0, 1, 1)], &[(0, 1); 2], &[1]), Case::new(&[], &[], &[]));
    let message = |costs, demands| Instance::new(&case.graph, costs, demands).unwrap_err().to_string();
    assert_eq!(message(&[1], &case.demands), "there are 1 edge costs where 2 are needed");
    assert_eq!(message(&[1, 1], &other.demands), "there are 0 vertex groups where 2 are needed");
    assert!(message(&[MAX_TOTAL, 1], &case.demands).contains("add up to more than 2^53"));
}
