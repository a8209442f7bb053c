//! The verifier of `partcover-sets`, in the words of a graph.

use partcover_graph::{EdgeId, GroupId, ItemId, SiteId, VertexId};
use partcover_sets as sets;

use crate::{Certificate, Instance};

/// What the verifier derived.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Verified {
    /// The cost of the vertices.
    pub cost: u64,
    /// The profit they cover in each group.
    pub covered: Vec<u64>,
    /// No cover costs less; 0 without a certificate.
    pub bound: u64,
}

/// What is wrong with an answer or a certificate.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message documents its variant")]
pub enum Fault {
    #[error("the answer has vertex {vertex}, which is not in the graph")]
    UnknownVertex { vertex: VertexId },
    #[error("the answer has vertex {vertex} twice")]
    RepeatedVertex { vertex: VertexId },
    #[error("group {group} needs {quota}, but gets {covered}")]
    QuotaMissed { group: GroupId, quota: u64, covered: u64 },
    #[error("the certificate is for {found} {what}, but the input has {expected}")]
    WrongLength { what: &'static str, found: usize, expected: usize },
    #[error("the certificate has a multiplier that is not a number from 0 to 2^62")]
    BadMultiplier,
    #[error("the certificate has edge {edge}, which is not in the graph or which a reduction removed")]
    UnknownEdge { edge: EdgeId },
    #[error("the certificate takes edges {}, {} and {} for a triangle", edges[0], edges[1], edges[2])]
    NotATriangle { edges: [EdgeId; 3] },
    #[error("a knapsack row of the certificate has edge {edge} twice or out of order")]
    UnorderedEdge { edge: EdgeId },
    #[error("a knapsack row of the certificate has edge {edge} among those of another group")]
    MixedGroups { edge: EdgeId },
    #[error("a knapsack row of the certificate has a step of 0")]
    ZeroStep,
    #[error("the multipliers of the certificate are too large to add up")]
    Overflow,
    /// A reduction or a clique that does not hold.
    #[error(transparent)]
    Engine(sets::Fault),
}

/// Checks that `vertices` meet every quota, and derives their cost and the certificate's bound.
///
/// # Errors
/// The first [`Fault`] of the answer, or else of the certificate.
pub fn verify(
    instance: &Instance<'_>,
    vertices: &[VertexId],
    certificate: Option<&Certificate>,
) -> Result<Verified, Fault> {
    let sites: Vec<SiteId> = vertices.iter().map(|vertex| SiteId::new(vertex.get())).collect();
    let sets::Verified { cost, covered, .. } = sets::verify(&instance.sets, &sites, None).map_err(renamed)?;
    let bound = certificate.map_or(Ok(0), |certificate| certified_bound(instance, certificate))?;
    Ok(Verified { cost, covered, bound })
}

/// The bound that a certificate proves, rounded up to a multiple of the costs' greatest common divisor.
///
/// The time is near-linear in the sizes of the instance and the certificate.
///
/// # Errors
/// The first [`Fault`] of the certificate.
pub fn certified_bound(instance: &Instance<'_>, certificate: &Certificate) -> Result<u64, Fault> {
    sets::certified_bound(&instance.sets, &certificate.for_sets(instance.demands())).map_err(renamed)
}

fn renamed(fault: sets::Fault) -> Fault {
    let (vertex, edge) = (|site: SiteId| VertexId::new(site.get()), |item: ItemId| EdgeId::new(item.get()));
    match fault {
        sets::Fault::UnknownSite { site } => Fault::UnknownVertex { vertex: vertex(site) },
        sets::Fault::RepeatedSite { site } => Fault::RepeatedVertex { vertex: vertex(site) },
        sets::Fault::QuotaMissed { group, quota, covered } => Fault::QuotaMissed { group, quota, covered },
        sets::Fault::WrongLength { what, found, expected } => {
            Fault::WrongLength { what: if what == "items" { "edges" } else { what }, found, expected }
        }
        sets::Fault::BadMultiplier => Fault::BadMultiplier,
        sets::Fault::UnknownItem { item } => Fault::UnknownEdge { edge: edge(item) },
        sets::Fault::NotAClique { items } if items.len() == 3 => {
            Fault::NotATriangle { edges: [0, 1, 2].map(|side| edge(items[side])) }
        }
        sets::Fault::UnorderedItem { item } => Fault::UnorderedEdge { edge: edge(item) },
        sets::Fault::ForeignItem { item } => Fault::MixedGroups { edge: edge(item) },
        sets::Fault::ZeroStep => Fault::ZeroStep,
        sets::Fault::Overflow => Fault::Overflow,
        other => Fault::Engine(other),
    }
}
