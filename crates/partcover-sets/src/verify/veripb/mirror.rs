//! Keeps the checker's constraints in step with the verifier's residual problem.
//!
//! The checker holds one row for each item that matters and one for each open group, and no other constraint that a
//! later witness could break. Rows catch up with the reductions only when a derivation needs them exactly.

use std::collections::BTreeMap;

use partcover_graph::{GroupId, ItemId};

use super::model::{y, z};
use super::text::{Constraint, Id, Literal, Polish, Text};
use crate::verify::parts::Part;
use crate::verify::residual::Residual;

pub(super) struct Mirror<'a> {
    pub(super) text: Text<'a>,
    /// The copy of each site's variable that the rows have.
    pub(super) copies: Vec<u32>,
    /// For each item its row, and the number of literals that this had when it was last exact.
    item_rows: Vec<Option<(Id, usize)>>,
    /// Whether z = 0 has been derived for each item.
    is_required: Vec<bool>,
    budgets: Vec<BudgetRow>,
    /// The searches that are under way, the outermost first.
    pub(super) scopes: Vec<Scope>,
}

struct BudgetRow {
    id: Option<Id>,
    /// Those that it has, or will have with `pending`.
    items: Vec<u32>,
    /// What is yet to be added to it.
    pending: Vec<(u128, Id)>,
}

/// The assumption that a part has a cover below the bound of its search.
pub(super) struct Scope {
    /// The variable that stands for it. What follows from the assumption is stated on the condition that this is 1.
    pub(super) guard: Literal,
    /// The constraint that it implies the guard of the scope around it.
    pub(super) implication: Option<Id>,
    /// The constraint that bounds the residual cost.
    pub(super) cost_row: Id,
}

/// What the knapsack-cover rows on some items of a group are made from.
pub(super) struct KnapsackSum {
    budget: Id,
    /// The z of the group's other items.
    others: Vec<Literal>,
    /// For each item its z, its profit and its row.
    items: Vec<(Literal, u128, Id)>,
}

impl KnapsackSum {
    /// Σ min(a, r) y ≥ r, for the items whose positions are wanted.
    pub(super) fn of(&self, is_wanted: impl Fn(usize) -> bool) -> Polish {
        let (wanted, rest): (Vec<_>, Vec<_>) =
            self.items.iter().enumerate().partition(|item| is_wanted(item.0));
        let sum =
            Polish::of(self.budget).plus(wanted.into_iter().map(|(_, &(_, profit, row))| (profit, row)));
        sum.without(rest.into_iter().map(|(_, item)| item.0).chain(self.others.iter().copied())).saturated()
    }
}

impl<'a> Mirror<'a> {
    /// For the constraints of the model. [`Mirror::review`] has to follow.
    pub(super) fn new(text: Text<'a>, residual: &Residual, groups: Vec<(Option<Id>, Vec<u32>)>) -> Self {
        let rows = (1..).zip(residual.all_sites.iter()).map(|(id, sites)| Some((id, sites.len() + 1)));
        Self {
            text,
            copies: vec![0; residual.costs.len()],
            item_rows: rows.collect(),
            is_required: vec![false; residual.is_gone.len()],
            budgets: groups
                .into_iter()
                .map(|(id, items)| BudgetRow { id, items, pending: Vec::new() })
                .collect(),
            scopes: Vec::new(),
        }
    }

    pub(super) fn y(&self, site: usize) -> Literal {
        y(site, self.copies[site])
    }

    pub(super) fn guarded(&self, constraint: Constraint) -> Constraint {
        constraint.provided(self.scopes.last().map(|scope| scope.guard))
    }

    /// `hints`, after the constraints that make all guards follow from the innermost.
    pub(super) fn with_guards(&self, hints: impl IntoIterator<Item = Id>) -> Vec<Id> {
        self.scopes.iter().rev().filter_map(|scope| scope.implication).chain(hints).collect()
    }

    /// A constraint that follows from the assumptions by unit propagation.
    pub(super) fn infer(&mut self, constraint: Constraint) -> Id {
        self.text.propagate(self.guarded(constraint), &[])
    }

    /// The row of an item that matters, with just its open sites, and z unless it is required.
    pub(super) fn item_row(&mut self, residual: &Residual, item: usize) -> Id {
        let length = residual.sites(item).count() + usize::from(!self.is_required[item]);
        match self.item_rows[item] {
            Some((id, stated)) if stated == length => id,
            _ => self.restate(residual, item, &[]),
        }
    }

    /// Derives the row of an item anew, by unit propagation on `hints` if there are any.
    pub(super) fn restate(&mut self, residual: &Residual, item: usize, hints: &[Id]) -> Id {
        let uncovered = (!self.is_required[item]).then_some(z(item));
        let literals: Vec<Literal> = residual.sites(item).map(|site| self.y(site)).chain(uncovered).collect();
        let length = literals.len();
        let id = self.text.propagate(self.guarded(Constraint::any(literals)), hints);
        let old = self.item_rows[item].replace((id, length));
        self.text.delete(old.map(|old| old.0).as_slice());
        id
    }

    /// The row of an item as it stands.
    pub(super) fn stated_row(&self, item: usize) -> Id {
        self.item_rows[item].expect("an item that matters has a row").0
    }

