//! The problem to solve, borrowed from its owner.

use partcover_graph::{Demands, Graph};
use partcover_sets as sets;

use crate::Error;

/// A graph with a cost for each vertex, a group and a profit for each edge, and a quota for each group.
#[derive(Clone, Copy, Debug)]
pub struct Instance<'a> {
    graph: &'a Graph,
    costs: &'a [u64],
    demands: &'a Demands,
    /// The same problem as a set cover.
    pub(crate) sets: sets::Instance<'a>,
}

impl<'a> Instance<'a> {
    /// Checks that the parts fit together. The items of `demands` are the edges.
    ///
    /// # Errors
    /// Lengths that differ from the graph's, or costs that add up past [`partcover_graph::MAX_TOTAL`].
    pub fn new(graph: &'a Graph, costs: &'a [u64], demands: &'a Demands) -> Result<Self, Error> {
        let sets = sets::Instance::new(graph, costs, demands).map_err(Error::of_engine)?;
        Ok(Self { graph, costs, demands, sets })
    }

    /// The graph.
    pub fn graph(&self) -> &'a Graph {
        self.graph
    }

    /// The cost of each vertex.
    pub fn costs(&self) -> &'a [u64] {
        self.costs
    }

    /// The group and profit of each edge, and the quotas.
    pub fn demands(&self) -> &'a Demands {
        self.demands
    }
}
