//! How blossoms nest: forming one from a cycle, passing a path through it, and opening it again.

use std::iter;

use super::blossom::{Blossom, Child, Part, Slot, Span};
use super::graph::Graph;
use super::link::{Link, NO_EDGE};
use super::node::flag;
use super::table::{BlossomId, Table, Vertex};
use crate::int::Int;

/// What is kept of a vertex while it is in a blossom.
#[derive(Clone, Copy, Default)]
pub(super) struct Member {
    pub slot: Slot,
    next: Vertex,
    /// For a leader: its outermost blossom.
    leads: BlossomId,
}

pub(super) struct Nesting<W> {
    pub blossoms: Table<BlossomId, Blossom<W>>,
    pub vertices: Table<Vertex, Member>,
    unused: Vec<BlossomId>,
    /// Spent lists of children, kept for their memory.
    spare_lists: Vec<Vec<Child<W>>>,
    /// The stack of [`Nesting::open_unpriced`]. Blossoms nest too deeply for recursion.
    to_open: Vec<BlossomId>,
    /// The stack of [`Nesting::rebase`].
    to_rebase: Vec<(BlossomId, Link<W>)>,
    /// How many blossoms were formed, and taken apart.
    pub formed: u64,
    pub opened: u64,
}

impl<W: Int> Nesting<W> {
    pub(super) fn new(vertex_count: usize) -> Self {
        Self {
            blossoms: Table::new(iter::empty()),
            vertices: Table::new(iter::repeat_n(Member::default(), vertex_count)),
            unused: Vec::new(),
            spare_lists: Vec::new(),
            to_open: Vec::new(),
            to_rebase: Vec::new(),
            formed: 0,
            opened: 0,
        }
    }

    pub(super) fn members(&self, part: Part) -> Span {
        match part {
            Part::Vertex(v) => Span::of(v),
            Part::Blossom(id) => self.blossoms[id].span,
        }
    }

    pub(super) fn empty_list(&mut self) -> Vec<Child<W>> {
        self.spare_lists.pop().unwrap_or_default()
    }

    pub(super) fn recycle(&mut self, mut children: Vec<Child<W>>) {
        children.clear();
        self.spare_lists.push(children);
    }

    /// Takes the first vertex off a span. This is no `Iterator`, so that the nesting can change in between.
    #[inline]
    pub(super) fn pop(&self, span: &mut Span) -> Option<Vertex> {
        span.size = span.size.checked_sub(1)?;
        let first = span.first;
        if span.size > 0 {
            span.first = self.vertices[first].next;
        }
        Some(first)
    }

    /// The outermost blossom around a vertex that is in one.
    #[inline]
    pub(super) fn outermost(&self, graph: &Graph<'_, W>, v: Vertex) -> BlossomId {
        self.vertices[graph.nodes[v].leader].leads
    }

    #[inline]
    pub(super) fn part_at(&self, graph: &Graph<'_, W>, v: Vertex) -> Part {
        if graph.nodes[v].has(flag::IN_BLOSSOM) {
            Part::Blossom(self.outermost(graph, v))
        } else {
            Part::Vertex(v)
        }
    }

    /// Whether the link is the base of the outermost blossom that it leaves.
    #[inline]
    pub(super) fn is_base(&self, graph: &Graph<'_, W>, link: Link<W>) -> bool {
        graph.nodes[link.from].has(flag::BASE)
            && self.blossoms[self.outermost(graph, link.from)].base.is(link)
    }

    /// Whether a path that arrives by `link` at a vertex outside the trees ends there.
    #[inline]
    pub(super) fn ends_path(&self, graph: &Graph<'_, W>, link: Link<W>) -> bool {
        let node = &graph.nodes[link.to];
        if node.has(flag::IN_BLOSSOM) {
            return self.blossoms[self.outermost(graph, link.to)].base.edge == NO_EDGE;
        }
        link.to == graph.ground || node.ends_path(link.side)
    }

