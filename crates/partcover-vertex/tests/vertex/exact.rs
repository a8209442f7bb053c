//! The exact search, against enumeration and against the backends' own branch and bound.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use partcover_graph::{Demands, Limits, Stop};
use partcover_lp::{Backend, Model, Outcome, Relation, Sense};
use partcover_vertex::{Algorithm, Options, Solution, solve};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::cases::{Case, Edge};
use crate::guess::backends;

fn exact(case: &Case, limits: Limits) -> Solution {
    let mut options = Options::default();
    (options.algorithm, options.limits, options.proof_bytes) = (Algorithm::Exact, limits, usize::MAX);
    let solution = solve(&case.instance(), &options).unwrap();
    case.check(&solution);
    assert_eq!(solution.certified_bound, solution.bound);
    solution
}

/// A random graph with four edges a vertex, and the same share of every group to cover.
pub(crate) fn tangled(seed: u64, vertices: u32) -> Case {
    let rng = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
    let (groups, percent) = (rng.random_range(1..6), [50, 80, 95, 100][rng.random_range(0..4)]);
    let [top_cost, top_profit] = [(); 2].map(|()| [1, 50][rng.random_range(0..2)]);
    let costs: Vec<u64> = (0..vertices).map(|_| rng.random_range(1..=top_cost)).collect();
    let edge = |_| {
        let [u, v] = [(); 2].map(|()| rng.random_range(0..vertices));
        (u, v, rng.random_range(1..=top_profit), rng.random_range(0..groups))
    };
    let edges: Vec<Edge> = (0..4 * vertices).map(edge).collect();
    let mut case = Case::new(&costs, &edges, &vec![0; groups as usize]);
    case.demands
        .set_quotas(case.demands.totals().iter().map(|total| total * percent / 100).collect())
        .unwrap();
    case
}

/// The paper's integer program.
pub(crate) fn model(case: &Case) -> Model {
    let mut model = Model::new(Sense::Minimize);
    let y: Vec<_> = case.costs.iter().map(|&cost| model.add_integer(cost as f64, 0.0..=1.0)).collect();
    let mut groups = vec![Vec::new(); case.demands.group_count()];
    for (edge, [u, v]) in case.graph.edges() {
        let x = model.add_variable(0.0, 0.0..=1.0);
        model.add_row(
            [(y[u.index()], 1.0), (y[v.index()], f64::from(u != v)), (x, -1.0)],
            Relation::AtLeast,
            0.0,
        );
        groups[case.demands.groups()[edge.index()].index()]
            .push((x, case.demands.profits()[edge.index()] as f64));
    }
    for (terms, &quota) in groups.into_iter().zip(case.demands.quotas()) {
        model.add_row(terms, Relation::AtLeast, quota as f64);
    }
    model
}

fn optimum_by(backend: Backend, case: &Case) -> u64 {
    match backend.solve_integer(&model(case), None) {
        Ok(Outcome::Optimal(point)) => point.objective.round() as u64,
        other => panic!("{backend}: {other:?}"),
    }
}

#[test]
fn finds_and_proves_the_optimum_of_small_cases() {
    for seed in 0..1500 {
        let case = Case::random(seed, 12, 5);
        let (solution, optimum) = (exact(&case, Limits::default()), case.optimum());
        assert_eq!(
            (solution.cost, solution.bound, solution.stop),
            (optimum, optimum, Stop::Optimal),
            "seed {seed}"
        );
    }
}

#[test]
fn agrees_with_the_backends_on_cases_that_need_branching() {
    let mut nodes = 0;
    for seed in 0..40 {
        let case = tangled(seed, 26);
        let solution = exact(&case, Limits::default());
        for backend in backends() {
            let optimum = optimum_by(backend, &case);
            assert_eq!((solution.cost, solution.bound), (optimum, optimum), "seed {seed}, {backend}");
        }
        nodes += solution.work.nodes;
    }
    assert!(nodes > 0);
}

#[test]
fn proves_a_gap_without_passing_the_optimum() {
    for seed in 0..40 {
        let case = tangled(seed, 30);
        let optimum = exact(&case, Limits::default()).cost;
        for gap in [0.02, 0.3] {
            let solution = exact(&case, Limits::default().with_gap(gap));
            assert!(solution.bound <= optimum, "seed {seed}");
            assert!((solution.cost - solution.bound) as f64 <= gap * solution.cost as f64, "seed {seed}");
        }
    }
}

#[test]
fn tells_apart_costs_that_differ_in_the_fifteenth_digit() {
    for seed in 0..30 {
        let mut case = tangled(seed, 9);
        case.costs.iter_mut().for_each(|cost| *cost += 900_000_000_000_000);
        let solution = exact(&case, Limits::default());
        assert_eq!((solution.cost, solution.bound), (case.optimum(), case.optimum()), "seed {seed}");
    }
}

