//! Each kind of row as a derivation by cutting planes from the rows of the items and the groups.
//!
//! A derivation gives exactly the verifier's inequality where the guards are 1. Their terms only ride along.

use std::collections::BTreeSet;

use foldhash::HashMap;
use partcover_graph::{GroupId, ItemId, SiteId};

use super::block;
use super::mirror::Mirror;
use super::model::z;
use super::text::{Constraint, Id, Literal, Polish};
use crate::Multiplier;
use crate::certificate::{Column, Row, Sum};
use crate::verify::Fault;
use crate::verify::node::{Node, Substitution};
use crate::verify::parts::Part;
use crate::verify::program::{Program, Quota};
use crate::verify::reductions::Replay;
use crate::verify::residual::Residual;
use crate::verify::rows::{Rounding, knapsack_cover, profits_in_group};

/// Derives the rows of one search.
pub(super) struct RowWriter<'a, 'b> {
    mirror: &'a mut Mirror<'b>,
    replay: &'a Replay,
    program: Program<'a>,
    /// Tells the products of this search from those of others.
    copy: u32,
    /// The two constraints that define each product: it implies its factors, and they imply it.
    products: HashMap<Column, [Id; 2]>,
    /// The constraint of each row so far; `None` for one that says nothing.
    ids: Vec<Option<Id>>,
    /// All that it has added, to be deleted after the search.
    passing: Vec<Id>,
}

/// The constraints that the sums of a search are made of.
pub(super) struct Summands {
    ids: Vec<Option<Id>>,
    products: HashMap<Column, [Id; 2]>,
}

impl Summands {
    /// The rows of a sum, each with its factor, and what cancels the products that the verifier has substituted in it.
    pub(super) fn of(&self, sum: &Sum, node: &Node, mirror: &Mirror) -> Vec<(u128, Polish)> {
        let row = |&(row, multiplier): &(u32, Multiplier)| {
            Some((multiplier.fixed()?, Polish::of(self.ids[row as usize]?)))
        };
        let cancelling = |&Substitution { product, taken, load }: &Substitution| {
            let &[factors, link] = self.products.get(&product)?;
            let at_most_the_free_site = || Polish::of(factors).without([mirror.y(taken.index())]).saturated();
            Some((load.unsigned_abs(), if load < 0 { Polish::of(link) } else { at_most_the_free_site() }))
        };
        sum.iter().filter_map(row).chain(node.substitutions.iter().filter_map(cancelling)).collect()
    }
}

impl<'a, 'b> RowWriter<'a, 'b> {
    /// For a part whose rows are exact.
    pub(super) fn new(mirror: &'a mut Mirror<'b>, replay: &'a Replay, part: &Part, copy: u32) -> Self {
        let (products, ids, passing) = Default::default();
        Self { mirror, replay, program: Program::new(replay, part), copy, products, ids, passing }
    }

    pub(super) fn add(&mut self, row: &Row) -> Result<(), Fault> {
        let residual = &self.replay.residual;
        self.program.add(row)?;
        let id = match row {
            Row::Item(item) => Some(self.mirror.stated_row(item.index())),
            Row::Budget(group) => self.mirror.budget_row(residual, group.index()).map(|row| row.0),
            Row::Clique { items, slope } => clique(self.mirror, residual, items, *slope, &mut self.passing),
            Row::Neighbours(sites) => {
                let items = self.replay.items_among(sites).unwrap_or_default();
                clique(self.mirror, residual, &items, 1, &mut self.passing)
            }
            Row::Knapsack { group, items, unit, complemented, step } => {
                self.knapsack(*group, items, *unit, complemented, *step)?
            }
            Row::Block(row) => block::write(self.mirror, residual, row)?.map(|id| *self.passing.push_mut(id)),
            Row::Quota(group) => self.quota(*group)?,
            Row::Link(item) => self.product(item.index()).map(|definition| definition[1]),
            Row::ZeroHalf { rows, complemented } => self.zero_half(rows, complemented)?,
        };
        self.ids.push(id);
        Ok(())
    }

