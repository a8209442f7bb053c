//! What the solver returns.

use partcover_graph::{SiteId, Stop};
use serde::Serialize;

use crate::Certificate;

/// A cover, and the proof of how good it is.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Solution {
    /// The chosen sites, in ascending order. Those that are locked in are among them.
    pub sites: Vec<SiteId>,
    /// Their total cost.
    pub cost: u64,
    /// No cover costs less. It is above [`Solution::certified_bound`] only if a search had too few
    /// [`Options::proof_bytes`](crate::Options::proof_bytes).
    pub bound: u64,
    /// The bound that [`Solution::certificate`] proves by itself.
    pub certified_bound: u64,
    /// The profit covered in each group.
    pub covered: Vec<u64>,
    /// About what one more unit of quota costs in each group.
    pub prices: Vec<f64>,
    /// The input to [`verify`](crate::verify).
    pub certificate: Certificate,
    /// Why the solver returned.
    pub stop: Stop,
    /// How much it did.
    pub work: Work,
}

/// Counts of work. Without a time limit they depend only on the instance and the options.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Work {
    /// Sites that the presolve left open.
    pub core_sites: u64,
    /// Items that the presolve left open.
    pub core_items: u64,
    /// Passes of the first-order LP method over the items.
    pub passes: u64,
    /// Clique and knapsack rows added to the LP.
    pub cuts: u64,
    /// Moves that the local search weighed.
    pub moves: u64,
    /// Sites that the local search took or dropped.
    pub flips: u64,
    /// Nodes of branch and cut.
    pub nodes: u64,
}

impl Work {
    /// Adds what `other` has done. The size of the core stays.
    pub(crate) fn add(&mut self, other: &Self) {
        self.passes += other.passes;
        self.cuts += other.cuts;
        self.moves += other.moves;
        self.flips += other.flips;
        self.nodes += other.nodes;
    }
}

/// The sites that are marked, in ascending order.
pub(crate) fn marked(chosen: &[bool]) -> Vec<SiteId> {
    (0..).zip(chosen).filter(|site| *site.1).map(|site| SiteId::new(site.0)).collect()
}
