//! Whether a graph is dense enough for a core, which side of a bipartite one bids, and each vertex's share of a core.

use super::sides::{Sides, is_dense};
use crate::bounds::Bounds;
use crate::tuning;

pub(crate) struct Shape {
    /// How many of its best edges each vertex brings into a core.
    pub(super) quotas: Vec<u32>,
    /// In a bipartite graph, whether each vertex is on the side of its component that has less degree to give.
    pub(super) is_row: Option<Vec<bool>>,
    pub(super) largest_capacity: u64,
    /// Otherwise many vertices choose among a few of large degree, and only the auction is of use.
    pub(super) has_core: bool,
}

impl Shape {
    /// `None` if the graph is too sparse.
    pub(crate) fn of(bounds: &Bounds<'_>, sides: Option<&Sides>) -> Option<Self> {
        if !is_dense(bounds) {
            return None;
        }
        let largest_capacity =
            bounds.capacities.and_then(|all| all.iter().copied().max()).unwrap_or(1).max(1);
        let quota = |v| {
            let edges = bounds.max_degree(v).div_ceil(largest_capacity).min(bounds.vertex_count as u64);
            (tuning::CORE_EDGES - 2 + 2 * edges) as u32
        };
        let mut quotas: Vec<u32> = bounds.vertices().map(quota).collect();
        let is_row = sides.map(|sides| {
            let totals = sides.total_degrees(bounds);
            for v in bounds.vertices() {
                let [own, other] = totals(v).map(|(degree, _)| degree);
                // Most of a much larger side stays unmatched, and the other side's choices cover the rest.
                if own >= 2 * other && bounds.min_degree(v) == 0 {
                    quotas[v as usize] = 0;
                }
            }
            bounds.vertices().map(totals).map(|[own, other]| own < other).collect::<Vec<_>>()
        });
        let total: u64 = quotas.iter().map(|&quota| u64::from(quota)).sum();
        let has_core = total > 0 && tuning::CORE_SAVING * total <= bounds.edge_count as u64;
        let is_thin = !bounds.is_plain()
            && is_row.as_ref().is_some_and(|is_row| {
                let rows = is_row.iter().filter(|&&is_row| is_row).count();
                rows.min(is_row.len() - rows) * tuning::THIN_RATIO <= is_row.len()
            });
        (has_core || is_thin).then_some(Self { quotas, is_row, largest_capacity, has_core })
    }
}
