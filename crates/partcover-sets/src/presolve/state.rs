//! The problem while the rules work on it, and the few changes that all rules are made of.

use std::collections::VecDeque;

use partcover_graph::{GroupId, SiteId};

use super::arena::{Arena, Span};
use super::draft::{Draft, Item, Share, Status};
use crate::certificate::Reduction;
use crate::core::Choice;
use crate::effort::Budget;
use crate::lists::{Lists, touch};

pub(super) struct State<'a> {
    pub(super) costs: Vec<u64>,
    pub(super) sites: Vec<Site>,
    /// Whether each site is still undecided.
    pub(super) is_left: Vec<bool>,
    pub(super) items: Vec<Item>,
    pub(super) groups: Vec<Group>,
    pub(super) site_lists: Arena<u32>,
    pub(super) item_lists: Arena<u32>,
    pub(super) shares: Arena<Share>,
    pub(super) overlaps: bool,
    /// Whether all items were required from the start, and none had more than two sites.
    pub(super) is_plain: bool,
    /// The sites that a rule may apply to since they were last looked at.
    waiting_sites: VecDeque<u32>,
    /// The items that have lost a site since they were last compared with the others.
    pub(super) changed_items: Vec<u32>,
    /// The required items that may imply others since they were last looked at.
    pub(super) implying_items: Vec<u32>,
    has_groups_to_settle: bool,
    pub(super) chosen_beforehand: Vec<u32>,
    pub(super) paid: u64,
    pub(super) steps: Vec<Reduction>,
    pub(super) budget: Budget<'a>,
    pub(super) scratch: Scratch,
}

#[derive(Clone, Copy)]
pub(super) struct Site {
    /// Items that have left the problem are removed only now and then.
    pub(super) items: Span,
    /// The number of its items that are left.
    pub(super) degree: u32,
    /// Whether it has ever been the only site of an item.
    pub(super) was_alone: bool,
    pub(super) is_waiting: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Group {
    pub(super) budget: u64,
    /// The profit of its optional items that are left.
    open: u64,
    pub(super) is_settled: bool,
}

/// Room for the rules, kept for its allocations.
#[derive(Default)]
pub(super) struct Scratch {
    pub(super) sites: Vec<u32>,
    pub(super) candidates: Vec<u32>,
    pub(super) shares: Vec<Share>,
    /// A site is marked if its entry is `mark`.
    pub(super) marks: Vec<u32>,
    pub(super) mark: u32,
}

impl<'a> State<'a> {
    /// Applies the draft's choices and finds the required items. `None` if there is no cover.
    pub(super) fn new(draft: Draft, mut budget: Budget<'a>) -> Option<Self> {
        let Draft { costs, choices, budgets, mut items, sites, shares, overlaps } = draft;
        budget.spend(500 + 10 * sites.len() + 40 * items.len() + 20 * costs.len());
        let (mut site_lists, mut shares) = (Arena::new(sites), Arena::new(shares));
        let group = |budget| Group { budget, open: 0, is_settled: false };
        let mut groups: Vec<Group> = budgets.into_iter().map(group).collect();
        for item in &mut items {
            if !choices.is_empty() {
                site_lists.retain(&mut item.sites, |site| choices[site as usize] != Choice::Out);
                item.width = item.sites.len;
                if site_lists[item.sites].iter().any(|&site| choices[site as usize] == Choice::In) {
                    item.status = Status::Gone;
                }
            }
            add_up_by_group(&mut shares, &mut item.shares);
            if item.width == 0 {
                (item.status != Status::Required).then_some(())?;
                for share in &shares[item.shares] {
                    let budget = &mut groups[share.group as usize].budget;
                    *budget = budget.checked_sub(share.profit)?;
                }
                item.status = Status::Gone;
            }
        }
        for item in items.iter_mut().filter(|item| item.status == Status::Optional) {
            let shares = &shares[item.shares];
            if shares.is_empty() {
                item.status = Status::Gone;
            } else if shares.iter().any(|share| share.profit > groups[share.group as usize].budget) {
                item.status = Status::Required;
            } else {
                shares.iter().for_each(|share| groups[share.group as usize].open += share.profit);
            }
        }

        let left = || (0..).zip(&items).filter(|(_, item)| item.status != Status::Gone);
        let pairs =
            left().flat_map(|(at, item)| site_lists[item.sites].iter().map(move |&site| (site as usize, at)));
        let item_lists = Lists::grouped(costs.len(), pairs);
        let site = |site: usize| {
            let items = Span::from(item_lists.range(site));
            Site { items, degree: items.len, was_alone: false, is_waiting: items.len > 0 }
        };
        let mut sites: Vec<Site> = (0..costs.len()).map(site).collect();
        let (mut changed_items, mut implying_items, mut is_plain) = (Vec::new(), Vec::new(), true);
        for (at, item) in (0..).zip(&mut items).filter(|(_, item)| item.status != Status::Gone) {
            if item.width == 1 {
                sites[site_lists[item.sites][0] as usize].was_alone = true;
            }
            item.is_changed = true;
            changed_items.push(at);
            implying_items.extend((item.status == Status::Required).then_some(at));
            is_plain &= item.status == Status::Required && item.width <= 2;
        }
        let chosen_beforehand: Vec<u32> =
            (0..).zip(&choices).filter(|&(_, &choice)| choice == Choice::In).map(|(site, _)| site).collect();
        Some(Self {
            is_left: sites.iter().map(|site| site.degree > 0).collect(),
            waiting_sites: (0..).zip(&sites).filter(|(_, site)| site.is_waiting).map(|(at, _)| at).collect(),
            paid: chosen_beforehand.iter().map(|&site| costs[site as usize]).sum(),
            item_lists: Arena::new(item_lists.into_entries()),
            has_groups_to_settle: true,
            steps: Vec::new(),
            scratch: Scratch::default(),
            costs,
            sites,
            items,
            groups,
            site_lists,
            shares,
            overlaps,
            is_plain,
            changed_items,
            implying_items,
            chosen_beforehand,
            budget,
        })
    }

