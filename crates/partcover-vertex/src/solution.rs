//! What a solver returns.

use partcover_graph::{Stop, VertexId};
use serde::Serialize;

use crate::{Certificate, Instance};

/// A set of vertices, and the proof of how good it is.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Solution {
    /// The chosen vertices, in ascending order.
    pub vertices: Vec<VertexId>,
    /// Their total cost.
    pub cost: u64,
    /// No cover costs less. It is above [`Solution::certified_bound`] only if there were too few
    /// [`Options::proof_bytes`](crate::Options::proof_bytes).
    pub bound: u64,
    /// The bound that [`Solution::certificate`] proves by itself.
    pub certified_bound: u64,
    /// The profit covered in each group.
    pub covered: Vec<u64>,
    /// What one more unit of quota costs in each group, in the linear relaxation.
    pub prices: Vec<f64>,
    /// The input to [`verify`](crate::verify).
    pub certificate: Certificate,
    /// Why the solver returned.
    pub stop: Stop,
    /// For [`Algorithm::Bicriteria`](crate::Algorithm::Bicriteria), whether the cost is proven to be at most
    /// the LP's optimum over ε.
    pub within_cost_promise: Option<bool>,
    /// How much it did.
    pub work: Work,
}

/// Counts of work. Without a time limit they depend only on the instance and the options.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Work {
    /// Vertices that the presolve left open.
    pub core_sites: u64,
    /// Edges that the presolve left open.
    pub core_items: u64,
    /// Passes of the first-order LP method over the edges.
    pub passes: u64,
    /// Clique and knapsack rows added to the LP.
    pub cuts: u64,
    /// Moves that the local search weighed.
    pub moves: u64,
    /// Vertices that the local search took or dropped.
    pub flips: u64,
    /// Nodes of branch and cut.
    pub nodes: u64,
    /// Guesses of the heaviest vertices that were tried, the empty one included.
    pub guesses_tried: u64,
    /// Guesses that a bound made needless; at most `u64::MAX`.
    pub guesses_pruned: u64,
}

/// A certificate with what follows from it.
#[derive(Clone, Debug)]
pub(crate) struct Proof {
    pub(crate) certificate: Certificate,
    /// What [`certified_bound`](crate::certified_bound) makes of the certificate.
    pub(crate) bound: u64,
    pub(crate) prices: Vec<f64>,
}

impl Proof {
    /// The proof that no cover costs less than nothing.
    pub(crate) fn trivial(instance: &Instance<'_>) -> Self {
        let prices = vec![0.0; instance.demands().group_count()];
        Self { certificate: Certificate::default(), bound: 0, prices }
    }
}

impl Solution {
    /// The answer that takes the vertices marked in `chosen`, with the bound of `proof`.
    pub(crate) fn new(
        instance: &Instance<'_>,
        chosen: &[bool],
        proof: Proof,
        stop: Stop,
        work: Work,
    ) -> Self {
        Self {
            vertices: instance.graph().vertices().filter(|vertex| chosen[vertex.index()]).collect(),
            cost: instance.sets.cost_of(chosen),
            bound: proof.bound,
            certified_bound: proof.bound,
            covered: instance.sets.covered_where(|vertex| chosen[vertex]),
            prices: proof.prices,
            certificate: proof.certificate,
            stop,
            within_cost_promise: None,
            work,
        }
    }

    /// Takes a certificate that proves `bound`, if that is more than the present one does.
    pub(crate) fn offer_certificate(&mut self, certificate: Certificate, bound: u64) {
        if bound > self.certified_bound {
            (self.certificate, self.certified_bound, self.bound) =
                (certificate, bound, self.bound.max(bound));
        }
    }

    /// Replaces the vertices with those marked in `chosen`.
    pub(crate) fn set_cover(&mut self, instance: &Instance<'_>, chosen: &[bool]) {
        self.vertices = instance.graph().vertices().filter(|vertex| chosen[vertex.index()]).collect();
        self.cost = instance.sets.cost_of(chosen);
        self.covered = instance.sets.covered_where(|vertex| chosen[vertex]);
    }
}
