//! The shape of the alternating trees: each part's parent, root and children.

use std::iter;

use super::cycles::Child;
use super::graph::Graph;
use super::link::{Link, NO_EDGE, Side};
use super::nesting::Nesting;
use super::node::flag;
use super::table::{Table, Vertex};
use crate::int::Int;
use crate::machine::prefetch;
use crate::parallel::tabulate;

/// The place in a tree of a lone vertex or an outermost blossom, kept under its leader.
#[derive(Clone, Copy)]
pub(super) struct Place<W> {
    /// The link that leads from here to the parent. A root's has [`NO_EDGE`].
    pub up: Link<W>,
    /// The vertex whose deficit the tree serves.
    pub root: Vertex,
    /// What has been attached below it.
    pub children: Ring,
    /// Set only while a common ancestor is being sought.
    visited: bool,
}

/// A ring of entries, named by any one of them. Two rings are joined in constant time.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Ring(u32);

impl Ring {
    const EMPTY: Self = Self(u32::MAX);
}

/// A vertex by which something has joined a tree. It may have left since.
#[derive(Clone, Copy)]
struct Entry {
    child: Vertex,
    /// The next entry of its ring.
    sibling: u32,
}

pub(super) struct Forest<W> {
    pub places: Table<Vertex, Vec<Place<W>>>,
    entries: Vec<Entry>,
    pub tree_count: usize,
}

impl<W: Int> Forest<W> {
    pub(super) fn new(vertex_count: usize) -> Self {
        let up = Link { from: Vertex(0), to: Vertex(0), edge: NO_EDGE, gain_x2: W::ZERO, side: Side::Add };
        let nowhere = Place { up, root: Vertex(0), children: Ring::EMPTY, visited: false };
        Self {
            places: Table::new(tabulate(vertex_count, |_| nowhere)),
            entries: Vec::with_capacity(2 * vertex_count),
            tree_count: 0,
        }
    }

    /// Puts the part at `up.from` below `up.to`. Only a `listed` one is noted as a child there: a lone tree is only
    /// ever dissolved whole, and does without.
    #[inline(always)]
    pub(super) fn enter(&mut self, graph: &Graph<'_, W>, up: Link<W>, root: Vertex, listed: bool) {
        self.places[graph.nodes[up.from].leader] = Place { up, root, children: Ring::EMPTY, visited: false };
        let entry = self.entries.len() as u32;
        self.entries.push(Entry { child: up.from, sibling: entry });
        if listed && up.edge != NO_EDGE {
            self.adopt(graph.nodes[up.to].leader, Ring(entry));
        }
    }

    /// Adds to the children of the part under `leader`.
    #[inline]
    pub(super) fn adopt(&mut self, leader: Vertex, ring: Ring) {
        let own = &mut self.places[leader].children;
        if *own == Ring::EMPTY {
            *own = ring;
        } else if ring != Ring::EMPTY {
            let (a, b) = (own.0 as usize, ring.0 as usize);
            (self.entries[a].sibling, self.entries[b].sibling) =
                (self.entries[b].sibling, self.entries[a].sibling);
        }
    }

    /// A vertex of each part that has been attached below the one under `leader`. It may have left since.
    #[inline]
    pub(super) fn children(&self, leader: Vertex) -> impl Iterator<Item = Vertex> {
        let Ring(first) = self.places[leader].children;
        let sibling =
            move |&entry: &u32| Some(self.entries[entry as usize].sibling).filter(|&next| next != first);
        let ring = iter::successors(Some(first).filter(|&first| Ring(first) != Ring::EMPTY), sibling);
        ring.map(|entry| self.entries[entry as usize].child)
    }

    /// Starts loading that ring.
    #[inline]
    pub(super) fn prefetch_children(&self, leader: Vertex) {
        prefetch(&self.entries, self.places[leader].children.0 as usize);
    }

    /// Forgets all trees. Returns a vertex of each part that has been in one, unless none is left.
    #[inline]
    pub(super) fn clear(&mut self) -> impl Iterator<Item = Vertex> {
        if std::mem::take(&mut self.tree_count) == 0 {
            self.entries.clear();
        }
        self.entries.drain(..).map(|entry| entry.child)
    }

    /// How many parts have joined a tree, including those that have left since.
    #[inline]
    pub(super) fn size(&self) -> usize {
        self.entries.len()
    }

    #[inline]
    pub(super) fn place(&self, graph: &Graph<'_, W>, v: Vertex) -> &Place<W> {
        &self.places[graph.nodes[v].leader]
    }

    #[inline]
    pub(super) fn root_of(&self, graph: &Graph<'_, W>, v: Vertex) -> Vertex {
        self.place(graph, v).root
    }

    /// The leader of the lowest common ancestor of two vertices of one tree. Walks up from both in turn, so
    /// that it costs no more than the cycle that they close.
    pub(super) fn common_ancestor(&mut self, graph: &Graph<'_, W>, a: Vertex, b: Vertex) -> Vertex {
        let starts = [a, b].map(|v| graph.nodes[v].leader);
        let [mut walker, mut waiting] = starts;
        while walker == graph.ground || !self.places[walker].visited {
            if walker != graph.ground {
                self.places[walker].visited = true;
                walker = graph.nodes[self.places[walker].up.to].leader;
            }
            (walker, waiting) = (waiting, walker);
        }
        for mut v in starts {
            while v != graph.ground && std::mem::take(&mut self.places[v].visited) {
                v = graph.nodes[self.places[v].up.to].leader;
            }
        }
        walker
    }

    /// How much of `limit` the tree path from `v` up to `top` can carry. A blossom passes one unit.
    pub(super) fn room_above(&self, graph: &Graph<'_, W>, mut v: Vertex, top: Vertex, mut limit: i64) -> i64 {
        while limit > 1 && v != top {
            if graph.nodes[v].has(flag::IN_BLOSSOM) {
                return 1;
            }
            let up = self.place(graph, v).up;
            if up.edge != NO_EDGE {
                limit = limit.min(graph.room(up));
            }
            v = up.to;
        }
        limit
    }

    /// Lists the cycle that `link` closes in its tree, starting at the leader `ancestor`.
    pub(super) fn cycle(
        &self,
        graph: &Graph<'_, W>,
        nesting: &Nesting<W>,
        link: Link<W>,
        ancestor: Vertex,
        cycle: &mut Vec<Child<W>>,
    ) {
        cycle.clear();
        let mut onward = link;
        loop {
            cycle.push(Child { part: nesting.part_at(graph, onward.from), link: onward });
            if graph.nodes[onward.from].leader == ancestor {
                break;
            }
            onward = self.place(graph, onward.from).up.reversed();
        }
        cycle.reverse();
        let mut v = link.to;
        while graph.nodes[v].leader != ancestor {
            let up = self.place(graph, v).up;
            cycle.push(Child { part: nesting.part_at(graph, v), link: up });
            v = up.to;
        }
    }
}
