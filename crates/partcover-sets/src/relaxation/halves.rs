//! The two ends of every edge, laid out so that edges and vertices trade values without cache misses.

use std::ops::Range;

/// Each edge has two *halves*, one at each end. They are stored by block of vertices, and within a block in
/// the order of the edges.
///
/// A pass over the edges thus reads an array of halves as a few sequential streams, and a pass over one
/// block touches only vertices that fit the cache. That keeps the time linear where direct access to the
/// ends would miss the cache on every edge.
pub(super) struct Halves {
    /// The halves of each edge.
    pub(super) of_edges: Vec<[u32; 2]>,
    /// The vertex of each half, counted from the first of its block.
    owners: Vec<u16>,
    /// The halves of each block.
    blocks: Vec<Range<usize>>,
    /// The number of vertices in each block but the last.
    pub(super) block_size: usize,
}

impl Halves {
    pub(super) fn new(vertex_count: usize, mut ends: Vec<[u32; 2]>) -> Self {
        let block_size = (vertex_count / 16).next_power_of_two().clamp(1 << 12, 1 << u16::BITS);
        let shift = block_size.ilog2();
        let mut cursors = vec![0; vertex_count.div_ceil(block_size)];
        ends.as_flattened().iter().for_each(|end| cursors[(end >> shift) as usize] += 1);
        let (mut blocks, mut total) = (Vec::new(), 0);
        for cursor in &mut cursors {
            let start = total;
            total += std::mem::replace(cursor, start);
            blocks.push(start..total);
        }
        let mut owners = vec![0; total];
        for end in ends.as_flattened_mut() {
            let cursor = &mut cursors[(*end >> shift) as usize];
            owners[*cursor] = (*end as usize & (block_size - 1)) as u16;
            *end = *cursor as u32;
            *cursor += 1;
        }
        Self { of_edges: ends, owners, blocks, block_size }
    }

    /// The halves of the block that starts at the vertex `first`, and their vertices counted from that.
    #[inline]
    pub(super) fn of_block(&self, first: usize) -> (Range<usize>, &[u16]) {
        let halves = self.blocks[first / self.block_size].clone();
        (halves.clone(), &self.owners[halves])
    }

    /// The length of an array with an entry for each half.
    pub(super) fn len(&self) -> usize {
        self.owners.len()
    }
}
