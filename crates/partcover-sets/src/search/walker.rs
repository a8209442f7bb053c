//! One line of search: in each round, annealing and exact re-solves, or else row weighting.

use std::sync::Arc;

use partcover_graph::Watch;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::anneal::{Annealer, Record, Schedule, draw_within};
use super::cover::Cover;
use super::merge::merge;
use super::penalty::Penalty;
use super::ratchet::Ratchet;
use super::repair::{cover_required, repair};
use super::resolve::Resolver;
use super::view::{Guide, View};
use super::weighting::Weighting;
use super::yields::Yields;
use crate::Work;
use crate::core::Core;
use crate::effort::{Budget, Effort};
use crate::tuning::{
    CLIMBING_EXACT_SHARE, EXACT_SHARE, MAX_EXACT_SHARE, RESTART_CHANCE, STEPS_PER_RAISE, SWEEPS_PER_SPELL,
    WEIGHTING_SHARE,
};

/// Its arguments and results are covers of the whole core.
#[derive(Clone)]
pub(super) struct Walker<'a> {
    view: Arc<View<'a>>,
    annealer: Annealer,
    /// Where the last annealing ended: the best set at the prices, whether or not it meets the quotas. Gains that do
    /// not yet save a site add up here, and would be lost in a cover.
    elite: Option<Vec<bool>>,
    resolver: Resolver,
    weighting: Option<Weighting>,
    /// Row weighting against all the rest, and within that, exact re-solves against annealing.
    of_weighting: Yields,
    of_resolving: Yields,
}

/// The best cover of all walkers.
#[derive(Clone, Copy)]
pub(super) struct Rival<'a> {
    pub(super) cover: &'a [bool],
    pub(super) cost: u64,
}

impl<'a> Walker<'a> {
    /// Starts from `chosen`, repaired, and a price for each group of the whole core.
    pub(super) fn new(view: View<'a>, chosen: &[bool], prices: &[f64], rng: Xoshiro256PlusPlus) -> Self {
        let prices: Vec<f64> =
            (0..view.core().groups.len()).map(|group| prices[view.origin(group)]).collect();
        let mut cover = Cover::new(view.core(), &view.project(chosen));
        // The groups are measured again once the set is a cover.
        let first_prices = Penalty::new(&cover, &prices).prices;
        repair(&mut cover, &first_prices);
        let annealer = Annealer {
            penalty: Penalty::new(&cover, &prices),
            record: Record { chosen: cover.chosen.clone(), cost: cover.cost },
            ratchet: None,
            frequencies: Vec::new(),
            cover,
            rng,
            moves: 0,
        };
        Self {
            view: Arc::new(view),
            annealer,
            elite: None,
            resolver: Resolver::new(),
            weighting: None,
            of_weighting: Yields::new(WEIGHTING_SHARE, 0.15),
            of_resolving: Yields::new(EXACT_SHARE, 0.1),
        }
    }

    /// A copy with random choices of its own, and no work to its name.
    pub(super) fn fork(&mut self) -> Self {
        let mut copy = self.clone();
        copy.annealer.rng = Xoshiro256PlusPlus::from_rng(&mut self.annealer.rng);
        (copy.annealer.moves, copy.annealer.cover.flips, copy.resolver.nodes) = (0, 0, 0);
        copy
    }

    /// Goes on from `chosen` among a new choice of sites.
    pub(super) fn renew(&mut self, whole: &'a Core, chosen: &[bool], guide: &Guide, watch: &Watch) {
        let elite = self.elite.as_ref().map(|elite| self.view.restore(elite));
        let kept: Vec<&[bool]> = [chosen].into_iter().chain(elite.as_deref()).collect();
        let view = View::narrowed(whole, guide, &kept, &mut self.annealer.rng, watch);
        self.move_to(view, chosen, guide);
        self.elite = elite.map(|elite| self.view.project(&elite).into_owned());
    }

    /// Goes on from `chosen` in another view, with the prices that it has learnt.
    pub(super) fn move_to(&mut self, view: View<'a>, chosen: &[bool], guide: &Guide) {
        let mut prices = guide.prices.clone();
        self.copy_prices(&mut prices);
        let Annealer { rng, moves, cover, .. } = &mut self.annealer;
        let mut renewed = Self::new(view, chosen, &prices, rng.clone());
        renewed.annealer.moves += *moves;
        renewed.annealer.cover.flips += cover.flips;
        *self = Self {
            resolver: self.resolver.clone(),
            of_weighting: self.of_weighting,
            of_resolving: self.of_resolving,
            ..renewed
        };
    }

