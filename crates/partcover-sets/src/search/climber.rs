//! One line of search under a budget. The quotas change between its rounds, so each has a new view and walker.

use partcover_graph::Watch;
use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;

use super::ratchet::{Moving, Ratchet};
use super::view::{Guide, View};
use super::walker::Walker;
use crate::Work;
use crate::core::Core;
use crate::effort::Effort;

/// What a round starts from. Sets are those of the core.
pub(crate) struct Climb<'a> {
    /// With the quotas of the next level.
    pub(crate) core: &'a Core,
    pub(crate) guide: &'a Guide,
    /// For each group, unless its quota is fixed.
    pub(crate) moving: &'a [Option<Moving>],
    /// The most that a cover may cost.
    pub(crate) most: u64,
    /// The best that can be afforded so far.
    pub(crate) best: &'a [bool],
}

pub(crate) struct Climber {
    rng: Xoshiro256PlusPlus,
    /// What it has learnt of the prices of the core's groups; empty at first.
    prices: Vec<f64>,
    /// Where its last round ended; empty at first. Parts of that may be better than the best.
    last: Vec<bool>,
    pub(crate) work: Work,
}

impl Climber {
    pub(crate) fn new(seed: u64) -> Self {
        let rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        Self { rng, prices: Vec::new(), last: Vec::new(), work: Work::default() }
    }

    /// Prepares for another core.
    pub(crate) fn forget(&mut self) {
        self.prices.clear();
        self.last.clear();
    }

    /// Searches for about `effort`, and returns a cover that costs at most `climb.most` if it finds one.
    pub(crate) fn round(&mut self, climb: &Climb, effort: Effort, watch: &Watch) -> Option<Vec<bool>> {
        let &Climb { core, guide, moving, most, best } = climb;
        if self.last.is_empty() {
            (self.prices, self.last) = (guide.prices.clone(), super::rounded(&guide.y));
        }
        let view = match core.is_graph() {
            true => View::whole(core),
            false => View::narrowed(core, guide, &[best, &self.last], &mut self.rng, watch),
        };
        let groups =
            (0..view.core().groups.len()).filter_map(|group| Some((group, moving[view.origin(group)]?)));
        let ratchet = Ratchet {
            most: most.checked_add_signed(-view.paid())? as f64,
            groups: groups.collect(),
            has_risen: false,
        };
        let rng = Xoshiro256PlusPlus::from_rng(&mut self.rng);
        let mut walker = Walker::new(view, &self.last, &self.prices, rng);
        let is_affordable = walker.climb(effort, ratchet, best, &guide.y, watch);
        walker.copy_prices(&mut self.prices);
        walker.add_counts(&mut self.work);
        self.last = walker.best();
        is_affordable.then(|| self.last.clone())
    }
}
