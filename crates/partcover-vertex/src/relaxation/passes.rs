//! The primal-dual hybrid gradient method, with reflected Halpern averaging, as passes over flat arrays.
//!
//! Each row has a scale s. A variable's step size is 1 / Σ s · coefficient over its rows, and a row's is
//! s / Σ coefficient; such diagonal steps always converge. The budgets are kept by projection.

use multiversion::multiversion;
use partcover_graph::Watch;
use rayon::prelude::*;

use super::cuts::Cuts;
use super::exchange::{Exchange, TASK_EDGES};
use super::point::Point;
use super::projection::{Step, stepped};
use crate::classes::Classes;

/// The edges that are read, updated and sent together, so that the update vectorises.
const BATCH: usize = 512;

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
        epoch.step_vertices(point, classes, mix);
        epoch.find_prices(point, classes);
        epoch.step_edges(point, classes, mix);
        cuts.step(&epoch.corners, &epoch.sides, mix);
        epoch.add_cut_loads(point, cuts);
        passes += 1;
        if last {
            return passes;
        }
    }
}

/// The arrays that live only as long as an epoch.
struct Epoch<'a> {
    /// Holds the flows before the vertex step, and the reflected y after it.
    exchange: Exchange<'a>,
    scales: Vec<f32>,
    y_anchors: Vec<f32>,
    z_anchors: Vec<f32>,
    flow_anchors: Vec<f32>,
    y_steps: Vec<f32>,
    /// Before the vertex step, the multipliers of the cuts on each y. After it, the reflected y: twice the
    /// stepped y less the old, which is where the rows are read.
    corners: Vec<f32>,
    /// Empty without triangles. Before the edge step, all multipliers on each z. After it, the reflected z.
    sides: Vec<f32>,
    /// The triangles on an edge together weigh at most as much as its own row.
    z_share: f32,
}

impl<'a> Epoch<'a> {
    fn new(point: &mut Point, classes: &'a Classes, cuts: &mut Cuts) -> Self {
        let exchange = Exchange::new(&classes.halves);
        let scales = point.rescale(classes, &exchange);
        cuts.rescale(point, &scales);
        let mut y_steps = exchange.vertex_sums(&scales);
        cuts.add_scales(&mut y_steps);
        y_steps.iter_mut().for_each(|step| *step = if *step > 0.0 { step.recip() } else { 0.0 });
        y_steps[point.y.len() - 1] = 0.0;
        exchange.send_from_all_edges(&point.flows);
        let mut epoch = Self {
            exchange,
            scales,
            y_anchors: point.y.clone(),
            z_anchors: point.z.clone(),
            flow_anchors: point.flows.clone(),
            y_steps,
            corners: vec![0.0; point.y.len()],
            sides: vec![0.0; if cuts.has_triangles() { point.z.len() } else { 0 }],
            z_share: if cuts.has_triangles() { 0.5 } else { 1.0 },
        };
        epoch.add_cut_loads(point, cuts);
        epoch
    }

    fn add_cut_loads(&mut self, point: &Point, cuts: &Cuts) {
        self.corners.fill(0.0);
        self.sides.iter_mut().zip(&point.flows).for_each(|(side, &flow)| *side = flow);
        cuts.add_loads(&mut self.corners, &mut self.sides);
    }

    fn step_vertices(&mut self, point: &mut Point, classes: &Classes, mix: Mix) {
        let size = classes.halves.block_size;
        let blocks = point.y.par_chunks_mut(size).zip(self.corners.par_chunks_mut(size));
        blocks.zip(&classes.halves.blocks).for_each(|((y, corners), block)| {
            self.exchange.add_received(block, corners);
            let (first, count) = (block.vertices.start, y.len());
            let (corners, costs) = (&mut corners[..count], &point.costs[first..][..count]);
            let (steps, anchors) = (&self.y_steps[first..][..count], &self.y_anchors[first..][..count]);
            for i in 0..count {
                let stepped = clip(y[i] + steps[i] * (corners[i] - costs[i]), 1.0);
                corners[i] = 2.0 * stepped - y[i];
                y[i] = mix.of(stepped, y[i], anchors[i]);
            }
            self.exchange.send_from_block(block, corners);
        });
    }

