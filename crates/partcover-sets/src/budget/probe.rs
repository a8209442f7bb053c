//! Decides by branch and cut whether an instance has a cover within a budget.

use partcover_graph::Watch;

use crate::effort::{Budget, Effort};
use crate::exact::{self, Found, Target};
use crate::presolve::Draft;
use crate::transcript::Room;
use crate::{Certificate, Instance};

pub(super) struct Probed {
    /// A cover that costs less than the cutoff.
    pub(super) cover: Option<Vec<bool>>,
    /// No cover costs less. It is at most the cutoff.
    pub(super) bound: u64,
    /// The proof that no cover costs less than the cutoff, if there was room for it.
    pub(super) certificate: Option<Certificate>,
    pub(super) effort: Effort,
    pub(super) nodes: u64,
}

/// The instance is feasible. The proof may take `proof_bytes`.
pub(super) fn probe(
    instance: &Instance<'_>,
    cutoff: u64,
    effort: Effort,
    proof_bytes: usize,
    watch: &Watch,
) -> Probed {
    let room = Room::new(proof_bytes);
    let mut budget = Budget::new(effort, watch).recording(room.as_ref());
    let Found { cover, bound, nodes, proof } =
        exact::solve(Draft::of_instance(instance), Target::new(cutoff, 0.0), &mut budget);
    let certificate = (room.is_some() && proof.bound >= cutoff).then(|| proof.into_certificate());
    Probed { cover, bound, certificate, effort: budget.spent, nodes }
}
