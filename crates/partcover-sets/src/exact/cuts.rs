//! Inequalities that every cover meets and a fractional point may not. They are derived in integers.

use std::collections::HashSet;

use partcover_graph::{GroupId, ItemId, MAX_TOTAL, SiteId};
use partcover_lp::simplex::Row;

use super::log::{Id, Log};
use super::rules::{Quota, Rules};
use crate::certificate;
use crate::core::Core;
use crate::separation::rounding;

/// A value this near to 0 or 1 counts as whole.
pub(super) const WHOLE: f64 = 1e-6;
/// A knapsack cut must lie this far from the point.
const MIN_DISTANCE: f64 = 0.015;
const MAX_DIVISORS: usize = 6;

/// A row, and where the log has its derivation.
pub(super) type Cut = (Row, Id);

pub(super) fn is_fractional(value: f64) -> bool {
    value > WHOLE && value < 1.0 - WHOLE
}

pub(super) fn row(terms: impl IntoIterator<Item = (u32, i64)>, right: i64) -> Row {
    let terms = terms.into_iter().filter(|term| term.1 != 0).map(|(column, factor)| (column, factor as f64));
    Row { terms: terms.collect(), right: right as f64 }
}

/// The terms in the order of their columns, one for each.
pub(super) fn merged(mut terms: Vec<(u32, i64)>) -> Vec<(u32, i64)> {
    terms.sort_unstable_by_key(|term| term.0);
    terms.chunk_by(|a, b| a.0 == b.0).map(|run| (run[0].0, run.iter().map(|term| term.1).sum())).collect()
}

/// For each group, the deepest knapsack-cover or rounding cut that a few tries find.
pub(super) fn knapsack_covers(rules: &Rules, y: &[f64], log: &mut Log) -> Vec<Cut> {
    let core = rules.core;
    let mut gains = vec![0; core.costs.len()];
    let mut cuts = Vec::new();
    for (group, quota) in (0..).map(GroupId::new).zip(&rules.quotas) {
        let mut sites = quota.members.iter().flat_map(|&(item, _)| &core.sites[item as usize]);
        if !sites.any(|&site| is_fractional(y[site as usize])) {
            continue;
        }
        let mut best = None;
        let mut deepest = MIN_DISTANCE;
        for threshold in [1.0 - WHOLE, 0.5] {
            let knapsack = Knapsack::new(core, quota, y, threshold, &mut gains);
            let fractional = knapsack.terms.iter().filter(|term| term.size != 0 && is_fractional(term.value));
            let mut divisors: Vec<i64> = fractional.map(|term| term.size.abs()).collect();
            divisors.sort_unstable_by(|a, b| b.cmp(a));
            divisors.dedup();
            divisors.truncate(MAX_DIVISORS);
            // A divisor beyond all the numbers gives the knapsack-cover inequality.
            for divisor in [4 * MAX_TOTAL as i64].into_iter().chain(divisors) {
                let distance = knapsack.distance(divisor);
                if distance > deepest {
                    deepest = distance;
                    best = knapsack.cut(divisor).map(|row| (row, threshold, divisor));
                }
            }
        }
        let Some((row, threshold, divisor)) = best else { continue };
        let id = log.add_row(|| {
            let members = quota.members.iter().map(|member| member.0);
            let items: Vec<u32> = members
                .filter(|&item| !counts_as_covered(&core.sites[item as usize], y, threshold))
                .collect();
            let sites = items.iter().flat_map(|&item| &core.sites[item as usize]).copied();
            let mut complemented: Vec<SiteId> =
                sites.filter(|&site| y[site as usize] >= threshold).map(SiteId::new).collect();
            complemented.sort_unstable();
            complemented.dedup();
            let items = items.into_iter().map(ItemId::new).collect();
            certificate::Row::Knapsack { group, items, unit: quota.unit, complemented, step: divisor as u64 }
        });
        cuts.push((row, id));
    }
    cuts
}

