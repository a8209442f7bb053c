//! Finds knapsack-cover rows that a point violates.
//!
//! Suppose the vertices C are those whose coefficient is cut down to r, and they have Y of y together.
//! Putting an edge into the row then adds its profit times (1 − Y − the y of its ends outside C) to the
//! violation. So C decides the best edges, and the search grows C greedily.

use partcover_graph::{EdgeId, Watch};

use super::cuts::{Cuts, Dual, KnapsackCut};
use super::point::Point;
use crate::Instance;
use crate::classes::{Class, Classes};
use crate::effort::Effort;

const MIN_VIOLATION: f32 = 0.01;
/// A y within this of 0 or 1 counts as whole.
const WHOLE: f32 = 0.01;
/// The vertices of a group that are tried for C, and for the step of the rounding.
const CANDIDATES: usize = 8;
/// A group with more open edges than this is fine-grained: its rows would be dense and gain next to nothing.
const MAX_EDGES: usize = 4000;

/// Adds the most violated row found in each group to `cuts`, and returns the effort.
pub(super) fn separate(
    instance: &Instance<'_>,
    classes: &Classes,
    point: &Point,
    cuts: &mut Cuts,
    watch: &Watch,
) -> Effort {
    let known = cuts.knapsacks.iter().map(|cut| (&cut.edges[..], cut.step));
    let known: std::collections::HashSet<_> = known.collect();
    let mut local_ids = vec![None; point.y.len()];
    let mut effort = 3 * classes.edges.len();
    let mut found = Vec::new();
    for class in classes.classes.iter().filter(|class| class.group.is_some()) {
        if watch.interrupted().is_some() {
            break;
        }
        if let Some(group) = OpenEdges::new(instance, classes, class, &point.y, &mut local_ids) {
            effort += 300 * group.edges.len();
            found.extend(group.best_cut().filter(|cut| !known.contains(&(&cut.edges[..], cut.step))));
        }
    }
    cuts.knapsacks.extend(found);
    effort as Effort
}

/// The edges of a group that have no whole end, with their vertices numbered from 1. Number 0 ends a loop.
struct OpenEdges {
    edges: Vec<(EdgeId, [usize; 2], u64)>,
    vertices: Vec<u32>,
    y: Vec<f32>,
    budget: u64,
}

impl OpenEdges {
    fn new(
        instance: &Instance<'_>,
        classes: &Classes,
        class: &Class,
        y: &[f32],
        local_ids: &mut [Option<u32>],
    ) -> Option<Self> {
        let is_open =
            |&position: &usize| classes.halves.ends(position).iter().all(|&end| y[end] < 1.0 - WHOLE);
        let positions: Vec<usize> = class.positions.clone().filter(is_open).take(MAX_EDGES + 1).collect();
        if positions.len() > MAX_EDGES {
            return None;
        }
        let mut vertices = vec![y.len() as u32 - 1];
        local_ids[y.len() - 1] = Some(0);
        let mut local = |end: usize| {
            *local_ids[end].get_or_insert_with(|| {
                vertices.push(end as u32);
                vertices.len() as u32 - 1
            }) as usize
        };
        let profits = instance.demands().profits();
        let edge = |&position: &usize| {
            let edge = classes.edges[position];
            (edge, classes.halves.ends(position).map(&mut local), profits[edge.index()])
        };
        let edges = positions.iter().map(edge).collect();
        vertices.iter().for_each(|&vertex| local_ids[vertex as usize] = None);
        let y = vertices.iter().map(|&vertex| y[vertex as usize]).collect();
        Some(Self { edges, vertices, y, budget: class.budget })
    }

