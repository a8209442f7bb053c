//! The alternating trees: planting, growing and dissolving them.

use std::iter;

use super::graph::{Link, NO_EDGE, Side, flag};
use super::int::Int;
use super::memory::prefetch;
use super::nesting::Span;
use super::table::{Table, Vertex};
use super::{Engine, Event};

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
    /// The latest entry below each vertex. A lone tree is only ever dissolved whole, and does without.
    youngest: Table<Vertex, Option<u32>>,
    /// The stack of [`Engine::dissolve`].
    to_dissolve: Vec<Vertex>,
    pub tree_count: usize,
    /// The events queued since the forest was last empty, which bounds the memory in use.
    pub burden: usize,
}

impl<W: Int> Forest<W> {
    pub(super) fn new(vertex_count: usize) -> Self {
        let up = Link { from: Vertex(0), to: Vertex(0), edge: NO_EDGE, gain_x2: W::ZERO, side: Side::Add };
        Self {
            places: Table::new(iter::repeat_n(Place { up, root: Vertex(0), visited: false }, vertex_count)),
            entries: Vec::new(),
            youngest: Table::new(iter::repeat_n(None, vertex_count)),
            to_dissolve: Vec::new(),
            tree_count: 0,
            burden: 0,
        }
    }

    #[inline]
    pub(super) fn prefetch(&self, v: Vertex) {
        self.places.prefetch(v);
        self.youngest.prefetch(v);
    }
}

impl<W: Int> Engine<'_, W> {
    #[inline]
    pub(super) fn place(&self, v: Vertex) -> &Place<W> {
        &self.forest.places[self.nodes[v].leader]
    }

    #[inline]
    pub(super) fn root_of(&self, v: Vertex) -> Vertex {
        self.place(v).root
    }

    /// Starts a tree at a vertex with a deficit. In a blossom, that vertex holds the base.
    pub(super) fn plant(&mut self, root: Vertex) {
        self.forest.tree_count += 1;
        self.attach(self.grounded(root, NO_EDGE, self.degrees[root].need().opposite()), root);
        self.scan_fallen();
    }

    /// Adds the far end of a tight link to the tree of the near end.
    pub(super) fn grow(&mut self, link: Link<W>) {
        let root = self.root_of(link.from);
        let node = self.nodes[link.to];
        let plain = flag::UNIT | flag::SPARE[Side::Add as usize];
        if link.side == Side::Add && node.flags | plain == plain && node.has(flag::UNIT) {
            // The commonest step by far: a matched vertex, whose mate can follow without the queue.
            let mate = &self.nodes[node.mate.to];
            let free = mate.rate[0] == 0 && !mate.has(flag::IN_BLOSSOM | flag::UNBALANCED | flag::ABSORBS);
            if free && node.potential[0] + mate.potential[0] == node.mate.gain_x2 {
                prefetch(&self.arcs, mate.first_arc as usize);
                self.attach_vertex(link.reversed(), root);
                self.attach_vertex(Link::along(link.to, node.mate, Side::Remove).reversed(), root);
                return self.scan(node.mate.to, Side::Add);
            }
        }
        self.attach(link.reversed(), root);
        self.scan_fallen();
    }

    #[inline(always)]
    fn enter(&mut self, leader: Vertex, up: Link<W>, root: Vertex) {
        self.forest.places[leader] = Place { up, root, visited: false };
        let listed = !self.alone && up.edge != NO_EDGE;
        let entry = self.forest.entries.len() as u32;
        let sibling = if listed { self.forest.youngest[up.to].replace(entry) } else { None };
        self.forest.entries.push(Entry { child: up.from, sibling });
    }

    #[inline(always)]
    fn attach_vertex(&mut self, up: Link<W>, root: Vertex) {
        self.enter(up.from, up, root);
        let rate = up.side.signed(1);
        self.nodes[up.from].set_rates([rate, -rate], self.queue.now());
    }

    /// Puts the vertex or outermost blossom at `up.from` in the tree of `root`, below `up.to`.
    pub(super) fn attach(&mut self, up: Link<W>, root: Vertex) {
        if !self.nodes[up.from].has(flag::IN_BLOSSOM) {
            self.attach_vertex(up, root);
            return self.note_fall(Span::of(up.from), Side::BOTH.map(|side| side != up.side));
        }
        self.enter(self.nodes[up.from].leader, up, root);
        let outer = self.is_base(up);
        self.set_rate(up.from, if outer { -1 } else { 1 });
        if !outer {
            let id = self.outermost(up.from);
            let blossom = &self.nesting.blossoms[id];
            let (expiry, base) = (blossom.price_x2, blossom.base);
            self.enqueue(expiry, Event::Expand(id));
            self.note_fall(Span::of(base.from), Side::BOTH.map(|side| side == base.side));
        }
    }

    /// Takes the vertex or outermost blossom at `top` out of its tree, with all that hangs below it.
    pub(super) fn dissolve(&mut self, top: Vertex) {
        if self.alone {
            return self.clear_forest();
        }
        self.forest.tree_count -= usize::from(self.place(top).up.edge == NO_EDGE);
        self.clear_shelf();
        self.forest.to_dissolve.push(top);
        while let Some(v) = self.forest.to_dissolve.pop() {
            if self.in_tree(v) {
                let mut members = self.nesting.members(self.part_at(v));
                while let Some(member) = members.next(&self.nesting) {
                    let mut next = self.forest.youngest[member].take();
                    while let Some(Entry { child, sibling }) =
                        next.map(|entry| self.forest.entries[entry as usize])
                    {
                        if self.place(child).up.to == member {
                            self.forest.to_dissolve.push(child);
                        }
                        next = sibling;
                    }
                }
                self.release(v);
            }
        }
    }

    #[inline]
    fn release(&mut self, v: Vertex) {
        self.set_rate(v, 0);
        if self.nodes[v].has(flag::IN_BLOSSOM) {
            self.open_unpriced(self.outermost(v));
        }
    }

    /// Dissolves every tree, and sets the clock back to 0.
    pub(super) fn clear_forest(&mut self) {
        if self.forest.tree_count > 0 {
            self.forest.tree_count = 0;
            for index in 0..self.forest.entries.len() {
                let v = self.forest.entries[index].child;
                let node = &mut self.nodes[v];
                if !node.has(flag::IN_BLOSSOM) {
                    node.set_rates([0; 2], self.queue.now());
                    self.overflowed |= !node.is_within_limit();
                } else if self.in_tree(v) {
                    self.release(v);
                }
            }
            if !self.alone {
                self.forest.youngest.items.fill(None);
            }
        }
        self.forest.entries.clear();
        self.clear_shelf();
        self.fallen.clear();
        self.forest.burden = 0;
        self.queue.reset(W::ZERO);
        (self.horizon, self.exit) = (W::MAX, None);
    }

    /// The leader of the lowest common ancestor of two vertices of one tree. Walks up from both in turn, so
    /// that it costs no more than the cycle that they close.
    pub(super) fn common_ancestor(&mut self, a: Vertex, b: Vertex) -> Vertex {
        let starts = [a, b].map(|v| self.nodes[v].leader);
        let [mut walker, mut waiting] = starts;
        while walker == self.ground || !self.forest.places[walker].visited {
            if walker != self.ground {
                self.forest.places[walker].visited = true;
                walker = self.nodes[self.forest.places[walker].up.to].leader;
            }
            (walker, waiting) = (waiting, walker);
        }
        for mut v in starts {
            while v != self.ground && std::mem::take(&mut self.forest.places[v].visited) {
                v = self.nodes[self.forest.places[v].up.to].leader;
            }
        }
        walker
    }
}