/// An item is worth at most its profit, and at most that times the sum of its y. Whether the first is less, if the
/// sites from `threshold` up are taken as chosen.
fn counts_as_covered(sites: &[u32], y: &[f64], threshold: f64) -> bool {
    let values = sites.iter().map(|&site| y[site as usize]);
    sites.len() > 1 && (values.clone().any(|y| y >= threshold) || values.sum::<f64>() >= 1.0 - WHOLE)
}

/// The row Σ size · x ≥ need that a group implies, where x is y_j, or 1 − y_j if the size is negative.
struct Knapsack {
    terms: Vec<Term>,
    need: i64,
}

struct Term {
    site: u32,
    size: i64,
    value: f64,
}

impl Knapsack {
    /// Takes the sites from `threshold` up as chosen.
    fn new(core: &Core, quota: &Quota, y: &[f64], threshold: f64, gains: &mut [i64]) -> Self {
        let mut need = quota.need as i64;
        let mut sites = Vec::new();
        for &(member, profit) in &quota.members {
            let own = &core.sites[member as usize];
            if counts_as_covered(own, y, threshold) {
                need -= profit as i64;
                continue;
            }
            for &site in own {
                if gains[site as usize] == 0 {
                    sites.push(site);
                }
                gains[site as usize] += profit as i64;
            }
        }
        let most = need.max(0);
        let term = |site: u32| {
            let (size, value) = (std::mem::take(&mut gains[site as usize]).min(most), y[site as usize]);
            if value < threshold {
                return Term { site, size, value };
            }
            need -= size;
            Term { site, size: -size, value: 1.0 - value }
        };
        Self { terms: sites.into_iter().map(term).collect(), need }
    }

    fn distance(&self, divisor: i64) -> f64 {
        let round = rounding(self.need, divisor);
        let (mut violation, mut norm) = (round(self.need) as f64, 1e-9);
        for term in &self.terms {
            let size = round(term.size) as f64;
            violation -= size * term.value;
            norm += size * size;
        }
        violation / f64::sqrt(norm)
    }

    fn cut(&self, divisor: i64) -> Option<Row> {
        let round = rounding(self.need, divisor);
        let right = round(self.need) - self.terms.iter().map(|term| round(term.size).min(0)).sum::<i64>();
        let terms = self.terms.iter().map(|term| (term.site, round(term.size).abs()));
        (right.unsigned_abs() <= MAX_TOTAL).then(|| row(terms, right))
    }
}

/// Rows that imply all the required items: a clique for those with two sites, and its own for any other.
pub(super) fn required_rows(rules: &Rules, log: &mut Log) -> Vec<Cut> {
    let mut covered = HashSet::new();
    let mut rows = Vec::new();
    for item in rules.core.required() {
        let sites = &rules.core.sites[item];
        let &[u, v] = sites else {
            let id = log.add_row(|| certificate::Row::Item(ItemId::new(item as u32)));
            rows.push((row(sites.iter().map(|&site| (site, 1)), 1), id));
            continue;
        };
        if !covered.contains(&[u, v]) {
            let clique = grow_clique(rules, [u, v]);
            covered.extend(
                clique.iter().flat_map(|&a| clique.iter().filter(move |&&b| a < b).map(move |&b| [a, b])),
            );
            let id = log
                .add_row(|| certificate::Row::Neighbours(clique.iter().copied().map(SiteId::new).collect()));
            rows.push((row(clique.iter().map(|&member| (member, 1)), clique.len() as i64 - 1), id));
        }
    }
    rows
}

/// A maximal clique with the neighbours u and v, in ascending order.
fn grow_clique(rules: &Rules, [u, v]: [u32; 2]) -> Vec<u32> {
    let mut clique = vec![u, v];
    let fewer = [u, v].map(|end| &rules.neighbours[end as usize]).into_iter().min_by_key(|list| list.len());
    for &candidate in fewer.into_iter().flatten() {
        let joins = |member: &u32| rules.neighbours[candidate as usize].binary_search(member).is_ok();
        if clique.iter().all(joins) {
            clique.push(candidate);
        }
    }
    clique.sort_unstable();
    clique
}
