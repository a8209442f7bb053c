//! The prices and counts that the searches start from.

use super::graph::Graph;
use super::link::{Arc, Link, Side};
use super::node::flag;
use super::table::{Id, Vertex};
use crate::int::Int;
use crate::{Chosen, Edge};

/// Hints, which need not be feasible.
pub(crate) struct Start<W> {
    /// For any of the vertices.
    pub prices_x2: Vec<(u32, W)>,
    /// Edges of the adjacency lists, with their ends and doubled gains.
    pub edges: Vec<(Chosen, Edge<W>)>,
}

impl<W> Start<W> {
    pub(crate) fn is_empty(&self) -> bool {
        self.prices_x2.is_empty() && self.edges.is_empty()
    }
}

impl<W: Int> Graph<'_, W> {
    /// Makes the prices prove the counts optimal for the degrees that they give.
    pub(super) fn start_from(&mut self, start: &Start<W>) {
        if start.prices_x2.is_empty() {
            self.vertices().for_each(|v| self.cover_arcs(v, |_, arc| arc.gain_x2.halved()));
        } else {
            self.take_prices(&start.prices_x2);
        }
        self.take_edges(&start.edges);
        self.vertices().for_each(|v| self.settle_spare(v));
    }

    /// Gives `v` the least price that is at least what each of its arcs asks.
    fn cover_arcs(&mut self, v: Vertex, ask: impl Fn(&Self, &Arc<W>) -> W) {
        let asked = self.arcs[self.arc_range(v)].iter().map(|arc| ask(self, arc)).max();
        self.set_price(v, asked.unwrap_or(W::ZERO));
    }

    /// A vertex with no minimum degree never gets a negative price, here or later.
    fn set_price(&mut self, v: Vertex, price: W) {
        let price = if self.bounds.min_degree(v.0) == 0 { price.max(W::ZERO) } else { price };
        self.nodes[v].potential = [price, -price];
    }

    /// Starts from hinted prices. An edge that they leave underpaid is filled, unless it has a unit end, which
    /// has room for one such edge only. That end's price rises instead.
    fn take_prices(&mut self, hints: &[(u32, W)]) {
        let mut hinted = vec![false; self.bounds.vertex_count];
        let reach = W::LIMIT.halved();
        for &(v, price) in hints {
            hinted[v as usize] = true;
            self.set_price(Vertex(v), price.clamp(-reach, reach));
        }
        let rest = |graph: &Self, arc: &Arc<W>| arc.gain_x2 - graph.nodes[arc.to].potential[0];
        for v in self.vertices().filter(|v| !hinted[v.index()]) {
            self.cover_arcs(
                v,
                |graph, arc| {
                    if hinted[arc.to.index()] { rest(graph, arc) } else { arc.gain_x2.halved() }
                },
            );
        }
        for v in self.vertices().filter(|v| hinted[v.index()]) {
            if self.nodes[v].has(flag::UNIT) {
                let hint = self.nodes[v].potential[0];
                self.cover_arcs(v, |graph, arc| rest(graph, arc).max(hint));
            }
        }
        for v in self.vertices().filter(|v| hinted[v.index()]) {
            if !self.nodes[v].has(flag::UNIT) {
                for index in self.arc_range(v) {
                    let arc = self.arcs[index];
                    if self.nodes[v].potential[0] < rest(self, &arc) {
                        self.take(Link::along(v, arc, Side::Add), i64::MAX);
                    }
                }
            }
        }
    }

    /// Takes those of the hinted edges that have no slack, as far as their ends have room.
    fn take_edges(&mut self, hints: &[(Chosen, Edge<W>)]) {
        for &(Chosen { edge, count }, Edge { u, v, weight: gain_x2 }) in hints {
            let (from, to) = (Vertex(u), Vertex(v));
            let room = self.degrees[from].deficit.min(self.degrees[to].deficit) >> u32::from(from == to);
            if room > 0 && self.nodes[from].potential[0] + self.nodes[to].potential[0] == gain_x2 {
                self.take(Link { from, to, edge, gain_x2, side: Side::Add }, count.min(room as u64) as i64);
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
