//! Renumbers the vertices so that neighbours lie close in memory.
//!
//! A search spends most of its time waiting for memory. In a graph with geometry, such as a mesh or a map, the
//! vertices can be numbered one *ball* at a time, each found by breadth-first search and small enough for the
//! cache. Searches in that order then seldom leave it. A graph whose balls leak is left as it is.

use std::collections::VecDeque;
use std::iter;

use super::adjacency::Adjacency;
use super::link::Arc;
use super::start::Start;
use super::table::{Id, Vertex};
use crate::bounds::Bounds;
use crate::certificate::Duals;
use crate::int::Int;
use crate::machine::prefetch;
use crate::parallel::tabulate;
use crate::{Base, Edge, tuning};

const UNNUMBERED: u32 = u32::MAX;

pub(super) struct Numbering {
    /// By new number, the old one.
    old: Vec<u32>,
    /// By old number, the new one.
    pub new: Vec<u32>,
}

impl Numbering {
    /// Renumbers the lists, if that pays.
    pub(super) fn improve<W: Int>(adjacency: &mut Adjacency<W>) -> Option<Self> {
        let vertex_count = adjacency.first_arcs.len() - 1;
        let ball = tuning::BALL.min(vertex_count / tuning::MIN_BALLS);
        if ball < tuning::MIN_BALL {
            return None;
        }
        let numbering =
            Self { old: Vec::with_capacity(vertex_count), new: tabulate(vertex_count, |_| UNNUMBERED) };
        let mut sweep = Sweep {
            given: adjacency,
            worth_following: worth_following(adjacency),
            numbering,
            lists: Adjacency::with_room_for(adjacency),
            pending: Vec::new(),
            seeds: VecDeque::new(),
            next_unnumbered: 0,
        };
        sweep.grow_ball(ball);
        if sweep.leaks() {
            return None;
        }
        while sweep.numbering.old.len() < vertex_count {
            sweep.grow_ball(ball);
        }
        let Sweep { numbering, mut lists, pending, .. } = sweep;
        for index in pending {
            let to = &mut lists.arcs[index as usize].to;
            *to = Vertex(numbering.new[to.index()]);
        }
        *adjacency = lists;
        Some(numbering)
    }

    /// The minimum and the maximum degrees in the new order, where the bounds list them.
    pub(super) fn degrees(&self, bounds: &Bounds<'_>) -> [Option<Vec<u64>>; 2] {
        let reordered = |degrees: &[u64]| self.old.iter().map(|&v| degrees[v as usize]).collect();
        [bounds.min_degrees.map(reordered), bounds.max_degrees.map(reordered)]
    }

    pub(super) fn start<W: Int>(&self, start: &Start<W>) -> Start<W> {
        let new = |v: u32| self.new[v as usize];
        let edge = |edge: Edge<W>| Edge::new(new(edge.u), new(edge.v), edge.weight);
        Start {
            prices_x2: start.prices_x2.iter().map(|&(v, price)| (new(v), price)).collect(),
            edges: start.edges.iter().map(|&(used, ends)| (used, edge(ends))).collect(),
        }
    }

    /// Puts the duals back in the old numbers.
    pub(super) fn restore<W: Int>(&self, duals: &mut Duals<W>) {
        duals.prices_x2 = tabulate(self.new.len(), |v| duals.prices_x2[self.new[v] as usize]);
        duals.innermost.iter_mut().for_each(|(v, _)| *v = self.old[*v as usize]);
        for blossom in &mut duals.blossoms {
            if let Base::Vertex(v) = &mut blossom.base {
                *v = self.old[*v as usize];
            }
        }
    }
}

/// A numbering under way. The new lists are written in the same pass, as each vertex leaves the queue.
struct Sweep<'a, W> {
    given: &'a Adjacency<W>,
    /// The least gain of an arc that a ball grows along.
    worth_following: W,
    /// Its `old` is also the queue.
    numbering: Numbering,
    lists: Adjacency<W>,
    /// The arcs of `lists` whose far end had no number yet, and still has its old one.
    pending: Vec<u32>,
    /// Vertices just outside the balls so far. Starting from these leaves few gaps.
    seeds: VecDeque<u32>,
    /// All vertices before this one have a number.
    next_unnumbered: usize,
}

impl<W: Int> Sweep<'_, W> {
    fn grow_ball(&mut self, size: usize) {
        let first = self.numbering.old.len();
        let full = (first + size).min(self.numbering.new.len());
        for at in first..full {
            if at == self.numbering.old.len() {
                let seed = self.next_seed();
                self.number(seed);
            }
            self.look_ahead(at);
            for &arc in self.given.of(self.numbering.old[at]) {
                let mut to = self.numbering.new[arc.to.index()];
                if to == UNNUMBERED {
                    let is_followed = arc.gain_x2 >= self.worth_following;
                    if is_followed && self.numbering.old.len() < full {
                        to = self.number(arc.to.0);
                    } else {
                        self.seeds.extend(is_followed.then_some(arc.to.0));
                        self.pending.push(self.lists.arcs.len() as u32);
                        to = arc.to.0;
                    }
                }
                self.lists.arcs.push(Arc { to: Vertex(to), ..arc });
            }
            self.lists.first_arcs.push(self.lists.arcs.len() as u32);
        }
    }

    #[inline]
    fn number(&mut self, v: u32) -> u32 {
        let number = self.numbering.old.len() as u32;
        self.numbering.new[v as usize] = number;
        self.numbering.old.push(v);
        prefetch(&self.given.first_arcs, v as usize);
        number
    }

    fn next_seed(&mut self) -> u32 {
        let is_free = |v: usize| self.numbering.new[v] == UNNUMBERED;
        iter::from_fn(|| self.seeds.pop_front()).find(|&v| is_free(v as usize)).unwrap_or_else(|| {
            while !is_free(self.next_unnumbered) {
                self.next_unnumbered += 1;
            }
            self.next_unnumbered as u32
        })
    }

    /// Starts loading the arcs of a vertex further down the queue, and the numbers of a nearer one's neighbours.
    #[inline]
    fn look_ahead(&self, at: usize) {
        if let Some(&later) = self.numbering.old.get(at + 12) {
            let (first, end) =
                (self.given.first_arcs[later as usize], self.given.first_arcs[later as usize + 1]);
            prefetch(&self.given.arcs, first as usize);
            prefetch(&self.given.arcs, (first + end) as usize / 2);
            prefetch(&self.given.arcs, (end as usize).wrapping_sub(1));
        }
        if let Some(&soon) = self.numbering.old.get(at + 4) {
            self.given.of(soon).iter().for_each(|arc| prefetch(&self.numbering.new, arc.to.index()));
        }
    }

    /// Whether too many arcs leave the balls so far.
    fn leaks(&self) -> bool {
        let leaves =
            |&&index: &&u32| self.numbering.new[self.lists.arcs[index as usize].to.index()] == UNNUMBERED;
        self.pending.iter().filter(leaves).count() as f64 > tuning::MAX_LEAK * self.lists.arcs.len() as f64
    }
}

/// One long and poor edge at each vertex would undo the geometry, so outliers are left out: the gains more than three
/// interquartile ranges below the lower quartile.
fn worth_following<W: Int>(adjacency: &Adjacency<W>) -> W {
    let sample = adjacency.sample_of_gains();
    match [1, 3].map(|quarters| sample.get(quarters * sample.len() / 4)) {
        [Some(&lower), Some(&upper)] if lower < upper => lower - (upper - lower).times(3),
        _ => -W::MAX,
    }
}
