//! The cycles of all blossoms, in one block of memory.

use std::ops::{Index, IndexMut};

use super::link::{Link, Side};
use super::table::{BlossomId, Vertex};
use crate::int::Int;
use crate::memory::large_room;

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

/// Where the children of one blossom are stored.
#[derive(Clone, Copy, Default)]
pub(super) struct Cycle {
    start: usize,
    pub len: usize,
}

/// A cycle takes a power of two of places, so that those it frees suit many others.
pub(super) struct Cycles<W> {
    children: Vec<Child<W>>,
    /// By the logarithm of their length, the starts of the free stretches.
    free: [Vec<usize>; 33],
}

impl<W: Int> Cycles<W> {
    pub(super) fn new(vertex_count: usize) -> Self {
        Self { children: large_room(3 * vertex_count), free: [const { Vec::new() }; 33] }
    }

    pub(super) fn store(&mut self, children: &[Child<W>]) -> Cycle {
        let (len, room) = (children.len(), children.len().next_power_of_two());
        if let Some(start) = self.free[room.ilog2() as usize].pop() {
            self.children[start..start + len].copy_from_slice(children);
            return Cycle { start, len };
        }
        let start = self.children.len();
        self.children.extend_from_slice(children);
        self.children.resize(start + room, children[0]);
        Cycle { start, len }
    }

    pub(super) fn free(&mut self, cycle: Cycle) {
        self.free[cycle.len.next_power_of_two().ilog2() as usize].push(cycle.start);
    }

    /// Whether a path that enters child `index` from outside goes on to the base in the order of the cycle.
    /// `inner_base` is that child's base, if it is a blossom.
    pub(super) fn leaves_forward(
        &self,
        cycle: Cycle,
        index: usize,
        entering: Side,
        inner_base: Option<Link<W>>,
    ) -> bool {
        let onward = self[cycle][index].link;
        inner_base.map_or(onward.side != entering, |base| base.is(onward))
    }

    /// One step round the cycle from child `index`.
    #[inline]
    pub(super) fn step(&self, cycle: Cycle, index: usize, forward: bool) -> Step<W> {
        let last = cycle.len - 1;
        if forward {
            Step {
                link: self[cycle][index].link,
                stored_at: index,
                next: if index == last { 0 } else { index + 1 },
            }
        } else {
            let previous = index.checked_sub(1).unwrap_or(last);
            Step { link: self[cycle][previous].link.reversed(), stored_at: previous, next: previous }
        }
    }
}

pub(super) struct Step<W> {
    /// In the direction of the step.
    pub link: Link<W>,
    /// The child that holds the link.
    pub stored_at: usize,
    /// The child that it leads to.
    pub next: usize,
}

impl<W> Index<Cycle> for Cycles<W> {
    type Output = [Child<W>];

    #[inline]
    fn index(&self, Cycle { start, len }: Cycle) -> &[Child<W>] {
        &self.children[start..start + len]
    }
}

impl<W> IndexMut<Cycle> for Cycles<W> {
    #[inline]
    fn index_mut(&mut self, Cycle { start, len }: Cycle) -> &mut [Child<W>] {
        &mut self.children[start..start + len]
    }
}
