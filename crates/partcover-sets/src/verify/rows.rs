//! Adds up the rows of a certificate, each times its multiplier, and reads a bound off the sum.

use std::collections::BTreeSet;

use partcover_graph::ItemId;

use super::Fault;
use super::residual::Residual;
use crate::certificate::{FRACTION_BITS, Fixed};
use crate::{Clique, Knapsack, Multiplier, Rows};

/// No cover of the residual problem costs less.
pub(super) fn bound(residual: &Residual, all_rows: &[Rows]) -> Result<u64, Fault> {
    let mut sum = RowSum {
        residual,
        gained: 0,
        prices: vec![0; residual.budgets.len()],
        site_loads: vec![0; residual.costs.len()],
        item_loads: vec![0; residual.is_gone.len()],
    };
    for rows in all_rows {
        match rows {
            Rows::Budgets(multipliers) => sum.add_budgets(multipliers)?,
            Rows::Items(multipliers) => sum.add_items(multipliers)?,
            Rows::Cliques(rows) => rows.iter().try_for_each(|row| sum.add_clique(row))?,
            Rows::Knapsacks(rows) => rows.iter().try_for_each(|row| sum.add_knapsack(row))?,
        }
    }
    let whole = sum.bound()?.div_ceil(1 << FRACTION_BITS) as u64;
    whole.checked_next_multiple_of(cost_divisor(residual)).ok_or(Fault::Overflow)
}

/// The rows so far as one inequality.
struct RowSum<'a> {
    residual: &'a Residual,
    /// The right-hand side, without the budget rows.
    gained: Fixed,
    /// The multiplier of each group's budget row.
    prices: Vec<Fixed>,
    /// The coefficient of each y.
    site_loads: Vec<Fixed>,
    /// The coefficient of each z, without the budget rows.
    item_loads: Vec<Fixed>,
}

