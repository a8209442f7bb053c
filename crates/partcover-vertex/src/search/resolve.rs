//! Improves a cover by freeing a few doubtful vertices and choosing among them exactly.

use partcover_graph::Watch;
use rand::RngExt;
use rand_xoshiro::Xoshiro256PlusPlus;

use super::cover::Cover;
use crate::effort::Effort;
use crate::exact::{self, Core, Goal};

/// A vertex with less doubt than this is never freed.
const MIN_DOUBT: f32 = 0.01;
/// One re-solve gives up after this much. The size shrinks when it does, and grows when it does not.
const MAX_WORK: Effort = 3_000_000;
const MIN_SIZE: f64 = 8.0;
const MAX_SIZE: f64 = 1000.0;

/// Re-solves neighbourhoods, and learns how large they may be.
#[derive(Clone)]
pub(super) struct Resolver {
    size: f64,
    pub(super) nodes: u64,
}

impl Resolver {
    pub(super) fn new() -> Self {
        Self { size: 40.0, nodes: 0 }
    }

    /// Works on `cover`, which meets all quotas and goes on doing so, for about `effort`.
    ///
    /// `doubts` say for each vertex, from 0 to 1, how likely a better cover is to differ there.
    pub(super) fn improve(
        &mut self,
        cover: &mut Cover<'_>,
        doubts: &[f32],
        effort: Effort,
        rng: &mut Xoshiro256PlusPlus,
        watch: &Watch,
    ) {
        let mut doubtful = vec![Vec::new(); cover.shortfalls.len()];
        let mut seeds = Vec::new();
        for vertex in (0..doubts.len()).filter(|&vertex| doubts[vertex] >= MIN_DOUBT) {
            for (class, _) in cover.stakes(vertex).filter(|&(_, stake)| stake > 0.0) {
                doubtful[class].push(vertex as u32);
                seeds.push(class as u32);
            }
        }
        let mut free = Free {
            vertices: Vec::new(),
            places: vec![None; doubts.len()],
            effort: 5 * doubts.len() as Effort,
        };
        let work = (effort / 4).min(MAX_WORK);
        while free.effort < effort && !seeds.is_empty() && watch.interrupted().is_none() {
            let class = seeds[rng.random_range(0..seeds.len())] as usize;
            free.grow(cover, class, &doubtful, doubts, self.size as usize, rng);
            let filled = free.vertices.len() >= self.size as usize;
            let (closed, nodes) = free.solve(cover, work, watch);
            self.nodes += nodes;
            let factor = if !closed {
                0.9
            } else if filled {
                1.04
            } else {
                1.0
            };
            self.size = (self.size * factor).clamp(MIN_SIZE, MAX_SIZE);
        }
    }
}

/// The vertices of one neighbourhood.
struct Free {
    vertices: Vec<usize>,
    /// For each vertex of the graph, its place in `vertices`.
    places: Vec<Option<u16>>,
    effort: Effort,
}

impl Free {
    /// Frees up to `size` vertices: the most doubtful of a class, with some chance in the order, and then
    /// those of other classes that they serve.
    fn grow(
        &mut self,
        cover: &Cover<'_>,
        mut class: usize,
        doubtful: &[Vec<u32>],
        doubts: &[f32],
        size: usize,
        rng: &mut Xoshiro256PlusPlus,
    ) {
        for _ in 0..size {
            let ranked = doubtful[class]
                .iter()
                .map(|&vertex| (doubts[vertex as usize] * rng.random_range(0.25..1.0), vertex));
            let mut ranked: Vec<_> = ranked.collect();
            self.effort += 50 + 10 * ranked.len() as Effort;
            let count = ranked.len().min(size / 2);
            let most_first = |a: &(f32, u32), b: &(f32, u32)| b.0.total_cmp(&a.0);
            if count < ranked.len() {
                ranked.select_nth_unstable_by(count, most_first);
            }
            ranked[..count].sort_by(most_first);
            for &(_, vertex) in &ranked[..count] {
                self.add(vertex as usize);
                if self.vertices.len() >= size {
                    return;
                }
            }
            let Some(&vertex) = self.vertices.get(rng.random_range(0..self.vertices.len().max(1))) else {
                return;
            };
            class = cover.model.slot_classes[rng.random_range(cover.model.slots(vertex))] as usize;
        }
    }

    fn add(&mut self, vertex: usize) {
        if self.places[vertex].is_none() {
            self.places[vertex] = Some(self.vertices.len() as u16);
            self.vertices.push(vertex);
        }
    }

    /// Makes the best choice found among the free vertices, and fixes them again.
    /// Returns whether that choice is proven best, and the nodes searched.
    fn solve(&mut self, cover: &mut Cover<'_>, work: Effort, watch: &Watch) -> (bool, u64) {
        let cost = cover.cost;
        let before: Vec<u32> = (0..)
            .zip(&self.vertices)
            .filter(|&(_, &vertex)| cover.chosen[vertex])
            .map(|free| free.0)
            .collect();
        before.iter().for_each(|&place| cover.flip(self.vertices[place as usize]));
        let goal = Goal { cutoff: (cost - cover.cost) as u64, gap: 0.0, work };
        let outcome = exact::search(self.core(cover), goal, watch);
        outcome.cover.unwrap_or(before).iter().for_each(|&place| cover.flip(self.vertices[place as usize]));
        self.effort += outcome.work;
        self.vertices.drain(..).for_each(|vertex| self.places[vertex] = None);
        (outcome.work < work, outcome.nodes)
    }

    /// What is left to cover when no free vertex is chosen.
    fn core(&mut self, cover: &Cover<'_>) -> Core {
        let model = cover.model;
        let served = self.vertices.iter().flat_map(|&vertex| cover.stakes(vertex).map(|(class, _)| class));
        let mut classes: Vec<usize> = served.filter(|&class| cover.shortfalls[class] > 0.0).collect();
        classes.sort_unstable();
        classes.dedup();
        let costs = self.vertices.iter().map(|&vertex| model.cost(vertex) as u64).collect();
        let mut core =
            Core::new(costs, classes.iter().map(|&class| cover.shortfalls[class] as u64).collect());
        for (place, &vertex) in (0..).zip(&self.vertices) {
            self.effort += 200 + 10 * model.links(vertex).len() as Effort;
            // The links are sorted by class, like the slots.
            let mut links = model.links(vertex).iter().peekable();
            for (class, mut alone) in cover.stakes(vertex) {
                let group = classes.binary_search(&class).ok().map(|group| group as u32);
                while let Some(&link) =
                    links.next_if(|link| model.slot_classes[link.slot as usize] as usize == class)
                {
                    let other =
                        self.places[link.neighbour as usize].map(u32::from).filter(|&other| other != place);
                    if let (Some(group), Some(other)) = (group, other) {
                        alone -= model.profit(link);
                        if place < other {
                            core.add_edge(place, other, group, model.profit(link) as u64);
                        }
                    }
                }
                if let Some(group) = group {
                    core.add_edge(place, place, group, alone as u64);
                }
            }
        }
        core
    }
}
