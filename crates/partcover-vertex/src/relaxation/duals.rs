//! Turns the multipliers of a point into a certificate and prices for the original groups.

use super::cuts::Cuts;

use super::point::Point;
use crate::classes::Classes;
use crate::{Certificate, Instance, Knapsack, Multiplier, Rows, Triangle};

const BATCH: usize = 256;

pub(super) fn certificate(
    instance: &Instance<'_>,
    classes: &Classes,
    point: &Point,
    cuts: &Cuts,
) -> Certificate {
    let mut prices = vec![Multiplier::default(); instance.demands().group_count()];
    for (class, &price) in classes.classes.iter().zip(&point.prices) {
        if let Some(group) = class.group {
            prices[group.index()] = Multiplier::new(price);
        }
    }
    let triangles = cuts.triangles.iter().filter(|cut| cut.dual.value > 0.0).map(|cut| Triangle {
        edges: cut.sides.map(|side| classes.edges[side as usize]),
        multiplier: Multiplier::new(cut.dual.value),
    });
    let knapsacks = cuts.knapsacks.iter().filter(|cut| cut.dual.value > 0.0).map(|cut| Knapsack {
        edges: cut.edges.clone(),
        step: cut.step,
        multiplier: Multiplier::new(cut.dual.value / cut.right_side as f32),
    });
    let rows = vec![
        Rows::Budgets(prices),
        Rows::Edges(polished_flows(instance, classes, point, cuts)),
        Rows::Triangles(triangles.collect()),
        Rows::Knapsacks(knapsacks.collect()),
    ];
    Certificate { rows }
}

/// The flows by edge id, after one sweep that gives each its best value while the others stay.
///
/// A flow gains 1 a unit, and loses 1 a unit past each of three limits: the slack of either end, and the
/// price of its profit. So it is best between the two smallest.
fn polished_flows(instance: &Instance<'_>, classes: &Classes, point: &Point, cuts: &Cuts) -> Vec<Multiplier> {
    let mut excess: Vec<f32> = point.costs.iter().map(|cost| -cost).collect();
    for (position, flow) in point.flows.iter().enumerate() {
        classes.halves.ends(position).into_iter().for_each(|end| excess[end] += flow);
    }
    let mut side_loads = vec![0.0; if cuts.has_triangles() { point.z.len() } else { 0 }];

    cuts.add_loads(&mut excess, &mut side_loads);
    let mut ends = Vec::new();
    let mut flows = vec![Multiplier::default(); instance.graph().edge_count()];
    for (class, &price) in classes.classes.iter().zip(&point.prices) {
        let price = if class.group.is_some() { price } else { f32::INFINITY };
        for start in class.positions.clone().step_by(BATCH) {
            let batch = start..class.positions.end.min(start + BATCH);
            ends.clear();
            ends.extend(batch.clone().map(|position| classes.halves.ends(position)));
            // Touching the ends first overlaps their cache misses, which the dependent loop below cannot.
            std::hint::black_box(
                ends.as_flattened().iter().fold(0, |bits, &end| bits | excess[end].to_bits()),
            );
            for (position, &[u, v]) in batch.zip(&ends) {
                let old = point.flows[position];
                let cap = price * point.profits[position] - side_loads.get(position).unwrap_or(&0.0);
                let (at_u, at_v) = (old - excess[u], old - excess[v]);
                let flow = old.max(at_u.min(at_v)).min(at_u.max(at_v)).min(cap).max(0.0);
                excess[u] += flow - old;
                excess[v] += flow - old;
                flows[classes.edges[position].index()] = Multiplier::new(flow);
            }
        }
    }
    flows
}

/// The price of each group. One that needs all its profit gets the price of its dearest unit.
pub(super) fn group_prices(
    instance: &Instance<'_>,
    classes: &Classes,
    point: &Point,
    of_classes: &[f32],
) -> Vec<f64> {
    let demands = instance.demands();
    let mut prices = vec![0.0; demands.group_count()];
    for (class, &price) in classes.classes.iter().zip(of_classes) {
        if let Some(group) = class.group {
            prices[group.index()] = f64::from(price);
            continue;
        }
        for position in class.positions.clone() {
            let group = demands.groups()[classes.edges[position].index()].index();
            if demands.quotas()[group] == demands.totals()[group] {
                prices[group] = f64::from(point.flows[position] / point.profits[position]).max(prices[group]);
            }
        }
    }
    prices
}
