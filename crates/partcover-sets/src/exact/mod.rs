//! The exact search: presolve, independent parts, then branch and cut.
//!
//! Floating point only guides it. Covers and cuts are checked and derived in integers, and a node is
//! closed only by a bound that allows for every rounding error. Unless the clock interrupts it, the outcome
//! depends on nothing but the input.

mod branching;
mod cuts;
mod lane;
mod parity;
mod program;
mod rules;
mod target;
#[cfg(test)]
mod tests;
mod tree;

use self::rules::Rules;
pub(crate) use self::target::{Found, Target};
use self::tree::Tree;
use crate::core::{Choice, Core};
use crate::effort::Budget;
use crate::presolve::{Draft, Presolved};

/// Searches any problem.
pub(crate) fn solve(draft: Draft, target: Target, budget: &mut Budget) -> Found {
    if budget.is_spent() {
        return Found::nothing(0);
    }
    let Some(Presolved { core, record, effort }) = draft.presolve(budget.watch) else {
        return Found::nothing(target.cutoff);
    };
    budget.spend(effort as usize);
    if record.paid >= target.cutoff {
        return Found::nothing(target.cutoff);
    }
    let Found { cover, bound, nodes } = solve_parts(&core, target.after(record.paid), budget);
    Found {
        cover: cover.map(|cover| record.restore(&cover)),
        bound: target.cutoff.min(record.paid + bound),
        nodes,
    }
}

/// Solves the independent parts of a core, each to the gap. The last and largest gets what the others leave of
/// the cutoff, provided that they were solved to optimality.
fn solve_parts(core: &Core, target: Target, budget: &mut Budget) -> Found {
    let partition = core.partition();
    if partition.count == 1 {
        return solve_connected(core, target, budget);
    }
    let mut parts = core.parts(&partition, |_| true);
    parts.sort_by_key(|part| part.core.size());
    let mut all = Found { cover: Some(vec![false; core.site_count()]), bound: 0, nodes: 0 };
    let mut cost = 0;
    for (at, part) in parts.iter().enumerate() {
        let is_rest = at + 1 == parts.len() && all.bound == cost && all.cover.is_some();
        let found =
            solve_connected(&part.core, if is_rest { target.after(cost) } else { target.alone() }, budget);
        all.bound += found.bound;
        all.nodes += found.nodes;
        if all.bound >= target.cutoff {
            return Found { cover: None, bound: target.cutoff, ..all };
        }
        all.cover = all.cover.zip(found.cover).map(|(mut cover, own)| {
            cost += part.core.cost_of(&own);
            part.write(&own, &mut cover);
            cover
        });
    }
    Found { cover: all.cover.filter(|_| cost < target.cutoff), ..all }
}

/// Searches a core that is one part.
fn solve_connected(core: &Core, target: Target, budget: &mut Budget) -> Found {
    if budget.is_spent() {
        return Found::nothing(0);
    }
    let rules = Rules::new(core);
    budget.spend(1000 + 100 * rules.size);
    let affordable = |&cost: &u64| if cost < target.cutoff { Choice::Free } else { Choice::Out };
    let (first, rest) = Tree::new(&rules, target).search(core.costs.iter().map(affordable).collect(), budget);
    let Some(choices) = rest else { return first };
    drop(rules);
    let mut target = target;
    target.cutoff = first.cover.as_ref().map_or(target.cutoff, |cover| core.cost_of(cover));
    // The choices exclude only covers from the threshold up, and a better cover lowers that.
    let second = solve(Draft::of_core(core, &choices), target, budget);
    let bound = second.bound.min(target.threshold()).max(first.bound);
    Found { cover: second.cover.or(first.cover), bound, nodes: first.nodes + second.nodes }
}
