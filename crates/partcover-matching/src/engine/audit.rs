//! Recomputes from scratch what the searches keep up step by step. Debug builds do so after each phase.

use super::cycles::Part;
use super::graph::Graph;
use super::link::{Link, NO_EDGE, SPARE, Side};
use super::nesting::Nesting;
use super::node::flag;
use super::table::{Id, Vertex};
use crate::int::Int;

/// Panics at the first thing that is wrong, and otherwise returns `true`. No tree may be left.
pub(super) fn audit<W: Int>(graph: &Graph<'_, W>, nesting: &Nesting<W>) -> bool {
    let around = blossom_prices(graph, nesting);
    for v in graph.vertices() {
        let motion = graph.motion(v);
        let [add, remove] = motion.potential;
        assert_eq!(motion.rate, [0; 2], "{v:?} still moves");
        assert_eq!((add + remove).halved(), -around[v.index()], "the potentials of {v:?} miss a blossom");
        audit_degree(graph, v);
        audit_slacks(graph, nesting, v);
    }
    true
}

/// The total price of the blossoms around each vertex. On the way, checks that every cycle is tight.
fn blossom_prices<W: Int>(graph: &Graph<'_, W>, nesting: &Nesting<W>) -> Vec<W> {
    let mut around = vec![W::ZERO; graph.bounds.vertex_count];
    let mut stack: Vec<_> = nesting.tops(graph).map(|id| (id, W::ZERO)).collect();
    while let Some((id, outside)) = stack.pop() {
        let blossom = &nesting.blossoms[id];
        assert!(blossom.price_x2 >= W::ZERO && blossom.rate == 0, "{id:?} has a bad price");
        let total = outside + blossom.price_x2;
        if nesting.outermost(graph, blossom.base.from) == id {
            let has_deficit = graph.nodes[blossom.span.leader].has(flag::LEADS_DEFICIT);
            assert_eq!(has_deficit, blossom.base.edge == NO_EDGE, "the leader of {id:?} is out of date");
            assert!(nesting.is_base(graph, blossom.base), "the base vertex of {id:?} is out of date");
        }
        let children = &nesting.cycles[blossom.cycle];
        for (index, child) in children.iter().enumerate() {
            match child.part {
                Part::Vertex(v) => around[v.index()] = total,
                Part::Blossom(inner) => stack.push((inner, total)),
            }
            // The potentials as they were when the blossom formed, before it and those around it had a price.
            let end = |part, link: Link<W>| {
                let is_base = matches!(part, Part::Blossom(inner) if nesting.blossoms[inner].base.is(link));
                let mut motion = graph.motion(link.from);
                motion.potential = motion.potential.map(|potential| potential + total);
                motion.at_end(link.side, is_base).0
            };
            let (link, next) = (child.link, children[(index + 1) % children.len()].part);
            let ends = end(child.part, link) + end(next, link.reversed());
            assert_eq!(ends, link.side.signed(link.gain_x2), "{link:?} is on a cycle, but not tight");
            assert!(graph.room(link) > 0, "{link:?} is on a cycle, but has no room");
        }
    }
    around
}

fn audit_degree<W: Int>(graph: &Graph<'_, W>, v: Vertex) {
    let (node, degree) = (&graph.nodes[v], &graph.degrees[v]);
    let arcs = graph.arcs[graph.arc_range(v)].iter();
    let used: i64 = arcs.map(|&arc| graph.room(Link::along(v, arc, Side::Remove))).sum();
    assert_eq!(used + degree.spare + degree.deficit, graph.max_degree(v), "the deficit of {v:?} is wrong");
    assert!((0..=degree.max_spare).contains(&degree.spare), "the spare degree of {v:?} is out of bounds");
    let flags = [flag::UNBALANCED, flag::SPARE[0], flag::SPARE[1]].map(|flag| node.has(flag));
    let [can_grow, can_shrink] = Side::BOTH.map(|side| degree.spare_room(side) > 0);
    assert_eq!(flags, [degree.deficit != 0, can_grow, can_shrink], "the flags of {v:?} are stale");
}

/// No link with room that leaves the outermost part at `v` has a negative slack.
fn audit_slacks<W: Int>(graph: &Graph<'_, W>, nesting: &Nesting<W>, v: Vertex) {
    let node = &graph.nodes[v];
    for side in Side::BOTH {
        let arcs = graph.arcs[graph.arc_range(v)].iter().map(|&arc| Link::along(v, arc, side));
        for link in arcs.chain([graph.grounded(v, SPARE, side)]) {
            let is_inside = node.has(flag::IN_BLOSSOM) && graph.nodes[link.to].leader == node.leader;
            if !is_inside && graph.room(link) > 0 {
                let end =
                    |link: Link<W>| graph.motion(link.from).at_end(side, nesting.is_base(graph, link)).0;
                let slack = end(link) + end(link.reversed()) - side.signed(link.gain_x2);
                assert!(slack >= W::ZERO, "{link:?} has the slack {slack:?}");
            }
        }
    }
}
