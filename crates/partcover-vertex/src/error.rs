//! Why a solver gives no answer.

use partcover_graph::{GroupId, VertexId};

/// Why an instance or options were refused, or no cover exists.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message documents its variant")]
pub enum Error {
    #[error(transparent)]
    Data(#[from] partcover_graph::Error),
    #[error("group {group} needs {quota}, but all its edges together bring {possible}")]
    Infeasible { group: GroupId, quota: u64, possible: u64 },
    #[error("the start has vertex {vertex}, but there are only {vertex_count} vertices")]
    BadStart { vertex: VertexId, vertex_count: usize },
    #[error("epsilon must lie strictly between 0 and 0.5, not {0}")]
    BadEpsilon(f64),
    #[error("local-ratio takes one group with a quota, but there are {groups}: use auto or guess")]
    NotOneGroup { groups: usize },
    #[error(
        "up to {groups} out of {vertices} vertices make about {} guesses, and the limit at this size is {limit}: \
         let guess prune them, which keeps its guarantee",
        power_of_ten(*log10_count)
    )]
    TooManyGuesses { vertices: usize, groups: usize, log10_count: f64, limit: u64 },
    #[error(transparent)]
    Lp(#[from] partcover_lp::Error),
}

impl Error {
    /// What the engine has against an instance, in the words of a graph.
    pub(crate) fn of_engine(error: partcover_sets::Error) -> Self {
        match error {
            partcover_sets::Error::Data(error) => Error::Data(error),
            partcover_sets::Error::Infeasible { group, quota, possible } => {
                Error::Infeasible { group, quota, possible }
            }
            other => unreachable!("only a run can fail so: {other}"),
        }
    }
}

fn power_of_ten(exponent: f64) -> String {
    format!("{:.1}e{}", 10f64.powf(exponent.fract()), exponent.trunc())
}
