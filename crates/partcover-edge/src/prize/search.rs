//! Closes the gap in rounds of doubling effort, each spent on the core, on neighbourhoods and on blocks.

use std::collections::HashSet;
use std::ops::Range;

use partcover_graph::Stop;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use rayon::prelude::*;

use super::beam::{self, Outcome};
use super::blocks::Blocks;
use super::duals::{Duals, Reduced};
use super::engine::Engine;
use super::model::{Model, Plan, Role};
use super::regions::Regrets;
use super::relaxation::Relaxation;
use super::run::Run;
use crate::tuning::{
    BATCH, BLOCK_EFFORT, CORE_SIZE, EFFORT_PER_VERTEX, FIRST_EFFORT, NEIGHBOURHOOD_EFFORT,
    NEIGHBOURHOOD_SIZES, NEIGHBOURHOODS_PER_ROUND, ROUNDS, STALLED_PART,
};
use crate::{Algorithm, Error, Options, Work};

/// What a search of one region found.
struct Found {
    /// The roles that differ in the better plan, if it found one.
    changes: Vec<(usize, Role)>,
    /// No plan that differs only in the region costs less.
    bound: u64,
    work: Work,
}

/// The relaxation of the whole model, and what follows from it.
struct Guide<'a> {
    root: &'a Relaxation,
    reduced: &'a Reduced<'a>,
    regrets: Regrets,
}

