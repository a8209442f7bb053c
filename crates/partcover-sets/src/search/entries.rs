//! Sorts the pairs of a core by site, into the lists of a [`Model`](super::model::Model).
//!
//! On a large graph this is all cache misses. So the links and the slots are made side by side, and each batch of
//! items first touches the places that it will write to.

use std::ops::Range;

use partcover_graph::MAX_TOTAL;

use crate::core::Core;
use crate::lists::{Lists, touch};

const BATCH: usize = 128;

/// An item of two sites, seen from one.
#[derive(Clone, Copy, Default)]
pub(super) struct Link {
    pub(super) neighbour: u32,
    /// The neighbour's slot for this item.
    pub(super) slot: u32,
    /// The profit, or if negative the complement of its index among the large profits. Twelve bytes a link
    /// instead of sixteen are a twentieth of the peak memory on a large graph.
    pub(super) profit: i32,
}

/// An item of more than two sites, seen from one.
#[derive(Clone, Copy, Default)]
pub(super) struct Wide {
    pub(super) item: u32,
    /// This site's slot for it.
    pub(super) slot: u32,
}

pub(super) struct Links {
    pub(super) links: Lists<Link>,
    pub(super) large_profits: Vec<f64>,
}

pub(super) struct Slots {
    pub(super) groups: Lists<u32>,
    pub(super) totals: Vec<f64>,
    pub(super) wide_slots: Lists<u32>,
    pub(super) wide_profits: Vec<f64>,
    pub(super) wides: Lists<Wide>,
    pub(super) quotas: Vec<f64>,
}

/// The memberships of a core by group, and then its required items.
pub(super) struct Entries<'a> {
    core: &'a Core,
    pub(super) required_price: u64,
}

/// The lengths of each site's lists.
pub(super) struct Counts {
    /// Of slots, and in `next` of links.
    cursors: Vec<Cursor>,
    /// Empty in a graph.
    wides: Vec<u32>,
}

/// How far the slots of one site have come, and one other list of it.
#[derive(Clone, Copy)]
struct Cursor {
    group: u32,
    slots: u32,
    next: u32,
}

impl Cursor {
    const START: Self = Self { group: u32::MAX, slots: 0, next: 0 };

    /// Moves on to the slot of this group, and returns it.
    #[inline]
    fn slot(&mut self, group: u32) -> u32 {
        self.slots += u32::from(std::mem::replace(&mut self.group, group) != group);
        self.slots - 1
    }

    #[inline]
    fn advance(&mut self) -> usize {
        self.next += 1;
        self.next as usize - 1
    }
}

impl Counts {
    /// A cursor at the start of each site's slots, and of its list among some with these lengths.
    fn first_cursors(&self, lengths: impl Iterator<Item = u32>) -> Vec<Cursor> {
        let mut next = Cursor::START;
        let first = |(count, length): (&Cursor, u32)| {
            let after = Cursor { slots: next.slots + count.slots, next: next.next + length, ..next };
            std::mem::replace(&mut next, after)
        };
        self.cursors.iter().zip(lengths.chain(std::iter::repeat(0))).map(first).collect()
    }
}

impl<'a> Entries<'a> {
    pub(super) fn new(core: &'a Core) -> Self {
        let total: u128 = core.required().map(|item| u128::from(cheapest_cost(core, item))).sum();
        Self { core, required_price: (total / u128::from(MAX_TOTAL / 2) + 1) as u64 }
    }

    pub(super) fn count(&self) -> Counts {
        let mut cursors = vec![Cursor::START; self.core.site_count()];
        let mut wides = vec![0; if self.core.is_graph() { 0 } else { cursors.len() }];
        for batch in self.batches() {
            touch(self.sites(&batch).map(|site| cursors[site].slots));
            self.for_each(&batch, |sites, _| {
                for site in sites.iter().map(|&site| site as usize) {
                    cursors[site].slot(batch.group);
                    cursors[site].next += u32::from(sites.len() == 2);
                    if sites.len() > 2 {
                        wides[site] += 1;
                    }
                }
            });
        }
        Counts { cursors, wides }
    }

