//! The rows beyond the items' own, and their part of a pass: cuts, and the budgets that overlap others.

use std::collections::HashSet;
use std::sync::Arc;

use partcover_graph::Watch;

use super::point::Point;
use super::step::Mix;
use crate::core::Core;
use crate::effort::Effort;
use crate::separation::{self, Clique, KnapsackRow};

/// A cut without a multiplier goes once it has this much slack.
const IDLE_SLACK: f32 = 0.02;

pub(super) struct Cuts {
    pub(super) cliques: Vec<CliqueCut>,
    pub(super) knapsacks: Vec<KnapsackCut>,
    budgets: Vec<SharedBudget>,
}

pub(super) struct CliqueCut {
    pub(super) row: Clique,
    pub(super) dual: Dual,
}

/// A [`Knapsack`](crate::Knapsack) row divided by its right-hand side: Σ coefficient · y ≥ 1.
pub(super) struct KnapsackCut {
    pub(super) row: Arc<KnapsackRow>,
    pub(super) terms: Vec<(u32, f32)>,
    pub(super) dual: Dual,
}

/// The budget of a group with guests, which no projection can keep: Σ coefficient · z ≤ 1.
struct SharedBudget {
    group: usize,
    budget: f32,
    terms: Vec<(u32, f32)>,
    dual: Dual,
}

/// The multiplier of a row, and what steps it.
#[derive(Clone, Copy, Default)]
pub(super) struct Dual {
    pub(super) value: f32,
    anchor: f32,
    scale: f32,
    step: f32,
}

impl Dual {
    #[inline]
    fn advance(&mut self, violation: f32, mix: Mix) {
        self.value = mix.of((self.value + self.step * violation).max(0.0), self.value, self.anchor);
    }

    fn restart(&mut self, scale: f32, coefficient_sum: f32) {
        *self = Self { value: self.value, anchor: self.value, scale, step: scale / coefficient_sum };
    }
}

impl Cuts {
    pub(super) fn new(core: &Core) -> Self {
        let shared = core.groups.iter().enumerate().filter(|(_, group)| !group.guests.is_empty());
        let budgets = shared.map(|(at, group)| {
            let budget = group.budget as f32;
            let terms = core.members(at).map(|(item, profit)| (item as u32, profit as f32 / budget));
            SharedBudget { group: at, budget, terms: terms.collect(), dual: Dual::default() }
        });
        Self { cliques: Vec::new(), knapsacks: Vec::new(), budgets: budgets.collect() }
    }

    /// The number of cuts.
    pub(super) fn len(&self) -> usize {
        self.cliques.len() + self.knapsacks.len()
    }

    /// Whether any row has a z.
    pub(super) fn touches_items(&self) -> bool {
        !self.cliques.is_empty() || !self.budgets.is_empty()
    }

    /// The number of coefficients in all rows.
    pub(super) fn entry_count(&self) -> usize {
        let lists =
            self.knapsacks.iter().map(|cut| &cut.terms).chain(self.budgets.iter().map(|row| &row.terms));
        self.cliques.iter().map(|cut| cut.row.sites.len() + cut.row.items.len()).sum::<usize>()
            + lists.map(Vec::len).sum::<usize>()
    }

    /// Replaces the cuts that do nothing at `point` by violated ones. Returns how many are new, and the effort.
    pub(super) fn renew(
        &mut self,
        core: &Core,
        Point { y, z, .. }: &Point,
        watch: &Watch,
    ) -> (usize, Effort) {
        self.cliques.retain(|cut| cut.dual.value > 0.0 || cut.row.violation(y, z) > -IDLE_SLACK);
        self.knapsacks.retain(|cut| cut.dual.value > 0.0 || dot(&cut.terms, y) < 1.0 + IDLE_SLACK);
        let before = self.len();

        let known: HashSet<&Clique> = self.cliques.iter().map(|cut| &cut.row).collect();
        let (cliques, for_cliques) = separation::cliques(core, y, z, |row| !known.contains(row), watch);
        self.cliques.extend(cliques.into_iter().map(|row| CliqueCut { row, dual: Dual::default() }));

        let (mut rows, for_knapsacks) = separation::knapsacks(core, y, watch);
        let known: HashSet<&KnapsackRow> = self.knapsacks.iter().map(|cut| &*cut.row).collect();
        rows.retain(|row| !known.contains(row));
        self.knapsacks.extend(rows.into_iter().map(|row| {
            let terms = row.terms.iter().map(|&(site, factor)| (site, factor as f32 / row.right_side as f32));
            KnapsackCut { terms: terms.collect(), row: Arc::new(row), dual: Dual::default() }
        }));
        (self.len() - before, for_cliques + for_knapsacks + 40 * before as Effort)
    }