    /// The rows, the root of a search with them, and the constraints to delete after that.
    pub(super) fn finish<'p>(self, part: &'p Part) -> (Summands, Node<'p>, Vec<Id>) {
        let root = Node::new(&self.replay.residual, part, &self.program.rows);
        (Summands { ids: self.ids, products: self.products }, root, self.passing)
    }

    fn derive(&mut self, polish: Polish) -> Id {
        *self.passing.push_mut(self.mirror.text.derive(polish))
    }

    fn literal(&self, column: Column) -> Literal {
        match column {
            Column::Chosen(site) => self.mirror.y(site.index()),
            Column::Uncovered(item) => z(item.index()),
            Column::Product(item) => Literal::new('p', item.index(), self.copy),
        }
    }

    /// Defines the product of an item, if it has one.
    fn product(&mut self, item: usize) -> Option<[Id; 2]> {
        let column = self.program.product(item)?;
        if !self.products.contains_key(&column) {
            let sites = self.replay.residual.sites(item);
            let (count, product) = (sites.clone().count(), self.literal(column));
            let factors: Vec<Literal> = sites.map(|site| self.mirror.y(site).is(count == 2)).collect();
            let all = Constraint::all(factors.iter().map(|&factor| (1, factor))).provided(Some(product));
            let converse = Constraint::any(factors.into_iter().map(|factor| !factor).chain([product]));
            let text = &mut self.mirror.text;
            let definition =
                [text.strengthen(all, &[!product], None), text.strengthen(converse, &[product], None)];
            self.passing.extend(definition);
            self.products.insert(column, definition);
        }
        Some(self.products[&column])
    }

    /// The budget row in its smallest numbers, with z + covered ≥ 1 for each item.
    fn quota(&mut self, group: GroupId) -> Result<Option<Id>, Fault> {
        let residual = &self.replay.residual;
        let Quota { members, need, unit } = self.program.quota(group)?;
        let Some((budget, _)) = self.mirror.budget_row(residual, group.index()).filter(|_| need > 0) else {
            return Ok(None);
        };
        let mut summands = vec![(1, Polish::of(budget).saturated().over(unit.into()))];
        for (item, profit) in members {
            let row = Polish::of(self.mirror.stated_row(item));
            let covered = match self.product(item) {
                None => row,
                Some([factors, _]) if residual.sites(item).count() == 2 => row.plus([(1, factors)]).over(2),
                Some([factors, _]) => row.plus([(1, factors)]).saturated(),
            };
            summands.push((profit.into(), covered));
        }
        Ok(Some(self.derive(Polish::sum(summands))))
    }

    fn knapsack(
        &mut self,
        group: GroupId,
        items: &[ItemId],
        unit: u64,
        complemented: &[SiteId],
        step: u64,
    ) -> Result<Option<Id>, Fault> {
        let residual = &self.replay.residual;
        let cover = knapsack_cover(residual, group, items, unit)?;
        let (profits, needed) = profits_in_group(residual, group, items, false)?;
        let Some(sum) =
            (needed > 0).then(|| self.mirror.knapsack_cover(residual, group, items, &profits)).flatten()
        else {
            return Ok(None);
        };
        let id = self.derive(sum.of(|_| true).over(unit.into()));
        let rounding = Rounding::new(&cover, complemented, step)?;
        let rounded = rounding.row()?;
        if (&rounded.terms, rounded.right) == (&cover.terms, cover.right) {
            return Ok(Some(id));
        }
        let terms = rounded.wide_terms().map(|(column, coefficient)| (coefficient, self.literal(column)));
        let cut = Constraint::new(terms, rounded.right.into());
        Ok(Some(self.round(id, &rounding, cut)))
    }

    /// Mixed-integer rounding, by its split. With d the step and t the last step, write the row as
    /// d E + S ≥ d (k − 1) + t for a whole E and some S ≥ 0. The cut is t E + S ≥ t k. If that fails then E ≤ k − 1,
    /// and d − t times this, the negated cut and the row add up to 0 ≥ 1.
    fn round(&mut self, row: Id, rounding: &Rounding, cut: Constraint) -> Id {
        let (step, last_step) = (rounding.step.unsigned_abs(), rounding.last_step.unsigned_abs());
        let (mut in_rest, mut rounded_up) = (Vec::new(), Vec::new());
        for &(column, is_complemented, size) in &rounding.terms {
            let (literal, remainder) =
                (self.literal(column).is(!is_complemented), size.rem_euclid(rounding.step) as u128);
            if remainder < last_step {
                in_rest.push((remainder, literal))
            } else {
                rounded_up.push((step - remainder, literal))
            }
        }
        let (guard, guards) =
            (self.mirror.scopes.last().map(|scope| scope.guard), self.mirror.with_guards([]));
        let id = self.mirror.text.by_contradiction(self.mirror.guarded(cut), |text, negation| {
            let failed = text.derive(Polish::of(negation).without(guard));
            let below = Polish::of(failed).plus_axioms(in_rest).over(last_step);
            let sum = Polish::sum([(step - last_step, below), (1, Polish::of(failed)), (1, Polish::of(row))]);
            let conflict = text.derive(sum.plus_axioms(rounded_up));
            [negation].into_iter().chain(guards).chain([conflict]).collect()
        });
        *self.passing.push_mut(id)
    }

    fn zero_half(&mut self, rows: &[u32], complemented: &[Column]) -> Result<Option<Id>, Fault> {
        let sources: Vec<_> =
            rows.iter().filter_map(|&row| self.ids[row as usize]).map(|id| (1, Polish::of(id))).collect();
        if sources.is_empty() {
            return Ok(None);
        }
        let mut axioms = Vec::new();
        for &column in complemented {
            let column = self.program.canonical(column)?;
            axioms.push((1, !self.literal(column)));
        }
        let sum = self.program.sum_for_halving(rows, complemented)?;
        axioms.extend(sum.terms.iter().filter(|term| term.1 % 2 != 0).map(|term| (1, self.literal(term.0))));
        Ok(Some(self.derive(Polish::sum(sources).plus_axioms(axioms).over(2))))
    }
}

