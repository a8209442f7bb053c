//! What both solvers need to know about covering: each vertex's cheapest edge, and the spare edges of a cover.

use std::cmp::Reverse;

use partcover_graph::{EdgeId, GroupId};

use crate::{Error, Instance};

/// The cost of something that cannot be done.
pub(crate) const NEVER: u64 = u64::MAX;

/// The cheapest usable edge at each vertex that matters: one with such an edge, a profit and a quota.
pub(crate) struct Cheapest {
    /// [`NEVER`] for a vertex that does not matter.
    pub(crate) costs: Vec<u64>,
    pub(crate) edges: Vec<EdgeId>,
}

impl Cheapest {
    /// Fails if the vertices that have an edge cannot meet some quota.
    pub(crate) fn new(instance: &Instance) -> Result<Self, Error> {
        let (graph, demands) = (instance.graph, instance.demands);
        let mut costs = vec![NEVER; graph.vertex_count()];
        let mut edges = vec![EdgeId::new(0); graph.vertex_count()];
        for ((edge, [u, v]), &cost) in graph.edges().zip(instance.costs) {
            if instance.disjoint && u == v {
                continue;
            }
            for end in [u.index(), v.index()] {
                if cost < costs[end] {
                    (costs[end], edges[end]) = (cost, edge);
                }
            }
        }
        let mut possible = vec![0; demands.group_count()];
        for ((cost, group), &profit) in costs.iter_mut().zip(demands.groups()).zip(demands.profits()) {
            if profit == 0 || demands.quotas()[group.index()] == 0 {
                *cost = NEVER;
            } else if *cost != NEVER {
                possible[group.index()] += profit;
            }
        }
        for (group, (&quota, possible)) in (0..).map(GroupId::new).zip(demands.quotas().iter().zip(possible))
        {
            if possible < quota {
                return Err(Error::Infeasible { group, quota, possible });
            }
        }
        Ok(Self { costs, edges })
    }

    pub(crate) fn matters(&self, vertex: usize) -> bool {
        self.costs[vertex] != NEVER
    }
}

/// Sorts a cover and removes repeated and spare edges, dearest first. Returns what each group then has.
pub(crate) fn trim(instance: &Instance, edges: &mut Vec<EdgeId>) -> Vec<u64> {
    let demands = instance.demands;
    let (groups, profits) = (demands.groups(), demands.profits());
    let ends = |edge: EdgeId| {
        let [u, v] = instance.graph.ends(edge);
        [u.index(), v.index()].into_iter().take(if u == v { 1 } else { 2 })
    };
    edges.sort_unstable();
    edges.dedup();
    let mut degrees = vec![0u32; groups.len()];
    edges.iter().flat_map(|&edge| ends(edge)).for_each(|end| degrees[end] += 1);
    let mut covered = vec![0; demands.group_count()];
    for vertex in (0..groups.len()).filter(|&vertex| degrees[vertex] > 0) {
        covered[groups[vertex].index()] += profits[vertex];
    }

    let is_spare = |edge, degrees: &[u32], covered: &[u64]| {
        let lost = || ends(edge).filter(|&end| degrees[end] == 1);
        lost().map(|end| groups[end]).all(|group| {
            let loss: u64 = lost().filter(|&end| groups[end] == group).map(|end| profits[end]).sum();
            covered[group.index()] - loss >= demands.quotas()[group.index()]
        })
    };
    let mut spare: Vec<_> =
        edges.iter().copied().filter(|&edge| is_spare(edge, &degrees, &covered)).collect();
    spare.sort_by_key(|edge| Reverse(instance.costs[edge.index()]));
    spare.retain(|&edge| {
        let removed = is_spare(edge, &degrees, &covered);
        for end in ends(edge).filter(|_| removed) {
            degrees[end] -= 1;
            if degrees[end] == 0 {
                covered[groups[end].index()] -= profits[end];
            }
        }
        removed
    });
    spare.sort_unstable();
    edges.retain(|edge| spare.binary_search(edge).is_err());
    covered
}
