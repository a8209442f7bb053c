//! Decides by branch and cut whether an instance has a cover within a budget.

use partcover_graph::Watch;

use crate::effort::{Budget, Effort};
use crate::exact::{self, Target};
use crate::presolve::Draft;
use crate::{Certificate, Instance};

pub(super) struct Probed {
    /// A cover that costs less than the cutoff.
    pub(super) cover: Option<Vec<bool>>,
    /// No cover costs less. It is at most the cutoff.
    pub(super) bound: u64,
    /// The proof that no cover costs less than the cutoff.
    pub(super) certificate: Option<Certificate>,
    pub(super) effort: Effort,
    pub(super) nodes: u64,
}

/// The instance is feasible.
pub(super) fn probe(instance: &Instance<'_>, cutoff: u64, effort: Effort, watch: &Watch) -> Probed {
    let mut budget = Budget::new(effort, watch);
    let found = exact::solve(Draft::of_instance(instance), Target::new(cutoff, 0.0), &mut budget);
    Probed {
        cover: found.cover,
        bound: found.bound,
        certificate: None,
        effort: budget.spent,
        nodes: found.nodes,
    }
}
