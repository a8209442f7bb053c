//! Reads the counts and the duals out of the graph, between searches.

use super::cycles::Part;
use super::graph::Graph;
use super::link::{NO_EDGE, SPARE, Side};
use super::nesting::Nesting;
use super::table::{BlossomId, Id, Vertex};
use crate::certificate::Duals;
use crate::int::Int;
use crate::parallel::tabulate;
use crate::{Base, Blossom, Chosen};

pub(super) fn prices<W: Int>(graph: &Graph<'_, W>) -> Duals<W> {
    Duals::of_vertices(tabulate(graph.bounds.vertex_count, |v| graph.price_x2(Vertex::at(v))))
}

pub(super) fn chosen_edges<W: Int>(graph: &Graph<'_, W>) -> Vec<Chosen> {
    let mut used = vec![0u64; graph.bounds.edge_count.div_ceil(64)];
    let mates = graph.nodes.items.iter().map(|node| node.mate.edge).filter(|&edge| edge != NO_EDGE);
    let counted = (0..).zip(&graph.counts).filter(|&(_, &count)| count != 0).map(|(edge, _)| edge);
    mates.chain(counted).for_each(|edge| used[edge as usize / 64] |= 1 << (edge % 64));
    let mut edges = Vec::with_capacity(used.iter().map(|word| word.count_ones() as usize).sum());
    for (index, mut word) in (0..).zip(used) {
        while word != 0 {
            let edge = 64 * index + word.trailing_zeros();
            let count = graph.counts.get(edge as usize).map_or(1, |&count| count.max(1));
            edges.push(Chosen { edge, count: count as u64 });
            word &= word - 1;
        }
    }
    edges
}

/// After the first stage, each blossom stands for half a unit on every link of its cycle.
pub(super) fn doubled_edges<W: Int>(graph: &Graph<'_, W>, nesting: &Nesting<W>) -> Vec<Chosen> {
    let mut counts_x2 = vec![0; graph.bounds.edge_count];
    for Chosen { edge, count } in chosen_edges(graph) {
        counts_x2[edge as usize] = 2 * count as i64;
    }
    for child in nesting.blossoms.items.iter().flat_map(|blossom| &nesting.cycles[blossom.cycle]) {
        counts_x2[child.link.edge as usize] += child.link.side.signed(1);
    }
    let used = (0..).zip(counts_x2).filter(|&(_, count)| count != 0);
    used.map(|(edge, count)| Chosen { edge, count: count as u64 }).collect()
}

/// The prices, and the blossoms that have one, in preorder.
pub(super) fn duals<W: Int>(graph: &Graph<'_, W>, nesting: &Nesting<W>) -> Duals<W> {
    let mut duals = prices(graph);
    let mut stack: Vec<(BlossomId, Option<u32>)> = nesting.tops(graph).map(|id| (id, None)).collect();
    while let Some((id, mut parent)) = stack.pop() {
        let blossom = &nesting.blossoms[id];
        if blossom.price_x2 > W::ZERO {
            let base = blossom.base;
            duals.blossoms.push(Blossom {
                parent,
                price_x2: blossom.price_x2,
                base: if base.edge == SPARE { Base::Vertex(base.from.0) } else { Base::Edge(base.edge) },
                below_capacity: base.side == Side::Add,
            });
            parent = Some(duals.blossoms.len() as u32 - 1);
        }
        for child in &nesting.cycles[blossom.cycle] {
            match child.part {
                Part::Vertex(v) => duals.innermost.extend(parent.map(|parent| (v.index() as u32, parent))),
                Part::Blossom(inner) => stack.push((inner, parent)),
            }
        }
    }
    duals
}
