//! From exact decimals to the integers that the cover solvers take, without ever making a bound false.
//!
//! Costs are rounded down and profits up, and a quota becomes the least whole number of units that meets
//! it. Every cover of the exact problem is then a cover of the integer one, at no higher cost, so a
//! bound on the integer problem holds for the exact one. That is so for any [`Scaling`], which is why a
//! certificate may bring its own.
//!
//! The argument is made for each group alone, and says nothing of which items a choice covers. So it holds as
//! well where groups overlap, where sites are locked, and where some items cannot be covered.

use partcover_graph::{Amounts, Decimal, Demands, Error, MAX_TOTAL, Rounding, Unit};

use super::Covering;
use crate::certificate::Units;
use crate::column::Column;

/// The units of an integer problem.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Scaling {
    pub(crate) cost: Unit,
    /// A higher cost counts as one of this unit.
    cost_cap: Option<Unit>,
    pub(crate) profit: Unit,
}

pub(crate) struct Integers {
    pub(crate) costs: Vec<u64>,
    pub(crate) demands: Demands,
}

impl Scaling {
    /// The finest units that the solvers' range allows.
    pub(crate) fn finest(covering: &Covering) -> Self {
        let [cost, profit] =
            [&covering.costs, &covering.groups.profits].map(|amounts| amounts.unit_within(MAX_TOTAL));
        Self { cost, cost_cap: None, profit }
    }

    /// A finer unit of cost, if capping the costs above that of a known cover makes room for one. No
    /// better cover pays such a cost, so the cap changes no optimum.
    pub(crate) fn refined(self, covering: &Covering, known_cost: &Decimal) -> Option<Self> {
        let mut powers = (covering.costs.exact_unit().0..=Amounts::MAX_EXPONENT).map(Unit);
        let cap = powers.find(|&power| Decimal::from_units(1, power) > *known_cost)?;
        let cost = capped(&covering.costs, cap).ok()?.unit_within(MAX_TOTAL);
        (cost < self.cost).then_some(Self { cost, cost_cap: Some(cap), ..self })
    }

    pub(crate) fn cost_of(self, units: u64) -> Decimal {
        Decimal::from_units(units.into(), self.cost)
    }

    pub(crate) fn apply(self, covering: &Covering) -> Result<Integers, Error> {
        let costs = match self.cost_cap {
            Some(cap) => capped(&covering.costs, cap)?.units(self.cost, Rounding::Down),
            None => covering.costs.units(self.cost, Rounding::Down),
        };
        let profits = covering.groups.profits.units(self.profit, Rounding::Up);
        let quotas = covering.quotas.iter().map(|quota| self.profit_units(quota, Rounding::Up)).collect();
        let mut demands = Demands::new(covering.groups.ids(), unsigned(profits), quotas)?;
        if covering.groups.profits.is_rounded_by(self.profit) {
            // A group that may lose nothing needs all of its rounded profit, which is more than its quota.
            let exact = covering.quotas.iter().zip(&covering.totals);
            let rounded = demands.quotas().iter().zip(demands.totals());
            let quotas = exact
                .zip(rounded)
                .map(|((quota, total), (&part, &all))| if quota == total { all } else { part });
            demands.set_quotas(quotas.collect())?;
        }
        Ok(Integers { costs: unsigned(costs), demands })
    }

    /// Integers of which every cover is a cover of the exact problem.
    pub(crate) fn apply_safely(self, covering: &Covering) -> Result<Integers, Error> {
        let mut integers = self.apply(covering)?;
        if covering.groups.profits.is_rounded_by(self.profit) {
            integers.demands.set_quotas(self.safe_quotas(covering, &integers.demands))?;
        }
        Ok(integers)
    }

    /// Quotas under which every integer cover is a cover of the exact problem: a group may lose no more
    /// rounded-up profit than it may lose exact profit.
    pub(crate) fn safe_quotas(self, covering: &Covering, demands: &Demands) -> Vec<u64> {
        let reachable = covering.reachable();
        let mut reach = vec![0u64; demands.group_count()];
        for membership in covering.groups.memberships(|item| reachable[item]) {
            reach[demands.groups()[membership].index()] += demands.profits()[membership];
        }
        let possible = covering.possible(&reachable);
        let safe = |((quota, possible), reach): ((&Decimal, Decimal), u64)| {
            let may_lose = self.profit_units(&(&possible - quota), Rounding::Down);
            if quota.is_zero() { 0 } else { reach.saturating_sub(may_lose) }
        };
        covering.quotas.iter().zip(possible).zip(reach).map(safe).collect()
    }

    fn profit_units(self, profit: &Decimal, rounding: Rounding) -> u64 {
        profit.units(self.profit, rounding).clamp(0, u64::MAX.into()) as u64
    }
}

impl From<Scaling> for Units {
    fn from(Scaling { cost, cost_cap, profit }: Scaling) -> Self {
        Self { cost, cost_cap, profit }
    }
}

fn capped(costs: &Column, cap: Unit) -> Result<Amounts, Error> {
    let mut capped = Amounts::new();
    for (index, caps) in costs.units(cap, Rounding::Down).into_iter().enumerate() {
        let (count, unit) = if caps > 0 { (1, cap) } else { costs.parts(index) };
        capped.push_units(count, unit)?;
    }
    Ok(capped)
}

/// [`Covering`] has refused negative amounts.
fn unsigned(amounts: Vec<i64>) -> Vec<u64> {
    amounts.into_iter().map(i64::cast_unsigned).collect()
}
