//! A small graph for each rare branch of the engine. Each test fails unless the branch of its name is reached.

use crate::case::Case;

fn agrees_with_enumeration(edges: &[(u32, u32, i64)], max_degrees: &[u64], capacity: u64) {
    let mut case = Case::plain(max_degrees.len(), edges.iter().copied());
    case.max = max_degrees.to_vec();
    case.capacities.fill(capacity);
    assert_eq!(Some(case.solve().unwrap().weight), case.enumerate());
}

#[test]
fn expands_nested_blossom() {
    cov_mark::check!(expands_nested_blossom);
    let first = [(4, 5, 9), (0, 1, 6), (2, 5, 9), (6, 7, 7), (7, 8, 8), (1, 3, 4), (1, 6, 2), (2, 4, 9)];
    let rest = [(6, 8, 9), (9, 10, 8), (1, 2, 3), (9, 1, 3), (10, 1, 6), (0, 3, 7)];
    agrees_with_enumeration(&[&first[..], &rest].concat(), &[1; 11], 1);
}

#[test]
fn expansion_drops_child() {
    cov_mark::check!(expansion_drops_child);
    let first = [(1, 2, 8), (5, 6, 8), (8, 3, 8), (4, 5, 9), (7, 8, 7), (1, 3, 9)];
    let rest = [(8, 0, 9), (2, 3, 5), (0, 7, 5), (3, 4, 5), (4, 6, 7)];
    agrees_with_enumeration(&[&first[..], &rest].concat(), &[1; 9], 1);
}

#[test]
fn inner_blossom_turns_outer() {
    cov_mark::check!(inner_blossom_turns_outer);
    let edges = [(2, 2, 97), (0, 1, 99), (1, 1, 88), (0, 0, 84), (3, 2, 86), (0, 2, 85)];
    agrees_with_enumeration(&edges, &[2, 2, 2, 1], 1);
}

#[test]
fn path_ends_in_blossom() {
    cov_mark::check!(path_ends_in_blossom);
    agrees_with_enumeration(&[(0, 3, 7), (0, 2, 2), (0, 1, 4), (3, 1, 8)], &[1; 4], 1);
}

#[test]
fn path_passes_nested_blossom() {
    cov_mark::check!(path_passes_nested_blossom);
    agrees_with_enumeration(&[(0, 4, 4), (1, 3, 5), (4, 2, 5), (1, 2, 5), (2, 0, 2), (3, 2, 4)], &[1; 5], 1);
}

#[test]
fn path_rounds_whole_cycle() {
    cov_mark::check!(path_rounds_whole_cycle);
    agrees_with_enumeration(&[(4, 3, 6), (0, 3, 5), (4, 2, 7), (2, 3, 7)], &[2, 3, 3, 3, 3], 3);
}

#[test]
fn second_unit_of_base() {
    cov_mark::check!(second_unit_of_base);
    let edges = [(0, 2, 6), (3, 4, 7), (3, 5, 8), (4, 5, 4), (1, 2, 8), (1, 3, 9), (0, 1, 6)];
    agrees_with_enumeration(&edges, &[2, 3, 1, 2, 2, 1], 3);
}

#[test]
fn cycle_serves_root_twice() {
    cov_mark::check!(cycle_serves_root_twice);
    agrees_with_enumeration(&[(0, 1, 7), (0, 2, 7), (1, 2, 7)], &[1, 1, 2], 1);
}

#[test]
fn cycle_takes_pairs() {
    cov_mark::check!(cycle_takes_pairs);
    agrees_with_enumeration(&[(0, 2, 2), (1, 2, 2), (3, 0, 1), (1, 0, 1)], &[2, 1, 1, 3], 2);
}

/// A windmill of triangles, whose hub takes an odd number of edges.
#[test]
fn hub_keeps_last_unit() {
    cov_mark::check!(hub_keeps_last_unit);
    let blades = (0..200).step_by(2).flat_map(|v| [(v, v + 1, 5), (v, 200, 5), (v + 1, 200, 5)]);
    let mut case = Case::plain(201, blades);
    case.max[200] = 3;
    assert_eq!(case.solve().unwrap().weight, 5 * 101);
}
