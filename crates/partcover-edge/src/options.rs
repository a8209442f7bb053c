//! How to solve.

use partcover_graph::{EdgeId, Limits};

use crate::Solution;

/// The settings of [`solve`](crate::solve).
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// How far to search when the problem is prize-collecting.
    pub algorithm: Algorithm,
    /// Without a time limit, the same seed gives the same answer at any thread count.
    pub seed: u64,
    /// When to stop.
    pub limits: Limits,
    /// An earlier answer to start from.
    pub start: Option<Start>,
    /// The memory in which the covering engine may record the proof of a search, where it is used; none by default.
    pub proof_bytes: usize,
}

/// How far to search. With equal profits within each group, both give the optimum in polynomial time.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Algorithm {
    /// Improves until the time limit or the gap. With neither, does work that follows the input's size.
    #[default]
    Auto,
    /// Searches until the optimum is proven, unless a limit comes first.
    Exact,
}

/// A hint from a solution on the same graph and groups, possibly for other quotas.
#[derive(Clone, Debug)]
pub struct Start {
    pub(crate) edges: Vec<EdgeId>,
    pub(crate) prices: Vec<f64>,
}

impl From<&Solution> for Start {
    fn from(solution: &Solution) -> Self {
        Self { edges: solution.edges.clone(), prices: solution.prices.clone() }
    }
}

impl Start {
    /// The price of a group, if it is of any use as a first guess.
    pub(crate) fn price(&self, group: usize) -> Option<f64> {
        self.prices.get(group).copied().filter(|price| price.is_normal() && *price > 0.0)
    }
}
