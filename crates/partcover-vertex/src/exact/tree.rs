//! Branch and cut on a core that no rule shrinks or splits any further.

use std::collections::BTreeMap;

use super::branching::{Branch, Pseudocosts, Step};
use super::budget::Budget;
use super::core::{Choice, gcd};
use super::program::Program;
use super::rules::Rules;
use super::simplex::SafeBound;
use super::{Found, Target, chosen, solve_rest};

const ROOT_CUT_ROUNDS: usize = 60;
/// The search goes depth first, which suits the simplex, and moves to the weakest bound this often.
const PLUNGE_NODES: u64 = 100;
/// With this many bytes in waiting nodes, it finishes each subtree before it starts another.
const MAX_WAITING_BYTES: usize = 1 << 28;

pub(super) struct Tree<'a> {
    rules: &'a Rules<'a>,
    program: Program<'a>,
    pseudocosts: Pseudocosts,
    /// Every cost is a multiple of this.
    cost_unit: u64,
    /// Its cutoff is the cost of `cover`, once there is one.
    target: Target,
    cover: Option<Vec<u32>>,
}

struct Node {
    choices: Vec<Choice>,
    bound: f64,
    step: Option<Step>,
}

enum Verdict {
    /// The node holds no cover that is still wanted.
    Closed,
    Open(SafeBound),
}

impl<'a> Tree<'a> {
    pub(super) fn new(rules: &'a Rules<'a>, target: Target) -> Self {
        let costs = &rules.core.costs;
        Self {
            rules,
            program: Program::new(rules),
            pseudocosts: Pseudocosts::new(costs.len()),
            cost_unit: costs.iter().fold(0, |unit, &cost| gcd(unit, cost)).max(1),
            target,
            cover: None,
        }
    }

    pub(super) fn search(mut self, choices: Vec<Choice>, budget: &mut Budget) -> Found {
        let mut root = Node { choices, bound: 0.0, step: None };
        let Verdict::Open(proof) = self.evaluate(&mut root, ROOT_CUT_ROUNDS, budget) else {
            return self.finish(root.bound, u64::MAX);
        };
        let mut stack = vec![Node { choices: root.choices.clone(), ..root }];
        // Keyed by bound, then by age. The bits of a float that is not negative sort as it does.
        let mut waiting = BTreeMap::new();
        let mut known = u64::MAX;
        for count in 1.. {
            if budget.is_spent() {
                break;
            }
            if self.target.cutoff < known {
                known = self.target.cutoff;
                // Starting again on a smaller problem pays when it is much smaller, or little is lost.
                let fixed = self.fix_by_reduced_costs(&mut root.choices, &proof);
                if fixed * if count == 1 { 5 } else { 2 } >= root.choices.len() {
                    return self.restart(&root, budget);
                }
            }
            let Some(mut node) = stack.pop().or_else(|| waiting.pop_first().map(|(_, node)| node)) else {
                break;
            };
            if let Some([first, second]) = self.split(&mut node, budget) {
                stack.extend([second, first].map(|step| {
                    let mut choices = node.choices.clone();
                    choices[step.vertex] = step.choice();
                    Node { choices, bound: node.bound, step: Some(step) }
                }));
            }
            if count % PLUNGE_NODES == 0 && waiting.len() * (root.choices.len() + 100) < MAX_WAITING_BYTES {
                waiting.extend(
                    stack.drain(..).enumerate().map(|(at, node)| ((node.bound.to_bits(), count, at), node)),
                );
                if let Some(weakest) = waiting.values().next().filter(|_| self.target.is_last) {
                    let Target { cutoff, outside, .. } = self.target;
                    budget.report(
                        outside + cutoff,
                        outside + self.rounded(weakest.bound).min(self.target.threshold()),
                    );
                }
            }
        }
        let open = stack.iter().chain(waiting.values()).map(|node| self.rounded(node.bound)).min();
        self.finish(root.bound, open.unwrap_or(u64::MAX))
    }

    fn restart(mut self, root: &Node, budget: &mut Budget) -> Found {
        let rest = solve_rest(self.rules, root.choices.clone(), self.target, budget);
        rest.cover.into_iter().for_each(|cover| self.offer(cover));
        self.finish(root.bound, rest.bound)
    }

