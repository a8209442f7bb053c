//! The paper's LP relaxation, as a model for a backend.
//!
//! ```text
//! min cost·y   with   y(u) + y(v) ≥ x(uv),   Σ profit · x ≥ quota in each group,   0 ≤ x, y ≤ 1
//! ```

use std::collections::HashMap;

use partcover_lp::{Model, Relation, Sense, VariableId};

use crate::Instance;

/// An edge that brings profit to a group with a quota.
#[derive(Clone, Copy)]
pub(crate) struct UsefulEdge {
    /// The smaller first.
    pub(crate) ends: [usize; 2],
    pub(crate) group: usize,
    pub(crate) profit: u64,
}

pub(crate) fn useful_edges<'a>(instance: &Instance<'a>) -> impl Iterator<Item = UsefulEdge> + use<'a> {
    let demands = instance.demands();
    let items = demands.groups().iter().zip(demands.profits());
    let edges = instance.graph().all_ends().iter().zip(items).map(|(&[u, v], (group, &profit))| UsefulEdge {
        ends: [u.min(v).index(), u.max(v).index()],
        group: group.index(),
        profit,
    });
    edges.filter(|edge| edge.profit > 0 && demands.quotas()[edge.group] > 0)
}

/// The model and its variables y, which come first. Parallel edges share their x.
pub(crate) fn model(instance: &Instance<'_>) -> (Model, Vec<VariableId>) {
    let mut model = Model::new(Sense::Minimize);
    let y: Vec<_> = instance.costs().iter().map(|&cost| model.add_variable(cost as f64, 0.0..=1.0)).collect();
    let mut groups = vec![Vec::new(); instance.demands().group_count()];
    let mut pairs = HashMap::new();
    for UsefulEdge { ends: [u, v], group, profit } in useful_edges(instance) {
        let x = *pairs.entry([u, v]).or_insert_with(|| {
            if u == v {
                return y[u];
            }
            let x = model.add_variable(0.0, 0.0..=1.0);
            model.add_row([(y[u], 1.0), (y[v], 1.0), (x, -1.0)], Relation::AtLeast, 0.0);
            x
        });
        groups[group].push((x, profit as f64));
    }
    for (terms, &quota) in groups.into_iter().zip(instance.demands().quotas()).filter(|group| *group.1 > 0) {
        model.add_row(terms, Relation::AtLeast, quota as f64);
    }
    (model, y)
}
