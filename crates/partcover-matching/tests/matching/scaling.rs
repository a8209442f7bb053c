//! Inputs on which a careless method does quadratic work. The work is counted, never timed.

use partcover_matching::{Edge, Options};
use rand::RngExt;

use crate::case::{Case, Random, pick, seeds};

fn sparse(random: &mut Random, n: u32) -> Case {
    let edge = |_| (random.random_range(0..n), random.random_range(0..n), random.random_range(1..=1_000));
    Case::plain(n as usize, (0..3 * n).map(edge))
}

fn scans_per_edge(case: &Case) -> u64 {
    case.solve().unwrap().work.arcs_scanned / case.edges.len() as u64
}

#[test]
fn bounds_of_a_billion_cost_about_what_ten_does() {
    let [small, huge] = [10, 1_000_000_000].map(|largest| {
        let mut random = seeds(1).next().unwrap();
        let mut case = sparse(&mut random, 3_000);
        case.max
            .iter_mut()
            .chain(&mut case.capacities)
            .for_each(|bound| *bound = random.random_range(1..=largest));
        case.solve().unwrap().work
    });
    assert!(huge.augmentations < 2 * small.augmentations && huge.arcs_scanned < 3 * small.arcs_scanned);
}

/// A unit edge between huge ones invites paths that use it back and forth, one unit at a time.
#[test]
fn small_bounds_among_huge_ones_cause_no_zigzag() {
    for mut random in seeds(5_000) {
        let n = random.random_range(3..40);
        let m = random.random_range(n..4 * n) as usize;
        let mut case = Case::random(&mut random, n, m, 3);
        case.min.fill(0);
        let huge_in_ten = random.random_range(5..10);
        for bound in case.max.iter_mut().chain(&mut case.capacities) {
            if random.random_ratio(huge_in_ten, 10) {
                *bound += pick(&mut random, &[100_000, 100_000, 33_333]);
            }
        }
        let work = case.solve().unwrap().work;
        assert!(work.augmentations < 10 * m as u64, "{work:?} for {case:?}");
    }
}

#[test]
fn hubs_are_not_rescanned_for_each_of_their_edges() {
    let (n, hubs) = (20_000, 4);
    let mut random = seeds(1).next().unwrap();
    let mut case = sparse(&mut random, n);
    case.edges.extend((0..n).map(|v| Edge::new(v, n + v % hubs, random.random_range(1..=600))));
    case.capacities.resize(case.edges.len(), 1);
    case.max.extend((1..=hubs).map(|hub| 300 * u64::from(hub)));
    case.min.resize(case.max.len(), 0);
    assert!(scans_per_edge(&case) < 40);
}

#[test]
fn a_matched_vertex_of_huge_degree_is_not_rescanned_by_each_rival() {
    let n = 10_000;
    let rivals = (2..n).map(|v| (0, v, 600_000 + i64::from(v)));
    let case =
        Case::plain(2 * n as usize, rivals.chain((n..2 * n).map(|v| (1, v, 1))).chain([(0, 1, 1_000_000)]));
    assert!(scans_per_edge(&case) < 10);
}

#[test]
fn a_deep_nest_is_built_in_linear_work() {
    assert!(scans_per_edge(&Case::nest(5_000)) < 10);
}

/// Each layer that comes off the nest drops all the rest out of the tree, which then finds it again.
#[test]
fn a_deep_nest_is_peeled_in_linear_work() {
    cov_mark::check!(takes_link_from_findmin);
    let (depth, [partner, peeler, core]) = (2_000, [0, 3, 6]);
    let (span, door) = (i64::from(depth), |layer: u32| core + 2 + 2 * layer);
    let heavy = 200 * span + 1_000;
    let triangle = |v| [(v, v + 1, heavy), (v + 1, v + 2, heavy), (v + 2, v, heavy)];
    let layer = |layer| {
        let (inner, outer, way_in) =
            (door(layer - 1), door(layer), heavy - 30 * span - 100 + 20 * i64::from(layer));
        [
            (outer - 1, outer, heavy),
            (inner, outer - 1, heavy - 4),
            (inner, outer, heavy - 4),
            (peeler, outer, way_in),
        ]
    };
    let edges = [partner, peeler, core].into_iter().flat_map(triangle).chain((1..=depth).flat_map(layer));
    let case =
        Case::plain(door(depth) as usize + 1, edges.chain([(partner, door(depth), heavy - 4 * span - 20)]));
    assert!(scans_per_edge(&case) < 30);
}

#[test]
fn a_start_from_the_optimum_saves_most_of_the_work() {
    let case = sparse(&mut seeds(1).next().unwrap(), 5_000);
    let cold = case.solve().unwrap();
    let prices: Vec<_> = (0..).zip(cold.certificate.prices_x2).collect();
    let mut options = Options::default();
    (options.start_prices_x2, options.start_edges) = (&prices, &cold.edges);
    assert!(10 * case.solve_with(&options).unwrap().work.arcs_scanned < cold.work.arcs_scanned);
}

/// With ten weights, the tight edges soon connect most of the graph.
#[test]
fn giant_trees_rest_and_return() {
    cov_mark::check!(giants_rest);
    cov_mark::check!(giants_return);
    for mut random in seeds(4) {
        let mut case = Case::uniform(&mut random, 30_000, 0..10);
        case.min.fill(1);
        assert!(scans_per_edge(&case) < 10);
    }
}