    /// Whether no rule is left to try.
    pub(super) fn is_at_rest(&self) -> bool {
        let has_items = !self.changed_items.is_empty() || !self.implying_items.is_empty();
        self.waiting_sites.is_empty() && !self.has_groups_to_settle && (!has_items || self.budget.is_spent())
    }

    /// Moves a few of the waiting sites into `batch`, and tells whether there were any.
    pub(super) fn next_sites(&mut self, batch: &mut Vec<u32>) -> bool {
        batch.clear();
        batch.extend(self.waiting_sites.drain(..self.waiting_sites.len().min(32)));
        // Most rules give up within a site's first few items.
        let firsts =
            batch.iter().flat_map(|&site| self.item_lists[self.sites[site as usize].items].iter().take(3));
        let items = firsts.map(|&item| &self.items[item as usize]);
        touch(items.clone().map(|item| item.width));
        touch(items.flat_map(|item| self.site_lists[item.sites].first().copied()));
        !batch.is_empty()
    }

    /// Has the rules look at a site again.
    #[inline]
    pub(super) fn revisit(&mut self, site: usize) {
        if !std::mem::replace(&mut self.sites[site].is_waiting, true) {
            self.waiting_sites.push_back(site as u32);
        }
    }

    /// The sites that are left of an item.
    #[inline]
    pub(super) fn sites_of(&mut self, item: usize) -> Span {
        let item = &mut self.items[item];
        if item.sites.len != item.width {
            self.budget.spend(item.sites.len as usize);
            self.site_lists.retain(&mut item.sites, |site| self.is_left[site as usize]);
        }
        item.sites
    }

    /// The items that are left of a site.
    #[inline]
    pub(super) fn items_of(&mut self, site: usize) -> Span {
        let site = &mut self.sites[site];
        if site.items.len != site.degree {
            self.budget.spend(3 * site.items.len as usize);
            self.item_lists.retain(&mut site.items, |item| self.items[item as usize].status != Status::Gone);
        }
        site.items
    }

    /// Whether a site that is left covers an item.
    #[inline]
    pub(super) fn covers(&self, site: u32, item: usize) -> bool {
        self.site_lists[self.items[item].sites].binary_search(&site).is_ok()
    }

    /// Chooses a site, for the reason that `step` gives.
    pub(super) fn take(&mut self, site: usize, step: Reduction) {
        self.steps.push(step);
        self.paid += self.costs[site];
        self.remove_with_items(site);
    }

