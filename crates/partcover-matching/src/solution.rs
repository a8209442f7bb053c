//! What the solver returns.

use crate::Certificate;

/// An edge of an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Chosen {
    /// The edge's position in the problem's list.
    pub edge: u32,
    /// How often it is used.
    pub count: u64,
}

/// A feasible matching with its proof. It is optimal unless the run was cancelled.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Matching {
    /// The edges used, in order of id.
    pub edges: Vec<Chosen>,
    /// Their total weight.
    pub weight: i128,
    /// The optimum's weight is no better than this. It equals `weight` exactly when optimality is proven.
    pub bound: i128,
    /// Whether [`Options::cancel`](crate::Options::cancel) ended the run early.
    pub cancelled: bool,
    /// The proof of `bound`, for [`verify`](crate::verify()).
    pub certificate: Certificate,
    /// What the run cost.
    pub work: Work,
}

/// An optimum of the linear relaxation, in which an edge may be used half a time.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fractional {
    /// The edges used, in order of id, with their counts doubled. Odd counts form disjoint odd cycles.
    pub edges_x2: Vec<Chosen>,
    /// Twice their total weight.
    pub weight_x2: i128,
    /// Twice an optimal dual for each vertex, as in [`Certificate::prices_x2`].
    pub prices_x2: Vec<i128>,
    /// What the run cost.
    pub work: Work,
}

/// Counts of the work done. They depend on the input alone, never on the machine.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Work {
    /// How often a search looked along an edge.
    pub arcs_scanned: u64,
    /// Alternating paths flipped, each by as many units as it could take.
    pub augmentations: u64,
    /// Blossoms formed.
    pub blossoms: u64,
    /// Blossoms taken apart.
    pub expansions: u64,
}
