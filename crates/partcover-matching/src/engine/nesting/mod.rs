//! How blossoms nest: forming one from a cycle, passing a path through it, and opening it again.

mod fusion;

use super::blossom::{Blossom, Slot, Span};
use super::cycles::{Child, Cycle, Cycles, Part, Step};
use super::graph::Graph;
use super::link::{Link, NO_EDGE, SPARE, Side};
use super::node::{Holds, flag};
use super::table::{BlossomId, Table, Vertex};
use crate::int::Int;

/// What is kept of a vertex while it is in a blossom.
#[derive(Clone, Copy, Default)]
pub(super) struct Member {
    pub slot: Slot,
    next: Vertex,
    /// For a leader: its outermost blossom.
    pub leads: BlossomId,
}

pub(super) struct Nesting<W> {
    pub blossoms: Table<BlossomId, Vec<Blossom<W>>>,
    pub vertices: Table<Vertex, Vec<Member>>,
    pub cycles: Cycles<W>,
    unused: Vec<BlossomId>,
    /// The stack of [`Nesting::open_unpriced`]. Blossoms nest too deeply for recursion.
    to_open: Vec<BlossomId>,
    /// The stack of [`Nesting::rebase`].
    to_rebase: Vec<(BlossomId, Link<W>)>,
    /// Whether a triangle stays a blossom even without a price. With geometry, most would soon form again.
    pub keeps_triangles: bool,
    /// How many blossoms were formed, and taken apart.
    pub formed: u64,
    pub opened: u64,
}

