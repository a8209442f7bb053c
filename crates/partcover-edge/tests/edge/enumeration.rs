//! Every problem against enumeration, on seeded small cases.

use partcover_edge::{Error, Options, verify};
use partcover_graph::Stop;

use crate::case::{Case, Profits, exact};

const CASES: u64 = 2000;

/// Returns how many cases were infeasible, and how many had a certificate that proves the optimum.
fn agree_with_enumeration(profits: Profits, disjoint: bool, options: &Options) -> (u64, u64) {
    let (mut infeasible, mut certified) = (0, 0);
    for seed in 0..CASES {
        let case = Case::small(seed, profits).disjoint(disjoint);
        match (case.solve(options), case.optimum()) {
            (Ok(solution), Some(optimum)) => {
                assert_eq!((solution.cost, solution.bound), (optimum, optimum), "seed {seed}");
                assert_eq!(solution.stop, Stop::Optimal);
                certified += u64::from(solution.certified_bound == optimum);
                for spare in 0..solution.edges.len() {
                    let mut fewer = solution.edges.clone();
                    fewer.remove(spare);
                    assert!(verify(&case.instance(), &fewer, None).is_err(), "seed {seed} has a spare edge");
                }
            }
            (Err(error), None) => {
                check_reason(&case, &error, profits);
                infeasible += 1;
            }
            (found, optimum) => panic!("seed {seed}: found {found:?}, but the optimum is {optimum:?}"),
        }
    }
    assert!((CASES / 50..CASES / 2).contains(&infeasible), "{infeasible} cases are infeasible");
    (infeasible, certified)
}

fn check_reason(case: &Case, error: &Error, profits: Profits) {
    match error {
        Error::Infeasible { group, quota, possible } => {
            let reachable = case.coverable_sets().fold(0, |all, (set, _)| all | set);
            assert_eq!(*possible, case.profits_in(reachable, group.index()).sum::<u64>());
            assert!(possible < quota && *quota == case.demands.quotas()[group.index()]);
        }
        Error::NoMatching { needed, possible, .. } if profits == Profits::Varied => {
            assert!(possible < needed)
        }
        Error::NoMatching { groups, needed, possible } => {
            let count = |set, group: usize| {
                let profits: Vec<u64> = case.profits_in(set, group).filter(|&profit| profit > 0).collect();
                profits
                    .first()
                    .map_or(0, |&each| case.demands.quotas()[group].div_ceil(each).min(profits.len() as u64))
            };
            let useful = |set| groups.iter().map(|group| count(set, group.index())).sum::<u64>();
            assert_eq!(*needed, useful(usize::MAX));
            assert_eq!(Some(*possible), case.coverable_sets().map(|(set, _)| useful(set)).max());
            assert!(possible < needed);
        }
        Error::NoProfitableMatching { .. } => assert!(case.disjoint && profits == Profits::Varied),
        error => panic!("{error}"),
    }
}

#[test]
fn edge_cover_is_optimal_and_certified() {
    let (infeasible, certified) =
        agree_with_enumeration(Profits::EqualInEachGroup, false, &Options::default());
    assert_eq!(infeasible + certified, CASES);
}

#[test]
fn budgeted_matching_is_optimal_and_certified() {
    let (infeasible, certified) =
        agree_with_enumeration(Profits::EqualInEachGroup, true, &Options::default());
    assert_eq!(infeasible + certified, CASES);
}

#[test]
fn prize_collecting_cover_is_optimal() {
    let (infeasible, certified) = agree_with_enumeration(Profits::Varied, false, &exact());
    assert!(infeasible + certified < CASES - 50, "too few cases needed the search");
}

#[test]
fn prize_collecting_matching_is_optimal() {
    let (infeasible, certified) = agree_with_enumeration(Profits::Varied, true, &exact());
    assert!(infeasible + certified < CASES - 50, "too few cases needed the search");
}

#[test]
fn with_room_for_a_proof_the_engine_certifies_every_small_prize_collecting_optimum() {
    let mut options = exact();
    options.proof_bytes = 1 << 24;
    let (infeasible, certified) = agree_with_enumeration(Profits::Varied, false, &options);
    assert_eq!(infeasible + certified, CASES);
}
