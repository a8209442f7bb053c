//! The items of two sites, sorted by site.
//!
//! On a large graph, writing each link straight to its place would miss the cache every time. So the links first
//! stream into *blocks* of sites, and each block is then sorted within the cache.

use rayon::prelude::*;

use super::entries::Entries;
use crate::lists::Lists;

/// An item of two sites, seen from one.
#[derive(Clone, Copy, Default)]
pub(super) struct Link {
    pub(super) neighbour: u32,
    /// The neighbour's slot for this item. In [`Unslotted`] it is the item's group, which spares a second list.
    pub(super) slot: u32,
    /// The profit, or if negative the complement of its index among the large profits. Twelve bytes a link
    /// instead of sixteen are a twentieth of the peak memory on a large graph.
    profit: i32,
}

/// The profits that do not fit a link.
#[derive(Default)]
pub(super) struct LargeProfits(Vec<f64>);

impl LargeProfits {
    #[inline]
    pub(super) fn profit(&self, link: Link) -> f64 {
        if link.profit >= 0 { link.profit.into() } else { self.0[!link.profit as usize] }
    }

    #[inline]
    fn store(&mut self, profit: u64) -> i32 {
        i32::try_from(profit).unwrap_or_else(|_| {
            self.0.push(profit as f64);
            -(self.0.len() as i32)
        })
    }
}

/// The links of each site by ascending group, before there are slots.
pub(super) struct Unslotted {
    links: Lists<Link>,
    large_profits: LargeProfits,
}

impl Unslotted {
    pub(super) fn new(entries: &Entries) -> Self {
        let site_count = entries.core.site_count();
        let block_size = (site_count / 128).next_power_of_two().clamp(1 << 12, 1 << u16::BITS);
        let block_of = |site: u32| (site >> block_size.ilog2()) as usize;
        let mut lengths = vec![0; site_count.div_ceil(block_size)];
        entries.for_each(|entry| {
            if let [u, v] = *entry.sites {
                [u, v].into_iter().for_each(|site| lengths[block_of(site)] += 1);
            }
        });
        let mut blocks = Lists::with_lengths(lengths.into_iter(), Link::default());
        let ranges: Vec<_> = (0..blocks.len()).map(|block| blocks.range(block)).collect();
        let mut cursors: Vec<usize> = ranges.iter().map(|range| range.start).collect();
        let (links, mut large_profits) = (blocks.entries_mut(), LargeProfits::default());
        // The site of each link, counted from the first of its block.
        let mut owners = vec![0u16; links.len()];
        entries.for_each(|entry| {
            let [u, v] = *entry.sites else { return };
            let profit = large_profits.store(entries.profit(entry));
            for (site, neighbour) in [(u, v), (v, u)] {
                let cursor = &mut cursors[block_of(site)];
                links[*cursor] = Link { neighbour, slot: entry.group, profit };
                owners[*cursor] = (site as usize & (block_size - 1)) as u16;
                *cursor += 1;
            }
        });

        let mut starts = Vec::with_capacity(site_count + 1);
        for (first, range) in (0..).step_by(block_size).zip(ranges) {
            let keyed = range.clone().map(|at| (usize::from(owners[at]), links[at]));
            let sorted = Lists::grouped(block_size.min(site_count - first), keyed);
            starts.extend((0..sorted.len()).map(|site| (range.start + sorted.range(site).start) as u32));
            links[range].copy_from_slice(sorted.entries());
        }
        starts.push(links.len() as u32);
        Self { links: Lists::from_parts(starts, blocks.into_entries()), large_profits }
    }

    /// The group, the neighbour and the profit of each link of a site.
    #[inline]
    pub(super) fn of(&self, site: usize) -> impl Iterator<Item = (u32, usize, f64)> {
        self.links[site]
            .iter()
            .map(|&link| (link.slot, link.neighbour as usize, self.large_profits.profit(link)))
    }

    /// `slot_of` takes a site and a group.
    pub(super) fn slotted(mut self, slot_of: impl Fn(u32, u32) -> u32 + Sync) -> (Lists<Link>, LargeProfits) {
        let tasks = self.links.entries_mut().par_chunks_mut(1 << 16);
        tasks.for_each(|links| {
            links.iter_mut().for_each(|link| link.slot = slot_of(link.neighbour, link.slot))
        });
        (self.links, self.large_profits)
    }
}
