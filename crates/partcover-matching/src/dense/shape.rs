//! Whether a graph is dense enough for a core, its two sides if it has them, and each vertex's share of a core.

use crate::model::Model;
use crate::tuning;
use crate::weight::Weight;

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
    pub(crate) fn of<T: Weight>(model: &Model<'_, T>) -> Option<Self> {
        let bounds = &model.bounds;
        if (bounds.edge_count as u64) < tuning::MIN_DENSITY * bounds.vertex_count as u64 {
            return None;
        }
        let largest_capacity =
            bounds.capacities.and_then(|all| all.iter().copied().max()).unwrap_or(1).max(1);
        let quota = |v| {
            let edges = bounds.max_degree(v).div_ceil(largest_capacity).min(bounds.vertex_count as u64);
            (tuning::CORE_EDGES - 2 + 2 * edges) as u32
        };
        let mut quotas: Vec<u32> = bounds.vertices().map(quota).collect();
        let is_row: Option<Vec<bool>> = sides(model).map(|sides| {
            let mut totals = vec![0u128; 2 * sides.len()];
            (0..)
                .zip(&sides)
                .for_each(|(v, &side)| totals[side as usize] += u128::from(bounds.max_degree(v)));
            let place = |(v, &side): (u32, &u32)| {
                let (own, other) = (totals[side as usize], totals[side as usize ^ 1]);
                // Most of a much larger side stays unmatched, and the other side's choices cover the rest.
                if own >= 2 * other && bounds.min_degree(v) == 0 {
                    quotas[v as usize] = 0;
                }
                (own, side) < (other, side ^ 1)
            };
            (0..).zip(&sides).map(place).collect()
        });
        let total: u64 = quotas.iter().map(|&quota| u64::from(quota)).sum();
        let has_core = total > 0 && tuning::CORE_SAVING * total <= bounds.edge_count as u64;
        let is_thin = bounds.max_degrees.is_some()
            && is_row.as_ref().is_some_and(|is_row| {
                let rows = is_row.iter().filter(|&&is_row| is_row).count();
                rows.min(is_row.len() - rows) * tuning::THIN_RATIO <= is_row.len()
            });
        (has_core || is_thin).then_some(Self { quotas, is_row, largest_capacity, has_core })
    }
}

/// For each vertex, twice the name of its component plus its side. `None` at the first odd cycle.
///
/// Merging renames the smaller component, so that all other edges take two look-ups.
fn sides<T: Weight>(model: &Model<'_, T>) -> Option<Vec<u32>> {
    let vertices = model.bounds.vertices();
    let mut sides: Vec<u32> = vertices.clone().map(|v| 2 * v).collect();
    let mut sizes = vec![1u32; sides.len()];
    // The vertices of each component form a ring.
    let mut next: Vec<u32> = vertices.collect();
    let mut merge = |sides: &mut [u32], u: u32, v: u32| {
        let component = |v: u32| sides[v as usize] as usize / 2;
        let (small, large) = if sizes[component(u)] < sizes[component(v)] { (u, v) } else { (v, u) };
        sizes[component(large)] += sizes[component(small)];
        let (change, mut member) = (sides[u as usize] ^ sides[v as usize] ^ 1, small);
        loop {
            sides[member as usize] ^= change;
            member = next[member as usize];
            if member == small {
                return next.swap(u as usize, v as usize);
            }
        }
    };
    let coloured = model.edges.try_for_each(|_, edge| {
        match sides[edge.u as usize] ^ sides[edge.v as usize] {
            1 => {}
            0 => return Err(()),
            _ => merge(&mut sides, edge.u, edge.v),
        }
        Ok(())
    });
    coloured.ok().map(|()| sides)
}
