//! How potentials move with the clock, and the scans that a change of rate calls for.

use super::Engine;
use super::graph::{Motion, Side, flag};
use super::int::Int;
use super::memory::prefetch;
use super::nesting::Span;
use super::table::Vertex;

impl<W: Int> Engine<'_, W> {
    #[inline]
    pub(super) fn motion(&self, v: Vertex) -> Motion<W> {
        let node = &self.nodes[v];
        if node.leader == v {
            return node.motion();
        }
        let leader = &self.nodes[node.leader];
        let potential = [0, 1].map(|side| leader.potential[side] + node.potential[side]);
        Motion { potential, rate: leader.rate }
    }

    #[inline]
    pub(super) fn in_tree(&self, v: Vertex) -> bool {
        self.nodes[self.nodes[v].leader].rate[0] != 0
    }

    /// Gives both sides of the vertex or outermost blossom at `v` one rate, and notes those that fall.
    #[inline]
    pub(super) fn set_rate(&mut self, v: Vertex, rate: i8) {
        let before = self.set_rate_unscanned(v, rate);
        self.note_fall(self.nesting.members(self.part_at(v)), before.map(|before| rate < before));
    }

    /// Returns the rates that it replaces.
    #[inline]
    pub(super) fn set_rate_unscanned(&mut self, v: Vertex, rate: i8) -> [i8; 2] {
        let (now, leader) = (self.queue.now(), self.nodes[v].leader);
        if self.nodes[v].has(flag::IN_BLOSSOM) {
            let id = self.outermost(v);
            self.nesting.blossoms[id].set_rate(-rate, now);
        }
        let node = &mut self.nodes[leader];
        let before = node.rate;
        node.set_rates([rate; 2], now);
        self.overflowed |= rate == 0 && !node.is_within_limit();
        before
    }

    /// Notes that the rates of these vertices have fallen on the given sides.
    #[inline]
    pub(super) fn note_fall(&mut self, vertices: Span, sides: [bool; 2]) {
        if self.forest.tree_count > 0 && sides != [false; 2] {
            self.fallen.push((vertices, sides));
        }
    }

    /// Scans for the rates that have fallen. The trees and the blossoms must be in order again by now.
    pub(super) fn scan_fallen(&mut self) {
        for index in 0..self.fallen.len() {
            if let Some((later, _)) = self.fallen.get(index + 2) {
                prefetch(&self.arcs, self.nodes[later.first].first_arc as usize);
            }
            let (mut vertices, sides) = self.fallen[index];
            while let Some(v) = vertices.next(&self.nesting)
                && self.give_up_at.is_some()
            {
                Side::BOTH
                    .into_iter()
                    .filter(|&side| sides[side as usize])
                    .for_each(|side| self.scan(v, side));
            }
        }
        self.fallen.clear();
    }
}
