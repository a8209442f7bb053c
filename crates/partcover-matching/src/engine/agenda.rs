//! Finds the time at which links become tight, and hands out the events in order.
//!
//! The rule that keeps the queue complete: whenever a rate falls, the links that depend on it are scanned.
//! A rate that rises only makes queued events early, and those are put right when they come up.

use super::blossom::Span;
use super::graph::Graph;
use super::link::{Link, NO_EDGE, SPARE, Side};
use super::nesting::Nesting;
use super::node::{Holds, flag};
use super::queue::Queue;
use super::shelf::Shelf;
use super::table::{BlossomId, Vertex};
use crate::int::Int;
use crate::tuning;

pub(super) struct Agenda<W> {
    queue: Queue<W, Event<W>>,
    mode: Mode<W>,
    /// The time of a lone tree's exit. Nothing from then on is worth queueing.
    horizon: W,
    /// The vertices whose rates have fallen, on which sides, and that still await their scan.
    fallen: Vec<(Span, [bool; 2])>,
    pub shelf: Shelf<W>,
    /// The events queued in this search, which bounds the memory in use.
    pub burden: usize,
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
    /// A lone tree reaches its exit.
    Exit(Link<W>),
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
            shelf: Shelf::new(),
            burden: 0,
            arcs_scanned: 0,
        }
    }

    /// Drops all that was due, and sets the clock back to 0.
    #[inline]
    pub(super) fn begin(&mut self, mode: Mode<W>) {
        self.queue.reset(W::ZERO);
        self.fallen.clear();
        (self.mode, self.horizon, self.burden) = (mode, W::MAX, 0);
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

    /// Moves the clock to the next event. `None` if the trees can grow for ever.
    #[inline]
    pub(super) fn next(&mut self) -> Option<Event<W>> {
        self.queue.pop_before(self.horizon).or_else(|| {
            let Mode::Lone { exit: Some(exit), .. } = self.mode else { return None };
            self.queue.reset(self.horizon);
            Some(Event::Exit(exit))
        })
    }

    /// The link of the event `distance` places after the next, if that is due now.
    #[inline]
    pub(super) fn upcoming(&self, distance: usize) -> Option<&Link<W>> {
        if let Some(Event::Tight(link)) = self.queue.upcoming(distance) { Some(link) } else { None }
    }

    /// Notes that the rates of these vertices have fallen on the given sides.
    #[inline]
    pub(super) fn note_fall(&mut self, vertices: Span, sides: [bool; 2]) {
        if sides != [false; 2] {
            self.fallen.push((vertices, sides));
        }
    }

    #[inline]
    pub(super) fn clear_shelf(&mut self, graph: &mut Graph<'_, W>) {
        self.shelf.clear(graph, |v| self.fallen.push((Span::of(v), [true; 2])));
    }

    /// Queues the links that leave `v` on one side and are losing slack.
    #[inline(always)]
    pub(super) fn scan(&mut self, graph: &Graph<'_, W>, nesting: &Nesting<W>, v: Vertex, side: Side) {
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
        let is_inside = || node.has(flag::IN_BLOSSOM) && graph.nodes[node.mate.to].leader == node.leader;
        if node.mate.edge != NO_EDGE && !is_inside() {
            self.schedule(graph, nesting, Link::along(v, node.mate, side));
        }
    }

    /// The inner loop of the engine: [`Agenda::schedule`] for each arc, with the common cases spelt out.
    #[inline(always)]
    fn scan_arcs(&mut self, graph: &Graph<'_, W>, nesting: &Nesting<W>, v: Vertex, side: Side) {
        let (node, (potential, rate)) = (graph.nodes[v], graph.motion(v).at_end(side, false));
        let range = graph.arc_range(v);
        let scanned = self.arcs_scanned + range.len() as u64;
        match self.mode {
            Mode::Lone { give_up_at, .. } if scanned <= give_up_at => {}
            Mode::Lone { .. } | Mode::Abandoned => return self.mode = Mode::Abandoned,
            Mode::Joint => {}
        }
        self.arcs_scanned = scanned;
        let now = self.queue.now();
        for &arc in &graph.arcs[range] {
            let other = &graph.nodes[arc.to];
            let link = Link::along(v, arc, side);
            let mut far = (other.potential[side as usize], other.rate[side as usize]);
            if (node.flags | other.flags) & (flag::IN_BLOSSOM | flag::SHELVED) != 0 {
                if node.has(flag::IN_BLOSSOM) && other.leader == node.leader {
                    continue;
                } else if (node.flags | other.flags) & flag::SHELVED != 0
                    || node.may_hold(side)
                    || other.may_hold(side)
                {
                    self.schedule(graph, nesting, link);
                    continue;
                }
                far = graph.motion(arc.to).at_end(side, false);
            }
            let closing = rate + far.1;
            let slack_at_0 = potential + far.0 - side.signed(arc.gain_x2);
            let time = slack_at_0.halved_if(closing == -2);
            // The slack tells the count: a link has room if it is positive, and none if it is negative.
            if closing >= 0 || time >= self.horizon || time < now {
                continue;
            }
            if time > now || graph.room(link) > 0 {
                graph.nodes.prefetch(other.mate.to);
                let ends_path = far.1 == 0 && graph.nodes[other.leader].ends_all_paths();
                self.queue_or_exit(time, link, ends_path);
            }
        }
    }

    /// An exit must stay one: its link leaves an end whose rate stays −1 for as long as the tree lives.
    #[inline]
    fn queue_or_exit(&mut self, time: W, link: Link<W>, ends_path: bool) {
        if ends_path && let Mode::Lone { exit, .. } = &mut self.mode {
            (self.horizon, *exit) = (time, Some(link));
        } else {
            self.enqueue(time, Event::Tight(link));
        }
    }

    #[inline]
    pub(super) fn enqueue(&mut self, time: W, event: Event<W>) {
        if time < self.horizon {
            self.burden += 1;
            self.queue.push(time, event);
        }
    }

    /// Queues any link, if it is losing slack.
    #[inline]
    pub(super) fn schedule(&mut self, graph: &Graph<'_, W>, nesting: &Nesting<W>, link: Link<W>) {
        if graph.nodes[link.from].has(flag::SHELVED) || graph.nodes[link.to].has(flag::SHELVED) {
            self.shelf.offer(graph, nesting, link);
            self.shelf.offer(graph, nesting, link.reversed());
        }
        if let Some(due) = Due::of(graph, nesting, link) {
            self.enqueue(due.time, Event::Tight(link));
        }
    }

    /// Scans for the rates that have fallen. The trees and the blossoms must be in order again by now.
    pub(super) fn scan_fallen(&mut self, graph: &Graph<'_, W>, nesting: &Nesting<W>) {
        let (mut batch, mut count) = ([(Vertex(0), [false; 2]); tuning::OVERLAP], 0);
        for index in 0..self.fallen.len() {
            let (mut vertices, sides) = self.fallen[index];
            while let Some(v) = nesting.pop(&mut vertices)
                && !self.is_abandoned()
            {
                graph.nodes.prefetch(v);
                batch[count] = (v, sides);
                count = (count + 1) % batch.len();
                if count == 0 {
                    self.scan_batch(graph, nesting, &batch);
                }
            }
        }
        self.scan_batch(graph, nesting, &batch[..count]);
        self.fallen.clear();
    }

    /// Loads the arcs of all the vertices and then their far ends, so that the waits for memory overlap.
    fn scan_batch(&mut self, graph: &Graph<'_, W>, nesting: &Nesting<W>, batch: &[(Vertex, [bool; 2])]) {
        let adding = || batch.iter().filter(|(_, sides)| sides[Side::Add as usize]).map(|&(v, _)| v);
        adding().for_each(|v| graph.prefetch_arcs(v));
        adding().for_each(|v| graph.prefetch_neighbours(v));
        for &(v, sides) in batch {
            // Spelt out, so that each side gets a copy of the scan with no test of the side in it.
            if sides[Side::Add as usize] {
                self.scan(graph, nesting, v, Side::Add);
            }
            if sides[Side::Remove as usize] {
                self.scan(graph, nesting, v, Side::Remove);
            }
        }
    }
}

