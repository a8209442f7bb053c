//! What a cover must achieve, in integers.

use serde::{Deserialize, Serialize};

use crate::{Error, GroupId};

/// The most that the costs of an instance, or its profits, may add up to.
///
/// Up to 2^53 every partial sum is exact in an `f64`, and a cost times a profit fits an `i128`.
pub const MAX_TOTAL: u64 = 1 << 53;

/// The sum of the amounts called `what`.
///
/// # Errors
/// [`Error::TotalTooLarge`] past [`MAX_TOTAL`].
pub fn checked_total(what: &'static str, amounts: &[u64]) -> Result<u64, Error> {
    let total: u128 = amounts.iter().map(|&amount| u128::from(amount)).sum();
    u64::try_from(total).ok().filter(|&total| total <= MAX_TOTAL).ok_or(Error::TotalTooLarge { what })
}

/// Items to cover, each with a group and a profit, and the profit that each group needs.
///
/// The items are a graph's edges in vertex cover, and its vertices in edge cover. Where groups overlap, each
/// entry is one membership of an item. A quota may be out of reach: saying so is the solver's job.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "Unchecked")]
pub struct Demands {
    groups: Vec<GroupId>,
    profits: Vec<u64>,
    quotas: Vec<u64>,
    #[serde(skip)]
    totals: Vec<u64>,
}

impl Demands {
    /// From the group and the profit of each item, and the quota of each group.
    ///
    /// # Errors
    /// Lengths that differ, a group without a quota, or profits past [`MAX_TOTAL`].
    pub fn new(groups: Vec<GroupId>, profits: Vec<u64>, quotas: Vec<u64>) -> Result<Self, Error> {
        Error::check_length("profits", profits.len(), groups.len())?;
        checked_total("profits", &profits)?;
        let group_count = quotas.len();
        let mut totals = vec![0; group_count];
        for (item, (group, profit)) in groups.iter().map(|group| group.index()).zip(&profits).enumerate() {
            *totals.get_mut(group).ok_or(Error::UnknownGroup { item, group, group_count })? += profit;
        }
        Ok(Self { groups, profits, quotas, totals })
    }

    /// All items in one group.
    ///
    /// # Errors
    /// Profits past [`MAX_TOTAL`].
    pub fn one_group(profits: Vec<u64>, quota: u64) -> Result<Self, Error> {
        Self::new(vec![GroupId::new(0); profits.len()], profits, vec![quota])
    }

    /// Replaces the quotas.
    ///
    /// # Errors
    /// Another number of quotas than there are groups.
    pub fn set_quotas(&mut self, quotas: Vec<u64>) -> Result<(), Error> {
        Error::check_length("quotas", quotas.len(), self.group_count())?;
        self.quotas = quotas;
        Ok(())
    }

    /// The number of items.
    #[inline]
    pub fn item_count(&self) -> usize {
        self.groups.len()
    }

    /// The number of groups, empty ones included.
    #[inline]
    pub fn group_count(&self) -> usize {
        self.quotas.len()
    }

    /// The group of each item.
    #[inline]
    pub fn groups(&self) -> &[GroupId] {
        &self.groups
    }

    /// The profit of each item.
    #[inline]
    pub fn profits(&self) -> &[u64] {
        &self.profits
    }

    /// The profit that each group needs.
    #[inline]
    pub fn quotas(&self) -> &[u64] {
        &self.quotas
    }

    /// The profit of all the items of each group.
    #[inline]
    pub fn totals(&self) -> &[u64] {
        &self.totals
    }
}

#[derive(Deserialize)]
struct Unchecked {
    groups: Vec<GroupId>,
    profits: Vec<u64>,
    quotas: Vec<u64>,
}

impl TryFrom<Unchecked> for Demands {
    type Error = Error;

    fn try_from(demands: Unchecked) -> Result<Self, Error> {
        Self::new(demands.groups, demands.profits, demands.quotas)
    }
}