    /// Gives both sides of the vertex or outermost blossom at `v` one rate. Returns the rates that it replaces.
    #[inline]
    pub(super) fn set_rate(&mut self, graph: &mut Graph<'_, W>, v: Vertex, rate: i8, now: W) -> [i8; 2] {
        let leader = graph.nodes[v].leader;
        if graph.nodes[v].has(flag::IN_BLOSSOM) {
            let id = self.outermost(graph, v);
            self.blossoms[id].set_rate(-rate, now);
        }
        let node = &mut graph.nodes[leader];
        let before = node.rate;
        node.set_rates([rate; 2], now);
        graph.overflowed |= rate == 0 && !node.is_within_limit();
        before
    }

    /// Makes a blossom of price 0 from outermost parts. The first holds the base.
    pub(super) fn form(
        &mut self,
        graph: &mut Graph<'_, W>,
        children: Vec<Child<W>>,
        base: Link<W>,
        now: W,
    ) -> BlossomId {
        self.formed += 1;
        let spans = children.iter().map(|child| self.members(child.part));
        let largest = spans.max_by_key(|span| span.size).expect("a cycle has a part");
        let span = Span { size: 0, ..largest };
        let blossom = Blossom {
            children: Vec::new(),
            base_child: 0,
            base,
            price_x2: W::ZERO,
            rate: 0,
            slot: None,
            span,
        };
        let id = match self.unused.pop() {
            Some(id) => {
                self.blossoms[id] = blossom;
                id
            }
            None => self.blossoms.push(blossom),
        };
        let mut span = span;
        for (index, child) in (0..).zip(&children) {
            let slot = Slot { blossom: id, index };
            match child.part {
                Part::Vertex(v) => {
                    self.vertices[v].slot = slot;
                    graph.nodes[v].set(flag::IN_BLOSSOM, true);
                }
                Part::Blossom(inner) => {
                    let inner = &mut self.blossoms[inner];
                    inner.slot = Some(slot);
                    inner.set_rate(0, now);
                    graph.nodes[inner.base.from].set(flag::BASE, false);
                }
            }
            let added = self.members(child.part);
            self.follow_leader(graph, added, span.leader);
            if index == 0 {
                span.first = added.first;
            } else {
                self.vertices[span.last].next = added.first;
            }
            span.last = added.last;
            span.size += added.size;
        }
        self.vertices[span.leader].leads = id;
        graph.nodes[base.from].set(flag::BASE, true);
        self.blossoms[id].span = span;
        self.blossoms[id].children = children;
        id
    }

    /// Puts an outermost part under another leader, which moves at the same rates.
    fn follow_leader(&self, graph: &mut Graph<'_, W>, part: Span, leader: Vertex) {
        if part.leader != leader {
            let own = std::mem::replace(&mut graph.nodes[part.leader].potential, [W::ZERO; 2]);
            let shift = [0, 1].map(|side| own[side] - graph.nodes[leader].potential[side]);
            self.shift_offsets(graph, part, shift, leader);
        }
    }

    /// Puts a child of an outermost blossom back under its own leader.
    fn restore_leader(&self, graph: &mut Graph<'_, W>, child: Span) {
        if graph.nodes[child.leader].leader != child.leader {
            let motion = graph.motion(child.leader);
            let shift = graph.nodes[child.leader].potential.map(|offset| -offset);
            self.shift_offsets(graph, child, shift, child.leader);
            let node = &mut graph.nodes[child.leader];
            (node.potential, node.rate) = (motion.potential, motion.rate);
        }
    }

    fn shift_offsets(&self, graph: &mut Graph<'_, W>, mut vertices: Span, shift: [W; 2], leader: Vertex) {
        while let Some(v) = self.pop(&mut vertices) {
            let node = &mut graph.nodes[v];
            node.leader = leader;
            node.potential = [0, 1].map(|side| node.potential[side] + shift[side]);
            graph.overflowed |= !node.is_within_limit();
        }
    }