    /// The row of an open group, with just the items that can draw on its budget, and those items.
    pub(super) fn budget_row(&mut self, residual: &Residual, group: usize) -> Option<(Id, &[u32])> {
        let BudgetRow { id, items, pending } = &mut self.budgets[group];
        let old = (*id)?;
        items.sort_unstable();
        items.dedup();
        let is_closed = |item: &mut u32| residual.is_gone[*item as usize] || self.is_required[*item as usize];
        let closed: Vec<Literal> = items.extract_if(.., is_closed).map(|item| z(item as usize)).collect();
        if !closed.is_empty() || !pending.is_empty() {
            *id = Some(self.text.derive(Polish::of(old).plus(pending.drain(..)).without(closed)));
            self.text.delete(&[old]);
        }
        Some(((*id)?, items))
    }

    /// For items that the verifier has found in the group with these profits, unless that has no row.
    pub(super) fn knapsack_cover(
        &mut self,
        residual: &Residual,
        group: GroupId,
        items: &[ItemId],
        profits: &[u64],
    ) -> Option<KnapsackSum> {
        let (budget, members) = self.budget_row(residual, group.index())?;
        let others = members.iter().filter(|&&item| items.binary_search(&ItemId::new(item)).is_err());
        let others = others.map(|&item| z(item as usize)).collect();
        let summand = |(item, &profit): (&ItemId, &u64)| {
            (z(item.index()), profit.into(), self.stated_row(item.index()))
        };
        Some(KnapsackSum { budget, others, items: items.iter().zip(profits).map(summand).collect() })
    }

    /// Makes all rows of a part exact.
    pub(super) fn catch_up(&mut self, residual: &Residual, part: &Part) {
        part.items.iter().for_each(|&item| _ = self.item_row(residual, item as usize));
        self.catch_up_budgets(residual, part.items.iter().map(|&item| item as usize));
    }

    fn catch_up_budgets(&mut self, residual: &Residual, items: impl Iterator<Item = usize>) {
        let mut groups: Vec<usize> =
            items.flat_map(|item| residual.claims(item)).map(|claim| claim.0).collect();
        groups.sort_unstable();
        groups.dedup();
        groups.into_iter().for_each(|group| _ = self.budget_row(residual, group));
    }

    /// Follows [`Residual::review`], for items whose budget rows were exact before. `is_taken` tells the sites that
    /// have just been chosen.
    pub(super) fn review(
        &mut self,
        residual: &Residual,
        items: impl Iterator<Item = usize> + Clone,
        is_taken: impl Fn(usize) -> bool,
    ) {
        let is_covered = |item: usize| residual.all_sites[item].iter().any(|&site| is_taken(site as usize));
        let mut lost = BTreeMap::<usize, Vec<_>>::new();
        for item in items.clone().filter(|&item| residual.is_gone[item] && !is_covered(item)) {
            for (group, profit) in residual.shares(item).filter(|share| share.1 > 0) {
                lost.entry(group).or_default().push((profit, z(item)));
            }
        }
        for (group, items) in lost {
            let id = self.infer(Constraint::all(items));
            self.budgets[group].pending.push((1, id));
        }
        let required = self.require(residual, items.clone());
        self.drop_rows(residual, items.clone());
        // The checker propagates all known values anew after each witness, so the rows had better forget them.
        if let Some(required) = required.filter(|_| self.scopes.is_empty()) {
            let items = items.filter(|&item| residual.matters(item) && residual.is_required[item]);
            items.for_each(|item| _ = self.item_row(residual, item));
            (0..self.budgets.len()).for_each(|group| _ = self.budget_row(residual, group));
            self.text.delete(&[required]);
        }
    }

    /// Derives z = 0 for those of some items that have become required.
    pub(super) fn require(&mut self, residual: &Residual, items: impl Iterator<Item = usize>) -> Option<Id> {
        let required = items.filter(|&item| residual.is_required[item] && !residual.is_gone[item]);
        let new = required.filter(|&item| !std::mem::replace(&mut self.is_required[item], true));
        let literals: Vec<_> = new.map(|item| (1, !z(item))).collect();
        (!literals.is_empty()).then(|| self.infer(Constraint::all(literals)))
    }

    /// Deletes the rows of those of some items that no longer matter. That can only lower the optimum.
    pub(super) fn drop_rows(&mut self, residual: &Residual, items: impl Iterator<Item = usize>) {
        let idle = items.filter(|&item| !residual.matters(item));
        let ids: Vec<Id> = idle.filter_map(|item| self.item_rows[item].take()).map(|row| row.0).collect();
        self.text.delete(&ids);
    }

    /// Deletes the row of a group, and returns the items that it had.
    pub(super) fn settle(&mut self, group: usize) -> Vec<u32> {
        self.text.delete(self.budgets[group].id.take().as_slice());
        std::mem::take(&mut self.budgets[group].items)
    }

    /// Moves the profits of an item to one with the same sites. That need not count as uncovered unless this does.
    pub(super) fn merge(&mut self, residual: &Residual, item: usize, into: usize) {
        if self.is_required[into] {
            return;
        }
        let id = self.text.strengthen(self.guarded(Constraint::any([z(item), !z(into)])), &[!z(into)], None);
        for (group, profit) in residual.claims(item) {
            self.budgets[group].pending.push((profit.into(), id));
            self.budgets[group].items.push(into as u32);
        }
    }
}
