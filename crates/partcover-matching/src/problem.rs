//! The statement of a matching problem, and its validation.

use crate::Error;

/// The most vertices, and the most edges. Both directions of every edge then have a `u32` index.
const MAX_COUNT: usize = (1 << 31) - 2;
/// The most that the usable capacities sum to. Degrees then fit an `i64`, and total weights an `i128`.
pub(crate) const MAX_TOTAL_CAPACITY: u64 = 1 << 61;

/// An undirected edge. Its id is its position in the list given to [`Problem::new`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Edge<W = i64> {
    /// One end.
    pub u: u32,
    /// The other end. A loop has `u == v`, and takes two units of that vertex's degree.
    pub v: u32,
    /// What each use of the edge adds to the objective.
    pub weight: W,
}

impl<W> Edge<W> {
    /// The edge between `u` and `v`.
    pub const fn new(u: u32, v: u32, weight: W) -> Self {
        Self { u, v, weight }
    }
}

/// Choose how often to use each edge, within its capacity and the degree bounds, for the best total weight.
///
/// [`Problem::new`] states a plain maximum-weight matching, and the other methods change it. Loops, parallel
/// edges and weights of either sign are allowed.
///
/// # Range
///
/// Any `i64` is a valid weight. There may be up to 2³¹ − 2 vertices and as many edges. An edge can be used at
/// most `min(capacity, max_degree(u), max_degree(v))` times, and these may sum to at most 2⁶¹. Past that,
/// solving and verifying give [`Error::TooLarge`].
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
    pub(crate) edges: &'a [Edge<W>],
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
        Self { vertex_count, edges, rules: Rules::default() }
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

/// A validated problem, restated as the maximisation of a gain.
#[derive(Clone, Copy)]
pub(crate) struct Model<'a> {
    pub vertex_count: usize,
    pub edges: &'a [Edge],
    /// Lists that only repeat the default are left out, which spares the random reads.
    pub rules: Rules<'a>,
    /// What every edge gains on top of its weight, to put cardinality first.
    pub bonus: i128,
    /// No gain is larger in magnitude.
    pub largest_gain: i128,
}

impl<'a> Model<'a> {
    pub(crate) fn new(problem: &Problem<'a>) -> Result<Self, Error> {
        let &Problem { vertex_count, edges, mut rules } = problem;
        for (what, count) in [("the number of vertices", vertex_count), ("the number of edges", edges.len())]
        {
            if count > MAX_COUNT {
                return Err(Error::TooLarge { what, limit: MAX_COUNT as u128 });
            }
        }
        for (list, values, expected, default) in [
            ("max_degrees", &mut rules.max_degrees, vertex_count, 1),
            ("min_degrees", &mut rules.min_degrees, vertex_count, 0),
            ("capacities", &mut rules.capacities, edges.len(), 1),
        ] {
            if let Some(found) = values.map(<[u64]>::len).filter(|&found| found != expected) {
                return Err(Error::Length { list, expected, found });
            }
            values.take_if(|values| values.iter().all(|&value| value == default));
        }
        let mut largest_weight = 0;
        for (edge, &Edge { u, v, weight }) in (0..).zip(edges) {
            if u.max(v) as usize >= vertex_count {
                return Err(Error::VertexOutOfRange { edge, vertex: u.max(v) });
            }
            largest_weight = weight.unsigned_abs().max(largest_weight);
        }
        // A larger matching exists only if some alternating walk adds one edge, and the shortest such walk
        // passes no vertex more than twice. So it loses less weight than this bonus.
        let bonus = if rules.max_cardinality && !rules.perfect {
            (2 * vertex_count as i128 + 2) * i128::from(largest_weight) + 1
        } else {
            0
        };
        let model =
            Self { vertex_count, edges, rules, bonus, largest_gain: bonus + i128::from(largest_weight) };
        model.check_bounds()?;
        Ok(model)
    }

    fn check_bounds(&self) -> Result<(), Error> {
        for (vertex, &min) in (0..).zip(self.rules.min_degrees.unwrap_or_default()) {
            let max = self.max_degree(vertex);
            if min > max {
                return Err(Error::DegreeBounds { vertex, min, max });
            }
        }
        if self.rules.capacities.is_some() {
            let total: u128 = (0..self.edges.len() as u32).map(|edge| u128::from(self.capacity(edge))).sum();
            if total > MAX_TOTAL_CAPACITY.into() {
                let what = "the sum of the edges' usable capacities";
                return Err(Error::TooLarge { what, limit: MAX_TOTAL_CAPACITY.into() });
            }
        }
        Ok(())
    }

    #[inline]
    pub(crate) fn max_degree(&self, vertex: u32) -> u64 {
        self.rules.max_degrees.map_or(1, |degrees| degrees[vertex as usize])
    }

    #[inline]
    pub(crate) fn min_degree(&self, vertex: u32) -> u64 {
        if self.rules.perfect {
            return self.max_degree(vertex);
        }
        self.rules.min_degrees.map_or(0, |degrees| degrees[vertex as usize])
    }

    #[inline]
    pub(crate) fn stated_capacity(&self, edge: u32) -> u64 {
        self.rules.capacities.map_or(1, |capacities| capacities[edge as usize])
    }

    /// How often the edge can be used, given the degree bounds of its ends too.
    #[inline]
    pub(crate) fn capacity(&self, edge: u32) -> u64 {
        let Edge { u, v, .. } = self.edges[edge as usize];
        let room = if u == v { self.max_degree(u) / 2 } else { self.max_degree(u).min(self.max_degree(v)) };
        room.min(self.stated_capacity(edge))
    }

    /// Turns a weight into its share of the gain, and back.
    #[inline]
    pub(crate) fn signed(&self, weight: i128) -> i128 {
        if self.rules.minimize { -weight } else { weight }
    }

    #[inline]
    pub(crate) fn gain(&self, edge: &Edge) -> i128 {
        self.signed(edge.weight.into()) + self.bonus
    }
}