    /// Starts an epoch: anchors the multipliers and chooses their scales.
    pub(super) fn rescale(&mut self, point: &Point, item_scales: &[f32]) {
        // The cliques on an item together weigh at most as much as its own row.
        let mut sharers = vec![0u32; if self.cliques.is_empty() { 0 } else { point.z.len() }];
        self.cliques.iter().flat_map(|cut| &cut.row.items).for_each(|&item| sharers[item as usize] += 1);
        for CliqueCut { row, dual } in &mut self.cliques {
            let scales =
                row.items.iter().map(|&item| item_scales[item as usize] / sharers[item as usize] as f32);
            let coefficient_sum = row.slope as usize * row.sites.len() + row.items.len();
            dual.restart(scales.fold(f32::MAX, f32::min), coefficient_sum as f32);
        }
        let coefficient_sum = |terms: &[(u32, f32)]| terms.iter().map(|term| term.1).sum();
        // A multiplier is at most what the cheapest site would pay to meet the row alone, and usually far less.
        for cut in &mut self.knapsacks {
            let cheapest = cut.terms.iter().map(|&(site, share)| point.costs[site as usize] / share);
            let scale = 0.1 * cheapest.fold(f32::MAX, f32::min) + 0.5 * cut.dual.value;
            cut.dual.restart(scale, coefficient_sum(&cut.terms));
        }
        for row in &mut self.budgets {
            row.dual.restart(point.price_scales[row.group] * row.budget, coefficient_sum(&row.terms));
        }
    }

    /// Adds each row's scale, times the size of its coefficient, to the sites and the items.
    pub(super) fn add_scales(&self, site_sums: &mut [f32], item_sums: &mut [f32]) {
        self.spread(site_sums, item_sums, |dual| dual.scale, 1.0);
    }

    /// Adds each row's multiplier, times its coefficient, to the sites and the items.
    pub(super) fn add_loads(&self, site_loads: &mut [f32], item_loads: &mut [f32]) {
        self.spread(site_loads, item_loads, |dual| dual.value, -1.0);
    }

    /// Steps the multipliers by the rows' violations at a reflected point, and notes the shared budgets' prices.
    pub(super) fn step(&mut self, y: &[f32], z: &[f32], mix: Mix, prices: &mut [f32]) {
        self.cliques.iter_mut().for_each(|cut| cut.dual.advance(cut.row.violation(y, z), mix));
        self.knapsacks.iter_mut().for_each(|cut| cut.dual.advance(1.0 - dot(&cut.terms, y), mix));
        for row in &mut self.budgets {
            row.dual.advance(dot(&row.terms, z) - 1.0, mix);
            prices[row.group] = row.dual.value / row.budget;
        }
    }

    fn spread(&self, sites: &mut [f32], items: &mut [f32], amount: impl Fn(&Dual) -> f32, budget_sign: f32) {
        let add = |sums: &mut [f32], terms: &[(u32, f32)], amount: f32| {
            if amount != 0.0 {
                terms.iter().for_each(|&(at, coefficient)| sums[at as usize] += coefficient * amount);
            }
        };
        for CliqueCut { row, dual } in self.cliques.iter().filter(|cut| amount(&cut.dual) != 0.0) {
            row.sites.iter().for_each(|&site| sites[site as usize] += row.slope as f32 * amount(dual));
            row.items.iter().for_each(|&item| items[item as usize] += amount(dual));
        }
        self.knapsacks.iter().for_each(|cut| add(sites, &cut.terms, amount(&cut.dual)));
        self.budgets.iter().for_each(|row| add(items, &row.terms, budget_sign * amount(&row.dual)));
    }
}

fn dot(terms: &[(u32, f32)], values: &[f32]) -> f32 {
    terms.iter().map(|&(at, coefficient)| coefficient * values[at as usize]).sum()
}
