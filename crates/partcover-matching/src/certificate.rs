//! The dual solution that proves a matching's bound.

use num_bigint::BigInt;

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
pub struct Blossom<Price = u128> {
    /// The smallest blossom around this one.
    pub parent: Option<u32>,
    /// Twice `z(B)`.
    pub price_x2: Price,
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

/// A [`Certificate`] for `f64` or [`Decimal`](crate::Decimal) weights, whose prices may have any length.
///
/// The weights are counted in the largest power of 2, or of 10, of which all are written as multiples. The
/// certificate names a *limit* that no weight gains more than. A weight that loses more is taken to lose only
/// the limit, which can only raise the bound, and the limit stands for `max|weight|` in the gain.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct WideCertificate {
    pub(crate) duals: Duals<BigInt>,
    /// The limit is 2 to this power.
    pub(crate) limit_bits: u16,
    pub(crate) gap: BigInt,
}

/// The prices and sets of a [`Certificate`], in any kind of integer.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Duals<N> {
    pub prices_x2: Vec<N>,
    pub blossoms: Vec<Blossom<N>>,
    pub innermost: Vec<(u32, u32)>,
}

impl<N> Duals<N> {
    pub(crate) fn of_vertices(prices_x2: Vec<N>) -> Self {
        Self { prices_x2, blossoms: Vec::new(), innermost: Vec::new() }
    }

    pub(crate) fn map<M>(self, convert: impl Fn(N) -> M) -> Duals<M> {
        Duals {
            prices_x2: self.prices_x2.into_iter().map(&convert).collect(),
            blossoms: self.blossoms.into_iter().map(|blossom| blossom.map(&convert)).collect(),
            innermost: self.innermost,
        }
    }
}

impl<N> Blossom<N> {
    fn map<M>(self, convert: impl Fn(N) -> M) -> Blossom<M> {
        let Self { parent, price_x2, base, below_capacity } = self;
        Blossom { parent, price_x2: convert(price_x2), base, below_capacity }
    }
}

impl Certificate {
    pub(crate) fn new(Duals { prices_x2, blossoms, innermost }: Duals<i128>, gap: u128) -> Self {
        let blossoms = blossoms.into_iter().map(|blossom| blossom.map(i128::unsigned_abs)).collect();
        Self { prices_x2, blossoms, innermost, gap }
    }

    /// A price past `i128` becomes its largest value, which the verifier refuses.
    pub(crate) fn duals(&self) -> Duals<i128> {
        let signed = |blossom: &Blossom| blossom.map(|price| price.try_into().unwrap_or(i128::MAX));
        Duals {
            prices_x2: self.prices_x2.clone(),
            blossoms: self.blossoms.iter().map(signed).collect(),
            innermost: self.innermost.clone(),
        }
    }
}

/// A proof that no matching meets the degree bounds: the pair of vertex sets in Lovász's theorem on
/// (g, f)-factors, which generalises those of Hall and Tutte.
///
/// The `starved` vertices need their minimum degrees. They can draw on the maximum degrees of the `saturated`
/// ones, and on the capacities of their edges to all others. Without both sets the graph falls into components,
/// and one whose degrees are all fixed, at an odd total with its edges to the starved vertices full, wastes one
/// unit of that supply. The barrier holds if what is left is less than the need.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Barrier {
    /// The vertices that have too few ways to reach their minimum degree.
    pub starved: Vec<u32>,
    /// The vertices whose maximum degree stands in the way.
    pub saturated: Vec<u32>,
}
