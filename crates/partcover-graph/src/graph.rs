//! An undirected multigraph, stored as the two ends of each edge.

use serde::{Deserialize, Serialize};

use crate::{EdgeId, Error, VertexId};

/// An undirected multigraph with loops, in eight bytes an edge.
///
/// Edges keep the order and the direction in which they were given.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "Unchecked")]
pub struct Graph {
    vertex_count: usize,
    ends: Vec<[VertexId; 2]>,
}

impl Graph {
    /// The most vertices, and the most edges: both ends of every edge can be counted in a `u32`.
    pub const MAX_COUNT: usize = (u32::MAX / 2) as usize;

    /// A graph on the vertices `0..vertex_count`.
    ///
    /// # Errors
    /// An end that is no vertex, or more than [`Graph::MAX_COUNT`] vertices or edges.
    pub fn new(vertex_count: usize, ends: Vec<[VertexId; 2]>) -> Result<Self, Error> {
        for (what, count) in [("vertices", vertex_count), ("edges", ends.len())] {
            if count > Self::MAX_COUNT {
                return Err(Error::TooMany { what, count, limit: Self::MAX_COUNT });
            }
        }
        let last_end = |&[u, v]: &[VertexId; 2]| u.max(v).index();
        match ends.iter().position(|pair| last_end(pair) >= vertex_count) {
            Some(edge) => Err(Error::UnknownVertex { edge, vertex: last_end(&ends[edge]), vertex_count }),
            None => Ok(Self { vertex_count, ends }),
        }
    }

    /// [`Graph::new`] from plain numbers.
    ///
    /// # Errors
    /// As for [`Graph::new`].
    pub fn from_pairs(
        vertex_count: usize,
        pairs: impl IntoIterator<Item = (u32, u32)>,
    ) -> Result<Self, Error> {
        Self::new(vertex_count, pairs.into_iter().map(|(u, v)| [u, v].map(VertexId::new)).collect())
    }

    /// The number of vertices, isolated ones included.
    #[inline]
    pub fn vertex_count(&self) -> usize {
        self.vertex_count
    }

    /// The number of edges.
    #[inline]
    pub fn edge_count(&self) -> usize {
        self.ends.len()
    }

    /// Every vertex, in order.
    pub fn vertices(&self) -> impl ExactSizeIterator<Item = VertexId> + DoubleEndedIterator + Clone + use<> {
        (0..self.vertex_count as u32).map(VertexId::new)
    }

    /// Every edge with its ends, in order.
    pub fn edges(&self) -> impl ExactSizeIterator<Item = (EdgeId, [VertexId; 2])> + Clone {
        self.ends.iter().enumerate().map(|(edge, &ends)| (EdgeId::new(edge as u32), ends))
    }

    /// The ends of one edge, which are equal for a loop.
    ///
    /// # Panics
    /// If the edge is not in this graph.
    #[inline]
    pub fn ends(&self, edge: EdgeId) -> [VertexId; 2] {
        self.ends[edge.index()]
    }

    /// The ends of all edges, indexed by edge.
    #[inline]
    pub fn all_ends(&self) -> &[[VertexId; 2]] {
        &self.ends
    }
}

#[derive(Deserialize)]
struct Unchecked {
    vertex_count: usize,
    ends: Vec<[VertexId; 2]>,
}

impl TryFrom<Unchecked> for Graph {
    type Error = Error;

    fn try_from(graph: Unchecked) -> Result<Self, Error> {
        Self::new(graph.vertex_count, graph.ends)
    }
}
