//! One line of search: anneal, take the best parts of earlier covers, settle, repair, re-solve.

use partcover_graph::Watch;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::anneal::{Annealer, MOVE_EFFORT, Record, Schedule};
use super::cover::Cover;
use super::merge::merge;
use super::model::{Model, Tally};
use super::penalty::Penalty;
use super::repair::repair;
use super::resolve::Resolver;
use crate::Work;
use crate::effort::Effort;

/// The share of a round that goes to exact re-solves.
const EXACT_SHARE: f64 = 0.35;
/// The share of the annealing that goes to its hot run.
const HOT_SHARE: f64 = 0.6;
/// How often a round starts from a new rounding of y, which can reach what no local change does.
const RESTART_CHANCE: f64 = 0.3;

#[derive(Clone)]
pub(super) struct Walker<'a> {
    annealer: Annealer<'a>,
    resolver: Resolver,
}

impl<'a> Walker<'a> {
    /// Starts from a tallied set, repaired, and the relaxation's `prices` by class.
    pub(super) fn new(model: &'a Model<'a>, tally: Tally, prices: &[f32], seed: u64) -> Self {
        let mut cover = Cover::new(model, tally);
        // The classes are measured again once the set is a cover.
        let first_prices = Penalty::new(&cover, prices).prices;
        repair(&mut cover, &first_prices);
        let annealer = Annealer {
            penalty: Penalty::new(&cover, prices),
            record: Record { chosen: cover.chosen.clone(), cost: cover.cost },
            habits: Vec::new(),
            cover,
            rng: Xoshiro256PlusPlus::seed_from_u64(seed),
            moves: 0,
        };
        Self { annealer, resolver: Resolver::new() }
    }

    /// A copy with random choices of its own, and no work to its name.
    pub(super) fn fork(&mut self) -> Self {
        let mut copy = self.clone();
        copy.annealer.rng = Xoshiro256PlusPlus::from_rng(&mut self.annealer.rng);
        (copy.annealer.moves, copy.annealer.cover.flips, copy.resolver.nodes) = (0, 0, 0);
        copy
    }

    /// The best cover that this walker has found or been told of.
    pub(super) fn record(&self) -> &Record {
        &self.annealer.record
    }

    pub(super) fn add_counts(&self, work: &mut Work) {
        work.moves += self.annealer.moves;
        work.flips += self.annealer.cover.flips;
        work.nodes += self.resolver.nodes;
    }

    /// Repairs `chosen`, and keeps it if it is the best cover so far.
    pub(super) fn offer(&mut self, chosen: &[bool]) {
        self.annealer.cover.move_to(chosen);
        self.repair_and_record();
    }

    fn repair_and_record(&mut self) {
        let Annealer { cover, penalty, record, .. } = &mut self.annealer;
        repair(cover, &penalty.prices);
        if cover.cost <= record.cost {
            record.chosen.copy_from_slice(&cover.chosen);
            record.cost = cover.cost;
        }
    }

    /// Searches for about `effort`. `rival` is the best cover of all walkers, and `y` the relaxation's point.
    pub(super) fn round(&mut self, effort: Effort, rival: &Record, y: &[f32], watch: &Watch) {
        let exact_effort = (effort as f64 * EXACT_SHARE) as Effort;
        self.anneal(effort - exact_effort, rival, y, watch);
        let Annealer { cover, record, .. } = &mut self.annealer;

        if record.cost.min(rival.cost) < cover.cost {
            cover.move_to(if rival.cost < record.cost { &rival.chosen } else { &record.chosen });
            self.repair_and_record();
        }
        if watch.interrupted().is_some() {
            return;
        }
        let Annealer { cover, habits, rng, .. } = &mut self.annealer;

        let doubt = |((&chosen, habit), y): ((&bool, &f32), &f32)| {
            (f32::from(chosen) - habit).abs().midpoint((f32::from(chosen) - y).abs())
        };
        let doubts: Vec<f32> = cover.chosen.iter().zip(&*habits).zip(y).map(doubt).collect();
        self.resolver.improve(cover, &doubts, exact_effort, rng, watch);
        self.repair_and_record();
    }

    /// A hot run rearranges the cover. After the merges, a cold and stiff one steers it onto the quotas.
    fn anneal(&mut self, effort: Effort, rival: &Record, y: &[f32], watch: &Watch) {
        let annealer = &mut self.annealer;
        let before = annealer.cover.chosen.clone();
        if annealer.rng.random_bool(RESTART_CHANCE) {
            let threshold = annealer.rng.random_range(0.35..0.55);
            annealer.cover.move_to(&y.iter().map(|&y| y > threshold).collect::<Vec<_>>());
        }
        // No one setting suits all graphs, so each round draws its own.
        let mut between = |low: f64, high: f64| low * (high / low).powf(annealer.rng.random());
        let sweeps = effort as f64 / (MOVE_EFFORT as f64 * before.len() as f64);
        let pace = (1.5 / sweeps.sqrt()).min(0.3);
        let hot = Schedule {
            effort: (effort as f64 * HOT_SHARE) as Effort,
            time_share: HOT_SHARE,
            hot: between(0.12, 0.3),
            cold: 0.05,
            stiffness: 0.5,
            per_grain: between(1.0, 8.0),
            pace: [0.5 * pace, pace],
        };
        let cold = Schedule {
            effort: effort - hot.effort,
            time_share: 1.0,
            hot: between(0.015, 0.04),
            cold: 0.005,
            stiffness: between(1.0, 4.0),
            pace: [0.2 * pace, pace],
            ..hot
        };
        annealer.run(hot, watch);
        merge(&mut annealer.cover, &before, &annealer.penalty);
        merge(&mut annealer.cover, &rival.chosen, &annealer.penalty);
        annealer.run(cold, watch);
        self.repair_and_record();
    }
}
