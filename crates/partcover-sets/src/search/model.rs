//! A core as the local search reads it: for each site, its groups and what it shares with other sites.

use std::ops::Range;

use super::entries::{Entries, Entry};
use super::links::{LargeProfits, Link, Unslotted};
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
    large_profits: LargeProfits,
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

/// An item of more than two sites, seen from one.
#[derive(Clone, Copy, Default)]
pub(super) struct Wide {
    pub(super) item: u32,
    /// This site's slot for it.
    pub(super) slot: u32,
}

/// What a [`Cover`](super::cover::Cover) keeps for its set of sites, under the same names.
pub(super) struct Sums {
    pub(super) gains: Vec<f64>,
    pub(super) tallies: Vec<Tally>,
    pub(super) shortfalls: Vec<f64>,
}

/// The chosen sites that cover a wide item.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Tally {
    pub(super) count: u32,
    /// The exclusive or of their slots: with one site, its slot.
    pub(super) slots: u32,
}

impl Model {
    /// The model, and the sums for some of its sites. Flipping those one by one would miss the cache at each link.
    pub(super) fn new(core: &Core, chosen: &[bool]) -> (Self, Sums) {
        let (entries, count) = (Entries::new(core), core.site_count());
        let (links, mut others) = (Unslotted::new(&entries), Vec::new());
        entries.for_each(|entry| others.extend((entry.sites.len() != 2).then_some(entry)));
        let other_groups =
            others.iter().flat_map(|entry| entry.sites.iter().map(|&site| (site as usize, entry.group)));
        let (slot_groups, mut gains) = slots(&links, &Lists::grouped(count, other_groups), chosen);
        let slot_of = |site: u32, group: u32| {
            let own = slot_groups.range(site as usize);
            (own.start + slot_groups.entries()[own].partition_point(|&other| other < group)) as u32
        };
        let (links, large_profits) = links.slotted(slot_of);

        let (wide_slots, wide_profits, tallies) = wide_items(&entries, others, slot_of, chosen, &mut gains);
        let (quotas, shortfalls) = entries.quotas_and_shortfalls(chosen);
        let with_wides = if wide_profits.is_empty() { 0 } else { count };
        let slot_sites: Vec<u32> =
            (0..with_wides).flat_map(|site| slot_groups[site].iter().map(move |_| site as u32)).collect();
        let wides = (0..)
            .zip(wide_slots.iter())
            .flat_map(|(item, slots)| slots.iter().map(move |&slot| Wide { item, slot }));
        let model = Self {
            costs: core.costs.iter().map(|&cost| cost as f64).collect(),
            wides: Lists::grouped(
                with_wides,
                wides.map(|wide| (slot_sites[wide.slot as usize] as usize, wide)),
            ),
            slot_groups,
            slot_sites,
            links,
            large_profits,
            wide_slots,
            wide_profits,
            quotas,
            required_price: entries.required_price as f64,
        };
        (model, Sums { gains, tallies, shortfalls })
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
        self.large_profits.profit(link)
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

/// The group of each slot, from those of a site's links and of its `other_groups`. And what the links add to its gain.
fn slots(links: &Unslotted, other_groups: &Lists<u32>, chosen: &[bool]) -> (Lists<u32>, Vec<f64>) {
    let (mut groups, mut gains, mut own) = (Lists::with_capacity(chosen.len(), 0), Vec::new(), Vec::new());
    for (site, others) in other_groups.iter().enumerate() {
        own.clear();
        own.extend(links.of(site).map(|(group, other, profit)| (group, profit * f64::from(!chosen[other]))));
        if !others.is_empty() {
            own.extend(others.chunk_by(|a, b| a == b).map(|same| (same[0], 0.0)));
            own.sort_by_key(|entry| entry.0);
        }
        groups.push(own.chunk_by(|a, b| a.0 == b.0).map(|same| {
            gains.push(same.iter().map(|entry| entry.1).sum());
            same[0].0
        }));
    }
    (groups, gains)
}

/// Adds the entries that are no links to the `gains`. Returns the slots, the profits and the tallies of the wide ones.
fn wide_items(
    entries: &Entries,
    others: Vec<Entry>,
    slot_of: impl Fn(u32, u32) -> u32,
    chosen: &[bool],
    gains: &mut [f64],
) -> (Lists<u32>, Vec<f64>, Vec<Tally>) {
    let (mut slots, mut profits, mut tallies, mut own) =
        (Lists::default(), Vec::new(), Vec::new(), Vec::new());
    let is_chosen = |&site: &u32| u32::from(chosen[site as usize]);
    for entry in others {
        let profit = entries.profit(entry) as f64;
        let mut tally = Tally { count: entry.sites.iter().map(is_chosen).sum(), slots: 0 };
        own.clear();
        own.extend(entry.sites.iter().map(|&site| slot_of(site, entry.group)));
        for (site, &slot) in entry.sites.iter().zip(&own) {
            gains[slot as usize] += profit * f64::from(tally.count == is_chosen(site));
            tally.slots ^= slot * is_chosen(site);
        }
        if own.len() > 1 {
            slots.push(own.iter().copied());
            profits.push(profit);
            tallies.push(tally);
        }
    }
    (slots, profits, tallies)
}
