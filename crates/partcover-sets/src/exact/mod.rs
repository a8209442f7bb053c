//! The exact search: presolve, independent parts, then branch and cut.
//!
//! Floating point only guides it. Covers and cuts are checked and derived in integers, and a node is
//! closed only by a bound that allows for every rounding error. Unless the clock interrupts it, the outcome
//! depends on nothing but the input.

mod basis;
mod branching;
mod cuts;
mod formulation;
mod lane;
mod log;
mod parity;
mod program;
mod rules;
mod target;
#[cfg(test)]
pub(crate) mod tests;
mod tree;
mod trim;

use partcover_graph::Watch;

use self::formulation::Formulation;
use self::log::Log;
use self::rules::Rules;
pub(crate) use self::target::{Found, Target};
use self::tree::{Restart, Tree};
use crate::Instance;
use crate::core::Core;
use crate::effort::{Budget, Effort};
use crate::presolve::{Draft, Presolved};
use crate::transcript::{Room, Transcript};

/// Searches a feasible instance for at most `effort`, with `proof_bytes` for the proof. Returns the effort spent too.
pub(crate) fn solve_instance(
    instance: &Instance<'_>,
    target: Target,
    effort: Effort,
    proof_bytes: usize,
    watch: &Watch,
) -> (Found, Effort) {
    let room = Room::new(proof_bytes);
    let mut budget = Budget::new(effort, watch).recording(room.as_ref());
    (solve(Draft::of_instance(instance), target, &mut budget), budget.spent)
}

/// Searches any problem.
pub(crate) fn solve(draft: Draft, target: Target, budget: &mut Budget) -> Found {
    if budget.is_spent() {
        return Found::nothing(0);
    }
    let Some(Presolved { core, record, effort }) = draft.presolve(budget.watch) else {
        return Found { proof: Transcript::of_infeasible(), ..Found::nothing(target.cutoff) };
    };
    budget.spend(effort as usize);
    let Found { cover, bound, nodes, proof } = match record.paid < target.cutoff {
        true => solve_parts(&core, target.after(record.paid), budget),
        false => Found::nothing(0),
    };
    Found {
        cover: cover.map(|cover| record.restore(&cover)),
        bound: target.cutoff.min(record.paid + bound),
        nodes,
        proof: record.into_transcript(proof),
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
    let mut all = Found { cover: Some(vec![false; core.site_count()]), ..Found::nothing(0) };
    let mut cost = 0;
    for (at, part) in parts.iter().enumerate() {
        let is_rest = at + 1 == parts.len() && all.bound == cost && all.cover.is_some();
        let found =
            solve_connected(&part.core, if is_rest { target.after(cost) } else { target.alone() }, budget);
        all.bound += found.bound;
        all.nodes += found.nodes;
        all.proof.add(found.proof.renamed(&part.names));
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
    let room = budget.room;
    let mut log = Log::new(room);
    let formulation = Formulation::new(&rules, &mut log);
    let (first, restart) = Tree::new(&formulation, target, log, room).search(budget);
    let Some(Restart { choices, opening }) = restart else { return first };
    drop(formulation);
    drop(rules);
    let mut target = target;
    target.cutoff = first.cover.as_ref().map_or(target.cutoff, |cover| core.cost_of(cover));
    // The choices exclude only covers from the threshold up, and a better cover lowers that.
    let second = solve(Draft::of_core(core, &choices), target, budget);
    let bound = second.bound.min(target.threshold());
    let proof = match (opening, room) {
        (Some(opening), Some(room)) if bound.min(second.proof.bound) > first.proof.bound => {
            Transcript::of_restart(opening, bound, second.proof, room)
        }
        _ => first.proof,
    };
    let (cover, nodes) = (second.cover.or(first.cover), first.nodes + second.nodes);
    Found { cover, bound: bound.max(first.bound), nodes, proof }
}
