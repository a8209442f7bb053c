//! The trees of branch and cut: their rows with the derivation of each, and their steps.
//!
//! Stored certificates name each kind of row and step by its position, so new ones go last.

use partcover_graph::{GroupId, ItemId, SiteId};
use serde::{Deserialize, Serialize};

use super::block::BlockRow;
use super::multiplier::Multiplier;
use super::reduction::Reduction;

/// Proofs for single parts of what the reductions leave. Parts share no site and no group.
///
/// The bound of a part is its share of what the rows prove, rounded up to a multiple of its costs' greatest common
/// divisor, or that of its search if that is higher. The default takes the whole problem as one part, with no search.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Searches(pub(crate) Option<Vec<Search>>);

impl Searches {
    /// Whether it is the default, which adds nothing to the rows.
    pub fn is_empty(&self) -> bool {
        self.0.is_none()
    }
}

/// The proof that no cover of one part costs less than `bound`. It assumes a cheaper one, and rules out each case.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Search {
    /// Any site of the part.
    pub(crate) site: SiteId,
    pub(crate) bound: u64,
    /// They hold for every cover of the part, whatever the steps decide.
    pub(crate) rows: Vec<Row>,
    /// The tree, depth first.
    pub(crate) steps: Vec<Step>,
}

/// Some rows of a search, by their positions, each with its multiplier.
///
/// A cover costs at least the right-hand side of their sum, plus the least that the reduced costs can come to with the
/// decisions so far. The *reduced cost* of a column is its cost less its coefficient in the sum. A product y y′
/// whose y is decided to be 1 counts as y′.
pub(crate) type Sum = Box<[(u32, Multiplier)]>;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Step {
    /// First the case that the site is out, then the case that it is in.
    Branch(SiteId),
    /// The site is in, because the others that are not out are no cover.
    Force(SiteId),
    /// Each site is in or not, as stated, because the sum shows that the opposite costs `bound` or more.
    Fix { sum: Sum, sites: Box<[(SiteId, bool)]> },
    /// Ends a case: the sum shows that it costs `bound` or more.
    Close(Sum),
    /// Ends a case: the sites that are not out are no cover.
    Fail,
    /// Ends a search that has not branched. What its decisions leave is reduced, and falls into parts. So many of
    /// those have a search, and these follow in the list, each with its own. With what is paid, they reach `bound`.
    Restart { reductions: Vec<Reduction>, searches: u32 },
}

/// An inequality with whole coefficients, by the way to derive it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Row {
    /// Σ y + z ≥ 1, with no z for a required item.
    Item(ItemId),
    /// −Σ profit · z ≥ −budget.
    Budget(GroupId),
    /// See [`Clique`](super::Clique).
    Clique { items: Vec<ItemId>, slope: u32 },
    /// Σ y ≥ n − 1 over n sites that are all neighbours: the same with a slope of 1, but shorter to write.
    Neighbours(Vec<SiteId>),
    /// See [`Knapsack`](super::Knapsack). Before F applies, the row is divided by `unit` and rounded up, and the
    /// `complemented` sites, in ascending order, are written as 1 − y. That leaves F negative numbers, and it is
    /// increasing and subadditive on those too.
    Knapsack { group: GroupId, items: Vec<ItemId>, unit: u64, complemented: Vec<SiteId>, step: u64 },
    /// Σ min(profit, need) · covered ≥ need, over the optional items of a group, divided by the greatest common
    /// divisor of its coefficients and rounded up. *Covered* is y for an item with one site, y + y′ − product for one
    /// with two, and 1 − product for any other.
    Quota(GroupId),
    /// The product of an item is 1 if all its factors are: product + Σ (1 − factor) ≥ 1.
    Link(ItemId),
    /// Half the sum of some earlier rows, rounded up (Caprara and Fischetti). The `complemented` columns are first
    /// made even by adding −x ≥ −1.
    ZeroHalf { rows: Vec<u32>, complemented: Vec<Column> },
    /// See [`Blocks`](super::Blocks).
    Block(Box<BlockRow>),
}

/// A variable that is 0 or 1 in every cover.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub(crate) enum Column {
    /// y: the site is chosen.
    Chosen(SiteId),
    /// z: the item is not covered.
    Uncovered(ItemId),
    /// y y′ for an item with two sites, and Π (1 − y) for one with more. Items with the same sites share it.
    Product(ItemId),
}

impl Row {
    /// About the memory that it takes.
    pub(crate) fn bytes(&self) -> usize {
        let numbers = match self {
            Row::Item(_) | Row::Budget(_) | Row::Quota(_) | Row::Link(_) => 0,
            Row::Clique { items, .. } => items.len(),
            Row::Neighbours(sites) => sites.len(),
            Row::Knapsack { items, complemented, .. } => items.len() + complemented.len(),
            Row::ZeroHalf { rows, complemented } => rows.len() + 2 * complemented.len(),
            Row::Block(row) => row.items.len() + row.weights.len() + row.steps.len() / 2,
        };
        size_of::<Self>() + size_of::<u32>() * numbers
    }
}

impl Step {
    /// About the memory that it takes.
    pub(crate) fn bytes(&self) -> usize {
        size_of::<Self>()
            + match self {
                Step::Branch(_) | Step::Force(_) | Step::Fail => 0,
                Step::Fix { sum, sites } => size_of_val(&**sum) + size_of_val(&**sites),
                Step::Close(sum) => size_of_val(&**sum),
                Step::Restart { reductions, .. } => size_of_val(&**reductions),
            }
    }
}
