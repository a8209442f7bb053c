//! The reductions of Dabas, Khuller and Rivkin (arXiv 2508.13055), each with its way back.
//!
//! They are for study and for cross-checks: [`solve`](crate::solve) does the first two at once, on a far
//! smaller graph.
//!
//! ```
//! use partcover_edge::Instance;
//! use partcover_edge::reductions::{budgeted_to_weighted_matching, cover_to_budgeted_matching};
//! use partcover_graph::{Demands, EdgeId, Graph};
//!
//! //      3       4
//! //  0 ----- 1 ----- 2      Cover all three.
//! let graph = Graph::from_pairs(3, [(0, 1), (1, 2)])?;
//! let demands = Demands::one_group(vec![1; 3], 3)?;
//! let budgeted = cover_to_budgeted_matching(&Instance::new(&graph, &[3, 4], &demands)?)?;
//! let weighted = budgeted_to_weighted_matching(&budgeted.instance())?;
//!
//! let best = partcover_matching::solve(&weighted.problem(), &Default::default())?;
//! let matching = weighted.back(&best.edges).ok_or("the quotas cannot be met")?;
//! assert_eq!(budgeted.back(&matching), [0, 1].map(EdgeId::new));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

use partcover_graph::{Demands, EdgeId, Graph, GroupId, VertexId, checked_total};
use partcover_matching::{Chosen, Edge, Problem};

use crate::cover::Cheapest;
use crate::{Error, Instance};

/// Turns an edge cover problem into a budgeted matching problem with the same optimum.
///
/// Each vertex that can help to meet a quota gets a twin without profit, and an edge to it that stands
/// for its cheapest edge. A vertex with no edge gets none.
///
/// # Errors
/// A quota that is out of reach, or costs that add up to too much once the twins' are added.
pub fn cover_to_budgeted_matching(cover: &Instance) -> Result<Reduced<EdgeId>, Error> {
    let cheapest = Cheapest::new(&cover.disjoint(false))?;
    let (mut groups, mut profits) = (cover.demands.groups().to_vec(), cover.demands.profits().to_vec());
    let mut ends = cover.graph.all_ends().to_vec();
    let mut origins: Vec<EdgeId> = cover.graph.edges().map(|(edge, _)| edge).collect();
    for vertex in cover.graph.vertices().filter(|vertex| cheapest.matters(vertex.index())) {
        ends.push([vertex, VertexId::new(groups.len() as u32)]);
        origins.push(cheapest.edges[vertex.index()]);
        groups.push(groups[vertex.index()]);
        profits.push(0);
    }
    let costs = origins.iter().map(|edge| cover.costs[edge.index()]).collect();
    let demands = Demands::new(groups, profits, cover.demands.quotas().to_vec())?;
    Reduced::new(ends, costs, demands, true, origins)
}

/// Turns "which items reach `target` profit most cheaply?" into a prize-collecting edge cover problem,
/// which shows that the latter is NP-hard.
///
/// Each item is an edge of its own, from a vertex with its profit to one with none.
///
/// # Errors
/// Lengths that differ, or totals above [`MAX_TOTAL`](partcover_graph::MAX_TOTAL).
pub fn knapsack_to_prize_cover(costs: &[u64], profits: &[u64], target: u64) -> Result<Reduced<usize>, Error> {
    partcover_graph::Error::check_length("item profits", profits.len(), costs.len())?;
    let ends = (0..costs.len()).map(|item| [2 * item, 2 * item + 1].map(|end| VertexId::new(end as u32)));
    let groups = profits.iter().flat_map(|_| [0, 1].map(GroupId::new)).collect();
    let demands =
        Demands::new(groups, profits.iter().flat_map(|&profit| [profit, 0]).collect(), vec![target, 0])?;
    Reduced::new(ends.collect(), costs.to_vec(), demands, false, (0..costs.len()).collect())
}

/// An instance made from another problem, in which every edge stands for a `T` of that problem.
#[derive(Clone, Debug)]
pub struct Reduced<T> {
    graph: Graph,
    costs: Vec<u64>,
    total_cost: u64,
    demands: Demands,
    disjoint: bool,
    origins: Vec<T>,
}

impl<T: Copy + Ord> Reduced<T> {
    fn new(
        ends: Vec<[VertexId; 2]>,
        costs: Vec<u64>,
        demands: Demands,
        disjoint: bool,
        origins: Vec<T>,
    ) -> Result<Self, Error> {
        let (graph, total_cost) = (Graph::new(demands.item_count(), ends)?, checked_total("costs", &costs)?);
        Ok(Self { graph, costs, total_cost, demands, disjoint, origins })
    }

