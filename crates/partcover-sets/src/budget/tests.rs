//! Budgets against enumeration.

use partcover_graph::{Limits, Lock};

use super::*;
use crate::cases::Case;
use crate::{Algorithm, certified_bound};

/// The level of some sites, worked out from its definition.
fn level_of(case: &Case, objective: Objective, chosen: &[bool]) -> u64 {
    match objective {
        Objective::Total(profits) => {
            let covered =
                case.sets.items().filter(|(_, sites)| sites.iter().any(|site| chosen[site.index()]));
            covered.map(|(item, _)| profits[item.index()]).sum()
        }
        Objective::Worst(totals) => {
            let groups =
                case.covered(|site| chosen[site]).into_iter().zip(totals).filter(|group| *group.1 > 0);
            let share =
                |(has, &all): (u64, &u64)| u128::from(has) * u128::from(SHARE_LEVELS) / u128::from(all);
            groups.map(share).min().map_or(SHARE_LEVELS, |share| share as u64)
        }
    }
}

/// Checks all that a solution claims but its bound, which it returns with its level.
fn checked(case: &Case, budget: u64, objective: Objective, found: &Solution) -> (u64, u64) {
    let chosen: Vec<bool> =
        (0..case.costs.len() as u32).map(|site| found.sites.contains(&SiteId::new(site))).collect();
    assert_eq!(case.cost_if_cover(|site| chosen[site]), Some(found.cost));
    assert!(found.cost <= budget && found.bound <= found.certified_bound);
    assert_eq!(level_of(case, objective, &chosen), found.level);
    match &found.certificate {
        Some(certificate) => {
            let ladder = Ladder::new(case.instance(), objective).unwrap();
            assert!(
                ladder.at(found.certified_bound + 1, |next| certified_bound(next, certificate)).unwrap()
                    > budget
            );
        }
        None => {
            let allowed: Vec<bool> = case.locks.iter().map(|&lock| lock != Some(Lock::Out)).collect();
            assert_eq!(found.certified_bound, level_of(case, objective, &allowed));
        }
    }
    (found.level, found.bound)
}

#[test]
fn agrees_with_enumeration() {
    let (mut refused, mut certified) = (0, 0);
    for seed in 0..600 {
        let mut case = Case::random(seed, 10);
        let share = [0, 0, 1, 3][seed as usize % 4];
        case.demands
            .set_quotas(case.demands.quotas().iter().map(|quota| quota * share / 3).collect())
            .unwrap();
        let budget = case.costs.iter().sum::<u64>() * (seed % 7) / 10;
        let profits: Vec<u64> =
            (0..case.sets.item_count() as u64).map(|item| (item * item + seed) % 11).collect();
        let algorithm = [Algorithm::Auto, Algorithm::Exact][seed as usize % 3 / 2];
        let options =
            Options { algorithm, seed, proof_bytes: (seed as usize % 2) << 20, ..Options::default() };
        for objective in [Objective::Total(&profits), Objective::Worst(case.demands.totals())] {
            let affordable = case.covers().filter(|cover| cover.1 <= budget);
            let best = affordable.map(|cover| level_of(&case, objective, &cover.0)).max();
            match (maximize(&case.instance(), budget, objective, &options), best) {
                (Ok(found), Some(best)) => {
                    assert_eq!(checked(&case, budget, objective, &found), (best, best), "seed {seed}");
                    assert!(options.proof_bytes == 0 || found.certified_bound == best, "seed {seed}");
                    certified += usize::from(found.certificate.is_some());
                }
                (Err(Error::OverBudget { least, enough, .. }), None) => {
                    assert_eq!((least, enough), (case.optimum(), case.optimum()), "seed {seed}");
                    refused += 1;
                }
                other => panic!("seed {seed}: {other:?}"),
            }
        }
    }
    assert!(refused > 50 && certified > 50, "{refused} refused, {certified} certified");
}

#[test]
fn the_search_beats_the_greedy_rule_and_repeats_at_any_thread_count() {
    let case = Case::places(400, 4, 20, true);
    let profits: Vec<u64> = (0..400).map(|item| 1 + item * 7 % 50).collect();
    for objective in [Objective::Total(&profits), Objective::Worst(case.demands.totals())] {
        let run = |limits: Limits, threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            let options = Options { limits, ..Options::default() };
            pool.install(|| maximize(&case.instance(), 250, objective, &options)).unwrap()
        };
        let cancelled = Limits::default();
        cancelled.cancel.cancel();
        let (greedy, _) = checked(&case, 250, objective, &run(cancelled, 1));
        let found = run(Limits::default().with_gap(0.02), 1);
        let (level, bound) = checked(&case, 250, objective, &found);
        assert!(greedy < level && bound - level <= level / 50, "{greedy}, {level}, {bound}");
        assert_eq!(found, run(Limits::default().with_gap(0.02), 3));
    }
}

#[test]
fn money_that_buys_nothing_is_not_spent() {
    // The greedy rule takes the wide site first, and then needs both others.
    let case = Case::counting(&[2, 2, 2, 1], &[&[0, 1], &[0, 1], &[0, 2], &[0, 2], &[1], &[2], &[]], 0);
    let found = maximize(&case.instance(), 100, Objective::Total(&[1; 7]), &Options::default()).unwrap();
    assert_eq!((found.level, found.cost, found.stop), (6, 4, Stop::Optimal));
}
