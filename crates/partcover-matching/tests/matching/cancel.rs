//! What a cancelled run returns.

use std::sync::atomic::{AtomicU32, Ordering};

use partcover_matching::{Error, Options, solve, solve_fractional, verify};

use crate::case::{Case, pick, seeds};

#[test]
fn a_cancelled_run_is_feasible_and_its_bound_holds() {
    let (mut stopped_midway, mut refused) = (0, 0);
    for mut random in seeds(30) {
        let bound = pick(&mut random, &[1, 4, 1_000_000]);
        let mut case = Case::random(&mut random, 3_000, 12_000, bound);
        case.add_hubs(&mut random);
        let optimum = case.solve().unwrap().weight;
        for patience in [0, 1, 3, 9] {
            let polls = AtomicU32::new(0);
            let cancel = || polls.fetch_add(1, Ordering::Relaxed) >= patience;
            let mut options = Options::default();
            options.cancel = Some(&cancel);
            let Ok(matching) =
                solve(&case.problem(), &options).inspect_err(|error| assert_eq!(*error, Error::Cancelled))
            else {
                assert!(case.min.iter().any(|&min| min > 0));
                refused += 1;
                continue;
            };
            let verified = verify(&case.problem(), &matching.edges, Some(&matching.certificate)).unwrap();
            assert_eq!((verified.weight, verified.bound), (matching.weight, Some(matching.bound)));
            assert!(if case.minimize { matching.bound <= optimum } else { matching.bound >= optimum });
            assert_eq!(matching.cancelled, polls.into_inner() > patience);
            stopped_midway += u32::from(matching.cancelled && patience > 0 && matching.weight != optimum);
        }
    }
    assert!(stopped_midway > 5 && refused > 5, "{stopped_midway} and {refused}");
}

#[test]
fn a_cancelled_relaxation_has_no_answer() {
    let mut options = Options::default();
    options.cancel = Some(&|| true);
    assert_eq!(solve_fractional(&Case::nest(3).problem(), &options), Err(Error::Cancelled));
}
