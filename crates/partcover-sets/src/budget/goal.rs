//! What is asked under a budget, and what comes back.

use partcover_graph::{SiteId, Stop};

use crate::{Certificate, Work};

/// A share is counted in so many levels, and rounded down.
pub const SHARE_LEVELS: u64 = 1_000_000_000;

/// What to make as high as possible. Its value is called a *level*.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Objective<'a> {
    /// The sum of these profits, one for each item, over the covered items.
    ///
    /// The instance of a level has one more group, the last, with the level as its quota. Its memberships follow
    /// all others, one for each item in order.
    Total(&'a [u64]),
    /// The least share that a group gets of these totals, one for each group, in [`SHARE_LEVELS`]. Totals of 0 do
    /// not count.
    ///
    /// The instance of a level raises each quota to that share of the total, rounded up.
    Worst(&'a [u64]),
}

/// Sites within the budget, and the proof of how good they are.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Solution {
    /// The chosen sites, in ascending order. Those that are locked in are among them.
    pub sites: Vec<SiteId>,
    /// Their total cost.
    pub cost: u64,
    /// Their value of the objective.
    pub level: u64,
    /// No sites within the budget and the floors have a higher level.
    pub bound: u64,
    /// The bound that [`Solution::certificate`] proves by itself.
    pub certified_bound: u64,
    /// It proves that a cover for the level after `certified_bound` costs more than the budget. `None` if that
    /// level has no cover at any cost.
    pub certificate: Option<Certificate>,
    /// Why the solver returned.
    pub stop: Stop,
    /// How much it did.
    pub work: Work,
}
