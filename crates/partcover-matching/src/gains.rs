//! A model's weights as doubled gains, in one width of integer.

use std::iter;

use num_bigint::BigInt;

use crate::int::Int;
use crate::model::{Model, Scale};
use crate::weight::Weight;
use crate::{Chosen, Edge};

pub(crate) struct Gains<'a, T, W> {
    pub model: Model<'a, T>,
    /// No doubled gain is larger in magnitude.
    pub largest_x2: W,
    unit: i32,
    /// What a digit gains at each exponent, from the unit's up.
    digit_values_x2: Vec<W>,
    /// The first of those, which is all that whole weights need.
    unit_value_x2: W,
    bonus_x2: W,
    /// A weight of greater [magnitude](Weight::magnitude) loses at least the limit, and any other at most that.
    max_magnitude: i32,
    /// What such a weight is taken to gain.
    least_x2: W,
}

impl<'a, T: Weight, W: Int> Gains<'a, T, W> {
    /// `None` if `W` is too narrow. No weight may be so near the limit that its magnitude cannot tell the side.
    pub(crate) fn new(model: &Model<'a, T>, scale: &Scale) -> Option<Self> {
        let bonus = model.bonus(scale);
        let largest = &bonus + &scale.limit;
        if 4 * &largest > W::LIMIT.to_big() {
            return None;
        }
        let doubled = |value: &BigInt| W::from_big(&(2 * value));
        let powers =
            iter::successors(Some(BigInt::from(1)), |power| (T::RADIX > 1).then(|| power * T::RADIX));
        let powers = powers.take_while(|power| *power <= scale.limit);
        Some(Self {
            model: *model,
            largest_x2: doubled(&largest),
            unit: scale.unit,
            digit_values_x2: powers.map(|power| doubled(&(power * model.sign()))).collect(),
            unit_value_x2: W::from_i128(2 * model.sign()),
            bonus_x2: doubled(&bonus),
            max_magnitude: scale.limit.bits() as i32 - 1 + T::whole_bits(scale.unit),
            least_x2: doubled(&(bonus - &scale.limit)),
        })
    }

    /// Whether the weight loses more than the limit, and so counts for less than it is.
    #[inline]
    pub(crate) fn is_capped(&self, weight: T) -> bool {
        T::RADIX > 1 && weight.parts().0 != 0 && weight.magnitude() > self.max_magnitude
    }

    #[inline(always)]
    fn gain_x2(&self, weight: T) -> W {
        let (digits, exponent) = weight.parts();
        if T::RADIX == 1 {
            self.unit_value_x2.times(digits) + self.bonus_x2
        } else if digits == 0 {
            self.bonus_x2
        } else if self.is_capped(weight) || weight.is_absent() {
            self.least_x2
        } else {
            self.digit_values_x2[(exponent - self.unit) as usize].times(digits) + self.bonus_x2
        }
    }

    /// The edge with its doubled gain for a weight.
    #[inline(always)]
    pub(crate) fn gained(&self, edge: &Edge<T>) -> Edge<W> {
        Edge::new(edge.u, edge.v, self.gain_x2(edge.weight))
    }

    /// Whether an optimum may need the edge.
    ///
    /// A vertex with no minimum degree never gets a negative price. So an edge without gain between two of them
    /// is always paid for.
    #[inline(always)]
    pub(crate) fn is_useful(&self, id: u32, edge: &Edge<T>, gain_x2: W) -> bool {
        let bounds = &self.model.bounds;
        (gain_x2 > W::ZERO || bounds.min_degree(edge.u) > 0 || bounds.min_degree(edge.v) > 0)
            && self.model.capacity(id, edge) > 0
    }

    /// The edge with its doubled gain, if there is one of that id and it is useful.
    pub(crate) fn useful(&self, id: u32) -> Option<Edge<W>> {
        let edge = self.model.edges.get(id)?;
        Some(self.gained(&edge)).filter(|gained| self.is_useful(id, &edge, gained.weight))
    }

    /// About the largest doubled gain: that of the best in a sample of the edges.
    pub(crate) fn best_x2(&self) -> W {
        let count = self.model.bounds.edge_count;
        let sample = (0..count as u32).step_by(count.isqrt() | 1).filter_map(|id| self.useful(id));
        sample.map(|edge| edge.weight).max().unwrap_or(self.bonus_x2)
    }

    /// Those of the chosen edges that exist and are useful, each with its ends and doubled gain.
    pub(crate) fn look_up(&self, chosen: &[Chosen]) -> Vec<(Chosen, Edge<W>)> {
        chosen.iter().filter_map(|&used| Some((used, self.useful(used.edge)?))).collect()
    }
}

/// Edges with their ids and doubled gains, which can be visited more than once.
pub(crate) trait EdgeList<W> {
    fn for_each(&self, visit: impl FnMut(u32, Edge<W>));
}

/// The useful edges.
impl<T: Weight, W: Int> EdgeList<W> for Gains<'_, T, W> {
    #[inline]
    fn for_each(&self, mut visit: impl FnMut(u32, Edge<W>)) {
        self.model.edges.for_each(|id, edge| {
            let gained = self.gained(edge);
            if self.is_useful(id, edge, gained.weight) {
                visit(id, gained);
            }
        });
    }
}

impl<W: Int> EdgeList<W> for Vec<(u32, Edge<W>)> {
    #[inline]
    fn for_each(&self, mut visit: impl FnMut(u32, Edge<W>)) {
        self.iter().for_each(|&(id, edge)| visit(id, edge));
    }
}
