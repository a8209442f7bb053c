//! Finds the time at which links become tight, and queues them.
//!
//! The rule that keeps the queue complete: whenever a rate falls, the links that depend on it are scanned.
//! A rate that rises only makes queued events early, and those are put right when they come up.

use super::graph::{Link, NO_EDGE, SPARE, Side, flag};
use super::int::Int;
use super::table::Vertex;
use super::{Engine, Event};

/// When a link becomes tight, and the rates at its two ends.
pub(super) struct Due<W> {
    pub time: W,
    pub rates: [i8; 2],
}

impl<W: Int> Engine<'_, W> {
    /// Queues the links that leave `v` on one side and are losing slack.
    pub(super) fn scan(&mut self, v: Vertex, side: Side) {
        let node = self.nodes[v];
        let (potential, rate) = self.motion(v).at_end(side, false);
        if node.has(flag::SPARE[side as usize]) {
            let link = self.grounded(v, SPARE, side);
            if node.has(flag::BASE) {
                self.schedule(link);
            } else if rate < 0 && potential < self.horizon {
                self.queue_or_exit(potential, link, true);
            }
        }
        if side == Side::Remove && node.has(flag::UNIT) {
            self.work.arcs_scanned += 1;
            if node.mate.edge != NO_EDGE {
                self.schedule(Link::along(v, node.mate, side));
            }
            return;
        }
        let range = self.arc_range(v);
        let scanned = self.work.arcs_scanned + range.len() as u64;
        self.give_up_at = self.give_up_at.filter(|&limit| scanned <= limit);
        if self.give_up_at.is_none() {
            return;
        }
        self.work.arcs_scanned = scanned;
        let now = self.queue.now();
        self.arcs[range.clone()].iter().for_each(|arc| self.nodes.prefetch(arc.to));
        for index in range {
            let arc = self.arcs[index];
            let other = &self.nodes[arc.to];
            let link = Link::along(v, arc, side);
            let mut far = (other.potential[side as usize], other.rate[side as usize]);
            if (node.flags | other.flags) & (flag::IN_BLOSSOM | flag::SHELVED) != 0 {
                if node.has(flag::IN_BLOSSOM) && other.leader == node.leader {
                    continue;
                } else if (node.flags | other.flags) & (flag::BASE | flag::SHELVED) != 0 {
                    self.schedule(link);
                    continue;
                }
                far = self.motion(arc.to).at_end(side, false);
            }
            let closing = rate + far.1;
            let slack_at_0 = potential + far.0 - side.signed(arc.gain_x2);
            let time = slack_at_0.halved_if(closing == -2);
            // The slack tells the count: a link has room if it is positive, and none if it is negative.
            if closing >= 0 || time >= self.horizon || time < now {
                continue;
            }
            if time > now || self.room(link) > 0 {
                self.nodes.prefetch(other.mate.to);
                self.queue_or_exit(time, link, other.ends_all_paths());
            }
        }
    }

    /// An exit must stay one: its link leaves an end whose rate stays −1 for as long as the tree lives.
    #[inline]
    fn queue_or_exit(&mut self, time: W, link: Link<W>, ends_path: bool) {
        if ends_path && self.alone {
            (self.horizon, self.exit) = (time, Some(link));
        } else {
            self.enqueue(time, Event::Tight(link));
        }
    }

    #[inline]
    pub(super) fn enqueue(&mut self, time: W, event: Event<W>) {
        if time < self.horizon {
            self.forest.burden += 1;
            self.queue.push(time, event);
        }
    }

    /// Queues any link, if it is losing slack.
    #[inline]
    pub(super) fn schedule(&mut self, link: Link<W>) {
        if self.nodes[link.from].has(flag::SHELVED) || self.nodes[link.to].has(flag::SHELVED) {
            self.offer_to_shelf(link);
            self.offer_to_shelf(link.reversed());
        }
        if let Some(due) = self.due(link) {
            self.enqueue(due.time, Event::Tight(link));
        }
    }

    /// `None` if the link has no room, lies inside a blossom, or is not losing slack.
    #[inline]
    pub(super) fn due(&self, link: Link<W>) -> Option<Due<W>> {
        let (from, to) = (&self.nodes[link.from], &self.nodes[link.to]);
        if from.has(flag::IN_BLOSSOM) && from.leader == to.leader {
            return None;
        }
        let room = self.room(link);
        let bases = [self.is_base(link), self.is_base(link.reversed())];
        let as_unit = |bases: [bool; 2]| {
            let from = self.motion(link.from).at_end(link.side, bases[0]);
            let to = self.motion(link.to).at_end(link.side, bases[1]);
            let closing = from.1 + to.1;
            let time = (from.0 + to.0 - link.side.signed(link.gain_x2)).halved_if(closing == -2);
            (closing < 0).then_some(Due { time, rates: [from.1, to.1] })
        };
        match room {
            0 => None,
            1 => as_unit(bases),
            // Only one unit of an edge is a base. A second one is an ordinary link.
            _ => as_unit(bases).or_else(|| as_unit([false; 2])),
        }
    }

    /// Whether the link is the base of the outermost blossom that it leaves.
    #[inline]
    pub(super) fn is_base(&self, link: Link<W>) -> bool {
        self.nodes[link.from].has(flag::BASE)
            && self.nesting.blossoms[self.outermost(link.from)].base.is(link)
    }
}
