//! Checks the condition of each reduction, and carries it out.

use std::collections::BTreeMap;

use partcover_graph::{ItemId, SiteId};

use super::Fault;
use super::residual::Residual;
use crate::certificate::Reduction;

/// Why a step does not hold.
type Checked<T = ()> = Result<T, &'static str>;

/// A residual problem, with the way from a site to its items.
#[cfg_attr(test, derive(Clone))]
pub(super) struct Replay {
    pub(super) residual: Residual,
    /// For each site, at least the items of it that matter. Empty until [`Replay::prepare`].
    items_at: Vec<Vec<u32>>,
}

impl Replay {
    pub(super) fn new(residual: Residual) -> Self {
        Self { residual, items_at: Vec::new() }
    }

    /// Lists the items of each site, which a certificate of rows alone can do without.
    pub(super) fn prepare(&mut self) {
        if self.items_at.is_empty() {
            let lists = self.residual.all_sites.transposed(self.residual.costs.len());
            self.items_at = lists.iter().map(<[u32]>::to_vec).collect();
        }
    }

    /// Checks and carries out some reductions.
    pub(super) fn reduce(&mut self, reductions: &[Reduction]) -> Result<(), Fault> {
        reductions.iter().enumerate().try_for_each(|(step, reduction)| self.apply(step, reduction))
    }

    /// Checks and carries out the reduction with the number `step`.
    pub(super) fn apply(&mut self, step: usize, reduction: &Reduction) -> Result<(), Fault> {
        self.prepare();
        let outcome = match reduction {
            Reduction::Free { site } => self.free(*site),
            Reduction::Forced { site } => self.forced(*site),
            Reduction::Replaced { site, by } => self.replaced(*site, by),
            Reduction::Dominating { site, over } => self.dominating(*site, *over),
            Reduction::Simplicial { site, neighbours } => self.simplicial(*site, neighbours),
            Reduction::Folded { site, kept, merged } => self.folded(*site, *kept, *merged),
            Reduction::Merged { item, into } => self.merged(*item, *into),
            Reduction::Implied { item } => self.implied(*item),
            Reduction::Settled { group } => {
                let budget = self.residual.budgets.get_mut(group.index());
                ensure(budget.and_then(Option::take).is_some(), "its group is not open")
            }
        };
        outcome.map_err(|cause| Fault::BadReduction { step, rule: rule(reduction), cause })
    }

    /// Takes or drops sites of a part that has these `items`. Those that are left must still form a cover.
    pub(super) fn decide(&mut self, decisions: &[(u32, bool)], items: &[u32]) {
        for &(site, is_in) in decisions {
            if is_in {
                self.residual.paid += self.residual.costs[site as usize].unwrap_or(0);
                self.remove_with_items(SiteId::new(site));
            }
            self.residual.costs[site as usize] = None;
        }
        self.residual.review(items.iter().map(|&item| item as usize));
    }

    /// For each pair of some open sites, a required item that has just those two; `None` if a pair has none.
    pub(super) fn items_among(&self, sites: &[SiteId]) -> Option<Vec<ItemId>> {
        let mut sites: Vec<usize> = sites.iter().map(|site| site.index()).collect();
        sites.sort_unstable();
        sites.iter().try_for_each(|&site| self.residual.open_cost(site).map(drop))?;
        // Each pair has an end besides the site with the most items.
        let hub = sites.iter().copied().max_by_key(|&site| self.items_at[site].len());
        let mut found = Vec::new();
        for &site in sites.iter().filter(|&&site| Some(site) != hub) {
            for item in self.items_at(site).filter(|&item| self.residual.is_required[item]) {
                let mut others = self.residual.sites(item).filter(|&other| other != site);
                if let (Some(other), None) = (others.next(), others.next())
                    && sites.binary_search(&other).is_ok()
                {
                    found.push(([site.min(other), site.max(other)], ItemId::new(item as u32)));
                }
            }
        }
        found.sort_unstable();
        found.dedup_by_key(|(pair, _)| *pair);
        let is_complete = 2 * found.len() + sites.len() == sites.len() * sites.len();
        is_complete.then(|| found.into_iter().map(|(_, item)| item).collect())
    }

