//! One worker of the tree: its own linear program, and the nodes that it is going through depth first.

use std::sync::Arc;

use partcover_graph::SiteId;

use super::basis::Basis;
use super::branching::{Branch, Pseudocosts, Side};
use super::cuts::is_fractional;
use super::formulation::Formulation;
use super::log::{Log, Origin};
use super::program::{Bound, Program};
use super::rules::Rules;
use super::target::Target;
use crate::certificate::{Step, Sum};
use crate::core::Choice;
use crate::effort::{Budget, Effort};

/// The bases in a lane's stack take about this much at most. Those of its oldest nodes give way to the root's.
const MAX_STACK_BYTES: usize = 1 << 23;

/// A lane rounds the point of each of its first nodes, and then of one in so many.
const ALWAYS_ROUND: u64 = 100;
const ROUND_EVERY: u64 = 4;

pub(super) struct Lane<'a> {
    rules: &'a Rules<'a>,
    program: Program<'a>,
    pub(super) pseudocosts: Pseudocosts,
    /// Its cutoff is the cost of the best cover that this lane knows of.
    pub(super) target: Target,
    /// That cover, if this lane found it and has not told the others yet.
    pub(super) cover: Option<Vec<bool>>,
    pub(super) stack: Vec<Node>,
    root_basis: Arc<Basis>,
    pub(super) nodes: u64,
    pub(super) log: Log,
}

#[derive(Clone)]
pub(super) struct Node {
    pub(super) choices: Vec<Choice>,
    pub(super) bound: f64,
    /// The branching that led here, until the pseudocosts have learnt from it.
    side: Option<Side>,
    origin: Origin,
    /// Where its linear program starts: as a rule, where its parent's ended.
    basis: Arc<Basis>,
}

impl Node {
    pub(super) fn bytes(&self) -> usize {
        size_of::<Self>() + self.choices.len() + self.basis.bytes()
    }
}

impl<'a> Lane<'a> {
    pub(super) fn new(formulation: &'a Formulation<'a>, target: Target, log: Log) -> Self {
        let (rules, program) = (formulation.rules, Program::new(formulation));
        let (pseudocosts, root_basis) = (Pseudocosts::new(rules.core.site_count()), Arc::default());
        Self {
            rules,
            program,
            pseudocosts,
            target,
            cover: None,
            stack: Vec::new(),
            root_basis,
            nodes: 0,
            log,
        }
    }

    /// Lane `number`, with all that this one has learnt and none of its nodes.
    pub(super) fn fork(&self, number: usize) -> Self {
        Self {
            program: self.program.clone(),
            pseudocosts: self.pseudocosts.clone(),
            cover: None,
            stack: Vec::new(),
            nodes: 0,
            log: self.log.fork(number),
            root_basis: Arc::clone(&self.root_basis),
            ..*self
        }
    }

    /// The root, without the sites that cost too much by themselves.
    pub(super) fn root(&mut self) -> Node {
        let costs = &self.rules.core.costs;
        let mut root = Node {
            choices: vec![Choice::Free; costs.len()],
            bound: 0.0,
            side: None,
            origin: Origin::Root,
            basis: Arc::default(),
        };
        self.log.enter(root.origin);
        let reduced_costs = costs.iter().map(|&cost| cost as f64).collect();
        self.fix(&mut root.choices, &Bound { value: 0.0, reduced_costs, sum: Sum::default() });
        root
    }

    /// Works through its stack for about `effort`.
    pub(super) fn plunge(&mut self, effort: Effort, budget: &mut Budget) {
        while budget.spent < effort
            && !budget.is_spent()
            && let Some(mut node) = self.stack.pop()
        {
            self.log.enter(node.origin);
            if let Some([first, second]) = self.split(&mut node, budget) {
                let (origins, basis) = (self.log.branch(first.site), Arc::new(self.program.basis()));
                let old = self.stack.len().checked_sub(2 + MAX_STACK_BYTES / basis.bytes());
                old.into_iter().for_each(|old| self.stack[old].basis = Arc::clone(&self.root_basis));
                self.stack.extend([second, first].map(|side| {
                    let mut choices = node.choices.clone();
                    choices[side.site] = side.choice();
                    Node {
                        choices,
                        bound: node.bound,
                        side: Some(side),
                        origin: origins[usize::from(side.is_in)],
                        basis: Arc::clone(&basis),
                    }
                }));
            }
        }
    }

