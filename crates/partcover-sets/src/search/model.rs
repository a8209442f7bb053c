//! A core as the local search reads it: for each site, its groups and what it shares with other sites.

use std::ops::Range;

use super::entries::{Entries, Link, Links, Slots, Wide};
use crate::core::Core;
use crate::effort::Effort;
use crate::lists::Lists;

/// A *slot* is a site with one group that it serves. The required items are one more group, the last, where
/// the profit of an item is the cost of its cheapest site in units of [`Model::required_price`].
///
/// An item counts once for each of its groups. With two sites it is a [`Link`] at each, which needs no state.
/// With more it is [`Wide`]. Amounts are whole numbers up to 2^53, which an `f64` adds exactly.
pub(super) struct Model {
    costs: Vec<f64>,
    /// The group of each slot, by site. At a site the groups ascend.
    pub(super) slot_groups: Lists<u32>,
    /// The site of each slot; empty without wide items.
    pub(super) slot_sites: Vec<u32>,
    pub(super) links: Lists<Link>,
    large_profits: Vec<f64>,
    /// For each wide item, the slot of each of its sites.
    pub(super) wide_slots: Lists<u32>,
    pub(super) wide_profits: Vec<f64>,
    /// The wide items of each site; no lists at all without any.
    wides: Lists<Wide>,
    /// The profit that each group needs.
    pub(super) quotas: Vec<f64>,
    /// Any required profit can be covered at this price or less.
    pub(super) required_price: f64,
}

impl Model {
    /// The model, and the profit of all the items of each slot.
    pub(super) fn new(core: &Core) -> (Self, Vec<f64>) {
        let entries = Entries::new(core);
        let counts = entries.count();
        let (links, slots) = rayon::join(|| entries.links(&counts), || entries.slots(&counts));
        drop(counts);
        let (
            Links { links, large_profits },
            Slots { groups, totals, wide_slots, wide_profits, wides, quotas },
        ) = (links, slots);
        let with_sites = 0..if wide_profits.is_empty() { 0 } else { groups.len() };
        let model = Self {
            costs: core.costs.iter().map(|&cost| cost as f64).collect(),
            slot_sites: with_sites.flat_map(|site| groups[site].iter().map(move |_| site as u32)).collect(),
            slot_groups: groups,
            links,
            large_profits,
            wide_slots,
            wide_profits,
            wides,
            quotas,
            required_price: entries.required_price as f64,
        };
        (model, totals)
    }

    pub(super) fn site_count(&self) -> usize {
        self.costs.len()
    }

    #[inline]
    pub(super) fn cost(&self, site: usize) -> f64 {
        self.costs[site]
    }

    #[inline]
    pub(super) fn profit(&self, link: Link) -> f64 {
        if link.profit >= 0 { link.profit.into() } else { self.large_profits[!link.profit as usize] }
    }

    /// The group of the required items, which is also the number of the others.
    #[inline]
    pub(super) fn required(&self) -> usize {
        self.quotas.len() - 1
    }

    #[inline]
    pub(super) fn slots(&self, site: usize) -> Range<usize> {
        self.slot_groups.range(site)
    }

    #[inline]
    pub(super) fn group(&self, slot: u32) -> usize {
        self.slot_groups.entries()[slot as usize] as usize
    }

    #[inline]
    pub(super) fn is_graph(&self) -> bool {
        self.wide_profits.is_empty()
    }

    #[inline]
    pub(super) fn wides(&self, site: usize) -> &[Wide] {
        if self.is_graph() { &[] } else { &self.wides[site] }
    }

    /// The sites of a wide item.
    #[inline]
    pub(super) fn sites_of(&self, item: u32) -> impl Iterator<Item = usize> + Clone {
        self.wide_slots[item as usize].iter().map(|&slot| self.slot_sites[slot as usize] as usize)
    }

    /// About the effort of weighing one move for every site.
    pub(super) fn sweep_effort(&self) -> Effort {
        (20 * self.site_count() + 2 * self.wide_slots.entries().len()) as Effort
    }
}
