//! Rewrites a proof about a core, or a part of one, in the numbers of the problem that it came from.

use partcover_graph::{GroupId, ItemId, SiteId};

use super::block::BlockRow;
use super::reduction::Reduction;
use super::search::{Column, Row, Search, Step};

/// The outer site, item and group that each inner one stands for. Sites keep their order.
#[derive(Clone, Debug, Default)]
pub(crate) struct Names {
    pub(crate) sites: Vec<u32>,
    pub(crate) items: Vec<u32>,
    pub(crate) groups: Vec<u32>,
}

impl Names {
    fn site(&self, site: &mut SiteId) {
        *site = SiteId::new(self.sites[site.index()]);
    }

    fn item(&self, item: &mut ItemId) {
        *item = ItemId::new(self.items[item.index()]);
    }

    /// Leaves them in ascending order.
    pub(crate) fn rename_items(&self, items: &mut [ItemId]) {
        items.iter_mut().for_each(|item| self.item(item));
        items.sort_unstable();
    }

    pub(crate) fn rename_group(&self, group: &mut GroupId) {
        *group = GroupId::new(self.groups[group.index()]);
    }

    pub(crate) fn rename_block(&self, row: &mut BlockRow) {
        self.rename_group(&mut row.group);
        self.rename_items(&mut row.items);
    }

    pub(crate) fn rename_search(&self, search: &mut Search) {
        self.site(&mut search.site);
        search.rows.iter_mut().for_each(|row| self.row(row));
        for step in &mut search.steps {
            match step {
                Step::Branch(site) | Step::Force(site) => self.site(site),
                Step::Fix { sites, .. } => sites.iter_mut().for_each(|(site, _)| self.site(site)),
                Step::Close(_) | Step::Fail => {}
                Step::Restart { reductions, .. } => self.rename_reductions(reductions),
            }
        }
    }

    pub(crate) fn rename_reductions(&self, reductions: &mut [Reduction]) {
        for reduction in reductions {
            match reduction {
                Reduction::Free { site } | Reduction::Forced { site } => self.site(site),
                Reduction::Replaced { site, by: others }
                | Reduction::Simplicial { site, neighbours: others } => {
                    others.iter_mut().chain([site]).for_each(|site| self.site(site));
                }
                Reduction::Dominating { site, over } => {
                    [site, over].into_iter().for_each(|site| self.site(site))
                }
                Reduction::Folded { site, kept, merged } => {
                    [site, kept, merged].into_iter().for_each(|site| self.site(site));
                }
                Reduction::Merged { item, into } => [item, into].into_iter().for_each(|item| self.item(item)),
                Reduction::Implied { item } => self.item(item),
                Reduction::Settled { group } => self.rename_group(group),
            }
        }
    }

    fn row(&self, row: &mut Row) {
        match row {
            Row::Item(item) | Row::Link(item) => self.item(item),
            Row::Budget(group) | Row::Quota(group) => self.rename_group(group),
            Row::Clique { items, .. } => self.rename_items(items),
            Row::Neighbours(sites) => sites.iter_mut().for_each(|site| self.site(site)),
            Row::Knapsack { group, items, complemented, .. } => {
                self.rename_group(group);
                self.rename_items(items);
                complemented.iter_mut().for_each(|site| self.site(site));
            }
            Row::Block(row) => self.rename_block(row),
            Row::ZeroHalf { complemented, .. } => {
                for column in complemented {
                    match column {
                        Column::Chosen(site) => self.site(site),
                        Column::Uncovered(item) | Column::Product(item) => self.item(item),
                    }
                }
            }
        }
    }
}