impl<W: Int> Nesting<W> {
    /// With no blossom. The ground counts as a node, and `room` nodes will fit without moving the tables.
    pub(super) fn new(node_count: usize, room: usize) -> Self {
        let mut members = Vec::with_capacity(room);
        members.resize(node_count, Member::default());
        Self {
            blossoms: Table::new(Vec::with_capacity(room / 2)),
            vertices: Table::new(members),
            unused: Vec::new(),
            cycles: Cycles::new(room),
            to_open: Vec::new(),
            to_rebase: Vec::new(),
            keeps_triangles: false,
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

    /// The outermost blossoms.
    pub(super) fn tops(&self, graph: &Graph<'_, W>) -> impl Iterator<Item = BlossomId> {
        graph.vertices().filter(|&v| graph.nodes[v].holds != Holds::Nothing).map(|v| self.outermost(graph, v))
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
    #[inline(always)]
    pub(super) fn is_base(&self, graph: &Graph<'_, W>, link: Link<W>) -> bool {
        let node = &graph.nodes[link.from];
        if node.holds == Holds::Other {
            return self.blossoms[self.outermost(graph, link.from)].base.is(link);
        }
        let is_mate = (link.side == Side::Remove) & (link.edge == node.mate.edge);
        (node.holds == Holds::Mate) & is_mate | (node.holds == Holds::Deficit) & (link.edge == NO_EDGE)
    }

    /// Notes in the vertices the base of a blossom that has become outermost, or has got a new one.
    fn show_base(&self, graph: &mut Graph<'_, W>, id: BlossomId) {
        let Blossom { base, span, .. } = self.blossoms[id];
        let node = &mut graph.nodes[base.from];
        node.holds = match base.edge {
            NO_EDGE => Holds::Deficit,
            edge if edge != SPARE && base.side == Side::Remove && node.has(flag::UNIT) => Holds::Mate,
            _ => Holds::Other,
        };
        graph.nodes[span.leader].set(flag::LEADS_DEFICIT, base.edge == NO_EDGE);
    }

    /// Undoes [`Nesting::show_base`].
    fn hide_base(&self, graph: &mut Graph<'_, W>, id: BlossomId) {
        let blossom = &self.blossoms[id];
        graph.nodes[blossom.base.from].holds = Holds::Nothing;
        graph.nodes[blossom.span.leader].set(flag::LEADS_DEFICIT, false);
    }

    /// Gives an outermost blossom another base at the same vertex and on the same side.
    pub(super) fn replace_base(&mut self, graph: &mut Graph<'_, W>, id: BlossomId, base: Link<W>) {
        self.blossoms[id].base = base;
        self.show_base(graph, id);
    }

    /// Gives both sides of the vertex or outermost blossom at `v` one rate. Returns the rates that it replaces.
    #[inline(always)]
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
        children: &[Child<W>],
        base: Link<W>,
        now: W,
    ) -> BlossomId {
        self.formed += 1;
        let spans = children.iter().map(|child| self.members(child.part));
        let largest = spans.max_by_key(|span| span.size).expect("a cycle has a part");
        let span = Span { size: 0, ..largest };
        let blossom = Blossom {
            cycle: self.cycles.store(children),
            base_child: 0,
            base,
            price_x2: W::ZERO,
            rate: 0,
            slot: Slot::default(),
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
        for (index, child) in (0..).zip(children) {
            let slot = Slot { blossom: id, index };
            match child.part {
                Part::Vertex(v) => {
                    self.vertices[v].slot = slot;
                    graph.nodes[v].set(flag::IN_BLOSSOM, true);
                }
                Part::Blossom(inner) => {
                    self.hide_base(graph, inner);
                    let inner = &mut self.blossoms[inner];
                    inner.slot = slot;
                    inner.set_rate(0, now);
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
        self.blossoms[id].span = span;
        self.show_base(graph, id);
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

    /// Puts a part of an outermost blossom back under its own leader.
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

    /// Makes the children of an outermost blossom outermost themselves. The caller frees their cycle.
    pub(super) fn open(&mut self, graph: &mut Graph<'_, W>, id: BlossomId) -> Cycle {
        self.hide_base(graph, id);
        let cycle = self.retire(id);
        (0..cycle.len()).for_each(|index| self.make_outermost(graph, self.cycles[cycle][index].part));
        cycle
    }

    /// Opens an outermost blossom outside the trees, and then its children, for as long as they have no price.
    /// Only the parts that remain change their leader, so no vertex does that twice.
    pub(super) fn open_unpriced(&mut self, graph: &mut Graph<'_, W>, id: BlossomId) {
        if !self.is_worth_opening(id) {
            return;
        }
        self.hide_base(graph, id);
        self.to_open.push(id);
        while let Some(id) = self.to_open.pop() {
            let cycle = self.retire(id);
            for index in 0..cycle.len() {
                match self.cycles[cycle][index].part {
                    Part::Blossom(inner) if self.is_worth_opening(inner) => self.to_open.push(inner),
                    part => self.make_outermost(graph, part),
                }
            }
            self.cycles.free(cycle);
        }
    }

    #[inline]
    fn is_worth_opening(&self, id: BlossomId) -> bool {
        let blossom = &self.blossoms[id];
        blossom.price_x2 == W::ZERO && !(self.keeps_triangles && blossom.span.size == 3)
    }

    /// Frees the record of a blossom, and returns its cycle.
    fn retire(&mut self, id: BlossomId) -> Cycle {
        self.opened += 1;
        self.unused.push(id);
        self.blossoms[id].rate = 0;
        std::mem::take(&mut self.blossoms[id].cycle)
    }

    /// For a part around which no blossom is left.
    fn make_outermost(&mut self, graph: &mut Graph<'_, W>, part: Part) {
        let span = self.members(part);
        self.restore_leader(graph, span);
        match part {
            Part::Vertex(v) => graph.nodes[v].set(flag::IN_BLOSSOM, false),
            Part::Blossom(id) => {
                self.vertices[span.leader].leads = id;
                self.show_base(graph, id);
            }
        }
    }

    /// Flips the path between the base of an outermost blossom and `link`, which leaves it. The caller flips
    /// `link` and the old base, and the flipped `link` is the new base.
    pub(super) fn rebase(&mut self, graph: &mut Graph<'_, W>, link: Link<W>) {
        let outermost = self.outermost(graph, link.from);
        self.hide_base(graph, outermost);
        self.to_rebase.push((outermost, link));
        while let Some((top, link)) = self.to_rebase.pop() {
            let mut slot = self.vertices[link.from].slot;
            let mut inner_base = None;
            loop {
                self.flip_to_base(graph, slot.blossom, slot.index as usize, link, inner_base);
                let blossom = &mut self.blossoms[slot.blossom];
                inner_base = Some(std::mem::replace(&mut blossom.base, link.flipped()));
                if slot.blossom == top {
                    break;
                }
                slot = blossom.slot;
            }
        }
        self.show_base(graph, outermost);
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
        let (cycle, goal) =
            (blossom.cycle, std::mem::replace(&mut blossom.base_child, entry as u32) as usize);
        // At the base vertex, a link of the base's own side has to go round the whole cycle.
        if entry == goal {
            if inner_base.is_some() || link.side != blossom.base.side {
                return;
            }
            cov_mark::hit!(path_rounds_whole_cycle);
        }
        let forward = self.cycles.leaves_forward(cycle, entry, link.side, inner_base);
        let mut index = entry;
        loop {
            let Step { link: arriving, stored_at, next } = self.cycles.step(cycle, index, forward);
            self.cycles[cycle][stored_at].link.side = arriving.side.opposite();
            index = next;
            if let Part::Blossom(inner) = self.cycles[cycle][index].part {
                cov_mark::hit!(path_passes_nested_blossom);
                let (back, onward) = (arriving.reversed(), self.cycles.step(cycle, index, forward).link);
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
