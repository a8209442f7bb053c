//! What a solver returns.

use partcover_graph::{EdgeId, Stop};
use serde::Serialize;

use crate::Certificate;

/// Edges that meet every quota, with a bound on the optimum.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Solution {
    /// The chosen edges, in order. None can be left out without missing a quota.
    pub edges: Vec<EdgeId>,
    /// What they cost.
    pub cost: u64,
    /// No solution costs less. It counts what search has proven, which the certificate may not record.
    pub bound: u64,
    /// The bound that the certificate proves alone.
    pub certified_bound: u64,
    /// The profit covered in each group.
    pub covered: Vec<u64>,
    /// The marginal cost of a unit of each group's quota, as the Lagrangian relaxation sees it.
    pub prices: Vec<f64>,
    /// The proof of [`Solution::certified_bound`].
    pub certificate: Certificate,
    /// Why the solver returned.
    pub stop: Stop,
    /// How much it did.
    pub work: Work,
}

/// Counts of work, which repeat exactly when no time limit is set.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Work {
    /// Matching problems solved.
    pub matchings: u64,
    /// Arcs scanned while solving them.
    pub arcs_scanned: u64,
    /// Parts of a prize-collecting problem that were searched.
    pub searches: u64,
    /// The effort of those searches: partial solutions extended, plus setting up at an equivalent rate.
    pub states: u64,
    /// The nodes that the covering engine searched.
    pub nodes: u64,
}

impl Work {
    pub(crate) fn count_matching(&mut self, matching: &partcover_matching::Matching) {
        self.matchings += 1;
        self.arcs_scanned += matching.work.arcs_scanned;
    }

    pub(crate) fn add(&mut self, other: Work) {
        self.matchings += other.matchings;
        self.arcs_scanned += other.arcs_scanned;
        self.searches += other.searches;
        self.states += other.states;
        self.nodes += other.nodes;
    }
}
