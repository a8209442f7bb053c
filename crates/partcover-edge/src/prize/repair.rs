//! Greedy rounding: makes any plan meet the needs, then sheds what it can spare.

use super::model::{Model, Plan, Role};
use crate::cover::NEVER;

/// Fails only for disjoint edges, when the free edges do not suffice.
pub(super) fn repair(model: &Model, mut plan: Plan) -> Option<Plan> {
    fill(model, &mut plan);
    plan.is_feasible(model).then(|| {
        shed(model, &mut plan);
        plan
    })
}

/// Covers vertices of short groups, cheapest per unit of useful profit first.
fn fill(model: &Model, plan: &mut Plan) {
    let useful = |plan: &Plan, vertex: usize| {
        model.vertices[vertex].profit.min(plan.lack(model, model.vertices[vertex].group))
    };
    let mut offers = Vec::new();
    for vertex in (0..model.len()).filter(|&v| plan.roles[v] == Role::Out && useful(plan, v) > 0) {
        let alone = model.vertices[vertex].alone;
        if alone != NEVER {
            offers.push((alone as f64 / useful(plan, vertex) as f64, [vertex; 2], Role::Alone));
        }
        for (other, edge) in model.edges_at(vertex).filter(|&(other, _)| plan.roles[other] == Role::Out) {
            let rate = model.cost(edge) as f64 / (useful(plan, vertex) + useful(plan, other)) as f64;
            offers.push((rate, [vertex, other], Role::Paired(edge)));
        }
    }
    offers.sort_by(|a, b| a.0.total_cmp(&b.0));
    for (_, ends, role) in offers {
        if ends.iter().all(|&end| plan.roles[end] == Role::Out) && useful(plan, ends[0]) > 0 {
            for end in ends {
                plan.assign(model, end, role);
            }
        }
    }
}

/// Leaves out vertices that their groups can spare, greatest saving per unit of profit first.
fn shed(model: &Model, plan: &mut Plan) {
    let is_spare = |vertex: usize| {
        let vertex = model.vertices[vertex];
        plan.covered[vertex.group] >= model.needs[vertex.group] + vertex.profit
    };
    let profit = |vertex: usize| model.vertices[vertex].profit as f64;
    let mut offers = Vec::new();
    for vertex in (0..model.len()).filter(|&vertex| plan.roles[vertex] != Role::Out && is_spare(vertex)) {
        let mate = model.mate(vertex, &plan.roles);
        let Role::Paired(edge) = plan.roles[vertex] else {
            offers.push((model.vertices[vertex].alone as f64 / profit(vertex), vertex, mate, Role::Out));
            continue;
        };
        if vertex < mate && is_spare(mate) {
            offers.push((model.cost(edge) as f64 / (profit(vertex) + profit(mate)), vertex, mate, Role::Out));
        }
        if let Some(saving) = model.cost(edge).checked_sub(model.vertices[mate].alone) {
            offers.push((saving as f64 / profit(vertex), vertex, mate, Role::Alone));
        }
    }
    offers.sort_by(|a, b| b.0.total_cmp(&a.0));
    for (_, vertex, mate, mates_role) in offers {
        if model.mate(vertex, &plan.roles) == mate {
            let changes = [(vertex, Role::Out), (mate, mates_role)];
            plan.improve(model, &changes[..if mate == vertex { 1 } else { 2 }]);
        }
    }
}
