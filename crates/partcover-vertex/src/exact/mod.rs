//! The exact search: reductions, independent parts, then branch and cut.
//!
//! Floating point only guides it. Covers and cuts are checked and derived in integers, and a node is
//! closed only by a bound that allows for every rounding error.

mod branching;
mod budget;
mod core;
mod cuts;
mod parity;
mod program;
mod rules;
mod simplex;
#[cfg(test)]
mod tests;
mod tree;

use partcover_graph::{MAX_TOTAL, Watch};

pub(crate) use self::core::Core;
use self::core::{Choice, Part};
use crate::{Instance, Solution};
use budget::Budget;
use rules::Rules;
use tree::Tree;

/// Searches a whole instance for a cover cheaper than `solution`, and raises its bound. It ends when `gap`
/// is proven, or after `work` as [`Goal`] counts it.
pub(crate) fn improve(instance: &Instance<'_>, solution: &mut Solution, gap: f64, work: u64, watch: &Watch) {
    if let Some(cover) = raise_bound(instance, solution, Goal { cutoff: solution.cost, gap, work }, watch) {
        let mut chosen = vec![false; instance.costs().len()];
        cover.iter().for_each(|&vertex| chosen[vertex as usize] = true);
        solution.set_cover(instance, &chosen);
    }
    watch.report(Some(solution.cost), solution.bound);
}

/// Raises the bound of `solution` to `bound`, or to the optimum if that is less.
pub(crate) fn prove(instance: &Instance<'_>, solution: &mut Solution, bound: u64, watch: &Watch) {
    raise_bound(instance, solution, Goal { cutoff: bound, gap: 0.0, work: u64::MAX }, watch);
}

fn raise_bound(
    instance: &Instance<'_>,
    solution: &mut Solution,
    goal: Goal,
    watch: &Watch,
) -> Option<Vec<u32>> {
    if solution.bound >= Target::from(goal).threshold() || watch.interrupted().is_some() {
        return None;
    }
    let demands = instance.demands();
    let mut core = Core::new(instance.costs().to_vec(), demands.quotas().to_vec());
    for (edge, [u, v]) in instance.graph().edges() {
        core.add_edge(
            u.get(),
            v.get(),
            demands.groups()[edge.index()].get(),
            demands.profits()[edge.index()],
        );
    }
    let mut budget = Budget::new(goal.work, watch);
    budget.reported_bound = (goal.cutoff == solution.cost).then_some(solution.bound);
    let outcome = search_within(core, goal, budget);
    solution.bound = solution.bound.max(outcome.bound);
    solution.work.nodes += outcome.nodes;
    outcome.cover
}

/// What a search is for.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Goal {
    /// Only covers that cost less are wanted.
    pub(crate) cutoff: u64,
    /// Stop once the best cover, or else the cutoff, is proven this close.
    pub(crate) gap: f64,
    /// Give up after this much work. A unit takes about a nanosecond.
    pub(crate) work: u64,
}

/// What a search came to.
#[derive(Debug)]
pub(crate) struct Outcome {
    /// The cheapest cover found below the cutoff.
    pub(crate) cover: Option<Vec<u32>>,
    /// No cover costs less. It is at most the cutoff.
    pub(crate) bound: u64,
    pub(crate) nodes: u64,
    pub(crate) work: u64,
}

/// Searches on one thread. Unless `watch` interrupts it, the outcome depends on nothing but the input.
pub(crate) fn search(core: Core, goal: Goal, watch: &Watch) -> Outcome {
    search_within(core, goal, Budget::new(goal.work, watch))
}

fn search_within(core: Core, goal: Goal, mut budget: Budget) -> Outcome {
    let Found { cover, bound } = solve(core, goal.into(), &mut budget);
    let bound = if bound == NO_CUTOFF { goal.cutoff } else { bound };
    Outcome { cover, bound, nodes: budget.nodes, work: budget.spent }
}

/// More than any cover costs.
const NO_CUTOFF: u64 = MAX_TOTAL + 1;

/// A [`Goal`] as one part of the problem sees it.
#[derive(Clone, Copy)]
struct Target {
    cutoff: u64,
    gap: f64,
    /// What is paid outside this part, which counts towards the gap.
    outside: u64,
    /// Nothing else is left to solve, so `outside` and this part make a whole cover.
    is_last: bool,
}

