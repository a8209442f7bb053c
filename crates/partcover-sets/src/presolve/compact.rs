//! Turns what the rules have left into a core and its record.

use super::Presolved;
use super::draft::Status;
use super::layout::{Entry, lay_out};
use super::record::Record;
use super::state::State;
use crate::certificate::Names;

impl State<'_> {
    pub(super) fn compact(self) -> Presolved {
        let groups = self.order_groups();
        let mut group_places = vec![0; self.groups.len()];
        groups.iter().enumerate().for_each(|(place, &group)| group_places[group as usize] = place);

        let entries =
            (0..).zip(&self.items).filter(|(_, item)| item.status != Status::Gone).map(|(origin, item)| {
                let is_clean = item.sites.len == item.width;
                let (is_left, places) = (&self.is_left, &group_places);
                let sites = self.site_lists[item.sites].iter().copied();
                let shares = if item.status == Status::Optional { &self.shares[item.shares] } else { &[] };
                Entry {
                    origin,
                    width: item.width as usize,
                    sites: sites.filter(move |&site| is_clean || is_left[site as usize]),
                    shares: shares.iter().map(move |share| (places[share.group as usize], share.profit)),
                }
            });
        let budgets: Vec<u64> = groups.iter().map(|&group| self.groups[group as usize].budget).collect();
        let (core, sites, items) = lay_out(&self.costs, &self.is_left, &budgets, entries);
        let effort = self.budget.spent + (20 * core.item_count() + 2 * core.pair_count()) as u64;
        let record = Record {
            paid: self.paid,
            counts: [self.costs.len(), self.items.len(), self.groups.len()],
            chosen_beforehand: self.chosen_beforehand,
            steps: self.steps,
            names: Names { sites, items, groups },
        };
        Presolved { core, record, effort }
    }

    /// The groups that are left. Small ones come first where groups overlap, so that they have no guests.
    fn order_groups(&self) -> Vec<u32> {
        let left = (0..).zip(&self.groups).filter(|(_, group)| !group.is_settled);
        let mut groups: Vec<u32> = left.map(|(at, _)| at).collect();
        if self.overlaps {
            let mut sizes = vec![0u32; self.groups.len()];
            let optional = self.items.iter().filter(|item| item.status == Status::Optional);
            optional
                .flat_map(|item| &self.shares[item.shares])
                .for_each(|share| sizes[share.group as usize] += 1);
            groups.sort_by_key(|&group| sizes[group as usize]);
        }
        groups
    }
}
