//! Reading the graphs of petgraph.

use petgraph::visit::{EdgeRef, IntoEdgeReferences, NodeIndexable};

use crate::Edge;

/// Lists a petgraph graph's edges for a [`Problem`](crate::Problem), and beside them their petgraph ids.
///
/// A vertex is its node's index, so the problem has `graph.node_bound()` vertices. Directions are ignored.
///
/// ```
/// use partcover_matching::{Options, Problem, from_petgraph, solve};
/// use petgraph::{graph::UnGraph, visit::NodeIndexable};
///
/// // 0 ──2── 1 ──5── 2 ──2── 3
/// let graph = UnGraph::<(), i64>::from_edges([(0, 1, 2), (1, 2, 5), (2, 3, 2)]);
/// let (edges, ids) = from_petgraph(&graph, |edge| *edge.weight());
/// let matching = solve(&Problem::new(graph.node_bound(), &edges), &Options::default())?;
/// let chosen = ids[matching.edges[0].edge as usize];
/// assert_eq!(graph.edge_endpoints(chosen), Some((1.into(), 2.into())));
/// # Ok::<(), partcover_matching::Error>(())
/// ```
pub fn from_petgraph<G, W>(
    graph: G,
    mut weight: impl FnMut(G::EdgeRef) -> W,
) -> (Vec<Edge<W>>, Vec<G::EdgeId>)
where
    G: IntoEdgeReferences + NodeIndexable,
{
    // An index past `u32` must not wrap into a valid vertex: the solver refuses this one.
    let vertex = |node| u32::try_from(graph.to_index(node)).unwrap_or(u32::MAX);
    let convert =
        |edge: G::EdgeRef| (Edge::new(vertex(edge.source()), vertex(edge.target()), weight(edge)), edge.id());
    graph.edge_references().map(convert).unzip()
}
