//! The search by itself. Through `solve` it starts from a cover that is mostly optimal already, which would
//! hide a wrong cut or rule.

use super::{Found, Target, solve, solve_parts};
use crate::cases::{Case, no_limits};
use crate::effort::Budget;
use crate::presolve::{Draft, tidy};

/// What the search finds, the cost of its cover after a check, and the effort. Without `presolves`, the tree
/// meets the shapes that the presolve would remove.
fn run(case: &Case, presolves: bool, target: Target, effort: u64) -> (Found, Option<u64>, u64) {
    let watch = no_limits();
    let mut budget = Budget::new(effort, &watch);
    let tidied = tidy(&case.instance(), &watch).unwrap();
    let found = if presolves || tidied.record.paid >= target.cutoff {
        solve(Draft::of_instance(&case.instance()), target, &mut budget)
    } else {
        let found = solve_parts(&tidied.core, target.after(tidied.record.paid), &mut budget);
        let cover = found.cover.map(|cover| tidied.record.restore(&cover));
        Found { cover, bound: tidied.record.paid + found.bound, ..found }
    };
    let cost =
        found.cover.as_ref().map(|cover| case.cost_if_cover(|site| cover[site]).expect("it is a cover"));
    (found, cost, budget.spent)
}

#[test]
fn meets_every_kind_of_goal() {
    let mut nodes = 0;
    for seed in 0..4000 {
        let (case, presolves) = (Case::random(seed, 13), seed % 2 == 0);
        let optimum = case.optimum();
        for cutoff in [u64::MAX, optimum + 1, optimum] {
            let (found, cost, _) = run(&case, presolves, Target::new(cutoff, 0.0), u64::MAX);
            assert_eq!((cost, found.bound), ((optimum < cutoff).then_some(optimum), optimum), "seed {seed}");
            nodes += found.nodes;
        }
        for cutoff in [u64::MAX, optimum + optimum / 8] {
            let (found, cost, _) = run(&case, presolves, Target::new(cutoff, 0.1), u64::MAX);
            assert!(found.bound <= optimum && 10 * found.bound >= 9 * cost.unwrap_or(cutoff), "seed {seed}");
        }
        let (found, _, spent) = run(&case, presolves, Target::new(u64::MAX, 0.0), 50 * seed);
        assert!(found.bound <= optimum && spent < 50 * seed + 400_000, "seed {seed}");
    }
    assert!(nodes > 100, "the cases must need branching, not {nodes} nodes");
}

#[test]
fn lanes_prove_the_same_on_any_number_of_threads() {
    let case = Case::places(220, 9, 80, true);
    let on = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let (found, cost, spent) = pool.install(|| run(&case, true, Target::new(u64::MAX, 0.0), u64::MAX));
        assert_eq!(Some(found.bound), cost);
        (found.cover, found.nodes, spent)
    };
    let alone = on(1);
    assert!(alone.2 > 100_000_000, "only a long search opens several lanes, not one of {}", alone.2);
    assert_eq!(alone, on(3));
}
