//! The problem as the caller states it.

use partcover_graph::{Demands, Graph, checked_total};

use crate::Error;

/// A graph with a cost on each edge, and [`Demands`] on its vertices.
///
/// An edge covers its ends; a loop covers its one vertex. A vertex counts once, however many chosen
/// edges cover it.
#[derive(Clone, Copy, Debug)]
pub struct Instance<'a> {
    pub(crate) graph: &'a Graph,
    pub(crate) costs: &'a [u64],
    pub(crate) demands: &'a Demands,
    pub(crate) disjoint: bool,
    pub(crate) total_cost: u64,
}

impl<'a> Instance<'a> {
    /// Checks that the parts fit together.
    ///
    /// # Errors
    /// [`Error::Data`] unless there is one cost per edge and one item of `demands` per vertex, and the
    /// costs add up to at most [`MAX_TOTAL`](partcover_graph::MAX_TOTAL).
    pub fn new(graph: &'a Graph, costs: &'a [u64], demands: &'a Demands) -> Result<Self, Error> {
        partcover_graph::Error::check_length("edge costs", costs.len(), graph.edge_count())?;
        partcover_graph::Error::check_length("vertex groups", demands.item_count(), graph.vertex_count())?;
        let total_cost = checked_total("costs", costs)?;
        Ok(Self { graph, costs, demands, disjoint: false, total_cost })
    }

    /// Whether the chosen edges must form a matching: no loop, and no two with a common end.
    #[must_use]
    pub fn disjoint(self, disjoint: bool) -> Self {
        Self { disjoint, ..self }
    }
}
