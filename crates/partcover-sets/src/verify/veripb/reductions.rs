//! Each reduction as a constraint that loses no optimum, with the exchange of sites that shows so as its witness.

use partcover_graph::SiteId;

use super::text::{Constraint, Id, Literal, Polish, Terms};
use super::{Writer, rows};
use crate::certificate::Reduction;
use crate::verify::Fault;

/// Rows with up to so many sites lose one that is left out at once, so that the checker can forget its value.
const NARROW: usize = 4;

impl Writer<'_> {
    /// Translates some reductions, and carries them out.
    pub(super) fn reduce(&mut self, reductions: &[Reduction]) -> Result<(), Fault> {
        for (step, reduction) in reductions.iter().enumerate() {
            self.replay.prepare();
            // The items whose rows may go or change, and the constraints that only serve those changes.
            let (mut items, mut moved, mut passing) = (Vec::new(), Vec::new(), Vec::new());
            let mut touch = |writer: &Self, site: SiteId| items.extend(writer.replay.items_at(site.index()));
            match *reduction {
                Reduction::Free { site } => touch(self, site),
                Reduction::Forced { site } => {
                    touch(self, site);
                    let is_in = self.mirror.infer(Constraint::any([self.y(site)]));
                    passing.extend(self.pay(site, is_in));
                }
                Reduction::Replaced { site, ref by } => {
                    let mut others = by.to_vec();
                    others.sort_unstable();
                    others.dedup();
                    let witness = others.iter().map(|&other| self.y(other)).chain([!self.y(site)]);
                    let is_out = self.exchange([!self.y(site)], &witness.collect::<Vec<_>>());
                    let own = self.replay.items_at(site.index());
                    if own.clone().all(|item| self.replay.residual.sites(item).nth(NARROW).is_none()) {
                        moved.extend(own);
                        passing.push(is_out);
                    }
                }
                Reduction::Dominating { site, over } => {
                    touch(self, site);
                    let is_in = self.exchange([self.y(site)], &[self.y(site), !self.y(over)]);
                    passing.extend(self.pay(site, is_in));
                }
                Reduction::Simplicial { site, ref neighbours } => {
                    touch(self, site);
                    self.simplicial(site, neighbours);
                }
                Reduction::Folded { site, kept, merged } => {
                    touch(self, site);
                    moved.extend(self.replay.items_at(merged.index()));
                    passing = self.fold(site, kept, merged);
                }
                Reduction::Merged { item, into } => {
                    self.mirror.merge(&self.replay.residual, item.index(), into.index());
                    items.extend([item.index(), into.index()]);
                }
                Reduction::Implied { item } => items.push(item.index()),
                Reduction::Settled { group } => {
                    items.extend(self.mirror.settle(group.index()).into_iter().map(|item| item as usize));
                }
            }
            self.replay.apply(step, reduction)?;
            let residual = &self.replay.residual;
            for item in moved.into_iter().filter(|&item| residual.matters(item)) {
                self.mirror.restate(residual, item, &[]);
            }
            self.mirror.require(residual, items.iter().copied());
            self.mirror.drop_rows(residual, items.into_iter());
            self.mirror.text.delete(&passing);
        }
        Ok(())
    }

    pub(super) fn y(&self, site: SiteId) -> Literal {
        self.mirror.y(site.index())
    }

    fn cost(&self, site: SiteId) -> u64 {
        self.replay.residual.costs[site.index()].unwrap_or(0)
    }

    /// Makes the cost of a chosen site a constant of the objective, and returns the constraint `is_in`, which is then
    /// of no more use. Within a search that stays, and the constraint on the cost keeps the site.
    fn pay(&mut self, site: SiteId, is_in: Id) -> Option<Id> {
        let cost = self.cost(site);
        if self.mirror.scopes.is_empty() && cost > 0 {
            self.shift_costs(Terms(vec![(cost.into(), !self.y(site))]), 0, [&[], &[(cost.into(), is_in)]]);
        }
        self.mirror.scopes.is_empty().then_some(is_in)
    }

    /// A clause that the `witness` brings about in any cover, at no higher cost.
    fn exchange<const N: usize>(&mut self, clause: [Literal; N], witness: &[Literal]) -> Id {
        self.exchange_for(Constraint::any(clause), witness)
    }

    fn exchange_for(&mut self, constraint: Constraint, witness: &[Literal]) -> Id {
        let cost_row = self.mirror.scopes.last().map(|scope| scope.cost_row);
        self.mirror.text.strengthen(self.mirror.guarded(constraint), witness, cost_row)
    }

    /// Exactly one site of the clique is left out, so the cost of `site` can come off all of them.
    fn simplicial(&mut self, site: SiteId, neighbours: &[SiteId]) {
        let (clique, cost) = ([neighbours, &[site]].concat(), self.cost(site));
        let left_out: Vec<Literal> = clique.iter().map(|&member| !self.y(member)).collect();
        let mut passing = Vec::new();
        // Only the true objective needs both directions.
        if self.mirror.scopes.is_empty() {
            passing.push(self.exchange_for(Constraint::any(left_out.iter().copied()), &[!self.y(site)]));
        }
        let not_all: Vec<_> = passing.iter().map(|&id| (cost.into(), id)).collect();
        let items = self.replay.items_among(&clique).unwrap_or_default();
        let at_most_one = rows::clique(&mut self.mirror, &self.replay.residual, &items, 1, &mut passing);
        let change = left_out.into_iter().map(|literal| (cost.into(), literal)).collect();
        if let Some(at_most_one) = at_most_one.filter(|_| cost > 0) {
            self.shift_costs(change, -i128::from(cost), [&not_all, &[(cost.into(), at_most_one)]]);
        }
        self.mirror.text.delete(&passing);
    }

    /// Makes `merged` equal to `kept` and `site` their opposite, and returns the clauses that say so.
    fn fold(&mut self, site: SiteId, kept: SiteId, merged: SiteId) -> Vec<Id> {
        let (own_cost, merged_cost) = (self.cost(site), self.cost(merged));
        let [site, kept, merged] = [site, kept, merged].map(|site| self.y(site));
        let not_with_kept = self.exchange([!site, !kept], &[!site, merged]);
        let not_with_merged = self.exchange([!site, !merged], &[!site, kept]);
        let [either, kept_brings_merged, merged_brings_kept] =
            [[site, kept], [!kept, merged], [!merged, kept]]
                .map(|clause| self.mirror.infer(Constraint::any(clause)));
        let (own, other) = (i128::from(own_cost), i128::from(merged_cost));
        let change = [(-own, site), (-other, merged), (other - own, kept)].into_iter().collect();
        let sum = |first, second| [(own_cost.into(), first), (merged_cost.into(), second)];
        if own_cost > 0 {
            self.shift_costs(
                change,
                own,
                [&sum(not_with_kept, merged_brings_kept), &sum(either, kept_brings_merged)],
            );
        }
        vec![not_with_kept, not_with_merged, either, kept_brings_merged, merged_brings_kept]
    }

    /// Adds a change to the costs, which the two sums show to be at least 0 and at most 0. Within a search the
    /// costs stand in a constraint, which needs only the second.
    fn shift_costs(&mut self, change: Terms, constant: i128, sums: [&[(u128, Id)]; 2]) {
        let text = &mut self.mirror.text;
        let Some(scope) = self.mirror.scopes.last_mut() else {
            return text.shift_objective(self.cost_factor, change, constant, sums);
        };
        let old = scope.cost_row;
        scope.cost_row = text.derive(Polish::of(old).plus(sums[1].iter().copied()));
        text.delete(&[old]);
    }
}
