//! The record that searches read most: a vertex, with its potentials and its mate.

use super::link::{Arc, NO_EDGE, Side};
use super::table::Vertex;
use crate::int::Int;

/// Bits of [`Node::flags`].
pub(super) mod flag {
    /// The vertex takes one edge at most, and `mate` is the only record of it.
    pub(crate) const UNIT: u8 = 1;
    pub(crate) const IN_BLOSSOM: u8 = 1 << 1;
    /// The vertex leads an outermost blossom that has a deficit.
    pub(crate) const LEADS_DEFICIT: u8 = 1 << 2;
    /// Its deficit is not zero.
    pub(crate) const UNBALANCED: u8 = 1 << 3;
    /// A hub whose price is held: any path may end here, whatever that does to its deficit.
    pub(crate) const ABSORBS: u8 = 1 << 4;
    /// By side: its spare degree can grow, and can shrink.
    pub(crate) const SPARE: [u8; 2] = [1 << 5, 1 << 6];
    /// Links into the vertex are noted on the [shelf](crate::engine::shelf).
    pub(crate) const SHELVED: u8 = 1 << 7;
}

/// What a vertex holds of the base of its outermost blossom. The common kinds spare a look at the blossom.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Holds {
    Nothing,
    /// The base has [`NO_EDGE`].
    Deficit,
    /// The base removes a unit vertex's edge.
    Mate,
    Other,
}

/// The potentials of a vertex as time passes.
#[derive(Clone, Copy)]
pub(super) struct Motion<W> {
    /// By side, the potential at time 0. At time `t` it is `rate · t` more.
    pub potential: [W; 2],
    /// By side: −1 if the search can leave the vertex that way, +1 if not, and 0 outside the trees.
    pub rate: [i8; 2],
}

impl<W: Int> Motion<W> {
    /// The potential and the rate that count for a link that ends here.
    #[inline]
    pub(super) fn at_end(self, side: Side, is_base: bool) -> (W, i8) {
        let (same, opposite) = (side as usize, side.opposite() as usize);
        if is_base {
            (-self.potential[opposite], -self.rate[opposite])
        } else {
            (self.potential[same], self.rate[same])
        }
    }
}

/// All that a scan needs of a vertex: half a cache line with `i32`.
#[derive(Clone, Copy, Debug)]
#[repr(align(32))]
pub(super) struct Node<W> {
    /// A leader's [`Motion::potential`]. Other vertices keep their offset from it, so that a whole blossom
    /// changes its rate in constant time.
    pub potential: [W; 2],
    /// A leader's [`Motion::rate`].
    pub rate: [i8; 2],
    pub flags: u8,
    pub holds: Holds,
    /// The vertex that stands for its outermost blossom, or itself.
    pub leader: Vertex,
    /// Where its arcs begin. They end where those of the next vertex begin.
    pub first_arc: u32,
    pub mate: Arc<W>,
}

impl<W: Int> Node<W> {
    #[inline]
    pub(super) fn has(&self, flags: u8) -> bool {
        self.flags & flags != 0
    }

    #[inline]
    pub(super) fn set(&mut self, flags: u8, on: bool) {
        self.flags = self.flags & !flags | if on { flags } else { 0 };
    }

    /// Whether some arc of the vertex may be a base on this side.
    #[inline]
    pub(super) fn may_hold(&self, side: Side) -> bool {
        self.holds == Holds::Other || self.holds == Holds::Mate && side == Side::Remove
    }

    #[inline]
    pub(super) fn motion(&self) -> Motion<W> {
        Motion { potential: self.potential, rate: self.rate }
    }

    #[inline]
    pub(super) fn is_within_limit(&self) -> bool {
        self.potential.iter().all(|potential| (-W::LIMIT..=W::LIMIT).contains(potential))
    }

    /// Changes the rates at time `now`, without a jump in the potentials.
    #[inline]
    pub(super) fn set_rates(&mut self, rate: [i8; 2], now: W) {
        self.potential[0] += now.times((self.rate[0] - rate[0]).into());
        self.potential[1] += now.times((self.rate[1] - rate[1]).into());
        self.rate = rate;
    }

    /// Whether a path that arrives at this vertex, outside the trees and the blossoms, ends here: in its
    /// deficit, or at a price of zero in its spare degree.
    #[inline]
    pub(super) fn ends_path(&self, arriving: Side) -> bool {
        self.has(flag::UNBALANCED | flag::ABSORBS)
            || self.has(flag::SPARE[arriving.opposite() as usize]) && self.potential[0] == W::ZERO
    }

    /// For a leader outside the trees: whether every path that can arrive ends here, so that it never joins one.
    #[inline]
    pub(super) fn ends_all_paths(&self) -> bool {
        if self.has(flag::IN_BLOSSOM) {
            return self.has(flag::LEADS_DEFICIT);
        }
        let unmatched_unit = self.has(flag::UNIT) && self.mate.edge == NO_EDGE;
        self.ends_path(Side::Add) && (unmatched_unit || self.ends_path(Side::Remove))
    }
}
