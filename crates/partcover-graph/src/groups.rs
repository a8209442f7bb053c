//! Which items are in which groups: a partition, or memberships that overlap.

use serde::{Deserialize, Serialize};

use crate::{Amounts, Error, GroupId, ItemId, Names};

/// A partition of edges, vertices or items into named groups.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Labels {
    /// The name of each group.
    pub names: Names,
    /// The group of each item.
    pub groups: Vec<GroupId>,
}

impl Labels {
    pub(crate) fn validate(&self, what: &'static str, item_count: usize) -> Result<(), Error> {
        Error::check_length(what, self.groups.len(), item_count)?;
        let group_count = self.names.len();
        match self.groups.iter().position(|group| group.index() >= group_count) {
            Some(item) => Err(Error::UnknownGroup { item, group: self.groups[item].index(), group_count }),
            None => self.names.check_distinct("group"),
        }
    }
}

/// Groups that may overlap: a list of memberships, each of one item in one group.
///
/// An item may be in any number of groups. If it stands twice in one, the profits add up.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Memberships {
    /// The item of each membership. In vertex cover it is the edge with that number.
    pub items: Vec<ItemId>,
    /// The group of each membership, and the names of the groups.
    pub labels: Labels,
    /// What each membership earns its group; by default, the profit of its item.
    pub profit: Option<Amounts>,
}

impl Memberships {
    /// Memberships in which every item earns its own profit.
    pub fn new(items: Vec<ItemId>, labels: Labels) -> Self {
        Self { items, labels, profit: None }
    }

    pub(crate) fn validate(&self, item_count: usize) -> Result<(), Error> {
        let count = self.items.len();
        Error::check_length("membership profits", self.profit.as_ref().map_or(count, Amounts::len), count)?;
        match self.items.iter().find(|item| item.index() >= item_count) {
            Some(item) => Err(Error::UnknownItem { item: item.index(), item_count }),
            None => self.labels.validate("membership groups", count),
        }
    }
}
