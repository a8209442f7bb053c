//! The matching half of the relaxation: the cheapest plan when covering a vertex earns its value.

use partcover_graph::{EdgeId, GroupId, Watch};
use partcover_matching::{Edge, Matching, Problem};

use super::knapsack::Item;
use super::model::{Model, Plan, Role};
use crate::certificate::Proof;
use crate::{Certificate, Error, Instance, Work, matcher};

/// What all steps of one run share.
pub(super) struct Context<'a> {
    pub(super) watch: &'a Watch,
    /// Values are multiples of 1 / `scale`, a power of two.
    scale: u64,
    /// No value is higher, so that scaled values stay within 2^60.
    ceiling: u64,
}

impl<'a> Context<'a> {
    pub(super) fn new(instance: &Instance, watch: &'a Watch) -> Self {
        let ceiling = 4 * (instance.total_cost + 1);
        // Rounding all values then costs the bound less than 1 / 16.
        let fine = 16 * instance.graph.vertex_count().max(16) as u64;
        Self { watch, scale: fine.next_power_of_two().min(1 << ((1 << 60) / ceiling).ilog2()), ceiling }
    }

    /// The highest value that a vertex may have.
    pub(super) fn cap(&self, model: &Model, vertex: usize) -> f64 {
        let vertex = model.vertices[vertex];
        if vertex.profit == 0 { 0.0 } else { vertex.alone.min(self.ceiling) as f64 }
    }
}

/// A maximum-weight matching in which an edge weighs the values of its ends less its cost.
pub(super) struct Relaxation {
    pub(super) values: Vec<f64>,
    pub(super) scale: f64,
    pub(super) matching: Matching,
    /// The matched edges, and alone every other vertex whose value pays for that. It may miss the needs.
    pub(super) plan: Plan,
}

impl Relaxation {
    /// First rounds the values down into their range. If interrupted, the duals are still feasible.
    pub(super) fn new(
        model: &Model,
        mut values: Vec<f64>,
        context: &Context,
        work: &mut Work,
    ) -> Result<Self, Error> {
        let scale = context.scale as f64;
        let mut scaled = Vec::with_capacity(values.len());
        for (vertex, value) in values.iter_mut().enumerate() {
            let units = (value.clamp(0.0, context.cap(model, vertex)) * scale) as u64;
            *value = units as f64 / scale;
            scaled.push(units);
        }
        let (mut edges, mut origins): (Vec<Edge>, Vec<EdgeId>) = (Vec::new(), Vec::new());
        for ((edge, [u, v]), &cost) in model.graph.edges().zip(&model.costs) {
            let weight = (scaled[u.index()] + scaled[v.index()]) as i64 - (cost * context.scale) as i64;
            if weight > 0 {
                edges.push(Edge::new(u.get(), v.get(), weight));
                origins.push(edge);
            }
        }
        let matching = matcher::solve(&Problem::new(model.len(), &edges), &[], context.watch)?;
        work.count_matching(&matching);

        let mut roles: Vec<Role> = (model.vertices.iter().zip(&values))
            .map(|(vertex, &value)| if value >= vertex.alone as f64 { Role::Alone } else { Role::Out })
            .collect();
        for edge in matching.edges.iter().map(|chosen| origins[chosen.edge as usize]) {
            model.ends(edge).into_iter().for_each(|end| roles[end] = Role::Paired(edge));
        }
        Ok(Self { values, scale, matching, plan: Plan::new(model, roles) })
    }

    /// No matching saves more than this.
    pub(super) fn saving(&self) -> f64 {
        self.matching.bound as f64 / self.scale
    }

    /// The proof of the bound that these values give, for a relaxation of the whole instance.
    pub(super) fn certificate(&self, whole_groups: Vec<GroupId>) -> Certificate {
        Certificate::of(Proof::Valued {
            scale: self.scale as u64,
            values: self.values.iter().map(|value| (value * self.scale) as u64).collect(),
            whole_groups,
            witness: self.matching.clone().into(),
        })
    }
}

/// The knapsack items of some vertices under these values.
pub(super) fn items(model: &Model, vertices: &[usize], values: &[f64]) -> Vec<Item> {
    vertices
        .iter()
        .map(|&vertex| Item { value: values[vertex], profit: model.vertices[vertex].profit })
        .collect()
}
