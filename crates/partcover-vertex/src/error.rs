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
}
