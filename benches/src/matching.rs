//! Families of graphs that are hard on blossom algorithms.

use std::ops::RangeInclusive;

use partcover_matching::{Edge, Problem};
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

/// A kind of graph, at any size.
pub struct Family {
    /// Its name in reports.
    pub name: &'static str,
    /// Whether the cheapest perfect matching is asked for. Otherwise it is the heaviest matching.
    pub perfect: bool,
    edges: fn(&mut Random, u32) -> Vec<Edge>,
}

/// All the families.
pub const FAMILIES: &[Family] = &[
    heaviest("random", |random, m| uniform(random, m / 4, m, 1..=1_000_000)),
    heaviest("equal-weights", |random, m| uniform(random, m / 4, m, 1..=1)),
    // At this density a greedy start stops being nearly optimal.
    heaviest("equal-weights-sparse", |random, m| uniform(random, 2 * m / 3, m, 1..=1)),
    heaviest("equal-weights-geometric", |random, m| reweigh(neighbours(random, m, 4), |_| 1)),
    heaviest("tiny-range", |random, m| uniform(random, m / 4, m, 1..=3)),
    heaviest("tiny-range-high", |random, m| uniform(random, m / 4, m, 1000..=1002)),
    heaviest("tiny-range-geometric", |random, m| {
        reweigh(neighbours(random, m, 6), |_| random.random_range(1..=3))
    }),
    heaviest("triangle-chain", |random, m| triangle_chain(random, m, 1..=1)),
    heaviest("triangle-chain-weighted", |random, m| triangle_chain(random, m, 990..=1000)),
    heaviest("rising-path", |_, m| (0..m).map(|v| Edge::new(v, v + 1, 1 + i64::from(v))).collect()),
    heaviest("nested-blossoms", |_, m| nested_blossoms(m)),
    heaviest("peeled-blossoms", |_, m| peeled_blossoms(m)),
    cheapest_perfect("geometric-perfect", |random, m| neighbours(random, m, 10)),
    cheapest_perfect("random-perfect", |random, m| {
        let n = m / 10 * 2;
        let pairs = (0..n / 2).map(|pair| Edge::new(2 * pair, 2 * pair + 1, 1_000_000));
        uniform(random, n, m - n / 2, 1..=1_000_000).into_iter().chain(pairs).collect()
    }),
    cheapest_perfect("planar-cut", |random, m| planar_cut(random, m, 0..=1_000_000)),
    cheapest_perfect("planar-cut-ties", |random, m| planar_cut(random, m, 0..=1)),
    heaviest("dense", |random, m| complete(m, |_, _| random.random_range(1..=1_000_000))),
    heaviest("dense-product", |_, m| complete(m, |u, v| i64::from(u + 1) * i64::from(v + 1))),
    heaviest("dense-farthest", complete_geometric),
    cheapest_perfect("dense-geometric-perfect", complete_geometric),
];

impl Family {
    /// The family's graph with about `edge_count` edges. It is the same on every call.
    pub fn edges(&self, edge_count: u32) -> Vec<Edge> {
        (self.edges)(&mut Random::seed_from_u64(edge_count.into()), edge_count)
    }

    /// The family's problem on a graph.
    pub fn problem<'a>(&self, edges: &'a [Edge]) -> Problem<'a> {
        Problem::new(vertex_count(edges), edges).perfect(self.perfect).minimize(self.perfect)
    }
}

/// One more than the largest vertex.
pub fn vertex_count(edges: &[Edge]) -> usize {
    edges.iter().map(|edge| edge.u.max(edge.v) as usize + 1).max().unwrap_or(0)
}

/// Seeded degree bounds or capacities, from 1 to `largest`.
pub fn bounds(count: usize, largest: u64) -> Vec<u64> {
    let mut random = Random::seed_from_u64(count as u64);
    (0..count).map(|_| random.random_range(1..=largest)).collect()
}

const fn heaviest(name: &'static str, edges: fn(&mut Random, u32) -> Vec<Edge>) -> Family {
    Family { name, perfect: false, edges }
}

const fn cheapest_perfect(name: &'static str, edges: fn(&mut Random, u32) -> Vec<Edge>) -> Family {
    Family { name, perfect: true, edges }
}

fn reweigh(edges: Vec<Edge>, mut weight: impl FnMut(&Edge) -> i64) -> Vec<Edge> {
    edges.iter().map(|edge| Edge::new(edge.u, edge.v, weight(edge))).collect()
}

fn uniform(random: &mut Random, n: u32, m: u32, weights: RangeInclusive<i64>) -> Vec<Edge> {
    let edge = |_| {
        let u = random.random_range(0..n);
        Edge::new(u, (u + random.random_range(1..n)) % n, random.random_range(weights.clone()))
    };
    (0..m).map(edge).collect()
}

/// Triangles in a row, each tied to the next by one edge. The numbering is shuffled, or a greedy pass along
/// the row would solve it.
fn triangle_chain(random: &mut Random, m: u32, weights: RangeInclusive<i64>) -> Vec<Edge> {
    let mut ids: Vec<u32> = (0..=m / 4 * 3).collect();
    ids.shuffle(random);
    let ends =
        ids.windows(4).step_by(3).flat_map(|v| [(v[0], v[1]), (v[1], v[2]), (v[2], v[0]), (v[2], v[3])]);
    ends.map(|(u, v)| Edge::new(u, v, random.random_range(weights.clone()))).collect()
}

