//! Instances for the tests, and an oracle that shares nothing with the solvers.

use partcover_edge::{Algorithm, Error, Instance, Options, Solution, solve, verify};
use partcover_graph::{Demands, Graph, GroupId};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

#[derive(Clone, Debug)]
pub(crate) struct Case {
    pub(crate) graph: Graph,
    pub(crate) costs: Vec<u64>,
    pub(crate) demands: Demands,
    pub(crate) disjoint: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Profits {
    EqualInEachGroup,
    Varied,
}

pub(crate) fn rng(seed: u64) -> Xoshiro256PlusPlus {
    Xoshiro256PlusPlus::seed_from_u64(seed)
}

pub(crate) fn exact() -> Options {
    let mut options = Options::default();
    options.algorithm = Algorithm::Exact;
    options
}

impl Case {
    /// From edges as (end, end, cost) and vertices as (group, profit).
    pub(crate) fn new(edges: &[(u32, u32, u64)], vertices: &[(u32, u64)], quotas: &[u64]) -> Self {
        let (groups, profits) = vertices.iter().map(|&(group, profit)| (GroupId::new(group), profit)).unzip();
        Self {
            graph: Graph::from_pairs(vertices.len(), edges.iter().map(|&(u, v, _)| (u, v))).unwrap(),
            costs: edges.iter().map(|edge| edge.2).collect(),
            demands: Demands::new(groups, profits, quotas.to_vec()).unwrap(),
            disjoint: false,
        }
    }

    pub(crate) fn disjoint(self, disjoint: bool) -> Self {
        Self { disjoint, ..self }
    }

    /// With loops, parallel edges, isolated vertices, ties, zeros and huge amounts, each now and then.
    pub(crate) fn small(seed: u64, profits: Profits) -> Self {
        let mut rng = rng(seed);
        let vertex_count = rng.random_range(1..=12);
        let group_count = [1, 2, 3, vertex_count][rng.random_range(0..4)];
        let costs = [1..=1, 0..=3, 10..=19, 0..=1000, 1 << 46..=1 << 47][rng.random_range(0..5)].clone();
        let edges: Vec<_> = (0..rng.random_range(vertex_count / 2..=4 * vertex_count))
            .map(|_| {
                let [u, v] = [(); 2].map(|()| rng.random_range(0..vertex_count));
                (u, v, rng.random_range(costs.clone()))
            })
            .collect();
        let top = [3, 20, 1000, 1 << 49][rng.random_range(0..4)];
        let vertices: Vec<_> = (0..vertex_count)
            .map(|_| match (rng.random_range(0..group_count), profits) {
                (group, Profits::Varied) => (group, rng.random_range(0..=top)),
                (group, Profits::EqualInEachGroup) => {
                    (group, u64::from(group % 3 + 1) * u64::from(rng.random_bool(0.9)))
                }
            })
            .collect();
        let mut case = Self::new(&edges, &vertices, &vec![0; group_count as usize]);
        let quota = |&total: &u64| (total * rng.random_range(0..=11) / 10).min(total);
        case.demands.set_quotas(case.demands.totals().iter().map(quota).collect()).unwrap();
        case
    }

    /// A ring with short chords, so full of triangles, whose groups are arcs that need 80 % each.
    pub(crate) fn ring(seed: u64, vertex_count: u32, group_count: u32, top_profit: u64) -> Self {
        let mut rng = rng(seed);
        let edges: Vec<_> = (0..vertex_count)
            .flat_map(|u| [1, 2, 5].map(|step| (u, (u + step) % vertex_count, rng.random_range(50..150))))
            .collect();
        let vertices: Vec<_> = (0..vertex_count)
            .map(|v| (v * group_count / vertex_count, rng.random_range(1..=top_profit)))
            .collect();
        let mut case = Self::new(&edges, &vertices, &vec![0; group_count as usize]);
        case.demands.set_quotas(case.demands.totals().iter().map(|total| total * 4 / 5).collect()).unwrap();
        case
    }

    pub(crate) fn instance(&self) -> Instance<'_> {
        Instance::new(&self.graph, &self.costs, &self.demands).unwrap().disjoint(self.disjoint)
    }

    /// Solves, and holds every figure of the solution against the verifier.
    pub(crate) fn solve(&self, options: &Options) -> Result<Solution, Error> {
        let solution = solve(&self.instance(), options)?;
        let verified = verify(&self.instance(), &solution.edges, Some(&solution.certificate)).unwrap();
        assert_eq!((verified.cost, verified.bound), (solution.cost, solution.certified_bound), "{self:?}");
        assert_eq!(verified.covered, solution.covered);
        assert!(solution.certified_bound <= solution.bound && solution.bound <= solution.cost, "{self:?}");
        assert!(solution.edges.is_sorted());
        assert!(solution.prices.iter().all(|price| price.is_finite() && *price >= 0.0));
        Ok(solution)
    }

    /// Each set of vertices that some edges cover exactly, as a bit mask, with the least cost of doing so.
    pub(crate) fn coverable_sets(&self) -> impl Iterator<Item = (usize, u64)> {
        let mut least = vec![None; 1 << self.graph.vertex_count()];
        least[0] = Some(0);
        for set in 0..least.len() {
            let Some(so_far) = least[set] else { continue };
            for (&[u, v], cost) in self.graph.all_ends().iter().zip(&self.costs) {
                let ends = 1 << u.index() | 1 << v.index();
                if !self.disjoint || (u != v && set & ends == 0) {
                    least[set | ends] = Some(least[set | ends].unwrap_or(u64::MAX).min(so_far + cost));
                }
            }
        }
        least.into_iter().enumerate().filter_map(|(set, cost)| Some((set, cost?)))
    }

    /// The profits of the vertices of `set` in one group.
    pub(crate) fn profits_in(&self, set: usize, group: usize) -> impl Iterator<Item = u64> {
        let is_in = move |&v: &usize| set >> v & 1 == 1 && self.demands.groups()[v].index() == group;
        (0..self.graph.vertex_count()).filter(is_in).map(|vertex| self.demands.profits()[vertex])
    }

    /// The optimum, by enumeration.
    pub(crate) fn optimum(&self) -> Option<u64> {
        let meets_quotas = |set| {
            let mut quotas = self.demands.quotas().iter().enumerate();
            quotas.all(|(group, &quota)| self.profits_in(set, group).sum::<u64>() >= quota)
        };
        self.coverable_sets().filter(|&(set, _)| meets_quotas(set)).map(|(_, cost)| cost).min()
    }
}
