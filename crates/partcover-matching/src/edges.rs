//! An edge, and the two ways in which a problem can hold its edges.

use std::fmt;
use std::ops::Range;
use std::panic::RefUnwindSafe;

use crate::tuning;

/// An undirected edge. Its id is its position in the list given to [`Problem::new`](crate::Problem::new).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Edge<W = i64> {
    /// One end.
    pub u: u32,
    /// The other end. A loop has `u == v`, and takes two units of that vertex's degree.
    pub v: u32,
    /// What each use of the edge adds to the objective.
    pub weight: W,
}

impl<W> Edge<W> {
    /// The edge between `u` and `v`.
    pub const fn new(u: u32, v: u32, weight: W) -> Self {
        Self { u, v, weight }
    }
}

#[derive(Clone, Copy)]
pub(crate) enum Edges<'a, W> {
    Listed(&'a [Edge<W>]),
    /// How many there are, and where they come from.
    Computed(usize, &'a (dyn Source<W> + Sync + RefUnwindSafe)),
}

/// A function from ids to edges. It is asked for many at a time, so that its call can be inlined.
pub(crate) trait Source<W> {
    fn get(&self, id: u32) -> Edge<W>;
    fn append(&self, ids: Range<u32>, edges: &mut Vec<Edge<W>>);
}

impl<W, F: Fn(u32) -> Edge<W>> Source<W> for F {
    fn get(&self, id: u32) -> Edge<W> {
        self(id)
    }

    fn append(&self, ids: Range<u32>, edges: &mut Vec<Edge<W>>) {
        edges.extend(ids.map(self));
    }
}

impl<W: Copy> Edges<'_, W> {
    pub(crate) fn len(&self) -> usize {
        match *self {
            Self::Listed(edges) => edges.len(),
            Self::Computed(count, _) => count,
        }
    }

    #[inline]
    pub(crate) fn get(&self, id: u32) -> Option<Edge<W>> {
        match *self {
            Self::Listed(edges) => edges.get(id as usize).copied(),
            Self::Computed(count, source) => ((id as usize) < count).then(|| source.get(id)),
        }
    }

    /// The edge of an id that is known to be valid.
    #[inline]
    pub(crate) fn at(&self, id: u32) -> Edge<W> {
        self.get(id).expect("the id is of an edge")
    }

    pub(crate) fn ids(&self) -> Range<u32> {
        0..self.len() as u32
    }

    /// Visits some of the edges in order of id, up to the first error.
    #[inline]
    pub(crate) fn try_for_each_in<E>(
        &self,
        ids: Range<u32>,
        mut visit: impl FnMut(u32, &Edge<W>) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut buffer = Vec::new();
        for first in ids.clone().step_by(tuning::BATCH as usize) {
            let end = ids.end.min(first + tuning::BATCH);
            let batch = match *self {
                Self::Listed(edges) => &edges[first as usize..end as usize],
                Self::Computed(_, source) => {
                    buffer.clear();
                    source.append(first..end, &mut buffer);
                    &buffer
                }
            };
            for (id, edge) in (first..).zip(batch) {
                visit(id, edge)?;
            }
        }
        Ok(())
    }

    #[inline]
    pub(crate) fn try_for_each<E>(&self, visit: impl FnMut(u32, &Edge<W>) -> Result<(), E>) -> Result<(), E> {
        self.try_for_each_in(self.ids(), visit)
    }

    #[inline]
    pub(crate) fn for_each_in(&self, ids: Range<u32>, mut visit: impl FnMut(u32, &Edge<W>)) {
        let Ok(()) = self.try_for_each_in(ids, |id, edge| {
            visit(id, edge);
            Ok::<(), std::convert::Infallible>(())
        });
    }

    #[inline]
    pub(crate) fn for_each(&self, visit: impl FnMut(u32, &Edge<W>)) {
        self.for_each_in(self.ids(), visit);
    }
}

impl<W: fmt::Debug> fmt::Debug for Edges<'_, W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Listed(edges) => edges.fmt(f),
            Self::Computed(count, _) => write!(f, "[{count} computed edges]"),
        }
    }
}
