//! The prices and counts that the searches start from.

use super::adjacency::Adjacency;
use super::estimate::Pairing;
use super::graph::Graph;
use super::link::{Arc, Link, Side};
use super::node::flag;
use super::table::{Id, Vertex};
use crate::bounds::Bounds;
use crate::int::Int;
use crate::parallel::tabulate;
use crate::{Chosen, Edge};

/// The caller's hints, which need not be feasible.
pub(crate) struct Start<W> {
    /// For any of the vertices.
    pub prices_x2: Vec<(u32, W)>,
    /// Edges of the adjacency lists, with their ends and doubled gains.
    pub edges: Vec<(Chosen, Edge<W>)>,
}

impl<W: Int> Start<W> {
    pub(crate) fn is_empty(&self) -> bool {
        self.prices_x2.is_empty() && self.edges.is_empty()
    }

    /// By vertex, its hinted price or else the estimated one.
    pub(super) fn hints_x2(&self, vertex_count: usize, pairing: &Pairing<W>) -> Vec<Option<W>> {
        let mut hints = tabulate(vertex_count, |v| Some((*pairing.get(v)?)?.0));
        self.prices_x2.iter().for_each(|&(v, price)| hints[v as usize] = Some(price));
        hints
    }
}

/// Prices near the hinted ones. A vertex without a hint pays the rest of each edge, or half if the other end has none
/// either. A unit vertex has room for one underpaid edge only, so its price rises until it has none.
pub(super) fn prices_x2<W: Int>(
    bounds: &Bounds<'_>,
    adjacency: &Adjacency<W>,
    hints: Vec<Option<W>>,
) -> Vec<W> {
    // A vertex with no minimum degree never gets a negative price, here or later.
    let allowed =
        |v: usize, price: W| if bounds.min_degree(v as u32) == 0 { price.max(W::ZERO) } else { price };
    let reach = W::LIMIT.halved();
    let hint = |v: usize| hints[v].map(|price| allowed(v, price.clamp(-reach, reach)));
    let rest = |arc: &Arc<W>| hint(arc.to.index()).map_or(arc.gain_x2.halved(), |far| arc.gain_x2 - far);
    let unhinted = |v: usize| allowed(v, adjacency.of(v as u32).iter().map(rest).max().unwrap_or(W::ZERO));
    let mut prices = tabulate(hints.len(), |v| hint(v).unwrap_or_else(|| unhinted(v)));

    let raised = |v: usize, prices: &[W]| {
        adjacency.of(v as u32).iter().map(|arc| arc.gain_x2 - prices[arc.to.index()]).fold(prices[v], W::max)
    };
    let may_rise = |v: usize| hints[v].is_some() && bounds.max_degree(v as u32) == 1;
    let is_short = tabulate(hints.len(), |v| may_rise(v) && raised(v, &prices) > prices[v]);
    // One at a time, as either end of an edge is enough.
    for v in (0..hints.len()).filter(|&v| is_short[v]) {
        prices[v] = raised(v, &prices);
    }
    prices
}

impl<W: Int> Graph<'_, W> {
    /// Sets counts that the [starting prices](prices_x2) prove optimal for the degrees that they give.
    pub(super) fn start_from(&mut self, start: &Start<W>, pairing: Pairing<W>) {
        if !start.prices_x2.is_empty() && !self.bounds.is_plain() {
            self.fill_underpaid_edges();
        }
        self.take_edges(&start.edges);
        for v in self.vertices() {
            // Each end of a pair takes the edge for itself, and both agree on whether it is still tight.
            if let Some(&Some((_, arc))) = pairing.get(v.index())
                && self.slack_x2(v, arc) == W::ZERO
            {
                self.nodes[v].mate = arc;
                self.end_path_at(v, Side::Add, 1);
            }
            self.settle_spare(v);
        }
    }

    /// While there are no blossoms.
    #[inline]
    fn slack_x2(&self, from: Vertex, arc: Arc<W>) -> W {
        self.nodes[from].potential[0] + self.nodes[arc.to].potential[0] - arc.gain_x2
    }

    fn fill_underpaid_edges(&mut self) {
        for v in self.vertices() {
            if !self.nodes[v].has(flag::UNIT) {
                for index in self.arc_range(v) {
                    if self.slack_x2(v, self.arcs[index]) < W::ZERO {
                        self.take(Link::along(v, self.arcs[index], Side::Add), i64::MAX);
                    }
                }
            }
        }
    }

    /// Takes those of the hinted edges that have no slack, as far as their ends have room.
    fn take_edges(&mut self, hints: &[(Chosen, Edge<W>)]) {
        for &(Chosen { edge, count }, Edge { u, v, weight: gain_x2 }) in hints {
            let (from, arc) = (Vertex(u), Arc { to: Vertex(v), edge, gain_x2 });
            let room = self.degrees[from].deficit.min(self.degrees[arc.to].deficit) >> u32::from(u == v);
            if room > 0 && self.slack_x2(from, arc) == W::ZERO {
                self.take(Link::along(from, arc, Side::Add), count.min(room as u64) as i64);
            }
        }
    }

    fn take(&mut self, link: Link<W>, at_most: i64) {
        let amount = self.room(link).min(at_most);
        if amount > 0 {
            self.carry(link, amount);
            self.end_path_at(link.from, Side::Add, amount);
            self.end_path_at(link.to, Side::Add, amount);
        }
    }

    /// A positive price allows no spare degree, and a negative one asks for all of it.
    fn settle_spare(&mut self, v: Vertex) {
        if self.nodes[v].potential[0] < W::ZERO {
            let degree = &mut self.degrees[v];
            degree.spare = degree.max_spare;
            degree.deficit -= degree.max_spare;
        }
        self.use_spare(v);
        self.refresh_flags(v);
    }
}