    /// The problem to solve.
    pub fn instance(&self) -> Instance<'_> {
        let Self { graph, costs, demands, .. } = self;
        Instance { graph, costs, demands, disjoint: self.disjoint, total_cost: self.total_cost }
    }

    /// What a solution stands for, in order and without repeats. It costs no more than the solution.
    ///
    /// # Panics
    /// If an edge is not in [`Reduced::instance`].
    pub fn back(&self, edges: &[EdgeId]) -> Vec<T> {
        let mut origins: Vec<T> = edges.iter().map(|edge| self.origins[edge.index()]).collect();
        origins.sort_unstable();
        origins.dedup();
        origins
    }
}

/// Turns a budgeted matching problem into a plain maximum-weight matching problem, of quadratic size.
///
/// A group gets a dummy for each vertex that it can spare, joined to all its vertices. With M above the
/// total cost, an edge weighs M for each end that has a profit, less its cost. So a heaviest matching
/// covers all those vertices if it can, and most cheaply. The weights are exact integers: in floating
/// point M would swamp the costs, and an approximate matching may miss a quota.
///
/// # Errors
/// [`Error::UnequalProfits`] unless the positive profits of each group are equal, a quota above a group's
/// total, or too many dummy edges.
pub fn budgeted_to_weighted_matching(budgeted: &Instance) -> Result<Weighted, Error> {
    let (graph, demands) = (budgeted.graph, budgeted.demands);
    let profit = |vertex: VertexId| demands.profits()[vertex.index()];
    let big_m = budgeted.total_cost as i64 + 1;
    let reward = |vertex| if profit(vertex) > 0 { big_m } else { 0 };
    let mut edges: Vec<Edge> = (graph.all_ends().iter().zip(budgeted.costs))
        .map(|(&[u, v], &cost)| Edge::new(u.get(), v.get(), reward(u) + reward(v) - cost as i64))
        .collect();

    let mut members = vec![Vec::new(); demands.group_count()];
    for vertex in graph.vertices().filter(|&vertex| profit(vertex) > 0) {
        members[demands.groups()[vertex.index()].index()].push(vertex);
    }
    let mut vertex_count = graph.vertex_count();
    for (group, members) in (0..).map(GroupId::new).zip(&members) {
        let (quota, possible) = (demands.quotas()[group.index()], demands.totals()[group.index()]);
        let each = members.first().map_or(1, |&vertex| profit(vertex));
        if members.iter().any(|&vertex| profit(vertex) != each) {
            return Err(Error::UnequalProfits { group });
        }
        let spare = possible.checked_sub(quota).ok_or(Error::Infeasible { group, quota, possible })? / each;
        let count = edges.len().saturating_add(members.len().saturating_mul(spare as usize));
        if count > Graph::MAX_COUNT {
            return Err(
                partcover_graph::Error::TooMany { what: "edges", count, limit: Graph::MAX_COUNT }.into()
            );
        }
        for dummy in vertex_count..vertex_count + spare as usize {
            edges.extend(members.iter().map(|vertex| Edge::new(vertex.get(), dummy as u32, big_m)));
        }
        vertex_count += spare as usize;
    }
    let full_weight = graph.vertices().map(|vertex| i128::from(reward(vertex))).sum::<i128>();
    Ok(Weighted {
        vertex_count,
        edges,
        own_edges: graph.edge_count(),
        threshold: full_weight - i128::from(big_m),
    })
}

/// The result of [`budgeted_to_weighted_matching`].
#[derive(Clone, Debug)]
pub struct Weighted {
    vertex_count: usize,
    /// The instance's edges under their own ids, then those to dummies.
    edges: Vec<Edge>,
    own_edges: usize,
    /// A matching weighs more than this exactly when it covers every vertex that has a profit.
    threshold: i128,
}

impl Weighted {
    /// The problem to solve.
    pub fn problem(&self) -> Problem<'_> {
        Problem::new(self.vertex_count, &self.edges)
    }

    /// The budgeted matching in a matching of [`Weighted::problem`], if that is heavy enough to hold one.
    /// `None` for a heaviest matching means that the quotas cannot be met.
    ///
    /// # Panics
    /// If an edge is not in [`Weighted::problem`].
    pub fn back(&self, matching: &[Chosen]) -> Option<Vec<EdgeId>> {
        let edges = matching.iter().map(|chosen| EdgeId::new(chosen.edge));
        let weight: i128 = edges.clone().map(|edge| i128::from(self.edges[edge.index()].weight)).sum();
        (weight > self.threshold).then(|| edges.filter(|edge| edge.index() < self.own_edges).collect())
    }
}
