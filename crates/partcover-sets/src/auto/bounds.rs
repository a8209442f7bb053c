//! The relaxation and the decomposition, which take turns in a walker's place for as long as they narrow the gap.

use partcover_graph::Watch;

use super::plan::Plan;
use crate::core::Core;
use crate::decomposition::Decomposition;
use crate::effort::Effort;
use crate::relaxation::{Duals, Relaxation};
use crate::search::Guide;
use crate::tuning::{BEFORE_DECOMPOSITION, RETRY_EVERY, STEPS_BEFORE_COVERS, TRIAL_PASSES, USEFUL_GAIN};

pub(super) struct Bounds<'a> {
    core: &'a Core,
    pub(super) relaxation: Relaxation<'a>,
    decomposition: Option<Decomposition<'a>>,
    /// The seed for the decomposition, until that has been tried.
    seed: Option<u64>,
    /// Whether the last turn of each was worth a walker's place.
    is_relaxation_rising: bool,
    is_decomposition_rising: bool,
    /// The effort of the rounds since the relaxation's last turn.
    allowance: Effort,
}

#[derive(Clone, Copy)]
pub(super) enum Turn {
    Relax,
    Decompose,
}

impl<'a> Bounds<'a> {
    pub(super) fn new(core: &'a Core, relaxation: Relaxation<'a>, seed: u64) -> Self {
        Self {
            core,
            relaxation,
            decomposition: None,
            seed: Some(seed),
            is_relaxation_rising: true,
            is_decomposition_rising: true,
            allowance: 0,
        }
    }

    /// The decomposition, if it proves more than the relaxation.
    fn leader(&self) -> Option<&Decomposition<'a>> {
        self.decomposition.as_ref().filter(|own| own.bound > self.relaxation.bound())
    }

    pub(super) fn bound(&self) -> u64 {
        self.leader().map_or(self.relaxation.bound(), |own| own.bound)
    }

    pub(super) fn guide(&self) -> Guide {
        let mut guide = Guide::of(&self.relaxation);
        self.leader().into_iter().for_each(|own| own.refine(&mut guide.y));
        guide
    }

    /// The multipliers that such a turn works on. `None` while there is no decomposition to take it.
    pub(super) fn duals(&self, turn: Turn) -> Option<&Duals> {
        match turn {
            Turn::Relax => Some(&self.relaxation.duals),
            Turn::Decompose => self.decomposition.as_ref().map(|own| &own.duals),
        }
    }

    /// The multipliers that prove [`Bounds::bound`].
    pub(super) fn into_duals(self) -> Duals {
        let bound = self.relaxation.bound();
        self.decomposition.filter(|own| own.bound > bound).map_or(self.relaxation.duals, |own| own.duals)
    }

    /// Whose turn it is in the round that the plan has just begun with `effort`, and how long the round then lasts.
    pub(super) fn next_turn(&mut self, plan: &Plan, effort: Effort, watch: &Watch) -> (Option<Turn>, Effort) {
        if let Some(seed) =
            self.seed.take_if(|_| plan.spent >= BEFORE_DECOMPOSITION * self.core.size() as Effort)
        {
            self.decomposition = Decomposition::new(self.core, seed, watch);
        }
        let is_retry = |offset: u32| (plan.round + offset).is_multiple_of(RETRY_EVERY);
        let is_wanted =
            self.is_decomposition_rising || (is_retry(RETRY_EVERY / 2) && self.leader().is_some());
        if is_wanted && self.decomposition.is_some() {
            return (Some(Turn::Decompose), effort);
        }
        // A turn of the relaxation can outlast a round. It sits out rounds until they have paid for one.
        let least = self.relaxation.least_turn();
        self.allowance += effort;
        if (self.is_relaxation_rising || is_retry(0)) && self.allowance >= least {
            self.allowance = 0;
            return (Some(Turn::Relax), effort.max(least));
        }
        (None, effort)
    }

    /// Takes a turn of about `effort`. It may come to a cover that is no dearer than the `best`, which leaves `gap`.
    pub(super) fn take(
        &mut self,
        turn: Turn,
        effort: Effort,
        best: &[bool],
        gap: u64,
        watch: &Watch,
    ) -> Option<Vec<bool>> {
        let useful = USEFUL_GAIN * gap as f64;
        let (Turn::Decompose, Some(own)) = (turn, &mut self.decomposition) else {
            let gain = self.relaxation.advance(effort, watch);
            self.is_relaxation_rising = match self.leader() {
                // Then it serves only the items that are in no block.
                Some(own) => gain * (1.0 - own.share_of_items) > useful,
                None => gain > useful || self.relaxation.work.passes < TRIAL_PASSES,
            };
            return None;
        };
        let (before, seeks_covers) = (own.bound, own.steps >= STEPS_BEFORE_COVERS);
        own.advance(if seeks_covers { effort / 4 } else { effort }, &self.relaxation.duals, watch);
        // A walker takes longer over its effort where groups are small, so this much fits beside it.
        let cover = seeks_covers.then(|| own.improve(best.to_vec(), 3 * effort / 2, watch));
        let saved = cover.as_ref().map_or(0, |cover| self.core.cost_of(best) - self.core.cost_of(cover));
        // It is worth another turn if as much again would take it past the relaxation.
        let risen = own.bound - before;
        let pace = if before > 0 { risen } else { 0 };
        self.is_decomposition_rising =
            own.bound + pace > self.relaxation.bound() && ((risen + saved) as f64 > useful || !seeks_covers);
        cover
    }
}
