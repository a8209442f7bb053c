//! Finds knapsack-cover rows (Carr, Fleischer, Leung and Phillips) that a point violates.
//!
//! Suppose the sites C are those whose coefficient is cut down to r, and they have Y of y together.
//! Putting an item into the row then adds its profit times (1 − Y − the y of its sites outside C) to the
//! violation. So C decides the best items, and the search grows C greedily.

use partcover_graph::{GroupId, ItemId, Watch};
use rayon::prelude::*;

use super::rounding::rounding;
use crate::certificate::Row;
use crate::core::Core;
use crate::effort::Effort;
use crate::lists::Lists;

const MIN_VIOLATION: f32 = 0.01;
/// A y within this of 0 or 1 counts as whole.
const WHOLE: f32 = 0.01;
/// The sites of a group that are tried for C, and for the step of the rounding.
const CANDIDATES: usize = 8;
/// A group with more open items than this is fine-grained: its rows would be dense and gain next to nothing.
const MAX_ITEMS: usize = 4000;
/// Groups are searched in runs of at least this many, which share a table of sites.
const GROUPS_PER_TASK: usize = 16;

/// A [`Knapsack`](crate::Knapsack) row in integers, with what it was derived from.
#[derive(PartialEq, Eq, Hash)]
pub(crate) struct KnapsackRow {
    pub(crate) group: u32,
    pub(crate) items: Vec<u32>,
    pub(crate) step: u64,
    pub(crate) terms: Vec<(u32, u64)>,
    pub(crate) right_side: u64,
}

impl KnapsackRow {
    /// The row as a search of the certificate has it, once its items are sorted.
    pub(crate) fn derivation(&self) -> Row {
        let (group, items) =
            (GroupId::new(self.group), self.items.iter().copied().map(ItemId::new).collect());
        Row::Knapsack { group, items, unit: 1, complemented: Vec::new(), step: self.step }
    }
}

/// The most violated row found in each group, and the effort.
pub(crate) fn knapsacks(core: &Core, y: &[f32], watch: &Watch) -> (Vec<KnapsackRow>, Effort) {
    let search = |places: &mut Vec<u32>, group: usize| {
        watch.interrupted().is_none().then_some(())?;
        let open = OpenItems::new(core, group, y, places)?;
        let effort = 100 * open.items.len() + 100 * open.support.entries().len();
        Some((effort, open.best_row().map(|row| open.row(core, group, row, places))))
    };
    let groups = (0..core.groups.len()).into_par_iter().with_min_len(GROUPS_PER_TASK);
    let found: Vec<_> = groups.map_init(|| vec![ABSENT; core.site_count()], search).flatten_iter().collect();
    let effort = 2 * core.pair_count() + found.iter().map(|found| found.0).sum::<usize>();
    (found.into_iter().filter_map(|found| found.1).collect(), effort as Effort)
}

const ABSENT: u32 = u32::MAX;

/// The items of a group that have no whole site. Only the sites with some y matter to the search for a row.
struct OpenItems {
    items: Vec<(u32, u64)>,
    /// For each item, its sites that have some y, by their place in `y`.
    support: Lists<u32>,
    y: Vec<f32>,
    budget: u64,
}

/// A row by its items, as their places in [`OpenItems`], and its step.
struct Candidate {
    /// How far the row is from the point.
    distance: f32,
    items: Vec<u32>,
    step: u64,
}

impl OpenItems {
    /// `places` is [`ABSENT`] for every site, before and after.
    fn new(core: &Core, group: usize, y: &[f32], places: &mut [u32]) -> Option<Self> {
        let is_open =
            |&(item, _): &(usize, u64)| core.sites[item].iter().all(|&site| y[site as usize] < 1.0 - WHOLE);
        let open = core.members(group).filter(is_open).map(|(item, profit)| (item as u32, profit));
        let items: Vec<(u32, u64)> = open.take(MAX_ITEMS + 1).collect();
        if items.len() > MAX_ITEMS {
            return None;
        }
        let (mut sites, mut support) = (Vec::new(), Lists::default());
        for &(item, _) in &items {
            let own = core.sites[item as usize].iter().filter(|&&site| y[site as usize] > 0.0);
            support.push(own.map(|&site| place_of(site, places, &mut sites)));
        }
        sites.iter().for_each(|&site| places[site as usize] = ABSENT);
        let y = sites.iter().map(|&site| y[site as usize]).collect();
        Some(Self { items, support, y, budget: core.groups[group].budget })
    }

