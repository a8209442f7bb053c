//! An entry of an adjacency list, and a step of an alternating path.

use super::table::Vertex;
use crate::int::Int;

/// The way in which a step of an alternating path changes its edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
// A whole word, so that a link that was just written can be copied without waiting for the store.
#[repr(u32)]
pub(super) enum Side {
    Add,
    Remove,
}

impl Side {
    pub(super) const BOTH: [Self; 2] = [Self::Add, Self::Remove];

    #[inline]
    pub(super) fn opposite(self) -> Self {
        if self == Self::Add { Self::Remove } else { Self::Add }
    }

    /// `value` for adding, and its negative for removing.
    #[inline]
    pub(super) fn signed<T: std::ops::Neg<Output = T>>(self, value: T) -> T {
        if self == Self::Add { value } else { -value }
    }
}

/// Stands for no edge at all. The parent of a root, and the base of a blossom with a deficit, have it.
pub(super) const NO_EDGE: u32 = u32::MAX;
/// Stands for a vertex's spare degree, which is an edge of gain 0 to the ground.
pub(super) const SPARE: u32 = u32::MAX - 1;

#[derive(Clone, Copy, Debug)]
pub(super) struct Arc<W> {
    pub to: Vertex,
    pub edge: u32,
    pub gain_x2: W,
}

/// One unit of an edge that a path can add or remove.
#[derive(Clone, Copy, Debug)]
pub(super) struct Link<W> {
    pub from: Vertex,
    pub to: Vertex,
    pub edge: u32,
    pub gain_x2: W,
    pub side: Side,
}

impl<W: Int> Link<W> {
    #[inline]
    pub(super) fn along(from: Vertex, Arc { to, edge, gain_x2 }: Arc<W>, side: Side) -> Self {
        Self { from, to, edge, gain_x2, side }
    }

    #[inline]
    pub(super) fn reversed(self) -> Self {
        Self { from: self.to, to: self.from, ..self }
    }

    /// The step that undoes this one.
    #[inline]
    pub(super) fn flipped(self) -> Self {
        Self { side: self.side.opposite(), ..self }
    }

    #[inline]
    pub(super) fn is(self, other: Self) -> bool {
        self.edge == other.edge && self.side == other.side && self.from == other.from
    }
}
