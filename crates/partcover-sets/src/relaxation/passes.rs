//! The primal-dual hybrid gradient method (Chambolle and Pock), with restarts and reflected Halpern averaging
//! (Lu and Yang), as passes over flat arrays.
//!
//! Each row has a scale s. A variable's step size is 1 / Σ s · coefficient over its rows, and a row's is
//! s / Σ coefficient; such diagonal steps always converge. A group without guests keeps its budget by projection.

use std::ops::Range;

use multiversion::multiversion;
use partcover_graph::Watch;
use rayon::prelude::*;

use super::cuts::Cuts;
use super::exchange::{Exchange, Layout};
use super::point::Point;
use super::projection::{Step, stepped};
use super::step::{Mix, clip};
use crate::core::Core;

/// The items that are read, updated and sent together, so that the update vectorises.
const BATCH: usize = 512;

/// Runs up to `length` passes from `point`, fewer when interrupted, and returns their number.
pub(super) fn run_epoch(
    core: &Core,
    layout: &Layout,
    point: &mut Point,
    cuts: &mut Cuts,
    length: u64,
    watch: &Watch,
) -> u64 {
    let mut epoch = Epoch::new(core, layout, point, cuts);
    let mut passes = 0;
    loop {
        let last = passes + 1 >= length || watch.interrupted().is_some();
        let mix = if last { Mix::PLAIN } else { Mix::halpern(passes) };
        epoch.add_cut_loads(point, cuts);
        epoch.step_sites(point, mix);
        epoch.find_prices(point);
        epoch.step_items(point, mix);
        cuts.step(&epoch.at_sites, &epoch.at_items, mix, &mut point.prices);
        passes += 1;
        if last {
            epoch.update_weight(point);
            return passes;
        }
    }
}

/// The arrays that live only as long as an epoch.
struct Epoch<'a> {
    core: &'a Core,
    exchange: Exchange<'a>,
    /// The scale of each item's row.
    scales: Vec<f32>,
    /// The step size of each row, unless the core is a graph: there it is a fixed share of the scale.
    flow_steps: Option<Vec<f32>>,
    /// 1 over the step size of each z, unless that is just its row's scale.
    z_weights: Option<Vec<f32>>,
    y_steps: Vec<f32>,
    y_anchors: Vec<f32>,
    z_anchors: Vec<f32>,
    flow_anchors: Vec<f32>,
    /// A step takes the multipliers on a variable, and turns them in place into its reflected value: twice
    /// the stepped one less the old, which is where the rows are read. That saves a third of the traffic.
    at_sites: Vec<f32>,
    /// The same for z. Empty while no row but an item's own has its z.
    at_items: Vec<f32>,
}

impl<'a> Epoch<'a> {
    fn new(core: &'a Core, layout: &'a Layout, point: &mut Point, cuts: &mut Cuts) -> Self {
        let exchange = Exchange::new(core, layout);
        let scales = point.rescale(core, &exchange);
        cuts.rescale(point, &scales);
        let mut y_steps = exchange.site_sums(&scales);
        let mut z_weights = cuts.touches_items().then(|| scales.clone());
        cuts.add_scales(&mut y_steps, z_weights.as_deref_mut().unwrap_or_default());
        y_steps.iter_mut().for_each(|step| *step = if *step > 0.0 { step.recip() } else { 0.0 });
        y_steps[core.site_count()] = 0.0;
        let flow_step = |(item, scale): (usize, &f32)| {
            scale / (core.sites[item].len() + usize::from(item < core.required().start)) as f32
        };
        exchange.send_from_all_items(&point.flows);
        Self {
            core,
            exchange,
            flow_steps: (!matches!(layout, Layout::Graph(_)))
                .then(|| scales.iter().enumerate().map(flow_step).collect()),
            scales,
            at_items: vec![0.0; z_weights.as_ref().map_or(0, Vec::len)],
            z_weights,
            y_steps,
            y_anchors: point.y.clone(),
            z_anchors: point.z.clone(),
            flow_anchors: point.flows.clone(),
            at_sites: vec![0.0; point.y.len()],
        }
    }

    /// Moves the primal weight halfway to where the primal and the dual would have come equally far (Applegate
    /// and others, PDLP). In a graph the first guess is good, and stays.
    fn update_weight(&self, point: &mut Point) {
        let Some(flow_steps) = &self.flow_steps else { return };
        let distance = |values: &[f32], anchors: &[f32], weight: &dyn Fn(usize) -> f32| -> f64 {
            (0..values.len())
                .map(|at| f64::from(values[at] - anchors[at]).powi(2) * f64::from(weight(at)))
                .sum()
        };
        let y = &point.y[..self.core.site_count()];
        let primal = distance(y, &self.y_anchors, &|site| self.y_steps[site].recip())
            + distance(&point.z, &self.z_anchors, &|item| self.scales[item]);
        let dual = distance(&point.flows, &self.flow_anchors, &|item| flow_steps[item].recip());
        if primal > 0.0 && dual > 0.0 {
            let factor = (dual / primal).sqrt().clamp(0.1, 10.0).sqrt();
            point.weight = (point.weight * factor as f32).clamp(0.01, 1000.0);
        }
    }

    fn add_cut_loads(&mut self, point: &Point, cuts: &Cuts) {
        self.at_sites.fill(0.0);
        self.at_items.iter_mut().zip(&point.flows).for_each(|(load, &flow)| *load = flow);
        cuts.add_loads(&mut self.at_sites, &mut self.at_items);
    }