    /// The two ways on from a node, or `None` if it is closed.
    fn split(&mut self, node: &mut Node, budget: &mut Budget) -> Option<[Side; 2]> {
        self.nodes += 1;
        let mut cut_rounds = 1;
        loop {
            self.evaluate(node, false, std::mem::take(&mut cut_rounds), budget)?;
            let limits = (self.limit(), self.cutoff());
            match self.pseudocosts.choose(
                self.rules,
                &mut self.program.simplex,
                &node.choices,
                limits,
                budget,
            ) {
                Some(Branch::Both(sides)) => return Some(sides),
                Some(Branch::Only(side, against_other)) => {
                    node.choices[side.site] = side.choice();
                    node.basis = Arc::new(self.program.basis());
                    let sum = self.program.named(against_other, &self.log).sum;
                    let sites = [(SiteId::new(side.site as u32), side.is_in)].into();
                    self.log.add_step(|| Step::Fix { sum, sites });
                }
                None => {
                    self.force(&mut node.choices)?;
                    let cover: Vec<bool> = node.choices.iter().map(|&choice| choice == Choice::In).collect();
                    self.log.add_bound(self.rules.core.cost_of(&cover) as f64, &Sum::default());
                    self.offer(cover);
                    return None;
                }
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
    ) -> Option<Bound> {
        if node.bound > self.limit() {
            return None;
        }
        budget.spend(30 * self.rules.size);
        self.force(&mut node.choices)?;
        self.program.load(&node.choices, &node.basis);
        let mut stalls = 0;
        let mut last = f64::NEG_INFINITY;
        for round in 0.. {
            self.program.solve(self.cutoff(), budget);
            let objective = self.program.simplex.objective();
            if let Some(side) = node.side.take() {
                self.pseudocosts.learn(side, objective.min(self.cutoff()));
            }
            let mut bound = self.program.bound(&self.log);
            if objective >= self.cutoff() && bound.value <= self.limit() {
                self.program.solve(f64::INFINITY, budget);
                bound = self.program.bound(&self.log);
            }
            if bound.value > node.bound {
                node.bound = bound.value;
                self.log.add_bound(bound.value, &bound.sum);
            }
            // Below the root, the point after the cuts is the one worth rounding.
            if node.bound <= self.limit() && (is_root || (round == cut_rounds && self.is_rounding_due())) {
                self.offer(self.rules.round(&node.choices, self.program.simplex.values()));
            }
            if node.bound > self.limit() {
                return None;
            }
            self.program.age();
            stalls = if objective - last < 0.005 * (self.limit() - objective) { stalls + 1 } else { 0 };
            last = objective;
            let is_done = round == cut_rounds || stalls == 3 || budget.is_spent();
            if is_done || !self.program.cut(is_root, &mut self.log, budget) {
                self.fix(&mut node.choices, &bound);
                if is_root {
                    self.root_basis = Arc::new(self.program.basis());
                    node.basis = Arc::clone(&self.root_basis);
                }
                return Some(bound);
            }
            if is_root {
                self.program.purge(&node.choices);
            }
        }
        unreachable!("the last round returns")
    }

    /// Takes the sites without which the node has no cover. `None` if it has none anyway.
    fn force(&mut self, choices: &mut [Choice]) -> Option<()> {
        let forced = |site: usize| self.log.add_step(|| Step::Force(SiteId::new(site as u32)));
        if self.rules.force(choices, forced) {
            return Some(());
        }
        self.log.fail();
        None
    }

    fn fix(&mut self, choices: &mut [Choice], bound: &Bound) {
        let sites = self.fix_by_reduced_costs(choices, bound);
        if !sites.is_empty() {
            self.log.add_step(|| Step::Fix { sum: bound.sum.clone(), sites: sites.into() });
        }
    }

    /// Fixes each free site whose other choice would close the node, and lists those with whether they are in.
    pub(super) fn fix_by_reduced_costs(&self, choices: &mut [Choice], bound: &Bound) -> Vec<(SiteId, bool)> {
        let (limit, mut fixed) = (self.limit(), Vec::new());
        for (site, (choice, &cost)) in (0..).zip(choices.iter_mut().zip(&bound.reduced_costs)) {
            if *choice == Choice::Free && bound.value + cost.abs() > limit {
                *choice = if cost > 0.0 { Choice::Out } else { Choice::In };
                fixed.push((SiteId::new(site), cost <= 0.0));
            }
        }
        fixed
    }

    /// A rounding seldom gains late in a search, and takes a tenth of a node's time. A whole point always gets one.
    fn is_rounding_due(&self) -> bool {
        let y = &self.program.simplex.values()[..self.rules.core.site_count()];
        self.nodes < ALWAYS_ROUND
            || self.nodes.is_multiple_of(ROUND_EVERY)
            || !y.iter().any(|&y| is_fractional(y))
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
