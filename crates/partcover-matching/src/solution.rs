//! What the solver returns.

use crate::{Certificate, Decimal, WideCertificate};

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
    pub(crate) pairs: Pairs,
}

/// The answer to a problem with floating-point weights.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct FloatMatching {
    /// The edges used, in order of id.
    pub edges: Vec<Chosen>,
    /// Their total weight, summed in floating point.
    pub weight: f64,
    /// The exact total weight of `edges` is within this of the optimum. It is 0 unless the run was cancelled.
    pub error: f64,
    /// Whether [`Options::cancel`](crate::Options::cancel) ended the run early.
    pub cancelled: bool,
    /// The proof of `error`, for [`verify_f64`](crate::verify_f64).
    pub certificate: WideCertificate,
    /// What the run cost.
    pub work: Work,
    pub(crate) pairs: Pairs,
}

/// The answer to a problem with decimal weights, whose total may be too long for a [`Decimal`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct DecimalMatching {
    /// The edges used, in order of id.
    pub edges: Vec<Chosen>,
    /// Their total weight is within this of the optimum. It is 0 unless the run was cancelled.
    pub error: Decimal,
    /// Whether [`Options::cancel`](crate::Options::cancel) ended the run early.
    pub cancelled: bool,
    /// The proof of `error`, for [`verify_decimal`](crate::verify_decimal).
    pub certificate: WideCertificate,
    /// What the run cost.
    pub work: Work,
    pub(crate) pairs: Pairs,
}

/// A matching by its vertices.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Pairs {
    ends: Vec<(u32, u32)>,
    /// By vertex, with [`Pairs::SINGLE`] for none.
    mates: Vec<u32>,
}

impl Pairs {
    const SINGLE: u32 = u32::MAX;

    pub(crate) fn new(vertex_count: usize, ends: Vec<(u32, u32)>) -> Self {
        let mut mates = vec![Self::SINGLE; vertex_count];
        for &(u, v) in ends.iter().rev() {
            (mates[u as usize], mates[v as usize]) = (v, u);
        }
        Self { ends, mates }
    }
}

macro_rules! by_vertices {
    ($($matching:ty),*) => {$(
        impl $matching {
            /// The vertex that `vertex` is matched to, in constant time. Where it has several edges, this is
            /// the other end of the first. `None` if it has none, or is no vertex of the problem.
            pub fn mate(&self, vertex: u32) -> Option<u32> {
                self.pairs.mates.get(vertex as usize).copied().filter(|&mate| mate != Pairs::SINGLE)
            }

            /// The ends `(u, v)` of each of [`edges`](Self::edges), in that order.
            pub fn pairs(&self) -> impl ExactSizeIterator<Item = (u32, u32)> + '_ {
                self.pairs.ends.iter().copied()
            }
        }
    )*};
}

by_vertices!(Matching, FloatMatching, DecimalMatching);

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

/// Counts of the work done. They depend on the input alone, never on the machine or its threads.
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
    /// How often an edge was held against the prices outside a search: in a dense graph, or to estimate them.
    pub edges_priced: u64,
}

impl Work {
    pub(crate) fn add(&mut self, more: Self) {
        self.arcs_scanned += more.arcs_scanned;
        self.augmentations += more.augmentations;
        self.blossoms += more.blossoms;
        self.expansions += more.expansions;
        self.edges_priced += more.edges_priced;
    }
}
