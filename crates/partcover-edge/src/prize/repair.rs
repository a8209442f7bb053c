//! Greedy rounding: makes any plan meet the needs, then sheds what it can spare.

use super::model::{Model, Plan, Role, Vertex};
use crate::cover::NEVER;

/// Fails only for disjoint edges, when the free edges do not suffice.
pub(super) fn repair(model: &Model, mut plan: Plan) -> Option<Plan> {
    fill(model, &mut plan);
    plan.is_feasible(model).then(|| {
        shed(model, &mut plan);
        plan
    })
}

/// A change at one vertex, or at it and another.
struct Offer {
    /// Cost per unit of profit, as bits that sort like it.
    rate: u32,
    /// The first vertex's group, kept here since most offers lapse with their group and need no more reading.
    group: u32,
    ends: [u32; 2],
    role: Role,
}

impl Offer {
    fn new(model: &Model, cost: u64, profit: u64, ends: [usize; 2], role: Role) -> Self {
        let (rate, group) = ((cost as f32 / profit as f32).to_bits(), model.vertices[ends[0]].group as u32);
        Self { rate, group, ends: ends.map(|end| end as u32), role }
    }
}

/// Covers vertices of short groups, cheapest per unit of useful profit first.
fn fill(model: &Model, plan: &mut Plan) {
    let useful =
        |vertex: usize| model.vertices[vertex].profit.min(plan.lack(model, model.vertices[vertex].group));
    let is_out = |vertex: usize| plan.roles[vertex] == Role::Out;
    let mut offers = Vec::new();
    for vertex in (0..model.len()).filter(|&vertex| is_out(vertex) && useful(vertex) > 0) {
        let alone = model.vertices[vertex].alone;
        if alone != NEVER {
            offers.push(Offer::new(model, alone, useful(vertex), [vertex; 2], Role::Alone));
        }
        for (other, edge) in model.edges_at(vertex).filter(|&(other, _)| is_out(other)) {
            let listed_there = other < vertex
                && model.vertices[other].group == model.vertices[vertex].group
                && useful(other) > 0;
            if !listed_there {
                let profit = useful(vertex) + useful(other);
                offers.push(Offer::new(model, model.cost(edge), profit, [vertex, other], Role::Paired(edge)));
            }
        }
    }
    offers.sort_by_key(|offer| offer.rate);
    for Offer { group, ends, role, .. } in offers {
        if plan.lack(model, group as usize) > 0
            && ends.iter().all(|&end| plan.roles[end as usize] == Role::Out)
        {
            for end in ends {
                plan.assign(model, end as usize, role);
            }
        }
    }
}

/// Leaves out vertices that their groups can spare, greatest saving per unit of profit first.
/// An offer's role is the one that the mate is left with.
fn shed(model: &Model, plan: &mut Plan) {
    let is_spare = |plan: &Plan, vertex: usize| {
        let Vertex { profit, group, .. } = model.vertices[vertex];
        plan.covered[group] >= model.needs[group] + profit
    };
    let profit = |vertex: usize| model.vertices[vertex].profit;
    let mut offers = Vec::new();
    for vertex in
        (0..model.len()).filter(|&v| plan.roles[v] != Role::Out && profit(v) > 0 && is_spare(plan, v))
    {
        let mate = model.mate(vertex, &plan.roles);
        let mut offer =
            |saving, profit, role| offers.push(Offer::new(model, saving, profit, [vertex, mate], role));
        let Role::Paired(edge) = plan.roles[vertex] else {
            offer(model.vertices[vertex].alone, profit(vertex), Role::Out);
            continue;
        };
        if (vertex < mate || profit(mate) == 0) && is_spare(plan, mate) {
            offer(model.cost(edge), profit(vertex) + profit(mate), Role::Out);
        }
        if let Some(saving) = model.cost(edge).checked_sub(model.vertices[mate].alone) {
            offer(saving, profit(vertex), Role::Alone);
        }
    }
    offers.sort_by_key(|offer| !offer.rate);
    for Offer { group, ends, role, .. } in offers {
        let ([vertex, mate], group) = (ends.map(|end| end as usize), group as usize);
        if plan.covered[group] > model.needs[group]
            && is_spare(plan, vertex)
            && model.mate(vertex, &plan.roles) == mate
        {
            let changes = [(vertex, Role::Out), (mate, role)];
            plan.improve(model, &changes[..if mate == vertex { 1 } else { 2 }]);
        }
    }
}
