//! What the allowed choices can cover at most, and why a quota is beyond that.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use partcover_graph::{Decimal, Lock};

use super::Covering;
use crate::Error;
use crate::description::Covered;
use crate::text::{count, counted, item_name, percent, some_names};

const MAX_NAMED_ITEMS: usize = 5;

/// What the allowed choices cover together. It does not depend on the quotas.
pub(crate) struct Reach {
    pub(super) items: Vec<bool>,
    /// The profit of those in each group.
    possible: Vec<Decimal>,
}

impl Covering<'_> {
    pub(crate) fn reach(&self) -> Reach {
        let items = self.reachable();
        Reach { possible: self.possible(&items), items }
    }

    /// Which items something covers that is not locked out.
    pub(crate) fn reachable(&self) -> Vec<bool> {
        if self.covered == Covered::Edges && self.locks.is_none() {
            return vec![true; self.network.graph.edge_count()];
        }
        self.covered.by(self.network, |index| self.lock(index) != Some(Lock::Out))
    }

    /// The most profit that each group can get.
    pub(crate) fn possible(&self, reachable: &[bool]) -> Vec<Decimal> {
        if reachable.contains(&false) {
            self.groups.profit_of(|item| reachable[item])
        } else {
            self.totals.clone()
        }
    }

    pub(crate) fn check_reachable(&self, Reach { items: reachable, possible }: &Reach) -> Result<(), Error> {
        let short: Vec<_> = self.short(possible).collect();
        let Some((&group, others)) = short.split_first() else { return Ok(()) };

        let (name, quota, possible) = (self.groups.names.get(group), &self.quotas[group], &possible[group]);
        let mut reason = format!("group {name:?} asks for {quota}, but only {possible} is possible");
        reason.extend(self.unreached_items(group, reachable, possible));
        reason.extend(self.blame_of_locks(group));
        if !others.is_empty() {
            let names = some_names(others.iter().map(|&group| self.groups.names.get(group)));
            reason += &format!(
                "; {} out of reach too: {names}",
                counted(others.len(), "more quota is", "more quotas are")
            );
        }
        Err(Error::Infeasible { reason })
    }

    /// Names the largest items that the group cannot get, if there are any.
    fn unreached_items(&self, group: usize, reachable: &[bool], possible: &Decimal) -> Option<String> {
        let Self { network, groups, .. } = self;
        let mut profits = BTreeMap::<usize, Decimal>::new();
        for membership in groups.memberships(|item| !reachable[item]).filter(|&m| groups.group_of(m) == group)
        {
            let profit = profits.entry(groups.item_of(membership)).or_default();
            *profit = &*profit + &groups.profits.get(membership);
        }
        let mut lost: Vec<_> = profits.iter().filter(|(_, profit)| !profit.is_zero()).collect();
        lost.sort_by_key(|&(_, profit)| Reverse(profit));
        let largest = lost.get(..lost.len().clamp(1, MAX_NAMED_ITEMS))?.iter();

        let share = percent(possible.ratio(&self.totals[group])?);
        let number = count(lost.len());
        let cause = match self.covered {
            Covered::Vertices => {
                let names = some_names(largest.map(|&(&vertex, _)| network.names.get(vertex)));
                let edge = if self.locks.is_some() { "edge that is allowed" } else { "edge" };
                return Some(format!(", because vertices such as {names} have no {edge}"));
            }
            Covered::Edges => format!("both ends are locked out for {number} of its edges"),
            Covered::Items if self.locks.is_some() => {
                format!("no allowed site reaches {number} of its items")
            }
            Covered::Items => format!("no site reaches {number} of its items"),
        };
        let named = |&(&item, profit): &(&usize, &Decimal)| {
            format!("{} with {profit}", item_name(network, self.covered, item))
        };
        let which = if lost.len() > MAX_NAMED_ITEMS { "the largest: " } else { "" };
        Some(format!(
            ", {share} of its total: {cause} ({which}{})",
            largest.map(named).collect::<Vec<_>>().join(", ")
        ))
    }

    /// Says whether the group's quota could be met with nothing locked out, if anything is.
    fn blame_of_locks(&self, group: usize) -> Option<String> {
        self.locks.filter(|locks| locks.contains(&Some(Lock::Out)))?;
        let possible = &self.possible(&self.covered.by(self.network, |_| true))[group];
        Some(if *possible < self.quotas[group] {
            format!("; the locks are not the cause, as only {possible} is possible without them")
        } else {
            format!("; the locks are the cause, as {possible} is possible without them")
        })
    }
}
