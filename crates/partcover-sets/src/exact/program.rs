//! The linear program of a core, with only the rows that matter at the moment.
//!
//! Column y_j says that site j is chosen. An item with one site is worth p y_j, and one with more than two
//! p (1 − z) with Σ y + z ≥ 1. One with two is worth p (y_u + y_v − o) with o ≥ y_u + y_v − 1: few such items have
//! both sites chosen, so most of those rows are never needed.

use std::collections::HashMap;

use partcover_lp::simplex::{Row, Simplex};

use super::cuts;
use super::rules::Rules;
use crate::core::Choice;
use crate::effort::Budget;
use crate::separation::{self, KnapsackRow};

/// A row leaves the program when this many purges in a row find it slack.
const MAX_AGE: u8 = 3;
const MAX_PARITY_COLUMNS: usize = 150;

#[derive(Clone)]
pub(super) struct Program<'a> {
    rules: &'a Rules<'a>,
    pub(super) simplex: Simplex,
    /// The sites of each column o or z. These columns follow the sites.
    item_columns: Vec<&'a [u32]>,
    /// The rows of the formulation, each with whether the simplex has it.
    pool: Vec<(Row, bool)>,
    /// For each row of the simplex, its place in the pool unless it is a cut, and its age.
    origins: Vec<(Option<usize>, u8)>,
}

impl<'a> Program<'a> {
    pub(super) fn new(rules: &'a Rules<'a>) -> Self {
        let core = rules.core;
        let count = core.site_count() as u32;
        let (mut item_columns, mut places) = (Vec::new(), HashMap::new());
        let mut rows = Vec::new();
        for quota in &rules.quotas {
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
                        item_columns.push(sites);
                        item_columns.len() as u32 - 1
                    });
                    terms.push((count + place, -profit));
                }
            }
            rows.push(cuts::row(cuts::merged(terms), need));
        }
        rows.extend((count..).zip(&item_columns).map(|(column, sites)| {
            let sign = if sites.len() == 2 { -1 } else { 1 };
            cuts::row(sites.iter().map(|&site| (site, sign)).chain([(column, 1)]), sign)
        }));
        rows.extend(cuts::required_rows(rules));

        let costs = core.costs.iter().map(|&cost| cost as f64).chain(item_columns.iter().map(|_| 0.0));
        let pool = rows.into_iter().map(|row| (row, false)).collect();
        Self { rules, simplex: Simplex::new(costs.collect()), item_columns, pool, origins: Vec::new() }
    }

    pub(super) fn impose(&mut self, choices: &[Choice]) {
        let range = |choice: Choice| [f64::from(choice == Choice::In), f64::from(choice != Choice::Out)];
        for (site, &choice) in choices.iter().enumerate() {
            self.simplex.set_bounds(site, range(choice));
        }
        // A column o is the product of its sites' y, and a column z that of their 1 − y.
        for (column, sites) in (choices.len()..).zip(&self.item_columns) {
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
            let before = self.origins.len();
            for (at, (row, is_active)) in self.pool.iter_mut().enumerate() {
                if !*is_active && row.violation(self.simplex.values()) > 1e-6 {
                    *is_active = true;
                    self.simplex.add_row(row.clone());
                    self.origins.push((Some(at), 0));
                }
            }
            if self.origins.len() == before {
                return;
            }
        }
    }

    /// Adds cuts that the current point breaks, and tells whether there were any.
    pub(super) fn cut(&mut self, is_root: bool, budget: &mut Budget) -> bool {
        let x = self.simplex.values();
        let mut found = cuts::knapsack_covers(self.rules, x);
        found.extend(cuts::cliques(self.rules, x));
        budget.spend(40 * self.rules.size);
        // Below the root, parity cuts repay their search only on the overlaps of a nearly whole point.
        let is_nearly_whole =
            || x.iter().filter(|&&value| cuts::is_fractional(value)).count() <= MAX_PARITY_COLUMNS;
        if is_root || (!self.item_columns.is_empty() && is_nearly_whole()) {
            found.extend(super::parity::zero_half_cuts(self.simplex.rows(), x, budget));
        }
        if is_root {
            let y: Vec<f32> = x[..self.rules.core.site_count()].iter().map(|&y| y as f32).collect();
            let (rows, effort) = separation::knapsacks(self.rules.core, &y, budget.watch);
            budget.spend(effort as usize);
            let terms =
                |row: &KnapsackRow| row.terms.iter().map(|&(site, factor)| (site, factor as i64)).collect();
            found.extend(rows.iter().map(|row| cuts::row(cuts::merged(terms(row)), row.right_side as i64)));
        }
        let any = !found.is_empty();
        for row in found {
            self.simplex.add_row(row);
            self.origins.push((None, 0));
        }
        any
    }

    /// Ages the slack rows, and removes the old ones once there are enough to be worth it.
    pub(super) fn purge(&mut self) {
        for (row, (_, age)) in self.origins.iter_mut().enumerate() {
            *age = if self.simplex.is_tight(row) { 0 } else { age.saturating_add(1) };
        }
        let keep: Vec<bool> = self.origins.iter().map(|&(_, age)| age < MAX_AGE).collect();
        if keep.iter().filter(|&&keep| !keep).count() > 5 + keep.len() / 12 {
            for at in self.origins.iter().filter(|origin| origin.1 >= MAX_AGE).filter_map(|origin| origin.0) {
                self.pool[at].1 = false;
            }
            self.simplex.retain_rows(&keep);
            self.origins.retain(|&(_, age)| age < MAX_AGE);
        }
    }
}
