//! The search by itself. Through `solve` it starts from a cover that is mostly optimal already, which would
//! hide a wrong cut or rule.

use super::{Found, Target, solve, solve_parts};
use crate::cases::{Case, no_limits};
use crate::certified_bound;
use crate::effort::Budget;
use crate::presolve::{Draft, tidy};
use crate::transcript::Room;

/// What the search finds, and its effort. Without `presolves`, the tree meets the shapes that the presolve would
/// remove.
pub(crate) fn search(
    case: &Case,
    presolves: bool,
    target: Target,
    effort: u64,
    bytes: usize,
) -> (Found, u64) {
    let (watch, room) = (no_limits(), Room::new(bytes));
    let mut budget = Budget::new(effort, &watch).recording(room.as_ref());
    let tidied = tidy(&case.instance(), &watch).unwrap();
    let found = if presolves || tidied.record.paid >= target.cutoff {
        solve(Draft::of_instance(&case.instance()), target, &mut budget)
    } else {
        let found = solve_parts(&tidied.core, target.after(tidied.record.paid), &mut budget);
        let cover = found.cover.map(|cover| tidied.record.restore(&cover));
        let bound = tidied.record.paid + found.bound;
        Found { cover, bound, nodes: found.nodes, proof: tidied.record.into_transcript(found.proof) }
    };
    (found, budget.spent)
}

/// The same with the cost of its cover, once that and the proof of its whole bound are checked.
#[track_caller]
fn run(case: &Case, presolves: bool, target: Target, effort: u64) -> (Found, Option<u64>, u64) {
    let (mut found, spent) = search(case, presolves, target, effort, usize::MAX);
    let proof = std::mem::take(&mut found.proof);
    let claimed = proof.bound;
    let proven = certified_bound(&case.instance(), &proof.into_certificate());
    assert!(
        proven.as_ref().is_ok_and(|&proven| proven >= claimed) && claimed >= found.bound,
        "{proven:?} {case:?}"
    );
    let cost =
        found.cover.as_ref().map(|cover| case.cost_if_cover(|site| cover[site]).expect("it is a cover"));
    (found, cost, spent)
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

#[test]
fn a_full_log_proves_less_and_changes_nothing_else() {
    let case = Case::places(160, 7, 80, true);
    let with = |bytes| {
        let (found, spent) = search(&case, true, Target::new(u64::MAX, 0.0), u64::MAX, bytes);
        let claimed = found.proof.bound;
        assert_eq!(certified_bound(&case.instance(), &found.proof.into_certificate()), Ok(claimed));
        (claimed, (found.cover, found.bound, found.nodes, spent))
    };
    let (whole, outcome) = with(usize::MAX);
    let capped = [0, 1, 30_000, 60_000, 120_000].map(with);
    assert!(capped.iter().all(|run| run.1 == outcome) && whole == outcome.1);
    let bounds = capped.map(|run| run.0);
    assert!(
        bounds.is_sorted() && bounds.iter().any(|&bound| bounds[0] < bound && bound < whole),
        "{bounds:?} {whole}"
    );
}
