//! The primal-dual hybrid gradient method, with reflected Halpern averaging, as passes over flat arrays.
//!
//! Each row has a scale s. A variable's step size is 1 / Σ s · coefficient over its rows, and a row's is
//! s / Σ coefficient; such diagonal steps always converge. The budgets are kept by projection.

use partcover_graph::Watch;
use rayon::prelude::*;

use super::cuts::Cuts;
use super::point::Point;
use super::projection::{Step, stepped};
use crate::classes::Classes;

/// The edges are cut into lanes, each with its own sums at the vertices. Their number follows the size
/// alone, so the rounding of the sums does not depend on the threads.
const MAX_LANES: usize = 4;
const MIN_LANE_EDGES: usize = 1 << 15;
/// The edges that are gathered, updated and scattered together, so that the update vectorises.
const BATCH: usize = 256;
const VERTEX_BLOCK: usize = 1 << 14;

/// `value` within 0..=`top`, in a form that compiles to two vector instructions.
#[inline(always)]
pub(super) fn clip(value: f32, top: f32) -> f32 {
    let value = if value > 0.0 { value } else { 0.0 };
    if value < top { value } else { top }
}

/// How a pass mixes a variable's stepped value, its old one, and the one at the start of the epoch.
#[derive(Clone, Copy)]
pub(super) struct Mix([f32; 3]);

impl Mix {
    /// The last pass of an epoch takes the plain step, which is within all bounds.
    const PLAIN: Self = Self([1.0, 0.0, 0.0]);

    fn halpern(pass: u64) -> Self {
        let pull = 1.0 / (pass + 2) as f32;
        Self([2.0 * (1.0 - pull), pull - 1.0, pull])
    }

    #[inline(always)]
    pub(super) fn of(self, stepped: f32, old: f32, anchor: f32) -> f32 {
        self.0[0] * stepped + self.0[1] * old + self.0[2] * anchor
    }
}

/// Runs up to `length` passes from `point`, fewer when interrupted, and returns their number.
pub(super) fn run_epoch(
    point: &mut Point,
    classes: &Classes,
    cuts: &mut Cuts,
    length: u64,
    watch: &Watch,
) -> u64 {
    let mut epoch = Epoch::new(point, classes, cuts);
    let mut passes = 0;
    loop {
        let last = passes + 1 >= length || watch.interrupted().is_some();
        let mix = if last { Mix::PLAIN } else { Mix::halpern(passes) };
        epoch.step_vertices(point, mix);
        epoch.find_prices(point, classes);
        epoch.step_edges(point, classes, mix);
        cuts.step(&epoch.reflected_y, &epoch.sides, mix);
        epoch.add_cut_loads(point, cuts);
        passes += 1;
        if last {
            return passes;
        }
    }
}

/// The arrays that live only as long as an epoch.
struct Epoch {
    y_anchors: Vec<f32>,
    z_anchors: Vec<f32>,
    flow_anchors: Vec<f32>,
    y_steps: Vec<f32>,
    /// Twice the stepped y less the old: the point at which the rows are read.
    reflected_y: Vec<f32>,
    /// For each lane, the multipliers at each vertex.
    loads: Vec<Vec<f32>>,
    lane_length: usize,
    /// Empty without triangles. Before the edge step, the multipliers on each z; after it, the reflected z.
    sides: Vec<f32>,
    /// The triangles on an edge together weigh at most as much as its own row.
    z_share: f32,
}

impl Epoch {
    fn new(point: &Point, classes: &Classes, cuts: &Cuts) -> Self {
        let (vertices, edges) = (point.y.len(), point.z.len());
        let lanes = 1 << (edges / MIN_LANE_EDGES).clamp(1, MAX_LANES).ilog2();
        let lane_length = edges.div_ceil(lanes).max(1);
        let mut loads = vec![vec![0.0; vertices]; lanes];
        let mut y_steps = vec![0.0; vertices];
        rayon::join(
            || scatter(&classes.ends, &point.scales, &mut y_steps),
            || scatter(&classes.ends, &point.flows, &mut loads[0]),
        );
        cuts.add_scales(&mut y_steps);
        y_steps.iter_mut().for_each(|step| *step = if *step > 0.0 { step.recip() } else { 0.0 });
        y_steps[vertices - 1] = 0.0;
        let mut epoch = Self {
            y_anchors: point.y.clone(),
            z_anchors: point.z.clone(),
            flow_anchors: point.flows.clone(),
            y_steps,
            reflected_y: vec![0.0; vertices],
            loads,
            lane_length,
            sides: vec![0.0; if cuts.has_triangles() { edges } else { 0 }],
            z_share: if cuts.has_triangles() { 0.5 } else { 1.0 },
        };
        epoch.add_cut_loads(point, cuts);
        epoch
    }

    fn add_cut_loads(&mut self, point: &Point, cuts: &Cuts) {
        self.sides.iter_mut().zip(&point.flows).for_each(|(side, &flow)| *side = flow);
        cuts.add_loads(&mut self.loads[0], &mut self.sides);
    }

