//! Lagrangian decomposition by groups (Guignard and Kim): a bound that knows each small group's whole knapsack.
//!
//! The cost of each site is split among the small groups that it serves, and each such *block* is solved exactly for
//! its shares. Every cover pays at least the sum of those optima. Subgradient steps move a site's cost towards the
//! blocks that take it. The other groups, and the items outside the blocks, keep their multipliers from the relaxation.

mod block;
mod consensus;
mod search;
mod small;
mod subproblem;
#[cfg(test)]
pub(crate) mod tests;

use partcover_graph::Watch;
use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;
use rayon::prelude::*;

use self::block::Solved;
use self::consensus::Consensus;
use self::subproblem::{Subproblem, split};
use crate::core::Core;
use crate::effort::Effort;
use crate::floats::averaged;
use crate::relaxation::{Duals, rounded_up};
use crate::tuning::{
    BLOCK_AVERAGING, BLOCK_STEP_SCALE, FIRST_BLOCK_STEP, FIRST_STEPS, MIN_BLOCK_BOUND, MIN_BLOCK_SHARE,
};

pub(crate) struct Decomposition<'a> {
    core: &'a Core,
    subproblems: Vec<Subproblem>,
    /// Whether each group is a block, and whether each item is in one.
    is_block: Vec<bool>,
    is_inside: Vec<bool>,
    /// For each site: how many blocks have it, the share of those that have lately taken it, and the part of its cost
    /// that they split.
    sharers: Vec<f32>,
    y: Vec<f32>,
    costs: Vec<f32>,
    /// The share of the core's items that are in blocks.
    pub(crate) share_of_items: f64,
    pub(crate) steps: u32,
    rng: Xoshiro256PlusPlus,
    /// The multipliers of the best bound so far, and that bound.
    pub(crate) duals: Duals,
    pub(crate) bound: u64,
}

impl<'a> Decomposition<'a> {
    /// `None` if few items are in groups that are easy to solve.
    pub(crate) fn new(core: &'a Core, seed: u64, watch: &Watch) -> Option<Self> {
        let mut subproblems: Vec<_> = small::blocks(core, watch)?.into_iter().map(Subproblem::new).collect();
        let costs: Vec<f32> = core.costs.iter().map(|&cost| cost as f32).collect();
        split(&mut subproblems, &costs);
        let easy = |mut own: Subproblem| {
            watch.interrupted().is_none().then_some(())?;
            let Solved { weight, least, .. } = own.choose();
            (least >= MIN_BLOCK_BOUND * weight).then_some(own)
        };
        let subproblems: Vec<_> = subproblems.into_par_iter().filter_map(easy).collect();
        let (mut is_block, mut sharers) = (vec![false; core.groups.len()], vec![0.0; costs.len()]);
        let mut is_inside = vec![false; core.item_count()];
        for Subproblem { block, .. } in &subproblems {
            is_block[block.group] = true;
            block.sites.iter().for_each(|&site| sharers[site as usize] += 1.0);
            block.items.iter().for_each(|&item| is_inside[item as usize] = true);
        }
        let share_of_items =
            is_inside.iter().filter(|&&is_inside| is_inside).count() as f64 / core.item_count() as f64;
        (share_of_items >= MIN_BLOCK_SHARE).then_some(())?;
        let (y, rng) = (vec![0.0; costs.len()], Xoshiro256PlusPlus::seed_from_u64(seed));
        Some(Self {
            core,
            subproblems,
            is_block,
            is_inside,
            sharers,
            y,
            costs,
            share_of_items,
            steps: 0,
            rng,
            duals: Duals::default(),
            bound: 0,
        })
    }

    /// Moves the relaxation's `y` towards what the blocks take, as far as a site's cost is theirs.
    pub(crate) fn refine(&self, y: &mut [f32]) {
        for site in (0..y.len()).filter(|&site| self.sharers[site] > 0.0) {
            y[site] += (self.y[site] - y[site]) * self.costs[site] / self.core.costs[site] as f32;
        }
    }

    /// Takes steps for about `effort`, and updates the bound. `None` if it has had to leave that as it was.
    pub(crate) fn advance(&mut self, effort: Effort, of_relaxation: &Duals, watch: &Watch) -> Option<()> {
        let mut duals = of_relaxation.without(self.core, &self.is_block, &self.is_inside);
        self.costs = duals.evaluate(self.core, 1, |_| 0)?.reduced_costs(self.core);
        split(&mut self.subproblems, &self.costs);
        let mut spent = 0;
        while (spent < effort || self.steps < FIRST_STEPS) && watch.interrupted().is_none() {
            spent += self.step();
        }
        let row = |own: &mut Subproblem| watch.interrupted().is_none().then(|| own.row());
        duals.blocks = self.subproblems.par_iter_mut().map(row).collect::<Option<_>>()?;
        let bound = rounded_up(duals.evaluate(self.core, 1, |_| 0)?.bounds[0]?, self.core.cost_unit());
        if bound > self.bound {
            (self.duals, self.bound) = (duals, bound);
        }
        Some(())
    }

    /// One deflected subgradient step. Returns its effort.
    fn step(&mut self) -> Effort {
        let moved = self.subproblems.par_iter_mut().filter(|own| own.has_moved);
        let mut effort: Effort = moved.map(|own| own.choose().effort).sum();
        let mut taken = vec![0.0; self.y.len()];
        for Subproblem { block, choice, .. } in &self.subproblems {
            choice.iter().for_each(|&place| taken[block.sites[usize::from(place)] as usize] += 1.0);
            effort += 15 * block.sites.len() as Effort;
        }
        taken.iter_mut().zip(&self.sharers).for_each(|(taken, sharers)| *taken /= sharers.max(1.0));
        self.steps += 1;
        let renewal = (2.0 / (1 + self.steps) as f32).max(BLOCK_AVERAGING);
        self.y.iter_mut().zip(&taken).for_each(|(y, &taken)| *y = averaged(*y, taken, renewal));
        let length = FIRST_BLOCK_STEP / (1.0 + self.steps as f32 / BLOCK_STEP_SCALE).powi(2);
        self.subproblems.iter_mut().for_each(|own| own.step(length, &taken, &self.costs));
        split(&mut self.subproblems, &self.costs);
        effort + 3 * self.y.len() as Effort
    }

    /// Chooses anew for all blocks, as often as `effort` allows, and returns `cover` with what was better. The sites of
    /// `cover` that other items have use for stay.
    pub(crate) fn improve(&mut self, mut cover: Vec<bool>, effort: Effort, watch: &Watch) -> Vec<bool> {
        let core = self.core;
        let others = (0..core.groups.len()).filter(|&group| !self.is_block[group]);
        let mut stays = vec![false; cover.len()];
        for item in others
            .flat_map(|group| core.members(group).map(|member| member.0))
            .chain(core.required().filter(|&item| !self.is_inside[item]))
        {
            core.sites[item].iter().for_each(|&site| stays[site as usize] = cover[site as usize]);
        }
        let costs: Vec<f32> = core
            .costs
            .iter()
            .zip(&stays)
            .map(|(&cost, &stays)| if stays { 0.0 } else { cost as f32 })
            .collect();
        let Some(mut consensus) = Consensus::new(&self.subproblems, &costs, &self.sharers, watch) else {
            return cover;
        };
        while let Some(mut found) = consensus.find(&mut self.rng, watch) {
            found.iter_mut().zip(&stays).for_each(|(chosen, stays)| *chosen |= stays);
            core.recombine(&mut cover, &found);
            if consensus.effort >= effort {
                break;
            }
        }
        cover
    }
}