    /// What was closed costs at least the threshold of its time, and thresholds only fall.
    fn finish(self, root_bound: f64, open_bound: u64) -> Found {
        let bound = open_bound.min(self.target.threshold());
        Found { bound: bound.max(self.rounded(root_bound).min(self.target.threshold())), cover: self.cover }
    }

    /// The two ways on from a node, or `None` if it is closed.
    fn split(&mut self, node: &mut Node, budget: &mut Budget) -> Option<[Step; 2]> {
        budget.nodes += 1;
        let mut cut_rounds = 1;
        loop {
            let Verdict::Open(_) = self.evaluate(node, std::mem::take(&mut cut_rounds), budget) else {
                return None;
            };
            let limits = (self.limit(), self.cutoff());
            let Some(branch) =
                self.pseudocosts.choose(self.rules, &mut self.program.simplex, &node.choices, limits, budget)
            else {
                if self.rules.propagate(&mut node.choices) {
                    self.offer(chosen(&node.choices));
                }
                return None;
            };
            match branch {
                Branch::Both(steps) => return Some(steps),
                Branch::Only(step) => node.choices[step.vertex] = step.choice(),
            }
        }
    }

    /// Raises the bound of a node, looks for a cover near its LP, and fixes what the LP lets it.
    fn evaluate(&mut self, node: &mut Node, cut_rounds: usize, budget: &mut Budget) -> Verdict {
        budget.spend(20 * self.rules.core.size());
        if node.bound > self.limit() || !self.rules.propagate(&mut node.choices) {
            return Verdict::Closed;
        }
        self.program.impose(&node.choices);
        let mut stalls = 0;
        let mut last = f64::NEG_INFINITY;
        for round in 0.. {
            self.program.solve(self.cutoff(), budget);
            let objective = self.program.simplex.objective();
            if let Some(step) = node.step.take() {
                self.pseudocosts.learn(step, objective.min(self.cutoff()));
            }
            if objective >= self.cutoff() && self.program.simplex.safe_bound().value <= self.limit() {
                self.program.solve(f64::INFINITY, budget);
            }
            let proof = self.program.simplex.safe_bound();
            node.bound = node.bound.max(proof.value);
            if node.bound <= self.limit() {
                self.offer(self.rules.round(&node.choices, self.program.simplex.values()));
            }
            if node.bound > self.limit() {
                return Verdict::Closed;
            }
            self.program.purge();
            stalls = if objective - last < 0.005 * (self.limit() - objective) { stalls + 1 } else { 0 };
            last = objective;
            let is_root = cut_rounds > 1;
            if round == cut_rounds || stalls == 3 || budget.is_spent() || !self.program.cut(is_root, budget) {
                self.fix_by_reduced_costs(&mut node.choices, &proof);
                return Verdict::Open(proof);
            }
        }
        unreachable!("the last round returns")
    }

    /// Fixes each free vertex whose other choice would close the node, and counts all fixed vertices.
    fn fix_by_reduced_costs(&self, choices: &mut [Choice], proof: &SafeBound) -> usize {
        let limit = self.limit();
        for (choice, &cost) in choices.iter_mut().zip(&proof.reduced_costs) {
            if *choice == Choice::Free && proof.value + cost.abs() > limit {
                *choice = if cost > 0.0 { Choice::Out } else { Choice::In };
            }
        }
        choices.iter().filter(|&&choice| choice != Choice::Free).count()
    }

    fn offer(&mut self, cover: Vec<u32>) {
        let cost = self.rules.core.cost_of(&cover);
        if cost < self.target.cutoff {
            self.target.cutoff = cost;
            self.cover = Some(cover);
        }
    }

    /// The highest cost that is still wanted.
    fn limit(&self) -> f64 {
        self.target.threshold().checked_sub(1).map_or(-1.0, |cost| (cost - cost % self.cost_unit) as f64)
    }

    /// The perturbed objective from which the safe bound is likely to pass the limit.
    fn cutoff(&self) -> f64 {
        self.limit() * (1.0 + 1e-6) + 1e-3
    }

    fn rounded(&self, bound: f64) -> u64 {
        (bound.ceil() as u64).min(partcover_graph::MAX_TOTAL).next_multiple_of(self.cost_unit)
    }
}
