//! The record that searches read most: a vertex, with its potentials and its mate.

use std::hint::select_unpredictable;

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
    /// The ground, or a hub whose price is held: any path may end here, whatever that does to its deficit.
    pub(crate) const ABSORBS: u8 = 1 << 4;
    /// By side: its spare degree can grow, and can shrink.
    pub(crate) const SPARE: [u8; 2] = [1 << 5, 1 << 6];
    /// Links into the vertex are noted for [findmin](crate::engine::findmin).
    pub(crate) const INDEXED: u8 = 1 << 7;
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
    #[inline(always)]
    pub(super) fn at_end(self, side: Side, is_base: bool) -> (W, i8) {
        let [add, remove] = [(self.potential[0], self.rate[0]), (self.potential[1], self.rate[1])];
        let (potential, rate) = select_unpredictable((side == Side::Add) != is_base, add, remove);
        select_unpredictable(is_base, (-potential, -rate), (potential, rate))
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
    /// A vertex with no edge, outside the trees and the blossoms.
    pub(super) fn new(v: Vertex, first_arc: u32, price_x2: W, flags: u8, ground: Vertex) -> Self {
        Self {
            potential: [price_x2, -price_x2],
            rate: [0; 2],
            flags,
            holds: Holds::Nothing,
            leader: v,
            first_arc,
            mate: Arc { to: ground, edge: NO_EDGE, gain_x2: W::ZERO },
        }
    }

    /// The record after the last vertex.
    pub(super) fn ground(ground: Vertex, arc_count: u32) -> Self {
        Self::new(ground, arc_count, W::ZERO, flag::ABSORBS, ground)
    }

    #[inline]
    pub(super) fn has(&self, flags: u8) -> bool {
        self.flags & flags != 0
    }

    #[inline]
    pub(super) fn set(&mut self, flags: u8, on: bool) {
        self.flags = self.flags & !flags | if on { flags } else { 0 };
    }

    /// Whether an arc of the vertex may be a base on this side, or must be noted for findmin.
    #[inline]
    pub(super) fn has_special_arcs(&self, side: Side) -> bool {
        self.has(flag::INDEXED)
            | (self.holds == Holds::Other)
            | (self.holds == Holds::Mate) & (side == Side::Remove)
    }

    /// Whether the vertex is balanced and not indexed, and lone or else matched through its blossom's base.
    #[inline(always)]
    pub(super) fn passes_paths_on(&self) -> bool {
        let stands_for_part = !self.has(flag::IN_BLOSSOM) | (self.holds == Holds::Mate);
        stands_for_part & !self.has(flag::UNBALANCED | flag::ABSORBS | flag::INDEXED)
    }

    /// Whether its one edge is the only way to leave its part by removing.
    #[inline(always)]
    pub(super) fn only_leads_to_mate(&self) -> bool {
        self.passes_paths_on() & self.has(flag::UNIT) & !self.has(flag::SPARE[Side::Remove as usize])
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

    /// For a leader: whether it is outside the trees and every path that can arrive ends here, so that it never
    /// joins one.
    #[inline]
    pub(super) fn ends_all_paths(&self) -> bool {
        let may_end =
            flag::LEADS_DEFICIT | flag::UNBALANCED | flag::ABSORBS | flag::SPARE[Side::Remove as usize];
        if !self.has(may_end) || self.rate[0] != 0 {
            return false;
        } else if self.has(flag::IN_BLOSSOM) {
            return self.has(flag::LEADS_DEFICIT);
        }
        let unmatched_unit = self.has(flag::UNIT) && self.mate.edge == NO_EDGE;
        self.ends_path(Side::Add) && (unmatched_unit || self.ends_path(Side::Remove))
    }
}
