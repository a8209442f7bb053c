//! Builds the adjacency lists, and a starting point from any hints.

use std::iter;

use super::degree::Degree;
use super::forest::Forest;
use super::graph::{Arc, Link, NO_EDGE, Node, Side, flag};
use super::int::Int;
use super::memory::large_vec;
use super::nesting::Nesting;
use super::queue::Queue;
use super::shelf::Shelf;
use super::table::{Id, Table, Vertex};
use super::{Engine, Goal};
use crate::problem::{MAX_TOTAL_CAPACITY, Model};
use crate::{Chosen, Edge, Options, Work};

/// No degree comes within one of this, so a larger bound means the same.
const UNREACHABLE_DEGREE: u64 = 2 * MAX_TOTAL_CAPACITY + 2;

impl<'a, W: Int> Engine<'a, W> {
    /// `None` if `W` is too narrow for the gains.
    pub(super) fn new(model: &Model<'a>, options: &Options<'a>) -> Option<Self> {
        if 4 * model.largest_gain > W::LIMIT.into() {
            return None;
        }
        let n = model.vertex_count;
        let (first_arcs, arcs) = adjacency(model);
        let node = |(v, first_arc)| Node {
            potential: [W::ZERO; 2],
            rate: [0; 2],
            flags: if v < n && model.max_degree(v as u32) == 1 { flag::UNIT } else { 0 },
            leader: Vertex::at(v),
            first_arc,
            mate: Arc { to: Vertex::at(n), edge: NO_EDGE, gain_x2: W::ZERO },
        };
        let degree = |v| {
            let [min, max] =
                [model.min_degree(v), model.max_degree(v)].map(|b| b.min(UNREACHABLE_DEGREE) as i64);
            Degree { deficit: max, spare: 0, max_spare: max - min }
        };
        let mut engine = Self {
            model: *model,
            nodes: Table::new(first_arcs.into_iter().enumerate().map(node)),
            ground: Vertex::at(n),
            arcs,
            counts: vec![0; if model.rules.max_degrees.is_some() { model.edges.len() } else { 0 }],
            degrees: Table::new((0..n as u32).map(degree)),
            nesting: Nesting::new(n),
            forest: Forest::new(n),
            shelf: Shelf::new(),
            queue: Queue::new(),
            fallen: Vec::new(),
            stage: Goal::Fractional,
            alone: true,
            exit: None,
            horizon: W::MAX,
            give_up_at: None,
            overflowed: false,
            cancel: options.cancel,
            next_poll: 0,
            work: Work::default(),
        };
        if options.start_prices_x2.is_empty() {
            engine.vertices().for_each(|v| engine.cover_arcs(v, |_, arc| arc.gain_x2.halved_if(true)));
        } else {
            engine.take_prices(options.start_prices_x2);
        }
        engine.take_edges(options.start_edges);
        engine.vertices().for_each(|v| engine.settle_spare(v));
        Some(engine)
    }

    pub(super) fn vertices(&self) -> impl Iterator<Item = Vertex> + use<W> {
        (0..self.ground.0).map(Vertex)
    }

    #[inline]
    pub(super) fn arc_range(&self, v: Vertex) -> std::ops::Range<usize> {
        self.nodes[v].first_arc as usize..self.nodes[Vertex(v.0 + 1)].first_arc as usize
    }

    /// Gives `v` the least price that is at least what each of its arcs asks.
    fn cover_arcs(&mut self, v: Vertex, ask: impl Fn(&Self, &Arc<W>) -> W) {
        let asked = self.arcs[self.arc_range(v)].iter().map(|arc| ask(self, arc)).max();
        self.set_price(v, asked.unwrap_or(W::ZERO));
    }

    /// A vertex with no minimum degree never gets a negative price, here or later. So an edge without gain
    /// between two of them is always paid for, and need not be in the lists.
    fn set_price(&mut self, v: Vertex, price: W) {
        let price = if self.model.min_degree(v.0) == 0 { price.max(W::ZERO) } else { price };
        self.nodes[v].potential = [price, -price];
    }

    /// Starts from hinted prices. An edge that they leave underpaid is filled, unless it has a unit end, which
    /// has room for one such edge only. That end's price rises instead.
    fn take_prices(&mut self, hints: &[(u32, i128)]) {
        let mut hinted = vec![false; self.model.vertex_count];
        let reach = (self.model.largest_gain * 2 * hinted.len() as i128).min(W::LIMIT.into() / 2);
        let vertex_count = self.ground.0;
        for &(v, price) in hints.iter().filter(|&&(v, _)| v < vertex_count) {
            hinted[v as usize] = true;
            self.set_price(Vertex(v), W::narrow(price.clamp(-reach, reach)));
        }
        let rest = |engine: &Self, arc: &Arc<W>| arc.gain_x2 - engine.nodes[arc.to].potential[0];
        for v in self.vertices().filter(|v| !hinted[v.index()]) {
            self.cover_arcs(v, |engine, arc| {
                if hinted[arc.to.index()] { rest(engine, arc) } else { arc.gain_x2.halved_if(true) }
            });
        }
        for v in self.vertices().filter(|v| hinted[v.index()]) {
            if self.nodes[v].has(flag::UNIT) {
                let hint = self.nodes[v].potential[0];
                self.cover_arcs(v, |engine, arc| rest(engine, arc).max(hint));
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
    fn take_edges(&mut self, hints: &[Chosen]) {
        for &Chosen { edge, count } in hints {
            let Some(ends) =
                self.model.edges.get(edge as usize).filter(|ends| is_useful(&self.model, edge, ends))
            else {
                continue;
            };
            let (from, to, gain_x2) = (Vertex(ends.u), Vertex(ends.v), W::narrow(2 * self.model.gain(ends)));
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

#[inline]
fn is_useful(model: &Model<'_>, id: u32, edge: &Edge) -> bool {
    (model.gain(edge) > 0 || model.min_degree(edge.u) > 0 || model.min_degree(edge.v) > 0)
        && model.capacity(id) > 0
}

/// Where the arcs of each vertex and of the ground begin, and the arcs. A loop has two.
fn adjacency<W: Int>(model: &Model<'_>) -> (Vec<u32>, Vec<Arc<W>>) {
    let useful =
        || (0..model.edges.len() as u32).zip(model.edges).filter(|&(id, edge)| is_useful(model, id, edge));
    let mut cursors = large_vec(iter::repeat_n(0u32, model.vertex_count + 1));
    for (_, edge) in useful() {
        cursors[edge.u as usize] += 1;
        cursors[edge.v as usize] += 1;
    }
    let mut total = 0;
    for cursor in &mut cursors {
        total += *cursor;
        *cursor = total;
    }
    let mut arcs =
        large_vec(iter::repeat_n(Arc { to: Vertex(0), edge: 0, gain_x2: W::ZERO }, total as usize));
    for (id, edge) in useful().rev() {
        let gain_x2 = W::narrow(2 * model.gain(edge));
        for (from, to) in [(edge.u, edge.v), (edge.v, edge.u)] {
            let cursor = &mut cursors[from as usize];
            *cursor -= 1;
            arcs[*cursor as usize] = Arc { to: Vertex(to), edge: id, gain_x2 };
        }
    }
    (cursors, arcs)
}
