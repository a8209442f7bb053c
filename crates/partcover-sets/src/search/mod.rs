//! The local search: walkers that run side by side and meet through the best cover.

mod anneal;
mod climber;
mod cover;
mod entries;
mod kernel;
mod links;
mod merge;
mod model;
mod penalty;
mod ratchet;
mod repair;
mod resolve;
mod swap;
mod tournament;
mod view;
mod walker;
mod weighting;
mod yields;

use partcover_graph::Watch;
use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;
use rayon::prelude::*;

pub(crate) use self::climber::{Climb, Climber};
use self::cover::Cover;
pub(crate) use self::ratchet::{Moving, Rate};
pub(crate) use self::view::Guide;
use self::view::View;
use self::walker::{Rival, Walker};
use crate::Work;
use crate::core::Core;
use crate::effort::Effort;
use crate::tuning::{KERNEL_EFFORT, ROUND_PER_RENEWAL, ROUND_UP_ABOVE, ROUNDS_PER_KERNEL};

/// The walkers, and the best cover that any has found.
pub(crate) struct Team<'a> {
    core: &'a Core,
    /// Whether the walkers look at some of the sites only.
    narrows: bool,
    /// Whether the core is plain vertex cover, and its kernel has not been tried yet.
    awaits_kernel: bool,
    /// The counts of walkers that have been replaced.
    earlier: Work,
    walkers: Vec<Walker<'a>>,
    pub(crate) best: Vec<bool>,
    pub(crate) cost: u64,
}

impl<'a> Team<'a> {
    /// Starts from a rounding of the relaxation, repaired. A graph makes no use of the reduced costs.
    pub(crate) fn new(
        core: &'a Core,
        guide: &Guide,
        start: Option<&[bool]>,
        seed: u64,
        watch: &Watch,
    ) -> Self {
        let (rounded, narrows) = (rounded(&guide.y), !core.is_graph());
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        let view = match narrows {
            true => View::narrowed(core, guide, &[start.unwrap_or(&rounded)], &mut rng, watch),
            false => View::whole(core),
        };
        let mut first = Walker::new(view, &rounded, &guide.prices, rng);
        start.into_iter().for_each(|start| first.offer(start));
        let awaits_kernel = core.groups.is_empty() && core.sites.iter().all(|sites| sites.len() == 2);
        let (best, cost) = (first.best(), first.best_cost());
        Self { core, narrows, awaits_kernel, earlier: Work::default(), best, cost, walkers: vec![first] }
    }

    /// Takes from a cover what is better than in the best so far.
    pub(crate) fn offer(&mut self, cover: &[bool]) {
        if cover != self.best {
            self.cost -= self.core.recombine(&mut self.best, cover);
        }
    }

    /// Lets `count` walkers search for about `effort` each.
    pub(crate) fn round(&mut self, count: usize, effort: Effort, guide: &Guide, watch: &Watch) {
        let kernel_effort = KERNEL_EFFORT * self.core.size() as Effort;
        if self.awaits_kernel && ROUNDS_PER_KERNEL * effort >= kernel_effort {
            self.awaits_kernel = false;
            if let Some(view) = View::kernel(self.core, kernel_effort, watch) {
                self.walkers.drain(1..).for_each(|walker| walker.add_counts(&mut self.earlier));
                self.walkers[0].move_to(view, &self.best, guide);
            }
        }
        while self.walkers.len() < count {
            let fork = self.walkers[0].fork();
            self.walkers.push(fork);
        }
        let renewal = self.walkers[0].renewal_effort();
        let has_time = watch.remaining().is_none_or(|left| left.as_nanos() > 4 * u128::from(renewal));
        let renews = self.narrows && has_time && effort >= ROUND_PER_RENEWAL * renewal;
        self.walkers[..count].par_iter_mut().for_each(|walker| {
            if renews {
                walker.renew(self.core, &self.best, guide, watch);
            }
            walker.round(effort, Rival { cover: &self.best, cost: self.cost }, &guide.y, watch);
        });
        for at in 0..count {
            let walker = &self.walkers[at];
            // With one group at most, the walkers' own crossover has done as much.
            if self.core.groups.len() > 1 {
                self.offer(&walker.best());
            } else if walker.best_cost() <= self.cost {
                (self.best, self.cost) = (walker.best(), walker.best_cost());
            }
        }
        debug_assert_eq!(self.cost, self.core.cost_of(&self.best));
    }

    pub(crate) fn add_counts(&self, work: &mut Work) {
        self.walkers.iter().for_each(|walker| walker.add_counts(work));
        work.add(&self.earlier);
    }
}

/// The sites that the relaxation mostly takes. Those near ½ are left to the greedy rule.
pub(crate) fn rounded(y: &[f32]) -> Vec<bool> {
    y.iter().map(|&y| y > ROUND_UP_ABOVE).collect()
}

/// Greedily adds sites to `chosen` until it is a cover, and drops spare ones.
pub(crate) fn complete(core: &Core, chosen: &[bool]) -> Vec<bool> {
    let mut cover = Cover::new(core, chosen);
    let prices: Vec<f64> = cover.model.quotas.iter().map(|quota| 1.0 / quota.max(1.0)).collect();
    repair::repair(&mut cover, &prices);
    cover.chosen
}

/// For when time is up: takes the cheapest site of each open item that a group cannot spare any more.
pub(crate) fn complete_in_one_pass(core: &Core, mut chosen: Vec<bool>) -> Vec<bool> {
    let mut cover_items = |items: &mut dyn Iterator<Item = (usize, u64)>, mut budget: u64| {
        for (item, profit) in items {
            let sites = core.sites[item].iter().map(|&site| site as usize);
            if !sites.clone().any(|site| chosen[site]) {
                match budget.checked_sub(profit) {
                    Some(left) => budget = left,
                    None => sites
                        .min_by_key(|&site| core.costs[site])
                        .into_iter()
                        .for_each(|site| chosen[site] = true),
                }
            }
        }
    };
    cover_items(&mut core.required().map(|item| (item, 1)), 0);
    for (at, group) in core.groups.iter().enumerate() {
        cover_items(&mut core.members(at), group.budget);
    }
    chosen
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cases::no_limits;

    #[test]
    fn walkers_on_plain_vertex_cover_move_to_its_kernel_and_bring_its_covers_back() {
        // A ring of triangles, each joined to the next. A cover needs two corners of each, and no more.
        let (count, mut core) = (300, Core::default());
        for first in (0..count).map(|triangle| 3 * triangle) {
            let next = (first + 3) % (3 * count);
            let edges = [[first, first + 1], [first, first + 2], [first + 1, first + 2], [first + 2, next]];
            edges.into_iter().for_each(|[u, v]| core.sites.push([u.min(v), u.max(v)]));
        }
        core.costs = vec![1; 3 * count as usize];
        let guide = Guide { y: vec![0.5; core.site_count()], reduced_costs: Vec::new(), prices: Vec::new() };
        let mut team = Team::new(&core, &guide, None, 0, &no_limits());
        team.round(2, KERNEL_EFFORT * core.size() as Effort, &guide, &no_limits());
        // Nothing is left of it, so there is no move to make.
        let mut work = Work::default();
        team.add_counts(&mut work);
        assert_eq!((team.cost, work.moves), (2 * u64::from(count), 0));
        assert!(core.sites.iter().all(|ends| ends.iter().any(|&end| team.best[end as usize])));
    }
}
