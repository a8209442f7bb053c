//! Completes a set of vertices to a cover of the original instance, without searching.

use partcover_graph::Adjacency;

use super::cover::Cover;
use super::model::Model;
use super::repair::repair;
use crate::Instance;
use crate::classes::Classes;

/// Greedily adds vertices to `chosen` until it meets the quotas of a feasible instance, and drops spare ones.
pub(crate) fn complete(instance: &Instance<'_>, chosen: &mut [bool]) {
    let (model, tally) = Model::new(instance, &Classes::new(instance), chosen.to_vec());
    let mut cover = Cover::new(&model, tally);
    let prices: Vec<f64> = model.quotas.iter().map(|quota| 1.0 / quota.max(1.0)).collect();
    repair(&mut cover, &prices);
    chosen.copy_from_slice(&cover.chosen);
    take_free_vertices(instance, chosen);
}

/// For when time is up: takes the cheaper end of each open edge whose group is still short.
pub(crate) fn complete_in_one_pass(instance: &Instance<'_>, mut chosen: Vec<bool>) -> Vec<bool> {
    let (costs, demands) = (instance.costs(), instance.demands());
    let mut covered = instance.covered_by(&chosen);
    let before = chosen.clone();
    for (edge, ends) in instance.graph().edges() {
        let (group, profit) = (demands.groups()[edge.index()].index(), demands.profits()[edge.index()]);
        let [u, v] = ends.map(|end| end.index());
        if covered[group] < demands.quotas()[group] && profit > 0 && !before[u] && !before[v] {
            covered[group] += profit;
            if !chosen[u] && !chosen[v] {
                chosen[if costs[u] <= costs[v] { u } else { v }] = true;
            }
        }
    }
    chosen
}

/// The search counts on the vertices that cost nothing. This takes those that a quota needs.
pub(crate) fn take_free_vertices(instance: &Instance<'_>, chosen: &mut [bool]) {
    let (graph, costs, demands) = (instance.graph(), instance.costs(), instance.demands());
    if !costs.contains(&0) {
        return;
    }
    let mut covered = instance.covered_by(chosen);
    let adjacency = Adjacency::new(graph);
    for vertex in graph.vertices().filter(|vertex| costs[vertex.index()] == 0) {
        let links = adjacency.at(vertex).iter();
        let open = links.filter(|link| !chosen[vertex.index()] && !chosen[link.neighbour.index()]);
        let edges = open.map(|link| link.edge.index());
        let gains = edges.map(|edge| (demands.groups()[edge].index(), demands.profits()[edge]));
        if gains.clone().any(|(group, profit)| profit > 0 && covered[group] < demands.quotas()[group]) {
            gains.for_each(|(group, profit)| covered[group] += profit);
            chosen[vertex.index()] = true;
        }
    }
}
