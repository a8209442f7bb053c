//! What a search keeps for the certificate, and the memory that it may take for that.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use partcover_graph::SiteId;

use crate::certificate::{Names, Reduction, Row, Search, Step};
use crate::{Certificate, Reductions, Searches};

/// The proof of a bound for some problem: reductions, and searches of the parts that they leave.
#[derive(Debug, Default)]
pub(crate) struct Transcript {
    /// What it proves; `u64::MAX` if the problem has no cover.
    pub(crate) bound: u64,
    pub(crate) reductions: Vec<Reduction>,
    /// Each is followed by those that its restart needs.
    pub(crate) searches: Vec<Search>,
    /// How many of them are not such followers.
    parts: u32,
    shares: Vec<Room>,
}

/// A search, or the start of one, with no bound yet.
#[derive(Debug)]
pub(crate) struct Opening {
    /// Any site of the part.
    pub(crate) site: SiteId,
    pub(crate) rows: Vec<Row>,
    pub(crate) steps: Vec<Step>,
}

impl Transcript {
    pub(crate) fn of_infeasible() -> Self {
        Self { bound: u64::MAX, ..Self::default() }
    }

    /// One search, whose steps are complete.
    pub(crate) fn of_search(Opening { site, rows, steps }: Opening, bound: u64, room: &Room) -> Self {
        let mut share = room.share();
        // The log that this is made from took more, and is about to give that back.
        share.take(rows.iter().map(Row::bytes).chain(steps.iter().map(Step::bytes)).sum());
        let searches = vec![Search { site, bound, rows, steps }];
        Self { bound, reductions: Vec::new(), searches, parts: 1, shares: vec![share] }
    }

    /// A search whose `opening` fixes sites for the covers below `threshold`. The `rest` is about what that leaves.
    pub(crate) fn of_restart(mut opening: Opening, threshold: u64, rest: Self, room: &Room) -> Self {
        opening.steps.push(match rest.bound {
            u64::MAX => Step::Fail,
            _ => Step::Restart { reductions: rest.reductions, searches: rest.parts },
        });
        let mut all = Self::of_search(opening, rest.bound.min(threshold), room);
        all.searches.extend(rest.searches);
        all.shares.extend(rest.shares);
        all
    }

    /// Adds the search of another part.
    pub(crate) fn add(&mut self, part: Self) {
        debug_assert!(part.reductions.is_empty());
        self.bound += part.bound;
        self.parts += part.parts;
        self.searches.extend(part.searches);
        self.shares.extend(part.shares);
    }

    /// For a transcript about a whole instance.
    pub(crate) fn into_certificate(self) -> Certificate {
        Certificate {
            reductions: Reductions(self.reductions),
            rows: Vec::new(),
            searches: Searches(Some(self.searches)),
        }
    }

    pub(crate) fn renamed(mut self, names: &Names) -> Self {
        names.rename_reductions(&mut self.reductions);
        self.searches.iter_mut().for_each(|search| names.rename_search(search));
        self
    }
}

/// A share of the memory that all proofs of a run may take together. It is given back when dropped.
#[derive(Debug)]
pub(crate) struct Room {
    limit: usize,
    used_by_all: Arc<AtomicUsize>,
    used: usize,
}

impl Room {
    /// `None` if there are no bytes, and so nothing is recorded.
    pub(crate) fn new(bytes: usize) -> Option<Self> {
        (bytes > 0).then(|| Self { limit: bytes, used_by_all: Arc::default(), used: 0 })
    }

    /// Another share, which is empty.
    pub(crate) fn share(&self) -> Self {
        Self { limit: self.limit, used_by_all: Arc::clone(&self.used_by_all), used: 0 }
    }

    /// Counts more bytes, and tells whether all are still within the limit.
    pub(crate) fn take(&mut self, bytes: usize) -> bool {
        self.used += bytes;
        self.used_by_all.fetch_add(bytes, Ordering::Relaxed) + bytes <= self.limit
    }
}

impl Drop for Room {
    fn drop(&mut self) {
        self.used_by_all.fetch_sub(self.used, Ordering::Relaxed);
    }
}