    pub(super) fn links(&self, counts: &Counts) -> Links {
        let lengths = counts.cursors.iter().map(|count| count.next);
        let (mut links, mut large_profits) =
            (Lists::with_lengths(lengths.clone(), Link::default()), Vec::new());
        let (entries, mut cursors) = (links.entries_mut(), counts.first_cursors(lengths));
        for batch in self.batches() {
            touch(self.sites(&batch).map(|site| cursors[site].next));
            touch(
                self.sites(&batch)
                    .filter_map(|site| entries.get(cursors[site].next as usize))
                    .map(|link| link.slot),
            );
            self.for_each(&batch, |sites, profit| {
                let [u, v] = *sites else {
                    return sites.iter().for_each(|&site| _ = cursors[site as usize].slot(batch.group));
                };
                let profit = i32::try_from(profit).unwrap_or_else(|_| {
                    large_profits.push(profit as f64);
                    -(large_profits.len() as i32)
                });
                let (at_u, at_v) =
                    (cursors[u as usize].slot(batch.group), cursors[v as usize].slot(batch.group));
                entries[cursors[u as usize].advance()] = Link { neighbour: v, slot: at_v, profit };
                entries[cursors[v as usize].advance()] = Link { neighbour: u, slot: at_u, profit };
            });
        }
        Links { links, large_profits }
    }

    pub(super) fn slots(&self, counts: &Counts) -> Slots {
        let mut groups = Lists::with_lengths(counts.cursors.iter().map(|count| count.slots), 0);
        let mut totals = vec![0.0f64; groups.entries().len()];
        let mut wides = Lists::with_lengths(counts.wides.iter().copied(), Wide::default());
        let (mut wide_slots, mut wide_profits) = (Lists::with_capacity(0, wides.entries().len()), Vec::new());
        let mut quotas: Vec<f64> =
            self.core.groups.iter().map(|group| -(group.budget as f64)).chain([0.0]).collect();
        let mut cursors = counts.first_cursors(counts.wides.iter().copied());
        for batch in self.batches() {
            let next_slots = || self.sites(&batch).map(|site| cursors[site].slots as usize);
            touch(next_slots().map(|slot| slot as u32));
            touch(
                next_slots()
                    .filter_map(|slot| Some(groups.entries().get(slot)? | totals[slot].to_bits() as u32)),
            );
            self.for_each(&batch, |sites, profit| {
                // The signed conversion is a single instruction.
                let profit = profit as i64 as f64;
                quotas[batch.group as usize] += profit;
                let mut enter = |cursor: &mut Cursor| {
                    let slot = cursor.slot(batch.group);
                    groups.entries_mut()[slot as usize] = batch.group;
                    totals[slot as usize] += profit;
                    slot
                };
                if sites.len() <= 2 {
                    return sites.iter().for_each(|&site| _ = enter(&mut cursors[site as usize]));
                }
                let item = wide_profits.len() as u32;
                wide_profits.push(profit);
                wide_slots.push(sites.iter().map(|&site| {
                    let slot = enter(&mut cursors[site as usize]);
                    wides.entries_mut()[cursors[site as usize].advance()] = Wide { item, slot };
                    slot
                }));
            });
        }
        Slots { groups, totals, wide_slots, wide_profits, wides, quotas }
    }

    fn batches(&self) -> impl Iterator<Item = Batch<'a>> + use<'a> {
        let homes = self.core.groups.iter().map(|group| (&group.guests[..], group.home.clone()));
        (0..).zip(homes.chain([(&[][..], self.core.required())])).flat_map(|(group, (guests, home))| {
            let end = home.end;
            let own = move |start: usize| Batch { group, guests: &[], home: start..end.min(start + BATCH) };
            std::iter::once(Batch { group, guests, home: 0..0 }).chain(home.step_by(BATCH).map(own))
        })
    }

    /// The sites that are worth touching for a batch. Wide items share most of theirs, so those are not.
    #[inline]
    fn sites(&self, batch: &Batch) -> impl Iterator<Item = usize> + use<'a> {
        let sites = self.core.sites.entries_of(batch.home.clone());
        sites[..if sites.len() <= 2 * BATCH { sites.len() } else { 0 }].iter().map(|&site| site as usize)
    }

    /// Visits the sites and the profit of each entry of a batch.
    #[inline]
    fn for_each(&self, batch: &Batch, mut visit: impl FnMut(&[u32], u64)) {
        let core = self.core;
        batch.guests.iter().for_each(|&(item, profit)| visit(&core.sites[item as usize], profit));
        for item in batch.home.clone() {
            let profit = core.profits.get(item).copied();
            visit(
                &core.sites[item],
                profit.unwrap_or_else(|| cheapest_cost(core, item).div_ceil(self.required_price)),
            );
        }
    }
}

/// Some entries of one group.
struct Batch<'a> {
    group: u32,
    guests: &'a [(u32, u64)],
    home: Range<usize>,
}

fn cheapest_cost(core: &Core, item: usize) -> u64 {
    core.sites[item].iter().map(|&site| core.costs[site as usize]).min().unwrap_or(0)
}
