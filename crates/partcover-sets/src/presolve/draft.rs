//! A problem on its way into the presolve: a whole instance, what some choices leave of a core, or a few sites.

use partcover_graph::Lock;

use super::arena::Span;
use crate::Instance;
use crate::core::{Choice, Core};
use crate::lists::Lists;

/// Any sites, items and groups, with none of the promises of a [`Core`].
pub(crate) struct Draft {
    pub(super) costs: Vec<u64>,
    /// Empty when all sites are free.
    pub(super) choices: Vec<Choice>,
    pub(super) budgets: Vec<u64>,
    pub(super) items: Vec<Item>,
    pub(super) sites: Vec<u32>,
    pub(super) shares: Vec<Share>,
    /// Whether equal items may merge across groups. Disjoint groups stay so, which the relaxation rewards.
    pub(super) overlaps: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Item {
    /// In ascending order. Sites that have left the problem are removed only now and then.
    pub(super) sites: Span,
    pub(super) shares: Span,
    /// The number of its sites that are left.
    pub(super) width: u32,
    pub(super) status: Status,
    /// Whether it waits to be compared with the others.
    pub(super) is_changed: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Status {
    Optional,
    Required,
    Gone,
}

/// The profit of an item in one group.
#[derive(Clone, Copy, Default)]
#[repr(C, packed(4))]
pub(super) struct Share {
    pub(super) group: u32,
    pub(super) profit: u64,
}

impl Draft {
    /// Sites with these costs, and no groups or items yet.
    pub(crate) fn new(costs: Vec<u64>, overlaps: bool) -> Self {
        let (choices, budgets, items, sites, shares) = Default::default();
        Self { costs, choices, budgets, items, sites, shares, overlaps }
    }

    /// Adds a group that needs `quota` from these items. Each item comes as
    /// its sites, in strictly ascending order, and its profit. All together bring at least the quota.
    pub(crate) fn add_group<'a>(&mut self, quota: u64, items: impl Iterator<Item = (&'a [u32], u64)>) {
        let (group, mut total) = (self.budgets.len() as u32, 0);
        for (sites, profit) in items.filter(|item| item.1 > 0) {
            total += profit;
            self.add_item(sites, Share { group, profit });
        }
        self.budgets.push(total - quota);
    }

    pub(super) fn add_item(&mut self, sites: &[u32], share: Share) {
        self.shares.push(share);
        self.sites.extend(sites);
        self.close_item((self.shares.len() - 1..self.shares.len()).into(), Status::Optional);
    }

    /// A feasible instance, with its own numbers for sites, items and groups.
    pub(crate) fn of_instance(instance: &Instance<'_>) -> Self {
        let choice = |lock: &Option<Lock>| match lock {
            None => Choice::Free,
            Some(Lock::In) => Choice::In,
            Some(Lock::Out) => Choice::Out,
        };
        let (sets, demands) = (instance.sets, instance.demands);
        let mut draft = Self::new(instance.costs.to_vec(), false);
        draft.choices = instance.locks.iter().map(choice).collect();
        draft.budgets =
            demands.totals().iter().zip(demands.quotas()).map(|(all, quota)| all - quota).collect();
        draft.sites.reserve(sets.pair_count());
        draft.add_items(sets.item_count(), instance.memberships(), |item, sites| {
            sets.append_sites(item, sites);
            Status::Optional
        });
        draft
    }

    /// A core with some of its sites decided. Sites, items and groups keep their numbers.
    pub(crate) fn of_core(core: &Core, choices: &[Choice]) -> Self {
        let mut draft = Self::new(core.costs.clone(), false);
        draft.choices = choices.to_vec();
        draft.budgets = core.groups.iter().map(|group| group.budget).collect();
        draft.add_items(core.item_count(), core.memberships(), |item, sites| {
            sites.extend(core.sites[item].iter().filter(|&&site| choices[site as usize] != Choice::Out));
            if core.required().contains(&item) { Status::Required } else { Status::Optional }
        });
        draft
    }

    fn add_items(
        &mut self,
        count: usize,
        memberships: impl Iterator<Item = (usize, usize, u64)> + Clone,
        append_sites: impl Fn(usize, &mut Vec<u32>) -> Status,
    ) {
        let shares = memberships.filter(|&(_, _, profit)| profit > 0);
        let shares = shares.map(|(item, group, profit)| (item, Share { group: group as u32, profit }));
        let shares = Lists::grouped(count, shares);
        self.items.reserve(count);
        for item in 0..count {
            let status = append_sites(item, &mut self.sites);
            self.overlaps |= shares[item].len() > 1;
            self.close_item(shares.range(item).into(), status);
        }
        self.shares = shares.into_entries();
    }

    /// Makes an item of the sites that were appended since the last.
    #[inline]
    fn close_item(&mut self, shares: Span, status: Status) {
        let sites = Span::from(self.items.last().map_or(0, |last| last.sites.range().end)..self.sites.len());
        self.items.push(Item { sites, shares, width: sites.len, status, is_changed: false });
    }

    pub(super) fn pair_count(&self) -> usize {
        self.sites.len()
    }
}
