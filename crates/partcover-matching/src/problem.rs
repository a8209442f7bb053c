//! The statement of a matching problem.

use std::panic::RefUnwindSafe;

use crate::Edge;
use crate::edges::Edges;

/// Choose how often to use each edge, within its capacity and the degree bounds, for the best total weight.
///
/// [`Problem::new`] states a plain maximum-weight matching, and the other methods change it. Loops, parallel
/// edges and weights of either sign are allowed.
///
/// # Range
///
/// Any `i64`, `f64` or [`Decimal`](crate::Decimal) is a valid weight. There may be up to 2³¹ − 2 vertices and
/// as many edges. An edge can be used at most `min(capacity, max_degree(u), max_degree(v))` times, and these
/// may sum to at most 2⁶¹. Past that, solving and verifying give [`Error::TooLarge`](crate::Error::TooLarge).
///
/// ```
/// use partcover_matching::{Chosen, Edge, Options, Problem, solve};
///
/// // 0 ──5── 1 ──3── 2, where vertex 2 must be served once.
/// let edges = [Edge::new(0, 1, 5), Edge::new(1, 2, 3)];
/// let problem = Problem::new(3, &edges)
///     .max_degrees(&[1_000_000_000; 3])
///     .min_degrees(&[0, 0, 1])
///     .capacities(&[u64::MAX; 2]);
/// let matching = solve(&problem, &Options::default())?;
/// assert_eq!(matching.edges, [Chosen { edge: 0, count: 999_999_999 }, Chosen { edge: 1, count: 1 }]);
/// # Ok::<(), partcover_matching::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Problem<'a, W = i64> {
    pub(crate) vertex_count: usize,
    pub(crate) edges: Edges<'a, W>,
    pub(crate) rules: Rules<'a>,
}

/// Everything about a problem but its graph. An absent list stands for the default.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Rules<'a> {
    pub max_degrees: Option<&'a [u64]>,
    pub min_degrees: Option<&'a [u64]>,
    pub capacities: Option<&'a [u64]>,
    pub perfect: bool,
    pub max_cardinality: bool,
    pub minimize: bool,
}

impl<'a, W> Problem<'a, W> {
    /// Maximum-weight matching on the vertices `0..vertex_count`.
    pub fn new(vertex_count: usize, edges: &'a [Edge<W>]) -> Self {
        Self { vertex_count, edges: Edges::Listed(edges), rules: Rules::default() }
    }

    /// The same on the edges `edge(0)` to `edge(edge_count − 1)`, which must be the same on every call.
    ///
    /// No list of them is made, so a full matrix is solved in little more memory than it takes itself.
    ///
    /// ```
    /// use partcover_matching::{Edge, Options, Problem, solve};
    ///
    /// // Rows 0 and 1 are assigned to the columns 2 and 3.
    /// let costs = [4, 1, 2, 6];
    /// let cell = |id: u32| Edge::new(id / 2, 2 + id % 2, costs[id as usize]);
    /// let problem = Problem::from_fn(4, costs.len(), &cell).perfect(true).minimize(true);
    /// assert_eq!(solve(&problem, &Options::default())?.mate(0), Some(3));
    /// # Ok::<(), partcover_matching::Error>(())
    /// ```
    pub fn from_fn(
        vertex_count: usize,
        edge_count: usize,
        edge: &'a (impl Fn(u32) -> Edge<W> + Sync + RefUnwindSafe),
    ) -> Self {
        Self { vertex_count, edges: Edges::Computed(edge_count, edge), rules: Rules::default() }
    }

    /// The largest degree of each vertex, its *b*. The default is 1, and `u64::MAX` sets no limit.
    pub fn max_degrees(mut self, degrees: &'a [u64]) -> Self {
        self.rules.max_degrees = Some(degrees);
        self
    }

    /// The smallest degree of each vertex. The default is 0.
    pub fn min_degrees(mut self, degrees: &'a [u64]) -> Self {
        self.rules.min_degrees = Some(degrees);
        self
    }

    /// How often each edge may be used. The default is 1, and `u64::MAX` sets no limit.
    pub fn capacities(mut self, capacities: &'a [u64]) -> Self {
        self.rules.capacities = Some(capacities);
        self
    }

    /// Every vertex must have exactly its largest degree: a perfect matching, or an f-factor.
    pub fn perfect(mut self, perfect: bool) -> Self {
        self.rules.perfect = perfect;
        self
    }

    /// Use as many edges as possible, and let the weight decide only among such answers.
    pub fn max_cardinality(mut self, max_cardinality: bool) -> Self {
        self.rules.max_cardinality = max_cardinality;
        self
    }

    /// Seek the least weight. This alone forces no edge: with positive weights the answer is empty unless
    /// [`perfect`](Self::perfect), [`max_cardinality`](Self::max_cardinality) or
    /// [`min_degrees`](Self::min_degrees) asks for more.
    pub fn minimize(mut self, minimize: bool) -> Self {
        self.rules.minimize = minimize;
        self
    }
}
