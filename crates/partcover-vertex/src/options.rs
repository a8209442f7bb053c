//! What the caller may choose about a run.

use partcover_graph::{Limits, VertexId};

use crate::{Error, Instance, Solution};

/// How to solve. Start from [`Options::default`] and set the fields.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The method; [`Algorithm::Auto`] by default.
    pub algorithm: Algorithm,
    /// Seeds the random choices; 0 by default.
    pub seed: u64,
    /// When to stop; by default the algorithm ends by itself.
    pub limits: Limits,
    /// An earlier answer to build on; none by default.
    pub start: Option<Start>,
}

impl Options {
    pub(crate) fn check(&self, instance: &Instance<'_>) -> Result<(), Error> {
        let vertex_count = instance.graph().vertex_count();
        let mut started = self.start.iter().flat_map(|start| &start.vertices);
        match started.find(|vertex| vertex.index() >= vertex_count) {
            Some(&vertex) => Err(Error::BadStart { vertex, vertex_count }),
            None => Ok(()),
        }
    }
}

/// A method for partition vertex cover.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Algorithm {
    /// A matrix-free LP bound with cutting planes, and local search guided by its prices.
    #[default]
    Auto,
}

/// Vertices to start from, such as the answer for other quotas on the same graph.
///
/// They need not meet the quotas. If they do, [`Algorithm::Auto`] returns nothing dearer.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Start {
    pub(crate) vertices: Vec<VertexId>,
}

impl From<&Solution> for Start {
    fn from(solution: &Solution) -> Self {
        Self { vertices: solution.vertices.clone() }
    }
}

impl From<Vec<VertexId>> for Start {
    fn from(vertices: Vec<VertexId>) -> Self {
        Self { vertices }
    }
}
