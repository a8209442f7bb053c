//! The cycles of all blossoms, in one block of memory.

use std::ops::{Index, IndexMut, Range};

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

/// Where the children of one blossom are stored.
#[derive(Clone, Copy, Default)]
pub(super) struct Cycle {
    start: u32,
    len: u32,
}

impl Cycle {
    pub(super) fn len(self) -> usize {
        self.len as usize
    }

    fn range(self) -> Range<usize> {
        self.start as usize..self.start as usize + self.len()
    }
}

/// Cycles take few different numbers of places, so that those that one frees suit many others.
pub(super) struct Cycles<W> {
    children: Vec<Child<W>>,
    /// By [class], the starts of the free stretches.
    free: [Vec<u32>; CLASSES],
}

impl<W: Int> Cycles<W> {
    pub(super) fn new(vertex_count: usize) -> Self {
        Self { children: Vec::with_capacity(3 * vertex_count), free: [const { Vec::new() }; CLASSES] }
    }

    pub(super) fn store(&mut self, children: &[Child<W>]) -> Cycle {
        let (len, (class, room)) = (children.len() as u32, class(children.len()));
        if let Some(start) = self.free[class].pop() {
            self[Cycle { start, len }].copy_from_slice(children);
            return Cycle { start, len };
        }
        let start = self.children.len();
        self.children.extend_from_slice(children);
        self.children.resize(start + room, children[0]);
        Cycle { start: start.try_into().expect("the cycles take less than 100 GB"), len }
    }

    /// What [`Cycles::append`] would make of the other's cycles.
    pub(super) fn appended_numbers(&self) -> impl Fn(Cycle) -> Cycle + use<W> {
        let offset = self.children.len() as u32;
        move |cycle| Cycle { start: cycle.start + offset, ..cycle }
    }

    /// Adds the cycles of another nesting.
    pub(super) fn append(&mut self, other: &Self, renumbered: impl Fn(&Child<W>) -> Child<W>) {
        let offset = self.children.len() as u32;
        self.children.extend(other.children.iter().map(renumbered));
        assert!(u32::try_from(self.children.len()).is_ok(), "the cycles take less than 100 GB");
        for (free, more) in self.free.iter_mut().zip(&other.free) {
            free.extend(more.iter().map(|start| start + offset));
        }
    }

    pub(super) fn free(&mut self, cycle: Cycle) {
        self.free[class(cycle.len()).0].push(cycle.start);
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
        let last = cycle.len() - 1;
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

/// Short cycles, which are most, take no more places than they need.
const EXACT: usize = 8;
const CLASSES: usize = EXACT + u32::BITS as usize + 1;

/// The class of a cycle of this length, and how many places those of the class take.
fn class(len: usize) -> (usize, usize) {
    let room = len.next_power_of_two();
    if len <= EXACT { (len, len) } else { (EXACT + room.ilog2() as usize, room) }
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
    fn index(&self, cycle: Cycle) -> &[Child<W>] {
        &self.children[cycle.range()]
    }
}

impl<W> IndexMut<Cycle> for Cycles<W> {
    #[inline]
    fn index_mut(&mut self, cycle: Cycle) -> &mut [Child<W>] {
        &mut self.children[cycle.range()]
    }
}
