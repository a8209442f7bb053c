//! What can be wrong with the data.

/// Data that does not make a valid graph, amount, quota or limit.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message documents its variant")]
pub enum Error {
    #[error("{count} {what} are too many: at most {limit} fit")]
    TooMany { what: &'static str, count: usize, limit: usize },
    #[error("edge {edge} ends at vertex {vertex}, but there are only {vertex_count} vertices")]
    UnknownVertex { edge: usize, vertex: usize, vertex_count: usize },
    #[error("item {item} is in group {group}, but there are only {group_count} groups")]
    UnknownGroup { item: usize, group: usize, group_count: usize },
    #[error("there are {found} {what} where {expected} are needed")]
    WrongLength { what: &'static str, found: usize, expected: usize },
    #[error("the {what} add up to more than 2^53; use a coarser unit")]
    TotalTooLarge { what: &'static str },
    #[error("the {what} name {name:?} stands twice")]
    DuplicateName { what: &'static str, name: String },
    #[error("{text:?} {cause}")]
    BadNumber { text: String, cause: &'static str },
    #[error("{text:?} is not a quota: give a share from 0% to 100%, or an amount of 0 or more")]
    BadQuota { text: String },
    #[error("the gap {0} is not between 0 and 1")]
    BadGap(f64),
    #[error("{text:?} is not a gap: give a share like 1%, or a fraction below 1 like 0.01")]
    NotAGap { text: String },
    #[error("edges cannot take their groups from vertices that have none")]
    NoVertexGroups,
    #[error("item {item} has site {site}, but there are only {site_count} sites")]
    UnknownSite { item: usize, site: usize, site_count: usize },
    #[error("there is no item {item}: there are only {item_count}")]
    UnknownItem { item: usize, item_count: usize },
    #[error("edges cannot take their groups from {text:?}: give source, target, pair or both")]
    BadEdgeGroups { text: String },
}

impl Error {
    /// Checks that a column called `what` has the length it needs.
    ///
    /// # Errors
    /// [`Error::WrongLength`] if it has another.
    pub fn check_length(what: &'static str, found: usize, expected: usize) -> Result<(), Error> {
        if found == expected { Ok(()) } else { Err(Error::WrongLength { what, found, expected }) }
    }

    pub(crate) fn bad_number(text: &[u8], cause: &'static str) -> Self {
        Error::BadNumber { text: String::from_utf8_lossy(text).chars().take(60).collect(), cause }
    }
}
