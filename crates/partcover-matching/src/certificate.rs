//! The dual solution that proves a matching's bound.

/// A dual solution that proves how close one matching is to the optimum.
///
/// It is stated for the maximisation of a *gain*: the weight, negated under
/// [`minimize`](crate::Problem::minimize), plus `(2n + 2)·max|weight| + 1` for each edge under
/// [`max_cardinality`](crate::Problem::max_cardinality) unless the matching must be perfect. With `x` the
/// edges' counts, `c` their usable capacities, and `s` the spare degree of each vertex, the program is
///
/// ```text
/// maximise Σ gain(e)·x(e)   with   x(δ(v)) + s(v) = max_degree(v)                     price y(v)
///                                  0 ≤ x ≤ c,   0 ≤ s ≤ max_degree − min_degree
///                                  Σ distance(e) ≥ 1 over the e that leave B          price z(B) ≥ 0
/// ```
///
/// A row for the vertex set `B` picks one bound, 0 or the capacity, for each edge that leaves `B` and for the
/// spare degree of each of its vertices; `distance` is measured from that bound. The degree equations give
/// this sum the same parity in all integer solutions. In the certified matching it is exactly 1: the
/// [`Base`] is one unit from its bound and all others sit on theirs. So the row holds for every matching, and
/// is described by its base alone, which keeps the certificate's size linear in the number of vertices.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Certificate {
    /// Twice `y(v)` for each vertex: what a unit of its degree is worth.
    pub prices_x2: Vec<i128>,
    /// The nested sets `B`. A blossom comes after the one that contains it.
    pub blossoms: Vec<Blossom>,
    /// `(vertex, blossom)`: the smallest blossom around each vertex that is in one.
    pub innermost: Vec<(u32, u32)>,
    /// The claim: no matching gains more than this above the certified one. 0 claims optimality.
    pub gap: u128,
}

/// A set of vertices with a parity row in a [`Certificate`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Blossom {
    /// The smallest blossom around this one.
    pub parent: Option<u32>,
    /// Twice `z(B)`.
    pub price_x2: u128,
    /// The one way out of the blossom that is not on its bound.
    pub base: Base,
    /// Whether the base is one unit below its capacity. Otherwise it is one unit above zero.
    pub below_capacity: bool,
}

/// The base of a [`Blossom`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Base {
    /// An edge with one end in the blossom.
    Edge(u32),
    /// The spare degree of a vertex in the blossom.
    Vertex(u32),
}
