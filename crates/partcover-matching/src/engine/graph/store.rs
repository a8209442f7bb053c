//! The memory of a graph, and the views of all or part of it.

use super::{Degree, Graph, UNREACHABLE_DEGREE};
use crate::bounds::Bounds;
use crate::engine::adjacency::Adjacency;
use crate::engine::link::Arc;
use crate::engine::node::{Node, flag};
use crate::engine::table::{Id, Table, Vertex};
use crate::int::Int;
use crate::parallel::tabulate;

/// What a graph and its [parts](Graph::split) borrow.
pub(in crate::engine) struct Store<W> {
    nodes: Vec<Node<W>>,
    arcs: Vec<Arc<W>>,
    degrees: Vec<Degree>,
}

impl<W: Int> Store<W> {
    /// With no edge used.
    pub(in crate::engine) fn new(
        bounds: &Bounds<'_>,
        Adjacency { first_arcs, arcs }: Adjacency<W>,
        prices_x2: Vec<W>,
    ) -> Self {
        let ground = Vertex::at(bounds.vertex_count);
        let node = |v: usize| match prices_x2.get(v) {
            Some(&price_x2) => {
                let flags = if bounds.max_degree(v as u32) == 1 { flag::UNIT } else { 0 };
                Node::new(Vertex::at(v), first_arcs[v], price_x2, flags, ground)
            }
            None => Node::ground(ground, first_arcs[v]),
        };
        let degree = |v: usize| {
            let bounds = [bounds.min_degree(v as u32), bounds.max_degree(v as u32)];
            let [min, max] = bounds.map(|bound| bound.min(UNREACHABLE_DEGREE) as i64);
            Degree { deficit: max, spare: 0, max_spare: max - min }
        };
        Self { nodes: tabulate(first_arcs.len(), node), arcs, degrees: tabulate(bounds.vertex_count, degree) }
    }

    pub(in crate::engine) fn graph<'a>(&'a mut self, bounds: Bounds<'a>) -> Graph<'a, W> {
        Graph::new(bounds, &mut self.nodes, &mut self.arcs, &mut self.degrees)
    }
}

impl<'a, W: Int> Graph<'a, W> {
    fn new(
        bounds: Bounds<'a>,
        nodes: &'a mut [Node<W>],
        arcs: &'a mut [Arc<W>],
        degrees: &'a mut [Degree],
    ) -> Self {
        Self {
            arc_lines: (size_of_val(arcs) / nodes.len() / 64 + 2).min(4),
            bounds,
            ground: Vertex::at(bounds.vertex_count),
            nodes: Table::new(nodes),
            arcs,
            counts: vec![0; if bounds.is_plain() { 0 } else { bounds.edge_count }],
            degrees: Table::new(degrees),
            overflowed: false,
        }
    }

    /// The stretches of `size` nodes each, with the last of each for its ground. The records still have the
    /// numbers of the whole graph.
    pub(in crate::engine) fn split(&mut self, size: usize) -> Vec<Graph<'_, W>> {
        let (mut arcs, mut degrees) = (&mut *self.arcs, &mut *self.degrees.items);
        let (mut parts, mut arcs_given) = (Vec::new(), 0);
        for (first, nodes) in (0..).step_by(size).zip(self.nodes.items.chunks_mut(size)) {
            let count = nodes.len() - 1;
            let [start, end] = [0, count].map(|at| nodes[at].first_arc as usize);
            // The arcs of the vertex that stays out come between two stretches.
            let (own_arcs, later_arcs) = arcs[start - arcs_given..].split_at_mut(end - start);
            let (own_degrees, later_degrees) = degrees.split_at_mut(size.min(degrees.len()));
            (arcs, degrees, arcs_given) = (later_arcs, later_degrees, end);
            let bounds = self.bounds.of_vertices(first..first + count);
            parts.push(Graph::new(bounds, nodes, own_arcs, own_degrees));
        }
        parts
    }
}