impl From<Goal> for Target {
    fn from(goal: Goal) -> Self {
        Self { cutoff: goal.cutoff.min(NO_CUTOFF), gap: goal.gap, outside: 0, is_last: true }
    }
}

impl Target {
    /// The bound that ends the search.
    fn threshold(self) -> u64 {
        // A hair less than the gap allows, so that rounding cannot leave it unproven.
        let allowance = (self.cutoff + self.outside) as f64 * self.gap * (1.0 - 4.0 * f64::EPSILON);
        self.cutoff.saturating_sub(if self.cutoff == NO_CUTOFF { 0 } else { allowance as u64 })
    }

    /// The target for the rest, once `cost` is paid. That is less than the cutoff.
    fn after(self, cost: u64) -> Self {
        let cutoff = if self.cutoff == NO_CUTOFF { NO_CUTOFF } else { self.cutoff - cost };
        Self { cutoff, outside: self.outside + cost, ..self }
    }
}

/// The best cover below a target's cutoff, and a bound that is at most that cutoff.
struct Found {
    cover: Option<Vec<u32>>,
    bound: u64,
}

fn solve(core: Core, target: Target, budget: &mut Budget) -> Found {
    if budget.is_spent() {
        return Found { cover: None, bound: 0 };
    }
    budget.spend(1000 + 200 * core.size());
    let Some(core) = core.simplified() else { return Found { cover: None, bound: target.cutoff } };
    let rules = Rules::new(&core);
    let affordable = |&cost: &u64| if cost < target.cutoff { Choice::Free } else { Choice::Out };
    let mut choices: Vec<Choice> = core.costs.iter().map(affordable).collect();
    if !rules.propagate(&mut choices) {
        return Found { cover: None, bound: target.cutoff };
    }
    rules.take_dominating(&mut choices);
    // Rebuilding for every small gain could take quadratic time, and as deep a stack.
    let fixed = choices.iter().filter(|&&choice| choice != Choice::Free).count();
    if 50 * fixed >= choices.len() {
        return solve_rest(&rules, choices, target, budget);
    }
    match core.components() {
        Some(parts) => solve_parts(parts, target, budget),
        None => Tree::new(&rules, target).search(choices, budget),
    }
}

/// Solves for the vertices that `choices` leaves free.
fn solve_rest(rules: &Rules, mut choices: Vec<Choice>, target: Target, budget: &mut Budget) -> Found {
    let is_feasible = rules.propagate(&mut choices);
    let mut cover = chosen(&choices);
    let paid = rules.core.cost_of(&cover);
    if !is_feasible || paid >= target.cutoff {
        return Found { cover: None, bound: target.cutoff };
    }
    let Part { core, vertices } = rules.core.restricted(&choices);
    if vertices.is_empty() {
        return Found { cover: Some(cover), bound: paid };
    }
    let rest = solve(core, target.after(paid), budget);
    let cover = rest.cover.map(|rest| {
        cover.extend(rest.iter().map(|&vertex| vertices[vertex as usize]));
        cover
    });
    Found { cover, bound: (paid + rest.bound).min(target.cutoff) }
}

/// Solves independent parts, each to the gap. The last and largest gets what the others leave of the
/// cutoff, provided that they were solved to optimality.
fn solve_parts(parts: Vec<Part>, target: Target, budget: &mut Budget) -> Found {
    let (mut cover, mut cost, mut bound) = (Some(Vec::new()), 0, 0);
    let last = parts.len() - 1;
    for (at, Part { core, vertices }) in parts.into_iter().enumerate() {
        let alone = Target { cutoff: NO_CUTOFF, outside: 0, is_last: false, ..target };
        let own = if at == last && bound == cost { target.after(cost) } else { alone };
        let costs = core.costs.clone();
        let found = solve(core, own, budget);
        bound += found.bound;
        if bound >= target.cutoff {
            return Found { cover: None, bound: target.cutoff };
        }
        cover = cover.zip(found.cover).map(|(mut all, part)| {
            cost += part.iter().map(|&vertex| costs[vertex as usize]).sum::<u64>();
            all.extend(part.iter().map(|&vertex| vertices[vertex as usize]));
            all
        });
    }
    Found { cover: cover.filter(|_| cost < target.cutoff), bound }
}

fn chosen(choices: &[Choice]) -> Vec<u32> {
    (0..choices.len() as u32).filter(|&vertex| choices[vertex as usize] == Choice::In).collect()
}
