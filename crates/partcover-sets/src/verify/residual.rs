//! The verifier's own picture of the problem that the locks and the reductions so far have left.

use std::collections::HashMap;

use partcover_graph::Lock;

use crate::Instance;
use crate::lists::Lists;

/// The optimum of the input is at least `paid` plus the optimum of this.
#[cfg_attr(test, derive(Clone))]
pub(super) struct Residual {
    pub(super) paid: u64,
    /// `None` for a site that is decided.
    pub(super) costs: Vec<Option<u64>>,
    /// `None` for a group that is settled.
    pub(super) budgets: Vec<Option<u64>>,
    pub(super) is_gone: Vec<bool>,
    pub(super) is_required: Vec<bool>,
    /// For each item its sites in ascending order, decided ones included.
    pub(super) all_sites: Lists<u32>,
    /// For each item its groups and profits, as the input has them.
    given_shares: Lists<(u32, u64)>,
    /// The same in ascending order with no group twice, where that differs.
    summed_shares: HashMap<usize, Vec<(u32, u64)>>,
    /// The number of the part that each site was last found to be in. All start in part 0.
    pub(super) part_of: Vec<u32>,
    /// The part that a proof is about now. It may not touch the others.
    pub(super) focus: u32,
}

impl Residual {
    pub(super) fn new(instance: &Instance<'_>) -> Self {
        let (count, demands) = (instance.sets.item_count(), instance.demands);
        let mut all_sites = Lists::with_capacity(count, instance.sets.pair_count());
        let mut own = Vec::new();
        for item in 0..count {
            instance.sets.append_sites(item, &mut own);
            all_sites.push(own.drain(..));
        }
        let costs = instance.costs.iter().enumerate();
        let budgets = demands.totals().iter().zip(demands.quotas());
        let shares = instance.memberships().map(|(item, group, profit)| (item, (group as u32, profit)));
        let is_locked_in = |site: usize| instance.lock(site) == Some(Lock::In);
        let mut residual = Self {
            paid: costs.clone().filter(|&(site, _)| is_locked_in(site)).map(|(_, cost)| cost).sum(),
            costs: costs.map(|(site, &cost)| instance.lock(site).is_none().then_some(cost)).collect(),
            budgets: budgets.map(|(total, &quota)| Some(total.saturating_sub(quota))).collect(),
            is_gone: all_sites
                .iter()
                .map(|sites| sites.iter().any(|&site| is_locked_in(site as usize)))
                .collect(),
            is_required: vec![false; count],
            all_sites,
            given_shares: Lists::grouped(count, shares),
            summed_shares: HashMap::new(),
            part_of: vec![0; instance.costs.len()],
            focus: 0,
        };
        for item in 0..count {
            if !residual.given_shares[item].is_sorted_by(|a, b| a.0 < b.0) {
                residual.summed_shares.insert(item, Vec::new());
                residual.add_shares(item, residual.given_shares[item].to_vec());
            }
        }
        residual.review(0..count);
        residual
    }

    /// Spends from the budgets those of the items that no site can cover, and requires what that leaves too large.
    pub(super) fn review(&mut self, items: impl Iterator<Item = usize> + Clone) {
        for item in items.clone() {
            if !self.is_gone[item] && self.sites(item).next().is_none() {
                for (group, profit) in self.shares(item).collect::<Vec<_>>() {
                    self.budgets[group] = self.budgets[group].map(|budget| budget.saturating_sub(profit));
                }
                self.is_gone[item] = true;
            }
        }
        items.for_each(|item| self.require_if_too_large(item));
    }

    /// The cost of an undecided site in the focus.
    pub(super) fn open_cost(&self, site: usize) -> Option<u64> {
        self.costs.get(site).copied().flatten().filter(|_| self.part_of[site] == self.focus)
    }

    /// Whether it is an item that matters and has its sites in the focus.
    pub(super) fn is_open(&self, item: usize) -> bool {
        item < self.is_gone.len()
            && self.matters(item)
            && self.sites(item).next().is_some_and(|site| self.part_of[site] == self.focus)
    }

    /// The groups whose budgets an item can draw on, each with its profit there. A required item has none.
    pub(super) fn claims(&self, item: usize) -> impl Iterator<Item = (usize, u64)> {
        let is_optional = !self.is_required[item];
        self.shares(item).filter(move |&(_, profit)| is_optional && profit > 0)
    }

    /// The undecided sites of an item, in ascending order.
    pub(super) fn sites(&self, item: usize) -> impl Iterator<Item = usize> + Clone {
        self.all_sites[item].iter().map(|&site| site as usize).filter(|&site| self.costs[site].is_some())
    }

    /// The unsettled groups of an item, each with its profit there.
    pub(super) fn shares(&self, item: usize) -> impl Iterator<Item = (usize, u64)> {
        let shares = self.summed_shares.get(&item).map_or(&self.given_shares[item], Vec::as_slice);
        let shares = shares.iter().map(|&(group, profit)| (group as usize, profit));
        shares.filter(|&(group, _)| self.budgets[group].is_some())
    }

    /// Whether it can make a difference to a cover that the item is covered.
    pub(super) fn matters(&self, item: usize) -> bool {
        !self.is_gone[item] && (self.is_required[item] || self.shares(item).any(|(_, profit)| profit > 0))
    }

    /// Gives the profits of `item` to `into`, which has the same sites.
    pub(super) fn merge(&mut self, item: usize, into: usize) {
        self.add_shares(into, self.shares(item).map(|(group, profit)| (group as u32, profit)).collect());
        self.is_required[into] |= self.is_required[item];
        self.require_if_too_large(into);
        self.is_gone[item] = true;
    }

    fn add_shares(&mut self, item: usize, more: Vec<(u32, u64)>) {
        let shares = self.summed_shares.entry(item).or_insert_with(|| self.given_shares[item].to_vec());
        for (group, profit) in more {
            match shares.binary_search_by_key(&group, |share| share.0) {
                Ok(at) => shares[at].1 += profit,
                Err(at) => shares.insert(at, (group, profit)),
            }
        }
    }

    fn require_if_too_large(&mut self, item: usize) {
        let is_too_large = self.shares(item).any(|(group, profit)| Some(profit) > self.budgets[group]);
        self.is_required[item] |= is_too_large;
    }
}
