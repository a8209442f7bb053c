//! The default algorithm: against enumeration, on named cases, and under limits.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use partcover_graph::{GroupId, Limits, Stop, VertexId};
use partcover_vertex::{Error, Instance, Options, Solution, Start, solve};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::cases::{Case, Edge};

#[track_caller]
fn solved(case: &Case, limits: Limits, start: Option<Start>) -> Solution {
    let mut options = Options::default();
    (options.limits, options.start) = (limits, start);
    let solution = solve(&case.instance(), &options).unwrap();
    case.check(&solution);
    solution
}

#[track_caller]
fn solved_by_default(case: &Case) -> Solution {
    solved(case, Limits::default(), None)
}

/// A uniform random graph with four edges a vertex, and eight groups that each need `percent` of their profit.
fn network(vertices: u32, percent: u64) -> Case {
    let rng = &mut Xoshiro256PlusPlus::seed_from_u64(vertices.into());
    let costs: Vec<u64> = (0..vertices).map(|_| rng.random_range(20..=200)).collect();
    let edge = |_| {
        let [u, v] = [(); 2].map(|()| rng.random_range(0..vertices));
        (u, v, rng.random_range(1..40), u % 8)
    };
    let mut case = Case::new(&costs, &(0..4 * vertices).map(edge).collect::<Vec<_>>(), &[0; 8]);
    case.demands
        .set_quotas(case.demands.totals().iter().map(|total| total * percent / 100).collect())
        .unwrap();
    case
}

#[test]
fn small_cases_are_solved_and_mostly_certified() {
    let mut certified = 0;
    for seed in 0..600 {
        let case = Case::random(seed, 10, 4);
        let (solution, optimum) = (solved_by_default(&case), case.optimum());
        assert_eq!(
            (solution.cost, solution.bound, solution.stop),
            (optimum, optimum, Stop::Optimal),
            "seed {seed}"
        );
        certified += u32::from(solution.certified_bound >= optimum - optimum / 100);
    }
    assert!(certified >= 540, "only {certified} certificates come within 1 %");
}

#[test]
fn sixty_stars_are_certified_optimal() {
    // The plain relaxation takes a twentieth of each centre.
    let edges: Vec<Edge> =
        (0..60).flat_map(|star| (1..=20).map(move |leaf| (21 * star, 21 * star + leaf, 1, star))).collect();
    let solution = solved_by_default(&Case::new(&[1; 21 * 60], &edges, &[1; 60]));
    assert_eq!((solution.cost, solution.certified_bound, solution.stop), (60, 60, Stop::Optimal));
    assert!(solution.work.passes < 500, "{:?}", solution.work);
}

#[test]
fn disjoint_triangles_are_certified_optimal() {
    let sides = |first: u32| (0..3).map(move |corner| (first + corner, first + (corner + 1) % 3, 1, 0));
    let edges: Vec<Edge> = (0..50).flat_map(|triangle| sides(3 * triangle)).collect();
    for (quota, optimum) in [(150, 100), (140, 90)] {
        let solution = solved_by_default(&Case::new(&[1; 150], &edges, &[quota]));
        assert_eq!((solution.cost, solution.certified_bound), (optimum, optimum));
    }
}

#[test]
fn a_group_without_a_price_is_still_filled() {
    // Half of every corner of the 5-cycle covers it, and two of group 1's five loops at no further cost.
    // Three whole corners need not include the one that brings group 1 most of its profit.
    let cycle = (0..5).map(|corner| (corner, (corner + 1) % 5, 1, 0));
    let loops = (0..5).map(|corner| (corner, corner, if corner == 0 { 3 } else { 1 }, 1));
    let case = Case::new(&[13, 10, 10, 10, 10], &cycle.chain(loops).collect::<Vec<_>>(), &[5, 3]);
    let solution = solved_by_default(&case);
    assert_eq!((solution.cost, solution.prices[1]), (case.optimum(), 0.0));
}

#[test]
fn a_price_predicts_the_cost_of_more_quota() {
    let gap = || Limits::default().with_gap(0.002);
    let (case, higher) = (network(5000, 78), network(5000, 80));
    let (before, after) = (solved(&case, gap(), None), solved(&higher, gap(), None));
    let more =
        higher.demands.quotas().iter().zip(case.demands.quotas()).map(|(high, low)| (high - low) as f64);
    let predicted: f64 = more.zip(&before.prices).map(|(more, price)| more * price).sum();
    let ratio = (after.cost - before.cost) as f64 / predicted;
    assert!((0.9..1.15).contains(&ratio), "{ratio}");
}

