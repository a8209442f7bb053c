//! Derives each kind of row from the residual problem, in integers. A certificate states no coefficient.

use std::collections::BTreeSet;

use foldhash::HashMap;
use partcover_graph::{GroupId, ItemId, SiteId};

use super::Fault;
use super::parts::{Part, gcd};
use super::reductions::Replay;
use super::residual::Residual;
use crate::certificate::{Column, Row};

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
fn uncovered(residual: &Residual, item: usize) -> Option<Column> {
    (!residual.is_required[item]).then_some(Column::Uncovered(ItemId::new(item as u32)))
}

fn present(residual: &Residual, item: ItemId) -> Result<usize, Fault> {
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
    let (mut at_sites, mut total) = (Vec::new(), 0);
    for (position, &item) in items.iter().enumerate() {
        let index = present(residual, item)?;
        if position > 0 && items[position - 1] >= item {
            return Err(Fault::UnorderedItem { item });
        }
        let share = residual.shares(index).find(|share| share.0 == group.index());
        let (_, profit) = share.ok_or(Fault::ForeignItem { item })?;
        total += profit;
        at_sites.extend(residual.sites(index).map(|site| (site, profit)));
    }
    let budget = residual.budgets.get(group.index()).copied().flatten();
    let Some(needed) = budget.filter(|&budget| total > budget).map(|budget| total - budget) else {
        return Ok(Inequality::default());
    };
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

/// The optional items of a group, with their profits.
type Members = Vec<(usize, u64)>;

/// The rows of one search so far.
pub(super) struct Program<'a> {
    replay: &'a Replay,
    /// Of each group in the part.
    members: HashMap<usize, Members>,
    /// For the sites of a product, the item that stands for all that have them.
    products: HashMap<Vec<usize>, ItemId>,
    pub(super) rows: Vec<Inequality>,
}

impl<'a> Program<'a> {
    /// For the part in the focus.
    pub(super) fn new(replay: &'a Replay, part: &Part) -> Self {
        let mut members = HashMap::<_, Vec<_>>::default();
        for item in part.items.iter().map(|&item| item as usize) {
            for (group, profit) in replay.residual.claims(item) {
                members.entry(group).or_default().push((item, profit));
            }
        }
        Self { replay, members, products: HashMap::default(), rows: Vec::new() }
    }

    /// Derives one more row, and returns it.
    pub(super) fn add(&mut self, row: &Row) -> Result<&Inequality, Fault> {
        let derived = self.derive(row)?;
        let residual = &self.replay.residual;
        let is_inside = |&(column, _): &(Column, i64)| match column {
            Column::Chosen(site) => residual.open_cost(site.index()).is_some(),
            Column::Uncovered(item) | Column::Product(item) => residual.is_open(item.index()),
        };
        if !derived.terms.iter().all(is_inside) {
            return Err(Fault::AcrossParts);
        }
        Ok(self.rows.push_mut(derived))
    }