    fn best_row(&self) -> Option<Candidate> {
        let mut best = None;
        // The y of the sites outside C, and 1 − Y.
        let (mut outside, mut room) = (self.y.clone(), 1.0);
        let (profits, _) = self.profits_at_sites(&self.items_below(&outside, f32::INFINITY));
        self.try_rows(&outside, room, &mut best);
        let mut candidates: Vec<usize> = (0..self.y.len()).filter(|&site| self.y[site] > WHOLE).collect();
        candidates.sort_by_key(|&site| std::cmp::Reverse(profits[site]));
        candidates.truncate(CANDIDATES);
        loop {
            candidates.retain(|&site| outside[site] > 0.0 && outside[site] < room - WHOLE);
            let scores = candidates.iter().map(|&site| {
                let y = std::mem::take(&mut outside[site]);
                let score = self.try_rows(&outside, room - y, &mut best);
                outside[site] = y;
                (score, site)
            });
            let Some((_, site)) = scores.max_by(|a, b| a.0.total_cmp(&b.0)) else { return best };
            room -= std::mem::take(&mut outside[site]);
        }
    }

    /// The items whose sites have less than `room` of `y`.
    fn items_below(&self, y: &[f32], room: f32) -> Vec<u32> {
        let is_below = |sites: &[u32]| sites.iter().map(|&site| y[site as usize]).sum::<f32>() < room - WHOLE;
        (0..).zip(self.support.iter()).filter(|(_, sites)| is_below(sites)).map(|(item, _)| item).collect()
    }

    /// The profit of some items at each site, and in all.
    fn profits_at_sites(&self, items: &[u32]) -> (Vec<u64>, u64) {
        let (mut profits, mut total) = (vec![0; self.y.len()], 0);
        for &item in items {
            let profit = self.items[item as usize].1;
            self.support[item as usize].iter().for_each(|&site| profits[site as usize] += profit);
            total += profit;
        }
        (profits, total)
    }

    /// Offers `best` the rows on the items that this C picks, and returns their greatest violation.
    fn try_rows(&self, outside: &[f32], room: f32, best: &mut Option<Candidate>) -> f32 {
        let items = self.items_below(outside, room);
        let (profits, total) = self.profits_at_sites(&items);
        let Some(needed) = total.checked_sub(self.budget).filter(|&needed| needed > 0) else {
            return f32::MIN;
        };
        let terms = profits.iter().zip(&self.y).filter(|&(&profit, _)| profit > 0);
        let terms: Vec<(u64, f32)> = terms.map(|(&profit, &y)| (profit.min(needed), y)).collect();
        let mut steps: Vec<u64> = terms.iter().filter(|term| term.1 > WHOLE).map(|term| term.0).collect();
        steps.push(needed);
        steps.sort_unstable_by(|a, b| b.cmp(a));
        steps.dedup();
        let mut greatest = f32::MIN;
        for &step in steps.iter().take(CANDIDATES) {
            let round = coefficient(needed, step);
            let right_side = round(needed) as f32;
            let share = |profit: u64| round(profit) as f32 / right_side;
            let violation = 1.0 - terms.iter().map(|&(profit, y)| share(profit) * y).sum::<f32>();
            greatest = greatest.max(violation);
            if violation > MIN_VIOLATION {
                let norm = terms.iter().map(|term| share(term.0).powi(2)).sum::<f32>().sqrt();
                let distance = violation / norm.max(WHOLE);
                if best.as_ref().is_none_or(|best| distance > best.distance) {
                    *best = Some(Candidate { distance, items: items.clone(), step });
                }
            }
        }
        greatest
    }

    /// The row over all its sites.
    fn row(&self, core: &Core, group: usize, found: Candidate, places: &mut [u32]) -> KnapsackRow {
        let items = found.items.iter().map(|&item| self.items[item as usize]);
        let (mut sites, mut profits) = (Vec::new(), Vec::new());
        for (item, profit) in items.clone() {
            for &site in &core.sites[item as usize] {
                let place = place_of(site, places, &mut sites) as usize;
                profits.resize(sites.len(), 0);
                profits[place] += profit;
            }
        }
        sites.iter().for_each(|&site| places[site as usize] = ABSENT);
        let needed = items.clone().map(|item| item.1).sum::<u64>() - self.budget;
        let round = coefficient(needed, found.step);
        KnapsackRow {
            group: group as u32,
            items: items.map(|item| item.0).collect(),
            step: found.step,
            terms: sites.into_iter().zip(profits.into_iter().map(&round)).collect(),
            right_side: round(needed),
        }
    }
}

/// The coefficient of a site from its profit: F(min(a, r)) of [`Knapsack`](crate::Knapsack).
fn coefficient(needed: u64, step: u64) -> impl Fn(u64) -> u64 {
    let round = rounding(needed as i64, step as i64);
    move |profit| round(profit.min(needed) as i64) as u64
}

/// The place of a site in `sites`, where it is appended if it is new.
#[inline]
fn place_of(site: u32, places: &mut [u32], sites: &mut Vec<u32>) -> u32 {
    if places[site as usize] == ABSENT {
        places[site as usize] = sites.len() as u32;
        sites.push(site);
    }
    places[site as usize]
}
