//! Chooses the parts of a model that are worth solving again. Each is sorted, and splits no pair.

use std::collections::{HashSet, VecDeque};

use rand::seq::IndexedRandom;
use rand::{Rng, RngExt};

use super::duals::Reduced;
use super::model::{Plan, Role};

/// How firmly the relaxation holds each vertex to its role.
pub(super) struct Regrets {
    /// A plan that changes the role costs at least this much above the bound.
    regrets: Vec<f64>,
    /// The vertices that have a profit.
    seeds: Vec<usize>,
    typical_worth: f64,
}

impl Regrets {
    pub(super) fn new(reduced: &Reduced, relaxed: &Plan) -> Self {
        let model = reduced.model;
        let own = |vertex: usize| {
            let others = model.roles(vertex).filter(|&role| role != relaxed.roles[vertex]);
            others.map(|role| reduced.cost(vertex, role)).fold(f64::INFINITY, f64::min)
        };
        let own: Vec<f64> = (0..model.len()).map(own).collect();
        let regrets = (0..model.len()).map(|v| own[v].max(own[model.mate(v, &relaxed.roles)])).collect();
        let seeds: Vec<usize> = model.members.iter().flatten().copied().collect();
        let total: f64 = seeds.iter().map(|&vertex| reduced.duals.worth[vertex].abs()).sum();
        Self { regrets, typical_worth: total / seeds.len() as f64, seeds }
    }

    /// About `size` vertices of least regret, none above `allowance`; and the least regret of the others.
    pub(super) fn core(&self, size: usize, allowance: f64) -> (Vec<usize>, f64) {
        let mut limit = allowance;
        if size < self.regrets.len() {
            limit = limit.min(*self.regrets.clone().select_nth_unstable_by(size, f64::total_cmp).1);
        }
        let core = (0..self.regrets.len()).filter(|&vertex| self.regrets[vertex] <= limit).collect();
        (core, self.regrets.iter().copied().filter(|&regret| regret > limit).fold(f64::INFINITY, f64::min))
    }

    /// About `size` vertices, in clusters along cheap edges. The clusters share groups, to trade profit.
    /// Their size and reach are drawn from wide ranges, since no one setting suits all graphs.
    pub(super) fn neighbourhood(
        &self,
        reduced: &Reduced,
        plan: &Plan,
        size: usize,
        rng: &mut impl Rng,
    ) -> Vec<usize> {
        let model = reduced.model;
        let reach = self.typical_worth * rng.random_range(-4.0..0.0f64).exp();
        let cluster_size = (size as f64).powf(rng.random_range(0.2..1.0)) as usize;
        let (mut region, mut inside) = (Vec::new(), HashSet::new());
        let mut candidates = &self.seeds;
        for _ in 0..2 * size {
            let tournament = (0..rng.random_range(1..=4)).filter_map(|_| candidates.choose(rng).copied());
            let mut queue: VecDeque<usize> =
                tournament.min_by(|&a, &b| self.regrets[a].total_cmp(&self.regrets[b])).into_iter().collect();
            let end = size.min(region.len() + cluster_size);
            while let Some(vertex) = queue.pop_front().filter(|_| region.len() < end) {
                for vertex in
                    [vertex, model.mate(vertex, &plan.roles)].into_iter().filter(|&v| inside.insert(v))
                {
                    region.push(vertex);
                    let is_cheap =
                        |&(_, edge): &(usize, _)| reduced.cost(vertex, Role::Paired(edge)) <= reach;
                    queue.extend(model.edges_at(vertex).filter(is_cheap).map(|(neighbour, _)| neighbour));
                }
            }
            match region.choose(rng) {
                Some(&vertex) if region.len() < size => {
                    candidates = &model.members[model.vertices[vertex].group]
                }
                _ => break,
            }
        }
        region.sort_unstable();
        region
    }
}
