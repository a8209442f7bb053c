//! One number for each half of an edge, through which edges and vertices hand values to each other.

use std::ops::Range;
use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

use rayon::prelude::*;

use crate::halves::{Block, Halves};

/// The edges that one task handles.
pub(super) const TASK_EDGES: usize = 1 << 15;

/// Threads write to interleaved, distinct cells. Relaxed atomics allow that, and compile to plain moves.
/// A vertex adds up its halves in the order of the edges, so no sum depends on the threads.
pub(super) struct Exchange<'a> {
    halves: &'a Halves,
    cells: Vec<AtomicU32>,
}

impl<'a> Exchange<'a> {
    pub(super) fn new(halves: &'a Halves) -> Self {
        Self { halves, cells: (0..halves.len()).map(|_| AtomicU32::new(0)).collect() }
    }

    /// What the two ends of each of these edges last sent.
    #[inline]
    pub(super) fn received_by_edges(&self, positions: Range<usize>) -> impl Iterator<Item = [f32; 2]> {
        let cells = &self.cells[..];
        let read = move |half: u32| f32::from_bits(cells[half as usize].load(Relaxed));
        self.halves.of_edges[positions].iter().map(move |&[u, v]| [read(u), read(v)])
    }

    /// Sends a value to both ends of each edge from position `first` on.
    #[inline]
    pub(super) fn send_from_edges(&self, first: usize, values: &[f32]) {
        let cells = &self.cells[..];
        for (&[u, v], value) in self.halves.of_edges[first..].iter().zip(values) {
            cells[u as usize].store(value.to_bits(), Relaxed);
            cells[v as usize].store(value.to_bits(), Relaxed);
        }
    }

    /// Adds what its edges last sent to the sum of each vertex of a block.
    #[inline]
    pub(super) fn add_received(&self, block: &Block, sums: &mut [f32]) {
        self.cells_of(block).for_each(|(vertex, cell)| sums[vertex] += f32::from_bits(cell.load(Relaxed)));
    }

    /// Sends a value from each vertex of a block to its edges.
    #[inline]
    pub(super) fn send_from_block(&self, block: &Block, values: &[f32]) {
        self.cells_of(block).for_each(|(vertex, cell)| cell.store(values[vertex].to_bits(), Relaxed));
    }

    pub(super) fn send_from_all_edges(&self, values: &[f32]) {
        let tasks = values.par_chunks(TASK_EDGES).enumerate();
        tasks.for_each(|(task, values)| self.send_from_edges(task * TASK_EDGES, values));
    }

    pub(super) fn send_from_all_vertices(&self, values: &[f32]) {
        self.halves
            .blocks
            .par_iter()
            .for_each(|block| self.send_from_block(block, &values[block.vertices.clone()]));
    }

    /// For each vertex, the sum of `values` over its edges.
    pub(super) fn vertex_sums(&self, values: &[f32]) -> Vec<f32> {
        self.send_from_all_edges(values);
        let mut sums = vec![0.0; self.halves.blocks.last().map_or(0, |block| block.vertices.end)];
        let blocks = sums.par_chunks_mut(self.halves.block_size).zip(&self.halves.blocks);
        blocks.for_each(|(sums, block)| self.add_received(block, sums));
        sums
    }

    #[inline]
    fn cells_of(&self, block: &Block) -> impl Iterator<Item = (usize, &AtomicU32)> {
        self.halves.owners_in(block).zip(&self.cells[block.halves.clone()])
    }
}
