//! Keeps a few trees from holding up the clock of a joint search.
//!
//! With few distinct weights, tight edges may connect most of the graph. The first trees to reach them are *giants*:
//! they would take them all before the clock could tick, although the other trees need only a tick or two to reach
//! them as well, and then meet the giants halfway. So giants are dissolved, and their roots rest until others have
//! become giants at a later time, or the clock has ticked a few times.

use super::Search;
use crate::engine::table::Vertex;
use crate::int::Int;
use crate::tuning;

pub(super) struct Giants<W> {
    /// The time at which the forest's growth is being watched, and the forest's size when that began.
    watched: (W, usize),
    /// The growth at one time that calls for a look. It doubles whenever roots return, which bounds the lost work.
    /// It also rises with each tick: where the clock ticks often, ties are rare and the others have far to go.
    patience: usize,
    resting: Vec<Vertex>,
    /// How often the clock has ticked since the last of them began to rest.
    ticks_of_rest: usize,
}

impl<W: Int> Giants<W> {
    pub(super) fn new() -> Self {
        let watched = (W::ZERO, usize::MAX);
        Self { watched, patience: tuning::GIANT_GROWTH, resting: Vec::new(), ticks_of_rest: 0 }
    }
}

impl<W: Int> Search<'_, W> {
    /// To be called after each event.
    #[inline]
    pub(super) fn watch_for_giants(&mut self) {
        let (now, size) = (self.agenda.now(), self.forest.size());
        let (time, size_before) = self.giants.watched;
        if now != time || size < size_before {
            self.giants.watched = (now, size);
            self.giants.patience += 1;
            self.giants.ticks_of_rest += usize::from(now != time);
            if self.giants.ticks_of_rest == tuning::GIANT_REST {
                self.end_rest();
            }
        } else if size - size_before > self.giants.patience {
            // The growth must also repay a look at the events, and stand out beside a tree that it may cost.
            let average = size / self.forest.tree_count.max(1);
            if size - size_before > self.giants.patience + self.agenda.due_count() / 8 + average / 4 {
                self.handle_giants();
                self.giants.watched = (now, self.forest.size());
            }
        }
    }

    #[cold]
    fn handle_giants(&mut self) {
        let (giants, trees) = (self.growing_roots(), self.forest.tree_count + self.waiting);
        if !self.giants.resting.is_empty() && (self.giants.ticks_of_rest > 0 || giants.len() == trees) {
            cov_mark::hit!(giants_return);
            self.end_rest();
        } else if giants.len() < trees && giants.len() <= (trees / tuning::GIANT_SHARE).max(1) {
            cov_mark::hit!(giants_rest);
            giants.iter().for_each(|&root| self.dissolve(root));
            self.scan_fallen();
            self.giants.resting.extend(giants);
            self.giants.ticks_of_rest = 0;
        }
    }

    #[cold]
    fn end_rest(&mut self) {
        if !self.giants.resting.is_empty() {
            self.giants.patience *= 2;
        }
        for root in std::mem::take(&mut self.giants.resting) {
            if self.is_root(root) {
                self.plant_in_time(root);
            }
        }
    }

    /// The roots of the trees that have an event due now.
    fn growing_roots(&self) -> Vec<Vertex> {
        let links = (0..self.agenda.due_count()).filter_map(|distance| self.agenda.upcoming(distance));
        let ends = links.map(|link| link.from).filter(|&v| self.graph.in_tree(v));
        let mut roots: Vec<Vertex> = ends.map(|v| self.forest.root_of(&self.graph, v)).collect();
        roots.sort_unstable_by_key(|root| root.0);
        roots.dedup();
        roots
    }
}
