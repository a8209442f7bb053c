//! The linear program of a core, with only the rows that matter at the moment.
//!
//! Column y_j says that site j is chosen. An item with one site is worth p y_j, and one with more than two
//! p (1 − z) with Σ y + z ≥ 1. One with two is worth p (y_u + y_v − o) with o ≥ y_u + y_v − 1: few such items have
//! both sites chosen, so most of those rows are never needed.

use std::collections::HashMap;

use partcover_graph::{GroupId, ItemId, SiteId};
use partcover_lp::simplex::{SafeBound, Simplex};

use super::cuts::{self, Cut};
use super::log::{Id, Log};
use super::parity::{ZeroHalf, zero_half_cuts};
use super::rules::Rules;
use crate::Multiplier;
use crate::certificate::{Column, Row, Sum};
use crate::core::Choice;
use crate::effort::Budget;
use crate::separation;

/// A row leaves the program when this many purges in a row find it slack.
const MAX_AGE: u8 = 3;
const MAX_PARITY_COLUMNS: usize = 150;

#[derive(Clone)]
pub(super) struct Program<'a> {
    rules: &'a Rules<'a>,
    pub(super) simplex: Simplex,
    /// For each column o or z, the first item that has it. These columns follow the sites.
    item_columns: Vec<u32>,
    /// The rows of the formulation, each with whether the simplex has it.
    pool: Vec<(Cut, bool)>,
    /// One for each row of the simplex.
    active: Vec<Active>,
}

#[derive(Clone, Copy)]
struct Active {
    id: Id,
    /// `None` for a cut.
    place_in_pool: Option<usize>,
    /// The purges in a row that have found it slack.
    age: u8,
}

/// A [`SafeBound`] with its rows by their ids in the log. The sum is empty if that is off.
pub(super) struct Bound {
    pub(super) value: f64,
    pub(super) reduced_costs: Vec<f64>,
    pub(super) sum: Sum,
}

impl<'a> Program<'a> {
    pub(super) fn new(rules: &'a Rules<'a>, log: &mut Log) -> Self {
        let core = rules.core;
        let count = core.site_count() as u32;
        let (mut item_columns, mut places) = (Vec::new(), HashMap::new());
        let mut rows = Vec::new();
        for (group, quota) in (0..).map(GroupId::new).zip(&rules.quotas) {
            let (mut terms, mut need) = (Vec::new(), quota.need as i64);
            for &(item, profit) in &quota.members {
                let (sites, profit) = (&core.sites[item as usize], profit as i64);
                if sites.len() <= 2 {
                    terms.extend(sites.iter().map(|&site| (site, profit)));
                } else {
                    need -= profit;
                }
                if sites.len() >= 2 {
                    let place = *places.entry(sites).or_insert_with(|| {
                        item_columns.push(item);
                        item_columns.len() as u32 - 1
                    });
                    terms.push((count + place, -profit));
                }
            }
            rows.push((cuts::row(cuts::merged(terms), need), log.add_row(|| Row::Quota(group))));
        }
        rows.extend((count..).zip(&item_columns).map(|(column, &item)| {
            let sites = &core.sites[item as usize];
            let sign = if sites.len() == 2 { -1 } else { 1 };
            let row = cuts::row(sites.iter().map(|&site| (site, sign)).chain([(column, 1)]), sign);
            (row, log.add_row(|| Row::Link(ItemId::new(item))))
        }));
        rows.extend(cuts::required_rows(rules, log));

        let costs = core.costs.iter().map(|&cost| cost as f64).chain(item_columns.iter().map(|_| 0.0));
        let pool = rows.into_iter().map(|row| (row, false)).collect();
        Self { rules, simplex: Simplex::new(costs.collect()), item_columns, pool, active: Vec::new() }
    }