    /// Removes a site whose items count as covered.
    pub(super) fn remove_with_items(&mut self, site: usize) {
        self.items_of(site).range().for_each(|at| self.remove_item(self.item_lists.at(at) as usize));
        self.is_left[site] = false;
    }

    /// Removes a site whose items all have another.
    pub(super) fn leave_out(&mut self, site: usize, by: &[u32]) {
        let by = by.iter().copied().map(SiteId::new).collect();
        self.steps.push(Reduction::Replaced { site: SiteId::new(site as u32), by });
        self.is_left[site] = false;
        for at in self.items_of(site).range() {
            let item = self.item_lists.at(at) as usize;
            self.items[item].width -= 1;
            self.note_change(item);
        }
    }

    /// Has the rules look at an item whose sites have changed.
    #[inline]
    pub(super) fn note_change(&mut self, item: usize) {
        self.budget.spend(4);
        let Item { width, status, is_changed, .. } = self.items[item];
        if !is_changed {
            self.items[item].is_changed = true;
            self.changed_items.push(item as u32);
            self.implying_items.extend((status == Status::Required).then_some(item as u32));
        }
        if width == 1 || (width == 2 && status == Status::Required) {
            for at in self.sites_of(item).range() {
                let site = self.site_lists.at(at) as usize;
                self.sites[site].was_alone |= width == 1;
                self.revisit(site);
            }
        }
    }

    /// Removes an item that counts as covered.
    pub(super) fn remove_item(&mut self, item: usize) {
        self.close_shares(item);
        for at in self.unlink(item).range() {
            self.revisit(self.site_lists.at(at) as usize);
        }
    }

    /// Takes an item from its sites, and returns those.
    pub(super) fn unlink(&mut self, item: usize) -> Span {
        self.items[item].status = Status::Gone;
        let sites = self.sites_of(item);
        self.budget.spend(10 + 3 * sites.len as usize);
        self.site_lists[sites].iter().for_each(|&site| self.sites[site as usize].degree -= 1);
        sites
    }

    /// Makes an optional item required.
    pub(super) fn require(&mut self, item: usize) {
        self.close_shares(item);
        self.items[item].status = Status::Required;
        self.implying_items.push(item as u32);
        self.note_change(item);
    }

    /// Takes the profits of an item, if it is optional, out of what its groups have open.
    fn close_shares(&mut self, item: usize) {
        let Item { shares, status, .. } = self.items[item];
        for share in self.shares[shares].iter().filter(|_| status == Status::Optional) {
            let group = &mut self.groups[share.group as usize];
            group.open -= share.profit;
            self.has_groups_to_settle |= group.open <= group.budget;
        }
    }

    /// Drops the groups that can do without all their optional items, and the items that leaves in no group.
    pub(super) fn settle_groups(&mut self) {
        if !std::mem::take(&mut self.has_groups_to_settle) {
            return;
        }
        let mut has_items = false;
        for (at, group) in (0..).zip(&mut self.groups).filter(|(_, group)| !group.is_settled) {
            if group.open <= group.budget {
                (group.is_settled, has_items) = (true, has_items || group.open > 0);
                self.steps.push(Reduction::Settled { group: GroupId::new(at) });
            }
        }
        self.budget.spend(self.groups.len() + 3 * usize::from(has_items) * self.items.len());
        for item in 0..if has_items { self.items.len() } else { 0 } {
            let Item { shares, status: Status::Optional, .. } = &mut self.items[item] else { continue };
            self.shares.retain(shares, |share| !self.groups[share.group as usize].is_settled);
            if shares.len == 0 {
                self.remove_item(item);
            }
        }
    }
}

/// Sorts shares by group, and makes one of those that have the same.
#[inline]
pub(super) fn add_up_by_group(arena: &mut Arena<Share>, span: &mut Span) {
    if span.len > 1 {
        let shares = &mut arena[*span];
        shares.sort_unstable_by_key(|share| share.group);
        for at in 1..shares.len() {
            if shares[at - 1].group == shares[at].group {
                shares[at].profit += shares[at - 1].profit;
                shares[at - 1].profit = 0;
            }
        }
        arena.retain(span, |share| share.profit > 0);
    }
}
