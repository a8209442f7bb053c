//! One line of search: anneal, take the best parts of earlier covers, settle, repair.

use partcover_graph::Watch;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::anneal::{Record, Schedule, anneal};
use super::cover::Cover;
use super::merge::merge;
use super::model::{Model, Tally};
use super::penalty::Penalty;
use super::repair::repair;
use crate::effort::Effort;

/// One line of search. Walkers run side by side and meet only through the best cover.
#[derive(Clone)]
pub(super) struct Walker<'a> {
    cover: Cover<'a>,
    penalty: Penalty,
    rng: Xoshiro256PlusPlus,
    /// The best cover that this walker has found or been told of.
    pub(super) record: Record,
    rounds: u32,
    pub(super) moves: u64,
}

impl<'a> Walker<'a> {
    /// Starts from a tallied set, repaired, and the relaxation's `prices` by class.
    pub(super) fn new(model: &'a Model<'a>, tally: Tally, prices: &[f32], seed: u64) -> Self {
        let mut cover = Cover::new(model, tally);
        let mut penalty = Penalty::new(&cover, prices);
        repair(&mut cover, &penalty.prices);
        penalty = Penalty::new(&cover, prices);
        let record = Record { chosen: cover.chosen.clone(), cost: cover.cost };
        Self { cover, penalty, rng: Xoshiro256PlusPlus::seed_from_u64(seed), record, rounds: 0, moves: 0 }
    }

    /// A copy with random choices of its own, and no work to its name.
    pub(super) fn fork(&mut self) -> Self {
        let mut copy = self.clone();
        (copy.rng, copy.moves, copy.cover.flips) = (Xoshiro256PlusPlus::from_rng(&mut self.rng), 0, 0);
        copy
    }

    pub(super) fn flips(&self) -> u64 {
        self.cover.flips
    }

    /// Repairs `chosen`, and keeps it if it is the best cover so far.
    pub(super) fn offer(&mut self, chosen: &[bool]) {
        self.cover.move_to(chosen);
        self.repair_and_record();
    }

    fn repair_and_record(&mut self) {
        repair(&mut self.cover, &self.penalty.prices);
        if self.cover.cost <= self.record.cost {
            self.record.chosen.copy_from_slice(&self.cover.chosen);
            self.record.cost = self.cover.cost;
        }
    }

    /// Searches for about `effort`, with `rival` as a source of good parts.
    pub(super) fn round(&mut self, effort: Effort, rival: &[bool], watch: &Watch) {
        let before = self.cover.chosen.clone();
        let cost_before = self.record.cost;
        let mut between = |low: f64, high: f64| low * (high / low).powf(self.rng.random());
        let sweeps = effort as f64 / (20.0 * before.len() as f64);
        let pace = (3.0 / sweeps.sqrt()).min(0.3);
        let share = 0.6;
        let hot = Schedule {
            effort: (effort as f64 * share) as Effort,
            time_share: share,
            hot: between(0.1, 0.25),
            cold: 0.03,
            stiffness: 0.5,
            per_grain: between(0.5, 4.0),
            pace: [pace, pace],
        };
        let cold = Schedule {
            effort: effort - hot.effort,
            time_share: 1.0,
            hot: between(0.015, 0.04),
            cold: 0.005,
            stiffness: between(1.0, 4.0),
            pace: [pace * 0.3, pace],
            ..hot
        };
        self.moves += anneal(&mut self.cover, &mut self.penalty, &mut self.record, hot, &mut self.rng, watch);
        if self.rounds > 0 {
            merge(&mut self.cover, &before, &self.penalty);
            merge(&mut self.cover, rival, &self.penalty);
        }
        self.moves +=
            anneal(&mut self.cover, &mut self.penalty, &mut self.record, cold, &mut self.rng, watch);
        self.repair_and_record();
        if self.record.cost < cost_before && self.record.cost < self.cover.cost {
            self.cover.move_to(&self.record.chosen);
            self.repair_and_record();
        }
        self.rounds += 1;
    }
}
