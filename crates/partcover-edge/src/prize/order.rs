//! An order of the vertices in which few likely edges, and few groups, are open at any point.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::duals::Reduced;
use super::model::Role;

/// Edge weights are integers up to this, so that they can be heap keys.
const CERTAIN: f64 = 1024.0;

/// Goes group by group when most likely edges stay within a group, and otherwise follows the edges alone.
pub(super) fn sweep_order(reduced: &Reduced) -> Vec<usize> {
    let model = reduced.model;
    let typical = reduced.duals.worth.iter().map(|worth| worth.abs()).sum::<f64>() / model.len() as f64;
    let (mut links, mut group_links) = (Vec::new(), Vec::new());
    for (edge, [u, v]) in model.graph.edges() {
        let reluctance =
            1.0 + 10.0 * reduced.cost(u.index(), Role::Paired(edge)).max(0.0) / typical.max(1e-9);
        let weight = (CERTAIN / (reluctance * reluctance)) as i64;
        let groups = [u, v].map(|end| model.vertices[end.index()].group);
        if weight > 0 {
            links.push(([u.index(), v.index()], weight));
            group_links.extend((groups[0] != groups[1]).then_some((groups, weight)));
        }
    }
    let total = |links: &[([usize; 2], i64)]| links.iter().map(|&(_, weight)| weight).sum::<i64>();
    let mut ranks = vec![0; model.needs.len()];
    if 3 * total(&group_links) < total(&links) {
        for (rank, group) in sweep(ranks.len(), &group_links, |_| 0).into_iter().enumerate() {
            ranks[group] = rank;
        }
    }
    sweep(model.len(), &links, |vertex| ranks[model.vertices[vertex].group])
}

struct Arc {
    from: usize,
    to: usize,
    weight: i64,
}

/// By rank; within one, next the node linked to those done that closes most weight and opens least.
fn sweep(count: usize, links: &[([usize; 2], i64)], rank: impl Fn(usize) -> usize) -> Vec<usize> {
    let mut arcs: Vec<_> = links
        .iter()
        .flat_map(|&([u, v], weight)| [Arc { from: u, to: v, weight }, Arc { from: v, to: u, weight }])
        .collect();
    arcs.sort_unstable_by_key(|arc| arc.from);
    let (mut closed, mut open) = (vec![0; count], vec![0; count]);
    arcs.iter().for_each(|arc| open[arc.from] += arc.weight);
    let key = |node: usize, closed: i64, open: i64| {
        (Reverse(rank(node)), (closed << 10) / (closed + open).max(1), -open, node)
    };
    let mut heap: BinaryHeap<_> = (0..count).map(|node| key(node, 0, open[node])).collect();
    let mut done = vec![false; count];
    let mut order = Vec::with_capacity(count);
    while let Some((.., node)) = heap.pop() {
        if std::mem::replace(&mut done[node], true) {
            continue;
        }
        order.push(node);
        let from_node =
            arcs[arcs.partition_point(|arc| arc.from < node)..].iter().take_while(|arc| arc.from == node);
        for &Arc { to: next, weight, .. } in from_node.filter(|arc| !done[arc.to]) {
            closed[next] += weight;
            open[next] -= weight;
            heap.push(key(next, closed[next], open[next]));
        }
    }
    order
}
