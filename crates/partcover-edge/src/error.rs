//! Why there is no solution to return.

use partcover_graph::{GroupId, Stop};

/// Bad input, quotas out of reach, or a limit that came too early.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message documents its variant")]
pub enum Error {
    #[error(transparent)]
    Data(#[from] partcover_graph::Error),
    #[error("group {group} needs {quota}, but edges can cover only {possible} of it")]
    Infeasible { group: GroupId, quota: u64, possible: u64 },
    /// Both amounts count vertices, whatever their profits, and no group counts for more than it needs.
    #[error("{needed} vertices of {} must be matched, but at most {possible} can be at once", list(groups))]
    NoMatching { groups: Vec<GroupId>, needed: u64, possible: u64 },
    /// Enough vertices can be matched, but a complete search found no choice with enough profit.
    #[error("no matching collects the profit needed by {}", list(groups))]
    NoProfitableMatching { groups: Vec<GroupId> },
    /// Only when the edges must be disjoint: a cover is always at hand.
    #[error("stopped ({}) before finding a matching that meets the quotas", .0.name())]
    Interrupted(Stop),
    #[error("the profits in group {group} differ, but this reduction needs them equal")]
    UnequalProfits { group: GroupId },
    #[error("the matching problem behind this instance cannot be solved: {0}")]
    Matching(#[from] partcover_matching::Error),
}

fn list(groups: &[GroupId]) -> String {
    const SHOWN: usize = 10;
    let shown: Vec<_> = groups.iter().take(SHOWN).map(GroupId::to_string).collect();
    match groups.len() {
        1 => format!("group {}", shown[0]),
        ..=SHOWN => format!("groups {}", shown.join(", ")),
        count => format!("groups {} and {} more", shown.join(", "), count - SHOWN),
    }
}
