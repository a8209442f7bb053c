//! The duality gap of a matching under a certificate.
//!
//! Add the priced rows of [`Certificate`] to the gain. No feasible matching loses by that, and the certified
//! one, which meets every row exactly, keeps its gain. What remains is linear in each variable, so its maximum
//! over the bounds alone is found one variable at a time. The gap is how far the matching is below it.

use std::collections::BTreeMap;

use super::laminar::{EVERYTHING, Laminar};
use super::{Fault, Usage};
use crate::problem::Model;
use crate::{Base, Certificate};

/// The largest price, and the largest total of nested prices. A few of these still add up in an `i128`.
pub(super) const MAX_PRICE: i128 = 1 << 124;

pub(super) struct Gap {
    pub total: u128,
    /// The variable that adds most to it.
    pub worst: Base,
}

/// An edge, or a vertex's spare degree: an edge to a point outside every blossom.
struct Variable {
    value: u64,
    capacity: u64,
    /// The innermost sets of its two ends.
    ends: [usize; 2],
    /// Its gain less the prices of its ends.
    profit_x2: i128,
}

pub(super) fn gap(model: &Model<'_>, usage: &Usage, certificate: &Certificate) -> Result<Gap, Fault> {
    let prices = &certificate.prices_x2;
    if prices.len() != model.vertex_count {
        return Err(Fault::PriceCount { expected: model.vertex_count, found: prices.len() });
    } else if prices.iter().any(|price| !(-MAX_PRICE..=MAX_PRICE).contains(price)) {
        return Err(Fault::Overflow);
    }
    let laminar = Laminar::new(model.vertex_count, certificate)?;
    let variable = |place| match place {
        Base::Edge(id) => model.edges.get(id as usize).map(|edge| Variable {
            value: usage.counts[id as usize],
            capacity: model.capacity(id),
            ends: [laminar.innermost(edge.u), laminar.innermost(edge.v)],
            profit_x2: 2 * model.gain(edge) - prices[edge.u as usize] - prices[edge.v as usize],
        }),
        Base::Vertex(v) => prices.get(v as usize).map(|price| Variable {
            value: model.max_degree(v) - usage.degrees[v as usize] as u64,
            capacity: model.max_degree(v) - model.min_degree(v),
            ends: [laminar.innermost(v), EVERYTHING],
            profit_x2: -price,
        }),
    };

    // For each base, the prices of its blossoms that measure from zero, and from the capacity.
    let mut bases: BTreeMap<Base, [i128; 2]> = BTreeMap::new();
    for (index, blossom) in certificate.blossoms.iter().enumerate() {
        let sound = variable(blossom.base).is_some_and(|Variable { value, capacity, ends, .. }| {
            let distance = if blossom.below_capacity { capacity - value } else { value };
            distance == 1 && laminar.contains(index + 1, ends[0]) != laminar.contains(index + 1, ends[1])
        });
        if !sound {
            return Err(Fault::Base { blossom: index });
        }
        bases.entry(blossom.base).or_default()[usize::from(blossom.below_capacity)] +=
            blossom.price_x2 as i128;
    }

    let mut bases = bases.into_iter().peekable();
    let edges = (0..model.edges.len() as u32).map(Base::Edge);
    let places = edges.chain((0..model.vertex_count as u32).map(Base::Vertex));
    let (mut total_x2, mut worst) = (0i128, (0, Base::Vertex(0)));
    for (place, variable) in places.filter_map(|place| Some((place, variable(place)?))) {
        let Variable { value, capacity, ends: [a, b], mut profit_x2 } = variable;
        if a != b {
            // Every base joins two different sets, and they come in the order of the places.
            let [from_zero, from_capacity] =
                bases.next_if(|base| base.0 == place).map_or([0; 2], |base| base.1);
            let others = laminar.price_between(a, b) - from_zero - from_capacity;
            if others != 0 && value != 0 && value != capacity {
                return Err(Fault::Crossing { place });
            }
            profit_x2 += from_zero - from_capacity + if value == 0 { others } else { -others };
        }
        let distance = if profit_x2 > 0 { capacity - value } else { value };
        if distance != 0 && profit_x2 != 0 {
            let forgone_x2 = profit_x2.abs().checked_mul(distance.into()).ok_or(Fault::Overflow)?;
            total_x2 = total_x2.checked_add(forgone_x2).ok_or(Fault::Overflow)?;
            if forgone_x2 > worst.0 {
                worst = (forgone_x2, place);
            }
        }
    }
    Ok(Gap { total: total_x2 as u128 / 2, worst: worst.1 })
}
