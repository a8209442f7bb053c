//! The two ends of every edge, laid out so that edges and vertices trade values without cache misses.

use std::ops::Range;

/// Each edge has two *halves*, one at each end. They are stored by block of vertices, and within a block in
/// the order of the edges.
///
/// A pass over the edges thus reads an array of halves as a few sequential streams, and a pass over one
/// block touches only vertices that fit the cache. That keeps the time linear where direct access to the
/// ends would miss the cache on every edge.
pub(crate) struct Halves {
    /// The halves of the edge at each position.
    pub(crate) of_edges: Vec<[u32; 2]>,
    /// The vertex of each half.
    pub(crate) owners: Vec<u32>,
    pub(crate) blocks: Vec<Block>,
    /// The number of vertices in each block but the last.
    pub(crate) block_size: usize,
}

pub(crate) struct Block {
    pub(crate) vertices: Range<usize>,
    pub(crate) halves: Range<usize>,
}

impl Halves {
    pub(crate) fn new(vertex_count: usize, mut ends: Vec<[u32; 2]>) -> Self {
        let block_size = (vertex_count / 16).next_power_of_two().clamp(1 << 12, 1 << 16);
        let shift = block_size.ilog2();
        let mut cursors = vec![0; vertex_count.div_ceil(block_size)];
        ends.as_flattened().iter().for_each(|end| cursors[(end >> shift) as usize] += 1);
        let mut blocks = Vec::new();
        let mut total = 0;
        for (first, cursor) in (0..).step_by(block_size).zip(&mut cursors) {
            let halves = total..total + std::mem::replace(cursor, total);
            total = halves.end;
            blocks.push(Block { vertices: first..vertex_count.min(first + block_size), halves });
        }
        let mut owners = vec![0; total];
        for end in ends.as_flattened_mut() {
            let cursor = &mut cursors[(*end >> shift) as usize];
            owners[*cursor] = std::mem::replace(end, *cursor as u32);
            *cursor += 1;
        }
        Self { of_edges: ends, owners, blocks, block_size }
    }

    /// The ends of the edge at a position.
    #[inline]
    pub(crate) fn ends(&self, position: usize) -> [usize; 2] {
        self.of_edges[position].map(|half| self.owners[half as usize] as usize)
    }
}