    pub(super) fn impose(&mut self, choices: &[Choice]) {
        let range = |choice: Choice| [f64::from(choice == Choice::In), f64::from(choice != Choice::Out)];
        for (site, &choice) in choices.iter().enumerate() {
            self.simplex.set_bounds(site, range(choice));
        }
        // A column o is the product of its sites' y, and a column z that of their 1 − y.
        for (column, &item) in (choices.len()..).zip(&self.item_columns) {
            let sites = &self.rules.core.sites[item as usize];
            let factors = sites.iter().map(|&site| range(choices[site as usize]));
            let factors = factors
                .map(|[low, high]| if sites.len() == 2 { [low, high] } else { [1.0 - high, 1.0 - low] });
            self.simplex
                .set_bounds(column, factors.fold([1.0; 2], |all, one| [all[0] * one[0], all[1] * one[1]]));
        }
    }

    /// Solves with all rows of the formulation, or until the objective reaches `cutoff`.
    pub(super) fn solve(&mut self, cutoff: f64, budget: &mut Budget) {
        loop {
            self.simplex.solve(cutoff, budget);
            budget.spend(5 * self.rules.size + 10 * self.simplex.values().len());
            if self.simplex.objective() >= cutoff || budget.is_spent() {
                return;
            }
            let before = self.active.len();
            for (at, ((row, id), is_active)) in self.pool.iter_mut().enumerate() {
                if !*is_active && row.violation(self.simplex.values()) > 1e-6 {
                    *is_active = true;
                    self.simplex.add_row(row.clone());
                    self.active.push(Active { id: *id, place_in_pool: Some(at), age: 0 });
                }
            }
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
        let sum = prices.iter().map(|&(row, price)| (self.active[row as usize].id, Multiplier::new(price)));
        Bound { value: bound.value, sum: sum.collect(), reduced_costs: bound.reduced_costs }
    }

    /// Adds cuts that the current point breaks, and tells whether there were any.
    pub(super) fn cut(&mut self, is_root: bool, log: &mut Log, budget: &mut Budget) -> bool {
        let x = self.simplex.values();
        let mut found = cuts::knapsack_covers(self.rules, x, log);
        found.extend(cuts::cliques(self.rules, x, log));
        budget.spend(40 * self.rules.size);
        // Below the root, parity cuts repay their search only on the overlaps of a nearly whole point.
        let is_nearly_whole =
            || x.iter().filter(|&&value| cuts::is_fractional(value)).count() <= MAX_PARITY_COLUMNS;
        if is_root || (!self.item_columns.is_empty() && is_nearly_whole()) {
            for ZeroHalf { row, sources, complemented } in zero_half_cuts(self.simplex.rows(), x, budget) {
                let derivation = || Row::ZeroHalf {
                    rows: sources.iter().map(|&source| self.active[source].id).collect(),
                    complemented: complemented.iter().map(|&column| self.column(column)).collect(),
                };
                found.push((row, log.add_row(derivation)));
            }
        }
        if is_root {
            let y: Vec<f32> = x[..self.rules.core.site_count()].iter().map(|&y| y as f32).collect();
            let (rows, effort) = separation::knapsacks(self.rules.core, &y, budget.watch);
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
        for (row, id) in found {
            self.simplex.add_row(row);
            self.active.push(Active { id, place_in_pool: None, age: 0 });
        }
        any
    }

    fn column(&self, column: u32) -> Column {
        match (column as usize).checked_sub(self.rules.core.site_count()) {
            None => Column::Chosen(SiteId::new(column)),
            Some(place) => Column::Product(ItemId::new(self.item_columns[place])),
        }
    }

    /// Ages the slack rows, and removes the old ones once there are enough to be worth it.
    pub(super) fn purge(&mut self) {
        for (row, Active { age, .. }) in self.active.iter_mut().enumerate() {
            *age = if self.simplex.is_tight(row) { 0 } else { age.saturating_add(1) };
        }
        let keep: Vec<bool> = self.active.iter().map(|row| row.age < MAX_AGE).collect();
        if keep.iter().filter(|&&keep| !keep).count() > 5 + keep.len() / 12 {
            for at in self.active.iter().filter(|row| row.age >= MAX_AGE).filter_map(|row| row.place_in_pool)
            {
                self.pool[at].1 = false;
            }
            self.simplex.retain_rows(&keep);
            self.active.retain(|row| row.age < MAX_AGE);
        }
    }
}
