//! Scans the arcs of the vertices whose rates have fallen.

use std::iter;

use super::{Agenda, Mode};
use crate::engine::graph::Graph;
use crate::engine::link::{Link, NO_EDGE, SPARE, Side};
use crate::engine::nesting::Nesting;
use crate::engine::node::{Holds, flag};
use crate::engine::table::Vertex;
use crate::int::Int;
use crate::tuning::{SCAN_CHUNK, SCAN_LEAD};

impl<W: Int> Agenda<W> {
    /// Scans for the rates that have fallen. The trees and the blossoms must be in order again by now.
    pub(in crate::engine) fn scan_fallen(&mut self, graph: &Graph<'_, W>, nesting: &Nesting<W>) {
        let mut vertices = std::mem::take(&mut self.to_scan);
        for index in 0..self.fallen.len() {
            let (mut span, sides) = self.fallen[index];
            // Each vertex of a blossom has two arcs on a cycle.
            if self.may_scan(2 * (span.size as usize - 1)) {
                vertices.extend(iter::from_fn(|| nesting.pop(&mut span)).map(|v| (v, sides)));
            }
        }
        self.fallen.clear();
        // Each vertex is loaded a step at a time, ahead of its turn, so that the waits for memory overlap.
        let adding =
            |at: usize| vertices.get(at).filter(|(_, sides)| sides[Side::Add as usize]).map(|&(v, _)| v);
        (0..vertices.len().min(2 * SCAN_LEAD)).filter_map(adding).for_each(|v| graph.prefetch_arcs(v));
        (0..vertices.len().min(SCAN_LEAD)).filter_map(adding).for_each(|v| graph.prefetch_neighbours(v));
        for (at, &(v, sides)) in vertices.iter().enumerate() {
            if at + SCAN_LEAD < vertices.len() {
                vertices.get(at + 3 * SCAN_LEAD).inspect(|(v, _)| graph.nodes.prefetch(*v));
                adding(at + 2 * SCAN_LEAD).inspect(|&v| graph.prefetch_arcs(v));
                adding(at + SCAN_LEAD).inspect(|&v| graph.prefetch_neighbours(v));
            }
            // Spelt out, so that each side gets a copy of the scan with no test of the side in it.
            if sides[Side::Add as usize] {
                self.scan(graph, nesting, v, Side::Add);
            }
            if sides[Side::Remove as usize] {
                self.scan(graph, nesting, v, Side::Remove);
            }
        }
        vertices.clear();
        self.to_scan = vertices;
    }

    /// Scans a vertex that has just become outer, when nothing else has fallen.
    #[inline]
    pub(in crate::engine) fn scan_outer(&mut self, graph: &Graph<'_, W>, nesting: &Nesting<W>, v: Vertex) {
        graph.prefetch_neighbours(v);
        self.scan(graph, nesting, v, Side::Add);
    }

    /// Queues the links that leave `v` on one side and are losing slack.
    #[inline(always)]
    fn scan(&mut self, graph: &Graph<'_, W>, nesting: &Nesting<W>, v: Vertex, side: Side) {
        let node = &graph.nodes[v];
        if node.has(flag::SPARE[side as usize]) {
            let (link, (potential, rate)) =
                (graph.grounded(v, SPARE, side), graph.motion(v).at_end(side, false));
            if node.holds == Holds::Other {
                self.schedule(graph, nesting, link);
            } else if rate < 0 && potential < self.horizon {
                self.queue_or_exit(potential, link, true);
            }
        }
        if side == Side::Add || !node.has(flag::UNIT) {
            return self.scan_arcs(graph, nesting, v, side);
        }
        self.arcs_scanned += 1;
        // In a blossom, only the base leads out.
        let may_leave = !node.has(flag::IN_BLOSSOM) | (node.holds != Holds::Nothing);
        if may_leave && node.mate.edge != NO_EDGE && (graph.in_tree(v) | graph.in_tree(node.mate.to)) {
            self.schedule(graph, nesting, Link::along(v, node.mate, side));
        }
    }

    /// The inner loop of the engine: [`Agenda::schedule`] for each arc, with the common case spelt out.
    ///
    /// Whether an arc is losing slack is a coin toss, so a first loop picks those out without a branch. That also
    /// lets the loads of all the far ends overlap.
    #[inline(always)]
    fn scan_arcs(&mut self, graph: &Graph<'_, W>, nesting: &Nesting<W>, v: Vertex, side: Side) {
        let (node, (potential, rate)) = (&graph.nodes[v], graph.motion(v).at_end(side, false));
        let arcs = &graph.arcs[graph.arc_range(v)];
        if !self.may_scan(arcs.len()) {
            return;
        }
        self.arcs_scanned += arcs.len() as u64;
        let (now, is_special) = (self.queue.now(), node.has_special_arcs(side));
        let own_blossom = if node.has(flag::IN_BLOSSOM) { node.leader } else { Vertex(u32::MAX) };
        for arcs in arcs.chunks(SCAN_CHUNK) {
            let mut count = 0;
            for (index, arc) in (0..).zip(arcs) {
                let other = &graph.nodes[arc.to];
                if is_special | other.has_special_arcs(side) {
                    self.schedule_special(graph, nesting, Link::along(v, *arc, side));
                    continue;
                }
                let far = graph.motion(arc.to).at_end(side, false);
                let closing = rate + far.1;
                let time = (potential + far.0 - side.signed(arc.gain_x2)).halved_if(closing == -2);
                self.closing[count % SCAN_CHUNK] = (time, index);
                let is_coming = (closing < 0) & (time >= now) & (time < self.horizon);
                count += usize::from(is_coming & (other.leader != own_blossom));
            }
            for at in 0..count {
                let (time, index) = self.closing[at % SCAN_CHUNK];
                let link = Link::along(v, arcs[index as usize], side);
                // The slack tells the count: a link has room if it is positive, and none if it is negative.
                let has_room = if node.has(flag::UNIT) {
                    link.edge != node.mate.edge
                } else {
                    time > now || graph.room(link) > 0
                };
                if has_room && time < self.horizon {
                    let other = &graph.nodes[link.to];
                    graph.nodes.prefetch(other.mate.to);
                    let ends_path = !self.is_joint() && graph.nodes[other.leader].ends_all_paths();
                    self.queue_or_exit(time, link, ends_path);
                }
            }
        }
    }

    /// Out of line, to keep the scan small.
    #[inline(never)]
    fn schedule_special(&mut self, graph: &Graph<'_, W>, nesting: &Nesting<W>, link: Link<W>) {
        self.schedule(graph, nesting, link);
    }

    /// Abandons a lone tree whose allowance does not cover this many more arcs.
    #[inline]
    fn may_scan(&mut self, arc_count: usize) -> bool {
        if let Mode::Lone { give_up_at, .. } = self.mode
            && self.arcs_scanned + arc_count as u64 > give_up_at
        {
            self.mode = Mode::Abandoned;
        }
        !self.is_abandoned()
    }
}
