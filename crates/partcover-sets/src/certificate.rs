//! The stored proof of a lower bound.

use partcover_graph::{GroupId, ItemId, SiteId};
use serde::{Deserialize, Serialize};

/// Reductions that keep the optimum, and multipliers for inequalities that hold in what they leave.
///
/// Let y be 1 at a chosen site and z be 1 at an uncovered item. A group's *budget* is the profit that it can
/// do without, and an item whose profit exceeds the budget of one of its groups is *required*: it has z = 0.
/// Each row reads a·y + b·z ≥ c. With multipliers μ ≥ 0, no cover costs less than
///
/// ```text
/// paid  +  Σ μ c  −  Σ over sites max(0, Σ μ a − cost)  −  Σ over items that are not required max(0, Σ μ b)
/// ```
///
/// where `paid` is what the locks and the reductions have spent. The verifier checks each reduction and
/// derives a, b and c from the instance, so wrong multipliers only weaken the bound.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Certificate {
    /// What the presolve did.
    pub reductions: Reductions,
    /// The rows, by kind.
    pub rows: Vec<Rows>,
}

impl Certificate {
    /// A certificate from its parts.
    pub fn new(reductions: Reductions, rows: Vec<Rows>) -> Self {
        Self { reductions, rows }
    }
}

/// The steps of a presolve, in order. The default is none.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Reductions(pub(crate) Vec<Reduction>);

impl Reductions {
    /// Whether there is no step.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

/// One step that keeps the optimum. Stored certificates name a kind by its position, so new ones go last.
///
/// A *neighbour* of a site shares with it a required item that has no third site. A site is *plain* if all
/// its items are of that kind, as in vertex cover.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Reduction {
    /// The site costs nothing, and is taken.
    Free { site: SiteId },
    /// Without the site some quota cannot be met. It is taken.
    Forced { site: SiteId },
    /// Other sites cover all its items, and together cost no more. It is left out.
    Replaced { site: SiteId, by: Box<[SiteId]> },
    /// The site is taken: it is a neighbour of the plain site `over` and of all that site's other neighbours,
    /// and costs no more. A cover without it holds all of those, and can trade `over` for it.
    Dominating { site: SiteId, over: SiteId },
    /// The site is plain, and its neighbours form a clique and cost no less. A minimal cover holds it just when
    /// it lacks one neighbour, so y = Σ (1 − y of a neighbour), and that is put into the objective.
    Simplicial { site: SiteId, neighbours: Box<[SiteId]> },
    /// The site is plain and has two neighbours, neither of which costs more, and both together no less. Some
    /// best cover holds either it or both of them, so `kept` stands for both at the difference in cost.
    Folded { site: SiteId, kept: SiteId, merged: SiteId },
    /// The item has the same sites as `into`, which takes over its profits.
    Merged { item: ItemId, into: ItemId },
    /// The item counts as covered. The presolve knows that it will be; a lower bound holds either way.
    Implied { item: ItemId },
    /// The group's quota counts as met, likewise. Its required items stay required.
    Settled { group: GroupId },
}

/// Rows of one kind. Stored certificates name a kind by its position, so new ones go last.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Rows {
    /// For each group: −Σ profit · z ≥ −budget.
    Budgets(Vec<Multiplier>),
    /// For each item: Σ y + z ≥ 1, over its sites.
    Items(Vec<Multiplier>),
    /// See [`Clique`].
    Cliques(Vec<Clique>),
    /// See [`Knapsack`].
    Knapsacks(Vec<Knapsack>),
}

/// The row t · Σ y + Σ z ≥ t · n − t (t + 1) / 2 over n sites, and one item for each pair of them that has just
/// those two. With t = 1, three sites give Σ y + Σ z ≥ 2.
///
/// If k of the sites are left out, k (k − 1) / 2 of the items are uncovered. That exceeds t k − t (t + 1) / 2 by
/// (k − t)(k − t − 1) / 2, which is not negative for whole k and t.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Clique {
    /// The items.
    pub items: Vec<ItemId>,
    /// The number t; at most n.
    pub slope: u32,
    /// The row's multiplier.
    pub multiplier: Multiplier,
}

/// A knapsack-cover row, with mixed-integer rounding.
///
/// Of some items of one group, a cover must get the profit r that exceeds the group's budget. With a(j) their
/// profit at site j, the row is Σ F(min(a(j), r)) y(j) ≥ F(r), where F(a) = ⌊a / step⌋ · t +
/// min(t, a mod step) and t is the number from 1 to `step` that is congruent to r. It holds because F is
/// increasing and subadditive. A step of r or more gives the plain row Σ min(a(j), r) y(j) ≥ r.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Knapsack {
    /// The group.
    pub group: GroupId,
    /// Some of its items, in strictly ascending order.
    pub items: Vec<ItemId>,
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
pub struct Multiplier(u32);

/// A non-negative number in units of 2^−64. All costs together take at most 117 bits.
pub(crate) type Fixed = u128;
pub(crate) const FRACTION_BITS: u32 = 64;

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

    /// The number that a proof means by it, unless a file has stored bits that are out of range.
    #[inline]
    pub(crate) fn fixed(self) -> Option<Fixed> {
        // An f32 with this exponent field is 1.mantissa · 2^(exponent − 127). A sign makes it 256 or more.
        let exponent = self.0 >> 23;
        let at_largest_exponent = Fixed::from(self.0 & 0x7f_ffff | 0x80_0000) << (61 - 23 + FRACTION_BITS);
        Some(at_largest_exponent >> (127u32 + 61).checked_sub(exponent)?.min(127))
    }
}
