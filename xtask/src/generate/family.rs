//! A family of the manifest: the recipe of instances that differ only in size.

use serde::Deserialize;

use super::shapes::GraphShape;
use crate::problem::Problem;

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Family {
    pub(crate) name: String,
    pub(crate) problem: Problem,
    pub(crate) sizes: Vec<String>,
    /// Those of `sizes` that would slow the default suite down.
    #[serde(default)]
    pub(crate) on_request: Vec<String>,
    /// Per cent, for every group.
    pub(super) quota: Option<u32>,
    pub(super) shape: Shape,
    pub(super) seed: u64,
    pub(super) groups: Option<u32>,
    /// Places or edges in a group, on average. It stands in for `groups`, which then grow in number with the size.
    pub(super) group_size: Option<usize>,
    /// Degree bounds are drawn from 1 to this.
    pub(super) b: Option<u32>,
    /// All costs, profits and weights are 1.
    #[serde(default)]
    pub(super) unit: bool,
    /// In an edge cover, vertices have profits.
    #[serde(default)]
    pub(super) prizes: bool,
}

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Shape {
    /// Towns and countryside, where every place is an item and a site of cost 1.
    Places,
    /// The same with rents, locks, and communities that live across the regions.
    MixedPlaces,
    /// Each item has sites drawn uniformly, and a site costs from 1 to 100.
    RandomSets,
    /// As a set cover, a graph is to be dominated.
    #[serde(untagged)]
    Graph(GraphShape),
}

impl Family {
    /// The number of groups for so many places or edges.
    pub(super) fn group_count(&self, members: usize) -> usize {
        self.group_size.map_or(self.groups.unwrap_or(1) as usize, |size| members / size).max(1)
    }

    pub(super) fn amount(&self, drawn: u32) -> u32 {
        if self.unit { 1 } else { drawn }
    }
}
