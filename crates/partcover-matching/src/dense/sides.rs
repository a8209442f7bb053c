//! The two sides of a dense graph, if it is bipartite.

use crate::bounds::Bounds;
use crate::weight::Weight;
use crate::{Problem, parallel, tuning};

/// For each vertex, twice the name of its component plus its side.
pub(crate) struct Sides(Vec<u32>);

pub(super) fn is_dense(bounds: &Bounds<'_>) -> bool {
    bounds.edge_count as u64 >= tuning::MIN_DENSITY * bounds.vertex_count as u64
}

impl Sides {
    /// Finds them while `validate` runs. Each takes a pass over all edges, and an easy matrix needs little more.
    pub(crate) fn beside<T: Weight, V: Send>(
        problem: &Problem<'_, T>,
        validate: impl FnOnce() -> V + Send,
    ) -> (V, Option<Self>) {
        match Bounds::new(problem.vertex_count, problem.edges.len(), &problem.rules) {
            Ok(bounds) if is_dense(&bounds) => {
                parallel::both(bounds.edge_count, validate, || Self::of(problem))
            }
            _ => (validate(), None),
        }
    }

    /// `None` at the first odd cycle or unknown vertex.
    ///
    /// Merging renames the smaller component, so that all other edges take two look-ups.
    fn of<T: Weight>(problem: &Problem<'_, T>) -> Option<Self> {
        let vertices = 0..problem.vertex_count as u32;
        let mut sides: Vec<u32> = vertices.clone().map(|v| 2 * v).collect();
        let mut sizes = vec![1u32; sides.len()];
        // The vertices of each component form a ring.
        let mut next: Vec<u32> = vertices.collect();
        let mut merge = |sides: &mut [u32], u: usize, v: usize| {
            let component = |v: usize| sides[v] as usize / 2;
            let (small, large) = if sizes[component(u)] < sizes[component(v)] { (u, v) } else { (v, u) };
            sizes[component(large)] += sizes[component(small)];
            let (change, mut member) = (sides[u] ^ sides[v] ^ 1, small);
            loop {
                sides[member] ^= change;
                member = next[member] as usize;
                if member == small {
                    return next.swap(u, v);
                }
            }
        };
        let coloured = problem.edges.try_for_each(|_, edge| {
            let (u, v) = (edge.u as usize, edge.v as usize);
            match sides.get(u).ok_or(())? ^ sides.get(v).ok_or(())? {
                1 => {}
                0 => return Err(()),
                _ => merge(&mut sides, u, v),
            }
            Ok(())
        });
        coloured.ok().map(|()| Self(sides))
    }

    /// Gives for a vertex its own side of its component and then the other: the sum of the largest degrees there,
    /// and a name that breaks ties.
    pub(super) fn total_degrees(&self, bounds: &Bounds<'_>) -> impl Fn(u32) -> [(u128, u32); 2] {
        let mut totals = vec![0u128; 2 * self.0.len()];
        for (v, &side) in (0..).zip(&self.0) {
            totals[side as usize] += u128::from(bounds.max_degree(v));
        }
        move |v| [0, 1].map(|flip| self.0[v as usize] ^ flip).map(|side| (totals[side as usize], side))
    }
}
