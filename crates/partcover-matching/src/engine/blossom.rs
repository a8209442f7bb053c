//! The record of one blossom, and the steps round its cycle.

use super::link::{Link, Side};
use super::table::{BlossomId, Vertex};
use crate::int::Int;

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
    pub span: Span,
}

/// The vertices of a part, as a stretch of a linked list of all vertices in blossoms.
#[derive(Clone, Copy)]
pub(super) struct Span {
    pub first: Vertex,
    pub last: Vertex,
    pub size: u32,
    /// The leader of its largest child. Only the smaller ones change leader, so a vertex does that O(log n)
    /// times on the way into or out of any nest.
    pub leader: Vertex,
}

impl Span {
    #[inline]
    pub(super) fn of(v: Vertex) -> Self {
        Self { first: v, last: v, size: 1, leader: v }
    }
}

impl<W: Int> Blossom<W> {
    pub(super) fn set_rate(&mut self, rate: i8, now: W) {
        self.price_x2 += now.times((self.rate - rate).into());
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
