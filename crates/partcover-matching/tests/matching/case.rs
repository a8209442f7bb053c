//! An owned problem, seeded generators for it, and an oracle that enumerates.

use std::collections::HashMap;
use std::ops::Range;

use num_traits::Signed;
use partcover_matching::{Edge, Error, Matching, Options, Problem, solve, verify};
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

pub(crate) type Random = Xoshiro256PlusPlus;

/// The seeds `0..count`, or twenty times as many if `PARTCOVER_THOROUGH` is set.
pub(crate) fn seeds(count: u64) -> impl Iterator<Item = Random> {
    let factor = if std::env::var_os("PARTCOVER_THOROUGH").is_some() { 20 } else { 1 };
    (0..count * factor).map(Random::seed_from_u64)
}

pub(crate) fn pick<T: Copy>(random: &mut Random, choices: &[T]) -> T {
    choices[random.random_range(0..choices.len())]
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Case {
    pub edges: Vec<Edge>,
    pub max: Vec<u64>,
    pub min: Vec<u64>,
    pub capacities: Vec<u64>,
    pub max_cardinality: bool,
    pub minimize: bool,
}

impl Case {
    pub(crate) fn plain(vertex_count: usize, edges: impl IntoIterator<Item = (u32, u32, i64)>) -> Self {
        let edges: Vec<Edge> = edges.into_iter().map(|(u, v, weight)| Edge::new(u, v, weight)).collect();
        let capacities = vec![1; edges.len()];
        Self { edges, max: vec![1; vertex_count], min: vec![0; vertex_count], capacities, ..Self::default() }
    }

    /// Any mode, with loops, parallel edges, ties and weights of both signs.
    pub(crate) fn random(random: &mut Random, n: u32, m: usize, largest_bound: u64) -> Self {
        let (low, high) = pick(random, &[(1, 1), (1, 3), (0, 20), (-10, 10), (90, 100), (1, 100_000)]);
        let scale = pick(random, &[1, 1, 1, 1, 1 << 19, 1 << 30, 1 << 46]);
        // Edges between near vertices make many short odd cycles.
        let reach = pick(random, &[n, n.min(4), n.min(12)]);
        let edge = |_| {
            let u = random.random_range(0..n);
            (u, (u + random.random_range(0..reach)) % n, random.random_range(low..=high) * scale)
        };
        let mut case = Self::plain(n as usize, (0..m).map(edge).collect::<Vec<_>>());
        let bound = pick(random, &[1, 2, largest_bound, largest_bound]).min(largest_bound);
        let capacity = pick(random, &[1, 2, largest_bound, 2 * largest_bound]);
        let mut draw = |most| if random.random_ratio(1, 30) { 0 } else { random.random_range(1..=most) };
        case.max.fill_with(|| draw(bound));
        case.capacities.fill_with(|| draw(capacity));
        case.max_cardinality = random.random_ratio(1, 4);
        case.minimize = random.random_ratio(1, 4);
        match random.random_range(0..4) {
            0 => case.plant_degrees(random, 0),
            1 => case.plant_degrees(random, 1),
            _ => {}
        }
        case
    }

    /// A grid with one diagonal in each square, numbered at random. From a side of 92, the solver renumbers it.
    pub(crate) fn mesh(random: &mut Random, side: usize, weights: Range<i64>) -> Self {
        let mut ids: Vec<u32> = (0..(side * side) as u32).collect();
        ids.shuffle(random);
        let steps = (0..side * side).flat_map(|at| [(at, 1, 0), (at, 0, 1), (at, 1, 1)]);
        let inside = steps.filter(|(at, right, down)| at % side + right < side && at / side + down < side);
        let edge = |(at, right, down)| {
            (ids[at], ids[at + right + side * down], random.random_range(weights.clone()))
        };
        Self::plain(side * side, inside.map(edge).collect::<Vec<_>>())
    }

    /// Four random edges for each vertex, and a perfect matching if `n` is even.
    pub(crate) fn uniform(random: &mut Random, n: u32, weights: Range<i64>) -> Self {
        let mut ends: Vec<_> = (0..n / 2).map(|pair| (2 * pair, 2 * pair + 1)).collect();
        ends.extend((0..4 * n).map(|_| (random.random_range(0..n), random.random_range(0..n))));
        Self::plain(n as usize, ends.into_iter().map(|(u, v)| (u, v, random.random_range(weights.clone()))))
    }

    /// Matched pairs, each of which closes a blossom around all those before it.
    pub(crate) fn nest(depth: u32) -> Self {
        let layer = |level: u32| {
            let (a, b, weight) = (2 * level + 1, 2 * level + 2, i64::from(12 * depth - 2 * level));
            [(a, b, weight), (a.saturating_sub(2), a, weight), (b - 2, b, weight)]
        };
        Self::plain(2 * depth as usize + 1, (0..depth).flat_map(layer))
    }

    /// Joins every vertex to one of a few new ones, which have bounds to match.
    pub(crate) fn add_hubs(&mut self, random: &mut Random) {
        let (n, hubs) = (self.max.len() as u32, random.random_range(1..5));
        let bound = self.max.iter().sum::<u64>() / u64::from(hubs);
        for v in 0..n {
            let weight = pick(random, &self.edges).weight;
            self.edges.push(Edge::new(v, n + random.random_range(0..hubs), weight));
            self.capacities.push(pick(random, &self.capacities));
        }
        for _ in 0..hubs {
            self.max.push(random.random_range(2..=bound / 2));
            self.min.push(0);
        }
        if random.random() {
            let play = random.random_range(0..2);
            self.plant_degrees(random, play);
        }
    }

    /// Makes a plain matching perfect, partly forced or as large as can be, and then perhaps the cheapest such.
    pub(crate) fn vary_goal(&mut self, random: &mut Random) {
        match random.random_range(0..4) {
            0 => self.min.fill(1),
            1 => self.min.iter_mut().step_by(3).for_each(|min| *min = 1),
            2 => self.max_cardinality = true,
            _ => {}
        }
        self.minimize = random.random() && (self.max_cardinality || self.min[0] == 1);
    }

    /// Sets the bounds to within `play` of the degrees of a random matching, so that they can be met.
    fn plant_degrees(&mut self, random: &mut Random, play: u64) {
        let mut room = self.max.clone();
        for (edge, &capacity) in self.edges.iter().zip(&self.capacities) {
            let (u, v) = (edge.u as usize, edge.v as usize);
            let most = capacity.min(if u == v { room[u] / 2 } else { room[u].min(room[v]) });
            let count = random.random_range(0..=2 * most).min(most);
            room[u] -= count;
            room[v] -= count;
        }
        for (v, room) in room.into_iter().enumerate() {
            let degree = self.max[v] - room;
            self.min[v] = degree.saturating_sub(random.random_range(0..=play));
            self.max[v] = degree + random.random_range(0..=play);
        }
    }

    pub(crate) fn problem(&self) -> Problem<'_> {
        self.problem_on(&self.edges)
    }

    pub(crate) fn problem_on<'a, W>(&'a self, edges: &'a [Edge<W>]) -> Problem<'a, W> {
        Problem::new(self.max.len(), edges)
            .max_degrees(&self.max)
            .min_degrees(&self.min)
            .capacities(&self.capacities)
            .max_cardinality(self.max_cardinality)
            .minimize(self.minimize)
    }

    /// Solves the case, and checks that the certificate proves the answer optimal.
    pub(crate) fn solve_with(&self, options: &Options<'_>) -> Result<Matching, Error> {
        let matching = solve(&self.problem(), options)?;
        let verified = verify(&self.problem(), &matching.edges, Some(&matching.certificate));
        let verified = verified.unwrap_or_else(|fault| panic!("{fault} in {self:?}"));
        assert_eq!((verified.weight, verified.bound), (matching.weight, Some(matching.weight)), "{self:?}");
        assert_eq!((matching.bound, matching.cancelled), (matching.weight, false));
        assert!(matching.edges.is_sorted_by(|a, b| a.edge < b.edge));
        Ok(matching)
    }

    pub(crate) fn solve(&self) -> Result<Matching, Error> {
        self.solve_with(&Options::default())
    }

    pub(crate) fn enumerate(&self) -> Option<i128> {
        self.enumerate_with(&Vec::from_iter(self.edges.iter().map(|edge| i128::from(edge.weight))))
    }

    /// The optimum of these weights, from the best way to reach every vector of degrees. `None` if there is none.
    pub(crate) fn enumerate_with<N: Clone + Ord + Signed>(&self, weights: &[N]) -> Option<N> {
        assert!(self.max.len() <= 16 && self.max.iter().all(|&max| max < 16));
        let degree = |degrees: u64, v: usize| degrees >> (4 * v) & 15;
        let signed = |weight: N| if self.minimize { -weight } else { weight };
        let mut best = HashMap::from([(0u64, (0u64, N::zero()))]);
        for ((edge, &capacity), weight) in self.edges.iter().zip(&self.capacities).zip(weights) {
            let (u, v) = (edge.u as usize, edge.v as usize);
            for (mut degrees, mut score) in best.clone() {
                for _ in 0..capacity {
                    if degree(degrees, u) + u64::from(u == v) >= self.max[u]
                        || degree(degrees, v) >= self.max[v]
                    {
                        break;
                    }
                    degrees += (1 << (4 * u)) + (1 << (4 * v));
                    score = (score.0 + u64::from(self.max_cardinality), score.1 + signed(weight.clone()));
                    let known = best.entry(degrees).or_insert_with(|| score.clone());
                    if score > *known {
                        known.clone_from(&score);
                    }
                }
            }
        }
        best.retain(|&degrees, _| self.min.iter().enumerate().all(|(v, &min)| degree(degrees, v) >= min));
        best.into_values().max().map(|(_, gain)| signed(gain))
    }
}
