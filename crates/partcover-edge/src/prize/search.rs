//! Closes the gap in rounds of doubling effort: one search of the core, then many of neighbourhoods.

use partcover_graph::Stop;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use rayon::prelude::*;

use super::duals::{Duals, Reduced};
use super::model::{Plan, Role};
use super::regions::Regrets;
use super::relaxation::Relaxation;
use super::{Run, beam};
use crate::{Algorithm, Error, Options, Work};

/// States of effort for each vertex, in the first round and in the last one of a run without limits.
const FIRST_EFFORT: u64 = 16;
const LAST_EFFORT: u64 = 256;
/// Neighbourhoods searched side by side. It is fixed so that the answer does not depend on the threads.
const BATCH: usize = 16;

/// What a search of one region found.
struct Found {
    /// The roles that differ in the better plan, if it found one.
    changes: Vec<(usize, Role)>,
    /// No plan that differs only in the region costs less.
    bound: u64,
    work: Work,
}

impl Run<'_> {
    pub(super) fn search(
        &mut self,
        root: &Relaxation,
        reduced: &Reduced,
        options: &Options,
    ) -> Result<Stop, Error> {
        if let Some(stop) = self.stop() {
            return Ok(stop);
        }
        let limits = &options.limits;
        let ends_itself =
            options.algorithm == Algorithm::Auto && limits.time.is_none() && limits.gap.is_none();
        let regrets = Regrets::new(reduced, &root.plan);
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(options.seed);
        // Small problems get more than their share, and huge ones less.
        let weight = (64.0 * (self.model.len() as f64).powf(0.6)) as u64;
        let mut effort = FIRST_EFFORT * weight;
        loop {
            self.search_core(root, reduced, &regrets, effort)?;
            let mut spent = 0;
            while spent < 4 * effort && self.best.is_some() && self.stop().is_none() {
                spent += self.search_neighbourhoods(root, reduced, &regrets, effort, &mut rng)?;
            }
            if let Some(stop) = self.stop() {
                return Ok(stop);
            }
            if ends_itself && effort >= LAST_EFFORT * weight && self.best.is_some() {
                return Ok(Stop::Finished);
            }
            effort = (2 * effort).min(1 << 60);
        }
    }

    /// Holds the relaxation's roles wherever changing them is dear. A plan that does change one there
    /// costs at least its regret above the bound, so the search bounds the whole problem.
    fn search_core(
        &mut self,
        root: &Relaxation,
        reduced: &Reduced,
        regrets: &Regrets,
        effort: u64,
    ) -> Result<(), Error> {
        let size = 4 * effort.isqrt() as usize;
        let (core, regret) = regrets.core(size, reduced.threshold(self.cutoff) - reduced.bound);
        let mut touched = vec![false; self.model.needs.len()];
        core.iter().for_each(|&vertex| touched[self.model.vertices[vertex].group] = true);
        let mut bound = reduced.round(reduced.bound + regret);
        if (0..touched.len()).all(|group| touched[group] || root.plan.lack(self.model, group) == 0) {
            let found = self.search_region(root, &core, &root.plan, self.cutoff, effort)?;
            self.work.add(found.work);
            bound = bound.min(found.bound);
            let mut plan = root.plan.clone();
            for (vertex, role) in found.changes {
                plan.assign(self.model, vertex, role);
            }
            self.offer(plan);
        }
        self.bound = self.bound.max(bound.min(self.cutoff));
        self.note_progress();
        Ok(())
    }

    /// Searches a batch of neighbourhoods of the best plan, and returns the effort that took.
    fn search_neighbourhoods(
        &mut self,
        root: &Relaxation,
        reduced: &Reduced,
        regrets: &Regrets,
        effort: u64,
        rng: &mut Xoshiro256PlusPlus,
    ) -> Result<u64, Error> {
        let Some(mut plan) = self.best.take() else { return Ok(0) };
        let seeds: [u64; BATCH] = rng.random();
        let search = |seed| {
            let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
            let size = rng.random_range(40..200);
            let region = regrets.neighbourhood(reduced, &plan, size, &mut rng);
            self.search_region(root, &region, &plan, plan.cost, (64 * size as u64).max(effort >> 10))
        };
        let batch: Vec<Found> = seeds.into_par_iter().map(search).collect::<Result<_, _>>()?;

        let (mut spent, before) = (0, plan.cost);
        let mut changed = std::collections::HashSet::new();
        for Found { changes, work, .. } in batch {
            self.work.add(work);
            spent += 1024 + work.states;
            if changes.iter().all(|(vertex, _)| !changed.contains(vertex))
                && plan.improve(self.model, &changes)
            {
                changed.extend(changes.into_iter().map(|(vertex, _)| vertex));
            }
        }
        let improved = plan.cost < before;
        self.best = Some(plan);
        if improved {
            self.note_progress();
        }
        Ok(spent)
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
        let part = self.model.part(region, plan);
        let mut work = Work::default();
        let values = region.iter().map(|&vertex| root.values[vertex]).collect();
        let duals = Duals::new(&part, &Relaxation::new(&part, values, self.context, &mut work)?);
        let cutoff = cutoff.saturating_sub(outside);
        let outcome =
            beam::search(&Reduced::new(&part, &duals), cutoff, effort, self.context.watch, &mut work);
        let roles = outcome.plan.into_iter().flat_map(|plan| plan.roles).map(|role| match role {
            Role::Paired(edge) => Role::Paired(part.origins[edge.index()]),
            role => role,
        });
        let changes =
            region.iter().copied().zip(roles).filter(|&(vertex, role)| role != plan.roles[vertex]).collect();
        Ok(Found { changes, bound: outside + outcome.bound, work })
    }
}
