//! Why a problem has no answer.

/// Why a problem has no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A list does not have one entry for each vertex, or for each edge.
    #[error("{list} has {found} entries, but {expected} are needed")]
    Length {
        /// The name of the [`Problem`](crate::Problem) method that took the list.
        list: &'static str,
        /// The number of vertices or edges.
        expected: usize,
        /// The length of the list.
        found: usize,
    },
    /// An edge names a vertex that the graph does not have.
    #[error("edge {edge} ends at vertex {vertex}, which the graph does not have")]
    VertexOutOfRange {
        /// The edge.
        edge: u32,
        /// Its end.
        vertex: u32,
    },
    /// The problem is past the range stated on [`Problem`](crate::Problem).
    #[error("{what} is above the limit of {limit}")]
    TooLarge {
        /// The quantity that is too large.
        what: &'static str,
        /// Its largest allowed value.
        limit: u128,
    },
    /// A floating-point weight is NaN, or infinitely good: `inf` when maximising, `-inf` when minimising.
    #[error("the weight of edge {edge} is not a finite number")]
    NotFinite {
        /// The edge.
        edge: u32,
    },
    /// A vertex's minimum degree is above its maximum.
    #[error("vertex {vertex} has a minimum degree of {min}, above its maximum of {max}")]
    DegreeBounds {
        /// The vertex.
        vertex: u32,
        /// Its minimum degree.
        min: u64,
        /// Its maximum degree.
        max: u64,
    },
    /// No choice of edges meets the degree bounds.
    #[error("the minimum degree cannot be met at {}", name_some(vertices))]
    Infeasible {
        /// Sorted vertices whose minimum degrees cannot all be met, even if no other vertex had one.
        vertices: Vec<u32>,
    },
    /// The run was cancelled before it had anything valid to return.
    #[error("cancelled before a feasible answer was found")]
    Cancelled,
}

fn name_some(vertices: &[u32]) -> String {
    const SHOWN: usize = 10;
    let names = vertices.iter().take(SHOWN).map(u32::to_string).collect::<Vec<_>>().join(", ");
    match vertices.len() {
        1 => format!("vertex {names}"),
        count if count <= SHOWN => format!("all of the vertices {names}"),
        count => format!("all of the vertices {names} and {} more", count - SHOWN),
    }
}
