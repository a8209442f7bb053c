//! The rules of weighted vertex cover, for a plain site: domination, simplicial sites and folding.
//!
//! A pendant site is simplicial. The neighbours may have items of any kind.

use partcover_graph::{ItemId, SiteId};

use super::draft::Status;
use super::state::State;
use crate::certificate::Reduction;

impl State<'_> {
    pub(super) fn reduce_plain_site(&mut self, site: usize) {
        let mut neighbours = std::mem::take(&mut self.scratch.sites);
        let mut joined = std::mem::take(&mut self.scratch.candidates);
        if self.list_neighbours(site, &mut neighbours) {
            self.keep_joined_to_all(&neighbours, &mut joined);
            let cost = self.costs[site];
            let cost_of = |other: u32| self.costs[other as usize];
            if let Some(&other) = joined.iter().find(|&&other| cost_of(other) <= cost) {
                let step = Reduction::Dominating { site: SiteId::new(other), over: SiteId::new(site as u32) };
                self.take(other as usize, step);
            } else if joined.len() == neighbours.len() {
                self.eliminate_simplicial(site, &neighbours);
            } else if let [few, many] = neighbours[..]
                && (cost_of(few).max(cost_of(many))..=cost_of(few) + cost_of(many)).contains(&cost)
                && self.item_lists.has_room(2 * self.sites[many as usize].items.len as usize)
            {
                self.fold(site, many as usize, few as usize);
            }
        }
        (self.scratch.sites, self.scratch.candidates) = (neighbours, joined);
    }

    /// The other site of an item of `site`, if the item is required and has just the two.
    #[inline]
    fn neighbour_through(&mut self, item: usize, site: usize) -> Option<u32> {
        let is_edge = self.items[item].status == Status::Required && self.items[item].width == 2;
        is_edge.then(|| {
            let ends = self.sites_of(item);
            self.site_lists[ends][0] ^ self.site_lists[ends][1] ^ site as u32
        })
    }

    /// If the site is plain, lists its neighbours, lowest degree first, and drops second items to any of them.
    fn list_neighbours(&mut self, site: usize, neighbours: &mut Vec<u32>) -> bool {
        neighbours.clear();
        for at in self.items_of(site).range() {
            let item = self.item_lists.at(at) as usize;
            let Some(other) = self.neighbour_through(item, site) else { return false };
            if neighbours.is_empty() {
                self.clear_marks();
            }
            self.budget.spend(15);
            if self.set_mark(other) {
                self.steps.push(Reduction::Implied { item: ItemId::new(item as u32) });
                self.remove_item(item);
            } else {
                neighbours.push(other);
            }
        }
        neighbours.sort_unstable_by_key(|&other| (self.sites[other as usize].degree, other));
        true
    }

    /// Finds those among `sites` that are neighbours of all the others.
    fn keep_joined_to_all(&mut self, sites: &[u32], joined: &mut Vec<u32>) {
        joined.clear();
        joined.extend(sites.iter().filter(|&&site| self.sites[site as usize].degree as usize >= sites.len()));
        for (done, &site) in sites.iter().enumerate() {
            // The last has the longest list. If all the others are still there, they have answered for it.
            let is_known = joined[..] == [site] || (done + 1 == sites.len() && joined.len() == sites.len());
            if joined.is_empty() || is_known {
                continue;
            }
            self.clear_marks();
            self.set_mark(site);
            let items = self.items_of(site as usize);
            self.budget.spend(8 * items.len as usize + joined.len());
            for at in items.range() {
                if let Some(other) = self.neighbour_through(self.item_lists.at(at) as usize, site as usize) {
                    self.set_mark(other);
                }
            }
            let is_marked = |other: u32| self.scratch.marks[other as usize] == self.scratch.mark;
            let is_joined = sites.iter().all(|&other| is_marked(other));
            joined.retain(|&other| is_marked(other) && (other != site || is_joined));
        }
    }

    fn eliminate_simplicial(&mut self, site: usize, neighbours: &[u32]) {
        let cost = self.costs[site];
        self.steps.push(Reduction::Simplicial {
            site: SiteId::new(site as u32),
            neighbours: neighbours.iter().copied().map(SiteId::new).collect(),
        });
        self.remove_with_items(site);
        for &other in neighbours {
            self.paid += cost;
            self.set_cost(other as usize, self.costs[other as usize] - cost);
        }
    }

    fn fold(&mut self, site: usize, kept: usize, merged: usize) {
        let id = |site: usize| SiteId::new(site as u32);
        self.steps.push(Reduction::Folded { site: id(site), kept: id(kept), merged: id(merged) });
        self.paid += self.costs[site];
        self.remove_with_items(site);
        self.is_left[merged] = false;
        for at in self.items_of(merged).range() {
            let item = self.item_lists.at(at) as usize;
            if self.covers(kept as u32, item) {
                self.items[item].width -= 1;
            } else {
                let sites = &mut self.site_lists[self.items[item].sites];
                self.budget.spend(5 * sites.len());
                sites
                    .iter_mut()
                    .filter(|site| **site as usize == merged)
                    .for_each(|site| *site = kept as u32);
                sites.sort();
                self.item_lists.push(&mut self.sites[kept].items, item as u32);
                self.sites[kept].degree += 1;
            }
            self.note_change(item);
        }
        self.set_cost(kept, self.costs[kept] + self.costs[merged] - self.costs[site]);
    }

    /// A new cost may let a rule apply to the site's neighbours. Those of a hub are not worth the time.
    fn set_cost(&mut self, site: usize, cost: u64) {
        const HUB_DEGREE: u32 = 256;
        self.costs[site] = cost;
        if self.sites[site].degree < HUB_DEGREE {
            for at in self.items_of(site).range() {
                self.budget.spend(8);
                if let Some(other) = self.neighbour_through(self.item_lists.at(at) as usize, site) {
                    self.revisit(other as usize);
                }
            }
        }
    }

    fn clear_marks(&mut self) {
        self.scratch.mark = self.scratch.mark.wrapping_add(1);
        if self.scratch.mark <= 1 {
            (self.scratch.marks, self.scratch.mark) = (vec![0; self.sites.len()], 1);
        }
    }

    /// Marks a site, and tells whether it was marked before.
    #[inline]
    fn set_mark(&mut self, site: u32) -> bool {
        std::mem::replace(&mut self.scratch.marks[site as usize], self.scratch.mark) == self.scratch.mark
    }
}
