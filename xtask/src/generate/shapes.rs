//! Seeded graphs with regions and edge lengths.
//!
//! Floats go through `libm`, so that a seed gives the same graph on every machine.

use std::collections::HashSet;

use rand::RngExt;
use rand_xoshiro::Xoshiro256PlusPlus as Rng;
use serde::Deserialize;

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum GraphShape {
    /// Power-law degrees, with most edges inside a region.
    HeavyTailed,
    /// A jittered grid with gaps and diagonals; regions are stripes.
    Road,
    /// The same with square regions, about as many as are asked for.
    Districts,
    /// Ends drawn uniformly, eight edges at a vertex on average.
    Uniform,
    /// Disjoint stars of twenty leaves.
    Stars,
    /// Triangles in a chain, each joined to the next by one edge, all of nearly equal length.
    Triangles,
    /// Every pair of vertices.
    Complete,
}

pub(super) struct Drawn {
    /// The region of each vertex.
    pub(super) regions: Vec<u32>,
    /// There is no loop and no parallel edge, because not every peer takes them.
    pub(super) edges: Vec<Edge>,
}

pub(super) struct Edge {
    pub(super) u: u32,
    pub(super) v: u32,
    pub(super) length: u32,
}

impl GraphShape {
    pub(super) fn draw(self, edge_count: usize, region_count: u32, rng: &mut Rng) -> Drawn {
        let m = edge_count as u32;
        // Runs of vertices go to the regions in turn.
        let in_turn = |n: u32, run: u32| (0..n).map(|v| v / run % region_count).collect();
        match self {
            GraphShape::HeavyTailed => heavy_tailed(m, region_count, rng),
            GraphShape::Road => road(m, [region_count, 1], rng),
            GraphShape::Districts => road(m, [region_count.isqrt(); 2], rng),
            GraphShape::Uniform => {
                let n = m / 4;
                let edges = distinct_edges(m, rng, |rng| (rng.random_range(0..n), rng.random_range(0..n)));
                Drawn { regions: uneven_regions(n, region_count, rng), edges }
            }
            GraphShape::Stars => {
                let n = m / 20 * 21;
                let leaves = (0..n).filter(|v| v % 21 != 0);
                Drawn {
                    regions: in_turn(n, 21),
                    edges: leaves.map(|v| Edge::drawn(v - v % 21, v, rng)).collect(),
                }
            }
            GraphShape::Triangles => {
                let n = m / 4 * 3;
                let pairs = (1..n).map(|v| (v - 1, v)).chain((2..n).step_by(3).map(|v| (v - 2, v)));
                let edges = pairs.map(|(u, v)| Edge { u, v, length: rng.random_range(998..=1000) }).collect();
                Drawn { regions: in_turn(n, 3), edges }
            }
            GraphShape::Complete => {
                let n = (2 * m).isqrt();
                let pairs = (0..n).flat_map(|v| (0..v).map(move |u| (u, v)));
                Drawn { regions: in_turn(n, 1), edges: pairs.map(|(u, v)| Edge::drawn(u, v, rng)).collect() }
            }
        }
    }
}

impl Edge {
    /// With a random length.
    fn drawn(u: u32, v: u32, rng: &mut Rng) -> Self {
        Self { u, v, length: rng.random_range(1..=1000) }
    }
}

/// An index below `n`, where index `i` has a chance proportional to `(i + 10)^-0.7`.
fn skewed_index(n: usize, rng: &mut Rng) -> usize {
    let (low, high) = (libm::pow(10.0, 0.3), libm::pow(n as f64 + 10.0, 0.3));
    ((libm::pow(rng.random_range(low..high), 1.0 / 0.3) - 10.0) as usize).min(n - 1)
}

fn uneven_regions(n: u32, region_count: u32, rng: &mut Rng) -> Vec<u32> {
    (0..n).map(|_| rng.random_range(0..region_count).min(rng.random_range(0..region_count))).collect()
}

fn distinct_edges(m: u32, rng: &mut Rng, pair: impl Fn(&mut Rng) -> (u32, u32)) -> Vec<Edge> {
    let mut seen = HashSet::new();
    let attempt = |_| {
        let (u, v) = pair(rng);
        (u != v && seen.insert((u.min(v), u.max(v)))).then(|| Edge::drawn(u, v, rng))
    };
    (0..m).filter_map(attempt).collect()
}

fn heavy_tailed(m: u32, region_count: u32, rng: &mut Rng) -> Drawn {
    let regions = uneven_regions(m / 5, region_count, rng);
    let mut members = vec![Vec::new(); region_count as usize];
    (0..).zip(&regions).for_each(|(v, &region)| members[region as usize].push(v));
    let edges = distinct_edges(m, rng, |rng| {
        let u = skewed_index(regions.len(), rng);
        let near = &members[regions[u] as usize];
        let stays = rng.random_bool(0.7);
        (
            u as u32,
            if stays { near[skewed_index(near.len(), rng)] } else { skewed_index(regions.len(), rng) as u32 },
        )
    });
    Drawn { regions, edges }
}

/// The regions form so many rows and columns.
fn road(m: u32, [rows, columns]: [u32; 2], rng: &mut Rng) -> Drawn {
    /// The steps down and to the right to a neighbour, and the chance of a road to it.
    const WAYS: [(u32, u32, f64); 3] = [(0, 1, 0.9), (1, 0, 0.9), (1, 1, 0.5)];
    let side = (m * 10 / 23).isqrt();
    let mut jitter = |line: u32| f64::from(line) + rng.random_range(0.0..0.9);
    let places: Vec<_> = (0..side * side).map(|v| (jitter(v / side), jitter(v % side))).collect();
    let mut edges = Vec::new();
    for u in 0..side * side {
        for (down, right, chance) in WAYS {
            if u / side + down < side && u % side + right < side && rng.random_bool(chance) {
                let v = u + down * side + right;
                let (from, to) = (places[u as usize], places[v as usize]);
                edges.push(Edge {
                    u,
                    v,
                    length: 1 + (500.0 * libm::hypot(from.0 - to.0, from.1 - to.1)) as u32,
                });
            }
        }
    }
    let region = |v: u32| v / side * rows / side * columns + v % side * columns / side;
    Drawn { regions: (0..side * side).map(region).collect(), edges }
}
