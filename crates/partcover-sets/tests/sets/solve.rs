//! The solver: against enumeration and an integer program, on named cases, and under limits.

use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use partcover_graph::{Demands, Graph, GroupId, ItemId, Limits, Lock, SiteId, Stop};
use partcover_lp::{Backend, Model, Outcome, Relation, Sense};
use partcover_sets::stages::{self, Depth};
use partcover_sets::{
    Algorithm, Error, Instance, Options, Rows, Solution, Start, certified_bound, solve, verify,
};

use crate::cases::{Case, no_limits, sites};

/// The answer, once the verifier and the case itself have confirmed all that it claims.
#[track_caller]
fn solved(case: &Case, algorithm: Algorithm, limits: Limits, start: Option<Start>) -> Solution {
    let mut options = Options::default();
    (options.algorithm, options.limits, options.start) = (algorithm, limits, start);
    options.proof_bytes = usize::MAX;
    let solution = solve(&case.instance(), &options).unwrap();
    let has = |site: usize| solution.sites.binary_search(&SiteId::new(site as u32)).is_ok();
    assert_eq!((case.cost_if_cover(has), &case.covered(has)), (Some(solution.cost), &solution.covered));
    let verified = verify(&case.instance(), &solution.sites, Some(&solution.certificate)).unwrap();
    assert_eq!((verified.cost, verified.bound), (solution.cost, solution.certified_bound));
    assert!(solution.certified_bound == solution.bound && solution.bound <= solution.cost);
    assert_eq!(solution.prices.len(), case.demands.group_count());
    assert!(solution.prices.iter().all(|price| price.is_finite() && *price >= 0.0));
    solution
}

#[track_caller]
fn by_auto(case: &Case, limits: Limits) -> Solution {
    solved(case, Algorithm::Auto, limits, None)
}

/// The answer within `gap`, which has to be the same on one thread and on three.
#[track_caller]
fn on_any_threads(case: &Case, gap: f64) -> Solution {
    let [one, three] = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| by_auto(case, within(gap)))
    });
    assert!(one == three);
    one
}

/// Stops at a gap, or else after some rounds: branch and cut would never reach it on a large case.
fn within(gap: f64) -> Limits {
    let mut limits = Limits::default().with_gap(gap);
    let (reports, cancel) = (AtomicU32::new(0), limits.cancel.clone());
    limits.progress = Some(Arc::new(move |_| {
        if reports.fetch_add(1, Ordering::Relaxed) == 15 {
            cancel.cancel();
        }
    }));
    limits
}

fn model(case: &Case) -> Model {
    let mut model = Model::new(Sense::Minimize);
    let y: Vec<_> = case.costs.iter().map(|&cost| model.add_integer(cost as f64, 0.0..=1.0)).collect();
    let x: Vec<_> = case.sets.items().map(|_| model.add_variable(0.0, 0.0..=1.0)).collect();
    for (item, sites) in case.sets.items() {
        let terms = sites.iter().map(|site| (y[site.index()], 1.0)).chain([(x[item.index()], -1.0)]);
        model.add_row(terms, Relation::AtLeast, 0.0);
    }
    for (group, &quota) in case.demands.quotas().iter().enumerate() {
        let entries = (0..case.members.len()).filter(|&at| case.demands.groups()[at].index() == group);
        let terms = entries.map(|at| (x[case.members[at].index()], case.demands.profits()[at] as f64));
        model.add_row(terms, Relation::AtLeast, quota as f64);
    }
    model
}

