//! Keeps the peeling of a deep nest from taking quadratic time.
//!
//! When an inner blossom expands, a child that leaves the tree needs the first link into it that will become
//! tight. A scan finds that. But the child may be inner again a moment later and drop a grandchild, and so on
//! down the nest. So once large blossoms keep dropping out, their vertices are *indexed*: each remembers its
//! best incoming link, in a segment tree over the order of the nest. Every blossom of the nest is a range
//! there, whose best link takes O(log n) to find. This is the split-findmin problem of the literature on blossoms.
//! The links stay valid until a tree is next dissolved.

use super::blossom::Span;
use super::graph::Graph;
use super::link::Link;
use super::nesting::Nesting;
use super::node::flag;
use super::table::{Id, Vertex};
use crate::int::Int;
use crate::tuning;

struct Indexed<W> {
    vertex: Vertex,
    /// Its potentials when it was indexed. Those of one blossom move together, so these still rank its links.
    potential: [W; 2],
    best: Option<Link<W>>,
}

pub(super) struct FindMin<W> {
    indexed: Vec<Indexed<W>>,
    /// A bottom-up segment tree of the least `(key, position)`. Allocated at its first use.
    least: Vec<(W, u32)>,
    /// By vertex, its position while it is indexed. Allocated with the tree.
    positions: Vec<u32>,
    large_drops: u32,
}

impl<W: Int> FindMin<W> {
    const EMPTY: (W, u32) = (W::MAX, 0);

    pub(super) fn new() -> Self {
        Self { indexed: Vec::new(), least: Vec::new(), positions: Vec::new(), large_drops: 0 }
    }

    /// The leaf of a position, and its ancestors.
    fn path(&self, position: u32) -> impl Iterator<Item = usize> + use<W> {
        let leaf = self.least.len() / 2 + position as usize;
        std::iter::successors(Some(leaf), |&node| (node > 1).then_some(node / 2))
    }

    fn lower(&mut self, position: u32, key: W, link: Link<W>) {
        for (height, node) in self.path(position).enumerate() {
            if self.least[node].0 <= key {
                break;
            }
            self.least[node] = (key, position);
            if height == 0 {
                self.indexed[position as usize].best = Some(link);
            }
        }
    }

    /// The first link that will become tight into an indexed blossom.
    pub(super) fn best(&self, members: Span) -> Option<Link<W>> {
        let mut low = self.least.len() / 2 + self.positions[members.first.index()] as usize;
        let mut high = low + members.size as usize;
        let mut least = Self::EMPTY;
        while low < high {
            least = least.min(self.least[low]).min(self.least[high - 1]);
            (low, high) = (low.div_ceil(2), high / 2);
        }
        self.indexed[least.1 as usize].best.filter(|_| least != Self::EMPTY)
    }

    /// Notes a part that has dropped out of its tree, and indexes it if large ones keep doing so. The scan that
    /// its vertices are due for then fills in their links.
    pub(super) fn note_drop(&mut self, graph: &mut Graph<'_, W>, nesting: &Nesting<W>, mut members: Span) {
        if members.size < tuning::FINDMIN_BLOSSOM_SIZE {
            return;
        }
        self.large_drops += 1;
        if self.large_drops <= tuning::FINDMIN_PATIENCE {
            return;
        }
        self.least.resize(2 * graph.nodes.items.len(), Self::EMPTY);
        self.positions.resize(graph.nodes.items.len(), 0);
        while let Some(vertex) = nesting.pop(&mut members) {
            graph.nodes[vertex].set(flag::INDEXED, true);
            self.positions[vertex.index()] = self.indexed.len() as u32;
            self.indexed.push(Indexed { vertex, potential: graph.motion(vertex).potential, best: None });
        }
    }

    /// Notes a link, if it leads from a tree to an indexed vertex. A base needs no note: it is always scheduled.
    pub(super) fn offer(&mut self, graph: &Graph<'_, W>, nesting: &Nesting<W>, link: Link<W>) {
        let (from, to) = (&graph.nodes[link.from], &graph.nodes[link.to]);
        if !to.has(flag::INDEXED) || from.leader == to.leader || nesting.is_base(graph, link.reversed()) {
            return;
        }
        let (potential, rate) = graph.motion(link.from).at_end(link.side, nesting.is_base(graph, link));
        if rate < 0 && graph.room(link) > 0 {
            let position = self.positions[link.to.index()];
            let indexed = self.indexed[position as usize].potential[link.side as usize];
            self.lower(position, potential + indexed - link.side.signed(link.gain_x2), link);
        }
    }

    /// Empties the index. Its vertices outside the trees have only their best link queued, so they go to `scan`.
    #[inline]
    pub(super) fn clear(&mut self, graph: &mut Graph<'_, W>, mut scan: impl FnMut(Vertex)) {
        self.large_drops = 0;
        while let Some(Indexed { vertex, .. }) = self.indexed.pop() {
            for node in self.path(self.indexed.len() as u32) {
                if std::mem::replace(&mut self.least[node], Self::EMPTY) == Self::EMPTY {
                    break;
                }
            }
            graph.nodes[vertex].set(flag::INDEXED, false);
            if !graph.in_tree(vertex) {
                scan(vertex);
            }
        }
    }
}
