//! What the verifier can find wrong.

use crate::{Base, Error};

/// What is wrong with a matching or its certificate.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Fault {
    /// The problem itself is malformed.
    #[error(transparent)]
    Problem(#[from] Error),
    /// The matching names an edge that the graph does not have.
    #[error("the matching uses edge {edge}, which the graph does not have")]
    UnknownEdge {
        /// The edge.
        edge: u32,
    },
    /// The matching lists an edge twice, in place of once with a count.
    #[error("the matching lists edge {edge} twice")]
    RepeatedEdge {
        /// The edge.
        edge: u32,
    },
    /// An edge is used too often.
    #[error("edge {edge} is used {count} times, but its capacity is {capacity}")]
    OverCapacity {
        /// The edge.
        edge: u32,
        /// How often it is used.
        count: u64,
        /// How often it may be.
        capacity: u64,
    },
    /// A vertex's degree is outside its bounds.
    #[error("vertex {vertex} has degree {degree}, outside its bounds of {min} to {max}")]
    Degree {
        /// The vertex.
        vertex: u32,
        /// Its degree in the matching.
        degree: u128,
        /// Its minimum degree.
        min: u64,
        /// Its maximum degree.
        max: u64,
    },
    /// The certificate is for a graph of another size.
    #[error("the certificate prices {found} vertices, but the graph has {expected}")]
    PriceCount {
        /// The number of vertices.
        expected: usize,
        /// The number of prices.
        found: usize,
    },
    /// A blossom does not come after its parent.
    #[error("blossom {blossom} of the certificate does not come after its parent")]
    Nesting {
        /// The blossom's position.
        blossom: usize,
    },
    /// An unknown vertex is placed in a blossom, or a vertex is placed twice or in an unknown blossom.
    #[error("the certificate cannot place vertex {vertex} in blossom {blossom}")]
    Membership {
        /// The vertex.
        vertex: u32,
        /// The blossom's position.
        blossom: u32,
    },
    /// A blossom's base does not leave it, or is not one unit from its bound.
    #[error("the base of blossom {blossom} does not leave it, or is not one unit from its bound")]
    Base {
        /// The blossom's position.
        blossom: usize,
    },
    /// A way out of a blossom, other than its base, is neither unused nor full.
    #[error("{} leaves a blossom, but is neither its base, nor unused, nor full", name(place))]
    Crossing {
        /// The edge, or the vertex whose spare degree it is.
        place: Base,
    },
    /// The certificate's numbers are too large to evaluate.
    #[error("the certificate's numbers are too large")]
    Overflow,
    /// The certificate proves less than it claims.
    #[error("the certificate claims a gap of {claimed} but proves {proven}, mostly at {}", name(worst))]
    Unproven {
        /// The gap claimed. This and the next stop at `u128::MAX`.
        claimed: u128,
        /// The gap proven.
        proven: u128,
        /// The edge or vertex that adds most to the gap.
        worst: Base,
    },
    /// A weight gains more than the limit that a [`WideCertificate`](crate::WideCertificate) is made for.
    #[error("the certificate is for smaller weights than that of edge {edge}")]
    Limit {
        /// The edge.
        edge: u32,
    },
    /// A barrier names an unknown vertex, or one vertex twice.
    #[error("the barrier names vertex {vertex} twice, or the graph does not have it")]
    BarrierVertex {
        /// The vertex.
        vertex: u32,
    },
    /// A barrier leaves its starved vertices enough.
    #[error("the barrier proves nothing: it shows a need of {need} and a supply of {supply}")]
    NoBarrier {
        /// The minimum degrees of the starved vertices, and one for each odd component.
        need: u128,
        /// What they can draw on.
        supply: u128,
    },
}

fn name(place: &Base) -> String {
    match place {
        Base::Edge(edge) => format!("edge {edge}"),
        Base::Vertex(vertex) => format!("the spare degree of vertex {vertex}"),
    }
}
