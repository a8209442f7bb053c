//! What the verifier can find wrong.

use partcover_graph::{GroupId, ItemId, Lock, SiteId};

/// What is wrong with an answer or a certificate.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message documents its variant")]
pub enum Fault {
    #[error("the answer has site {site}, which is not in the input")]
    UnknownSite { site: SiteId },
    #[error("the answer has site {site} twice")]
    RepeatedSite { site: SiteId },
    #[error("the answer {} site {site}, against its lock", if *lock == Lock::In { "lacks" } else { "has" })]
    BrokenLock { site: SiteId, lock: Lock },
    #[error("group {group} needs {quota}, but gets {covered}")]
    QuotaMissed { group: GroupId, quota: u64, covered: u64 },
    #[error("reduction {step} of the certificate ({rule}) does not hold: {cause}")]
    BadReduction { step: usize, rule: &'static str, cause: &'static str },
    #[error("the certificate is for {found} {what}, but the input has {expected}")]
    WrongLength { what: &'static str, found: usize, expected: usize },
    #[error("the certificate has a multiplier that is not a number from 0 to 2^62")]
    BadMultiplier,
    #[error(
        "a row of the certificate has item {item}, which is not in the input or which a reduction removed"
    )]
    UnknownItem { item: ItemId },
    #[error("the certificate takes the items {:?} for a clique with as many sites as its slope or more", items.iter().map(|item| item.get()).collect::<Vec<_>>())]
    NotAClique { items: Vec<ItemId> },
    #[error("a row of the certificate has item {item} twice or out of order")]
    UnorderedItem { item: ItemId },
    #[error("a row of the certificate has item {item}, which is not in that row's group")]
    ForeignItem { item: ItemId },
    #[error("a knapsack row of the certificate has a step of 0")]
    ZeroStep,
    #[error("the multipliers of the certificate are too large to add up")]
    Overflow,
    #[error("a row of the certificate has sites of two parts, or of another part than its search")]
    AcrossParts,
    #[error("a row of the certificate does not hold: {cause}")]
    BadRow { cause: &'static str },
    #[error("step {step} of the certificate's row for group {group} alone does not hold: {cause}")]
    BadBlock { group: GroupId, step: usize, cause: &'static str },
    #[error("search {search} of the certificate does not hold: {cause}")]
    BadSearch { search: usize, cause: &'static str },
    #[error("row {row} of search {search} of the certificate ({kind}): {fault}")]
    InRow { search: usize, row: usize, kind: &'static str, fault: Box<Fault> },
    #[error("step {step} of search {search} of the certificate ({rule}) does not hold: {cause}")]
    BadStep { search: usize, step: usize, rule: &'static str, cause: &'static str },
    #[error("in the restart of search {search}: {fault}")]
    InRestart { search: usize, fault: Box<Fault> },
}
