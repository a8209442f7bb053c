//! The shape of the alternating trees: each part's parent, root and children.

use std::iter;

use super::blossom::Child;
use super::graph::Graph;
use super::link::{Link, NO_EDGE, Side};
use super::nesting::Nesting;
use super::node::flag;
use super::table::{Table, Vertex};
use crate::int::Int;

/// The place in a tree of a lone vertex or an outermost blossom, kept under its leader.
#[derive(Clone, Copy)]
pub(super) struct Place<W> {
    /// The link that leads from here to the parent. A root's has [`NO_EDGE`].
    pub up: Link<W>,
    /// The vertex whose deficit the tree serves.
    pub root: Vertex,
    /// Set only while a common ancestor is being sought.
    visited: bool,
}

/// A vertex by which something has joined a tree. It may have left since.
#[derive(Clone, Copy)]
struct Entry {
    child: Vertex,
    /// The previous entry below the same vertex.
    sibling: Option<u32>,
}

pub(super) struct Forest<W> {
    pub places: Table<Vertex, Place<W>>,
    entries: Vec<Entry>,
    /// Whether `youngest` has any entry.
    has_lists: bool,
    /// The latest entry below each vertex. A lone tree is only ever dissolved whole, and does without.
    youngest: Table<Vertex, Option<u32>>,
    pub tree_count: usize,
}

impl<W: Int> Forest<W> {
    pub(super) fn new(vertex_count: usize) -> Self {
        let up = Link { from: Vertex(0), to: Vertex(0), edge: NO_EDGE, gain_x2: W::ZERO, side: Side::Add };
        Self {
            places: Table::new(iter::repeat_n(Place { up, root: Vertex(0), visited: false }, vertex_count)),
            entries: Vec::new(),
            has_lists: false,
            youngest: Table::new(iter::repeat_n(None, vertex_count)),
            tree_count: 0,
        }
    }

    #[inline]
    pub(super) fn prefetch(&self, v: Vertex) {
        self.places.prefetch(v);
        self.youngest.prefetch(v);
    }

    /// Puts the part under `leader` below `up.to`. Only a `listed` one is found by [`Forest::take_children`].
    #[inline(always)]
    pub(super) fn enter(&mut self, leader: Vertex, up: Link<W>, root: Vertex, listed: bool) {
        self.places[leader] = Place { up, root, visited: false };
        let mut sibling = None;
        if listed && up.edge != NO_EDGE {
            sibling = self.youngest[up.to].replace(self.entries.len() as u32);
            self.has_lists = true;
        }
        self.entries.push(Entry { child: up.from, sibling });
    }

    /// Moves what still hangs below the vertex `parent` to `children`.
    #[inline]
    pub(super) fn take_children(&mut self, graph: &Graph<'_, W>, parent: Vertex, children: &mut Vec<Vertex>) {
        let mut next = self.youngest[parent].take();
        while let Some(Entry { child, sibling }) = next.map(|entry| self.entries[entry as usize]) {
            if self.place(graph, child).up.to == parent {
                children.push(child);
            }
            next = sibling;
        }
    }

    /// Forgets all trees. Returns a vertex of each part that has been in one, unless none is left.
    #[inline]
    pub(super) fn clear(&mut self) -> impl Iterator<Item = Vertex> {
        if std::mem::take(&mut self.tree_count) == 0 {
            self.entries.clear();
        }
        if std::mem::take(&mut self.has_lists) {
            self.youngest.items.fill(None);
        }
        self.entries.drain(..).map(|entry| entry.child)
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

    /// The cycle that `link` closes in its tree, starting at the leader `ancestor`.
    pub(super) fn cycle(
        &self,
        graph: &Graph<'_, W>,
        nesting: &mut Nesting<W>,
        link: Link<W>,
        ancestor: Vertex,
    ) -> Vec<Child<W>> {
        let mut children = nesting.empty_list();
        let mut onward = link;
        loop {
            children.push(Child { part: nesting.part_at(graph, onward.from), link: onward });
            if graph.nodes[onward.from].leader == ancestor {
                break;
            }
            onward = self.place(graph, onward.from).up.reversed();
        }
        children.reverse();
        let mut v = link.to;
        while graph.nodes[v].leader != ancestor {
            let up = self.place(graph, v).up;
            children.push(Child { part: nesting.part_at(graph, v), link: up });
            v = up.to;
        }
        children
    }
}
