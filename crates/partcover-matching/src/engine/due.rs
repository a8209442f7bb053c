//! The time at which one link becomes tight.

use super::graph::Graph;
use super::link::Link;
use super::nesting::Nesting;
use super::node::flag;
use crate::int::Int;

/// When a link becomes tight, and the rates at its two ends.
pub(super) struct Due<W> {
    pub time: W,
    pub rates: [i8; 2],
}

impl<W: Int> Due<W> {
    /// `None` if the link has no room, lies inside a blossom, or is not losing slack.
    #[inline(always)]
    pub(super) fn of(graph: &Graph<'_, W>, nesting: &Nesting<W>, link: Link<W>) -> Option<Self> {
        let (from, to) = (&graph.nodes[link.from], &graph.nodes[link.to]);
        if from.has(flag::IN_BLOSSOM) & (from.leader == to.leader) {
            return None;
        }
        let bases = [nesting.is_base(graph, link), nesting.is_base(graph, link.reversed())];
        match (Self::of_unit(graph, link, bases), graph.room(link)) {
            (_, 0) => None,
            // Only one unit of an edge is a base. A second one is an ordinary link.
            (None, 2..) => {
                Self::of_unit(graph, link, [false; 2]).inspect(|_| cov_mark::hit!(second_unit_of_base))
            }
            (due, _) => due,
        }
    }

    /// For a unit of the link that is, or is not, the base at each end.
    #[inline(always)]
    fn of_unit(graph: &Graph<'_, W>, link: Link<W>, bases: [bool; 2]) -> Option<Self> {
        let from = graph.motion(link.from).at_end(link.side, bases[0]);
        let to = graph.motion(link.to).at_end(link.side, bases[1]);
        let closing = from.1 + to.1;
        let time = (from.0 + to.0 - link.side.signed(link.gain_x2)).halved_if(closing == -2);
        (closing < 0).then_some(Self { time, rates: [from.1, to.1] })
    }
}