    /// The items of a site that matter.
    pub(super) fn items_at(&self, site: usize) -> impl Iterator<Item = usize> + Clone {
        self.items_at[site].iter().map(|&item| item as usize).filter(|&item| self.residual.matters(item))
    }

    fn free(&mut self, site: SiteId) -> Checked {
        ensure(self.cost(site)? == 0, "the site has a cost")?;
        self.take(site)
    }

    fn forced(&mut self, site: SiteId) -> Checked {
        self.cost(site)?;
        let (mut lost, mut is_needed) = (BTreeMap::new(), false);
        for item in
            self.items(site.index()).into_iter().filter(|&item| self.residual.sites(item).nth(1).is_none())
        {
            is_needed |= self.residual.is_required[item];
            self.residual.shares(item).for_each(|(group, profit)| *lost.entry(group).or_insert(0) += profit);
        }
        is_needed |= lost.into_iter().any(|(group, profit)| Some(profit) > self.residual.budgets[group]);
        ensure(is_needed, "every group can do without the site")?;
        self.take(site)
    }

    fn replaced(&mut self, site: SiteId, by: &[SiteId]) -> Checked {
        let mut spare = self.cost(site)?;
        ensure(!by.contains(&site), "the site stands in for itself")?;
        for &other in by {
            spare = spare.checked_sub(self.cost(other)?).ok_or("the other sites cost more")?;
        }
        let is_covered = |item| by.iter().any(|other| self.covers(other.index(), item));
        ensure(self.items_at(site.index()).all(is_covered), "the other sites miss an item")?;
        self.residual.costs[site.index()] = None;
        Ok(())
    }

    fn dominating(&mut self, site: SiteId, over: SiteId) -> Checked {
        ensure(self.cost(site)? <= self.cost(over)?, "the site costs more")?;
        let neighbours = self.neighbours_of_plain(over)?;
        ensure(neighbours.contains(&site.index()), "the sites are not neighbours")?;
        self.ensure_neighbours(neighbours, |a, b| a == site.index() || b == site.index())?;
        self.take(site)
    }

    fn simplicial(&mut self, site: SiteId, stated: &[SiteId]) -> Checked {
        let cost = self.cost(site)?;
        self.ensure_plain_with(site, stated)?;
        self.ensure_neighbours(stated.iter().map(|other| other.index()).collect(), |_, _| true)?;
        for &other in stated {
            let rest = self.cost(other)?.checked_sub(cost).ok_or("a neighbour costs less")?;
            self.residual.costs[other.index()] = Some(rest);
            self.residual.paid += cost;
        }
        self.remove_with_items(site);
        Ok(())
    }

    fn folded(&mut self, site: SiteId, kept: SiteId, merged: SiteId) -> Checked {
        let [own, one, other] = [self.cost(site)?, self.cost(kept)?, self.cost(merged)?];
        self.ensure_plain_with(site, &[kept, merged])?;
        ensure(one <= own && other <= own, "a neighbour costs more")?;
        let both = (one + other).checked_sub(own).ok_or("the neighbours together cost less")?;
        self.take(site)?;
        for item in self.items(merged.index()) {
            if !self.covers(kept.index(), item) {
                let range = self.residual.all_sites.range(item);
                let sites = &mut self.residual.all_sites.entries_mut()[range];
                sites.iter_mut().filter(|site| **site == merged.get()).for_each(|site| *site = kept.get());
                sites.sort();
                self.items_at[kept.index()].push(item as u32);
            }
        }
        (self.residual.costs[kept.index()], self.residual.costs[merged.index()]) = (Some(both), None);
        Ok(())
    }

    fn merged(&mut self, item: ItemId, into: ItemId) -> Checked {
        let (item, into) = (self.open_item(item)?, self.open_item(into)?);
        let is_equal = self.residual.sites(item).eq(self.residual.sites(into));
        ensure(item != into && is_equal, "they are not two items with the same sites")?;
        self.residual.merge(item, into);
        Ok(())
    }

