//! A network as it was solved, which its answers keep so that they can be verified and drawn.

use std::sync::Arc;

use partcover::graph::{EdgeId, Graph, Items, Memberships, Network, SetSystem, VertexId};
use partcover::report::{Coordinates, Page};

#[derive(Clone)]
pub(crate) struct Subject {
    pub(crate) network: Arc<Network>,
    pub(crate) coordinates: Coordinates,
    /// Whether the sites and the items are the caller's edges and vertices.
    pub(crate) was_graph: bool,
}

impl Subject {
    pub(crate) fn new(network: Network) -> Self {
        Self { network: Arc::new(network), coordinates: Coordinates::Degrees, was_graph: false }
    }

    pub(crate) fn page<'a>(&'a self, title: &'a str) -> Page<'a> {
        let mut page = Page::new(title, &self.network);
        page.coordinates = self.coordinates;
        page
    }

    /// An edge cover as the set cover that it is, which can have groups that overlap. A site lies at the middle of
    /// its edge.
    pub(crate) fn with_edges_as_sites(&self, memberships: &Memberships) -> Result<Self, partcover::Error> {
        let Network { graph, names, edges, vertices, quotas, .. } = &*self.network;
        let name = |(edge, [u, v]): (EdgeId, [VertexId; 2])| {
            format!("{} – {} #{edge}", names.get(u.index()), names.get(v.index()))
        };
        let sites = graph.edges().map(name);
        let mut network = Network::new(Graph::new(graph.edge_count(), Vec::new())?, sites.collect());
        (network.vertices.cost, network.vertices.lock) = (edges.cost.clone(), edges.lock.clone());
        network.vertices.position = vertices.position.as_ref().map(|at| {
            let middle = |from: [f64; 2], to: [f64; 2]| [0, 1].map(|axis| from[axis].midpoint(to[axis]));
            graph.all_ends().iter().map(|[u, v]| Some(middle(at[u.index()]?, at[v.index()]?))).collect()
        });
        let items = network.items.insert(Items::new(SetSystem::of_edges(graph), names.clone()));
        (items.profit, items.position) = (vertices.profit.clone(), vertices.position.clone());
        (network.memberships, network.quotas) = (Some(memberships.clone()), quotas.clone());
        Ok(Self { network: Arc::new(network), was_graph: true, ..*self })
    }
}
