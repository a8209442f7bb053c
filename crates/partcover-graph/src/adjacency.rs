//! The edges at each vertex, in one flat array.

use crate::{EdgeId, Graph, VertexId};

/// For each vertex its edges, in the order of their ids. A loop is listed once.
#[derive(Clone, Debug)]
pub struct Adjacency {
    /// The edges at `v` are `incidences[starts[v]..starts[v + 1]]`.
    starts: Vec<u32>,
    incidences: Vec<Incidence>,
}

/// An edge as seen from one of its ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Incidence {
    /// The other end; the same vertex for a loop.
    pub neighbour: VertexId,
    /// The edge.
    pub edge: EdgeId,
}

impl Adjacency {
    /// Indexes a graph in O(n + m) time and 16 bytes an edge.
    pub fn new(graph: &Graph) -> Self {
        // Counted two places ahead, so that filling moves each cursor onto its final start.
        let mut starts = vec![0u32; graph.vertex_count() + 2];
        for &[u, v] in graph.all_ends() {
            starts[u.index() + 2] += 1;
            starts[v.index() + 2] += u32::from(u != v);
        }
        let mut total = 0;
        for start in &mut starts {
            total += *start;
            *start = total;
        }
        let blank = Incidence { neighbour: VertexId::new(0), edge: EdgeId::new(0) };
        let mut incidences = vec![blank; total as usize];
        let mut list = |at: VertexId, neighbour, edge| {
            let cursor = &mut starts[at.index() + 1];
            incidences[*cursor as usize] = Incidence { neighbour, edge };
            *cursor += 1;
        };
        for (edge, [u, v]) in graph.edges() {
            list(u, v, edge);
            if u != v {
                list(v, u, edge);
            }
        }
        starts.pop();
        Self { starts, incidences }
    }

    /// The edges at a vertex.
    ///
    /// # Panics
    /// If the vertex is not in the graph.
    #[inline]
    pub fn at(&self, vertex: VertexId) -> &[Incidence] {
        &self.incidences[self.starts[vertex.index()] as usize..self.starts[vertex.index() + 1] as usize]
    }
}