    /// Makes the children of an outermost blossom outermost themselves, and returns them.
    pub(super) fn open(&mut self, graph: &mut Graph<'_, W>, id: BlossomId) -> Vec<Child<W>> {
        self.opened += 1;
        let blossom = &mut self.blossoms[id];
        let children = std::mem::take(&mut blossom.children);
        blossom.rate = 0;
        graph.nodes[blossom.base.from].set(flag::BASE, false);
        self.unused.push(id);
        for child in &children {
            let span = self.members(child.part);
            self.restore_leader(graph, span);
            match child.part {
                Part::Vertex(v) => graph.nodes[v].set(flag::IN_BLOSSOM, false),
                Part::Blossom(inner) => {
                    self.vertices[span.leader].leads = inner;
                    let inner = &mut self.blossoms[inner];
                    inner.slot = None;
                    graph.nodes[inner.base.from].set(flag::BASE, true);
                }
            }
        }
        children
    }

    /// Opens an outermost blossom outside the trees, and then its children, for as long as they have no price.
    pub(super) fn open_unpriced(&mut self, graph: &mut Graph<'_, W>, id: BlossomId) {
        self.to_open.push(id);
        while let Some(id) = self.to_open.pop() {
            if self.blossoms[id].price_x2 == W::ZERO {
                let children = self.open(graph, id);
                for child in &children {
                    if let Part::Blossom(inner) = child.part {
                        self.to_open.push(inner);
                    }
                }
                self.recycle(children);
            }
        }
    }

    /// Flips the path between the base of an outermost blossom and `link`, which leaves it. The caller flips
    /// `link` and the old base, and the flipped `link` is the new base.
    pub(super) fn rebase(&mut self, graph: &mut Graph<'_, W>, link: Link<W>) {
        let outermost = self.outermost(graph, link.from);
        graph.nodes[self.blossoms[outermost].base.from].set(flag::BASE, false);
        graph.nodes[link.from].set(flag::BASE, true);
        self.to_rebase.push((outermost, link));
        while let Some((top, link)) = self.to_rebase.pop() {
            let mut slot = self.vertices[link.from].slot;
            let mut inner_base = None;
            loop {
                self.flip_to_base(graph, slot.blossom, slot.index as usize, link, inner_base);
                let blossom = &mut self.blossoms[slot.blossom];
                inner_base = Some(std::mem::replace(&mut blossom.base, link.flipped()));
                match blossom.slot {
                    Some(outer) if slot.blossom != top => slot = outer,
                    _ => break,
                }
            }
        }
    }

    /// Flips one cycle's links from child `entry` to the base child, and notes the blossoms passed on the way.
    fn flip_to_base(
        &mut self,
        graph: &mut Graph<'_, W>,
        id: BlossomId,
        entry: usize,
        link: Link<W>,
        inner_base: Option<Link<W>>,
    ) {
        let blossom = &mut self.blossoms[id];
        let goal = std::mem::replace(&mut blossom.base_child, entry);
        // At the base vertex, a link of the base's own side has to go round the whole cycle.
        if entry == goal && (inner_base.is_some() || link.side != blossom.base.side) {
            return;
        }
        let forward = blossom.leaves_forward(entry, link.side, inner_base);
        let mut index = entry;
        loop {
            let blossom = &mut self.blossoms[id];
            let (stored, arriving, next) = blossom.step(index, forward);
            blossom.children[stored].link.side = arriving.side.opposite();
            index = next;
            if let Part::Blossom(inner) = blossom.children[index].part {
                let (back, onward) = (arriving.reversed(), blossom.step(index, forward).1);
                let through_base = index != goal && self.blossoms[inner].base.is(back);
                self.to_rebase.push((inner, if through_base { onward } else { back }));
            }
            graph.carry(arriving, 1);
            if index == goal {
                break;
            }
        }
    }
}
