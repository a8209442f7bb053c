//! One run of the solver: on the narrowest integers that suffice, and on all edges or a core of them.

use std::ops::ControlFlow::{self, Break, Continue};

use num_bigint::BigInt;

use crate::certificate::Duals;
use crate::dense::Sides;
use crate::engine::{self, Adjacency, Goal, Halt, Outcome, Start, Task};
use crate::gains::{EdgeList, Gains};
use crate::int::{Int, Wide};
use crate::model::{Model, Scale};
use crate::weight::Weight;
use crate::{Chosen, Edge, Options, Work, dense};

pub(crate) struct Run<'a, T> {
    pub model: &'a Model<'a, T>,
    pub scale: &'a Scale,
    /// Those of a dense graph that is bipartite.
    pub sides: Option<&'a Sides>,
    pub options: &'a Options<'a>,
    pub goal: Goal,
}

/// A feasible matching, unless the goal was the relaxation.
pub(crate) struct Found<N> {
    pub edges: Vec<Chosen>,
    pub duals: Duals<N>,
    pub cancelled: bool,
    /// Whether it has an edge that loses more than the scale's limit. It need not be optimal then.
    pub uses_capped: bool,
    pub work: Work,
}

impl Run<'_, i64> {
    pub(crate) fn on_machine_integers(&self) -> Result<Found<i128>, Halt> {
        let ladder = || {
            self.attempt(i32::to_i128)?;
            self.attempt(i64::to_i128)?;
            self.attempt(i128::to_i128)
        };
        ladder().break_value().unwrap_or(Err(Halt::Overflow))
    }
}

impl<T: Weight> Run<'_, T> {
    /// The widest integer holds the 2,785 bits of the largest decimal in the smallest unit, times the number of
    /// vertices once for the bonus and once for a path.
    pub(crate) fn on_any_integers(&self) -> Result<Found<BigInt>, Halt> {
        let ladder = || {
            self.attempt(i64::to_big)?;
            self.attempt(i128::to_big)?;
            self.attempt(Wide::<4>::to_big)?;
            self.attempt(Wide::<20>::to_big)?;
            self.attempt(Wide::<46>::to_big)
        };
        ladder().break_value().unwrap_or(Err(Halt::Overflow))
    }

    /// Continues if `W` is too narrow for the gains, or the prices outgrow it.
    fn attempt<W: Int, N>(&self, widen: impl Fn(W) -> N) -> ControlFlow<Result<Found<N>, Halt>> {
        let Some(gains) = Gains::<T, W>::new(self.model, self.scale) else { return Continue(()) };
        let Outcome { mut edges, duals, cancelled, work } = match self.solve(&gains) {
            Ok(outcome) => outcome,
            Err(Halt::Overflow) => {
                cov_mark::hit!(prices_outgrow_width);
                return Continue(());
            }
            Err(halt) => return Break(Err(halt)),
        };
        if cancelled {
            match complete_greedily(&gains, &edges).filter(|_| self.goal == Goal::Integral) {
                Some(completed) => edges = completed,
                None => return Break(Err(Halt::Cancelled)),
            }
        }
        let is_capped = |used: &Chosen| gains.is_capped(self.model.edges.at(used.edge).weight);
        let uses_capped = T::RADIX > 1 && edges.iter().any(is_capped);
        Break(Ok(Found { edges, duals: duals.map(widen), cancelled, uses_capped, work }))
    }

    fn solve<W: Int>(&self, gains: &Gains<'_, T, W>) -> Result<Outcome<W>, Halt> {
        let bounds = &self.model.bounds;
        let task = Task { goal: self.goal, options: self.options, allowance: u64::MAX };
        let start = self.hints(gains);
        if start.is_empty()
            && let Some(shape) = dense::Shape::of(bounds, self.sides)
        {
            return dense::solve(gains, &shape, task);
        }
        engine::solve(bounds, Adjacency::new(bounds.vertex_count, gains), &start, task)
    }

    /// The caller's hints, as far as they name what exists.
    fn hints<W: Int>(&self, gains: &Gains<'_, T, W>) -> Start<W> {
        let vertex_count = self.model.bounds.vertex_count;
        let prices = self.options.start_prices_x2.iter().filter(|&&(v, _)| (v as usize) < vertex_count);
        let within_reach = |&(v, price): &(u32, i128)| {
            let reach = gains.largest_x2.to_i128() * vertex_count as i128;
            let reach = reach.min(W::LIMIT.to_i128());
            (v, W::from_i128(price.clamp(-reach, reach)))
        };
        Start {
            prices_x2: prices.map(within_reach).collect(),
            edges: gains.look_up(self.options.start_edges),
        }
    }
}

/// Keeps what fits of an unfinished matching, then adds any edge that gains. `None` if a vertex falls short.
fn complete_greedily<T: Weight, W: Int>(
    gains: &Gains<'_, T, W>,
    unfinished: &[Chosen],
) -> Option<Vec<Chosen>> {
    let bounds = &gains.model.bounds;
    let mut room: Vec<u64> = bounds.vertices().map(|v| bounds.max_degree(v)).collect();
    let mut counts = vec![0; bounds.edge_count];
    let mut add = |id: u32, edge: Edge<W>, at_most: u64| {
        let (u, v) = (edge.u as usize, edge.v as usize);
        let fits = if u == v { room[u] / 2 } else { room[u].min(room[v]) };
        if fits > 0 {
            let added = at_most.min(fits).min(bounds.stated_capacity(id) - counts[id as usize]);
            counts[id as usize] += added;
            room[u] -= added;
            room[v] -= added;
        }
    };
    gains.look_up(unfinished).into_iter().for_each(|(used, edge)| add(used.edge, edge, used.count));
    gains.for_each(|id, edge| {
        if edge.weight > W::ZERO {
            add(id, edge, u64::MAX);
        }
    });
    let met =
        bounds.vertices().zip(room).all(|(v, room)| bounds.max_degree(v) - room >= bounds.min_degree(v));
    let used = (0..).zip(counts).filter(|&(_, count)| count > 0);
    met.then(|| used.map(|(edge, count)| Chosen { edge, count }).collect())
}