#[test]
fn small_cases_are_solved_and_certified_with_or_without_a_recorded_search() {
    let (mut certified, mut with_core) = (0, 0);
    for seed in 0..2500 {
        let (case, algorithm) =
            (Case::random(seed, 12), [Algorithm::Auto, Algorithm::Exact][seed as usize % 2]);
        let (solution, optimum) = (solved(&case, algorithm, Limits::default(), None), case.optimum());
        assert_eq!(
            (solution.cost, solution.bound, solution.stop),
            (optimum, optimum, Stop::Optimal),
            "seed {seed}"
        );
        with_core += u32::from(solution.work.core_sites > 0);
        if solution.work.core_sites > 0 {
            let mut options = Options::default();
            options.algorithm = algorithm;
            let unrecorded = solve(&case.instance(), &options).unwrap();
            assert_eq!((unrecorded.sites, unrecorded.work), (solution.sites, solution.work));
            assert_eq!(
                certified_bound(&case.instance(), &unrecorded.certificate),
                Ok(unrecorded.certified_bound)
            );
            certified += u32::from(unrecorded.certified_bound >= optimum - optimum / 100);
        }
    }
    assert!(with_core > 300 && 3 * certified > 2 * with_core, "{certified} of {with_core} come within 1 %");
}

#[test]
fn a_gap_is_proven_for_the_whole_of_several_parts() {
    // No rule shrinks the Petersen graph, and the relaxation proves only 5 of the 6 sites that it needs.
    let petersen = (0..5).flat_map(|at| [[at, (at + 1) % 5], [at, at + 5], [at + 5, (at + 2) % 5 + 5]]);
    let edges: Vec<[u32; 2]> =
        (0..6).flat_map(|copy| petersen.clone().map(move |ends| ends.map(|end| end + 10 * copy))).collect();
    let costs: Vec<u64> = (0..60).map(|site| 1 << (site / 10)).collect();
    let case = Case::full(&costs, &edges.iter().map(|ends| &ends[..]).collect::<Vec<_>>());
    for gap in [0.0, 0.03, 0.1] {
        let solution = by_auto(&case, Limits::default().with_gap(gap));
        assert!(5 * 63 < solution.bound && solution.bound <= 6 * 63);
        assert!((solution.cost - solution.bound) as f64 <= gap * solution.cost as f64, "{gap}");
    }
}

#[test]
fn agrees_with_an_integer_program_on_places() {
    for count in 40..52 {
        let case = Case::places(count, 1 + count % 5, [70, 90, 100][count as usize % 3], count % 2 == 0);
        let Ok(Outcome::Optimal(point)) = Backend::Microlp.solve_integer(&model(&case), None) else {
            panic!()
        };
        let solution = solved(&case, Algorithm::Exact, Limits::default(), None);
        assert_eq!(
            (solution.cost, solution.bound),
            (point.objective.round() as u64, solution.cost),
            "{count}"
        );
    }
}

#[test]
fn the_relaxation_comes_near_the_optimum_of_the_linear_program() {
    for overlaps in [false, true] {
        let case = Case::places(200, 3, 85, overlaps);
        let Ok(Outcome::Optimal(lp)) = Backend::Microlp.load(&model(&case)).unwrap().solve(None) else {
            panic!()
        };
        let relaxed = stages::relax(&case.instance(), Depth::Plain, &no_limits()).unwrap();
        assert_eq!(certified_bound(&case.instance(), &relaxed.certificate), Ok(relaxed.bound));
        assert!(
            (0.995 * lp.objective..lp.objective + 1.0).contains(&(relaxed.bound as f64)),
            "{}",
            relaxed.bound
        );
    }
}

#[test]
fn any_set_is_completed_to_a_cover_with_or_without_time() {
    let no_time = Limits::default().with_time(Duration::ZERO).start().unwrap();
    for seed in 0..600 {
        let case = Case::random(seed, 12);
        let marks: Vec<bool> = (0..case.costs.len()).map(|site| seed >> site & 1 == 1).collect();
        for watch in [&no_limits(), &no_time] {
            let cover = stages::complete(&case.instance(), &marks, watch).unwrap();
            assert!(case.cost_if_cover(|site| cover[site]).is_some(), "seed {seed}");
        }
    }
}

