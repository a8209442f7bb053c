//! The linear program of one node at a time, with only the rows that matter there.

use std::sync::Arc;

use partcover_lp::simplex::{Role, SafeBound, Simplex, Status};

use super::basis::{Active, Basis, Source, Start};
use super::cuts;
use super::formulation::Formulation;
use super::log::Log;
use super::parity::{ZeroHalf, zero_half_cuts};
use crate::Multiplier;
use crate::certificate::{Row, Sum};
use crate::core::Choice;
use crate::effort::Budget;
use crate::separation;

/// A row leaves the program when this many solves in a row leave it slack.
const MAX_AGE: u8 = 3;
const MAX_PARITY_COLUMNS: usize = 150;

#[derive(Clone)]
pub(super) struct Program<'a> {
    formulation: &'a Formulation<'a>,
    pub(super) simplex: Simplex,
    /// What the simplex last started from, kept for its roles and its allocations.
    start: Start,
    /// One for each row of the simplex.
    active: Vec<Active>,
    /// The other rows of the formulation that a point of this node can break.
    waiting: Vec<u32>,
}

/// A [`SafeBound`] with its rows by their ids in the log. The sum is empty if that is off.
pub(super) struct Bound {
    pub(super) value: f64,
    pub(super) reduced_costs: Vec<f64>,
    pub(super) sum: Sum,
}

impl<'a> Program<'a> {
    pub(super) fn new(formulation: &'a Formulation<'a>) -> Self {
        let (start, active, waiting) = Default::default();
        Self { formulation, simplex: Simplex::new(&formulation.costs()), start, active, waiting }
    }

    /// Turns to a node, from the basis of an ancestor.
    pub(super) fn load(&mut self, choices: &[Choice], basis: &Basis) {
        let formulation = self.formulation;
        self.start.prepare(formulation, choices, basis);
        let Start { roles, columns, rows } = &mut self.start;
        self.simplex.restart(
            roles,
            columns,
            rows.iter().map(|(active, status)| (&active.row(formulation).0, *status)),
        );
        self.active.clear();
        self.active.extend(rows.drain(..).map(|row| row.0));
        let mut is_waiting: Vec<bool> =
            roles[choices.len()..].iter().map(|&role| role == Role::Free).collect();
        is_waiting.resize(formulation.rows.len(), true);
        for active in &self.active {
            if let Source::Formulated(at) = active.source {
                is_waiting[at as usize] = false;
            }
        }
        self.waiting.clear();
        self.waiting.extend((0..).zip(is_waiting).filter(|row| row.1).map(|row| row.0));
    }

    /// The current basis, without the rows that have long been slack.
    pub(super) fn basis(&self) -> Basis {
        let stays = |&(row, active): &(usize, &Active)| {
            active.age < MAX_AGE || self.simplex.row_status(row) == Status::Nonbasic
        };
        let young = self.active.iter().enumerate().filter(stays);
        let mut rows = Vec::with_capacity(self.active.len());
        rows.extend(young.map(|(row, active)| (active.clone(), self.simplex.row_status(row))));
        let aliases = self.start.aliases().collect();
        Basis { rows, columns: self.simplex.basic_columns().collect(), aliases }
    }

    /// Counts one more solve for the rows that are slack.
    pub(super) fn age(&mut self) {
        for (row, Active { age, .. }) in self.active.iter_mut().enumerate() {
            *age = if self.simplex.row_status(row) == Status::Nonbasic { 0 } else { age.saturating_add(1) };
        }
    }

    /// Drops the old rows, if there are enough to be worth it.
    pub(super) fn purge(&mut self, choices: &[Choice]) {
        if self.active.iter().filter(|row| row.age >= MAX_AGE).count() > 5 + self.active.len() / 6 {
            self.load(choices, &self.basis());
        }
    }

    /// Solves with all rows of the formulation, or until the objective reaches `cutoff`.
    pub(super) fn solve(&mut self, cutoff: f64, budget: &mut Budget) {
        loop {
            self.simplex.solve(cutoff, budget);
            if self.simplex.objective() >= cutoff || budget.is_spent() {
                return;
            }
            budget.spend(2 * self.formulation.rules.size + 5 * self.waiting.len());
            let before = self.active.len();
            self.waiting.retain(|&at| {
                let row = &self.formulation.rows[at as usize].0;
                let is_broken = row.violation(self.simplex.values()) > 1e-6;
                if is_broken {
                    self.simplex.add_row(row);
                    self.active.push(Active { source: Source::Formulated(at), age: 0 });
                }
                !is_broken
            });
            if self.active.len() == before {
                return;
            }
        }
    }

    /// What the current basis proves.
    pub(super) fn bound(&self, log: &Log) -> Bound {
        self.named(self.simplex.safe_bound(), log)
    }

    /// A bound from the rows that the simplex has now.
    pub(super) fn named(&self, bound: SafeBound, log: &Log) -> Bound {
        let prices = if log.is_on() { &bound.prices[..] } else { &[] };
        let id = |row: u32| self.active[row as usize].row(self.formulation).1;
        let sum = prices.iter().map(|&(row, price)| (id(row), Multiplier::new(price)));
        Bound { value: bound.value, sum: sum.collect(), reduced_costs: bound.reduced_costs }
    }

    /// Adds cuts that the current point breaks, and tells whether there were any.
    pub(super) fn cut(&mut self, is_root: bool, log: &mut Log, budget: &mut Budget) -> bool {
        let (formulation, x) = (self.formulation, self.simplex.values());
        let rules = formulation.rules;
        let mut found = cuts::knapsack_covers(rules, x, log);
        budget.spend(40 * rules.size);
        // Below the root, parity cuts repay their search only on the overlaps of a nearly whole point.
        let is_nearly_whole =
            || x.iter().filter(|&&value| cuts::is_fractional(value)).count() <= MAX_PARITY_COLUMNS;
        if is_root || (!formulation.products.is_empty() && is_nearly_whole()) {
            let rows: Vec<_> = self.active.iter().map(|active| &active.row(formulation).0).collect();
            for ZeroHalf { row, sources, complemented } in zero_half_cuts(&rows, x, budget) {
                let derivation = || Row::ZeroHalf {
                    rows: sources.iter().map(|&source| self.active[source].row(formulation).1).collect(),
                    complemented: complemented.iter().map(|&column| formulation.column(column)).collect(),
                };
                found.push((row, log.add_row(derivation)));
            }
        }
        if is_root {
            let y: Vec<f32> = x[..rules.core.site_count()].iter().map(|&y| y as f32).collect();
            let (rows, effort) = separation::knapsacks(rules.core, &y, budget.watch);
            budget.spend(effort as usize);
            for row in rows {
                let terms = row.terms.iter().map(|&(site, factor)| (site, factor as i64)).collect();
                found.push((
                    cuts::row(cuts::merged(terms), row.right_side as i64),
                    log.add_row(|| row.derivation()),
                ));
            }
        }
        let any = !found.is_empty();
        for cut in found {
            self.simplex.add_row(&cut.0);
            self.active.push(Active { source: Source::Cut(Arc::new(cut)), age: 0 });
        }
        any
    }
}
