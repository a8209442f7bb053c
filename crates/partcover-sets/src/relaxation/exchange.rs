//! How sites and items hand values to each other: the products with the matrix and with its transpose.

use std::ops::Range;
use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

use rayon::prelude::*;

use super::halves::Halves;
use super::runs::{self, PrefixSums, Runs};
use crate::core::Core;
use crate::floats::lesser;
use crate::lists::Lists;

/// About how many pairs one task handles.
const TASK_PAIRS: usize = 1 << 16;

/// The pairs of a core, stored for passes in both directions.
pub(super) enum Layout {
    /// No item has more than two sites. An item with one gets the spare site as its second.
    Graph(Halves),
    /// The items of each site.
    Lists(Lists<u32>),
    /// The lists of both directions, where they consist of long runs.
    Runs(Runs),
}

impl Layout {
    /// Arrays by site have one spare entry at the end, where y stays 0.
    pub(super) fn new(core: &Core) -> Self {
        let spare = core.site_count();
        if !core.is_graph() {
            return Runs::new(core)
                .map_or_else(|| Layout::Lists(core.sites.transposed(spare + 1)), Layout::Runs);
        }
        let ends = core.sites.iter().map(|sites| [sites[0], sites.get(1).copied().unwrap_or(spare as u32)]);
        Layout::Graph(Halves::new(spare + 1, ends.collect()))
    }

    /// The number of items of a site. `None` in a graph, which does not keep it.
    pub(super) fn item_count(&self, site: usize) -> Option<usize> {
        match self {
            Layout::Graph(_) => None,
            Layout::Lists(items) => Some(items[site].len()),
            Layout::Runs(runs) => Some(runs::count(&runs.items[site])),
        }
    }

    /// The effort of one exchange in each direction, beyond that of a graph.
    pub(super) fn effort(&self, core: &Core) -> usize {
        match self {
            Layout::Graph(_) => 0,
            Layout::Lists(_) => core.pair_count() + 6 * core.site_count(),
            Layout::Runs(runs) => runs.len() + 6 * core.site_count(),
        }
    }
}

/// One side *sends* its values, and then the other side *receives* them. In a graph they travel through a cell
/// for each half of an edge. With lists, sending does nothing and the receiver reads the sender's own array. With runs,
/// it reads the prefix sums of that, which are made when sending *ends*.
///
/// Threads write to interleaved, distinct cells. Relaxed atomics allow that, and compile to plain moves.
/// The order of every sum is fixed, so none depends on the threads.
pub(super) struct Exchange<'a> {
    core: &'a Core,
    layout: &'a Layout,
    cells: Vec<AtomicU32>,
    prefix_sums: PrefixSums,
    /// The sites of one task, which is a *block*, and the items of one.
    pub(super) block_sites: usize,
    pub(super) task_items: usize,
}

impl<'a> Exchange<'a> {
    pub(super) fn new(core: &'a Core, layout: &'a Layout) -> Self {
        let per_task = |count: usize| (TASK_PAIRS * count / core.pair_count().max(1)).max(1);
        let (cell_count, block_sites) = match layout {
            Layout::Graph(halves) => (halves.len(), halves.block_size),
            Layout::Lists(_) | Layout::Runs(_) => (0, per_task(core.site_count())),
        };
        let cells = (0..cell_count).map(|_| AtomicU32::new(0)).collect();
        Self {
            core,
            layout,
            cells,
            prefix_sums: PrefixSums::default(),
            block_sites,
            task_items: per_task(core.item_count()),
        }
    }

    /// Sends a value from each item, from `first` on.
    #[inline]
    pub(super) fn send_from_items(&self, first: usize, values: &[f32]) {
        let (Layout::Graph(halves), cells) = (self.layout, &self.cells[..]) else { return };
        for (&[u, v], value) in halves.of_edges[first..].iter().zip(values) {
            cells[u as usize].store(value.to_bits(), Relaxed);
            cells[v as usize].store(value.to_bits(), Relaxed);
        }
    }

    /// Sends a value from each site of the block that starts at `first`.
    #[inline]
    pub(super) fn send_from_block(&self, first: usize, values: &[f32]) {
        let Layout::Graph(halves) = self.layout else { return };
        let (cells, owners) = halves.of_block(first);
        for (cell, &owner) in self.cells[cells].iter().zip(owners) {
            cell.store(values[usize::from(owner)].to_bits(), Relaxed);
        }
    }

    /// Comes between sending and receiving. `sent` are all the values of one side.
    pub(super) fn end_sending(&mut self, sent: &[f32]) {
        if let Layout::Runs(_) = self.layout {
            self.prefix_sums.fill(sent);
        }
    }

