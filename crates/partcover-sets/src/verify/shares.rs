//! Adds up the rows of a certificate, each times its multiplier, and reads a bound for each part off the sum.

use super::residual::Residual;
use super::rows::{self, Inequality, Rounding};
use super::{Fault, block};
use crate::certificate::{Column, FRACTION_BITS, Fixed};
use crate::{Multiplier, Rows};

/// No cover of each part of the residual problem costs less. The parts are numbered from 0, and have these `units`.
pub(super) fn of_parts(residual: &Residual, all_rows: &[Rows], units: &[u64]) -> Result<Vec<u64>, Fault> {
    let mut sum = RowSum {
        residual,
        gained: vec![0; units.len()],
        prices: vec![0; residual.budgets.len()],
        site_loads: vec![0; residual.costs.len()],
        item_loads: vec![0; residual.is_gone.len()],
    };
    for rows in all_rows {
        match rows {
            Rows::Budgets(multipliers) => sum.add_budgets(multipliers)?,
            Rows::Items(multipliers) => sum.add_items(multipliers)?,
            Rows::Cliques(cliques) => {
                for row in cliques {
                    sum.add(&rows::clique(residual, &row.items, row.slope)?, row.multiplier)?;
                }
            }
            Rows::Blocks(blocks) => {
                for (row, multiplier) in &blocks.0 {
                    sum.add(&block::derive(residual, row)?, *multiplier)?;
                }
            }
            Rows::Knapsacks(knapsacks) => {
                for row in knapsacks {
                    let cover = rows::knapsack_cover(residual, row.group, &row.items, 1)?;
                    sum.add(&Rounding::new(&cover, &[], row.step)?.row()?, row.multiplier)?;
                }
            }
        }
    }
    let rounded = |(bound, &unit): (Fixed, &u64)| match bound >> 127 {
        0 => (bound.div_ceil(1 << FRACTION_BITS) as u64).checked_next_multiple_of(unit),
        _ => None,
    };
    sum.bounds()?.into_iter().zip(units).map(rounded).collect::<Option<_>>().ok_or(Fault::Overflow)
}

/// The rows so far as one inequality for each part.
struct RowSum<'a> {
    residual: &'a Residual,
    /// The right-hand sides, without the budget rows.
    gained: Vec<Fixed>,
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
            if amount > 0
                && self.residual.matters(item)
                && let Some(part) = self.part_of_item(item)
            {
                add(&mut self.gained[part], amount)?;
                add(&mut self.item_loads[item], amount)?;
                self.residual.sites(item).try_for_each(|site| add(&mut self.site_loads[site], amount))?;
            }
        }
        Ok(())
    }

    /// Adds a clique, a knapsack or a block row. None has a negative coefficient.
    fn add(&mut self, row: &Inequality, multiplier: Multiplier) -> Result<(), Fault> {
        let amount = fixed(multiplier)?;
        let mut part = None;
        for &(column, coefficient) in &row.terms {
            let (own, load) = match column {
                Column::Chosen(site) => {
                    (Some(self.residual.part_of[site.index()] as usize), &mut self.site_loads[site.index()])
                }
                Column::Uncovered(item) | Column::Product(item) => {
                    (self.part_of_item(item.index()), &mut self.item_loads[item.index()])
                }
            };
            if own.is_none() || part.is_some_and(|part| own != Some(part)) {
                return Err(Fault::AcrossParts);
            }
            part = own;
            add(load, times(amount, coefficient.unsigned_abs())?)?;
        }
        match part {
            Some(part) => add(&mut self.gained[part], times(amount, row.right.max(0).unsigned_abs())?),
            None => Ok(()),
        }
    }

    /// For each part, the least cost of any y and z from 0 to 1 that satisfy its sum, as far as the sum shows it.
    fn bounds(self) -> Result<Vec<Fixed>, Fault> {
        let residual = self.residual;
        let mut lost = vec![0; self.gained.len()];
        for (site, (load, cost)) in self.site_loads.iter().zip(&residual.costs).enumerate() {
            if let Some(cost) = cost {
                let excess = load.saturating_sub(Fixed::from(*cost) << FRACTION_BITS);
                add(&mut lost[residual.part_of[site] as usize], excess)?;
            }
        }
        // A budget counts in the part of the items that can draw on it.
        let mut is_counted = vec![false; self.prices.len()];
        for (item, &load) in self.item_loads.iter().enumerate() {
            let is_optional = !residual.is_required[item] && !residual.is_gone[item];
            let Some(part) = is_optional.then(|| self.part_of_item(item)).flatten() else { continue };
            let mut excess = load;
            for (group, profit) in residual.claims(item) {
                excess = excess.saturating_sub(self.prices[group].saturating_mul(profit.into()));
                if !std::mem::replace(&mut is_counted[group], true) {
                    add(&mut lost[part], times(self.prices[group], residual.budgets[group].unwrap_or(0))?)?;
                }
            }
            add(&mut lost[part], excess)?;
        }
        Ok(self.gained.into_iter().zip(lost).map(|(gained, lost)| gained.saturating_sub(lost)).collect())
    }

    fn part_of_item(&self, item: usize) -> Option<usize> {
        match self.gained.len() {
            1 => Some(0),
            _ => self.residual.sites(item).next().map(|site| self.residual.part_of[site] as usize),
        }
    }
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
