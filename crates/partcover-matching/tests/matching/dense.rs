//! Full matrices and dense graphs, which are solved on a core.

use std::sync::atomic::{AtomicU32, Ordering};

use partcover_matching::{Edge, Error, Options, Problem, solve, solve_fractional, verify};
use rand::RngExt;

use crate::case::{Case, Random, pick, seeds};

type Weigh = fn([i64; 3], [i64; 3], i64) -> i64;

/// Each takes two vertices as `[number, x, y]`, and some noise.
const NOISE: Weigh = |_, _, noise| noise;
const TIES: Weigh = |_, _, noise| noise % 3;
const PRODUCT: Weigh = |a, b, _| a[0] * b[0];
const SUM: Weigh = |a, b, noise| a[1] + b[1] + noise % 100;
const TAXICAB: Weigh = |a, b, _| (a[1] - b[1] - 1_000).abs() + (a[2] - b[2] - 1_000).abs();
const CLUSTERS: Weigh = |a, b, _| (a[1] - b[1]).abs() + if a[0] % 5 == b[0] % 5 { 0 } else { 1_000_000 };

/// With no columns, the complete graph on the rows.
fn full(random: &mut Random, rows: u32, columns: u32, weigh: Weigh) -> Case {
    let point =
        |v: u32| [i64::from(v % rows + 1), random.random_range(0..10_000), random.random_range(0..10_000)];
    let points: Vec<_> = (0..rows + columns).map(point).collect();
    let pairs =
        (0..rows).flat_map(|u| if columns == 0 { 0..u } else { rows..rows + columns }.map(move |v| (u, v)));
    let edge =
        |(u, v)| (u, v, weigh(points[u as usize], points[v as usize], random.random_range(0..1_000_000)));
    Case::plain(points.len(), pairs.map(edge).collect::<Vec<_>>())
}

fn varied(random: &mut Random) -> Case {
    let (rows, columns) =
        pick(random, &[(110, 0), (111, 0), (100, 100), (100, 120), (250, 20), (30, 200), (500, 6)]);
    let weigh = pick(random, &[NOISE, TIES, PRODUCT, SUM, TAXICAB, CLUSTERS]);
    let mut case = full(random, rows, columns, weigh);
    (case.minimize, case.max_cardinality) = (random.random(), random.random());
    if random.random_ratio(1, 3) {
        let scale = pick(random, &[1, 1, 1 << 40]);
        case.max.iter_mut().step_by(3).for_each(|max| *max = random.random_range(0..4) * scale);
        case.capacities.fill(pick(random, &[1, 2, scale]));
    }
    let needed_in_ten = pick(random, &[0, 0, 1, 10]);
    case.min =
        case.max.iter().map(|&max| if random.random_ratio(needed_in_ten, 10) { max } else { 0 }).collect();
    case
}

#[test]
fn a_core_gives_what_the_whole_graph_does() {
    let mut on_cores = 0;
    for mut random in seeds(200) {
        let case = varied(&mut random);
        // Any hint has the whole graph solved.
        let mut whole = Options::default();
        whole.start_prices_x2 = &[(0, 0)];
        let (found, expected) = (case.solve(), case.solve_with(&whole));
        on_cores += u32::from(found.as_ref().is_ok_and(|found| found.work.edges_priced > 0));
        assert_eq!(found.ok().map(|found| found.weight), expected.ok().map(|expected| expected.weight));
        let relaxed = |options| solve_fractional(&case.problem(), options).ok().map(|found| found.weight_x2);
        let cold = Options::default();
        assert_eq!(relaxed(&cold), relaxed(&whole));
    }
    assert!(on_cores > 100, "{on_cores}");
}

#[test]
fn no_pattern_of_weights_makes_the_searches_cubic() {
    for weigh in [NOISE, TIES, PRODUCT, SUM, TAXICAB] {
        for (rows, columns) in [(300, 300), (300, 350), (1_500, 60), (400, 0)] {
            let mut case = full(&mut seeds(1).next().unwrap(), rows, columns, weigh);
            (case.minimize, case.max_cardinality) = (true, true);
            let (work, edges) = (case.solve().unwrap().work, case.edges.len() as u64);
            assert!(
                work.arcs_scanned < 15 * edges && work.edges_priced < 200 * edges,
                "{rows} {columns} {work:?}"
            );
        }
    }
}

#[test]
fn nor_do_larger_degrees() {
    for weigh in [NOISE, PRODUCT, SUM, TAXICAB] {
        for (rows, columns, row_degree) in [(300, 300, 3), (2_000, 100, 1), (4_000, 10, 1)] {
            let mut case = full(&mut seeds(1).next().unwrap(), rows, columns, weigh);
            case.max.fill(u64::from(row_degree * rows / columns));
            case.max[..rows as usize].fill(row_degree.into());
            (case.minimize, case.max_cardinality) = (true, true);
            let (work, edges) = (case.solve().unwrap().work, case.edges.len() as u64);
            assert!(
                work.arcs_scanned < 60 * edges && work.edges_priced < 300 * edges,
                "{rows} {columns} {work:?}"
            );
        }
    }
}

#[test]
fn ceilings_spare_the_pass() {
    cov_mark::check!(ceilings_spare_the_pass);
    let mut case = full(&mut seeds(1).next().unwrap(), 2_000, 30, NOISE);
    (case.minimize, case.max_cardinality) = (true, true);
    assert_eq!(case.solve().unwrap().work.edges_priced, case.edges.len() as u64);
}

#[test]
fn a_matrix_needs_no_list_of_edges() {
    let n = 200;
    let cell = |id: u32| Edge::new(id / n, n + id % n, i64::from((id / n + 1) * (id % n + 1)));
    let problem = Problem::from_fn(2 * n as usize, (n * n) as usize, &cell).perfect(true).minimize(true);
    let found = solve(&problem, &Options::default()).unwrap();
    assert!(found.pairs().eq((0..n).map(|row| (row, 2 * n - 1 - row))));
    assert_eq!([0, 2 * n - 1, 2 * n].map(|v| found.mate(v)), [Some(2 * n - 1), Some(0), None]);
    assert_eq!(verify(&problem, &found.edges, Some(&found.certificate)).unwrap().bound, Some(found.weight));
}

#[test]
fn a_run_cancelled_on_a_core_bounds_the_whole_graph() {
    for mut random in seeds(40) {
        let case = varied(&mut random);
        let Ok(best) = case.solve() else { continue };
        let (polls, patience) = (AtomicU32::new(0), random.random_range(0..6));
        let cancel = || polls.fetch_add(1, Ordering::Relaxed) >= patience;
        let mut options = Options::default();
        options.cancel = Some(&cancel);
        match solve(&case.problem(), &options) {
            Ok(found) => {
                let verified = verify(&case.problem(), &found.edges, Some(&found.certificate)).unwrap();
                assert_eq!(verified.bound, Some(found.bound));
                assert!(if case.minimize { found.bound <= best.weight } else { found.bound >= best.weight });
            }
            Err(error) => assert!(error == Error::Cancelled && case.min.iter().any(|&min| min > 0)),
        }
    }
}
