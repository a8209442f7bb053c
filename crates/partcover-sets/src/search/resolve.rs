//! Large neighbourhood search: frees a few sites of a cover, and chooses among them exactly.

use std::sync::Arc;

use partcover_graph::Watch;
use rand::RngExt;
use rand_xoshiro::Xoshiro256PlusPlus;

use super::cover::Cover;
use super::yields::Yields;
use crate::effort::{Budget, Effort};
use crate::exact::{self, Target};
use crate::lists::Lists;
use crate::presolve::Draft;

/// A site with less disagreement than this is never freed.
const MIN_DISAGREEMENT: f32 = 0.01;
/// A quick re-solve and a thorough one give up after this much. The size of its kind shrinks when one does, and
/// grows when it does not.
const MAX_EFFORTS: [Effort; 2] = [200_000, 3_000_000];
const MIN_SIZE: f64 = 8.0;
const MAX_SIZE: f64 = 1000.0;

/// Re-solves neighbourhoods, and learns how large they may be.
#[derive(Clone)]
pub(super) struct Resolver {
    /// For regions and for groups, the sizes of quick and of thorough re-solves.
    sizes: [[f64; 2]; 2],
    of_regions: Yields,
    of_quick: Yields,
    pub(super) nodes: u64,
}

impl Resolver {
    pub(super) fn new() -> Self {
        Self {
            sizes: [[20.0, 40.0]; 2],
            of_regions: Yields::new(0.3, 0.1),
            of_quick: Yields::new(0.4, 0.1),
            nodes: 0,
        }
    }

    /// Works on `cover`, which meets all quotas and goes on doing so, for about `effort`.
    ///
    /// `disagreements` say for each site, from 0 to 1, how likely a better cover is to differ there.
    pub(super) fn improve(
        &mut self,
        cover: &mut Cover,
        overlaps: bool,
        disagreements: &[f32],
        effort: Effort,
        rng: &mut Xoshiro256PlusPlus,
        watch: &Watch,
    ) {
        let disputed = (0..disagreements.len()).filter(|&site| disagreements[site] >= MIN_DISAGREEMENT);
        let served = |site: usize| {
            cover.gains(site).filter(|gain| gain.1 > 0.0).map(move |gain| (gain.0, site as u32))
        };
        let seeds: Vec<(usize, u32)> = disputed.flat_map(served).collect();
        let disputed = Lists::grouped(cover.shortfalls.len(), seeds.iter().copied());
        let mut free = Free {
            sites: Vec::new(),
            places: vec![None; disagreements.len()],
            is_listed: vec![false; cover.tallies.len()],
            effort: 5 * disagreements.len() as Effort,
        };
        let (mut by_shape, mut by_depth) = ([(0, 0); 2], [(0, 0); 2]);
        let (regions, quick) = (self.of_regions.share(), self.of_quick.share());
        // Whichever of two kinds is behind its share of the effort goes next.
        let next = |so_far: [(u64, Effort); 2], share: f64| {
            usize::from(so_far[0].1 as f64 * (1.0 - share) >= so_far[1].1 as f64 * share)
        };
        while free.effort < effort && !seeds.is_empty() && watch.interrupted().is_none() {
            let (shape, depth) = (next(by_shape, regions), next(by_depth, quick));
            let (cost, spent) = (cover.cost, free.effort);
            let (group, site) = seeds[rng.random_range(0..seeds.len())];
            let size = &mut self.sizes[shape][depth];
            if shape == 0 {
                free.grow_region(cover, site as usize, disagreements, *size as usize, rng);
            } else {
                free.grow_by_group(cover, group, &disputed, disagreements, *size as usize, rng);
            }
            let filled = free.sites.len() >= *size as usize;
            let mut budget = Budget::new((effort / 4).min(MAX_EFFORTS[depth]), watch);
            self.nodes += free.solve(cover, overlaps, &mut budget);
            let factor = match (budget.is_spent(), filled) {
                (true, _) => 0.9,
                (false, true) => 1.04,
                (false, false) => 1.0,
            };
            *size = (*size * factor).clamp(MIN_SIZE, MAX_SIZE);
            for sums in [&mut by_shape[shape], &mut by_depth[depth]] {
                *sums = (sums.0 + (cost - cover.cost) as u64, sums.1 + free.effort - spent);
            }
        }
        self.of_regions.note(by_shape);
        self.of_quick.note(by_depth);
    }
}

/// The sites of one neighbourhood.
struct Free {
    sites: Vec<usize>,
    /// For each site of the model, its place in `sites`.
    places: Vec<Option<u16>>,
    /// For each wide item, whether the step under way has come across it.
    is_listed: Vec<bool>,
    effort: Effort,
}

impl Free {
    /// Frees up to `size` sites: the most disputed of a group, with some chance in the order, and then those
    /// of other groups that they serve.
    fn grow_by_group(
        &mut self,
        cover: &Cover,
        mut group: usize,
        disputed: &Lists<u32>,
        disagreements: &[f32],
        size: usize,
        rng: &mut Xoshiro256PlusPlus,
    ) {
        for _ in 0..size {
            let rank = |&site: &u32| (disagreements[site as usize] * rng.random_range(0.25..1.0), site);
            let mut ranked: Vec<_> = disputed[group].iter().map(rank).collect();
            self.effort += 50 + 10 * ranked.len() as Effort;
            let count = ranked.len().min(size / 2);
            let most_first = |a: &(f32, u32), b: &(f32, u32)| b.0.total_cmp(&a.0);
            if count < ranked.len() {
                ranked.select_nth_unstable_by(count, most_first);
            }
            ranked[..count].sort_by(most_first);
            for &(_, site) in &ranked[..count] {
                self.add(site as usize);
                if self.sites.len() >= size {
                    return;
                }
            }
            let Some(&site) = self.sites.get(rng.random_range(0..self.sites.len().max(1))) else { return };
            group = cover.model.group(rng.random_range(cover.model.slots(site)) as u32);
        }
    }

