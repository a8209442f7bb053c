//! A set of an instance's own sites with its cost and coverage, for the greedy steps that need no presolve.

use crate::Instance;
use crate::lists::Lists;

/// An instance as its sites see it.
pub(crate) struct Incidence<'a> {
    pub(crate) instance: Instance<'a>,
    pub(crate) sites: Lists<u32>,
    /// The items of each site.
    pub(crate) items: Lists<u32>,
    /// The groups of each item, with its profit in each. None is 0.
    shares: Lists<(u32, u64)>,
}

impl<'a> Incidence<'a> {
    pub(crate) fn new(instance: Instance<'a>) -> Self {
        let count = instance.sets.item_count();
        let (mut sites, mut own) = (Lists::with_capacity(count, instance.sets.pair_count()), Vec::new());
        for item in 0..count {
            instance.sets.append_sites(item, &mut own);
            sites.push(own.drain(..));
        }
        let shares = instance.memberships().filter(|&(_, _, profit)| profit > 0);
        let shares =
            Lists::grouped(count, shares.map(|(item, group, profit)| (item, (group as u32, profit))));
        Self { instance, items: sites.transposed(instance.costs.len()), sites, shares }
    }
}

/// Any set of sites, whether or not it keeps the locks or meets the quotas.
#[derive(Clone)]
pub(crate) struct Selection<'a> {
    pub(crate) incidence: &'a Incidence<'a>,
    pub(crate) chosen: Vec<bool>,
    /// For each item, the number of chosen sites that cover it.
    counts: Vec<u32>,
    /// The profit that each group gets.
    pub(crate) covered: Vec<u64>,
    pub(crate) cost: u64,
}

impl<'a> Selection<'a> {
    pub(crate) fn new(incidence: &'a Incidence<'a>, chosen: &[bool]) -> Self {
        let mut selection = Self {
            incidence,
            chosen: vec![false; chosen.len()],
            counts: vec![0; incidence.sites.len()],
            covered: vec![0; incidence.instance.demands.group_count()],
            cost: 0,
        };
        (0..chosen.len()).filter(|&site| chosen[site]).for_each(|site| selection.flip(site));
        selection
    }

    /// The items that no other chosen site covers.
    pub(crate) fn sole_items(&self, site: usize) -> impl Iterator<Item = usize> {
        let items = self.incidence.items[site].iter().map(|&item| item as usize);
        items.filter(move |&item| self.counts[item] == u32::from(self.chosen[site]))
    }

    /// What a flip of the site would gain or lose, as groups with profits. A group may come many times.
    pub(crate) fn gains(&self, site: usize) -> impl Iterator<Item = (usize, u64)> {
        let shares = self.sole_items(site).flat_map(|item| &self.incidence.shares[item]);
        shares.map(|&(group, profit)| (group as usize, profit))
    }

    /// Takes or drops a site.
    pub(crate) fn flip(&mut self, site: usize) {
        let Incidence { instance, items, shares, .. } = self.incidence;
        self.chosen[site] ^= true;
        let is_taken = self.chosen[site];
        let change = |sum: &mut u64, by: u64| *sum = if is_taken { *sum + by } else { *sum - by };
        change(&mut self.cost, instance.costs[site]);
        for item in items[site].iter().map(|&item| item as usize) {
            let count = &mut self.counts[item];
            *count = if is_taken { *count + 1 } else { *count - 1 };
            if *count == u32::from(is_taken) {
                shares[item].iter().for_each(|&(group, by)| change(&mut self.covered[group as usize], by));
            }
        }
    }

    /// Whether the groups of a site have these quotas.
    pub(crate) fn meets_around(&self, site: usize, quotas: &[u64]) -> bool {
        let items = self.incidence.items[site].iter();
        let mut shares = items.flat_map(|&item| &self.incidence.shares[item as usize]);
        shares.all(|&(group, _)| self.covered[group as usize] >= quotas[group as usize])
    }

    /// Drops the sites that neither a lock nor these quotas need, the dearest first. The quotas are met.
    pub(crate) fn prune(&mut self, quotas: &[u64]) {
        let instance = &self.incidence.instance;
        let is_open = |&site: &usize| self.chosen[site] && instance.lock(site).is_none();
        let mut sites: Vec<usize> = (0..self.chosen.len()).filter(is_open).collect();
        sites.sort_by_key(|&site| std::cmp::Reverse(instance.costs[site]));
        for site in sites {
            self.flip(site);
            if !self.meets_around(site, quotas) {
                self.flip(site);
            }
        }
    }
}
