//! What each item earns each group: a list of memberships, whether the groups overlap or not.

use std::borrow::Cow;

use partcover_graph::{Decimal, GroupId, ItemId, Labels, Names, Network, Unit};

use crate::column::Column;
use crate::description::Covered;

/// The name of the one group of a network that has none.
const ALL: &str = "all";

#[derive(Clone)]
pub(crate) struct Groups<'a> {
    pub(crate) names: Cow<'a, Names>,
    /// The group of each membership. `None` when there is one group.
    groups: Option<&'a [GroupId]>,
    /// The item of each membership. `None` when item `k` has membership `k` and no other.
    pub(crate) items: Option<&'a [ItemId]>,
    /// The profit of each membership.
    pub(crate) profits: Column<'a>,
}

impl<'a> Groups<'a> {
    pub(crate) fn new(network: &'a Network, covered: Covered) -> Self {
        let (item_count, profits, labels) = covered.columns(network);
        let Some(memberships) = &network.memberships else {
            return Self::partition(labels.as_ref(), Column::new(item_count, profits));
        };
        let items = &memberships.items;
        let is_partition = items.iter().map(|item| item.index()).eq(0..item_count);
        let profits = match (&memberships.profit, profits) {
            (Some(_), _) => Column::new(items.len(), &memberships.profit),
            (None, Some(of_items)) if !is_partition => {
                Column::from_parts(items.iter().map(|item| of_items.parts(item.index())))
            }
            (None, _) => Column::new(items.len(), profits),
        };
        Self {
            items: (!is_partition).then_some(items),
            ..Self::partition(Some(&memberships.labels), profits)
        }
    }

    fn partition(labels: Option<&'a Labels>, profits: Column<'a>) -> Self {
        Self {
            names: labels
                .map_or_else(|| Cow::Owned([ALL].into_iter().collect()), |l| Cow::Borrowed(&l.names)),
            groups: labels.map(|labels| &labels.groups[..]),
            items: None,
            profits,
        }
    }

    /// One group of every item that is in any. An item of several groups counts once: with its own profit, or
    /// if it has none, with the most that it earns one group.
    pub(crate) fn pooled(&self, network: &Network, covered: Covered) -> Self {
        if self.items.is_none() {
            return Self::partition(None, self.profits.clone());
        }
        let (item_count, own_profits, _) = covered.columns(network);
        let profit = |(item, richest): (usize, Option<usize>)| match (richest, own_profits) {
            (None, _) => (0, Unit(0)),
            (Some(_), Some(own_profits)) => own_profits.parts(item),
            (Some(membership), None) => self.profits.parts(membership),
        };
        Self::partition(
            None,
            Column::from_parts(self.richest(item_count).into_iter().enumerate().map(profit)),
        )
    }

    /// What each item is worth, counted once: its own profit, or if it has none, the most that it earns one group.
    pub(crate) fn item_profits(&self, network: &'a Network, covered: Covered) -> Column<'a> {
        let (item_count, own_profits, _) = covered.columns(network);
        if own_profits.is_some() || network.memberships.is_none() {
            return Column::new(item_count, own_profits);
        }
        let profit =
            |richest: Option<usize>| richest.map_or((0, Unit(0)), |richest| self.profits.parts(richest));
        Column::from_parts(self.richest(item_count).into_iter().map(profit))
    }

    /// For each item, the membership in which it earns most.
    fn richest(&self, item_count: usize) -> Vec<Option<usize>> {
        let mut richest = vec![None; item_count];
        for membership in 0..self.profits.len() {
            let best = &mut richest[self.item_of(membership)];
            if best.is_none_or(|best| self.profits.get(membership) > self.profits.get(best)) {
                *best = Some(membership);
            }
        }
        richest
    }

    pub(crate) fn count(&self) -> usize {
        self.names.len()
    }

    pub(crate) fn item_of(&self, membership: usize) -> usize {
        self.items.map_or(membership, |items| items[membership].index())
    }

    pub(crate) fn group_of(&self, membership: usize) -> usize {
        self.groups.map_or(0, |groups| groups[membership].index())
    }

    /// The group of each membership.
    pub(crate) fn ids(&self) -> Vec<GroupId> {
        self.groups.map_or_else(|| vec![GroupId::new(0); self.profits.len()], <[_]>::to_vec)
    }

    /// The memberships of some items.
    pub(crate) fn memberships(&self, has_item: impl Fn(usize) -> bool) -> impl Iterator<Item = usize> {
        (0..self.profits.len()).filter(move |&membership| has_item(self.item_of(membership)))
    }

    /// The profit that some items earn each group.
    pub(crate) fn profit_of(&self, has_item: impl Fn(usize) -> bool) -> Vec<Decimal> {
        let terms = self.memberships(has_item).map(|membership| (membership, self.group_of(membership)));
        self.profits.sums(self.count(), terms)
    }
}