    /// Frees up to `size` sites around `centre`, breadth first: all that are chosen, and disputed others.
    fn grow_region(
        &mut self,
        cover: &Cover,
        centre: usize,
        disagreements: &[f32],
        size: usize,
        rng: &mut Xoshiro256PlusPlus,
    ) {
        let model = &cover.model;
        let least = MIN_DISAGREEMENT * 10f32.powf(rng.random());
        let mut listed = Vec::new();
        self.add(centre);
        let mut done = 0;
        while let Some(&site) = self.sites.get(done).filter(|_| self.sites.len() < size) {
            let first = listed.len();
            let items = model.wides(site).iter().map(|wide| wide.item);
            listed.extend(items.filter(|&item| !std::mem::replace(&mut self.is_listed[item as usize], true)));
            let linked = model.links[site].iter().map(|link| link.neighbour as usize);
            for other in listed[first..].iter().flat_map(|&item| model.sites_of(item)).chain(linked) {
                self.effort += 3;
                if (cover.chosen[other] || disagreements[other] >= least) && self.sites.len() < size {
                    self.add(other);
                }
            }
            done += 1;
        }
        listed.into_iter().for_each(|item| self.is_listed[item as usize] = false);
    }

    fn add(&mut self, site: usize) {
        if self.places[site].is_none() {
            self.places[site] = Some(self.sites.len() as u16);
            self.sites.push(site);
        }
    }

    /// Makes the best choice found among the free sites, and fixes them again. Returns the nodes searched.
    fn solve(&mut self, cover: &mut Cover, overlaps: bool, budget: &mut Budget) -> u64 {
        let (cost, effort) = (cover.cost, cover.effort);
        let before: Vec<bool> = self.sites.iter().map(|&site| cover.chosen[site]).collect();
        let flip = |cover: &mut Cover, sites: &[usize], marks: &[bool]| {
            sites.iter().zip(marks).filter(|site| *site.1).for_each(|site| cover.flip(*site.0));
        };
        flip(cover, &self.sites, &before);
        let target = Target::new((cost - cover.cost) as u64, 0.0);
        let found = exact::solve(self.draft(cover, overlaps), target, budget);
        flip(cover, &self.sites, &found.cover.unwrap_or(before));
        self.effort += budget.spent + cover.effort - effort;
        self.sites.drain(..).for_each(|site| self.places[site] = None);
        found.nodes
    }

    /// What is left to cover when no free site is chosen.
    fn draft(&mut self, cover: &Cover, overlaps: bool) -> Draft {
        let model = Arc::clone(&cover.model);
        // Each item as its group, its number in `lists`, and its profit.
        let (mut items, mut lists) = (Vec::new(), Lists::default());
        let mut add = |group: usize, places: &[u32], profit: f64| {
            if cover.shortfalls[group] > 0.0 && profit > 0.0 {
                items.push((group, lists.len(), profit as u64));
                lists.push(places.iter().copied());
            }
        };
        let (mut listed, mut places, mut alone) = (Vec::new(), Vec::new(), Vec::new());
        for (place, &site) in (0..).zip(&self.sites) {
            self.effort += 200 + 10 * (model.links[site].len() + model.wides(site).len()) as Effort;
            alone.clear();
            alone.extend(cover.gains(site));
            for &link in &model.links[site] {
                if let Some(other) = self.places[link.neighbour as usize].map(u32::from) {
                    let group = model.group(link.slot);
                    let at = alone.partition_point(|gain| gain.0 < group);
                    alone[at].1 -= model.profit(link);
                    if place < other {
                        add(group, &[place, other], model.profit(link));
                    }
                }
            }
            for wide in model.wides(site).iter().filter(|wide| cover.tallies[wide.item as usize].count == 0) {
                let (group, profit) = (model.group(wide.slot), model.wide_profits[wide.item as usize]);
                alone[wide.slot as usize - model.slots(site).start].1 -= profit;
                if !std::mem::replace(&mut self.is_listed[wide.item as usize], true) {
                    listed.push(wide.item);
                    places.clear();
                    places.extend(
                        model.sites_of(wide.item).filter_map(|site| self.places[site].map(u32::from)),
                    );
                    places.sort_unstable();
                    self.effort += 3 * model.wide_slots[wide.item as usize].len() as Effort;
                    add(group, &places, profit);
                }
            }
            alone.iter().for_each(|&(group, profit)| add(group, &[place], profit));
        }
        listed.into_iter().for_each(|item| self.is_listed[item as usize] = false);

        items.sort_unstable();
        let mut draft =
            Draft::new(self.sites.iter().map(|&site| model.cost(site) as u64).collect(), overlaps);
        for items in items.chunk_by(|a, b| a.0 == b.0) {
            let members = items.iter().map(|&(_, list, profit)| (&lists[list], profit));
            draft.add_group(cover.shortfalls[items[0].0] as u64, members);
        }
        draft
    }
}
