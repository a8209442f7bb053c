//! Keeps one tree from holding up the clock of a joint search.
//!
//! With few distinct weights, tight edges may connect most of the graph. The first tree to reach them is a *giant*:
//! it would take them all before the clock could tick, although the other trees need only a tick or two to reach
//! them as well, and then meet it halfway. So a giant is dissolved, and its root rests until another tree is one.

use super::Search;
use crate::engine::table::Vertex;
use crate::int::Int;
use crate::tuning;

pub(super) struct Giants<W> {
    /// The tree that has grown last, and when.
    latest: Option<(Vertex, W)>,
    /// Its steps since another has grown or the clock has ticked.
    streak: usize,
    /// The events that were due when the streak began. Some of them may be another tree's.
    backlog: usize,
    /// It doubles whenever a root is planted again, which bounds the work that is lost.
    patience: usize,
    resting: Option<Vertex>,
}

impl<W: Int> Giants<W> {
    pub(super) fn new() -> Self {
        Self { latest: None, streak: 0, backlog: 0, patience: tuning::GIANT_STREAK, resting: None }
    }

    #[inline]
    pub(super) fn note_growth(&mut self, root: Vertex, now: W, backlog: usize) {
        if self.latest != Some((root, now)) {
            (self.latest, self.streak, self.backlog) = (Some((root, now)), 0, backlog);
        }
        self.streak += 1;
    }

    /// The root of a tree whose streak is long, also beside the size of an average tree.
    #[inline]
    fn detect(&mut self, average_size: impl FnOnce() -> usize) -> Option<Vertex> {
        let excess = self.streak.checked_sub(self.patience + self.backlog / 2)?;
        let (root, _) = self.latest.take_if(|_| excess > average_size() / 4)?;
        self.streak = 0;
        Some(root)
    }
}

impl<W: Int> Search<'_, W> {
    /// `waiting` roots have yet to be planted.
    #[inline]
    pub(super) fn check_for_giant(&mut self, waiting: usize) {
        let Some(giant) = self.giants.detect(|| self.forest.average_size()) else { return };
        match self.giants.resting.take().filter(|&root| self.is_root(root)) {
            Some(root) => {
                self.giants.patience *= 2;
                // Otherwise it is left to the next search.
                if self.has_parity_of_clock(root) {
                    cov_mark::hit!(giant_returns);
                    self.plant(root);
                }
            }
            None if self.forest.tree_count + waiting > 1 && self.is_root(giant) => {
                cov_mark::hit!(giant_rests);
                self.dissolve(giant);
                self.scan_fallen();
                self.giants.resting = Some(giant);
            }
            None => {}
        }
    }
}
