//! The primal state: the counts of the edges, and the spare degree and the deficit of the vertices.

use super::Engine;
use super::graph::{Arc, Link, NO_EDGE, SPARE, Side, flag};
use super::int::Int;
use super::table::Vertex;

#[derive(Clone, Copy, Default)]
pub(super) struct Degree {
    /// The largest degree, less the degree and `spare`. Negative if the vertex has too many edges.
    pub deficit: i64,
    pub spare: i64,
    /// The largest degree less the smallest.
    pub max_spare: i64,
}

impl Degree {
    /// The way in which a path must leave the vertex to reduce its deficit.
    pub(super) fn need(&self) -> Side {
        if self.deficit > 0 { Side::Add } else { Side::Remove }
    }

    pub(super) fn spare_room(&self, side: Side) -> i64 {
        if side == Side::Add { self.max_spare - self.spare } else { self.spare }
    }
}

impl<W: Int> Engine<'_, W> {
    /// The link from `v` to the ground that stands for `edge`, which is [`SPARE`] or [`NO_EDGE`].
    #[inline]
    pub(super) fn grounded(&self, v: Vertex, edge: u32, side: Side) -> Link<W> {
        Link { from: v, to: self.ground, edge, gain_x2: W::ZERO, side }
    }

    /// How many units the link can carry.
    #[inline]
    pub(super) fn room(&self, link: Link<W>) -> i64 {
        if link.edge == SPARE {
            return self.degrees[link.from].spare_room(link.side);
        }
        for end in [link.from, link.to] {
            let node = &self.nodes[end];
            if node.has(flag::UNIT) {
                return i64::from((node.mate.edge == link.edge) == (link.side == Side::Remove));
            }
        }
        let count = self.counts[link.edge as usize];
        if link.side == Side::Add { self.model.capacity(link.edge) as i64 - count } else { count }
    }

    /// Adds or removes `amount` units of the link. The links of one path may come in any order.
    #[inline]
    pub(super) fn carry(&mut self, link: Link<W>, amount: i64) {
        if link.edge == SPARE {
            self.degrees[link.from].spare += link.side.signed(amount);
            return self.refresh_flags(link.from);
        }
        let mut recorded = false;
        for Link { from, to, edge, gain_x2, side } in [link, link.reversed()] {
            let node = &mut self.nodes[from];
            if node.has(flag::UNIT) {
                recorded = true;
                if side == Side::Add {
                    node.mate = Arc { to, edge, gain_x2 };
                } else if node.mate.edge == edge {
                    node.mate.edge = NO_EDGE;
                }
            }
        }
        if !recorded {
            self.counts[link.edge as usize] += link.side.signed(amount);
        }
    }

    /// Accounts for a path that ends at `v` with a link of the given side.
    #[inline]
    pub(super) fn end_path_at(&mut self, v: Vertex, side: Side, amount: i64) {
        let degree = &mut self.degrees[v];
        degree.deficit -= side.signed(amount);
        self.nodes[v].set(flag::UNBALANCED, degree.deficit != 0);
    }

    pub(super) fn refresh_flags(&mut self, v: Vertex) {
        let (node, degree) = (&mut self.nodes[v], &self.degrees[v]);
        node.set(flag::UNBALANCED, degree.deficit != 0);
        for side in Side::BOTH {
            node.set(flag::SPARE[side as usize], degree.spare_room(side) > 0);
        }
    }

    /// Moves what it can of the deficit of a vertex, outside the trees and the blossoms, into its spare
    /// degree. That is free only at a price of zero.
    #[inline]
    pub(super) fn use_spare(&mut self, v: Vertex) {
        if self.nodes[v].potential[0] == W::ZERO {
            let degree = &mut self.degrees[v];
            let moved = degree.deficit.clamp(-degree.spare, degree.max_spare - degree.spare);
            degree.spare += moved;
            degree.deficit -= moved;
            self.refresh_flags(v);
        }
    }
}