    fn derive(&mut self, row: &Row) -> Result<Inequality, Fault> {
        let residual = &self.replay.residual;
        let bad = |cause| Fault::BadRow { cause };
        match row {
            &Row::Item(item) => {
                let item = present(residual, item)?;
                let columns = residual.sites(item).map(chosen).chain(uncovered(residual, item));
                Inequality::new(columns.map(|column| (column, 1)), 1)
            }
            &Row::Budget(group) => {
                let (members, budget) = self.group(group)?;
                let term =
                    |&(item, profit): &(usize, u64)| Some((uncovered(residual, item)?, -i128::from(profit)));
                Inequality::new(members.iter().filter_map(term), -i128::from(budget))
            }
            Row::Clique { items, slope } => clique(residual, items, *slope),
            Row::Neighbours(sites) => {
                self.replay.items_among(sites).ok_or(bad("two of the sites are not neighbours"))?;
                Inequality::new(sites.iter().map(|&site| (Column::Chosen(site), 1)), sites.len() as i128 - 1)
            }
            Row::Knapsack { group, items, unit, complemented, step } => {
                let cover = knapsack_cover(residual, *group, items, *unit)?;
                // The rounding can drop a site, and with it the sign of another part.
                if !items.iter().all(|item| residual.is_open(item.index())) {
                    return Err(Fault::AcrossParts);
                }
                Rounding::new(&cover, complemented, *step)?.row()
            }
            &Row::Quota(group) => {
                let Quota { members, need, .. } = self.quota(group)?;
                let (mut terms, mut right) = (Vec::new(), i128::from(need));
                for (item, profit) in members.into_iter().map(|(item, profit)| (item, i128::from(profit))) {
                    let sites: Vec<usize> = residual.sites(item).collect();
                    match sites.len() {
                        ..=2 => terms.extend(sites.iter().map(|&site| (chosen(site), profit))),
                        _ => right -= profit,
                    }
                    terms.extend(self.product(item).map(|product| (product, -profit)));
                }
                Inequality::new(terms, right)
            }
            &Row::Link(item) => {
                let item = present(residual, item)?;
                let product = self.product(item).ok_or(bad("an item with one site has no product"))?;
                let sign = if residual.sites(item).count() == 2 { -1 } else { 1 };
                Inequality::new(
                    residual.sites(item).map(|site| (chosen(site), sign)).chain([(product, 1)]),
                    sign,
                )
            }
            Row::ZeroHalf { rows, complemented } => {
                let sum = self.sum_for_halving(rows, complemented)?;
                let half = |number: i128| (number + 1).div_euclid(2);
                Inequality::new(
                    sum.wide_terms().map(|(column, size)| (column, half(size))),
                    half(sum.right.into()),
                )
            }
        }
    }

    /// Some rows, and −x ≥ −1 for some columns, added up.
    pub(super) fn sum_for_halving(
        &mut self,
        rows: &[u32],
        complemented: &[Column],
    ) -> Result<Inequality, Fault> {
        let (mut terms, mut right) = (Vec::new(), -(complemented.len() as i128));
        for &row in rows {
            let row = self
                .rows
                .get(row as usize)
                .ok_or(Fault::BadRow { cause: "it adds a row that comes later" })?;
            terms.extend(row.wide_terms());
            right += i128::from(row.right);
        }
        for &column in complemented {
            terms.push((self.canonical(column)?, -1));
        }
        Inequality::new(terms, right)
    }

    /// The column as the rows have it.
    pub(super) fn canonical(&mut self, column: Column) -> Result<Column, Fault> {
        let Column::Product(item) = column else { return Ok(column) };
        let product = self.product(present(&self.replay.residual, item)?);
        product.ok_or(Fault::BadRow { cause: "an item with one site has no product" })
    }

    pub(super) fn product(&mut self, item: usize) -> Option<Column> {
        let sites: Vec<usize> = self.replay.residual.sites(item).collect();
        (sites.len() > 1)
            .then(|| Column::Product(*self.products.entry(sites).or_insert(ItemId::new(item as u32))))
    }

    /// With its budget.
    fn group(&self, group: GroupId) -> Result<(&Members, u64), Fault> {
        let members = self
            .members
            .get(&group.index())
            .ok_or(Fault::BadRow { cause: "its group is not in the part" })?;
        Ok((members, self.replay.residual.budgets[group.index()].expect("a group with members is open")))
    }

    pub(super) fn quota(&self, group: GroupId) -> Result<Quota, Fault> {
        let (members, budget) = self.group(group)?;
        let need = members.iter().map(|member| member.1).sum::<u64>().saturating_sub(budget);
        let unit = members.iter().fold(0, |unit, member| gcd(member.1.min(need), unit)).max(1);
        let members = members.iter().map(|&(item, profit)| (item, profit.min(need) / unit)).collect();
        Ok(Quota { members, need: need.div_ceil(unit), unit })
    }
}

/// Σ profit · covered ≥ need, with no profit above the need, and all numbers divided by `unit`.
pub(super) struct Quota {
    pub(super) members: Members,
    pub(super) need: u64,
    pub(super) unit: u64,
}

/// What a fault calls a row.
pub(super) fn kind(row: &Row) -> &'static str {
    match row {
        Row::Item(_) => "item",
        Row::Budget(_) => "budget",
        Row::Clique { .. } => "clique",
        Row::Neighbours(_) => "neighbours",
        Row::Knapsack { .. } => "knapsack",
        Row::Quota(_) => "quota",
        Row::Link(_) => "link",
        Row::ZeroHalf { .. } => "zero-half",
    }
}
