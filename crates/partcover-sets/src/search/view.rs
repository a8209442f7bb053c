//! The sites that a search looks at: a core problem in the sense of Caprara, Fischetti and Toth.
//!
//! Where items have many sites, most sites are in no good cover. The search keeps the few of each item with the
//! least reduced cost, and the presolve then merges most items. This loses the optimum now and then, so it
//! serves only to find covers, and the choice is made anew as the search goes on. Plain vertex cover has a
//! [`Kernel`] instead.

use std::borrow::Cow;

use partcover_graph::Watch;
use rand::RngExt;
use rand_xoshiro::Xoshiro256PlusPlus;

use super::anneal::draw_within;
use super::kernel::Kernel;
use crate::core::{Choice, Core};
use crate::effort::{Budget, Effort};
use crate::presolve::{Draft, Presolved, through_fractions};
use crate::relaxation::Relaxation;
use crate::tuning::{KERNEL_SHARE, VIEW_NOISE, VIEW_SITES_PER_ITEM, VIEW_SITES_PER_REQUIRED, VIEW_Y_ABOVE};

/// What the relaxation has to tell the search.
#[derive(Clone, Default)]
pub(crate) struct Guide {
    pub(crate) y: Vec<f32>,
    pub(crate) reduced_costs: Vec<f32>,
    pub(crate) prices: Vec<f64>,
}

impl Guide {
    pub(crate) fn of(relaxation: &Relaxation) -> Self {
        let (y, mut reduced_costs) = (relaxation.y().to_vec(), relaxation.reduced_costs.clone());
        // It has none until it has certified its point.
        reduced_costs.resize(y.len(), 0.0);
        Self { y, reduced_costs, prices: relaxation.prices().iter().map(|&price| price.into()).collect() }
    }
}

/// A whole core, or a smaller one whose covers give covers of that.
pub(super) struct View<'a> {
    shape: Shape<'a>,
    /// What it took to make.
    pub(super) effort: Effort,
}

enum Shape<'a> {
    Whole(&'a Core),
    Narrowed(Box<Presolved>),
    Kernel(Box<Kernel>),
}

impl<'a> View<'a> {
    pub(super) fn whole(whole: &'a Core) -> Self {
        Self { shape: Shape::Whole(whole), effort: 0 }
    }

    /// For a core whose items are all required and have two sites. `None` if the kernel has few sites less.
    pub(super) fn kernel(whole: &Core, effort: Effort, watch: &Watch) -> Option<Self> {
        let mut budget = Budget::new(effort, watch);
        let kernel = Kernel::new(whole, &mut budget);
        let is_smaller = kernel.core.site_count() as f64 <= KERNEL_SHARE * whole.site_count() as f64;
        is_smaller.then(|| Self { shape: Shape::Kernel(Box::new(kernel)), effort: budget.spent })
    }

    /// The promising sites and those of the `kept` sets.
    pub(super) fn narrowed(
        whole: &'a Core,
        guide: &Guide,
        kept: &[&[bool]],
        rng: &mut Xoshiro256PlusPlus,
        watch: &Watch,
    ) -> Self {
        let rank = |site: usize| {
            guide.reduced_costs[site] / whole.costs[site] as f32 - guide.y[site]
                + VIEW_NOISE * rng.random::<f32>()
        };
        let ranks: Vec<f32> = (0..whole.site_count()).map(rank).collect();
        let is_in_use = |site: usize| guide.y[site] > VIEW_Y_ABOVE || kept.iter().any(|set| set[site]);
        let choice = |site: usize| if is_in_use(site) { Choice::Free } else { Choice::Out };
        let mut choices: Vec<Choice> = (0..whole.site_count()).map(choice).collect();
        let kinds = [
            (0..whole.required().start, draw_within(VIEW_SITES_PER_ITEM, rng) as usize),
            (whole.required(), rng.random_range(VIEW_SITES_PER_REQUIRED)),
        ];
        for (items, count) in kinds {
            let mut best = vec![(0.0, 0); count];
            for sites in whole.sites.slice(items) {
                find_best(sites, &ranks, &mut best);
                best.iter().for_each(|&(_, site)| choices[site as usize] = Choice::Free);
            }
        }
        // Every item keeps a site, so there is a cover.
        let narrowed = Draft::of_core(whole, &choices).presolve(watch);
        let effort =
            narrowed.as_ref().map_or(0, |narrowed| narrowed.effort) + 5 * whole.pair_count() as Effort;
        Self {
            shape: narrowed.map_or(Shape::Whole(whole), |narrowed| Shape::Narrowed(Box::new(narrowed))),
            effort,
        }
    }

    pub(super) fn core(&self) -> &Core {
        match &self.shape {
            Shape::Whole(whole) => whole,
            Shape::Narrowed(narrowed) => &narrowed.core,
            Shape::Kernel(kernel) => &kernel.core,
        }
    }

    /// What a cover of the whole costs beyond its sites in the view. Only a kernel can make that negative.
    pub(super) fn paid(&self) -> i64 {
        match &self.shape {
            Shape::Whole(_) => 0,
            Shape::Narrowed(narrowed) => narrowed.record.paid as i64,
            Shape::Kernel(kernel) => kernel.offset,
        }
    }

    /// The whole's group that one of the view's stands for.
    pub(super) fn origin(&self, group: usize) -> usize {
        match &self.shape {
            Shape::Whole(_) | Shape::Kernel(_) => group,
            Shape::Narrowed(narrowed) => narrowed.record.names.groups[group] as usize,
        }
    }

    pub(super) fn project<'s>(&self, chosen: &'s [bool]) -> Cow<'s, [bool]> {
        match &self.shape {
            Shape::Whole(_) => chosen.into(),
            Shape::Narrowed(narrowed) => narrowed.record.project(chosen).into(),
            Shape::Kernel(kernel) => through_fractions(chosen, |y| kernel.project(&y)).into(),
        }
    }

    pub(super) fn project_fractions<'s>(&self, y: &'s [f32]) -> Cow<'s, [f32]> {
        match &self.shape {
            Shape::Whole(_) => y.into(),
            Shape::Narrowed(narrowed) => narrowed.record.project_fractions(y.to_vec()).into(),
            Shape::Kernel(kernel) => kernel.project(y).into(),
        }
    }

    pub(super) fn restore(&self, chosen: &[bool]) -> Vec<bool> {
        match &self.shape {
            Shape::Whole(_) => chosen.to_vec(),
            Shape::Narrowed(narrowed) => narrowed.record.restore(chosen),
            Shape::Kernel(kernel) => kernel.restore(chosen),
        }
    }
}

/// Fills `best` with the `sites` of least rank, each after its rank. If there are too few, the first repeats.
fn find_best(sites: &[u32], ranks: &[f32], best: &mut [(f32, u32)]) {
    best.fill((f32::INFINITY, sites[0]));
    for &site in sites {
        let rank = ranks[site as usize];
        if rank < best[0].0 {
            let passed = best[1..].iter().take_while(|other| rank < other.0).count();
            best.copy_within(1..=passed, 0);
            best[passed] = (rank, site);
        }
    }
}