impl Run<'_> {
    pub(super) fn search(
        &mut self,
        root: &Relaxation,
        engine: &mut Engine,
        options: &Options,
    ) -> Result<Stop, Error> {
        if let Some(stop) = self.stop() {
            return Ok(stop);
        }
        let limits = &options.limits;
        let ends_itself =
            options.algorithm == Algorithm::Auto && limits.time.is_none() && limits.gap.is_none();
        let duals = Duals::new(self.model, root);
        let reduced = &Reduced::new(self.model, &duals);
        let guide = Guide { root, reduced, regrets: Regrets::new(reduced, &root.plan) };
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(options.seed);
        let largest_group = self.model.members.iter().map(Vec::len).max().unwrap_or(0);
        let several_groups = self.model.needs.iter().filter(|&&need| need > 0).count() > 1;
        let mut blocks = None;
        let mut effort = FIRST_EFFORT * self.model.len().isqrt() as u64;
        let mut round = 0;
        loop {
            let gap = self.cutoff - self.bound;
            let core_size = CORE_SIZE * effort.isqrt() as usize;
            self.search_core(&guide, core_size, effort)?;
            // Neighbourhoods get as much again for as long as they pay.
            let mut end = self.work.states + effort;
            let last_end = self.work.states + NEIGHBOURHOOD_EFFORT * effort;
            while self.work.states < end.min(last_end) && self.best.is_some() && self.stop().is_none() {
                if self.search_neighbourhoods(&guide, effort, rng.random())? {
                    end = self.work.states + effort;
                }
            }
            if several_groups && largest_group <= core_size && self.stop().is_none() {
                let blocks = blocks.get_or_insert_with(|| Blocks::new(self.model, &duals));
                self.search_blocks(blocks, root, BLOCK_EFFORT * effort)?;
            }
            round += 1;
            let is_last = ends_itself && round >= ROUNDS && self.best.is_some();
            let has_stalled =
                round >= ROUNDS && gap - (self.cutoff - self.bound) < gap.div_ceil(STALLED_PART);
            match self.stop() {
                None if is_last => engine.take_last_turn(self),
                None if has_stalled => engine.take_turn(self),
                _ => {}
            }
            if let Some(stop) = self.stop().or(is_last.then_some(Stop::Finished)) {
                return Ok(stop);
            }
            effort = (2 * effort).min(1 << 56);
        }
    }

    /// Holds the relaxation's roles wherever changing them is dear. A plan that does change one there
    /// costs at least its regret above the bound, so the search bounds the whole problem.
    fn search_core(&mut self, guide: &Guide, size: usize, effort: u64) -> Result<(), Error> {
        if self.stop().is_some() {
            return Ok(());
        }
        let Guide { root, reduced, regrets } = guide;
        let (core, regret) = regrets.core(size, reduced.threshold(self.cutoff) - reduced.bound);
        let mut touched = vec![false; self.model.needs.len()];
        core.iter().for_each(|&vertex| touched[self.model.vertices[vertex].group] = true);
        let mut bound = reduced.round(reduced.bound + regret);
        if (0..touched.len()).all(|group| touched[group] || root.plan.lack(self.model, group) == 0) {
            let found = self.search_region(root, &core, &root.plan, self.cutoff, effort)?;
            self.work.add(found.work);
            bound = bound.min(found.bound);
            if !found.changes.is_empty() || root.plan.is_feasible(self.model) {
                let mut plan = root.plan.clone();
                for (vertex, role) in found.changes {
                    plan.assign(self.model, vertex, role);
                }
                self.offer(plan);
            }
        }
        self.raise_bound(bound);
        Ok(())
    }

    /// Searches a batch of neighbourhoods of the best plan. Returns whether it improved.
    fn search_neighbourhoods(
        &mut self,
        guide: &Guide,
        effort: u64,
        seeds: [u64; BATCH],
    ) -> Result<bool, Error> {
        let Some(mut plan) = self.best.take() else { return Ok(false) };
        let search = |seed| {
            let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
            let Range { start, end } = NEIGHBOURHOOD_SIZES;
            let size = (start * (end / start).powf(rng.random())) as usize;
            let region = guide.regrets.neighbourhood(guide.reduced, &plan, size, &mut rng);
            let effort = (EFFORT_PER_VERTEX * size as u64).max(effort / NEIGHBOURHOODS_PER_ROUND);
            self.search_region(guide.root, &region, &plan, plan.cost, effort)
        };
        let batch: Vec<Found> = seeds.into_par_iter().map(search).collect::<Result<_, _>>()?;

        let mut changed = HashSet::new();
        for Found { changes, work, .. } in batch {
            self.work.add(work);
            if changes.iter().all(|(vertex, _)| !changed.contains(vertex))
                && plan.improve(self.model, &changes)
            {
                changed.extend(changes.into_iter().map(|(vertex, _)| vertex));
            }
        }
        self.best = Some(plan);
        if !changed.is_empty() {
            self.note_progress();
        }
        Ok(!changed.is_empty())
    }

    /// Looks for roles in `region` that, with those of `plan` elsewhere, cost less than `cutoff`.
    fn search_region(
        &self,
        root: &Relaxation,
        region: &[usize],
        plan: &Plan,
        cutoff: u64,
        effort: u64,
    ) -> Result<Found, Error> {
        let inside: u64 = region.iter().map(|&vertex| self.model.share(vertex, plan.roles[vertex])).sum();
        let outside = plan.cost - inside;
        let part = self.model.part(region, plan, |vertex| self.model.vertices[vertex].alone);
        let mut work = Work::default();
        let outcome =
            self.search_part(&part, region, root, cutoff.saturating_sub(outside), effort, &mut work)?;
        let roles = outcome.plan.into_iter().flat_map(|plan| plan.roles).map(|role| part.original(role));
        let changes = region.iter().copied().zip(roles).filter(|&(vertex, role)| role != plan.roles[vertex]);
        Ok(Found { changes: changes.collect(), bound: outside + outcome.bound, work })
    }

    /// Runs the beam on the part made from `region`, with duals of its own for the root's values.
    pub(super) fn search_part(
        &self,
        part: &Model,
        region: &[usize],
        root: &Relaxation,
        cutoff: u64,
        effort: u64,
        work: &mut Work,
    ) -> Result<Outcome, Error> {
        // Setting up counts as effort too, at what it costs beside a state.
        work.states +=
            64 + region.iter().map(|&vertex| 8 + self.model.edges_at(vertex).count() as u64 / 2).sum::<u64>();
        let values = region.iter().map(|&vertex| root.values[vertex]).collect();
        let relaxation = Relaxation::new(part, values, self.context, work)?;
        if self.context.watch.interrupted().is_some() {
            return Ok(Outcome { plan: None, bound: 0 });
        }
        let duals = Duals::new(part, &relaxation);
        Ok(beam::search(&Reduced::new(part, &duals), cutoff, effort, self.context.watch, work))
    }
}
