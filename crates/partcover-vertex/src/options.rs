//! What the caller may choose about a run.

use partcover_graph::{Limits, SiteId, VertexId};
use partcover_lp::Backend;

use crate::{Error, Instance, Solution};

/// How to solve. Start from [`Options::default`] and set the fields.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The method; [`Algorithm::Auto`] by default.
    pub algorithm: Algorithm,
    /// Seeds the random choices; 0 by default.
    pub seed: u64,
    /// When to stop; by default the algorithm ends by itself.
    pub limits: Limits,
    /// An earlier answer to build on; none by default.
    pub start: Option<Start>,
    /// The LP solver of [`Algorithm::Guess`] and [`Algorithm::Bicriteria`]; microlp by default.
    pub lp: Backend,
    /// The memory in which branch and cut may record its proof, so that the certificate proves the whole bound.
    /// A search that fills it goes on unrecorded. The default of 0 records nothing.
    pub proof_bytes: usize,
    /// Solves each guess from nothing. It exists to measure warm starts, and is not stable API.
    #[doc(hidden)]
    pub cold_starts: bool,
}

impl Options {
    pub(crate) fn check(&self, instance: &Instance<'_>) -> Result<(), Error> {
        self.lp.available()?;
        if let Algorithm::Bicriteria { epsilon, .. } = self.algorithm
            && !(epsilon > 0.0 && epsilon < 0.5)
        {
            return Err(Error::BadEpsilon(epsilon));
        }
        let vertex_count = instance.graph().vertex_count();
        let mut started = self.start.iter().flat_map(|start| &start.vertices);
        match started.find(|vertex| vertex.index() >= vertex_count) {
            Some(&vertex) => Err(Error::BadStart { vertex, vertex_count }),
            None => Ok(()),
        }
    }
}

/// A method for partition vertex cover.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Algorithm {
    /// The engine of `partcover-sets`: presolve, a matrix-free LP bound with cuts, and local search.
    #[default]
    Auto,
    /// The paper's 2-approximation, which guesses the heaviest vertices, one for each group.
    Guess {
        /// Try every guess, even those that a bound shows to be needless.
        exhaustive: bool,
    },
    /// The paper's threshold rounding, for any number of groups. Its answer may miss quotas, and may then
    /// cost less than [`Solution::bound`], which is for the full quotas.
    Bicriteria {
        /// The threshold ε, strictly between 0 and ½. The rounding costs at most the LP's optimum over ε.
        epsilon: f64,
        /// Top every group up to 1 − 2ε of its quota, even if that breaks the promise on the cost.
        repair: bool,
    },
    /// A 2-approximation in near-linear time, when only one group has a quota.
    LocalRatio,
    /// A proven optimum, by reductions and branch and cut. It may take exponential time.
    Exact,
}

/// Vertices to start from, such as the answer for other quotas on the same graph.
///
/// They need not meet the quotas. If they do, [`Algorithm::Auto`] returns nothing dearer.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Start {
    pub(crate) vertices: Vec<VertexId>,
}

impl From<&Solution> for Start {
    fn from(solution: &Solution) -> Self {
        Self { vertices: solution.vertices.clone() }
    }
}

impl From<Vec<VertexId>> for Start {
    fn from(vertices: Vec<VertexId>) -> Self {
        Self { vertices }
    }
}

impl From<Start> for partcover_sets::Start {
    fn from(start: Start) -> Self {
        start.vertices.iter().map(|vertex| SiteId::new(vertex.get())).collect::<Vec<_>>().into()
    }
}