#[test]
fn large_cases_of_every_kind_are_proven_within_a_few_per_cent() {
    for (strips, percent, overlaps, gap) in
        [(3, 90, false, 0.015), (60, 80, false, 0.06), (8, 90, true, 0.03), (1, 100, false, 0.06)]
    {
        let solution = by_auto(&Case::places(3000, strips, percent, overlaps), within(gap));
        assert!(
            solution.work.moves > 0 && solution.stop == Stop::Gap,
            "{strips}: {} for {}",
            solution.bound,
            solution.cost
        );
    }
}

#[test]
fn cliques_certify_what_triangles_cannot() {
    // Leaving out three sites of eight loses three items, and one site more loses six.
    let pairs = (0..8).flat_map(|u| (0..u).map(move |v| [u, v])).collect::<Vec<_>>();
    let items: Vec<&[u32]> = pairs.iter().map(|pair| &pair[..]).collect();
    let solution = by_auto(&Case::counting(&[1000; 8], &items, 28 - 3), Limits::default());
    assert_eq!(solution.certified_bound, 5000);
    let items: Vec<Vec<u32>> =
        (0..20).flat_map(|at| pairs.iter().map(move |pair| pair.map(|site| site + 8 * at).into())).collect();
    let items: Vec<&[u32]> = items.iter().map(Vec::as_slice).collect();
    assert_eq!(by_auto(&Case::counting(&[1; 160], &items, 20 * 27), Limits::default()).certified_bound, 120);
}

#[test]
fn listing_every_item_twice_changes_nothing() {
    let pairs = (0..300).map(|edge| (edge % 60, (edge * edge + edge / 60 + 1) % 60));
    let costs: Vec<u64> = (0..60).map(|site| 5 + site % 7).collect();
    let [once, twice] = [1, 2].map(|times| {
        let graph = Graph::from_pairs(60, std::iter::repeat_n(pairs.clone(), times).flatten()).unwrap();
        let demands = Demands::one_group(vec![1; 300 * times], 240 * times as u64).unwrap();
        let solution = solve(&Instance::new(&graph, &costs, &demands).unwrap(), &Options::default()).unwrap();
        (solution.cost, solution.stop, solution.work.core_sites, solution.work.core_items)
    });
    assert_eq!((once.1, once), (Stop::Optimal, twice));
}

#[test]
fn a_run_with_a_time_limit_goes_through_all_that_one_without_does() {
    let case = Case::places(500, 12, 85, false);
    let reports = |mut limits: Limits, most: usize| {
        let reports = Arc::new(Mutex::new(Vec::new()));
        let (heard, cancel) = (Arc::clone(&reports), limits.cancel.clone());
        limits.progress = Some(Arc::new(move |progress| {
            let mut heard = heard.lock().unwrap();
            heard.push((progress.cost, progress.bound));
            if heard.len() == most {
                cancel.cancel();
            }
        }));
        by_auto(&case, limits);
        Arc::into_inner(reports).unwrap().into_inner().unwrap()
    };
    let unlimited = reports(Limits::default(), usize::MAX);
    let limited = reports(Limits::default().with_time(Duration::from_secs(1_000_000)), unlimited.len());
    assert!(unlimited.len() > 10 && limited.starts_with(&unlimited));
}

#[test]
fn the_answer_does_not_depend_on_the_threads() {
    for (case, gap) in [(Case::places(6000, 20, 90, true), 0.03), (Case::places(2000, 1, 100, false), 0.06)] {
        assert!(on_any_threads(&case, gap).work.moves > 0);
    }
}

#[test]
fn many_small_groups_that_lie_together_are_proven_by_block_rows() {
    let found = on_any_threads(&Case::tiles(48, 4, 60, 1), 0.01);
    assert_eq!(found.stop, Stop::Gap);
    assert!(found.certificate.rows.iter().any(|rows| matches!(rows, Rows::Blocks(_))));
}

