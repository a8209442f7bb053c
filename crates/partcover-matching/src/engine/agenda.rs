//! Finds the time at which links become tight, and hands out the events in order.
//!
//! The rule that keeps the queue complete: whenever a rate falls, the links that depend on it are scanned.
//! A rate that rises only makes queued events early, and those are put right when they come up.

use std::iter;

use super::blossom::Span;
use super::due::Due;
use super::findmin::FindMin;
use super::graph::Graph;
use super::link::{Link, NO_EDGE, SPARE, Side};
use super::nesting::Nesting;
use super::node::{Holds, flag};
use super::queue::Queue;
use super::table::{BlossomId, Vertex};
use crate::int::Int;
use crate::tuning::{SCAN_CHUNK, SCAN_LEAD};

pub(super) struct Agenda<W> {
    queue: Queue<W, Event<W>>,
    mode: Mode<W>,
    /// The time of a lone tree's exit. Nothing from then on is worth queueing.
    horizon: W,
    /// The vertices whose rates have fallen, on which sides, and that still await their scan.
    fallen: Vec<(Span, [bool; 2])>,
    /// The same vertex by vertex, kept for its memory.
    to_scan: Vec<(Vertex, [bool; 2])>,
    /// The times and positions of the arcs that a scan has found to be losing slack.
    closing: [(W, u32); SCAN_CHUNK],
    pub findmin: FindMin<W>,
    /// The events queued in this search, which bounds the memory in use.
    pub queued: usize,
    pub arcs_scanned: u64,
}

#[derive(Clone, Copy)]
pub(super) enum Mode<W> {
    /// One tree grows, up to its first augmentation.
    Lone {
        /// Its earliest known way to end.
        exit: Option<Link<W>>,
        /// The count of scanned arcs past which it is abandoned.
        give_up_at: u64,
    },
    /// A lone tree has used up its allowance. Its queue is incomplete, so the clock must not move on.
    Abandoned,
    /// Many trees grow on one clock.
    Joint,
}

/// Something that was due at its time when it was queued. It is checked again when its time comes.
#[derive(Clone, Copy)]
pub(super) enum Event<W> {
    /// A link's slack reaches zero.
    Tight(Link<W>),
    /// An inner blossom's price reaches zero.
    Expand(BlossomId),
    /// A root has waited one tick for its potential to have the parity of the others.
    Plant(Vertex),
}

impl<W: Int> Agenda<W> {
    pub(super) fn new() -> Self {
        Self {
            queue: Queue::new(),
            mode: Mode::Abandoned,
            horizon: W::MAX,
            fallen: Vec::new(),
            to_scan: Vec::new(),
            closing: [(W::ZERO, 0); SCAN_CHUNK],
            findmin: FindMin::new(),
            queued: 0,
            arcs_scanned: 0,
        }
    }

    /// Drops all that was due, and sets the clock back to 0.
    #[inline]
    pub(super) fn begin(&mut self, mode: Mode<W>) {
        self.queue.reset(W::ZERO);
        self.fallen.clear();
        (self.mode, self.horizon, self.queued) = (mode, W::MAX, 0);
    }

    #[inline]
    pub(super) fn now(&self) -> W {
        self.queue.now()
    }

    #[inline]
    pub(super) fn is_joint(&self) -> bool {
        matches!(self.mode, Mode::Joint)
    }

    #[inline]
    pub(super) fn is_abandoned(&self) -> bool {
        matches!(self.mode, Mode::Abandoned)
    }

    /// Moves the clock to the next event, the last of a lone tree being its exit. `None` if the trees can grow for ever.
    #[inline]
    pub(super) fn next(&mut self) -> Option<Event<W>> {
        self.queue.pop_before(self.horizon).or_else(|| {
            let Mode::Lone { exit: Some(exit), .. } = self.mode else { return None };
            self.queue.reset(self.horizon);
            Some(Event::Tight(exit))
        })
    }

    /// The link of the event `distance` places after the next, if that is due now.
    #[inline]
    pub(super) fn upcoming(&self, distance: usize) -> Option<&Link<W>> {
        if let Some(Event::Tight(link)) = self.queue.upcoming(distance) { Some(link) } else { None }
    }

    /// How many more events are due now.
    #[inline]
    pub(super) fn due_count(&self) -> usize {
        self.queue.due_count()
    }

    /// Notes that the rates of these vertices have fallen on the given sides.
    #[inline]
    pub(super) fn note_fall(&mut self, vertices: Span, sides: [bool; 2]) {
        if sides != [false; 2] {
            self.fallen.push((vertices, sides));
        }
    }

    #[inline]
    pub(super) fn clear_findmin(&mut self, graph: &mut Graph<'_, W>) {
        self.findmin.clear(graph, |v| self.fallen.push((Span::of(v), [true; 2])));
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

    /// An exit must stay one: its link leaves an end whose rate stays −1 for as long as the tree lives.
    #[inline(always)]
    fn queue_or_exit(&mut self, time: W, link: Link<W>, ends_path: bool) {
        if ends_path && let Mode::Lone { exit, .. } = &mut self.mode {
            (self.horizon, *exit) = (time, Some(link));
        } else {
            self.enqueue(time, Event::Tight(link));
        }
    }

    #[inline(always)]
    pub(super) fn enqueue(&mut self, time: W, event: Event<W>) {
        if time < self.horizon {
            self.queued += 1;
            self.queue.push(time, event);
        }
    }

    /// Queues any link, if it is losing slack.
    #[inline]
    pub(super) fn schedule(&mut self, graph: &Graph<'_, W>, nesting: &Nesting<W>, link: Link<W>) {
        if graph.nodes[link.from].has(flag::INDEXED) || graph.nodes[link.to].has(flag::INDEXED) {
            self.findmin.offer(graph, nesting, link);
            self.findmin.offer(graph, nesting, link.reversed());
        }
        if let Some(due) = Due::of(graph, nesting, link) {
            self.enqueue(due.time, Event::Tight(link));
        }
    }

    /// Scans for the rates that have fallen. The trees and the blossoms must be in order again by now.
    pub(super) fn scan_fallen(&mut self, graph: &Graph<'_, W>, nesting: &Nesting<W>) {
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
    pub(super) fn scan_outer(&mut self, graph: &Graph<'_, W>, nesting: &Nesting<W>, v: Vertex) {
        graph.prefetch_neighbours(v);
        self.scan(graph, nesting, v, Side::Add);
    }
}
