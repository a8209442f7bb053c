//! Sorts a list of edges into the arcs of each vertex.

use super::link::Arc;
use super::table::Vertex;
use crate::gains::EdgeList;
use crate::int::Int;
use crate::parallel::tabulate;

pub(crate) struct Adjacency<W> {
    /// Where the arcs of each vertex begin, and then where the last end.
    pub(super) first_arcs: Vec<u32>,
    /// Those of one vertex are in the order of the list. A loop has two.
    pub(super) arcs: Vec<Arc<W>>,
}

impl<W: Int> Adjacency<W> {
    pub(crate) fn new(vertex_count: usize, edges: &impl EdgeList<W>) -> Self {
        // Entry `v + 1` counts the arcs of `v`, then is where its next one goes, and so ends as `v + 1`'s start.
        let mut first_arcs = tabulate(vertex_count + 1, |_| 0u32);
        let cursors = &mut first_arcs[1..];
        edges.for_each(|_, edge| {
            cursors[edge.u as usize] += 1;
            cursors[edge.v as usize] += 1;
        });
        let mut total = 0;
        for cursor in &mut *cursors {
            total += std::mem::replace(cursor, total);
        }
        let mut arcs = tabulate(total as usize, |_| Arc { to: Vertex(0), edge: 0, gain_x2: W::ZERO });
        edges.for_each(|id, edge| {
            for (from, to) in [(edge.u, edge.v), (edge.v, edge.u)] {
                let cursor = &mut cursors[from as usize];
                arcs[*cursor as usize] = Arc { to: Vertex(to), edge: id, gain_x2: edge.weight };
                *cursor += 1;
            }
        });
        Self { first_arcs, arcs }
    }

    /// The lists of no vertex, with room for as many as `other` has.
    pub(super) fn with_room_for(other: &Self) -> Self {
        let mut first_arcs = Vec::with_capacity(other.first_arcs.len());
        first_arcs.push(0);
        Self { first_arcs, arcs: Vec::with_capacity(other.arcs.len()) }
    }

    /// The doubled gains of some of the arcs, in rising order.
    pub(super) fn sample_of_gains(&self) -> Vec<W> {
        let sample = self.arcs.iter().step_by(self.arcs.len().isqrt() | 1);
        let mut gains: Vec<W> = sample.map(|arc| arc.gain_x2).collect();
        gains.sort_unstable();
        gains
    }

    #[inline]
    pub(super) fn of(&self, v: u32) -> &[Arc<W>] {
        &self.arcs[self.first_arcs[v as usize] as usize..self.first_arcs[v as usize + 1] as usize]
    }
}
