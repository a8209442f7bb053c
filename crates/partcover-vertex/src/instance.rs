//! The problem to solve, borrowed from its owner.

use partcover_graph::{Demands, Graph, GroupId, checked_total};

use crate::Error;

/// A graph with a cost for each vertex, a group and a profit for each edge, and a quota for each group.
#[derive(Clone, Copy, Debug)]
pub struct Instance<'a> {
    graph: &'a Graph,
    costs: &'a [u64],
    demands: &'a Demands,
}

impl<'a> Instance<'a> {
    /// Checks that the parts fit together. The items of `demands` are the edges.
    ///
    /// # Errors
    /// Lengths that differ from the graph's, or costs that add up past [`partcover_graph::MAX_TOTAL`].
    pub fn new(graph: &'a Graph, costs: &'a [u64], demands: &'a Demands) -> Result<Self, Error> {
        partcover_graph::Error::check_length("costs", costs.len(), graph.vertex_count())?;
        partcover_graph::Error::check_length("profits", demands.item_count(), graph.edge_count())?;
        checked_total("costs", costs)?;
        Ok(Self { graph, costs, demands })
    }

    /// The graph.
    pub fn graph(&self) -> &'a Graph {
        self.graph
    }

    /// The cost of each vertex.
    pub fn costs(&self) -> &'a [u64] {
        self.costs
    }

    /// The group and profit of each edge, and the quotas.
    pub fn demands(&self) -> &'a Demands {
        self.demands
    }

    /// The same problem as a set cover.
    pub(crate) fn as_sets(&self) -> partcover_sets::Instance<'a> {
        partcover_sets::Instance::new(self.graph, self.costs, self.demands).expect("the parts fit together")
    }

    /// Names the first group that even all vertices together leave short.
    pub(crate) fn check_feasible(&self) -> Result<(), Error> {
        let mut groups = (0..).zip(self.demands.quotas().iter().zip(self.demands.totals()));
        match groups.find(|(_, (quota, total))| quota > total) {
            Some((group, (&quota, &possible))) => {
                Err(Error::Infeasible { group: GroupId::new(group), quota, possible })
            }
            None => Ok(()),
        }
    }

    /// The cost of the vertices marked in `chosen`.
    pub(crate) fn cost_of(&self, chosen: &[bool]) -> u64 {
        self.costs.iter().zip(chosen).map(|(&cost, &chosen)| cost * u64::from(chosen)).sum()
    }

    /// The profit that the vertices marked in `chosen` bring each group.
    pub(crate) fn covered_by(&self, chosen: &[bool]) -> Vec<u64> {
        let mut covered = vec![0; self.demands.group_count()];
        let items = self.demands.groups().iter().zip(self.demands.profits());
        for ([u, v], (group, profit)) in self.graph.all_ends().iter().zip(items) {
            covered[group.index()] += profit * u64::from(chosen[u.index()] | chosen[v.index()]);
        }
        covered
    }
}
