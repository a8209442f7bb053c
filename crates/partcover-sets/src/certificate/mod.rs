//! The stored proof of a lower bound.

mod block;
mod multiplier;
mod names;
mod reduction;
mod search;

use partcover_graph::{GroupId, ItemId};
use serde::{Deserialize, Serialize};

pub use self::block::Blocks;
pub(crate) use self::block::{BlockRow, BlockStep, MAX_BLOCK_SITES, Place};
pub use self::multiplier::Multiplier;
pub(crate) use self::multiplier::{FRACTION_BITS, Fixed};
pub(crate) use self::names::Names;
pub(crate) use self::reduction::Reduction;
pub use self::reduction::Reductions;
pub use self::search::Searches;
pub(crate) use self::search::{Column, Row, Search, Step, Sum};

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
/// derives a, b and c from the instance, so wrong multipliers only weaken the bound. With [`Searches`], each
/// independent part has a bound of its own, which a search tree may raise.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Certificate {
    /// What the presolve did.
    pub reductions: Reductions,
    /// The rows, by kind.
    pub rows: Vec<Rows>,
    /// What branch and cut proved beyond the rows.
    pub searches: Searches,
}

impl Certificate {
    /// A certificate with no search.
    pub fn new(reductions: Reductions, rows: Vec<Rows>) -> Self {
        Self { reductions, rows, searches: Searches::default() }
    }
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
    /// See [`Blocks`].
    Blocks(Blocks),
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
