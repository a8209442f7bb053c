//! The default algorithm.

use partcover_graph::{Stop, Watch};

use crate::solution::Proof;
use crate::{Instance, Solution, Start, Work};

/// Takes the cheaper end of each edge whose group is still short. The instance must be feasible.
pub(crate) fn run(instance: &Instance<'_>, _seed: u64, start: Option<&Start>, watch: &Watch) -> Solution {
    let (costs, demands) = (instance.costs(), instance.demands());
    let mut chosen = vec![false; costs.len()];
    for vertex in start.iter().flat_map(|start| &start.vertices) {
        chosen[vertex.index()] = true;
    }
    let mut covered = vec![0; demands.group_count()];
    for (edge, ends) in instance.graph().edges() {
        let group = demands.groups()[edge.index()].index();
        let [u, v] = ends.map(|end| end.index());
        if covered[group] < demands.quotas()[group] {
            covered[group] += demands.profits()[edge.index()];
            if !chosen[u] && !chosen[v] {
                chosen[if costs[u] <= costs[v] { u } else { v }] = true;
            }
        }
    }
    let stop = watch.satisfied(instance.cost_of(&chosen), 0).unwrap_or(Stop::Finished);
    Solution::new(instance, &chosen, Proof::trivial(instance), stop, Work::default())
}
