//! The residual graph: the counts of the edges, and the deficits and potentials of the vertices.

mod store;

use std::hint::select_unpredictable;

pub(super) use store::Store;

use super::link::{Arc, Link, NO_EDGE, SPARE, Side};
use super::node::{Motion, Node, flag};
use super::table::{Table, Vertex};
use crate::bounds::{Bounds, MAX_TOTAL_CAPACITY};
use crate::int::Int;
use crate::machine::prefetch;
use crate::tuning;

/// No degree comes within one of this, so a larger bound means the same.
const UNREACHABLE_DEGREE: u64 = 2 * MAX_TOTAL_CAPACITY + 2;

pub(super) struct Graph<'a, W> {
    pub bounds: Bounds<'a>,
    /// The vertices, and after them the ground.
    pub nodes: Table<Vertex, &'a mut [Node<W>]>,
    /// The far end of every spare degree, and of a region's cut edges. It is never in a tree, and its potentials are 0.
    pub ground: Vertex,
    pub arcs: &'a mut [Arc<W>],
    /// The counts of the edges that have no unit end.
    pub counts: Vec<i64>,
    pub degrees: Table<Vertex, &'a mut [Degree]>,
    /// Whether a potential has passed [`Int::LIMIT`].
    pub overflowed: bool,
    /// How many cache lines the arcs of an average vertex touch, up to a few.
    arc_lines: usize,
}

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

impl<W: Int> Graph<'_, W> {
    pub(super) fn vertices(&self) -> impl Iterator<Item = Vertex> + use<W> {
        (0..self.ground.0).map(Vertex)
    }

    #[inline]
    pub(super) fn arc_range(&self, v: Vertex) -> std::ops::Range<usize> {
        self.nodes[v].first_arc as usize..self.nodes[Vertex(v.0 + 1)].first_arc as usize
    }

    #[inline(always)]
    pub(super) fn motion(&self, v: Vertex) -> Motion<W> {
        let node = &self.nodes[v];
        let leader = &self.nodes[node.leader];
        let potential = |side: usize| {
            leader.potential[side] + select_unpredictable(node.leader == v, W::ZERO, node.potential[side])
        };
        Motion { potential: [potential(0), potential(1)], rate: leader.rate }
    }

    #[inline]
    pub(super) fn in_tree(&self, v: Vertex) -> bool {
        self.nodes[self.nodes[v].leader].rate[0] != 0
    }

    pub(super) fn max_degree(&self, v: Vertex) -> i64 {
        self.bounds.max_degree(v.0).min(UNREACHABLE_DEGREE) as i64
    }

    /// Whether a path that arrives by `link` at a vertex outside the trees ends there.
    #[inline]
    pub(super) fn ends_path(&self, link: Link<W>) -> bool {
        let node = &self.nodes[link.to];
        if node.has(flag::IN_BLOSSOM) {
            return self.nodes[node.leader].has(flag::LEADS_DEFICIT);
        }
        node.ends_path(link.side)
    }

    /// Starts loading the first arcs of a vertex. The machine follows a longer list by itself.
    #[inline]
    pub(super) fn prefetch_arcs(&self, v: Vertex) {
        let (first, line) = (self.nodes[v].first_arc as usize, (64 / size_of::<Arc<W>>()).max(1));
        self.nodes.prefetch(Vertex(v.0 + 1));
        (0..self.arc_lines).for_each(|lines| prefetch(self.arcs, first + lines * line));
    }

    /// Starts loading the far ends of a vertex's first arcs.
    #[inline]
    pub(super) fn prefetch_neighbours(&self, v: Vertex) {
        let arcs = self.arcs[self.arc_range(v)].iter().take(4 * tuning::OVERLAP);
        arcs.for_each(|arc| self.nodes.prefetch(arc.to));
    }

    /// Twice the price `y(v)`, outside the trees.
    pub(super) fn price_x2(&self, v: Vertex) -> W {
        let [add, remove] = self.motion(v).potential;
        (add - remove).halved()
    }

    /// The link from `v` to the ground that stands for `edge`, which is [`SPARE`] or [`NO_EDGE`].
    #[inline]
    pub(super) fn grounded(&self, v: Vertex, edge: u32, side: Side) -> Link<W> {
        Link { from: v, to: self.ground, edge, gain_x2: W::ZERO, side }
    }

    /// How many units the link can carry.
    #[inline(always)]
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
        if link.side == Side::Add {
            self.bounds.capacity(link.edge, link.from.0, link.to.0) as i64 - count
        } else {
            count
        }
    }

    /// Adds or removes `amount` units of the link. The links of one path may come in any order.
    #[inline(always)]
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

    /// Takes its edge from one unit end, and leaves the other end to the caller.
    pub(super) fn unmatch(&mut self, v: Vertex) {
        self.nodes[v].mate.edge = NO_EDGE;
        self.end_path_at(v, Side::Remove, 1);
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