    /// Writes the prices that it has learnt among those of the whole core's groups.
    pub(super) fn copy_prices(&self, prices: &mut [f64]) {
        for group in 0..self.view.core().groups.len() {
            prices[self.view.origin(group)] = self.annealer.penalty.prices[group];
        }
    }

    /// What [`Walker::renew`] takes.
    pub(super) fn renewal_effort(&self) -> Effort {
        self.view.effort + 10 * self.annealer.cover.model.sweep_effort()
    }

    /// The cost of the best cover that this walker has found or been told of.
    pub(super) fn best_cost(&self) -> u64 {
        (self.view.paid() + self.annealer.record.cost as i64) as u64
    }

    pub(super) fn best(&self) -> Vec<bool> {
        self.view.restore(&self.annealer.record.chosen)
    }

    pub(super) fn add_counts(&self, work: &mut Work) {
        work.moves += self.annealer.moves;
        work.flips += self.annealer.cover.flips;
        work.nodes += self.resolver.nodes;
    }

    /// Repairs `chosen`, and keeps it if it is the best cover so far.
    pub(super) fn offer(&mut self, chosen: &[bool]) {
        self.annealer.cover.move_to(&self.view.project(chosen));
        self.repair_and_record();
    }

    fn repair_and_record(&mut self) {
        let Annealer { cover, penalty, record, .. } = &mut self.annealer;
        repair(cover, &penalty.prices);
        debug_assert!(cover.agrees_with(self.view.core()));
        if cover.cost <= record.cost {
            record.chosen.copy_from_slice(&cover.chosen);
            record.cost = cover.cost;
        }
    }

    /// Gives the cover at hand the pieces in which the record or the `rival` is cheaper. On a tie it keeps its own,
    /// which are newer and mostly cover more.
    fn recombine(&mut self, rival: &[bool]) {
        let (core, Annealer { cover, record, .. }) = (self.view.core(), &mut self.annealer);
        let mut best = cover.chosen.clone();
        // The record may leave required items open, and the rival may have sites that the view lacks.
        for other in [&record.chosen, rival].into_iter().filter(|other| core.is_cover(other)) {
            let own = std::mem::replace(&mut best, other.to_vec());
            core.recombine(&mut best, &own);
        }
        cover.move_to(&best);
        self.repair_and_record();
    }

    /// Goes on from the best cover of all, if that is better than the set at hand.
    fn return_to_best(&mut self, rival: Rival) {
        let Annealer { cover, record, .. } = &mut self.annealer;
        if record.cost < cover.cost {
            cover.move_to(&record.chosen);
            self.repair_and_record();
        }
        if rival.cost < self.best_cost() {
            self.offer(rival.cover);
        }
    }

    /// Searches for about `effort`. `y` is the relaxation's point.
    pub(super) fn round(&mut self, effort: Effort, rival: Rival, y: &[f32], watch: &Watch) {
        let (view, cost) = (Arc::clone(&self.view), self.best_cost().min(rival.cost));
        if view.core().site_count() == 0 {
            return;
        }
        let gain = |walker: &Self| cost.saturating_sub(walker.best_cost());
        if view.core().groups.is_empty() && self.annealer.rng.random_bool(self.of_weighting.share()) {
            self.weigh(effort, &view.project(rival.cover), watch);
            return self.of_weighting.note([(gain(self), effort), (0, 0)]);
        }
        let exact_effort = (effort as f64 * self.of_resolving.share().min(MAX_EXACT_SHARE)) as Effort;
        let (y, projected) = (view.project_fractions(y), view.project(rival.cover));
        self.anneal(effort - exact_effort, &projected, &y, watch);
        self.repair_and_record();
        if view.core().groups.len() > 1 {
            self.recombine(&projected);
        }
        self.return_to_best(rival);
        let by_annealing = gain(self);
        if watch.interrupted().is_none() {
            self.resolve(exact_effort, &y, watch);
        }
        self.of_resolving
            .note([(gain(self) - by_annealing, exact_effort), (by_annealing, effort - exact_effort)]);
        self.of_weighting.note([(0, 0), (gain(self), effort)]);
    }

