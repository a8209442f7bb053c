//! A cover problem as the verifier reads it from the network, in exact decimals.

use std::collections::HashMap;

use partcover_graph::{Amounts, Decimal, GroupId, Labels, Lock, Memberships, Network, Quota, Unit};

use super::exact::{Amount, Sum};
use crate::claim::StatedGroup;
use crate::description::{Chosen, Covered, items};
use crate::text::{chosen_name, item_name, vertex_name};
use crate::{Budget, Error};

/// Things to choose, the items that they cover, and what those earn each group.
pub(super) struct Cover<'a> {
    pub(super) network: &'a Network,
    pub(super) chosen: Chosen,
    pub(super) covered: Covered,
    pub(super) disjoint: bool,
    pub(super) choice_count: usize,
    pub(super) item_count: usize,
    costs: Option<&'a Amounts>,
    pub(super) item_profits: Option<&'a Amounts>,
    /// Without a list of them, item k has membership k and no other.
    pub(super) memberships: Option<&'a Memberships>,
    /// The group of each membership. Without labels there is one group.
    labels: Option<&'a Labels>,
    /// Empty without a column of them.
    pub(super) locks: &'a [Option<Lock>],
    pub(super) totals: Vec<Decimal>,
    pub(super) quotas: Vec<Decimal>,
}

/// What covering an item earns one group.
pub(super) struct Membership {
    pub(super) item: usize,
    pub(super) group: GroupId,
    pub(super) profit: Amount,
}

impl<'a> Cover<'a> {
    /// Of a network that the problem's description has accepted.
    pub(super) fn new(
        network: &'a Network,
        chosen: Chosen,
        covered: Covered,
        disjoint: bool,
    ) -> Result<Self, Error> {
        let Network { graph, edges, vertices, .. } = network;
        let (choice_count, costs, locks) = match chosen {
            Chosen::Vertices | Chosen::Sites => (graph.vertex_count(), &vertices.cost, &vertices.lock),
            Chosen::Edges => (graph.edge_count(), &edges.cost, &edges.lock),
        };
        let (item_count, profits, labels) = match covered {
            Covered::Edges => (graph.edge_count(), &edges.profit, &edges.group),
            Covered::Vertices => (graph.vertex_count(), &vertices.profit, &vertices.group),
            Covered::Items => {
                let items = items(network);
                (items.names.len(), &items.profit, &items.group)
            }
        };
        let memberships = network.memberships.as_ref();
        let mut cover = Self {
            network,
            chosen,
            covered,
            disjoint,
            choice_count,
            item_count,
            costs: costs.as_ref(),
            item_profits: profits.as_ref(),
            memberships,
            labels: memberships.map(|memberships| &memberships.labels).or(labels.as_ref()),
            locks: locks.as_deref().unwrap_or_default(),
            totals: Vec::new(),
            quotas: Vec::new(),
        };
        cover.check_signs()?;
        cover.totals = cover.profits_of(|_| true);
        cover.quotas = cover.resolved_quotas()?;
        Ok(cover)
    }

    /// Under a budget, quotas are floors, and there are none by default.
    pub(super) fn under(mut self, budget: Option<&Budget>) -> Self {
        if budget.is_some() && self.network.quotas.is_empty() {
            self.quotas.fill(Decimal::default());
        }
        self
    }

    pub(super) fn lock(&self, index: usize) -> Option<Lock> {
        self.locks.get(index).copied().flatten()
    }

    /// What the locks leave to choose: all that is not locked out, and among disjoint edges no free one that touches
    /// one that is locked in.
    pub(super) fn allowed(&self) -> Vec<bool> {
        let ends = |edge: usize| self.network.graph.all_ends()[edge].map(|end| end.index());
        let mut is_taken = vec![false; self.network.graph.vertex_count()];
        for edge in (0..self.locks.len()).filter(|&edge| self.disjoint && self.lock(edge) == Some(Lock::In)) {
            ends(edge).into_iter().for_each(|end| is_taken[end] = true);
        }
        let is_allowed = |index| match self.lock(index) {
            Some(lock) => lock == Lock::In,
            None => !self.disjoint || ends(index).iter().all(|&end| !is_taken[end]),
        };
        (0..self.choice_count).map(is_allowed).collect()
    }

