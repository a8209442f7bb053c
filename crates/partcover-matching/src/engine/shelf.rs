//! Keeps the peeling of a deep nest from taking quadratic time.
//!
//! When an inner blossom expands, a child that leaves the tree needs the first link into it that will become
//! tight. A scan finds that. But the child may be inner again a moment later and drop a grandchild, and so on
//! down the nest. So once large blossoms keep dropping out, their vertices are *shelved*: each remembers its
//! best incoming link, in a segment tree over the order of the nest. Every blossom of the nest is a range
//! there, whose best link takes O(log n) to find. The links stay valid until a tree is next dissolved.

use super::Engine;
use super::graph::{Link, flag};
use super::int::Int;
use super::nesting::{Part, Span};
use super::table::Vertex;

/// A smaller blossom is always scanned. It is too shallow to be scanned often.
const LARGE: u32 = 64;
/// How many large blossoms are scanned before the shelf comes into use.
const PATIENCE: u32 = 4;

struct Shelved<W> {
    vertex: Vertex,
    /// Its potentials when it was shelved. Those of one blossom move together, so these still rank its links.
    potential: [W; 2],
    best: Option<Link<W>>,
}

pub(super) struct Shelf<W> {
    shelved: Vec<Shelved<W>>,
    /// A bottom-up segment tree of the least `(key, position)`. Allocated at its first use.
    least: Vec<(W, u32)>,
    large_drops: u32,
}

impl<W: Int> Shelf<W> {
    const EMPTY: (W, u32) = (W::MAX, 0);

    pub(super) fn new() -> Self {
        Self { shelved: Vec::new(), least: Vec::new(), large_drops: 0 }
    }

    /// The leaf of a position, and its ancestors.
    fn path(&self, position: u32) -> impl Iterator<Item = usize> + use<W> {
        let leaf = self.least.len() / 2 + position as usize;
        std::iter::successors(Some(leaf), |&node| (node > 1).then_some(node / 2))
    }

    fn offer(&mut self, position: u32, key: W, link: Link<W>) {
        for (height, node) in self.path(position).enumerate() {
            if self.least[node].0 <= key {
                break;
            }
            self.least[node] = (key, position);
            if height == 0 {
                self.shelved[position as usize].best = Some(link);
            }
        }
    }

    fn best(&self, first: u32, count: u32) -> Option<Link<W>> {
        let mut low = self.least.len() / 2 + first as usize;
        let mut high = low + count as usize;
        let mut least = Self::EMPTY;
        while low < high {
            least = least.min(self.least[low]).min(self.least[high - 1]);
            (low, high) = (low.div_ceil(2), high / 2);
        }
        self.shelved[least.1 as usize].best.filter(|_| least != Self::EMPTY)
    }
}

impl<W: Int> Engine<'_, W> {
    /// Takes the child at `v` of an expanded blossom out of its tree.
    pub(super) fn drop_out(&mut self, v: Vertex) {
        let part = self.part_at(v);
        let members = self.nesting.members(part);
        if let Part::Blossom(id) = part
            && self.nodes[v].has(flag::SHELVED)
        {
            self.set_rate_unscanned(v, 0);
            let best = self.shelf.best(self.nesting.vertices[members.first].shelved_at, members.size);
            best.into_iter().chain([self.nesting.blossoms[id].base]).for_each(|link| self.schedule(link));
            return;
        }
        self.set_rate(v, 0);
        if members.size >= LARGE {
            self.shelf.large_drops += 1;
            if self.shelf.large_drops > PATIENCE {
                self.shelve(members);
            }
        }
    }

    /// The scan that these vertices are due for fills in their links.
    fn shelve(&mut self, mut members: Span) {
        self.shelf.least.resize(2 * self.nodes.items.len(), Shelf::EMPTY);
        while let Some(vertex) = members.next(&self.nesting) {
            self.nodes[vertex].set(flag::SHELVED, true);
            self.nesting.vertices[vertex].shelved_at = self.shelf.shelved.len() as u32;
            self.shelf.shelved.push(Shelved { vertex, potential: self.motion(vertex).potential, best: None });
        }
    }

    /// Notes a link, if it leads from a tree to a shelved vertex. A base needs no note: it is always scheduled.
    pub(super) fn offer_to_shelf(&mut self, link: Link<W>) {
        let (from, to) = (&self.nodes[link.from], &self.nodes[link.to]);
        if !to.has(flag::SHELVED) || from.leader == to.leader || self.is_base(link.reversed()) {
            return;
        }
        let (potential, rate) = self.motion(link.from).at_end(link.side, self.is_base(link));
        if rate < 0 && self.room(link) > 0 {
            let position = self.nesting.vertices[link.to].shelved_at;
            let shelved = self.shelf.shelved[position as usize].potential[link.side as usize];
            self.shelf.offer(position, potential + shelved - link.side.signed(link.gain_x2), link);
        }
    }

    /// Empties the shelf. Its vertices outside the trees have only their best link queued, so they get a scan.
    #[inline]
    pub(super) fn clear_shelf(&mut self) {
        self.shelf.large_drops = 0;
        while let Some(Shelved { vertex, .. }) = self.shelf.shelved.pop() {
            for node in self.shelf.path(self.shelf.shelved.len() as u32) {
                if std::mem::replace(&mut self.shelf.least[node], Shelf::EMPTY) == Shelf::EMPTY {
                    break;
                }
            }
            self.nodes[vertex].set(flag::SHELVED, false);
            if !self.in_tree(vertex) {
                self.note_fall(Span::of(vertex), [true; 2]);
            }
        }
    }
}
