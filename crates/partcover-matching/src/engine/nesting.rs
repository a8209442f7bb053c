//! How blossoms nest: forming one from a cycle, and opening it again.

use std::iter;

use super::Engine;
use super::graph::{Link, Side, flag};
use super::int::Int;
use super::table::{BlossomId, Table, Vertex};

#[derive(Clone, Copy)]
pub(super) enum Part {
    Vertex(Vertex),
    Blossom(BlossomId),
}

/// A part of a blossom, and the link from it to the next part on the cycle.
#[derive(Clone, Copy)]
pub(super) struct Child<W> {
    pub part: Part,
    pub link: Link<W>,
}

/// A position on a blossom's cycle.
#[derive(Clone, Copy, Default)]
pub(super) struct Slot {
    pub blossom: BlossomId,
    pub index: u32,
}

/// A cycle of tight links that can be passed from its base to any of its vertices, arriving on either side.
///
/// The two links at a vertex on the cycle differ in side, and one of the two at a blossom is its base. The
/// base child is the exception. As a vertex it has two links of the side opposite to `base`, and as a blossom
/// it shares `base`. One vertex with a loop is a cycle too.
pub(super) struct Blossom<W> {
    /// Empty while the record is unused.
    pub children: Vec<Child<W>>,
    pub base_child: usize,
    /// The link that leads out of the blossom and would put its edge back on its bound.
    pub base: Link<W>,
    /// The price at time 0. At time `t` it is `rate · t` more.
    pub price_x2: W,
    pub rate: i8,
    pub slot: Option<Slot>,
    span: Span,
}

/// The vertices of a part, as a stretch of the list through [`Member::next`].
#[derive(Clone, Copy)]
pub(super) struct Span {
    pub first: Vertex,
    last: Vertex,
    pub size: u32,
    /// The leader of its largest child. Only the smaller ones change leader, so a vertex does that O(log n)
    /// times on the way into or out of any nest.
    leader: Vertex,
}

/// What is kept of a vertex while it is in a blossom.
#[derive(Clone, Copy, Default)]
pub(super) struct Member {
    pub slot: Slot,
    next: Vertex,
    /// For a leader: its outermost blossom.
    leads: BlossomId,
    /// For a shelved vertex: its position there.
    pub shelved_at: u32,
}

pub(super) struct Nesting<W> {
    pub blossoms: Table<BlossomId, Blossom<W>>,
    pub vertices: Table<Vertex, Member>,
    unused: Vec<BlossomId>,
    /// Spent lists of children, kept for their memory.
    spare_lists: Vec<Vec<Child<W>>>,
    /// The stack of [`Engine::open_unpriced`]. Blossoms nest too deeply for recursion.
    to_open: Vec<BlossomId>,
    /// The stack of [`Engine::rebase`].
    pub to_rebase: Vec<(BlossomId, Link<W>)>,
}

impl Span {
    #[inline]
    pub(super) fn of(v: Vertex) -> Self {
        Self { first: v, last: v, size: 1, leader: v }
    }

    /// Takes the first vertex off the span. It is no `Iterator`, so that the engine can change in between.
    #[inline]
    pub(super) fn next<W>(&mut self, nesting: &Nesting<W>) -> Option<Vertex> {
        self.size = self.size.checked_sub(1)?;
        let first = self.first;
        if self.size > 0 {
            self.first = nesting.vertices[first].next;
        }
        Some(first)
    }
}

impl<W: Int> Blossom<W> {
    pub(super) fn set_rate(&mut self, rate: i8, now: W) {
        self.price_x2 += W::from(self.rate - rate) * now;
        self.rate = rate;
    }

    /// Whether a path that enters child `index` from outside goes on to the base in the order of the cycle.
    /// `inner_base` is that child's base, if it is a blossom.
    pub(super) fn leaves_forward(&self, index: usize, entering: Side, inner_base: Option<Link<W>>) -> bool {
        let onward = self.children[index].link;
        inner_base.map_or(onward.side != entering, |base| base.is(onward))
    }

    /// One step round the cycle from child `index`: where the link is stored, the link, and the next child.
    pub(super) fn step(&self, index: usize, forward: bool) -> (usize, Link<W>, usize) {
        let last = self.children.len() - 1;
        if forward {
            (index, self.children[index].link, if index == last { 0 } else { index + 1 })
        } else {
            let previous = index.checked_sub(1).unwrap_or(last);
            (previous, self.children[previous].link.reversed(), previous)
        }
    }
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
}

