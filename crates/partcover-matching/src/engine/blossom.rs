//! The record of one blossom.

use super::cycles::Cycle;
use super::link::Link;
use super::table::{BlossomId, Vertex};
use crate::int::Int;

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
///
/// With `i32` it is one cache line.
#[repr(align(64))]
pub(super) struct Blossom<W> {
    /// Empty while the record is unused.
    pub cycle: Cycle,
    pub base_child: u32,
    /// The link that leads out of the blossom and would put its edge back on its bound.
    pub base: Link<W>,
    /// The price at time 0. At time `t` it is `rate · t` more.
    pub price_x2: W,
    pub rate: i8,
    /// Its place in its parent. It means nothing for an outermost one.
    pub slot: Slot,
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
}
