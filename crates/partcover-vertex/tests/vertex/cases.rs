//! Owned instances, random ones among them, and their optimum by enumeration.

use partcover_graph::{Demands, Graph, GroupId};
use partcover_vertex::{Instance, Solution, verify};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

/// An edge as (end, end, profit, group).
pub(crate) type Edge = (u32, u32, u64, u32);

#[derive(Clone, Debug)]
pub(crate) struct Case {
    pub(crate) graph: Graph,
    pub(crate) costs: Vec<u64>,
    pub(crate) demands: Demands,
}

impl Case {
    pub(crate) fn new(costs: &[u64], edges: &[Edge], quotas: &[u64]) -> Self {
        let graph = Graph::from_pairs(costs.len(), edges.iter().map(|edge| (edge.0, edge.1))).unwrap();
        let (profits, groups) = edges.iter().map(|edge| (edge.2, GroupId::new(edge.3))).unzip();
        Self {
            graph,
            costs: costs.to_vec(),
            demands: Demands::new(groups, profits, quotas.to_vec()).unwrap(),
        }
    }

    /// A feasible case with loops, parallel edges, empty groups and quotas from 0 to 100 %. Its costs and
    /// its profits are all 1, or small with zeros, or spread over twelve orders of magnitude.
    pub(crate) fn random(seed: u64, max_vertices: u32, max_groups: u32) -> Self {
        let rng = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
        let (vertices, groups) = (rng.random_range(1..=max_vertices), rng.random_range(1..=max_groups));
        let (cost_kind, profit_kind) = (rng.random_range(0..4), rng.random_range(0..4));
        let amount = |rng: &mut Xoshiro256PlusPlus, kind| match kind {
            0 => 1,
            1 => rng.random_range(0..5),
            2 => rng.random_range(1..100),
            _ => 10f64.powf(rng.random_range(0.0..12.0)) as u64,
        };
        let costs: Vec<u64> = (0..vertices).map(|_| amount(rng, cost_kind)).collect();
        let edges: Vec<Edge> = (0..rng.random_range(0..=3 * vertices))
            .map(|_| {
                let [u, v] = [(); 2].map(|()| rng.random_range(0..vertices));
                (u, v, amount(rng, profit_kind), rng.random_range(0..groups))
            })
            .collect();
        let mut case = Self::new(&costs, &edges, &vec![0; groups as usize]);
        let quotas = case.demands.totals().iter().map(|&total| match rng.random_range(0..8) {
            0 => 0,
            1 | 2 => total,
            3 | 4 => total - total / 5,
            _ => rng.random_range(0..=total),
        });
        case.demands.set_quotas(quotas.collect()).unwrap();
        case
    }

    pub(crate) fn instance(&self) -> Instance<'_> {
        Instance::new(&self.graph, &self.costs, &self.demands).unwrap()
    }

    /// The least cost of a cover, from all subsets of the vertices.
    pub(crate) fn optimum(&self) -> u64 {
        let mut best = u64::MAX;
        for subset in 0u32..1 << self.costs.len() {
            let has = |vertex: usize| subset >> vertex & 1 == 1;
            let cost = (0..self.costs.len()).filter(|&v| has(v)).map(|v| self.costs[v]).sum();
            if cost >= best {
                continue;
            }
            let mut missing = self.demands.quotas().to_vec();
            for (edge, _) in self.graph.edges().filter(|(_, [u, v])| has(u.index()) || has(v.index())) {
                let missing = &mut missing[self.demands.groups()[edge.index()].index()];
                *missing = missing.saturating_sub(self.demands.profits()[edge.index()]);
            }
            if missing.iter().all(|&missing| missing == 0) {
                best = cost;
            }
        }
        best
    }

    /// Asserts that the verifier accepts the solution and derives what it claims.
    #[track_caller]
    pub(crate) fn check(&self, solution: &Solution) {
        let verified = verify(&self.instance(), &solution.vertices, Some(&solution.certificate)).unwrap();
        assert_eq!((verified.cost, &verified.covered), (solution.cost, &solution.covered));
        assert_eq!(verified.bound, solution.certified_bound);
        assert!(solution.certified_bound <= solution.bound && solution.bound <= solution.cost);
        assert!(solution.vertices.is_sorted());
        assert_eq!(solution.prices.len(), self.demands.group_count());
        assert!(solution.prices.iter().all(|price| price.is_finite() && *price >= 0.0));
    }
}
