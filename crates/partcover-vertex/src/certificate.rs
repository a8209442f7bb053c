//! The stored proof of a lower bound.

use partcover_graph::EdgeId;
use serde::{Deserialize, Serialize};

/// Multipliers for inequalities that every cover satisfies.
///
/// Let y be 1 at a chosen vertex and z be 1 at an uncovered edge. A group's *budget* is its total profit
/// less its quota, and an edge whose profit exceeds the budget has z = 0. Each row reads a·y + b·z ≥ c.
/// With multipliers μ ≥ 0, no cover costs less than
///
/// ```text
/// Σ μ c  −  Σ over vertices max(0, Σ μ a − cost)  −  Σ over edges that may have z = 1 max(0, Σ μ b)
/// ```
///
/// The verifier derives a, b and c from the instance, so wrong multipliers only weaken the bound.
/// The default certificate has no rows and proves 0.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Certificate {
    /// The rows, by kind.
    pub rows: Vec<Rows>,
}

/// Rows of one kind. Stored certificates name a kind by its position, so new ones go last.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Rows {
    /// For each group: −Σ profit · z ≥ −budget.
    Budgets(Vec<Multiplier>),
    /// For each edge uv: y(u) + y(v) + z ≥ 1. A loop counts its vertex once.
    Edges(Vec<Multiplier>),
    /// See [`Triangle`].
    Triangles(Vec<Triangle>),
    /// See [`Knapsack`].
    Knapsacks(Vec<Knapsack>),
}

/// The row Σ y + Σ z ≥ 2 over the corners and sides of a triangle.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Triangle {
    /// The three sides.
    pub edges: [EdgeId; 3],
    /// The row's multiplier.
    pub multiplier: Multiplier,
}

/// A knapsack-cover row, with mixed-integer rounding.
///
/// Of some edges of one group, a cover must get the profit r that exceeds the group's budget. With
/// a(v) their profit at v, the row is Σ F(min(a(v), r)) y(v) ≥ F(r), where F(a) = ⌊a / step⌋ · t +
/// min(t, a mod step) and t is the number from 1 to `step` that is congruent to r. It holds because F
/// is increasing and subadditive. A step of r or more gives the plain row Σ min(a(v), r) y(v) ≥ r.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Knapsack {
    /// Edges of one group, in strictly ascending order.
    pub edges: Vec<EdgeId>,
    /// The divisor of the rounding; at least 1.
    pub step: u64,
    /// The row's multiplier.
    pub multiplier: Multiplier,
}

/// A number from 0 to below 2^62, stored as the bits of an `f32`.
///
/// The verifier reads it exactly, down to multiples of 2^−64.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Multiplier(pub(crate) u32);

impl Multiplier {
    /// The nearest multiplier to `value`; 0 for NaN.
    #[inline]
    pub fn new(value: f32) -> Self {
        const LARGEST: f32 = ((1u64 << 62) as f32).next_down();
        Self(if value > 0.0 { value.min(LARGEST).to_bits() } else { 0 })
    }

    /// The number.
    #[inline]
    pub fn get(self) -> f32 {
        f32::from_bits(self.0)
    }
}
