//! The rules for any site: it is useless, free or forced, or others can stand in for it.

use partcover_graph::SiteId;

use super::draft::Status;
use super::state::State;
use crate::certificate::Reduction;

impl State<'_> {
    /// Applies the first rule that fits. The first two keep the promises of a core, so no limit stops them.
    pub(super) fn reduce_site(&mut self, site: usize) {
        self.sites[site].is_waiting = false;
        let id = SiteId::new(site as u32);
        if !self.is_left[site] || self.sites[site].degree == 0 {
            self.is_left[site] = false;
        } else if self.costs[site] == 0 {
            self.take(site, Reduction::Free { site: id });
        } else if !self.budget.is_spent() {
            self.budget.spend(30);
            if self.sites[site].was_alone && self.is_forced(site) {
                self.take(site, Reduction::Forced { site: id });
            } else if !self.replace(site) {
                self.reduce_plain_site(site);
            }
        }
    }

    /// Whether the items that only this site covers are more than some group can spare.
    fn is_forced(&mut self, site: usize) -> bool {
        let items = self.items_of(site);
        self.budget.spend(5 * items.len as usize);
        let shares = &mut self.scratch.shares;
        shares.clear();
        for item in self.item_lists[items].iter().map(|&item| &self.items[item as usize]) {
            match item.status {
                Status::Required if item.width == 1 => return true,
                Status::Optional if item.width == 1 => shares.extend(&self.shares[item.shares]),
                _ => {}
            }
        }
        shares.sort_unstable_by_key(|share| share.group);
        shares.chunk_by(|a, b| a.group == b.group).any(|shares| {
            shares.iter().map(|share| share.profit).sum::<u64>()
                > self.groups[shares[0].group as usize].budget
        })
    }

    /// Leaves a site out if others that cost no more cover its items, and tells whether it did.
    fn replace(&mut self, site: usize) -> bool {
        let items = self.items_of(site);
        let (mut narrowest, mut width) = (0, u32::MAX);
        for &item in &self.item_lists[items] {
            self.budget.spend(2);
            if self.items[item as usize].width < width {
                (narrowest, width) = (item as usize, self.items[item as usize].width);
                if width <= 2 {
                    break;
                }
            }
        }
        let mut by = std::mem::take(&mut self.scratch.candidates);
        // With two sites there is one candidate, which the second way tries first.
        let found = (width > 2 && self.find_superset(site, narrowest, &mut by))
            || (width > 1 && self.find_cheapest_others(site, narrowest, &mut by));
        if found {
            self.leave_out(site, &by);
        }
        self.scratch.candidates = by;
        found
    }

    /// Looks among the sites of `first` for one that has all the items of `site` and costs no more.
    fn find_superset(&mut self, site: usize, first: usize, candidates: &mut Vec<u32>) -> bool {
        let (items, sites) = (self.items_of(site), self.sites_of(first));
        let may_hold = |&&other: &&u32| {
            let other = other as usize;
            (other != site)
                & (self.costs[other] <= self.costs[site])
                & (self.sites[other].degree >= items.len)
        };
        candidates.clear();
        candidates.extend(self.site_lists[sites].iter().filter(may_hold));
        self.budget.spend(3 * sites.len as usize);
        // Items with near numbers are often alike, so those at the two ends rule out the most.
        let items = &self.item_lists[items];
        for turn in 0..items.len() {
            if candidates.is_empty() {
                break;
            }
            let item = items[if turn % 2 == 0 { turn / 2 } else { items.len() - 1 - turn / 2 }];
            self.budget.spend(10 + 10 * candidates.len());
            candidates.retain(|&other| self.covers(other, item as usize));
        }
        candidates.truncate(1);
        !candidates.is_empty()
    }

    /// Covers the items of `site`, from `first` on, each by its cheapest other site, while that costs no more.
    fn find_cheapest_others(&mut self, site: usize, first: usize, others: &mut Vec<u32>) -> bool {
        others.clear();
        let mut spare = self.costs[site];
        for position in std::iter::once(None).chain(self.items_of(site).range().map(Some)) {
            let item = position.map_or(first, |at| self.item_lists.at(at) as usize);
            self.budget.spend(5 + 5 * others.len());
            if others.iter().any(|&other| self.covers(other, item)) {
                continue;
            }
            let sites = self.sites_of(item);
            self.budget.spend(2 * sites.len as usize);
            let candidates = self.site_lists[sites].iter().filter(|&&other| other as usize != site);
            match candidates.map(|&other| (self.costs[other as usize], other)).min() {
                Some((cost, other)) if cost <= spare => {
                    spare -= cost;
                    others.push(other);
                }
                _ => return false,
            }
        }
        true
    }
}