#[test]
fn free_vertices_are_taken_only_where_needed() {
    let case = Case::new(&[0, 5, 0, 5, 0], &[(0, 1, 1, 0), (2, 3, 1, 1)], &[1, 0]);
    assert_eq!(solved_by_default(&case).vertices, [VertexId::new(0)]);
}

#[test]
fn an_empty_graph_needs_nothing() {
    let solution = solved_by_default(&Case::new(&[], &[], &[]));
    assert_eq!((solution.vertices, solution.stop), (vec![], Stop::Optimal));
}

#[test]
fn amounts_may_add_up_to_the_limit() {
    let half = 1 << 52;
    let edges = [(0, 1, half, 0), (1, 2, half - 1, 0), (2, 2, 1, 0)];
    for quota in [1, half, half + 1, 2 * half - 1, 2 * half] {
        let case = Case::new(&[1, half, half - 1], &edges, &[quota]);
        assert_eq!(solved_by_default(&case).cost, case.optimum());
    }
}

#[test]
fn bad_input_is_named() {
    let case = Case::new(&[1, 1], &[(0, 1, 3, 1)], &[0, 4]);
    let infeasible = Error::Infeasible { group: GroupId::new(1), quota: 4, possible: 3 };
    assert_eq!(solve(&case.instance(), &Options::default()), Err(infeasible));
    assert!(matches!(Instance::new(&case.graph, &[1], &case.demands), Err(Error::Data(_))));
    assert!(matches!(Instance::new(&case.graph, &[1, 1 << 53], &case.demands), Err(Error::Data(_))));

    let mut options = Options::default();
    options.start = Some(vec![VertexId::new(2)].into());
    assert_eq!(
        solve(&case.instance(), &options),
        Err(Error::BadStart { vertex: VertexId::new(2), vertex_count: 2 })
    );
}

#[test]
fn the_answer_does_not_depend_on_the_threads() {
    // Large enough for several tasks in each pass, and a gap that takes rounds of search.
    let case = network(12_000, 80);
    let on = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| solved(&case, Limits::default().with_gap(0.0006), None))
    };
    let alone = on(1);
    assert_eq!(alone.stop, Stop::Gap);
    assert!(alone.work.moves > 0);
    assert!(alone == on(3));
}

#[test]
fn a_run_that_is_stopped_at_once_still_gives_a_cover() {
    let cancelled = Limits::default();
    cancelled.cancel.cancel();
    let no_time = Limits::default().with_time(Duration::ZERO);
    assert_eq!(solved(&network(500, 80), cancelled.clone(), None).stop, Stop::Cancelled);
    assert_eq!(solved(&network(500, 80), no_time.clone(), None).stop, Stop::TimeLimit);
    for seed in 0..300 {
        solved(&Case::random(seed, 10, 4), no_time.clone(), None);
    }
}

#[test]
fn progress_only_improves_and_can_cancel() {
    let reports = Arc::new(Mutex::new(Vec::new()));
    let mut limits = Limits::default();
    let (heard, cancel) = (Arc::clone(&reports), limits.cancel.clone());
    limits.progress = Some(Arc::new(move |progress| {
        let mut heard = heard.lock().unwrap();
        heard.push((progress.cost.unwrap(), progress.bound));
        if heard.len() == 4 {
            cancel.cancel();
        }
    }));
    let solution = solved(&network(3000, 80), limits, None);
    let reports = reports.lock().unwrap();
    assert_eq!((solution.stop, reports[3]), (Stop::Cancelled, (solution.cost as f64, solution.bound as f64)));
    assert!(reports.is_sorted_by(|early, late| late.0 <= early.0 && late.1 >= early.1));
}

#[test]
fn a_start_is_kept_or_repaired() {
    let (case, loose) = (network(2000, 80), || Limits::default().with_gap(0.05));
    let good = solved(&case, Limits::default().with_gap(0.002), None);
    assert!(good.cost < solved(&case, loose(), None).cost);
    for limits in [loose(), Limits::default().with_time(Duration::ZERO)] {
        assert!(solved(&case, limits.clone(), Some(Start::from(&good))).cost <= good.cost);
        assert!(solved(&network(2000, 90), limits, Some(Start::from(&good))).cost > good.cost);
    }
}