#[test]
fn returns_a_cover_when_there_is_no_time() {
    let solution = exact(&tangled(1, 300), Limits::default().with_time(Duration::ZERO));
    assert_eq!(solution.stop, Stop::TimeLimit);
}

#[test]
fn lets_auto_close_small_cases() {
    for seed in 0..20 {
        let case = tangled(seed, 30);
        for limits in [Limits::default(), Limits::default().with_time(Duration::from_secs(600))] {
            let mut options = Options::default();
            options.limits = limits;
            let solution = solve(&case.instance(), &options).unwrap();
            case.check(&solution);
            assert_eq!(solution.stop, Stop::Optimal, "seed {seed}");
        }
    }
}

/// Plain vertex cover that takes a long search.
fn hard() -> Case {
    let mut case = tangled(0, 150);
    case.costs.fill(1);
    case.demands.set_quotas(case.demands.totals().to_vec()).unwrap();
    case
}

#[test]
fn a_search_that_is_stopped_midway_certifies_the_bound_that_it_has_reached() {
    let (heard, mut limits) = (Arc::new(Mutex::new(Vec::new())), Limits::default());
    let bounds = Arc::clone(&heard);
    limits.progress = Some(Arc::new(move |progress| bounds.lock().unwrap().push(progress.bound as u64)));
    let optimum = exact(&hard(), limits).cost;
    let heard = heard.lock().unwrap();
    assert!(heard.is_sorted() && heard.last() == Some(&optimum), "{heard:?}");

    let mut options = Options::default();
    options.algorithm = Algorithm::Exact;
    let unsearched = solve(&hard().instance(), &options).unwrap().certified_bound;
    let mut limits = Limits::default();
    let cancel = limits.cancel.clone();
    limits.progress = Some(Arc::new(move |progress| {
        if progress.bound as u64 > unsearched {
            cancel.cancel();
        }
    }));
    let Solution { stop, certified_bound, .. } = exact(&hard(), limits);
    assert!(
        stop == Stop::Cancelled && unsearched < certified_bound && certified_bound < optimum,
        "{heard:?}"
    );
}

#[test]
fn a_time_limit_that_runs_out_midway_leaves_every_algorithm_a_cover_and_a_proof() {
    let one_thread = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    let mut one_group = hard();
    one_group.demands = Demands::one_group(vec![1; one_group.graph.edge_count()], 550).unwrap();
    for (case, algorithm) in [
        (hard(), Algorithm::Auto),
        (hard(), Algorithm::Exact),
        (tangled(0, 20), Algorithm::Guess { exhaustive: true }),
        (hard(), Algorithm::Bicriteria { epsilon: 0.1, repair: true }),
        (one_group, Algorithm::LocalRatio),
    ] {
        let stops = [1, 2, 3, 5, 8, 13, 30, 80].map(|ticks| {
            let mut options = Options::default();
            (options.algorithm, options.proof_bytes) = (algorithm, usize::MAX);
            options.limits = Limits::default().with_ticks(ticks);
            let solution = one_thread.install(|| solve(&case.instance(), &options)).unwrap();
            case.check(&solution);
            solution.stop
        });
        // These two end by themselves after a few looks at the clock.
        let is_quick = matches!(algorithm, Algorithm::Bicriteria { .. } | Algorithm::LocalRatio);
        let stopped = &stops[..if is_quick { 2 } else { stops.len() }];
        assert!(stopped.iter().all(|&stop| stop == Stop::TimeLimit), "{algorithm:?}: {stops:?}");
    }
}

#[test]
fn the_papers_algorithms_certify_their_whole_bounds() {
    let mut raised = 0;
    for (seed, algorithm) in
        (0..600).zip([Algorithm::LocalRatio, Algorithm::Guess { exhaustive: false }].repeat(300))
    {
        let case = Case::random(seed, 10, if algorithm == Algorithm::LocalRatio { 1 } else { 3 });
        let mut options = Options::default();
        options.algorithm = algorithm;
        let unrecorded = solve(&case.instance(), &options).unwrap();
        options.proof_bytes = usize::MAX;
        let solution = solve(&case.instance(), &options).unwrap();
        case.check(&solution);
        assert!(
            solution.certified_bound == solution.bound && solution.bound >= unrecorded.bound,
            "seed {seed}"
        );
        assert!(solution.vertices == unrecorded.vertices && solution.bound <= case.optimum(), "seed {seed}");
        raised += u32::from(unrecorded.certified_bound < unrecorded.bound);
    }
    assert!(raised > 10, "only {raised} bounds needed more than the first certificate");
}
