//! One worker of the tree: its own linear program, and the nodes that it is going through depth first.

use partcover_lp::simplex::SafeBound;

use super::branching::{Branch, Pseudocosts, Step};
use super::program::Program;
use super::rules::Rules;
use super::target::Target;
use crate::core::Choice;
use crate::effort::{Budget, Effort};

#[derive(Clone)]
pub(super) struct Lane<'a> {
    rules: &'a Rules<'a>,
    pub(super) program: Program<'a>,
    pub(super) pseudocosts: Pseudocosts,
    /// Its cutoff is the cost of the best cover that this lane knows of.
    pub(super) target: Target,
    /// That cover, if this lane found it and has not told the others yet.
    pub(super) cover: Option<Vec<bool>>,
    pub(super) stack: Vec<Node>,
    pub(super) nodes: u64,
}

#[derive(Clone)]
pub(super) struct Node {
    pub(super) choices: Vec<Choice>,
    pub(super) bound: f64,
    /// The branching that led here, until the pseudocosts have learnt from it.
    pub(super) step: Option<Step>,
}

impl<'a> Lane<'a> {
    pub(super) fn new(rules: &'a Rules<'a>, target: Target) -> Self {
        let pseudocosts = Pseudocosts::new(rules.core.site_count());
        Self {
            rules,
            program: Program::new(rules),
            pseudocosts,
            target,
            cover: None,
            stack: Vec::new(),
            nodes: 0,
        }
    }

    /// Works through its stack for about `effort`.
    pub(super) fn plunge(&mut self, effort: Effort, budget: &mut Budget) {
        while budget.spent < effort
            && !budget.is_spent()
            && let Some(mut node) = self.stack.pop()
        {
            if let Some([first, second]) = self.split(&mut node, budget) {
                self.stack.extend([second, first].map(|step| {
                    let mut choices = node.choices.clone();
                    choices[step.site] = step.choice();
                    Node { choices, bound: node.bound, step: Some(step) }
                }));
            }
        }
    }

    /// The two ways on from a node, or `None` if it is closed.
    fn split(&mut self, node: &mut Node, budget: &mut Budget) -> Option<[Step; 2]> {
        self.nodes += 1;
        let mut cut_rounds = 1;
        loop {
            self.evaluate(node, false, std::mem::take(&mut cut_rounds), budget)?;
            let limits = (self.limit(), self.cutoff());
            let Some(branch) =
                self.pseudocosts.choose(self.rules, &mut self.program.simplex, &node.choices, limits, budget)
            else {
                if self.rules.propagate(&mut node.choices) {
                    self.offer(node.choices.iter().map(|&choice| choice != Choice::Out).collect());
                }
                return None;
            };
            match branch {
                Branch::Both(steps) => return Some(steps),
                Branch::Only(step) => node.choices[step.site] = step.choice(),
            }
        }
    }

    /// Raises the bound of a node, looks for a cover near its LP, and fixes what the LP lets it. `None` if the node
    /// holds no cover that is still wanted.
    pub(super) fn evaluate(
        &mut self,
        node: &mut Node,
        is_root: bool,
        cut_rounds: usize,
        budget: &mut Budget,
    ) -> Option<SafeBound> {
        if node.bound > self.limit() {
            return None;
        }
        budget.spend(30 * self.rules.size);
        self.rules.propagate(&mut node.choices).then_some(())?;
        self.program.impose(&node.choices);
        let mut stalls = 0;
        let mut last = f64::NEG_INFINITY;
        for round in 0.. {
            self.program.solve(self.cutoff(), budget);
            let objective = self.program.simplex.objective();
            if let Some(step) = node.step.take() {
                self.pseudocosts.learn(step, objective.min(self.cutoff()));
            }
            let mut proof = self.program.simplex.safe_bound();
            if objective >= self.cutoff() && proof.value <= self.limit() {
                self.program.solve(f64::INFINITY, budget);
                proof = self.program.simplex.safe_bound();
            }
            node.bound = node.bound.max(proof.value);
            // Below the root, the point after the cuts is the one worth rounding.
            if node.bound <= self.limit() && (is_root || round == cut_rounds) {
                self.offer(self.rules.round(&node.choices, self.program.simplex.values()));
            }
            if node.bound > self.limit() {
                return None;
            }
            self.program.purge();
            stalls = if objective - last < 0.005 * (self.limit() - objective) { stalls + 1 } else { 0 };
            last = objective;
            if round == cut_rounds || stalls == 3 || budget.is_spent() || !self.program.cut(is_root, budget) {
                self.fix_by_reduced_costs(&mut node.choices, &proof);
                return Some(proof);
            }
        }
        unreachable!("the last round returns")
    }

    /// Fixes each free site whose other choice would close the node, and counts all fixed sites.
    pub(super) fn fix_by_reduced_costs(&self, choices: &mut [Choice], proof: &SafeBound) -> usize {
        let limit = self.limit();
        for (choice, &cost) in choices.iter_mut().zip(&proof.reduced_costs) {
            if *choice == Choice::Free && proof.value + cost.abs() > limit {
                *choice = if cost > 0.0 { Choice::Out } else { Choice::In };
            }
        }
        choices.iter().filter(|&&choice| choice != Choice::Free).count()
    }

    fn offer(&mut self, cover: Vec<bool>) {
        let cost = self.rules.core.cost_of(&cover);
        if cost < self.target.cutoff {
            self.target.cutoff = cost;
            self.cover = Some(cover);
        }
    }

    /// The highest cost that is still wanted.
    fn limit(&self) -> f64 {
        self.target
            .threshold()
            .checked_sub(1)
            .map_or(-1.0, |cost| (cost - cost % self.rules.cost_unit) as f64)
    }

    /// The perturbed objective from which the safe bound is likely to pass the limit.
    fn cutoff(&self) -> f64 {
        self.limit() * (1.0 + 1e-6) + 1e-3
    }
}
