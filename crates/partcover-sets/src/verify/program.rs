//! Derives the rows of one search from its part, each from the problem and the rows before it.

use foldhash::HashMap;
use partcover_graph::{GroupId, ItemId};

use super::parts::{Part, gcd};
use super::reductions::Replay;
use super::rows::{Inequality, Rounding, chosen, clique, knapsack_cover, present, uncovered};
use super::{Fault, block};
use crate::certificate::{Column, Row};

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
            Row::Block(row) => {
                let derived = block::derive(residual, row)?;
                // A weight of 0 hides a site, and with it the sign of another part.
                let is_inside = row.items.iter().all(|item| residual.is_open(item.index()));
                if is_inside { Ok(derived) } else { Err(Fault::AcrossParts) }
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
        Row::Block(_) => "block",
    }
}
