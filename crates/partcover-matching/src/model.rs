//! A validated problem, and the scale on which its weights become whole gains.
//!
//! This is all that the solver and the verifier share.

use num_bigint::BigInt;

use crate::bounds::{Bounds, MAX_TOTAL_CAPACITY};
use crate::edges::Edges;
use crate::solution::Pairs;
use crate::weight::{Weight, WideWeight};
use crate::{Chosen, Edge, Error, Problem};

#[derive(Clone, Copy)]
pub(crate) struct Model<'a, T> {
    pub edges: Edges<'a, T>,
    pub bounds: Bounds<'a>,
    minimize: bool,
    /// A perfect matching has its cardinality fixed, and needs no bonus for it.
    cardinality_first: bool,
}

/// How weights are counted.
pub(crate) struct Scale {
    /// The exponent of the unit.
    pub unit: i32,
    /// No weight gains more units, and one that loses more is taken to lose this many.
    pub limit: BigInt,
}

impl<'a, T: Weight> Model<'a, T> {
    /// `inspect` sees every edge in the same pass that checks its ends.
    #[inline]
    pub(crate) fn new(
        problem: &Problem<'a, T>,
        mut inspect: impl FnMut(u32, T) -> Result<(), Error>,
    ) -> Result<Self, Error> {
        let &Problem { vertex_count, edges, rules } = problem;
        let bounds = Bounds::new(vertex_count, edges.len(), &rules)?;
        edges.try_for_each(|edge, &Edge { u, v, weight }| {
            if u.max(v) as usize >= vertex_count {
                return Err(Error::VertexOutOfRange { edge, vertex: u.max(v) });
            }
            inspect(edge, weight)
        })?;
        let cardinality_first = rules.max_cardinality && !rules.perfect;
        let model = Self { edges, bounds, minimize: rules.minimize, cardinality_first };
        if bounds.capacities.is_some() {
            let mut total = 0;
            edges.for_each(|id, edge| total += u128::from(model.capacity(id, edge)));
            if total > MAX_TOTAL_CAPACITY.into() {
                let what = "the sum of the edges' usable capacities";
                return Err(Error::TooLarge { what, limit: MAX_TOTAL_CAPACITY.into() });
            }
        }
        Ok(model)
    }

    /// How often the edge can be used, given the degree bounds of its ends too.
    #[inline]
    pub(crate) fn capacity(&self, id: u32, edge: &Edge<T>) -> u64 {
        if edge.weight.is_absent() { 0 } else { self.bounds.capacity(id, edge.u, edge.v) }
    }

    pub(crate) fn pairs(&self, edges: &[Chosen]) -> Pairs {
        let ends = edges.iter().map(|used| self.edges.at(used.edge)).map(|edge| (edge.u, edge.v));
        Pairs::new(self.bounds.vertex_count, ends.collect())
    }

    /// What turns a weight into its share of the gain, and back.
    pub(crate) fn sign(&self) -> i128 {
        if self.minimize { -1 } else { 1 }
    }

    /// What every edge gains on top of its weight, to put cardinality first.
    ///
    /// A larger matching exists only if some alternating walk adds one edge, and the shortest such walk passes
    /// no vertex more than twice. So it loses less weight than this.
    pub(crate) fn bonus(&self, scale: &Scale) -> BigInt {
        if self.cardinality_first {
            &scale.limit * (2 * self.bounds.vertex_count + 2) + 1
        } else {
            BigInt::ZERO
        }
    }
}

impl<'a> Model<'a, i64> {
    /// Whole weights count as they are, and their limit is the largest.
    pub(crate) fn of_whole(problem: &Problem<'a>) -> Result<(Self, Scale), Error> {
        let mut largest = 0;
        let model = Self::new(problem, |_, weight| {
            largest = weight.unsigned_abs().max(largest);
            Ok(())
        })?;
        Ok((model, Scale { unit: 0, limit: largest.into() }))
    }

    pub(crate) fn total_weight(&self, edges: &[Chosen]) -> i128 {
        edges.iter().map(|used| i128::from(self.edges.at(used.edge).weight) * i128::from(used.count)).sum()
    }
}

impl<'a, T: WideWeight> Model<'a, T> {
    /// The model, and the exponent of its unit. `inspect` sees each weight that is present and not 0.
    #[inline]
    pub(crate) fn of_wide(
        problem: &Problem<'a, T>,
        mut inspect: impl FnMut(T),
    ) -> Result<(Self, i32), Error> {
        let mut unit = i32::MAX;
        let model = Self::new(problem, |edge, weight| {
            weight.validate(edge, problem.rules.minimize)?;
            let (digits, exponent) = weight.parts();
            if digits != 0 && !weight.is_absent() {
                unit = unit.min(exponent);
                inspect(weight);
            }
            Ok(())
        })?;
        Ok((model, if unit == i32::MAX { 0 } else { unit }))
    }
}
