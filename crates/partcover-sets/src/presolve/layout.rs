//! Sorts items by home, and lays them out as a core.

use crate::core::{Core, Group};
use crate::lists::Lists;

/// An item on its way into a core.
pub(super) struct Entry<Sites, Shares> {
    /// Its number in the problem.
    pub(super) origin: u32,
    pub(super) width: usize,
    /// By their numbers in the problem, in ascending order.
    pub(super) sites: Sites,
    /// Its groups, by their numbers in the core, with its profits. None for a required item.
    pub(super) shares: Shares,
}

/// The core of the sites for which `is_left` holds, and the problem's number of each of its sites and items.
pub(super) fn lay_out<Sites, Shares>(
    costs: &[u64],
    is_left: &[bool],
    budgets: &[u64],
    entries: impl Iterator<Item = Entry<Sites, Shares>> + Clone,
) -> (Core, Vec<u32>, Vec<u32>)
where
    Sites: Iterator<Item = u32>,
    Shares: Iterator<Item = (usize, u64)> + Clone,
{
    let home = |shares: Shares| shares.map(|share| share.0).min().unwrap_or(budgets.len());
    // For each home: first its numbers of items and pairs, then where the next of each goes.
    let mut cursors = vec![(0, 0); budgets.len() + 1];
    entries.clone().for_each(|entry| {
        let cursor = &mut cursors[home(entry.shares)];
        *cursor = (cursor.0 + 1, cursor.1 + entry.width);
    });
    let (mut item_count, mut pair_count) = (0, 0);
    for cursor in &mut cursors {
        let (items, pairs) = std::mem::replace(cursor, (item_count, pair_count));
        (item_count, pair_count) = (item_count + items, pair_count + pairs);
    }
    let group = |(at, &budget): (usize, &u64)| Group {
        home: cursors[at].0..cursors[at + 1].0,
        guests: Vec::new(),
        budget,
    };
    let mut groups: Vec<Group> = budgets.iter().enumerate().map(group).collect();

    let mut profits = vec![0; cursors[budgets.len()].0];
    let (mut items, mut starts) = (vec![0; item_count], vec![pair_count as u32; item_count + 1]);
    let mut pairs = vec![0; pair_count];
    entries.for_each(|Entry { origin, width, sites, shares }| {
        let home = home(shares.clone());
        let (at, first) = cursors[home];
        cursors[home] = (at + 1, first + width);
        (items[at], starts[at]) = (origin, first as u32);
        pairs[first..].iter_mut().zip(sites).for_each(|(pair, site)| *pair = site);
        for (group, profit) in shares {
            if group == home {
                profits[at] = profit;
            } else {
                groups[group].guests.push((at as u32, profit));
            }
        }
    });
    groups.iter_mut().for_each(|group| group.guests.sort_unstable());

    let sites: Vec<u32> = (0..).zip(is_left).filter(|site| *site.1).map(|site| site.0).collect();
    if sites.len() < costs.len() {
        let mut places = vec![0; costs.len()];
        (0..).zip(&sites).for_each(|(place, &site)| places[site as usize] = place);
        pairs.iter_mut().for_each(|site| *site = places[*site as usize]);
    }
    let costs = sites.iter().map(|&site| costs[site as usize]).collect();
    (Core { costs, sites: Lists::from_parts(starts, pairs), profits, groups }, sites, items)
}