    fn step_vertices(&mut self, point: &mut Point, mix: Mix) {
        let blocks = point.y.par_chunks_mut(VERTEX_BLOCK).zip(self.reflected_y.par_chunks_mut(VERTEX_BLOCK));
        blocks.enumerate().for_each(|(index, (y, reflected))| {
            let range = index * VERTEX_BLOCK..index * VERTEX_BLOCK + y.len();
            let reflected = &mut reflected[..y.len()];
            reflected.copy_from_slice(&point.costs[range.clone()]);
            for loads in &self.loads {
                reflected.iter_mut().zip(&loads[range.clone()]).for_each(|(slack, load)| *slack -= load);
            }
            let (steps, anchors) = (&self.y_steps[range.clone()], &self.y_anchors[range]);
            for (((y, reflected), step), &anchor) in y.iter_mut().zip(reflected).zip(steps).zip(anchors) {
                let stepped = clip(*y - step * *reflected, 1.0);
                *reflected = 2.0 * stepped - *y;
                *y = mix.of(stepped, *y, anchor);
            }
        });
    }

    fn find_prices(&self, point: &mut Point, classes: &Classes) {
        let loads = if self.sides.is_empty() { &point.flows } else { &self.sides };
        let serial = if self.loads.len() == 1 { usize::MAX } else { 1 };
        let prices = point.prices.par_iter_mut().zip(&point.price_scales).zip(&classes.classes);
        prices.with_min_len(serial).for_each(|((price, &price_scale), class)| {
            if class.group.is_some() {
                let [z, loads, profits, scales] = [&point.z, loads, &point.profits, &point.scales]
                    .map(|column| &column[class.positions.clone()]);
                let step = Step { z, loads, profits, scales, share: self.z_share };
                *price = step.price(class.budget as f64, *price, price_scale);
            }
        });
    }

    fn step_edges(&mut self, point: &mut Point, classes: &Classes, mix: Mix) {
        let length = self.lane_length;
        let mut sides: Vec<&mut [f32]> = self.sides.chunks_mut(length).collect();
        sides.resize_with(self.loads.len(), Default::default);
        let lanes = point.z.par_chunks_mut(length).zip(point.flows.par_chunks_mut(length));
        lanes.zip(sides).zip(&mut self.loads).enumerate().for_each(|(lane, (((z, flows), sides), loads))| {
            loads.fill(0.0);
            let (first, end) = (lane * length, lane * length + z.len());
            let mut class = classes.classes.partition_point(|class| class.positions.end <= first);
            let (mut covers, mut z_loads) = ([0.0; BATCH], [0.0; BATCH]);
            let mut start = first;
            while start < end {
                class += usize::from(classes.classes[class].positions.end == start);
                let batch = start..classes.classes[class].positions.end.min(end).min(start + BATCH);
                let local = batch.start - first..batch.end - first;
                let ends = &classes.ends[batch.clone()];
                for (cover, &[u, v]) in covers.iter_mut().zip(ends) {
                    *cover = self.reflected_y[u as usize] + self.reflected_y[v as usize];
                }
                let flows = &mut flows[local.clone()];
                let z_loads = sides.get_mut(local.clone()).unwrap_or_else(|| {
                    z_loads[..flows.len()].copy_from_slice(flows);
                    &mut z_loads[..flows.len()]
                });
                let rule = EdgeRule {
                    price: point.prices[class],
                    z_top: if classes.classes[class].group.is_some() { 1.0 } else { 0.0 },
                    z_share: self.z_share,
                    mix,
                };
                let inputs = [&point.profits, &point.scales, &self.z_anchors, &self.flow_anchors];
                rule.apply(&mut z[local], flows, z_loads, &covers, inputs.map(|all| &all[batch.clone()]));
                scatter(ends, flows, loads);
                start = batch.end;
            }
        });
    }
}

/// What the edges of one class share in a pass.
#[derive(Clone, Copy)]
struct EdgeRule {
    price: f32,
    z_top: f32,
    z_share: f32,
    mix: Mix,
}

impl EdgeRule {
    /// Steps z and the flows, and leaves the reflected z in `z_loads`.
    #[inline(never)]
    fn apply(self, z: &mut [f32], flows: &mut [f32], z_loads: &mut [f32], covers: &[f32], rest: [&[f32]; 4]) {
        let count = z.len();
        let (flows, z_loads, covers) = (&mut flows[..count], &mut z_loads[..count], &covers[..count]);
        let (profits, scales) = (&rest[0][..count], &rest[1][..count]);
        let (z_anchors, flow_anchors) = (&rest[2][..count], &rest[3][..count]);
        let flow_share = 1.0 / (2.0 + self.z_top);
        for i in 0..count {
            let new_z =
                clip(stepped(z[i], z_loads[i], self.price, profits[i], self.z_share / scales[i]), self.z_top);
            let reflected = 2.0 * new_z - z[i];
            let flow = clip(flows[i] + flow_share * scales[i] * (1.0 - covers[i] - reflected), f32::MAX);
            z[i] = self.mix.of(new_z, z[i], z_anchors[i]);
            flows[i] = self.mix.of(flow, flows[i], flow_anchors[i]);
            z_loads[i] = reflected;
        }
    }
}

/// Adds each edge's amount to the sums at both its ends.
#[inline]
pub(super) fn scatter(ends: &[[u32; 2]], amounts: &[f32], sums: &mut [f32]) {
    for (&[u, v], amount) in ends.iter().zip(amounts) {
        sums[u as usize] += amount;
        sums[v as usize] += amount;
    }
}