    fn find_prices(&self, point: &mut Point, classes: &Classes) {
        let loads = if self.sides.is_empty() { &point.flows } else { &self.sides };
        let classes_per_task = (classes.classes.len() * TASK_EDGES / loads.len().max(1)).max(1);
        let prices = point.prices.par_iter_mut().zip(&point.price_scales).zip(&classes.classes);
        prices.with_min_len(classes_per_task).for_each(|((price, &price_scale), class)| {
            if class.group.is_some() {
                let [z, loads, profits, scales] = [&point.z, loads, &point.profits, &self.scales]
                    .map(|column| &column[class.positions.clone()]);
                let step = Step { z, loads, profits, scales, share: self.z_share };
                *price = step.price(class.budget as f64, *price, price_scale);
            }
        });
    }

    fn step_edges(&mut self, point: &mut Point, classes: &Classes, mix: Mix) {
        let mut sides: Vec<&mut [f32]> = self.sides.chunks_mut(TASK_EDGES).collect();
        sides.resize_with(point.z.len().div_ceil(TASK_EDGES), Default::default);
        let tasks = point.z.par_chunks_mut(TASK_EDGES).zip(point.flows.par_chunks_mut(TASK_EDGES));
        tasks.zip(sides).enumerate().for_each(|(task, ((z, flows), sides))| {
            let (first, end) = (task * TASK_EDGES, task * TASK_EDGES + z.len());
            let mut class = classes.classes.partition_point(|class| class.positions.end <= first);
            let (mut covers, mut z_loads) = ([0.0; BATCH], [0.0; BATCH]);
            let mut start = first;
            while start < end {
                class += usize::from(classes.classes[class].positions.end == start);
                let batch = start..classes.classes[class].positions.end.min(end).min(start + BATCH);
                let local = batch.start - first..batch.end - first;
                for (cover, [u, v]) in covers.iter_mut().zip(self.exchange.received_by_edges(batch.clone())) {
                    *cover = u + v;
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
                let inputs = [&point.profits, &self.scales, &self.z_anchors, &self.flow_anchors];
                step_batch(
                    rule,
                    &mut z[local],
                    flows,
                    z_loads,
                    &covers,
                    inputs.map(|all| &all[batch.clone()]),
                );
                self.exchange.send_from_edges(start, flows);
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

/// Steps z and the flows, and leaves the reflected z in `z_loads`.
#[multiversion(targets("x86_64+avx2"))]
fn step_batch(
    rule: EdgeRule,
    z: &mut [f32],
    flows: &mut [f32],
    z_loads: &mut [f32],
    covers: &[f32],
    inputs: [&[f32]; 4],
) {
    let EdgeRule { price, z_top, z_share, mix } = rule;
    let count = z.len();
    let (flows, z_loads, covers) = (&mut flows[..count], &mut z_loads[..count], &covers[..count]);
    let (profits, scales) = (&inputs[0][..count], &inputs[1][..count]);
    let (z_anchors, flow_anchors) = (&inputs[2][..count], &inputs[3][..count]);
    let flow_share = 1.0 / (2.0 + z_top);
    for i in 0..count {
        let new_z = clip(stepped(z[i], z_loads[i], price, profits[i], z_share / scales[i]), z_top);
        let reflected = 2.0 * new_z - z[i];
        let flow = clip(flows[i] + flow_share * scales[i] * (1.0 - covers[i] - reflected), f32::MAX);
        z[i] = mix.of(new_z, z[i], z_anchors[i]);
        flows[i] = mix.of(flow, flows[i], flow_anchors[i]);
        z_loads[i] = reflected;
    }
}
