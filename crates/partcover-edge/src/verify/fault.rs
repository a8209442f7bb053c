//! Why an answer or its certificate is refused.

use partcover_graph::{EdgeId, GroupId, VertexId};

/// What is wrong with an answer or its certificate.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message documents its variant")]
pub enum Fault {
    #[error("there is no edge {edge}")]
    UnknownEdge { edge: EdgeId },
    #[error("edge {edge} is listed twice")]
    RepeatedEdge { edge: EdgeId },
    #[error("edge {edge} is a loop, which no matching has")]
    Loop { edge: EdgeId },
    #[error("two edges meet at vertex {vertex}, but the edges must be disjoint")]
    SharedVertex { vertex: VertexId },
    #[error("group {group} needs {quota}, but only {covered} is covered")]
    Short { group: GroupId, quota: u64, covered: u64 },
    #[error("no edges can meet the quota of group {group}, so there is no optimum to bound")]
    Unreachable { group: GroupId },
    #[error("the certificate is malformed or for another instance: {cause}")]
    Malformed { cause: &'static str },
    #[error("the certificate values vertex {vertex} above its cheapest edge")]
    Overvalued { vertex: VertexId },
    #[error("the certificate's knapsack for group {group} is too large to check")]
    KnapsackTooLarge { group: GroupId },
    #[error("the certificate's matching bound fails: {0}")]
    Matching(#[from] partcover_matching::Fault),
    #[error(transparent)]
    Sets(#[from] partcover_sets::Fault),
}
