//! The two ends of every edge, laid out so that edges and vertices trade values without cache misses.

use std::ops::Range;

/// Each block's halves start at a multiple of this.
const PAGE: usize = 1024;

/// Each edge has two *halves*, one at each end. They are stored by block of vertices, and within a block in
/// the order of the edges.
///
/// A pass over the edges thus reads an array of halves as a few sequential streams, and a pass over one
/// block touches only vertices that fit the cache. That keeps the time linear where direct access to the
/// ends would miss the cache on every edge.
pub(crate) struct Halves {
    /// The halves of the edge at each position.
    pub(crate) of_edges: Vec<[u32; 2]>,
    /// The vertex of each half, counted from the first of its block.
    owners: Vec<u16>,
    /// The first vertex of the block that each page of halves is in.
    page_firsts: Vec<u32>,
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
        let block_size = (vertex_count / 16).next_power_of_two().clamp(1 << 12, 1 << u16::BITS);
        let shift = block_size.ilog2();
        let mut cursors = vec![0; vertex_count.div_ceil(block_size)];
        ends.as_flattened().iter().for_each(|end| cursors[(end >> shift) as usize] += 1);
        let (mut blocks, mut page_firsts) = (Vec::new(), Vec::new());
        let mut total = 0;
        for (first, cursor) in (0..).step_by(block_size).zip(&mut cursors) {
            let start = page_firsts.len() * PAGE;
            total = start + std::mem::replace(cursor, start);
            page_firsts.resize(total.div_ceil(PAGE), first as u32);
            blocks
                .push(Block { vertices: first..vertex_count.min(first + block_size), halves: start..total });
        }
        let mut owners = vec![0; total];
        for end in ends.as_flattened_mut() {
            let cursor = &mut cursors[(*end >> shift) as usize];
            owners[*cursor] = (*end as usize & (block_size - 1)) as u16;
            *end = *cursor as u32;
            *cursor += 1;
        }
        Self { of_edges: ends, owners, page_firsts, blocks, block_size }
    }

    /// The ends of the edge at a position.
    #[inline]
    pub(crate) fn ends(&self, position: usize) -> [usize; 2] {
        let owner = |half: usize| self.page_firsts[half / PAGE] as usize + usize::from(self.owners[half]);
        self.of_edges[position].map(|half| owner(half as usize))
    }

    /// The vertex of each half of a block, counted from the block's first.
    #[inline]
    pub(crate) fn owners_in(&self, block: &Block) -> impl Iterator<Item = usize> + Clone + use<'_> {
        self.owners[block.halves.clone()].iter().map(|&owner| owner.into())
    }

    /// The length of an array with an entry for each half.
    pub(crate) fn len(&self) -> usize {
        self.owners.len()
    }
}
