//! Why the solver gives no answer.

use partcover_graph::{GroupId, SiteId};

/// Why an instance or options were refused, or no cover exists.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message documents its variant")]
pub enum Error {
    #[error(transparent)]
    Data(#[from] partcover_graph::Error),
    #[error("group {group} needs {quota}, but all sites that may be chosen bring it {possible}")]
    Infeasible { group: GroupId, quota: u64, possible: u64 },
    #[error("the locks and the floors cost at least {least}, which is more than the budget {budget}")]
    OverBudget { budget: u64, least: u64, enough: u64 },
    #[error("the floors cost from {least} to {enough}, and nothing within the budget {budget} was found")]
    Undecided { budget: u64, least: u64, enough: u64 },
    #[error("the start has site {site}, but there are only {site_count} sites")]
    BadStart { site: SiteId, site_count: usize },
}