/// When a link becomes tight, and the rates at its two ends.
pub(super) struct Due<W> {
    pub time: W,
    pub rates: [i8; 2],
}

impl<W: Int> Due<W> {
    /// `None` if the link has no room, lies inside a blossom, or is not losing slack.
    #[inline]
    pub(super) fn of(graph: &Graph<'_, W>, nesting: &Nesting<W>, link: Link<W>) -> Option<Self> {
        let (from, to) = (&graph.nodes[link.from], &graph.nodes[link.to]);
        if from.has(flag::IN_BLOSSOM) && from.leader == to.leader {
            return None;
        }
        let room = graph.room(link);
        let bases = [nesting.is_base(graph, link), nesting.is_base(graph, link.reversed())];
        let as_unit = |bases: [bool; 2]| {
            let from = graph.motion(link.from).at_end(link.side, bases[0]);
            let to = graph.motion(link.to).at_end(link.side, bases[1]);
            let closing = from.1 + to.1;
            let time = (from.0 + to.0 - link.side.signed(link.gain_x2)).halved_if(closing == -2);
            (closing < 0).then_some(Self { time, rates: [from.1, to.1] })
        };
        match room {
            0 => None,
            1 => as_unit(bases),
            // Only one unit of an edge is a base. A second one is an ordinary link.
            _ => as_unit(bases)
                .or_else(|| as_unit([false; 2]).inspect(|_| cov_mark::hit!(second_unit_of_base))),
        }
    }
}
