//! Checks an answer against the instance alone. Nothing here uses the solvers' code.

mod bound;
mod knapsack;

use partcover_graph::{EdgeId, GroupId, VertexId};

pub use bound::certified_bound;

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

/// What is wrong with an answer or its certificate.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message documents its variant")]
pub enum Fault {
    #[error("there is no edge {edge}")]
    UnknownEdge { edge: EdgeId },
    #[error("edge {edge} is listed twice")]
    RepeatedEdge { edge: EdgeId },
    #[error("edge {edge} is a loop, which no matching has")]
    Loop { edge: EdgeId },
    #[error("two edges meet at vertex {vertex}, but the edges must be disjoint")]
    SharedVertex { vertex: VertexId },
    #[error("group {group} needs {quota}, but only {covered} is covered")]
    Short { group: GroupId, quota: u64, covered: u64 },
    #[error("no edges can meet the quota of group {group}, so there is no optimum to bound")]
    Unreachable { group: GroupId },
    #[error("the certificate is malformed or for another instance: {cause}")]
    Malformed { cause: &'static str },
    #[error("the certificate values vertex {vertex} above its cheapest edge")]
    Overvalued { vertex: VertexId },
    #[error("the certificate's knapsack for group {group} is too large to check")]
    KnapsackTooLarge { group: GroupId },
    #[error("the certificate's matching bound fails: {0}")]
    Matching(#[from] partcover_matching::Fault),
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