impl RowSum<'_> {
    fn add_budgets(&mut self, multipliers: &[Multiplier]) -> Result<(), Fault> {
        check_length("groups", multipliers.len(), self.prices.len())?;
        self.prices.iter_mut().zip(multipliers).try_for_each(|(price, &more)| add(price, fixed(more)?))
    }

    fn add_items(&mut self, multipliers: &[Multiplier]) -> Result<(), Fault> {
        check_length("items", multipliers.len(), self.item_loads.len())?;
        for (item, &multiplier) in multipliers.iter().enumerate() {
            let amount = fixed(multiplier)?;
            if amount > 0 && !self.residual.is_gone[item] {
                add(&mut self.gained, amount)?;
                add(&mut self.item_loads[item], amount)?;
                self.residual.sites(item).try_for_each(|site| add(&mut self.site_loads[site], amount))?;
            }
        }
        Ok(())
    }

    fn add_clique(&mut self, &Clique { ref items, slope, multiplier }: &Clique) -> Result<(), Fault> {
        let mut pairs = BTreeSet::new();
        for &item in items {
            let mut sites = self.residual.sites(self.index(item)?);
            if let (Some(one), Some(other), None) = (sites.next(), sites.next(), sites.next()) {
                pairs.insert([one, other]);
            }
        }
        let sites: BTreeSet<usize> = pairs.iter().flatten().copied().collect();
        let (count, slope) = (sites.len() as u64, u64::from(slope));
        if pairs.len() != items.len() || 2 * pairs.len() as u64 + count != count * count || slope > count {
            return Err(Fault::NotAClique { items: items.clone() });
        }
        let amount = fixed(multiplier)?;
        add(&mut self.gained, times(amount, slope * count - slope * (slope + 1) / 2)?)?;
        items.iter().try_for_each(|item| add(&mut self.item_loads[item.index()], amount))?;
        sites.iter().try_for_each(|&site| add(&mut self.site_loads[site], times(amount, slope)?))
    }

    fn add_knapsack(&mut self, row: &Knapsack) -> Result<(), Fault> {
        let &Knapsack { group, ref items, step, multiplier } = row;
        let amount = fixed(multiplier)?;
        if step == 0 {
            return Err(Fault::ZeroStep);
        }
        let (mut at_sites, mut total) = (Vec::new(), 0);
        for (position, &item) in items.iter().enumerate() {
            let index = self.index(item)?;
            if position > 0 && items[position - 1] >= item {
                return Err(Fault::UnorderedItem { item });
            }
            let share = self.residual.shares(index).find(|share| share.0 == group.index());
            let (_, profit) = share.ok_or(Fault::ForeignItem { item })?;
            total += profit;
            at_sites.extend(self.residual.sites(index).map(|site| (site, profit)));
        }
        let budget = self.residual.budgets.get(group.index()).copied().flatten();
        let Some(needed) = budget.filter(|&budget| total > budget).map(|budget| total - budget) else {
            return Ok(());
        };
        let last_step = (needed - 1) % step + 1;
        let rounded = |profit: u64| profit / step * last_step + last_step.min(profit % step);
        at_sites.sort_unstable();
        for shares in at_sites.chunk_by(|one, other| one.0 == other.0) {
            let profit = shares.iter().map(|share| share.1).sum::<u64>().min(needed);
            add(&mut self.site_loads[shares[0].0], times(amount, rounded(profit))?)?;
        }
        add(&mut self.gained, times(amount, rounded(needed))?)
    }

    /// The least cost of any y and z from 0 to 1 that satisfy the sum, as far as the sum shows it.
    fn bound(self) -> Result<Fixed, Fault> {
        let residual = self.residual;
        let mut lost = 0;
        for (&price, budget) in self.prices.iter().zip(&residual.budgets) {
            add(&mut lost, times(price, budget.unwrap_or(0))?)?;
        }
        for (load, cost) in self.site_loads.iter().zip(&residual.costs) {
            add(&mut lost, load.saturating_sub(Fixed::from(cost.unwrap_or(0)) << FRACTION_BITS))?;
        }
        for (item, &load) in
            self.item_loads.iter().enumerate().filter(|&(item, _)| !residual.is_required[item])
        {
            let price = |(group, profit): (usize, u64)| self.prices[group].saturating_mul(profit.into());
            add(&mut lost, residual.shares(item).map(price).fold(load, Fixed::saturating_sub))?;
        }
        let bound = self.gained.saturating_sub(lost);
        if bound >> 127 == 0 { Ok(bound) } else { Err(Fault::Overflow) }
    }

    fn index(&self, item: ItemId) -> Result<usize, Fault> {
        let is_there = self.residual.is_gone.get(item.index()) == Some(&false);
        if is_there { Ok(item.index()) } else { Err(Fault::UnknownItem { item }) }
    }
}

/// The greatest common divisor of the costs of the sites that a cheapest cover may have use for.
fn cost_divisor(residual: &Residual) -> u64 {
    let items = (0..residual.is_gone.len()).filter(|&item| residual.matters(item));
    let mut divisor = 0;
    for mut cost in items.flat_map(|item| residual.sites(item)).filter_map(|site| residual.costs[site]) {
        while cost != 0 {
            (divisor, cost) = (cost, divisor % cost);
        }
        if divisor == 1 {
            break;
        }
    }
    divisor.max(1)
}

#[inline]
fn fixed(multiplier: Multiplier) -> Result<Fixed, Fault> {
    multiplier.fixed().ok_or(Fault::BadMultiplier)
}

#[inline]
fn add(sum: &mut Fixed, amount: Fixed) -> Result<(), Fault> {
    *sum = sum.checked_add(amount).ok_or(Fault::Overflow)?;
    Ok(())
}

#[inline]
fn times(amount: Fixed, factor: u64) -> Result<Fixed, Fault> {
    amount.checked_mul(factor.into()).ok_or(Fault::Overflow)
}

fn check_length(what: &'static str, found: usize, expected: usize) -> Result<(), Fault> {
    if found == expected { Ok(()) } else { Err(Fault::WrongLength { what, found, expected }) }
}
