//! Limits, warm starts and repeatability, on cases too large to enumerate.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use partcover_edge::{Error, Options, Start};
use partcover_graph::{Limits, Progress, Stop};

use crate::case::{Case, exact};

fn limited(limits: Limits) -> Options {
    let mut options = exact();
    options.limits = limits;
    options
}

#[test]
fn an_early_stop_still_gives_a_cover_and_a_bound() {
    let cancelled = Limits::default();
    cancelled.cancel.cancel();
    let no_time = Limits::default().with_time(Duration::ZERO);
    for (limits, stop) in [(cancelled, Stop::Cancelled), (no_time, Stop::TimeLimit)] {
        for top_profit in [1, 100] {
            let case = Case::ring(1, 4000, 3, top_profit);
            let hurried = case.solve(&limited(limits.clone())).unwrap();
            assert_eq!(hurried.stop, stop);
            assert!(hurried.bound <= case.solve(&limited(Limits::default().with_gap(0.01))).unwrap().cost);
        }
        let error = Case::ring(1, 4000, 3, 1).disjoint(true).solve(&limited(limits)).unwrap_err();
        assert_eq!(error, Error::Interrupted(stop));
    }
}

#[test]
fn a_time_limit_that_runs_out_midway_leaves_a_cover_and_a_true_bound() {
    let one_thread = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    for (top_profit, disjoint) in [(1, false), (1, true), (100, false), (100, true)] {
        let case = Case::ring(3, if top_profit == 1 { 4000 } else { 200 }, 4, top_profit).disjoint(disjoint);
        let (optimum, mut stopped) = (case.solve(&exact()).unwrap().cost, 0);
        for ticks in (1..12).chain([20, 40, 80, 160, 320]) {
            match one_thread.install(|| case.solve(&limited(Limits::default().with_ticks(ticks)))) {
                Ok(found) if found.stop == Stop::Optimal => assert_eq!(found.cost, optimum),
                Ok(found) => {
                    assert!(found.stop == Stop::TimeLimit && found.bound <= optimum, "after {ticks} ticks");
                    stopped += 1;
                }
                Err(error) => {
                    assert!(disjoint && error == Error::Interrupted(Stop::TimeLimit), "{error}");
                    stopped += 1;
                }
            }
        }
        assert!(stopped > 1, "no limit ran out midway with profits up to {top_profit}");
    }
}

#[test]
fn a_gap_ends_the_search_once_it_is_proven() {
    let solution = Case::ring(2, 3000, 60, 100).solve(&limited(Limits::default().with_gap(0.005))).unwrap();
    assert_eq!(solution.stop, Stop::Gap);
    assert!((solution.cost - solution.bound) * 200 <= solution.cost);
    let bad = Case::ring(2, 30, 1, 1).solve(&limited(Limits::default().with_gap(2.0)));
    assert_eq!(bad, Err(Error::Data(partcover_graph::Error::BadGap(2.0))));
}

#[test]
fn progress_only_improves_and_ends_at_the_answer() {
    let heard = Arc::new(Mutex::new(Vec::<Progress>::new()));
    let (mut limits, log) = (Limits::default(), Arc::clone(&heard));
    limits.progress = Some(Arc::new(move |progress| log.lock().unwrap().push(progress)));
    let solution = Case::ring(3, 200, 4, 100).solve(&limited(limits)).unwrap();
    let heard = heard.lock().unwrap();
    assert!(heard.len() > 2 && heard.is_sorted_by(|a, b| a.cost >= b.cost && a.bound <= b.bound));
    assert_eq!(
        heard.last().map(|last| (last.cost, last.bound)),
        Some((Some(solution.cost as f64), solution.bound as f64))
    );
}

#[test]
fn the_answer_does_not_depend_on_the_threads() {
    let case = Case::ring(4, 1500, 40, 100);
    let [one, three] = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| case.solve(&Options::default()).unwrap())
    });
    assert!(one.work.searches > 16, "the parallel search did not run");
    assert_eq!(one, three);
}

#[test]
fn any_start_leads_to_the_same_optimum() {
    let foreign = Case::ring(9, 400, 7, 1).solve(&exact()).unwrap();
    for (top_profit, disjoint) in [(1, false), (1, true), (30, false), (30, true)] {
        let mut case = Case::ring(5, 90, 3, top_profit).disjoint(disjoint);
        let earlier = case.solve(&exact()).unwrap();
        for percent in [40, 95] {
            let quotas = case.demands.totals().iter().map(|total| total * percent / 100).collect();
            case.demands.set_quotas(quotas).unwrap();
            let cold = case.solve(&exact()).unwrap();
            for start in [&earlier, &foreign] {
                let mut options = exact();
                options.start = Some(Start::from(start));
                assert_eq!(case.solve(&options).unwrap().cost, cold.cost);
            }
        }
    }
}

/// Profits of 1000 or 1001 and quotas of whole thousands ask for counts, but not in a way that shows at once.
#[test]
fn the_search_agrees_with_the_polynomial_method_in_disguise() {
    for seed in 0..20 {
        let plain = Case::ring(seed, 120, 1 + seed as u32 % 5, 1).disjoint(seed % 2 == 0);
        let mut edges: Vec<_> = plain
            .graph
            .all_ends()
            .iter()
            .zip(&plain.costs)
            .map(|(&[u, v], &cost)| (u.get(), v.get(), cost))
            .collect();
        let mut vertices: Vec<_> =
            plain.demands.groups().iter().zip(0..).map(|(group, v)| (group.get(), 1000 + v % 2)).collect();
        let mut quotas: Vec<u64> = plain.demands.quotas().iter().map(|quota| 1000 * quota).collect();
        // One more group, met for free, whose profits rule out counting.
        edges.push((120, 121, 0));
        vertices.extend([1, 2].map(|profit| (quotas.len() as u32, profit)));
        quotas.push(2);
        let disguised =
            Case::new(&edges, &vertices, &quotas).disjoint(plain.disjoint).solve(&exact()).unwrap();
        assert!(disguised.work.matchings > 1);
        assert_eq!(disguised.bound, plain.solve(&exact()).unwrap().cost, "seed {seed}");
    }
}
