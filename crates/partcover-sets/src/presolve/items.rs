//! The rules for items: equal ones merge, and one that holds all the sites of a required item is covered anyway.

use std::hash::{BuildHasher, Hasher};

use foldhash::fast::FixedState;
use partcover_graph::ItemId;

use super::draft::Status;
use super::state::{State, add_up_by_group};
use crate::certificate::Reduction;

/// Finds equal items by their hashes.
#[derive(Default)]
pub(super) struct EqualItems {
    /// For each item as it was when last compared; 0 for one that was gone by then.
    hashes: Vec<u32>,
}

impl EqualItems {
    /// Merges all items that are equal, if any has changed.
    pub(super) fn merge(&mut self, state: &mut State) {
        let changed = std::mem::take(&mut state.changed_items);
        if changed.is_empty() {
            return;
        }
        self.hashes.resize(state.items.len(), 0);
        for item in changed {
            state.items[item as usize].is_changed = false;
            let is_left = state.items[item as usize].status != Status::Gone;
            self.hashes[item as usize] = if is_left { state.hash(item) | 1 } else { 0 };
        }
        let mut suspects = self.suspects();
        state.budget.spend(4 * self.hashes.len() + 50 * suspects.len());
        suspects.retain(|&(_, item)| state.items[item as usize].status != Status::Gone);
        suspects.sort_unstable();
        let mut grown = Vec::new();
        for alike in suspects.chunk_by(|a, b| a.0 == b.0) {
            let mut kept = Vec::new();
            for &(_, item) in alike.iter().filter(|_| alike.len() > 1) {
                match kept.iter().find(|&&into| state.key(into) == state.key(item)) {
                    Some(&into) if state.merge_items(item as usize, into as usize) => {
                        self.hashes[item as usize] = 0;
                        grown.push(into as usize);
                    }
                    _ => kept.push(item),
                }
            }
        }
        grown.sort_unstable();
        grown.dedup();
        for item in grown {
            if state.items[item].status == Status::Optional {
                add_up_by_group(&mut state.shares, &mut state.items[item].shares);
                let shares = &state.shares[state.items[item].shares];
                if shares.iter().any(|share| share.profit > state.groups[share.group as usize].budget) {
                    state.require(item);
                }
            }
        }
    }

    /// The hashes and items that share a bucket with another. A table of bits fits the cache where one of items
    /// would not.
    fn suspects(&self) -> Vec<(u32, u32)> {
        let words = (self.hashes.len() / 4).next_power_of_two();
        let place = |hash: u32| ((hash >> 7) as usize & (words - 1), 1u64 << (hash >> 1 & 63));
        let left = || self.hashes.iter().copied().zip(0..).filter(|&(hash, _)| hash != 0);
        let mut table = vec![(0, 0); words];
        for (word, bit) in left().map(|(hash, _)| place(hash)) {
            let (once, twice) = table[word];
            table[word] = (once | bit, twice | once & bit);
        }
        left().filter(|&(hash, _)| table[place(hash).0].1 & place(hash).1 != 0).collect()
    }
}

impl State<'_> {
    /// Items are equal if they have the same sites, and the same status or, where groups are disjoint, group.
    #[inline]
    fn key(&self, item: u32) -> (u32, &[u32]) {
        let item = &self.items[item as usize];
        let kind = match item.status {
            Status::Optional if !self.overlaps => self.shares[item.shares][0].group + 2,
            Status::Optional => 1,
            Status::Required | Status::Gone => 0,
        };
        (kind, &self.site_lists[item.sites])
    }

    #[inline]
    fn hash(&mut self, item: u32) -> u32 {
        let sites = self.sites_of(item as usize);
        self.budget.spend(5 + sites.len as usize);
        let (kind, sites) = self.key(item);
        let mut hasher = FixedState::default().build_hasher();
        hasher.write_u32(kind);
        sites.iter().for_each(|&site| hasher.write_u32(site));
        hasher.finish() as u32
    }

    /// Returns whether it did, which only a lack of room prevents.
    fn merge_items(&mut self, item: usize, into: usize) -> bool {
        let (own, theirs) = (self.items[item].shares, self.items[into].shares);
        if self.items[item].status == Status::Optional {
            if !self.overlaps {
                self.shares[theirs][0].profit += self.shares[own][0].profit;
            } else if self.shares.has_room((own.len + theirs.len) as usize) {
                own.range().for_each(|at| self.shares.push(&mut self.items[into].shares, self.shares.at(at)));
            } else {
                return false;
            }
        }
        self.unlink(item);
        self.steps.push(Reduction::Merged { item: ItemId::new(item as u32), into: ItemId::new(into as u32) });
        true
    }

    /// Removes the items that every cover of some required item covers too.
    pub(super) fn drop_implied_items(&mut self) {
        // In a plain graph only equal items imply each other, and those merge.
        for item in std::mem::take(&mut self.implying_items) {
            let item = item as usize;
            if self.is_plain || self.budget.is_spent() || self.items[item].status == Status::Gone {
                continue;
            }
            let sites = self.sites_of(item);
            let degree = |&&site: &&u32| self.sites[site as usize].degree;
            let Some(&rarest) = self.site_lists[sites].iter().min_by_key(degree) else { continue };
            self.budget.spend(2 * sites.len as usize);
            for at in self.items_of(rarest as usize).range() {
                let other = self.item_lists.at(at) as usize;
                self.budget.spend(4);
                if other == item || self.items[other].width < sites.len {
                    continue;
                }
                let shared =
                    self.site_lists[sites].iter().take_while(|&&site| self.covers(site, other)).count();
                self.budget.spend(10 + 10 * shared);
                if shared == sites.len as usize {
                    self.steps.push(Reduction::Implied { item: ItemId::new(other as u32) });
                    self.remove_item(other);
                }
            }
        }
    }
}