impl<W: Int> Engine<'_, W> {
    /// The outermost blossom around a vertex that is in one.
    #[inline]
    pub(super) fn outermost(&self, v: Vertex) -> BlossomId {
        self.nesting.vertices[self.nodes[v].leader].leads
    }

    pub(super) fn part_at(&self, v: Vertex) -> Part {
        if self.nodes[v].has(flag::IN_BLOSSOM) { Part::Blossom(self.outermost(v)) } else { Part::Vertex(v) }
    }

    /// Makes a blossom of price 0 from outermost parts. The first holds the base.
    pub(super) fn form(&mut self, children: Vec<Child<W>>, base: Link<W>) -> BlossomId {
        self.work.blossoms += 1;
        let spans = children.iter().map(|child| self.nesting.members(child.part));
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
        let id = match self.nesting.unused.pop() {
            Some(id) => {
                self.nesting.blossoms[id] = blossom;
                id
            }
            None => self.nesting.blossoms.push(blossom),
        };
        let mut span = span;
        for (index, child) in (0..).zip(&children) {
            let slot = Slot { blossom: id, index };
            match child.part {
                Part::Vertex(v) => {
                    self.nesting.vertices[v].slot = slot;
                    self.nodes[v].set(flag::IN_BLOSSOM, true);
                }
                Part::Blossom(inner) => {
                    let inner = &mut self.nesting.blossoms[inner];
                    inner.slot = Some(slot);
                    inner.set_rate(0, self.queue.now());
                    self.nodes[inner.base.from].set(flag::BASE, false);
                }
            }
            let added = self.nesting.members(child.part);
            self.follow_leader(added, span.leader);
            if index == 0 {
                span.first = added.first;
            } else {
                self.nesting.vertices[span.last].next = added.first;
            }
            span.last = added.last;
            span.size += added.size;
        }
        self.nesting.vertices[span.leader].leads = id;
        self.nodes[base.from].set(flag::BASE, true);
        self.nesting.blossoms[id].span = span;
        self.nesting.blossoms[id].children = children;
        id
    }

    /// Puts an outermost part under another leader, which moves at the same rates.
    fn follow_leader(&mut self, part: Span, leader: Vertex) {
        if part.leader != leader {
            let own = std::mem::replace(&mut self.nodes[part.leader].potential, [W::ZERO; 2]);
            let shift = [0, 1].map(|side| own[side] - self.nodes[leader].potential[side]);
            self.shift_offsets(part, shift, leader);
        }
    }

    /// Puts a child of an outermost blossom back under its own leader.
    fn restore_leader(&mut self, child: Span) {
        if self.nodes[child.leader].leader != child.leader {
            let motion = self.motion(child.leader);
            self.shift_offsets(child, self.nodes[child.leader].potential.map(|offset| -offset), child.leader);
            let node = &mut self.nodes[child.leader];
            (node.potential, node.rate) = (motion.potential, motion.rate);
        }
    }

    fn shift_offsets(&mut self, mut vertices: Span, shift: [W; 2], leader: Vertex) {
        while let Some(v) = vertices.next(&self.nesting) {
            let node = &mut self.nodes[v];
            node.leader = leader;
            node.potential = [0, 1].map(|side| node.potential[side] + shift[side]);
            self.overflowed |= !node.is_within_limit();
        }
    }

    /// Makes the children of an outermost blossom outermost themselves, and returns them.
    pub(super) fn open(&mut self, id: BlossomId) -> Vec<Child<W>> {
        self.work.expansions += 1;
        let blossom = &mut self.nesting.blossoms[id];
        let children = std::mem::take(&mut blossom.children);
        blossom.rate = 0;
        self.nodes[blossom.base.from].set(flag::BASE, false);
        self.nesting.unused.push(id);
        for child in &children {
            let span = self.nesting.members(child.part);
            self.restore_leader(span);
            match child.part {
                Part::Vertex(v) => self.nodes[v].set(flag::IN_BLOSSOM, false),
                Part::Blossom(inner) => {
                    self.nesting.vertices[span.leader].leads = inner;
                    let inner = &mut self.nesting.blossoms[inner];
                    inner.slot = None;
                    self.nodes[inner.base.from].set(flag::BASE, true);
                }
            }
        }
        children
    }

    /// Opens an outermost blossom outside the trees, and then its children, for as long as they have no price.
    pub(super) fn open_unpriced(&mut self, id: BlossomId) {
        self.nesting.to_open.push(id);
        while let Some(id) = self.nesting.to_open.pop() {
            if self.nesting.blossoms[id].price_x2 == W::ZERO {
                let children = self.open(id);
                for child in &children {
                    if let Part::Blossom(inner) = child.part {
                        self.nesting.to_open.push(inner);
                    }
                }
                self.nesting.recycle(children);
            }
        }
    }
}