    pub(super) fn cost(&self, index: usize) -> Amount {
        Amount::at(self.costs, index)
    }

    pub(super) fn cost_of(&self, is_chosen: &[bool]) -> Decimal {
        Sum::of((0..self.choice_count).filter(|&index| is_chosen[index]).map(|index| self.cost(index)))
    }

    pub(super) fn memberships(&self) -> impl Iterator<Item = Membership> {
        (0..self.memberships.map_or(self.item_count, |listed| listed.items.len())).map(|index| {
            let item = self.memberships.map_or(index, |listed| listed.items[index].index());
            let profit = match self.memberships.and_then(|listed| listed.profit.as_ref()) {
                Some(own) => Amount::at(Some(own), index),
                None => Amount::at(self.item_profits, item),
            };
            let group = self.labels.map_or(GroupId::new(0), |labels| labels.groups[index]);
            Membership { item, group, profit }
        })
    }

    pub(super) fn group_name(&self, group: usize) -> &'a str {
        self.labels.map_or("all", |labels| labels.names.get(group))
    }

    fn group_count(&self) -> usize {
        self.labels.map_or(1, |labels| labels.names.len())
    }

    fn groups_by_name(&self) -> HashMap<&'a str, usize> {
        (0..self.group_count()).map(|group| (self.group_name(group), group)).collect()
    }

    fn check_signs(&self) -> Result<(), Error> {
        if let Some(index) = (0..self.choice_count).find(|&index| self.cost(index).is_negative()) {
            let of = chosen_name(self.network, self.chosen, index);
            return Err(Error::Negative { what: "cost", of, value: self.cost(index).decimal() });
        }
        if let Some(Membership { item, profit, .. }) = self.memberships().find(|m| m.profit.is_negative()) {
            let of = item_name(self.network, self.covered, item);
            return Err(Error::Negative { what: "profit", of, value: profit.decimal() });
        }
        Ok(())
    }

    /// With no quota at all, every group needs its total. Once any is given, a group without one needs nothing.
    fn resolved_quotas(&self) -> Result<Vec<Decimal>, Error> {
        let given = &self.network.quotas;
        if given.every.is_none() && given.named.is_empty() {
            return Ok(self.totals.clone());
        }
        let mut stated: Vec<Option<&Quota>> = vec![given.every.as_ref(); self.group_count()];
        if !given.named.is_empty() {
            let groups = self.groups_by_name();
            for (name, quota) in &given.named {
                let group =
                    groups.get(name.as_str()).ok_or_else(|| Error::UnknownGroup { name: name.clone() })?;
                stated[*group] = Some(quota);
            }
        }
        let hundredth = Decimal::from_units(1, Unit(-2));
        let resolve = |(quota, total): (Option<&Quota>, &Decimal)| match quota.and_then(Quota::percent) {
            Some(percent) => &(percent * &hundredth) * total,
            None => quota.and_then(Quota::amount).cloned().unwrap_or_default(),
        };
        Ok(stated.into_iter().zip(&self.totals).map(resolve).collect())
    }

    fn profits_of(&self, has_item: impl Fn(usize) -> bool) -> Vec<Decimal> {
        let mut sums = vec![Sum::default(); self.group_count()];
        for Membership { group, profit, .. } in self.memberships().filter(|m| has_item(m.item)) {
            sums[group.index()].add(profit);
        }
        sums.iter().map(Sum::total).collect()
    }

    /// The profit that a choice earns each group.
    pub(super) fn earned_by(&self, is_chosen: &[bool]) -> Vec<Decimal> {
        let is_covered = self.covered_by(is_chosen);
        self.profits_of(|item| is_covered[item])
    }

    /// For each item, whether a choice covers it.
    pub(super) fn covered_by(&self, is_chosen: &[bool]) -> Vec<bool> {
        let ends = self.network.graph.all_ends();
        let mut is_covered = vec![false; self.item_count];
        match self.covered {
            Covered::Edges => {
                for (is_covered, ends) in is_covered.iter_mut().zip(ends) {
                    *is_covered = ends.iter().any(|end| is_chosen[end.index()]);
                }
            }
            Covered::Vertices => {
                for (ends, &is_chosen) in ends.iter().zip(is_chosen) {
                    ends.iter().for_each(|end| is_covered[end.index()] |= is_chosen);
                }
            }
            Covered::Items => {
                for (item, sites) in items(self.network).sets.items() {
                    is_covered[item.index()] = sites.iter().any(|site| is_chosen[site.index()]);
                }
            }
        }
        is_covered
    }

    /// Checks a choice against the rules and the answer's table of groups. Returns the names of the groups that
    /// are short, which only a relaxed answer may have.
    pub(super) fn check(
        &self,
        is_chosen: &[bool],
        table: &[StatedGroup],
        is_relaxed: bool,
    ) -> Result<Vec<String>, Error> {
        self.check_locks(is_chosen)?;
        if let Some(vertex) = self.shared_vertex(is_chosen) {
            return Err(Error::fault(format!(
                "its edges are not disjoint at {}",
                vertex_name(self.network, vertex)
            )));
        }
        let earned = self.earned_by(is_chosen);
        self.check_table(&earned, table)?;
        let short: Vec<_> = (0..earned.len()).filter(|&group| earned[group] < self.quotas[group]).collect();
        if let Some(&group) = short.first() {
            let (name, earned, quota) = (self.group_name(group), &earned[group], &self.quotas[group]);
            require!(is_relaxed, "group {name:?} gets {earned} of its quota {quota}");
        }
        Ok(short.into_iter().map(|group| self.group_name(group).to_owned()).collect())
    }

    fn check_locks(&self, is_chosen: &[bool]) -> Result<(), Error> {
        let name = |index| chosen_name(self.network, self.chosen, index);
        for (index, (&lock, &is_chosen)) in self.locks.iter().zip(is_chosen).enumerate() {
            require!(is_chosen || lock != Some(Lock::In), "{} is locked in, but not chosen", name(index));
            require!(!is_chosen || lock != Some(Lock::Out), "{} is locked out, but chosen", name(index));
        }
        Ok(())
    }

    /// Where the edges must be disjoint, the first vertex that a choice uses twice.
    pub(super) fn shared_vertex(&self, is_chosen: &[bool]) -> Option<usize> {
        let graph = self.disjoint.then_some(&self.network.graph)?;
        let mut is_used = vec![false; graph.vertex_count()];
        let ends = graph.edges().filter(|(edge, _)| is_chosen[edge.index()]).flat_map(|(_, ends)| ends);
        ends.map(|end| end.index()).find(|&end| std::mem::replace(&mut is_used[end], true))
    }

    fn check_table(&self, earned: &[Decimal], table: &[StatedGroup]) -> Result<(), Error> {
        let groups = self.groups_by_name();
        let hint = "; give verify the input options of the run";
        for row in table {
            let name = &*row.group.0;
            let unknown = || Error::fault(format!("the input has no group {name:?}{hint}"));
            let &group = groups.get(name).ok_or_else(unknown)?;
            for (what, claimed, real, hint) in [
                ("total", &*row.total.0, &self.totals[group], hint),
                ("quota", &*row.quota.0, &self.quotas[group], hint),
                ("covered profit", &*row.covered.0, &earned[group], ""),
            ] {
                require!(
                    claimed == real,
                    "the {what} of group {name:?} is really {real}, not {claimed}{hint}"
                );
            }
        }
        Ok(())
    }
}
