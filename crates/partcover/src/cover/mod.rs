//! Every cover as one shape, in exact decimals: choose things that have costs, to cover items that earn
//! groups profits.

mod alternatives;
mod barrier;
mod budget;
mod engine;
mod equivalent;
mod groups;
mod locked_edges;
mod reach;
mod scaling;
mod solve;
mod solvers;
mod ties;
mod timing;

use std::collections::HashMap;

use partcover_graph::{Decimal, Lock, Network, Quota, Quotas};

pub(crate) use alternatives::Request;
pub(crate) use budget::Budgeted;
pub(crate) use groups::Groups;
use reach::Reach;
pub(crate) use scaling::Scaling;
pub(crate) use solve::Cover;

use crate::column::Column;
use crate::description::{Chosen, Covered, Rules};
use crate::text::{chosen_name, item_name};
use crate::{Error, GroupResult, Problem};

/// A cover problem on a network, with defaults filled in and quotas resolved.
#[derive(Clone)]
pub(crate) struct Covering<'a> {
    pub(crate) network: &'a Network,
    pub(crate) problem: Problem,
    pub(crate) chosen: Chosen,
    pub(crate) covered: Covered,
    pub(crate) disjoint: bool,
    pub(crate) costs: Column<'a>,
    /// `None` when nothing is locked.
    pub(crate) locks: Option<&'a [Option<Lock>]>,
    pub(crate) groups: Groups<'a>,
    pub(crate) totals: Vec<Decimal>,
    pub(crate) quotas: Vec<Decimal>,
}

impl<'a> Covering<'a> {
    /// With the network's own quotas.
    pub(crate) fn new(network: &'a Network, problem: Problem) -> Result<Self, Error> {
        Self::with_quotas(network, problem, &network.quotas)
    }

    pub(crate) fn with_quotas(
        network: &'a Network,
        problem: Problem,
        quotas: &Quotas,
    ) -> Result<Self, Error> {
        let description = problem.description();
        let (covered, disjoint) = match description.rules {
            Rules::Quotas { covered, disjoint } => (covered, disjoint),
            Rules::Degrees(_) => return Err(Error::Unsupported("a matching has no quotas")),
        };
        description.check(network)?;
        let (count, costs) = description.chosen.costs(network);
        let groups = Groups::new(network, covered);
        let mut covering = Self {
            network,
            problem,
            chosen: description.chosen,
            covered,
            disjoint,
            costs: Column::new(count, costs),
            locks: description.chosen.locks(network),
            totals: groups.profit_of(|_| true),
            groups,
            quotas: Vec::new(),
        };
        covering.check_signs()?;
        covering.set_quotas(quotas)?;
        Ok(covering)
    }

    fn check_signs(&self) -> Result<(), Error> {
        let Self { network, costs, groups, .. } = self;
        let negative = |column: &Column| column.given()?.first_negative().map(|at| (at, column.get(at)));
        if let Some((index, value)) = negative(costs) {
            return Err(Error::Negative {
                what: "cost",
                of: chosen_name(network, self.chosen, index),
                value,
            });
        }
        // Pooling reads the items' own profits, even where their memberships have others.
        let (item_count, own_profits, _) = self.covered.columns(network);
        let own = network.memberships.as_ref().and_then(|_| negative(&Column::new(item_count, own_profits)));
        match own.or_else(|| negative(&groups.profits).map(|(at, value)| (groups.item_of(at), value))) {
            Some((item, value)) => {
                Err(Error::Negative { what: "profit", of: item_name(network, self.covered, item), value })
            }
            None => Ok(()),
        }
    }

    pub(crate) fn set_quotas(&mut self, quotas: &Quotas) -> Result<(), Error> {
        let by_default = |total: &Decimal| match &quotas.every {
            Some(quota) => quota.of(total),
            None if quotas.is_empty() => total.clone(),
            None => Decimal::default(),
        };
        self.quotas = self.totals.iter().map(by_default).collect();
        if quotas.named.is_empty() {
            return Ok(());
        }
        let groups: HashMap<&str, usize> = self.groups.names.iter().zip(0..).collect();
        for (name, quota) in &quotas.named {
            let &group =
                groups.get(name.as_str()).ok_or_else(|| Error::UnknownGroup { name: name.clone() })?;
            self.quotas[group] = quota.of(&self.totals[group]);
        }
        Ok(())
    }

    /// The same problem with one group, which needs what all groups need together at this quota for each.
    pub(crate) fn pooled(&self, quota: &Quota, reach: &Reach) -> Self {
        let groups = self.groups.pooled(self.network, self.covered);
        let totals = groups.profit_of(|_| true);
        let asked = match quota.percent() {
            Some(_) => quota.of(&totals[0]),
            None => self.quotas.iter().fold(Decimal::default(), |sum, quota| &sum + quota),
        };
        // Where items count in several groups, every quota can be met though the pooled one cannot.
        let quotas = vec![asked.min(groups.profit_of(|item| reach.items[item]).remove(0))];
        Self { costs: self.costs.clone(), groups, totals, quotas, ..*self }
    }

    pub(crate) fn lock(&self, index: usize) -> Option<Lock> {
        self.locks.and_then(|locks| locks[index])
    }

    /// `chosen` holds distinct indices of the vertices, sites or edges.
    pub(crate) fn cost_of(&self, chosen: &[u32]) -> Decimal {
        self.costs.sum(chosen.iter().map(|&index| index as usize))
    }

    /// The profit that each group gets from `chosen`.
    pub(crate) fn coverage_of(&self, chosen: &[u32]) -> Vec<Decimal> {
        let is_chosen = self.marks(chosen);
        let is_covered = self.covered.by(self.network, |index| is_chosen[index]);
        self.groups.profit_of(|item| is_covered[item])
    }

    /// For each thing that could be chosen, whether it is.
    pub(crate) fn marks(&self, chosen: &[u32]) -> Vec<bool> {
        let mut is_chosen = vec![false; self.costs.len()];
        chosen.iter().for_each(|&index| is_chosen[index as usize] = true);
        is_chosen
    }

    /// The groups for which `covered` is not enough.
    pub(crate) fn short(&self, covered: &[Decimal]) -> impl Iterator<Item = usize> {
        (0..covered.len()).filter(|&group| covered[group] < self.quotas[group])
    }

    pub(crate) fn is_met_by(&self, covered: &[Decimal]) -> bool {
        self.short(covered).next().is_none()
    }

    pub(crate) fn group_results(
        &self,
        covered: Vec<Decimal>,
        prices: impl Iterator<Item = f64>,
    ) -> Vec<GroupResult> {
        let result = |(group, (covered, price))| GroupResult {
            name: self.groups.names.get(group).to_owned(),
            quota: self.quotas[group].clone(),
            covered,
            total: self.totals[group].clone(),
            price,
        };
        covered.into_iter().zip(prices).enumerate().map(result).collect()
    }
}
