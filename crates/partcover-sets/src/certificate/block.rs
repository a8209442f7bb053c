//! Rows from solving one group by itself, each with the small tree that proves its right-hand side.

use partcover_graph::{GroupId, ItemId};
use serde::{Deserialize, Serialize};

use super::multiplier::Multiplier;

/// Rows Σ weight · y ≥ least over the sites of one group each, where no choice that meets that group's quota weighs
/// less. Each comes with the proof of that, and with its multiplier.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Blocks(pub(crate) Vec<(BlockRow, Multiplier)>);

/// A site of a block, by its position in ascending order.
pub(crate) type Place = u8;
pub(crate) const MAX_BLOCK_SITES: usize = 1 << Place::BITS;

/// Of some items of one group, a cover must get the profit that exceeds the group's budget. The steps assume sites
/// that do so and weigh less than `least`, and rule out each case. Any required item may be among them, and counts with
/// one more profit than the budget.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct BlockRow {
    pub(crate) group: GroupId,
    /// In strictly ascending order.
    pub(crate) items: Vec<ItemId>,
    /// For each site of those items, in ascending order.
    pub(crate) weights: Vec<u32>,
    pub(crate) least: u32,
    /// The tree, depth first.
    pub(crate) steps: Vec<BlockStep>,
}

/// In each case some sites are taken, and leave a *need*. The *gain* of a site is the profit of its items that those do
/// not cover, but at most the need. The *price* of a site is its weight over its gain.
///
/// The gains of the other chosen sites add up to the need. So at any price λ, all weigh at least
/// weight taken + λ · need − Σ max(0, λ · gain − weight), over the sites that are still free.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum BlockStep {
    /// Opens the case that the site is taken. Once that has ended, the site is out.
    Take(Place),
    /// Each site is out with which the bound at this site's price would reach the right-hand side.
    Fix(Place),
    /// Ends a case: the bound at this site's price reaches it.
    Close(Place),
    /// Ends a case: the sites that are taken weigh that much.
    Heavy,
    /// Ends a case: the gains of the free sites fall short of the need.
    Short,
}
