//! The paper's rounding: each edge goes to its end with the larger y, and a sparse LP picks among the ends.
//!
//! An edge has x ≤ 2y at that end, so min(1, 2y) meets every quota with each edge counted at one end only.
//! That is an LP with one row for each of the ω groups. Its optimum costs at most twice what y does, and
//! a basic optimum has at most ω fractional values, which are rounded up.

use partcover_graph::Watch;
use partcover_lp::{Backend, Model, Outcome, Relation, Sense};

use crate::paper_lp::useful_edges;
use crate::{Instance, engine};

/// A value this near to 0 or 1 counts as whole.
const WHOLE: f64 = 1e-9;

/// A cover made from the vertices in `taken` and the support of `y`, and whether the backend did its part,
/// so that the guarantee holds.
pub(super) fn round(
    instance: &Instance<'_>,
    mut taken: Vec<bool>,
    y: &[f64],
    backend: Backend,
    watch: &Watch,
) -> (Vec<bool>, bool) {
    let picked = solve_sparse_lp(instance, &taken, y, backend, watch);
    match &picked {
        Some(picked) => picked.iter().for_each(|&vertex| taken[vertex] = true),
        None => taken.iter_mut().zip(y).for_each(|(taken, &y)| *taken |= y >= 0.5),
    }
    // Tolerances may have left a quota a hair short, and rounding up leaves vertices to spare.
    (engine::complete(instance, &taken, watch), picked.is_some())
}

fn solve_sparse_lp(
    instance: &Instance<'_>,
    taken: &[bool],
    y: &[f64],
    backend: Backend,
    watch: &Watch,
) -> Option<Vec<usize>> {
    let mut model = Model::new(Sense::Minimize);
    let mut variables = vec![None; taken.len()];
    let mut vertices = Vec::new();
    let mut needs = instance.demands().quotas().to_vec();
    let mut groups = vec![(Vec::new(), 0); needs.len()];
    for edge in useful_edges(instance) {
        let [u, v] = edge.ends;
        let end = if y[u] >= y[v] { u } else { v };
        if taken[u] || taken[v] {
            needs[edge.group] = needs[edge.group].saturating_sub(edge.profit);
        } else if y[end] > 0.0 {
            let variable = *variables[end].get_or_insert_with(|| {
                vertices.push(end);
                model.add_variable(instance.costs()[end] as f64, 0.0..=1.0)
            });
            let (terms, total) = &mut groups[edge.group];
            terms.push((variable, edge.profit as f64));
            *total += edge.profit;
        }
    }
    let mut rows = 0;
    for ((terms, total), need) in groups.into_iter().zip(needs).filter(|group| group.1 > 0) {
        // A y that is only nearly feasible may offer a little less than is needed.
        model.add_row(terms, Relation::AtLeast, need.min(total) as f64);
        rows += 1;
    }
    if watch.interrupted().is_some() {
        return None;
    }
    let Ok(Outcome::Optimal(point)) = backend.load(&model).ok()?.solve(watch.remaining()) else {
        return None;
    };
    let is_basic = point.values.iter().filter(|&&value| value > WHOLE && value < 1.0 - WHOLE).count() <= rows;
    is_basic.then(|| {
        vertices.into_iter().zip(point.values).filter(|pair| pair.1 > WHOLE).map(|pair| pair.0).collect()
    })
}

#[cfg(test)]
mod tests {
    use partcover_graph::{Demands, Graph, Limits};

    use super::{Backend, Instance, solve_sparse_lp};

    /// This y is itself optimal in the sparse LP, and rounds up to all 20 vertices. The test is here because
    /// dropping spare vertices would hide that.
    #[test]
    fn the_sparse_lp_is_rounded_at_a_basic_solution() {
        let graph = Graph::from_pairs(20, (0..20).map(|v| (v, v))).unwrap();
        let demands = Demands::one_group(vec![2; 20], 9).unwrap();
        let instance = Instance::new(&graph, &[1; 20], &demands).unwrap();
        let watch = Limits::default().start().unwrap();
        for &backend in Backend::ALL.iter().filter(|backend| backend.available().is_ok()) {
            let picked = solve_sparse_lp(&instance, &[false; 20], &[0.225; 20], backend, &watch);
            assert_eq!(picked.map(|picked| picked.len()), Some(5));
        }
    }
}