    fn best_cut(&self) -> Option<KnapsackCut> {
        let mut best = Best { score: 0.0, cut: None };
        // The y of the vertices outside C, and 1 − Y.
        let (mut outside, mut room) = (self.y.clone(), 1.0);
        let (profits, _) = self.profits_at_vertices(&outside, 2.0);
        self.try_rows(&outside, room, &mut best);
        let mut candidates: Vec<usize> = (1..self.y.len()).filter(|&vertex| self.y[vertex] > WHOLE).collect();
        candidates.sort_by_key(|&vertex| std::cmp::Reverse(profits[vertex]));
        candidates.truncate(CANDIDATES);
        loop {
            candidates.retain(|&vertex| outside[vertex] > 0.0 && outside[vertex] < room - WHOLE);
            let scores = candidates.iter().map(|&vertex| {
                let y = std::mem::take(&mut outside[vertex]);
                let score = self.try_rows(&outside, room - y, &mut best);
                outside[vertex] = y;
                (score, vertex)
            });
            let Some((_, vertex)) = scores.max_by(|a, b| a.0.total_cmp(&b.0)) else { return best.cut };
            room -= std::mem::take(&mut outside[vertex]);
        }
    }

    fn edges_below<'a>(
        &'a self,
        y: &'a [f32],
        room: f32,
    ) -> impl Iterator<Item = &'a (EdgeId, [usize; 2], u64)> {
        self.edges.iter().filter(move |&&(_, [u, v], _)| y[u] + y[v] < room - WHOLE)
    }

    /// The profit at each vertex, and in all, of the edges whose ends have less than `room` of `y`.
    fn profits_at_vertices(&self, y: &[f32], room: f32) -> (Vec<u64>, u64) {
        let (mut profits, mut total) = (vec![0; y.len()], 0);
        for &(_, [u, v], profit) in self.edges_below(y, room) {
            profits[u] += profit;
            profits[v] += profit;
            total += profit;
        }
        profits[0] = 0;
        (profits, total)
    }

    /// Offers `best` the rows on the edges that this C picks, and returns their greatest violation.
    fn try_rows(&self, outside: &[f32], room: f32, best: &mut Best) -> f32 {
        let (profits, total) = self.profits_at_vertices(outside, room);
        let Some(needed) = total.checked_sub(self.budget).filter(|&needed| needed > 0) else {
            return f32::MIN;
        };
        let support = profits.iter().zip(&self.y).filter(|&(&profit, &y)| profit > 0 && y > 0.0);
        let support: Vec<(u64, f32)> = support.map(|(&profit, &y)| (profit.min(needed), y)).collect();
        let mut steps: Vec<u64> = support.iter().filter(|term| term.1 > WHOLE).map(|term| term.0).collect();
        steps.push(needed);
        steps.sort_unstable_by(|a, b| b.cmp(a));
        steps.dedup();
        let mut greatest = f32::MIN;
        for &step in steps.iter().take(CANDIDATES) {
            let last_step = (needed - 1) % step + 1;
            let rounded = |profit: u64| profit / step * last_step + last_step.min(profit % step);
            let share = |profit: u64| rounded(profit.min(needed)) as f32 / rounded(needed) as f32;
            let violation = 1.0 - support.iter().map(|&(profit, y)| share(profit) * y).sum::<f32>();
            greatest = greatest.max(violation);
            if violation <= MIN_VIOLATION {
                continue;
            }
            let norm = support.iter().map(|term| share(term.0).powi(2)).sum::<f32>().sqrt();
            let score = violation / norm.max(WHOLE);
            if score > best.score {
                let terms = self.vertices.iter().zip(&profits).filter(|term| *term.1 > 0);
                let cut = KnapsackCut {
                    edges: self.edges_below(outside, room).map(|edge| edge.0).collect(),
                    step,
                    right_side: rounded(needed),
                    terms: terms.map(|(&vertex, &profit)| (vertex, share(profit))).collect(),
                    dual: Dual::default(),
                };
                *best = Best { score, cut: Some(cut) };
            }
        }
        greatest
    }
}

/// The row that is furthest from the point so far.
struct Best {
    score: f32,
    cut: Option<KnapsackCut>,
}