    /// Adds to each site of a block what its items have `sent`.
    #[inline]
    pub(super) fn add_at_block(&self, first: usize, sent: &[f32], sums: &mut [f32]) {
        match self.layout {
            Layout::Graph(halves) => {
                let (cells, owners) = halves.of_block(first);
                for (cell, &owner) in self.cells[cells].iter().zip(owners) {
                    sums[usize::from(owner)] += f32::from_bits(cell.load(Relaxed));
                }
            }
            Layout::Lists(lists) => {
                let lists = lists.slice(first..first + sums.len());
                sums.iter_mut().zip(lists).for_each(|(sum, items)| *sum += sum_at(sent, items));
            }
            Layout::Runs(runs) => {
                let lists = runs.items.slice(first..first + sums.len());
                sums.iter_mut().zip(lists).for_each(|(sum, items)| *sum += self.prefix_sums.over(items));
            }
        }
    }

    /// For each of some items, the sum of what its sites have `sent`.
    #[inline]
    pub(super) fn sum_at_items(&self, items: Range<usize>, sent: &[f32], sums: &mut [f32]) {
        let Layout::Runs(runs) = self.layout else {
            return self.receive_at_items(items, sums, |u, v| u + v, |sites| sum_at(sent, sites));
        };
        sums.iter_mut()
            .zip(runs.sites.slice(items))
            .for_each(|(sum, sites)| *sum = self.prefix_sums.over(sites));
    }

    #[inline]
    fn receive_at_items(
        &self,
        items: Range<usize>,
        results: &mut [f32],
        of_ends: impl Fn(f32, f32) -> f32,
        of_sites: impl Fn(&[u32]) -> f32,
    ) {
        let cells = &self.cells[..];
        let read = |half: u32| f32::from_bits(cells[half as usize].load(Relaxed));
        match self.layout {
            Layout::Graph(halves) => {
                for (result, &[u, v]) in results.iter_mut().zip(&halves.of_edges[items]) {
                    *result = of_ends(read(u), read(v));
                }
            }
            Layout::Lists(_) | Layout::Runs(_) => {
                let lists = self.core.sites.slice(items);
                results.iter_mut().zip(lists).for_each(|(result, sites)| *result = of_sites(sites));
            }
        }
    }

    pub(super) fn send_from_all_items(&self, values: &[f32]) {
        let tasks = values.par_chunks(self.task_items).enumerate();
        tasks.for_each(|(task, values)| self.send_from_items(task * self.task_items, values));
    }

    /// For each site, the sum of `values` over its items. They may differ too much in size for prefix sums.
    pub(super) fn site_sums(&self, values: &[f32]) -> Vec<f32> {
        if let Layout::Runs(Runs { items, .. }) = self.layout {
            let sites = (0..items.len()).into_par_iter().with_min_len(self.block_sites);
            return sites.map(|site| runs::sum_over(values, &items[site])).collect();
        }
        self.send_from_all_items(values);
        let mut sums = vec![0.0; self.core.site_count() + 1];
        let blocks = sums.par_chunks_mut(self.block_sites).enumerate();
        blocks.for_each(|(block, sums)| self.add_at_block(block * self.block_sites, values, sums));
        sums
    }

    /// For each item, the least of `values` over its sites.
    pub(super) fn item_minima(&self, values: &[f32]) -> Vec<f32> {
        let blocks = values.par_chunks(self.block_sites).enumerate();
        blocks.for_each(|(block, values)| self.send_from_block(block * self.block_sites, values));
        let least = |sites: &[u32]| sites.iter().map(|&site| values[site as usize]).fold(f32::MAX, lesser);
        let mut minima = vec![0.0; self.core.item_count()];
        minima.par_chunks_mut(self.task_items).enumerate().for_each(|(task, minima)| {
            let first = task * self.task_items;
            self.receive_at_items(first..first + minima.len(), minima, lesser, least);
        });
        minima
    }
}

/// The sum of `values` at some positions, in four partial sums that do not wait for each other.
#[inline]
fn sum_at(values: &[f32], positions: &[u32]) -> f32 {
    let (fours, rest) = positions.as_chunks::<4>();
    let mut sums = [0.0; 4];
    for four in fours {
        sums.iter_mut().zip(four).for_each(|(sum, &at)| *sum += values[at as usize]);
    }
    rest.iter().fold((sums[0] + sums[1]) + (sums[2] + sums[3]), |sum, &at| sum + values[at as usize])
}
