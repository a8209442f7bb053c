//! The inequalities that cliques and knapsacks give, derived in integers. A certificate states no coefficient.

use std::collections::BTreeSet;

use partcover_graph::{GroupId, ItemId, SiteId};

use super::Fault;
use super::residual::Residual;
use crate::certificate::Column;

/// Σ coefficient · column ≥ right. The columns are in strictly ascending order, and no coefficient is 0.
#[derive(Clone, Debug, Default)]
pub(super) struct Inequality {
    pub(super) terms: Vec<(Column, i64)>,
    pub(super) right: i64,
}

impl Inequality {
    /// Adds up the terms of each column.
    pub(super) fn new(terms: impl IntoIterator<Item = (Column, i128)>, right: i128) -> Result<Self, Fault> {
        let mut given: Vec<_> = terms.into_iter().collect();
        given.sort_by_key(|term| term.0);
        let narrowed = |number: i128| i64::try_from(number).map_err(|_| Fault::Overflow);
        let mut terms = Vec::with_capacity(given.len());
        for run in given.chunk_by(|one, other| one.0 == other.0) {
            let sum = narrowed(run.iter().map(|term| term.1).sum())?;
            terms.extend((sum != 0).then_some((run[0].0, sum)));
        }
        Ok(Self { terms, right: narrowed(right)? })
    }

    pub(super) fn wide_terms(&self) -> impl Iterator<Item = (Column, i128)> + Clone {
        self.terms.iter().map(|&(column, coefficient)| (column, coefficient.into()))
    }
}

pub(super) fn chosen(site: usize) -> Column {
    Column::Chosen(SiteId::new(site as u32))
}

/// The column z of an item, unless it is required.
pub(super) fn uncovered(residual: &Residual, item: usize) -> Option<Column> {
    (!residual.is_required[item]).then_some(Column::Uncovered(ItemId::new(item as u32)))
}

pub(super) fn present(residual: &Residual, item: ItemId) -> Result<usize, Fault> {
    let is_there = residual.is_gone.get(item.index()) == Some(&false);
    if is_there { Ok(item.index()) } else { Err(Fault::UnknownItem { item }) }
}

/// See [`Clique`](crate::Clique).
pub(super) fn clique(residual: &Residual, items: &[ItemId], slope: u32) -> Result<Inequality, Fault> {
    let mut pairs = BTreeSet::new();
    for &item in items {
        let mut sites = residual.sites(present(residual, item)?);
        if let (Some(one), Some(other), None) = (sites.next(), sites.next(), sites.next()) {
            pairs.insert([one, other]);
        }
    }
    let sites: BTreeSet<usize> = pairs.iter().flatten().copied().collect();
    let (count, slope) = (sites.len() as i128, i128::from(slope));
    if pairs.len() != items.len() || 2 * pairs.len() as i128 + count != count * count || slope > count {
        return Err(Fault::NotAClique { items: items.to_vec() });
    }
    let missed = items.iter().filter_map(|item| uncovered(residual, item.index())).map(|column| (column, 1));
    let terms = sites.into_iter().map(|site| (chosen(site), slope)).chain(missed);
    Inequality::new(terms, slope * count - slope * (slope + 1) / 2)
}

/// The profits of some items in a group, and how much of them a cover must get: all that exceeds the budget. With
/// `takes_required`, a required item of any group counts with one more than the budget.
pub(super) fn profits_in_group(
    residual: &Residual,
    group: GroupId,
    items: &[ItemId],
    takes_required: bool,
) -> Result<(Vec<u64>, u64), Fault> {
    let budget = residual.budgets.get(group.index()).copied().flatten();
    let mut profits = Vec::with_capacity(items.len());
    for (position, &item) in items.iter().enumerate() {
        let index = present(residual, item)?;
        if position > 0 && items[position - 1] >= item {
            return Err(Fault::UnorderedItem { item });
        }
        let profit = match takes_required && residual.is_required[index] {
            true => budget.map(|budget| budget + 1),
            false => residual.shares(index).find(|share| share.0 == group.index()).map(|share| share.1),
        };
        profits.push(profit.ok_or(Fault::ForeignItem { item })?);
    }
    let total =
        profits.iter().try_fold(0u64, |sum, &profit| sum.checked_add(profit)).ok_or(Fault::Overflow)?;
    Ok((profits, total.saturating_sub(budget.unwrap_or(total))))
}

/// Σ min(a, r) y ≥ r for some items of a group, divided by `unit` and rounded up; no terms if r is not positive.
pub(super) fn knapsack_cover(
    residual: &Residual,
    group: GroupId,
    items: &[ItemId],
    unit: u64,
) -> Result<Inequality, Fault> {
    if unit == 0 {
        return Err(Fault::ZeroStep);
    }
    let (profits, needed) = profits_in_group(residual, group, items, false)?;
    let shares =
        |(item, profit): (&ItemId, u64)| residual.sites(item.index()).map(move |site| (site, profit));
    let mut at_sites: Vec<_> = items.iter().zip(profits).flat_map(shares).collect();
    at_sites.sort_unstable_by_key(|share| share.0);
    let term = |shares: &[(usize, u64)]| {
        let profit = shares.iter().map(|share| share.1).sum::<u64>().min(needed);
        (profit > 0).then(|| (chosen(shares[0].0), profit.div_ceil(unit) as i64))
    };
    let terms = at_sites.chunk_by(|one, other| one.0 == other.0).filter_map(term).collect();
    Ok(Inequality { terms, right: needed.div_ceil(unit) as i64 })
}

/// Mixed-integer rounding by `step`, with some columns written as 1 − x first.
pub(super) struct Rounding {
    pub(super) step: i128,
    /// The right-hand side with those columns complemented.
    pub(super) right: i128,
    /// The number from 1 to `step` that is congruent to it.
    pub(super) last_step: i128,
    /// Each column, whether it is complemented, and its coefficient in that form.
    pub(super) terms: Vec<(Column, bool, i128)>,
}

impl Rounding {
    pub(super) fn new(row: &Inequality, complemented: &[SiteId], step: u64) -> Result<Self, Fault> {
        if step == 0 {
            return Err(Fault::ZeroStep);
        }
        let (step, mut right) = (i128::from(step), i128::from(row.right));
        let term = |(column, coefficient): (Column, i128)| match column {
            Column::Chosen(site) if complemented.binary_search(&site).is_ok() => {
                right -= coefficient;
                (column, true, -coefficient)
            }
            Column::Chosen(_) | Column::Uncovered(_) | Column::Product(_) => (column, false, coefficient),
        };
        let terms = row.wide_terms().map(term).collect();
        Ok(Self { step, right, last_step: (right - 1).rem_euclid(step) + 1, terms })
    }

    /// The function F.
    pub(super) fn of(&self, number: i128) -> i128 {
        if (0..self.step).contains(&number) {
            return number.min(self.last_step);
        }
        number.div_euclid(self.step) * self.last_step + self.last_step.min(number.rem_euclid(self.step))
    }

    pub(super) fn row(&self) -> Result<Inequality, Fault> {
        let rounded = self
            .terms
            .iter()
            .map(|&(column, is_complemented, size)| (column, is_complemented, self.of(size)));
        let right =
            self.of(self.right) - rounded.clone().filter(|term| term.1).map(|term| term.2).sum::<i128>();
        Inequality::new(
            rounded.map(|(column, flips, size)| (column, if flips { -size } else { size })),
            right,
        )
    }
}