    fn step_sites(&mut self, point: &mut Point, mix: Mix) {
        self.exchange.end_sending(&point.flows);
        let size = self.exchange.block_sites;
        let blocks = point.y.par_chunks_mut(size).zip(self.at_sites.par_chunks_mut(size));
        blocks.enumerate().for_each(|(block, (y, loads))| {
            let (first, count) = (block * size, y.len());
            self.exchange.add_at_block(first, &point.flows, loads);
            let (loads, costs) = (&mut loads[..count], &point.costs[first..][..count]);
            let (steps, anchors) = (&self.y_steps[first..][..count], &self.y_anchors[first..][..count]);
            for i in 0..count {
                let stepped = clip(y[i] + steps[i] * (loads[i] - costs[i]), 1.0);
                loads[i] = 2.0 * stepped - y[i];
                y[i] = mix.of(stepped, y[i], anchors[i]);
            }
            self.exchange.send_from_block(first, loads);
        });
    }

    fn find_prices(&self, point: &mut Point) {
        const TASK_ITEMS: usize = 1 << 15;
        let loads = if self.at_items.is_empty() { &point.flows } else { &self.at_items };
        let weights = self.z_weights.as_ref().unwrap_or(&self.scales);
        let groups_per_task = (self.core.groups.len() * TASK_ITEMS / loads.len().max(1)).max(1);
        let prices = point.prices.par_iter_mut().zip(&point.price_scales).zip(&self.core.groups);
        prices.with_min_len(groups_per_task).for_each(|((price, &price_scale), group)| {
            if group.guests.is_empty() {
                let [z, loads, profits, weights] =
                    [&point.z, loads, &point.profits, weights].map(|column| &column[group.home.clone()]);
                *price = Step { z, loads, profits, weights }.price(group.budget as f64, *price, price_scale);
            }
        });
    }

    fn step_items(&mut self, point: &mut Point, mix: Mix) {
        self.exchange.end_sending(&self.at_sites);
        let size = self.exchange.task_items;
        let mut at_items: Vec<&mut [f32]> = self.at_items.chunks_mut(size).collect();
        at_items.resize_with(point.z.len().div_ceil(size), Default::default);
        let columns = [
            &point.profits,
            self.z_weights.as_ref().unwrap_or(&self.scales),
            self.flow_steps.as_ref().unwrap_or(&self.scales),
            &self.z_anchors,
            &self.flow_anchors,
        ];
        let tasks = point.z.par_chunks_mut(size).zip(point.flows.par_chunks_mut(size));
        tasks.zip(at_items).enumerate().for_each(|(task, ((z, flows), at_items))| {
            let first = task * size;
            let (mut covers, mut z_loads) = ([0.0; BATCH], [0.0; BATCH]);
            for (group, batch) in batches(self.core, first..first + z.len()) {
                let local = batch.start - first..batch.end - first;
                self.exchange.sum_at_items(batch.clone(), &self.at_sites, &mut covers);
                let flows = &mut flows[local.clone()];
                let z_loads = at_items.get_mut(local.clone()).unwrap_or_else(|| {
                    z_loads[..flows.len()].copy_from_slice(flows);
                    &mut z_loads[..flows.len()]
                });
                let z_top = f32::from(group < self.core.groups.len());
                let is_projected = self.core.groups.get(group).is_some_and(|group| group.guests.is_empty());
                let rule = ItemRule {
                    price: if is_projected { point.prices[group] } else { 0.0 },
                    z_top,
                    flow_share: if self.flow_steps.is_some() { 1.0 } else { 1.0 / (2.0 + z_top) },
                    mix,
                };
                step_batch(
                    rule,
                    &mut z[local],
                    flows,
                    z_loads,
                    &covers,
                    columns.map(|all| &all[batch.clone()]),
                );
                self.exchange.send_from_items(batch.start, flows);
            }
        });
    }
}

/// Cuts some items into batches that each have one home. That of the required items follows the last group.
fn batches(core: &Core, mut items: Range<usize>) -> impl Iterator<Item = (usize, Range<usize>)> {
    let home_end = |group: usize| core.groups.get(group).map_or(core.item_count(), |group| group.home.end);
    let mut group = core.groups.partition_point(|group| group.home.end <= items.start);
    std::iter::from_fn(move || {
        let start = items.clone().next()?;
        while home_end(group) <= start {
            group += 1;
        }
        items.start = home_end(group).min(items.end).min(start + BATCH);
        Some((group, start..items.start))
    })
}

/// What the items of one batch share in a pass.
#[derive(Clone, Copy)]
struct ItemRule {
    price: f32,
    z_top: f32,
    flow_share: f32,
    mix: Mix,
}

/// Steps z and the flows, and leaves the reflected z in `z_loads`.
#[multiversion(targets("x86_64+avx2"))]
fn step_batch(
    rule: ItemRule,
    z: &mut [f32],
    flows: &mut [f32],
    z_loads: &mut [f32],
    covers: &[f32],
    columns: [&[f32]; 5],
) {
    let ItemRule { price, z_top, flow_share, mix } = rule;
    let count = z.len();
    let (flows, z_loads, covers) = (&mut flows[..count], &mut z_loads[..count], &covers[..count]);
    let (profits, z_weights, flow_steps) = (&columns[0][..count], &columns[1][..count], &columns[2][..count]);
    let (z_anchors, flow_anchors) = (&columns[3][..count], &columns[4][..count]);
    for i in 0..count {
        let new_z = clip(stepped(z[i], z_loads[i], price, profits[i], 1.0 / z_weights[i]), z_top);
        let reflected = 2.0 * new_z - z[i];
        let flow = clip(flows[i] + flow_share * flow_steps[i] * (1.0 - covers[i] - reflected), f32::MAX);
        z[i] = mix.of(new_z, z[i], z_anchors[i]);
        flows[i] = mix.of(flow, flows[i], flow_anchors[i]);
        z_loads[i] = reflected;
    }
}
