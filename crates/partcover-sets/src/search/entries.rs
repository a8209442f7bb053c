//! The *entries* of a core: each item once for each of its groups. The required items are one more group, the last.

use partcover_graph::MAX_TOTAL;

use crate::core::Core;

pub(super) struct Entries<'a> {
    pub(super) core: &'a Core,
    pub(super) required_price: u64,
}

#[derive(Clone, Copy)]
pub(super) struct Entry<'a> {
    pub(super) group: u32,
    pub(super) sites: &'a [u32],
    /// `None` for a required item, whose [profit](Entries::profit) takes a look at its sites.
    profit: Option<u64>,
}

impl<'a> Entries<'a> {
    pub(super) fn new(core: &'a Core) -> Self {
        let total: u128 =
            core.required().map(|item| u128::from(cheapest_cost(core, &core.sites[item]))).sum();
        Self { core, required_price: (total / u128::from(MAX_TOTAL / 2) + 1) as u64 }
    }

    /// Visits them group by group.
    #[inline]
    pub(super) fn for_each(&self, mut visit: impl FnMut(Entry<'a>)) {
        let core = self.core;
        let groups = core.groups.iter().map(|group| (&group.guests[..], group.home.clone()));
        for (group, (guests, home)) in (0..).zip(groups.chain([(&[][..], core.required())])) {
            for &(item, profit) in guests {
                visit(Entry { group, sites: &core.sites[item as usize], profit: Some(profit) });
            }
            for (item, sites) in home.clone().zip(core.sites.slice(home)) {
                visit(Entry { group, sites, profit: core.profits.get(item).copied() });
            }
        }
    }

    #[inline]
    pub(super) fn profit(&self, entry: Entry) -> u64 {
        entry.profit.unwrap_or_else(|| cheapest_cost(self.core, entry.sites).div_ceil(self.required_price))
    }

    /// For each group, the profit that it needs, and what it still lacks of that with the `chosen` sites.
    pub(super) fn quotas_and_shortfalls(&self, chosen: &[bool]) -> (Vec<f64>, Vec<f64>) {
        let mut sums = vec![(0, 0); self.core.groups.len() + 1];
        self.for_each(|entry| {
            let is_covered =
                entry.sites.iter().fold(false, |is_covered, &site| is_covered | chosen[site as usize]);
            let (profit, (all, open)) = (self.profit(entry), &mut sums[entry.group as usize]);
            *all += profit;
            *open += profit * u64::from(!is_covered);
        });
        let budgets = self.core.groups.iter().map(|group| group.budget as f64).chain([0.0]);
        sums.into_iter()
            .zip(budgets)
            .map(|((all, open), budget)| (all as f64 - budget, open as f64 - budget))
            .unzip()
    }
}

fn cheapest_cost(core: &Core, sites: &[u32]) -> u64 {
    sites.iter().map(|&site| core.costs[site as usize]).min().unwrap_or(0)
}