/// A honeycomb on a torus with a free triangle for each vertex, as planar maximum cut and Ising models give.
fn planar_cut(random: &mut Random, m: u32, weights: RangeInclusive<i64>) -> Vec<Edge> {
    let side = (m / 9).isqrt();
    let mut cells: Vec<u32> = (0..side * side).collect();
    cells.shuffle(random);
    // A cell has two triangles, on six vertices in a row.
    let first = |x: u32, y: u32| 6 * cells[(y % side * side + x % side) as usize];
    let mut edges = Vec::new();
    for (x, y) in (0..side * side).map(|cell| (cell % side, cell / side)) {
        let own = first(x, y);
        for (corner, other) in (0..3).zip([own, first(x + 1, y), first(x, y + 1)]) {
            edges.extend(
                [own, own + 3].map(|triangle| Edge::new(triangle + corner, triangle + (corner + 1) % 3, 0)),
            );
            edges.push(Edge::new(own + corner, other + 3 + corner, random.random_range(weights.clone())));
        }
    }
    edges
}

/// Each layer is a matched pair that closes a blossom around all the layers before it.
fn nested_blossoms(m: u32) -> Vec<Edge> {
    let layer = |depth: u32| {
        let (a, b, weight) = (2 * depth + 1, 2 * depth + 2, i64::from(4 * m - 2 * depth));
        [Edge::new(a, b, weight), Edge::new(a.saturating_sub(2), a, weight), Edge::new(b - 2, b, weight)]
    };
    (0..m / 3).flat_map(layer).collect()
}

/// A deep nest is built and matched, and a later search takes it apart one layer at a time. Each layer that
/// comes off drops all the rest out of the search tree, which then finds it again.
fn peeled_blossoms(m: u32) -> Vec<Edge> {
    let (depth, mut edges) = (m / 4, Vec::new());
    let (span, heavy) = (i64::from(depth), 200 * i64::from(depth) + 1000);
    let [partner, peeler, core] = [0, 3, 6];
    for v in [partner, peeler, core] {
        edges.extend([(v, v + 1), (v + 1, v + 2), (v + 2, v)].map(|(u, v)| Edge::new(u, v, heavy)));
    }
    let door = |layer: u32| core + 2 + 2 * layer;
    for layer in 1..=depth {
        let (inner, outer) = (door(layer - 1), door(layer));
        edges.push(Edge::new(outer - 1, outer, heavy));
        edges.extend([outer - 1, outer].map(|v| Edge::new(inner, v, heavy - 4)));
        edges.push(Edge::new(peeler, outer, heavy - 30 * span - 100 + 20 * i64::from(layer)));
    }
    edges.push(Edge::new(partner, door(depth), heavy - 4 * span - 20));
    edges
}

fn complete(m: u32, mut weight: impl FnMut(u32, u32) -> i64) -> Vec<Edge> {
    let n = (2 * m).isqrt() & !1;
    (0..n).flat_map(|u| (0..u).map(move |v| (u, v))).map(|(u, v)| Edge::new(u, v, weight(u, v))).collect()
}

fn points(random: &mut Random, count: u32) -> Vec<[f64; 2]> {
    (0..count).map(|_| [random.random(), random.random()]).collect()
}

fn distance(a: [f64; 2], b: [f64; 2]) -> i64 {
    (1e6 * (a[0] - b[0]).hypot(a[1] - b[1])) as i64 + 1
}

fn complete_geometric(random: &mut Random, m: u32) -> Vec<Edge> {
    let points = points(random, (2 * m).isqrt());
    complete(m, |u, v| distance(points[u as usize], points[v as usize]))
}

/// An even number of points in the unit square, each joined to its `k` nearest in the cells around it.
fn neighbours(random: &mut Random, m: u32, k: usize) -> Vec<Edge> {
    let points = points(random, (m / k as u32 * 7 / 4) & !1);
    let side = (points.len() / k).isqrt().max(1);
    let cell = |point: [f64; 2]| point.map(|coordinate| (coordinate * side as f64) as usize);
    let mut cells = vec![vec![Vec::new(); side]; side];
    for (v, &point) in (0u32..).zip(&points) {
        cells[cell(point)[0]][cell(point)[1]].push(v);
    }
    let mut found = Vec::new();
    for (u, &point) in (0u32..).zip(&points) {
        let [xs, ys] = cell(point).map(|at| at.saturating_sub(1)..side.min(at + 2));
        let around = cells[xs].iter().flat_map(|column| &column[ys.clone()]).flatten().filter(|&&v| v != u);
        let mut near: Vec<(i64, u32)> = around.map(|&v| (distance(point, points[v as usize]), v)).collect();
        near.sort_unstable();
        found.extend(near.into_iter().take(k).map(|(length, v)| (u.min(v), u.max(v), length)));
    }
    found.sort_unstable();
    found.dedup();
    found.into_iter().map(|(u, v, length)| Edge::new(u, v, length)).collect()
}
