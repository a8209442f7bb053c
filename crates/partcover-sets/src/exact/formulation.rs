//! The columns and rows of a core's linear program, before any cut.
//!
//! Column y_j says that site j is chosen. An item with one site is worth p y_j, and one with more than two
//! p (1 − z) with Σ y + z ≥ 1. One with two is worth p (y_u + y_v − o) with o ≥ y_u + y_v − 1: few such items have
//! both sites chosen, so most of those rows are never needed. The columns o and z are *products*, and their rows *links*.

use foldhash::HashMap;
use partcover_graph::{GroupId, ItemId, SiteId};

use super::cuts::{self, Cut};
use super::log::Log;
use super::rules::Rules;
use crate::certificate::{Column, Row};

pub(super) struct Formulation<'a> {
    pub(super) rules: &'a Rules<'a>,
    /// For each product, the first item that has it and that item's sites. These columns follow the sites.
    pub(super) products: Vec<(u32, &'a [u32])>,
    /// The link of each product, then the quotas and the required items.
    pub(super) rows: Vec<Cut>,
}

impl<'a> Formulation<'a> {
    pub(super) fn new(rules: &'a Rules<'a>, log: &mut Log) -> Self {
        let core = rules.core;
        let count = core.site_count() as u32;
        let (mut products, mut places) = (Vec::new(), HashMap::default());
        let mut quotas = Vec::new();
        for (group, quota) in (0..).map(GroupId::new).zip(&rules.quotas) {
            let (mut terms, mut need) = (Vec::with_capacity(3 * quota.members.len()), quota.need as i64);
            for &(item, profit) in &quota.members {
                let (sites, profit) = (&core.sites[item as usize], profit as i64);
                if sites.len() <= 2 {
                    terms.extend(sites.iter().map(|&site| (site, profit)));
                } else {
                    need -= profit;
                }
                if sites.len() >= 2 {
                    let place = *places.entry(sites).or_insert_with(|| {
                        products.push((item, sites));
                        products.len() as u32 - 1
                    });
                    terms.push((count + place, -profit));
                }
            }
            quotas.push((cuts::row(cuts::merged(terms), need), log.add_row(|| Row::Quota(group))));
        }
        let link = |(column, &(item, sites)): (u32, &(u32, &[u32]))| {
            let sign = if sites.len() == 2 { -1 } else { 1 };
            let row = cuts::row(sites.iter().map(|&site| (site, sign)).chain([(column, 1)]), sign);
            (row, log.add_row(|| Row::Link(ItemId::new(item))))
        };
        let mut rows: Vec<Cut> = (count..).zip(&products).map(link).chain(quotas).collect();
        rows.extend(cuts::required_rows(rules, log));
        Self { rules, products, rows }
    }

    pub(super) fn costs(&self) -> Vec<f64> {
        self.rules
            .core
            .costs
            .iter()
            .map(|&cost| cost as f64)
            .chain(self.products.iter().map(|_| 0.0))
            .collect()
    }

    /// A column as the certificate names it.
    pub(super) fn column(&self, column: u32) -> Column {
        match (column as usize).checked_sub(self.rules.core.site_count()) {
            None => Column::Chosen(SiteId::new(column)),
            Some(place) => Column::Product(ItemId::new(self.products[place].0)),
        }
    }
}
