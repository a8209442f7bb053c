//! The order of the searches.
//!
//! Most deficits are settled close to where they are, and a lone tree does that fastest. Those that would take
//! it far are left for a search from all of them at once.
//!
//! A *hub* has so many arcs that no search can afford to pass through it. So its price is held and paths end
//! at it, as if its degree were free. Then the hubs are the roots, and each one's price sweeps to where its
//! degree is right, in one tree that outlives its augmentations. A hub that is done absorbs again and may be
//! put off balance, so the sweep is repeated for as long as it helps.

use std::cmp::Reverse;

use super::graph::flag;
use super::int::Int;
use super::table::Vertex;
use super::{Engine, Goal, Halt};

/// A hub has at least this many arcs, and this many times the average.
const HUB_ARCS: usize = 128;
const HUB_FACTOR: usize = 16;
/// The lone searches from one vertex may scan its own arcs, this many more, and this many average vertices.
const ALLOWED_ARCS: u64 = 700;
const ALLOWED_VERTICES: u64 = 15;

impl<W: Int> Engine<'_, W> {
    pub(super) fn solve(&mut self, goal: Goal) -> Result<(), Halt> {
        let threshold = HUB_ARCS.max(HUB_FACTOR * self.average_arcs());
        let is_hub = |&v: &Vertex| !self.nodes[v].has(flag::UNIT) && self.arc_range(v).len() >= threshold;
        let hubs: Vec<Vertex> = self.vertices().filter(is_hub).collect();
        self.settle_others(&hubs)?;
        // The second stage may move one unit at a time, so it must be left no more than the graph's size.
        if goal == Goal::Fractional || self.total_deficit(&hubs) > self.arcs.len() as u128 {
            self.settle_hubs(&hubs)?;
        }
        if goal == Goal::Integral {
            self.stage = Goal::Integral;
            self.settle_others(&hubs)?;
            self.settle_hubs(&hubs)?;
        }
        if self.overflowed { Err(Halt::Overflow) } else { Ok(()) }
    }

    fn average_arcs(&self) -> usize {
        self.arcs.len() / self.nodes.items.len()
    }

    fn total_deficit(&self, vertices: &[Vertex]) -> u128 {
        vertices.iter().map(|&v| u128::from(self.degrees[v].deficit.unsigned_abs())).sum()
    }

    /// Settles every deficit but those of the hubs.
    fn settle_others(&mut self, hubs: &[Vertex]) -> Result<(), Halt> {
        hubs.iter().for_each(|&hub| self.nodes[hub].set(flag::ABSORBS, true));
        let is_due = |engine: &Self, v| engine.is_root(v) && !engine.nodes[v].has(flag::ABSORBS);
        let allowance = ALLOWED_ARCS + ALLOWED_VERTICES * self.average_arcs() as u64;
        let mut roots = Vec::new();
        for v in self.vertices() {
            if is_due(self, v) {
                let give_up_at = self.work.arcs_scanned + allowance + self.arc_range(v).len() as u64;
                while is_due(self, v) && self.search_alone(v, give_up_at)? {}
                roots.extend(is_due(self, v).then_some(v));
            }
        }
        // What several trees reach at once goes to the first. Let that be the one whose price lasts longest,
        // or it would be handed on, and rescanned, each time that one runs out.
        roots.sort_by_cached_key(|&v| Reverse(self.motion(v).potential[0]));
        self.settle_together(roots, is_due)
    }

    fn settle_together(
        &mut self,
        mut roots: Vec<Vertex>,
        is_due: fn(&Self, Vertex) -> bool,
    ) -> Result<(), Halt> {
        loop {
            roots.retain(|&v| is_due(self, v));
            if roots.is_empty() {
                return Ok(());
            }
            self.search_together(&roots)?;
        }
    }

    fn settle_hubs(&mut self, hubs: &[Vertex]) -> Result<(), Halt> {
        let mut deficit = self.total_deficit(hubs);
        while deficit > 0 {
            let roots: Vec<Vertex> = hubs.iter().copied().filter(|&hub| self.is_root(hub)).collect();
            self.search_together(&roots)?;
            let before = std::mem::replace(&mut deficit, self.total_deficit(hubs));
            if 16 * deficit > 15 * before {
                break;
            }
        }
        hubs.iter().for_each(|&hub| self.nodes[hub].set(flag::ABSORBS, false));
        self.settle_together(hubs.to_vec(), Self::is_root)
    }
}
