//! What the caller may choose about a run.

use partcover_graph::{Limits, SiteId};

use crate::{Error, Solution};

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
    /// The memory in which branch and cut may record its proof, so that the certificate proves the whole bound.
    /// A search that fills it goes on unrecorded. The default of 0 records nothing. It changes no cover or bound.
    pub proof_bytes: usize,
}

/// A method for partition set cover.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Algorithm {
    /// Presolve, a matrix-free LP bound with cuts, local search, and branch and cut on small parts.
    #[default]
    Auto,
    /// The same, with branch and cut until the optimum is proven. It may take exponential time.
    Exact,
}

/// Sites to start from, such as the answer for other quotas on the same sets.
///
/// They need not meet the quotas or keep the locks. If they do, the solver returns nothing dearer.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Start {
    sites: Vec<SiteId>,
}

impl Start {
    /// For each site, whether the start has it.
    pub(crate) fn marks(&self, site_count: usize) -> Result<Vec<bool>, Error> {
        let mut chosen = vec![false; site_count];
        for &site in &self.sites {
            *chosen.get_mut(site.index()).ok_or(Error::BadStart { site, site_count })? = true;
        }
        Ok(chosen)
    }
}

impl From<&Solution> for Start {
    fn from(solution: &Solution) -> Self {
        Self { sites: solution.sites.clone() }
    }
}

impl From<Vec<SiteId>> for Start {
    fn from(sites: Vec<SiteId>) -> Self {
        Self { sites }
    }
}
