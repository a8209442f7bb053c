//! The problems, and the options of the solver that takes each.

use std::fmt;

use partcover_graph::{Cancel, Limits};
use serde::{Deserialize, Serialize};

/// What to solve, and how.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Task {
    /// The cheapest vertices whose edges earn every group its quota.
    VertexCover(partcover_vertex::Options),
    /// The cheapest edges whose vertices earn every group its quota.
    EdgeCover(partcover_edge::Options),
    /// The same, with no two edges at one vertex.
    DisjointEdgeCover(partcover_edge::Options),
    /// The best multiset of edges within the degree bounds.
    Matching(MatchingRules, Cancel),
    /// The cheapest sites whose items earn every group its quota.
    SetCover(partcover_sets::Options),
    /// [`Task::Matching`] under a time limit. The other limits, but for the token, play no part.
    TimedMatching(MatchingRules, Limits),
}

/// What an answer is an answer to: the part of a [`Task`] that decides what is feasible and what is best.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Problem {
    /// Partition vertex cover.
    VertexCover,
    /// Partition edge cover, which is prize-collecting when vertices have profits.
    EdgeCover,
    /// Budgeted matching: an edge cover whose edges share no vertex.
    DisjointEdgeCover,
    /// Matching, b-matching or f-factor.
    Matching(MatchingRules),
    /// Partition set cover, of [`Network::items`](partcover_graph::Network::items) by the vertices as sites.
    SetCover,
}

/// An algorithm for covers. Only vertex cover has all of them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Algorithm {
    /// The best choice for nearly all input
    #[default]
    Auto,
    /// The paper's 2-approximation
    Guess,
    /// The paper's LP rounding, which may miss quotas
    Bicriteria,
    /// A near-linear 2-approximation for one group
    LocalRatio,
    /// A proven optimum, in exponential time at worst
    Exact,
}

/// Which matching is wanted. The default is the heaviest.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::Args))]
#[serde(default)]
#[non_exhaustive]
pub struct MatchingRules {
    /// The largest degree of every vertex, in place of the column b [default: that column, or 1]
    #[cfg_attr(feature = "cli", arg(long, value_name = "N"))]
    pub b: Option<u64>,
    /// Give every vertex exactly its largest degree
    #[cfg_attr(feature = "cli", arg(long))]
    pub perfect: bool,
    /// Use as many edges as possible, and let the weight decide only among those matchings
    #[cfg_attr(feature = "cli", arg(long))]
    pub max_cardinality: bool,
    /// Look for the least weight instead of the greatest
    #[cfg_attr(feature = "cli", arg(long))]
    pub minimize: bool,
}

impl Task {
    /// The problem that this task solves.
    pub fn problem(&self) -> Problem {
        match self {
            Task::VertexCover(_) => Problem::VertexCover,
            Task::SetCover(_) => Problem::SetCover,
            Task::DisjointEdgeCover(_) => Problem::DisjointEdgeCover,
            Task::EdgeCover(_) => Problem::EdgeCover,
            Task::Matching(rules, _) | Task::TimedMatching(rules, _) => Problem::Matching(*rules),
        }
    }

    /// The token that stops this task.
    pub fn cancel(&self) -> &Cancel {
        match self {
            Task::VertexCover(options) => &options.limits.cancel,
            Task::EdgeCover(options) | Task::DisjointEdgeCover(options) => &options.limits.cancel,
            Task::SetCover(options) => &options.limits.cancel,
            Task::Matching(_, cancel) | Task::TimedMatching(_, Limits { cancel, .. }) => cancel,
        }
    }

    /// The memory that the command and the Python package give a proof.
    pub const PROOF_BYTES: usize = 1 << 30;

    /// Lets branch and cut record its proof in so many bytes, so that the certificate proves the whole bound. Without
    /// this it proves only what the presolve and the relaxation do. A matching always has its whole proof.
    #[must_use]
    pub fn recording(mut self, bytes: usize) -> Self {
        match &mut self {
            Task::VertexCover(options) => options.proof_bytes = bytes,
            Task::SetCover(options) => options.proof_bytes = bytes,
            Task::EdgeCover(options) | Task::DisjointEdgeCover(options) => options.proof_bytes = bytes,
            Task::Matching(..) | Task::TimedMatching(..) => {}
        }
        self
    }

    /// The algorithm of a cover task.
    pub(crate) fn algorithm(&self) -> Option<Algorithm> {
        use {
            partcover_edge::Algorithm as Edge, partcover_sets::Algorithm as Sets,
            partcover_vertex::Algorithm as Vertex,
        };
        let exact_if = |is_exact| Some(if is_exact { Algorithm::Exact } else { Algorithm::Auto });
        match self {
            Task::VertexCover(options) => match options.algorithm {
                Vertex::Guess { .. } => Some(Algorithm::Guess),
                Vertex::Bicriteria { .. } => Some(Algorithm::Bicriteria),
                Vertex::LocalRatio => Some(Algorithm::LocalRatio),
                other => exact_if(other == Vertex::Exact),
            },
            Task::EdgeCover(options) | Task::DisjointEdgeCover(options) => {
                exact_if(options.algorithm == Edge::Exact)
            }
            Task::SetCover(options) => exact_if(options.algorithm == Sets::Exact),
            Task::Matching(..) | Task::TimedMatching(..) => None,
        }
    }

    /// As an answer states it.
    pub(crate) fn algorithm_name(&self) -> &'static str {
        self.algorithm().map_or("blossom", Algorithm::name)
    }

    /// The limits of a cover task.
    pub(crate) fn limits_mut(&mut self) -> Option<&mut Limits> {
        match self {
            Task::VertexCover(options) => Some(&mut options.limits),
            Task::EdgeCover(options) | Task::DisjointEdgeCover(options) => Some(&mut options.limits),
            Task::SetCover(options) => Some(&mut options.limits),
            Task::Matching(..) | Task::TimedMatching(..) => None,
        }
    }
}

impl Problem {
    /// The name of its command, which is also its name in JSON.
    pub fn name(self) -> &'static str {
        self.description().name
    }
}

impl Algorithm {
    pub(crate) const ALL: [Self; 5] =
        [Self::Auto, Self::Guess, Self::Bicriteria, Self::LocalRatio, Self::Exact];

    /// Its name on the command line and in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Guess => "guess",
            Self::Bicriteria => "bicriteria",
            Self::LocalRatio => "local-ratio",
            Self::Exact => "exact",
        }
    }
}

impl fmt::Display for Algorithm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