/// The row of a clique, one site at a time. If the new site is chosen, the row for the others with the same slope
/// implies it. If not, the row with one less does, with the new site's items. All that it adds goes into `passing`.
pub(super) fn clique(
    mirror: &mut Mirror,
    residual: &Residual,
    items: &[ItemId],
    slope: u32,
    passing: &mut Vec<Id>,
) -> Option<Id> {
    let ends = |item: &ItemId| residual.sites(item.index());
    let sites: BTreeSet<usize> = items.iter().flat_map(ends).collect();
    let mut items = items.to_vec();
    items.sort_by_key(|item| ends(item).max());
    let mut items = items.iter().map(|item| item.index());
    // For each slope, the row of the sites so far, unless it says nothing.
    let mut rows: Vec<Option<Id>> = vec![None; slope as usize + 1];
    let (mut chosen, mut uncovered) = (Vec::new(), Vec::new());
    for (before, &site) in sites.iter().enumerate() {
        let mut own = Vec::new();
        for item in items.by_ref().take(before) {
            own.push((1, mirror.item_row(residual, item)));
            uncovered.extend((!residual.is_required[item]).then_some((1, z(item))));
        }
        chosen.push(mirror.y(site));
        let least = (slope as usize).saturating_sub(sites.len() - chosen.len()).max(1);
        for at in (least..=slope as usize).rev() {
            let (t, count) = (at as i128, chosen.len() as i128);
            let right = t * count - t * (t + 1) / 2;
            if right <= 0 {
                continue;
            }
            let terms = chosen.iter().map(|&literal| (t, literal)).chain(uncovered.iter().copied());
            let (row, guards) = (mirror.guarded(Constraint::new(terms, right)), mirror.with_guards([]));
            let id = mirror.text.by_contradiction(row, |text, negation| {
                let if_chosen = text.derive(Polish::of(negation).plus(rows[at].map(|id| (1, id))));
                let others = rows[at - 1].map(|id| (1, id)).into_iter().chain(own.iter().copied());
                let if_not = text.derive(Polish::of(negation).plus(others));
                [negation].into_iter().chain(guards).chain([if_chosen, if_not]).collect()
            });
            rows[at] = Some(*passing.push_mut(id));
        }
    }
    rows[slope as usize]
}
