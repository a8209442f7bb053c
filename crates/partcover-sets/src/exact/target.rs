//! What a search is for, and what it came to.

use partcover_graph::{MAX_TOTAL, Watch};

use crate::transcript::Transcript;

/// More than any cover costs.
const NO_CUTOFF: u64 = MAX_TOTAL + 1;

/// A goal, as one part of a problem sees it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Target {
    /// Only covers that cost less are wanted.
    pub(super) cutoff: u64,
    /// Stop once the best cover, or else the cutoff, is proven this close.
    gap: f64,
    /// What is paid outside this part, which counts towards the gap.
    outside: u64,
    /// If `outside` and this part make a whole cover whose progress is worth telling: the bound known beforehand.
    reported_bound: Option<u64>,
}

/// The best cover below a target's cutoff, and a bound that is at most that cutoff.
#[derive(Debug)]
pub(crate) struct Found {
    pub(crate) cover: Option<Vec<bool>>,
    pub(crate) bound: u64,
    pub(crate) nodes: u64,
    /// It proves the bound, if the budget had room for a proof and that was enough.
    pub(crate) proof: Transcript,
}

impl Target {
    pub(crate) fn new(cutoff: u64, gap: f64) -> Self {
        Self { cutoff: cutoff.min(NO_CUTOFF), gap, outside: 0, reported_bound: None }
    }

    /// The same target, for a search that tells its progress from `bound` on.
    pub(crate) fn reporting(self, bound: u64) -> Self {
        Self { reported_bound: Some(bound), ..self }
    }

    /// The bound that ends the search.
    pub(crate) fn threshold(self) -> u64 {
        // A hair less than the gap allows, so that rounding cannot leave it unproven.
        let allowance = (self.cutoff + self.outside) as f64 * self.gap * (1.0 - 4.0 * f64::EPSILON);
        self.cutoff.saturating_sub(if self.cutoff == NO_CUTOFF { 0 } else { allowance as u64 })
    }

    /// The target for the rest, once `cost` is paid. That is less than the cutoff.
    pub(crate) fn after(self, cost: u64) -> Self {
        let cutoff = if self.cutoff == NO_CUTOFF { NO_CUTOFF } else { self.cutoff - cost };
        Self { cutoff, outside: self.outside + cost, ..self }
    }

    /// The target for a part that knows nothing of the others.
    pub(super) fn alone(self) -> Self {
        Self::new(NO_CUTOFF, self.gap)
    }

    pub(super) fn report(self, bound: u64, watch: &Watch) {
        if let Some(known) = self.reported_bound {
            let bound = self.outside + bound.min(self.threshold());
            watch.report(Some(self.outside + self.cutoff), bound.max(known));
        }
    }
}

impl Found {
    pub(super) fn nothing(bound: u64) -> Self {
        Self { cover: None, bound, nodes: 0, proof: Transcript::default() }
    }
}
