//! The order of the searches.
//!
//! Most deficits are settled close to where they are, and a lone tree does that fastest. Those that would take
//! it far are left for a joint search: first from the rest of their [ball](super::locality), while that is in
//! the cache, and at last from all that remain. Each [region](super::regions) is planned in this way, and then the
//! whole graph.
//!
//! A *hub* has so many arcs that no search can afford to pass through it. So its price is held and paths end
//! at it, as if its degree were free. Then the hubs are the roots, and each one's price sweeps to where its
//! degree is right, in one tree that outlives its augmentations. A hub that is done absorbs again and may be
//! put off balance, so the sweep is repeated for as long as it helps.

use std::cmp::Reverse;
use std::ops::Range;

use super::audit::audit;
use super::halt::Halt;
use super::node::flag;
use super::search::{Goal, Search};
use super::table::Vertex;
use crate::int::Int;
use crate::tuning;

/// Where the deficits lie.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Layout {
    /// Anywhere, in a graph without geometry.
    Scattered,
    /// Anywhere, in a graph that is numbered ball by ball.
    Balls,
    /// Along the seams between [regions](super::regions).
    Seams,
}

/// Settles every deficit, in the stages that `goal` takes.
pub(super) fn run<W: Int>(search: &mut Search<'_, W>, layout: Layout, goal: Goal) -> Result<(), Halt> {
    Plan::new(search, layout).run(goal)
}

struct Plan<'s, 'a, W> {
    search: &'s mut Search<'a, W>,
    layout: Layout,
    hubs: Vec<Vertex>,
    average_arcs: usize,
}

impl<'s, 'a, W: Int> Plan<'s, 'a, W> {
    fn new(search: &'s mut Search<'a, W>, layout: Layout) -> Self {
        let graph = &search.graph;
        let average_arcs = graph.arcs.len() / graph.nodes.items.len();
        let threshold = tuning::HUB_ARCS.max(tuning::HUB_FACTOR * average_arcs);
        let is_hub = |&v: &Vertex| !graph.nodes[v].has(flag::UNIT) && graph.arc_range(v).len() >= threshold;
        Self { hubs: graph.vertices().filter(is_hub).collect(), search, layout, average_arcs }
    }

    fn run(&mut self, goal: Goal) -> Result<(), Halt> {
        // A graph with geometry is full of short odd cycles, so its relaxation is a poor start. Only larger
        // degrees need it there.
        let is_direct = self.layout != Layout::Scattered && self.search.graph.bounds.is_plain();
        if goal == Goal::Fractional || !is_direct {
            self.settle_others()?;
            // The second stage may move one unit at a time, so it must be left no more than the graph's size.
            if goal == Goal::Fractional || self.deficit_of_hubs() > self.search.graph.arcs.len() as u128 {
                self.settle_hubs()?;
            }
        }
        if goal == Goal::Integral {
            self.search.stage = Goal::Integral;
            self.search.nesting.keeps_triangles = is_direct;
            self.settle_others()?;
            self.settle_hubs()?;
        }
        if self.search.graph.overflowed { Err(Halt::Overflow) } else { Ok(()) }
    }

    fn deficit_of_hubs(&self) -> u128 {
        self.hubs.iter().map(|&v| u128::from(self.search.graph.degrees[v].deficit.unsigned_abs())).sum()
    }

    /// Whether `v` is a root, and not a hub whose price is held.
    #[inline]
    fn is_due(&self, v: Vertex) -> bool {
        self.search.is_root(v) && !self.search.graph.nodes[v].has(flag::ABSORBS)
    }

    fn hold_hubs(&mut self, held: bool) {
        self.hubs.iter().for_each(|&hub| self.search.graph.nodes[hub].set(flag::ABSORBS, held));
    }

    /// Settles every deficit but those of the hubs.
    fn settle_others(&mut self) -> Result<(), Halt> {
        self.hold_hubs(true);
        let (count, mut roots) = (self.search.graph.ground.0, Vec::new());
        for first in (0..count).step_by(tuning::BALL) {
            let mut left = self.settle_alone(first..count.min(first + tuning::BALL as u32))?;
            left.retain(|&v| self.is_due(v));
            if self.layout == Layout::Balls {
                let allowance = (tuning::BALL_PASSES * tuning::BALL * self.average_arcs.max(1)) as u64;
                let give_up_at = self.search.work().arcs_scanned + allowance;
                self.search.together(
                    &left,
                    left.len().div_ceil(tuning::BALL_REMAINDER).max(2),
                    give_up_at,
                )?;
            }
            roots.append(&mut left);
        }
        // What several trees reach at once goes to the first. Let that be the one whose price lasts longest,
        // or it would be handed on, and rescanned, each time that one runs out.
        roots.sort_by_cached_key(|&v| Reverse(self.search.graph.motion(v).potential[0]));
        self.settle_together(roots)
    }

    /// Returns the vertices whose lone searches were abandoned.
    fn settle_alone(&mut self, vertices: Range<u32>) -> Result<Vec<Vertex>, Halt> {
        let allowance = tuning::ALLOWED_ARCS + tuning::ALLOWED_VERTICES * self.average_arcs as u64;
        let mut left = Vec::new();
        for v in vertices.map(Vertex) {
            if self.is_due(v) {
                let own_arcs = self.search.graph.arc_range(v).len() as u64;
                let give_up_at = self.search.work().arcs_scanned + allowance + own_arcs;
                while self.is_due(v) && self.search.alone(v, give_up_at)? {}
                left.extend(self.is_due(v).then_some(v));
            }
        }
        Ok(left)
    }

    /// Ends a phase.
    fn settle_together(&mut self, mut roots: Vec<Vertex>) -> Result<(), Halt> {
        loop {
            roots.retain(|&v| self.is_due(v));
            if roots.is_empty() {
                let Search { graph, nesting, .. } = &self.search;
                debug_assert!(graph.overflowed || audit(graph, nesting));
                return Ok(());
            }
            self.search.together(&roots, 0, u64::MAX)?;
        }
    }

    fn settle_hubs(&mut self) -> Result<(), Halt> {
        let mut deficit = self.deficit_of_hubs();
        while deficit > 0 {
            let roots: Vec<Vertex> =
                self.hubs.iter().copied().filter(|&hub| self.search.is_root(hub)).collect();
            self.search.together(&roots, 0, u64::MAX)?;
            let before = std::mem::replace(&mut deficit, self.deficit_of_hubs());
            if tuning::HUB_PROGRESS * before.saturating_sub(deficit) < before {
                break;
            }
        }
        self.hold_hubs(false);
        self.settle_together(self.hubs.clone())
    }
}