    /// Searches under a budget for about `effort`, and tells whether [`Walker::best`] is within it. The quotas may
    /// have risen by then, so this is a walker's only round.
    pub(super) fn climb(
        &mut self,
        effort: Effort,
        mut ratchet: Ratchet,
        rival: &[bool],
        y: &[f32],
        watch: &Watch,
    ) -> bool {
        let (view, most) = (Arc::clone(&self.view), ratchet.most);
        if view.core().site_count() == 0 {
            return true;
        }
        let own = self.annealer.cover.chosen.clone();
        self.offer(rival);
        let Annealer { cover, record, .. } = &mut self.annealer;
        cover.move_to(if record.cost <= most { &record.chosen } else { &own });
        ratchet.follow(cover, &mut record.cost);
        self.annealer.ratchet = Some(ratchet);
        let (y, exact_effort) = (view.project_fractions(y), (effort as f64 * CLIMBING_EXACT_SHARE) as Effort);
        self.anneal(effort - exact_effort, &view.project(rival), &y, watch);
        let Annealer { cover, record, ratchet, .. } = &mut self.annealer;
        if ratchet.take().is_some_and(|ratchet| ratchet.has_risen) {
            cover.move_to(&record.chosen);
            cover_required(cover);
            record.chosen.copy_from_slice(&cover.chosen);
            return true;
        }
        self.repair_and_record();
        if watch.interrupted().is_none() {
            self.resolve(exact_effort, &y, watch);
        }
        self.annealer.record.cost <= most
    }

    /// After the hot run and after the cold one, the set takes the parts where earlier ones are better.
    fn anneal(&mut self, effort: Effort, rival: &[bool], y: &[f32], watch: &Watch) {
        let annealer = &mut self.annealer;
        let before = annealer.cover.chosen.clone();
        if annealer.cover.model.is_graph() && annealer.rng.random_bool(RESTART_CHANCE) {
            let threshold = annealer.rng.random_range(0.35..0.55);
            annealer.cover.move_to(&y.iter().map(|&y| y > threshold).collect::<Vec<_>>());
        }
        let [hot, cold] = Schedule::draw(effort, annealer.cover.model.sweep_effort(), &mut annealer.rng);
        let prices = annealer.penalty.prices.clone();
        annealer.run(hot, watch);
        // Heat wastes sites, so the hot run has needed other prices than a cold set does.
        annealer.penalty.return_to(prices);
        for earlier in [&before, rival].into_iter().chain(self.elite.as_deref()) {
            merge(&mut annealer.cover, earlier, &annealer.penalty);
        }
        let merged = annealer.cover.chosen.clone();
        annealer.run(cold, watch);
        merge(&mut annealer.cover, &merged, &annealer.penalty);
        self.elite = Some(annealer.cover.chosen.clone());
    }

    /// Re-solves the sites on which the annealing and the relaxation disagree with the cover.
    fn resolve(&mut self, effort: Effort, y: &[f32], watch: &Watch) {
        let Annealer { cover, frequencies, rng, .. } = &mut self.annealer;
        let disagreement = |((&chosen, frequency), y): ((&bool, &f32), &f32)| {
            (f32::from(chosen) - frequency).abs().midpoint((f32::from(chosen) - y).abs())
        };
        let disagreements: Vec<f32> =
            cover.chosen.iter().zip(&*frequencies).zip(y).map(disagreement).collect();
        self.resolver.improve(cover, self.view.core().has_guests(), &disagreements, effort, rng, watch);
        self.repair_and_record();
    }

    /// Row weighting, in spells. After each, the parts where its set is better go into the best cover.
    fn weigh(&mut self, effort: Effort, rival: &[bool], watch: &Watch) {
        let view = Arc::clone(&self.view);
        let Annealer { cover, record, penalty, rng, .. } = &mut self.annealer;
        let (spell, every) =
            (SWEEPS_PER_SPELL * cover.model.sweep_effort(), draw_within(STEPS_PER_RAISE, rng) as u64);
        cover.move_to(&record.chosen);
        merge(cover, rival, penalty);
        self.repair_and_record();
        let mut budget = Budget::new(effort, watch);
        while !budget.is_spent() {
            let Annealer { cover, record, penalty, rng, moves, .. } = &mut self.annealer;
            let search = self.weighting.get_or_insert_with(|| Weighting::new(view.core(), &record.chosen));
            if (record.cost as u64) < search.best_cost {
                search.adopt(view.core(), &record.chosen);
            }
            let before = cover.effort;
            *moves += search.run(view.core(), spell, every, rng, &mut budget);
            if search.best_cost < record.cost as u64 {
                cover.move_to(&search.best);
                merge(cover, &record.chosen, penalty);
            }
            merge(cover, &search.chosen, penalty);
            budget.spend((cover.effort - before + cover.model.sweep_effort() / 2) as usize);
            self.repair_and_record();
        }
    }
}
