//! Finds the time at which links become tight, and hands out the events in order.
//!
//! The rule that keeps the queue complete: whenever a rate falls, the links that depend on it are scanned.
//! A rate that rises only makes queued events early, and those are put right when they come up.

mod scan;

use super::blossom::Span;
use super::due::Due;
use super::findmin::FindMin;
use super::graph::Graph;
use super::link::Link;
use super::nesting::Nesting;
use super::node::flag;
use super::queue::Queue;
use super::table::{BlossomId, Vertex};
use crate::int::Int;
use crate::tuning::SCAN_CHUNK;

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

    /// Moves the clock to the next event. A lone tree's last is its exit. `None` if the trees can grow for ever.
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
}
