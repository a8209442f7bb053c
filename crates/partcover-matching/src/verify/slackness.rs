//! The duality gap of a matching under a certificate.
//!
//! Add the priced rows of [`Certificate`](crate::Certificate) to the gain. No feasible matching loses by that,
//! and the certified one, which meets every row exactly, keeps its gain. What remains is linear in each
//! variable, so its maximum over the bounds alone is found one variable at a time. The gap is how far the
//! matching is below it.

use std::collections::BTreeMap;

use super::exact::Exact;
use super::fault::Fault;
use super::laminar::{EVERYTHING, Laminar};
use super::usage::Usage;
use crate::certificate::Duals;
use crate::model::Model;
use crate::weight::Weight;
use crate::{Base, Edge};

pub(crate) struct Gap<N> {
    pub total: N,
    /// The variable that adds most to it.
    pub worst: Base,
}

/// An edge, or a vertex's spare degree: an edge to a point outside every blossom.
struct Variable {
    value: u64,
    capacity: u64,
    /// The innermost sets of its two ends.
    ends: [usize; 2],
}

/// `gain` takes an edge's id and weight.
pub(super) fn gap<T: Weight, N: Exact>(
    model: &Model<'_, T>,
    usage: &Usage,
    duals: &Duals<N>,
    mut gain: impl FnMut(u32, T) -> Result<N, Fault>,
) -> Result<Gap<N>, Fault> {
    let (bounds, prices) = (&model.bounds, &duals.prices_x2);
    if prices.len() != bounds.vertex_count {
        return Err(Fault::PriceCount { expected: bounds.vertex_count, found: prices.len() });
    } else if !prices.iter().all(N::is_in_range) {
        return Err(Fault::Overflow);
    }
    let laminar = Laminar::new(bounds.vertex_count, duals)?;
    let of_edge = |id: u32, edge: &Edge<T>| Variable {
        value: usage.counts[id as usize],
        capacity: model.capacity(id, edge),
        ends: [laminar.innermost(edge.u), laminar.innermost(edge.v)],
    };
    let of_vertex = |v: u32| Variable {
        value: bounds.max_degree(v) - usage.degrees[v as usize] as u64,
        capacity: bounds.max_degree(v) - bounds.min_degree(v),
        ends: [laminar.innermost(v), EVERYTHING],
    };

    // For each base, the prices of its blossoms that measure from zero, and from the capacity.
    let mut bases: BTreeMap<Base, [N; 2]> = BTreeMap::new();
    for (index, blossom) in duals.blossoms.iter().enumerate() {
        let base = match blossom.base {
            Base::Edge(id) => model.edges.get(id).map(|edge| of_edge(id, &edge)),
            Base::Vertex(v) => bounds.vertices().contains(&v).then(|| of_vertex(v)),
        };
        let sound = base.is_some_and(|Variable { value, capacity, ends }| {
            let distance = if blossom.below_capacity { capacity - value } else { value };
            distance == 1 && laminar.contains(index + 1, ends[0]) != laminar.contains(index + 1, ends[1])
        });
        if !sound {
            return Err(Fault::Base { blossom: index });
        }
        let totals = bases.entry(blossom.base).or_insert_with(|| [N::zero(), N::zero()]);
        totals[usize::from(blossom.below_capacity)] += &blossom.price_x2;
    }

    let mut bases = bases.into_iter().peekable();
    let (mut total_x2, mut worst) = (N::zero(), (N::zero(), Base::Vertex(0)));
    // `profit_x2` is the variable's gain less the prices of its ends.
    let mut account = |place, Variable { value, capacity, ends: [a, b] }, mut profit_x2: N| {
        if a != b {
            let mut others = laminar.price_between(a, b);
            // Every base joins two different sets, and they come in the order of the places.
            if let Some((_, [from_zero, from_capacity])) = bases.next_if(|base| base.0 == place) {
                others = others - &from_zero - &from_capacity;
                profit_x2 += from_zero - from_capacity;
            }
            if !others.is_zero() && value != 0 && value != capacity {
                return Err(Fault::Crossing { place });
            }
            profit_x2 += if value == 0 { others } else { -others };
        }
        let distance = if profit_x2.is_positive() { capacity - value } else { value };
        if distance != 0 && !profit_x2.is_zero() {
            let forgone_x2 = profit_x2.abs().checked_mul(&distance.into()).ok_or(Fault::Overflow)?;
            total_x2 = total_x2.checked_add(&forgone_x2).ok_or(Fault::Overflow)?;
            if forgone_x2 > worst.0 {
                worst = (forgone_x2, place);
            }
        }
        Ok(())
    };
    model.edges.try_for_each(|id, edge| {
        let profit_x2 =
            gain(id, edge.weight)? * N::from(2) - &prices[edge.u as usize] - &prices[edge.v as usize];
        account(Base::Edge(id), of_edge(id, edge), profit_x2)
    })?;
    for (v, price) in (0..).zip(prices) {
        account(Base::Vertex(v), of_vertex(v), -price.clone())?;
    }
    Ok(Gap { total: total_x2 / N::from(2), worst: worst.1 })
}
