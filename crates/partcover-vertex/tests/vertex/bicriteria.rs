//! The promises of the bi-criteria rounding, and the one of the paper that does not hold.

use partcover_graph::Stop;
use partcover_lp::Outcome;
use partcover_vertex::{Algorithm, Backend, Error, Options, Solution, solve};

use crate::cases::{Case, Edge};
use crate::exact::{model, tangled};
use crate::guess::backends;

fn round(case: &Case, epsilon: f64, repair: bool, backend: Backend) -> Result<Solution, Error> {
    let mut options = Options::default();
    (options.algorithm, options.lp) = (Algorithm::Bicriteria { epsilon, repair }, backend);
    solve(&case.instance(), &options)
}

/// Checks the coverage for ε = `tenths` / 10 in integers, and returns the bare and the repaired answer.
fn covering_answers(case: &Case, tenths: u64, backend: Backend) -> [Solution; 2] {
    [false, true].map(|repair| {
        let solution = round(case, tenths as f64 / 10.0, repair, backend).unwrap();
        for (group, &covered) in solution.covered.iter().enumerate() {
            let (quota, total) = (case.demands.quotas()[group], case.demands.totals()[group]);
            assert!((total - covered) * (10 - 2 * tenths) <= (total - quota) * 10);
            assert!(!repair || 10 * covered >= (10 - 2 * tenths) * quota);
        }
        solution
    })
}

#[test]
fn keeps_its_promises_on_small_cases() {
    let mut broken_cost_promises = 0;
    for seed in 0..400 {
        let (case, tenths) = (Case::random(seed, 10, 4), 1 + seed % 4);
        let optimum = case.optimum();
        for backend in backends() {
            let [bare, repaired] = covering_answers(&case, tenths, backend);
            assert!(bare.bound <= optimum && bare.cost * tenths <= 10 * optimum, "seed {seed}");
            if case.costs.iter().chain(case.demands.profits()).all(|&amount| amount < 100) {
                let Ok(Outcome::Optimal(lp)) = backend.load(&model(&case)).unwrap().solve(None) else {
                    panic!()
                };
                let is_within =
                    |solution: &Solution| (solution.cost * tenths) as f64 <= 10.0 * lp.objective + 1e-6;
                assert!(is_within(&bare) && bare.within_cost_promise == Some(true), "seed {seed}");
                assert_eq!(repaired.within_cost_promise, Some(is_within(&repaired)), "seed {seed}");
                broken_cost_promises += u32::from(!is_within(&repaired));
            }
        }
    }
    assert!(broken_cost_promises > 0);
}

#[test]
fn keeps_its_promises_with_the_matrix_free_lp() {
    for seed in 0..8 {
        for solution in covering_answers(&tangled(seed, 600), 1 + seed % 4, Backend::Microlp) {
            assert_eq!(solution.within_cost_promise, Some(true), "seed {seed}");
        }
    }
}

/// The LP costs 1/20, so Theorem 2 promises a coverage of 0.8 at a cost of 0.5. Every vertex costs 1.
#[test]
fn a_star_refutes_the_papers_theorem() {
    for leaves in [20, 2000] {
        let edges: Vec<Edge> = (1..=leaves).map(|leaf| (0, leaf, 1, 0)).collect();
        let star = Case::new(&vec![1; 1 + leaves as usize], &edges, &[1]);
        for backend in backends() {
            let [bare, repaired] = covering_answers(&star, 1, backend);
            assert_eq!(
                (bare.covered[0], bare.within_cost_promise, bare.stop),
                (0, Some(true), Stop::Finished)
            );
            assert_eq!((repaired.cost, repaired.within_cost_promise), (1, Some(false)));
        }
    }
}

#[test]
fn refuses_an_epsilon_out_of_range() {
    let case = Case::random(0, 5, 1);
    for epsilon in [0.0, 0.5, -1.0, f64::NAN] {
        assert!(matches!(round(&case, epsilon, true, Backend::Microlp), Err(Error::BadEpsilon(_))));
    }
}
