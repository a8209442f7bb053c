//! Checks an answer against the instance alone. Nothing here uses the solvers' code.

mod bound;
mod fault;
mod knapsack;

use partcover_graph::{EdgeId, GroupId};

pub use bound::{certified_bound, verify_barrier};
pub use fault::Fault;

use crate::{Certificate, Instance};

/// What [`verify`] established.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Verified {
    /// What the edges cost.
    pub cost: u64,
    /// The profit they cover in each group.
    pub covered: Vec<u64>,
    /// No solution costs less; 0 without a certificate.
    pub bound: u64,
}

/// Checks that `edges`, in any order, meet every quota, and are a matching if the instance asks for one.
/// With a certificate, also finds the bound that it proves. See the [crate's example](crate).
///
/// # Errors
/// The first [`Fault`] found.
pub fn verify(
    instance: &Instance,
    edges: &[EdgeId],
    certificate: Option<&Certificate>,
) -> Result<Verified, Fault> {
    let (graph, demands) = (instance.graph, instance.demands);
    let mut listed = vec![false; graph.edge_count()];
    let mut reached = vec![false; graph.vertex_count()];
    let mut covered = vec![0; demands.group_count()];
    let mut cost = 0;
    for &edge in edges {
        if std::mem::replace(listed.get_mut(edge.index()).ok_or(Fault::UnknownEdge { edge })?, true) {
            return Err(Fault::RepeatedEdge { edge });
        }
        let [u, v] = graph.ends(edge);
        if instance.disjoint && u == v {
            return Err(Fault::Loop { edge });
        }
        cost += instance.costs[edge.index()];
        for vertex in [u, v] {
            if !std::mem::replace(&mut reached[vertex.index()], true) {
                covered[demands.groups()[vertex.index()].index()] += demands.profits()[vertex.index()];
            } else if instance.disjoint {
                return Err(Fault::SharedVertex { vertex });
            }
        }
    }
    for (group, (&quota, &covered)) in (0..).map(GroupId::new).zip(demands.quotas().iter().zip(&covered)) {
        if covered < quota {
            return Err(Fault::Short { group, quota, covered });
        }
    }
    let bound = certificate.map_or(Ok(0), |certificate| certified_bound(instance, certificate))?;
    Ok(Verified { cost, covered, bound })
}
