//! Settles the regions of a graph with geometry side by side, each as a matching problem of its own.
//!
//! A region is a run of [balls](super::locality). Each edge that leaves it is *cut*: its gain is split between
//! its ends, and either end may take its share from the ground. Prices that pay for both shares pay for the edge,
//! so the prices and blossoms of all regions are valid together. Only the vertices that have taken a share are
//! unmatched afterwards, and left to the searches in the whole graph. This is the fusion of Wu and Zhong, *Fusion
//! Blossom* (arXiv 2305.08307).
//!
//! The regions work in place, on their stretches of the graph's tables. The last vertex of each stretch stays out,
//! and lends its record to the region's ground.

use std::ops::Range;

use super::graph::Graph;
use super::halt::Halt;
use super::link::{Arc, NO_EDGE};
use super::nesting::Nesting;
use super::node::Node;
use super::plan::{self, Layout};
use super::search::{Search, Task};
use super::table::{Id, Vertex};
use crate::int::Int;
use crate::{Work, parallel, tuning};

/// Returns the blossoms of the whole graph, and whether a region was halted. The graph must be that of a plain
/// matching. How it is split depends on its size alone, so the number of threads cannot change the answer.
pub(super) fn settle<W: Int>(
    graph: &mut Graph<'_, W>,
    task: Task<'_>,
    work: &mut Work,
) -> (Nesting<W>, Result<(), Halt>) {
    cov_mark::hit!(settled_in_regions);
    let node_count = graph.nodes.items.len();
    let size = node_count.div_ceil(tuning::REGIONS);
    let stretches = (0..node_count).step_by(size).map(|first| first..node_count.min(first + size));
    let arc_count = graph.arcs.len();
    let regions = parallel::map(arc_count, stretches, |stretch| Region::new(graph, stretch));
    regions.iter().for_each(|region| region.unmatch_cuts(graph));
    let parts = regions.iter().zip(graph.split(size));
    let settled = parallel::map(arc_count, parts, |(region, part)| region.settle(part, task, node_count));

    let (mut nestings, mut result) = (Vec::new(), Ok(()));
    for (nesting, own_work, own_result) in settled {
        nestings.push(nesting);
        work.add(own_work);
        match own_result {
            Err(Halt::Overflow) => result = own_result,
            Err(Halt::Cancelled) => result = result.and(own_result),
            // An impasse is found again in the whole graph, where it proves something.
            Ok(()) | Err(Halt::Stuck(_)) => {}
        }
    }
    (Nesting::fused(nestings, graph.ground), result)
}

/// What sets a stretch of the graph apart from the rest.
struct Region<W> {
    first: Vertex,
    first_arc: u32,
    cuts: Vec<Cut<W>>,
}

/// One end of an edge that leaves a region, or leads to its vertex that stays out.
struct Cut<W> {
    from: Vertex,
    /// Its position among the region's arcs.
    index: usize,
    arc: Arc<W>,
    /// What this end has to pay.
    share_x2: W,
}

impl<W: Int> Region<W> {
    fn new(graph: &Graph<'_, W>, stretch: Range<usize>) -> Self {
        let (first, inside) = (Vertex::at(stretch.start), stretch.start..stretch.end - 1);
        let (first_arc, mut cuts) = (graph.nodes[first].first_arc, Vec::new());
        for from in inside.clone().map(Vertex::at) {
            for index in graph.arc_range(from) {
                let arc = graph.arcs[index];
                if !inside.contains(&arc.to.index()) {
                    // Each end gets half of the slack.
                    let price_x2 = graph.price_x2(from);
                    let share_x2 = price_x2 - (price_x2 + graph.price_x2(arc.to) - arc.gain_x2).halved();
                    cuts.push(Cut { from, index: index - first_arc as usize, arc, share_x2 });
                }
            }
        }
        Self { first, first_arc, cuts }
    }

    /// Gives up the cut edges that the start has matched.
    fn unmatch_cuts(&self, graph: &mut Graph<'_, W>) {
        for &Cut { from, arc, .. } in &self.cuts {
            if graph.nodes[from].mate.edge == arc.edge {
                graph.unmatch(from);
                graph.unmatch(arc.to);
            }
        }
    }

    /// `node_count` is that of the whole graph.
    fn settle(
        &self,
        mut part: Graph<'_, W>,
        task: Task<'_>,
        node_count: usize,
    ) -> (Nesting<W>, Work, Result<(), Halt>) {
        let (lent, size) = (self.detach(&mut part), part.nodes.items.len());
        // The first nesting will take in the others.
        let nesting = Nesting::new(size, if self.first == Vertex(0) { node_count } else { size });
        let mut search = Search::new(part, nesting, task);
        let result = plan::run(&mut search, Layout::Balls, task.goal);
        let (mut part, mut nesting, work) = search.finish();
        nesting.unmatch_from_ground(&mut part);
        self.attach(&mut part, lent);
        (nesting, work, if part.overflowed { Err(Halt::Overflow) } else { result })
    }

    /// Numbers the stretch from 0, and leads its cut arcs to its ground. Returns the record that this replaces.
    fn detach(&self, part: &mut Graph<'_, W>) -> Node<W> {
        let ground = part.ground;
        let lent = part.nodes[ground];
        shift(part, self.first.0.wrapping_neg(), self.first_arc.wrapping_neg());
        part.nodes[ground] = Node::ground(ground, lent.first_arc - self.first_arc);
        for node in part.nodes.items.iter_mut().filter(|node| node.mate.edge == NO_EDGE) {
            node.mate.to = ground;
        }
        for cut in &self.cuts {
            part.arcs[cut.index] = Arc { to: ground, gain_x2: cut.share_x2, ..cut.arc };
        }
        lent
    }

    /// Undoes [`Region::detach`].
    fn attach(&self, part: &mut Graph<'_, W>, lent: Node<W>) {
        shift(part, self.first.0, self.first_arc);
        part.nodes[part.ground] = lent;
        self.cuts.iter().for_each(|cut| part.arcs[cut.index] = cut.arc);
    }
}

/// Adds to every number of a vertex and of an arc, modulo 2³².
fn shift<W: Int>(part: &mut Graph<'_, W>, vertices: u32, arcs: u32) {
    if vertices == 0 {
        return;
    }
    let shifted = |v: Vertex| Vertex(v.0.wrapping_add(vertices));
    for node in part.nodes.items.iter_mut() {
        (node.leader, node.mate.to) = (shifted(node.leader), shifted(node.mate.to));
        node.first_arc = node.first_arc.wrapping_add(arcs);
    }
    part.arcs.iter_mut().for_each(|arc| arc.to = shifted(arc.to));
}