    fn implied(&mut self, item: ItemId) -> Checked {
        let item = self.open_item(item)?;
        self.residual.is_gone[item] = true;
        Ok(())
    }

    fn cost(&self, site: SiteId) -> Checked<u64> {
        self.residual.open_cost(site.index()).ok_or("it has a site that is not open")
    }

    /// An item that has stopped mattering never starts again, so no earlier step can have overlooked it.
    fn open_item(&self, item: ItemId) -> Checked<usize> {
        ensure(self.residual.is_open(item.index()), "it has an item that is not open").map(|()| item.index())
    }

    fn covers(&self, site: usize, item: usize) -> bool {
        self.residual.all_sites[item].binary_search(&(site as u32)).is_ok()
    }

    /// [`Replay::items_at`] as a list of its own. It forgets the others, so that no later step passes them again.
    fn items(&mut self, site: usize) -> Vec<usize> {
        self.items_at[site].retain(|&item| self.residual.matters(item as usize));
        self.items_at[site].iter().map(|&item| item as usize).collect()
    }

    fn take(&mut self, site: SiteId) -> Checked {
        self.residual.paid += self.cost(site)?;
        self.remove_with_items(site);
        Ok(())
    }

    fn remove_with_items(&mut self, site: SiteId) {
        self.items(site.index()).into_iter().for_each(|item| self.residual.is_gone[item] = true);
        self.residual.costs[site.index()] = None;
    }

    /// The neighbours of a site in ascending order, and whether it is plain.
    fn neighbours(&mut self, site: usize) -> (Vec<usize>, bool) {
        let (mut neighbours, mut is_plain) = (Vec::new(), true);
        for item in self.items(site) {
            let mut others = self.residual.sites(item).filter(|&other| other != site);
            match (self.residual.is_required[item], others.next(), others.next()) {
                (true, Some(other), None) => neighbours.push(other),
                _ => is_plain = false,
            }
        }
        neighbours.sort_unstable();
        neighbours.dedup();
        (neighbours, is_plain)
    }

    fn neighbours_of_plain(&mut self, site: SiteId) -> Checked<Vec<usize>> {
        let (neighbours, is_plain) = self.neighbours(site.index());
        ensure(is_plain, "a site has an item that is optional or has not two sites").map(|()| neighbours)
    }

    fn ensure_plain_with(&mut self, site: SiteId, stated: &[SiteId]) -> Checked {
        let mut stated: Vec<usize> = stated.iter().map(|other| other.index()).collect();
        stated.sort_unstable();
        ensure(self.neighbours_of_plain(site)? == stated, "the site has other neighbours")
    }

    /// Checks each pair of `sites` for which `is_claimed` holds, from its end with fewer items.
    fn ensure_neighbours(
        &mut self,
        mut sites: Vec<usize>,
        is_claimed: impl Fn(usize, usize) -> bool,
    ) -> Checked {
        sites.sort_by_key(|&site| self.items_at[site].len());
        for (at, &site) in sites.iter().enumerate() {
            let mut claimed = sites[at + 1..].iter().filter(|&&other| is_claimed(site, other)).peekable();
            if claimed.peek().is_some() {
                let (neighbours, _) = self.neighbours(site);
                let are_neighbours = claimed.all(|other| neighbours.binary_search(other).is_ok());
                ensure(are_neighbours, "two of the sites are not neighbours")?;
            }
        }
        Ok(())
    }
}

/// What a fault calls a reduction.
pub(super) fn rule(reduction: &Reduction) -> &'static str {
    match reduction {
        Reduction::Free { .. } => "free site",
        Reduction::Forced { .. } => "forced site",
        Reduction::Replaced { .. } => "replaced site",
        Reduction::Dominating { .. } => "dominating site",
        Reduction::Simplicial { .. } => "simplicial site",
        Reduction::Folded { .. } => "fold",
        Reduction::Merged { .. } => "merged item",
        Reduction::Implied { .. } => "implied item",
        Reduction::Settled { .. } => "settled group",
    }
}

pub(super) fn ensure(condition: bool, cause: &'static str) -> Checked {
    if condition { Ok(()) } else { Err(cause) }
}
