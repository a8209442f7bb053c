//! The local search: walkers that run side by side and meet through the best cover.

mod anneal;
mod complete;
mod cover;
mod merge;
mod model;
mod penalty;
mod repair;
mod resolve;
mod walker;

use partcover_graph::Watch;
use rayon::prelude::*;

use self::anneal::Record;
pub(crate) use self::complete::{complete, complete_in_one_pass, take_free_vertices};
pub(crate) use self::model::Model;
use self::model::Tally;
use self::walker::Walker;
use crate::Work;
use crate::effort::Effort;

/// The walkers, and the best cover that any has found. Its free vertices are left out.
pub(crate) struct Team<'a> {
    walkers: Vec<Walker<'a>>,
    best: Record,
}

impl<'a> Team<'a> {
    /// Starts from a tallied set, repaired, and the relaxation's `prices` by class.
    pub(crate) fn new(model: &'a Model<'a>, tally: Tally, prices: &[f32], seed: u64) -> Self {
        let first = Walker::new(model, tally, prices, seed);
        Self { best: first.record().clone(), walkers: vec![first] }
    }

    pub(crate) fn best(&self) -> &[bool] {
        &self.best.chosen
    }

    pub(crate) fn best_cost(&self) -> u64 {
        self.best.cost as u64
    }

    /// Repairs `chosen` and goes on from there.
    pub(crate) fn offer(&mut self, chosen: &[bool]) {
        self.walkers[0].offer(chosen);
        self.collect();
    }

    /// Lets `count` walkers search for about `effort` each.
    pub(crate) fn round(&mut self, count: usize, effort: Effort, y: &[f32], watch: &Watch) {
        while self.walkers.len() < count {
            let fork = self.walkers[0].fork();
            self.walkers.push(fork);
        }
        self.walkers[..count].par_iter_mut().for_each(|walker| walker.round(effort, &self.best, y, watch));
        self.collect();
    }

    /// The best cover. Adds the search's counts to `work`.
    pub(crate) fn finish(self, work: &mut Work) -> Vec<bool> {
        self.walkers.iter().for_each(|walker| walker.add_counts(work));
        self.best.chosen
    }

    fn collect(&mut self) {
        for walker in &self.walkers {
            if walker.record().cost <= self.best.cost {
                self.best.clone_from(walker.record());
            }
        }
    }
}