#[test]
fn a_run_that_is_stopped_at_once_still_gives_a_cover() {
    let cancelled = Limits::default();
    cancelled.cancel.cancel();
    let no_time = Limits::default().with_time(Duration::ZERO);
    assert_eq!(by_auto(&Case::places(300, 4, 90, true), cancelled).stop, Stop::Cancelled);
    assert_eq!(by_auto(&Case::places(300, 4, 90, true), no_time.clone()).stop, Stop::TimeLimit);
    (0..600).for_each(|seed| drop(by_auto(&Case::random(seed, 12), no_time.clone())));
}

#[test]
fn a_start_is_kept_or_repaired() {
    let (case, loose) = (Case::places(1500, 5, 90, false), || within(0.3));
    let good = by_auto(&case, within(0.03));
    assert!(good.cost < by_auto(&case, loose()).cost);
    for limits in [loose(), Limits::default().with_time(Duration::ZERO)] {
        let from_good = |case| solved(case, Algorithm::Auto, limits.clone(), Some(Start::from(&good))).cost;
        assert!(from_good(&case) <= good.cost);
        assert!(from_good(&Case::places(1500, 5, 97, false)) > good.cost);
    }
}

#[test]
fn sites_that_cost_nothing_are_taken_only_where_needed_or_locked() {
    let mut case = Case::counting(&[0, 0, 0, 0], &[&[0, 1], &[1], &[2]], 2);
    assert_eq!(by_auto(&case, Limits::default()).sites, sites(&[1]));
    case.locks[3] = Some(Lock::In);
    assert_eq!(by_auto(&case, Limits::default()).sites, sites(&[1, 3]));
}

#[test]
fn a_group_that_the_presolve_settles_has_the_price_of_its_dearest_unit() {
    let case = Case::new(&[6, 10], &[&[0], &[1]], &[(0, 0, 2), (1, 0, 5)], &[7]);
    assert_eq!(by_auto(&case, Limits::default()).prices, [3.0]);
}

#[test]
fn bad_input_is_named() {
    let mut case = Case::new(&[1, 1], &[&[0], &[1], &[]], &[(0, 1, 3), (1, 1, 2), (2, 1, 9)], &[0, 4]);
    case.locks[1] = Some(Lock::Out);
    let infeasible = Error::Infeasible { group: GroupId::new(1), quota: 4, possible: 3 };
    assert_eq!(solve(&case.instance(), &Options::default()), Err(infeasible));

    let Case { sets, costs, demands, .. } = &case;
    assert!(matches!(Instance::new(sets, &[1], demands), Err(Error::Data(_))));
    assert!(matches!(Instance::new(sets, &[1, 1 << 53], demands), Err(Error::Data(_))));
    assert!(matches!(Instance::overlapping(sets, costs, demands, &[ItemId::new(3); 3]), Err(Error::Data(_))));
    assert!(matches!(Instance::overlapping(sets, costs, demands, &[]), Err(Error::Data(_))));
    assert!(matches!(case.instance().with_locks(&[None]), Err(Error::Data(_))));
    let mut options = Options::default();
    options.start = Some(sites(&[2]).into());
    assert_eq!(
        solve(&case.instance(), &options),
        Err(Error::BadStart { site: SiteId::new(2), site_count: 2 })
    );
}

#[test]
fn a_time_limit_that_runs_out_midway_leaves_a_cover_and_the_proof_of_its_bound() {
    let case = Case::places(500, 12, 85, false);
    let one_thread = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    for algorithm in [Algorithm::Auto, Algorithm::Exact] {
        let gaps = [1, 2, 3, 5, 8, 13, 30, 80, 200, 600].map(|ticks| {
            let found =
                one_thread.install(|| solved(&case, algorithm, Limits::default().with_ticks(ticks), None));
            assert_eq!(found.stop, Stop::TimeLimit, "after {ticks} ticks");
            found.cost - found.bound
        });
        assert!(gaps.last() < gaps.first(), "more time gains nothing: {gaps:?}");
    }
}
